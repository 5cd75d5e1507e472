"""Linear algebra on exact coefficients."""

from collections.abc import Sequence

from flint import fmpq

from thresholdnet.perturbation.field import Number
from thresholdnet.perturbation.zero import vanishes

Matrix = list[list[Number]]


def inner(left: Sequence[Number], right: Sequence[Number]) -> Number:
    return left[0].field.dot((1, x, y) for x, y in zip(left, right, strict=True) if x and y)


def adjugate(matrix: Matrix) -> tuple[Number, Matrix]:
    """Return the determinant d, and B with matrix B = d I, by Faddeev-LeVerrier (no pivots)."""
    field, n = matrix[0][0].field, len(matrix)
    product, c = [[field.zero] * n for _ in matrix], field.one if n % 2 else -field.one
    for k in range(1, n + 1):
        B = [[x + c if i == j else x for j, x in enumerate(row)] for i, row in enumerate(product)]
        product = [[inner(row, column) for column in zip(*B, strict=True)] for row in matrix]
        c = field.dot((fmpq(-1, k), product[i][i], field.one) for i in range(n))
    return -c, B


def dependence(matrix: Matrix) -> list[Number]:
    """Return weights, the last of them 1, with which the first rows of a singular matrix cancel."""
    field, n = matrix[0][0].field, len(matrix)
    pivots: dict[int, list[Number]] = {}
    for k, given in enumerate(matrix):
        row = [*given, *(field.one if j == k else field.zero for j in range(n))]
        for j, other in pivots.items():
            ratio = row[j] / other[j]
            row = [x - ratio * y for x, y in zip(row, other, strict=True)]
        column = next((j for j in range(n) if not vanishes(row[j])), None)
        if column is None:
            break
        pivots[column] = row
    return row[n : n + k + 1]
