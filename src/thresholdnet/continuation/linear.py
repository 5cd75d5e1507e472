"""The linear algebra of a step, for dense and for sparse matrices."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import bicgstab, splu

from thresholdnet.model.equation import Vector
from thresholdnet.model.quotient import Matrix

ENVELOPE = 3e7  # the most entries that an LU factorisation may need, by a cheap bound
FILL = 10  # factors with more than so many times the matrix's entries are not used again


class Solver:
    """A linear solver. Sparse systems use a Krylov method, which suits graphs whose LU factors fill
    in. If that fails, LU is tried once, and kept if its factors are sparse."""

    direct: bool | None = None

    def bordered(self, J: Matrix, column: Vector, row: Vector, right: Vector) -> Vector:
        """Solve [[J, column], [row]] x = right."""
        if not sparse.issparse(J):
            A = np.empty((len(row), len(row)))
            A[:-1, :-1], A[:-1, -1], A[-1] = J, column, row
            return np.linalg.solve(A, right)
        along, across = np.linalg.norm(column) or 1.0, np.linalg.norm(row[:-1]) or 1.0
        across = max(across, abs(row[-1]) / along)
        last = np.append(row[:-1], row[-1] / along) / across
        n, ends = len(column), J.indptr[1:]
        data = np.append(np.insert(J.data, ends, column / along), last)
        indices = np.append(np.insert(J.indices, ends, n), np.arange(n + 1))
        A = sparse.csr_array((data, indices, np.append(J.indptr + np.arange(n + 1), len(data))))
        x = self._sparse(A, np.append(right[:-1], right[-1] / across))
        return np.append(x[:-1], x[-1] / along)

    def margin(self, J: Matrix) -> float:
        """Return a number that is negative if J is stable, and small if J is nearly singular.

        J must be nonnegative off its diagonal. It is then stable exactly when -J v = 1 has a
        positive solution, and v grows without bound as an eigenvalue nears zero.
        """
        v = self._sparse(-J, np.ones(J.shape[0]))
        return float((-1 if (v > 0).all() else 1) / abs(v).max())

    def _sparse(self, A: Matrix, right: Vector) -> Vector:
        if not self.direct:
            size = np.linalg.norm(right) or 1.0
            first = np.cos(np.arange(len(right))) / len(right) ** 0.5  # from 0 it can break down
            x, failed = bicgstab(A, right / size, first, rtol=1e-6, maxiter=200)
            if not failed:
                return x * size
            if self.direct is False or _envelope(A) > ENVELOPE:
                self.direct = False
                raise np.linalg.LinAlgError
        try:
            factors = splu(A.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.01)
        except RuntimeError as singular:
            raise np.linalg.LinAlgError from singular
        self.direct = bool(self.direct or factors.nnz < FILL * A.nnz)
        return factors.solve(right)


def _envelope(A: Matrix) -> int:
    """Count the entries from the first of each row to the diagonal, in Cuthill-McKee order."""
    core = abs(A[:-1, :-1]) + abs(A[:-1, :-1]).T + sparse.eye_array(A.shape[0] - 1)
    order = reverse_cuthill_mckee(core.tocsr(), symmetric_mode=True)
    core = sparse.csr_array(core[order][:, order])
    return int((np.arange(len(order)) - np.minimum.reduceat(core.indices, core.indptr[:-1])).sum())


def rates(J: Matrix) -> Vector:
    """Return the eigenvalues of a dense matrix, rightmost first."""
    values = np.linalg.eigvals(J)
    return values[np.argsort(-values.real)]


def symmetrised(L: Matrix) -> Matrix | None:
    """Return a symmetric D L D^-1 with D diagonal, or None. An undirected network has one."""
    linked = (L > 0) & ~np.eye(len(L), dtype=bool)
    if (linked != linked.T).any():
        return None
    logs = np.log(np.where(linked, L, 1))
    ratios = logs - logs.T
    level = np.linalg.lstsq(np.diag(linked.sum(axis=1)) - linked, ratios.sum(axis=1))[0]
    if abs(linked * (level[:, None] - level - ratios)).max() > 1e-11:
        return None
    return np.where(linked, np.sqrt(L * L.T), L)
