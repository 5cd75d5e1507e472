"""The numbers that several commands take, each read exactly and checked in this one place."""

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import integer, number, positive

LARGEST = 2 * 10**100  # a little past the stated limit, so that any number of 100 digits passes
MAX_STARTS = 1_000_000


def read_beta(beta: object) -> sp.Rational:
    feedback = number(beta, "beta")
    if feedback < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    return feedback


def read_alpha(alpha: object) -> sp.Rational:
    return positive(alpha, "alpha")


def read_eps(eps: object) -> sp.Rational:
    coupling = number(eps, "eps")
    if not 0 <= coupling <= 1:
        raise InputError(f"eps must lie between 0 and 1, and is {eps}")
    return coupling


def read_starts(starts: object) -> int | None:
    return None if starts is None else integer(starts, "the number of starts", 1, MAX_STARTS)


def float_sized(value: object, what: str) -> sp.Rational:
    """Read an exact number of a size that floating point can work with. Every command that computes
    in floats has this one limit on beta, u and alpha."""
    exact = number(value, what)
    if exact and not sp.Rational(1, LARGEST) <= abs(exact) <= LARGEST:
        raise InputError(f"{what} is past the limit: it must be 0, or from 1e-100 to 1e100 in size")
    return exact
