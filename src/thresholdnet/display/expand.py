"""The result of `expand`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp
from mpmath import mp

from thresholdnet.display.decimals import nearest
from thresholdnet.errors import InputError
from thresholdnet.symbolic import exact, values

_SIDES = {
    "eps": ("eps_c", r"\varepsilon_c"),
    "contrast": ("x1 - x2", "x_1 - x_2"),
    "u": ("u - u_c", "u - u_c"),
}
_TERMS_A_LINE = 3


@dataclass(frozen=True)
class Term:
    """coefficient * delta**power. `value` has numbers in place of exact constants."""

    power: sp.Rational
    coefficient: sp.Expr
    value: sp.Expr | None = None
    exact: bool = True


@dataclass(frozen=True, repr=False)
class Expansion:
    """The series at the cusp with x1 > x2. The other cusp has the opposite sign of sqrt(delta)."""

    eps: tuple[Term, ...]
    contrast: tuple[Term, ...]
    u: tuple[Term, ...]
    notes: tuple[str, ...] = ()

    def series(self, quantity: str) -> sp.Expr:
        """The sum of the terms of "eps", "contrast" or "u", in the symbol delta."""
        if quantity not in _SIDES:
            raise InputError(f"the quantity is one of {', '.join(_SIDES)}, not {quantity!r}")
        return sp.Add(*(t.coefficient * exact.delta**t.power for t in getattr(self, quantity)))

    def as_json(self) -> dict[str, Any]:
        def entry(term: Term) -> dict[str, Any]:
            value = {} if term.value is None else {"value": _text(term.value)}
            coefficient = _text(term.coefficient)
            return {
                "power": str(term.power),
                "coefficient": coefficient,
                **value,
                "exact": term.exact,
            }

        terms = {name: list(map(entry, getattr(self, name))) for name in _SIDES}
        return {**terms, "notes": list(self.notes)}

    def _roots(self) -> dict[sp.Expr, sp.Symbol]:
        """The algebraic number in the coefficients, if there is one, and its short name."""
        terms = (*self.eps[:2], *self.contrast[:2])
        return {root: sp.Symbol("r") for t in terms for root in t.coefficient.atoms(sp.CRootOf)}

    def __repr__(self) -> str:
        roots, lines = self._roots(), ["With delta = beta - beta_c, at the cusp with x1 > x2:"]
        for name, (side, _) in _SIDES.items():
            lines.append(f"{side} =")
            for k, term in enumerate(getattr(self, name)):
                sign, power = "+" if k else " ", exact.delta**term.power
                lines.append(f"  {sign} {power} * ({_text(term.coefficient.xreplace(roots))})")
                if term.exact and term.value is not None and not term.coefficient.is_Integer:
                    lines.append(f"      coefficient = {_text(term.value)}")
            lines.append("  + ...")
        for root, r in roots.items():
            lines.append(f"where r = {root.evalf(15)}... solves {root.poly.as_expr(r)} = 0")
        return "\n".join(lines)

    def latex(self) -> str:
        """An align* environment. It needs amsmath."""
        rows = [row for name in _SIDES for row in self._latex_rows(name)]
        for root, r in self._roots().items():
            equation = sp.latex(root.poly.as_expr(r))
            rows.append(rf"r &= {root.evalf(15)}\ldots, \qquad {equation} = 0")
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def _latex_rows(self, name: str) -> Iterator[str]:
        start, roots = rf"{_SIDES[name][1]} &= ", self._roots()
        for term in getattr(self, name):
            summands = sp.Add.make_args(term.coefficient.xreplace(roots))
            if summands == (0,):
                continue
            pieces = [sp.latex(x) for x in summands]
            pieces[1:] = [x if x.startswith("-") else "+ " + x for x in pieces[1:]]
            lines = [
                " ".join(pieces[k : k + _TERMS_A_LINE])
                for k in range(0, len(pieces), _TERMS_A_LINE)
            ]
            body = " \\\\\n&\\qquad ".join(lines)
            yield rf"{start}\biggl({body}\biggr) {sp.latex(exact.delta**term.power)}"
            start = r"&\quad + "
        yield rf"&\quad + o\bigl({sp.latex(exact.delta**term.power)}\bigr)"

    def _repr_latex_(self) -> str:
        return self.latex()


def _text(expr: sp.Expr) -> str:
    if expr.is_Float:
        return nearest(mp.make_mpf(expr._mpf_), values.DIGITS)
    return str(sp.sstr(expr, order="none" if len(expr.args) > 12 else None))
