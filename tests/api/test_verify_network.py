import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import thresholdnet as tn
from thresholdnet.api import verify_network


def test_a_file_is_checked_at_the_benchmark(cli, tmp_path):
    name, folder = "a $b$ <i>.csv", tmp_path / "reports-network"
    (tmp_path / name).write_text("source,target,$w$ <i>\na,a,99\nb,a,1\nb,b,1\nc,c,1\n")
    done = cli("verify", "--network", tmp_path / name, "--weight", "$w$ <i>")
    assert done.returncode == 0, done.stderr
    results = json.loads((folder / "results.json").read_text())
    assert results["subject"] == "network" and list(results["inapplicable"]) == [
        "thm-2.2",
        "ext-synchronisation",
    ]
    assert len(results["statements"]) == 6 and not (tmp_path / "reports").exists()
    page = (folder / "network.md").read_text()
    assert "midpoint" in page and r"\$w\$ &lt;i&gt;" in page and "2^3 = 8" in page
    assert all(str(tmp_path) not in path.read_text() for path in folder.glob("*.md"))
    assert "**Does not apply**" in (folder / "thm-2.2.md").read_text()
    for figure in ("network-trajectories", "network-drawn", "ext-envelope-network"):
        assert (folder / "figures" / f"{figure}.png").exists()


def test_a_graph_is_checked_for_one_theorem(tmp_path):
    only = ["thm-2.2", "ext-uniform-multistability"]
    result = tn.verify(network=nx.cycle_graph(4), beta=3, u=1, only=only, out=tmp_path)
    assert result.ok and result.verdicts == {"network": "holds", "thm-2.2": "holds"}
    assert "ext-uniform-multistability  does not apply" in str(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"beta": 3}, "--beta needs --network"),
        ({"no_input": "self"}, "--no-input needs --network"),
        ({"network": [[1]], "beta": 1}, "give --u"),
        ({"network": [[1]], "only": "thm-5.1"}, "unknown statement"),
        ({"network": [[1]], "mode": 1}, "--mode"),
        ({"network": [[1]], "colour": 1}, "no option"),
        ({"network": [[1, 0], [0, 0]]}, "no input"),
    ],
)
def test_bad_input_writes_nothing(options, message, tmp_path):
    with pytest.raises(tn.InputError, match=message):
        tn.verify(out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_wrong_answers_are_caught(tmp_path, monkeypatch):
    """An unstable state is passed off as certified, and lambda_2 as smaller than it is."""
    result = tn.network(nx.cycle_graph(12), law="logistic(0, 1)", beta=4.4, u=-2.2)
    result.theorems.synchronisation.values["lambda_2"] = -1
    middle = replace(result.states[0], activities=np.full(12, 0.5))
    wrong = replace(result, search=replace(result.search, states=(middle,)))
    monkeypatch.setattr(verify_network, "network", lambda *_, **__: wrong)
    verdicts = tn.verify(network=[[1]], only="ext-synchronisation", out=tmp_path).verdicts
    assert verdicts == {"network": "fails", "ext-synchronisation": "fails"}


def test_a_quotient_that_is_smaller_than_its_network(tmp_path):
    triangles = nx.barbell_graph(3, 0)
    assert tn.network(triangles).blocks == 2
    assert tn.verify(network=triangles, only="ext-sharp-lift", out=tmp_path).ok


def test_a_box_that_is_too_small_is_caught(tmp_path, monkeypatch):
    W = [[0.98, 0, 0.02], [0, 0.99, 0.01], [0, 0, 1]]
    result = tn.network(W, partition=[0, 0, 1], law="gamma(4, 0.8)", beta=4, u=0.985)
    upper = result.theorems.envelope.values["limits"][1]["upper"]
    upper["0"] = float(upper["0"]) - 1e-4
    monkeypatch.setattr(verify_network, "network", lambda *_, **__: result)
    verdicts = tn.verify(network=[[1]], only="ext-envelope", out=tmp_path).verdicts
    assert verdicts == {"network": "holds", "ext-envelope": "fails"}
