"""Binary agents against the network equation: the generator on a square, and the comparison."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic
from thresholdnet.suite_support.agents import growth, jumps

alpha, beta, u, t, q, nu = sp.symbols("alpha beta u t q nu", real=True)


def variance(p, X):
    return p * (1 - X) + X * (1 - p)


@claim(
    "ext-binary-agents/generator",
    "proved",
    scope="any F, any weights, any numbers of agents, N up to 3",
    says=r"The square of any weighted sum of the errors has the drift below, and the two fields "
    r"of node $j$ differ by $\beta (We)_j$.",
)
def test_drift_of_a_square(evidence):
    evidence.note(
        r"Put $e = X - x$, and $s = \sum_j a_j e_j$ for a row $a$ of weights. Let $p_j$ be $F$ at "
        r"the field of node $j$ among the agents, and $d_j$ be $p_j$ minus $F$ at its field in "
        r"the equation. The share $X_j$ rises by $1 / n_j$ at the rate $n_j (1 - X_j) p_j$, and "
        r"falls by as much at the rate $n_j X_j (1 - p_j)$. The drift of $s^2$ is the generator "
        r"of these jumps applied to it, plus its derivative along $x(t)$. It equals"
    )
    evidence.math(
        r"-2 s^2 + \sum_j a_j \cdot 2 s d_j + \sum_j \frac{a_j^2}{n_j} v_j, \qquad v_j =",
        variance(*sp.symbols("p_j X_j")),
    )
    model = Model(AnyLaw(), beta, u, alpha)
    for N in (1, 2, 3):
        W, (X, x, a) = generic.symbols("w", N, N), (generic.symbols(name, N) for name in "Xxa")
        n = np.array(sp.symbols(f"n_:{N}", positive=True))
        p, s = model.law.cdf(model.fields(W, X)), a @ (X - x)
        drift = sum(
            rate * ((s + change * a[j] / n[j]) ** 2 - s**2) for j, change, rate in jumps(p, n, X)
        )
        drift += np.array([(s**2).diff(x_j) for x_j in x]) @ model.velocity(W, x)
        d = p - model.law.cdf(model.fields(W, x))
        evidence.same(drift, -2 * s**2 + 2 * s * (a @ d) + (a**2 / n) @ variance(p, X))
        evidence.same(model.fields(W, X) - model.fields(W, x), (W @ (X - x)) * beta)


@claim(
    "ext-binary-agents/growth",
    "proved",
    scope=r"every $q$, including $q = 1$",
    says=r"The function $g$ solves $g' = 1 - 2(1 - q) g$ with $g(0) = 0$. For $q < 1$ it stays "
    r"below $1 / (2(1 - q))$.",
)
def test_growth(evidence):
    for gain, name in ((q, r"g' + 2(1 - q) g"), (sp.S.One, r"\text{For } q = 1, \quad g'")):
        g = growth(gain, t, sp.exp)
        evidence.equal(name, g.diff(t) + 2 * (1 - gain) * g, 1)
        evidence.same(g.subs(t, 0), 0)
    evidence.implies("This is part 3.", [q < 1], growth(q, t, sp.exp) < 1 / (2 * (1 - q)))


@claim(
    "ext-binary-agents/bounds",
    "argued",
    scope=r"any network, any numbers of agents, every $q \ge 0$",
    says="Both mean squares obey their bounds at all times.",
)
def test_bounds(evidence):
    s, y, d, p, X, a, n, least = sp.symbols("s y d p X a n n_min", real=True)
    evidence.implies(
        r"A jump moves one node, so the drift of $s^2$ has the same form for every $N$. Let the "
        r"row $a$ be nonnegative and add up to 1. With $y = (We)_j$, the Lipschitz bound on $F$ "
        r"gives $\lvert d_j \rvert \le q \lvert y \rvert$. So in each term of the first sum,",
        [q >= 0, abs(d) <= q * abs(y)],
        2 * s * d <= q * (s**2 + y**2),
    )
    evidence.implies(
        "In each term of the second sum,", [p >= 0, p <= 1, X >= 0, X <= 1], variance(p, X) <= 1
    )
    evidence.note(
        r"Take a finite set of such rows that holds all the rows of $W$. Let $M(t)$ be the largest "
        r"$\mathbb E\, s^2$ in this set, and $\nu$ the largest $\sum_j a_j^2 / n_j$. Each $y$ is "
        r"the $s$ of a row of $W$. So by Dynkin's formula, $m = \mathbb E\, s^2$ has $m(0) = 0$ "
        r"and $m' \le (q - 2) m + q M + \nu$. The derivative of $e^{(2-q)t} (m - \nu g)$ is "
        r"therefore at most $q e^{(2-q)t} (M - \nu g)$, which is checked for $q \ne 1$ and $q = 1$."
    )
    m, M = sp.Function("m")(t), sp.Function("M")(t)
    for gain in (q, sp.S.One):
        g, factor = growth(gain, t, sp.exp), sp.exp((2 - gain) * t)
        slope = (factor * (m - nu * g)).diff(t).subs(m.diff(t), (gain - 2) * m + gain * M + nu)
        evidence.same(slope / factor, gain * (M - nu * g))
    evidence.note(
        r"Integrate, and take the largest row. Then $e^{(2-q)t} (M - \nu g)$ is at most $q$ times "
        r"its own integral, and Gronwall's inequality gives $M \le \nu g$. The rows of $W$ alone "
        r"give part 2."
    )
    evidence.implies(
        r"For part 1, add the rows of the identity matrix. Summing the following over $j$ shows "
        r"that every row has $\sum_j a_j^2 / n_j \le 1 / \min_j n_j$.",
        [a >= 0, a <= 1, least >= 1, n >= least],
        a**2 / n <= a / least,
    )
    largest = sp.Symbol("a_max", real=True)
    evidence.implies(
        "For the last sentences of part 2, that sum is at most the largest weight of the row.",
        [a >= 0, a <= largest, n >= 1],
        a**2 / n <= a * largest,
    )
    evidence.finding(
        "The limit theorem that the Discussion leaves open holds for agents who draw a fresh "
        "threshold each time. At a fixed time, the mean square error is at most a constant over "
        "the least number of agents at a node."
    )
