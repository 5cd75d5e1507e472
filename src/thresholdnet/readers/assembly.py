"""From one-way arcs to a `Network`: repeated arcs add up, and rows are normalised exactly."""

from collections.abc import Sequence
from math import lcm

import numpy as np
from scipy import sparse

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_DENOMINATOR_BITS, MAX_NODES, check_size
from thresholdnet.wording import counted, listed, look_alikes, quoted


def assemble(arcs: Arcs, no_input: str) -> Network:
    n, notes = len(arcs.names), list(arcs.notes)
    if not n:
        raise InputError("the network has no nodes; list at least one")
    check_size(n, MAX_NODES, "nodes")
    notes += look_alikes(arcs.names, "node", ("NA", "NaN", "nan", "None", "<NA>"))
    rows, columns, ratios = _positive_entries(arcs, notes)
    idle = np.flatnonzero(np.bincount(rows, minlength=n) == 0)
    if len(idle):
        senders = not arcs.is_matrix and bool(np.isin(idle, columns).all())
        notes.append(_without_input([arcs.names[i] for i in idle.tolist()], no_input, senders))
        rows, columns = np.concatenate([rows, idle]), np.concatenate([columns, idle])
        ratios = np.concatenate([ratios, np.ones((len(idle), 2), ratios.dtype)])
    order = np.argsort(rows * n + columns)
    rows, columns = rows[order], columns[order]
    weights = _cleared(ratios[order], rows, arcs.names)
    if int(weights.max()) < 2**53 // len(weights):  # then floats hold every total exactly
        weights = weights.astype(np.int64)
    firsts = _starts(rows * n + columns)
    if repeats := len(rows) - len(firsts):
        notes.append(f"Repeated arcs add up: {counted(repeats, 'repeat')}.")
        rows, columns, weights = rows[firsts], columns[firsts], np.add.reduceat(weights, firsts)
    W, weights, totals = _normalised(rows, columns, weights)
    notes.append("Each node's weights are divided by their sum.")
    return Network(tuple(arcs.names), W, weights, totals, tuple(idle.tolist()), tuple(notes))


def _positive_entries(arcs: Arcs, notes: list[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the row, the column and the (numerator, denominator) of each arc that has weight."""
    rows, columns = arcs.targets, arcs.sources
    if (ratios := arcs.weights) is None:
        notes.append("Every edge has weight 1.")
        return rows, columns, np.ones((len(rows), 2), np.int8)
    kept = ratios[:, 0] != 0
    if not kept.all() and not arcs.is_matrix:
        notes.append(f"Left out: {counted(len(kept) - kept.sum(), 'arc')} of weight 0.")
    return rows[kept], columns[kept], ratios[kept]


def _without_input(names: list[str], no_input: str, senders: bool) -> str:
    """Return the note on nodes with no input, or refuse them. If all are `senders`, the error
    suggests undirected edges, which would give them input."""
    who = f"{counted(len(names), 'node')} with no input"
    if no_input == "self":
        return f"A self-loop is put on {who}: {listed(names)}."
    hint = ", or --direction undirected if edges run both ways" if senders else ""
    raise InputError(
        f"there {'is' if len(names) == 1 else 'are'} {who}: {listed(names)}. Pass --no-input self "
        f"to give each a self-loop{hint}"
    )


def _cleared(ratios: np.ndarray, rows: np.ndarray, names: Sequence[str]) -> np.ndarray:
    """Return each weight times the common denominator of its row."""
    numerators, denominators = ratios.T
    if (denominators == denominators[0]).all():
        return np.asarray(numerators)
    # A row's largest denominator is a multiple of the others if they are all powers of ten.
    commons = np.maximum.reduceat(denominators, _starts(rows))
    odd = np.flatnonzero(commons[rows] % denominators)
    for i, denominator in zip(rows[odd].tolist(), denominators[odd].tolist(), strict=True):
        if commons[i] % denominator:
            commons[i] = lcm(commons[i], denominator)
            if commons[i].bit_length() > MAX_DENOMINATOR_BITS:
                raise InputError(
                    f"the weights into {quoted(names[i])} have a common denominator past the "
                    f"limit of {MAX_DENOMINATOR_BITS:,} bits; write them as decimals"
                )
    return np.asarray(numerators * (commons[rows] // denominators))


def _starts(values: np.ndarray) -> np.ndarray:
    """Return the index at which each run of equal values begins. No value may be negative."""
    return np.flatnonzero(np.diff(values, prepend=-1))


def _normalised(
    rows: np.ndarray, columns: np.ndarray, weights: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """Return W, the weights in lowest terms, and their totals. Entries are sorted, no row empty."""
    starts = _starts(rows)
    weights = weights // np.gcd.reduceat(weights, starts)[rows]
    totals = np.add.reduceat(weights, starts)
    shares = (weights / totals[rows]).astype(float)  # a ratio of integers, correctly rounded
    W = sparse.csr_array((shares, columns, np.append(starts, len(rows))), shape=(len(starts),) * 2)
    return W, weights.astype(object), totals.astype(object)
