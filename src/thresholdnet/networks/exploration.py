"""Look for ever more limits of a network's flow, in floating point. Nothing here is a proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Matrix
from thresholdnet.networks import labellings
from thresholdnet.networks.relaxation import Known, Limit, cost_per_start, relax

ROUND = 250  # starts that are relaxed at once
PATIENCE = 1500  # starts without a new stable limit, after which the count has stopped growing
MOST_STARTS, WORK = 4000, 1e7  # by default, and those times the size of the network
STEPS = 400  # that a start may take on average

Draw = Callable[[int], np.ndarray]  # so many labellings of the nodes


def allowance(W: Matrix, least: int = 0) -> int:
    """Return the default limit on the number of starts in a search."""
    return max(least, int(min(MOST_STARTS, WORK / cost_per_start(W))))


@dataclass
class Exploration:
    """The limits found so far. `pairs` are the starting activities of low and high nodes."""

    model: Model
    W: Matrix
    pairs: Sequence[tuple[float, float]]
    limits: dict[int, Limit] = field(default_factory=dict)  # each once, by its identity
    starts: int = 0
    unconverged: int = 0
    settled: bool = False  # whether the last rounds brought nothing new
    _known: Known = field(default_factory=Known)
    _tried: set[int] = field(default_factory=set)
    _random: np.random.Generator = field(
        default_factory=lambda: np.random.default_rng(labellings.SEED)
    )

    @property
    def stable(self) -> list[Vector]:
        return [limit.x for limit in self.limits.values() if limit.v is not None]

    def labelled(self, rows: np.ndarray) -> list[Vector]:
        return [np.where(row, high, low) for low, high in self.pairs for row in rows]

    def relax(self, starts: Sequence[Vector], most: int | None = None) -> None:
        """Follow the flow from at most `most` starts, skipping any that were tried before."""
        fresh = {hash(x.tobytes()): x for x in starts}
        keys = [key for key in fresh if key not in self._tried][:most]
        if keys:
            X = np.array([fresh[key] for key in keys])
            found = relax(self.model, self.W, X, leave=True, known=self._known)
            self.limits |= {id(limit): limit for limit in found if limit}
            self.unconverged += found.count(None)
        self._tried.update(keys)
        self.starts += len(keys)

    def go_on(self, draw: Draw, most: int) -> None:
        """Relax drawn labellings and combined limits in rounds, up to `most` starts in all.

        A network that relaxes slowly gets fewer, and none once a tenth of the starts have failed.
        """
        idle, self.settled = 0, False
        work = self._known.work + WORK * STEPS * max(1, (most - self.starts) / allowance(self.W, 1))
        while self.starts < most and not self.settled and self._known.work < work:
            if 10 * self.unconverged > self.starts:
                break
            before, size = len(self.stable), min(ROUND, most - self.starts)
            drawn = self.labelled(draw(-(-size // len(self.pairs))))
            self.relax([*self._combined(size // 2), *drawn], size)
            idle = 0 if len(self.stable) > before else idle + size
            self.settled = idle >= PATIENCE

    def smooth_labellings(self, count: int) -> np.ndarray:
        """Draw labellings: average noise over neighbours up to 12 times, and cut it at random."""
        noise = self._random.normal(size=(self.W.shape[0], count))
        times = self._random.integers(1, 13, count)
        for k in range(12):
            noise = np.where(k < times, (noise + 2 * (self.W @ noise)) / 3, noise)
        ranks = noise.argsort(axis=0).argsort(axis=0)
        return np.asarray(ranks > self._random.uniform(0.1, 0.9, count) * len(noise)).T

    def _combined(self, count: int) -> list[Vector]:
        """Return starts that are the nodewise maximum or minimum of two stable states. The flow
        keeps order, so it only rises from the maximum, and only falls from the minimum."""
        stable = self.stable
        chosen = self._random.integers(len(stable), size=(count // 2, 2)) if stable else ()
        return [pick(stable[a], stable[b]) for a, b in chosen for pick in (np.maximum, np.minimum)]
