"""Statements that assume only a distribution function, and laws too rough for them."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import indicator

z, y, t = sp.symbols("z y t", real=True)
ROOT = sp.Min(1, sp.sqrt(sp.Max(z, 0)))
LIPSCHITZ = "a locally Lipschitz $F$"


class Root:
    def cdf(self, fields):
        return np.array([ROOT.subs(z, field) for field in fields])


def leaves_the_diagonal(evidence):
    """Two uncoupled nodes of one block start at zero, and only one of them takes off."""
    evidence.math(r"W = I, \quad \beta = 1, \quad u = 0, \quad F(z) =", ROOT)
    evidence.implies(
        "$F$ is a distribution function. It is continuous too, but has no finite slope at 0.",
        [z <= y],
        (ROOT.subs(z, y) >= ROOT)
        & sp.Implies(z <= 0, sp.Eq(ROOT, 0))
        & sp.Implies(y >= 1, sp.Eq(ROOT.subs(z, y), 1)),
    )
    W, H = np.eye(2, dtype=int), indicator([0, 0])
    evidence.same(W @ H, H)
    x = np.array([(1 - sp.exp(-t / 2)) ** 2, sp.S.Zero])
    evidence.equal("x(0)", sp.Matrix(x).subs(t, 0), sp.zeros(2, 1))
    G = Model(Root(), 1, 0).velocity(W, x)
    evidence.same(G[1], x[1].diff(t))
    evidence.math("x(t) =", x)
    evidence.implies(
        "It solves the network equation, and its two nodes differ at every later time.",
        [t >= 0],
        sp.Eq(x[0].diff(t), G[0]) & sp.Implies(t > 0, x[0] > x[1]),
    )
    evidence.note(
        "The constant 0 is a solution from the same start. The paper's proof shows that the field "
        "is tangent to the subspace, so that a solution of the quotient lifts to one of the "
        "network. That every solution stays there takes uniqueness, which a locally Lipschitz $F$ "
        "gives. Each law that the paper uses is one."
    )


@claim(
    "thm-2.4/not-lipschitz",
    "proved",
    scope="one continuous law, two nodes",
    says="A solution starts constant on an equitable block, and does not stay so.",
    drops=LIPSCHITZ,
)
def test_the_subspace_is_not_invariant(evidence):
    leaves_the_diagonal(evidence)
    evidence.gap()


@claim(
    "cor-3.1/not-lipschitz",
    "proved",
    scope="one continuous law, two nodes",
    says="A solution starts homogeneous, and does not stay so.",
    drops=LIPSCHITZ,
)
def test_the_homogeneous_set_is_not_invariant(evidence):
    leaves_the_diagonal(evidence)
    evidence.gap()


def folds_again_and_again(evidence):
    """A differentiable law whose gain is 3/4 at a state, and 5/4 arbitrarily near it."""
    n, c, d, e = sp.Symbol("n", integer=True), *sp.symbols("c d e")
    F = sp.S.Half + 3 * z / 4 + z**2 * sp.sin(1 / z) / 2
    evidence.math(r"\beta = 1, \quad \alpha u = -\tfrac12, \quad F =", F, r"\quad \text{near } 0")
    evidence.implies(
        "It increases there, with $c$ and $d$ the cosine and the sine of $1/z$.",
        [abs(c) <= 1, abs(d) <= 1, abs(z) < sp.Rational(1, 4)],
        F.diff(z).subs({sp.cos(1 / z): c, sp.sin(1 / z): d}) > 0,
    )
    evidence.equal("f(0)", sp.limit((F - sp.S.Half) / z, z, 0), sp.Rational(3, 4))
    steep = F.diff(z).subs(z, 1 / ((2 * n + 1) * sp.pi))
    evidence.equal(r"f\bigl(1 / ((2n+1)\pi)\bigr)", steep, sp.Rational(5, 4))
    evidence.implies(
        "So 1/2 is a hyperbolic stable state. Continue $F$ so that there is a second one, and let "
        "a node near 1/2 take the share $e$ from a node in that state. It is at rest where "
        "$z - (1 - e) F(z)$ equals an input that moves with $e$. At those points this has the "
        "slope below.",
        [e >= 0, e < sp.Rational(1, 5)],
        1 - (1 - e) * steep < 0,
    )
    evidence.note(
        "The points on the side of the second state tend to 0, and each is at rest for some $e$ "
        "that tends to 0 with them. It is unstable, with another equilibrium close by on each side."
    )


@claim(
    "thm-4.1/needs-C1",
    "argued",
    scope="one differentiable law, two blocks, one-way coupling",
    says="A hyperbolic stable product state has several equilibria arbitrarily near it, at "
    "arbitrarily weak couplings.",
    drops="a continuous density",
)
def test_rough_density(evidence):
    folds_again_and_again(evidence)
    evidence.gap()


@claim(
    "prop-4.4/needs-C1",
    "argued",
    scope="one differentiable law, two nodes",
    says="A hyperbolic equilibrium for $W_0 = I$ has several equilibria arbitrarily near it, for "
    "matrices arbitrarily near $W_0$.",
    drops="a continuous density",
)
def test_rough_density_under_a_change_of_weights(evidence):
    folds_again_and_again(evidence)
    evidence.gap()
