"""Comments in graph files, and headings that stand in a comment."""

from pathlib import Path

import pytest

from thresholdnet.readers import read_network, read_partitioned

SAMPLES = Path(__file__).with_name("samples")


def test_pajek_takes_comments_that_start_with_a_hash():
    network = read_network(SAMPLES / "hash-comment.net")
    assert (len(network), network.arcs) == (4, 2 * 4)


@pytest.mark.parametrize("mark", "#%")
@pytest.mark.parametrize(
    "text",
    [
        '@x\n*Vertices 2 @ two\n1 "a # 1" @ first\n2 b\n'
        "*Arcs\n1 2 @ one way\n@1 1\n2 1 3 c #ff0000\n",
        '@ x\ngraph [ @ y\nnode [ id 1 label "a # 1" ] node [ id 2 label "b" ]\n'
        "@ edge [ source 1 target 1 ]\nedge [ source 1 target 2 ] ]\n",
    ],
    ids=["Pajek", "GML"],
)
def test_a_comment_may_stand_anywhere_outside_quotes(write, text, mark):
    network = read_network(write(text.replace("@", mark)))
    assert network.names == ("a # 1", "b") and network.W.toarray().tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize("options", [{"partition_column": "group"}, {}])
def test_a_partition_from_netzschleuder(options):
    files = (SAMPLES / f"commented-{name}.csv" for name in ("edges", "nodes"))
    blocks = read_partitioned(*files, **options)[1]
    assert blocks.names == ("left", "right") and blocks.labels.tolist() == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("#who,age,side\n# ---\nb,3,y\na,4,x\n", {"partition_column": "side"}),
        ("% node, age, community\nb 3 y\na 4 x\n", {}),
        ("# who, age, side,\nb,3,y,\na,4,x,\n", {"partition_column": "side"}),
        ("# side\nx\ny\n", {"partition_column": "side"}),
        ("# the block list\nblock,age,node\ny,3,b\nx,4,a\n", {}),
    ],
)
def test_a_partition_with_headings_in_a_comment(write, text, options):
    blocks = read_partitioned(write("a b\nb a\n", "edges.txt"), write(text), **options)[1]
    assert [blocks.names[label] for label in blocks.labels] == ["x", "y"]


@pytest.mark.parametrize(
    ("comment", "options"),
    [
        ("# i j year weight", {}),
        ("# source, target, year, weight\n# made today", {}),
        ("# giver taker year calls", {"source": "giver", "target": "taker", "weight": "calls"}),
    ],
)
def test_edges_with_headings_in_a_comment(write, comment, options):
    network = read_network(write(f"{comment}\na b 1990 3\nb b 1990 1\nb a 1991 1\n"), **options)
    assert network.W.toarray().tolist() == [[0, 1], [0.75, 0.25]]


@pytest.mark.parametrize(
    "text", ["# links from to\na,b,2\nb,a,1\n", "# links from to\n# x\na b 2\nb a 1\n"]
)
def test_prose_is_not_taken_for_headings(write, text):
    assert read_network(write(text)).names == ("a", "b")


def test_nodes_that_a_spreadsheet_wrote_with_exponents(write):
    assert read_network(write("1E+00,2\n2E+00,1\n"), layout="edges").names == ("1", "2")
