"""Which theorems apply to one network in one setting, and what they give there.

Every bound is rounded to its safe side, and allows for the rounding of sums of weights.
"""

from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

import numpy as np
from flint import arb

from thresholdnet.api.regime import Regime, regime
from thresholdnet.api.setting import Setting
from thresholdnet.certify.boxes import box_gain, shrunk, threshold
from thresholdnet.display.decimals import outward
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.graph import Network
from thresholdnet.model.groups import outside, weak_groups
from thresholdnet.model.quotient import defect
from thresholdnet.model.reduction import error_limit
from thresholdnet.model.spectra import classes, closed_classes
from thresholdnet.wording import counted

DIGITS = 7
TINY = "1e-18"  # bounds are on numbers that are not negative, and below this they go to it or to 0
MAX_EXPONENT = 1000  # of a count 2^m that is also written out
STATEMENTS = {  # the id and the title of each, by its key in the JSON
    "contraction": ("thm-2.2", "Contraction"),
    "spectral_ordering": ("thm-3.2", "Spectral ordering"),
    "sharp_lift": ("ext-sharp-lift", "Stability of lifts"),
    "multistability": ("ext-uniform-multistability", "Multistability"),
    "error_bound": ("ext-error-bound", "Error of the quotient"),
}


@dataclass(frozen=True)
class Outcome:
    """`says` is what the theorem gives, or else why it does not apply."""

    applies: bool
    says: str
    values: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Blocks:
    labels: np.ndarray
    name: str
    equitable: bool  # known exactly


@dataclass(frozen=True, eq=False, repr=False)
class Theorems:
    """An outcome for each theorem. `blocks` are those of the error bound. Each labelling of the
    `groups` has one of the `boxes`."""

    setting: Setting
    contraction: Outcome
    spectral_ordering: Outcome
    sharp_lift: Outcome
    multistability: Outcome
    error_bound: Outcome
    blocks: np.ndarray
    groups: np.ndarray
    boxes: Boxes | None

    def outcomes(self) -> list[tuple[str, str, Outcome]]:
        """The id, the title and the outcome of each theorem."""
        return [(*names, getattr(self, key)) for key, names in STATEMENTS.items()]

    def __repr__(self) -> str:
        ids = ", ".join(id for id, _, outcome in self.outcomes() if outcome.applies)
        return f"<Theorems that apply: {ids or 'none'}>"

    def as_json(self) -> dict[str, Any]:
        return self.setting.as_json() | {
            key: {"statement": id, "applies": outcome.applies, "says": outcome.says}
            | _plain(outcome.values)
            for key, (id, _, outcome) in zip(STATEMENTS, self.outcomes(), strict=True)
        }


def theorems(network: Network, found: Blocks, given: Blocks | None, setting: Setting) -> Theorems:
    """`found` is the partition that refinement found, and `given` is the user's."""
    with regime(setting) as scalar:
        boxes, blocks, gain = scalar.boxes(), given or found, scalar.global_gain()
        contraction = _contraction(scalar, gain)
        if boxes is None:
            groups, multistability = np.zeros(len(network), dtype=int), _no_boxes(scalar)
            error = _error_bound(network, blocks, gain if gain < 1 else scalar.gain(), "the cube")
        else:
            groups, coupling = _groups(network, given, threshold(boxes))
            gain = box_gain(scalar.law, boxes, coupling)
            multistability = _multistability(network, given, groups, coupling, boxes, gain)
            if given is None and groups.any():
                apart = np.array_equal(groups[network.receivers], groups[network.W.indices])
                blocks = Blocks(groups, "the groups", equitable=apart)
            region = "any one of the boxes" if groups.any() else "the all-low or the all-high box"
            error = _error_bound(network, blocks, gain, region)
            if groups.any() and error.applies and error.values["defect"]:
                error = _with_inner_boxes(error, scalar, boxes, coupling)
        return Theorems(
            setting,
            contraction,
            _spectral_ordering(network, scalar),
            _sharp_lift(found, scalar),
            multistability,
            error,
            blocks.labels,
            groups,
            boxes and Boxes(*(float(getattr(boxes, f.name)) for f in fields(boxes))),
        )


def _contraction(scalar: Regime, gain: arb) -> Outcome:
    if not gain.is_finite():
        return Outcome(False, "F is not shown to have a continuous, bounded density.")
    q = _gain(gain)
    if q >= 1:
        return Outcome(False, f"It needs beta L_f < 1, and the bound on that is {q}.", {"q": q})
    where = f", with every node at {_shown(scalar.states[0].x)}" if scalar.states else ""
    says = f"beta L_f <= {q}. There is one equilibrium{where}, and every trajectory nears it at "
    return Outcome(True, f"{says}the rate {1 - q} or faster.", {"q": q, "rate": 1 - q})


def _spectral_ordering(network: Network, scalar: Regime) -> Outcome:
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


def _sharp_lift(found: Blocks, scalar: Regime) -> Outcome:
    if not found.equitable:
        return Outcome(False, "It needs an exactly equitable partition: leave out the tolerance.")
    if not scalar.gain().is_finite():
        return Outcome(False, "F is not shown to have a continuous density at every field.")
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


def _groups(network: Network, given: Blocks | None, eps_0: arb) -> tuple[np.ndarray, arb]:
    """Groups, and a bound below eps_0 on their coupling."""
    start = np.arange(len(network)) if given is None else given.labels
    groups = weak_groups(network.W, start, float(eps_0))
    coupling = arb(float(outside(network.W, groups).max())) + _rounding(network)
    return (groups, coupling) if groups.any() and coupling < eps_0 else (0 * groups, arb(0))


def _multistability(
    network: Network,
    given: Blocks | None,
    groups: np.ndarray,
    coupling: arb,
    boxes: Boxes,
    gain: arb,
) -> Outcome:
    m, eps_0 = int(groups.max()) + 1, _down(threshold(boxes))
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
        count, most = given.labels.max() + 1, outside(network.W, given.labels).max()
        which = f"You gave {m:,} blocks" if m == count else f"Your blocks merge into {m:,}"
        lack = (
            f"Your blocks have the coupling {most:.6g}, against eps_0 = {eps_0}, and give no two "
        )
        lack += "weakly coupled groups"
    if m == 1:
        return Outcome(False, f"{lack}. The 2 homogeneous stable states remain.", values)
    values |= {
        "coupling": _near(coupling - _rounding(network)),
        "q": _gain(gain),
        "partition": dict(zip(network.names, groups.tolist(), strict=True)),
    }
    says = (
        f"{which}. The most that a node takes from the others is {float(values['coupling']):.6g}, "
        f"which is below eps_0 = {eps_0}. So there are at least 2^{m}"
        f"{f' = {2**m:,}' if m <= 40 else ''} stable states, one for each choice of low or high. "
        f"Its box has low nodes in [{_shown(boxes.low)}, {_shown(boxes.a)}] and high nodes "
        f"in [{_shown(boxes.b)}, {_shown(boxes.high)}]."
    )
    return Outcome(True, says, values)


def _error_bound(network: Network, blocks: Blocks, gain: arb, region: str) -> Outcome:
    if not gain.is_finite():
        return Outcome(False, "F is not shown to have a continuous density at every field.")
    q = _gain(gain)
    if q >= 1:
        return Outcome(False, f"It needs beta f < 1 over {region}, where the bound is {q}.")
    d = Decimal(0)
    if not blocks.equitable:
        d = _up(arb(float(defect(network.W, blocks.labels))) + _rounding(network))
    limit = _up(error_limit(arb(str(q)), arb(str(d))))
    says = (
        f"For {blocks.name}, d <= {d:g} and q <= {q:g}. If x and Hy start in {region}, then "
        f"||x - Hy|| <= {limit:g} + exp(-{1 - q} t) ||x0 - H y0|| for all time."
    )
    if limit >= 1:
        says += " That says nothing in the long run, since the error cannot exceed 1."
    values = {"q": q, "defect": d, "limit": limit, "blocks": blocks.name, "region": region}
    return Outcome(True, says, values)


def _with_inner_boxes(error: Outcome, scalar: Regime, boxes: Boxes, coupling: arb) -> Outcome:
    """The same theorem in smaller boxes, which keep further from the folds."""
    inner = shrunk(scalar.law, boxes, coupling)
    q, a, b = _gain(box_gain(scalar.law, inner, coupling)), _down(inner.a), _up(inner.b)
    if q >= error.values["q"]:
        return error
    limit = _up(error_limit(arb(str(q)), arb(str(error.values["defect"]))))
    says = (
        f"{error.says} If low nodes also start at {a:g} or less, and high nodes at {b:g} or more, "
        f"then q <= {q:g}, and the constant falls to {limit:g}."
    )
    return Outcome(True, says, error.values | {"inner": {"a": a, "b": b, "q": q, "limit": limit}})


def _rounding(network: Network) -> float:
    """More than the error of a coupling or a defect, each of which adds up shares of a unit."""
    return (network.arcs + len(network)) * 2.0**-49


def _gain(x: arb) -> Decimal:
    """Rounded up to so many places that it stays below one if it is, within 20 places."""
    if not x < 1:
        return _up(x)
    return next((q for n in range(DIGITS, 21) if (q := _up(x, n)) < 1), Decimal(1))


def _up(x: arb, digits: int = DIGITS) -> Decimal:
    return Decimal(TINY) if x < arb(TINY) and not x.is_zero() else outward(x, digits)[1]


def _down(x: arb) -> Decimal:
    return outward(x, DIGITS)[0] if x > arb(TINY) else Decimal(0)


def _near(x: arb) -> Decimal:
    return Decimal(f"{round(float(x), 20) + 0.0:.12g}")


def _shown(x: arb) -> str:
    return f"{float(_near(x)):.6g}"


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(x) for key, x in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return f"{value:f}" if isinstance(value, Decimal) else value
