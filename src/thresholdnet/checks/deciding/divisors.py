"""What SymPy takes to be nonzero when it evaluates a limit, an integral or a sum."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy as sp

from thresholdnet.checks.deciding.values import denominators
from thresholdnet.perturbation import budget


def factors(expressions: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Return the factors of these expressions that may vanish. Each is listed once, whatever its
    sign, its power and its multiple."""
    found = set()
    for expr in expressions:
        for factor in sp.Mul.make_args(sp.factor(sp.numer(sp.together(expr)))):
            base = factor.base if factor.is_Pow and factor.exp.is_positive else factor
            found.add(-base if base.could_extract_minus_sign() else base)
    return [x for x in sp.ordered(found) if x.is_zero is None and not isinstance(x, sp.exp)]


def divisors(*sides: Any) -> list[sp.Expr]:
    """Return what the derivation divides by, although its result may not show that."""
    below = (x for node in _nodes(sides) for x in _divisors(node))
    return _in_the_symbols(below, sides)


def suspects(*sides: Any) -> list[sp.Expr]:
    """Return the divisors, and each other coefficient at whose zeros a formula may change."""
    coefficients = (x for node in _nodes(sides) for x in _coefficients(node))
    return list(dict.fromkeys([*divisors(*sides), *_in_the_symbols(coefficients, sides)]))


def _nodes(sides: Any) -> list[Any]:
    found = {x for side in sides for x in side.atoms(sp.Limit, sp.Integral, sp.Sum)}
    return [x for x in sp.ordered(found) if x.free_symbols]


def _in_the_symbols(expressions: Iterable[sp.Expr], sides: Any) -> list[sp.Expr]:
    free = {x for side in sides for x in side.free_symbols}
    return [x for x in factors(expressions) if x.free_symbols and x.free_symbols <= free]


def _coefficients(node: Any) -> Iterator[sp.Expr]:
    """Yield the sums that multiply a power or a function of the bound variable."""
    for x in [node.args[1]] if isinstance(node, sp.Limit) else node.variables:
        for part in node.args[0].atoms(sp.Add, sp.Mul):
            if part.has(x) and part.is_commutative:
                found = map(sp.S, part.as_coefficients_dict(x).values())
                yield from (c for c in found if c.has(sp.Add) and not c.has(x))


@lru_cache(maxsize=256)
def _divisors(node: Any) -> list[sp.Expr]:
    """Return what SymPy may divide by: a limit's coefficients, or the denominators of an integral
    or a sum whose upper end is left open."""
    if isinstance(node, sp.Limit):
        return list(_coefficients(node))

    def left_open() -> sp.Expr:
        if isinstance(node, sp.Integral):
            return sp.integrate(node.function, *node.variables)
        ranges = ((k, 0, sp.Dummy(integer=True, positive=True)) for k in node.variables)
        return sp.summation(node.function, *ranges)

    with suppress(Exception):  # SymPy may fail here, and still know the definite value
        if (formula := budget.within(budget.SYMPY_CALLS, left_open)) is not None:
            return denominators(formula)
    return list(_coefficients(node))
