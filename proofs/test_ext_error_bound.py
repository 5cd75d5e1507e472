"""The error of the least-squares quotient: a residual with zero row sums, then Gronwall."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator, quotient
from thresholdnet.model.reduction import error_bound, fading_bound

alpha, beta, u, S, T, P, R, E, c, f, m, n, r, v, w = sp.symbols(
    "alpha beta u S T P R E c f m n r v w"
)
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


@claim(
    "ext-error-bound/forcing",
    "proved",
    scope="any F, any N, any partition",
    says="If the span of $y$ is at most $R$, the error is driven by at most $q (E + d R / 2)$.",
)
def test_forcing(evidence):
    W, H, B, x, y = sp.symbols("W H B x y", commutative=False)
    evidence.equal("Wx - HBy", W * x - H * B * y, W * (x - H * y) + (W * H - H * B) * y)
    evidence.implies(
        r"A row of $B = \hat B$ is the mean of the rows of $WH$ in its block. By induction over "
        "these $n$ rows, a sum of entries $v$ that lies in $[c, w]$ for each row does so for the "
        "mean. So $B$ is row-stochastic, and takes no more from the other label than $W$ does. "
        "Hence $y$ stays in its cube (Proposition 2.1) or its box (the uniform threshold).",
        [n >= 0, n * c <= S, n * w >= S, c <= v, v <= w],
        (c <= (S + v) / (n + 1)) & ((S + v) / (n + 1) <= w),
    )
    evidence.implies(
        "Part of a row of $WH - HB$ has sum $m$, absolute sum $T$ and product $P$ with $y$, whose "
        "entries $v$ lie within $R/2$ of a centre $c$. One more entry $r$ keeps this bound.",
        [abs(P - c * m) <= T * R / 2, abs(v - c) <= R / 2],
        abs(P + r * v - c * (m + r)) <= (T + abs(r)) * R / 2,
    )
    evidence.implies(
        r"A whole row has $m = 0$ and $T \le d$, and $S = (W(x - Hy))_i$ is at most $E$ in size "
        r"(Theorem 2.2). The two fields lie in one interval on which $\beta f \le q$, so the mean "
        "value theorem bounds the difference of $F$.",
        [abs(S) <= E, abs(P) <= d * R / 2, beta >= 0, f >= 0, beta * f <= q],
        abs(f * beta * (S + P)) <= q * (E + d * R / 2),
    )


def solves_comparison(evidence, bound, span):
    """The integral equation of Theorem 2.2, with the residual as one more force."""
    force = q * (bound.subs(t, s) + d * span.subs(t, s) / 2)
    integral = sp.integrate(sp.powsimp(sp.expand(sp.exp(s) * force)), (s, 0, t))
    name = r"e^{-t} E_0 + \int_0^t e^{s-t} q (\rho(s) + d R(s) / 2)\, ds"
    evidence.equal(name, sp.exp(-t) * (E_0 + integral), bound)


@claim(
    "ext-error-bound/gronwall",
    "proved",
    scope="any F, any N, in the cube or in a box",
    says="With $R = 1$, the first bound solves the integral equation of the comparison.",
)
def test_uniform_bound(evidence):
    evidence.note(r"By variation of constants, $E$ lies below this solution $\rho$ (Gronwall).")
    solves_comparison(evidence, error_bound(q, d, E_0, t, sp.exp), sp.S.One)


@claim(
    "ext-error-bound/fading",
    "proved",
    scope="any F, any N, in the cube",
    says="If $q$ bounds the gain over the whole cube, the span of $y$ and the error decay.",
)
def test_fading_bound(evidence):
    evidence.implies(
        "Two rows of $By$ are means $S$ and $T$ of entries of $y$, so the difference of two blocks "
        "is driven by at most $qR$. By the integral of Theorem 2.2, $R(t) = e^{-(1-q)t}$ bounds "
        "the span.",
        [c <= S, c + R >= S, c <= T, c + R >= T, beta >= 0, f >= 0, beta * f <= q],
        abs(f * beta * (S - T)) <= q * R,
    )
    solves_comparison(evidence, fading_bound(q, d, E_0, t, sp.exp), sp.exp(-(1 - q) * t))
    evidence.finding(
        r"For $\beta L_f < 1$ the error of a least-squares quotient is at most "
        "$e^{-(1-q)t} (E(0) + q d t / 2)$. It dies out, however far from equitable the blocks are."
    )
