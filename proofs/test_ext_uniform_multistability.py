"""Below eps_0 the equilibrium map sends each box into itself, and contracts there."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.boxes import Boxes

beta, s, x_L, a, b, x_H, z_1, z_2, eps = sp.symbols("beta s x_L a b x_H z_1 z_2 eps")
S, m, e, w, v, z, k, l = sp.symbols("S m e w v z k l")
boxes = Boxes(beta, s, x_L, a, b, x_H, z_1, z_2)
z_L, z_H = s + beta * x_L, s + beta * x_H
ORDER = [beta > 0, x_L <= a, a < b, b <= x_H]


@claim(
    "ext-uniform-multistability/positive",
    "proved",
    scope="any F",
    says=r"The ranges of low and high nodes are disjoint, and $\varepsilon_0 > 0$.",
)
def test_threshold_is_positive(evidence):
    evidence.implies(
        r"Write $s = \alpha u$. Between $z_L$ and $z_1$, and between $z_2$ and $z_H$, the function "
        r"$\beta F$ has mean slopes $k$ and $l$ below one (mean value).",
        [
            *(beta > 0, z_L < z_1, z_1 < z_2, z_2 < z_H, k >= 0, k < 1, l >= 0, l < 1),
            sp.Eq(beta * (a - x_L), k * (z_1 - z_L)),
            sp.Eq(beta * (x_H - b), l * (z_H - z_2)),
        ],
        sp.And(*ORDER[1:], *(margin > 0 for margin in boxes.margins())),
    )
    evidence.implies(
        r"For a unimodal density, $\beta f < 1$ outside $[z_1, z_2]$, and the bistable interval "
        r"lies between the two fold stimuli. There $s + \beta F(z) - z$ changes sign once left of "
        "$z_1$ and once right of $z_2$ (intermediate value), which gives $x_L$ and $x_H$. Below, "
        r"$v$ is any value of $F$.",
        [beta > 0, z_2 - beta * b < s, s < z_1 - beta * a, v >= 0, v <= 1],
        sp.And(
            sp.Implies(z < s, s + beta * v > z),
            s + beta * a < z_1,
            s + beta * b > z_2,
            sp.Implies(z > s + beta, s + beta * v < z),
        ),
    )


@claim(
    "ext-uniform-multistability/invariant",
    "proved",
    scope="any F, any N, any labelling",
    says="In the box, a low node's field lies in $[z_L, z_1)$ and a high node's in $(z_2, z_H]$. "
    "The box is forward invariant.",
)
def test_box_is_invariant(evidence):
    sides = {
        "low": lambda S, m, e: (x_L * m <= S) & (a * m + e * (x_H - a) >= S),
        "high": lambda S, m, e: (b * m - e * (b - x_L) <= S) & (x_H * m >= S),
    }
    activity = {"low": (x_L <= v) & (v <= a), "high": (b <= v) & (v <= x_H)}
    for (name, holds), other in zip(sides.items(), ("high", "low"), strict=True):
        assert holds(0, 0, 0)
        evidence.implies(
            f"Part of a {name} node's row has weight $m$, of which $e$ is from the other label, "
            "and sum $S$. These bounds hold for an empty part, and one more entry keeps them.",
            [*ORDER, holds(S, m, e), w >= 0],
            sp.Implies(activity[name], holds(S + w * v, m + w, e))
            & sp.Implies(activity[other], holds(S + w * v, m + w, e + w)),
        )
    field, ends = s + beta * S, zip(sides.items(), boxes.fields(eps), boxes.margins(), strict=True)
    for (name, holds), (bottom, top), margin in ends:
        clear = {"low": sp.Eq(bottom, z_L) & (top < z_1), "high": (bottom > z_2) & sp.Eq(top, z_H)}
        evidence.implies(
            f"A whole row has $m = 1$. So a {name} node's field lies in a closed interval that "
            "stops short of the fold.",
            [*ORDER, holds(S, 1, e), e >= 0, e <= eps, eps < margin],
            (bottom <= field) & (field <= top) & clear[name],
        )
    T, bottom, top = sp.symbols("T l r")
    evidence.implies(
        "$F$ does not decrease, so its value $T$ at that field lies in the node's own range "
        "$[l, r]$. On a face, the velocity $T - v$ then never points outward (Nagumo).",
        [bottom <= T, top >= T],
        sp.Implies(sp.Eq(v, bottom), T - v >= 0) & sp.Implies(sp.Eq(v, top), T - v <= 0),
    )


@claim(
    "ext-uniform-multistability/unique",
    "proved",
    scope="any F, any N, any labelling",
    says="Each box holds exactly one equilibrium, which is stable and attracts it. The boxes of "
    "different labellings are disjoint.",
)
def test_one_equilibrium_a_box(evidence):
    q, f, d, other = sp.symbols("q f d v'")
    evidence.implies(
        r"On those two closed intervals $\beta f$ has a maximum $q < 1$ (extreme value). Take two "
        "states of the box at distance $d$. A node's two fields lie in one interval, and differ "
        r"by $\beta S$ with $\lvert S \rvert \le d$, as in Theorem 2.2. By the mean value theorem "
        "the equilibrium map contracts.",
        [abs(S) <= d, beta > 0, f >= 0, beta * f <= q],
        abs(f * beta * S) <= q * d,
    )
    evidence.note(
        "So it has one fixed point in the box (Banach), which attracts the box at the rate $1 - q$ "
        "by the integral of Theorem 2.2. Every gain there is at most $q$, so it is stable by "
        "Proposition 4.2 with one node a block."
    )
    evidence.implies(
        "Two labellings differ at some node, and there the two equilibria do too.",
        [*ORDER, v <= a, other >= b],
        v < other,
    )
    evidence.implies(
        "If labels are constant on blocks, the share $e$ from the other label and the share $w$ "
        "from other blocks of the same label make up a node's coupling. So all $2^m$ qualify.",
        [e + w <= eps, w >= 0],
        e <= eps,
    )
