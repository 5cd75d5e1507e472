"""A normal form in random coordinates has the coefficients that those coordinates imply."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import thresholdnet as tn

p, q = sp.symbols("p q")
small = st.integers(-2, 2).map(sp.Integer)
nonzero = st.sampled_from([sp.Rational(n, 2) for n in (2, -3, -2, -1, 1, 4)])


@st.composite
def changes(draw, least):
    """Return the state x, the old state y, the x at which y = 0, T, and what undoes the shear.

    y is T (x - centre - p drift), and then a quadratic shear, so its inverse is a polynomial too.
    """
    n = draw(st.integers(least, 4))
    x = sp.Matrix(sp.symbols(f"x:{n}"))
    lower = sp.Matrix(n, n, lambda i, j: draw(small) if j < i else int(i == j))
    upper = sp.Matrix(n, n, lambda i, j: draw(small if j > i else nonzero) if j >= i else 0)
    T = (lower * upper).permute(draw(st.permutations(range(n))), orientation="cols")
    centre, drift = (sp.Matrix([draw(small) / 3 for _ in x]) for _ in range(2))
    linear = T * (x - centre - p * drift)
    moved = draw(st.integers(0, n - 1))
    others = [z for k, z in enumerate(linear) if k != moved]
    shear = sp.zeros(n, 1)
    shear[moved] = sum(draw(nonzero) * z * others[0] for z in others)
    return x, linear + shear, centre, T, sp.eye(n) - shear.jacobian(x) * T.inv()


def fold(y, a, b, inverse):
    k = scale(inverse)
    return [a * y[0] ** 2 + b * p], {"quadratic": 2 * a * k, "transversality": b / k}


def cusp(y, a, b, inverse):
    k = scale(inverse)
    rate = b * (p + q) + (3 * q - p) * y[0] + a * y[0] ** 3
    return [rate], {"cubic": 6 * a * k**2, "unfolding": 4 * b / k}


def hopf(y, a, b, inverse):
    omega, radius = sp.Rational(3, 2), y[0] ** 2 + y[1] ** 2
    growth, turning = b * p + a * radius, omega + p + radius
    length = sum(c**2 for c in inverse[:, :2]) / 2  # the square of the eigenvector's new norm
    rates = [growth * y[0] - turning * y[1], turning * y[0] + growth * y[1]]
    return rates, {"frequency": omega, "lyapunov": 2 * a / omega / length, "transversality": b}


def scale(inverse):
    """Return the k for which v is k times the image of the first old axis."""
    return sp.sign(next(c for c in inverse[:, 0] if c)) / inverse[:, 0].norm()


@pytest.mark.parametrize("form", [fold, cusp, hopf])
@settings(max_examples=10)
@given(data=st.data(), a=nonzero, b=nonzero)
def test_coefficients_follow_a_change_of_coordinates(form, data, a, b):
    x, y, centre, T, unshear = data.draw(changes(2 if form is hopf else 1))
    rates, expected = form(y, a, b, T.inv())
    rates += [data.draw(nonzero) * z for z in y[len(rates) :]]
    field = T.inv() * (unshear * sp.Matrix(rates))
    parameters = [p, q] if form is cusp else [p]
    exact = dict(zip(x, centre, strict=True)) | dict.fromkeys(parameters, 0)
    model = tn.bifurcation(field, x, form.__name__, parameters)

    point = model.at(exact)
    assert point.certified, point.reason
    assert point.coefficients.keys() == expected.keys()
    assert all(
        sp.simplify(sp.expand_func(point.coefficients[k]) - expected[k]) == 0 for k in expected
    )

    point = model.at({z: float(value) + 1e-5 for z, value in exact.items()}, digits=20)
    assert point.certified, point.reason
    for found, true in ((point.values, exact), (point.coefficients, expected)):
        assert all(abs(sp.Rational(found[k]) - true[k]) <= abs(true[k]) / 10**19 for k in true)
