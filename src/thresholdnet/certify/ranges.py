"""Enclosures of a CDF and its density over an interval, which may be wide or cross an edge."""

from flint import arb

from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import enclose


def ranges(law: Law, z: arb) -> tuple[arb, arb]:
    """Balls that hold F and f at every point of z. The second is NaN unless F is C1 there."""
    enclosure = enclose(law, z)
    return enclosure.F, enclosure.f
