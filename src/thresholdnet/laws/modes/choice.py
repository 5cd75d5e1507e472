"""The modes of a law, how flat each is, and the choice of one."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy as sp
from flint import arb, ctx

from thresholdnet.errors import InputError
from thresholdnet.formula import integer
from thresholdnet.laws.bounds.cells import Cell
from thresholdnet.laws.bounds.enclosure import beside
from thresholdnet.laws.evaluation.balls import simple_zero
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR
from thresholdnet.laws.law import Law
from thresholdnet.laws.modes.closed_forms import critical_point, stated_mode, tractable
from thresholdnet.laws.modes.search import MAX_FLATNESS, peaks

__all__ = ["MAX_FLATNESS", "Mode", "choose_mode", "find_modes"]


@dataclass(frozen=True, eq=False)
class Mode:
    """A smooth local maximum of the density, inside the support.

    The density's first nonzero derivative there has the order 2 * `flatness`. A precision of `bits`
    tells that derivative from zero.
    """

    law: Law
    near: arb
    height: arb
    bits: int
    flatness: int = 1

    def __str__(self) -> str:
        """Print the mode's position, as 0 if only the noise of the search makes it nonzero."""
        with ctx.workprec(self.bits):
            at_zero = not abs(self.law.jet(arb(0), 1)[1] / self.height - 1) > 1e-30
        return (
            "0" if at_zero and abs(self.near * self.height) < 1e-40 else f"{float(self.near):.6g}"
        )

    def ball(self) -> arb:
        """Enclose z_c at the current precision: the stated mode, or a simple zero of f^(2P-1)."""
        stated = self.law.components[0].mode() if self.law.stated else None
        return _enclosed(self, ctx.prec) if stated is None else stated

    def exact(self) -> sp.Expr | None:
        """Return z_c in closed form, if the family states it or exact algebra confirms a guess."""
        return self._exact

    @cached_property
    def _exact(self) -> sp.Expr | None:
        if not tractable(self.law):
            return None
        if self.law.stated:
            return stated_mode(self.law.components[0])
        with ctx.workprec(4 * self.law.bits):
            return critical_point(self.law, self.ball(), 2 * self.flatness - 1)

    @property
    def proved(self) -> bool:
        """Whether the derivatives below the order 2P vanish by proof, and not just numerically."""
        return self.flatness == 1 or self.exact() is not None


@lru_cache(maxsize=64)
def _enclosed(mode: Mode, precision: int) -> arb:
    order = 2 * mode.flatness
    with ctx.workprec(precision + mode.bits):
        z = simple_zero(lambda z: mode.law.jet(z, order + 1)[order:], mode.near, 1 / mode.height)
    return arb(0, abs(z).upper()) if z.is_finite() and z.contains(0) else z


def find_modes(law: Law) -> tuple[Mode, ...]:
    """Return the modes from left to right, by a search unless a family states them."""
    return _search(law)[0]


@lru_cache(maxsize=64)
def _search(law: Law) -> tuple[tuple[Mode, ...], str]:
    """Return the modes, and the place where a higher one is not ruled out, if there is one."""
    with ctx.workprec(2 * law.bits):
        if law.stated:
            at = law.components[0].mode()
            return () if at is None else (Mode(law, at.mid(), law.jet(at, 1)[1], law.bits),), ""
        search = peaks(law)
        found = tuple(_found(law, x.z, x.order, x.bits) for x in search.found)
        highest = max((mode.height.mid() for mode in found), default=arb(0))
        doubtful = [cell for cell in search.undecided if not cell.density.high <= highest]
        return found, Cell.where(doubtful) if doubtful else ""


def _found(law: Law, z: arb, order: int, precision: int) -> Mode:
    with ctx.workprec(precision):
        jet = law.jet(z.mid(), order + 2)
        smallness = abs(jet[1] ** (order + 2) / jet[-1]).log() / arb(2).log()
        lost = int(float(smallness)) if 0 < smallness < precision else 0
        return Mode(law, z.mid(), jet[1], law.bits + 2 * lost, (order + 1) // 2)


def choose_mode(
    law: Law, number: int | None = None, *, flat: bool = False
) -> tuple[Mode, tuple[str, ...]]:
    """Mode `number`, counted from 1 at the left, or else the highest; and what to tell the user.

    A flat top is refused unless `flat` is set.
    """
    (found, doubt), number = _search(law), law.preferred_mode if number is None else number
    if doubt and not found:
        raise InputError(
            f"no smooth maximum of the density of {law} was found, but the search for an interior "
            f"mode is undecided {doubt}"
        )
    if not found:
        raise InputError(f"{law} has no interior mode: its density has no smooth maximum")
    if number is None:
        with ctx.workprec(law.bits):
            top = max(mode.height.mid() for mode in found) * (1 - arb(1e-25))
            number = next(k for k, mode in enumerate(found, 1) if mode.height > top)
    chosen, notes = found[integer(number, "the mode", 1, len(found)) - 1], law.notes
    if chosen.flatness > MAX_FLATNESS:
        raise InputError(f"{law} has a flat top at z = {chosen}, past the limit P = {MAX_FLATNESS}")
    if chosen.flatness > 1 and not flat:
        raise InputError(f"{law} has a flat top at z = {chosen}: this needs f'' < 0 there")
    if len(found) > 1:
        listing = "; ".join(
            f"{k}: z = {mode}, f = {float(mode.height):.6g}" for k, mode in enumerate(found, 1)
        )
        several = f"the law has {len(found)} modes ({listing})"
        notes += (f"{several}; using mode {number}, --mode picks another",)
    notes += _higher_corner(chosen)
    if doubt:
        notes += (f"the search for modes could not rule out a higher one {doubt}",)
    if not chosen.proved:
        notes += (
            f"the top at z = {chosen} is taken as flat, with P = {chosen.flatness}, on numerical "
            f"evidence: the density's derivatives below order {2 * chosen.flatness} vanish there "
            "to 1,200 digits, which exact algebra did not confirm",
        )
    return chosen, notes


@lru_cache(maxsize=64)
def _higher_corner(mode: Mode) -> tuple[str, ...]:
    """Return a note if the density is higher at an edge of a component than at this mode."""
    law = mode.law
    with ctx.workprec(2 * law.bits):
        edges = () if law.stated else law.exact_edges
        sides = [(*beside(law, edge, side, HAIR), edge) for edge in edges for side in (-1, 1)]
        higher = [side for side in sides if side[0] > mode.height]
        if not higher:
            return ()
        least, most, edge = max(higher, key=lambda side: side[0])
        height = f"f = {float(least):.6g}" if most.is_finite() else "f is unbounded"
        return (
            f"the density is higher at its corner z = {float(edge):.6g}, where {height}, than at "
            f"this mode, where f = {float(mode.height):.6g}, so bistability starts earlier than "
            "at this mode's beta_c",
        )
