"""Turn what a user gives (text, a SymPy CDF, a frozen SciPy distribution) into a Law."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import CONSTANTS, FUNCTIONS, number, parse, shown, size
from thresholdnet.laws.families import FAMILIES, Family, z
from thresholdnet.laws.law import Component, Law
from thresholdnet.laws.survey import require_cdf

LawLike = Any  # a Law, text, a SymPy expression in one symbol, or a frozen scipy.stats distribution

MAX_LAW_DIGITS = 100  # of any number in a law
LIMITS = {"shape": 10_000, "sigma": 10, "mu": 200}  # on the size of these parameters


def read_law(source: LawLike) -> Law:
    """The law that `source` describes."""
    if isinstance(source, Law):
        return source
    if isinstance(source, str):
        return _from_text(source)
    if isinstance(source, sp.Expr):
        if len(source.free_symbols) != 1:
            raise InputError("a CDF given as a SymPy expression must have exactly one symbol")
        return _from_text(str(source.subs(*source.free_symbols, z)))
    if hasattr(source, "dist") and hasattr(source, "kwds"):
        return _from_scipy(source)
    raise InputError(
        "a law is text, a SymPy expression or a frozen scipy.stats distribution, "
        f"not {type(source).__name__}"
    )


@lru_cache(maxsize=256)
def _from_text(text: str) -> Law:
    parts: dict[sp.Symbol, Component] = {}

    def stand_in(name: str, /, *values: sp.Expr, **named: sp.Expr) -> sp.Symbol:
        symbol = sp.Dummy(name)
        parts[symbol] = _component(name, values, named)
        return symbol

    families = {name: partial(stand_in, name) for name in FAMILIES}
    expr = parse(text, {"z": z, **CONSTANTS}, {**families, **FUNCTIONS})
    _require_short(expr)
    weights = {symbol: expr.diff(symbol) for symbol in parts}
    if not all(weight.is_number and weight >= 0 for weight in weights.values()):
        raise InputError("a mixture is a sum of laws, each times a constant that is not negative")
    components = [replace(parts[s], weight=w) for s, w in weights.items() if w != 0]
    rest, left = expr.subs(dict.fromkeys(parts, 0)), 1 - sum(weights.values(), sp.S.Zero)
    notes: tuple[str, ...] = ()
    if rest.has(z) and left > 0:
        typed = _typed(rest / left, text)
        components.append(replace(typed, weight=left))
        notes = ("the formula is taken for z > 0, and as 0 elsewhere",) * typed.family.half_line
    elif not parts:
        raise InputError(f"{shown(text)} is not a CDF: it does not depend on z")
    elif rest != 0 or sp.expand(left) != 0:
        raise InputError(f"the weights of a mixture must add up to 1, and in {shown(text)} do not")
    return Law(" ".join(text.split()), tuple(components), notes)


def _component(name: str, values: tuple[sp.Expr, ...], named: dict[str, sp.Expr]) -> Component:
    family = FAMILIES[name]
    names = [str(parameter) for parameter in family.parameters]
    shift = named.pop("shift", sp.S.Zero)
    if not shift.is_number:
        raise InputError(f"the shift of {name} must be a number")
    _require_short(shift)
    if len(values) > len(names) or sorted(named) != sorted(names[len(values) :]):
        raise InputError(f"write the law as {name}({', '.join(names)})")
    part = Component(family, (*values, *(named[key] for key in names[len(values) :])), shift=shift)
    for parameter, value in part.parameters.items():
        if not value.is_number:
            raise InputError(f"the {parameter} of {name} must be a number")
        _require_short(value)
        if parameter in family.positive and not value > 0:
            raise InputError(f"the {parameter} of {name} must be positive, not {value}")
        limit = LIMITS.get(str(parameter))
        if limit and abs(value) > limit:
            raise InputError(f"the {parameter} of {name} is past the limit of {limit}")
    return part


def _require_short(expr: sp.Expr) -> None:
    if size(expr) > MAX_LAW_DIGITS * 10 / 3:
        raise InputError(f"a number in the law is past the limit of {MAX_LAW_DIGITS} digits")


def _typed(cdf: sp.Expr, text: str) -> Component:
    """The formula as a CDF on the whole line or, failing that, on z > 0."""
    reasons = []
    for half_line in (False, True):
        part = Component(Family(cdf, half_line=half_line))
        try:
            require_cdf(part, Law(text, (part,)).bits)
        except InputError as reason:
            reasons.append(reason)
        else:
            return part
    raise InputError(f"{shown(text)} is not a CDF: {reasons[0]}; and on z > 0 alone, {reasons[1]}")


def _from_scipy(frozen: Any) -> Law:
    known = {
        family.scipy[0]: (name, family.scipy[1])
        for name, family in FAMILIES.items()
        if family.scipy
    }
    if frozen.dist.name not in known:
        raise InputError(f"scipy.stats.{frozen.dist.name} is not one of {', '.join(known)}")
    name, convert = known[frozen.dist.name]
    keys = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(keys, frozen.args, strict=False)), **frozen.kwds}
    exact = {key: number(given[key], key) for key in keys}
    if exact["scale"] <= 0:
        raise InputError(f"the scale of {name} must be positive, not {given['scale']}")
    *values, shift = convert(*exact.values())
    return _from_text(f"{name}({', '.join(map(str, values))}{f', shift={shift}' * bool(shift)})")
