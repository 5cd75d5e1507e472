"""A law with free names, such as gamma(k, theta). Like any law, it is parsed and never evaluated.

Numbers for the names that make it an ordinary law are a witness. The witness shows that the text is
a law at all, and picks the mode. What must hold of other values is listed as conditions.
"""

import keyword
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice, permutations, product

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import CONSTANTS, FUNCTIONS, MAX_LENGTH, shown
from thresholdnet.laws.evaluation.arithmetics import EXACT
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.families.family import Family
from thresholdnet.laws.families.special import z
from thresholdnet.laws.families.table import FAMILIES
from thresholdnet.laws.modes.choice import Mode, choose_mode
from thresholdnet.laws.parsing.reading import read_law
from thresholdnet.laws.parsing.terms import parse_terms, split_at_support

MAX_NAMES = 6
_TRIED = (sp.Rational(17, 7), sp.Rational(2, 7), sp.Rational(-3, 7))
_TRIES = 28
# A number, or else a name that is neither called nor a keyword argument.
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|((?>[^\W\dπ²³][^\W²³]*))(\s*[(=])?")
_NOT_FREE = {"on", "inf", "infinity", "oo", "nan"}


@dataclass(frozen=True)
class SymbolicLaw:
    """A CDF and its density, near the mode z_c. The symbols carry their assumed signs."""

    text: str
    cdf: sp.Expr
    density: sp.Expr
    candidates: tuple[sp.Expr, ...]  # formulas that give z_c at the witness
    witness: Mapping[sp.Symbol, sp.Rational]
    mode: Mode  # of the witness
    conditions: tuple[str, ...]
    stated: bool  # whether the conditions alone make it a law with this mode


def as_text(source: object) -> object:
    """Return the text of a SymPy CDF in z and other symbols, and any other law unchanged."""
    names = [*map(str, source.free_symbols)] if isinstance(source, sp.Expr) else []
    return str(source) if len(names) > 1 and "z" in names else source


def free_names(source: object) -> list[str]:
    if not isinstance(source, str) or len(source) > MAX_LENGTH:
        return []
    names = (found[1] for found in _TOKEN.finditer(source) if found[1] and not found[2])
    known = {"z", *CONSTANTS}
    return [x for x in dict.fromkeys(names) if x not in known and x.lower() not in _NOT_FREE]


def read_symbolic(text: str, number: int | None = None) -> SymbolicLaw:
    """Parse a law with free names, and find a witness. `number` chooses among its modes."""
    names = free_names(text)
    _require_names(names)
    symbols = {name: sp.Symbol(name, real=True) for name in names}
    parts, rest = _parsed(text, symbols)
    reasons, is_law = [], False
    for values in _trials(names):
        try:
            mode = choose_mode(read_law(_filled(text, values)), number, flat=True)[0]
        except InputError as reason:
            reasons.append(f"At {', '.join(f'{x} = {v}' for x, v in values.items())}: {reason}")
            continue
        at, is_law = {symbols[name]: value for name, value in values.items()}, True
        law = _at_witness(text, [x for part in parts for x in _pieces(part, at)], rest, at, mode)
        if law.candidates:
            return law
    if is_law:
        raise no_formula(text)
    raise InputError(
        f"no values that were tried for {', '.join(names)} make {shown(text)} a law with a mode. "
        + reasons[0]
    )


def no_formula(text: str) -> InputError:
    return InputError(f"no formula was found for the mode of {shown(text)}: put in numbers")


def _at_witness(
    text: str, parts: list["_Part"], typed: sp.Expr, at: dict[sp.Symbol, sp.Expr], mode: Mode
) -> SymbolicLaw:
    """Build the SymbolicLaw for a witness. A symbol of the typed formula is assumed to keep its
    sign at the witness, unless it is a location."""
    conditions = [c for part in parts for c in part.conditions()]
    held = (x for x in at if typed.has(x) and not _only_moves(typed, x))
    conditions += [x > 0 if at[x] > 0 else x < 0 for x in held]
    signed = {x: sp.Symbol(x.name, positive=True) for x in at if (x > 0) in conditions}
    signed |= {x: sp.Symbol(x.name, negative=True) for x in at if (x < 0) in conditions}
    cdf = sp.Add(typed, *(part.weight * part.put(part.family.cdf) for part in parts))
    density = sp.Add(
        typed.diff(z), *(part.weight * part.put(part.family.density) for part in parts)
    )
    return SymbolicLaw(
        " ".join(text.split()),
        _in_sympy(cdf).xreplace(signed),
        _in_sympy(density).xreplace(signed),
        tuple(x.xreplace(signed) for x in _guesses(parts, typed) if _is_near(x.subs(at), mode)),
        {signed.get(x, x): value for x, value in at.items()},
        mode,
        tuple(_sentences(conditions)),
        stated=typed == 0 and len(parts) == 1 and parts[0].family.mode is not None,
    )


def _require_names(names: list[str]) -> None:
    if len(names) > MAX_NAMES:
        raise InputError(f"a law may have {MAX_NAMES} free names, and this has {len(names)}")
    for name in names:
        if keyword.iskeyword(name) or name == "delta":
            raise InputError(f"{shown(name)} is reserved, and cannot be a symbol: rename it")
        if name in FUNCTIONS:
            raise InputError(f"{shown(name)} is a function, and needs its argument in brackets")


@dataclass(frozen=True)
class _Part:
    family: Family
    parameters: Mapping[sp.Symbol, sp.Expr]
    shift: sp.Expr
    weight: sp.Expr = sp.S.One
    case: sp.Basic = sp.true

    def put(self, formula: sp.Basic) -> sp.Basic:
        return formula.xreplace({z: z - self.shift, **self.parameters})

    def conditions(self) -> list[sp.Basic]:
        family = self.family
        peaked = sp.true if family.mode is None else family.peaked
        asked = (*(x > 0 for x in family.positive), family.requires, peaked, self.case)
        return [
            *(c for x in asked for c in sp.ordered(sp.And.make_args(self.put(x)))),
            self.weight > 0,
        ]


def _parsed(text: str, names: Mapping[str, sp.Symbol]) -> tuple[list[_Part], sp.Expr]:
    """Return the built-in laws in the text with their weights, and the rest of the formula."""
    expr, calls = parse_terms(split_at_support(text)[0], names)
    if not calls and not expr.has(z):
        raise InputError(
            f"{shown(text)} is not a law: write a CDF in z, or a family with its parameters, "
            "such as gamma(k, theta)"
        )
    parts = [_Part(FAMILIES[x.name], x.parameters, x.shift, expr.diff(s)) for s, x in calls.items()]
    return parts, expr.subs(dict.fromkeys(calls, 0))


def _pieces(part: _Part, at: Mapping[sp.Symbol, sp.Expr]) -> Iterator[_Part]:
    """Yield the pieces of a family that apply at the witness, or the family if it has none."""
    if not part.family.pieces:
        yield part
    for weight, piece in part.family.pieces:
        if part.put(weight).subs(at) != 0:
            share, case = weight.args[0] if isinstance(weight, sp.Piecewise) else (weight, sp.true)
            yield _Part(piece, part.parameters, part.shift, part.weight * part.put(share), case)


def _trials(names: list[str]) -> Iterator[dict[str, sp.Expr]]:
    """Yield trial values for the names, in which no two names have the same value."""
    choices = sorted(product(range(len(_TRIED)), repeat=len(names)), key=sum)
    for choice in islice(choices, _TRIES):
        yield {x: _TRIED[choice[k]] + sp.Rational(k, 11) for k, x in enumerate(names)}


def _filled(text: str, values: Mapping[str, sp.Expr]) -> str:
    def value(found: re.Match[str]) -> str:
        return f"({values[found[1]]})" if found[1] in values and not found[2] else found[0]

    return _TOKEN.sub(value, text)


def _only_moves(cdf: sp.Expr, x: sp.Symbol) -> bool:
    """Return whether a symbol is a location, whose sign does not matter."""
    return any(
        not sp.expand(cdf.xreplace({z: z + sign * x}), power_exp=False).has(x) for sign in (1, -1)
    )


def _guesses(parts: list[_Part], typed: sp.Expr) -> list[sp.Expr]:
    """Guess formulas for the mode: stated modes or else zeros of f', their midpoints, and zero."""
    found = [x.put(x.family.mode) + x.shift for x in parts if x.family.mode is not None]
    if not found and (typed != 0) + len(parts) == 1:
        density = parts[0].put(parts[0].family.density) if parts else typed.diff(z)
        found = _zeros(_in_sympy(density).diff(z))
    midway = ((x + y) / 2 for x, y in combinations(found, 2))
    return list(dict.fromkeys([*found, *midway, sp.S.Zero]))


@lru_cache(maxsize=16)
def _zeros(slope: sp.Expr) -> list[sp.Expr]:
    """Return the zeros of the slope's simple factors. On other factors, `solve` might not end."""
    factors = sp.Mul.make_args(sp.factor(slope)) if sp.count_ops(slope) < 400 else ()
    found = []
    for base, exponent in (x.as_base_exp() for x in factors):
        if exponent.is_positive and base.has(z) and _is_simple(base):
            with suppress(NotImplementedError):
                found += sp.solve(base, z, check=False, simplify=False)
    return found


def _is_simple(factor: sp.Expr) -> bool:
    """Return whether a factor is linear or quadratic in one function of z."""
    ways = {term.as_independent(z, as_Add=False)[1] for term in sp.Add.make_args(factor)} - {1}
    squares = (not sp.powsimp(x / y**2).has(z) for x, y in permutations(ways, 2))
    return len(ways) == 1 or (len(ways) == 2 and any(squares))


def _is_near(value: sp.Expr, mode: Mode) -> bool:
    number = value.evalf(30, chop=True)
    return bool(
        number.is_real
        and abs((BALLS.constant(sp.Rational(number)) - mode.near) * mode.height) < 1e-9
    )


def _in_sympy(expr: sp.Expr) -> sp.Expr:
    """Replace our special functions by SymPy's, and take logarithms out of exponents."""
    own = ("regularized_gamma", "regularized_beta", "loggamma")
    functions = {"erfc": sp.erfc} | {name: EXACT.functions[name] for name in own}
    expr = expr.replace(
        lambda x: type(x).__name__ in functions, lambda x: functions[type(x).__name__](*x.args)
    )
    return expr.replace(sp.exp, lambda x: sp.Mul(*map(_exponential, sp.Add.make_args(x))))


def _exponential(term: sp.Expr) -> sp.Expr:
    logarithms = [x for x in sp.Mul.make_args(term) if isinstance(x, sp.log)]
    return logarithms[0].args[0] ** (term / logarithms[0]) if len(logarithms) == 1 else sp.exp(term)


def _sentences(conditions: list[sp.Basic]) -> Iterator[str]:
    """Yield the conditions as text, except true ones, repeats, and bounds that others imply."""
    kept = [c for c in dict.fromkeys(conditions) if c != sp.true]
    bounds = [c for c in kept if isinstance(c, sp.Gt) and c.rhs.is_number]
    for c in kept:
        if c not in bounds or not any(b.lhs == c.lhs and b.rhs > c.rhs for b in bounds):
            yield str(c)
