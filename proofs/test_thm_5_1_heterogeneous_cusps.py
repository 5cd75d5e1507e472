"""Theorem 5.1, in the order of its proof. f2, f3, ... are the density's derivatives at its mode."""

from functools import cache

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model, all_to_all
from thresholdnet.symbolic.blowup import A, S, blowup, parameter_map, t
from thresholdnet.symbolic.exact import alpha, beta_c, delta, f

a, s, beta, u, eps, x1, x2 = sp.symbols("a s beta u eps x1 x2")
F, f2 = AnyLaw.F, f(2)
HYPOTHESES = [beta_c > 0, f2 < 0, alpha > 0, sp.Ne(S, 0)]
ANY = "any F with $f > 0 > f''$ at a mode"


@cache
def reduced_system():
    """R1 and R2: the leading terms of Phi and Psi, less the factors that cannot vanish.

    R1 is scaled to the constant term 1/beta_c. R2 is monic in A, with beta_c eliminated by R1.
    """
    fold, cusp = blowup().Phi.leading, blowup().along_kernel(blowup().Phi).leading
    (factor,) = (g for g, _ in sp.factor_list(sp.numer(sp.together(fold)))[1] if g.is_Add)
    R1 = sp.expand(factor / factor.subs(S, 0) / beta_c)
    (root,) = sp.solve(cusp, A)
    return R1, A - sp.factor(root.subs(beta_c, sp.solve(R1, beta_c)[0]))


@cache
def onset():
    """S and A at t = 0, on the branch with S > 0."""
    R1, R2 = reduced_system()
    S_plus = sp.sqrt(sp.solve(R1, S)[0] ** 2)
    return {S: S_plus, A: sp.solve(R2, A)[0].subs(S, S_plus)}


def at_cusp(expr):
    """A polynomial in A and S on the two cusps at t = 0, as a multiple of a power of S."""
    R1, R2 = reduced_system()
    in_S = sp.expand(expr.subs(A, sp.solve(R2, A)[0]))
    return sp.factor(sp.rem(in_S, R1, S))


@claim(
    "thm-5.1/parameter-map",
    "proved",
    scope="any F",
    says=r"The equilibria with unequal blocks are exactly the graph of $(u, \varepsilon) = (U, "
    "E)$.",
)
def test_parameter_map(evidence):
    z1, z2 = Model(AnyLaw(), beta, u, alpha).fields(all_to_all(2, eps), np.array([x1, x2]))
    evidence.printed("z1", z1)
    evidence.printed("z2", z2)
    activities = {x1: F(a + s), x2: F(a - s)}
    M, D = ((x1 + x2) / 2).subs(activities), ((x1 - x2) / 2).subs(activities)
    evidence.printed("M", M)
    evidence.printed("D", D)
    equations = [(z1 - (a + s)).subs(activities), (z2 - (a - s)).subs(activities)]
    (solution,) = sp.solve(equations, [u, eps], dict=True)
    evidence.note(r"With the fields $a \pm s$ given, the equations are linear in the parameters.")
    U, E = parameter_map(F, a, s, beta, alpha)
    evidence.equal("U", solution[u], U)
    evidence.equal("E", solution[eps], E)
    evidence.printed("U", solution[u], M=M)
    evidence.printed("E", solution[eps], D=D)


@claim(
    "thm-5.1/exchange",
    "proved",
    scope="any F",
    says="Exchanging the blocks keeps the parameters, so everything in the blow-up is even in $t$.",
)
def test_exchange_symmetry(evidence):
    P = sp.Matrix(parameter_map(F, a, s, beta, alpha))
    evidence.equal("P(a, -s) - P(a, s)", P.subs(s, -s) - P, 0)
    blown = P.subs({beta: beta_c + t**2, a: sp.Symbol("z_c") + t**2 * A, s: t * S})
    evidence.equal(r"\widetilde P_{-t} - \widetilde P_t", blown.subs(t, -t) - blown, 0)
    evidence.note(
        "So the two cusps have opposite contrast and the same parameters, and each remainder "
        "below is two powers of $t$ smaller than its leading term."
    )


@claim(
    "thm-5.1/removable",
    "proved",
    scope="any F",
    says="$D/s$ is smooth and nonzero across $s = 0$, so the singularity of $E$ is removable.",
)
def test_removable_singularity(evidence):
    theta = sp.Symbol("theta")
    antiderivative = F(a + theta * s) / (2 * s)
    evidence.equal(
        r"\partial_\theta \frac{F(a + \theta s)}{2s}",
        antiderivative.diff(theta),
        AnyLaw.f(a + theta * s) / 2,
    )
    evidence.note(
        r"Integrating over $-1 \le \theta \le 1$ shows $D/s$ to be a mean of the density."
    )
    evidence.equal(r"(D/s)_{t=0}", blowup().D_over_s.coefficient(0), 1 / beta_c)


@claim(
    "thm-5.1/reduced-system",
    "proved",
    scope=ANY,
    says="After the blow-up and division by nonzero factors, the cusp equations are $R_1 = R_2 = "
    "0$.",
)
def test_reduced_system(evidence):
    Phi, Psi = blowup().Phi, blowup().along_kernel(blowup().Phi)
    R1, R2 = reduced_system()
    evidence.printed("R1", R1)
    evidence.printed("R2", R2)
    first = sp.factor(Phi.leading / R1)
    second = at_cusp(Psi.leading.diff(A))
    multiple = sp.factor((Psi.leading - second * R2) / R1)
    assert not sp.denom(multiple).has(A, S)
    evidence.note(r"Taylor's formula for $F$ at the mode gives, with $k = (E_S, -E_A)$:")
    evidence.math(r"\widetilde\Phi =", t**Phi.order, r"\left[", first, r"R_1 + O(t^2) \right]")
    evidence.math(
        r"D_k \widetilde\Phi =", t**Psi.order, r"\left[", second, r"R_2 + \left(", multiple,
        r"\right) R_1 + O(t^2) \right]",
    )  # fmt: skip
    evidence.math("R_1 =", R1, r", \qquad R_2 =", R2)
    evidence.implies("The factors do not vanish.", HYPOTHESES, sp.Ne(first * second, 0))
    evidence.printed("R1_rest", Phi.next_order - Phi.order)
    evidence.printed("R2_rest", Psi.next_order - Psi.order)
    if not evidence.matches("R1_rest", Phi.next_order - Phi.order):
        evidence.finding("The remainders of $R_1$ and $R_2$ are $O(t^2)$, better than printed.")


@claim(
    "thm-5.1/roots",
    "proved",
    scope=ANY,
    says="At $t = 0$ the system has two real roots, both regular, so each continues to a branch.",
)
def test_roots(evidence):
    R1, R2 = reduced_system()
    evidence.same(sp.Matrix([R1, R2]).subs(onset()), 0)
    assert (sp.degree(R1, S), sp.degree(R2, A)) == (2, 1)
    evidence.math(r"S_\pm = \pm", onset()[S], r", \qquad A_\pm =", onset()[A])
    evidence.printed("S", onset()[S])
    evidence.printed("A", sp.solve(R2, A)[0])
    determinant = sp.Matrix([R1, R2]).jacobian([S, A]).det()
    evidence.printed("reduced_determinant", determinant)
    evidence.implies(
        "$S^2$ is positive, and the Jacobian determinant by $(S, A)$ is not zero.",
        HYPOTHESES,
        (onset()[S] ** 2 > 0) & sp.Ne(determinant, 0),
    )


@claim(
    "thm-5.1/fold-regular",
    "proved",
    scope=ANY,
    says="On the branches the map has rank exactly one, and the fold curve is regular.",
)
def test_rank_one_and_regular_fold(evidence):
    E_S, gradient = blowup().E.diff(S), blowup().Phi.diff(S)
    leading = at_cusp(gradient.leading)
    evidence.math("E_S =", E_S.leading * t**E_S.order, r"+ \dots")
    evidence.math(r"\partial_S \widetilde\Phi =", leading * t**gradient.order, r"+ \dots")
    evidence.implies("Neither vanishes.", HYPOTHESES, sp.Ne(E_S.leading, 0) & sp.Ne(leading, 0))
    evidence.printed("regularity", leading * t**gradient.order)
    evidence.printed("regularity_rest", gradient.next_order)


@claim(
    "thm-5.1/genericity",
    "proved",
    scope=ANY,
    says=r"Whitney's condition $D_k(D_k \Phi) \ne 0$ holds, with $k$ a vector field.",
)
def test_genericity(evidence):
    Phi = blowup().Phi
    field, frozen = blowup().along_kernel(blowup().along_kernel(Phi)), blowup().frozen_second(Phi)
    scale = beta_c**4 * f2**4 * S**3 / alpha
    terms = {}
    for name, germ in ((r"D_k(D_k \widetilde\Phi)", field), (r"D^2 \widetilde\Phi[k, k]", frozen)):
        number = sp.cancel(at_cusp(germ.leading) / at_cusp(scale))
        assert number.is_Rational and number != 0
        terms[germ] = number * scale * t**germ.order
        evidence.math(name, "=", terms[germ], f"+ O(t^{{{germ.next_order}}})")
    evidence.note(
        r"The first differentiates $\Psi = D_k \Phi$ along $k$ again, as Whitney's condition asks. "
        "The second holds $k$ fixed. Neither is zero, so the cusps are generic."
    )
    evidence.printed("genericity_rest", field.next_order)
    if evidence.matches("genericity", terms[frozen]):
        evidence.corrected("genericity", terms[field])
        printed, right = (sp.latex(terms[g].as_coeff_Mul()[0]) for g in (frozen, field))
        evidence.finding(
            f"The genericity coefficient of Theorem 5.1 is ${right}$. The printed ${printed}$ "
            "holds the kernel vector fixed. Both are nonzero, so the theorem stands."
        )
    else:
        evidence.printed("genericity", terms[field])


@claim(
    "thm-5.1/frozen-not-invariant",
    "proved",
    scope="Whitney's normal form",
    says="With $k$ held fixed, the second derivative can vanish at a true cusp.",
    drops="differentiating the kernel field",
)
def test_frozen_reading_depends_on_coordinates(evidence):
    x, y, c = sp.symbols("x y c")
    bent = y + c * x**2
    U, E = x**3 + x * bent, bent
    evidence.math(r"\text{The normal form, with } y \mapsto y + c x^2: \quad", sp.Tuple(U, E))
    Phi, k = sp.Matrix([U, E]).jacobian([x, y]).det(), sp.Matrix([E.diff(y), -E.diff(x)])

    def along(g):
        return k[0] * g.diff(x) + k[1] * g.diff(y)

    origin = {x: 0, y: 0}
    evidence.equal(r"D_k(D_k \Phi)", along(along(Phi)).subs(origin), 6)
    frozen = (k.T * sp.hessian(Phi, [x, y]) * k)[0].subs(origin)
    evidence.equal(r"D^2 \Phi[k, k]", frozen, 6 + 2 * c)
    evidence.note("The second is zero at $c = -3$, and the map is a cusp for every $c$.")


@claim(
    "thm-5.1/scaling",
    "proved",
    scope=ANY,
    says="The coupling, the contrast and the stimulus follow the three printed laws.",
)
def test_scaling_laws(evidence):
    M, D_over_s, U, E = blowup().M, blowup().D_over_s, blowup().U, blowup().E
    evidence.printed("D_over_s", D_over_s.below(4), s=t * S)
    evidence.printed("half_contrast", t * S * D_over_s.below(2), s=t * S)
    evidence.printed("mean_activity", M.below(4))
    laws = {
        ("eps_law", r"\varepsilon_c"): E.below(4),
        ("contrast_law", "x_1 - x_2"): 2 * t * S * D_over_s.below(2),
        ("u_law", r"u_c(\beta) - u_c"): U.below(4),
    }
    for (key, name), law in laws.items():
        leading = sp.factor(law.subs(onset()).subs(t, sp.sqrt(delta)))
        evidence.math(name, "=", leading, r"\, (1 + O(\delta))")
        evidence.printed(key, leading)


@claim(
    "thm-5.1/smoothness",
    "proved",
    scope="Taylor coefficients of any F",
    says="The leading terms use $F$ up to its fourth derivative, and the next ones up to its "
    "sixth.",
)
def test_derivatives_used(evidence):
    Psi = blowup().along_kernel(blowup().Phi)
    germs = [blowup().E, blowup().Phi, Psi, blowup().along_kernel(Psi)]

    def highest(offset):
        terms = [germ.coefficient(germ.order + offset) for germ in germs]
        return max(k + 1 for k in range(2, 9) if any(term.has(f(k)) for term in terms))

    assert (highest(0), highest(2)) == (4, 6)
    evidence.note(
        r"This is read off $E$, $\Phi$, $D_k \Phi$ and $D_k(D_k \Phi)$, expanded with derivatives "
        "up to the ninth left free. No derivative beyond the assumed seventh enters either order."
    )
