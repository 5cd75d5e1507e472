"""Enclosures of a CDF and its density over an interval, which may be wide or cross an edge."""

from flint import arb

from thresholdnet.laws import Law
from thresholdnet.laws.balls import BALLS, NAN
from thresholdnet.laws.law import Component


def ranges(law: Law, z: arb) -> tuple[arb, arb]:
    """Balls that hold F and f at every point of z. The second is NaN unless F is C1 there."""
    parts = [_ranges(part, z) for part in law.components]
    return sum(F for F, _ in parts), sum(f for _, f in parts)


def _ranges(part: Component, z: arb) -> tuple[arb, arb]:
    edge = BALLS.constant(part.shift)
    if part.family.half_line and z < edge:
        return arb(0), arb(0)
    crosses = part.family.half_line and not z > edge
    if part.family.mode is None and not crosses:
        F, f = part.ball_jet(z, 1)
        return F, f
    # F is nondecreasing, and a built-in density rises to its mode and then falls. With a mode
    # inside the support, each built-in density tends to zero at the edge.
    mode = part.mode()
    if crosses and z.upper() == edge:
        return arb(0), NAN if mode is None else arb(0)
    F_high, f_high = part.ball_jet(z.upper(), 1)
    F_low, f_low = (arb(0), arb(0)) if crosses else part.ball_jet(z.lower(), 1)
    f = f_low.union(f_high)
    if mode is None:
        f = NAN if crosses else f
    elif not (z < mode or z > mode):
        f = f.union(part.ball_jet(mode, 1)[1])
    return F_low.union(F_high), f
