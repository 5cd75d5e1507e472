"""Prove that a typed formula is a CDF, or refute it. Part of the trusted core.

It is one if it is continuous on its support, its derivative is nowhere negative, and its limits at
the two ends are exactly 0 and 1.
"""

from collections import deque
from contextlib import suppress
from fractions import Fraction

import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet.errors import InputError
from thresholdnet.laws.bounds.cells import Cell, cover
from thresholdnet.laws.evaluation.balls import BALLS, to_mpf
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.evaluation.component_ranges import CDF, DENSITY, at_edge, near_end, value
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR, Beside
from thresholdnet.laws.evaluation.intervals import OutsideDomain
from thresholdnet.laws.evaluation.limits import is_zero
from thresholdnet.laws.evaluation.sample_grid import sample_grid
from thresholdnet.laws.families.family import LINE
from thresholdnet.laws.law import Law

BUDGET = 500  # cells
LIMIT_BITS = 4096  # at which a limit that is not exactly right is told from the right one
MAX_DENOMINATOR = 1000  # of a point at which the density may touch zero, or be 0/0


def prove_cdf(part: Component) -> str:
    """Prove that a typed formula is a CDF, and return what could not be proved, or "". Raise
    InputError, with the place, if it is shown not to be one."""
    law = Law("", (part,))
    with ctx.workprec(law.bits):
        _try_samples(part, law.bits)
        doubts = [f"tends to {level}" for level in (0, 1) if not _tends_to(part, level)]
        if undecided := _undecided(law):
            doubts.append(f"is continuous and does not decrease {Cell.where(undecided)}")
    return f"the typed formula {' and '.join(doubts)}" if doubts else ""


def _try_samples(part: Component, bits: int) -> None:
    """Test the formula at sample points, which refutes most wrong formulas quickly."""
    points = sample_grid(part, bits)
    if len(points) < 2:
        raise InputError("it is not real and smooth")
    for point in points:
        if point.F < -1e-30 or point.F - 1 > 1e-30:
            raise InputError(f"it is outside [0, 1] at z = {float(point.z):.6g}")
        if point.f < 0:
            raise _decreases(part, point.z)


def _decreases(part: Component, at: arb) -> InputError:
    """Return the error for a decreasing formula. It prints the point with enough digits that the
    formula decreases at the printed point too."""
    texts = [at.str(digits, radius=False) for digits in (17, 34, 68, 136)]
    texts = [f"{float(at):.{digits}g}" for digits in (6, 10, 15)] + texts
    text = next((x for x in texts if value(part, DENSITY, arb(x)).high < 0), texts[0])
    return InputError(f"it decreases at z = {text}")


def _tends_to(part: Component, level: int) -> bool:
    """Return whether the limit at the lower (0) or upper (1) end is proved to be `level`."""
    side = 1 - 2 * level
    limit = near_end(part, side, HAIR).limit(part.formulas[CDF])
    if limit in LINE:
        infinity = "infinity" if limit == sp.oo else "minus infinity"
        raise InputError(f"it tends to {infinity}, and not to {level}")
    if limit is not None and is_zero(limit - level):
        return True
    with ctx.workprec(LIMIT_BITS):
        found = at_edge(part, CDF, side, HAIR).ball() if limit is None else BALLS.constant(limit)
        if not (found < level or found > level):
            return False
        gap = mp.nstr(to_mpf(found - level), 3).replace(".0e", "e")
        off = f" (it is off by {gap})" if abs(found - level) < 1e-9 else ""
        raise InputError(f"it tends to {float(found):.12g}, and not to {level}{off}")


def _undecided(law: Law) -> list[Cell]:
    """Return the cells on which f >= 0 could not be proved. The widest cells are cut first."""
    (part,), waiting, stuck = law.components, deque(cover(law)), []
    for _ in range(BUDGET):
        if not waiting:
            break
        cell = waiting.popleft()
        if cell.density.low >= 0 or cell.refined(0, cell.density).low >= 0 or _rises_across(cell):
            continue
        halves = cell.halves()
        if halves and part.ball_jet(halves[0].high, DENSITY)[DENSITY] < 0:
            raise _decreases(part, halves[0].high)
        waiting += halves
        stuck += [] if halves else [cell]
    return [*stuck, *waiting]


def _rises_across(cell: Cell) -> bool:
    """Return whether F is proved to rise without a jump around a simple point, such as 1/2 or pi,
    in or near the cell. Intervals cannot decide a point where f touches zero or is 0/0."""
    (part,) = cell.parts
    (low, high), width = part.support(), cell.high - cell.low
    if not low < cell.low < cell.high < high:
        return False
    for unit in (sp.S.One, sp.pi):
        middle = float((cell.low + cell.high) / 2 / BALLS.constant(unit))
        if not abs(middle) < 1e15:
            continue
        for denominator in (1, 10, MAX_DENOMINATOR):
            point = sp.Rational(Fraction(middle).limit_denominator(denominator)) * unit
            at = BALLS.constant(point)
            near = cell.low - width < at < cell.high + width and low < at < high
            if near and not (value(part, DENSITY, at).low > 0 and value(part, CDF, at).finite()):
                reaches = {-1: (at - cell.low).upper(), 1: (cell.high - at).upper()}
                return _rises_beside(part, point, {side: r for side, r in reaches.items() if r > 0})
    return False


def _rises_beside(part: Component, point: sp.Expr, reaches: dict[int, arb]) -> bool:
    """Return whether F is proved to rise without a jump, up to `reaches[side]` from the point."""
    cdf, density = map(sp.together, part.formulas)  # a fraction shows the orders of its 0/0
    with suppress(OutsideDomain):
        for side, reach in reaches.items():
            near = Beside(point, side, reach, {})
            near.leading_order(cdf)  # which shows that F does not jump beside the point
            if not near.range(near.leading_order(density)).low >= 0:
                return False
        below, above = (Beside(point, side, HAIR, {}).limit(cdf) for side in (-1, 1))
        return below is not None and above is not None and is_zero(above - below)
    return False
