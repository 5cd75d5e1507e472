"""The equilibria as the stimulus, the coupling or the feedback varies."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from thresholdnet.api.arguments.blocks import read_eps
from thresholdnet.api.arguments.coupling import Number
from thresholdnet.api.arguments.system import CoupledSystem, float_sized, read_system
from thresholdnet.api.network_states import read_starts
from thresholdnet.certify.equilibria.search import MAX_BLOCKS
from thresholdnet.continuation.diagram import diagram
from thresholdnet.continuation.sweep import Sweep
from thresholdnet.errors import InputError
from thresholdnet.laws import LawLike
from thresholdnet.precision import serial
from thresholdnet.results import figures
from thresholdnet.results.branches import BranchesResult, shown_columns

MAX_NODES = 50_000


@serial()
def branches(
    law: LawLike,
    *,
    beta: Number = None,
    vary: str,
    from_: Number = None,
    to: Number = None,
    u: Number = None,
    eps: Number = None,
    blocks: int | None = None,
    quotient: object = None,
    network: object = None,
    partition: object = None,
    alpha: Number = 1,
    plot: str | os.PathLike[str] | None = None,
    block: str | int | None = None,
    starts: int | None = None,
    **reading: Any,
) -> BranchesResult:
    """Follow the equilibria as `vary`, which is "u", "eps" or "beta", runs from `from_` to `to`.

    Give all-to-all `blocks`, a `quotient`, a `network`, or none for the scalar equation. With Q for
    their matrix, the equation's is (1 - eps) I + eps Q. A network is read as `network` reads it,
    and the blocks of its `partition` add starts to the search for its states. With `starts`, that
    search goes on to so many. `plot` is a PNG, SVG or PDF file, which can show one `block`.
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
    system: CoupledSystem, vary: str, a: Number, b: Number, u: Number, eps: Number
) -> Sweep:
    if a is None or b is None:
        raise InputError(f"give both ends of the range of {vary}: from and to")
    if len(system) > MAX_NODES:
        raise InputError(f"the network has {len(system):,} nodes, and the limit is {MAX_NODES:,}")
    low, high = sorted((float_sized(a, "from"), float_sized(b, "to")))
    if vary == "u":
        sweep = Sweep(system, None, system.fixed_eps(eps), (low, high))
    elif vary == "eps" and len(system) == 1:
        raise InputError("the scalar equation has no eps: give blocks, a quotient or a network")
    elif u is None:
        raise InputError(f"give the stimulus u at which {vary} is varied")
    elif vary == "beta":
        if low < 0:
            raise InputError(f"beta must not be negative, and is {low}")
        sweep = Sweep(
            replace(system, beta=high), float_sized(u, "u"), system.fixed_eps(eps), (low, high)
        )
    else:
        sweep = Sweep(system, float_sized(u, "u"), None, (read_eps(low), read_eps(high)))
    if any(q - p <= 1e-14 * max(abs(p), abs(q)) for p, q in (sweep.span, sweep.family.span)):
        raise InputError("from and to must differ, within their first 14 digits")
    return sweep
