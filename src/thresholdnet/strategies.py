"""Hypothesis strategies for networks and models, and the names of their hard kinds.

Matrices are NumPy arrays of Fractions: `.astype(float)` gives floats. Hard cases are built and not
filtered for, and everything shrinks towards few nodes and small weights.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat
from hypothesis import strategies as st

from thresholdnet.laws import Law, choose_mode, read_law
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import Matrix
from thresholdnet.model.scalar import fold_stimuli

__all__ = [
    "MATRIX_KINDS",
    "PARTITION_KINDS",
    "Equitable",
    "equitable",
    "kinds",
    "laws",
    "models",
    "row_stochastic",
    "states",
]

MATRIX_KINDS = ("N = 1", "zero entries", "permutation", "periodic", "reducible", "defective")
PARTITION_KINDS = ("unequal blocks", "shuffled blocks")

_SHAPES = ("sparse", "positive", "permutation", "periodic", "reducible", "defective", "single")
_LAWS = (
    *(f"gamma({shape}, {scale})" for shape in (4, 2.5, 9) for scale in (0.8, 2)),
    *(f"{name}({at})" for name in ("logistic", "normal", "gumbel") for at in ("0, 1", "-3, 0.4")),
    *("cauchy(1, 2)", "lognormal(0, 0.5)", "weibull(3, 1.5)"),
)


def _integers(draw: st.DrawFn, *shape: int, low: int = 0, high: int = 6) -> Matrix:
    n = int(np.prod(shape))
    return np.array(draw(st.lists(st.integers(low, high), min_size=n, max_size=n))).reshape(shape)


def _normalised(weights: Matrix) -> Matrix:
    return np.array([[Fraction(int(w), int(row.sum())) for w in row] for row in weights])


@st.composite
def row_stochastic(draw: st.DrawFn, max_size: int = 6, min_size: int = 1) -> Matrix:
    """Nonnegative square matrices whose rows add up to exactly one.

    Args:
        max_size: The most rows.
        min_size: The fewest rows.

    Returns:
        A strategy for NumPy arrays of Fractions. `.astype(float)` gives floats.

    Example:
        >>> from hypothesis import find
        >>> from thresholdnet import strategies
        >>> W = find(strategies.row_stochastic(min_size=2), lambda W: True)
        >>> W.sum(axis=1).tolist()
        [Fraction(1, 1), Fraction(1, 1)]
    """
    shape = draw(st.sampled_from(_SHAPES))
    least = {"defective": 3, "periodic": 2, "reducible": 2}.get(shape, 1)
    least = min(max(least, min_size), max_size)
    n = min_size if shape == "single" else draw(st.integers(least, max_size))
    i, j = np.indices((n, n))
    if shape == "permutation":
        weights = np.eye(n, dtype=int)[draw(st.permutations(range(n)))]
    elif shape == "defective":  # a chain into one absorbing node is a Jordan block
        weights = draw(st.integers(0, 6)) * (i == j) + (j == np.minimum(i + 1, n - 1))
    elif shape == "periodic":
        period = draw(st.integers(min(2, n), n))
        weights = _integers(draw, n, n, low=1) * (j % period == (i + 1) % period)
    elif shape == "reducible":
        cut = draw(st.integers(0, n - 1))
        allowed = (i <= cut) == (j <= cut) if draw(st.booleans()) else (i > cut) | (j <= cut)
        weights = _integers(draw, n, n, low=1) * allowed
    else:
        weights = _integers(draw, n, n, low=1 if shape == "positive" else -4).clip(0)
        weights += np.diag(weights.sum(axis=1) == 0)
    order = draw(st.permutations(range(n)))
    return _normalised(weights[np.ix_(order, order)])


@dataclass(frozen=True, eq=False)
class Equitable:
    """W with the equitable partition `labels` (the block of each node) and its quotient B."""

    W: Matrix
    labels: np.ndarray
    B: Matrix
    _shares: Matrix = field(repr=False)

    def lift(self, B: Matrix) -> Matrix:
        """Return the network that divides each total in the same way, with the quotient B."""
        return B[np.ix_(self.labels, self.labels)] * self._shares


@st.composite
def equitable(draw: st.DrawFn, max_blocks: int = 4, max_block_size: int = 3) -> Equitable:
    """Networks with an equitable partition, built from a random quotient.

    Args:
        max_blocks: The most blocks.
        max_block_size: The most nodes of a block. The nodes come in a random order.

    Returns:
        A strategy for cases with the matrix `W`, the block of each node as `labels`, and the
        quotient `B`. `lift(B)` is a network of the same shape with another quotient.

    Example:
        >>> from hypothesis import find
        >>> from thresholdnet import strategies
        >>> case = find(strategies.equitable(), lambda case: len(case.W) > len(case.B))
        >>> case.W.shape, case.B.shape
        ((2, 2), (1, 1))
    """
    B = draw(row_stochastic(max_blocks))
    sizes = _integers(draw, len(B), low=1, high=max_block_size)
    labels = np.array(draw(st.permutations(np.repeat(range(len(B)), sizes).tolist())))
    weights = _integers(draw, len(labels), len(labels), high=3)
    shares = np.empty(weights.shape, dtype=object)
    for b in range(len(B)):
        part = weights[:, labels == b]
        shares[:, labels == b] = _normalised(part + (part.sum(axis=1) == 0)[:, None])
    return Equitable(B[np.ix_(labels, labels)] * shares, labels, B, shares)


def laws() -> st.SearchStrategy[Law]:
    """Smooth laws with one mode, from seven built-in families.

    Returns:
        A strategy for laws, each with `cdf(z)` and `pdf(z)`. Every function takes one as `law`.

    Example:
        >>> from hypothesis import find
        >>> from thresholdnet import strategies
        >>> print(find(strategies.laws(), lambda law: True))
        gamma(4, 0.8)
    """
    return st.sampled_from(_LAWS).map(read_law)


@st.composite
def models(draw: st.DrawFn, regime: str = "any", law: str | None = None) -> Model:
    """A law with values of beta, u and alpha.

    Args:
        regime: "subcritical", "multistable" or "any". A multistable stimulus lies between the two
            central folds, and often very near one.
        law: The law of every model. By default it is drawn from `laws()`.

    Returns:
        A strategy for models with `law`, `beta`, `u`, `alpha` and `velocity(W, x)`.

    Example:
        >>> from hypothesis import find
        >>> from thresholdnet import strategies
        >>> find(strategies.models("multistable", "logistic(0, 1)"), lambda m: True).beta > 4
        True
    """
    if regime not in ("any", "subcritical", "multistable"):
        raise ValueError(f"the regime is any, subcritical or multistable, not {regime!r}")
    read = draw(laws()) if law is None else read_law(law)
    mode, alpha = choose_mode(read)[0], draw(st.sampled_from([1.0, 0.5, 2.0]))
    if regime == "subcritical" or (regime == "any" and draw(st.booleans())):
        beta = draw(st.integers(0, 99) | st.just(99)) / 100 / float(mode.height)
        stimulus = float(mode.near) - beta * draw(st.integers(-50, 150)) / 100
    else:
        beta = draw(st.integers(105, 300)) / 100 / float(mode.height)
        folds = sorted(fold_stimuli(read, beta))
        low, high = folds[len(folds) // 2 - 1 : len(folds) // 2 + 1]
        place = draw(st.integers(5, 95).map(lambda k: k / 100) | st.sampled_from([1e-3, 1 - 1e-3]))
        stimulus = low + place * (high - low)
    return Model(read, beta, stimulus / alpha, alpha)


def states(size: int = 12) -> st.SearchStrategy[np.ndarray]:
    """Points of the unit cube, with its faces.

    Args:
        size: The number of coordinates. Slice a point to the size of the network.

    Returns:
        A strategy for NumPy arrays of floats.

    Example:
        >>> from hypothesis import find
        >>> from thresholdnet import strategies
        >>> find(strategies.states(3), lambda x: True).tolist()
        [0.0, 0.0, 0.0]
    """
    entries = st.lists(st.integers(-8, 72), min_size=size, max_size=size)
    return entries.map(lambda xs: (np.array(xs) / 64).clip(0, 1))


def kinds(*cases: np.ndarray | Equitable | Model) -> set[str]:
    """Name the special kinds of case that are present, for a property to return to `for_all`.

    Args:
        cases: Matrices of Fractions, cases of `equitable`, or models.

    Returns:
        A set of names from `MATRIX_KINDS` and `PARTITION_KINDS`, and "near a fold".

    Example:
        >>> import numpy as np
        >>> from fractions import Fraction
        >>> from thresholdnet import strategies
        >>> sorted(strategies.kinds(np.array([[0, 1], [1, 0]]) * Fraction(1)))
        ['periodic', 'permutation', 'zero entries']
    """
    found: dict[str, Any] = {}
    for case in cases:
        if isinstance(case, Model):
            found |= _model_kinds(case)
        elif isinstance(case, Equitable):
            found |= _matrix_kinds(case.W)
            found["unequal blocks"] = len(set(np.bincount(case.labels))) > 1
            found["shuffled blocks"] = np.count_nonzero(np.diff(case.labels)) >= len(case.B)
        else:
            found |= _matrix_kinds(case)
    return {kind for kind, present in found.items() if present}


def _model_kinds(model: Model) -> dict[str, Any]:
    assert isinstance(model.law, Law)
    folds = np.array(fold_stimuli(model.law, model.beta))
    near = len(folds) and abs(folds - model.alpha * model.u).min() < np.ptp(folds) / 100
    return {"near a fold": near}


def _matrix_kinds(W: Matrix) -> dict[str, Any]:
    n, arcs = len(W), (W > 0).astype(bool)
    irreducible = np.linalg.matrix_power(arcs | np.eye(n, dtype=bool), n).all()
    minimal = fmpq_mat(n, n, [fmpq(w.numerator, w.denominator) for w in W.flat]).minpoly()
    return {
        "N = 1": n == 1,
        "zero entries": not arcs.all(),
        "permutation": n > 1 and (arcs.sum(axis=0) == 1).all() and arcs.sum() == n,
        "periodic": irreducible and not np.linalg.matrix_power(arcs, n * n).all(),
        "reducible": not irreducible,
        "defective": minimal.gcd(minimal.derivative()).degree() > 0,
    }
