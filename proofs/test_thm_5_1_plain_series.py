"""Theorem 5.1 by plain SymPy, from a Taylor polynomial. It uses none of the library's series code.

Copy this file, change it, and run `thresholdnet verify COPY.py`.
"""

import sympy as sp

from thresholdnet import claim

t, v, A, S, x_c, f3, f4, f5, f6 = sp.symbols("t v A S x_c f3 f4 f5 f6")
alpha, beta_c = sp.symbols("alpha beta_c", positive=True)
f2 = sp.Symbol("f2", negative=True)


def cut(expr, order):
    """The terms below t^order."""
    return sp.Add(
        *(x for x in sp.Add.make_args(sp.expand(expr)) if x.as_coeff_exponent(t)[1] < order)
    )


# F(z_c + v), with f(z_c) = 1/beta_c and f'(z_c) = 0. Later terms reach no order that is kept.
derivatives = [x_c, 1 / beta_c, 0, f2, f3, f4, f5, f6]
F = sp.Lambda(v, sum(d * v**k / sp.factorial(k) for k, d in enumerate(derivatives)))

# The paper's blow-up, with a measured from z_c and U from u_c.
beta, a, s = beta_c + t**2, t**2 * A, t * S
M, D = cut((F(a + s) + F(a - s)) / 2, 8), cut((F(a + s) - F(a - s)) / 2, 7)
U = cut((a - beta * M + beta_c * x_c) / alpha, 8)
w = cut(beta * D / s - 1, 6)  # of order t^2, and E = (1 - 1/(1 + w))/2
E = cut((w - w**2) / 2, 6)


def along(k, g, order):
    return cut(k[0] * g.diff(A) + k[1] * g.diff(S), order)


@claim(
    "thm-5.1/plain-series",
    "proved",
    scope="a Taylor polynomial of degree 7 with free coefficients, and $f > 0 > f''$ at its mode",
    says="Plain expansion in $t$ gives $R_1$, $R_2$, the two coefficients that make the cusp "
    "generic, and the constants of the three laws.",
)
def test_plain_series(evidence):
    evidence.note(r"Put $\beta = \beta_c + t^2$, $a = z_c + t^2 A$ and $s = tS$. Then")
    evidence.math("U - u_c =", sp.collect(cut(U, 6), t), "+ O(t^6)")
    evidence.math("E =", sp.collect(cut(E, 4), t), "+ O(t^4)")

    k = (E.diff(S), -E.diff(A))
    Phi = along(k, U, 10)  # U_A E_S - U_S E_A
    Psi = along(k, Phi, 12)
    evidence.same([cut(Phi, 6), cut(Psi, 10)], 0)
    fold, cusp = sp.factor(Phi.coeff(t, 6)), sp.factor(Psi.coeff(t, 10))
    evidence.note(r"With the kernel field $k = (E_S, -E_A)$, the cusp equations begin")
    evidence.math(r"\Phi = U_A E_S - U_S E_A =", fold, "t^6 + O(t^8)")
    evidence.math(r"\Psi = D_k \Phi =", cusp, "t^{10} + O(t^{12})")

    R1 = sp.expand(sp.cancel(fold / S) / sp.cancel(fold / S).subs(S, 0) / beta_c)
    (root,) = sp.solve(cusp, A)
    R2 = A - sp.factor(root.subs(beta_c**2, sp.solve(beta_c * R1, beta_c**2)[0]))
    evidence.note(
        r"Divide the first by its factor $S$. Solve the second for $A$, and use the first."
    )
    evidence.math("R_1 =", R1, r", \qquad R_2 =", R2)
    assert evidence.matches("R1", R1) and evidence.matches("R2", R2)

    S_plus = max(sp.solve(R1, S), key=lambda x: bool(x.is_positive))
    at_cusp = {S: S_plus, A: sp.solve(R2, A)[0].subs(S, S_plus)}
    evidence.same(sp.Matrix([fold, cusp]).subs(at_cusp), 0)
    evidence.note("The cusp with $S > 0$ is at")
    evidence.math("S =", at_cusp[S], r", \qquad A =", at_cusp[A])

    def leading(g, order):
        evidence.same(cut(g, order), 0)
        return sp.factor(sp.expand(g).coeff(t, order).subs(at_cusp))

    evidence.note(
        "There the fold curve is regular, and Whitney's term is not zero. The third line holds $k$ "
        "fixed, as the printed coefficient does."
    )
    unit = (beta_c**4 * f2**4 * S**3 / alpha).subs(at_cusp)
    per_unit = r"\cdot \alpha / (\beta_c^4 f_2^4 S^3)"
    fixed = k[0] * along(k, Phi.diff(A), 12) + k[1] * along(k, Phi.diff(S), 10)
    with_field, held = (leading(g, 12) / unit for g in (along(k, Psi, 14), cut(fixed, 14)))
    evidence.equal(r"[t^6]\, \Phi_S", leading(Phi.diff(S), 6), f2 / (3 * alpha))
    evidence.equal(r"[t^{12}]\, D_k \Psi" + per_unit, with_field, sp.Rational(1, 27))
    evidence.equal(r"[t^{12}]\, D^2 \Phi[k, k]" + per_unit, held, sp.Rational(5, 216))

    evidence.note(r"The leading terms of $E$, $2D$ and $U - u_c$ there are the three laws.")
    delta = sp.Symbol("delta", positive=True)
    for key, name, quantity, order in [
        ("eps_law", r"\varepsilon_c", E, 2),
        ("contrast_law", "x_1 - x_2", 2 * D, 1),
        ("u_law", r"u_c(\beta) - u_c", U, 2),
    ]:
        law = leading(quantity, order) * sp.sqrt(delta) ** order
        assert evidence.matches(key, law)
        evidence.math(name, r"\sim", law)
