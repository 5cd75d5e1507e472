"""An equilibrium with fields exactly on edges of the support, where F need have no derivative.

Such a zero can be isolated although the slopes about it admit a singular Jacobian, as z = 0 is for
an exponential law at u = 0. No enclosure tells it from two zeros or none, so it is found exactly.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.certify.equilibria.ball_system import FieldEquations, Pins
from thresholdnet.certify.krawczyk import Box
from thresholdnet.laws.evaluation.balls import BALLS, around
from thresholdnet.model.proposals import separating

Edges = Mapping[int, sp.Expr]  # blocks, each with an edge


@dataclass(frozen=True)
class Corner:
    """A box in which every zero has some fields on the `edges`, with the activities `pins`.

    Conversely, with those activities held fixed, any zero in the box has these fields.
    """

    box: Box
    edges: Edges
    pins: Pins


def corner_in(system: FieldEquations, box: Box) -> Corner | None:
    """Look for a Corner in a much larger box, so that it covers the neighbouring boxes too."""
    beta, stimulus, B = system.given
    if any(isinstance(x, arb) for x in (beta, stimulus, *(x for row in B for x in row))):
        return None
    reach = 16 * max(z.rad() for z in box) + system.length / 2 ** (ctx.prec // 2)
    box = [around(z, reach) for z in box]
    edges = _solved(system, box)
    if not edges or not _alone(system, edges, (4 * reach).upper()):
        return None
    return Corner(box, edges, {j: BALLS.constant(system.exact_cdf(at)) for j, at in edges.items()})


def densities_beside(
    system: FieldEquations, corner: Corner | None, slopes: Box
) -> tuple[list[Box], bool]:
    """Return the densities just above and just below a zero, and whether all are bounded.

    An unbounded density is replaced by a lower bound, which can only make the zero more stable.
    """
    if corner is None:
        return [slopes], True
    sides: list[Box] = []
    width, bounded = (system.length / 2 ** (ctx.prec - 60)).mid(), True
    for sign in (1, -1):
        densities = [*slopes]
        for j, edge in corner.edges.items():
            least, most = system.beside(edge, sign, width)
            densities[j] = least.union(most) if most.is_finite() else least
            bounded &= most.is_finite()
        sides.append(densities)
    return sides, bounded


def _solved(system: FieldEquations, box: Box) -> Edges:
    """Return the blocks near an edge whose equations hold exactly on it, with their edges. The
    equations may use only these blocks' activities, and activities that are constant on the box."""
    beta, stimulus, B = system.given
    edges = {j: edge for j, z in enumerate(box) for edge in system.edges_in(z)}
    others = [j for j in range(system.m) if edges and j not in edges]
    flat = {j: box[j].mid().fmpq() for j in others if system.ranges(box[j])[1].is_zero()}
    points = {j: sp.Rational(int(z.p), int(z.q)) for j, z in flat.items()}

    def holds(i: int) -> bool:
        fields, inputs = points | edges, [j for j in range(system.m) if B[i][j] != 0]
        if not all(j in fields for j in inputs):
            return False
        total = sum(sp.Rational(B[i][j]) * system.exact_cdf(fields[j]) for j in inputs)
        return bool(sp.expand(sp.Rational(stimulus) + sp.Rational(beta) * total - edges[i]) == 0)

    while failed := [i for i in edges if not holds(i)]:
        edges = {i: edge for i, edge in edges.items() if i not in failed}
    return edges


def _alone(system: FieldEquations, edges: Edges, width: arb) -> bool:
    """Return whether the equations of the blocks on `edges` have no other solution within `width`.

    For each choice of sides, the change in the equations is a sum of rays with weights >= 0, not
    all zero. It is not zero if one vector has a positive product with every ray.
    """

    def rays(j: int, sign: int) -> list[list[arb]]:
        least, most = system.beside(edges[j], sign, width)
        steps = [(1, least), (1, most) if most.is_finite() else (0, 1)]  # of field and activity
        return [
            [sign * (system.rows[i][j] * dy - dz * (i == j)) for i in edges] for dz, dy in steps
        ]

    known = {(j, sign): rays(j, sign) for j in edges for sign in (1, -1)}
    # A continuum most often leaves with all blocks on one side, so those choices come first.
    for signs in sorted(product((1, -1), repeat=len(edges)), key=lambda signs: -abs(sum(signs))):
        cone = [ray for j, sign in zip(edges, signs, strict=True) for ray in known[j, sign]]
        vector = separating(np.array(cone, float)).tolist()
        if not all(sum(c * x for c, x in zip(vector, ray, strict=True)) > 0 for ray in cone):
            return False
    return True
