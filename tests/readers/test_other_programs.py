"""Files in the shapes that R, pandas, MATLAB, Gephi, NetworkX, igraph and SciPy give them."""

import io
import pickle
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

import thresholdnet as tn
from thresholdnet.readers import read_quotient
from thresholdnet.readers.formats import arrays
from thresholdnet.readers.tables import sheets

TABLES = Path(__file__).parent / "samples"
BOTH = {"direction": "undirected"}
TIMED = {"source": 2, "target": 3}

# The file, its flags, those that a refusal must first offer, and its nodes, blocks and arcs.
CASES = [
    ("space-quoted-commas.txt", BOTH, {}, (4, 1, 8)),
    ("semicolon-in-cell.csv", BOTH, {}, (4, 1, 8)),
    ("header-ego-alter.csv", BOTH, {}, (6, 4, 10)),
    ("header-r-v1-v2.csv", BOTH, {}, (6, 4, 10)),
    ("r-write-table.txt", BOTH, {}, (6, 4, 10)),
    ("header-pandas-0-1.csv", BOTH | {"header": True}, {}, (5, 1, 10)),
    ("header-pandas-0-1-2.csv", BOTH, {}, (4, 1, 8)),
    ("pandas-default.csv", BOTH, {}, (5, 1, 10)),
    ("count-line.txt", BOTH, {"header": True}, (5, 3, 14)),
    ("time-first.txt", BOTH, TIMED, (4, 1, 8)),
    ("time-first-headed.csv", BOTH, {"source": "i", "target": "j"}, (4, 1, 8)),
    ("nx-capital-weight.edgelist", BOTH, {}, (5, 5, 8)),
    ("nx-multiline.adjlist", BOTH, {}, (4, 1, 8)),
    ("nx-plain.adjlist", BOTH, {}, (4, 1, 8)),
    ("nx-grid.edgelist", BOTH, {}, (6, 2, 14)),
    ("unsigned.mtx", {}, {}, (4, 2, 6)),
    ("size-commented.mtx", BOTH, {"layout": "edges"}, (4, 2, 6)),
    ("signed.mtx", {}, {"unweighted": True}, (4, 2, 6)),
    ("hex-floats.graphml", {}, {}, (3, 1, 6)),
    ("two-weights.graphml", {}, {"weight": "weight"}, (5, 5, 8)),
    ("two-weights.graphml", {}, {"weight": "Weight"}, (5, 3, 8)),
    ("some-weights.graphml", {}, {"unweighted": True}, (3, 1, 6)),
    ("node-without-id.gml", {}, {"no_input": "self"}, (3, 2, 3)),
    ("padded-id.gml", {}, {}, (2, 1, 2)),
    ("yed-labels.graphml", {"partition": "yed-blocks.csv"}, {}, (2, 2, 2)),
    ("matrix-na-diagonal.csv", {}, {"missing": "zero"}, (4, 2, 6)),
    ("matrix-blank-upper.csv", BOTH, {"missing": "zero"}, (4, 2, 6)),
]


def offered(source, given, needed):
    if needed:
        with pytest.raises(tn.InputError) as refusal:
            tn.network(source, **given)
        assert all(f"--{name.replace('_', '-')}" in str(refusal.value) for name in needed)
    return tn.network(source, **given, **needed)


@pytest.mark.parametrize(("name", "given", "needed", "expected"), CASES, ids=[c[0] for c in CASES])
def test_a_table_is_read_rightly(name, given, needed, expected, monkeypatch):
    monkeypatch.chdir(TABLES)
    result = offered(name, given, needed)
    assert (result.nodes, result.blocks, result.network.arcs) == expected


@pytest.mark.parametrize(
    ("partition", "needed"),
    [
        (TABLES / "partition-pandas-index.csv", {}),
        (TABLES / "partition-series.csv", {}),
        (TABLES / "partition-membership.txt", {}),
        (TABLES / "partition-named-column.csv", {"partition_column": "faction"}),
        (TABLES / "own-attribute.gml", {"partition_attribute": "Faction"}),
        ('"","x"\n"1",1\n"2",1\n"3",1\n"4",2\n"5",2\n"6",2\n', {}),
        ('"x"\n"1" 1\n"2" 1\n"3" 1\n"4" 2\n"5" 2\n"6" 2\n', {}),
        ('"node" "block"\n"1" 0 1\n"2" 3 2\n"3" 1 1\n"4" 4 2\n"5" 5 2\n"6" 2 1\n', {}),
        ("x\n1 1\n2 1\n3 1\n4 2\n5 2\n6 2\n", {}),
        ('"side"\n"1"\t1\n"2"\t1\n"3"\t1\n"4"\t2\n"5"\t2\n"6"\t2\n', {}),
        ('"1" 1\n"2" 1\n"3" 1\n"4" 2\n"5" 2\n"6" 2\n', {"partition_column": 2}),
        ("1,2\n1,0\n2,3\n2,5\n1,1\n2,4\n", {}),
        ("2\t0\t1\n3\t5\t4\n", {}),
        ("0,0,a\n1,3,b\n2,1,a\n3,4,b\n4,5,b\n5,2,a\n", {}),
        ("0,1\n0,1\n1,1\n2,1\n3,2\n4,2\n5,2\n", {}),
        ("0\n0\n0\n0\n1\n1\n1\n", {"partition_column": 0}),
        ("club\n" + "Mr. Hi\n" * 3 + "Officer\n" * 3, {}),
        ("north side\n" * 3 + "south side\n" * 3, {}),
        ("1.0e+00,1.0e+00,1.0e+00,2.0e+00,2.0e+00,2.0e+00\n", {}),
        ("*Vertices 6\n1\n1\n1\n2\n2\n2\n", {}),
        (pd.DataFrame({"side": list("aaabbb"), "age": range(4, 10)}), {"partition_column": "side"}),
    ],
)
def test_the_two_triangles_are_the_blocks(partition, needed, write):
    partition = write(partition) if isinstance(partition, str) else partition
    result = offered(TABLES / "triangles0.csv", {"partition": partition}, needed)
    assert result.given_labels.tolist() == [0, 0, 0, 1, 1, 1]


def test_blocks_from_a_node_attribute(tmp_path):
    graph = nx.read_gml(TABLES / "own-attribute.gml")
    sources = [graph, TABLES / "own-attribute.gml"]
    for writer in (nx.write_graphml, nx.write_gexf, nx.write_pajek):
        writer(graph, path := tmp_path / writer.__name__)
        sources.append(path)
    for source in sources:
        given = tn.network(source, partition_attribute="faction").given
        assert (given.names, given.labels.tolist()) == (("left", "right"), [0, 0, 0, 1, 1, 1])
        with pytest.raises(tn.InputError, match=r"--partition-attribute with one of .*'faction'"):
            tn.network(source, partition_attribute="camp")
    del graph.nodes["4"]["faction"]
    with pytest.raises(tn.InputError, match="the block of '4' is missing"):
        tn.network(graph, partition_attribute="faction")


def test_ids_still_name_the_nodes_that_have_labels():
    result = tn.network(TABLES / "yed-labels.graphml", partition={"n1": "x", "n0": "y"})
    assert result.given_labels.tolist() == [1, 0]


def test_na_is_no_block():
    with pytest.raises(tn.InputError, match="line 4: the block of '2' is missing"):
        tn.network(TABLES / "triangles0.csv", partition=TABLES / "partition-r-na.csv")
    assert tn.network(np.eye(2), partition=["EU", "NA"]).given.names == ("EU", "NA")
    assert tn.network(np.eye(2), partition={0: "EU", 1: "NA"}).given.names == ("EU", "NA")


@pytest.mark.parametrize(
    ("content", "needed"),
    [
        ('"node","block"\n0,"EU"\n1,"NA"\n2,"NA"\n', {}),
        ('"node","block"\n0,"EU"\n1,"NA"\n2,NA\n', {"missing": "name"}),
        ("0,EU\n1,NA\n2,NA\n", {"missing": "name"}),
    ],
)
def test_a_block_may_be_named_na(content, needed, write):
    result = offered(np.eye(3), {"partition": write(content)}, needed)
    assert result.given.names == ("EU", "NA")
    assert "not for a missing one: 'NA'" in " ".join(result.network.reading)


def test_a_node_without_the_attribute_has_no_block_even_if_na_is_a_name(write):
    path = write('graph [node [id 1 side "NA"] node [id 2] edge [source 1 target 2]]')
    with pytest.raises(tn.InputError, match=r"the block of '2' is missing; give it one$"):
        tn.network(path, partition_attribute="side", missing="name")


@pytest.mark.parametrize(
    ("content", "needed"),
    [
        ('"","V1"\n"1",3\n', {}),
        ('"V1"\n"1" 3\n', {}),
        ('"Ann"\n"Ann" 3\n', {}),
        ("Ann\n3\n", {}),
        ("3\n", {}),
        ("block,1\n1,3\n", {"layout": "matrix"}),
    ],
)
def test_a_matrix_of_one_entry(content, needed, write):
    assert read_quotient(write(content)) == [[3]]
    assert offered(write(content), {}, needed).network.W.toarray().tolist() == [[1]]


@pytest.mark.parametrize(
    ("content", "needed", "arcs"),
    [
        ("5 4\n4 3\n3 2\n2 1\n1 5\n", {}, 5),  # the first edge equals the counts
        ("Al Jo\nBo Cyd\nCyd Di\nDi Bo\nEd Flo\nGus Bo\nHal Di\n", {}, 7),  # and here stands apart
        ("a b 1500000000\nb c 1600000000\nc a 1550000000\n", {}, 3),  # amounts, and no times
        ("a b 1082040961\nb c 1282155839.5\nc a 1682414391\n", {"unweighted": True}, 3),
        ("V1,V2\nV1,V3\nV1,V2\nV3,V2\n", {"header": True}, 3),
        ("1 pp 2\n2 pp 3\n3 pp 1\n1 pp 3\n", {"source": 1, "target": 3}, 4),
        ("2,2,0\n0,0,2\n4,3,1\n1,1,2\n3,2,1\n", {"source": 2, "target": 3}, 5),
        ("a,b,TRUE\nb,c,FALSE\nb,a,TRUE\n", {"unweighted": True}, 3),
        ("# each user friend\n1 2 3\n2 3 1\n3 1 1\n1 3 2\n", {}, 4),
    ],
)
def test_every_edge_is_read_and_nothing_else(content, needed, arcs, write):
    network = offered(write(content), {"no_input": "self"}, needed).network
    assert network.arcs - len(network.no_input) == arcs


# Each spells a -> b (1), b -> c (2), c -> a (1), d -> a (3), c -> d (1), or its numbered twin.
SHARES = [[0, 0, 0.25, 0.75], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]
EDGES = ["a,b,1", "b,c,2", "c,a,1", "d,a,3", "c,d,1"]
NUMBERS = [row.translate(str.maketrans("abcd,", "1234 ")) for row in EDGES]
LIKE_HEADINGS = str.maketrans({"a": "V1", "b": "V2", "c": "V3", "d": "V4"})
VERTICES = '*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 d\n'


def lines(form, rows=EDGES, head=""):
    return head + "".join(form.format(row, k + 1, 900 + k) + "\n" for k, row in enumerate(rows))


@pytest.mark.parametrize(
    ("content", "needed"),
    [
        (lines("{0}", head="EndNodes_1,EndNodes_2,Weight\n"), {}),
        (lines('"{1}",{0}', head='"","V1","V2","V3"\n'), {}),
        (lines("{1},{0}"), {}),
        (lines("{1},{0}", head="Unnamed: 0,p,q,weight\n"), {}),
        (lines('"{1}" {0}', NUMBERS, '"i" "j" "x"\n'), {"weight": "x"}),
        (lines("{0},kin;work"), {}),
        (lines("{0}", head=",,0\n"), {}),
        (lines("{0}", head="V1,V2,V3\n").translate(LIKE_HEADINGS), {}),
        ("index,0,1,2\n0,1,2,1\n1,2,3,2\n2,3,1,1\n3,4,1,3\n4,3,4,1\n", {"layout": "edges"}),
        (lines("7 {0}", NUMBERS, "wave ego alter weight\n"), {"source": "ego", "target": "alter"}),
        (lines("{1} {0}", NUMBERS, "# time i j weight\n"), {}),
        ("Row,Var1,Var2,Var3,Var4\na,0,0,1,3\nb,1,0,0,0\nc,0,2,0,0\nd,0,0,1,0\n", {}),
        (lines("{0}", NUMBERS).replace("4 1 3", "1e+05 1 3").replace("4", "100000"), {}),
        (lines("|{0}|", head="|from|to|w|\n|---|:---|---|\n").replace(",", " | "), {}),
        (lines("2020-01-0{1},{0}"), TIMED),
        (lines("{2},{0}", head="time,p,q,weight\n"), {}),
        (lines("{0}", NUMBERS, "4 5\n"), {"header": True}),
        (lines("{0}", NUMBERS, "4 4 5\n"), {"header": True}),
        (lines("{0}").replace(",", "::"), {"separator": "::"}),
        ('"V1" "V2" "V3" "V4"\n"1" 0 0 1 3\n"2" 1 0 0 0\n"3" 0 2 0 0\n"4" 0 0 1 0\n', {}),
        (",X10,X20,X30,X40\n10,0,0,1,3\n20,1,0,0,0\n30,0,2,0,0\n40,0,0,1,0\n", {}),
        ("0,1,2,3,4\n1,0,0,1,3\n2,1,0,0,0\n3,0,2,0,0\n4,0,0,1,0\n", {"header": True}),
        ("node1,node2,node3,node4\n0,0,1,3\n1,0,0,0\n0,2,0,0\n0,0,1,0\n", {}),
        ("a 1\nb {'weight': np.int64(1)}\nb 1\nc {'weight': 2}\nc 2\na {'weight': 1}\n"
         "d {'weight': 1}\nd 1\na {'tie': 'x, y', 'weight': np.float64(3.0)}\n", {}),
        ("a b\nb c\nc a d\nd a a a\n", {"layout": "adjacency"}),
        ("a: b\nb: c\nc: a d\nd: a a a\n", {}),
        (lines("{0}", NUMBERS, f"% made by hand\n*Network x\n{VERTICES}*Edges\n*Arcs\n"), {}),
        (lines("{0}", NUMBERS, "*Vertices 4\n*Arcs\n").replace("1 2 1", "1 2"), {}),
        (VERTICES + "*Arcslist\n3 1 4\n1 2\n*Arcs\n2 3 2 c Blue\n4 1 3\n", {}),
        (VERTICES + "*Matrix\n0 1 0 0\n0 0 2 0\n0.5 0 0 1\n1.5 0 0 0\n", {}),
    ],
)  # fmt: skip
def test_other_spellings_of_one_network(content, needed, write):
    assert offered(write(content), {}, needed).network.W.toarray().tolist() == SHARES


@pytest.mark.parametrize("content", [",1,3\n,,1\n,,\n", "\t\t\n1\t\t\n3\t1\t\n"])
def test_a_bare_triangle_keeps_its_blank_row_and_column(content, write):
    result = offered(write(content), BOTH, {"missing": "zero"})
    assert result.network.W.toarray().tolist() == [[0, 0.25, 0.75], [0.5, 0, 0.5], [0.75, 0.25, 0]]


def test_pajek_mixes_arcs_and_edges_and_keeps_namesakes_apart(write):
    path = write("*Vertices 3\n1 O'Hara\n2 x\n3 x\n*Arcs\n1 3\n*Edges\n1 2\n")
    assert tn.network(path).network.W.toarray().tolist() == [[0, 1, 0], [1, 0, 0], [1, 0, 0]]


def test_a_frame_or_an_array_of_edges():
    frame = pd.DataFrame([row.split(",") for row in EDGES], columns=["from", "to", "weight"])
    for source, options in (
        (frame, {}),
        (frame.set_axis(["p", "q", "n"], axis=1), {"source": "p", "target": "q", "weight": "n"}),
        (np.loadtxt(NUMBERS), {"layout": "edges"}),
    ):
        assert tn.network(source, **options).network.W.toarray().tolist() == SHARES


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        ("0,1\n1,2\n2,0\n0,2\n", "'0,1' is read as an edge; for headings, pass --header"),
        ("ash,birch\nBirch,ash\n", "different nodes: 'Birch', 'birch'"),
        ("ash,birch\nbirch.,ash\n", "different nodes: 'birch', 'birch.'"),
        ("a,NA\nb,a\n", "not for a missing one: 'NA'"),
        ("a b {'w': 2}\nb a {'w': 3}\n", "attributes not used: 'w'"),
        ("# one\n# two\na b\nb a\n", "2 lines of comment"),
        ("from,to,colour\na,b,red\nb,a,red\n", "Not used: column 'colour'"),
        ("*Vertices 1\n*Partition x\n*Vertices 1\n1\n", "--partition-attribute can name: 'x'"),
    ],
)
def test_what_is_unread_or_doubtful_is_said(content, sentence, write):
    assert sentence in " ".join(tn.network(write(content), no_input="self").network.reading)


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a file was unpickled",)


GEXF = "\n".join(nx.generate_gexf(nx.path_graph(2)))
ASTRAY = {"format": "csr", "shape": (2, 2), "data": [1], "indices": [10**6], "indptr": [0, 1, 1]}
REFUSALS = [
    ((TABLES / "igraph.dot").read_text(), {}, "Graphviz"),
    ("c a graph\np edge 2 1\ne 1 2\n", {}, "DIMACS"),
    ("nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n", {}, "GDF"),
    ("LEDA.GRAPH\nstring\nint\n-1\n", {}, "LEDA"),
    ("# a\nb 1\nc 2\n# b\nc 1\n", {}, "LGL"),
    ("1 ash\n2 elm\n#\n1 2\n", {}, "TGF"),
    ('{"nodes": []}', {}, "JSON"),
    ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", {}, "METIS"),
    ("     [,1] [,2]\n[1,]    0    1\n[2,]    1    0\n", {}, "R's printed"),
    ("   (2,1)        1\n   (1,2)        2\n", {}, "MATLAB's printed"),
    ("e 1 2\ne 2 3\ne 3 1\n", {}, "--source 2 --target 3"),
    (pickle.dumps(Trap()), {}, "pickle"),
    (b"MATLAB 7.3 MAT-file" + bytes(600), {}, "7.3"),
    (saved(np.save, np.array([[Trap()]])), {}, "NumPy file cannot be read"),
    (saved(np.savez, W=np.array([[Trap()]])), {}, "NumPy archive cannot be read"),
    (saved(np.save, np.eye(3))[:-9], {}, "NumPy file cannot be read"),
    (saved(np.savez, **ASTRAY), {}, "SciPy array cannot be read"),
    (saved(np.savez, W=np.eye(2)), {"weight": "A"}, "--weight with one of 'W'"),
    (saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))), {}, "past the limit"),
    (saved(savemat, {"A": np.eye(2)})[:-9], {}, "MATLAB file cannot be read"),
    ('<!DOCTYPE g [<!ENTITY a "b">]>' + GEXF, {}, "entity"),
    (GEXF.replace('target="1"', 'target="7"'), {}, "no node has the id"),
    (GEXF[:-9], {}, "the XML is broken"),
    ("*Vertices 2\n*Arcs\n1 2 0x5\n", {}, "'0x5'"),
    ("*Vertices 2\n*Arcs\n1 3\n", {}, "no node has the id '3'"),
    ("*Vertices 99999999999\n", {}, "past the limit"),
    ("1 2\n1 3 1\n2 3 1\n", {}, "line 1: the row is ragged"),
    ("a;b,c\nd;e,f\n", {}, "line 1: .* --separator ';' or --separator ,"),
    ("giver,taker\nash,elm\nelm,fir\nfir,ash\ngum,yew\n", {}, "line 1: .* --header"),
    ("a b 1082040961\nb c 1082155839\nc a 1082414391\n", {}, "--weight 3 or --unweighted"),
    ("Ann Lee Bob Ray {}\nBob Ray Ann Lee {}\n", {}, "quotes round names"),
    ("a b {}\nb a {}\n", {"weight": "w"}, "no edge has the attribute 'w'"),
    ("a b\nb a\n", {"weight": 2}, "both nodes and weights"),
    ("a b\nb a\n", {"source": "from"}, "no column 'from'"),
    (",a,b\na,0,1\nb,1,0\n", {"weight": "a"}, "no column for --weight"),
    (GEXF, {"source": 1}, "no column for --source"),
]


@pytest.mark.parametrize(("content", "options", "message"), REFUSALS, ids=[r[2] for r in REFUSALS])
def test_a_refusal_names_its_cause_and_a_way_on(content, options, message, write):
    with pytest.raises(tn.InputError, match=message) as refusal:
        tn.network(write(content), **options)
    assert "; " in str(refusal.value)


@pytest.mark.parametrize(
    "content",
    [
        saved(np.savez_compressed, W=np.eye(99)),
        saved(savemat, {"Problem": {"A": np.eye(99)}}, do_compression=True),
    ],
    ids=["npz", "mat"],
)
def test_a_compressed_array_is_measured_before_it_is_loaded(content, write, monkeypatch):
    assert tn.network(write(content)).nodes == 99
    monkeypatch.setattr(arrays, "MAX_BYTES", 10 * len(content))
    with pytest.raises(tn.InputError, match="bytes are past the limit"):
        tn.network(write(content))


def test_a_workbook_is_no_archive_of_arrays(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    with pytest.raises(tn.InputError, match="workbook"):
        tn.network(tmp_path / "book.xlsx")


@pytest.mark.parametrize("last", ["7 8", "07  x", " 7 8", "\n7 8", '7 "a b"', "7 8 # end"])
def test_the_fast_path_reads_as_the_slow_one_does(last, write, monkeypatch):
    path = write("from to\n" + "".join(f"{k % 500} {k * k % 499}\n" for k in range(1100)) + last)
    assert (len(sheets.read_sheet(path.read_text(), None, any).tail) > 0) == (
        last in ("7 8", "07  x")
    )
    fast = tn.network(path, no_input="self").network
    monkeypatch.setattr(sheets, "_plain", lambda *_: [])
    slow = tn.network(path, no_input="self").network
    assert (fast.names, fast.reading, (fast.W != slow.W).nnz) == (slow.names, slow.reading, 0)


def test_a_quotient_shares_the_readers_but_offers_no_flag(write):
    for content in (",0,1\n0,0.5,0.5\n1,0,1\n", saved(np.save, np.array([[0.5, 0.5], [0, 1]]))):
        assert read_quotient(write(content)) == [[0.5, 0.5], [0, 1]]
    with pytest.raises(tn.InputError, match="line 1, column 1: the weight is missing") as refusal:
        read_quotient(write("NA,1\n1,0\n"))
    assert "--" not in str(refusal.value)


def test_source_is_the_network_unless_there_is_one():
    assert tn.network(source=nx.cycle_graph(4)).nodes == 4
    result = tn.network(TABLES / "triangles0.csv", source="target", target="source")
    assert result.network.reading[0] == "An edge list from column 'target' to column 'source'."


def test_a_plot_is_refused_before_the_work_or_written_after_it(tmp_path):
    with pytest.raises(tn.InputError, match="--law"):
        tn.network("absent.csv", plot=tmp_path / "states.svg")
    tn.network([[1]], law="normal(0, 1)", beta=1, u=0, plot=tmp_path / "states.svg")
    assert "<svg" in (tmp_path / "states.svg").read_text()
