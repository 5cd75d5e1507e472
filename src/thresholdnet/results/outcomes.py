"""Put into sentences what the analysis of a network has proved."""

from dataclasses import fields
from decimal import Decimal
from math import floor, log10
from typing import Any

import numpy as np
from flint import arb

from thresholdnet.certify.networks.gains import ErrorBound
from thresholdnet.certify.networks.regime import Regime
from thresholdnet.decimals import nearest, outward, rounded
from thresholdnet.model.boxes import Boxes
from thresholdnet.networks.analysis import Analysis, Multistability, QuotientError
from thresholdnet.networks.partition import Partitions
from thresholdnet.results.envelope import envelope
from thresholdnet.results.synchronisation import synchronisation
from thresholdnet.results.theorems import Outcome, Theorems
from thresholdnet.wording import counted

MAX_EXPONENT = 1000  # of a count 2^m that is also written out
NOT_SMOOTH = "F is not shown to have a continuous density at every field."


def theorems(found: Analysis, nodes: tuple[str, ...], parts: Partitions) -> Theorems:
    scalar, blocks, many = found.scalar, found.blocks, found.multistability
    boxes = many.groups.boxes if many else None
    return Theorems(
        found.setting,
        _contraction(found),
        _spectral_ordering(found),
        _sharp_lift(found),
        _multistability(many, nodes, parts) if many else _no_boxes(scalar),
        _error_bound(found.error, blocks.name),
        blocks.labels,
        many.groups.labels if many else np.zeros(len(nodes), dtype=int),
        Boxes(*(float(getattr(boxes, f.name)) for f in fields(boxes))) if boxes else None,
        synchronisation(found.synchronisation, scalar.peak),
        envelope(
            blocks.name,
            blocks.names,
            blocks.equitable,
            found.envelope,
            scalar.levels,
            found.lipschitz,
        ),
        found.scalar.one_equilibrium,
        found.unequal_states,
        found.bistable_stimuli,
    )


def _contraction(found: Analysis) -> Outcome:
    if (gain := found.global_gain) is None:
        return Outcome(False, "F is not shown to have a continuous, bounded density.")
    if not gain.contracts:
        why = f"It needs beta L_f < 1, and the best upper bound on it is {gain.q}."
        return Outcome(False, why, {"q": gain.q})
    states = found.scalar.states
    where = f", with every node at {_shown(states[0].x)}" if states else ""
    says = f"beta L_f <= {gain.q}. There is one equilibrium{where}, and every trajectory nears it "
    says += f"at the rate {gain.rate} or faster."
    return Outcome(True, says, {"q": gain.q, "rate": gain.rate})


def _spectral_ordering(found: Analysis) -> Outcome:
    scalar, closed, irreducible = found.scalar, found.closed_classes, found.irreducible
    if not scalar.states:
        why = (
            "No homogeneous equilibrium could be isolated: it may lie at a fold, or at a kink of F."
        )
        return Outcome(False, why)
    states = [{"x": _near(s.x), "gain": _near(s.gain), "stable": s.stable} for s in scalar.states]
    listing = "; ".join(
        f"{_shown(s.x)} ({'stable' if s.stable else 'unstable'}, a = {_shown(s.gain)})"
        for s in scalar.states
    )
    says = (
        f"The homogeneous equilibria {'are' if scalar.complete else 'include'} {listing}. No "
        "perturbation grows faster than one that moves all nodes equally, whose rate is a - 1. The "
        f"network is {'' if irreducible else 'not '}strongly connected, and at a fold it would "
        f"have {counted(closed, 'neutral direction')}."
    )
    values = {"complete": scalar.complete, "irreducible": irreducible, "closed_classes": closed}
    return Outcome(True, says, {"equilibria": states, **values})


def _sharp_lift(found: Analysis) -> Outcome:
    if not found.lifts_exactly:
        return Outcome(False, "It needs an exactly equitable partition: leave out the tolerance.")
    if not found.smooth:
        return Outcome(False, NOT_SMOOTH)
    says = "An equilibrium of the quotient by the equitable partition is linearly stable exactly "
    return Outcome(True, says + "when its lift is.")


def _no_boxes(scalar: Regime) -> Outcome:
    count = len(scalar.stable)
    if count > 1:
        why = "beta f is not shown to stay below 1 from two stable scalar states to their folds."
    else:
        known = "has" if scalar.complete else "is shown to have"
        why = f"It needs two stable scalar states, and this setting {known} {count}."
    return Outcome(False, why, {"stable_states": str(count)})


def _multistability(found: Multistability, nodes: tuple[str, ...], parts: Partitions) -> Outcome:
    groups, eps_0 = found.groups, found.eps_0
    boxes, m = groups.boxes, groups.count
    values: dict[str, Any] = {
        "eps_0": eps_0,
        "groups": m,
        "stable_states": str(2**m) if m <= MAX_EXPONENT else f"2^{m}",
        "low": [_near(boxes.low), _near(boxes.a)],
        "high": [_near(boxes.b), _near(boxes.high)],
    }
    if parts.given is None or found.given_coupling is None:
        which = f"The nodes fall into {m:,} groups"
        lack = f"No groups were found in which each node takes less than eps_0 = {eps_0} from the "
        lack += "others"
    else:
        count, most = len(parts.given.names), _shown(found.given_coupling)
        which = f"You gave {m:,} blocks" if m == count else f"Your blocks merge into {m:,}"
        lack = f"Your blocks have the coupling {most}, against eps_0 = {eps_0}, and give no two "
        lack += "weakly coupled groups"
    if not found.holds:
        return Outcome(False, f"{lack}. The 2 homogeneous stable states remain.", values)
    values |= {
        "coupling": _near(found.coupling),
        "q": found.gain and found.gain.q,
        "partition": dict(zip(nodes, groups.labels.tolist(), strict=True)),
    }
    says = (
        f"{which}. The most that a node takes from the others is {_shown(found.coupling)}, "
        f"which is below eps_0 = {eps_0}. So there are at least 2^{m}"
        f"{f' = {2**m:,}' if m <= 40 else ''} stable states, one for each choice of low or high. "
        f"In each, low nodes lie in [{_shown(boxes.low)}, {_shown(boxes.a)}] and high nodes "
        f"in [{_shown(boxes.b)}, {_shown(boxes.high)}]."
    )
    return Outcome(True, says, values)


def _error_bound(error: QuotientError, blocks: str) -> Outcome:
    if error.gain is None:
        return Outcome(False, NOT_SMOOTH)
    if (bound := error.bound) is None:
        why = f"It needs beta f < 1 over {error.region}, where it may reach {error.gain.q}."
        return Outcome(False, why)
    values: dict[str, Any] = {"q": bound.gain.q, "defect": bound.defect, "limit": bound.limit}
    values |= {"blocks": blocks, "region": error.region}
    if (inner := error.inner) and error.inner_ends:
        a, b = error.inner_ends
        values["inner"] = {"a": a, "b": b, "q": inner.gain.q, "limit": inner.limit}
        if inner.useful:
            box = f"a box, with low nodes at {a:g} or less and high nodes at {b:g} or more"
            return Outcome(True, _promise(inner, blocks, box), values)
    if not bound.useful:
        return Outcome(
            True,
            f"Its bound is {outward(bound.limit, 3)[1]:f}, too wide to be useful.",
            values,
            True,
        )
    return Outcome(True, _promise(bound, blocks, error.region), values)


def _promise(bound: ErrorBound, blocks: str, region: str) -> str:
    return (
        f"For {blocks}, d <= {bound.defect:g}. If x and Hy start in {region}, then "
        f"q <= {bound.gain.q:g}, and ||x - Hy|| <= {bound.limit:g} + exp(-{bound.gain.rate} t) "
        "||x0 - H y0|| for all time."
    )


def _near(x: arb, digits: int = 12) -> Decimal:
    """Return the digits that the ball fixes, to 20 places at most, without trailing zeros."""
    power = floor(log10(max(abs(float(x)), 1e-30)))
    value = rounded(x, min(digits - 1 - power, 20)) if power < digits else None
    text = nearest(x, digits) if value is None else f"{value:f}"
    return Decimal(text.rstrip("0") if "." in text and "e" not in text else text)


def _shown(x: arb) -> str:
    return f"{_near(x, 6):g}"
