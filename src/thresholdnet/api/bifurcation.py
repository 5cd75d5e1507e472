"""Folds, cusps and Hopf points of the user's own vector field."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, partial
from math import prod
from typing import Any

import sympy as sp

from thresholdnet.api.arguments.bifurcation import read_point, read_problem
from thresholdnet.api.blowup import guarded
from thresholdnet.bifurcations.equations import equations
from thresholdnet.bifurcations.exact import check_point
from thresholdnet.bifurcations.found import Found
from thresholdnet.bifurcations.numerical import solve_point
from thresholdnet.errors import InputError, NoResult
from thresholdnet.formula import integer
from thresholdnet.normal_forms.problem import NOUNS, Problem
from thresholdnet.perturbation.jets import in_sympy
from thresholdnet.results.bifurcation import Bifurcation, BifurcationPoint
from thresholdnet.wording import printable

MAX_DIGITS = 1000
MAX_ORDER = {"fold": 20, "cusp": 12}


@guarded()
def bifurcation(
    field: sp.Expr | Iterable[sp.Expr],
    state: sp.Symbol | Iterable[sp.Symbol],
    kind: str,
    parameters: sp.Symbol | Iterable[sp.Symbol],
) -> Bifurcation:
    """Find the conditions and the coefficients of a fold, a cusp or a Hopf point of your model.

    It does Appendix B for any vector field: exactly at an exact point, and with a proof from a
    guess. Other symbols in the field are constants, which may stay symbols at an exact point.

    Args:
        field: The rate of change of each state variable, as SymPy expressions.
        state: The state variables, at most 12, in the same order.
        kind: "fold", "cusp" or "hopf".
        parameters: The symbol that varies, or a list of two for a cusp.

    Returns:
        A result with the `equations` of that kind, ready for `blowup`, and `at(point, digits=30)`.
        That takes a dict of exact values, which it checks, or of floats, which are a guess. It
        gives the point's `values`, its `coefficients`, whether it is `certified`, and if not, the
        `reason`. At a fold or a cusp, `reduced(s, order)` gives the scalar equation, in s and the
        `offsets` of the parameters.

    Raises:
        InputError: If an argument is not SymPy's or is past a limit. From `at`, also if an exact
            point is not of that kind, or the field is not smooth there.
        NoResult: From `at`, if Newton's method does not converge.

    Example:
        >>> import sympy as sp
        >>> import thresholdnet as tn
        >>> x, y, a, b = sp.symbols("x y a b", positive=True)
        >>> brusselator = [a - (b + 1) * x + x**2 * y, b * x - x**2 * y]
        >>> hopf = tn.bifurcation(brusselator, [x, y], "hopf", b)
        >>> hopf.at({x: a, y: b / a, b: 1 + a**2}).coefficients
        {'frequency': a, 'lyapunov': -(a**2 + 2)/(2*a*(2*a**2 + 1)), 'transversality': 1/2}
        >>> point = hopf.at({x: 2.0, y: 2.4, b: 4.9, a: 2}, digits=10)
        >>> point.certified, point.coefficients["lyapunov"]
        (True, -0.1666666667)
    """
    problem = read_problem(field, state, kind, parameters)
    xs, ps = (", ".join(map(str, names)) for names in (problem.state, problem.parameters))
    return Bifurcation(
        f"Bifurcation: {NOUNS[kind]}s of the state {xs}, in {ps}",
        cache(partial(guarded()(equations), problem)),
        partial(_at, problem),
    )


@guarded()
def _at(problem: Problem, point: Any, digits: Any) -> BifurcationPoint:
    digits = integer(digits, "digits", 1, MAX_DIGITS)
    problem, given, is_guess = read_point(problem, point)
    start = [given[x] for x in problem.variables]
    found = solve_point(problem, start, digits) if is_guess else check_point(problem, start)
    values = dict(zip(problem.variables, found.values, strict=True))
    values |= {x: in_sympy(value) for x, value in given.items() if x not in values}
    constants = sp.Tuple(*problem.field, *start).free_symbols - set(problem.variables)
    taken = {x.name for x in (*constants, *values)}
    offsets = {p: _offset(p, taken) for p in problem.parameters}
    return BifurcationPoint(
        values,
        found.coefficients,
        found.reason is None,
        found.reason,
        offsets,
        NOUNS[problem.kind],
        (*found.notes, *_against_assumptions(values)),
        partial(_reduced, problem.kind, found, [*offsets.values()], constants),
    )


def _offset(parameter: sp.Symbol, taken: set[str]) -> sp.Symbol:
    """Return a symbol such as d_u, whose name is not taken yet."""
    name = f"d_{parameter.name}"
    while name in taken:
        name += "_"
    taken.add(name)
    return sp.Symbol(name, real=True)


def _against_assumptions(values: dict[sp.Symbol, sp.Expr]) -> Iterable[str]:
    for x, value in values.items():
        for sign in ("positive", "negative", "nonnegative", "nonpositive"):
            if x.assumptions0.get(sign) and getattr(value, f"is_{sign}") is False:
                yield f"{x} is declared {sign}, which SymPy may have used in the field, but is not"
                break


@guarded()
def _reduced(
    kind: str, found: Found, offsets: list[sp.Symbol], constants: set[sp.Symbol], s: Any, order: Any
) -> sp.Expr:
    if kind not in MAX_ORDER:
        raise InputError("only a fold or a cusp has a scalar equation, and a Hopf point has none")
    if not isinstance(s, sp.Symbol) or s.name in {x.name for x in (*offsets, *constants)}:
        raise InputError(
            f"s must be a SymPy symbol that is no constant and no offset, not {printable(repr(s))}"
        )
    order = integer(order, "the order", 1, MAX_ORDER[kind])
    if found.reduced is None:
        raise NoResult(f"this point has no reduced equation, as {found.reason}")
    symbols = [s, *offsets]
    return sp.Add(*(c * prod(symbols[k] for k in key) for key, c in found.reduced(order).items()))
