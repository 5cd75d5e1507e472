"""Two blocks that differ, in their row sums or in their laws. It uses the public `blowup` alone.

Fields are measured from the mode in units of t S, where S is the limit of Theorem 5.1. The coupling
is measured in units of that theorem's t^2 / (3 beta_c).
"""

import sympy as sp

from thresholdnet import blowup, claim

z1, z2, u, eps, beta, rho, t, Z1, Z2, E, U, z_c = sp.symbols("z1 z2 u eps beta rho t Z1 Z2 E U z_c")
alpha, beta_c, x_c, S = sp.symbols("alpha beta_c x_c S", positive=True)
r, g = sp.symbols("r g", real=True)
F, G = sp.Function("F"), sp.Function("G")
f2 = -2 / (beta_c * S) ** 2
ANSATZ = {
    beta: beta_c + t**2,
    z1: z_c + t * S * Z1,
    z2: z_c + t * S * Z2,
    eps: t**2 * E / (3 * beta_c),
    u: (z_c - (beta_c + t**2) * x_c + t**3 * S * U / beta_c) / alpha,
}


def conditions(first, second, mismatch):
    """An equilibrium in the fields, a fold, a cusp, and then Whitney's term."""
    x1, x2 = first(z1), second(z2)
    one = alpha * u + beta * (1 + mismatch) * ((1 - eps) * x1 + eps * x2) - z1
    two = alpha * u + beta * (1 - mismatch) * (eps * x1 + (1 - eps) * x2) - z2

    def along_kernel(h):
        return one.diff(z2) * sp.Derivative(h, z1) - one.diff(z1) * sp.Derivative(h, z2)

    fold = along_kernel(two)
    return [one, two, fold, along_kernel(fold)], along_kernel(along_kernel(fold))


def straddling(result):
    """The solutions with a field on each side of the mode, the one with x1 > x2 first."""
    found = [b for b in result.solutions if (b.values[Z1] * b.values[Z2]).is_negative]
    return sorted(found, key=lambda b: bool(b.values[Z1] < 0))


@claim(
    "ext-unequal-blocks/row-sums",
    "proved",
    scope=r"the Taylor series of any F with $f > 0 > f''$ and $F > 0$ at a mode, any real $r$",
    says=r"The leading equations have solutions at the two cusps of Theorem 5.1, with the "
    r"couplings $(1 \pm r) \delta / (3 \beta_c)$. Each is regular, and Whitney's term there is not "
    r"zero, exactly when $1 \pm r$ is neither 0 nor 9.",
)
def test_unequal_row_sums(evidence):
    equations, whitney = conditions(F, F, rho)
    coupling, contrast = t**2 / (3 * beta_c), 2 * t * S / beta_c
    ansatz = ANSATZ | {rho: r * coupling * contrast / x_c}
    result = blowup(equations, ansatz, t, [Z1, Z2, E, U], known={F(z_c): [x_c, 1 / beta_c, 0, f2]})
    evidence.note(
        r"Put $\delta = t^2$, the fields at $z_c + t S Z_i$ with $S^2 = -2/(\beta_c^2 f_2)$, "
        r"$\varepsilon = E \delta / (3 \beta_c)$ and $\alpha u = z_c - \beta x_c + t^3 S U / "
        r"\beta_c$. To leading order, the mismatch acts as a difference of the two stimuli:"
    )
    for equation in result.leading[:2]:
        evidence.math(sp.expand(3 * beta_c / S * equation), "= 0")
    cusps = [b for b in straddling(result) if b.values[Z1] + b.values[Z2] == 0]
    assert len(cusps) == 2
    for cusp, sign in zip(cusps, (1, -1), strict=True):
        evidence.note(f"At the cusp with $x_1 {'>' if sign > 0 else '<'} x_2$:")
        point = sp.Matrix([[cusp.values[x] for x in (Z1, Z2, E, U)]])
        evidence.equal("(Z_1, Z_2, E, U)", point, sp.Matrix([[sign, -sign, 1 + sign * r, 0]]))
        term = sp.factor(result.expand(whitney).subs(cusp.values).subs(t, 1))
        in_g = sp.factor(term.subs(r, sign * (3 * g - 1)))
        evidence.math(r"\text{Whitney's term, with } g = E/3: \quad", in_g)
        assert sp.cancel(in_g / (g**2 * (g - 3))).free_symbols <= {S, beta_c}
        with evidence.quietly(sign < 0):
            evidence.implies(
                "The determinant of the leading equations and Whitney's term vanish together.",
                [],
                sp.Equivalent(
                    sp.Ne(cusp.determinant, 0),
                    sp.Ne(term, 0),
                    sp.Ne(1 + sign * r, 0) & sp.Ne(1 + sign * r, 9),
                ),
            )


@claim(
    "ext-unequal-blocks/two-laws",
    "argued",
    scope="the Taylor series of any two laws that meet the hypotheses, with $g_2 = 2 f_2$",
    says="The leading equations have two solutions with a field on each side of the mode and a "
    r"positive coupling. Both are regular, and at both $\varepsilon \beta_c / \delta$ is the same "
    r"algebraic number $0.33395378\ldots$, whatever the laws.",
)
def test_two_laws(evidence):
    equations, _ = conditions(F, G, 0)
    known = {F(z_c): [x_c, 1 / beta_c, 0, f2], G(z_c): [x_c, 1 / beta_c, 0, 2 * f2]}
    result = blowup(equations, ANSATZ, t, [Z1, Z2, E, U], known=known)
    evidence.note("In the same letters, the two equations of an equilibrium begin")
    for equation in result.leading[:2]:
        evidence.math(sp.expand(3 * beta_c / S * equation), "= 0")
    cusps = [b for b in straddling(result) if b.values[E] > 0]
    assert len(cusps) == 2 and all(cusp.continues for cusp in cusps)
    mirror = {Z1: -Z1, Z2: -Z2, U: -U}
    for equation, sign in zip(result.leading, (-1, -1, 1, -1), strict=True):
        evidence.same(equation.subs(mirror, simultaneous=True), sign * equation)
    evidence.note("Changing the signs of $Z_1$, $Z_2$ and $U$ turns one solution into the other.")
    rows = []
    for cusp in cusps:
        assert not sp.Tuple(*cusp.values.values()).free_symbols
        limit = (cusp.values[E] / 3).evalf(30)
        assert 0 <= limit - sp.Rational("0.33395378") < 1e-8
        rows.append([*(f"{cusp.values[x].evalf(20):.8f}" for x in (Z1, Z2)), f"{limit:.12f}"])
    evidence.table(["$Z_1$", "$Z_2$", r"$\varepsilon \beta_c / \delta$"], rows)


@claim(
    "ext-unequal-blocks/one-activity",
    "proved",
    scope="any two laws",
    says="If both fields are at the mode, and the two laws differ there, the coupling of an "
    "equilibrium is $1/2$, and not small.",
    drops="$F(z_c) = G(z_c)$",
)
def test_laws_that_differ_at_the_mode(evidence):
    (one, two, *_), _ = conditions(F, G, 0)
    evidence.implies(
        "The two equations of an equilibrium give",
        [
            beta > 0,
            sp.Ne(F(z_c), G(z_c)),
            *(sp.Eq(x.subs({z1: z_c, z2: z_c}), 0) for x in (one, two)),
        ],
        sp.Eq(2 * eps, 1),
    )
