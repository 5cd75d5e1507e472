"""All-to-all blocks share one scalar equation, so a stable state has few levels."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.certify.equilibria.counting import grouped
from thresholdnet.model.equation import AnyLaw, Model, all_to_all
from thresholdnet.model.quotient import indicator
from thresholdnet.suite_support import generic

alpha, beta, u, eps, m, k, f = sp.symbols("alpha beta u varepsilon m k f", real=True)
w = eps * m / (m - 1)
MODEL = Model(AnyLaw(), beta, u, alpha)


@claim(
    "ext-many-blocks/one-equation",
    "argued",
    scope=r"any F, any $m \ge 2$",
    says=r"Put $w = \varepsilon m/(m-1)$. At an equilibrium, $h(z) = z - \beta (1 - w) F(z)$ has "
    "the same value at the fields of all blocks.",
)
def test_one_equation(evidence):
    y, mean = sp.symbols("y ybar", real=True)
    field = alpha * u + beta * ((1 - eps) * y + eps / (m - 1) * (m * mean - y))
    evidence.note(
        r"A block has the activity $y = F(z)$, and the others add up to $m \bar y - y$. That this "
        "gives the model's field is checked for $m$ up to 5."
    )
    for n in range(2, 6):
        state = generic.symbols("y", n)
        ours = [field.subs({m: n, y: x, mean: sum(state) / n}) for x in state]
        evidence.same(MODEL.fields(all_to_all(n, eps), state), np.array(ours))
    evidence.equal("h(z)", field - beta * (1 - w) * y, alpha * u + beta * w * mean)
    evidence.note("The right side does not depend on the block.")


@claim(
    "ext-many-blocks/rising",
    "argued",
    scope=r"any $C^1$ CDF, $m \ge 2$, $\beta \ge 0$, $0 \le \varepsilon \le 1$",
    says="In a linearly stable state, $h$ has a positive slope at every field. So one block where "
    "$h$ does not rise is enough for a state not to be linearly stable.",
)
def test_stable_fields_lie_where_h_rises(evidence):
    diagonal = beta * (1 - eps) * f - 1
    for n in range(2, 5):
        B, state = all_to_all(n, eps), generic.symbols("y", n)
        densities = MODEL.law.pdf(MODEL.fields(B, state))
        ours = [diagonal.subs(f, density) for density in densities]
        evidence.same(MODEL.jacobian(B, state).diagonal(), np.array(ours))
    evidence.implies(
        "The Jacobian is nonnegative off its diagonal. Number the blocks so that a given one comes "
        "first. If the state is stable, the first leading minor of minus the Jacobian is positive "
        "(M-matrices), so that block's diagonal entry is negative. Then $h$ rises at its field.",
        [m >= 2, eps >= 0, beta >= 0, f >= 0, diagonal < 0],
        1 - beta * (1 - w) * f > 0,
    )


@claim(
    "ext-many-blocks/levels",
    "argued",
    scope=r"any unimodal density, $m \ge 2$, $\beta \ge 0$, $0 \le \varepsilon \le 1$",
    says=r"A linearly stable state has at most two levels. If $\varepsilon \ge (m-1)/m$, every "
    "equilibrium has one, whatever the law.",
)
def test_two_levels(evidence):
    a, left, right = sp.symbols("a f_l f_r", real=True)
    evidence.implies(
        r"Write $a = \beta (1 - w)$. Suppose that a state has three different fields. As $h$ is "
        "the same at each, its slope vanishes somewhere on each side of the middle one (mean "
        "value), at densities $f_l$ and $f_r$. A unimodal density $f$ at the middle field is at "
        "least the smaller of these. So the slope of $h$ there is not positive, and the state is "
        "not stable.",
        [sp.Eq(a * left, 1), sp.Eq(a * right, 1), left >= 0, (f >= left) | (f >= right)],
        1 - a * f <= 0,
    )
    evidence.implies(
        "Under strong coupling $h$ rises everywhere, and takes each value once.",
        [m >= 2, eps * m >= m - 1, beta >= 0, f >= 0],
        1 - beta * (1 - w) * f > 0,
    )
    evidence.note(
        "For any law, $h$ takes a value once at most on each interval on which its slope is "
        "positive. So the number of those intervals bounds the number of levels."
    )


@claim(
    "ext-many-blocks/groups",
    "proved",
    scope="every partition, m from 2 to 5",
    says=r"Any grouping of the blocks is equitable. In its quotient, a group takes $w k/m$ from a "
    r"group of $k$ blocks, and a further $1 - w$ from itself.",
)
def test_any_grouping_is_equitable(evidence):
    for labels in generic.partitions(5):
        if (n := len(labels)) > 1:
            H, sizes = indicator(labels), np.bincount(labels).tolist()
            w_n, own = w.subs(m, n), np.eye(len(sizes), dtype=int)
            B = np.array([w_n * size / n for size in sizes]) + own * (1 - w_n)
            evidence.same(all_to_all(n, eps) @ H, H @ B)
            assert B.tolist() == grouped(sizes, w_n)


@claim(
    "ext-many-blocks/two-blocks",
    "argued",
    scope=r"any $C^1$ CDF, $0 < k < m$, $\beta \ge 0$, $0 \le \varepsilon \le 1$",
    says="With $k$ blocks on one level and the rest on another, a state is an equilibrium exactly "
    r"when it is one of two blocks with $K = 1 - 2k/m$ and the coupling $w/2$, and is linearly "
    "stable exactly when that is.",
)
def test_two_asymmetric_blocks(evidence):
    K, share = 1 - 2 * k / m, eps / (m - 1)
    evidence.note(
        "Each of the $k$ blocks takes its share from the $m - k$ others, and each of those from "
        "the $k$. So the two groups are equitable."
    )
    evidence.equal("B_{12}", (m - k) * share, w / 2 * (1 + K))
    evidence.equal("B_{21}", k * share, w / 2 * (1 - K))
    B = grouped([k, m - k], w)
    evidence.same(np.array([B[0][1], B[1][0]]), np.array([(m - k) * share, k * share]))
    evidence.implies(
        "No weight is negative, and the asymmetry is less than 1 in size.",
        [k >= 1, m - k >= 1, eps >= 0, eps <= 1],
        ((m - k) * share <= 1) & (k * share <= 1) & (share >= 0) & (K**2 < 1),
    )
    evidence.note(
        "Theorem 2.4 then matches the equilibria, and ext-sharp-lift their stability. A state with "
        "two levels is fixed by the set of its high blocks and by its state of two blocks. There "
        r"are $\binom{m}{k}$ such sets, which gives the count."
    )
