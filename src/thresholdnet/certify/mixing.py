"""An upper bound that can stand for lambda_2 in the condition beta L_f lambda_2 < 1."""

import numpy as np
from flint import arb
from scipy import linalg, sparse

from thresholdnet.certify.outward import EPSILON, TINY, product_above, up
from thresholdnet.model.mixing import DENSE, Mixing
from thresholdnet.model.spectra import classes, within_classes

MARGIN = 1e-8  # by which the bound exceeds the computed eigenvalue


def synchronises(gain: arb, bound: float | None) -> bool:
    """Whether beta L_f lambda_2 < 1 follows from bounds on the two. lambda_2 is never above 1."""
    return bool(gain.is_finite() and gain * min(1.0, 1.0 if bound is None else bound) < 1)


def mixing_bound(W: sparse.csr_array, guess: Mixing) -> float | None:
    """The larger of a bound for one closed class and a bound for the other nodes, if any is proved.

    W is from `outward.shares`. Only floats are taken from the guess, and any are sound.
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
        if inside.sum() > DENSE or not covariance_is_below(closed.toarray(), guess.roots, mu):
            return None
        bounds.append(mu)
    return max(bounds, default=None)


def perron_bound(A: sparse.csr_array, v: np.ndarray) -> float:
    """The spectral radius is that of some class, and at most max (Av)_i / v_i for any v > 0."""
    ratios = up(product_above(within_classes(A), v) / v)
    return float(min(ratios.max(), 1)) if ((v > 0) & (v < np.inf)).all() else 1.0


def covariance_is_below(W: np.ndarray, s: np.ndarray, mu: float) -> bool:
    """Whether Cov(x, Wx) <= mu Var(x) for all x, under the weights s^2, stationary or not.

    With A = diag(s) W / s, that holds if M = mu I - (A + A')/2 + 3ss' is positive definite, since
    the last term vanishes on centred vectors. For any L, M is so if every absolute row sum of
    M - shift I - LL' is below the shift. Each entry of that takes at most n + 10 roundings.
    """
    if not ((s > 1e-100) & (s < 2)).all():
        return False
    n, shift, A = len(s), MARGIN / 2, s[:, None] * W / s
    symmetric, mean = (A + A.T) / 2, 3 * np.outer(s, s)
    M = (mu - shift) * np.eye(n) - symmetric + mean
    try:
        L = linalg.cholesky(M, lower=True)
    except ValueError:
        return False
    terms = abs(mu) + shift + (symmetric + mean).sum(axis=1) + abs(L) @ abs(L).sum(axis=0)
    rows = abs(M - L @ L.T).sum(axis=1) + (n + 10) * EPSILON * terms + TINY * 1e100
    return bool((2 * rows < shift).all())
