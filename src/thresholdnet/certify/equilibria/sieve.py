"""Drop the parts of the cube that hold no equilibrium, many boxes at a time.

With z = start + length t the equation reads t = c + A phi(t) on the unit cube, where A >= 0 has row
sums below 1. Any combination w of its rows is a sum of functions of one variable each:

    w.c + sum_j g_j(t_j) = 0,    g_j(t) = (w A)_j phi(t) - w_j t.

Each side of a box is cut into cells. A cell of side j is dropped if the range of g_j on it, with
the ranges of the other terms on their whole sides, cannot make the sum zero. For a single row this
is the block's own scalar equation, and what is left of the side are its monotone pieces.

Arb encloses phi on each cell. The sums are then taken in floats, with a bound on their rounding.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from math import inf, nextafter
from typing import Any

import numpy as np
from flint import arb

from thresholdnet.certify.equilibria.ball_system import FieldEquations
from thresholdnet.certify.krawczyk import Box
from thresholdnet.model import proposals

Array = Any
Boxes = Any  # integers (level, first, count) x side x box: `count` cells of width 2^-level

CELLS = 8  # the most on a side
DEEPEST = 44  # so that the ends of every cell are floats


@dataclass(frozen=True)
class Piece:
    fields: Box
    densities: Box  # they hold f on the sides, and are NaN on a side with an edge
    guess: Box  # where a zero may be


class Sieve:
    def __init__(self, system: FieldEquations, stable_only: bool) -> None:
        self.system, m = system, system.m
        A = [[entry / system.length for entry in row] for row in system.rows]
        c = (system.stimulus - system.start) / system.length
        self.A, self.c = _read_only(np.array(A, float)), float(c)
        # Rounding moves a test in `_dropped` by less than (5 m + 30) 2^-53 sum |w_j|.
        doubt = max((c.rad() + sum(entry.rad() for entry in row)).upper() for row in A)
        self.slack = _above(doubt + arb(m + 8) / 2**49)
        # A block whose own gain exceeds 1 makes a state unstable, whatever the others do.
        self.steepest = np.array([[_above(1 / A[j][j]) if stable_only else inf] for j in range(m)])
        self.cube = np.array([0, 0, 1]).reshape(3, 1, 1).repeat(m, axis=1)
        self._cell, self._side = cache(self._cell_of), cache(self._side_of)
        self._ranges = cache(lambda level, index: system.ranges(self._span(level, index, 1)))
        self._node = cache(lambda t: system.ranges(self._field(t))[0])

    def step(self, boxes: Boxes) -> tuple[Boxes, Boxes]:
        """Sift once, losing no zero. Return the boxes to sift again, and those for Arb."""
        level, first, count = boxes = _read_only(_subdivided(boxes))
        k = np.arange(CELLS + 1)[:, None, None]
        left, right, stray, least, most = self._cells(level, first + np.minimum(k, count - 1))
        t = np.ldexp(first + np.minimum(k, count), -level)
        phi = np.where(k < count, left, right)
        alive = (k[:-1] < count) & ~(least[:-1] > self.steepest)
        t, phi, stray = map(_read_only, (t, phi, stray))
        view = proposals.propose(self.A, t, phi, stray, (least, most))
        for w in view.weights:
            alive &= ~self._dropped(_moderate(w), t, phi, stray[:-1])
        ready, side, cut = proposals.plan(view, _read_only(alive), count, level >= DEEPEST)
        # Whatever was proposed, a box is ready or not, and its halves differ on one side only.
        ready = np.broadcast_to(ready, level.shape[1:]).astype(bool)
        elsewhere = np.arange(len(level))[:, None] != np.broadcast_to(side, ready.shape)
        below = k[:-1] < cut
        halves = (alive & (elsewhere | half) for half in (below, ~below))
        again = np.concatenate([_hull(boxes, half & ~ready) for half in halves], axis=2)
        return again, _hull(boxes, alive & ready)

    def pieces(self, boxes: Boxes) -> Iterator[Piece]:
        system = self.system
        ends = float(system.start), float(system.length)
        guesses = proposals.newton(system.law, ends, self.A, self.c, *_ends(boxes))
        for sides, guess in zip(boxes.T.tolist(), guesses.tolist(), strict=True):
            fields, densities = zip(*(self._side(*side) for side in sides), strict=True)
            yield Piece(fields, densities, [self._field(t).mid() for t in guess])

    def cover(self, boxes: Boxes, most: int) -> list[Box]:
        """Return at most `most` boxes of fields that cover these."""
        low, high = _ends(boxes)
        return [
            [
                self._field(a).union(self._field(b))
                for a, b in zip(low[group].min(axis=0), high[group].max(axis=0), strict=True)
            ]
            for group in groups(low, high, most)
        ]

    def _dropped(self, w: Array, t: Array, phi: Array, stray: Array) -> Array:
        """Mark the cells (cell x side x box) that some row of w (row x side x box) rules out."""
        p = np.einsum("ikn,kj->ijn", w, self.A)
        g = p * phi[:, None] - w * t[:, None]
        error = abs(p) * stray[:, None]
        low, high = np.minimum(g[:-1], g[1:]) - error, np.maximum(g[:-1], g[1:]) + error
        lowest, highest = low.min(axis=0), high.max(axis=0)
        constant, slack = self.c * w.sum(axis=1), self.slack * abs(w).sum(axis=1)
        others_low = (constant - slack + lowest.sum(axis=1))[:, None] - lowest
        others_high = (constant + slack + highest.sum(axis=1))[:, None] - highest
        return ((low > -others_low) | (high < -others_high)).any(axis=1)

    def _cells(self, level: Array, index: Array) -> Array:
        keys, where = np.unique((1 << level) + index, return_inverse=True)
        return np.array([*map(self._cell, keys.tolist())]).T[:, where.reshape(index.shape)]

    def _cell_of(self, key: int) -> tuple[float, ...]:
        """Return phi at a cell's ends, a bound on its distance from the chord, and its slopes.

        If the slopes on a cell of width h lie within r of a value, phi is within r h / 2 of its
        chord. Only activities in [0, 1] matter, and they are within 1 of any such line.
        """
        level = key.bit_length() - 1
        index = key - (1 << level)
        F, f = self._ranges(level, index)
        ends = [self._node(k / 2**level) for k in (index, index + 1)]
        near = [min(max(float(y), 0.0), 1.0) if y.is_finite() else 0.5 for y in ends]
        bend = min(_above(2 * F.rad()), _above(f.rad() * self._span(level, index, 1).rad()))
        miss = max(_above(abs(y - x)) for x, y in zip(near, ends, strict=True))
        slopes = self._density(level, index) * self.system.length
        return *near, min(bend + miss, 1.0), -_above(-slopes), _above(slopes)

    def _side_of(self, level: int, first: int, count: int) -> tuple[arb, arb]:
        densities = (self._density(level, index) for index in range(first, first + count))
        return self._span(level, first, count), reduce(arb.union, densities)

    def _density(self, level: int, index: int) -> arb:
        """Enclose the density on a cell. At an edge of the support return NaN, so that the sieve
        narrows a zero there before Arb takes over."""
        at_edge = self.system.edges_in(self._span(level, index, 1))
        return arb("nan") if at_edge else self._ranges(level, index)[1]

    def _span(self, level: int, first: int, count: int) -> arb:
        return self._field(first / 2**level).union(self._field((first + count) / 2**level))

    def _field(self, t: float) -> arb:
        return self.system.start + self.system.length * arb(t)


def groups(low: Array, high: Array, most: int) -> list[Array]:
    """Return the indices of the boxes, in groups of near neighbours. Each box is in exactly one
    group, whatever the clustering proposes."""
    labels = np.zeros(len(low), int)
    for label, group in enumerate(proposals.clusters(_read_only(low), _read_only(high), most)):
        labels[group] = label
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


def _read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def _moderate(weights: Array) -> Array:
    """Zero the weights that could make a sum overflow or underflow. Any other weight is sound."""
    usable = (abs(weights) > 2.0**-200) & (abs(weights) < 2.0**200)
    return np.where(usable, weights, 0).astype(float)


def _above(x: arb) -> float:
    return nextafter(float(x.upper()), inf) if x.is_finite() else inf


def _ends(boxes: Boxes) -> tuple[Array, Array]:
    """Return the lower and the upper corners, box x side."""
    level, first, count = boxes
    return np.ldexp(first, -level).T, np.ldexp(first + count, -level).T


def _subdivided(boxes: Boxes) -> Boxes:
    """Return the same boxes, with as many cells on a side as there is room for."""
    level, first, count = boxes
    finer = np.minimum(np.frexp(CELLS // count)[1] - 1, DEEPEST - level)
    return np.array([level + finer, first << finer, count << finer])


def _hull(boxes: Boxes, alive: Array) -> Boxes:
    """Shrink each box to its surviving cells, and drop a box that has none on some side."""
    below, above = alive.argmax(axis=0), alive[::-1].argmax(axis=0)
    hulls = np.array([boxes[0], boxes[1] + below, CELLS - above - below])
    return hulls[:, :, alive.any(axis=0).all(axis=0)]
