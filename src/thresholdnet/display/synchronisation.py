"""What lambda_2 says about unequal equilibria."""

from decimal import Decimal

from flint import arb

from thresholdnet.display.decimals import nearest, outward, rounded
from thresholdnet.display.theorems import Outcome
from thresholdnet.model.mixing import Mixing

PLACES = 10
ZERO = 1e-12  # a computed eigenvalue is not told from zero below this
NONE = "Every equilibrium is homogeneous"


def synchronisation(
    mixing: Mixing | str, bound: float | None, peak: arb, proved: bool, gain: arb
) -> Outcome:
    """`mixing` is a text if the solve failed. `bound` is proved for lambda_2, `peak` for L_f and
    `gain` for beta L_f, and `proved` says whether the condition follows from them."""
    values = dict.fromkeys(("lambda_2", "beta_onset", "bound", "sharp"))
    values |= {"certified": proved, "converged": not isinstance(mixing, str)}
    if isinstance(mixing, str):
        says = f"lambda_2 is not known: {mixing}." + f" {NONE}, since beta L_f < 1." * proved
        return Outcome(proved, says, values)
    if mixing.closed.size == 1:
        return Outcome(True, "One node cannot disagree with itself.", values | {"certified": True})
    value = mixing.lambda_2
    values |= {
        "lambda_2": rounded(value, PLACES),
        "bound": None if bound is None else outward(bound, PLACES)[1],
        "sharp": mixing.sharp,
    }
    shown = "1" if mixing.several else f"{rounded(value, 6):f}"
    which = "several classes take no input from outside" if mixing.several else "numerical"
    head = f"lambda_2 = {shown} ({which})"
    if not peak.is_finite():
        return Outcome(False, f"{head}, but F is not shown to have a bounded density.", values)
    if value > ZERO:
        values["beta_onset"] = Decimal(nearest((1 / (peak * value)).mid(), PLACES))
    if proved:
        return Outcome(True, f"{head}, and beta L_f lambda_2 < 1 is proved. {NONE}.", values)
    product = (gain * value).mid()
    if product < 1 - 1e-9:
        says = f"{head}, and beta L_f lambda_2 < 1 is numerical, not proved. {NONE} if it holds."
        return Outcome(True, says, values)
    return Outcome(
        False, f"It needs beta L_f lambda_2 < 1, and {head} gives {nearest(product, 6)}.", values
    )
