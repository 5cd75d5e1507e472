"""The heterogeneous cusps of two coupled blocks, to any number of digits."""

from collections.abc import Iterable
from dataclasses import replace
from operator import attrgetter

import sympy as sp
from flint import ctx
from mpmath import mp

from thresholdnet.api.arguments import Number, read_asymmetry
from thresholdnet.certify.cusp import certify_cusp
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.cusps.continuation import Branch
from thresholdnet.cusps.problem import Problem, Values
from thresholdnet.cusps.solver import solve
from thresholdnet.display.cusp import REAL, SCALAR, Cusp, CuspResult, ScalarCusp
from thresholdnet.display.decimals import nearest, outward
from thresholdnet.errors import InputError, NoResult
from thresholdnet.formula import integer, number, positive, size
from thresholdnet.laws import LawLike, Mode, choose_mode, read_law
from thresholdnet.laws.balls import BALLS, around, to_mpf
from thresholdnet.precision import serial

MAX_DIGITS = 1000
MIN_EXCESS, MAX_EXCESS = sp.Rational(1, 10**300), sp.Integer(10**6)


@serial()
def cusp(
    law: LawLike,
    *,
    beta: Number = None,
    excess: Number = None,
    alpha: Number = 1,
    asymmetry: Number = 0,
    digits: int = 30,
    certify: bool = False,
    mode: int | None = None,
) -> CuspResult:
    """The two cusps at `beta`, or at beta = beta_c (1 + excess), continued from the onset.

    Values are mpmath numbers with `digits` correct significant digits. `certify` adds a proof, and
    an enclosure of each value. Raises NoResult if both branches end before this beta.
    """
    if (beta is None) == (excess is None):
        raise InputError("give exactly one of beta and excess")
    chosen, notes = choose_mode(read_law(law), mode)
    problem = Problem(chosen, None, None, read_asymmetry(asymmetry), positive(alpha, "alpha"))
    problem = _at(problem, beta, excess)
    return _solve_all([problem], integer(digits, "digits", 1, MAX_DIGITS), certify, notes)[0]


@serial()
def cusp_curve(
    law: LawLike,
    excesses: Iterable[Number],
    *,
    alpha: Number = 1,
    asymmetry: Number = 0,
    digits: int = 30,
    mode: int | None = None,
) -> list[CuspResult]:
    """`cusp` at each excess, in one pass along the branch."""
    chosen, notes = choose_mode(read_law(law), mode)
    base = Problem(chosen, None, None, read_asymmetry(asymmetry), positive(alpha, "alpha"))
    problems = [_at(base, None, excess) for excess in excesses]
    rising = sorted(set(problems), key=attrgetter("excess"))
    results = _solve_all(rising, integer(digits, "digits", 1, MAX_DIGITS), False, notes)
    return list(map(dict(zip(rising, results, strict=True)).__getitem__, problems))


def _at(problem: Problem, beta: Number, excess: Number) -> Problem:
    if beta is None:
        exact = number(excess, "the excess")
        problem = replace(problem, excess=exact)
        above, within = exact > 0, MIN_EXCESS <= exact <= MAX_EXCESS
    else:
        problem = replace(problem, beta=number(beta, "beta"))
        with ctx.workprec(problem.mode.law.bits + 2 * size(problem.beta) + 64):
            ball = problem.constants(BALLS)["excess"]
            above = ball > 0
            within = not (ball < BALLS.constant(MIN_EXCESS) or ball > int(MAX_EXCESS))
    if not above:
        raise InputError(f"there is no cusp unless beta exceeds beta_c = {_beta_c(problem.mode)}")
    if not within:
        raise InputError("the excess beta/beta_c - 1 is past the limits of 1e-300 and 1e6")
    return problem


def _beta_c(mode: Mode) -> str:
    with ctx.workprec(mode.law.bits):
        return nearest(to_mpf(1 / mode.law.jet(mode.ball(), 1)[1]), 20)


def _solve_all(
    problems: list[Problem], digits: int, certify: bool, notes: tuple[str, ...]
) -> list[CuspResult]:
    if not problems:
        return []
    symmetric = problems[0].asymmetry == 0
    branches = [Branch(problems[0], side) for side in ((1,) if symmetric else (1, -1))]
    results = []
    for problem in problems:
        cusps, ended = [], []
        for branch in branches:
            try:
                values = solve(problem, digits, branch)
            except NoResult as reason:
                ended.append(str(reason))
                continue
            found = Cusp(**{name: values[name] for name in REAL})
            cusps.append(_certified(found, problem, digits, branch) if certify else found)
        if not cusps:
            raise NoResult("; ".join(ended))
        if symmetric:
            cusps.append(_mirrored(cusps[0]))
        scalar = ScalarCusp(*(values[name] for name in SCALAR))
        law, beta, excess = str(problem.mode.law), values["beta"], values["excess"]
        results.append(
            CuspResult(law, scalar, beta, excess, tuple(cusps), digits, (*notes, *ended))
        )
    return results


def _certified(found: Cusp, problem: Problem, digits: int, branch: Branch) -> Cusp:
    """Offer the core smaller and smaller boxes, until it proves one that gives all the digits."""
    reason = "the enclosure stays wider than the digits asked for"
    for attempt in range(4):
        bits = (4 * digits + 64) << attempt
        z = branch.fields(problem, bits)
        with ctx.workprec(branch.bits + bits):
            box = [around(x, branch.reach(z, x) * BALLS.rational(1, 2 ** (bits - 4))) for x in z]
            try:
                balls: Values = certify_cusp(problem, box)
            except Refused as refusal:
                reason = str(refusal)
                continue
            if all(
                balls[k].rel_accuracy_bits() > 3.33 * digits + 8 for k in REAL if getattr(found, k)
            ):
                enclosure = {k: outward(balls[k], digits) for k in (*REAL, *SCALAR)}
                return replace(found, certified=True, enclosure=enclosure)
    return replace(found, reason=reason)


def _mirrored(c: Cusp) -> Cusp:
    """The cusp with the blocks exchanged, which is exact for symmetric coupling."""
    enclosure = None
    if c.enclosure:
        e, (low, high) = c.enclosure, c.enclosure["contrast"]
        enclosure = {**e, "x1": e["x2"], "x2": e["x1"], "z1": e["z2"], "z2": e["z1"]}
        enclosure["contrast"] = (high.copy_negate(), low.copy_negate())
    contrast = mp.fneg(c.contrast, exact=True)
    return replace(c, x1=c.x2, x2=c.x1, z1=c.z2, z2=c.z1, contrast=contrast, enclosure=enclosure)
