"""Every spelling of a network gives the same exact matrix, and a bad file names line and cause."""

import bz2
import gzip
import lzma
from fractions import Fraction as F

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io, sparse

from thresholdnet.errors import InputError
from thresholdnet.readers import decoding, read_network, read_partitioned, read_quotient

# The network that most files below spell: a receives from c and d, b from a, and so on.
EDGES = "a,b,1\nb,c,2\nc,a,0.5\nd,a,1.5\nc,d,1\n"
ROWS = [[0, 0, F(1, 4), F(3, 4)], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]
NUMBERED = EDGES.translate(str.maketrans("abcd,", "1234 "))
BARE = "0,0,0.5,1.5\n1,0,0,0\n0,2,0,0\n0,0,1,0\n"
LABELLED = "".join(f"{name},{row}\n" for name, row in zip("abcd", BARE.split(), strict=True))
MARKET = "%%MatrixMarket matrix coordinate real general\n"


def exact(network):
    return [[network.row(i).get(j, 0) for j in range(len(network))] for i in range(len(network))]


def read_blocks(source, network, **options):
    return read_partitioned(network, source, **options)[1]


def read_partition(source, network, **options):
    return read_blocks(source, network, **options).labels


def european(text):
    return text.replace(",", ";").replace(".", ",")


def graphml(body, default="directed", keys=""):
    nodes = '<node id="a"/><node id="b"/><node id="c"/>'
    return f'<graphml>{keys}\n<graph edgedefault="{default}">{nodes}\n{body}</graph></graphml>'


SPELLINGS = {
    "plain": EDGES,
    "named columns": "Source,Target,Weight\n" + EDGES,
    "unknown headings": "giver,taker,weight\n" + EDGES,
    "columns in another order": "w,to,from\n1,b,a\n2,c,b\n.5,a,c\n1.5,a,d\n1,d,c\n",
    "header in a comment": "# target source weight\nb a 1\nc b 2\na c .5\na d 1.5\nd c 1\n",
    "row numbers": ",from,to,weight\n" + "".join(f"{k},{r}\n" for k, r in enumerate(EDGES.split())),
    "semicolons": european(EDGES),
    "spaces and decimal commas": european(EDGES).replace(";", " "),
    "tabs": EDGES.replace(",", "\t"),
    "aligned with tabs": EDGES.replace(",", "\t").replace("a\tb", "a\t\tb"),
    "padding": EDGES.replace(",", " , "),
    "quotes": '"' + EDGES.replace(",", '","').replace("\n", '"\n"')[:-1],
    "sep line": "sep=;\n" + european(EDGES),
    "title": "Who talks to whom,,\n,,\n" + EDGES + ",,\n",
    "title with commas": "Survey, wave 1\nExported, with thanks, today\nfrom,to,weight\n" + EDGES,
    "title as wide as the rows": "Trade in 2024\n" + NUMBERED,
    "title in words": "My network\n" + EDGES.replace(",", " "),
    "title above a corner": "Weights, wave 1,,,\n,a,b,c,d\n" + LABELLED,
    "margins": "".join(f",{row},\n" for row in EDGES.split()),
    "fence": f"```csv\n{EDGES}```\n",
    "comments": "# one\n" + NUMBERED.replace("\n", " # why\n% two\n", 1),
    "carriage returns": EDGES.replace("\n", "\r"),
    "windows": EDGES.replace("\n", "\r\n\r\n"),
    "repeats": EDGES.replace("d,a,1.5", "d,a,1/3\nd,a,7/6"),
    "zero weight": EDGES + "a,d,0\n",
    "exponent and percent": EDGES.replace("0.5", "50%").replace("1.5", "15E-1"),
    "nodes as floats": NUMBERED.replace("1 2 1", "1.0 2.000e+00 1"),
    "KONECT": "% asym posweighted\n% 5 4 4\n" + NUMBERED.replace("\n", " 1700000000\n"),
    "bare matrix": BARE,
    "matrix with spaces": BARE.replace(",", "  "),
    "labelled matrix": ",a,b,c,d\n" + LABELLED,
    "matrix with a corner": european("Weights\n\nnode,A,B,C,D\n" + LABELLED),
    "matrix with no corner": ('"a","b","c","d"\n' + LABELLED).replace(",", " "),
    "labels above": "a,b,c,d\n" + BARE,
    "numbers above": "1,2,3,4\n" + BARE,
    "labels at the left": LABELLED,
    "columns permuted": ",d,c,b,a\na,1.5,.5,0,0\nb,0,0,0,1\nc,0,0,2,0\nd,0,1,0,0\n",
    "Matrix Market": MARKET + "% note\n4 4 5\n2 1 1\n3 2 2\n1 3 .5\n1 4 1.5\n4 3 1\n",
    "gzip": gzip.compress(EDGES.encode()),
    "bzip2": bz2.compress(EDGES.encode()),
    "xz": lzma.compress(EDGES.encode()),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings_of_one_network(write, content):
    network = read_network(write(content))
    assert exact(network) == ROWS
    assert "".join(network.names) in ("abcd", "1234")
    assert network.W.toarray().tolist() == ROWS


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
def test_encodings(write, encoding):
    network = read_network(write(EDGES.replace("a", "café").encode(encoding)))
    assert (network.names[0], exact(network)) == ("café", ROWS)


def test_a_code_page_is_never_guessed_silently(write):
    path = write(EDGES.replace("a", "мост").encode("cp1251"))
    assert any("--encoding" in sentence for sentence in read_network(path).reading)
    assert read_network(path, encoding="cp1251").names[0] == "мост"


def test_both_forms_of_an_accent_are_one_name(write):
    assert read_network(write("caf\u00e9,b\nb,cafe\u0301\n")).names == ("café", "b")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_edgelist, None])
def test_graphs_and_their_files_agree_with_networkx(tmp_path, kind, writer):
    graph = kind()
    graph.add_weighted_edges_from([("é", "b", 0.1), ("b", "c", 2), ("c", "é", 1e-7), ("c", "c", 4)])
    graph.add_weighted_edges_from([("b", "c", 0.5), ("b", "é", 3)])
    source, direction = graph, "auto"
    if writer:
        writer(graph, source := tmp_path / "graph")
    if writer is nx.write_edgelist and not graph.is_directed():
        direction = "undirected"
    network = read_network(source, direction=direction)
    A = nx.to_numpy_array(graph, nodelist=network.names).T
    np.testing.assert_allclose(network.W.toarray(), A / A.sum(axis=1, keepdims=True), rtol=1e-14)


@pytest.mark.parametrize("storage", [np.array, sparse.coo_array])
@pytest.mark.parametrize("corner", [0.1, 0.2])
def test_matrix_market_agrees_with_scipy(tmp_path, storage, corner):
    A = np.array([[0.9, 0.1, 0], [corner, 0, 0.3], [0, 0.3, 2]])
    io.mmwrite(tmp_path / "A.mtx", storage(A))
    assert exact(read_network(tmp_path / "A.mtx")) == exact(read_network(A))


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.array,
        np.float32,
        sparse.csr_array,
        sparse.lil_matrix,
        lambda A: np.array(A, object),
    ],
)
def test_a_float_is_its_shortest_decimal(convert):
    network = read_network(convert([[0.1, 0.2], [0.0, 0.7]]))
    assert (network.names, exact(network)) == (("0", "1"), [[F(1, 3), F(2, 3)], [0, 1]])


FORWARD = [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
BACKWARD = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
BOTH = [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]]
MIXED = [[0, 0.5, 0.5], [1, 0, 0], [0, 1, 0]]
CYCLE = "1 2\n2 3\n3 1\n"
XML_CYCLE = (
    '<edge source="a" target="b"/><edge source="b" target="c"/><edge source="c" target="a"/>'
)
GML_CYCLE = "node [id 1] node [id 2] node [id 3] " + "".join(
    f"edge [source {s} target {s % 3 + 1}] " for s in (1, 2, 3)
)


@pytest.mark.parametrize(
    ("content", "direction", "expected"),
    [
        (CYCLE, "auto", FORWARD),
        (CYCLE, "reversed", BACKWARD),
        (CYCLE, "undirected", BOTH),
        ("# Undirected graph: ring\n" + CYCLE, "auto", BOTH),
        ("% sym unweighted\n" + CYCLE, "auto", BOTH),
        ("% sym unweighted\n" + CYCLE, "directed", FORWARD),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\nc,a,Directed\n", "auto", MIXED),
        (graphml(XML_CYCLE), "auto", FORWARD),
        (graphml(XML_CYCLE, "undirected"), "auto", BOTH),
        (graphml(XML_CYCLE, "undirected"), "directed", FORWARD),
        (graphml(XML_CYCLE.replace("/>", ' directed="false"/>', 1)), "auto", MIXED),
        (f"graph [{GML_CYCLE}]", "auto", BOTH),
        (f"graph [{GML_CYCLE} directed 1]", "auto", FORWARD),
        (",a,b,c\na,0,0,1\nb,1,0,0\nc,0,1,0\n", "reversed", BACKWARD),
        ("a a\na b\n", "undirected", [[0.5, 0.5], [1, 0]]),
        ("1 1\n1 2\n2 1\n", "undirected", [[0.5, 0.5], [1, 0]]),
    ],
)
def test_direction(write, content, direction, expected):
    assert exact(read_network(write(content), direction=direction)) == expected


def test_nodes_that_only_a_size_line_shows(write):
    for content in ("% sym unweighted\n% 1 3 3\n1 2\n", MARKET + "3 3 2\n1 2 1\n2 1 1\n"):
        with pytest.raises(InputError, match="1 node with no input: '3'"):
            read_network(write(content))
        network = read_network(write(content), no_input="self")
        assert (exact(network), network.no_input) == ([[0, 1, 0], [1, 0, 0], [0, 0, 1]], (2,))


def test_the_sides_of_a_bipartite_file_are_numbered_apart(write):
    assert read_network(write("% bip unweighted\n1 1\n2 1\n")).names == (
        "left 1",
        "right 1",
        "left 2",
    )


def test_names_that_look_like_headings_or_decimals(write):
    network = read_network(write("Node 1,Node 2\nNode 2,Node 1\n"))
    assert (network.names, exact(network)) == (("Node 1", "Node 2"), [[0, 1], [1, 0]])
    assert read_partition(write("Node 1,1\nNode 2,0\n"), network).tolist() == [1, 0]


def test_graphml_default_weight(write):
    keys = '<key id="k" for="edge" attr.name="weight"><default>3</default></key>'
    body = XML_CYCLE + '<edge source="b" target="a"><data key="k">0.1</data></edge>'
    assert read_network(write(graphml(body, keys=keys))).row(0) == {1: F(1, 31), 2: F(30, 31)}


@pytest.mark.parametrize(
    ("content", "flag", "options", "first_row"),
    [
        ("1 2 3\n2 3 1\n3 1 2\n", "--layout", {"layout": "edges"}, [0, 0, 1]),
        ("1 2 3\n2 3 1\n3 1 2\n", "--layout", {"layout": "matrix"}, [F(1, 6), F(1, 3), F(1, 2)]),
        ("1 2\n2 1\n", "--layout", {"layout": "edges"}, [0, 1]),
        ("1 2 1 9\n2 1 1 9\n", "--layout", {"layout": "edges"}, [0, 1]),
        ("a a 1,000\nb a 1\na b 1\n", "--decimal", {"decimal": "comma"}, [0.5, 0.5]),
        ("a;a;1.000\nb;a;1000\na;b;1\n", "--decimal", {"decimal": "comma"}, [0.5, 0.5]),
        ("from,to,year\na,a,3\nb,a,1\na,b,1\n", "--weight", {"weight": "Year"}, [0.75, 0.25]),
        ("from,to,year\na,a,3\nb,a,1\na,b,1\n", "--unweighted", {"unweighted": True}, [0.5, 0.5]),
        ("who,whom\na,b\nb,a\n", "--header", {"header": True}, [0, 1]),
    ],
)
def test_an_ambiguity_is_refused_until_a_flag_settles_it(write, content, flag, options, first_row):
    with pytest.raises(InputError, match=rf"line \d.*{flag}"):
        read_network(write(content))
    assert exact(read_network(write(content), **options))[0] == first_row


BOMB = '<?xml version="1.0"?>\n<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml/>'
REFUSALS = [
    (EDGES + "a,c,-1\n", "line 6: the weight '-1' is negative"),
    (EDGES + "a,c,\n", "line 6: the weight is missing"),
    ("x,y,NA\n" + EDGES, "line 1: the weight is missing"),
    (EDGES + "a,c,inf\n", "line 6: .* not a finite number"),
    (EDGES + "a,c,1/0\n", "line 6: .* not a finite number"),
    (EDGES + "a,c,1e999999999\n", "line 6: .* exponent past"),
    (EDGES + "a,c," + "9" * 5000, "line 6: .* longer than 400"),
    (EDGES + "a,c\n", "line 6: the row is ragged"),
    ("a,c\n" + EDGES, "line 1: the row is ragged"),
    (EDGES + "a,c,1,2\n", "line 6: the row is ragged"),
    (EDGES + ",c,1\n", "line 6: the source node is missing"),
    (EDGES + 'a,"c,1\nb,a,1\n', "line 6: a quote is opened"),
    (EDGES + "#tag,c,1\n", "line 6: '#tag' may be a name"),
    (european(EDGES) + "a;c;0.25\n", "line 3: .* decimal comma, but '0.25' .line 6."),
    ("target,type,weight\na,Directed,1\n", "both a source and a target"),
    ("from,to\na,b\nfrom,to\nb,a\n", "line 3: the header is repeated"),
    ("source,target\n", "line 1: there is a header but no edge"),
    (BARE.replace("0,2,0,0", "0,2,0"), "line 3: the row is ragged"),
    (BARE.replace("2", "−2"), "line 3, column 2: .* negative"),
    ("#DIV/0!" + BARE[1:], "line 1, column 1: .* not a finite number"),
    ("0.5,0.5,0\n0,0.5,0.5\n", "line 1: the matrix is not square"),
    (",a,b,c,e\n" + LABELLED, "line 1: column 'e' has no row"),
    (",a,b,c,c\n" + LABELLED, "line 1: two columns are labelled 'c'"),
    (MARKET + "99999999999 99999999999 0\n", "line 2: .* past the limit"),
    (MARKET + "2 2 3\n1 2 1\n", "line 2: .* promises 3 entries"),
    (MARKET + "2 2 1\n0 2 1\n", "line 3: the index '0'"),
    (MARKET + "2 3 1\n1 2 1\n", "line 2: the matrix is not square"),
    (MARKET.replace("real", "complex"), "line 1: .* not 'complex'"),
    (MARKET.replace("general", "symmetric") + "2 2 2\n1 2 1\n2 1 1\n", "line 4: .* twice"),
    ("% sym\n% 1 99999999999 1\n1 2\n", "past the limit"),
    (BOMB, "line 2: XML entity"),
    ("<graphml>" + "<a>" * 1000, "line 1: .* nested"),
    (graphml("<edge"), "line 3: the XML is broken"),
    (graphml('<edge source="a" target="z"/>'), "line 3: no node has the id 'z'"),
    (graphml('<node id="d"><graph/></node>'), "line 3: a second or nested graph"),
    ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: a second node"),
    ("graph [\nnode [ id 1", "line 2: .* never closed"),
    (f"graph [{GML_CYCLE}\nedge [source 1 target 1 weight 2]]", "line 1: the weight is missing"),
    ("\n \n", "empty"),
    ("# only this\n", "no rows"),
    (bytes(range(256)) * 4, "binary"),
    (b"PK\x03\x04", "workbook"),
    (gzip.compress(EDGES.encode())[:-9], "damaged"),
    ("é,b\n".encode() + "b,é\n".encode("cp1252"), "line 2: byte 0xe9"),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_a_bad_file_is_refused_with_its_cause(write, content, message):
    with pytest.raises(InputError, match=rf"data\.txt: .*{message}"):
        read_network(write(content))


def test_unreadable_paths(tmp_path, write, monkeypatch):
    with pytest.raises(InputError, match="is a directory"):
        read_network(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        read_network(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="unknown encoding 'zip'"):
        read_network(write(EDGES), encoding="zip")
    monkeypatch.setattr(decoding, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="past the limit"):
        read_network(write(gzip.compress(EDGES.encode() * 1000)))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.ones((2, 3)), "not square"),
        ([[1, 0], [1]], "not square"),
        ([1, 2], "row 0 is not a list"),
        ([], "no nodes"),
        (nx.Graph(), "no nodes"),
        (np.array([[1, np.nan], [0, 1]]), "row 0, column 1: the weight is missing"),
        (np.array([[1j]]), "not a finite number"),
        (sparse.csr_array([[1, 0], [-1, 1]]), "row 1, column 0: .* negative"),
        (sparse.coo_array((10**9, 10**9)), "past the limit"),
        (nx.Graph([(1, "1")]), "both written '1'"),
        (nx.Graph([(1, 2, {"weight": 2}), (2, 3)]), "from '2' to '3': the weight is missing"),
        (3, "not int"),
    ],
)
def test_a_bad_object_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        read_network(source)


TEXTS = [s for s in SPELLINGS.values() if isinstance(s, str)]
TEXTS += [graphml(XML_CYCLE), f"graph [{GML_CYCLE}]"]


@settings(max_examples=300, deadline=None)
@given(st.sampled_from(TEXTS), st.data())
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, text, data):
    start = data.draw(st.integers(0, len(text)))
    end = data.draw(st.integers(start, len(text)))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(
        (
            text[:start] + data.draw(st.text(',;\t\n "#%-.01a[<\x1b', max_size=4)) + text[end:]
        ).encode()
    )
    try:
        network = read_network(path, no_input="self")
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert all(sum(row) == 1 for row in exact(network))


@pytest.mark.parametrize(
    "content",
    [
        "1/3,2/3,0\n0.8,0,0\n0,1,2\n",
        "Quotient\n\n;x;y;z\nx;1/3;2/3;0\ny;0,8;0;0\nz;0;1;2\n",
        MARKET + "3 3 5\n1 1 1/3\n1 2 2/3\n2 1 0.8\n3 2 1\n3 3 2\n",
    ],
)
def test_a_quotient_is_as_written(write, content):
    expected = [[F(1, 3), F(2, 3), 0], [F(4, 5), 0, 0], [0, 1, 2]]
    assert read_quotient(write(content)) == read_quotient(expected) == expected


def test_a_quotient_is_always_a_matrix(write):
    assert read_quotient(write("1 2 3\n2 3 1\n3 1 2\n")) == [[1, 2, 3], [2, 3, 1], [3, 1, 2]]
    with pytest.raises(InputError, match=r"line 2, column 1: .* negative"):
        read_quotient(write("1 0\n-1 2\n"))


@pytest.mark.parametrize(
    "source",
    [
        "a,x\nb,x\nc,y\nd,y\n",
        "d 10\nc 10\nb 2.0\na 2\n",
        "Blocks\n\nperson;team\na;x\nb;x\nc;y\nd;y\n",
        "block,node\nx,a\nx,b\ny,c\ny,d\n",
        "Id,Label,modularity_class\n1,a,0\n2,b,0\n3,c,1\n4,d,1\n",
        {"a": "x", "b": "x", "c": "y", "d": "y"},
        ["x", "x", "y", "y"],
        np.array([3, 3, 7, 7]),
        [{"a", "b"}, {"c", "d"}],
    ],
)
def test_spellings_of_one_partition(write, source):
    source = write(source, "blocks.csv") if isinstance(source, str) else source
    assert read_partition(source, read_network(write(EDGES))).tolist() == [0, 0, 1, 1]


def test_numbered_blocks_keep_their_order():
    blocks = read_blocks({0: 10, 1: 9}, read_network(np.eye(2)))
    assert (blocks.labels.tolist(), blocks.names) == ([1, 0], ("9", "10"))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("a,x\nb,x\nc,y\n", "leaves out 1 node: 'd'"),
        ("a,x\nb,x\nc,y\nd,y\ne,y\n", "line 5: 'e' is not a node"),
        ("a,x\nb,x\nc,y\nd,y\na,y\n", "line 5: 'a' is in two blocks"),
        ("a,x\nb,\nc,y\nd,y\n", "line 2: the block of 'b' is missing"),
        ("a,north\nb,North\nc,y\nd,y\n", "line 2: .* look like one"),
        ("id,group,class\na,1,2\n", "line 1: .* --partition-column group or .* class"),
        ("a\nb\nc\nd\n", "line 1: a row needs a node and its block"),
        ([0, 1], "2 labels, and the network has 4 nodes"),
    ],
)
def test_a_bad_partition_is_refused(write, source, message):
    source = write(source, "blocks.csv") if isinstance(source, str) else source
    with pytest.raises(InputError, match=message):
        read_partition(source, read_network(write(EDGES)))


@given(st.lists(st.fractions(F(1, 50), 50, max_denominator=50), min_size=9, max_size=9))
def test_rows_with_unlike_denominators_are_normalised_exactly(entries):
    rows = [entries[k : k + 3] for k in (0, 3, 6)]
    assert exact(read_network(rows)) == [[x / sum(row) for x in row] for row in rows]


def test_a_huge_common_denominator_is_refused(write):
    arcs = "".join(f"n{k},hub,1/{10**100 + k}\nhub,n{k},1\n" for k in range(80))
    with pytest.raises(InputError, match=r"into 'hub'.*limit of 16,384 bits"):
        read_network(write(arcs))


@pytest.mark.parametrize("kind", [np.float64, np.float32, object])
def test_a_data_frame_is_read_by_label_in_each_columns_precision(kind):
    network = read_network(pd.DataFrame({"b": np.array([0.1, 0], kind), "a": [0.3, 1]}, ["a", "b"]))
    assert network.names == ("a", "b")
    assert exact(network) == [[F(3, 4), F(1, 4)], [1, 0]]
