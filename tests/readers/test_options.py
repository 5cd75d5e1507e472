"""Each reading option is obeyed or refused, with each layout and format."""

import io
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from thresholdnet import InputError
from thresholdnet.readers import read_network, read_partitioned
from thresholdnet.readers.forms import OBEYS
from thresholdnet.reading_options import OPTIONS

SAMPLES = Path(__file__).with_name("samples")
NODES = ["é", "b", "c"]


def arcs(w):
    """Node b has no input but the arc of weight w."""
    return [("é", "b", w), ("b", "c", 2.5), ("c", "é", 1.5), ("é", "c", 0.5)]


def matrix(w):
    return np.array([[0, 0, 1.5], [w, 0, 0], [0.5, 2.5, 0]])


def each(line, w):
    return "".join(
        line.format(s=s, t=t, w=x, i=NODES.index(s) + 1, j=NODES.index(t) + 1)
        for s, t, x in arcs(w)
    )


def nodes(line):
    return "".join(line.format(n=name, i=i) for i, name in enumerate(NODES, 1))


def saved(save, array):
    save(file := io.BytesIO(), array)
    return file.getvalue()


def rows(w):
    return [",".join(map(str, row)) + "\n" for row in matrix(w)]


def graph(w):
    return nx.DiGraph([(s, t, {"weight": x}) for s, t, x in arcs(w)])


# Each form of the one network, with the options that only say what it is, and so change nothing.
FORMS = {
    "edges": (lambda w: each("{s},{t},{w}\n", w), "layout=edges header=False"),
    "headed edges": (
        lambda w: "source,target,weight\n" + each("{s},{t},{w}\n", w),
        "layout=edges header=True",
    ),
    "matrix": (lambda w: "# é\n" + "".join(rows(w)), "layout=matrix header=False"),
    "labelled matrix": (
        lambda w: ",é,b,c\n" + "".join(map("{},{}".format, NODES, rows(w))),
        "layout=matrix header=True",
    ),
    "adjacency": (
        lambda w: (
            f"é 2\nb {{'weight': {w}}}\nc {{'weight': 0.5}}\n"
            "b 1\nc {'weight': 2.5}\nc 1\né {'weight': 1.5}\n"
        ),
        "layout=adjacency header=False",
    ),
    "Matrix Market": (
        lambda w: (
            "%%MatrixMarket matrix coordinate real general\n% é\n3 3 4\n" + each("{j} {i} {w}\n", w)
        ),
        "layout=matrix",
    ),
    "GraphML": (
        lambda w: "<graphml><graph edgedefault='directed'>{}{}</graph></graphml>".format(
            nodes("<node id='{n}'/>"),
            each("<edge source='{s}' target='{t}'><data key='weight'>{w}</data></edge>", w),
        ),
        "",
    ),
    "GEXF": (
        lambda w: (
            "<gexf><graph defaultedgetype='directed'><nodes>"
            + nodes("<node id='{n}'/>")
            + "</nodes><edges>"
            + each("<edge source='{s}' target='{t}' weight='{w}'/>", w)
            + "</edges></graph></gexf>"
        ),
        "",
    ),
    "GML": (
        lambda w: "graph [ directed 1 {}{}]".format(
            nodes('node [ id {i} label "{n}" ] '),
            each("edge [ source {i} target {j} weight {w} ] ", w),
        ),
        "",
    ),
    "Pajek": (
        lambda w: "*Vertices 3\n" + nodes('{i} "{n}"\n') + "*Arcs\n" + each("{i} {j} {w}\n", w),
        "",
    ),
    "npy": (lambda w: saved(np.save, matrix(w)), "layout=matrix header=False"),
    "sparse npz": (
        lambda w: saved(sparse.save_npz, sparse.csr_array(matrix(w))),
        "layout=matrix header=False",
    ),
    "mat": (lambda w: saved(savemat, {"W": matrix(w)}), "layout=matrix header=False"),
    "array": (matrix, "layout=matrix header=False"),
    "lists": (lambda w: matrix(w).tolist(), "layout=matrix header=False"),
    "sparse": (lambda w: sparse.csr_array(matrix(w)), "layout=matrix header=False"),
    "frame": (lambda w: pd.DataFrame(matrix(w), NODES, NODES), "layout=matrix header=True"),
    "frame of edges": (
        lambda w: pd.DataFrame(arcs(w), columns=["source", "target", "weight"]),
        "layout=edges header=True",
    ),
    "list of edges": (arcs, "layout=edges header=False"),
    "NetworkX": (graph, ""),
}
CHANGES = [
    *({"layout": layout} for layout in ("edges", "matrix", "adjacency")),
    *({"header": header} for header in (True, False)),
    {"source": 2},
    {"target": 1},
    {"weight": "other"},
    {"relation": "other"},
    {"separator": ";"},
    {"decimal": "comma"},
    {"encoding": "ascii"},
    {"missing": "name"},
    {"partition_column": 1},
    {"partition_attribute": "other"},
]
EXACT = [  # an option, the weight w, and the weights that are then read
    ({}, 1, matrix(1)),
    ({"direction": "directed"}, 1, matrix(1)),
    ({"direction": "reversed"}, 1, matrix(1).T),
    ({"direction": "undirected"}, 1, matrix(1) + matrix(1).T),
    ({"unweighted": True}, 1, matrix(1) > 0),
    ({"no_input": "self"}, 0, matrix(0) + np.diag([0, 1, 0])),
    ({"missing": "zero", "direction": "undirected"}, np.nan, matrix(0) + matrix(0).T),
    ({"missing": "one", "direction": "undirected"}, np.nan, matrix(1) + matrix(1).T),
]


@pytest.fixture(params=FORMS)
def form(request):
    return request.param


@pytest.fixture
def read(form, write):
    """Read the form with some options, and return its names and W, or else the refusal."""

    def read(w=1, **options):
        source = FORMS[form][0](float(w))
        usual = {"layout": "edges"} if form == "list of edges" else {}
        try:
            given = write(source) if isinstance(source, str | bytes) else source
            network = read_network(given, **usual | options)
        except InputError as error:
            return str(error)
        return network.names, network.W.toarray().tolist()

    return read


def test_every_option_is_tried():
    assert {name for options in CHANGES + [x[0] for x in EXACT] for name in options} == {*OPTIONS}
    assert {word.partition("=")[0] for text in OBEYS.values() for word in text.split()} < {*OPTIONS}


def test_an_option_changes_the_outcome_unless_it_says_what_the_source_is(form, read):
    usual = read()
    for options in CHANGES:
        ((name, value),) = options.items()
        assert (read(**options) == usual) == (f"{name}={value}" in FORMS[form][1].split()), options


def test_an_option_of_every_form_gives_the_right_weights(form, read):
    for options, w, weights in EXACT:
        found = read(w, **options)
        if options.get("missing") == "one" and "layout=matrix" in FORMS[form][1]:
            assert "--missing one is for edges" in found
        else:
            assert found[1] == pytest.approx(weights / weights.sum(axis=1, keepdims=True)), options


@pytest.mark.parametrize(
    ("options", "flag"),
    [({"header": False}, "--no-header"), ({"layout": "edges"}, "--layout edges")],
)
def test_a_refusal_names_the_flag(options, flag):
    with pytest.raises(InputError, match=f"a NetworkX graph, to which {flag} does not apply"):
        read_network(graph(1), **options)


def test_a_list_of_edges_may_have_headings():
    network = read_network([("i", "j", "weight"), *arcs(1)], layout="edges", header=True)
    assert network.names == tuple(NODES)


def test_no_header_is_not_overruled_by_the_names_of_rows(write):
    with pytest.raises(InputError, match="ragged"):
        read_network(write("a b\na 0 1\nb 1 0\n"), header=False)


def test_a_partition_obeys_what_the_network_has_no_use_for(write):
    blocks = write("x;x\né;x\nb;y\nc;x\n".encode("cp1252"))
    options = {"header": True, "separator": ";", "encoding": "cp1252"}
    assert read_partitioned(graph(1), blocks, **options)[1].labels.tolist() == [0, 1, 0]
    assert "b;y" in read_partitioned(graph(1), blocks, **options | {"separator": ","})[1].names
    for change in ({"header": False}, {"encoding": "ascii"}):
        with pytest.raises(InputError):
            read_partitioned(graph(1), blocks, **options | change)
    with pytest.raises(InputError, match="--separator does not apply"):
        read_partitioned(graph(1), write(saved(np.save, [1, 2, 1])), separator=";")


@pytest.mark.parametrize(("header", "size"), [(True, 3), (None, 3), (False, 5)])
def test_the_headings_of_an_adjacency_list(header, size):
    options = {"layout": "adjacency", "direction": "undirected", "header": header}
    assert len(read_network(SAMPLES / "headed-adjacency.csv", **options)) == size


def test_a_title_may_stand_above_the_headings_of_an_adjacency_list(write):
    file = write("Survey\nnode,neighbours\na,b\nb,a\n")
    assert read_network(file, layout="adjacency", header=True).names == ("a", "b")


def test_a_first_row_that_may_head_an_adjacency_list_gets_a_note(write):
    file = write("who,knows\na,b\nb,a\n")
    network = read_network(file, layout="adjacency", direction="undirected")
    assert len(network) == 4 and "for headings, pass --header" in " ".join(network.reading)
