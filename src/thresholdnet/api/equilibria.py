"""Every equilibrium of a small quotient system, or the number of stable ones, with proof."""

from __future__ import annotations

from typing import Any, Literal, overload

from thresholdnet.api.arguments.blocks import read_all_to_all, read_blocks
from thresholdnet.api.arguments.numbers import read_alpha, read_beta
from thresholdnet.api.types import LawLike, MatrixLike, Number, Progress
from thresholdnet.certify.equilibria.counting import count_all_to_all, count_listed
from thresholdnet.certify.equilibria.search import BUDGET, find_equilibria
from thresholdnet.formula import integer, number
from thresholdnet.laws import read_law
from thresholdnet.precision import serial
from thresholdnet.progress import reporter
from thresholdnet.results.equilibria import CountResult, EquilibriaResult, listing

MAX_COUNTED = 1000  # blocks


@overload
def equilibria(
    law: LawLike,
    *,
    beta: Number,
    u: Number,
    blocks: int | None = ...,
    eps: Number | None = ...,
    quotient: MatrixLike | None = ...,
    alpha: Number = ...,
    budget: int = ...,
    count: Literal[False] = ...,
    progress: Progress = ...,
) -> EquilibriaResult: ...
@overload
def equilibria(law: LawLike, *, count: Literal[True], **system: Any) -> CountResult: ...
@overload
def equilibria(law: LawLike, *, count: bool, **system: Any) -> EquilibriaResult | CountResult: ...
@serial()  # type: ignore[misc]
def equilibria(
    law: LawLike,
    *,
    beta: Number,
    u: Number,
    blocks: int | None = None,
    eps: Number | None = None,
    quotient: MatrixLike | None = None,
    alpha: Number = 1,
    budget: int = BUDGET,
    count: bool = False,
    progress: Progress = True,
) -> EquilibriaResult | CountResult:
    """Find every equilibrium of a system of a few blocks, and prove that there is no other.

    With neither `blocks` nor `quotient`, it solves the scalar equation.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".
        beta: The feedback strength.
        u: The stimulus.
        blocks: A number of all-to-all blocks. A list takes only a few, and `count` many more.
        eps: The share of its input that each block takes from the others. With a quotient Q, the
            matrix becomes (1 - eps) I + eps Q.
        quotient: A matrix whose rows add up to 1, in place of `blocks`.
        alpha: The sensitivity to the stimulus.
        budget: The most boxes that the search may examine.
        count: Count the stable states, and do not list them.
        progress: Where long work reports its steps.

    Returns:
        A result with the `equilibria`, each with its activities `y`, whether it is `stable`, and
        an `enclosure`. The result's own `y`, `stable` and `eigenvalues` are arrays. `complete`
        says whether the list is proved to be whole. If it is not, any other equilibrium lies in
        one of the `undecided` boxes. With `count`, the result has `stable_count` and `complete`.

    Raises:
        InputError: If there are too many blocks, or a row of the quotient does not add up to 1.

    Example:
        >>> import thresholdnet as tn
        >>> found = tn.equilibria("gamma(4, 0.8)", beta=4, u=0.985, blocks=2, eps=0.01)
        >>> len(found.equilibria), int(found.stable.sum()), found.complete
        (9, 4, True)
    """
    read = read_law(law)
    feedback, stimulus = read_beta(beta), read_alpha(alpha) * number(u, "u")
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
            return listing(outcome, budget, notes, read.assumption)
        found = count_listed(*model, B, budget, report)
    if found.doubt:
        notes += (found.doubt,)
    return CountResult(found.stable, not found.doubt, found.boxes, budget, notes, read.assumption)
