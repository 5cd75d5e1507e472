"""The heterogeneous cusps of two groups of blocks, to any number of digits."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

from thresholdnet.api.arguments.coupling import Coupling, read_coupling
from thresholdnet.api.arguments.numbers import read_alpha
from thresholdnet.api.types import FilePath, LawLike, Number
from thresholdnet.cusps.continuation import CuspBranch
from thresholdnet.cusps.solution import (
    Solution,
    input_bits,
    mirror_images,
    require_in_range,
    scalar_cusp,
    solve_cusp,
)
from thresholdnet.errors import InputError, NoResult
from thresholdnet.formula import integer, number
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.model.cusp_problem import CUSP_VALUES, CuspProblem
from thresholdnet.precision import serial
from thresholdnet.results.cusp import Cusp, CuspCurve, CuspResult, ScalarCusp
from thresholdnet.results.figures import destination, save

MAX_DIGITS = 1000


class BranchEnded(NoResult):
    """A branch ended early. `results` has the points before its end, in the order given."""

    results: CuspCurve


@serial()
def cusp(
    law: LawLike,
    *,
    beta: Number | None = None,
    excess: Number | None = None,
    alpha: Number = 1,
    asymmetry: Number = 0,
    blocks: int | None = None,
    high: int | None = None,
    digits: int = 30,
    certify: bool = False,
    mode: int | None = None,
    plot: FilePath | None = None,
) -> CuspResult:
    """Solve for the two heterogeneous cusps of two coupled blocks.

    They are followed from the onset beta_c, so no first guess is needed.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".
        beta: The feedback strength, above beta_c. Give either this or `excess`.
        excess: The relative distance from the onset, so that beta = beta_c (1 + excess).
        alpha: The sensitivity to the stimulus.
        asymmetry: K, between -1 and 1. The two blocks take the shares eps (1 + K) and eps (1 - K)
            of their input from each other.
        blocks: With `high`, the number of all-to-all blocks, in place of two blocks.
        high: How many of those blocks have the activity x1. The others have x2.
        digits: The number of correct significant digits.
        certify: Also prove that each cusp is generic, and give bounds on each value.
        mode: Which local maximum of the density to use, counted from the left. By default it is
            the highest.
        plot: A PNG, SVG or PDF file for a figure of the cusps within their fold curves.

    Returns:
        A result with the `scalar` cusp (`z_c`, `x_c`, `beta_c`, `u_c`) and the `cusps`, of which
        the one with x1 > x2 comes first. Each has `eps`, `u`, `x1` and `x2` as mpmath numbers,
        and `certified`. The result also has `notes`, `folds()`, `plot(ax)` and `as_json()`.

    Raises:
        InputError: If beta does not exceed beta_c, or the density has no smooth maximum.
        NoResult: If the branch of cusps ends before this beta.

    Example:
        >>> import thresholdnet as tn
        >>> first = tn.cusp("gamma(4, 0.8)", beta=4, certify=True).cusps[0]
        >>> f"{float(first.eps):.10f}", first.certified
        ('0.0367497138', True)
    """
    if (beta is None) == (excess is None):
        raise InputError("give exactly one of beta and excess")
    path = destination(plot)
    request = _request(law, mode, alpha, read_coupling(asymmetry, blocks, high), digits, certify)
    problem = _at(request.base, beta, excess)
    result = _solve(request, problem, _scalar(request, [problem]))
    save(result.plot, path)
    return result


@serial()
def cusp_curve(
    law: LawLike,
    excesses: Iterable[Number],
    *,
    alpha: Number = 1,
    asymmetry: Number = 0,
    blocks: int | None = None,
    high: int | None = None,
    digits: int = 30,
    mode: int | None = None,
) -> CuspCurve:
    """Solve for the cusps at many values of beta, in one pass along their branch.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".
        excesses: The values of beta/beta_c - 1, in any order.
        alpha: The sensitivity to the stimulus.
        asymmetry: K, between -1 and 1. The two blocks take the shares eps (1 + K) and eps (1 - K)
            of their input from each other.
        blocks: With `high`, the number of all-to-all blocks, in place of two blocks.
        high: How many of those blocks have the activity x1. The others have x2.
        digits: The number of correct significant digits.
        mode: Which local maximum of the density to use, counted from the left. By default it is
            the highest.

    Returns:
        A list with the result of `cusp` at each excess. Its `arrays()` has each value as floats.

    Raises:
        NoResult: If the branch ends on the way. Its `results` has the points before the end.

    Example:
        >>> import thresholdnet as tn
        >>> tn.cusp_curve("logistic(0, 1)", [0.01, 0.1]).arrays()["eps"].round(6).tolist()
        [0.003307, 0.030877]
    """
    if isinstance(excesses, str) or not isinstance(excesses, Iterable):
        raise InputError("the excesses must be a list or an array of numbers")
    request = _request(law, mode, alpha, read_coupling(asymmetry, blocks, high), digits, False)
    problems = [_at(request.base, None, excess) for excess in excesses]
    scalar, found = _scalar(request, problems), {}
    try:
        for problem in sorted(set(problems), key=_excess):
            found[problem] = _solve(request, problem, scalar)
    except NoResult as reason:
        ending = BranchEnded(str(reason))
        ending.results = CuspCurve(found[problem] for problem in problems if problem in found)
        raise ending from None
    return CuspCurve(found[problem] for problem in problems)


@dataclass(frozen=True)
class _Request:
    base: CuspProblem
    coupling: Coupling
    branches: list[CuspBranch]
    digits: int
    certify: bool
    notes: tuple[str, ...]


def _request(
    law: LawLike, mode: int | None, alpha: Number, coupling: Coupling, digits: int, certify: bool
) -> _Request:
    chosen, notes = choose_mode(read_law(law), mode, flat=True)
    base = CuspProblem(chosen, None, None, coupling.asymmetry, read_alpha(alpha), coupling.scale)
    branches = [CuspBranch(base, side) for side in ((1, -1) if base.asymmetry else (1,))]
    digits = integer(digits, "digits", 1, MAX_DIGITS)
    return _Request(base, coupling, branches, digits, certify, notes)


def _at(problem: CuspProblem, beta: object, excess: object) -> CuspProblem:
    if beta is None:
        problem = replace(problem, excess=number(excess, "the excess"))
    else:
        problem = replace(problem, beta=number(beta, "beta"))
    require_in_range(problem)
    return problem


def _excess(problem: CuspProblem) -> Fraction:
    assert problem.excess is not None
    return Fraction(problem.excess.p, problem.excess.q)


def _scalar(request: _Request, problems: list[CuspProblem]) -> Solution:
    longest = max(problems, key=input_bits, default=replace(request.base, excess=sp.S.One))
    return scalar_cusp(longest, request.digits)


def _solve(request: _Request, problem: CuspProblem, scalar: Solution) -> CuspResult:
    coupling, found, ended = request.coupling, [], []
    for branch in request.branches:
        try:
            found.append(solve_cusp(problem, branch, request.digits, request.certify))
        except NoResult as reason:
            if coupling.blocks and branch.side > 0:  # the other cusp must not pass for this one
                raise
            ended.append(str(reason))
    if not found:
        raise NoResult("; ".join(ended))
    found += mirror_images(problem, found[0])
    rounding = dict.fromkeys(note for solution in (scalar, *found) for note in solution.notes)
    return CuspResult(
        law=str(problem.mode.law),
        scalar=ScalarCusp(**scalar.numbers),
        beta=found[0].numbers["beta"],
        excess=found[0].numbers["excess"],
        cusps=tuple(map(_shown, found)),
        digits=request.digits,
        notes=(*request.notes, *ended, *rounding),
        alpha=problem.alpha,
        asymmetry=problem.asymmetry,
        blocks=coupling.blocks,
        high=coupling.high,
    )


def _shown(found: Solution) -> Cusp:
    values = {name: found.numbers[name] for name in CUSP_VALUES}
    certified = found.enclosure is not None
    return Cusp(**values, certified=certified, enclosure=found.enclosure, reason=found.refusal)
