"""Lemma 2.3, Theorem 2.4 and Corollary 3.1 on random networks."""

from itertools import combinations

import numpy as np
from hypothesis import strategies as st

from thresholdnet import claim, for_all
from thresholdnet.laws import choose_mode
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import defect, indicator, quotient
from thresholdnet.model.scalar import fold_fields
from thresholdnet.strategies import (
    MATRIX_KINDS,
    PARTITION_KINDS,
    equitable,
    kinds,
    models,
    row_stochastic,
    states,
)

TIMES = np.linspace(0, 2, 5)
ALL_KINDS = (*MATRIX_KINDS, *PARTITION_KINDS)


@claim(
    "lem-2.3/equitable",
    "tested",
    scope="N up to 12, exact rationals",
    says="A network built from a quotient has $WH = HB$, and the formula gives that quotient back.",
)
@for_all(ALL_KINDS, network=equitable())
def test_equal_sums_give_a_quotient(network):
    W, H, B = network.W, indicator(network.labels), quotient(network.W, network.labels)
    assert (W @ H == H @ B).all() and (B == network.B).all()
    assert (B >= 0).all() and (B.sum(axis=1) == 1).all()
    return kinds(network)


@claim(
    "lem-2.3/any-partition",
    "tested",
    scope="N up to 6, exact rationals",
    says="For any partition, $WH = HB$ holds exactly when the block sums agree.",
)
@for_all(
    (*MATRIX_KINDS, "equitable with proper blocks", "not equitable"),
    W=row_stochastic(),
    names=st.lists(st.integers(0, 2), min_size=6, max_size=6),
)
def test_both_directions(W, names):
    labels = np.unique(names[: len(W)], return_inverse=True)[1]
    agree = all(
        sum(W[i, labels == b]) == sum(W[j, labels == b])
        for i, j in combinations(range(len(W)), 2)
        for b in set(labels)
        if labels[i] == labels[j]
    )
    assert agree == (defect(W, labels) == 0)
    proper = {"equitable with proper blocks"} if 1 < len(set(labels)) < len(W) else set()
    return kinds(W) | (proper if agree else {"not equitable"})


@claim(
    "thm-2.4/trajectories",
    "tested",
    scope="N up to 12, times up to 2, tolerance 1e-8",
    says="From a block-constant start, the network follows the lifted quotient.",
)
@for_all((*ALL_KINDS, "near a fold"), network=equitable(), model=models(), start=states(4))
def test_quotient_invariance(network, model, start):
    y = model.trajectory(network.B.astype(float), start[: len(network.B)], TIMES)
    x = model.trajectory(network.W.astype(float), start[network.labels], TIMES)
    assert abs(x - y[:, network.labels]).max() < 1e-8
    return kinds(network, model)


@claim(
    "cor-3.1/folds",
    "tested",
    scope="N up to 6, tolerance 1e-9",
    says="Each scalar fold, and the scalar cusp, is one of the network, whatever $W$ is.",
)
@for_all(MATRIX_KINDS, W=row_stochastic(), model=models("multistable"))
def test_folds_do_not_depend_on_the_network(W, model):
    V, one, law = W.astype(float), np.ones(len(W)), model.law
    z_c = float(choose_mode(law)[0].near)
    for z, beta in (
        *((z, model.beta) for z in fold_fields(law, model.beta)),
        (z_c, 1 / law.pdf(z_c)),
    ):
        x = law.cdf(z) * one
        there = Model(law, beta, (z - beta * x[0]) / model.alpha, model.alpha)
        assert abs(there.velocity(V, x)).max() < 1e-9
        assert abs(there.jacobian(V, x) @ one).max() < 1e-9
    bend = there.velocity(V, x + 1e-4) + there.velocity(
        V, x - 1e-4
    )  # 1e-8 times the quadratic term
    assert abs(bend).max() < 1e-12
    return kinds(W)
