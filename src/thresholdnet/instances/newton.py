"""A zero of a system of equations near a start, by Newton's method on values alone."""

from collections.abc import Callable, Sequence

from flint import acb, acb_mat, arb, ctx

from thresholdnet.instances.numbers import NoValue, Value, ball, widened

Equations = Callable[[Sequence[acb]], Sequence[Value]]
MAX_STEPS = 60


class Diverged(NoValue):
    """Newton's method did not converge. The start may be too far from a zero."""


def zero_near(equations: Equations, start: Sequence[Value]) -> list[acb]:
    """Find a zero, to FLINT's precision less what the equations cancel. The radii are estimates.

    Raise NoValue unless the steps come to shrink quickly, as they do at a regular zero.
    """
    x, last = [ball(value).mid() for value in start], arb(0)
    size = arb(1) if all(abs(value) < 1e-30 for value in x) else arb(0)  # the unit of length
    for _ in range(MAX_STEPS):
        residual = [ball(value) for value in equations(x)]
        size = max(size, *(abs(value).upper() for value in x))
        noise = max(arb(2) ** -ctx.prec, *(value.rad() for value in residual))
        step = _solve(_jacobian(equations, x, residual, noise.sqrt().mid() * size), residual)
        length = max(abs(value.mid()).upper() for value in step)
        blur = max(size / 2**ctx.prec, *(value.rad() for value in step))
        x = [(value - change).mid() for value, change in zip(x, step, strict=True)]
        # The next step would be about length * (length / last)^2.
        if length < 16 * blur or (length < last / 2**10 and length**3 < blur * last**2):
            return [widened(value, 64 * blur) for value in x]
        last = length
    raise Diverged("Newton's method did not converge")


def _jacobian(equations: Equations, x: list[acb], residual: list[acb], h: arb) -> acb_mat:
    moved = (equations([*x[:k], (x[k] + h).mid(), *x[k + 1 :]]) for k in range(len(x)))
    columns = [[(y - r) / h for y, r in zip(ys, residual, strict=True)] for ys in moved]
    return acb_mat(columns).transpose()


def _solve(jacobian: acb_mat, residual: list[acb]) -> list[acb]:
    try:
        jacobian.inv()
        return list((jacobian.mid().inv().mid() * acb_mat([[r] for r in residual])).entries())
    except ZeroDivisionError:
        raise NoValue("the Jacobian is singular") from None
