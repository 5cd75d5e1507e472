"""The characteristic polynomial and the resolvent of a matrix, found without pivots."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

Vector = Sequence[Any]
Matrix = Sequence[Vector]


def dot(left: Vector, right: Vector) -> Any:
    return reduce(add, map(mul, left, right))


def times(matrix: Matrix, vector: Vector) -> list[Any]:
    return [dot(vector, row) for row in matrix]


def horner(coefficients: Vector, z: Any) -> Any:
    """Return the value at z of a polynomial, whose constant term comes first."""
    return reduce(lambda value, c: value * z + c, reversed(coefficients), z * 0)


@dataclass(frozen=True)
class Resolvent:
    """det(z I - A) is the sum of c[k] z^k, and the adjugate of z I - A is the sum of B[k] z^k."""

    c: Vector
    B: Sequence[Matrix]

    def adjugate(self, z: Any) -> Matrix:
        rows = zip(*self.B, strict=True)
        return [[horner(entry, z) for entry in zip(*row, strict=True)] for row in rows]

    def solve(self, z: Any, b: Vector) -> list[Any]:
        """Return the h with (z I - A) h = b."""
        determinant = horner(self.c, z)
        return [x / determinant for x in times(self.adjugate(z), b)]


def resolvent(A: Matrix) -> Resolvent:
    """Carry out the recursion of Faddeev and LeVerrier."""
    n, zero = len(A), A[0][0] * 0
    c, B, product = [zero + 1], list[Matrix](), A
    B.append([[c[0] if i == j else zero for j in range(n)] for i in range(n)])
    for k in range(1, n + 1):
        c.append(reduce(add, (product[i][i] for i in range(n))) / -k)
        if k < n:
            B.append([[*row[:i], row[i] + c[k], *row[i + 1 :]] for i, row in enumerate(product)])
            product = [[dot(row, column) for column in zip(*B[k], strict=True)] for row in A]
    return Resolvent(c[::-1], B[::-1])
