"""What the envelope of a partition says about its quotient."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any

import numpy as np

from thresholdnet.decimals import outward, rounded
from thresholdnet.results.theorems import Outcome
from thresholdnet.wording import counted

PLACES = 7


@dataclass(frozen=True, eq=False)
class Limits:
    """Where the lower system, the quotient and the upper system go from the labelling `high`.

    `certified` means that the network is proved never to leave a box within the outer two.
    If the partition is `exact`, the three systems are one, and the outer two enclose its limit.
    """

    high: np.ndarray
    lower: np.ndarray
    quotient: np.ndarray
    upper: np.ndarray
    certified: bool
    exact: bool = False

    @property
    def distance(self) -> float:
        gaps = np.maximum(self.upper - self.quotient, self.quotient - self.lower)
        return 0.0 if self.exact else float(gaps.max())

    @property
    def mixed(self) -> bool:
        """Whether the quotient ends in an unequal state."""
        return bool(np.ptp(self.quotient) > 10.0**-PLACES)

    @property
    def width(self) -> float:
        return float((self.upper - self.lower).max())

    def values(self, names: Sequence[str]) -> dict[str, Any]:
        def by_block(numbers: Any) -> dict[str, Any]:
            return dict(zip(names, numbers, strict=True))

        return {
            "high": [name for name, high in zip(names, self.high, strict=True) if high],
            "lower": by_block(_outward(x)[0] for x in self.lower),
            "quotient": by_block(rounded(x, PLACES) for x in self.quotient),
            "upper": by_block(_outward(x)[1] for x in self.upper),
            "distance": _outward(self.distance)[1],
            "certified": self.certified,
        }


def envelope(
    blocks: str,
    names: Sequence[str],
    equitable: bool,
    limits: Sequence[Limits | None],
    levels: Sequence[float],
    lipschitz: bool,
) -> Outcome:
    found = [limit for limit in limits if limit]
    failed, worst = len(limits) - len(found), max((x.distance for x in found), default=0.0)
    values = {
        "blocks": blocks,
        "exact": equitable,
        "distance": None if failed else _outward(worst)[1],
        "limits": [limit.values(names) for limit in found],
        "unconverged": failed,
    }
    mixed = [limit for limit in found if limit.mixed]
    useful = [limit for limit in mixed if limit.width < (levels[-1] - levels[0]) / 2]
    unproved = sum(not limit.certified for limit in useful)
    if equitable:
        says = f"For {blocks} both systems are the quotient, which is exact from any start that is "
        says += "constant on blocks."
    elif useful:
        says = _distances(blocks, useful, len(mixed))
    elif mixed:
        says = "From unequal blocks it cannot tell low from high."
    elif failed:
        says = f"For {blocks} the two systems enclose every trajectory."
    else:
        says = f"For {blocks} both systems end within {_size(worst)} of the quotient (numerical)."
    says += f" Of these boxes, {unproved} could not be certified." * bool(unproved)
    says += f" From {counted(failed, 'labelling')} it did not converge." * bool(failed)
    if not lipschitz:
        why = "It needs a Lipschitz F, which is not shown. Certified boxes hold without that."
        return Outcome(False, why, values, answer=why if equitable else says)
    return Outcome(True, says, values, bool(mixed and not useful and not equitable), says)


def _distances(blocks: str, useful: Sequence[Limits], tried: int) -> str:
    least, most = (_size(pick(limit.distance for limit in useful)) for pick in (min, max))
    which = counted(tried, "unequal labelling")
    which = f"the {which}" if len(useful) == tried else f"{len(useful)} of {which}"
    return (
        f"From {which} of {blocks}, every node ends within "
        f"{most if least == most else f'{least} to {most}'} of the quotient's state (numerical)."
    ) + " From the others it cannot tell low from high." * (len(useful) < tried)


def _size(distance: float) -> str:
    return f"{outward(distance, 3)[1]:f}" if distance > 1e-6 else "1e-6"


def _outward(x: float) -> tuple[Decimal, Decimal]:
    """Bounds with a fixed number of places, on a number that is known to lie in [0, 1]."""
    scaled = Fraction(min(max(x, 0), 1)) * 10**PLACES
    return Decimal(f"{floor(scaled)}e-{PLACES}"), Decimal(f"{ceil(scaled)}e-{PLACES}")
