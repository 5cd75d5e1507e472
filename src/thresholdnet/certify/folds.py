"""Enclosures of the folds of the scalar equation, and of two blocks at a given stimulus."""

from collections.abc import Callable, Sequence

from flint import arb

from thresholdnet.certify.cusp import valid_system
from thresholdnet.certify.krawczyk import Box, Map, image, tighten, unique_zero
from thresholdnet.cusps.equations import Pair, parameters
from thresholdnet.laws import Law
from thresholdnet.laws.balls import around
from thresholdnet.model.scalar import fold_fields


def zero_near(G: Map, guess: Sequence[float]) -> Box:
    """Enclose a zero of G. Newton's method, which is the image of a point, only places the box."""
    point = [arb(x) for x in guess]
    for _ in range(8):
        point = [x.mid() for x in image(G, point)]
    return tighten(G, unique_zero(G, [around(x, 1e-12) for x in point]))


def field_near(law: Law, equation: Callable[..., Pair], guess: float) -> arb:
    """Enclose a field at which equation(z, F, f, f'), a value with its slope, is zero."""

    def at(z: Box) -> Pair:
        return equation(z[0], *law.jet(z[0], 2))

    return zero_near(Map(lambda z: [at(z)[0]], lambda z: [[at(z)[1]]]), [guess])[0]


def scalar_folds(law: Law, beta: arb) -> list[arb]:
    """Fields at which beta f = 1. For a unimodal density, two of them are all there are."""
    guesses = fold_fields(law, float(beta))
    return [field_near(law, lambda z, F, f, df: (beta * f - 1, beta * df), z) for z in guesses]


def bistable_midpoint(law: Law, beta: arb) -> arb:
    low, high = (z - beta * law.jet(z, 1)[0] for z in scalar_folds(law, beta))
    return (low + high) / 2


def two_block_fold(law: Law, beta: arb, u: arb, K: arb, guess: Sequence[float]) -> arb:
    """The coupling of a fold with this stimulus (alpha = 1), whose fields are near the guess."""

    def at(z: Box) -> Pair:
        return parameters(z, [law.jet(field, 1)[0] for field in z], beta, K, 1)

    def value(z: Box) -> Pair:
        return valid_system(law, z, beta, K).residual[0], at(z)[0] - u

    def jacobian(z: Box) -> list[Pair]:
        first, second = ((1 - beta * law.jet(field, 1)[1]) / 2 for field in z)
        return [valid_system(law, z, beta, K).jacobian[0], ((1 - K) * first, (1 + K) * second)]

    return at(zero_near(Map(value, jacobian), guess))[1]
