"""The result of `expand`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp
from mpmath.libmp import prec_to_dps

from thresholdnet.decimals import nearest
from thresholdnet.errors import InputError
from thresholdnet.perturbation.exact_numbers import opened
from thresholdnet.precision import serial
from thresholdnet.results import typeset

_SIDES = {
    "eps": ("eps_c", r"\varepsilon_c"),
    "contrast": ("x1 - x2", "x_1 - x_2"),
    "u": ("u - u_c", "u - u_c"),
    **{name: (name, sp.latex(sp.Symbol(name))) for name in ("A", "S", "x1", "x2", "R1", "R2")},
}
_MEANINGS = {"delta": "delta = beta - beta_c", "w": "w = (beta - beta_c)/beta"}
_ROUNDED = "Each long decimal stands for the exact coefficient that it rounds."


@dataclass(frozen=True)
class Term:
    """coefficient * variable**power. `value` has numbers in place of exact constants."""

    power: sp.Rational
    coefficient: sp.Expr
    value: sp.Expr | None = None
    exact: bool = True


@dataclass(frozen=True)
class Remainder:
    """The error of a series is at most bound * variable**power, at each excess up to `up_to`."""

    power: sp.Rational
    bound: sp.Float
    up_to: sp.Rational


@dataclass(frozen=True, repr=False)
class Expansion:
    """The series at the cusp with x1 > x2. The other cusp has the opposite sign of the root of
    the variable. A quantity that was not asked for has no terms."""

    eps: tuple[Term, ...] = ()
    contrast: tuple[Term, ...] = ()
    u: tuple[Term, ...] = ()
    notes: tuple[str, ...] = ()
    A: tuple[Term, ...] = ()
    S: tuple[Term, ...] = ()
    x1: tuple[Term, ...] = ()
    x2: tuple[Term, ...] = ()
    R1: tuple[Term, ...] = ()
    R2: tuple[Term, ...] = ()
    variable: str = "delta"
    remainders: Mapping[str, Remainder] = field(default_factory=dict, hash=False)

    def _power(self, exponent: sp.Rational) -> sp.Expr:
        return sp.Symbol(self.variable) ** exponent

    def _asked(self) -> dict[str, tuple[Term, ...]]:
        return {name: terms for name in _SIDES if (terms := getattr(self, name))}

    @serial()
    def series(self, quantity: str) -> sp.Expr:
        """Return the sum of the terms of a quantity, such as "eps", in the symbol delta or w."""
        if quantity not in (asked := self._asked()):
            hint = ": ask `expand` for it, by `quantity`" if quantity in _SIDES else ""
            raise InputError(f"the quantity is one of {', '.join(asked)}, not {quantity!r}{hint}")
        return sp.Add(*(t.coefficient * self._power(t.power) for t in asked[quantity]))

    @serial()
    def as_json(self) -> dict[str, Any]:
        def entry(term: Term) -> dict[str, Any]:
            value = {} if term.value is None else {"value": _text(term.value)}
            coefficient = _text(opened(term.coefficient))
            return {
                "power": str(term.power),
                "coefficient": coefficient,
                **value,
                "exact": term.exact,
            }

        entries = {name: list(map(entry, terms)) for name, terms in self._asked().items()}
        remainders = {
            name: {"power": str(x.power), "bound": _bound(x), "up_to": str(x.up_to)}
            for name, x in self.remainders.items()
        }
        others = {"notes": list(self.notes), "variable": self.variable, "remainders": remainders}
        return entries | others

    def _roots(self) -> dict[sp.Expr, sp.Symbol]:
        """Return the algebraic number in the coefficients, if there is one, and its short name."""
        first = sp.Tuple(*(t.coefficient for terms in self._asked().values() for t in terms[:2]))
        name = "r_0" if sp.Symbol("r") in first.free_symbols else "r"
        return dict.fromkeys(first.atoms(sp.CRootOf), sp.Symbol(name))

    @serial()
    def __repr__(self) -> str:
        roots, lines = (
            self._roots(),
            [f"With {_MEANINGS[self.variable]}, at the cusp with x1 > x2:"],
        )
        for name, terms in self._asked().items():
            lines.append(f"{_SIDES[name][0]} =")
            for k, term in enumerate(terms):
                sign, power = "+" if k else " ", self._power(term.power)
                lines.append(
                    f"  {sign} {power} * ({_text(opened(term.coefficient).xreplace(roots))})"
                )
                if term.exact and term.value is not None and not term.coefficient.is_Integer:
                    lines.append(f"      coefficient = {_text(term.value)}")
            lines.append("  + ...")
        for root, r in roots.items():
            lines.append(f"where {r} = {_digits(root)}... solves {root.poly.as_expr(r)} = 0")
        return "\n".join([*lines, *self._inequalities()])

    def _inequalities(self) -> Iterator[str]:
        if self.remainders:
            yield "Proved, together with the existence of the generic cusp over this range:"
        for name, x in self.remainders.items():
            parts = (
                opened(term.coefficient) * self._power(term.power) for term in getattr(self, name)
            )
            terms = " + ".join(str(y) for y in parts if y != 0).replace("+ -", "- ") or "0"
            yield (
                f"|{_SIDES[name][0]} - ({terms})| <= {_bound(x)}*{self._power(x.power)}"
                f"  for 0 < {self.variable} <= {self._end(x)}"
            )
        if self._is_rounded():
            yield _ROUNDED

    def _end(self, remainder: Remainder) -> sp.Expr:
        """Return the value of the variable at the end of the range."""
        excess = remainder.up_to
        return excess / (1 + excess) if self.variable == "w" else excess * sp.Symbol("beta_c")

    def _is_rounded(self) -> bool:
        return not all(term.exact for name in self.remainders for term in getattr(self, name))

    @serial()
    def latex(self) -> str:
        """Return the series as a LaTeX align* environment, which needs amsmath."""
        rows = [row for name in self._asked() for row in self._latex_rows(name)]
        for root, r in self._roots().items():
            rows.append(rf"{sp.latex(r)} &= {_digits(root)}\ldots")
            terms = root.poly.as_expr(r).as_ordered_terms()
            rows += _rows("0", [[piece for x in terms for piece in typeset.pieces(x)]])
        if self._is_rounded():
            rows.append(rf"&\text{{{_ROUNDED}}}")
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def _latex_rows(self, name: str) -> Iterator[str]:
        roots, summands = self._roots(), []
        for term in getattr(self, name):
            power = sp.latex(self._power(term.power), fold_frac_powers=True)
            if term.coefficient != 0:
                *body, last = typeset.pieces(opened(term.coefficient).xreplace(roots))
                summands.append([*body, rf"{last} \, {power}" if term.power else last])
        summands = summands or [["0"]]
        if name in self.remainders:
            return self._latex_inequality(name, summands)
        summands[-1].append(rf"+ o\bigl({power}\bigr)")
        return _rows(_SIDES[name][1], summands)

    def _latex_inequality(self, name: str, summands: list[list[str]]) -> Iterator[str]:
        x = self.remainders[name]
        summands[0][0] = rf"\Bigl| {_SIDES[name][1]} - \Bigl( {summands[0][0].removeprefix('+ ')}"
        summands[-1][-1] += r" \Bigr) \Bigr|"
        first, *others = typeset.lines(summands)
        yield from (f"&{first}", *(rf"&\quad {line}" for line in others))
        bound = re.sub(r"e\+?(-?\d+)", r" \\cdot 10^{\1}", _bound(x))
        power, variable = (sp.latex(self._power(k), fold_frac_powers=True) for k in (x.power, 1))
        end = sp.latex(self._end(x))
        yield rf"&\quad \le {bound} \, {power} \qquad \text{{for }} 0 < {variable} \le {end}"

    def _repr_latex_(self) -> str:
        return self.latex()


def _rows(side: str, summands: list[list[str]]) -> Iterator[str]:
    first, *others = typeset.lines(summands)
    yield f"{side} &= {first.removeprefix('+ ')}"
    yield from (rf"&\quad {line}" for line in others)


def _bound(remainder: Remainder) -> str:
    return nearest(remainder.bound, 3)


def _digits(root: sp.Expr) -> str:
    return nearest(root.evalf(60), 15)


def _text(expr: sp.Expr) -> str:
    if expr.is_Float:
        return nearest(expr, prec_to_dps(expr._prec))
    radical, rest = typeset.radicals_apart(expr)
    text = str(sp.sstr(rest, order="none" if len(rest.args) > 12 else None))
    return text if radical == 1 else f"{radical}*({text})"
