"""The cusps of m all-to-all blocks, in the m equations themselves and against their series."""

from decimal import Decimal

import numpy as np

from thresholdnet import claim, cusp
from thresholdnet.display.decimals import nearest
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model, all_to_all

GAMMA = "gamma(4, 0.8)"
EXPECTED = {
    (3, 1): {"eps": "0.049688991852428124003", "u": "1.0028702198107949765"},
    (4, 2): {"eps": "0.055124570739562691997", "u": "0.98536208697806595354"},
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
