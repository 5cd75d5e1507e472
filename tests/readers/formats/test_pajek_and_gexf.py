"""Pajek and GEXF files as other programs write them, and tables with totals."""

from pathlib import Path

import pytest

import thresholdnet as tn

ABC = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
PATH = "*Edges\n1 2\n2 3\n"
RELATIONS = ABC + '*Arcs :1 "likes"\n1 2\n2 1\n2 3\n*Arcs :2 "dislikes"\n3 1\n1 3\n'
RING = "".join(f'<edge source="{s}" target="{t}" EDGE/>' for s, t in ("ab", "bc", "ca"))


@pytest.fixture
def read(tmp_path):
    def read(text, partition=None, **reading):
        (tmp_path / "network").write_text(text)
        if partition:
            (tmp_path / "blocks").write_text(partition)
        return tn.network(
            tmp_path / "network", partition=partition and tmp_path / "blocks", **reading
        )

    return read


def said(result):
    return " ".join(result.network.reading)


def inputs(result):
    """What each node receives from, by name."""
    names = result.network.names
    return {
        name: {names[j]: str(w) for j, w in result.network.row(i).items()}
        for i, name in enumerate(names)
    }


def gexf(graph="", attributes="", edges=RING, edge="", namespace="http://gexf.net/1.3"):
    nodes = '<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'
    body = f"{attributes}{nodes}<edges>{edges.replace('EDGE', edge)}</edges>"
    return f'<gexf xmlns="{namespace}"><graph {graph}>{body}</graph></gexf>'


def test_relations_are_named_and_one_can_be_chosen(read):
    assert "'likes', 'dislikes' add up" in said(read(RELATIONS))
    for relation in ("likes", 1):
        assert inputs(read(RELATIONS, relation=relation)) == {
            "a": {"b": "1"},
            "b": {"a": "1"},
            "c": {"b": "1"},
        }
    assert read(ABC + "*Edges\n1: 1 2\n1: 2 3\n2: 1 3\n", relation=1).network.arcs == 4
    with pytest.raises(tn.InputError, match="one of 'likes', 'dislikes'"):
        read(RELATIONS, relation="hates")
    with pytest.raises(tn.InputError, match="only a Pajek file"):
        read("a,b\nb,a\n", relation="likes")


@pytest.mark.parametrize("heading", ["", "% sides\n", "*Partition side\n"])
def test_a_partition_goes_by_the_numbers_of_the_vertices(read, heading):
    result = read('*Vertices 3\n3 "c"\n1 "a"\n2 "b"\n' + PATH, heading + "*Vertices 3\n1\n1\n2\n")
    assert dict(zip(result.network.names, result.given_labels, strict=True)) == {
        "a": 0,
        "b": 0,
        "c": 1,
    }


def test_a_project_may_begin_with_its_partition(read):
    text = "*Partition side\n*Vertices 3\n1\n1\n2\n*Network demo\n" + ABC + PATH
    assert read(text, partition_attribute="side").given_labels.tolist() == [0, 0, 1]


def test_a_matrix_of_two_modes(read):
    result = read('*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Matrix\n1 0\n1 1\n')
    assert {name: set(row) for name, row in inputs(result).items()} == {
        "a": {"x"},
        "b": {"x", "y"},
        "x": {"a", "b"},
        "y": {"b"},
    }


def test_lists_past_the_limit_are_refused(read, monkeypatch):
    monkeypatch.setattr("thresholdnet.readers.formats.pajek.MAX_ENTRIES", 5)
    with pytest.raises(tn.InputError, match="6 edges are past the limit"):
        read(ABC + "*Arcslist\n1 2 3\n2 1 3\n3 1 2\n")


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        (gexf('defaultedgetype="directed"', namespace="http://www.gexf.net/1.3draft"), 3),
        (gexf('mode="dynamic"', edge='start="1.0" end="2.0"'), 6),
        (gexf(edge='type="directed"'), 3),
        (
            gexf(attributes='<attributes class="node"><attribute type="listfloat"/></attributes>'),
            6,
        ),
    ],
)
def test_a_triangle_in_gexf(read, text, arcs):
    assert read(text).network.arcs == arcs


def test_a_weight_that_changes_in_time_is_told(read):
    values = "".join(f'<attvalue for="weight" value="{k}" start="{k}"/>' for k in (2, 4))
    edges = f'<edge source="a" target="b"><attvalues>{values}</attvalues></edge>'
    edges += '<edge source="b" target="c"/>'
    result = read(gexf('mode="dynamic"', edges=edges))
    assert inputs(result)["b"] == {
        "a": "4/5",
        "c": "1/5",
    } and "last value is read: 'weight'" in said(result)


def test_a_missing_weight_can_be_one(read):
    text = "from,to,weight\na,b,2\nc,b,\nb,a,1\nb,c,1\n"
    with pytest.raises(tn.InputError, match="--missing one"):
        read(text)
    assert inputs(read(text, missing="one"))["b"] == {"a": "2/3", "c": "1/3"}


def test_undirected_is_advised_only_where_it_helps(read):
    with pytest.raises(tn.InputError, match="--direction undirected"):
        read(ABC + "*Arcs\n1 2\n2 3\n")
    with pytest.raises(tn.InputError, match=r"a self-loop$"):
        read(ABC + "*Arcs\n1 2\n", direction="undirected")


@pytest.mark.parametrize(
    "text",
    [
        "Row Labels,a,b,c,Grand Total\na,0,1,2,3\nb,1,0,3,4\nc,2,3,0,5\nGrand Total,3,4,5,12\n",
        '"","a","b","c","Sum"\n"a",0,1,2,3\n"b",1,0,3,4\n"c",2,3,0,5\n"Sum",3,4,5,12\n',
        ";a;b;c;Gesamt\na;0;0,1;0,2;0,3\nb;0,1;0;0,3;0,4\nc;0,2;0,3;0;0,5\nSumme;0,3;0,4;0,5;1,2\n",
        ",a,b,c,S\na,0,1,2,3\nb,1,0,3,4\nc,2,3,0,5\nS,3,4,5,12\nAll,6,8,10,24\n",
        ",a,b,c,All\na,0,1,2,3\nb,1,0,3,4\nc,2,3,0,5\n",
        ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\nAll,3,4,5\n",
        "a,b,c,Total\n0,1,2,3\n1,0,3,4\n2,3,0,5\n3,4,5,12\n",
        ",c,a,b,All\na,2,0,1,3\nb,3,1,0,4\nc,0,2,3,5\nAll,5,3,4,12\n",
    ],
)
def test_totals_are_known_by_their_sums(read, text):
    result = read(text)
    assert inputs(result)["a"] == {"b": "1/3", "c": "2/3"} and "Left out as totals" in said(result)


def test_a_node_called_total_stays(read):
    assert read(",a,b,Total\na,0,1,2\nb,1,0,3\nTotal,2,3,0\n").nodes == 3


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {'id="weight"': 'id="0"', 'for="weight"': 'for="0"'},
        {' start="1.0" end="2.0"': ""},
        {' mode="dynamic">': ">", 'start="1.0" end="2.0"': 'timestamp="2020-01-01"'},
        {'end="2.0"/>': 'end="2.0"/><attvalue for="weight" value="5" start="0.5"/>'},
    ],
)
def test_a_timed_weight_counts_in_place_of_a_static_one(write, changes):
    text = (Path(__file__).parents[1] / "samples/static-and-timed.gexf").read_text()
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    network = tn.network(write(text), direction="reversed").network
    assert network.W.toarray()[0].tolist() == [0, 0.9, 0.1]
    assert "the timed one counts: 'weight'" in " ".join(network.reading)
