"""What undefined functions and their derivatives are worth at the base points."""

from collections.abc import Mapping
from itertools import count
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.perturbation.field import Field
from thresholdnet.perturbation.jets import Jet, jet
from thresholdnet.perturbation.zero import vanishes


class Values:
    """The values of undefined functions at points. A derivative that is not given is a symbol."""

    def __init__(self, field: Field, known: Mapping[Jet, sp.Expr], taken: set[str]) -> None:
        self.field, self.known, self.taken = field, known, taken
        self.symbols: dict[Jet, sp.Symbol] = {}
        self.points: dict[sp.FunctionClass, list[tuple[sp.Expr, ...]]] = {}
        self.visited: set[Jet] = set()  # each function at each point that an expansion met
        self._given = {key.func(*self._point(key)): value for key, value in known.items()}

    def _point(self, at: Jet) -> tuple[sp.Expr, ...]:
        """Return the point of a jet, in the first spelling that was met of that point."""
        points, number = self.points.setdefault(at.function, []), self.field.number
        for point in points:
            if len(point) != len(at.args):
                raise InputError(
                    f"{at.function} has {len(point)} arguments, and also {len(at.args)}"
                )
            if all(vanishes(number(x) - number(y)) for x, y in zip(point, at.args, strict=True)):
                return point
        points.append(at.args)
        return points[-1]

    def of(self, at: Jet) -> sp.Expr:
        point = self._point(at)
        at = at.func(*point)
        self.visited.add(jet(at.function, (0,) * len(point))(*point))
        if at in self._given or not any(at.orders):
            return self._given.get(at, at)
        if at not in self.symbols:
            place = self.points[at.function].index(point) + 1
            suffix = f"_at{place}" if place > 1 else ""
            self.symbols[at] = self.fresh(at.func.__name__ + suffix)
        return self.symbols[at]

    def meaning(self, at: Jet) -> sp.Expr:
        """Return a jet's value at one of the `points`, as `of` does, but make no new symbol."""
        return self._given.get(at, self.symbols.get(at, at))

    def highest_order(self, function: Any) -> int:
        """Return the highest order of the function's derivatives that was given or has been met."""
        met = (*self._given, *self.symbols, *self.field.meanings)
        jets = (y for x in met for y in x.atoms(Jet))
        return max((sum(y.orders) for y in jets if y.function == function), default=0)

    def state(self) -> tuple[int, int]:
        """Return a key that changes whenever an expansion meets a new derivative."""
        return len(self.symbols), len(self.field.meanings)

    def fresh(self, name: str) -> sp.Symbol:
        name = next(x for k in count() if (x := name + "_" * k) not in self.taken)
        self.taken.add(name)
        return sp.Symbol(name)
