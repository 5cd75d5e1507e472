"""Choose the cells in which `certify` bounds the remainders of the series over a range of beta."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import sympy as sp
from flint import arb, ctx

from thresholdnet.asymptotics import values
from thresholdnet.asymptotics.terms import Request
from thresholdnet.certify.cusps import branch
from thresholdnet.certify.cusps.branch import Cell
from thresholdnet.certify.krawczyk import Refused, nonzero, require
from thresholdnet.certify.taylor_models import Model
from thresholdnet.decimals import outward
from thresholdnet.laws import Mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.progress import Report

SLACK = 1.02  # of a bound, over the largest error that is seen
ZERO = 1e-13  # the bound that is good enough for a remainder which seems to be zero
MAX_CELLS = 1000
_SPARE_TERMS = 20  # of a model, beyond those that cancel at the onset
_NARROWEST = 2.0**-22  # of a cell, over its s


class Stopped(Refused):
    """The proof ends inside the range. It can be made up to the excess `provable`."""

    provable: Decimal


@dataclass
class Bounds:
    """For each quantity: the coefficients of its series, and bounds on the least constant."""

    variable: str
    order: int
    series: dict[str, list[arb]] = field(default_factory=dict)
    lower: dict[str, arb] = field(default_factory=dict)
    upper: dict[str, arb] = field(default_factory=dict)

    def joined(self, cell: Cell, names: Sequence[str]) -> "Bounds":
        """Return the bounds extended over this cell. Refuse a cell that would make them loose."""
        found = Bounds(self.variable, self.order, dict(self.series))
        for name in names:
            if name not in found.series:
                found.series[name] = branch.coefficients(cell, name, self.variable, self.order)
            error = branch.remainder(cell, name, self.variable, found.series[name])
            seen = [error(cell.width * k / 8).abs_lower() for k in range(9)]
            bounds = [x.abs_upper() for x in error.pieces(cell.width)]
            require(all(x.is_finite() for x in (*seen, *bounds)), "a remainder is not bounded")
            found.lower[name] = max(*seen, self.lower.get(name, arb(0)))
            found.upper[name] = max(*bounds, self.upper.get(name, arb(0)))
            is_zero = not any(map(nonzero, error.head.coeffs()))
            goal = max((SLACK * found.lower[name]).upper(), arb(ZERO if is_zero else 0))
            require(max(bounds) <= goal, "the bound on a remainder is not tight")
        return found


def prove(mode: Mode, request: Request, up_to: sp.Rational, report: Report) -> dict[str, Decimal]:
    """Return the constant of each remainder, rounded up to three digits."""
    bounds = _covered(mode, request, up_to, report)
    for name, printed in values.for_law(mode, request).items():
        agree = all(map(arb.overlaps, printed, bounds.series[name]))
        require(agree, f"two derivations of the series of {name} disagree")
    return {name: outward(x * (1 + 2.0**-30), 3)[1] for name, x in bounds.upper.items()}


def _covered(mode: Mode, request: Request, up_to: sp.Rational, report: Report) -> Bounds:
    """Cover the branch by cells, from the onset until the excess has passed `up_to`.

    The excess is continuous along the branch and starts at zero, so it takes every value between.
    """
    terms = 2 * request.order + _SPARE_TERMS
    bounds = Bounds("w" if request.in_w else "delta", request.order)
    with ctx.workprec(2 * mode.bits + 16 * terms):
        goal, start = BALLS.constant(up_to), branch.onset(mode, terms)
        _, height, _, curvature = mode.law.jet(mode.ball(), 3)
        width, last = _short((height / -curvature).sqrt() / 2), None
        for _ in range(MAX_CELLS):
            try:
                cell = _not_past(branch.cell(start, width), goal)
                bounds = bounds.joined(cell, request.names)
            except Refused as reason:
                width /= 2
                if last is not None and width < start.s * _NARROWEST:
                    raise _stopped(last, _obstacle(last) or str(reason)) from None
                continue
            if (reached := cell.excess()(cell.width)) > goal:
                return bounds
            report(f"proved up to the excess {float(reached):.4g}")
            start, last = cell.end(), cell
            width = _short((width * 1.3).min(start.s / 3))
        if last is None:
            raise Refused("no range could be proved: the law is too rough at its mode")
        raise _stopped(last, f"the proof has used its limit of {MAX_CELLS} trials")


def _short(width: arb) -> arb:
    """Round a width to few bits, so that sums of widths are exact."""
    with ctx.workprec(24):
        return (+width).mid()


def _not_past(cell: Cell, goal: arb) -> Cell:
    """Shorten the last cell, so that the bounds do not depend on what lies beyond the range."""
    excess, low, high = cell.excess(), arb(0), cell.width
    while excess(high) > goal * 1.0001 and high - low > high / 2**20:
        middle = _short((low + high) / 2)
        low, high = (low, middle) if excess(middle) > goal else (middle, high)
    return cell if high == cell.width else branch.cell(cell.start, high)


def _obstacle(last: Cell) -> str:
    """Name what is about to vanish at the end of the last cell, if anything is."""
    cusp, mode = last.cusp, last.start.mode
    fields = [cusp.s * (cusp.r + sign) + mode.ball() for sign in (1, -1)]
    margins: list[tuple[str, Sequence[Model]]] = [
        (
            f"a field meets or nears the edge of a support, at z = {float(edge):.6g}",
            [z - edge for z in fields],
        )
        for edge in mode.law.edges()
    ]
    margins += [
        ("the branch ends, as the density at a field reaches its mean between them", cusp.gaps),
        ("the cusp degenerates", cusp.whitney()),
        ("the two fields stop moving apart, which this proof cannot follow", cusp.equation()[1:]),
    ]
    near = last.start.s / 1000
    return next((why for why, xs in margins if any(abs(x[0]) < near * abs(x[1]) for x in xs)), "")


def _stopped(last: Cell, reason: str) -> Stopped:
    reached, beta = last.excess()(last.width), last.state["beta"](last.width)
    provable = outward(reached * 0.999, 3)[0]
    error = Stopped(
        f"near the excess {float(reached):.4g}, where beta = {float(beta):.4g}, {reason}. "
        f"The bounds can be proved up to the excess {provable:f}"
    )
    error.provable = provable
    return error
