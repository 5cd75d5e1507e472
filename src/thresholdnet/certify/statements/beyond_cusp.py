"""Prove that from some coupling on, two symmetric blocks have no stable unequal state at any u.

At such a state the density has the mean mu = 1/(beta (1 - 2 eps)) between the two fields. Unless an
eigenvalue is positive, f <= 1/(beta (1 - eps)) at both, and `margin` is not negative. The claim
section-6/stability-test proves both, and that while both densities are below mu, `margin` does not
fall if mu rises or a density falls.
"""

from functools import cache

from flint import arb

from thresholdnet.certify.krawczyk import require
from thresholdnet.laws import Law
from thresholdnet.model.scalars import T

Span = tuple[float, float]
BUDGET = 200_000  # boxes


def margin(beta: T, mu: T, f1: T, f2: T) -> T:
    """It has the sign of the Jacobian's determinant, where both densities are below mu."""
    return 2 * (mu - f1) * (mu - f2) / (2 * mu - f1 - f2) - mu + 1 / beta


def exclude_stable_states(law: Law, beta: arb, eps: arb, mode: arb, core: Span) -> int:
    """Prove that for every coupling from `eps` to 1, each unequal equilibrium has a positive
    eigenvalue. Return the number of boxes of fields that the proof took.

    The density must rise to `mode` and then fall. `core` proposes an interval round the mode that
    holds neither field of a stable state.
    """
    require(
        law.stated and 0 < eps < 0.5, "the law is not known to be unimodal, or eps is too large"
    )
    least = 1 / (beta * (1 - 2 * eps))  # of mu
    # As mu is at most the density's peak, 1/(beta (1 - eps)) = 2/(beta + 1/mu) is at most this.
    cap = 2 / (beta + 1 / law.jet(mode, 1)[1])
    jet = cache(lambda z: law.jet(arb(z), 1))
    low, high = core
    require(
        low < mode < high and all(cap < jet(z)[1] < least for z in (low, high)),
        "the interval round the mode does not part the fields",
    )
    # So one field is below `low` and one above `high`. F rises by at most 1 between them.
    reach = float((1 / least).upper()) * 2
    waiting, boxes = [((high, high + reach), (low - reach, low))], 0
    while waiting:
        boxes += 1
        require(boxes <= BUDGET, "a stable state could not be excluded")
        (a1, b1), (a2, b2) = upper, lower = waiting.pop()
        # Further out the density is below `least`, so a mean that reaches it is at most this one.
        mu = (jet(a1)[0] - jet(b2)[0]) / (arb(a1) - b2)
        if mu < least or (mu > least and margin(beta, mu, jet(b1)[1], jet(a2)[1]) < 0):
            continue
        require(max(b1 - a1, b2 - a2) > 1e-12 * reach, "a stable state could not be excluded")
        if b1 - a1 > b2 - a2:
            waiting += [(half, lower) for half in _halves(a1, b1)]
        else:
            waiting += [(upper, half) for half in _halves(a2, b2)]
    return boxes


def _halves(a: float, b: float) -> list[Span]:
    return [(a, (a + b) / 2), ((a + b) / 2, b)]
