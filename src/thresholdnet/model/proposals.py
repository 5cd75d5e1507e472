"""Floating-point choices for the search. They decide how fast it is, and never what it proves.

Arrays run over (cell or node) x side x box, in the unit cube of certify/equilibria/sieve.py.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from thresholdnet.model.equation import Activation

Array = Any

CONTRACTION = 0.5  # of Newton's method, on a box that counts as isolated
SHRINKING = 0.6  # a box that one step cuts to this share is not split
STRAIGHT = 2.0**-42  # a response this close to a line is past what floats can tell


@dataclass(frozen=True)
class Proposal:
    weights: list[Array]  # combinations of the equations, each row x side x box
    bend: Array  # how far each side's response is from a line
    isolated: Array  # whether a box seems to hold one zero at most


def propose(A: Array, t: Array, phi: Array, stray: Array, slopes: tuple[Array, Array]) -> Proposal:
    """Propose combinations of the equations: each equation alone, and those of a Newton step."""
    m, (least, most) = len(A), slopes
    chord = (phi[-1] - phi[0]) / (t[-1] - t[0])
    bend = abs(phi - phi[0] - chord * (t - t[0])).max(axis=0) + stray.max(axis=0)
    inverse = _inverse(A * chord.T[:, None] - np.eye(m))
    with np.errstate(all="ignore"):
        spread = np.maximum(most.max(axis=0) - chord, chord - least.min(axis=0))
        E = abs(inverse @ A) * spread.T[:, None]
        isolated = np.linalg.matrix_power(E, 4).sum(axis=2).max(axis=1) < CONTRACTION**4
    newton = inverse / abs(inverse).max(axis=2, keepdims=True)
    return Proposal(
        [np.eye(m)[:, :, None], np.ascontiguousarray(newton.transpose(1, 2, 0))], bend, isolated
    )


def _inverse(J: Array) -> Array:
    singular = ~(abs(np.linalg.det(J)) > 1e-200)
    return np.linalg.inv(np.where(singular[:, None, None], np.eye(J.shape[-1]), J))


def plan(view: Proposal, alive: Array, count: Array, deepest: Array) -> tuple[Array, Array, Array]:
    """Decide for each box whether it is ready for Arb, and else on which side and cell to cut."""
    cells, boxes = len(alive), np.arange(alive.shape[2])
    first, end = alive.argmax(axis=0), cells - alive[::-1].argmax(axis=0)
    k = np.arange(cells)[:, None, None]
    holes = ~alive & (k > first) & (k < end)
    parted = holes.any(axis=0)
    side = (view.bend * (1 + 1000 * parted)).argmax(axis=0)
    at = side, boxes
    share = (end - first) / count
    shrinking = (view.bend * share).sum(axis=0) < SHRINKING * view.bend.sum(axis=0)
    cut = np.where(
        parted[at], holes.argmax(axis=0)[at], np.where(shrinking, 0, (first + end)[at] // 2)
    )
    ready = view.isolated | (view.bend[at] < STRAIGHT) | deepest[at]
    return ready, side, cut


def newton(
    law: Activation, ends: tuple[float, float], A: Array, c: float, low: Array, high: Array
) -> Array:
    """Guess a zero in or near each box (box x side), rounded to keep equal fields equal."""
    (start, length), t = ends, (low + high) / 2
    with np.errstate(all="ignore"):
        for _ in range(8 if len(t) else 0):
            z = start + length * t
            J = A * (length * law.pdf(z))[:, None] - np.eye(len(A))
            step = np.einsum("nij,nj->ni", _inverse(J), c + law.cdf(z) @ A.T - t)
            t = np.clip(t - np.nan_to_num(step), 2 * low - high, 2 * high - low)
            if abs(step).max() < 1e-13:
                break
    return np.round(t * 2.0**50) / 2.0**50


def clusters(low: Array, high: Array, most: int) -> list[Array]:
    """Return the indices of the boxes (box x side), in at most `most` groups of near neighbours."""

    def parts(group: Array) -> tuple[float, Array]:
        centres = (low[group] + high[group]) / 2
        extent = np.ptp(centres, axis=0)
        along = centres[:, extent.argmax()]
        return extent.max(), along <= (along.min() + along.max()) / 2

    groups = [np.arange(len(low))] if len(low) else []
    known = [parts(group) for group in groups]
    while 0 < len(groups) < most:
        k = max(range(len(groups)), key=lambda k: known[k][0])
        if not known[k][0] > 1e-9:
            break
        group, (_, first) = groups.pop(k), known.pop(k)
        groups += [group[first], group[~first]]
        known += map(parts, groups[-2:])
    return groups


def separating(rays: Array) -> Array:
    """Return a vector whose product with each row is positive, if there is one. It is the point of
    the rows' convex hull that is nearest to zero."""
    unit = rays / np.maximum(abs(rays).max(axis=1, keepdims=True), 1e-300)
    target = np.append(np.zeros(unit.shape[1]), 1)
    rows = np.vstack([unit.T, np.ones(len(unit))])
    return scipy.optimize.nnls(rows, target, maxiter=1000)[0] @ unit
