"""Appendix A, from the parameter map of an undefined F."""

from functools import cache

import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.model.cusp_equations import cusp_system
from thresholdnet.model.equation import AnyLaw

a, s, alpha, beta, M, D, A, C, P, Q, V, Z = sp.symbols("a s alpha beta M D A C P Q V Z")
EVEN, ODD = (M, A, P, V), (D, C, Q, Z)  # half sums and half differences of F, f, f', f''


def F(z, order=0):
    return AnyLaw.derivatives[order](z)


def lettered(expr):
    meanings = {F(a + sign * s, k): EVEN[k] + sign * ODD[k] for k in range(4) for sign in (1, -1)}
    return sp.factor(expr.xreplace(meanings))


def spelled(expr):
    even = {x: (F(a + s, k) + F(a - s, k)) / 2 for k, x in enumerate(EVEN)}
    return expr.xreplace(even | {x: (F(a + s, k) - F(a - s, k)) / 2 for k, x in enumerate(ODD)})


@cache
def derivation():
    U, E = parameter_map(F, a, s, beta, alpha)
    determinant = lettered(U.diff(a) * E.diff(s) - U.diff(s) * E.diff(a))
    R = sp.expand(determinant * sp.denom(determinant))
    R_a, R_s = (sp.expand(lettered(spelled(R).diff(x))) for x in (a, s))
    kernel = [lettered(E.diff(s)), lettered(-E.diff(a))]
    return determinant, R, R_a, R_s, kernel


@claim(
    "app-a/letters",
    "proved",
    scope="any F",
    says="$A$, $C$, $P$ and $Q$ are the derivatives of $M$ and $D$.",
)
def test_letters(evidence):
    for key, expr in {
        "appendix_A": spelled(M).diff(a),
        "appendix_C": spelled(M).diff(s),
        "appendix_P": spelled(M).diff(a, 2),
        "appendix_Q": spelled(M).diff(a, s),
    }.items():
        evidence.printed(key, expr)
    gradient = sp.Matrix([spelled(M), spelled(D)]).jacobian([a, s]).applyfunc(lettered)
    evidence.equal(r"\frac{\partial(M, D)}{\partial(a, s)}", gradient, sp.Matrix([[A, C], [C, A]]))


@claim(
    "app-a/fold",
    "proved",
    scope=r"any F, where $\alpha$, $\beta$ and $D$ are not zero",
    says=r"$R$ is the numerator of $\det DP$, and has the printed derivatives.",
)
def test_fold_equation(evidence):
    determinant, R, R_a, R_s, _ = derivation()
    evidence.equal(r"\det DP", determinant, R / (2 * alpha * beta * D**2))
    for key, expr in {"R": R, "R_a": R_a, "R_s": R_s}.items():
        evidence.math(key, "=", expr)
        evidence.printed(key, expr)


@claim(
    "app-a/cusp",
    "proved",
    scope=r"any F, where $\alpha$, $\beta$ and $D$ are not zero",
    says=r"On a fold, the printed cusp equation is $D_k \Phi$ times a nonzero factor.",
)
def test_cusp_equation(evidence):
    determinant, R, R_a, R_s, kernel = derivation()
    factor = -1 / (2 * beta * D**2)
    k_a, k_s = (sp.expand(k / factor) for k in kernel)
    evidence.math("k = (E_s, -E_a) =", factor, sp.Tuple(k_a, k_s))
    evidence.printed("kernel_a", k_a)
    evidence.printed("kernel_s", k_s)
    Psi = sum(
        k * lettered(spelled(determinant).diff(x)) for k, x in zip(kernel, (a, s), strict=True)
    )
    equation = k_a * R_a + k_s * R_s
    multiple = sp.cancel((Psi - factor * sp.cancel(determinant / R) * equation) / R)
    assert sp.Poly(sp.denom(multiple), alpha, beta, D, domain="QQ").is_monomial  # so 0 where R is
    scale = factor * sp.cancel(determinant / R)
    evidence.same(scale, -1 / (4 * alpha * beta**2 * D**4))  # which is not zero
    evidence.math(r"D_k \Phi =", scale, r"(k_a R_a + k_s R_s)")
    evidence.printed("cusp_equation", equation, R_a=R_a, R_s=R_s)


@claim(
    "app-a/solver-equations",
    "proved",
    scope=r"any F, where $\beta$, $s$ and $D - sA$ are not zero",
    says="The fold equation of our solver and certificates is $R$, and on a fold their cusp "
    "equation is the printed one, each up to a nonzero factor.",
)
def test_solver_equations(evidence):
    _, R, R_a, R_s, _ = derivation()
    jets = [[x + sign * y for x, y in zip(EVEN, ODD, strict=True)] for sign in (1, -1)]
    fold, cusp = cusp_system((a + s, a - s), jets, beta, sp.S.Zero).residual
    printed = ((D - s * A) * R_a + s * C * R_s).subs(beta, sp.solve(R, beta)[0])
    evidence.equal(r"\text{fold} / R", sp.factor(fold / R), 1 / (beta * (D - s * A)))
    ratio = sp.factor(printed / cusp)
    evidence.equal(r"\text{printed} / \text{cusp}", ratio, s**3 / (s * C**2 + A * (D - s * A)))
    evidence.implies(
        "$D - sA$ is $s$ times the mean of the two gaps $p_i$, which the solver keeps positive. So "
        "the last denominator is not zero on a fold.",
        [sp.Eq(R, 0), sp.Ne(D - s * A, 0)],
        sp.Ne(sp.denom(ratio), 0),
    )
