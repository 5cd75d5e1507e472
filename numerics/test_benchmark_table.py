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


def exponents(paper, law, points):
    """Fit the three exponents on the near part of a geometric grid over the paper's range."""
    low, high, cut = (float(paper.input(f"{name}_excess")) for name in ("least", "most", "fit"))
    grid = np.geomspace(low, high, points)
    excesses = grid[grid <= cut]
    cusps = [result.cusps[0] for result in cusp_curve(law, excesses, digits=15)]
    values = np.array([[c.eps, c.contrast, -c.u_shift] for c in cusps], float)
    return np.polyfit(np.log(excesses), np.log(values), 1)[0]


@claim(
    "section-6/exponents",
    "numerical",
    scope="the paper's three laws, on a geometric grid of 30 points over the paper's range",
    says="Fits on this grid give every printed digit of the three exponents. The printed bound for "
    "the other two laws is their largest distance from 1, 1/2 and 1, rounded up.",
)
def test_fitted_exponents(evidence, paper):
    fits = [exponents(paper, law, 30) for law in paper.laws]
    for key, fit in zip(("eps", "contrast", "u"), fits[0], strict=True):
        evidence.printed(f"{key}_exponent", fit)
    spread, bound = abs(np.array(fits[1:]) - [1, 0.5, 1]).max(), paper.entries["exponent_spread"]
    rounds_up = bound.exact - 2 * bound.half_unit < spread <= bound.exact
    evidence.compare("exponent_spread", f"{spread:.3e}, rounded up", rounds_up)
    evidence.note(
        "The paper gives the range and the end of the fits, but not the points. We space them "
        "evenly in the logarithm over the whole range, and fit those up to that end. We chose "
        "their number because it gives the printed digits, as some others do too. The last rows "
        "show how much the number matters. Location and scale cannot change an exponent, so we "
        "take the standard logistic and normal laws."
    )
    rows = [(law, 30, fit) for law, fit in zip(paper.laws, fits, strict=True)]
    rows += [(paper.benchmark, n, exponents(paper, paper.benchmark, n)) for n in (15, 20)]
    evidence.table(
        ["Law", "Points", "Coupling", "Contrast", "Stimulus"],
        [[law, points, *(f"{x:.5f}" for x in fit)] for law, points, fit in rows],
    )
