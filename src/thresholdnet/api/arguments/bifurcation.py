"""Read the arguments of `bifurcation` and of `at`. Text is refused, since SymPy would run it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from thresholdnet.api.arguments.blowup import (
    read_expression,
    read_symbols,
    require_distinct,
    several,
)
from thresholdnet.errors import InputError
from thresholdnet.normal_forms.problem import NOUNS, Problem
from thresholdnet.perturbation.jets import Jet, symbols_in
from thresholdnet.perturbation.taylor import MAX_EXPONENT, brief
from thresholdnet.wording import counted, listed, printable

MAX_STATE = 12
MAX_PARTS = 5000  # different subexpressions of the field


def read_problem(field: Any, state: Any, kind: Any, parameters: Any) -> Problem:
    if not isinstance(kind, str) or kind not in NOUNS:
        raise InputError(f"the kind is one of {listed([*NOUNS])}, not {printable(repr(kind))}")
    if any(isinstance(x, set | frozenset | Mapping) for x in (field, state, parameters)):
        raise InputError(
            "give the field, the state and the parameters as lists, which have an order"
        )
    xs, ps = read_symbols(state, "the state variables"), read_symbols(parameters, "the parameters")
    least, needed = 2 if kind == "hopf" else 1, 2 if kind == "cusp" else 1
    if not least <= len(xs) <= MAX_STATE:
        raise InputError(
            f"a {NOUNS[kind]} takes from {least} to {MAX_STATE} state variables, not {len(xs)}"
        )
    if len(ps) != needed:
        raise InputError(f"a {NOUNS[kind]} takes {counted(needed, 'parameter')}, not {len(ps)}")
    if len(given := several(field)) != len(xs):
        raise InputError(
            f"the field must have one rate for each state variable, and has "
            f"{counted(len(given), 'rate')} for {counted(len(xs), 'variable')}"
        )
    rates = tuple(read_expression(y, f"the rate of {x}") for x, y in zip(xs, given, strict=True))
    _require_small(rates)
    used = set().union(*map(symbols_in, rates))
    require_distinct(used | {*xs, *ps})
    if len({*map(str, xs + ps)}) < len({*xs, *ps}):
        raise InputError("two of the state variables and parameters have the same name")
    for p in ps:
        if p in xs:
            raise InputError(f"{p} cannot be both a state variable and a parameter")
        if p not in used:
            raise InputError(f"the field does not hold the parameter {p}")
    return Problem(kind, rates, xs, ps)


def _require_small(rates: tuple[sp.Expr, ...]) -> None:
    seen, waiting = set[sp.Expr](), list(rates)
    while waiting:
        if (x := waiting.pop()) not in seen:
            seen.add(x)
            waiting += x.args
        if len(seen) > MAX_PARTS:
            raise InputError(f"the field is past the limit of {MAX_PARTS:,} different parts")
        if x.is_Pow and x.exp.is_Rational and abs(x.exp) > MAX_EXPONENT:
            raise InputError(f"the exponent {brief(x.exp)} is past the limit of {MAX_EXPONENT}")


def read_point(problem: Problem, given: Any) -> tuple[Problem, dict[sp.Symbol, sp.Expr], bool]:
    """Return the problem with the given constants put in, all values, and whether they are a guess.

    They are a guess if a state variable or a parameter has a float. A constant is always exact.
    """
    if not isinstance(given, Mapping):
        raise InputError("the point is a dict, from each symbol to its value")
    known = set(problem.variables).union(*map(symbols_in, problem.field))
    values, guess = {}, False
    for x in read_symbols(list(given), "the keys of the point"):
        value = given[x]
        if x in problem.variables:
            value, floats = _without_floats(value)
            guess = guess or floats
        values[x] = read_expression(value, f"the value of {x}")
    mentioned = known.union(*map(symbols_in, values.values()))
    require_distinct(mentioned | values.keys())
    if strangers := [str(x) for x in values if x not in mentioned]:
        raise InputError(f"the field does not hold {listed(strangers)}")
    for x in values.keys() - problem.variables:
        if guess and not values[x].free_symbols.isdisjoint(problem.variables):
            raise InputError(f"the constant {x} cannot depend on a guess: put that into the field")
    values = _resolved(values)
    constants = {x: value for x, value in values.items() if x not in problem.variables}
    field = (read_expression(x.xreplace(constants), "a rate") for x in problem.field)
    problem = replace(problem, field=tuple(field))
    _require_small((*problem.field, *values.values()))
    parts = sp.Tuple(*problem.field, *values.values())
    needed = {*problem.variables, *(parts.free_symbols if guess else ())}
    if missing := sorted(str(x) for x in needed - values.keys()):
        why = ". A guess needs a number for every constant" if guess else ""
        raise InputError(f"the point gives no value for {listed(missing)}{why}")
    if guess and (undefined := parts.atoms(Jet)):
        name = min(str(x.function) for x in undefined)
        raise InputError(f"a guess needs a formula for the undefined function {printable(name)}")
    return problem, values, guess


def _without_floats(value: Any) -> tuple[Any, bool]:
    """Return a value with its floats as fractions, and whether it had any."""
    try:
        expr = sp.sympify(value, strict=True)
    except sp.SympifyError:
        return value, False
    floats = expr.atoms(sp.Float)
    return expr.xreplace({x: sp.Rational(x) for x in floats}), bool(floats)


def _resolved(values: dict[sp.Symbol, sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
    """Put the values into each other, as in {y: b / a, b: 1 + a**2}."""
    done: dict[sp.Symbol, sp.Expr] = {}
    while waiting := [x for x in values if x not in done]:
        ready = [x for x in waiting if values[x].free_symbols.isdisjoint(waiting)]
        if not ready:
            raise InputError(
                f"the values of {listed([*map(str, waiting)])} are given in a circle: for a value "
                "that stays free, use a new symbol"
            )
        done |= {x: read_expression(values[x].xreplace(done), f"the value of {x}") for x in ready}
    return done
