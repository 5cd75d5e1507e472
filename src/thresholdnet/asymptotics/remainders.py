"""Choose the cells in which `certify` bounds the remainders of the series over a range of beta."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import sympy as sp
from flint import arb, ctx

from thresholdnet.asymptotics import values
from thresholdnet.asymptotics.terms import Request
from thresholdnet.certify.cusps.branch import Cell
from thresholdnet.certify.cusps.remainders import Cover
from thresholdnet.certify.krawczyk import Refused, nonzero, require
from thresholdnet.certify.taylor_models import Model
from thresholdnet.decimals import outward
from thresholdnet.errors import InputError
from thresholdnet.laws import Mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.progress import Report

SLACK = 1.02  # of a bound, over the largest error that is seen
ZERO = 1e-13  # the bound that is good enough for a remainder which seems to be zero
MAX_CELLS = 1000
MAX_DIGITS = 100  # by which the powers of delta can hide that a remainder is zero
_SPARE_TERMS = 20  # of a model, beyond those that cancel at the onset
_NARROWEST = 2.0**-22  # of a cell, over its s


class Stopped(Refused):
    """The proof ends inside the range. It can be made up to the excess `provable`."""

    provable: Decimal


def prove(mode: Mode, request: Request, up_to: sp.Rational, report: Report) -> dict[str, Decimal]:
    """Return the constant of each remainder, rounded up to three digits."""
    terms = 2 * request.order + _SPARE_TERMS + _digits_to_zero(mode, request)
    empty = Cover(mode, terms, request.names, "w" if request.in_w else "delta", request.order)
    with ctx.workprec(2 * mode.bits + 16 * terms):
        cover = _covered(empty, BALLS.constant(up_to), report)
    for name, printed in values.for_law(mode, request).items():
        agree = all(map(arb.overlaps, printed, cover.series[name]))
        require(agree, f"two derivations of the series of {name} disagree")
    # The margin keeps the bound true when it is stored as a binary number.
    return {name: outward(x * (1 + 2.0**-30), 3)[1] for name, x in cover.bounds.items()}


def _digits_to_zero(mode: Mode, request: Request) -> int:
    """Return the further digits that it takes to bound a remainder which seems to be zero.

    For a narrow law the powers of delta are tiny, and more terms are cheaper than shorter cells.
    """
    digits = int(request.order * float(mode.height.log_base(10)))
    if request.in_w or digits <= 0:
        return 0
    further = values.for_law(mode, replace(request, order=request.order + 2))
    if not any(cs[-2] == cs[-1] == 0 for cs in further.values()):
        return 0
    if digits > MAX_DIGITS:
        raise InputError(
            "this law is too narrow for a bound in delta at this order: rescale it, or use w"
        )
    return digits


def _covered(cover: Cover, goal: arb, report: Report) -> Cover:
    """Add cells until the excess has passed the goal. A cell is halved if it cannot be proved, or
    if it would make a bound loose."""
    _, height, _, curvature = cover.mode.law.jet(cover.mode.ball(), 3)
    width, seen = _short((height / -curvature).sqrt() / 2), dict.fromkeys(cover.names, arb(0))
    for _ in range(MAX_CELLS):
        start, last = cover.end, cover.last
        try:
            longer = _not_past(cover, width, goal)
            seen = {name: _largest_error(longer, name, seen[name]) for name in cover.names}
        except Refused as reason:
            width /= 2
            if last and width < start.s * _NARROWEST:
                raise _stopped(last, _obstacle(last) or str(reason)) from None
            continue
        if (cover := longer).passes(goal):
            return cover
        report(f"proved up to the excess {float(_reach(cover.last)):.4g}")
        width = _short((width * 1.3).min(cover.end.s / 3))
    if cover.last is None:
        raise Refused("no range could be proved: the law is too rough at its mode")
    raise _stopped(cover.last, f"the proof has used its limit of {MAX_CELLS} trials")


def _reach(last: Cell | None) -> arb:
    return last.excess()(last.width) if last else arb(0)


def _largest_error(cover: Cover, name: str, before: arb) -> arb:
    """Return the largest scaled error that has been seen. Refuse a bound that is far above it."""
    error = cover.errors[name]
    width = cover.last.width if cover.last else arb(0)
    largest = max(before, *(error(width * k / 8).abs_lower() for k in range(9)))
    seems_zero = not any(map(nonzero, error.head.coeffs()))
    allowed = max((SLACK * largest).upper(), arb(ZERO if seems_zero else 0))
    require(cover.bounds[name] <= allowed, "the bound on a remainder is not tight")
    return largest


def _short(width: arb) -> arb:
    """Round a width to few bits, so that sums of widths are exact."""
    with ctx.workprec(24):
        return (+width).mid()


def _not_past(cover: Cover, width: arb, goal: arb) -> Cover:
    """Add a cell, but shorten it so that the bounds owe nothing to what lies beyond the goal."""
    longer = cover.extended(width)
    assert longer.last is not None
    excess, low, high = longer.last.excess(), arb(0), width
    while excess(high) > goal * 1.0001 and high - low > high / 2**20:
        middle = _short((low + high) / 2)
        low, high = (low, middle) if excess(middle) > goal else (middle, high)
    return longer if high == width else cover.extended(high)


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
    reached, beta = _reach(last), last.state["beta"](last.width)
    provable = outward(reached * 0.999, 3)[0]
    error = Stopped(
        f"near the excess {float(reached):.4g}, where beta = {float(beta):.4g}, {reason}. "
        f"The bounds can be proved up to the excess {provable:f}"
    )
    error.provable = provable
    return error
