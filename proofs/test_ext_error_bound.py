"""The error of the least-squares quotient: its residual, and the two comparison equations."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.error_bound import error_bound, fading_bound
from thresholdnet.model.quotient import indicator, quotient
from thresholdnet.suite_support import generic

alpha, beta, u = sp.symbols("alpha beta u")
t, s, q, d, E_0 = sp.symbols("t s q d E_0", positive=True)


@claim(
    "ext-error-bound/residual",
    "proved",
    scope="any F, every partition, N up to 3",
    says=r"The fields of $x$ and of $y$ differ by $\beta (W(x - Hy) + (WH - H \hat B) y)$, and the "
    r"rows of $WH - H \hat B$ add up to zero.",
)
def test_residual(evidence):
    model = Model(AnyLaw(), beta, u, alpha)
    for labels in generic.partitions(3):
        W, H = generic.stochastic(len(labels)), indicator(labels)
        B, x, y = quotient(W, labels), generic.symbols("x", len(W)), generic.symbols("y", len(H.T))
        residual = W @ H - H @ B
        evidence.same(residual.sum(axis=1), 0)
        difference = model.fields(W, x) - H @ model.fields(B, y)
        evidence.same(difference, (W @ (x - H @ y) + residual @ y) * beta)


def solves_comparison(evidence, bound, span):
    """The integral equation of Theorem 2.2, with the residual as one more force."""
    force = q * (bound.subs(t, s) + d * span.subs(t, s) / 2)
    integral = sp.integrate(sp.powsimp(sp.expand(sp.exp(s) * force)), (s, 0, t))
    name = r"e^{-t} E_0 + \int_0^t e^{s-t} q (\rho(s) + d R(s) / 2)\, ds"
    evidence.equal(name, sp.exp(-t) * (E_0 + integral), bound)


@claim(
    "ext-error-bound/gronwall",
    "proved",
    scope=r"any positive $q \ne 1$",
    says="The first bound, as the library computes it, solves the comparison's integral equation "
    "with the span $R = 1$.",
)
def test_uniform_bound(evidence):
    solves_comparison(evidence, error_bound(q, d, E_0, t, sp.exp), sp.S.One)


@claim(
    "ext-error-bound/fading",
    "proved",
    scope="any positive $q$",
    says="The second bound solves that equation with the span $R(t) = e^{-(1-q)t}$.",
)
def test_fading_bound(evidence):
    solves_comparison(evidence, fading_bound(q, d, E_0, t, sp.exp), sp.exp(-(1 - q) * t))
    evidence.note(
        r"For $q = \beta L_f < 1$ this tends to zero. That is no merit of the quotient: every "
        "row-stochastic matrix, the network and any other, then leads all states to the same "
        "homogeneous one (Theorem 2.2 and Corollary 3.1). What depends on the quotient is $d$."
    )
