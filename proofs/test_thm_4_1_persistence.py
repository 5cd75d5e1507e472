"""Theorem 4.1: without coupling the Jacobian is diagonal and negative."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, s, eps = sp.symbols("alpha beta u s eps")
model = Model(AnyLaw(), beta, u, alpha)
scalar = model.velocity(np.array([[1]]), np.array([s]))[0]


@claim(
    "thm-4.1/diagonal",
    "proved",
    scope="any F, m up to 4",
    says="Without coupling the system splits, and its Jacobian is diagonal with the scalar rates.",
)
def test_diagonal_jacobian(evidence):
    for m in range(1, 5):
        y, B = generic.symbols("y", m), np.eye(m, dtype=int) + eps * generic.symbols("l", m, m)
        G = sp.Matrix(model.velocity(B, y))
        evidence.same(G.subs(eps, 0), sp.Matrix([scalar.subs(s, y_a) for y_a in y]))
        rates = [scalar.diff(s).subs(s, y_a) for y_a in y]
        evidence.same(G.jacobian(list(y)).subs(eps, 0), sp.diag(*rates))
    evidence.printed("diagonal", scalar.diff(s))
    evidence.math("D_y G = \\mathrm{diag}(d_a), \\qquad d_a =", scalar.diff(s))


@claim(
    "thm-4.1/count",
    "proved",
    scope="any m, any r",
    says="The Jacobian is invertible, and there are $r^m$ product states, which stay apart.",
)
def test_count(evidence):
    det, d, gap, e_1, e_2 = sp.symbols("Delta d g e_1 e_2")
    evidence.implies(
        "A further block multiplies the determinant by its own negative rate. So each state "
        "continues (implicit function theorem), and stays stable (continuity of eigenvalues).",
        [sp.Ne(det, 0), d < 0],
        sp.Ne(det * d, 0),
    )
    r, m, count = sp.Symbol("r"), sp.Symbol("m", integer=True), sp.Function("c")
    total = sp.rsolve(count(m + 1) - r * count(m), count(m), {count(0): 1})
    evidence.printed("count", total)
    evidence.printed("bistable_count", total.subs(r, 2))
    evidence.implies(
        "Two assignments differ in some block by at least the least gap $g$ between scalar states. "
        "They stay different while each has moved by less than half of that.",
        [d >= gap, abs(e_1) < gap / 2, abs(e_2) < gap / 2],
        sp.Ne(d + e_1, e_2),
    )


@claim(
    "thm-4.1/needs-C1",
    "proved",
    scope="one law, near one state",
    says="If the density is only required to exist, a hyperbolic stable state can have unstable "
    "equilibria arbitrarily near it, for inputs arbitrarily near its own.",
    drops="a continuous density",
)
def test_rough_density(evidence):
    z, n, c, d = sp.Symbol("z", real=True), sp.Symbol("n", integer=True), *sp.symbols("c d")
    F = sp.S.Half + 3 * z / 4 + z**2 * sp.sin(1 / z) / 2
    evidence.math(r"\beta = 1, \qquad F =", F, r"\quad \text{near } z = 0")
    evidence.implies(
        "It increases there, with $c$ and $d$ the cosine and the sine of $1/z$.",
        [abs(c) <= 1, abs(d) <= 1, abs(z) < sp.Rational(1, 4)],
        F.diff(z).subs({sp.cos(1 / z): c, sp.sin(1 / z): d}) > 0,
    )
    evidence.equal(r"\beta f(0)", sp.limit((F - sp.S.Half) / z, z, 0), sp.Rational(3, 4))
    at_odd = F.diff(z).subs(z, 1 / ((2 * n + 1) * sp.pi))
    evidence.equal(r"\beta f\bigl(1 / ((2n+1)\pi)\bigr)", at_odd, sp.Rational(5, 4))
    evidence.note(
        "Coupling to a block in another state sweeps the input through those values, and there the "
        "continuation is not unique. Section 4 must keep the hypothesis of Proposition 2.1."
    )
    evidence.finding(r"Theorem 4.1 and Proposition 4.2 use $F \in C^1$ without saying so.")
