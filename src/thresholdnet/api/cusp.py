"""The heterogeneous cusps of two groups of blocks, to any number of digits."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp
from flint import ctx
from mpmath import mp

from thresholdnet.api.arguments.coupling import Coupling, Number, read_coupling
from thresholdnet.api.digits import Settled, settle
from thresholdnet.certify.cusps.certificate import enclose_cusp, require_generic, sound_values
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.cusps.continuation import CuspBranch
from thresholdnet.cusps.problem import CuspProblem, Values
from thresholdnet.decimals import nearest, outward
from thresholdnet.errors import InputError, NoResult
from thresholdnet.formula import integer, number, positive, size
from thresholdnet.laws import LawLike, choose_mode, read_law
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.precision import serial
from thresholdnet.results.cusp import REAL, SCALAR, Cusp, CuspCurve, CuspResult, ScalarCusp
from thresholdnet.results.figures import destination, save

MAX_DIGITS = 1000
MIN_EXCESS, MAX_EXCESS = sp.Rational(1, 10**300), sp.Integer(10**6)


class BranchEnded(NoResult):
    """`results` has the points of a curve before its end, in the order in which they were given."""

    results: CuspCurve


@serial()
def cusp(
    law: LawLike,
    *,
    beta: Number = None,
    excess: Number = None,
    alpha: Number = 1,
    asymmetry: Number = 0,
    blocks: int | None = None,
    high: int | None = None,
    digits: int = 30,
    certify: bool = False,
    mode: int | None = None,
    plot: str | os.PathLike[str] | None = None,
) -> CuspResult:
    """The two cusps at `beta`, or at beta = beta_c (1 + excess), continued from the onset.

    They are those of two blocks with an `asymmetry`, or of all-to-all `blocks` of which `high`
    have the activity x1. Values are mpmath numbers with `digits` correct significant digits.
    `certify` adds a proof that each cusp is generic, and an enclosure of each value. `plot` names a
    file for the figure. Raises NoResult if the branches end before this beta.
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
    """A list with `cusp` at each excess, found in one pass along the branch.

    If the branch ends on the way, the NoResult that is raised has the earlier points as `results`.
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
    base = CuspProblem(
        chosen, None, None, coupling.asymmetry, positive(alpha, "alpha"), coupling.scale
    )
    branches = [CuspBranch(base, side) for side in ((1, -1) if base.asymmetry else (1,))]
    digits = integer(digits, "digits", 1, MAX_DIGITS)
    return _Request(base, coupling, branches, digits, certify, notes)


def _at(problem: CuspProblem, beta: Number, excess: Number) -> CuspProblem:
    if beta is None:
        exact = number(excess, "the excess")
        problem = replace(problem, excess=exact)
        above, within = exact > 0, MIN_EXCESS <= exact <= MAX_EXCESS
    else:
        problem = replace(problem, beta=number(beta, "beta"))
        with ctx.workprec(problem.mode.bits + 2 * size(problem.beta) + 64):
            ball = problem.constants()["excess"]
            above = ball > 0
            within = not (ball < BALLS.constant(MIN_EXCESS) or ball > int(MAX_EXCESS))
    if not above:
        with ctx.workprec(problem.mode.bits):
            beta_c = nearest(problem.constants()["beta_c"], 20)
        raise InputError(f"there is no cusp unless beta exceeds beta_c = {beta_c}")
    if not within:
        raise InputError("the excess beta/beta_c - 1 is past the limits of 1e-300 and 1e6")
    return problem


def _excess(problem: CuspProblem) -> Fraction:
    assert problem.excess is not None
    return Fraction(problem.excess.p, problem.excess.q)


def _input_bits(problem: CuspProblem) -> int:
    data = (problem.beta, problem.excess, problem.asymmetry, problem.alpha)
    return problem.mode.bits + sum(max(abs(x.p), x.q).bit_length() for x in data if x is not None)


def _scalar(request: _Request, problems: list[CuspProblem]) -> Settled:
    problem = max(problems, key=_input_bits, default=replace(request.base, excess=sp.S.One))

    def enclose(bits: int) -> Values:
        with ctx.workprec(bits + _input_bits(problem)):
            return problem.constants()

    return settle(enclose, SCALAR, request.digits, _input_bits(problem), ("z_c", "u_c"))


def _solve(request: _Request, problem: CuspProblem, scalar: Settled) -> CuspResult:
    coupling, found, ended = request.coupling, [], []
    for branch in request.branches:
        try:
            found.append(_settled(problem, branch, request.digits))
        except NoResult as reason:
            if coupling.blocks and branch.side > 0:  # the other cusp must not pass for this one
                raise
            ended.append(str(reason))
    if not found:
        raise NoResult("; ".join(ended))
    cusps = [_cusp(request, problem, settled) for settled in found]
    if not problem.asymmetry:
        cusps.append(_mirrored(cusps[0]))
    taken = (n for s in (scalar, *found) for k, n in s.notes.items() if not _certain(problem, k))
    return CuspResult(
        law=str(problem.mode.law),
        scalar=ScalarCusp(**scalar.numbers),
        beta=found[0].numbers["beta"],
        excess=found[0].numbers["excess"],
        cusps=tuple(cusps),
        digits=request.digits,
        notes=(*request.notes, *ended, *dict.fromkeys(taken)),
        alpha=problem.alpha,
        asymmetry=problem.asymmetry,
        blocks=coupling.blocks,
        high=coupling.high,
    )


def _certain(problem: CuspProblem, name: str) -> bool:
    """Whether this value is known exactly, so that if it looks like a tie or zero, it is that."""
    if name == "z_c":
        return isinstance(problem.mode.exact(), sp.Rational)
    return name == ("excess" if problem.beta is None else "beta")


def _settled(problem: CuspProblem, branch: CuspBranch, digits: int) -> Settled:
    """Offer the core smaller and smaller boxes, until one gives every digit."""

    def enclose(bits: int) -> Values:
        box = branch.box(problem, bits)
        with ctx.workprec(branch.bits):
            return enclose_cusp(problem, box)

    vanishing = ("u", "u_shift", "z1", "z2")
    return settle(enclose, (*REAL, "beta", "excess"), digits, _input_bits(problem), vanishing)


def _cusp(request: _Request, problem: CuspProblem, settled: Settled) -> Cusp:
    found = Cusp(**{name: settled.numbers[name] for name in REAL})
    if not request.certify:
        return found
    try:
        require_generic(settled.balls)
        balls = sound_values(problem, settled.balls)
    except Refused as refusal:
        return replace(found, reason=str(refusal))
    enclosure = {k: outward(balls[k], request.digits) for k in (*REAL, *SCALAR) if k in balls}
    return replace(found, certified=True, enclosure=enclosure)


def _mirrored(c: Cusp) -> Cusp:
    """The cusp with the blocks exchanged, which is exact for symmetric coupling."""
    enclosure = None
    if c.enclosure:
        e, (low, high) = c.enclosure, c.enclosure["contrast"]
        enclosure = {**e, "x1": e["x2"], "x2": e["x1"], "z1": e["z2"], "z2": e["z1"]}
        enclosure["contrast"] = (high.copy_negate(), low.copy_negate())
    contrast = mp.fneg(c.contrast, exact=True)
    return replace(c, x1=c.x2, x2=c.x1, z1=c.z2, z2=c.z1, contrast=contrast, enclosure=enclosure)
