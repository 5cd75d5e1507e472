"""The result of `blowup`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import sympy as sp


class Work(Protocol):
    """What a result computes on request."""

    def reduced(self, order: Any) -> tuple[sp.Expr, ...]: ...
    def expand(self, expression: Any, order: Any) -> sp.Expr: ...
    def branch(self, which: Any) -> "LeadingSolution": ...
    def symbols(self) -> dict[sp.Symbol, sp.Expr]: ...


@dataclass(frozen=True, repr=False, eq=False)
class LeadingSolution:
    """A solution of the leading equations.

    values: the unknowns at t = 0.
    real: whether they are real, or None if that depends on constants of no declared sign.
    jacobian, determinant: those of the leading equations by the unknowns, there.
    continues: whether the determinant is not zero. If so, one branch starts here, for all values
        of the constants that keep it so. If not, `reason` says which equation degenerates.
    """

    values: Mapping[sp.Symbol, sp.Expr]
    real: bool | None
    jacobian: sp.ImmutableMatrix
    determinant: sp.Expr
    continues: bool
    reason: str
    _series: Callable[[Any, Any], Any] = field(repr=False)

    def series(self, expression: Any = None, order: Any = 3) -> Any:
        """Return the series of an expression along the branch, with O(t**order).

        The expression is in the old or the new variables. Without one, return a dict with the
        series of each unknown. Raises NoResult if the branch does not continue.
        """
        return self._series(expression, order)

    def __repr__(self) -> str:
        where = ", ".join(f"{x} = {value}" for x, value in self.values.items())
        if not self.continues:
            return f"{where}: singular Jacobian, as {self.reason}"
        return f"{where}: continues, determinant {self.determinant}"

    def _latex_text(self) -> str:
        """Return the values and the determinant, as LaTeX for mathematics mode."""
        values = (f"{sp.latex(x)} = {sp.latex(value)}" for x, value in self.values.items())
        return r",\; ".join([*values, rf"\det = {sp.latex(self.determinant)}"])

    def _repr_latex_(self) -> str | None:
        return f"${self._latex_text()}$" if self.continues else None  # the text gives the reason


@dataclass(frozen=True, repr=False, eq=False)
class Blowup:
    """Equation k is parameter**powers[k] * (leading[k] + higher powers).

    jacobian: of `leading` by `unknowns`.
    solutions: those of leading = 0 that may be real. The ones that continue come first.
    notes: what `solutions` leaves out.
    """

    parameter: sp.Symbol
    unknowns: tuple[sp.Symbol, ...]
    powers: tuple[sp.Rational, ...]
    leading: tuple[sp.Expr, ...]
    jacobian: sp.ImmutableMatrix
    solutions: tuple[LeadingSolution, ...]
    notes: tuple[str, ...]
    _names: tuple[str, ...] = field(repr=False)
    _work: Work = field(repr=False)

    def reduced(self, order: Any = 1) -> tuple[sp.Expr, ...]:
        """Return each equation divided by its lowest power of t, with O(t**order)."""
        return self._work.reduced(order)

    def expand(self, expression: Any, order: Any = None) -> sp.Expr:
        """Return the series of an expression under the ansatz, with O(t**order).

        The unknowns are left free. Without an order, return the leading term alone.
        """
        return self._work.expand(expression, order)

    def branch(self, which: Any = None) -> LeadingSolution:
        """Choose a leading solution: by index, by a condition like S > 0, or by a dict of values.

        Exact values for all the unknowns may be any solution, even one that is not listed. Floats
        choose the nearest, or solve for one if the list may be incomplete. With no argument, it is
        the only solution that continues.
        """
        return self._work.branch(which)

    @property
    def symbols(self) -> dict[sp.Symbol, sp.Expr]:
        """The symbols that the results so far bring in: each with the derivative or the long
        value that it stands for, or with the equation that it solves."""
        return self._work.symbols()

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        for name, power, leading in zip(self._names, self.powers, self.leading, strict=True):
            yield f"{name}, over {self.parameter**power}:  {leading} + ... = 0"
        yield "Leading solutions:" if self.solutions else "No leading solution is listed."
        yield from (f"  {k}: {branch}" for k, branch in enumerate(self.solutions))
        for symbol, meaning in self._shown_symbols():
            verb = f"is any root of {meaning.lhs}" if meaning.is_Equality else f"= {meaning}"
            yield f"where {symbol} {verb}"
        yield from (f"Note: {note}" for note in self.notes)

    def _shown_symbols(self) -> list[tuple[sp.Symbol, sp.Expr]]:
        parts = (x for b in self.solutions for x in (*b.values.values(), b.determinant))
        shown = sp.Tuple(*self.leading, *parts).free_symbols
        return [(symbol, meaning) for symbol, meaning in self.symbols.items() if symbol in shown]

    def _repr_latex_(self) -> str | None:
        if self.notes or self._shown_symbols() or not all(b.continues for b in self.solutions):
            return None  # the text says more
        rows = [
            rf"0 &= {sp.latex(self.parameter**power)} \left[{sp.latex(leading)} + \dots\right]"
            for power, leading in zip(self.powers, self.leading, strict=True)
        ]
        rows += [rf"{k}: &\quad {branch._latex_text()}" for k, branch in enumerate(self.solutions)]
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"
