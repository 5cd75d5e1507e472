"""Theorem 4.1 to Proposition 4.5: product states under weak coupling."""

from itertools import product

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from thresholdnet import claim, for_all
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import defect
from thresholdnet.model.scalar import fold_stimuli, stable_states
from thresholdnet.strategies import (
    MATRIX_KINDS,
    PARTITION_KINDS,
    equitable,
    kinds,
    models,
    row_stochastic,
    states,
)

TWO_MODES = "0.5*normal(-1, 0.2) + 0.5*normal(1, 0.2)"


@st.composite
def tristable(draw):
    """A law with two modes, at a feedback and stimulus with three stable states."""
    beta = draw(st.integers(35, 45)) / 10
    return Model(read_law(TWO_MODES), beta, -beta / 2 + draw(st.integers(-20, 20)) / 100)


def weak(model):
    """A coupling that moves no field more than halfway to a fold, and the scalar stable states."""
    stimulus = model.alpha * model.u
    margin = abs(np.array(fold_stimuli(model.law, model.beta)) - stimulus).min()
    return margin / (2 * model.beta), stable_states(model.law, model.beta, stimulus)


def coupled(C, eps):
    return (1 - eps) * np.eye(len(C)) + eps * C.astype(float)


def chosen(scalar, choices, m):
    return np.array(scalar)[choices[:m].round().astype(int)]


@claim(
    "thm-4.1/branches",
    "tested",
    scope="m up to 3, r = 2 and r = 3",
    says="The $r^m$ product states continue to as many distinct stable equilibria.",
)
@for_all(
    (*MATRIX_KINDS, "near a fold", "r = 2", "r = 3"),
    C=row_stochastic(3),
    model=models("multistable") | tristable(),
)
def test_all_branches_persist(C, model):
    eps, scalar = weak(model)
    B = coupled(C, eps)
    found = np.array([model.equilibrium(B, y) for y in product(scalar, repeat=len(C))])
    assert all(model.abscissa(B, y) < 0 for y in found)
    assert pdist(found, "chebyshev").min() > np.diff(scalar).min() / 2
    return kinds(C, model) | {f"r = {len(scalar)}"}


@claim(
    "cor-4.3/lifts",
    "tested",
    scope="m up to 3, N up to 9, r = 2 and r = 3",
    says="Every one of the $r^m$ lifts is a stable equilibrium of the full network.",
)
@for_all(
    (*MATRIX_KINDS, *PARTITION_KINDS, "near a fold", "r = 2", "r = 3"),
    network=equitable(3),
    model=models("multistable") | tristable(),
)
def test_all_lifts_are_stable(network, model):
    eps, scalar = weak(model)
    B = coupled(network.B, eps)
    W = network.lift(B).astype(float)
    for y in product(scalar, repeat=len(B)):
        x = model.equilibrium(B, y)[network.labels]
        assert abs(model.velocity(W, x)).max() < 1e-12
        assert model.gains(W, x).max() < 1 and model.abscissa(W, x) < 0
    return kinds(network, model) | {f"r = {len(scalar)}"}


@claim(
    "prop-4.4/linear",
    "tested",
    scope="N up to 12, tolerance 1% of the bound",
    says="Under a small change of $W$ the state stays stable, and moves as the first-order "
    "response predicts.",
)
@for_all(
    (*MATRIX_KINDS, *PARTITION_KINDS, "near a fold", "block constancy lost"),
    network=equitable(),
    model=models("multistable"),
    choices=states(4),
    weights=states(12),
)
def test_response_to_broken_equitability(network, model, choices, weights):
    (eps, scalar), labels, n = weak(model), network.labels, len(network.W)
    B = coupled(network.B, eps)
    W, x = (
        network.lift(B).astype(float),
        model.equilibrium(B, chosen(scalar, choices, len(B)))[labels],
    )
    target = np.array([np.roll(weights[:n], i) for i in range(n)]) + 0.01
    change = (target / target.sum(axis=1, keepdims=True) - W) * eps / 1000
    moved, gains = model.equilibrium(W + change, x), model.gains(W, x)
    predicted = np.linalg.solve(model.jacobian(W, x), -gains * (change @ x))
    bound = gains.max() / (1 - gains.max()) * eps / 1000
    assert abs(moved - x).max() <= 1.01 * bound + 1e-14
    assert abs(moved - x - predicted).max() <= bound / 100 + 1e-14
    assert model.abscissa(W + change, moved) < 0
    split = max(np.ptp(moved[labels == a]) for a in set(labels)) > 1e-12
    assert defect(W + change, labels) > 0 or not split
    return kinds(network, model) | ({"block constancy lost"} if split else set())


@claim(
    "prop-4.5/speed",
    "tested",
    scope="m up to 4, tolerance 1% of the largest possible speed",
    says="A difference quotient of the branch agrees with the formula.",
)
@for_all(
    (*MATRIX_KINDS, "near a fold", "moves"),
    C=row_stochastic(4),
    model=models("multistable"),
    choices=states(4),
)
def test_first_order_displacement(C, model, choices):
    (eps, scalar), identity = weak(model), np.eye(len(C))
    y, step = chosen(scalar, choices, len(C)), eps / 1000
    factor = model.gains(identity, y) / (1 - model.gains(identity, y))
    speed = factor * ((C.astype(float) - identity) @ y)
    moved = model.equilibrium(coupled(C, step), y)
    assert abs(moved - y - step * speed).max() <= step * factor.max() / 100 + 1e-14
    return kinds(C, model) | ({"moves"} if abs(speed).max() > factor.max() / 10 else set())
