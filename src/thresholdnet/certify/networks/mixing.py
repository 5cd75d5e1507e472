"""An upper bound that can stand for lambda_2 in the condition beta L_f lambda_2 < 1."""

import numpy as np
from flint import arb
from scipy import linalg, sparse

from thresholdnet.certify.networks.outward import EPSILON, TINY, product_above, up
from thresholdnet.model.classes import classes, within_classes
from thresholdnet.model.mixing import Mixing

MARGIN = 1e-8  # by which the bound exceeds the computed eigenvalue
CHEAP, DENSE = 2000, 5000  # the most nodes of a class that is factored: always, or if that decides


def synchronises(gain: arb, bound: float | None) -> bool:
    """Return whether bounds on beta L_f and lambda_2 prove their product below 1. Without a
    `bound`, it uses lambda_2 <= 1."""
    return bool(gain.is_finite() and gain * min(1.0, 1.0 if bound is None else bound) < 1)


def affordable_nodes(gain: arb, guess: Mixing) -> int:
    """Return the most nodes for which to try a Cholesky factorisation. A large one takes seconds,
    so it is allowed only if it would decide the condition."""
    decides = synchronises(gain, guess.lambda_2 + MARGIN) and not synchronises(gain, None)
    return DENSE if decides else CHEAP


def mixing_bound(W: sparse.csr_array, guess: Mixing, most: int = CHEAP) -> float | None:
    """Return an upper bound that can stand for lambda_2, or None if none is proved.

    It is the larger of a bound for one closed class and a bound for the other nodes. W is from
    `outward.shares`. Only floats are taken from the guess, and any floats are sound.
    """
    if guess.several:
        return 1.0
    inside, labels = guess.closed, classes(W)
    closed = W[inside][:, inside]
    if closed.nnz != W[inside].nnz or len(np.unique(labels[inside])) != 1:
        return None
    bounds = [] if inside.all() else [perron_bound(W[~inside][:, ~inside], guess.perron)]
    if inside.sum() > 1:
        mu = guess.own + MARGIN
        if inside.sum() > most or not covariance_is_below(closed, guess.roots, mu):
            return None
        bounds.append(mu)
    return max(bounds, default=None)


def perron_bound(A: sparse.csr_array, v: np.ndarray) -> float:
    """Return an upper bound on the spectral radius of A. The radius is that of some class, and is
    at most max (Av)_i / v_i for any v > 0."""
    ratios = up(product_above(within_classes(A), v) / v)
    return float(min(ratios.max(), 1)) if ((v > 0) & (v < np.inf)).all() else 1.0


def covariance_is_below(W: sparse.csr_array, s: np.ndarray, mu: float) -> bool:
    """Return whether Cov(x, Wx) <= mu Var(x) for all x, under any weights s^2, stationary or not.

    With A = diag(s) W / s, that holds if M = mu I - (A + A')/2 + 3ss' is positive definite, since
    the last term vanishes on centred vectors. For any L, M is positive definite if every absolute
    row sum of M - shift I - LL' is below the shift. Each entry takes at most n + 10 roundings.
    """
    if not ((s > 1e-100) & (s < 2)).all():
        return False
    n, shift, A = len(s), MARGIN / 2, sparse.diags_array(s) @ W @ sparse.diags_array(1 / s)
    symmetric = sparse.csr_array(A + A.T) / 2
    M = np.outer(3 * s, s) + ((mu - shift) * sparse.eye_array(n) - symmetric).toarray()
    try:
        L = linalg.cholesky(M, lower=True)
    except ValueError:
        return False
    columns = abs(L).sum(axis=0)
    terms = abs(mu) + shift + symmetric.sum(axis=1) + 3 * s * s.sum() + abs(L) @ columns
    M -= L @ L.T
    rows = abs(M).sum(axis=1) + (n + 10) * EPSILON * terms + TINY * 1e100
    return bool((2 * rows < shift).all())
