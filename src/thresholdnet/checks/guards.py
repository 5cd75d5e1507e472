"""Slips that happen in a check's own Python, before any method of `evidence` sees them.

`assertions` compiles each check so that its asserts, comparisons and powers pass through here.
"""

import inspect
import operator
from collections.abc import Iterator, ValuesView
from functools import partial
from typing import Any

import sympy as sp

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.instances import instances
from thresholdnet.checks.deciding.values import DISAGREE

_RELATIONS = {"lt": sp.Lt, "le": sp.Le, "gt": sp.Gt, "ge": sp.Ge}
_COLLECTIONS = (list, tuple, set, frozenset)


def is_verdict(result: Any) -> bool:
    """Return whether `result` is a truth value, an array of them, or a proposition."""
    kind = getattr(getattr(result, "dtype", None), "kind", None)
    proposition = any(
        getattr(result, name, None) is True for name in ("is_Boolean", "is_Relational")
    )
    return isinstance(result, bool) or kind == "b" or proposition


def verdicts_in(value: Any) -> Iterator[Any]:
    """Yield the truth values in a plain collection, at any depth."""
    if type(value) in (dict, *_COLLECTIONS) or isinstance(value, ValuesView):
        for item in value.values() if isinstance(value, dict) else value:
            yield from [item] if is_verdict(item) else verdicts_in(item)


def _is_true(verdict: Any) -> bool:
    return bool(verdict.all() if hasattr(verdict, "dtype") else verdict in (True, sp.true))


def asserted(value: Any) -> Any:
    """Return the value, or raise Undecided if its truth has nothing to do with the claim."""
    if isinstance(value, sp.Expr | sp.Poly | sp.MatrixBase):
        what = "a SymPy expression, which is true unless it is written 0: use evidence.equal"
    elif isinstance(value, sp.logic.boolalg.BooleanFunction):
        what = "a SymPy proposition, which is always true to Python: use evidence.implies"
    elif inspect.isroutine(value) or isinstance(value, partial):
        what = "a function, which is always true: call it"
    elif isinstance(value, Iterator):
        what = "a generator, which is always true: put all(...) round it"
    elif not all(map(_is_true, verdicts_in(value))):
        what = "a collection, which is true although a verdict in it is not: use all(...)"
    else:
        return value
    raise Undecided(f"the check asserts {what}")


def quantified(function: Any, items: Any) -> Any:
    """Evaluate all(items) or any(items) as the test of an assert, guarding each item."""
    if function in (all, any):
        return function(asserted(x) if getattr(x, "free_symbols", None) else x for x in items)
    if isinstance(items, Iterator) and getattr(function, "__module__", "").startswith("numpy"):
        raise Undecided("NumPy takes a generator to be true: use Python's all(...) or any(...)")
    return asserted(function(items))


def equality(name: str, left: Any, right: Any) -> Any:
    """Evaluate == or != inside a SymPy connective, and refuse it on symbolic sides. SymPy would
    swallow the bool before a method sees it."""
    if any(getattr(side, "free_symbols", None) for side in (left, right)):
        raise Undecided("== and != compare how expressions are written: use sympy.Eq and sympy.Ne")
    return getattr(operator, name)(left, right)


def ordered(name: str, left: Any, right: Any) -> Any:
    result = getattr(operator, name)(left, right)
    return confirmed(_RELATIONS[name], (left, right), result)


def confirmed(relation: Any, sides: Any, result: Any) -> Any:
    """Test numerically a relation that SymPy has replaced by true or false, and pass it on."""
    if not isinstance(result, sp.logic.boolalg.BooleanAtom):
        return result
    sides = [sp.sympify(side) for side in sides]
    if all(isinstance(x, sp.Expr) and not x.has(sp.Float) for x in sides) and not all(
        x.is_Number for x in sides
    ):
        claim = relation(*sides, evaluate=False)
        denied = sp.Not(claim, evaluate=False) if result else claim
        for instance in instances(claim, count=4, ends=True):
            if instance.meets([denied]):
                where = f" at {instance}" if str(instance) else ""
                raise Undecided(
                    f"{DISAGREE}: SymPy takes {claim} to be {result}, and it is not{where}"
                )
    return result


def raised(base: Any, exponent: Any) -> Any:
    """Return base**exponent, but leave a matrix's root unevaluated: SymPy takes sqrt(A^2) for A."""
    if isinstance(base, sp.MatPow) and not sp.sympify(exponent).is_integer:
        return sp.MatPow(base, exponent)
    return base**exponent
