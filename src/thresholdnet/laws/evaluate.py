"""Evaluate a SymPy formula in a given arithmetic, by walking its tree. No code is generated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

import sympy as sp

Step = tuple[Callable[..., Any], tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Arithmetic:
    """A kind of number. `functions` go by SymPy's names, plus "reciprocal"."""

    rational: Callable[[int, int], Any]
    pi: Callable[[], Any]
    functions: Mapping[str, Callable[..., Any]]

    def constant(self, expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr] | None = None) -> Any:
        """The value of a formula without a variable, at the current precision."""
        if expr.is_Rational:
            return self.rational(expr.p, expr.q)
        return self.function(expr, None, values or {})(None)

    def function(
        self, expr: sp.Expr, variable: sp.Symbol | None, values: Mapping[sp.Symbol, sp.Expr]
    ) -> Callable[[Any], Any]:
        """`expr` as a function of `variable`. Its constants are computed now, once."""
        slots: list[Any] = [None]
        index: dict[sp.Expr, int] = {variable: 0}
        steps: dict[int, Step] = {}

        def place(node: sp.Expr) -> int:
            if node not in index:
                if node in values:
                    slots.append(self.constant(values[node]))
                else:
                    operation, operands = self._operation(node)
                    at = tuple(map(place, operands))
                    varies = any(k == 0 or k in steps for k in at)
                    if varies and (node.is_Add or node.is_Mul):  # series first: that is quicker
                        at = tuple(sorted(at, key=lambda k: k != 0 and k not in steps))
                    if varies:
                        steps[len(slots)] = operation, at
                    slots.append(None if varies else operation(*(slots[k] for k in at)))
                index[node] = len(slots) - 1
            return index[node]

        result = place(expr)

        def run(x: Any) -> Any:
            known = [x, *slots[1:]]
            for target, (operation, at) in steps.items():
                known[target] = operation(*[known[k] for k in at])
            return known[result]

        return run

    def _operation(self, node: sp.Expr) -> tuple[Callable[..., Any], tuple[sp.Expr, ...]]:
        f = self.functions
        if node.is_Rational:
            return lambda: self.rational(node.p, node.q), ()
        if node == sp.pi:
            return self.pi, ()
        if node == sp.E:
            return f["exp"], (sp.S.One,)
        if node.is_Add or node.is_Mul:
            combine = add if node.is_Add else mul
            return lambda *terms: reduce(combine, terms), node.args
        if node.is_Pow and node.exp.is_Integer:
            n = int(node.exp)
            return lambda x: power(x if n > 0 else f["reciprocal"](x), abs(n)), (node.base,)
        if node.is_Pow:
            return lambda x, y: f["exp"](f["log"](x) * y), node.args
        return f[type(node).__name__], node.args


def power(x: Any, n: int) -> Any:
    """x**n for n >= 1 by multiplication, since Arb's own power is NaN on a ball around zero."""
    if n == 1:
        return x
    half = power(x * x, n // 2)
    return half * x if n % 2 else half
