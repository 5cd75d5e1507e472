"""The envelope: a node that reaches the bound of its block receives no more than the block does."""

from types import SimpleNamespace

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import indicator, quotient
from thresholdnet.networks.envelope import envelope
from thresholdnet.suite_support import generic

beta, eps, a, b, d, e, q, s, w, D, G, L, M, P, Q, S, x_L, x_H = sp.symbols(
    "beta epsilon a b d e q s w D G L M P Q S x_L x_H", real=True
)
t = sp.Symbol("t", positive=True)


@claim(
    "ext-envelope/rows",
    "proved",
    scope="every partition, N up to 3",
    says="Each block chooses among the rows of $WH$ of its nodes. Their mean is its row of the "
    "least-squares quotient, and for an equitable partition each of them is that row.",
)
def test_rows(evidence):
    for labels in generic.partitions(3):
        W, B = generic.stochastic(len(labels)), generic.stochastic(max(labels) + 1, "b")
        general, equitable = (envelope(A, labels)[1] for A in (W, generic.equitable(labels, B)))
        for k, rows in enumerate(np.split(general.rows, general.starts[1:])):
            evidence.same(rows, (W @ indicator(labels))[np.array(labels) == k])
            evidence.same(rows.sum(axis=0), quotient(W, labels)[k] * len(rows))
        evidence.same(equitable.rows, B[sorted(labels)])
    evidence.math(r"\min_{i \in a} (WHy)_i \le (\hat B y)_a \le \max_{i \in a} (WHy)_i")


@claim(
    "ext-envelope/barrier",
    "argued",
    scope=r"any locally Lipschitz F, any N, any partition, any $\beta \ge 0$, any $u(t)$",
    says="No node passes the upper system of its block, or the lower one.",
)
def test_barrier(evidence):
    evidence.implies(
        r"Let $D \ge 0$ be the most by which a node exceeds $Hy^+$. Part of a row of $W$ has the "
        "weight $s$, and the product $S$ with $x - Hy^+$. One more entry keeps this bound.",
        [s * D >= S, e <= D, w >= 0],
        S + w * e <= (s + w) * D,
    )
    evidence.implies(
        "A whole row has $s = 1$. So node $i$ has the input $P + S$, where $P = (WHy^+)_i$ is at "
        "most its block's input $M$. The stimulus is the same for both. $F$ does not decrease, and "
        "has a Lipschitz constant $L$ on the fields of a finite time, so the node's $F$ exceeds "
        "the block's by some $G$. Where it attains $D > 0$, its excess changes at $G - D$.",
        [S <= D, P <= M, D > 0, beta >= 0, L >= 0, L * beta * sp.Max(P + S - M, 0) >= G],
        (L * beta - 1) * D >= G - D,
    )
    evidence.note(
        "So $D$ stays zero (Gronwall). Nothing asked for a gain below one, or for a constant $u$. "
        "The lower bound is the mirror image. The quotient is enclosed too, since its rows are "
        "means."
    )


@claim(
    "ext-envelope/distance",
    "argued",
    scope="any F that is C1 between the fields, any N, any partition",
    says="Where the gain is at most $q < 1$, the two systems end within $qd/(1 - q)$ of each "
    "other.",
)
def test_distance(evidence):
    evidence.implies(
        r"The chosen rows of $WH$ are within $d$ of the row of $\hat B$, and the differences add "
        "up to zero. As for the error bound, they change the inputs of the two systems by some "
        r"$P$ and $Q$, each within $d/2$. The rest is $S = (\hat B (y^+ - y^-))_a$, and $G$ is "
        r"$\beta f$ at a field between the two.",
        [abs(P) <= d / 2, abs(Q) <= d / 2, S <= D, S + P - Q >= 0, G >= 0, q >= G],
        q * (D + d) >= G * (S + P - Q),
    )
    bound = sp.exp(-(1 - q) * t) * D + q * d / (1 - q)
    evidence.note(r"This bound $\rho$ solves the comparison, and starts above $D(0)$ (Gronwall).")
    evidence.equal(
        r"\dot\rho + \rho - q (\rho + d)", bound.diff(t) + bound - q * (bound + d), sp.S.Zero
    )


@claim(
    "ext-envelope/boxes",
    "argued",
    scope="any locally Lipschitz F, any N, any number of blocks",
    says="Under the two inequalities of one-way coupling, each of the $2^m$ boxes is invariant.",
)
def test_boxes(evidence):
    low, high = ((1 - s) * x + s * y for x, y in ((a, x_H), (b, x_L)))
    evidence.implies(
        "Let a node take the share $s$ from the other label. At the upper corner of the box a low "
        "node receives at most what one-way coupling gives it, and a high node at most $x_H$. "
        "Likewise at the lower corner.",
        [x_L <= a, a < b, b <= x_H, s >= 0, s <= eps, eps <= 1],
        (low <= low.subs(s, eps))
        & ((1 - s) * x_H + s * a <= x_H)
        & (high >= high.subs(s, eps))
        & ((1 - s) * x_L + s * b >= x_L),
    )
    evidence.note(
        "So the upper system does not rise from the one corner, nor the lower fall from the other. "
        "The box is invariant (Nagumo), and holds an equilibrium (Brouwer). The boxes are disjoint."
    )


@claim(
    "ext-envelope/not-lipschitz",
    "proved",
    scope=r"$F = \min(1, \sqrt z)$ for $z \ge 0$, one node, $\beta = 1$, $u = 0$",
    says="The upper system may rest at zero while the node leaves zero.",
    drops="a locally Lipschitz $F$",
)
def test_not_lipschitz(evidence):
    law = SimpleNamespace(cdf=lambda z: np.array([sp.Min(1, sp.sqrt(sp.Max(z[0], 0)))]))
    model, W, x = Model(law, 1, 0), np.eye(1, dtype=int), (1 - sp.exp(-t / 2)) ** 2
    upper = envelope(W, [0])[1]
    evidence.equal(r"\dot y^+ \text{ at } y^+ = 0", model.velocity(upper, np.array([0]))[0], 0)
    evidence.math("x(t) =", x)
    evidence.equal("x(0)", x.subs(t, 0), 0)
    evidence.implies(
        "This solves the node's equation, and is positive at every later time.",
        [],
        sp.Eq(x.diff(t), model.velocity(W, np.array([x]))[0]) & (x > 0),
    )
