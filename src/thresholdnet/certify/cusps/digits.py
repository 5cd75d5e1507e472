"""Whether a ball fixes the digits of its value."""

from collections.abc import Mapping
from fractions import Fraction

from flint import arb, ctx


def ties(
    balls: Mapping[str, arb], digits: int, needed: int, depth: int
) -> dict[str, Fraction] | None:
    """The tie in each ball that holds one. All points of any other ball round alike to `digits`.

    None unless each ball is good to `needed` bits, which must be several more than those digits
    take, and each that holds a tie to `depth` further bits.
    """
    found = {}
    for name, x in balls.items():
        if (accuracy := x.rel_accuracy_bits()) < needed or not x.is_finite():
            return None
        with ctx.workprec(min(accuracy, x.bits() + needed) + 64):
            place = (abs(x).log() / arb.const_log10()).mid().floor() + 1 - digits
            halves = 2 * x / arb(10) ** place  # a tie is an odd number of half units
            if not ((halves + 1) / 2).contains_integer():
                continue
        if accuracy < needed + depth:
            return None
        found[name] = int(halves.unique_fmpz()) * Fraction(10) ** int(place.unique_fmpz()) / 2
    return found
