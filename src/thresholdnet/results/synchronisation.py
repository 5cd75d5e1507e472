"""What lambda_2 says about unequal equilibria."""

from decimal import Decimal
from typing import Any

from flint import arb

from thresholdnet.certify.density import Supremum
from thresholdnet.certify.networks.regime import Regime
from thresholdnet.decimals import nearest, outward, places, rounded
from thresholdnet.networks.mixing import Mixing
from thresholdnet.results.theorems import Outcome

PLACES = 10
ZERO = 1e-12  # a computed eigenvalue is not told from zero below this
CLEAR = 1 - 1e-9  # nor a computed product from one above this
SO = "So every equilibrium is homogeneous."

Onset = tuple[arb, arb]  # bounds on 1/(L_f lambda_2)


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
    onset = _onset(scalar.peak, value) if value > ZERO else None
    values["beta_onset"] = None if onset is None else _digits(onset, PLACES, scalar.peak)
    values["sharp"] = mixing.sharp and scalar.peak.tight
    product = (scalar.beta * L * value).mid()
    applies = proved or bool(product < CLEAR)
    if applies:
        level = "proved" if proved else "numerical, and not proved"
        says = f"{known}, and that beta L_f lambda_2 < 1 is {level}. {SO}"
    else:
        ends = (scalar.beta * scalar.peak.least * value).mid(), product
        gives = nearest(product if scalar.peak.tight else ends[0].union(ends[1]), 6)
        says = f"It needs beta L_f lambda_2 < 1, and {known} gives {gives}."
    return Outcome(applies, says, values, answer=_answer(onset, known, mixing.sharp, scalar.peak))


def _onset(peak: Supremum, lambda_2: float) -> Onset:
    latest = 1 / (peak.least * lambda_2) if peak.least > 0 else arb("inf")
    return (1 / (peak.most * lambda_2)).lower(), latest.upper()


def _digits(onset: Onset, digits: int, peak: Supremum) -> Decimal:
    """The digits that both bounds fix. If the bounds are far apart, the lower one, rounded down."""
    fixed = nearest(onset[0].union(onset[1]), digits) if peak.tight else "["
    return outward(onset[0], min(digits, 6))[0] if fixed.startswith("[") else Decimal(fixed)


def _values(proved: bool) -> dict[str, Any]:
    unknown = dict.fromkeys(("lambda_2", "beta_onset", "bound", "q", "sharp"))
    return unknown | {"certified": proved, "converged": True}


def _answer(onset: Onset | None, known: str, sharp: bool, peak: Supremum) -> str:
    if onset is None:
        return f"At no beta, since {known} is not positive."
    if not peak.tight:
        says = f"Not below beta = {_digits(onset, 6, peak):g}, since {known} and L_f is only known "
        says += f"to lie between {outward(peak.least, 6)[0]:g} and {outward(peak.most, 6)[1]:g}."
        if sharp and onset[1].is_finite():
            says += f" Above {outward(onset[1], 6)[1]:g}, some u has unequal equilibria."
        return says
    where = f"about beta = {nearest(onset[0].union(onset[1]), 6)}, since {known}"
    if sharp:
        return f"From {where}. Above it some u has unequal equilibria, though maybe no stable one."
    return f"Not below {where}. The network is directed, so it may be later, or never."
