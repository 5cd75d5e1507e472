"""From a guess to a box that is proved to hold one zero."""

from collections.abc import Sequence

from flint import arb, ctx

from thresholdnet.certify.krawczyk import Box, Map, image, unique_zero
from thresholdnet.laws.evaluation.balls import around


def zero_near(G: Map, guess: Sequence[float | arb], units: Sequence[float] | None = None) -> Box:
    """Enclose a regular zero of G. Newton's method, which is the image of a point, only places the
    box, whose sides are tiny shares of the `units`."""
    point = [arb(x).mid() for x in guess]
    radii = [arb(unit) * arb(2) ** -(ctx.prec // 2) for unit in units or [1] * len(point)]
    for _ in range(ctx.prec.bit_length() + 2):
        before, point = point, [x.mid() for x in image(G, point)]
        if all(abs(x - y) < r * 2**20 for x, y, r in zip(point, before, radii, strict=True)):
            break
    return unique_zero(G, [around(x, r) for x, r in zip(point, radii, strict=True)])
