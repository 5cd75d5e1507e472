"""A certified cusp, complete lists of equilibria, and a count of stable states."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import thresholdnet as tn
from benchmarks.case import Case, Within
from benchmarks.groups.cusp import BETA, DIGITS, LAW
from benchmarks.measure import Call

MIXTURE = "0.8*normal(0, 1) + 0.2*normal(1, 1)"


def unsymmetric(m: int) -> list[list[Fraction]]:
    """Return a quotient with unequal weights between all its blocks."""
    weights = [[(a != b) * (1 + (3 * a + b * b) % 7) for b in range(m)] for a in range(m)]
    return [[Fraction(weight, sum(row)) for weight in row] for row in weights]


def complete(name: str, aim: Within, law: str = LAW, **system: Any) -> Case:
    task = partial(tn.equilibria, law, **{"beta": BETA, "u": "0.985", "eps": "0.04", **system})
    return Case(name, Call(task), aim=aim, valid=lambda result: result.complete)


def cases(folder: Path) -> Iterator[Case]:
    yield Case(
        f"Certified cusp, {DIGITS} digits",
        Call(partial(tn.cusp, LAW, beta=BETA, digits=DIGITS, certify=True)),
        aim=Within(0.2),
        valid=lambda result: all(cusp.certified for cusp in result.cusps),
    )
    for m, aim in ((6, Within(3)), (8, Within(30, 1))):
        yield complete(f"All equilibria, {m} all-to-all blocks", aim, blocks=m)
        yield complete(f"All equilibria, {m} unsymmetric blocks", aim, quotient=unsymmetric(m))
    yield complete(
        "All equilibria, 6 unsymmetric blocks, a mixture",
        Within(3),
        MIXTURE,
        u="-1.8",
        quotient=unsymmetric(6),
    )
    yield complete("Number of stable states, 100 blocks", Within(10), blocks=100, count=True)
