"""The results of `cusp` and `cusp_curve`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import sympy as sp

from thresholdnet.cusps.folds import fold_curve
from thresholdnet.decimals import aligned, nearest
from thresholdnet.errors import InputError
from thresholdnet.laws import read_law
from thresholdnet.model.cusp_problem import CUSP_VALUES, SCALAR_VALUES
from thresholdnet.precision import serial
from thresholdnet.results.cusp_figure import FoldCurve, draw
from thresholdnet.results.figures import axes
from thresholdnet.results.notebook import paragraphs, table
from thresholdnet.wording import printable

Real = Any  # an mpmath.mpf


@dataclass(frozen=True)
class ScalarCusp:
    z_c: Real
    x_c: Real
    beta_c: Real
    u_c: Real


@dataclass(frozen=True)
class Cusp:
    """One cusp. `contrast` is x1 - x2, `u_shift` is u - u_c, and z1, z2 are the local fields."""

    eps: Real
    u: Real
    x1: Real
    x2: Real
    cubic: Real
    unfolding: Real
    contrast: Real
    u_shift: Real
    z1: Real
    z2: Real
    other_eigenvalue: Real
    certified: bool = False
    enclosure: Mapping[str, tuple[Decimal, Decimal]] | None = None
    reason: str | None = None  # why a certificate that was asked for is missing


@dataclass(frozen=True, repr=False)
class CuspResult:
    """The cusps at one beta, that with x1 > x2 first. If only one exists there, `notes` says so."""

    law: str
    scalar: ScalarCusp
    beta: Real
    excess: Real
    cusps: tuple[Cusp, ...]
    digits: int
    notes: tuple[str, ...]
    alpha: sp.Rational = sp.S.One
    asymmetry: sp.Rational = sp.S.Zero
    blocks: int | None = None
    high: int | None = None

    def _strings(self, source: object, names: Iterable[str]) -> dict[str, Any]:
        return {name: nearest(getattr(source, name), self.digits) for name in names}

    def as_json(self) -> dict[str, Any]:
        cusps = [self._strings(c, CUSP_VALUES) | {"certified": c.certified} for c in self.cusps]
        for entry, cusp in zip(cusps, self.cusps, strict=True):
            if cusp.enclosure:
                entry["enclosure"] = {k: list(map(str, ends)) for k, ends in cusp.enclosure.items()}
            if cusp.reason:
                entry["reason"] = cusp.reason
        return {
            "law": self.law,
            "scalar": self._strings(self.scalar, SCALAR_VALUES),
            **self._strings(self, ["beta", "excess"]),
            "cusps": cusps,
            "notes": list(self.notes),
        }

    @serial()
    def folds(self) -> list[dict[str, np.ndarray]]:
        """Return the fold curve through each cusp, as arrays `eps`, `u`, `x1` and `x2`.

        It runs from zero coupling up to the cusp and down again. It is not certified.
        """
        return [
            {name: np.array(column, float) for name, column in self._fold_curve(cusp).items()}
            for cusp in self.cusps
        ]

    @serial()
    def plot(self, ax: Any = None) -> Any:
        """Draw each cusp within its fold curves, in the plane of eps and u. Returns the axes."""
        shown = self.cusps if self.asymmetry else self.cusps[:1]  # mirror cusps share their folds
        curves = [
            FoldCurve(f", {_side(c)}" if self.asymmetry else "", c.eps, c.u, self._fold_curve(c))
            for c in shown
        ]
        title = f"{printable(self.law)}\nbeta = {nearest(self.beta, min(self.digits, 6))}"
        title += f" (excess {nearest(self.excess, min(self.digits, 3))}){self._groups()}"
        return draw(axes(ax), curves, title)

    def _fold_curve(self, cusp: Cusp) -> dict[str, list[Real]]:
        setting = read_law(self.law), self.beta, self.excess, self.asymmetry, self.alpha
        return fold_curve(*setting, (cusp.z1, cusp.z2), cusp.eps)

    def _groups(self) -> str:
        return f", x1 in {self.high} of {self.blocks} blocks" if self.blocks else ""

    def _sections(self) -> list[tuple[str, dict[str, str]]]:
        sections = [(f"Scalar cusp of {self.law}", self._strings(self.scalar, SCALAR_VALUES))]
        for cusp in self.cusps:
            rows = self._strings(cusp, CUSP_VALUES[:6])
            title = f"Cusp with {_side(cusp)} at beta = {nearest(self.beta, self.digits)}"
            title += self._groups()
            if cusp.enclosure:
                rows = {k: "[{}, {}]".format(*cusp.enclosure[k]) for k in rows}
                title += ": certified"
            elif cusp.reason:
                title += f": NOT certified, {cusp.reason}"
            sections.append((title, rows))
        return sections

    def __repr__(self) -> str:
        return "\n".join(
            line for title, rows in self._sections() for line in (title, *aligned([*rows.items()]))
        )

    def _repr_html_(self) -> str:
        tables = (
            paragraphs([title]) + table(rows.items(), False) for title, rows in self._sections()
        )
        return "".join(tables) + _notes(self.notes)


class CuspCurve(list[CuspResult]):
    """A list of results along a branch."""

    def arrays(self, side: int = 0) -> dict[str, np.ndarray]:
        """Return `excess`, `beta` and each value of a cusp, as arrays of floats.

        Side 0 is the cusp with x1 > x2 and side 1 the other. Past the end of its branch it is NaN.
        """
        if side not in (0, 1):
            raise InputError("the side is 0, for the cusp with x1 > x2, or 1")
        cusps = [next((c for c in r.cusps if (c.contrast < 0) == side), None) for r in self]
        columns = {name: [getattr(r, name) for r in self] for name in ("excess", "beta")}
        columns |= {name: [getattr(c, name, np.nan) for c in cusps] for name in CUSP_VALUES}
        return {name: np.array(column, float) for name, column in columns.items()}

    def _repr_html_(self) -> str:
        rows = [["excess", "beta", *CUSP_VALUES[:4]]]
        for r in self:
            for cusp in r.cusps if r.asymmetry else r.cusps[:1]:
                values = (r.excess, r.beta, *(getattr(cusp, name) for name in CUSP_VALUES[:4]))
                rows.append([nearest(x, r.digits) for x in values])
        title = f"Cusps of {self[0].law}{self[0]._groups()}" if self else "No cusps"
        return paragraphs([title]) + table(rows) + _notes(n for r in self for n in r.notes)


def _side(cusp: Cusp) -> str:
    return "x1 > x2" if cusp.contrast > 0 else "x1 < x2"


def _notes(notes: Iterable[str]) -> str:
    return paragraphs(f"Note: {note}" for note in dict.fromkeys(notes))
