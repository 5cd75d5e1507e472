from fractions import Fraction

import numpy as np
import pytest
from hypothesis import find, given

from thresholdnet.strategies import equitable, kinds, row_stochastic


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([[2]], {"N = 1"}),
        ([[1, 1], [1, 1]], set()),
        ([[0, 2], [2, 0]], {"zero entries", "permutation", "periodic"}),
        ([[1, 1], [2, 0]], {"zero entries"}),
        ([[1, 1, 0], [0, 1, 1], [0, 0, 2]], {"zero entries", "reducible", "defective"}),
    ],
)
def test_kinds(rows, expected):
    assert kinds(np.array([[Fraction(k, 2) for k in row] for row in rows])) == expected


@given(row_stochastic(), equitable())
def test_matrices_are_exactly_stochastic(W, network):
    for matrix in (W, network.W, network.B):
        assert (matrix >= 0).all() and (matrix.sum(axis=1) == 1).all()


def test_they_shrink():
    assert len(find(row_stochastic(), lambda W: "reducible" in kinds(W))) == 2
