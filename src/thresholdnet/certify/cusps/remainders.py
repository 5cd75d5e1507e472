"""Bounds on the errors of the series of the cusp, over a chain of cells from the onset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from flint import arb

from thresholdnet.certify.cusps import branch
from thresholdnet.certify.cusps.branch import Cell, Start
from thresholdnet.certify.krawczyk import require
from thresholdnet.certify.taylor_models import Model
from thresholdnet.laws import Mode


@dataclass(frozen=True)
class Cover:
    """The branch from the onset to the end of the cell `last`, which is None at first.

    For each quantity in `names`, `series` holds its first `order` coefficients. Their error, over
    the next term's power of the variable, is `errors` in the last cell and at most `bounds` in all.
    """

    mode: Mode
    terms: int
    names: Sequence[str]
    variable: str
    order: int
    last: Cell | None = None
    series: Mapping[str, list[arb]] = field(default_factory=dict)
    errors: Mapping[str, Model] = field(default_factory=dict)
    bounds: Mapping[str, arb] = field(default_factory=dict)

    @cached_property
    def end(self) -> Start:
        return self.last.end() if self.last else branch.onset(self.mode, self.terms)

    def extended(self, width: arb) -> "Cover":
        """Return the cover with one more cell of this width, or raise Refused."""
        cell = branch.cell(self.end, width)
        series = self.series or {x: self._coefficients(cell, x) for x in self.names}
        errors = {x: self._error(cell, x, series[x]) for x in self.names}
        bounds = {}
        for name, error in errors.items():
            sizes = [x.abs_upper() for x in error.pieces(width)]
            require(all(x.is_finite() for x in sizes), "a remainder is not bounded")
            bounds[name] = max(*sizes, self.bounds.get(name, arb(0)))
        return replace(self, last=cell, series=series, errors=errors, bounds=bounds)

    def passes(self, excess: arb) -> bool:
        """Return whether the bounds hold at every excess up to this one.

        The excess is continuous along the branch and starts at zero, so it takes each value up to
        its last.
        """
        return self.last is not None and self.last.excess()(self.last.width) > excess

    def _scaled(self, cell: Cell, name: str) -> tuple[Model, Model]:
        """Return a quantity over its leading power of the variable, and the variable over s^2."""
        v = cell.state[self.variable]
        return cell.state[name] / (v.sqrt() if name == "contrast" else v), v

    def _coefficients(self, first: Cell, name: str) -> list[arb]:
        left, v = self._scaled(first, name)
        found, inverse = [], 1 / v
        for _ in range(self.order):
            found.append(left[0])
            left = (left - left[0]).lowered(2) * inverse  # it is even in s
        return found

    def _error(self, cell: Cell, name: str, series: Sequence[arb]) -> Model:
        left, v = self._scaled(cell, name)
        total, inverse, whole = v.like(0), 1 / v, cell.cusp.s * cell.cusp.s * v
        for c in reversed(series):
            total = total * whole + c
        left -= total
        for _ in series:
            left = cell.cusp.over(left, 2) * inverse
        return left
