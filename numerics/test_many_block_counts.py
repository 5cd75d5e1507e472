"""The count of stable all-to-all states, against a search that knows nothing of levels."""

from fractions import Fraction
from itertools import pairwise

from thresholdnet import claim, equilibria

TWO_MODES = "0.5*normal(0, 0.5) + 0.5*normal(2, 0.3)"


def levels(state):
    """How many of a state's activities are proved to differ."""
    return 1 + sum(a[1] < b[0] for a, b in pairwise(sorted(state.enclosure)))


def both(law, **system):
    found, count = equilibria(law, **system), equilibria(law, count=True, **system)
    assert found.complete and count.complete
    stable = [state for state in found.equilibria if state.stable]
    assert count.stable_count == len(stable)
    return found, stable


@claim(
    "ext-many-blocks/count",
    "certified",
    scope="the gamma benchmark at u = 0.985, m = 2, 3, 4, 6",
    says="The count from two blocks equals that of an exhaustive search of all $m$.",
)
def test_count_against_the_search(evidence, paper):
    rows = []
    for m, eps in [
        (2, 0.04),
        (3, 0),
        (3, 0.03),
        (3, Fraction(2, 3)),
        (4, 0.035),
        (4, 1),
        (6, 0.04),
    ]:
        found, stable = both(paper.benchmark, beta=paper.input("beta"), u=0.985, blocks=m, eps=eps)
        most = max(map(levels, found.equilibria))
        rows.append([m, eps, len(found.equilibria), most, len(stable), max(map(levels, stable))])
    header = ["$m$", "Coupling", "Equilibria", "Most levels", "Stable", "Most levels if stable"]
    evidence.table(header, rows)


@claim(
    "ext-many-blocks/large",
    "certified",
    scope="the gamma benchmark at u = 0.985, m = 12 and 40",
    says="Past the reach of a search, the stable states are counted through two blocks. At these "
    "couplings some mixed states are left, and some are lost.",
)
def test_large_counts(evidence, paper):
    rows = []
    for m, eps in [(12, 0.035), (40, 0.05)]:
        count = equilibria(
            paper.benchmark, beta=paper.input("beta"), u=0.985, blocks=m, eps=eps, count=True
        )
        assert count.complete and 2 < count.stable_count < 2**m
        rows.append([m, eps, count.stable_count, 2**m])
    evidence.table(["$m$", "Coupling", "Stable states", "$2^m$"], rows)


@claim(
    "ext-many-blocks/two-modes",
    "certified",
    scope=rf"{TWO_MODES}, $\beta = 4$, $u = -1$, three blocks at the coupling 0.02",
    says="A stable state has three levels.",
    drops="a unimodal density",
)
def test_two_modes(evidence):
    _, stable = both(TWO_MODES, beta=4, u=-1, blocks=3, eps=0.02)
    three = [state for state in stable if levels(state) == 3]
    assert three
    evidence.note(
        f"Of the {len(stable)} stable states, {len(three)} have three levels. A count over "
        "groupings into three parts finds them too."
    )
