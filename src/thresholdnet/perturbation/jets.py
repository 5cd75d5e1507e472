"""Undefined functions and their derivatives, which SymPy's own `series` mishandles."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from thresholdnet.errors import InputError
from thresholdnet.perturbation.exact_numbers import Exact, sealed

Orders = tuple[int, ...]


class Jet(sp.Function):  # type: ignore[misc]
    """A derivative of the undefined `function`, of these `orders` in its arguments."""

    function: Any
    orders: Orders

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        orders = tuple(n + (k == argindex) for k, n in enumerate(self.orders, 1))
        return jet(self.function, orders)(*self.args)

    def in_sympy(self) -> sp.Expr:
        point = [in_sympy(x) for x in self.args]
        slots = [sp.Dummy(f"x{k}") for k, _ in enumerate(point, 1)]
        derivative = self.function(*slots).diff(*zip(slots, self.orders, strict=True))
        at = derivative.subs(list(zip(slots, point, strict=True)))
        return Subs(*at.args) if isinstance(at, sp.Subs) else at


class Subs(sp.Subs):  # type: ignore[misc]
    """A corrected Subs. SymPy's takes G_xxy and G_xyy for equal where the coordinates are equal."""

    def _hashable_content(self) -> tuple[Any, ...]:
        return tuple(self.args)


@cache
def jet(function: Any, orders: Orders) -> Any:
    name = "_".join(map(str, (function, *orders))) if any(orders) else str(function)
    return type(name, (Jet,), {"function": function, "orders": orders})


def in_sympy(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({x: x.in_sympy() for x in expr.atoms(Jet)})


def for_user(expr: sp.Expr) -> sp.Expr:
    """Return the expression for a result: with SymPy's own derivatives, and safe to round."""
    return sealed(in_sympy(expr))


def with_jets(expr: sp.Expr) -> sp.Expr:
    """Return `expr` with its derivatives carried out, and its decimals as exact fractions."""

    @cache
    def convert(x: sp.Expr) -> sp.Expr:
        if x.is_Float:
            return _spelled(x)
        if not x.args or isinstance(x, sp.CRootOf):
            return x
        if isinstance(x, Exact):
            return convert(x.args[0])
        if isinstance(x, sp.Derivative):
            return _derivatives(convert(x.expr), x.variable_count)
        if isinstance(x, sp.Subs):
            point = zip(x.variables, map(convert, x.point), strict=True)
            return convert(x.expr).xreplace(dict(point))
        if isinstance(x, sp.Sum | sp.Product | sp.Integral):
            raise InputError(
                f"cannot expand an unevaluated {type(x).__name__}: carry it out with doit(), "
                "or put an undefined function in its place"
            )
        arguments = tuple(map(convert, x.args))
        if isinstance(x, AppliedUndef):
            return jet(x.func, (0,) * len(arguments))(*arguments)
        return x if arguments == x.args else x.func(*arguments)

    return convert(expr)


def _spelled(x: sp.Float) -> sp.Rational:
    exact = sp.Rational(str(x))
    if len(str(abs(x)).partition("e")[0].replace(".", "").strip("0")) > 12:
        raise InputError(
            f"the float {x} looks rounded: write it exactly, as in sympy.Rational(1, 3)"
        )
    return exact


def _derivatives(expr: sp.Expr, counts: Iterable[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    for variable, count in counts:
        if not (variable.is_Symbol and count.is_Integer):
            raise InputError(
                f"a derivative is by a symbol, a whole number of times: not {variable}"
            )
        for _ in range(count):
            expr = derivative(expr, variable)
    return expr


def derivative(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """Differentiate as `diff` does, but handle a repeated subexpression only once."""

    @cache
    def slope(x: sp.Expr) -> sp.Expr:
        if x.is_Add:
            return sp.Add(*map(slope, x.args))
        if x.is_Mul:
            pairs = ((k, d) for k, d in enumerate(map(slope, x.args)) if d != 0)
            return sp.Add(*(sp.Mul(*x.args[:k], d, *x.args[k + 1 :]) for k, d in pairs))
        if x.is_Pow and x.exp.is_Rational:
            return sp.Mul(x.exp, x.base ** (x.exp - 1), slope(x.base))
        if isinstance(x, Jet):
            return sp.Add(*(x.fdiff(k) * slope(y) for k, y in enumerate(x.args, 1)))
        return x.diff(variable)

    return slope(expr)


def symbols_in(expr: sp.Expr) -> set[sp.Symbol]:
    """Return the free symbols, without walking a repeated part again."""

    @cache
    def walk(x: sp.Expr) -> frozenset[sp.Symbol]:
        if x.is_Add or x.is_Mul or x.is_Pow:
            return frozenset().union(*map(walk, x.args))
        return frozenset(x.free_symbols)

    return set(walk(expr))


def holds(expr: sp.Expr, symbols: Iterable[sp.Symbol]) -> bool:
    """Return whether a symbol is free in `expr`. Unlike `has`, skip a CRootOf's variable."""
    return not expr.free_symbols.isdisjoint(symbols)
