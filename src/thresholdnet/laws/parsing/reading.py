"""Turn what a user gives (text, a SymPy CDF, a frozen SciPy distribution) into a Law."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import number, parse, shown, size
from thresholdnet.laws.bounds.cdf_proof import prove_cdf
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.evaluation.sample_grid import TooRough, resolving_bits
from thresholdnet.laws.evaluation.stable_rewrite import lowest_terms
from thresholdnet.laws.families.family import HALF_LINE, LINE, Family
from thresholdnet.laws.families.special import z
from thresholdnet.laws.families.table import FAMILIES
from thresholdnet.laws.law import Law
from thresholdnet.laws.parsing.piecewise import as_text
from thresholdnet.laws.parsing.terms import FamilyTerm, parse_terms, split_at_support

MAX_LAW_DIGITS = 100  # of any number in a law
MAX_SHAPE = 10_000  # on the size of a shape parameter
LIMITS = {"sigma": 10, "mu": 200}  # on the size of a lognormal's parameters

Support = tuple[sp.Expr, sp.Expr]
_INFINITE = re.compile(r"([-+−]?) ?(?:inf|infinity|oo|∞)", re.IGNORECASE)


def read_law(source: object) -> Law:
    """Return the law that `source` describes."""
    if isinstance(source, Law):
        return source
    if isinstance(source, str):
        return _from_text(source)
    if isinstance(source, sp.Expr):
        if len(source.free_symbols) != 1:
            raise InputError("a CDF given as a SymPy expression must have exactly one symbol")
        return _from_text(as_text(source.subs(*source.free_symbols, z)))
    if hasattr(source, "dist") and hasattr(source, "kwds"):
        return _from_scipy(source)
    raise InputError(
        "a law is text, a SymPy expression or a frozen scipy.stats distribution, "
        f"not {type(source).__name__}"
    )


@lru_cache(maxsize=256)
def _from_text(text: str) -> Law:
    try:
        return _parsed(text)
    except TypeError as error:
        if "truth value" not in str(error):  # SymPy has no error of its own for this
            raise
        raise InputError(f"cannot compare the numbers in {shown(text)}: simplify them") from None


def _parsed(text: str) -> Law:
    formula, interval = split_at_support(text)
    support = None if interval is None else _support(interval)
    expr, terms = parse_terms(formula, {})
    parts = {symbol: _components(term) for symbol, term in terms.items()}
    _require_short(expr)
    weights, rest = _weights(expr, list(parts))
    components = [replace(c, weight=c.weight * w) for s, w in weights.items() for c in parts[s]]
    left = 1 - sum(weights.values(), sp.S.Zero)
    notes: tuple[str, ...] = ()
    assumption = ""
    if rest.has(z) and left > 0:
        subject = f"the typed term of {shown(text)}, over its weight," if weights else shown(text)
        typed, assumption = _typed(lowest_terms(rest / left), support, subject)
        components.append(replace(typed, weight=left))
        if support is None and typed.family.support == HALF_LINE:
            notes = ("the formula is taken for z > 0, and as 0 elsewhere",)
        if assumption:
            notes += (f"it is assumed, and could not be proved, that {assumption}",)
    elif not parts:
        raise InputError(f"{shown(text)} is not a CDF: it does not depend on z")
    elif rest != 0 or sp.expand(left) != 0:
        raise InputError(f"the weights of a mixture must add up to 1, and in {shown(text)} do not")
    elif support is not None:
        raise InputError(
            "only a formula in z takes `on [a, b]`: a built-in law has its own support"
        )
    resolving_bits(tuple(components))  # which refuses a law that is past the limits
    return Law(" ".join(text.split()), tuple(components), notes, assumption=assumption)


def _support(interval: str) -> Support:
    """Return the two ends of `[a, b]`, which may be infinite."""
    ends = interval[1:-1].split(",")
    if len(ends) != 2 or interval[0] not in "[(" or interval[-1] not in "])":
        raise InputError("write a support at the end of the law, as `on [a, b]` or `on [a, inf)`")
    low, high = map(_end, ends)
    if not low < high:
        raise InputError(f"the support {shown(interval)} is empty: its lower end must come first")
    return low, high


def _end(text: str) -> sp.Expr:
    if infinite := _INFINITE.fullmatch(text.strip()):
        return -sp.oo if infinite[1] in ("-", "−") else sp.oo
    try:
        end = parse(text)
    except InputError as error:
        raise InputError(f"an end of the support: {error}") from None
    _require_short(end)
    return end


def _weights(expr: sp.Expr, laws: list[sp.Symbol]) -> tuple[dict[sp.Symbol, sp.Expr], sp.Expr]:
    """Return the weight of each built-in law that has one, and the rest of the formula."""
    if expr in laws:
        return {expr: sp.S.One}, sp.S.Zero
    weights = {symbol: expr.diff(symbol) for symbol in laws}
    if not all(weight.is_number and weight >= 0 for weight in weights.values()):
        raise InputError("a mixture is a sum of laws, each times a constant that is not negative")
    return {s: w for s, w in weights.items() if w != 0}, expr.subs(dict.fromkeys(laws, 0))


def _components(term: FamilyTerm) -> list[Component]:
    name, given, shift, family = term.name, term.parameters, term.shift, FAMILIES[term.name]
    for parameter, value in (*given.items(), ("shift", shift)):
        if not value.is_number:
            raise InputError(f"the {parameter} of {name} must be a number")
        _require_short(value)
        if parameter in family.positive and not value > 0:
            raise InputError(f"the {parameter} of {name} must be positive, not {value}")
        limit = MAX_SHAPE if parameter in family.shapes else LIMITS.get(str(parameter))
        if limit and abs(value) > limit:
            raise InputError(f"the {parameter} of {name} is past the limit of {limit}")
    if not family.requires.xreplace(given):
        raise InputError(f"{name} needs {family.requires}")
    pieces = [(w.xreplace(given), piece) for w, piece in family.pieces] or [(sp.S.One, family)]
    return [Component(piece, tuple(given.values()), w, shift) for w, piece in pieces if w != 0]


def _require_short(expr: sp.Expr) -> None:
    if size(expr) > MAX_LAW_DIGITS * 10 / 3:
        raise InputError(f"a number in the law is past the limit of {MAX_LAW_DIGITS} digits")


def _typed(cdf: sp.Expr, support: Support | None, subject: str) -> tuple[Component, str]:
    """Return the formula as a CDF on its support, and what had to be assumed of it.

    Without a support, it is taken on the whole line or else on z > 0.
    """
    if cdf.has(sp.I, sp.zoo, sp.nan):
        raise InputError(f"{subject} is not a CDF: the formula is not real")
    if not cdf.has(z):
        raise InputError(f"{subject} is not a CDF: it does not depend on z")
    reasons, unproved = [], []
    for ends in [support] if support else [LINE, HALF_LINE]:
        part = Component(Family(cdf, support=ends))
        try:
            assumption = prove_cdf(part)
        except InputError as reason:
            reasons.append(reason)
            continue
        if not assumption:
            return part, ""
        unproved.append((part, assumption))
    if unproved:
        return unproved[0]
    verdict = "cannot be used" if isinstance(reasons[0], TooRough) else "is not a CDF"
    why = "; and on z > 0 alone, ".join(map(str, reasons))
    hint = "" if support else ". A formula that holds on an interval ends in `on [a, b]`"
    raise InputError(f"{subject} {verdict}: {why}{hint}")


def _from_scipy(frozen: Any) -> Law:
    names = [frozen.dist.name] if frozen.dist.name in FAMILIES else FAMILIES
    known = {scipy[0]: (name, scipy[1]) for name in names if (scipy := FAMILIES[name].scipy)}
    if frozen.dist.name not in known:
        raise InputError(
            f"scipy.stats.{frozen.dist.name} is not one of {', '.join(sorted(known))}. "
            "Give its CDF as a formula in z"
        )
    name, convert = known[frozen.dist.name]
    keys = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(keys, frozen.args, strict=False)), **frozen.kwds}
    exact = {key: number(given[key], key) for key in keys}
    if exact["scale"] <= 0:
        raise InputError(f"the scale of {name} must be positive, not {given['scale']}")
    *values, shift = convert(*exact.values())
    arguments = list(map(str, values))
    if FAMILIES[name].optional:
        named = zip(("loc", "scale"), values[-2:], (0, 1), strict=True)
        arguments[-2:] = [f"{key}={value}" for key, value, default in named if value != default]
    moved = f", shift={shift}" if shift else ""
    return _from_text(f"{name}({', '.join(arguments)}{moved})")
