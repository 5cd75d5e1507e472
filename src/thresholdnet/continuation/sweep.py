"""A system with one parameter left free: exactly, and in the floats of the continuation."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import sympy as sp
from flint import arb

from thresholdnet.certify.equilibria.lifted import lifted_equilibria
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.continuation.folds import FoldGuess, certified_fold
from thresholdnet.continuation.points import Point
from thresholdnet.model.coupled_system import CoupledSystem, dense_if_small
from thresholdnet.model.equation import Vector
from thresholdnet.model.graph import blended
from thresholdnet.model.length_scales import ROUNDING, length_scales
from thresholdnet.model.setting import Setting
from thresholdnet.networks.refine import refine
from thresholdnet.networks.stable_states import certified_states

NARROW = sp.Rational(1, 10)  # of the diagram's scale: a narrower range is cut from a wider one
MARGINS = sp.Rational(137, 1000), sp.Rational(113, 1000)  # unequal, to keep levels off the middle
SEARCHED_NODES = 6  # a network of no more is searched in full, as a quotient is
SEARCHED_BLOCKS = 4  # the most blocks of a larger network's equitable quotient that are searched


@dataclass(frozen=True)
class Sweep:
    """The parameter `vary` runs through `span`, so it has no value of its own in `u` or `eps`. A
    level is that parameter in floats: beta or eps itself, or alpha u less the fields' origin."""

    system: CoupledSystem
    vary: str  # "u", "eps" or "beta"
    u: sp.Rational | None
    eps: sp.Rational | None
    span: tuple[sp.Rational, sp.Rational]
    starts: int | None = None  # of the search for a network's states

    def widened(self) -> "Sweep":
        """Return this sweep, or a wider one if its range is a small part of the diagram's scale."""
        (low, high), scale = self.span, sp.Rational(self.family.scale)
        scale /= self.system.alpha if self.vary == "u" else 1
        if high - low >= NARROW * scale:
            return self
        low, high = low - MARGINS[0] * scale, high + MARGINS[1] * scale
        low, high = (
            low if self.vary == "u" else max(low, 0),
            min(high, 1) if self.vary == "eps" else high,
        )
        return replace(self, span=(sp.S(low), sp.S(high)))

    def level(self, value: sp.Rational) -> float:
        origin = self.family.scales.origin
        return float(self.system.alpha * value - origin if self.vary == "u" else value)

    @cached_property
    def family(self) -> SweptEquation:
        system = self.system
        lengths = length_scales(
            system.law, float(self.span[1] if self.vary == "beta" else system.beta)
        )
        low, high, stimulus = (
            None if u is None else float(system.alpha * u - lengths.origin)
            for u in (*self.span, self.u)
        )
        if self.vary != "u":
            low, high = map(float, self.span)
        assert low is not None and high is not None
        eps = None if self.eps is None else float(self.eps)
        return SweptEquation(lengths, dense_if_small(system.mixing()), stimulus, eps, (low, high))

    def exact(self, level: float) -> sp.Rational:
        if level in self.family.span:
            return self.span[self.family.span.index(level)]
        if self.vary != "u":
            return sp.Rational(level)
        return (sp.Rational(level) + self.family.scales.origin) / self.system.alpha

    def parameters(self, levels: Vector) -> Vector:
        values = levels
        if self.vary == "u":
            values = (levels + float(self.family.scales.origin)) / float(self.system.alpha)
            noise = 8 * ROUNDING * float(self.system.beta / self.system.alpha)
            if 1000 * noise < self.span[1] - self.span[0]:
                values = np.where(abs(values) < noise, 0.0, values)
        for level, end in zip(self.family.span, self.span, strict=True):
            values = np.where(levels == level, float(end), values)
        return np.clip(values, float(self.span[0]), float(self.span[1]))

    @cached_property
    def searched(self) -> np.ndarray:
        """The blocks on which the states of the complete search are constant."""
        system = self.system
        if system.network is None or len(system) <= SEARCHED_NODES:
            return np.arange(len(system))
        labels = refine(system.network, system.partition.labels if system.partition else None)
        return labels if labels.max() < SEARCHED_BLOCKS else 0 * labels

    @property
    def searches_all(self) -> bool:
        return bool(self.searched.max() + 1 == len(self.system))

    def equilibria(self, level: float) -> tuple[Vector, bool]:
        """Return the equilibria's activities at a level, and whether the list is complete."""
        system, value = self.system, self.exact(level)
        u, eps = (value if fixed is None else fixed for fixed in (self.u, self.eps))
        beta = value if self.vary == "beta" else system.beta
        states, complete = lifted_equilibria(system, self.searched, beta, u, eps)
        if not self.searches_all:
            states += self._unequal_states(beta, u, eps, states)
        return np.reshape(states, (-1, len(system))), complete

    def _unequal_states(
        self, beta: sp.Rational, u: sp.Rational, eps: sp.Rational, known: list[Vector]
    ) -> list[Vector]:
        """Return the network's certified stable states that the search has not found."""
        system = self.system
        assert system.network is not None
        network = system.network if eps == 1 else blended(system.network, Fraction(eps.p, eps.q))
        setting = Setting(system.law.text, beta, u, system.alpha)
        states = certified_states(network, system.partition, setting, self.starts)
        return [x for x in states if all(abs(x - y).max() > 1e-8 for y in known)]

    def certified_fold(self, point: Point) -> tuple[arb, list[arb]]:
        """Enclose the parameter and the activities of a simple fold here, or raise Refused."""
        x, units = point.pattern.lift(point.x), point.pattern.lift(point.units)
        if self.vary == "u":
            units[-1] = self.family.scales.narrowest
        guess = FoldGuess(
            self.family.scales.origin, x, point.pattern.lift(point.tangent)[:-1], units
        )
        return certified_fold(self.system, self.u, self.eps, guess)
