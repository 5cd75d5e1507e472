"""Every branch through the equilibria at several values of the parameter, each branch once."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from thresholdnet.continuation.events import Singularity
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.continuation.paths import Path, follow
from thresholdnet.continuation.points import Lost
from thresholdnet.model.equation import Vector

OFFSET = 0.4871  # keeps levels off round numbers and midpoints, where events like to lie

Seeds = Callable[[float], Vector]  # the activities of the equilibria at a level, one in each row


@dataclass(frozen=True, eq=False)
class Orbit:
    """A path, and a permutation of the blocks for each distinct branch that it stands for."""

    path: Path
    images: np.ndarray


@dataclass
class BranchSearch:
    family: SweptEquation
    group: np.ndarray  # the symmetries, one permutation in each row
    budget: int  # the points that may still be computed
    orbits: list[Orbit] = field(default_factory=list)
    seeds: dict[float, Vector] = field(default_factory=dict)  # their fields, by level
    passes: dict[float, Vector] = field(default_factory=dict)  # of branches through each seed

    def run(self, seeds: Seeds, count: int) -> None:
        """Follow branches from seeds at about `count` levels, then at as many beside crossings."""
        for level in levels(self.family, count):
            self._sow(level, seeds(level))
        for level in self.seeds:
            self._grow(level)
        for _ in range(count):
            if (gap := self.beside_a_crossing()) is None:
                break
            self._sow(gap, seeds(gap))
            self._grow(gap)

    def search_at(self, level: float, seeds: Seeds) -> None:
        """Seed at one more level, unless an event is so near that its seeds are nearly singular."""
        marks = (event.point.x[-1] for orbit in self.orbits for event in orbit.path.events)
        if level not in self.seeds and all(abs(p - level) > 10 * self._least for p in marks):
            self._sow(level, seeds(level))
            self._grow(level)

    @property
    def _least(self) -> float:
        """The narrowest gap between two events in which branches are seeded."""
        scale = self.family.weak if self.family.vary == "eps" else self.family.scales.narrowest
        return scale * (1e-5 + 1e3 * self.family.scales.blur)

    def accounts_for(self, level: float) -> bool:
        """Return whether each seed of a level lies on exactly one branch."""
        return bool((self.passes[level] == 1).all())

    def _sow(self, level: float, states: Vector) -> None:
        fields = sorted((self.family.fields(y, level) for y in states), key=np.ptp)
        self.seeds[level] = np.reshape(fields, (len(states), len(self.family)))
        self.passes[level] = np.zeros(len(states), dtype=int)
        for orbit in self.orbits:
            self._count(orbit.path, level, orbit.images)

    def _grow(self, level: float) -> None:
        for k, z in enumerate(self.seeds[level]):
            if not self.passes[level][k] and self.budget > 0:
                with suppress(Lost):
                    path = follow(self.family, z, level, partial(self._taken, set()))
                    self.budget -= len(path.x)
                    self._add(path, z, level)

    def _taken(self, own: set[tuple[float, int]], step: Vector) -> bool:
        """Return whether a step meets a seed that another branch has met, or this one (`own`)."""
        a, b = step[:, -1]
        for level in (p for p in self.seeds if a < p <= b or b <= p < a):
            if (k := self._met(step[None], level, self.group[:1]).item()) >= 0:
                if self.passes[level][k] or (level, k) in own:
                    return True
                own.add((level, k))
        return False

    def _count(self, path: Path, level: float, images: np.ndarray) -> None:
        met = self._met(path.chords(level), level, images)
        np.add.at(self.passes[level], met[met >= 0], 1)

    def _add(self, path: Path, seed: Vector, level: float) -> None:
        """Keep the path, and each permuted copy that passes a seed which no branch has met."""
        values = seed[path.pattern.first][path.pattern.labels][self.group]
        distinct = self.group[np.sort(np.unique(values, axis=0, return_index=True)[1])]
        own = self._met(np.array([[np.append(seed, level)] * 2]), level, distinct)[:, 0]
        images: list[np.ndarray] = []
        for image, k in zip(distinct, own, strict=True):
            if not images or (k >= 0 and not self.passes[level][k]):
                self._count(path, level, image[None])
                images.append(image)
        self.orbits.append(Orbit(path, np.array(images)))
        for other in self.seeds.keys() - {level}:
            self._count(path, other, np.array(images))

    def _met(self, chords: Vector, level: float, images: np.ndarray) -> Vector:
        """R, for each permutation and chord, the index of the seed that lies on it, or -1."""
        seeds, met = self.seeds[level], np.full((len(images), len(chords)), -1)
        for j, (a, b) in enumerate(chords if len(seeds) else ()):
            units = self.family.units(a)
            chord, rise = (b - a) / units, (level - a[-1]) / units[-1]
            length = abs(chord).max()
            close = 0.1 * length + 1e-7 + 1e3 * self.family.scales.blur
            for i, back in enumerate(np.argsort(images, axis=1)):
                gaps = (seeds[:, back] - a[:-1]) / units[:-1]
                near = np.flatnonzero(abs(gaps).max(axis=1) <= length + close)
                gaps = np.column_stack([gaps[near], np.full(len(near), rise)])
                share = np.clip(gaps @ chord / (chord @ chord or 1), 0, 1)
                distance = abs(gaps - share[:, None] * chord).max(axis=1)
                if distance.min(initial=np.inf) < close:
                    met[i, j] = near[distance.argmin()]
        return met

    def beside_a_crossing(self) -> float | None:
        """Return a level in the widest unseeded gap between a crossing and the next event. A branch
        that leaves the crossing, for another event or for good, must pass through such a gap."""
        events = [event for orbit in self.orbits for event in orbit.path.events]
        marks = sorted(
            [(e.point.x[-1], e.kind == "crossing") for e in events]
            + [(end, False) for end in self.family.span]
        )
        least = self._least
        crossings = np.array([p for p, crossing in marks if crossing])
        gaps = [
            (b - a, a)
            for (a, _), (b, _) in pairwise(marks)
            if b - a > least
            and not any(a <= level <= b for level in self.seeds)
            and ((crossings > a - least) & (crossings < b + least)).any()
        ]
        return float(max(gaps)[1] + OFFSET * max(gaps)[0]) if gaps else None

    def events(self) -> list[tuple[Singularity, np.ndarray]]:
        """Return each distinct event once, with the permutations that give its symmetric copies."""
        listed = [(e, orbit.images) for orbit in self.orbits for e in orbit.path.events]
        listed.sort(key=lambda pair: (not pair[0].sharp, len(pair[0].point.x)))
        known = {kind: np.empty((0, len(self.family) + 1)) for kind in ("fold", "crossing")}
        distinct = []
        for event, images in listed:
            x = event.point.pattern.lift(event.point.x)
            close = self.family.units(x) * (
                (1e-7 if event.sharp else 1e-4) + 1e3 * self.family.scales.blur
            )
            near, new = known[event.kind][abs(known[event.kind][:, -1] - x[-1]) < close[-1]], []
            before = len(near)
            for image in images:
                order = np.append(image, -1)
                if not (abs(near - x[order]) < close[order]).all(axis=1).any():
                    near = np.vstack([near, x[order]])
                    new.append(image)
            if new:
                known[event.kind] = np.vstack([known[event.kind], near[before:]])
                distinct.append((event, np.array(new)))
        return distinct


def levels(family: SweptEquation, count: int) -> list[float]:
    """Return the levels to seed: the span's ends, and `count` wherever unequal states can be."""
    low, high = family.span
    shares = (np.arange(count) + OFFSET) / count
    inner: list[float] = []
    parts = family.scales.windows if family.vary == "u" else [(0, family.weak)]
    for a, b in _between_folds(family) if family.vary == "beta" else parts:
        if (a := max(a, low)) < (b := min(b, high)):
            inner += list(a + (b - a) * shares)
    if family.vary == "eps" and (a := max(family.weak, low)) < high:
        inner += list(a * (high / a) ** shares[:: 1 if a == low else 2])
    return list(dict.fromkeys(map(float, (low, *inner, high))))


def _between_folds(family: SweptEquation) -> list[tuple[float, float]]:
    """Return the intervals of beta between folds of the scalar equation, and past the last fold.

    At a fold's field z, beta is 1/f(z) and the stimulus is z - F(z)/f(z).
    """
    law, samples = family.scales.law, family.scales.samples

    def gap(z: Vector) -> Vector:
        return (z - family.stimulus) * law.pdf(z) - law.cdf(z)

    changes = np.flatnonzero(np.sign(gap(samples[:-1])) * np.sign(gap(samples[1:])) < 0)
    densities = (float(law.pdf(brentq(gap, *samples[k : k + 2], disp=False))) for k in changes)
    folds = {1 / f for f in densities if f * family.span[1] > 1}
    onset = [] if folds else [family.scales.beta * (1 - family.scales.excess)]
    return list(pairwise(sorted([*folds, *onset, family.span[1]])))
