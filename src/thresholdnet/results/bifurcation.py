"""The results of `bifurcation`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from thresholdnet.decimals import aligned
from thresholdnet.results import notebook


@dataclass(frozen=True, repr=False, eq=False)
class BifurcationPoint:
    """A fold, a cusp or a Hopf point.

    values: the state, the parameters, and the constants that were given.
    coefficients: those of its kind, by name. One that is undefined at the point is left out.
    certified: whether it is proved to be a generic point of that kind. If not, `reason` says why.
    offsets: for each parameter, the symbol that stands for its offset in `reduced`.
    """

    values: Mapping[sp.Symbol, sp.Expr]
    coefficients: Mapping[str, sp.Expr]
    certified: bool
    reason: str | None
    offsets: Mapping[sp.Symbol, sp.Symbol]
    _noun: str
    _notes: tuple[str, ...]
    _reduced: Callable[[Any, Any], sp.Expr] = field(repr=False)

    def reduced(self, s: sp.Symbol, order: int) -> sp.Expr:
        """Return Appendix B's scalar equation at a fold or a cusp, for `blowup`.

        It is the Taylor polynomial of total degree `order` in s, the coordinate along the null
        vector, and the `offsets`. At a point from a guess, its coefficients print like floats,
        but are exact numbers that `evalf` gives to any precision.
        """
        return self._reduced(s, order)

    def _heading(self) -> str:
        verdict = "certified" if self.certified else f"not certified: {self.reason}"
        return f"{self._noun[0].upper()}{self._noun[1:]}, {verdict}"

    def _rows(self) -> list[tuple[str, str]]:
        return [(str(k), str(x)) for k, x in (*self.values.items(), *self.coefficients.items())]

    def __repr__(self) -> str:
        notes = (f"Note: {note}" for note in self._notes)
        return "\n".join([self._heading(), *aligned(self._rows()), *notes])

    def _repr_html_(self) -> str:
        table = notebook.table(self._rows(), headed=False)
        return notebook.paragraphs([self._heading()]) + table + notebook.paragraphs(self._notes)


@dataclass(frozen=True, repr=False, eq=False)
class Bifurcation:
    """The folds, the cusps or the Hopf points of a vector field."""

    _title: str
    _equations: Callable[[], tuple[sp.Expr, ...]]
    _at: Callable[[Any, Any], BifurcationPoint]

    @property
    def equations(self) -> tuple[sp.Expr, ...]:
        """The field, and then the conditions of this kind, as expressions that vanish there."""
        return self._equations()

    def at(self, point: Mapping[sp.Symbol, Any], digits: int = 30) -> BifurcationPoint:
        """Check an exact point, or find and certify one from a guess.

        `point` gives the state and the parameters, and may give constants. If a state variable or
        a parameter has a float, they are a guess, and the result has `digits` correct digits.
        """
        return self._at(point, digits)

    def __repr__(self) -> str:
        return f"<{self._title}>"
