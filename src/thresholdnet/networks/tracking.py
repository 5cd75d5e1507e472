"""Follow a stable equilibrium as the coupling grows. A heuristic: it can miss other states."""

from collections.abc import Callable

from thresholdnet.errors import NoResult
from thresholdnet.networks.model import Model, Vector
from thresholdnet.networks.quotient import Matrix

LARGEST_MOVE = 0.02  # of any activity in one step


def follow(
    model: Model, family: Callable[[float], Matrix], state: Vector, end: float
) -> tuple[float, Vector]:
    """Continue a stable `state` of family(0) towards family(end).

    Returns the last coupling at which it is still stable, to about 1e-11, and the state there.
    """
    eps, step = 0.0, end
    while eps < end and step > 1e-11:
        target = min(eps + step, end)
        B = family(target)
        try:
            moved = model.equilibrium(B, state)
            kept = abs(moved - state).max() < LARGEST_MOVE and model.abscissa(B, moved) < 0
        except NoResult:
            kept = False
        if kept:
            eps, state = target, moved
        else:
            step /= 2
    return eps, state
