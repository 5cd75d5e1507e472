"""Certified bounds, rounded to their safe sides and put into sentences."""

from dataclasses import replace
from decimal import Context, Decimal
from math import floor, log10
from typing import Any

import numpy as np
from flint import arb

from thresholdnet.certify.networks.boxes import threshold
from thresholdnet.certify.networks.groups import Groups, coupling_ball, limit_bound
from thresholdnet.certify.networks.regime import Regime
from thresholdnet.decimals import nearest, outward, rounded
from thresholdnet.model.graph import Network
from thresholdnet.networks.spectra import classes, closed_classes
from thresholdnet.results.theorems import Outcome
from thresholdnet.wording import counted

DIGITS = 7
TINY = "1e-18"  # bounds are on numbers that are not negative, and below this they go to it or to 0
MAX_EXPONENT = 1000  # of a count 2^m that is also written out


def contraction(scalar: Regime, gain: arb) -> Outcome:
    if not gain.is_finite():
        return Outcome(False, "F is not shown to have a continuous, bounded density.")
    q = _gain(gain)
    if q >= 1:
        return Outcome(False, f"It needs beta L_f < 1, and the bound on that is {q}.", {"q": q})
    where = f", with every node at {_shown(scalar.states[0].x)}" if scalar.states else ""
    says = f"beta L_f <= {q}. There is one equilibrium{where}, and every trajectory nears it at "
    return Outcome(True, f"{says}the rate {_rate(q)} or faster.", {"q": q, "rate": _rate(q)})


def spectral_ordering(network: Network, scalar: Regime) -> Outcome:
    if not scalar.states:
        why = (
            "No homogeneous equilibrium could be isolated: it may lie at a fold, or at a kink of F."
        )
        return Outcome(False, why)
    closed, irreducible = closed_classes(network.W), not classes(network.W).any()
    states = [{"x": _near(s.x), "gain": _near(s.gain), "stable": s.stable} for s in scalar.states]
    listing = "; ".join(
        f"{_shown(s.x)} ({'stable' if s.stable else 'unstable'}, a = {_shown(s.gain)})"
        for s in scalar.states
    )
    says = (
        f"The homogeneous equilibria {'are' if scalar.complete else 'include'} {listing}. No mode "
        f"grows faster than the homogeneous one, whose rate is a - 1. The network is "
        f"{'irreducible' if irreducible else 'reducible'}, with "
        f"{counted(closed, 'neutral direction')} at a fold."
    )
    values = {"complete": scalar.complete, "irreducible": irreducible, "closed_classes": closed}
    return Outcome(True, says, {"equilibria": states, **values})


def sharp_lift(equitable: bool, scalar: Regime) -> Outcome:
    if not equitable:
        return Outcome(False, "It needs an exactly equitable partition: leave out the tolerance.")
    if not scalar.gain().is_finite():
        return Outcome(False, "F is not shown to have a continuous density at every field.")
    says = "An equilibrium of the quotient by the equitable partition is linearly stable exactly "
    return Outcome(True, says + "when its lift is.")


def no_boxes(scalar: Regime) -> Outcome:
    count = len(scalar.stable)
    if count > 1:
        why = "beta f is not shown to stay below 1 from two stable scalar states to their folds."
    else:
        known = "has" if scalar.complete else "is shown to have"
        why = f"It needs two stable scalar states, and this setting {known} {count}."
    return Outcome(False, why, {"stable_states": str(count)})


def multistability(network: Network, given: np.ndarray | None, groups: Groups) -> Outcome:
    boxes, m, eps_0 = groups.boxes, groups.count, _down(threshold(groups.boxes))
    values: dict[str, Any] = {
        "eps_0": eps_0,
        "groups": m,
        "stable_states": str(2**m) if m <= MAX_EXPONENT else f"2^{m}",
        "low": [_near(boxes.low), _near(boxes.a)],
        "high": [_near(boxes.b), _near(boxes.high)],
    }
    if given is None:
        which = f"The nodes fall into {m:,} groups"
        lack = f"No groups were found in which each node takes less than eps_0 = {eps_0} from the "
        lack += "others"
    else:
        count, most = given.max() + 1, _shown(coupling_ball(network, given))
        which = f"You gave {m:,} blocks" if m == count else f"Your blocks merge into {m:,}"
        lack = f"Your blocks have the coupling {most}, against eps_0 = {eps_0}, and give no two "
        lack += "weakly coupled groups"
    if m == 1:
        return Outcome(False, f"{lack}. The 2 homogeneous stable states remain.", values)
    coupling = coupling_ball(network, groups.labels)
    values |= {
        "coupling": _near(coupling),
        "q": _gain(groups.gain),
        "partition": dict(zip(network.names, groups.labels.tolist(), strict=True)),
    }
    says = (
        f"{which}. The most that a node takes from the others is {_shown(coupling)}, "
        f"which is below eps_0 = {eps_0}. So there are at least 2^{m}"
        f"{f' = {2**m:,}' if m <= 40 else ''} stable states, one for each choice of low or high. "
        f"Its box has low nodes in [{_shown(boxes.low)}, {_shown(boxes.a)}] and high nodes "
        f"in [{_shown(boxes.b)}, {_shown(boxes.high)}]."
    )
    return Outcome(True, says, values)


def error_bound(blocks: str, defect: arb, gain: arb, region: str) -> Outcome:
    if not gain.is_finite():
        return Outcome(False, "F is not shown to have a continuous density at every field.")
    q = _gain(gain)
    if q >= 1:
        return Outcome(False, f"It needs beta f < 1 over {region}, where the bound is {q}.")
    d = _up(defect) if not defect.is_zero() else Decimal(0)
    limit = _up(limit_bound(q, d))
    values = {"q": q, "defect": d, "limit": limit, "blocks": blocks, "region": region}
    if limit >= 1:
        return Outcome(
            True, f"Its bound of {_up(arb(str(limit)), 3):f} says nothing.", values, True
        )
    return Outcome(True, _promise(values, f"x and Hy start in {region}"), values)


def improved(error: Outcome, inner: Groups) -> Outcome:
    """The same theorem in smaller boxes."""
    q, a, b = _gain(inner.gain), _down(inner.boxes.a), _up(inner.boxes.b)
    if q >= error.values["q"]:
        return error
    better = {"a": a, "b": b, "q": q, "limit": _up(limit_bound(q, error.values["defect"]))}
    values = error.values | {"inner": better}
    if better["limit"] >= 1:
        return replace(error, values=values)
    start = (
        f"x and Hy start in a box, with low nodes at {a:g} or less and high nodes at {b:g} or more"
    )
    return Outcome(True, _promise(values | better, start), values)


def _promise(values: dict[str, Any], start: str) -> str:
    q = values["q"]
    return (
        f"For {values['blocks']}, d <= {values['defect']:g}. If {start}, then q <= {q:g}, and "
        f"||x - Hy|| <= {values['limit']:g} + exp(-{_rate(q)} t) ||x0 - H y0|| for all time."
    )


def _rate(q: Decimal) -> Decimal:
    return Context(60).subtract(1, q)


def _gain(x: arb) -> Decimal:
    """Rounded up to so many places that it stays below one if it is, within 20 places."""
    if not x < 1:
        return _up(x)
    return next((q for n in range(DIGITS, 21) if (q := _up(x, n)) < 1), Decimal(1))


def _up(x: arb, digits: int = DIGITS) -> Decimal:
    return Decimal(TINY) if x < arb(TINY) and not x.is_zero() else outward(x, digits)[1]


def _down(x: arb) -> Decimal:
    return outward(x, DIGITS)[0] if x > arb(TINY) else Decimal(0)


def _near(x: arb, digits: int = 12) -> Decimal:
    """The digits that the ball fixes, to 20 places at most, without zeros at the end."""
    power = floor(log10(max(abs(float(x)), 1e-30)))
    value = rounded(x, min(digits - 1 - power, 20)) if power < digits else None
    text = nearest(x, digits) if value is None else f"{value:f}"
    return Decimal(text.rstrip("0") if "." in text and "e" not in text else text)


def _shown(x: arb) -> str:
    return f"{_near(x, 6):g}"
