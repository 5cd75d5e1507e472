import csv
import io
import json
from importlib.metadata import version

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

import thresholdnet as tn
from thresholdnet.cli import app

NAMES = ["=1+1", r"$\bad{$ <b>"]
SCALAR = ["branches", "--law", "gamma(4, 0.8)", "--beta", "4", "--vary", "u", "--from", "-1"]


@pytest.fixture(scope="module")
def result():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(a, b, 49 if a == b else 1) for a in NAMES for b in NAMES])
    return tn.branches("gamma(4, 0.8)", beta=4, network=graph, vary="u", from_=0.9, to=1.1)


def test_names_stay_text_in_a_spreadsheet(result):
    header, *rows = csv.reader(io.StringIO(result.as_csv()))
    assert header == ["branch", "u", "stable", *(f"y_{name}" for name in NAMES)]
    table = np.array(rows, dtype=float)
    for k, b in enumerate(result.branches, 1):
        assert (table[table[:, 0] == k, 1:] == np.column_stack([b.parameter, b.stable, b.y])).all()


def test_the_diagram_reads_without_colour(result):
    before = dict(matplotlib.rcParams.copy().find_all("^(?!backend$)"))
    ax = result.plot(Figure().subplots(), block=NAMES[1])
    ax.figure.savefig(io.BytesIO())
    marks = {line.get_marker(): len(line.get_xdata()) for line in ax.lines[-2:]}
    assert marks == {"o": 6, "s": 2} and ax.get_ylabel().endswith(NAMES[1])
    styles = {tuple(p): line.get_linestyle() for line in ax.lines for p in line.get_xydata()[1:-1]}
    for b in result.branches:
        drawn = [styles.get(point) for point in zip(b.parameter, b.y[:, 1], strict=True)]
        assert {*zip(b.stable, drawn, strict=True)} >= {(True, "-"), (False, "--")}
        assert not {*zip(b.stable, drawn, strict=True)} & {(True, "--"), (False, "-")}
    jumps = sorted((arrow.xy[0], arrow.xy[1] > arrow.xyann[1]) for arrow in ax.texts)
    assert jumps == [(pytest.approx(0.9329864), False), (pytest.approx(1.0377327), True)]
    assert before == dict(matplotlib.rcParams.copy().find_all("^(?!backend$)"))
    with pytest.raises(tn.InputError, match="no block or node"):
        result.plot(ax, block="other")


def test_a_notebook_shows_the_figure_and_escapes_names(result):
    html = result._repr_html_()
    assert "data:image/png" in html and "&lt;b&gt;" in html and "<b>" not in html


def test_the_command(tmp_path):
    def run(*arguments):
        return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout

    plot = tmp_path / "loop.pdf"
    found = json.loads(run(*SCALAR, "--to", "2", "--format", "json", "--plot", str(plot)))
    assert set(found["branches"][0][0]) == {"parameter", "y", "stable"}
    assert [(e["kind"], e["certified"]) for e in found["events"]] == [("fold", True)] * 2
    assert plot.read_bytes().startswith(b"%PDF")
    assert run(*SCALAR, "--to", "0", "--format", "csv").startswith(
        'branch,u,stable,"y_1"\n1,-1.0,1,'
    )
    assert run("--version") == f"thresholdnet {version('thresholdnet')}\n"


def test_the_figure_of_an_incomplete_diagram_says_so(result, monkeypatch):
    def captions(diagram):
        texts = diagram.plot(Figure().subplots()).texts
        return [text.get_text() for text in texts if text.get_text()]

    monkeypatch.setattr("thresholdnet.continuation.paths.MOST_STEPS", 5)
    unsure = tn.branches("gamma(4, 0.8)", beta=4, vary="u", from_=0, to=2)
    assert captions(result) == [] and "Not shown complete" in captions(unsure)[0]


def test_the_command_draws_one_block_of_a_network(tmp_path):
    files = ["--network", "examples/village.csv", "--partition", "examples/village-blocks.csv"]
    plot, block = tmp_path / "one.svg", tn.network(files[1], partition=files[3]).given.names[0]
    command = [*SCALAR[:-1], "0.9", "--to", "1.1", *files, "--starts", "20", "--plot", str(plot)]
    assert CliRunner().invoke(app, [*command, "--block", block]).exit_code == 0
    assert f"mean activity of {block}" in plot.read_text("utf-8")
    assert "no block or node" in str(CliRunner().invoke(app, [*command, "--block", "?"]).exception)
