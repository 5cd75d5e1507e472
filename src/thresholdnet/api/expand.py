"""The series of the heterogeneous cusp in delta = beta - beta_c, to any order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import sympy as sp
from mpmath import mp

from thresholdnet.api.arguments import Number, read_asymmetry
from thresholdnet.api.decimals import nearest
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, size
from thresholdnet.laws import LawLike, choose_mode, read_law
from thresholdnet.symbolic import exact, values
from thresholdnet.symbolic.terms import powers

MAX_ORDER = 14
MAX_ORDER_FOR_LAW = 60
MAX_EXACT_ORDER_FOR_LAW = 12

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


def expand(
    order: int = 1, *, law: LawLike = None, asymmetry: Number = 0, mode: int | None = None
) -> Expansion:
    """The first `order` terms of eps_c, of x1 - x2 and of u - u_c.

    Without a law the coefficients are in beta_c, x_c, alpha and f2, f3, ..., the derivatives of the
    density at its mode. With one, alpha is 1, and they are exact where that is practical.
    """
    K = read_asymmetry(asymmetry)
    notes: tuple[str, ...] = ()
    if law is None:
        if mode is not None:
            raise InputError("a mode can be chosen only together with a law")
        order = integer(order, "the order, without a law,", 1, MAX_ORDER)
        coefficients, count = exact.general(order, K), order
        if K and not _printable(terms[-1] for terms in coefficients.values()):
            raise InputError("the exact coefficients are too long: lower the order, or shorten K")
        numbers = {
            name: [_numerical(c) if K else None for c in cs] for name, cs in coefficients.items()
        }
    else:
        order = integer(order, "the order", 1, MAX_ORDER_FOR_LAW)
        chosen, notes = choose_mode(read_law(law), mode)
        numbers = values.for_law(chosen, order, K)
        known = exact.for_law(chosen, min(order, MAX_EXACT_ORDER_FOR_LAW), K) or {}
        count = len(list(takewhile(_printable, zip(*known.values(), strict=True))))
        coefficients = {
            name: [*known.get(name, [])[:count], *xs[count:]] for name, xs in numbers.items()
        }
        if count < order:
            notes += (f"from term {count + 1} on, the coefficients are values, and not exact",)
    terms = {
        name: tuple(
            Term(sp.Rational(j, 2), coefficients[name][k], numbers[name][k], exact=k < count)
            for k, j in enumerate(halves)
        )
        for name, halves in powers(order, K == 0).items()
    }
    return Expansion(**terms, notes=notes)


def _printable(coefficients: Iterable[sp.Expr]) -> bool:
    """Python refuses to print an integer of more than 4,300 digits."""
    return all(size(c) < 10_000 for c in coefficients)


def _numerical(coefficient: sp.Expr) -> sp.Expr:
    """The coefficient with a decimal for the number in front of each product of symbols."""
    roots = {root: root.evalf(400) for root in coefficient.atoms(sp.CRootOf)}
    parts = (x.as_independent(*x.free_symbols, as_Add=False) for x in sp.Add.make_args(coefficient))
    return sp.Add(*(c.xreplace(roots).evalf(values.DIGITS) * rest for c, rest in parts))
