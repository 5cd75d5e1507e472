"""Every equilibrium of a small quotient system, with proof."""

from decimal import Decimal
from typing import Any

import sympy as sp
from flint import arb, ctx

from thresholdnet.api.arguments import Number
from thresholdnet.certify.krawczyk import Box
from thresholdnet.certify.ranges import ranges
from thresholdnet.certify.search import Search
from thresholdnet.display.decimals import outward
from thresholdnet.display.equilibria import EquilibriaResult, Equilibrium, Interval
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, number, positive, size
from thresholdnet.laws import Law, LawLike, read_law
from thresholdnet.laws.balls import BALLS
from thresholdnet.model.equation import all_to_all
from thresholdnet.precision import serial
from thresholdnet.readers import read_quotient

MAX_BLOCKS = 8
BUDGET = 500_000
PLACES = 20


@serial()
def equilibria(
    law: LawLike,
    *,
    beta: Number,
    u: Number,
    blocks: int | None = None,
    eps: Number = None,
    quotient: object = None,
    alpha: Number = 1,
    budget: int = BUDGET,
) -> EquilibriaResult:
    """Search the cube of a quotient system exhaustively, looking at `budget` boxes at most.

    Give `blocks` and `eps` (1 - eps on the diagonal, the rest shared equally), or a `quotient`: a
    row-stochastic matrix or the path of one.
    """
    read = read_law(law)
    feedback, stimulus = number(beta, "beta"), positive(alpha, "alpha") * number(u, "u")
    if feedback < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    budget = integer(budget, "the budget", 1, 10**8)
    B, notes = _matrix(blocks, eps, quotient)
    if any(c.family.half_line and c.family.mode is None for c in read.components):
        notes += ("the typed CDF is assumed not to decrease in a box that crosses z = 0",)
    depth = read.bits - 88 + int(feedback).bit_length()
    with ctx.workprec(2 * depth + 64 + size(stimulus)):
        balls = [[BALLS.constant(entry) for entry in row] for row in B]
        search = Search(read, BALLS.constant(feedback), BALLS.constant(stimulus), balls)
        outcome = search.run(budget, depth)
        found = [
            _equilibrium(_activities(read, zero.fields), zero.stable) for zero in outcome.zeros
        ]
        undecided = tuple(_activities(read, box) for box in outcome.undecided)
    found.sort(key=lambda e: e.y)
    return EquilibriaResult(tuple(found), undecided, outcome.boxes, budget, (*read.notes, *notes))


def _matrix(blocks: int | None, eps: Number, quotient: object) -> tuple[Any, tuple[str, ...]]:
    if quotient is None and blocks is not None and eps is not None:
        m, coupling = integer(blocks, "the number of blocks", 1, MAX_BLOCKS), number(eps, "eps")
        if not 0 <= coupling <= 1 or (m == 1 and coupling):
            raise InputError(f"eps must lie between 0 and 1, and be 0 for one block; it is {eps}")
        return all_to_all(m, coupling), ()
    if quotient is None or blocks is not None or eps is not None:
        raise InputError("give either blocks and eps, or a quotient")
    rows = [[sp.Rational(entry) for entry in row] for row in read_quotient(quotient)]
    if len(rows) > MAX_BLOCKS:
        raise InputError(f"the quotient has {len(rows)} blocks, and the limit is {MAX_BLOCKS}")
    for k, row in enumerate(rows, 1):
        if abs(sum(row) - 1) > sp.Rational(1, 1000):
            raise InputError(
                f"row {k} of the quotient adds up to {sp.N(sum(row), 6)}, and not to 1"
            )
    rounded = any(sum(row) != 1 for row in rows)
    note = "the rows of the quotient were scaled to add up to exactly 1"
    return [[entry / sum(row) for entry in row] for row in rows], (note,) * rounded


def _activities(law: Law, fields: Box) -> tuple[Interval, ...]:
    """F over a box of fields, rounded outward and cut to [0, 1]."""
    balls = (ranges(law, z)[0] + arb(0, 1e-40) for z in fields)
    ends = (outward(y if y.rad() < 1 else arb(0.5, 0.5), PLACES + 5) for y in balls)
    return tuple((max(low, Decimal(0)), min(high, Decimal(1))) for low, high in ends)


def _equilibrium(box: tuple[Interval, ...], stable: bool) -> Equilibrium:
    return Equilibrium(tuple(Decimal(f"{low:.{PLACES}f}") for low, _ in box), stable, box)
