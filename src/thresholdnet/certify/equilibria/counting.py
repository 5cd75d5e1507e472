"""The number of stable states of m all-to-all blocks, without listing them.

With w = eps m / (m - 1), each field z of an equilibrium gives h(z) = z - beta (1 - w) F(z) the same
value, and in a stable state lies where h rises. So the state has no more levels than h has rising
pieces. Its blocks, grouped by level, are a stable state of a small quotient, and the converse holds
too. The statement ext-many-blocks has the proof.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, islice
from math import factorial, prod

import sympy as sp
from flint import arb, ctx
from sympy.utilities.iterables import partitions

from thresholdnet.certify.equilibria.ball_system import FieldEquations, resolution
from thresholdnet.certify.equilibria.search import MAX_BLOCKS, Report, find_equilibria, patience
from thresholdnet.certify.krawczyk import Box, nonzero
from thresholdnet.laws import Law
from thresholdnet.laws.evaluation.balls import BALLS

MAX_GROUPINGS = 1000
MAX_CELLS = 5000


@dataclass(frozen=True)
class Count:
    stable: int  # there are at least as many
    boxes: int
    doubt: str = ""  # why there may be more


def count_listed(
    law: Law,
    beta: sp.Rational,
    stimulus: sp.Rational,
    B: Sequence[Sequence[sp.Rational]],
    budget: int,
    report: Report,
) -> Count:
    """Count the stable states of any quotient, by a search that drops boxes of unstable states."""
    outcome = find_equilibria(law, beta, stimulus, B, budget, stable_only=True, report=report)
    doubt = "" if outcome.complete else _why(outcome.boxes, budget)
    return Count(len(outcome.zeros), outcome.boxes, doubt)


def count_all_to_all(
    law: Law,
    beta: sp.Rational,
    stimulus: sp.Rational,
    m: int,
    eps: sp.Rational,
    budget: int,
    report: Report,
) -> Count:
    if m == 1 or eps == 0:
        alone = count_listed(law, beta, stimulus, [[sp.S.One]], budget, report)
        return Count(alone.stable**m, alone.boxes, alone.doubt)
    w = eps * m / (m - 1)
    depth, bits = resolution(law, beta, stimulus, [[w]])
    with ctx.workprec(bits):
        scalar, own = FieldEquations(law, beta, stimulus, [[1]]), BALLS.constant(beta * (1 - w))
        levels = 1 if w >= 1 else rising_pieces(scalar, own, depth)
        groupings, doubt = _groupings(m, levels)
        stable = boxes = wasted = 0
        for k, sizes in enumerate(groupings, 1):
            B, told = grouped(sizes, w), _within(report, f"grouping {k} of {len(groupings)}")
            outcome = find_equilibria(
                law, beta, stimulus, B, budget - boxes, stable_only=True, report=told
            )
            boxes += outcome.boxes
            unequal = [_all_differ(scalar, own, zero.fields) for zero in outcome.zeros]
            if not outcome.complete or None in unequal:
                doubt, wasted = doubt or _why(boxes, budget), wasted + outcome.boxes
            # Groups of one size can be swapped, which gives the same states of the m blocks again.
            swaps = prod(map(factorial, Counter(sizes).values()))
            stable += unequal.count(True) * factorial(m) // prod(map(factorial, sizes)) // swaps
            if doubt and (boxes >= budget or wasted >= patience(budget)):
                break
    return Count(stable, boxes, doubt)


def _within(report: Report, task: str) -> Report:
    return lambda step: report(f"{task}: {step}")


def grouped(sizes: Sequence[int], w: sp.Expr) -> list[list[sp.Expr]]:
    """Return the quotient of all-to-all blocks that lie in groups of these sizes."""
    return [
        [(1 - w) * int(a == b) + w * size / sum(sizes) for b, size in enumerate(sizes)]
        for a in range(len(sizes))
    ]


def rising_pieces(scalar: FieldEquations, own: arb, depth: int) -> int | None:
    """Bound the number of intervals of fields on which `own` * f < 1, or return None.

    The fields are cut into cells on each of which `own` * f - 1 changes sign at most once. Its
    signs at the ends of the cells then show every interval.
    """
    waiting = [((scalar.start + scalar.length).upper(), scalar.start, 0)]
    signs = []
    for _ in range(MAX_CELLS):
        high, low, level = waiting.pop()
        if cell := _signs(scalar, own, low, high):
            signs += cell
        elif level < depth:
            middle = ((low + high) / 2).mid()
            waiting += [(high, middle, level + 1), (middle, low, level + 1)]
        else:
            break
        if not waiting:
            return sum(rising for rising, _ in groupby(signs))
    (part, *others) = scalar.law.components
    return 2 if not others and part.mode() is not None else None


def _signs(scalar: FieldEquations, own: arb, low: arb, high: arb) -> list[bool]:
    """Return whether `own` * f < 1 at each end of a cell, or once if that holds or fails
    throughout. Return [] unless it is proved to change at most once between the ends."""
    z = low.union(high)
    if nonzero(excess := own * scalar.ranges(z)[1] - 1):
        return [bool(excess < 0)]
    if edges := scalar.edges_in(z):
        sides = (scalar.beside(edges[0], sign, 4 * z.rad()) for sign in (-1, 1))
        signs = [(bool(own * most < 1), bool(own * least > 1)) for least, most in sides]
        return [rising for rising, _ in signs] if all(map(any, signs)) else []
    ends = [own * scalar.ranges(x)[1] - 1 for x in (low, high)]
    single = nonzero(scalar.law.jet(z, 2)[2])
    return [bool(x < 0) for x in ends] if single and all(map(nonzero, ends)) else []


def _groupings(m: int, levels: int | None) -> tuple[list[list[int]], str]:
    """Return the lists of group sizes that a stable state can have. If there are too many, return
    only the lists of one or two groups, with a note that says why."""
    most = min(m, levels or m)
    if most <= MAX_BLOCKS:
        groupings = [*islice(_sizes(m, most), MAX_GROUPINGS + 1)]
        if len(groupings) <= MAX_GROUPINGS:
            return groupings, ""
    known = f"may have {levels} levels" if levels else "has no proved bound on its levels"
    return [*_sizes(m, 2)], f"a stable state {known}, and only those of one or two were counted"


def _sizes(m: int, most: int) -> Iterator[list[int]]:
    return ([*Counter(sizes).elements()] for sizes in partitions(m, most))


def _all_differ(scalar: FieldEquations, own: arb, fields: Box) -> bool | None:
    """Return whether the fields of an equilibrium all differ, or None if that is undecided. Two
    fields are equal if h is strictly monotone between them."""
    close = [x.union(y) for x, y in combinations(fields, 2) if x.overlaps(y)]
    if any(nonzero(own * scalar.ranges(z)[1] - 1) for z in close):
        return False
    return None if close else True


def _why(boxes: int, budget: int) -> str:
    return (
        "the budget ran out" if boxes >= budget else "a state that may be stable seems degenerate"
    )
