"""Proposition 2.1 and Theorem 2.2 along computed trajectories."""

import numpy as np
from scipy.linalg import block_diag

from thresholdnet import claim, for_all
from thresholdnet.laws import choose_mode
from thresholdnet.model.equation import Model
from thresholdnet.strategies import MATRIX_KINDS, kinds, models, row_stochastic, states

TIMES = np.linspace(0, 3, 13)
NOISE = 1e-8  # the integrator's tolerance is 1e-12, and an unstable state magnifies it
SCOPE = "N up to 6, times up to 3, tolerance 1e-8"


def settle(model, W, x):
    """Iterate the equilibrium map, which converges monotonically from a corner of the cube."""
    while abs(step := model.velocity(W, x)).max() > 1e-6:
        x = x + step
    return model.equilibrium(W, x)


@claim("prop-2.1/order", "tested", scope=SCOPE, says="Solutions stay in the cube, and in order.")
@for_all(
    (*MATRIX_KINDS, "near a fold"), W=row_stochastic(), model=models(), a=states(6), b=states(6)
)
def test_invariance_and_order(W, model, a, b):
    n, V = len(W), W.astype(float)
    starts = np.concatenate([np.minimum(a, b)[:n], np.maximum(a, b)[:n]])
    x = model.trajectory(block_diag(V, V), starts, TIMES)
    assert x.min() > -NOISE and x.max() < 1 + NOISE
    assert (x[:, :n] < x[:, n:] + NOISE).all()
    return kinds(W, model)


@claim(
    "prop-2.1/existence",
    "tested",
    scope="N up to 6, tolerance 1e-12",
    says="The cube holds a least and a greatest equilibrium.",
)
@for_all((*MATRIX_KINDS, "near a fold"), W=row_stochastic(), model=models())
def test_existence(W, model):
    V = W.astype(float)
    least, greatest = (settle(model, V, np.full(len(W), corner)) for corner in (0.0, 1.0))
    assert abs(model.velocity(V, least)).max() < 1e-12
    assert (np.diff([0 * least, least, greatest, 0 * least + 1], axis=0) > -1e-12).all()
    return kinds(W, model)


@claim(
    "thm-2.2/decay",
    "tested",
    scope=SCOPE,
    says="The least and the greatest equilibrium coincide, and solutions obey the decay bound.",
)
@for_all(
    (*MATRIX_KINDS, "rate below 0.02"),
    W=row_stochastic(),
    model=models("subcritical"),
    start=states(6),
)
def test_uniqueness_and_decay(W, model, start):
    V, rate = W.astype(float), 1 - model.beta * float(choose_mode(model.law)[0].height)
    least, greatest = (settle(model, V, np.full(len(W), corner)) for corner in (0.0, 1.0))
    assert abs(greatest - least).max() < NOISE
    distance = abs(model.trajectory(V, start[: len(W)], TIMES) - least).max(axis=1)
    assert (distance < np.exp(-rate * TIMES) * distance[0] + NOISE).all()
    return kinds(W) | ({"rate below 0.02"} if rate < 0.02 else set())


@claim(
    "thm-2.2/attained",
    "tested",
    scope="N up to 6, tolerance 1e-3 in the rate",
    says="With the equilibrium at the mode, a small uniform disturbance decays at just that rate.",
)
@for_all(MATRIX_KINDS, W=row_stochastic(), model=models("subcritical"))
def test_rate_is_attained(W, model):
    law, beta, mode = model.law, model.beta, choose_mode(model.law)[0]
    x_c, rate = law.cdf(float(mode.near)), 1 - beta * float(mode.height)
    at_mode = Model(law, beta, float(mode.near) - beta * x_c)
    end = at_mode.trajectory(W.astype(float), np.full(len(W), x_c + 1e-3), TIMES)[-1]
    assert abs(np.log((end - x_c) / 1e-3) / TIMES[-1] + rate).max() < 1e-3
    return kinds(W)
