"""The cusps of m all-to-all blocks, in the m equations themselves and against their series."""

from decimal import Decimal
from itertools import pairwise

import numpy as np
from mpmath import mp

from thresholdnet import claim, cusp, cusp_curve, expand
from thresholdnet.decimals import nearest, places
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model, all_to_all

GAMMA = "gamma(4, 0.8)"
EXPECTED = {
    (3, 1): {"eps": "0.049688991852428124003", "u": "1.0028702198107949765"},
    (4, 2): {"eps": "0.055124570739562691997"},  # its stimulus is that of Table 1
}


@claim(
    "ext-many-blocks/cusps",
    "certified",
    scope=r"gamma(4, 0.8), $\beta = 4$, the m and k of the table",
    says="There is a generic cusp at each coupling and stimulus of the table.",
)
def test_certified_cusps(evidence):
    rows = []
    for m, k in [(3, 1), (3, 2), (4, 1), (4, 2), (12, 5), (100, 1)]:
        found = cusp(GAMMA, beta=4, blocks=m, high=k, certify=True).cusps[0]
        assert found.certified, found.reason
        for name, text in EXPECTED.get((m, k), {}).items():
            assert all(
                end.quantize(Decimal(text)) == Decimal(text) for end in found.enclosure[name]
            )
        model, B = Model(read_law(GAMMA), 4, float(found.u)), all_to_all(m, float(found.eps))
        x = np.repeat([float(found.x1), float(found.x2)], [k, m - k])
        *others, top = np.sort(np.linalg.eigvals(model.jacobian(B, x)).real)
        assert abs(model.velocity(B, x)).max() < 1e-14 and abs(top) < 1e-13 < -max(others)
        rows.append([m, k, *(nearest(found.enclosure[name], 20) for name in ("eps", "u"))])
    evidence.table(["$m$", "$k$", r"$\varepsilon$", "$u$"], rows)
    evidence.note(
        "As a control in double precision, each is an equilibrium of all $m$ equations, with one "
        "zero eigenvalue and $m - 1$ negative ones."
    )


def ratios(value, terms, delta):
    """The value over its first term, what is then left over the second, and so on. With each, the
    size of the following term against this one."""
    sizes = [mp.mpf(t.coefficient.evalf(80)) * delta ** mp.mpf(t.power) for t in terms]
    for term, following in pairwise(sizes):
        yield value / term, abs(following / term)
        value -= term


@claim(
    "ext-many-blocks/cusp-series",
    "numerical",
    scope="gamma(4, 0.8), the m and k of the table, excess 1e-4 down to 1e-24, 80 digits",
    says="Take the series of two blocks with $K = 1 - 2k/m$, and that of the coupling times "
    "$2(m-1)/m$. The coupling, the contrast and the stimulus, each over its first term, tend to "
    "one. So does what is left after one or two terms, over the next.",
)
def test_series_against_the_solver(evidence):
    rows, excesses = [], ["1e-4", "1e-12", "1e-24"]
    for m, k in [(3, 1), (4, 2), (5, 4), (100, 1)]:
        terms = expand(4, law=GAMMA, blocks=m, high=k)
        series = {"eps": terms.eps, "contrast": terms.contrast, "u_shift": terms.u}
        row = []
        for result in cusp_curve(GAMMA, excesses, blocks=m, high=k, digits=80):
            with mp.workdps(80):
                c, delta = result.cusps[0], result.excess * result.scalar.beta_c
                found = [x for q in series for x in ratios(getattr(c, q), series[q], delta)]
                assert all(abs(x - 1) < 2 * size for x, size in found), (m, k, found)
            row.append(places(found[0][0], 12))
        limit = terms.eps[0].coefficient.evalf(30) * result.scalar.beta_c
        rows.append([m, k, places(limit, 12), *row])
    header = [r"$\lim \varepsilon_c \beta_c / \delta$", *(f"Ratio at {x}" for x in excesses)]
    evidence.table(["$m$", "$k$", *header], rows)
    evidence.note(
        "Each of the nine ratios misses one by less than twice the relative size of the following "
        "term. The table shows the first."
    )
