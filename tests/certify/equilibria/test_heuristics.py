"""A fault in a heuristic may lose an answer, but must not change one."""

import numpy as np
import pytest
from flint import arb, ctx

import thresholdnet as tn
from thresholdnet.certify.density import supremum
from thresholdnet.laws import read_law
from thresholdnet.laws.bounds import cells
from thresholdnet.model import proposals

SYSTEMS = [
    {"law": "gamma(4, 0.8)", "beta": 4, "u": "0.95", "blocks": 2, "eps": "0.002"},
    {"law": "expon()", "beta": 2, "u": 0, "blocks": 2, "eps": "0.1"},
    {"law": "logistic(0, 1)", "beta": 4, "u": -2, "blocks": 1},  # a triple zero
]


def weights(change):
    return "propose", lambda view: proposals.Proposal(
        [*map(change, view.weights)], view.bend, view.isolated
    )


FAULTS = {
    "no clusters": ("clusters", lambda groups: []),
    "a lost cluster": ("clusters", lambda groups: groups[1:]),
    "thinned clusters": ("clusters", lambda groups: [group[:1] for group in groups]),
    "no cut": ("plan", lambda plan: (plan[0], plan[1], plan[2] * np.nan)),
    "a cut far out": ("plan", lambda plan: (plan[0], plan[1], plan[2] + 100)),
    "the other side": ("plan", lambda plan: (plan[0], plan[1] ^ 1, plan[2])),
    "all ready": ("plan", lambda plan: (plan[0] | True, plan[1], plan[2])),
    "ready as a number": ("plan", lambda plan: (2 * plan[0] + 2, plan[1], plan[2])),
    "tiny weights": weights(lambda w: w * 5e-324),
    "huge weights": weights(lambda w: w * 1.7e308),
    "no weights": weights(lambda w: w * np.nan),
    "wrong guesses": ("newton", lambda t: 1 - t),
    "a wrong separation": ("separating", lambda vector: -vector),
}


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system["law"])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_search_changes_no_answer(fault, system, monkeypatch):
    right = tn.equilibria(**system, budget=150)
    name, spoil = FAULTS[fault]
    heuristic = getattr(proposals, name)
    monkeypatch.setattr(proposals, name, lambda *arguments: spoil(heuristic(*arguments)))
    found = tn.equilibria(**system, budget=150)

    listed = {(e.y, e.stable) for e in found.equilibria}
    assert listed <= {(e.y, e.stable) for e in right.equilibria}
    assert right.complete or not found.complete
    for e in right.equilibria:
        covers = (
            all(a <= y <= b for y, (a, b) in zip(e.y, box, strict=True)) for box in found.undecided
        )
        assert (e.y, e.stable) in listed or any(covers)


@pytest.mark.parametrize("points", [[], [arb(-7)], [arb(9), arb(-3), arb(1e30)]], ids=str)
def test_a_wrong_grid_changes_no_bound(points, monkeypatch):
    law = read_law("0.999*expit(z) + 0.001*expit((z - 5.3)*10^6)")
    with ctx.workprec(law.bits):
        right = supremum(law)
        monkeypatch.setattr(cells, "grid", lambda law: points)
        found = supremum(law)
    assert right.tight and found.least <= right.most and right.least <= found.most
