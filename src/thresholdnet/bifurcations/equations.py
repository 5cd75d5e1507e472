"""The conditions of a fold, a cusp or a Hopf point, as formulas in the user's own symbols."""

from collections.abc import Sequence
from functools import cache, reduce
from itertools import combinations
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.normal_forms.problem import Problem
from thresholdnet.perturbation.jets import derivative, in_sympy

MAX_SIZE = 300_000  # symbols, numbers and operations of one formula, written out
MAX_MINORS = 3000


def equations(problem: Problem) -> tuple[sp.Expr, ...]:
    """Return the field and the conditions, with nothing expanded."""
    # Away from its jump a sign is constant, which SymPy's derivative does not know.
    signed = sp.Tuple(*map(_with_signs, problem.field))
    signs = {x: sp.Dummy() for x in signed.atoms(sp.sign)}
    field = signed.xreplace(signs)
    A = [[derivative(rate, x) for x in problem.state] for rate in field]
    minor, everything = _Minors(A), tuple(range(len(A)))
    if problem.kind == "hopf":
        hurwitz = _Minors(hurwitz_matrix(minor.characteristic()))
        conditions = [hurwitz(everything[:-1], everything[:-1])]
    else:
        conditions = [minor(everything, everything)]
    if problem.kind == "cusp":
        v = [sum(minor.cofactor(i, j) for i in _sources(A)) for j in everything]
        slopes = (derivative(conditions[0], x) * y for x, y in zip(problem.state, v, strict=True))
        conditions.append(minor.bounded(sp.Add(*slopes)))
    back = {dummy: x for x, dummy in signs.items()}
    return tuple(in_sympy(x.xreplace(back)) for x in (*problem.field, *conditions))


def _with_signs(rate: sp.Expr) -> sp.Expr:
    """Write Abs, Heaviside, Max and Min with `sign`. Nothing changes away from their corners."""

    def step(x: sp.Expr, *_: sp.Expr) -> sp.Expr:
        return (1 + sp.sign(x)) / 2

    def larger(a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a * step(a - b) + b * step(b - a)

    rate = rate.replace(sp.Abs, lambda x: x * sp.sign(x)).replace(sp.Heaviside, step)
    rate = rate.replace(sp.Max, lambda *xs: reduce(larger, xs))
    return rate.replace(sp.Min, lambda *xs: -reduce(larger, (-x for x in xs)))


def hurwitz_matrix(c: Sequence[Any]) -> list[list[Any]]:
    """Return the matrix whose determinant is, up to its sign, the product of the sums of two roots
    of a monic polynomial, by Orlando's formula. The constant term comes first."""
    n = len(c) - 1
    indices = ([n - 1 - 2 * j + i for j in range(n - 1)] for i in range(n - 1))
    return [[c[k] if 0 <= k <= n else c[0] * 0 for k in row] for row in indices]


def _sources(A: list[list[sp.Expr]]) -> list[int]:
    """Return the first variable of each group that no variable outside the group acts on.

    Column i of the adjugate is a multiple of w[i] v. In a feed-forward model many entries of w are
    always zero, but for one of these variables it is not.
    """
    groups = sp.Matrix([[int(x != 0) for x in row] for row in A]).strongly_connected_components()
    outside = {min(g): [A[i][j] for i in g for j in range(len(A)) if j not in g] for g in groups}
    return [i for i, entries in outside.items() if all(x == 0 for x in entries)]


class _Minors:
    """Called on some rows and columns of a matrix, it expands their determinant along a row."""

    def __init__(self, A: list[list[sp.Expr]]) -> None:
        self.A = A
        self._known: dict[Any, sp.Expr] = {((), ()): sp.S.One}
        self._size = cache(lambda x: 1 + sum(map(self._size, x.args)))

    def __call__(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> sp.Expr:
        if (rows, columns) not in self._known:
            terms = [
                (-1) ** k * self.A[rows[0]][j] * self(rows[1:], columns[:k] + columns[k + 1 :])
                for k, j in enumerate(columns)
                if self.A[rows[0]][j] != 0
            ]
            self._known[rows, columns] = self.bounded(sp.Add(*terms))
        return self._known[rows, columns]

    def cofactor(self, i: int, j: int) -> sp.Expr:
        rows, columns = (tuple(k for k in range(len(self.A)) if k != left) for left in (i, j))
        return (-1) ** (i + j) * self(rows, columns)

    def characteristic(self) -> list[sp.Expr]:
        """Return the coefficients of det(z I - A), from its constant term up."""
        n = len(self.A)
        return [
            (-1) ** k * sp.Add(*(self(rows, rows) for rows in combinations(range(n), k)))
            for k in range(n, -1, -1)
        ]

    def bounded(self, formula: sp.Expr) -> sp.Expr:
        if self._size(formula) > MAX_SIZE or len(self._known) > MAX_MINORS:
            raise InputError(
                f"the conditions are too long to write out: the limits are {MAX_SIZE:,} symbols "
                f"and operations, and {MAX_MINORS:,} minors. `at` does not need them"
            )
        return formula
