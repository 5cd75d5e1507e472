"""The library's formulas for eps_0, and for the fields that a box gives rise to."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.boxes import Boxes

beta, s, x_L, a, b, x_H, z_1, z_2, eps = sp.symbols("beta s x_L a b x_H z_1 z_2 eps")
e, v, other, z, k, l = sp.symbols("e v v' z k l")
boxes = Boxes(beta, s, x_L, a, b, x_H, z_1, z_2)
z_L, z_H = s + beta * x_L, s + beta * x_H
ORDER = [beta > 0, x_L <= a, a < b, b <= x_H]


@claim(
    "ext-uniform-multistability/positive",
    "argued",
    scope="any $C^1$ law that meets the hypotheses",
    says=r"The ranges of low and high nodes are disjoint, and $\varepsilon_0 > 0$. A unimodal "
    "density meets the hypotheses inside the bistable interval.",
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
    scope="any F, a node with one input of each label",
    says=r"In the box, with a share $e \le \varepsilon < \varepsilon_0$ from the other label, a "
    "low node's field lies in the library's interval, which is part of $[z_L, z_1)$. A high node's "
    "lies in its own, within $(z_2, z_H]$.",
)
def test_fields_of_the_box(evidence):
    low, high = (lambda x: (x_L <= x) & (x <= a)), (lambda x: (b <= x) & (x <= x_H))
    starts = {"low": [low(v), high(other)], "high": [high(v), low(other)]}
    field = s + beta * ((1 - e) * v + e * other)
    for name, (bottom, top), margin in zip(starts, boxes.fields(eps), boxes.margins(), strict=True):
        clear = {"low": sp.Eq(bottom, z_L) & (top < z_1), "high": (bottom > z_2) & sp.Eq(top, z_H)}
        evidence.implies(
            f"A {name} node takes $v$ from its own label and $v'$ from the other.",
            [*ORDER, *starts[name], e >= 0, e <= 1, e <= eps, eps < margin],
            (bottom <= field) & (field <= top) & clear[name],
        )
