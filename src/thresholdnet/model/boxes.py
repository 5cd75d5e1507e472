"""The invariant boxes of low and high nodes. The formulas serve floats, balls and symbols."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from thresholdnet.laws import Law
from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.scalar import fold_fields, stable_states
from thresholdnet.model.scalars import T

Pair = tuple[T, T]


@dataclass(frozen=True)
class Boxes(Generic[T]):
    """A low node has its activity in [low, a], and a high node in [b, high].

    `low` and `high` are stable scalar equilibria, a = F(z1) and b = F(z2). From the field of `low`
    up to z1, and from z2 up to the field of `high`, beta f is below one, but maybe at z1 and z2.
    """

    beta: T
    stimulus: T
    low: T
    a: T
    b: T
    high: T
    z1: T
    z2: T

    def fields(self, eps: T) -> tuple[Pair[T], Pair[T]]:
        """The range of a low node's field, and of a high node's, if no node takes more than eps
        from the other label."""

        def field(own: T, other: T) -> T:
            return self.stimulus + self.beta * (own + eps * (other - own))

        return (
            (field(self.low, self.low), field(self.a, self.high)),
            (field(self.b, self.low), field(self.high, self.high)),
        )

    def margins(self) -> Pair[T]:
        """The couplings at which those ranges reach z1 and z2. The smaller one is eps_0."""
        return (
            (self.z1 - self.stimulus - self.beta * self.a) / (self.beta * (self.high - self.a)),
            (self.stimulus + self.beta * self.b - self.z2) / (self.beta * (self.b - self.low)),
        )

    def corners(self: "Boxes[float]", is_high: Vector) -> tuple[Vector, Vector]:
        """The least and the greatest state in the box of one labelling."""
        return np.where(is_high, self.b, self.low), np.where(is_high, self.high, self.a)


def unimodal_boxes(model: Model) -> Boxes[float]:
    """The boxes in floating point, for a unimodal density and a bistable stimulus."""
    law, stimulus = model.law, model.alpha * model.u
    assert isinstance(law, Law)
    low, high = stable_states(law, model.beta, stimulus)
    z1, z2 = fold_fields(law, model.beta)
    return Boxes(model.beta, stimulus, low, law.cdf(z1), law.cdf(z2), high, z1, z2)


def unit_gains(law: Law, beta: float) -> list[float]:
    """Return guesses at the fields where beta f crosses 1, by a jump at an edge or otherwise."""
    jumps: list[float] = []
    for z in map(float, law.edges()):
        step = max(abs(np.spacing(z)), 1e-300)
        if (beta * law.pdf(z - step) > 1) != (beta * law.pdf(z + step) > 1):
            jumps.append(z)
    return sorted({*fold_fields(law, beta), *jumps})
