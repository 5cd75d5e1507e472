"""Evaluate a SymPy formula in a given arithmetic, by walking its tree. No code is generated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial, reduce
from operator import add, mul
from typing import Any, Generic, TypeVar

import sympy as sp

Step = tuple[int, Callable[..., Any], int, tuple[int, ...]]  # result, operation, operands


N = TypeVar("N")


@dataclass(frozen=True, eq=False)
class Arithmetic(Generic[N]):
    """A kind of number. `functions` go by SymPy's names, plus "reciprocal" and "power"."""

    rational: Callable[[int, int], N]
    pi: Callable[[], N]
    functions: Mapping[str, Callable[..., Any]]

    def constant(self, expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr] | None = None) -> N:
        """The value of a formula without a variable, at the current precision."""
        if expr.is_Rational:
            return self.rational(expr.p, expr.q)
        value: N = self.function(expr, None, values or {})(None)
        return value

    def function(
        self,
        expr: sp.Expr,
        variable: sp.Symbol | None,
        values: Mapping[sp.Symbol, sp.Expr],
        shift: sp.Expr = sp.S.Zero,
    ) -> Callable[[Any], Any]:
        """Compile `expr` to a function of x, with `variable` = x - shift. Constants are cached."""
        slots: list[Any] = [None]  # None for what varies with x
        steps: list[Step] = []
        index: dict[sp.Expr, int] = {}

        def keep(constant: Any) -> int:
            slots.append(constant)
            return len(slots) - 1

        def apply(operation: Callable[..., Any], *at: int) -> int:
            if all(slots[k] is not None for k in at):
                return keep(operation(*(slots[k] for k in at)))
            steps.append((len(slots), operation, at[0], at[1:]))
            return keep(None)

        def fold(operation: Callable[..., Any], terms: list[int]) -> int:
            """Combine the terms by `operation`. The constants are combined first, and used last."""
            fixed = [k for k in terms if slots[k] is not None]
            varying = [k for k in terms if slots[k] is None]
            join = partial(apply, operation)
            return reduce(join, varying + ([reduce(join, fixed)] if fixed else []))

        def place(node: sp.Expr) -> int:
            if node not in index:
                index[node] = new(node)
            return index[node]

        def new(node: sp.Expr) -> int:
            if node == variable:
                return apply(add, 0, keep(self.constant(-shift))) if shift != 0 else 0
            if node in values:
                return keep(self.constant(values[node]))
            if "expm1" in self.functions and _is_expm1(node):
                factor, function = node.args[1].as_coeff_Mul()
                return apply(
                    mul, apply(self.functions["expm1"], place(function.exp)), place(factor)
                )
            if node.is_Add or node.is_Mul:
                return fold(add if node.is_Add else mul, list(map(place, node.args)))
            operation, operands = self._operation(node)
            return apply(operation, *map(place, operands))

        result = place(expr)

        def run(x: Any) -> Any:
            known = slots.copy()
            known[0] = x
            for target, operation, first, rest in steps:
                if not rest:
                    known[target] = operation(known[first])
                elif len(rest) == 1:
                    known[target] = operation(known[first], known[rest[0]])
                else:
                    known[target] = operation(known[first], *[known[k] for k in rest])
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
        if node.is_Pow and node.exp.is_Integer:
            n = int(node.exp)
            return lambda x: power(x if n > 0 else f["reciprocal"](x), abs(n)), (node.base,)
        if node.is_Pow:
            return f["power"], node.args
        return f[type(node).__name__], node.args


def _is_expm1(node: sp.Expr) -> bool:
    """Return whether this is c - c exp(x), which cancels for small x."""
    if not (node.is_Add and len(node.args) == 2 and node.args[0].is_Rational):
        return False
    factor, function = node.args[1].as_coeff_Mul()
    return isinstance(function, sp.exp) and factor == -node.args[0]


def power(x: Any, n: int) -> Any:
    """Return x**n for n >= 1 by multiplication. Arb's own power is NaN on a ball around zero."""
    if n == 1:
        return x
    half = power(x * x, n // 2)
    return half * x if n % 2 else half
