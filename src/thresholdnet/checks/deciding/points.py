"""Points that meet each symbol's own assumptions, and the values of expressions there.

A point can refute, or show that something is defined. It never proves.
"""

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions
from sympy.core.function import AppliedUndef

from thresholdnet.model.equation import AnyLaw

TRIES, SLOW_TRIES = 24, 4
_BINDING = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
_JUMPING = (sp.sign, sp.floor, sp.ceiling, sp.Heaviside, sp.Piecewise, sp.Mod, sp.arg, sp.frac)


@dataclass(frozen=True)
class Point:
    """A number for each symbol, and a smooth function for each undefined one."""

    numbers: Mapping[sp.Symbol, sp.Expr]
    functions: Mapping[tuple[Any, int], sp.Lambda]

    def put(self, expr: Any) -> Any:
        for (function, _), concrete in self.functions.items():
            expr = expr.replace(function, concrete)
        if expr.has(sp.Derivative, sp.Subs, *_BINDING):
            return expr.doit().subs(self.numbers).doit()  # these bind symbols of their own
        return expr.xreplace(self.numbers)

    def nonzero(self, expr: sp.Expr) -> bool:
        """Whether the value is finite, and shown not to be zero. Rounding noise is told from a
        value by its change with the precision, which a jump would hide."""
        try:
            value = self.put(expr)
            if value.is_Rational:
                return bool(value != 0)
            if not value.is_number or value.has(*_BINDING, *_JUMPING):
                return False
            rough, fine = (value.evalf(digits, maxn=500, strict=True) for digits in (30, 60))
            return bool(fine.is_finite and abs(rough - fine) < abs(fine) / 10**20)
        except (ArithmeticError, TypeError, ValueError):
            return False

    def __str__(self) -> str:
        numbers = [f"{symbol} = {value}" for symbol, value in self.numbers.items()]
        functions = [f"{g.__name__} = {concrete}" for (g, _), concrete in self.functions.items()]
        return ", ".join(numbers + functions)


def admits(symbol: Any, value: sp.Expr) -> bool:
    """Whether the value has every property that was declared for the symbol."""
    declared = {k: v for k, v in symbol.assumptions0.items() if k != "commutative"}
    return bool(check_assumptions(value, **declared))


def points(*expressions: Any) -> Iterator[Point]:
    """Always the same ones: first positive, then of mixed signs and sizes."""
    symbols = list(sp.ordered({s for expr in expressions for s in expr.free_symbols}))
    unknown = {g for expr in expressions for g in expr.atoms(AppliedUndef, *AnyLaw.derivatives)}
    shapes = sorted({(g.func, len(g.args)) for g in unknown}, key=str)
    declared = (getattr(function, "_kwargs", {}) for function, _ in shapes)
    if not all(check_assumptions(sp.Dummy(positive=True), **facts) for facts in declared):
        return  # we have only positive functions to offer
    draw = random.Random(0)
    tries = SLOW_TRIES if any(expr.has(*_BINDING) for expr in expressions) else TRIES
    for attempt in range(tries if symbols or shapes else 1):
        numbers = {symbol: _number(symbol, draw, attempt) for symbol in symbols}
        functions = {shape: _function(shape[1], draw) for shape in shapes}
        if None not in numbers.values():
            yield Point(numbers, functions)


def _number(symbol: Any, draw: random.Random, attempt: int) -> sp.Expr | None:
    if not symbol.is_Symbol:
        return None
    x = sp.Rational(draw.randint(101, 999), 307) * (1, 1, sp.Rational(1, 4), 10)[attempt % 4]
    n = sp.Integer(draw.randint(1, 3 + attempt))
    signs = (1, -1) if attempt == 0 or draw.random() < 0.5 else (-1, 1)
    sizes = (x, n, n + 1, sp.Integer(sp.nextprime(n)), x * sp.sqrt(2), x * sp.I, sp.S.Zero)
    return next((s * v for v in sizes for s in signs if admits(symbol, s * v)), None)


def _function(arity: int, draw: random.Random) -> sp.Lambda:
    """A positive one, none of whose derivatives vanishes identically."""
    arguments = sp.symbols(f"t:{arity}", cls=sp.Dummy)
    a, b, *slopes = (sp.Rational(draw.randint(2, 97), 13) for _ in range(arity + 2))
    line = b + sum(slope * t for slope, t in zip(slopes, arguments, strict=True))
    return sp.Lambda(arguments, a / (1 + line**2))
