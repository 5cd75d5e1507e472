"""Read a network of the user's own, and analyse it."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from thresholdnet.api.arguments.reading import with_reading_options
from thresholdnet.api.types import FilePath, LawLike, NetworkLike, Number, PartitionLike
from thresholdnet.errors import InputError
from thresholdnet.networks.partition import Partitions, partitions
from thresholdnet.precision import serial
from thresholdnet.readers import read_partitioned
from thresholdnet.readers.numerals import ratio, written
from thresholdnet.reading_options import OPTIONS
from thresholdnet.results import figures
from thresholdnet.results.network import NetworkResult
from thresholdnet.results.partition import given_partition

if TYPE_CHECKING:
    from thresholdnet.model.setting import Setting


@with_reading_options
def network(
    network: NetworkLike | None = None,
    *,
    partition: PartitionLike | None = None,
    law: LawLike | None = None,
    beta: Number | None = None,
    u: Number | None = None,
    alpha: Number | None = None,
    tolerance: Number = 0,
    plot: FilePath | None = None,
    starts: int | None = None,
    **reading: Any,
) -> NetworkResult:
    """Read a network, find its coarsest equitable partition, and, with a law, its stable states.

    An arc s -> t means that t receives from s, and row i of a matrix holds what node i receives.
    The weights that each node receives are divided by their sum.

    Args:
        network: A file, a matrix, a data frame or a NetworkX graph. `source=` may stand for it, if
            no column of senders is named.
        partition: Your own blocks, which the partition that is found refines. Without them, nodes
            start out grouped by their number of distinct in-neighbours.
        law: The law of the thresholds, such as "gamma(4, 0.8)". With `beta` and `u`, the result
            also says which theorems apply, and lists stable states.
        beta: The feedback strength.
        u: The stimulus.
        alpha: The sensitivity to the stimulus. By default it is 1.
        tolerance: Shares of input that differ by at most this much count as equal.
        plot: A PNG, SVG or PDF file for a figure of the states.
        starts: The most starts that the search for states may use. A partition adds as many again.
        **reading

    Returns:
        A result with the number of `nodes`. Its `blocks`, `partition` and `quotient` describe the
        equitable partition that was found, and `given` describes yours. With a law it has
        `theorems` and `states`. A state has its block `means`, whether it is `certified`, and
        `activities` in the order of `network.names`. Printing the result gives the full report.
        It also has `plot(ax)` and `as_json()`.

    Raises:
        InputError: If the network cannot be read, or could be read in more than one way. The
            message names the option that settles it.

    Example:
        >>> import thresholdnet as tn
        >>> W = [[99, 1], [1, 99]]
        >>> result = tn.network(W, law="gamma(4, 0.8)", beta=4, u=0.985)
        >>> [(state.heterogeneous, state.certified) for state in result.states]
        [(True, True), (True, True), (False, True), (False, True)]
    """
    if unknown := reading.keys() - OPTIONS.keys():
        raise TypeError(f"network() got an unexpected keyword argument {min(unknown)!r}")
    source = reading.pop("source", None) if network is None else network
    setting = None
    if any(value is not None for value in (law, beta, u, alpha)):
        from thresholdnet.api.arguments.setting import read_setting  # SymPy loads only with a law

        setting = read_setting(law, beta, u, alpha)
    if (figure := figures.destination(plot)) and setting is None:
        raise InputError("a network has states to plot only with --law, --beta and --u")
    if starts is not None and setting is None:
        raise InputError("a network has states to search for only with --law, --beta and --u")
    slack = Fraction(*ratio(written(tolerance), what="tolerance"))
    read, blocks = read_partitioned(source, partition, **reading)
    parts = partitions(read, blocks, min(slack, Fraction(1)))  # no two shares differ by more
    result = NetworkResult(read, parts.found, given_partition(read, parts), parts.tolerance)
    if setting is not None:
        result = _with_theorems(result, parts, setting, starts)
    figures.save(result.plot, figure)
    return result


@serial()
def _with_theorems(
    result: NetworkResult, parts: Partitions, setting: Setting, starts: object
) -> NetworkResult:
    from thresholdnet.api.arguments.numbers import read_starts
    from thresholdnet.networks.analysis import analyse
    from thresholdnet.results.outcomes import theorems
    from thresholdnet.results.states import state_search

    found = analyse(result.network, parts, setting, read_starts(starts))
    shown = theorems(found, result.network.names, parts)
    return replace(result, theorems=shown, search=state_search(found.states))
