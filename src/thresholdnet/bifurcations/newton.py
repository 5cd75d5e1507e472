"""Newton's method for the conditions of a point. It only proposes a box."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from flint import arb, arb_mat, ctx

from thresholdnet.errors import NoResult
from thresholdnet.normal_forms.balls import Balls
from thresholdnet.normal_forms.conditions import Border, conditions
from thresholdnet.normal_forms.expansion import NotSmooth
from thresholdnet.normal_forms.problem import NOUNS, Problem

SEARCH_STEPS = 40  # after which the steps must have become short
SLOW_STEPS = 100  # after which fewer digits will do: at a singular zero, a step gains under a bit
MAX_STEPS = 200
HALVINGS = 12  # of one step


@dataclass(frozen=True)
class Candidate:
    """A zero of the conditions, with an estimate of its error. It is `regular` if the last steps
    converged faster than linearly."""

    centre: tuple[arb, ...]
    error: arb
    border: Border
    regular: bool


def working_bits(bits: int) -> int:
    """Return the precision at which to find a zero to so many bits, even a double one."""
    return 2 * bits + 128


def from_guess(problem: Problem, guess: Sequence[arb], bits: int) -> Candidate:
    """Find a zero near a guess. For a Hopf point, follow the pair that needs the shortest step."""
    try:
        A = _jacobian(problem, guess)
    except NotSmooth as reason:
        raise NotSmooth(f"at the guess, {reason}") from None
    if problem.kind != "hopf":
        return refined(problem, guess, bits)
    starts = [[*guess, arb(z.imag)] for z in np.linalg.eigvals(A) if z.imag > 0]
    if not starts:
        raise NoResult(
            "every eigenvalue at the guess is real, and a Hopf point needs a complex pair. Two "
            "real eigenvalues that add up to zero make a neutral saddle, which is no Hopf point"
        )

    def distance(z: list[arb]) -> float:
        values, jacobian = conditions(problem, _border(problem, z), z)
        return float(_length(_step(jacobian, values)[:-1]))

    found = refined(problem, min(starts, key=distance), bits)
    *point, omega = found.centre
    if not abs(omega) > found.error * 2**20:
        raise NoResult(
            "Newton's method found no Hopf point near the guess: the frequency tends to zero, as "
            "at a fold or a Bogdanov-Takens point"
        )
    return replace(found, centre=(*point, abs(omega)))


def refined(problem: Problem, start: Sequence[arb], bits: int) -> Candidate:
    """Iterate until a step is below 2^-bits, in units of the largest unknown or of 1."""
    z, last, fault = list(start), arb("inf"), "it did not converge"
    for count in range(MAX_STEPS):
        border = _border(problem, z)
        values, jacobian = conditions(problem, border, z)
        step = _step(jacobian, values)
        length, size = _length(step), _length(z).max(arb(1))
        tolerance = size / 2 ** (bits if count < SLOW_STEPS else 30)
        if length < tolerance:
            slopes = _length(arb_mat(jacobian).entries())
            if not _length(values) < tolerance * (slopes + 1) * 2**20:
                fault = "the Jacobian of the conditions is singular"
                break
            regular = length < last / 2**10 and not arb_mat(jacobian).det().contains(0)
            error = length.max(size / 2**bits) * 2**10
            return Candidate(tuple(_moved(z, step, 0)), error, border, bool(regular))
        if not length.is_finite() or (count > SEARCH_STEPS and not length < size / 2**10):
            break
        for halving in range(HALVINGS):  # until the next step, by either Jacobian, is shorter
            try:
                trial = _moved(z, step, halving)
                values, moved = conditions(problem, border, trial)
                if any(_length(_step(J, values)) < length for J in (jacobian, moved)):
                    z, last = trial, length
                    break
            except NotSmooth as reason:
                fault = f"it came to where {reason}"
        else:
            break
    where = ", ".join(f"{x} = {float(y):.6g}" for x, y in zip(problem.variables, z, strict=False))
    raise NoResult(
        f"Newton's method found no {NOUNS[problem.kind]} near the guess: {fault}, and stopped at "
        f"{where}"
    )


def _moved(z: Sequence[arb], step: Sequence[arb], halvings: int) -> list[arb]:
    return [(x - change / 2**halvings).mid() for x, change in zip(z, step, strict=True)]


def _length(vector: Sequence[arb]) -> arb:
    return sum((abs(x.mid()) for x in vector), arb()).mid()


def _step(jacobian: list[list[arb]], values: list[arb]) -> list[arb]:
    """Return Newton's step, or the step of least squares if the Jacobian is singular."""
    J, b = arb_mat(jacobian).mid(), arb_mat(len(values), 1, values).mid()
    with suppress(ZeroDivisionError):
        return list(J.solve(b).entries())
    damping = (_length(J.entries()) ** 2 + 1) / 2 ** (ctx.prec // 2)
    return list((J.transpose() * J + damping).solve(J.transpose() * b, nonstop=True).entries())


def _jacobian(problem: Problem, point: Sequence[arb]) -> np.ndarray:
    A = np.array([[*map(float, row)] for row in problem.germ(Balls(), point, 1).jacobian()])
    if not np.isfinite(A).all():
        raise NoResult("Newton's method came to a point where a derivative is above 1e308")
    return A


def _border(problem: Problem, z: Sequence[arb]) -> Border:
    """Return the singular vectors of the least singular value of A, or of A - i omega I."""
    A = _jacobian(problem, z[: len(problem.variables)])
    if problem.kind == "hopf":
        A = A - 1j * float(z[-1]) * np.eye(len(A))
    left, _, right = np.linalg.svd(A)
    return Border(tuple(map(complex, left[:, -1])), tuple(map(complex, right[-1])))
