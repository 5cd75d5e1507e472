"""A point from a guess: its certificate, its digits, and its reduced equation."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import sympy as sp
from flint import acb, arb, ctx

from thresholdnet.bifurcations.found import Found
from thresholdnet.bifurcations.newton import Candidate, from_guess, refined, working_bits
from thresholdnet.certify.bifurcations import (
    Measured,
    enclose_point,
    measure,
    require_generic,
    require_spectrum,
)
from thresholdnet.certify.krawczyk import Box, Refused, nonzero
from thresholdnet.cusps.digits import COINCIDENCE, Settled, bits_for, settle
from thresholdnet.decimals import nearest
from thresholdnet.errors import NoResult
from thresholdnet.formula import size
from thresholdnet.instances.numbers import NoValue
from thresholdnet.laws.evaluation.balls import BALLS, around, to_mpf
from thresholdnet.normal_forms.balls import Balls
from thresholdnet.normal_forms.expansion import NotSmooth
from thresholdnet.normal_forms.polynomials import Monomial, Polynomial
from thresholdnet.normal_forms.problem import Problem
from thresholdnet.perturbation.numerical_roots import Enclosed

MAX_BITS = 2**13  # to which a coefficient of the reduced equation is refined
_SIGN = "the leading entries of v"


def solve_point(problem: Problem, guess: Sequence[sp.Expr], digits: int) -> Found:
    bits = bits_for(30)
    with ctx.workprec(working_bits(bits)):
        candidate = from_guess(problem, [Balls().value(x, {}).mid() for x in guess], bits)
        centre = tuple(
            sp.Rational(sp.Float(to_mpf(x), precision=ctx.prec)) for x in candidate.centre
        )
    point = _Point(problem, centre, digits)
    if candidate.regular:
        try:
            return _enclosed(point, max(bits, bits_for(digits)))
        except NoResult as refusal:
            return _estimated(point, candidate, bits, str(refusal))
    return _estimated(point, candidate, bits, "the Jacobian of the conditions is singular")


@dataclass(frozen=True)
class _Point:
    """The zero of the conditions that Newton's method has found at `centre`."""

    problem: Problem
    centre: tuple[sp.Rational, ...]
    digits: int

    @property
    def input_bits(self) -> int:
        return max(map(size, self.problem.field))


@lru_cache(maxsize=64)
def _proved(point: _Point, bits: int) -> tuple[Box, Measured]:
    """Return a box that is proved to hold exactly one zero, and the enclosures on it."""
    with ctx.workprec(working_bits(bits)):
        found = refined(point.problem, [BALLS.constant(x).mid() for x in point.centre], bits)
        box = [around(x, found.error) for x in found.centre]
        box = enclose_point(point.problem, found.border, box)
        return box, measure(point.problem, box)


def _fault(kind: str, measured: Measured, bits: int) -> str | None:
    """Return the reason why an enclosed point is not shown to be generic, if there is one."""
    try:
        with ctx.workprec(working_bits(bits)):
            require_spectrum(kind, measured.others)
            require_generic(measured.coefficients)
    except Refused as refusal:
        return str(refusal)
    return None


def _enclosed(point: _Point, bits: int) -> Found:
    """Raise the precision until the point is proved generic and all its digits are fixed."""
    problem, deep = point.problem, 8 * bits_for(30) + bits
    try:
        if _fault(problem.kind, _proved(point, bits)[1], bits):
            bits = deep
    except Refused:
        bits = deep
    defined = [k for k, x in _proved(point, bits)[1].coefficients.items() if x.is_finite()]
    names, used = [f"`{x}`" for x in problem.variables], [bits]

    def enclose(wanted: int) -> dict[str, arb]:
        used.append(max(wanted, bits))
        box, measured = _proved(point, used[-1])
        balls = dict(zip(names, box, strict=False)) | {k: measured.coefficients[k] for k in defined}
        if measured.kernel and defined:  # the sign of v rests on which of its entries are zero
            first = [*map(nonzero, measured.kernel.v), True].index(True)
            balls[_SIGN] = sum(map(abs, measured.kernel.v[:first]), arb())
        return balls

    keys = list(enclose(bits))
    settled = settle(enclose, keys, point.digits, point.input_bits, keys)
    measured = _proved(point, used[-1])[1]
    return Found(
        [_rounded(settled.numbers[name], point.digits) for name in names],
        {name: _rounded(settled.numbers[name], point.digits) for name in defined},
        _fault(problem.kind, measured, used[-1]),
        partial(_reduced, point, used[-1]) if measured.kernel and defined else None,
        _notes(settled),
    )


def _notes(settled: Settled) -> tuple[str, ...]:
    """Return a note on each tie in rounding, and one on all the values that were set to zero."""
    ties = [note for name, note in settled.notes.items() if settled.numbers[name]]
    if zeros := ", ".join(name for name in settled.notes if not settled.numbers[name]):
        return (
            *ties,
            f"taken as 0, with which they agree to {COINCIDENCE} digits or more: {zeros}",
        )
    return tuple(ties)


def _estimated(point: _Point, candidate: Candidate, bits: int, refusal: str) -> Found:
    """Return a point that no box is proved to hold, with the digits that Newton's steps suggest."""
    with ctx.workprec(working_bits(bits)):
        box = [around(x, candidate.error) for x in candidate.centre]
        try:
            coefficients = measure(point.problem, box).coefficients
        except NotSmooth as reason:
            raise NotSmooth(f"at the point that Newton's method found, {reason}") from None
    zeros = "".join(f", and `{k}` may be zero" for k, x in coefficients.items() if not nonzero(x))
    return Found(
        [_rounded(x, point.digits) for x in box[: len(point.problem.variables)]],
        {name: _rounded(x, point.digits) for name, x in coefficients.items() if x.is_finite()},
        f"{refusal}{zeros}, so the point is possibly degenerate, or not isolated",
        notes=("the digits rest on the steps of Newton's method, and are not proved",),
    )


def _rounded(x: Any, digits: int) -> sp.Expr:
    """Return a number, or the digits that a ball fixes, as a float that prints just those."""
    text = nearest(x, digits)
    if text == "0" or text.startswith("["):
        return sp.S.Zero
    return sp.Float(text, len(text.partition("e")[0].replace(".", "").lstrip("-0")))


@lru_cache(maxsize=64)
def _terms(point: _Point, order: int, bits: int) -> Polynomial:
    box, measured = _proved(point, bits)
    assert measured.kernel
    with ctx.workprec(working_bits(bits)):
        return point.problem.reduced(Balls(), box, measured.kernel, order)


def _reduced(point: _Point, start: int, order: int) -> dict[Monomial, sp.Expr]:
    """Return the terms of the reduced equation. Those that look like zero are left out."""
    keys = {str(key): key for key in _terms(point, order, start)}

    def enclose(bits: int) -> dict[str, arb]:
        terms = _terms(point, order, max(bits, start))
        return {name: terms[key] for name, key in keys.items()}

    numbers = settle(enclose, keys, point.digits, point.input_bits, keys).numbers
    terms = {}
    for name, key in keys.items():
        if near := _rounded(numbers[name], point.digits):
            terms[key] = sp.sign(near) * Coefficient(point, order, key, abs(near))
    return terms


class Coefficient(Enclosed):
    """The size of one coefficient of a reduced equation. It prints as the float `near`, and
    `evalf` encloses the point again to give it to any precision."""

    is_positive = True
    __slots__ = ("key", "near", "order", "point")

    def __new__(cls, point: _Point, order: int, key: Monomial, near: sp.Float) -> Any:
        number = sp.AtomicExpr.__new__(cls)
        number.point, number.order, number.key, number.near = point, order, key, near
        return number

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.point, self.order, self.key, self.near

    def _hashable_content(self) -> tuple[Any, ...]:
        problem = self.point.problem
        return (self.near, self.key, *self.point.centre, *problem.field, *problem.variables)

    def _sympystr(self, printer: Any) -> Any:
        return printer._print(self.near)

    _latex = _sympyrepr = _pretty = _sympystr

    def ball(self) -> acb:
        bits = 2 ** max(ctx.prec - 1, 256).bit_length()
        while bits <= MAX_BITS:
            with suppress(Refused):
                value = _terms(self.point, self.order, bits)[self.key]
                if value.rel_accuracy_bits() >= ctx.prec:
                    return acb(abs(value))
            bits *= 2
        raise NoValue(f"a coefficient of a reduced equation is known to at most {MAX_BITS} bits")
