"""What a setting gives on every network: gains, homogeneous states and boxes, all certified.

Floating point only proposes where the folds lie. Arb then proves the hypotheses, or refuses.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from flint import arb, ctx

from thresholdnet.api.equilibria import equilibria
from thresholdnet.api.setting import Setting
from thresholdnet.certify.boxes import certify_boxes, threshold
from thresholdnet.certify.density import density_bound
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.ranges import ranges
from thresholdnet.formula import size
from thresholdnet.laws import Law, modes
from thresholdnet.laws.balls import BALLS
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.scalar import fold_fields

SEARCH_BUDGET = 5000
RESOLVED = 1e-13  # a state that is enclosed less tightly is left out
RETREATS = (1e-8, 1e-5, 1e-2)  # from a fold, as a share of the way to the equilibrium


@dataclass(frozen=True)
class State:
    """A scalar equilibrium, with its gain beta f."""

    x: arb
    gain: arb
    stable: bool


@dataclass(frozen=True)
class Regime:
    law: Law
    beta: arb
    stimulus: arb
    states: tuple[State, ...]
    complete: bool  # whether there is proved to be no other scalar equilibrium

    @property
    def stable(self) -> list[arb]:
        return [state.x for state in self.states if state.stable]

    def gain(self, *beyond: arb) -> arb:
        """A bound on beta f over the fields that the cube gives rise to, and out to `beyond`."""
        points = (self.stimulus, self.stimulus + self.beta, *beyond)
        ends = min(z.lower() for z in points), max(z.upper() for z in points)
        return (self.beta * density_bound(self.law, *ends)).upper() if self.beta > 0 else arb(0)

    def global_gain(self) -> arb:
        """A bound on beta L_f. Built-in densities only fall beyond their outermost mode or edge.

        A typed CDF cannot be bounded out to infinity. Its bound covers the modes that were found
        and every field that the cube gives rise to, which is all that the proofs use.
        """
        landmarks = [mode.near for mode in modes(self.law)]
        for part in self.law.components:
            if part.family.mode is not None:
                mode = part.mode()
                landmarks.append(BALLS.constant(part.shift) if mode is None else mode)
        return self.gain(*landmarks)

    def boxes(self) -> Boxes | None:
        """The boxes of the two stable states with the largest eps_0, if any can be certified."""
        found = (self._boxes(*pair) for pair in combinations(self.stable, 2))
        return max(filter(None, found), key=threshold, default=None)

    def _boxes(self, low: arb, high: arb) -> Boxes | None:
        bottom, top = (self.stimulus + self.beta * x for x in (low, high))
        folds = [z for z in self._folds() if bottom < z < top]
        for share in RETREATS if folds else ():
            z1, z2 = folds[0] + share * (bottom - folds[0]), folds[-1] + share * (top - folds[-1])
            with suppress(Refused):
                fields = z1.mid(), z2.mid()
                return certify_boxes(self.law, self.beta, self.stimulus, (low, high), fields)
        return None

    def _folds(self) -> list[arb]:
        """Where beta f passes 1, which it can do by a jump at an edge of the support."""
        beta, edges = float(self.beta), map(float, self.law.edges())
        jumps = [z for z in edges if beta * self.law.pdf(z + max(abs(np.spacing(z)), 1e-300)) > 1]
        return [arb(z) for z in sorted({*fold_fields(self.law, beta), *jumps})]


@contextmanager
def regime(setting: Setting) -> Iterator[Regime]:
    """The regime, at a precision that resolves it."""
    law, exact = setting.law, setting.alpha * setting.u
    found = equilibria(law, beta=setting.beta, u=exact, blocks=1, eps=0, budget=SEARCH_BUDGET)
    with ctx.workprec(law.bits + size(exact) + size(setting.beta)):
        beta, stimulus, states = BALLS.constant(setting.beta), BALLS.constant(exact), []
        for equilibrium in found.equilibria:
            x = arb.union(*(arb(str(end)) for end in equilibrium.enclosure[0]))
            gain = beta * ranges(law, stimulus + beta * x)[1]
            if x.rad() < RESOLVED and gain.rad() < RESOLVED * (1 + gain):
                states.append(State(x, gain, equilibrium.stable))
        complete = found.complete and len(states) == len(found.equilibria)
        yield Regime(law, beta, stimulus, tuple(states), complete)
