"""The model, and the letters that the statements share."""

from thresholdnet.checks.markup import display, table, text

_LETTERS = {
    r"$N$, $x$": r"The number of nodes, and their activities $x_i \in [0, 1]$.",
    "$W$": r"The network. $W_{ij} \ge 0$ is the weight that node $i$ gives to node $j$, and each "
    "row adds up to 1.",
    "$F$, $f$, $L_f$": "The law: the distribution function of the thresholds, its density, and the "
    "supremum of the density.",
    r"$u$, $\alpha$, $\beta$": r"The stimulus, the sensitivity $\alpha > 0$ to it, and the "
    r"strength $\beta \ge 0$ of the feedback.",
    "$z$": r"A field. That of node $i$ is $\alpha u + \beta (Wx)_i$.",
    "$m$, $H$": "The number of blocks in a partition of the nodes, and its indicator matrix: "
    "$H_{ia}$ is 1 if node $i$ is in block $a$, and otherwise 0.",
    "$B$, $y$": "The quotient of an equitable partition, for which $WH = HB$, and the activities "
    "of the blocks. The state $Hy$ of the network is the lift of $y$.",
    r"$\varepsilon$": "The coupling between blocks. Each of two symmetric blocks takes the share "
    r"$\varepsilon$ of its weight from the other.",
    "$z_c$, $f_k$": "A mode of the density, and the $k$-th derivative of the density there.",
    r"$x_c$, $\beta_c$, $u_c$": r"The scalar cusp, at the onset of bistability: $x_c = F(z_c)$, "
    r"$\beta_c = 1/f(z_c)$ and $u_c = (z_c - \beta_c x_c)/\alpha$.",
    r"$\delta$, excess": r"$\delta = \beta - \beta_c$, and the excess is $\delta / \beta_c$.",
    r"$\varepsilon_c$, $u_c(\beta)$": "The coupling and the stimulus at a cusp of two blocks. The "
    r"contrast is the difference $\lvert x_1 - x_2 \rvert$ of their activities there.",
    r"$\lVert \cdot \rVert$": "The maximum norm. For a matrix it is the largest absolute row sum.",
}


def model() -> list[str]:
    return [
        "The activities of the nodes obey the network equation",
        display(r"\dot x = -x + F(\alpha u + \beta W x),"),
        text(
            "where $F$ acts on each entry. For a single node, with $W = 1$, this is Kaye's scalar "
            "equation. With $B$ in place of $W$, it is the quotient equation of the blocks."
        ),
        table(["Letter", "Meaning"], ([*map(text, row)] for row in _LETTERS.items())),
    ]
