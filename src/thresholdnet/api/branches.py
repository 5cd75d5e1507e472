"""The equilibria as the stimulus, the coupling or the feedback varies."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, Literal

from thresholdnet.api.arguments.coupled_system import fixed_eps, read_system
from thresholdnet.api.arguments.numbers import float_sized, read_beta, read_eps, read_starts
from thresholdnet.api.arguments.reading import with_reading_options
from thresholdnet.api.diagram import diagram
from thresholdnet.api.types import FilePath, LawLike, MatrixLike, NetworkLike, Number, PartitionLike
from thresholdnet.certify.equilibria.search import MAX_BLOCKS
from thresholdnet.continuation.sweep import Sweep
from thresholdnet.errors import InputError
from thresholdnet.model.coupled_system import CoupledSystem
from thresholdnet.precision import serial
from thresholdnet.results import figures
from thresholdnet.results.branches import BranchesResult, shown_columns

MAX_NODES = 50_000


@with_reading_options
@serial()
def branches(
    law: LawLike,
    *,
    beta: Number | None = None,
    vary: Literal["u", "eps", "beta"],
    from_: Number | None = None,
    to: Number | None = None,
    u: Number | None = None,
    eps: Number | None = None,
    blocks: int | None = None,
    quotient: MatrixLike | None = None,
    network: NetworkLike | None = None,
    partition: PartitionLike | None = None,
    alpha: Number = 1,
    plot: FilePath | None = None,
    block: str | int | None = None,
    starts: int | None = None,
    **reading: Any,
) -> BranchesResult:
    """Follow the equilibria as one parameter varies, and find their folds and crossings.

    Give one of `blocks`, `quotient` and `network`, or none of them for the scalar equation.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".
        beta: The feedback strength, unless it varies.
        vary: The parameter that varies: the stimulus, the coupling or the feedback.
        from_: One end of its range.
        to: The other end.
        u: The stimulus, unless it varies.
        eps: The coupling. With Q for the matrix of the blocks, the quotient or the network, the
            equation's matrix is (1 - eps) I + eps Q. Unless it varies, it is needed with
            `blocks`, and is otherwise 1.
        blocks: A number of all-to-all blocks.
        quotient: A matrix Q whose rows add up to 1.
        network: A network, which is read as `thresholdnet.network` reads it.
        partition: Blocks of the network. They add starts to the search for its states.
        alpha: The sensitivity to the stimulus.
        plot: A PNG, SVG or PDF file for the diagram.
        block: The block or node whose activity that figure shows.
        starts: Search longer for a network's states, from at most this many starts.
        **reading

    Returns:
        A result with `branches`, each with the arrays `parameter`, `y` and `stable`, and with
        `events`, each with its `kind`, `parameter`, `y`, `certified` and `changes_stability`.
        Its `notes` say what may be missing. It also has `plot(ax)`, `as_csv()` and `as_json()`.

    Raises:
        InputError: If a fixed parameter is missing, or the varied one is given a value too.
        NoResult: If no equilibrium in the range could be followed.

    Example:
        >>> import thresholdnet as tn
        >>> loop = tn.branches("gamma(4, 0.8)", beta=4, vary="u", from_=0.8, to=1.2)
        >>> [(event.kind, round(event.parameter, 6)) for event in loop.events]
        [('fold', 0.932986), ('fold', 1.037733)]
    """
    if from_ is None:
        from_ = reading.pop("from", None)
    file = figures.destination(plot)
    if vary not in ("u", "eps", "beta"):
        raise InputError(f"vary is u, eps or beta, not {str(vary)[:60]!r}")
    if {"u": u, "eps": eps, "beta": beta}[vary] is not None:
        raise InputError(f"{vary} is varied, so it cannot be given a value too")
    if beta is None and vary != "beta":
        raise InputError(f"give the feedback beta at which {vary} is varied")
    if block is not None and file is None:
        raise InputError("--block says what a figure shows: give --plot too")
    if starts is not None and network is None:
        raise InputError("starts belongs to a network, and none is given")
    feedback = 0 if beta is None else beta
    system = read_system(
        law, feedback, alpha, blocks, quotient, network, partition, reading, MAX_BLOCKS
    )
    shown_columns(block, system.names, system.groups)  # which refuses an unknown one early
    sweep = _read_sweep(system, vary, from_, to, u, eps)
    result = diagram(replace(sweep, starts=read_starts(starts)))
    figures.save(partial(result.plot, block=block), file)
    return result


def _read_sweep(
    system: CoupledSystem, vary: str, a: object, b: object, u: object, eps: object
) -> Sweep:
    if a is None or b is None:
        raise InputError(f"give both ends of the range of {vary}: from and to")
    if len(system) > MAX_NODES:
        raise InputError(f"the network has {len(system):,} nodes, and the limit is {MAX_NODES:,}")
    low, high = sorted((float_sized(a, "from"), float_sized(b, "to")))
    if vary == "u":
        sweep = Sweep(system, vary, None, fixed_eps(system, eps), (low, high))
    elif vary == "eps" and len(system) == 1:
        raise InputError("the scalar equation has no eps: give blocks, a quotient or a network")
    elif u is None:
        raise InputError(f"give the stimulus u at which {vary} is varied")
    elif vary == "beta":
        sweep = Sweep(
            replace(system, beta=high),
            vary,
            float_sized(u, "u"),
            fixed_eps(system, eps),
            (read_beta(low), high),
        )
    else:
        sweep = Sweep(system, vary, float_sized(u, "u"), None, (read_eps(low), read_eps(high)))
    if any(q - p <= 1e-14 * max(abs(p), abs(q)) for p, q in (sweep.span, sweep.family.span)):
        raise InputError("from and to must differ, within their first 14 digits")
    return sweep
