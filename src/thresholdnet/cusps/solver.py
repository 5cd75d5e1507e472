"""Solve a cusp with mpmath, raising the precision until every reported digit stands still."""

from math import ceil, log2
from typing import Any

from flint import arb, ctx
from mpmath import mp

from thresholdnet.cusps.continuation import Branch
from thresholdnet.cusps.equations import Pair, cusp_system, solve_linear
from thresholdnet.cusps.problem import Problem, Values, measure
from thresholdnet.errors import NoResult
from thresholdnet.laws.arithmetics import MPMATH
from thresholdnet.laws.balls import BALLS, to_mpf

GUARD = 10  # digits that are checked beyond those asked for
MAY_VANISH = ("z_c", "u_c", "u", "z1", "z2")


def solve(problem: Problem, digits: int, branch: Branch) -> Values:
    """The scalar cusp, and the heterogeneous cusp on `branch`, each value to `digits` digits.

    Each round is one Newton step at a higher precision than the last, and two rounds must agree.
    The first runs on Arb's quicker floats, and the values that are returned are mpmath's.
    A value that keeps shrinking with the rounding error, by 200 digits, is zero.
    """
    bits = ceil((digits + GUARD) * log2(10))
    z = branch.fields(problem, bits // 2 + 24)
    precision = max(branch.bits, bits + 64)
    rounds: list[Values] = []
    for attempt in range(12):
        with mp.workprec(precision), ctx.workprec(precision):
            z, values = _newton(problem, z)
            rounds.append(values)
            zeros = {name: mp.zero for name in MAY_VANISH if _vanishes(name, rounds)}
            if attempt and all(
                name in zeros or _agree(x, rounds[-2][name], bits)
                for name, x in values.items()
                if name != "K"
            ):
                return values | zeros
        precision += 32 if attempt == 0 else max(precision // 2, 400)
    raise NoResult(f"the cusp did not settle to {digits} digits")


def _newton(problem: Problem, z: Pair) -> tuple[Pair, Values]:
    """The next fields, and the values at these."""
    quick = isinstance(z[0], arb)
    known = problem.constants(BALLS if quick else MPMATH)
    jets = [problem.mode.law.jet(field, 3) for field in z]
    system = cusp_system(z, jets, known["beta"], known["K"])
    step = solve_linear(system.jacobian, system.residual)
    improved = [field - d for field, d in zip(z, step, strict=True)]
    values = known | measure(z, jets, known, arb.sqrt if quick else mp.sqrt)
    if quick:
        return list(map(to_mpf, improved)), {name: to_mpf(x) for name, x in values.items()}
    return improved, values


def _agree(x: Any, y: Any, bits: int) -> bool:
    return bool(x and mp.mag(x - y) < mp.mag(x) - bits)


def _vanishes(name: str, rounds: list[Values]) -> bool:
    *earlier, last = (values[name] for values in rounds)
    if name == "z_c" and not (last or any(earlier)):
        return True
    return len(earlier) > 2 and abs(last) <= max(map(abs, earlier)) * mp.mpf(10) ** -200
