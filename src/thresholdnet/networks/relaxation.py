"""Follow the flow from many starts to its limits, in floating point. Nothing here is a proof.

Euler steps shorter than 1 keep order, as the flow does. But on a bipartite network with a steep F
they can swing between two states for ever, so a step is halved when the velocity turns round.
Once a state barely moves, Newton's method finishes it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import gmres

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Matrix
from thresholdnet.networks.envelope import Extreme

STEP = 0.7
MAX_STEPS = 20_000
WORK = 1e10  # the most multiplications, roughly, in the steps from all the starts
STEP_COST = 1e5  # of a step itself, in the same unit
FAILURE = 150  # steps, that a failure of Newton's method counts for
SLOW, SETTLED = 1e-4, 1e-12  # speeds at which Newton's method is first tried, and a state rests
NUDGE = 1e-4
NEAR = 5e-4  # a slow state that is so close to a known stable limit is taken to end there
DENSE = 200  # the most unknowns of a direct solve
TABLE = 2**15  # intervals in a table of F


@dataclass(frozen=True, eq=False)
class Limit:
    x: Vector
    v: Vector | None  # positive, with Jv = -1. Without it the limit is not seen to be stable.


@dataclass
class Known:
    """The stable limits found so far, keyed by their high nodes, and the work spent."""

    limits: dict[bytes, list[Limit]] = field(default_factory=dict)
    work: float = 0


def cost_per_start(W: Matrix) -> int:
    """Return the multiplications, roughly, that one start adds to a step."""
    return int(W.size + 6 * W.shape[0])


def relax(
    model: Model,
    W: Matrix | Extreme,
    starts: Vector,
    bias: float = 0,
    leave: bool = False,
    known: Known | None = None,
) -> list[Limit | None]:
    """Return the limit from each row of `starts`, or None where the budget reaches none.

    bias: a constant that is added to the velocity.
    leave: nudge a state off an unstable limit, on which a symmetry can hold it.
    known: stable limits that need not be finished again. New ones are added. The work that
        it records counts against the budget, of which a fifth is always left.
    """
    X, waiting = np.array(starts.T, dtype=float, order="C"), np.arange(len(starts))
    limits: list[Limit | None] = [None] * len(starts)
    targets, nudges = np.full(len(starts), SLOW), np.full(len(starts), 2 * leave)
    g, rows = _response(model, X.size), W.rows if isinstance(W, Extreme) else W
    cost = cost_per_start(rows)
    work = max(WORK - (known.work if known else 0), WORK / 5) / cost
    steps, last = np.full(len(starts), STEP), np.zeros_like(X)

    def finish(x: Vector) -> Limit | None:
        if known is None:
            return _finish(model, W, x, bias)
        if limit := _among(known, x, NEAR):
            return limit
        limit = _finish(model, W, x, bias)
        if limit is None or limit.v is None:
            return limit
        if twin := _among(known, limit.x, 1e-9):
            return twin
        known.limits.setdefault(_signature(limit.x), []).append(limit)
        return limit

    for _ in range(MAX_STEPS):
        if not len(waiting) or (work := work - len(waiting)) < 0:
            break
        if known is not None:
            known.work += len(waiting) * cost + STEP_COST
        velocity = g(W @ X) - X + bias
        speeds, going = abs(velocity).max(axis=0), np.ones(len(waiting), dtype=bool)
        steps, last = _adapted(steps, last, velocity), velocity
        X += steps * velocity
        for column in np.flatnonzero(speeds < targets[waiting]):
            k, limit = waiting[column], finish(X[:, column])
            if limit and limit.v is not None:
                limits[k], going[column] = limit, False
            elif speeds[column] > SETTLED:
                targets[k], work = speeds[column] / 30, work - FAILURE
            elif nudges[k]:
                X[:, column] += NUDGE
                nudges[k], targets[k] = nudges[k] - 1, SETTLED
            else:
                limits[k], going[column] = limit or Limit(X[:, column].copy(), None), False
        if not going.all():
            X, last = (np.ascontiguousarray(A[:, going]) for A in (X, last))
            waiting, steps = waiting[going], steps[going]
    patience = len(waiting) if len(X) <= DENSE else 3  # failures, with the slowest states first
    for column in np.argsort(abs(last).max(axis=0)):
        limit = finish(X[:, column]) if patience else None
        if limit and limit.v is not None:
            limits[waiting[column]] = limit
        else:
            patience = max(patience - 1, 0)
    return limits


def _signature(x: Vector) -> bytes:
    return np.packbits(x > x.mean() + 0.01).tobytes()


def _among(known: Known, x: Vector, distance: float) -> Limit | None:
    alike = known.limits.get(_signature(x), ())
    return next((limit for limit in alike if abs(limit.x - x).max() < distance), None)


def _adapted(steps: Vector, last: Vector, velocity: Vector) -> Vector:
    """Halve the step of each column whose velocity has turned round, and let the others recover."""
    turned = np.einsum("ij,ij->j", last, velocity) < -0.5 * np.einsum("ij,ij->j", last, last)
    return np.where(turned, steps / 2, np.minimum(1.1 * steps, STEP))


def _response(model: Model, size: int) -> Callable[[Vector], Vector]:
    """Return F as a function of a node's input. For many nodes it uses a table, if accurate."""

    def exact(s: Vector) -> Vector:
        return model.law.cdf(model.alpha * model.u + model.beta * s)

    if size < TABLE // 8:
        return exact
    values = exact(np.arange(TABLE + 2) / TABLE)
    rises = np.diff(values)
    slopes, intercepts = rises * TABLE, values[:-1] - np.arange(TABLE + 1) * rises

    def table(s: Vector) -> Vector:
        cell = (s * TABLE).astype(np.intp)
        y = slopes.take(cell, mode="clip")  # in place from here on, which halves the time
        y *= s
        y += intercepts.take(cell, mode="clip")
        return y

    return table if abs(np.diff(rises)).max() < 1e-6 else exact


def _finish(model: Model, W: Matrix | Extreme, x: Vector, bias: float) -> Limit | None:
    """Finish a limit by Newton's method, while its steps are short and shrink, or return None."""
    longest = 0.1
    for _ in range(60):
        A = W.active(x) if isinstance(W, Extreme) else W
        residual, gains = model.velocity(A, x) + bias, model.gains(A, x)
        if abs(residual).max() < 1e-15:
            break
        step = _solve(A, gains, residual, 1e-5 * np.linalg.norm(residual))
        if not abs(step).max() < longest:
            break
        x, longest = x + step, 0.9 * abs(step).max()
    if not abs(residual).max() < SETTLED:
        return None
    v = _solve(A, gains, np.ones(len(x)), 0.1)
    return Limit(x.copy(), v if (v > 0).all() and (v - gains * (A @ v) > 0.5).all() else None)


def _solve(A: Matrix, gains: Vector, b: Vector, tolerance: float) -> Vector:
    """Solve -Jy = b. A failure shows in the result, which the caller tests."""
    if len(b) > DENSE:
        M = sparse.csr_array(sparse.eye_array(len(b)) - sparse.diags_array(gains) @ A)
        with np.errstate(all="ignore"):
            return gmres(M, b, rtol=0, atol=tolerance, restart=20, maxiter=25)[0]
    dense = A.toarray() if sparse.issparse(A) else A
    try:
        return np.linalg.solve(np.eye(len(b)) - gains[:, None] * dense, b)
    except np.linalg.LinAlgError:
        return np.full(len(b), np.nan)
