"""From a box to its one zero: found, narrowed, and given its stability."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import lt

from flint import acb, arb, arb_mat, ctx

from thresholdnet.certify.equilibria.ball_system import FieldEquations
from thresholdnet.certify.equilibria.corners import Corner, densities_beside
from thresholdnet.certify.equilibria.spectrum import eigenvalues, fine_eigenvalues
from thresholdnet.certify.krawczyk import Box, Map, Refused, inside, regular, tighten, unique_zero
from thresholdnet.errors import InputError
from thresholdnet.laws.evaluation.balls import around

NARROW = 2.0**-84  # the radius to which an activity is narrowed
SHARP = 2.0**-40  # and that of an eigenvalue, as a share of its real part


@dataclass(frozen=True)
class IsolatedRoot:
    fields: Box  # holds a zero
    region: Box  # holds that zero and no other
    corner: Corner | None = None


@dataclass(frozen=True)
class Zero:
    fields: Box
    activities: Box
    stable: bool  # if not, an eigenvalue is proved to have positive real part
    eigenvalues: Sequence[acb]  # the rightmost first; none where the density is unbounded
    one_sided: bool = True  # whether every block on an edge is steepest on the same side of it

    @property
    def index(self) -> int | None:
        """How many eigenvalues have positive real part, if the sign of each is proved.

        Blocks that are steep on opposite sides of their edges leave in directions that no one
        spectrum counts.
        """
        if not (self.one_sided or self.stable):
            return None
        signed = self.eigenvalues and all(x.real > 0 or x.real < 0 for x in self.eigenvalues)
        return sum(x.real > 0 for x in self.eigenvalues) if signed else None


def isolate(
    system: FieldEquations, box: Box, slopes: Box, guess: Box, corner: Corner | None = None
) -> IsolatedRoot | None:
    """Find a zero in or near the box, and prove that the box holds no other, or return None.
    `slopes` encloses the slopes of F on the box."""
    G = system.map(corner.pins if corner else {})
    if not regular(system.linearised(slopes)) or not (fields := _locate(G, guess, system.length)):
        return None
    if inside(fields, box):
        return IsolatedRoot(fields, box, corner)
    region = [x.union(around(z, x.rad() / 8 + z.rad())) for x, z in zip(box, fields, strict=True)]
    return IsolatedRoot(fields, region) if not corner and regular(G.jacobian(region)) else None


def _locate(G: Map, point: Box, length: arb) -> Box | None:
    """A tiny box that passes Krawczyk's test, about the end of Newton's method from the point."""
    usual, least, size = length / 2**92, length / 2 ** (ctx.prec - 40), arb("inf")
    while True:
        J, value = arb_mat(G.jacobian(point)).mid(), arb_mat(len(point), 1, G.value(point))
        step = J.solve(value, nonstop=True).entries()
        before, size = size, sum(map(abs, step), arb()).upper()
        if not size.is_finite():  # the Jacobian is singular
            return None
        point = [(z - x).mid() for z, x in zip(point, step, strict=True)]
        if size < length / 2**44 and (box := _tested(G, point, usual)):
            return box
        if size < least or not size > 4 * sum(x.rad() for x in step):  # no step can do better
            return _tested(G, point, 4 * size + least)
        if not size < before / 3:
            return None


def _tested(G: Map, point: Box, radius: arb) -> Box | None:
    box = [around(z, radius) for z in point]
    with suppress(Refused):
        unique_zero(G, box)
        return box
    return None


def describe(quick: FieldEquations, fine: FieldEquations, root: IsolatedRoot) -> Zero | None:
    """Narrow a zero and enclose its eigenvalues. Return None if its stability stays undecided."""
    pins, fields = root.corner.pins if root.corner else {}, root.fields
    for system, method in ((quick, eigenvalues), (fine, fine_eigenvalues)):
        if system is fine:
            with suppress(Refused):
                fields = tighten(system.map(pins), fields)
        activities, slopes = zip(*system.law_on(fields, pins), strict=True)
        if any(f < 0 for f in slopes):
            raise InputError(f"{system.law} is not a CDF: it decreases at an equilibrium's field")
        sides, bounded = densities_beside(system, root.corner, slopes)
        spectra = [_rightmost_first(method(system.linearised(f))) for f in sides]
        sharp = (x.real.rad() < SHARP * abs(x.real) for spectrum in spectra for x in spectrum)
        if all(y.rad() < NARROW for y in activities) and all(sharp):
            break
    unstable = any(x.real > 0 for spectrum in spectra for x in spectrum)
    stable = bounded and all(x.real < 0 for spectrum in spectra for x in spectrum)
    worst = max(spectra, key=lambda spectrum: float(spectrum[0].real)) if bounded else []
    one_sided = not (any(map(lt, sides[0], sides[-1])) and any(map(lt, sides[-1], sides[0])))
    return Zero(fields, activities, stable, worst, one_sided) if stable or unstable else None


def _rightmost_first(spectrum: list[acb]) -> list[acb]:
    return sorted(spectrum, key=lambda x: x.real.mid(), reverse=True)
