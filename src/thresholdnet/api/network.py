"""Read a network of the user's own, and analyse it."""

from fractions import Fraction

from thresholdnet.api.network_analysis import NetworkResult, analyse
from thresholdnet.readers import read_partitioned
from thresholdnet.readers.numerals import ratio
from thresholdnet.readers.objects import written


def network(
    network: object = None,
    *,
    source: object = None,
    partition: object = None,
    law: object = None,
    beta: object = None,
    u: object = None,
    alpha: object = None,
    no_input: str = "refuse",
    tolerance: Fraction | float | str = 0,
    direction: str = "auto",
    layout: str = "auto",
    weight: str | None = None,
    unweighted: bool = False,
    header: bool | None = None,
    decimal: str = "auto",
    encoding: str | None = None,
    partition_attribute: str | None = None,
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

    The other arguments are those of `thresholdnet.readers.read_network`.
    """
    if network is None:
        network, source = source, None
    setting = None
    if any(value is not None for value in (law, beta, u, alpha)):
        from thresholdnet.api.setting import read_setting  # SymPy loads only if there is a law

        setting = read_setting(law, beta, u, alpha)
    slack = Fraction(*ratio(written(tolerance), what="tolerance"))
    read, blocks = read_partitioned(
        network,
        partition,
        direction=direction,
        layout=layout,
        no_input=no_input,
        weight=weight,
        unweighted=unweighted,
        header=header,
        decimal=decimal,
        encoding=encoding,
        partition_attribute=partition_attribute,
    )
    slack = min(slack, Fraction(1))  # no two shares differ by more
    return analyse(read, blocks, slack, setting)
