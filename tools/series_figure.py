"""Draw docs/series-error.png: the error of the series of eps_c, in delta and in w."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import thresholdnet as tn

LAW = "gamma(4, 0.8)"


def main() -> None:
    excesses = np.array([float(f"{x:.4g}") for x in np.geomspace(0.05, 10, 60)])
    solved = tn.cusp_curve(LAW, list(excesses))
    true = np.array([float(point.cusps[0].eps) for point in solved])
    values = {"delta": excesses * float(solved[0].scalar.beta_c), "w": excesses / (1 + excesses)}
    figure = Figure((8, 3.2), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for panel, (variable, v) in zip(panels, values.items(), strict=True):
        terms = tn.expand(8, law=LAW, quantity="eps", variable=variable).eps
        sums = np.cumsum([float(term.value or 0) * v ** int(term.power) for term in terms], axis=0)
        for order in (2, 4, 8):
            panel.loglog(excesses, abs(sums[order - 1] - true), label=f"{order} terms")
        letter = r"\delta" if variable == "delta" else variable
        panel.set(title=f"Series in ${letter}$", xlabel=r"excess $\delta / \beta_c$")
        panel.grid(alpha=0.3)
    panels[0].set(ylabel=rf"error of $\varepsilon_c$ for {LAW}", ylim=(1e-12, 1e4))
    panels[1].legend(frameon=False)
    figure.savefig(Path(__file__).parents[1] / "docs/series-error.png", dpi=110)


if __name__ == "__main__":
    main()
