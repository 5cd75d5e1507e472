"""What lambda_2 says about unequal equilibria."""

from decimal import Decimal
from typing import Any

from flint import arb

from thresholdnet.certify.regime import Regime
from thresholdnet.display.decimals import nearest, outward, places, rounded
from thresholdnet.display.theorems import Outcome
from thresholdnet.model.mixing import Mixing

PLACES = 10
ZERO = 1e-12  # a computed eigenvalue is not told from zero below this
CLEAR = 1 - 1e-9  # nor a computed product from one above this
SO = "So every equilibrium is homogeneous."


def unsolved(why: str, scalar: Regime, proved: bool) -> Outcome:
    """lambda_2 is never above 1, so beta L_f < 1 still suffices."""
    says = answer = f"lambda_2 is not known: {why}."
    if scalar.lipschitz.is_finite():
        answer = f"Not below beta = {outward(1 / scalar.lipschitz, 6)[0]:g}. Beyond that, {says}"
    values = _values(proved) | {"converged": False}
    if proved:
        values["q"] = outward(scalar.times_beta(scalar.lipschitz), PLACES)[1]
    says += f" But beta L_f < 1. {SO}" * proved
    return Outcome(proved, says, values, answer=answer)


def synchronisation(mixing: Mixing, bound: float | None, scalar: Regime, proved: bool) -> Outcome:
    """`proved` says whether the condition follows from `bound` and the bound on L_f."""
    if mixing.closed.size == 1:
        says = "One node cannot disagree with itself."
        return Outcome(True, says, _values(True), answer=says)
    value, L = mixing.lambda_2, scalar.lipschitz
    values = _values(proved) | {
        "lambda_2": rounded(value, PLACES),
        "bound": None if bound is None else outward(bound, PLACES)[1],
        "sharp": mixing.sharp,
    }
    known = f"lambda_2 = {places(value, 6)} (numerical)"
    if mixing.several:
        known = "lambda_2 = 1 (several classes take no input from outside)"
    if not L.is_finite():
        says = f"It needs a bounded density, which is not shown. Here {known}."
        return Outcome(False, says, values, answer=f"Not known. {says}")
    values["q"] = outward(scalar.times_beta(L), PLACES)[1]
    onset = (1 / (L * value)).mid() if value > ZERO else None
    values["beta_onset"] = None if onset is None else Decimal(nearest(onset, PLACES))
    product = (scalar.beta * L * value).mid()
    applies = proved or bool(product < CLEAR)
    if applies:
        level = "proved" if proved else "numerical, and not proved"
        says = f"{known}, and that beta L_f lambda_2 < 1 is {level}. {SO}"
    else:
        says = f"It needs beta L_f lambda_2 < 1, and {known} gives {nearest(product, 6)}."
    return Outcome(applies, says, values, answer=_answer(onset, known, mixing.sharp))


def _values(proved: bool) -> dict[str, Any]:
    unknown = dict.fromkeys(("lambda_2", "beta_onset", "bound", "q", "sharp"))
    return unknown | {"certified": proved, "converged": True}


def _answer(onset: arb | None, known: str, sharp: bool) -> str:
    if onset is None:
        return f"At no beta, since {known} is not positive."
    where = f"about beta = {nearest(onset, 6)}, since {known}"
    if sharp:
        return f"From {where}. Above it some u has unequal equilibria, though maybe no stable one."
    return f"Not below {where}. The network is directed, so it may be later, or never."
