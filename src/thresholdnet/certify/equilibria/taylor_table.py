"""A law as Taylor polynomials on a grid, for a search that evaluates it many thousands of times."""

from collections.abc import Callable
from functools import cache

from flint import arb, arb_poly

from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import taylor_coefficients
from thresholdnet.laws.evaluation.balls import around

Ranges = Callable[[arb], tuple[arb, arb]]

PARTS, DEGREE = 128, 24
REMAINDER = 2.0**-110  # a polynomial that may miss F by more is not used


def tabulated(law: Law, start: arb, length: arb, otherwise: Ranges) -> Ranges:
    """Return a function that encloses F and f on a ball, from a Taylor polynomial if one covers the
    ball, and from `otherwise` if not."""
    width = (length / PARTS).mid()

    @cache
    def part(k: int) -> tuple[arb, arb, arb_poly, arb_poly] | None:
        centre = (start + width * (k + 0.5)).mid()
        reach = around(centre, 0.6 * width)
        *known, last = taylor_coefficients(law, centre, reach, DEGREE)
        if not (last.is_finite() and last.rad() * reach.rad() ** DEGREE < REMAINDER):
            return None
        F = arb_poly([*known, last])
        return centre, reach, F, F.derivative()

    def ranges(z: arb) -> tuple[arb, arb]:
        place = float((z - start) / width)
        if 0 <= place < PARTS and z.rad() < width / 2 and (found := part(int(place))):
            centre, reach, F, f = found
            if reach.contains(z):
                return F(z - centre), f(z - centre)
        return otherwise(z)

    return ranges
