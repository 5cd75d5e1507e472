"""Every equilibrium of a small quotient system, or the number of stable ones, with proof."""

from typing import Literal, overload

from thresholdnet.api.arguments.blocks import read_all_to_all, read_blocks
from thresholdnet.api.arguments.coupling import Number
from thresholdnet.certify.equilibria.counting import count_all_to_all, count_listed
from thresholdnet.certify.equilibria.search import BUDGET, SearchResult, find_equilibria
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, number, positive
from thresholdnet.laws import LawLike, read_law
from thresholdnet.precision import serial
from thresholdnet.progress import Report, reporter
from thresholdnet.results.equilibria import CountResult, EquilibriaResult, enclosure, equilibrium

MAX_COUNTED = 1000  # blocks


@overload
def equilibria(
    law: LawLike,
    *,
    beta: Number,
    u: Number,
    blocks: int | None = ...,
    eps: Number = ...,
    quotient: object = ...,
    alpha: Number = ...,
    budget: int = ...,
    count: Literal[False] = ...,
    progress: bool | Report = ...,
) -> EquilibriaResult: ...
@overload
def equilibria(law: LawLike, *, count: Literal[True], **system: Number) -> CountResult: ...
@overload
def equilibria(
    law: LawLike, *, count: bool, **system: Number
) -> EquilibriaResult | CountResult: ...
@serial()  # type: ignore[misc]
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
    count: bool = False,
    progress: bool | Report = True,
) -> EquilibriaResult | CountResult:
    """Search the cube of a quotient system exhaustively, looking at `budget` boxes at most.

    Give `blocks` and `eps` (1 - eps on the diagonal, the rest shared equally), or a `quotient`: a
    row-stochastic matrix Q or the path of one, which `eps` turns into (1 - eps) I + eps Q. With
    neither, the scalar equation is solved. `count` gives the number of stable states alone.
    `progress`: whether long work reports to standard error, or a function that is told each step.
    """
    read = read_law(law)
    feedback, stimulus = number(beta, "beta"), positive(alpha, "alpha") * number(u, "u")
    if feedback < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    budget = integer(budget, "the budget", 1, 10**8)
    model, notes = (read, feedback, stimulus), read.notes
    report = reporter(progress, "equilibria")
    if count and quotient is None:
        found = count_all_to_all(*model, *read_all_to_all(blocks, eps, MAX_COUNTED), budget, report)
    else:
        B, scaled = read_blocks(blocks, eps, quotient)
        notes += scaled
        if not count:
            outcome = find_equilibria(*model, B, budget, report=report)
            return _listed(outcome, budget, notes, read.assumption)
        found = count_listed(*model, B, budget, report)
    notes += (found.doubt,) * bool(found.doubt)
    return CountResult(found.stable, not found.doubt, found.boxes, budget, notes, read.assumption)


def _listed(
    outcome: SearchResult, budget: int, notes: tuple[str, ...], assumption: str
) -> EquilibriaResult:
    found, undecided = [], [*outcome.undecided_activities]
    for zero in outcome.zeros:
        if shown := equilibrium(zero.activities, zero.stable, zero.eigenvalues, zero.index):
            found.append(shown)
        else:
            undecided.append(zero.activities)
    if not all(e.narrowed for e in found):
        notes += ("an equilibrium could not be narrowed, and has only the digits that are proved",)
    if undecided:
        spent = outcome.boxes >= budget
        notes += (
            "the budget ran out"
            if spent
            else "a box stays undecided: an equilibrium there may be degenerate",
        )
    found.sort(key=lambda e: e.y)
    boxes = tuple(map(enclosure, undecided))
    return EquilibriaResult(tuple(found), boxes, outcome.boxes, budget, notes, assumption)
