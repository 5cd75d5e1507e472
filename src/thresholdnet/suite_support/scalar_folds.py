"""Enclosures of the folds of the scalar equation."""

from collections.abc import Callable, Sequence

from flint import arb

from thresholdnet.certify.krawczyk import Box, Map
from thresholdnet.cusps.zeros import zero_near
from thresholdnet.laws import Law
from thresholdnet.model.scalar import fold_fields


def field_near(law: Law, equation: Callable[..., Sequence[arb]], guess: float) -> arb:
    """Enclose a field at which equation(z, F, f, f'), a value with its slope, is zero."""

    def at(z: Box) -> Sequence[arb]:
        return equation(z[0], *law.jet(z[0], 2))

    return zero_near(Map(lambda z: [at(z)[0]], lambda z: [[at(z)[1]]]), [guess])[0]


def scalar_folds(law: Law, beta: arb) -> list[arb]:
    """Fields at which beta f = 1. For a unimodal density, two of them are all there are."""
    guesses = fold_fields(law, float(beta))
    return [field_near(law, lambda z, F, f, df: (beta * f - 1, beta * df), z) for z in guesses]


def bistable_midpoint(law: Law, beta: arb) -> arb:
    low, high = (z - beta * law.jet(z, 1)[0] for z in scalar_folds(law, beta))
    return (low + high) / 2
