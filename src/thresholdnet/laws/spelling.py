"""Respell a formula so that it neither overflows nor cancels. Part of the trusted core.

Every step is an identity wherever the formula is defined, whichever choice a heuristic makes.
"""

from functools import lru_cache
from itertools import product
from math import lcm, prod

import sympy as sp

from thresholdnet.laws.special import erfc, z

MAX_DEGREE = 24  # of the rational functions that are brought to lowest terms
MAX_GENERATORS = 4
MAX_TERMS = 32  # that a numerator is multiplied out to


def lowest_terms(expr: sp.Expr) -> sp.Expr:
    """The formula with common factors cancelled, unless that would make it longer.

    So (1 + sinh(z)/cosh(z))/2 becomes one fraction, and (e^z - 1)/(e^z - e^-z) loses its 0/0.
    """
    expr = expr.replace(lambda x: x.is_Pow and x.exp.has(z), _as_exponential)
    return _lowest(expr)


def _as_exponential(power: sp.Expr) -> sp.Expr:
    return sp.exp(power.exp * sp.log(power.base))


def _lowest(expr: sp.Expr) -> sp.Expr:
    if not expr.args or not expr.has(z):
        return expr
    expr = expr.func(*map(_lowest, expr.args))
    if not (expr.is_Add or expr.is_Mul) or not any(map(_divides, expr.atoms(sp.Pow))):
        return expr
    meanings: dict[sp.Expr, sp.Dummy] = {}
    rational = _as_rational(expr, _units(expr), meanings)
    if len(meanings) > MAX_GENERATORS or _degree(rational) > MAX_DEGREE:
        return expr
    reduced = sp.factor(rational).xreplace({dummy: x for x, dummy in meanings.items()})
    if reduced.has(sp.zoo, sp.nan):
        return expr
    return reduced if _length(tame(reduced)) <= _length(tame(expr)) + 2 else expr


def _divides(power: sp.Expr) -> bool:
    return bool(power.exp.is_Integer and power.exp < 0 and power.base.has(z))


def _length(expr: sp.Expr) -> int:
    return sum(1 for _ in sp.preorder_traversal(expr))


def _degree(expr: sp.Expr) -> int:
    if expr.is_Pow:
        return abs(int(expr.exp)) * _degree(expr.base)
    return sum(map(_degree, expr.args)) if expr.args else int(expr.is_Symbol)


def _units(expr: sp.Expr) -> dict[sp.Expr, tuple[sp.Expr, sp.Expr]]:
    """For each exp(g), a unit and an integer n such that g - n * unit is a constant."""
    groups: dict[sp.Expr, dict[sp.Expr, sp.Expr]] = {}
    for power in sorted(expr.atoms(sp.exp), key=sp.default_sort_key):
        if power.has(z):
            rate, shape = power.exp.as_independent(z, as_Add=True)[1].primitive()
            sign = -1 if shape.could_extract_minus_sign() else 1
            groups.setdefault(sign * shape, {})[power] = sign * rate
    units: dict[sp.Expr, tuple[sp.Expr, sp.Expr]] = {}
    for rates in groups.values():
        first, rate = next(iter(rates.items()))
        parts = sp.sign(rate) * lcm(*((other / rate).q for other in rates.values()))
        units |= {power: (first.exp / parts, r / rate * parts) for power, r in rates.items()}
    return units


def _as_rational(
    expr: sp.Expr, units: dict[sp.Expr, tuple[sp.Expr, sp.Expr]], meanings: dict[sp.Expr, sp.Dummy]
) -> sp.Expr:
    """A rational function of new symbols, which stand for the keys of `meanings`."""

    def symbol(meaning: sp.Expr) -> sp.Expr:
        return meaning if meaning.is_Rational else meanings.setdefault(meaning, sp.Dummy())

    if expr in units:
        unit, n = units[expr]
        return symbol(sp.exp(unit)) ** n * symbol(sp.exp(expr.exp - n * unit))
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return expr.func(*(_as_rational(x, units, meanings) for x in expr.args))
    return symbol(expr)


@lru_cache(maxsize=1024)
def tame(expr: sp.Expr) -> sp.Expr:
    """The formula with 1 - erf as erfc, and each exponential factor moved into a denominator.

    exp(z)/(1 + exp(z)) is infinity over infinity far out, and 1/(exp(-z) + 1) is not.
    """
    if not expr.args or not expr.has(z):
        return expr
    arguments = tuple(map(tame, expr.args))
    expr = expr if arguments == expr.args else expr.func(*arguments)
    if expr.is_Add and expr.has(sp.erf):
        return _complementary(expr)
    return _absorbed(expr) if expr.is_Mul and _mixed(expr) else expr


def _mixed(term: sp.Expr) -> bool:
    """Whether a product has two factors that hold an exponential."""
    return sum(factor.has(sp.exp) for factor in term.args) > 1


def _complementary(total: sp.Expr) -> sp.Expr:
    constant, rest = total.as_independent(z, as_Add=True)
    factor, function = rest.as_independent(z, as_Add=False)
    if isinstance(function, sp.erf) and factor in (constant, -constant):
        return constant * erfc(-factor / constant * function.args[0])
    return total


def _split(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """g and c such that the term is c exp(g)."""
    factors = sp.Mul.make_args(term)
    powers = [x for x in factors if isinstance(x, sp.exp) or x == sp.E]
    exponent = sp.Add(*(x.as_base_exp()[1] for x in powers))
    return exponent, sp.Mul(*(x for x in factors if x not in powers))


def _exponents(total: sp.Expr) -> list[sp.Expr]:
    return [_split(term)[0] for term in sp.Add.make_args(total)]


def _grows(total: sp.Expr) -> bool:
    return bool(total.is_Add and any(g.has(z) for g in _exponents(total)))


def _absorbed(term: sp.Expr) -> sp.Expr:
    exponent, rest = _split(term)
    factors = sp.Mul.make_args(rest)
    below = [x for x in factors if x.is_Pow and _grows(x.base) and _negative(x.exp)]
    sums = [x for x in factors if _grows(x.as_base_exp()[0]) and x.as_base_exp()[1] in (1, 2, 3)]
    above = [base for base, n in (x.as_base_exp() for x in sums) for _ in range(n)]
    others = sp.Mul(*(x for x in factors if x not in below + sums))
    if below and above and prod(len(x.args) for x in above) <= MAX_TERMS:
        common = [sp.exp(exponent), others, *below]
        return sp.Add(*(tame(sp.Mul(*common, *xs)) for xs in product(*(x.args for x in above))))
    if not (below and exponent.has(z)):
        return sp.exp(exponent) * rest
    for power in below:
        n = -power.exp
        shares = [a + (n - 1) * b for a, b in product(_exponents(power.base), repeat=2)]
        best = min(shares, key=lambda share: _length(exponent - share))
        share = exponent if power is below[-1] else best
        terms = map(_split, power.base.args)
        others *= sp.Add(*(c * sp.exp(g - share / n) for g, c in terms)) ** -n
        exponent -= share
    return sp.Mul(others, *above)


def _negative(exponent: sp.Expr) -> bool:
    return bool(exponent.is_number and exponent.is_negative)
