from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from thresholdnet.errors import InputError
from thresholdnet.networks.presplit import PRIME
from thresholdnet.networks.refine import refine
from thresholdnet.readers import read_network


def numbered(values):
    seen = {}
    return [seen.setdefault(value, len(seen)) for value in values]


def shares(rows, labels):
    """What each node takes from each block, straight from the definition."""
    return [
        tuple(
            Fraction(sum(w for w, b in zip(row, labels, strict=True) if b == a)) / sum(row)
            for a in range(max(labels) + 1)
        )
        for row in rows
    ]


def by_rounds(rows, labels):
    labels = numbered(labels)
    while (finer := numbered(zip(labels, shares(rows, labels), strict=True))) != labels:
        labels = finer
    return labels


@st.composite
def matrices(draw):
    """Sparse rows with few distinct weights, so that many shares tie."""
    n = draw(st.integers(1, 14))
    weights = st.sampled_from(draw(st.sampled_from([[1], [1, 2, 3], [Fraction(1, 3), 1, 10**30]])))
    rows = st.dictionaries(st.integers(0, n - 1), weights, min_size=1, max_size=3)
    return [[row.get(j, 0) for j in range(n)] for row in (draw(rows) for _ in range(n))]


@st.composite
def lifts(draw):
    """A matrix with a planted equitable partition, and that partition."""
    labels = numbered(draw(st.lists(st.integers(0, 3), min_size=2, max_size=12)))
    blocks = [[i for i, b in enumerate(labels) if b == a] for a in range(max(labels) + 1)]
    B = [[draw(st.integers(a == b, 3)) for b in range(len(blocks))] for a in range(len(blocks))]
    rows = [[0] * len(labels) for _ in labels]
    for row, a in zip(rows, labels, strict=True):
        scale = draw(st.integers(1, 4))
        for block, units in zip(blocks, B[a], strict=True):
            for _ in range(units):
                row[draw(st.sampled_from(block))] += Fraction(scale, 10)
    return rows, labels


def starts(n):
    return st.lists(st.integers(0, 1), min_size=n, max_size=n)


@settings(max_examples=200, deadline=None)
@given(matrices(), st.data())
def test_agrees_with_refinement_by_rounds(rows, data):
    start = data.draw(starts(len(rows)))
    assert refine(read_network(rows), start).tolist() == by_rounds(rows, start)


@settings(max_examples=200, deadline=None)
@given(matrices(), st.data())
def test_agrees_when_a_total_is_a_multiple_of_the_prime(rows, data):
    """Signatures are then undefined, and the smaller-half rule does all the work."""
    rows = [[*row, 0] for row in rows] + [[1] + [0] * (len(rows) - 1) + [PRIME - 1]]
    start = data.draw(starts(len(rows)))
    assert refine(read_network(rows), start).tolist() == by_rounds(rows, start)


@settings(deadline=None)
@given(matrices())
def test_starts_from_the_number_of_in_neighbours(rows):
    degrees = [sum(w > 0 for w in row) for row in rows]
    assert refine(read_network(rows)).tolist() == by_rounds(rows, degrees)


@settings(deadline=None)
@given(lifts())
def test_an_equitable_partition_is_left_alone(lift):
    rows, labels = lift
    assert refine(read_network(rows), labels).tolist() == labels


@settings(deadline=None)
@given(matrices(), st.data(), st.fractions(Fraction(1, 20), Fraction(1, 2), max_denominator=20))
def test_shares_in_a_block_are_within_the_tolerance(rows, data, tolerance):
    start = data.draw(starts(len(rows)))
    labels = refine(read_network(rows), start, tolerance).tolist()
    taken = shares(rows, labels)
    pairs = [(i, j) for i, j in combinations(range(len(rows)), 2) if labels[i] == labels[j]]
    assert all(start[i] == start[j] for i, j in pairs)
    assert all(
        abs(x - y) <= tolerance for i, j in pairs for x, y in zip(taken[i], taken[j], strict=True)
    )


@settings(deadline=None)
@given(lifts())
def test_a_tolerance_undoes_rounding(lift):
    rows, labels = lift
    rounded = [[f"{float(w / sum(row)):.6f}" for w in row] for row in rows]
    start = [label == 0 for label in labels]
    assert refine(read_network(rounded), start, Fraction(1, 10**4)).tolist() == by_rounds(
        rows, start
    )


def test_a_chain_of_small_steps_is_cut():
    rows = [[1, 0, 0, 0], [50, 50, 0, 0], [51, 0, 49, 0], [52, 0, 0, 48]]
    labels = refine(read_network(rows), [0, 1, 1, 1], Fraction(1, 100)).tolist()
    assert labels in ([0, 1, 1, 2], [0, 1, 2, 2])  # both are coarsest


def test_sums_are_exact():
    rows = [[0, 0, 0.1, 0.2, 0.7], [0, 0, 0.3, 0, 0.7], *np.eye(5)[2:]]
    assert refine(read_network(rows), [0, 0, 1, 1, 2]).tolist() == [0, 0, 1, 1, 2]
    rows[1][2] = "0.3000000000000000000000001"
    assert refine(read_network(rows), [0, 0, 1, 1, 2]).tolist() == [0, 1, 2, 2, 3]


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0, 1], [1, 0, 1 + 2 * PRIME], [0, 0, 1]],
        [[1, 0, 0], [1, 0, PRIME], [0, 0, 1]],
    ],
)
def test_shares_with_one_signature_are_told_apart(rows):
    assert refine(read_network(rows), [0, 0, 1]).tolist() == [0, 1, 2]


def test_a_chain_that_distances_do_not_split():
    graph = nx.wheel_graph(60)
    graph.remove_edge(1, 59)
    assert refine(read_network(graph)).tolist() == [0, *(min(i, 60 - i) for i in range(1, 60))]


def test_an_added_loop_is_no_in_neighbour():
    network = read_network([[0, 0], [0, 1]], no_input="self")
    assert refine(network).tolist() == [0, 1]


def test_a_long_path_folds_in_half():
    n = 20_001
    assert refine(read_network(nx.path_graph(n))).tolist() == [min(i, n - 1 - i) for i in range(n)]


def test_labels_must_cover_the_nodes():
    with pytest.raises(InputError, match="one label for each of 2 nodes"):
        refine(read_network(np.eye(2)), [0])
