"""Section 6: Table 1 in ball arithmetic, and the fitted exponents."""

import numpy as np

from thresholdnet import claim, cusp, cusp_curve


@claim(
    "section-6/table-1",
    "certified",
    scope="the gamma benchmark",
    says="A box holds exactly one cusp. It is generic, and every digit of Table 1 is right.",
)
def test_table_1(evidence, paper):
    beta, alpha = paper.input("beta"), paper.input("alpha")
    found = cusp(paper.benchmark, beta=beta, alpha=alpha, digits=50, certify=True).cusps[0]
    assert found.certified, found.reason
    keys = ("z_c", "x_c", "beta_c", "u_c", "eps", "u", "x1", "x2", "cubic", "unfolding")
    for key in keys:
        evidence.printed(key, found.enclosure[key])
    evidence.note("Each value lies between the lower bound shown and the next number of 50 digits.")
    ulps = [
        (high - low).scaleb(49 - high.adjusted())
        for low, high in map(found.enclosure.get, keys[4:])
    ]
    assert set(ulps) == {1}
    evidence.table(
        ["Quantity", "Lower bound"], [[key, found.enclosure[key][0]] for key in keys[4:]]
    )


def exponents(law, low, high, points):
    excesses = np.geomspace(low, high, points)
    cusps = [result.cusps[0] for result in cusp_curve(law, excesses, digits=15)]
    values = np.array([[c.eps, c.contrast, -c.u_shift] for c in cusps], float)
    return np.polyfit(np.log(excesses), np.log(values), 1)[0]


@claim(
    "section-6/exponents",
    "numerical",
    scope="the paper's three laws, on grids of ours",
    says="The printed exponents lie among those of reasonable grids. Their fourth decimal depends "
    "on the grid, which the paper omits.",
)
def test_fitted_exponents(evidence, paper):
    low, high = float(paper.input("least_excess")), float(paper.input("fit_excess"))
    grids = [(high, 6), (high, 30), (high / 2, 6), (high / 2, 30)]
    fits = np.array([exponents(paper.benchmark, low, *grid) for grid in grids])
    rows = [
        [paper.benchmark, *grid, *(f"{x:.5f}" for x in fit)]
        for grid, fit in zip(grids, fits, strict=True)
    ]
    for key, column in zip(("eps", "contrast", "u"), fits.T, strict=True):
        ours = f"{column.min():.5f} to {column.max():.5f}"
        evidence.indicative(f"{key}_exponent", ours, column.min() - 5e-5, column.max() + 5e-5)

    spreads = []
    for grid in grids[::3]:
        others = [exponents(law, low, *grid) for law in paper.laws[1:]]
        spreads.append(abs(np.array(others) - [1, 0.5, 1]).max())
        rows += [
            [law, *grid, *(f"{x:.5f}" for x in fit)]
            for law, fit in zip(paper.laws[1:], others, strict=True)
        ]
    evidence.indicative(
        "exponent_spread", f"{min(spreads):.1e} to {max(spreads):.1e}", min(spreads), max(spreads)
    )
    evidence.note(
        "The grids are geometric and start where the paper's range does. Location and scale cannot "
        "change an exponent, so we take the standard logistic and normal laws."
    )
    evidence.table(["Law", "Last excess", "Points", "Coupling", "Contrast", "Stimulus"], rows)
    evidence.finding(
        "The 15-node matrix, its perturbation and the grids of the fits are not given. So the "
        "rounding errors, the slopes of Figure 7 and the last decimal of the exponents cannot be "
        "reproduced."
    )
