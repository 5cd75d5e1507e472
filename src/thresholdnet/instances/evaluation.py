"""Walk a SymPy expression as it stands, and compute its value from those of its leaves."""

import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import product
from math import inf, isfinite
from typing import Any

import numpy as np
import sympy as sp
from flint import acb, acb_mat, fmpq, fmpq_mat
from sympy.matrices.expressions.matexpr import MatrixElement

from thresholdnet.instances import calculus, functions, integrands
from thresholdnet.instances.numbers import (
    NoValue,
    Undefined,
    Value,
    ball,
    compare,
    from_sympy,
    power,
    real,
    whole,
    widened,
)

# The value of a symbol or of an undefined function, or None for any other node.
Leaves = Callable[[Any, "Evaluation"], Value]

MAX_POINTS = 30_000  # at which the integrands and summands of one evaluation are computed
MAX_SIZE = 12  # of a matrix whose size is a symbol
_ORDERS = {sp.Lt: operator.lt, sp.Le: operator.le, sp.Gt: operator.gt, sp.Ge: operator.ge}


class Evaluation:
    """Called on an expression, it gives the value at FLINT's current precision, or raises NoValue.

    `given` has values for some nodes, and `leaves` supplies the others. Two sides of a relation
    that cannot be told apart have no truth value, unless `ties` says that they are equal. `sampled`
    lists each integrand and summand of which the evaluation may have missed a part.
    """

    def __init__(
        self, leaves: Leaves, given: Mapping[Any, Value] | None = None, ties: bool = False
    ) -> None:
        self._leaves, self._given, self._ties = leaves, given or {}, ties
        self._values = dict(self._given)
        self._points = [MAX_POINTS]  # this and the next are shared with the evaluations under it
        self.sampled: list[Any] = []

    def __call__(self, node: Any) -> Value:
        if node not in self._values:
            try:
                value = self._leaves(node, self)
                value = self._compute(node) if value is None else value
            except ZeroDivisionError:
                raise Undefined("it divides by zero") from None
            if isinstance(value, acb) and not value.is_finite():
                raise NoValue(f"{node.func.__name__} has no finite value there")
            self._values[node] = value
        return self._values[node]

    def _with(self, bound: Mapping[Any, Value]) -> "Evaluation":
        self._points[0] -= 1
        if self._points[0] < 0:
            raise NoValue("it takes too many points")
        inner = Evaluation(self._leaves, {**self._given, **bound}, self._ties)
        inner._points, inner.sampled = self._points, self.sampled
        return inner

    def _compute(self, node: Any) -> Value:
        if node.is_Rational or node.is_Float:
            exact = sp.Rational(node)
            return fmpq(exact.p, exact.q)
        if isinstance(node, sp.MatrixExpr | sp.MatrixBase | sp.Trace | sp.Determinant):
            return self._matrix(node)
        if node.is_Add or node.is_Mul:
            terms = [x if isinstance(x, fmpq) else ball(x) for x in map(self, node.args)]
            return reduce(operator.add if node.is_Add else operator.mul, terms)
        if node.is_Pow and isinstance(node.base, sp.gamma) and node.exp.is_negative:
            return power(ball(self(node.base.args[0])).rgamma(), -self(node.exp))  # 0 at a pole
        if node.is_Pow:
            return power(self(node.base), self(node.exp))
        if isinstance(node, sp.logic.boolalg.Boolean):
            return self._truth(node)
        if isinstance(node, sp.Derivative | sp.Integral | sp.Sum | sp.Product):
            steps = node.variable_count if isinstance(node, sp.Derivative) else node.limits
            return self._nested(type(node), node.args[0], steps)
        return self._other(node)

    def _other(self, node: Any) -> Value:
        if isinstance(node, sp.Limit):
            return self._limit(*node.args)
        if isinstance(node, sp.Subs):
            point = zip(node.variables, map(self, node.point), strict=True)
            return self._with(dict(point))(node.expr)
        if isinstance(node, sp.Piecewise):
            for value, condition in node.args:
                if self(condition):
                    return self(value)
            raise Undefined("no piece applies")
        if isinstance(node, MatrixElement):
            matrix, index = self(node.parent), tuple(whole(self(k)) for k in node.indices)
            if not all(0 <= k < n for k, n in zip(index, matrix.shape, strict=True)):
                raise Undefined("an index is outside its matrix")
            return matrix[index]
        if isinstance(node, sp.UnevaluatedExpr):
            return self(node.args[0])
        if isinstance(node, sp.Tuple):
            return tuple(map(self, node.args))
        if isinstance(node, sp.Function | sp.Max | sp.Min):
            return functions.apply(node.func, [*map(self, node.args)])
        if node in (sp.oo, -sp.oo):
            return inf if node == sp.oo else -inf
        return acb(0, 1) if node == sp.I else from_sympy(node)

    def _nested(self, kind: type, body: Any, steps: Sequence[Any]) -> Value:
        """Evaluate nested derivatives, integrals, sums or products. The last step is outermost."""
        if not steps:
            return self(body)
        x, *ends = steps[-1]
        if not x.is_Symbol:
            raise NoValue(f"{x} is not a symbol")

        def inner(value: Value) -> Value:
            return self._with({x: value})._nested(kind, body, steps[:-1])

        if issubclass(kind, sp.Derivative):
            if not 0 <= (order := whole(self(ends[0]))) <= MAX_SIZE:
                raise Undefined("the order of a derivative is out of range")
            at = self(x)
            slope = calculus.derivative(inner, at, order)
            return widened(slope, ball(at).rad() * 2**30 * (1 + abs(slope)))
        if len(ends) != 2:
            raise NoValue("an indefinite integral has no value")
        low, high = map(self, ends)
        if issubclass(kind, sp.Integral):
            if len(steps) == 1:
                with suppress(NoValue):
                    return calculus.enclosed_integral(self._analytic(body, x), low, high)
            self.sampled.append(body)
            return calculus.integral(inner, low, high, self._breaks(body, x, steps))
        if isinstance(high, float) and high > 0 and issubclass(kind, sp.Sum):
            self.sampled.append(body)
            return calculus.infinite_sum(inner, whole(low), self._breaks(body, x, steps))
        if isinstance(low, float) or isinstance(high, float):
            raise NoValue("it has infinitely many terms")
        if whole(high) < whole(low) - 1:
            raise Undefined("a range runs backwards")
        terms = (inner(fmpq(k)) for k in range(whole(low), whole(high) + 1))
        adding = issubclass(kind, sp.Sum)
        return reduce(operator.add if adding else operator.mul, terms, fmpq(int(not adding)))

    def _analytic(self, body: Any, x: Any) -> calculus.Function:
        """Return the body as a function of x that has a value only where it is analytic."""
        if (arguments := integrands.cut_arguments(body, x)) is None:
            raise NoValue("the integrand is not known to be analytic")

        def function(z: Value) -> Value:
            value = self._with({x: z})
            if not all(ball(value(y)).real > 0 for y in arguments):
                raise NoValue("it may meet a branch cut")
            return value(body)

        return function

    def _breaks(self, body: Any, x: Any, steps: Sequence[Any]) -> list[Value]:
        """Return values of x at which the body may change its formula, or have a peak or a pole.
        The exact ones come first."""
        inner, exact, rounded = {step[0] for step in steps[:-1]}, [], list[Value]()
        for coefficients in integrands.polynomials(body, x):
            if not sp.Tuple(*coefficients).free_symbols & inner:
                with suppress(NoValue, ZeroDivisionError, np.linalg.LinAlgError):
                    numbers = [*map(self, coefficients)]
                    if len(numbers) == 2:
                        exact.append(real(-numbers[0] / numbers[1]))
                    rounded += integrands.landmarks([complex(ball(c)) for c in numbers])
        return [*exact, *(y for y in rounded if isfinite(y))]

    def _limit(self, body: Any, x: Any, end: Any, direction: Any) -> Value:
        def inner(value: Value) -> Value:
            return self._with({x: value})(body)

        at = self(end)
        sides = [1 if mark == "+" else -1 for mark in str(direction)]
        sides = [-1 if at > 0 else 1] if isinstance(at, float) else sides
        if not isinstance(at, fmpq | float):  # the sequence needs the end to its own precision
            with calculus.approaching():
                at = self._with({})(end)
        first, *others = (calculus.limit(inner, at, side) for side in sides)
        if not all(compare(first, other) for other in others):
            raise Undefined("the limits from the two sides differ")
        return first

    def _truth(self, node: Any) -> bool:
        if isinstance(node, sp.logic.boolalg.BooleanAtom):
            return bool(node)
        if isinstance(node, sp.Eq | sp.Ne):
            return self._equal(*map(self, node.args)) == isinstance(node, sp.Eq)
        if type(node) in _ORDERS:
            left, right = map(self, node.args)
            order, tie = _ORDERS[type(node)], self._equal(left, right)
            if isinstance(left, float) or isinstance(right, float):
                left, right = (x if isinstance(x, float) else 0.0 for x in (left, right))
                return bool(order(left, right))
            gap = real(left) - real(right)
            return bool(order(0, 0) if tie else order(gap, 0))
        if isinstance(node, sp.And | sp.Or):
            return self._some(node.args, isinstance(node, sp.Or)) == isinstance(node, sp.Or)
        if isinstance(node, sp.Implies):
            return not self(node.args[0]) or bool(self(node.args[1]))
        if isinstance(node, sp.Not | sp.Xor | sp.Equivalent):
            truths = [bool(self(x)) for x in node.args]
            if isinstance(node, sp.Equivalent):
                return len(set(truths)) == 1
            return sum(truths) % 2 == isinstance(node, sp.Xor)
        raise NoValue(f"{node.func.__name__} is not evaluated")

    def _equal(self, left: Value, right: Value) -> bool:
        same = compare(left, right)
        inexact = any(isinstance(x, acb) and not x.is_exact() for x in (left, right))
        if same is None or (same and inexact and not self._ties):
            raise NoValue("two sides cannot be told apart")
        return same

    def _some(self, parts: Sequence[Any], truth: bool) -> bool:
        """Return whether some part has this truth value. If so, the others need no value."""
        failure = None
        for part in parts:
            try:
                if self(part) == truth:
                    return True
            except NoValue as error:
                failure = error
        if failure:
            raise failure
        return False

    def shape(self, node: Any) -> tuple[int, ...]:
        shape = tuple(whole(self(sp.S(n))) for n in node.shape)
        if any(n < 1 or (n > MAX_SIZE and n not in node.shape) for n in shape):
            raise Undefined("the size of a matrix is out of range")
        return shape

    def _matrix(self, node: Any) -> Value:
        if isinstance(node, sp.MatrixBase):
            return np.array([[self(x) for x in row] for row in node.tolist()], dtype=object)
        if isinstance(node, sp.Identity | sp.ZeroMatrix | sp.OneMatrix):
            out = np.empty(self.shape(node), dtype=object)
            for i, j in product(*map(range, out.shape)):
                out[i, j] = self(node[0, 0]) * int(i == j or not isinstance(node, sp.Identity))
            return out
        if isinstance(node, sp.MatPow):  # an inverse is one
            matrix, n = self(node.base), self(node.exp)
            if not (isinstance(n, fmpq) and n.q == 1 and abs(n) < 100):
                raise NoValue("only whole powers of a matrix are evaluated")
            base = _in_flint(matrix) if n >= 0 else _in_flint(matrix).inv()
            return np.array((base ** abs(int(n.p))).tolist(), dtype=object)
        if isinstance(node, sp.MatAdd | sp.MatMul):
            return reduce(operator.add if node.is_MatAdd else _times, map(self, node.args))
        if isinstance(node, sp.HadamardProduct):
            return reduce(operator.mul, map(self, node.args))
        if isinstance(node, sp.Transpose):
            return self(node.arg).T
        if isinstance(node, sp.Trace):
            return self(node.arg).trace()
        if isinstance(node, sp.Determinant):
            return _in_flint(self(node.arg)).det()
        raise NoValue(f"{node.func.__name__} is not evaluated")


def _times(x: Value, y: Value) -> Value:
    if isinstance(x, np.ndarray) and isinstance(y, np.ndarray):
        return x @ y
    return np.multiply(*(np.asarray(z, dtype=object) for z in (x, y)))


def _in_flint(matrix: Value) -> Any:
    exact = all(isinstance(x, fmpq) for x in matrix.flat)
    return (fmpq_mat if exact else acb_mat)(matrix.tolist())
