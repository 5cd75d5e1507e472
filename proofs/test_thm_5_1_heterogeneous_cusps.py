"""Theorem 5.1, in the order of its proof. f2, f3, ... are the density's derivatives at its mode."""

from functools import cache
from typing import NamedTuple

import numpy as np
import sympy as sp

from thresholdnet import blowup, claim
from thresholdnet.asymptotics import blowup as paper
from thresholdnet.asymptotics.blowup import A, E, Phi, Psi, S, a, along_kernel, beta, s, t, z_c
from thresholdnet.asymptotics.exact import alpha, beta_c, delta, f
from thresholdnet.model.equation import AnyLaw, Model, all_to_all
from thresholdnet.perturbation.jets import Jet, with_jets

u, eps, x1, x2 = sp.symbols("u eps x1 x2")
F, f2 = AnyLaw.F, f(2)
HYPOTHESES = [beta_c > 0, f2 < 0, alpha > 0]
ANY = "the Taylor series in $t$ of any F with $f > 0 > f''$ at a mode"


@cache
def cusps():
    known = {paper.F(z_c): paper.AT_MODE}
    return blowup([Phi, Psi], paper.ANSATZ, t, [A, S], known=known, constants=alpha)


class Start(NamedTuple):
    """An expression is leading * t^order + O(t^rest)."""

    leading: sp.Expr
    order: int
    rest: int


@cache
def start(expr):
    leading, order = cusps().expand(expr).as_coeff_exponent(t)
    tail = cusps().expand(expr, order + 2).removeO().coeff(t, order + 1)
    return Start(leading, order, order + (1 if tail else 2))


@cache
def reduced_system():
    """R1 and R2: the leading terms of Phi and Psi, less the factors that cannot vanish.

    R1 is scaled to the constant term 1/beta_c. R2 is monic in A, with beta_c eliminated by R1.
    """
    fold, cusp = cusps().leading
    (factor,) = (g for g, _ in sp.factor_list(sp.numer(sp.together(fold)))[1] if g.is_Add)
    R1 = sp.expand(factor / factor.subs(S, 0) / beta_c)
    (root,) = sp.solve(cusp, A)
    return R1, A - sp.factor(root.subs(beta_c, sp.solve(R1, beta_c)[0]))


def at_cusp(expr):
    """A polynomial in A and S on the two cusps at t = 0, as a multiple of a power of S."""
    R1, R2 = reduced_system()
    in_S = sp.expand(expr.subs(A, sp.solve(R2, A)[0]))
    return sp.factor(sp.rem(in_S, R1, S))


def require_nonzero(evidence, prose, *terms):
    on_cusps = [*HYPOTHESES, sp.Eq(reduced_system()[0], 0)]
    evidence.implies(prose, on_cusps, sp.And(*(sp.Ne(term, 0) for term in terms)))


@claim(
    "thm-5.1/parameter-map",
    "proved",
    scope=r"any F; $\alpha \beta D \ne 0$",
    says=r"The fields $a \pm s$ are an equilibrium for exactly one $(u, \varepsilon)$, which is "
    "$(U, E)$.",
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
    matrix = sp.Matrix(equations).jacobian([u, eps])
    evidence.equal(r"\det", matrix.det(), 4 * alpha * beta * D)
    U, E = paper.parameter_map(F, a, s, beta, alpha)
    evidence.equal("U", solution[u], U)
    evidence.equal("E", solution[eps], E)
    evidence.printed("U", solution[u], M=M)
    evidence.printed("E", solution[eps], D=D)


@claim(
    "thm-5.1/exchange",
    "proved",
    scope="any F",
    says="The parameter map is even in $s$, and its blow-up is even in $t$.",
)
def test_exchange_symmetry(evidence):
    P = sp.Matrix(paper.parameter_map(F, a, s, beta, alpha))
    evidence.equal("P(a, -s) - P(a, s)", P.subs(s, -s) - P, 0)
    blown = P.subs(paper.ANSATZ)
    evidence.equal(r"\widetilde P_{-t} - \widetilde P_t", blown.subs(t, -t) - blown, 0)
    evidence.note(
        "So the two cusps have opposite contrast and the same parameters, and each remainder "
        "below is two powers of $t$ smaller than its leading term."
    )


@claim(
    "thm-5.1/removable",
    "argued",
    scope="any smooth F, at fields where the density is positive, as it is near the mode",
    says="There $D/s$ is smooth and positive across $s = 0$, so the singularity of $E$ is "
    "removable.",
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
        r"Integrating over $-1 \le \theta \le 1$ shows $D/s$ to be a mean of the density. So it is "
        "as smooth as the density, and is $f(a)$ at $s = 0$. Where $f(a) = 0$, $E$ is unbounded."
    )
    D = (paper.F(a + s) - paper.F(a - s)) / 2
    evidence.equal(r"(D/s)_{t=0}", cusps().expand(D / s), 1 / beta_c)


@claim(
    "thm-5.1/reduced-system",
    "proved",
    scope=ANY,
    says="After the blow-up, the leading terms of the cusp equations are combinations of $R_1$ and "
    r"$R_2$, by a matrix that is invertible for $S \ne 0$.",
)
def test_reduced_system(evidence):
    fold, cusp = start(Phi), start(Psi)
    R1, R2 = reduced_system()
    evidence.printed("R1", R1)
    evidence.printed("R2", R2)
    first = sp.factor(fold.leading / R1)
    second = at_cusp(cusp.leading.diff(A))
    multiple = sp.factor((cusp.leading - second * R2) / R1)
    assert not sp.denom(multiple).has(A, S)
    evidence.note(r"Taylor's formula for $F$ at the mode gives, with $k = (E_S, -E_A)$:")
    evidence.math(
        r"\widetilde\Phi =", t**fold.order, r"\left[", first, "R_1 +",
        f"O(t^{fold.rest - fold.order})", r"\right]",
    )  # fmt: skip
    evidence.math(
        r"D_k \widetilde\Phi =", t**cusp.order, r"\left[", second, r"R_2 + \left(", multiple,
        r"\right) R_1 +", f"O(t^{cusp.rest - cusp.order})", r"\right]",
    )  # fmt: skip
    evidence.math("R_1 =", R1, r", \qquad R_2 =", R2)
    evidence.implies(
        "The factors do not vanish.", [*HYPOTHESES, sp.Ne(S, 0)], sp.Ne(first * second, 0)
    )
    assert sp.rem(sp.numer(sp.together(cusp.leading)), R2, A) != 0  # so division is not enough
    evidence.printed("R1_rest", fold.rest - fold.order)
    evidence.printed("R2_rest", cusp.rest - cusp.order)
    if not evidence.matches("R1_rest", fold.rest - fold.order):
        evidence.finding("The remainders of $R_1$ and $R_2$ are $O(t^2)$, better than printed.")


@claim(
    "thm-5.1/roots",
    "proved",
    scope=ANY,
    says="At $t = 0$, $R_1 = R_2 = 0$ has exactly two roots. Both are real and regular.",
)
def test_roots(evidence):
    R1, R2 = reduced_system()
    plus, minus = (branch.values for branch in cusps().solutions)
    assert (sp.degree(R1, S), sp.degree(R1, A), sp.degree(R2, A)) == (2, 0, 1)
    for root in (plus, minus):
        evidence.same(sp.Matrix([R1, R2]).subs(root), 0)
    evidence.same(sp.Matrix([minus[S], minus[A]]), sp.Matrix([-plus[S], plus[A]]))
    evidence.math(r"S_\pm = \pm", plus[S], r", \qquad A_\pm =", plus[A])
    evidence.printed("S", plus[S])
    evidence.printed("A", sp.solve(R2, A)[0])
    determinant = sp.Matrix([R1, R2]).jacobian([S, A]).det()
    evidence.printed("reduced_determinant", determinant)
    evidence.implies("$S^2$ is positive.", HYPOTHESES, plus[S] ** 2 > 0)
    require_nonzero(evidence, "The Jacobian determinant by $(S, A)$ is not zero.", determinant)


@claim(
    "thm-5.1/fold-regular",
    "proved",
    scope=ANY,
    says=r"At both roots, $E_S$ and $\partial_S \widetilde\Phi$ have nonzero leading terms.",
)
def test_rank_one_and_regular_fold(evidence):
    E_S, gradient = (start(t * sp.Derivative(g, s)) for g in (E, Phi))
    leading = at_cusp(gradient.leading)
    evidence.math("E_S =", E_S.leading * t**E_S.order, r"+ \dots")
    evidence.math(r"\partial_S \widetilde\Phi =", leading * t**gradient.order, r"+ \dots")
    require_nonzero(evidence, "Neither vanishes.", E_S.leading, leading)
    evidence.printed("regularity", leading * t**gradient.order)
    evidence.printed("regularity_rest", gradient.rest)


@claim(
    "thm-5.1/genericity",
    "proved",
    scope=ANY,
    says=r"At both roots, Whitney's term $D_k(D_k \widetilde\Phi)$, with $k$ a vector field, has a "
    "nonzero leading term.",
)
def test_genericity(evidence):
    field, frozen = start(along_kernel(Psi)), start(paper.frozen_second(Phi))
    scale = beta_c**4 * f2**4 * S**3 / alpha
    terms = {}
    for name, germ in ((r"D_k(D_k \widetilde\Phi)", field), (r"D^2 \widetilde\Phi[k, k]", frozen)):
        number = sp.cancel(at_cusp(germ.leading) / at_cusp(scale))
        assert number.is_Rational
        terms[germ] = number * scale * t**germ.order
        evidence.math(name, "=", terms[germ], f"+ O(t^{{{germ.rest}}})")
    evidence.note(
        r"The first differentiates $\Psi = D_k \Phi$ along $k$ again, as Whitney's condition asks. "
        "The second holds $k$ fixed."
    )
    require_nonzero(evidence, "Neither is zero.", *(term.subs(t, 1) for term in terms.values()))
    evidence.printed("genericity_rest", field.rest)
    if evidence.matches("genericity", terms[frozen]):
        evidence.corrected("genericity", terms[field])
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
    evidence.note("For every $c$, the origin meets Whitney's conditions for a cusp:")
    conditions = sp.Matrix([[Phi, along(Phi), E.diff(y), Phi.diff(y), along(along(Phi))]])
    evidence.equal(
        r"(\Phi, D_k \Phi, E_y, \Phi_y, D_k(D_k \Phi))",
        conditions.subs(origin),
        sp.Matrix([[0, 0, 1, 1, 6]]),
    )
    frozen = (k.T * sp.hessian(Phi, [x, y]) * k)[0].subs(origin)
    evidence.equal(r"D^2 \Phi[k, k]", frozen, 6 + 2 * c)
    evidence.equal(r"D^2 \Phi[k, k] \text{ for } c = -3", frozen.subs(c, -3), 0)


@claim(
    "thm-5.1/scaling",
    "proved",
    scope=ANY,
    says="Along the branch with $S > 0$, the series of the coupling, the contrast and the stimulus "
    "begin with the three printed laws.",
)
def test_scaling_laws(evidence):
    high, low = paper.F(a + s), paper.F(a - s)
    evidence.printed("D_over_s", cusps().expand((high - low) / (2 * s), 4).removeO(), s=t * S)
    evidence.printed("half_contrast", cusps().expand((high - low) / 2, 3).removeO(), s=t * S)
    evidence.printed("mean_activity", cusps().expand((high + low) / 2, 4).removeO())
    laws = (
        ("eps", r"\varepsilon_c", 4),
        ("contrast", "x_1 - x_2", 3),
        ("u", r"u_c(\beta) - u_c", 4),
    )
    for key, name, order in laws:
        series = cusps().branch(0).series(paper.QUANTITIES[key], order)
        law = series.removeO().subs(t, sp.sqrt(delta))
        evidence.math(name, "=", law, r"+ O\left(", delta ** sp.Rational(order, 2), r"\right)")
        evidence.printed(f"{key}_law", law)


def with_remainders(expr):
    """Put Taylor's formula, with a free remainder, for F and each derivative at each field."""

    def taylor(at):
        (j,), h = at.orders, at.args[0] - z_c
        known = (c * h**k / sp.factorial(k) for k, c in enumerate(paper.AT_MODE[j:5]))
        return sp.Add(*known) + h ** (5 - j) * sp.Symbol(f"rho_{j}_{h.coeff(s)}")

    expr = with_jets(expr)
    return expr.xreplace({at: taylor(at) for at in expr.atoms(Jet)})


@claim(
    "thm-5.1/smoothness",
    "argued",
    scope="any $C^7$ law with $f > 0 > f''$ at a mode",
    says="The reduced system is $C^1$ up to $t = 0$, and the leading terms above are true limits. "
    "So the two roots continue to branches of generic cusps.",
)
def test_integral_remainders(evidence):
    evidence.note(
        r"For $j \le 3$ and $h = a \pm s - z_c$, write $F^{(j)}(z_c + h)$ as its Taylor polynomial "
        r"up to $F^{(4)}$, plus $h^{5-j} \rho_j$. By the integral form of the remainder, $\rho_j$ "
        r"is a weighted mean of $F^{(5)}$ between $z_c$ and $z_c + h$, and so is $C^2$ in $h$. "
        r"With the eight $\rho$ as free variables, each leading term is as it was:"
    )
    quantities = {
        "E": E,
        "E_S": t * sp.Derivative(E, s),
        r"\widetilde\Phi": Phi,
        r"\partial_S \widetilde\Phi": t * sp.Derivative(Phi, s),
        r"D_k \widetilde\Phi": Psi,
        r"D_k(D_k \widetilde\Phi)": along_kernel(Psi),
    }
    for name, quantity in quantities.items():
        evidence.same(cusps().expand(with_remainders(quantity)), cusps().expand(quantity))
        evidence.math(name, "= O(", t ** start(quantity).order, ")")
    assert all(branch.continues for branch in cusps().solutions)
    evidence.note(
        r"Over its power of $t$, each is a rational function of $A$, $S$, $t$ and the $\rho$, "
        r"whose denominator is a power of $\beta D / t$, nonzero near the roots. So it is $C^2$ up "
        "to $t = 0$, and the implicit function theorem continues both roots. For small $t > 0$ the "
        "terms that lead with a nonzero value are not zero: the rank is one, the fold curve is "
        "regular, and Whitney's condition holds."
    )
