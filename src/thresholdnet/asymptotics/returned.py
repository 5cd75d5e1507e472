"""Remember what `expand` has returned, so that a check can recognise it in a step.

Its letters are plain SymPy symbols, which nothing else tells from a user's own of the same names.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import sympy as sp

_unread: dict[tuple[sp.Expr, sp.Expr], sp.Symbol] = {}  # coefficient and power, with the variable
_marks: dict[sp.Expr, set[sp.Symbol]] = {}


def remember(variable: sp.Symbol, terms: Iterable[tuple[sp.Expr, sp.Rational]]) -> None:
    _unread.update({(coefficient, variable**power): variable for coefficient, power in terms})


def variables_held(*sides: Any) -> set[sp.Symbol]:
    """Return the variable of each series of which these expressions hold a recognisable part."""
    while _unread:
        (coefficient, power), variable = _unread.popitem()
        for mark in _marks_of(coefficient, power):
            _marks.setdefault(mark, set()).add(variable)
    parts = {x for side in sides for x in side.atoms(sp.Mul, sp.Pow)}
    letters = {_letters(x) for x in parts}
    variables = {variable for found in _marks.values() for variable in found}
    letters |= {x.as_independent(*variables, as_Add=False)[0] for x in letters if variables}
    return {variable for x in parts | letters for variable in _marks.get(x, ())}


def _marks_of(coefficient: sp.Expr, power: sp.Expr) -> Iterator[sp.Expr]:
    """Yield the term, its roots, and the product of letters in each summand of its coefficient."""
    term = coefficient * power
    roots = (x for x in term.atoms(sp.Pow) if not x.exp.is_integer)
    found = (term, *roots, *map(_letters, sp.Add.make_args(coefficient)))
    return (x for x in found if x.free_symbols and not x.is_Symbol)


def _letters(product: sp.Expr) -> sp.Expr:
    return sp.Mul(*(x for x in sp.Mul.make_args(product) if x.free_symbols))
