"""What the envelope of a partition says about its quotient."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any

from thresholdnet.decimals import outward, rounded
from thresholdnet.networks.limits import Limits
from thresholdnet.results.theorems import Outcome
from thresholdnet.wording import counted

PLACES = 7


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
        "limits": [_values(limit, names) for limit in found],
        "unconverged": failed,
    }
    mixed = [limit for limit in found if limit.mixed]
    useful = [limit for limit in mixed if limit.width < (levels[-1] - levels[0]) / 2]
    unproved = sum(not limit.certified for limit in useful)
    if equitable:
        says = f"The quotient by {blocks} is exact from any start that is constant on blocks."
    elif useful:
        says = _distances(blocks, useful, len(mixed))
    elif mixed:
        says = "Where the blocks start unequal, its bounds are too wide to be useful."
    elif failed:
        says = f"For {blocks}, a lower and an upper system enclose every trajectory."
    else:
        says = f"From each start that was tried, every node ends within {_size(worst)} of its "
        says += f"value in the quotient by {blocks} (numerical)."
    if unproved:
        says += f" Of these boxes, {unproved} could not be certified."
    if failed:
        says += f" From {counted(failed, 'start')} it did not converge."
    if not lipschitz:
        why = "It needs a Lipschitz F, which is not shown. Certified boxes hold without that."
        return Outcome(False, why, values, answer=why if equitable else says)
    return Outcome(True, says, values, bool(mixed and not useful and not equitable), says)


def _distances(blocks: str, useful: Sequence[Limits], tried: int) -> str:
    most, which = _size(max(limit.distance for limit in useful)), counted(tried, "start")
    which = f"the {which}" if len(useful) == tried else f"{len(useful)} of {which}"
    return (
        f"From {which} with some blocks low and others high, every node ends within {most} of its "
        f"value in the quotient by {blocks} (numerical)."
    ) + (" From the others, the bounds are too wide to be useful." if len(useful) < tried else "")


def _size(distance: float) -> str:
    return f"{outward(distance, 3)[1]:f}" if distance > 1e-6 else "1e-6"


def _outward(x: float) -> tuple[Decimal, Decimal]:
    """Return bounds with a fixed number of places on a number that is known to lie in [0, 1]."""
    scaled = Fraction(min(max(x, 0), 1)) * 10**PLACES
    return Decimal(f"{floor(scaled)}e-{PLACES}"), Decimal(f"{ceil(scaled)}e-{PLACES}")


def _values(limit: Limits, names: Sequence[str]) -> dict[str, Any]:
    def by_block(numbers: Any) -> dict[str, Any]:
        return dict(zip(names, numbers, strict=True))

    return {
        "high": [name for name, high in zip(names, limit.high, strict=True) if high],
        "lower": by_block(_outward(x)[0] for x in limit.lower),
        "quotient": by_block(rounded(x, PLACES) for x in limit.quotient),
        "upper": by_block(_outward(x)[1] for x in limit.upper),
        "distance": _outward(limit.distance)[1],
        "certified": limit.certified,
    }
