"""A trajectory under a constant or a moving stimulus."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from thresholdnet.api.arguments.coupled_system import fixed_eps, read_system
from thresholdnet.api.arguments.reading import with_reading_options
from thresholdnet.api.arguments.simulation import read_start, read_stimulus, read_times
from thresholdnet.api.types import (
    Array,
    FilePath,
    LawLike,
    MatrixLike,
    NetworkLike,
    Number,
    PartitionLike,
)
from thresholdnet.model.simulation import trajectory
from thresholdnet.precision import serial
from thresholdnet.results import figures
from thresholdnet.results.trajectory import Trajectory

MAX_BLOCKS = 200


@with_reading_options
@serial()
def simulate(
    law: LawLike,
    *,
    beta: Number,
    u: Number | Callable[[float], float] | Sequence[Sequence[float]] | Array,
    times: float | Sequence[float] | Array,
    start: float | Sequence[float] | Array | Mapping[str, float] = 0,
    eps: Number | None = None,
    blocks: int | None = None,
    quotient: MatrixLike | None = None,
    network: NetworkLike | None = None,
    partition: PartitionLike | None = None,
    alpha: Number = 1,
    plot: FilePath | None = None,
    **reading: Any,
) -> Trajectory:
    """Integrate the equation in time, under a constant or a moving stimulus.

    Give one of `blocks`, `quotient` and `network`, or none of them for the scalar equation.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".
        beta: The feedback strength.
        u: The stimulus: a number, a function of time, or rows of (time, u), which straight lines
            join. Two rows with the same time make a step.
        times: The increasing times at which the state is wanted, or a duration from time 0.
        start: The activities at the first time: one number for all, one for each block or node,
            or a mapping from the names of nodes or of the partition's blocks.
        eps: The coupling. With Q for the matrix of the blocks, the quotient or the network, the
            equation's matrix is (1 - eps) I + eps Q. It is needed with `blocks`, and otherwise 1.
        blocks: A number of all-to-all blocks.
        quotient: A matrix Q whose rows add up to 1.
        network: A network, which is read as `thresholdnet.network` reads it.
        partition: Blocks of the network, by which the start is given and the result is shown.
        alpha: The sensitivity to the stimulus.
        plot: A PNG, SVG or PDF file for a figure of the activities against time.
        **reading

    Returns:
        A result with the arrays `times`, `u` and `y`. `y` has a row for each time, and a column
        for each of the `names`. `plot(ax, against="u")` draws a hysteresis loop.

    Raises:
        InputError: If the times do not increase, or an activity of the start is not in [0, 1].
        NoResult: If the integration fails.

    Example:
        >>> import thresholdnet as tn
        >>> run = tn.simulate("gamma(4, 0.8)", beta=4, u=0.985, times=200, start=1)
        >>> run.y[-1].round(6).tolist()
        [0.676662]
    """
    file = figures.destination(plot)
    system = read_system(
        law, beta, alpha, blocks, quotient, network, partition, reading, MAX_BLOCKS
    )
    grid, first = read_times(times, len(system)), read_start(start, system)
    coupling = float(fixed_eps(system, eps))
    stimulus, stops, notes = read_stimulus(u, grid)
    y = trajectory(system, coupling, stimulus, first, grid, stops)
    values = np.array([stimulus(t) for t in grid.tolist()])
    result = Trajectory(grid, values, y, system.names, system.groups, (*system.notes, *notes))
    figures.save(result.plot, file)
    return result
