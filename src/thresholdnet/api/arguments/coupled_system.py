"""Read the equation of `branches` and `simulate`: scalar, blocks, a quotient or a network."""

from typing import Any

import sympy as sp

from thresholdnet.api.arguments.blocks import read_mixing
from thresholdnet.api.arguments.numbers import float_sized, read_alpha, read_beta, read_eps
from thresholdnet.errors import InputError
from thresholdnet.laws import read_law
from thresholdnet.model.coupled_system import CoupledSystem
from thresholdnet.readers import read_partitioned
from thresholdnet.reading_options import READING


def read_system(
    law: object,
    beta: object,
    alpha: object,
    blocks: int | None,
    quotient: object,
    network: object,
    partition: object,
    reading: dict[str, Any],
    most: int,
) -> CoupledSystem:
    """Read the system to work on. `most` limits the number of blocks, but not a network's nodes."""
    read, feedback = read_law(law), float_sized(read_beta(beta), "beta")
    sensitivity = float_sized(read_alpha(alpha), "alpha")
    if sum(given is not None for given in (blocks, quotient, network)) > 1:
        raise InputError("give just one of blocks, a quotient and a network")
    if network is not None:
        graph, labels = read_partitioned(network, partition, **reading)
        notes = (*read.notes, *graph.reading)
        return CoupledSystem(read, feedback, sensitivity, None, graph, labels, False, notes)
    for name, value in {"partition": partition, **reading}.items():
        if name != "partition" and name not in READING:
            raise InputError(f"there is no option {name}")
        if value is not None and (name == "partition" or value != READING[name]):
            raise InputError(f"{name} belongs to a network, and none is given")
    Q, notes = read_mixing(blocks, quotient, most)
    return CoupledSystem(
        read, feedback, sensitivity, Q, None, None, quotient is None, read.notes + notes
    )


def fixed_eps(system: CoupledSystem, eps: object) -> sp.Rational:
    """Read an eps that does not vary. For a quotient or a network, the default is 1."""
    if eps is None and system.all_to_all and len(system) > 1:
        raise InputError("give eps with blocks: the share that each takes from the others")
    coupling = sp.S.One if eps is None else read_eps(eps)
    if eps is not None and coupling and system.all_to_all and len(system) == 1:
        raise InputError("the scalar equation has no eps: give blocks, a quotient or a network")
    return coupling
