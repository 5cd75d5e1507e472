"""Synchronisation and the envelope, on drawn networks."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st
from mpmath import mp
from scipy import sparse

from thresholdnet import claim, for_all
from thresholdnet.errors import NoResult
from thresholdnet.laws import choose_mode
from thresholdnet.model.quotient import defect
from thresholdnet.networks.envelope import enclosed_trajectory
from thresholdnet.networks.mixing import mixing
from thresholdnet.strategies import MATRIX_KINDS, kinds, models, row_stochastic, states

TIMES = np.array([0, 0.2, 1, 2])
SEVERAL = [kind for kind in MATRIX_KINDS if kind != "N = 1"]


def peak(model):
    return float(choose_mode(model.law)[0].height)


def polished(model, W, x):
    """Newton's method again, in 50 digits and with exact weights. Just below the onset, each node
    of a one-way chain multiplies the rounding error of the one before by about a hundred."""
    with mp.workdps(50):
        W = mp.matrix([[mp.mpf(w.numerator) / w.denominator for w in row] for row in W])
        x = mp.matrix(x.tolist())
        for _ in range(12):
            jets = [model.law.jet(model.alpha * model.u + model.beta * s, 1) for s in W * x]
            F, f = zip(*jets, strict=True)
            x -= mp.lu_solve(model.beta * mp.diag(f) * W - mp.eye(len(x)), mp.matrix(F) - x)
        return np.array([float(x_i) for x_i in x])


@claim(
    "ext-synchronisation/equilibria",
    "tested",
    scope="N from 2 to 6, unimodal laws, tolerance 1e-9",
    says="Below the onset, each equilibrium that Newton's method finds from an unequal start is "
    "homogeneous. The stimulus puts a homogeneous one at the mode, where the first unequal ones "
    "appear. At each start the span obeys Dobrushin's rate.",
)
@for_all(
    (*SEVERAL, "bistable", "bistable and directed", "bistable and reducible"),
    C=row_stochastic(min_size=2),
    lazy=st.sampled_from([0, 0.5, 0.9]),
    model=models("subcritical"),
    share=st.sampled_from([0.99, 0.9]),
    x=states(6),
)
def test_equilibria_are_homogeneous(C, lazy, model, share, x):
    exact = Fraction(lazy) * np.eye(len(C), dtype=int) + (1 - Fraction(lazy)) * C
    W = exact.astype(float)
    found, mode = mixing(sparse.csr_array(W)), float(choose_mode(model.law)[0].near)
    beta, middle = share / peak(model) / max(found.lambda_2, 0.1), model.law.cdf(mode)
    model, settled = replace(model, beta=beta, u=(mode - beta * middle) / model.alpha), False
    tau = abs(W[:, None] - W).sum(axis=2).max() / 2
    for start in (x[: len(W)], middle + (x[: len(W)] - 0.5) / 4):
        velocity, rate = model.velocity(W, start), beta * peak(model) * tau - 1
        assert velocity[start.argmax()] - velocity[start.argmin()] <= rate * np.ptp(start) + 1e-9
        try:
            near = model.equilibrium(W, start)
        except NoResult:
            continue
        assert np.ptp(near) < 1e-9 or np.ptp(polished(model, exact, near)) < 1e-9
        settled = True
    met, bistable = kinds(C), settled and beta * peak(model) > 1
    hard = {"": True, " and directed": not found.sharp, " and reducible": "reducible" in met}
    return met | {f"bistable{kind}" for kind in hard if bistable and hard[kind]}


@claim(
    "ext-envelope/trajectories",
    "tested",
    scope="N up to 6, up to 3 blocks, times up to 2, tolerance 1e-7",
    says="Under a constant or a swinging stimulus, the network stays between the two systems. "
    r"For $\beta L_f < 1$ their distance obeys its bound.",
)
@for_all(
    (*MATRIX_KINDS, "near a fold", "bistable and moving", "defect matters"),
    C=row_stochastic() | row_stochastic(min_size=3),
    model=models(),
    blocks=st.lists(st.integers(0, 2), min_size=6, max_size=6),
    swing=st.sampled_from([0, 0.5]),
    x=states(6),
    constant=st.booleans(),
)
def test_enclosure(C, model, blocks, swing, x, constant):
    W, labels = C.astype(float), np.unique(blocks[: len(C)], return_inverse=True)[1]
    start, q = x[labels] if constant else x[: len(W)], model.beta * peak(model)
    lower, nodes, upper = enclosed_trajectory(
        model, W, labels, start, TIMES, lambda t: model.u + swing * model.beta * np.sin(t)
    )
    assert (lower[:, labels] - 1e-7 <= nodes).all() and (nodes <= upper[:, labels] + 1e-7).all()
    if q > 1:
        return kinds(C, model) | ({"bistable and moving"} if swing else set())
    distance = (upper - lower).max(axis=1)
    decayed = distance[0] * np.exp((q - 1) * TIMES) + 1e-7
    assert (distance <= decayed + q * defect(W, labels) / (1 - q)).all()
    return kinds(C) | ({"defect matters"} if (distance > decayed).any() else set())
