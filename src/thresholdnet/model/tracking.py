"""Follow a stable equilibrium as the coupling grows. A heuristic: it can miss other states."""

from collections.abc import Callable

from thresholdnet.errors import NoResult
from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Matrix

LARGEST_MOVE = 0.02  # of any activity in one step


def follow(
    model: Model, family: Callable[[float], Matrix], state: Vector, end: float
) -> tuple[float, Vector]:
    """Continue a stable `state` of family(0) towards family(end).

    Returns the last coupling at which it is still stable, to about 1e-11, and the state there.
    Where two branches cross and exchange stability, it goes on along the stable one.
    """

    def stable_near(eps: float, start: Vector) -> Vector | None:
        try:
            moved = model.equilibrium(family(eps), start)
        except NoResult:
            return None
        near = abs(moved - state).max() < LARGEST_MOVE
        return moved if near and model.abscissa(family(eps), moved) < 0 else None

    eps, step = 0.0, end
    while eps < end:
        if step > 1e-11:
            target, starts = min(eps + step, end), [state]
        else:
            target, starts = eps + 1e-6, [state - 1e-3, state + 1e-3]
        found = [y for start in starts if (y := stable_near(target, start)) is not None]
        if found:
            eps, state, step = target, found[0], 1.5 * (target - eps)
        elif len(starts) > 1:
            break
        else:
            step /= 2
    return eps, state
