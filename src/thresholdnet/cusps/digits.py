"""From ever smaller balls to mpmath numbers that round as the true values do."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log2
from typing import Any

from flint import arb, ctx
from mpmath import libmp, mp

from thresholdnet.certify.krawczyk import Refused
from thresholdnet.decimals import nearest
from thresholdnet.errors import NoResult
from thresholdnet.laws.evaluation.balls import to_mpf

GUARD = 10  # digits that a number has beyond those asked for
COINCIDENCE = 200  # further digits, at least, through which a value must look like 0 or a tie


@dataclass(frozen=True)
class Settled:
    balls: dict[str, arb]
    numbers: dict[str, Any]
    notes: dict[str, str]  # on each value that was taken for a tie or for zero


def bits_for(digits: int) -> int:
    return ceil((digits + GUARD) * log2(10))


def settle(
    enclose: Callable[[int], dict[str, arb]],
    names: Collection[str],
    digits: int,
    input_bits: int,
    may_vanish: Collection[str],
) -> Settled:
    """Raise the bits asked of `enclose` until each named ball fixes its digits.

    No ball can show that a value is exactly zero, or exactly a tie. One that looks so for long
    enough is taken to be. That is longer for a long input, which can come nearer by design.
    """
    bits, depth = bits_for(digits), bits_for(COINCIDENCE) + 2 * input_bits
    reason, noise = "the enclosures stay too wide", dict[str, arb]()
    while bits < 8 * (bits_for(digits) + depth):
        try:
            balls = enclose(bits)
        except Refused as refusal:
            reason = str(refusal)
        else:
            for name in may_vanish:
                if balls[name].is_finite():
                    noise.setdefault(name, balls[name].rad() * arb((1, -depth)))
            zeros = [k for k in noise if balls[k].contains(0) and balls[k].rad() <= noise[k]]
            rest = {name: balls[name] for name in names if name not in zeros}
            if (tied := ties(rest, digits, bits_for(digits), depth)) is not None:
                numbers = {name: to_mpf(ball) for name, ball in rest.items()}
                numbers |= {name: _rounding_alike(tie, digits, bits) for name, tie in tied.items()}
                taken = tied | dict.fromkeys(zeros, Fraction(0))
                notes = {k: _note(k, x, digits) for k, x in taken.items() if balls[k].rad() > 0}
                return Settled(balls, numbers | dict.fromkeys(zeros, mp.zero), notes)
        bits *= 2
    raise NoResult(f"the point did not settle to {digits} digits: {reason}")


def ties(
    balls: Mapping[str, arb], digits: int, needed: int, depth: int
) -> dict[str, Fraction] | None:
    """Return the rounding tie in each ball that holds one. In any other ball, all points round
    alike to `digits`.

    Return None unless each ball is good to `needed` bits, which must be several more than those
    digits take, and each ball with a tie is good to `depth` further bits.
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
        found[name] = (
            int((halves.mid() + 0.5).floor().fmpz()) * Fraction(10) ** int(place.fmpz()) / 2
        )
    return found


def _rounding_alike(x: Fraction, digits: int, bits: int) -> Any:
    """Return an mpmath number next to x that rounds as x does, even if x is a decimal tie."""
    near = (mp.make_mpf(libmp.from_rational(x.numerator, x.denominator, bits, r)) for r in "nfc")
    return next(y for y in near if nearest(y, digits) == nearest(x, digits))


def _note(name: str, tie: Fraction, digits: int) -> str:
    if tie == 0:
        return f"{name} agrees with 0 through {COINCIDENCE} further digits or more, and is set to 0"
    return (
        f"{name} agrees with the tie {nearest(tie, digits + 1)} through {COINCIDENCE} further "
        "digits or more, and is rounded as that tie is, to an even digit"
    )
