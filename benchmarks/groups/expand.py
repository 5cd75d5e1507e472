"""The series of the cusp, against SymPy's ring series. Both end in SymPy expressions."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import sympy as sp

import thresholdnet as tn
from benchmarks.baselines import ring_series
from benchmarks.case import Baseline, Case, Faster, Within
from benchmarks.measure import Call
from thresholdnet.results.expand import Expansion

LIMIT = 300
AIMS: dict[int, Within | Faster | None] = {4: None, 8: Faster(5), 12: Within(60, gigabytes=2)}


def cases(folder: Path) -> Iterator[Case]:
    for order, aim in AIMS.items():
        plain = Call(partial(ring_series.expand, order), LIMIT)
        baseline = Baseline("SymPy ring series", plain, same_coefficients)
        ours = Call(partial(tn.expand, order), LIMIT)
        yield Case(f"General expansion, order {order}", ours, [baseline], aim)
    ours = Call(partial(tn.expand, 30, law="gamma(4, 0.8)"), LIMIT)
    yield Case("Expansion for gamma(4, 0.8), order 30", ours, aim=Within(10))
    for law in ("gamma(4, 0.8)", "logistic(0, 1)", "normal(0, 1)"):
        ours = Call(partial(tn.expand, 4, law=law, variable="w", up_to=3), LIMIT)
        name = f"Proved error for {law}, order 4 in w, up to the excess 3"
        yield Case(name, ours, aim=Within(10, gigabytes=0.5))


def same_coefficients(ours: Expansion, theirs: dict[str, list[sp.Expr]]) -> bool:
    """Return whether the two expansions are exactly equal, term by term."""
    return all(
        [term.coefficient for term in getattr(ours, name)] == theirs[name]
        for name in ("eps", "contrast", "u")
    )
