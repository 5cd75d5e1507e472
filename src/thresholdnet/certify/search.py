"""An exhaustive search for the equilibria of a quotient system.

The search runs in the fields z = stimulus + beta B y, where y = F(z) and the equation is
G(z) = stimulus + beta B F(z) - z = 0. The cube of activities maps into a cube of fields, which is
bisected until each box is excluded, or lies in a box that holds exactly one zero.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp
from flint import arb, arb_mat, ctx

from thresholdnet.certify.krawczyk import Box, Map, Refused, apart, image, inside, nonzero, tighten
from thresholdnet.certify.ranges import ranges
from thresholdnet.errors import InputError
from thresholdnet.formula import size
from thresholdnet.laws import Law
from thresholdnet.laws.balls import BALLS, around

Cell = tuple[int, int]  # (depth, index): one of the 2^depth equal parts of the range of a field
Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Zero:
    fields: Box  # holds the zero
    activities: Box
    stable: bool


@dataclass(frozen=True)
class Outcome:
    zeros: list[Zero]  # pairwise distinct
    undecided: Sequence[Box]  # every other zero lies in one of these
    boxes: int

    @property
    def complete(self) -> bool:
        return not self.undecided


def find_equilibria(
    law: Law, beta: Any, stimulus: Any, B: Sequence[Sequence[Any]], budget: int = 500_000
) -> Outcome:
    """Every equilibrium of y = F(stimulus + beta B y). The numbers are exact, or balls."""

    def ball(x: Any) -> arb:
        return x if isinstance(x, arb) else BALLS.constant(sp.Rational(x))

    depth = law.bits - 88 + int(float(beta)).bit_length()
    extra = 0 if isinstance(stimulus, arb) else size(sp.Rational(stimulus))
    with ctx.workprec(2 * depth + 64 + extra):
        search = Search(law, ball(beta), ball(stimulus), [[*map(ball, row)] for row in B])
        return search.run(budget, depth)


class Search:
    def __init__(self, law: Law, beta: arb, stimulus: arb, B: Sequence[Sequence[arb]]) -> None:
        self.law, self.stimulus, self.m = law, stimulus, len(B)
        self.gain = [[beta * entry for entry in row] for row in B]
        margin = (beta if beta > 0 else arb(1)) / 61  # off the grid of round numbers
        self.start = (stimulus - margin).lower()
        self.length = (stimulus + beta + 2 * margin - self.start).upper()
        self.G = Map(self._value, self._jacobian)
        self.zeros: list[Zero] = []
        self._terms = cache(self._terms_of)
        self._ball = cache(self._ball_of)
        self._gain = arb_mat(self.gain)
        self._ranges = cache(lambda mid, rad: ranges(law, arb(mid, rad)))

    def run(self, budget: int, depth: int) -> Outcome:
        """Look at no more than `budget` boxes, and halve no field more than `depth` times."""
        waiting: deque[Cells] = deque([((0, 0),) * self.m])
        stuck: list[Cells] = []
        boxes = 0
        while waiting and boxes < budget:
            cells = waiting.popleft()
            boxes += 1
            cubic = cells[0][0] == cells[-1][0]
            if self._excluded(cells) or (cubic and self._settled(cells)):
                continue
            if cells[-1][0] >= depth:
                stuck.append(cells)
                continue
            j = min(range(self.m), key=lambda j: cells[j][0])
            level, index = cells[j]
            waiting.extend(
                (*cells[:j], (level + 1, 2 * index + k), *cells[j + 1 :]) for k in (0, 1)
            )
        left = [[self._ball(cell) for cell in cells] for cells in _coarsen({*stuck, *waiting})]
        return Outcome(self.zeros, left, boxes)

    def _ball_of(self, cell: Cell) -> arb:
        depth, index = cell
        half = self.length / 2 ** (depth + 1)
        return around(self.start + (2 * index + 1) * half, half)

    def _law(self, z: arb) -> tuple[arb, arb]:
        return self._ranges(z.mid(), z.rad())

    def _terms_of(self, j: int, cell: Cell) -> list[arb]:
        """What field j adds to each component of G over a cell. Its own term is the narrower of the
        direct form and the mean value form. An equilibrium in the cube has F in [0, 1]."""
        z = self._ball(cell)
        F, f = self._law(z)
        F = F if F.rad() < 0.5 else arb(0.5, 0.5)
        terms = [row[j] * F for row in self.gain]
        own = self.gain[j][j]
        centred = own * self._law(z.mid())[0] - z.mid() + (own * f - 1) * (z - z.mid())
        direct = terms[j] - z
        terms[j] = self.stimulus + (centred if centred.rad() < direct.rad() else direct)
        return terms

    def _excluded(self, cells: Cells) -> bool:
        columns = [self._terms(j, cell) for j, cell in enumerate(cells)]
        return any(nonzero(sum(row)) for row in zip(*columns, strict=True))

    def _settled(self, cells: Cells) -> bool:
        """Whether the box holds no zero but one that is on the list, after adding any new one."""
        box = [self._ball(cell) for cell in cells]
        wide = [around(z, z.rad() / 2) for z in box]  # a zero may lie on a face of the box
        try:
            K = image(self.G, wide)
            if apart(K, box):
                return True
            if not inside(K, wide):
                return False
            if any(inside(zero.fields, wide) for zero in self.zeros):
                return True
            fields = tighten(self.G, K)
        except Refused:
            return False
        if not self._cooperative(fields):
            return False
        stable = is_stable(self._jacobian(fields))
        if stable is None or not all(apart(fields, zero.fields) for zero in self.zeros):
            return False
        self.zeros.append(Zero(fields, [self._law(z)[0] for z in fields], stable))
        return True

    def _cooperative(self, fields: Box) -> bool:
        """Whether f >= 0 at these fields, which the test of stability needs. Only a typed formula
        can break that, between the points at which it was sampled."""
        densities = [self._law(z)[1] for z in fields]
        if any(f < 0 for f in densities):
            raise InputError(f"{self.law} is not a CDF: it decreases at an equilibrium's field")
        typed = any(part.family.mode is None for part in self.law.components)
        return not typed or all(f >= 0 for f in densities)

    def _value(self, z: Box) -> list[arb]:
        F = arb_mat(self.m, 1, [self._law(x)[0] for x in z])
        return [self.stimulus + y - x for y, x in zip((self._gain * F).entries(), z, strict=True)]

    def _jacobian(self, z: Box) -> list[list[arb]]:
        """beta B diag(f) - I, which has the spectrum of the flow's Jacobian beta diag(f) B - I."""
        f = [self._law(x)[1] for x in z]
        return [[g * f[j] - (i == j) for j, g in enumerate(row)] for i, row in enumerate(self.gain)]


def is_stable(J: Sequence[Sequence[arb]]) -> bool | None:
    """For a matrix that is nonnegative off its diagonal: True if every eigenvalue has negative real
    part, False if one is positive, None if the balls do not tell.

    By the theory of M-matrices the first holds exactly when all leading minors of -J are positive.
    A negative minor gives that submatrix a positive eigenvalue, and J one at least as large.
    """
    minors = [(-arb_mat([row[:k] for row in J[:k]])).det() for k in range(1, len(J) + 1)]
    if all(minor > 0 for minor in minors):
        return True
    return False if any(minor < 0 for minor in minors) else None


def _coarsen(boxes: set[Cells], most: int = 32) -> list[Cells]:
    """At most `most` boxes that cover these."""
    depth = max((level for cells in boxes for level, _ in cells), default=0)
    while len(boxes) > most:
        depth -= 1
        boxes = {
            tuple((min(d, depth), k >> max(d - depth, 0)) for d, k in cells) for cells in boxes
        }
    return sorted(boxes)
