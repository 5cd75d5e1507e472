import pytest
from flint import acb, arb, ctx

from thresholdnet import equilibria
from thresholdnet.certify.equilibria.spectrum import eigenvalues, fine_eigenvalues
from thresholdnet.certify.krawczyk import regular


def balls(rows, radius=0):
    return [[arb(x, radius) if x else arb(0) for x in row] for row in rows]


@pytest.mark.parametrize(
    ("rows", "exact", "radius"),
    [
        ([[2, 1, 1], [1, 2, 1], [1, 1, 2]], [1, 1, 4], 1e-35),
        ([[1, -2], [2, 1]], [1 - 2j, 1 + 2j], 1e-35),
        ([[3, 1], [-1, 1]], [2, 2], 1e-20),
        ([[5, 1, 0, 0], [0, 5, 1, 0], [0, 0, 5, 1], [0, 0, 0, 5]], [5, 5, 5, 5], 1e-35),
    ],
)
def test_repeated_complex_and_defective_eigenvalues(rows, exact, radius):
    with ctx.workprec(200):
        for method in (eigenvalues, fine_eigenvalues):
            found = sorted(method(balls(rows)), key=lambda x: (float(x.real), float(x.imag)))
            assert all(x.contains(acb(y)) for x, y in zip(found, exact, strict=True))
        assert all(x.real.rad() < radius for x in found)


def test_the_balls_hold_the_eigenvalues_of_every_matrix():
    for method in (eigenvalues, fine_eigenvalues):
        top = max(method(balls([[2, 1], [1, 2]], 0.01)), key=lambda x: float(x.real))
        assert top.contains(acb(3.02)) and top.contains(acb(2.98))


def test_regular_means_every_matrix():
    assert regular(balls([[2, 1], [1, 2]], 0.2))
    assert not regular(balls([[2, 1], [1, 2]], 0.5))
    assert not regular([[arb(1), arb(0)], [arb(0), arb("nan")]])


def test_no_index_is_given_with_a_pair_on_the_imaginary_axis():
    ring = [[int(b == (a + 1) % 4) for b in range(4)] for a in range(4)]
    result = equilibria("logistic(0, 1)", beta=5, u=-2.5, quotient=ring, eps=0.2)
    (middle,) = (e for e in result.equilibria if set(e.y) == {0.5})
    assert result.complete and not middle.stable and middle.index is None
    assert middle.eigenvalues == (0.25, 0.25j, -0.25j, -0.25)
