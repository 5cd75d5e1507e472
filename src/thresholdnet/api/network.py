"""Read a network of the user's own, and analyse it."""

import os
from fractions import Fraction

from thresholdnet.api.network_analysis import NetworkResult, analyse
from thresholdnet.errors import InputError
from thresholdnet.readers import read_partitioned
from thresholdnet.readers.numerals import ratio, written
from thresholdnet.results import figures


def network(
    network: object = None,
    *,
    partition: object = None,
    law: object = None,
    beta: object = None,
    u: object = None,
    alpha: object = None,
    no_input: str = "refuse",
    tolerance: Fraction | float | str = 0,
    plot: str | os.PathLike[str] | None = None,
    direction: str = "auto",
    layout: str = "auto",
    source: object = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    unweighted: bool = False,
    missing: str = "refuse",
    header: bool | None = None,
    separator: str | None = None,
    decimal: str = "auto",
    encoding: str | None = None,
    partition_column: str | int | None = None,
    partition_attribute: str | None = None,
    relation: str | int | None = None,
    starts: int | None = None,
) -> NetworkResult:
    """Read a network and find its coarsest equitable partition.

    network: a path, a NumPy array or nested list, a SciPy sparse matrix or a NetworkX graph. An arc
        s -> t means that t receives from s, and a matrix is W as written.
    partition: the blocks to refine, as the path of a table of node and block, a mapping, a label
        for each node, or a list of sets of nodes. Without it, nodes start out grouped by their
        number of distinct in-neighbours.
    law, beta, u, alpha: with these, `theorems` says which theorems apply and what they give.
        alpha is 1 unless it is given.
    tolerance: shares of input that differ by at most this much count as equal.
    plot: a PNG, SVG or PDF file for a figure of the states. It needs law, beta and u.
    starts: the most starts that the search for states may use. A partition adds as many again.
    no_input: "self" puts a self-loop on each node with no input, which is otherwise refused.

    The rest say what a source leaves open. A column goes by its heading, or its number from 1.

    direction: "directed" or "undirected" overrides the source; "reversed" turns every arc round.
    layout: "edges", "matrix" or "adjacency", for a table that could be more than one.
    source, target: the columns that hold the ends of the edges. With no `network`, `source` is it.
    weight: the column, edge attribute or stored array that holds the weights.
    unweighted: give every edge the weight 1.
    missing: "zero" or "one" reads an empty or NA weight as that, and "name" takes NA in a file for
        the name of a block. Both are otherwise refused.
    relation: the name or the number of the one relation of a Pajek file that is read.
    header: whether the first row of a table holds headings or counts.
    separator: what stands between the cells of a table.
    decimal: "point" or "comma", where 1,234 could be read in two ways.
    encoding: that of a file which has no byte-order mark and is not UTF-8.
    partition_column: the column of the partition that holds the blocks.
    partition_attribute: the node attribute that holds them, in the network or in `partition`.
    """
    if network is None:
        network, source = source, None
    setting = None
    if any(value is not None for value in (law, beta, u, alpha)):
        from thresholdnet.api.arguments.setting import (
            read_setting,
        )  # SymPy loads only if there is a law

        setting = read_setting(law, beta, u, alpha)
    if (figure := figures.destination(plot)) and setting is None:
        raise InputError("a network has states to plot only with --law, --beta and --u")
    if starts is not None and setting is None:
        raise InputError("a network has states to search for only with --law, --beta and --u")
    slack = Fraction(*ratio(written(tolerance), what="tolerance"))
    read, blocks = read_partitioned(
        network,
        partition,
        direction=direction,
        layout=layout,
        no_input=no_input,
        source=source,
        target=target,
        weight=weight,
        missing=missing,
        separator=separator,
        partition_column=partition_column,
        unweighted=unweighted,
        header=header,
        decimal=decimal,
        encoding=encoding,
        partition_attribute=partition_attribute,
        relation=relation,
    )
    slack = min(slack, Fraction(1))  # no two shares differ by more
    result = analyse(read, blocks, slack, setting, starts)
    figures.save(result.plot, figure)
    return result
