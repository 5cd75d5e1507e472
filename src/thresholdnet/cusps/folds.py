"""The two fold curves that meet at a cusp, followed down to zero coupling. For pictures."""

from dataclasses import dataclass
from typing import Any

import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet.errors import NoResult
from thresholdnet.laws import Law
from thresholdnet.laws.evaluation.balls import BALLS, from_mpf, to_mpf
from thresholdnet.model.cusp_equations import Pair, cusp_system, parameters

MAX_STEPS = 2_000
RESOLUTION = 1 / 30  # the largest step in eps, as a share of the cusp's


@dataclass(frozen=True)
class Fold:
    z: Pair
    x: Pair
    u: arb
    eps: arb
    tangent: Pair  # of unit length, in the plane of the fields


@dataclass(frozen=True)
class FoldSet:
    """The folds of two blocks at one beta. They form a curve in the plane of the fields."""

    law: Law
    beta: arb
    K: arb
    alpha: arb

    def through(self, cusp: Pair, eps: arb) -> dict[str, list[arb]]:
        """Return the fold curve through a cusp, scaled so that the cusp's coupling is `eps`.

        An arm that cannot be followed stops early.
        """
        if (tip := self._onto(cusp, abs(cusp[0] - cusp[1]))) is None:
            raise NoResult("the folds could not be followed from the cusp")
        points = [*reversed(self._arm(tip, -1)), tip, *self._arm(tip, 1)]
        return {
            "eps": [point.eps * eps / tip.eps for point in points],
            "u": [point.u for point in points],
            "x1": [point.x[0] for point in points],
            "x2": [point.x[1] for point in points],
        }

    def _arm(self, tip: Fold, sign: int) -> list[Fold]:
        points, length = [tip], abs(tip.z[0] - tip.z[1]) / 256
        for _ in range(MAX_STEPS):
            last = points[-1]
            relative = length / abs(last.z[0] - last.z[1])
            if last.eps < tip.eps / 1000 or relative < 1e-15:
                break
            guess = [z + sign * length * t for z, t in zip(last.z, last.tangent, strict=True)]
            corner = relative < 1e-7  # as where a field leaves the support: there any turn will do
            found = self._onto(guess, length * (64 if corner else 1))
            near = found and abs(found.eps - last.eps) < tip.eps * RESOLUTION
            if found and near and (corner or _cosine(found, last) > 0.98):
                points.append(found)
                length = (length * 1.25).mid()
            else:
                length /= 2
        return points[1:]

    def _onto(self, z: Pair, length: arb) -> Fold | None:
        """Project z onto the fold curve by Newton's method. Return None if a step is too long."""
        allowed = length / 4
        while True:
            z = [field.mid() for field in z]
            jets = [self.law.jet(field, 3) for field in z]
            system = cusp_system(z, jets, self.beta, self.K)
            a, b = system.jacobian[0]
            norm = (a * a + b * b).sqrt()
            distance = (system.residual[0] / norm).mid()
            if not (norm > 0 and abs(distance) < allowed and all(p > 0 for p in system.gaps)):
                return None
            if abs(distance) < length * 1e-9:
                x = [jet[0] for jet in jets]
                u, eps = parameters(z, x, self.beta, self.K, self.alpha)
                return Fold(z, x, u, eps, (-b / norm, a / norm))
            z, allowed = (z[0] - distance * a / norm, z[1] - distance * b / norm), abs(distance) / 2


def _cosine(new: Fold, old: Fold) -> arb:
    return arb(new.tangent[0] * old.tangent[0] + new.tangent[1] * old.tangent[1])


def fold_curve(
    law: Law, beta: Any, excess: Any, K: sp.Rational, alpha: sp.Rational, fields: Pair, eps: Any
) -> dict[str, list[Any]]:
    """Return the fold curve through the cusp with these fields and this eps, in mpmath numbers."""
    with ctx.workprec(law.bits + 3 * max(0, -mp.mag(excess))):
        folds = FoldSet(law, from_mpf(beta), BALLS.constant(K), BALLS.constant(alpha))
        points = folds.through([*map(from_mpf, fields)], from_mpf(eps))
    return {name: [to_mpf(x) for x in column] for name, column in points.items()}
