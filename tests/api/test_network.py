import json
import tracemalloc
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from thresholdnet.api.network import network
from thresholdnet.cli.network import network as command
from thresholdnet.errors import InputError

EXAMPLES = Path(__file__).parents[2] / "examples"
UNEVEN = [[0.9, 0, 0.1], [0, 0.7, 0.3], [0.5, 0, 0.5]]


def test_a_star_has_two_blocks():
    result = network(nx.star_graph(3))
    assert result.partition == {"0": 0, "1": 1, "2": 1, "3": 1}
    assert result.quotient.toarray().tolist() == [[0, 1], [1, 0]]
    assert result.given_labels is None
    assert repr(result) == "<NetworkResult: 4 nodes in 2 blocks>"


def test_the_given_partition_is_measured_before_it_is_refined():
    result = network(UNEVEN, partition=["x", "x", "y"])
    assert (result.given_labels.tolist(), result.labels.tolist()) == ([0, 0, 1], [0, 1, 2])
    assert result.as_json()["given"] == {
        "blocks": [
            {"name": "x", "nodes": 2, "mean_coupling": "0.2", "coupling": "0.3"},
            {"name": "y", "nodes": 1, "mean_coupling": "0.5", "coupling": "0.5"},
        ],
        "equitable": False,
        "defect": "0.2",
        "coupling": "0.5",
        "quotient": [["0.8", "0.2"], ["0.5", "0.5"]],
        "quotient_entries": [[0, 0, "0.8"], [0, 1, "0.2"], [1, 0, "0.5"], [1, 1, "0.5"]],
    }


@pytest.mark.parametrize("seed", range(5))
def test_quotient_and_defect_agree_with_dense_least_squares(seed):
    generator = np.random.default_rng(seed)
    A = generator.random((20, 20)) * (generator.random((20, 20)) < 0.15) + np.eye(20)
    labels = generator.permutation(np.arange(20) % 6)
    W, H = A / A.sum(axis=1, keepdims=True), np.eye(6)[labels]
    B = np.linalg.lstsq(H, W @ H)[0]
    given = network(A, partition=labels).given
    np.testing.assert_allclose(given.quotient.toarray(), B, atol=1e-14)
    assert given.defect == pytest.approx(np.linalg.norm(W @ H - H @ B, np.inf))


def test_an_equitable_partition_has_no_defect_at_all():
    given = network(nx.complete_graph(8), partition=[0] * 3 + [1] * 5).given
    assert (given.equitable, given.defect) == (True, 0)


def test_one_large_block_among_many_small_ones_stays_sparse():
    n = 3000  # HB has n^2 nonzero entries, which take more than 100 MB
    graph = nx.Graph((i, n + i) for i in range(n))
    tracemalloc.start()
    try:
        given = network(graph, partition={i: max(i, n - 1) for i in graph}).given
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert given.defect == pytest.approx(2 * (1 - 1 / n))
    assert peak < 30e6


def test_tolerance_is_exact_and_inclusive():
    assert network(UNEVEN, partition=[0, 0, 1], tolerance="0.199").blocks == 3
    result = network(UNEVEN, partition=[0, 0, 1], tolerance=0.2)
    assert (result.blocks, result.tolerance) == (2, Fraction(1, 5))
    assert result.defect == pytest.approx(0.2)
    assert "equitable within 0.2" in str(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": -1}, "the tolerance '-1' is negative"),
        ({"tolerance": "tiny"}, "the tolerance 'tiny' is not a finite number"),
        ({"no_input": "drop"}, "no_input is one of refuse, self"),
        ({"partition": 3}, "not int"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        network(UNEVEN, **options)


def test_control_characters_do_not_reach_the_terminal():
    graph = nx.star_graph(["\x1b[2J", "a\rb", "\u202ec"])
    graph.add_node("\x07")
    result = network(graph, no_input="self", partition=["\x9b", "x", "x", "x"])
    assert all(line.isprintable() for line in str(result).split("\n"))
    assert r"\x1b[2J" in str(result)
    assert "\x1b[2J" in result.partition


def test_the_command_on_the_village():
    app = typer.Typer()
    app.command()(command)
    arguments = [str(EXAMPLES / "village.csv"), "--partition", str(EXAMPLES / "village-blocks.csv")]
    assert "Your partition: 3 blocks, not equitable" in CliRunner().invoke(app, arguments).stdout
    printed = json.loads(CliRunner().invoke(app, [*arguments, "--format", "json"]).stdout)
    assert (printed["nodes"], printed["blocks"], printed["partition"]["orchard"]) == (12, 12, 0)
    assert float(printed["given"]["coupling"]) == pytest.approx(1.5 / 81.5)
