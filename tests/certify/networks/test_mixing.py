from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from flint import arb
from hypothesis import given, settings
from scipy import linalg, sparse

from thresholdnet.certify.networks.mixing import covariance_is_below, mixing_bound, synchronises
from thresholdnet.networks import mixing as solves
from thresholdnet.networks.mixing import mixing
from thresholdnet.readers import read_network
from thresholdnet.strategies import row_stochastic


def by_definition(W):
    pi = linalg.null_space(W.T - np.eye(len(W)))[:, 0]
    return np.sort(np.linalg.eigvals((W + (W.T * pi) / pi[:, None]) / 2).real)[-2]


@settings(max_examples=60)
@given(row_stochastic(min_size=2))
def test_the_bound_is_just_above_the_definition(C):
    W = sparse.csr_array(C.astype(float))
    found = mixing(W)
    inside, dense = found.closed, W.toarray()
    values = list(abs(np.linalg.eigvals(dense[~inside][:, ~inside])))
    values += [by_definition(dense[inside][:, inside])] if inside.sum() > 1 else []
    assert found.lambda_2 == pytest.approx(max(values), abs=1e-5)
    assert -1e-14 <= mixing_bound(W, found) - found.lambda_2 < 2e-8


def test_a_wrong_guess_gives_no_wrong_bound():
    W = read_network(nx.path_graph(4)).W
    found = mixing(W)
    assert found.lambda_2 == pytest.approx(0.5) and found.sharp
    assert mixing_bound(W, replace(found, own=0.5 - 1.001e-8)) is None
    assert mixing_bound(W, replace(found, closed=np.arange(4) < 1)) is None
    assert not covariance_is_below(W, np.full(4, 0.5), 0.499)
    fed = sparse.csr_array([[1, 0, 0], [0.1, 0.3, 0.6], [0.5, 0.5, 0]])
    for v in ([1, 5], [5, 1], [1, -1]):
        assert mixing_bound(fed, replace(mixing(fed), perron=np.array(v))) > mixing(fed).lambda_2


def test_a_wrong_factor_is_noticed(monkeypatch):
    monkeypatch.setattr(linalg, "cholesky", lambda M, lower: np.eye(len(M)))
    assert not covariance_is_below(sparse.eye_array(2), np.ones(2), 0.5)


@pytest.mark.parametrize(
    ("gain", "bound", "holds"),
    [(2, 0.5, False), (2, 0.499, True), (0.9, None, True), (1, None, False), ("inf", -1, False)],
)
def test_the_condition_is_strict(gain, bound, holds):
    assert synchronises(arb(gain), bound) == holds


@pytest.mark.parametrize("directed", [False, True])
def test_the_sparse_solves_agree_with_the_dense(directed, monkeypatch):
    graph = nx.gnm_random_graph(80, 300, seed=1, directed=directed)
    nx.add_cycle(graph, range(80))
    W = read_network(graph).W
    monkeypatch.setattr(solves, "DENSE", 40)
    assert mixing(W).lambda_2 == pytest.approx(by_definition(W.toarray()), abs=1e-9)
    assert mixing(W).sharp != directed
