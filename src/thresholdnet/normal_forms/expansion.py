"""The Taylor polynomial of a SymPy expression, once each of its variables is a polynomial."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache, reduce
from typing import Any, Protocol

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.normal_forms.functions import SMOOTH
from thresholdnet.normal_forms.polynomials import Polynomial, product, total
from thresholdnet.wording import printable

_SIDES = {sp.Lt: [-1], sp.Le: [-1], sp.Gt: [1], sp.Ge: [1], sp.Ne: [-1, 1], sp.Eq: []}
_PIECEWISE = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.Piecewise)


class NotSmooth(InputError):
    """A part of the field is not shown to be real and smooth at the point."""


class Numbers(Protocol):
    """A kind of real number: exact, or balls."""

    def value(self, formula: sp.Expr, at: Mapping[sp.Symbol, Any]) -> Any:
        """Return the value of a formula, with these numbers for its variables."""

    def sign(self, x: Any) -> int:
        """Return 1 or -1, or 0 if x is not shown to have either sign."""

    def is_inside(self, x: Any) -> bool:
        """Say whether x can be taken as positive, which keeps a function inside its domain."""

    def is_undefined_function(self, x: sp.Expr) -> bool:
        """Say whether x is an undefined function, which is taken to be smooth."""


class Expansion:
    """Called on an expression, it returns its terms up to a degree, or raises NotSmooth."""

    def __init__(
        self, numbers: Numbers, variables: Mapping[sp.Symbol, Polynomial], degree: int
    ) -> None:
        self.numbers, self.degree, self._variables = numbers, degree, set(variables)
        self._known: dict[sp.Expr, Polynomial] = dict(variables)

    def __call__(self, x: sp.Expr) -> Polynomial:
        if x not in self._known:
            self._known[x] = self._expand(x)
        return self._known[x]

    def _varies(self, x: sp.Expr) -> bool:
        return not self._variables.isdisjoint(x.free_symbols)

    def _expand(self, x: sp.Expr) -> Polynomial:
        if x.is_Add:
            return total(map(self, x.args))
        if x.is_Mul:
            return reduce(lambda p, q: product(p, q, self.degree), map(self, x.args))
        if not self._varies(x):
            return {(): self.numbers.value(x, {})}
        if isinstance(x, _PIECEWISE):
            return self(self._piece(x))
        if x.is_Pow and self._varies(x.exp):
            return self(sp.exp(x.exp * sp.log(x.base), evaluate=False))
        moving = [k for k, y in enumerate(x.args) if self._varies(y)]
        domain = self._domain(x, moving)
        slots = {_slot(k): self(x.args[k]) for k in moving}
        at = {z: p[()] for z, p in slots.items()}
        if not self.numbers.is_inside(self.numbers.value(domain, at)):
            raise NotSmooth(f"{_brief(x)} is not real and smooth")
        head = x.func(*(_slot(k) if k in moving else y for k, y in enumerate(x.args)))
        return self._composed(head, list(slots.items()), at, self.degree)

    def _domain(self, x: sp.Expr, moving: list[int]) -> sp.Expr:
        """Return a formula that is positive only where the function x is smooth."""
        z = _slot(moving[0])
        if x.is_Pow:
            return z if not x.exp.is_integer else sp.S.One if x.exp.is_positive else z**2
        if self.numbers.is_undefined_function(x):
            return sp.S.One
        if type(x) not in SMOOTH or moving != [SMOOTH[type(x)][0]]:
            raise InputError(
                f"cannot expand {_brief(x)}: {type(x).__name__} is not among the functions that "
                "are known to be smooth in that argument. Write it with elementary functions"
            )
        if isinstance(x, sp.besselj | sp.besseli) and x.order.is_integer:
            return sp.S.One
        return SMOOTH[type(x)][1](z)

    def _composed(
        self,
        head: sp.Expr,
        arguments: Sequence[tuple[sp.Symbol, Polynomial]],
        at: Mapping[sp.Symbol, Any],
        degree: int,
    ) -> Polynomial:
        """Put the arguments into a function, by Taylor's formula in each of them in turn."""
        if not arguments:
            return {(): self.numbers.value(head, at)}
        (z, p), *rest = arguments
        step = {key: c for key, c in p.items() if key}
        parts, power = [self._composed(head, rest, at, degree)], step
        for k in range(1, degree + 1):
            if (head := _next_coefficient(head, z, k)) == 0:
                break
            power = product(power, step, self.degree) if k > 1 else step
            parts.append(product(power, self._composed(head, rest, at, degree - k), self.degree))
        return total(parts)

    def _piece(self, x: sp.Expr) -> sp.Expr:
        """Return the one formula that a function with corners has near the point."""
        if isinstance(x, sp.Piecewise):
            for value, condition in x.args:
                if self._holds(condition):
                    return value
            raise NotSmooth(f"no piece of {_brief(x)} applies")
        if isinstance(x, sp.Max | sp.Min):
            side = 1 if isinstance(x, sp.Max) else -1
            for y in x.args:
                if all(self.numbers.sign(self(y - z)[()]) == side for z in x.args if z != y):
                    return y
            raise NotSmooth(f"{_brief(x)} may have a corner, and so is not shown to be smooth")
        side = sp.Integer(self._side(x.args[0]))
        return side * x.args[0] if isinstance(x, sp.Abs) else x.func(side)

    def _side(self, switch: sp.Expr) -> int:
        if not (side := self.numbers.sign(self(switch)[()])):
            raise NotSmooth(
                f"the field is not shown to be smooth, since its formula changes with the sign of "
                f"{_brief(switch)}, which may be zero"
            )
        return side

    def _holds(self, condition: Any) -> bool:
        if type(condition) in _SIDES:
            return self._side(condition.lhs - condition.rhs) in _SIDES[type(condition)]
        if not isinstance(condition, sp.And | sp.Or | sp.Not | sp.ITE | type(sp.true)):
            raise InputError(f"the condition {_brief(condition)} must compare real numbers")
        return bool(condition.func(*map(self._holds, condition.args)))


@cache
def _slot(k: int) -> sp.Symbol:
    """Return the symbol that stands for argument k of a function."""
    return sp.Dummy(f"z{k}")


@lru_cache(maxsize=4096)
def _next_coefficient(coefficient: sp.Expr, z: sp.Symbol, k: int) -> sp.Expr:
    """Return Taylor coefficient k of a function of z, from the one before it."""
    return sp.expand_mul(coefficient.diff(z) / k, deep=False)


def _brief(x: sp.Basic) -> str:
    return printable(str(x), 120)
