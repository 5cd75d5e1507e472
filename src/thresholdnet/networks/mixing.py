"""How slowly a network mixes: lambda_2 and the slow eigenvectors, in floating point.

On an irreducible network, lambda_2 is the second eigenvalue of (W + W*)/2 in L2(pi). On any other
it is the larger of that number for one closed class, and the spectral radius of W on the other
nodes. With a second closed class among those, it is 1.
"""

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import linalg as iterative
from scipy.sparse.csgraph import breadth_first_order

from thresholdnet.errors import NoResult
from thresholdnet.model.classes import classes, closed_labels, largest_class, within_classes
from thresholdnet.model.mixing import Mixing
from thresholdnet.networks.envelope import hull

DENSE = 2000  # the most nodes of a class that is treated as a full matrix
WORK = 1e10  # the most multiplications, roughly, in one iterative solve
BASIS = 30  # vectors that ARPACK keeps
SLOW = 6  # eigenvectors to start from


def mixing(W: sparse.csr_array) -> Mixing:
    """Compute lambda_2 and its parts, or raise NoResult if a solve does not converge."""
    labels = classes(W)
    first, *others = closed_labels(W)
    closed = labels == first
    if others:
        return Mixing(closed, -np.inf, np.ones(0), False, 1.0, np.ones((~closed).sum()), True)
    inner = W[closed][:, closed]
    roots, reversible = _stationary_roots(inner)
    own = _modes(inner, roots, 1, 1e-10)[0][0] if closed.sum() > 1 else -np.inf
    return Mixing(closed, float(own), roots, reversible, *_radius(W[~closed][:, ~closed]))


def slow_vectors(W: sparse.csr_array) -> np.ndarray:
    """Return rough eigenvectors of the largest class, one a row and slowest first. They are zero on
    the other nodes. Raise NoResult if a solve does not converge."""
    largest = largest_class(W)
    inner = W[largest][:, largest]
    vectors = np.zeros((min(SLOW, largest.sum() - 1), len(largest)))
    if len(vectors):
        inner = sparse.csr_array(sparse.diags_array(1 / inner.sum(axis=1)) @ inner)
        vectors[:, largest] = _modes(inner, _stationary_roots(inner)[0], len(vectors), 2e-3)[1]
    return vectors


def _modes(W: Any, roots: np.ndarray, count: int, tolerance: float) -> tuple[Any, Any]:
    """Return the largest eigenvalues after the first, and their vectors. In the solve, the first is
    moved below the others, and all are raised by 2, since ARPACK's tolerance is relative."""
    n, A = len(roots), sparse.diags_array(roots) @ W @ sparse.diags_array(1 / roots)
    S = sparse.csr_array((A + A.T) / 2 + 2 * sparse.eye_array(n))
    if n <= DENSE:
        deflated = S.toarray() - 2.5 * np.outer(roots, roots)
        values, vectors = linalg.eigh(deflated, subset_by_index=(n - count, n - 1))
        if len(values) < count:  # LAPACK's bisection cannot cut a cluster of equal eigenvalues
            values, vectors = (x[..., -count:] for x in linalg.eigh(deflated, driver="evd"))
    else:
        operator = iterative.LinearOperator(
            (n, n), lambda y: S @ y - 2.5 * (roots @ y) * roots, dtype=float
        )
        values, vectors = _arpack(iterative.eigsh, operator, S.nnz, count, "LA", tolerance)
    vectors = (vectors / roots[:, None]).T[::-1]
    leading = vectors[np.arange(count), (abs(vectors) > 1e-6).argmax(axis=1)]
    return values[::-1] - 2, vectors * (np.sign(leading) / abs(vectors).max(axis=1))[:, None]


def _arpack(solver: Any, A: Any, arcs: int, count: int, which: str, tolerance: float) -> Any:
    n = A.shape[0]
    restarts = int(np.clip(WORK / (BASIS * (arcs + BASIS * n)), 20, 1000))
    start = 1 + np.random.default_rng(0).random(n)
    try:
        return solver(A, count, which=which, v0=start, ncv=BASIS, maxiter=restarts, tol=tolerance)
    except iterative.ArpackError:
        raise NoResult("an eigenvalue solve did not converge") from None


def _stationary_roots(W: sparse.csr_array) -> tuple[np.ndarray, bool]:
    """Return the square roots of an irreducible W's stationary law, and whether W is reversible."""
    logs = _balanced_logs(W)
    pi = _perron(sparse.csr_array(W.T))[1] if logs is None else np.exp(logs - logs.max())
    if not pi.min() > 1e-190:
        raise NoResult("the stationary law spans more than floating point can hold")
    return np.sqrt(pi / pi.sum()), logs is not None


def _balanced_logs(W: sparse.csr_array) -> np.ndarray | None:
    """Return log pi with pi_i W_ij = pi_j W_ji, or None. A spanning tree fixes pi."""
    W, back = W.sorted_indices(), sparse.csr_array(W.T).sorted_indices()
    same = np.array_equal(W.indptr, back.indptr) and np.array_equal(W.indices, back.indices)
    if not (same and W.data.all()):
        return None
    steps = sparse.csr_array((np.log(W.data) - np.log(back.data), W.indices, W.indptr), W.shape)
    order, parents = breadth_first_order(W, 0)
    nodes, logs = order[1:], [0.0] * len(order)
    rises = steps[parents[nodes], nodes].tolist() if len(nodes) else []
    for node, parent, rise in zip(nodes.tolist(), parents[nodes].tolist(), rises, strict=True):
        logs[node] = logs[parent] + rise
    found, arcs = np.array(logs), steps.tocoo()
    return found if abs(found[arcs.col] - found[arcs.row] - arcs.data).max() < 1e-11 else None


def _perron(A: sparse.csr_array) -> tuple[float, np.ndarray]:
    """Return the Perron root and vector of an irreducible A. The ratios (Av)_i / v_i enclose the
    root, and lazy power steps correct the small entries of v until the ratios agree."""
    v = np.ones(A.shape[0])
    if np.ptp(A @ v) > 1e-13:
        if len(v) <= DENSE // 4:
            values, vectors = linalg.eig(A.toarray())
        else:
            values, vectors = _arpack(iterative.eigs, A, A.nnz, 1, "LR", 1e-13)
        v = abs(vectors[:, values.real.argmax()]) + 1e-300
    for _ in range(int(np.clip(WORK / 10 / (A.nnz + len(v)), 100, 20_000))):
        image = A @ v
        ratios = image / v
        if np.ptp(ratios) < 1e-10:
            return float(np.median(ratios)), v
        v = v + image / ratios.max()
        v = np.maximum(v / v.max(), 1e-300)
    raise NoResult("the solve for a Perron vector did not converge")


def _radius(A: sparse.csr_array) -> tuple[float, np.ndarray]:
    """Return the spectral radius and a positive vector. Lazy power steps settle the small classes
    together, and a class is solved alone only if its largest (Av)_i / v_i may be the radius."""
    v = np.ones(A.shape[0])
    if not len(v):
        return -np.inf, v
    labels, A = classes(A), within_classes(A)
    for _ in range(200):
        v = v + A @ v
        v /= np.bincount(labels, v)[labels]
    floors, ceilings = hull(labels, A @ v / v)
    radius = float(floors.max())
    for label in np.argsort(-ceilings):
        if ceilings[label] < radius + 1e-11:
            break
        members = labels == label
        root, v[members] = _perron(A[members][:, members])
        radius = max(radius, root)
    return radius, v
