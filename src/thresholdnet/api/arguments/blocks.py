"""The arguments `blocks`, `quotient` and `eps` as an exact row-stochastic matrix."""

import sympy as sp

from thresholdnet.api.arguments.numbers import read_eps
from thresholdnet.certify.equilibria.search import MAX_BLOCKS
from thresholdnet.errors import InputError
from thresholdnet.formula import integer
from thresholdnet.model.coupled_system import Exact, mixed
from thresholdnet.readers import read_quotient


def read_blocks(
    blocks: int | None, eps: object, quotient: object, most: int = MAX_BLOCKS
) -> tuple[Exact, tuple[str, ...]]:
    """Return (1 - eps) I + eps Q, and notes for the user. A quotient without `eps` is Q itself."""
    Q, notes = read_mixing(blocks, quotient, most)
    if quotient is None:
        return mixed(Q, read_all_to_all(blocks, eps, most)[1]), notes
    return Q if eps is None else mixed(Q, read_eps(eps)), notes


def read_all_to_all(blocks: int | None, eps: object, most: int) -> tuple[int, sp.Rational]:
    """Return the number of blocks, and their coupling."""
    m = 1 if blocks is None else integer(blocks, "the number of blocks", 1, most)
    if eps is None and m > 1:
        raise InputError("eps is missing: give either blocks and eps, or a quotient")
    coupling = sp.S.Zero if eps is None else read_eps(eps)
    if coupling and m == 1:
        raise InputError(f"eps must be 0 for one block, and is {eps}: give blocks or a quotient")
    return m, coupling


def read_mixing(
    blocks: int | None, quotient: object, most: int = MAX_BLOCKS
) -> tuple[Exact, tuple[str, ...]]:
    """Return Q and notes. Q is the quotient, or equal shares of the other blocks, or one block."""
    if quotient is None:
        m = 1 if blocks is None else integer(blocks, "the number of blocks", 1, most)
        share = sp.Rational(1, max(m - 1, 1))
        return [[share * int(a != b or m == 1) for b in range(m)] for a in range(m)], ()
    if blocks is not None:
        raise InputError("give either blocks or a quotient, and not both")
    given = read_quotient(quotient)
    if len(given) > most:
        raise InputError(f"the quotient has {len(given)} blocks, and the limit is {most}")
    rows = [[sp.Rational(entry) for entry in row] for row in given]
    for k, total in enumerate(map(sum, rows), 1):
        if abs(total - 1) > sp.Rational(1, 1000):
            raise InputError(f"row {k} of the quotient adds up to {sp.N(total, 6)}, and not to 1")
    rounded = any(sum(row) != 1 for row in rows)
    note = "the rows of the quotient were scaled to add up to exactly 1"
    return [[entry / sum(row) for entry in row] for row in rows], (note,) if rounded else ()
