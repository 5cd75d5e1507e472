"""A cusp to so many correct digits, its certificate, and its mirror image."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import sympy as sp
from flint import ctx
from mpmath import mp

from thresholdnet.certify.cusps.certificate import enclose_cusp, require_generic, sound_values
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.cusps.continuation import CuspBranch
from thresholdnet.cusps.digits import Settled, settle
from thresholdnet.decimals import nearest, outward
from thresholdnet.errors import InputError
from thresholdnet.formula import size
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.cusp_problem import CUSP_VALUES, SCALAR_VALUES, CuspProblem, Values

MIN_EXCESS, MAX_EXCESS = sp.Rational(1, 10**300), sp.Integer(10**6)
_EXCHANGED = {"x1": "x2", "x2": "x1", "z1": "z2", "z2": "z1"}


@dataclass(frozen=True)
class Solution:
    """A cusp's values, as mpmath numbers. There is an `enclosure` only if it is proved generic."""

    numbers: Values
    notes: tuple[str, ...]  # on values that were taken for zero, or for a tie in rounding
    enclosure: Mapping[str, tuple[Decimal, Decimal]] | None = None
    refusal: str | None = None  # why a certificate that was asked for is missing


def require_in_range(problem: CuspProblem) -> None:
    """Refuse a feedback that is not above beta_c, or whose excess is past the limits."""
    if problem.excess is not None:
        above, within = problem.excess > 0, MIN_EXCESS <= problem.excess <= MAX_EXCESS
    else:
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


def scalar_cusp(problem: CuspProblem, digits: int) -> Solution:
    def enclose(bits: int) -> Values:
        with ctx.workprec(bits + input_bits(problem)):
            return problem.constants()

    settled = settle(enclose, SCALAR_VALUES, digits, input_bits(problem), ("z_c", "u_c"))
    return Solution(settled.numbers, _notes(problem, settled))


def solve_cusp(problem: CuspProblem, branch: CuspBranch, digits: int, certify: bool) -> Solution:
    """Solve for a cusp, in smaller and smaller boxes until one is proved to fix every digit."""

    def enclose(bits: int) -> Values:
        box = branch.box(problem, bits)
        with ctx.workprec(branch.bits):
            return enclose_cusp(problem, box)

    names, vanishing = (*CUSP_VALUES, "beta", "excess"), ("u", "u_shift", "z1", "z2")
    settled = settle(enclose, names, digits, input_bits(problem), vanishing)
    found = Solution(settled.numbers, _notes(problem, settled))
    if not certify:
        return found
    try:
        require_generic(settled.balls)
        balls = sound_values(problem, settled.balls)
    except Refused as refusal:
        return replace(found, refusal=str(refusal))
    enclosed = (name for name in (*CUSP_VALUES, *SCALAR_VALUES) if name in balls)
    return replace(found, enclosure={name: outward(balls[name], digits) for name in enclosed})


def mirror_images(problem: CuspProblem, cusp: Solution) -> list[Solution]:
    """Return the cusp with its blocks exchanged, if the coupling is symmetric. The same certificate
    holds for it."""
    if problem.asymmetry:
        return []
    numbers = _exchanged(cusp.numbers, lambda x: mp.fneg(x, exact=True))
    enclosure = cusp.enclosure and _exchanged(
        cusp.enclosure, lambda ends: (ends[1].copy_negate(), ends[0].copy_negate())
    )
    return [replace(cusp, numbers=numbers, enclosure=enclosure)]


def input_bits(problem: CuspProblem) -> int:
    data = (problem.beta, problem.excess, problem.asymmetry, problem.alpha)
    return problem.mode.bits + sum(max(abs(x.p), x.q).bit_length() for x in data if x is not None)


def _exchanged(values: Mapping[str, Any], negated: Callable[[Any], Any]) -> Values:
    swapped = {name: values[_EXCHANGED.get(name, name)] for name in values}
    return swapped | {"contrast": negated(values["contrast"])}


def _notes(problem: CuspProblem, settled: Settled) -> tuple[str, ...]:
    """Return the notes on values taken for a tie or zero. A value known exactly needs no note."""
    exact = {"excess" if problem.beta is None else "beta"}
    if "z_c" in settled.notes and isinstance(problem.mode.exact(), sp.Rational):
        exact.add("z_c")
    return tuple(note for name, note in settled.notes.items() if name not in exact)
