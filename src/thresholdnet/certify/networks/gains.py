"""The theorems that need a gain q below 1: contraction, and the error bound of a quotient.

Each bound is rounded outward before it is compared or used, so the printed digits are the proof.
"""

from dataclasses import dataclass
from decimal import Context, Decimal

from flint import arb

from thresholdnet.decimals import outward
from thresholdnet.model.error_bound import error_limit

DIGITS = 7
TINY = "1e-18"  # bounds are on numbers that are not negative, and below this they go to it or to 0


@dataclass(frozen=True)
class Gain:
    """An upper bound on beta f over some region."""

    q: Decimal

    @property
    def contracts(self) -> bool:
        return self.q < 1

    @property
    def rate(self) -> Decimal:
        return Context(60).subtract(1, self.q)


@dataclass(frozen=True)
class ErrorBound:
    """With a defect of at most `defect`, a trajectory ends within `limit` of the quotient's, if
    both start in the region where `gain` holds."""

    gain: Gain
    defect: Decimal
    limit: Decimal

    @property
    def useful(self) -> bool:
        """Whether the bound is below 1, which is the most that two activities can differ."""
        return self.limit < 1


def gain_bound(x: arb) -> Gain | None:
    """Round a gain up, to enough places (at most 20) that a gain below 1 stays below 1. Return None
    if the ball is not finite."""
    if not x.is_finite():
        return None
    if not x < 1:
        return Gain(rounded_up(x))
    return Gain(next((q for n in range(DIGITS, 21) if (q := rounded_up(x, n)) < 1), Decimal(1)))


def error_bound(gain: Gain | None, defect: arb) -> ErrorBound | None:
    """Return the error bound for this gain and defect, or None unless the gain is below 1."""
    if gain is None or not gain.contracts:
        return None
    d = Decimal(0) if defect.is_zero() else rounded_up(defect)
    return ErrorBound(gain, d, rounded_up(arb(error_limit(arb(str(gain.q)), arb(str(d))))))


def rounded_up(x: arb, digits: int = DIGITS) -> Decimal:
    return Decimal(TINY) if x < arb(TINY) and not x.is_zero() else outward(x, digits)[1]


def rounded_down(x: arb) -> Decimal:
    return outward(x, DIGITS)[0] if x > arb(TINY) else Decimal(0)
