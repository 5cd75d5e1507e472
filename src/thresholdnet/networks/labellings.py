"""Choices of low and high to start from. Each is a row of booleans, true where it is high."""

from collections.abc import Callable
from itertools import product

import numpy as np

SEED = 0


def allowance(nodes: int) -> int:
    """Return how many labellings to try, counting the two equal ones."""
    return 64 if nodes <= 20_000 else 16


def is_exhaustive(blocks: int, most: int) -> bool:
    return blocks < most.bit_length()


def of_blocks(blocks: int, most: int) -> np.ndarray:
    """Return every unequal labelling, or seeded random ones if there are more than `most`."""
    if is_exhaustive(blocks, most):
        return np.array(list(product([False, True], repeat=blocks)))[1:-1]
    return distinct(drawing(blocks)(4 * most), most - 2)


def drawing(blocks: int) -> Callable[[int], np.ndarray]:
    """Return a seeded function that draws a given number of random labellings."""
    random = np.random.default_rng(SEED)
    return lambda count: random.uniform(0.2, 0.8, (count, 1)) > random.random((count, blocks))


def of_vectors(vectors: np.ndarray, most: int) -> np.ndarray:
    """Return labellings that cut each vector at 0 and halfway up, and then their random
    combinations at 0."""
    weights = np.random.default_rng(SEED).normal(size=(most, len(vectors)))
    cuts = [v > level for v in vectors for level in (0, (v.min() + v.max()) / 2)]
    cuts += [w @ vectors > 0 for w in weights]
    return distinct(np.array([side for cut in cuts for side in (cut, ~cut)]), most)


def distinct(labellings: np.ndarray, most: int) -> np.ndarray:
    """Return the first `most` different labellings that have both low and high entries."""
    mixed = labellings[labellings.any(axis=1) & ~labellings.all(axis=1)]
    firsts: dict[bytes, int] = {}
    for k, row in enumerate(mixed):
        firsts.setdefault(row.tobytes(), k)
    return mixed[list(firsts.values())[:most]]
