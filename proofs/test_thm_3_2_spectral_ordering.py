"""Theorem 3.2. An eigenvalue of W is written p + iq."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, s, a, lam, p, q, w = sp.symbols("alpha beta u s a lam p q w")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "thm-3.2/jacobian",
    "proved",
    scope="any F, N up to 4",
    says="At a homogeneous state the Jacobian is $-I + aW$.",
)
def test_jacobian(evidence):
    for n in range(1, 5):
        W, x = generic.stochastic(n), generic.symbols("x", n)
        J = sp.Matrix(model.velocity(W, x)).jacobian(list(x)).subs(dict.fromkeys(x, s)).expand()
        gain = model.gains(W, np.full(n, s))[0]
        for (i, j), weight in np.ndenumerate(W):
            evidence.printed(
                "homogeneous_jacobian", J[i, j], identity=int(i == j), a=gain, w=weight
            )
    evidence.printed("gain", gain)
    evidence.note("For any N, this is the Jacobian of Proposition 2.1 with all fields equal.")


@claim(
    "thm-3.2/spectral-map",
    "proved",
    scope="any N",
    says=r"Each eigenvalue $\lambda$ of $W$ gives one of $J$, with the same multiplicities.",
)
def test_spectral_map(evidence):
    W, rate = sp.Symbol("W"), sp.Symbol("mu")  # a polynomial in one matrix commutes with it
    J = -1 + a * W
    (image,) = sp.solve((J - rate).subs(W, lam), rate)
    evidence.printed("mode_rate", image)
    evidence.equal(r"J - (a \lambda - 1) I", J - image, a * (W - lam))
    evidence.note(r"So for $a > 0$ the two have the same kernel, as do all their powers.")


@claim(
    "thm-3.2/unit-disc",
    "proved",
    scope="any N",
    says="The spectrum of $W$ lies in the unit disc, so no mode grows faster than the uniform one.",
)
def test_unit_disc(evidence):
    S, m, v, r = sp.symbols("S m v r")
    evidence.implies(
        r"Scale an eigenvector to largest modulus 1, and turn it so that $\lambda v_i$ is real and "
        r"nonnegative at such an entry. Then $\lvert \lambda \rvert$ is a row's sum of weights "
        r"times real parts $v \le 1$. By induction a part of weight $m$ adds up to at most $m$.",
        [m >= S, w >= 0, v**2 + r**2 <= 1],
        S + w * v <= m + w,
    )
    disc, growth = p**2 + q**2 <= 1, -1 + a * p
    evidence.implies(
        r"No mode grows faster than $\lambda = 1$, whose eigenvector is uniform. That one has the "
        "rate $a - 1$, which is negative below $a = 1$ and positive above.",
        [disc, a >= 0],
        growth <= growth.subs(p, 1),
    )
    evidence.implies(
        "At $a = 1$, every other eigenvalue decays, also on the circle. So periodicity is "
        "harmless.",
        [disc, sp.Ne(p, 1) | sp.Ne(q, 0)],
        growth.subs(a, 1) < 0,
    )


@claim(
    "thm-3.2/semisimple",
    "proved",
    scope="any N",
    says="The eigenvalue 1 of $W$ has no Jordan chain.",
)
def test_semisimple(evidence):
    n, v, e, bound = sp.symbols("n v e M")
    chain = sp.Matrix([[1, 0], [1, 1]])  # W on the span of v and e, if Wv = v + e and We = e
    evidence.note("If $Wv = v + e$ and $We = e$, induction gives $W^n v = v + ne$.")
    evidence.equal("W (1, n)^T", chain * sp.Matrix([1, n]), sp.Matrix([1, n + 1]))
    evidence.implies(
        r"But $W$ does not increase the maximum norm (Theorem 2.2), so each entry stays within "
        r"$M = \lVert v \rVert$ for every $n$. That leaves only $e = 0$.",
        [abs(v) <= bound, abs(v + n * e) <= bound, n > 0],
        abs(e) <= 2 * bound / n,
    )
    evidence.note("For irreducible $W$ the eigenvalue is simple (Perron-Frobenius).")
