"""An exhaustive search for the equilibria of a quotient system.

The search runs in the fields z = stimulus + beta B y, where y = F(z) and the equation is
G(z) = stimulus + beta B F(z) - z = 0. The sieve cuts the cube down to small boxes. Each of those is
shown to hold no zero but a listed one, or is narrowed and bisected until it is, or is undecided.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from flint import arb, ctx

from thresholdnet.certify.equilibria.ball_system import Datum, FieldEquations, resolution
from thresholdnet.certify.equilibria.corners import corner_in
from thresholdnet.certify.equilibria.sieve import Sieve, groups
from thresholdnet.certify.equilibria.zeros import IsolatedRoot, Zero, describe, isolate
from thresholdnet.certify.krawczyk import Box, Refused, apart, image, inside
from thresholdnet.laws import Law

MAX_BLOCKS = 8
BUDGET = 500_000
BATCH = 128  # boxes that the sieve takes at a time
COVER = 32  # the most undecided boxes that are returned
EVENLY = 5000  # boxes that Arb takes widest first. Then it follows each to its end
PATIENCE = 10_000  # boxes that it takes without finding a zero, at the least

Report = Callable[[str], None]


def silent(step: str) -> None:
    """Discard a progress report."""


def patience(budget: int) -> int:
    """Return how many boxes to try in a row without a result. Near a degenerate zero, no amount of
    work would give a result."""
    return max(PATIENCE, budget // 50)


@dataclass(frozen=True)
class SearchResult:
    zeros: list[Zero]  # pairwise distinct
    undecided: Sequence[Box]  # the fields of every other zero lie in one of these
    undecided_activities: Sequence[Box]  # and its activities in one of these
    boxes: int

    @property
    def complete(self) -> bool:
        return not self.undecided


def find_equilibria(
    law: Law,
    beta: Datum,
    stimulus: Datum,
    B: Sequence[Sequence[Datum]],
    budget: int = BUDGET,
    *,
    stable_only: bool = False,
    report: Report = silent,
) -> SearchResult:
    """Find every equilibrium of y = F(stimulus + beta B y), examining at most `budget` boxes.

    The numbers are rationals or balls. Neither beta nor an entry of B may be negative. With
    `stable_only`, the outcome speaks of the stable equilibria alone.
    """
    depth, bits = resolution(law, beta, stimulus, B)
    with ctx.workprec(bits):
        system = FieldEquations(law, beta, stimulus, B)
        quick = system.quick()
        roots, waiting, left, sifted = _sift(Sieve(quick, stable_only), budget, report)
        idle = patience(budget) + 4 * system.m * depth  # and enough to close in on one zero
        more, stuck, bisected = _bisect(system, waiting, budget - sifted, idle, depth, report)
        roots, doubtful = _distinct([*roots, *more])
        zeros = []
        for k, root in enumerate(roots, 1):
            report(f"stability of equilibrium {k} of {len(roots)}")
            zeros.append(describe(quick, system, root))
        doubtful += [root.fields for root, zero in zip(roots, zeros, strict=True) if not zero]
        undecided = _cover(system, [*left, *stuck, *doubtful])
        activities = [*map(system.activities, undecided)]
        listed = [zero for zero in zeros if zero and (zero.stable or not stable_only)]
        return SearchResult(listed, undecided, activities, sifted + bisected)


def _sift(
    sieve: Sieve, budget: int, report: Report
) -> tuple[list[IsolatedRoot], list[Box], list[Box], int]:
    """Run the sieve. Return the roots, the boxes that floats could not settle, the boxes not
    reached, and the work done."""
    roots, unsettled, spent = [], [], 0
    now = sieve.cube
    later: list[Any] = []
    while now.size and spent < budget:
        batch, now = np.split(now, [min(BATCH, budget - spent)], axis=2)
        spent += batch.shape[2]
        again, ready = sieve.step(batch)
        later.append(again)
        for piece in sieve.pieces(ready):
            if root := isolate(sieve.system, piece.fields, piece.densities, piece.guess):
                roots.append(root)
            else:
                unsettled.append(piece.fields)
        report(f"{spent} boxes sifted, {len(roots)} settled")
        if not now.size:
            now, later = np.concatenate(later, axis=2), []
    return roots, unsettled, sieve.cover(np.concatenate([now, *later], axis=2), COVER), spent


def _bisect(
    system: FieldEquations, boxes: list[Box], budget: int, idle: int, depth: int, report: Report
) -> tuple[list[IsolatedRoot], list[Box], int]:
    """Bisect the boxes to the width 2^-depth. Return the roots, undecided boxes and work done.

    After `idle` boxes in a row without a root, the remaining boxes count as undecided too.
    """
    waiting, finest = deque(boxes), system.length / 2**depth
    roots: list[IsolatedRoot] = []
    corners: list[Box] = []
    stuck, spent, last = [], 0, 0
    while waiting and spent < min(budget, last + idle):
        report(f"{spent} fine boxes bisected, {len(waiting)} waiting")
        spent += 1
        box = _narrowed(system, waiting.popleft() if spent <= EVENLY else waiting.pop())
        if box is None or any(inside(box, region) for region in corners):
            continue
        if root := _settled(system, box):
            last = spent
            roots.append(root)
            if root.corner:
                corners.append(root.region)
            continue
        y = system.activities(box)
        j = max(range(system.m), key=lambda j: y[j].rad())
        if box[j].rad() > finest:
            waiting.extend(_halves(box, j))
        else:
            stuck.append(box)
    stuck = [box for box in stuck if not any(inside(box, root.region) for root in roots)]
    return roots, [*stuck, *waiting], spent


def _narrowed(system: FieldEquations, box: Box) -> Box | None:
    """Shrink a box without losing a zero, or return None if it holds no zero. Each zero lies in
    both the fixed-point image and the Krawczyk image of the box."""
    y = system.activities(box)
    lowest = system.fields([x.lower().max(0) for x in y])  # a wide ball blurs its ends
    highest = system.fields([x.upper().min(1) for x in y])
    if any(z < low or z > high for z, low, high in zip(box, lowest, highest, strict=True)):
        return None
    images = [system.fields(y)]
    with suppress(Refused):
        images.append(image(system.map({}), box))
    for other in images:
        if not all(x.overlaps(y) for x, y in zip(box, other, strict=True)):
            return None
        box = [x.intersection(y) for x, y in zip(box, other, strict=True)]
    return box


def _settled(system: FieldEquations, box: Box) -> IsolatedRoot | None:
    corner = corner_in(system, box)
    box = corner.box if corner else box
    slopes = [f for _, f in system.law_on(box, corner.pins if corner else {})]
    return isolate(system, box, slopes, [z.mid() for z in box], corner)


def _halves(box: Box, j: int) -> Iterator[Box]:
    for end in (box[j].lower(), box[j].upper()):
        yield [*box[:j], end.union(box[j].mid()), *box[j + 1 :]]


def _distinct(roots: list[IsolatedRoot]) -> tuple[list[IsolatedRoot], list[Box]]:
    """Drop repeated roots. Also return the boxes of roots that may or may not be repeats.

    Roots are sorted by a weighted sum of their fields, so that few need be compared.
    """
    sums: list[arb] = [
        sum((z * (1 + j) ** 0.37 for j, z in enumerate(root.fields)), arb(0)) for root in roots
    ]
    kept, doubtful = [], []
    near: list[tuple[arb, IsolatedRoot]] = []
    for total, root in sorted(zip(sums, roots, strict=True), key=lambda pair: pair[0].lower()):
        near = [(other, old) for other, old in near if not other.upper() < total.lower()]
        twins = [old for _, old in near if not apart(root.fields, old.fields)]
        if not twins:
            kept.append(root)
            near.append((total, root))
        elif not any(_same(root, old) for old in twins):
            doubtful.append(root.fields)
    return kept, doubtful


def _same(one: IsolatedRoot, other: IsolatedRoot) -> bool:
    return inside(one.fields, other.region) or inside(other.fields, one.region)


def _cover(system: FieldEquations, boxes: list[Box]) -> list[Box]:
    """Return a few boxes that cover the given ones."""
    centres = np.array([[float((z - system.start) / system.length) for z in box] for box in boxes])
    return [
        [reduce(arb.union, sides) for sides in zip(*(boxes[k] for k in group), strict=True)]
        for group in groups(centres, centres, COVER)
    ]
