"""What a setting gives on every network: gains, homogeneous states and boxes, all certified.

Floating point only proposes where the folds lie. Arb then proves the hypotheses, or refuses.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import sympy as sp
from flint import arb, ctx

from thresholdnet.certify.density import Supremum, density_bound, supremum
from thresholdnet.certify.equilibria.search import find_equilibria
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.networks.boxes import certify_boxes, threshold
from thresholdnet.formula import size
from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import ranges
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.boxes import Boxes, unit_gains

SEARCH_BUDGET = 5000
RESOLVED = 1e-13  # a state that is enclosed less tightly is left out
RETREATS = (1e-8, 1e-5, 1e-2)  # from a fold, as a share of the way to the equilibrium


@dataclass(frozen=True)
class ScalarState:
    """A scalar equilibrium, with its gain beta f."""

    x: arb
    gain: arb
    stable: bool


@dataclass(frozen=True)
class Regime:
    law: Law
    beta: arb
    stimulus: arb
    states: tuple[ScalarState, ...]
    complete: bool  # whether there is proved to be no other scalar equilibrium

    @property
    def stable(self) -> list[arb]:
        return [state.x for state in self.states if state.stable]

    @property
    def one_equilibrium(self) -> bool:
        """Whether the scalar equation is proved to have just one. Then so has every network, since
        its least and greatest equilibria are homogeneous."""
        return self.complete and len(self.states) == 1

    @property
    def levels(self) -> list[float]:
        """The low and high activities: the stable states, with 0 and 1 if any may be missing."""
        stable = [float(x) for x in self.stable]
        return stable if self.complete and stable else sorted({0.0, *stable, 1.0})

    @cached_property
    def gain(self) -> arb:
        """A bound on beta f over the fields that the cube gives rise to."""
        return self.times_beta(density_bound(self.law, self.stimulus, self.stimulus + self.beta))

    @cached_property
    def peak(self) -> Supremum:
        """Bounds on L_f, the supremum of the density over the whole line."""
        return supremum(self.law)

    @property
    def lipschitz(self) -> arb:
        """An upper bound on L_f, also if F has corners."""
        return self.peak.most

    def global_gain(self) -> arb:
        """Return an upper bound on beta L_f, if F is C1."""
        return self.times_beta(self.peak.most if self.peak.smooth else arb("inf"))

    def times_beta(self, density: arb) -> arb:
        return (self.beta * density).upper() if self.beta > 0 else arb(0)

    def boxes(self) -> Boxes[arb] | None:
        """The boxes of the two stable states with the largest eps_0, if any can be certified."""
        found = (self._boxes(*pair) for pair in combinations(self.stable, 2))
        return max(filter(None, found), key=threshold, default=None)

    def _boxes(self, low: arb, high: arb) -> Boxes[arb] | None:
        bottom, top = (self.stimulus + self.beta * x for x in (low, high))
        folds = [z for z in map(arb, unit_gains(self.law, float(self.beta))) if bottom < z < top]
        for share in RETREATS if folds else ():
            z1, z2 = folds[0] + share * (bottom - folds[0]), folds[-1] + share * (top - folds[-1])
            with suppress(Refused):
                fields = z1.mid(), z2.mid()
                return certify_boxes(self.law, self.beta, self.stimulus, (low, high), fields)
        return None


@contextmanager
def regime(law: Law, feedback: sp.Rational, exact: sp.Rational) -> Iterator[Regime]:
    """Yield the regime at beta = `feedback` and alpha u = `exact`, with enough precision set."""
    found = find_equilibria(law, feedback, exact, [[1]], SEARCH_BUDGET)
    with ctx.workprec(law.bits + size(exact) + size(feedback)):
        beta, stimulus, states = BALLS.constant(feedback), BALLS.constant(exact), []
        for zero in sorted(found.zeros, key=lambda zero: zero.fields[0].mid()):
            x, gain = zero.activities[0], beta * ranges(law, zero.fields[0])[1]
            if x.rad() < RESOLVED and gain.rad() < RESOLVED * (1 + gain):
                states.append(ScalarState(x, gain, zero.stable))
        complete = found.complete and len(states) == len(found.zeros)
        yield Regime(law, beta, stimulus, tuple(states), complete)
