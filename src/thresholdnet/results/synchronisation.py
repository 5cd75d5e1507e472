"""What lambda_2 says about unequal equilibria."""

from decimal import Decimal
from typing import Any

from thresholdnet.certify.density import Supremum
from thresholdnet.decimals import nearest, outward, places, rounded
from thresholdnet.networks.synchronisation import Bounds, Synchronisation
from thresholdnet.results.theorems import Outcome

PLACES = 10
SO = "So every equilibrium is homogeneous."


def synchronisation(found: Synchronisation, peak: Supremum) -> Outcome:
    if found.one_node:
        says = "One node cannot disagree with itself."
        return Outcome(found.proved, says, _values(found.proved), answer=says)
    if (mixing := found.mixing) is None:
        return _unsolved(found)
    values = _values(found.proved) | {
        "lambda_2": rounded(mixing.lambda_2, PLACES),
        "bound": None if found.bound is None else outward(found.bound, PLACES)[1],
        "sharp": mixing.sharp,
    }
    known = f"lambda_2 = {places(mixing.lambda_2, 6)} (numerical)"
    if mixing.several:
        known = "lambda_2 = 1 (several classes take no input from outside)"
    if found.product is None:
        says = f"It needs a bounded density, which is not shown. Here {known}."
        return Outcome(False, says, values, answer=f"Not known. {says}")
    values["q"] = outward(found.gain, PLACES)[1]
    values["beta_onset"] = found.onset and _digits(found.onset, PLACES, peak)
    values["sharp"] = mixing.sharp and peak.tight
    if found.holds:
        level = "proved" if found.proved else "numerical, and not proved"
        says = f"{known}, and that beta L_f lambda_2 < 1 is {level}. {SO}"
    else:
        gives = nearest(found.product[1] if peak.tight else found.product, 6)
        says = f"It needs beta L_f lambda_2 < 1, and {known} gives {gives}."
    return Outcome(
        found.holds, says, values, answer=_answer(found.onset, known, mixing.sharp, peak)
    )


def _unsolved(found: Synchronisation) -> Outcome:
    """Return the outcome if lambda_2 is unknown. As lambda_2 <= 1, beta L_f < 1 suffices."""
    says = answer = f"lambda_2 is not known: {found.failure}."
    if found.scalar_onset is not None:
        answer = f"Not below beta = {outward(found.scalar_onset, 6)[0]:g}. Beyond that, {says}"
    values = _values(found.proved) | {"converged": False}
    if found.proved:
        values["q"] = outward(found.gain, PLACES)[1]
        says += f" But beta L_f < 1. {SO}"
    return Outcome(found.proved, says, values, answer=answer)


def _digits(onset: Bounds, digits: int, peak: Supremum) -> Decimal:
    """Return the digits that both bounds fix, or if far apart the lower one, rounded down."""
    fixed = nearest(onset, digits) if peak.tight else "["
    return outward(onset[0], min(digits, 6))[0] if fixed.startswith("[") else Decimal(fixed)


def _values(proved: bool) -> dict[str, Any]:
    unknown = dict.fromkeys(("lambda_2", "beta_onset", "bound", "q", "sharp"))
    return unknown | {"certified": proved, "converged": True}


def _answer(onset: Bounds | None, known: str, sharp: bool, peak: Supremum) -> str:
    if onset is None:
        return f"At no beta, since {known} is not positive."
    if not peak.tight:
        says = f"Not below beta = {_digits(onset, 6, peak):g}, since {known} and L_f is only known "
        says += f"to lie between {outward(peak.least, 6)[0]:g} and {outward(peak.most, 6)[1]:g}."
        if sharp and onset[1].is_finite():
            says += f" Above {outward(onset[1], 6)[1]:g}, some u has unequal equilibria."
        return says
    where = f"about beta = {nearest(onset, 6)}, since {known}"
    if sharp:
        return f"From {where}. Above that, some u has unequal equilibria, perhaps all unstable."
    return f"Not below {where}. In a directed network it may take a larger beta, or never happen."
