"""Rewrite a formula so that it neither overflows nor cancels. Part of the trusted core.

Every step is an identity wherever the formula is defined, whichever choice a heuristic makes.
"""

from functools import lru_cache
from itertools import product
from math import lcm, prod

import sympy as sp

from thresholdnet.laws.families.special import erfc, z

MAX_DEGREE = 24  # of the rational functions that are brought to lowest terms
MAX_GENERATORS = 4
MAX_TERMS = 32  # that a numerator is multiplied out to


def lowest_terms(expr: sp.Expr) -> sp.Expr:
    """Cancel common factors in a formula, unless that would make it longer.

    So (1 + sinh(z)/cosh(z))/2 becomes one fraction, and (e^z - 1)/(e^z - e^-z) loses its 0/0.
    """
    expr = expr.replace(lambda x: x.is_Pow and x.exp.has(z), _as_exponential)
    return _lowest(expr)


def collected(total: sp.Expr) -> sp.Expr:
    """Join the like terms of a sum and take out common factors, unless that makes it longer.

    So the terms of a derivative, which may have opposite signs, often become one product.
    """
    constant, varying = total.as_independent(z, as_Add=False)
    if not varying.is_Add or len(varying.args) > MAX_TERMS:
        return total
    spellings = [total]
    roots = varying.replace(lambda x: x.is_Pow and not x.exp.is_Integer, _plain_root)
    for terms in map(sp.Add.make_args, dict.fromkeys((varying, roots))):
        joined = constant * sp.Add(*(c * sp.exp(_factored(g)) for g, c in map(_split, terms)))
        factors = sp.Mul.make_args(sp.together(joined))
        spellings += [joined, sp.Mul(*(_multiplied_out(x) if x.is_Add else x for x in factors))]
    return min(spellings, key=lambda spelling: _length(stable_form(spelling)))


def _plain_root(power: sp.Expr) -> sp.Expr:
    """Take the positive content of a polynomial out from under a root."""
    content, base = _multiplied_out(power.base).primitive()
    return content**power.exp * base**power.exp if content > 0 and base.has(z) else power


def _is_small_fraction(expr: sp.Expr) -> bool:
    powers = [x.exp for x in expr.atoms(sp.Pow) if x.has(z)]
    small = all(n.is_Integer for n in powers) and abs(prod(powers)) <= MAX_DEGREE**2
    return bool(small and expr.is_rational_function(z))


def _factored(expr: sp.Expr) -> sp.Expr:
    return sp.factor(expr) if _is_small_fraction(expr) else expr


def _multiplied_out(expr: sp.Expr) -> sp.Expr:
    return sp.expand(expr) if _is_small_fraction(expr) and expr.is_polynomial(z) else expr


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
    return reduced if _length(stable_form(reduced)) <= _length(stable_form(expr)) else expr


def _divides(power: sp.Expr) -> bool:
    return bool(power.exp.is_Integer and power.exp < 0 and power.base.has(z))


def _length(expr: sp.Expr) -> int:
    return sum(1 for _ in sp.preorder_traversal(expr))


def _degree(expr: sp.Expr) -> int:
    if expr.is_Pow:
        return abs(int(expr.exp)) * _degree(expr.base)
    return sum(map(_degree, expr.args)) if expr.args else int(expr.is_Symbol)


def _units(expr: sp.Expr) -> dict[sp.Expr, tuple[sp.Expr, sp.Expr]]:
    """R, for each exp(g), a unit and an integer n such that g - n * unit is a constant."""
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
    """Write a formula as a rational function of new symbols, which `meanings` records."""

    def symbol(meaning: sp.Expr) -> sp.Expr:
        return meaning if meaning.is_Rational else meanings.setdefault(meaning, sp.Dummy())

    if expr in units:
        unit, n = units[expr]
        return symbol(sp.exp(unit)) ** n * symbol(sp.exp(expr.exp - n * unit))
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return expr.func(*(_as_rational(x, units, meanings) for x in expr.args))
    return symbol(expr)


@lru_cache(maxsize=1024)
def stable_form(expr: sp.Expr) -> sp.Expr:
    """Rewrite 1 - erf as erfc, centre polynomials, and move exponentials into sums.

    exp(z)/(1 + exp(z)) is infinity over infinity far out, and 1/(exp(-z) + 1) is not.
    """
    if not expr.args or not expr.has(z):
        return expr
    arguments = tuple(map(stable_form, expr.args))
    expr = expr if arguments == expr.args else expr.func(*arguments)
    if expr.is_Add:
        return _complementary(expr) if expr.has(sp.erf) else _centred(expr)
    return _absorbed(expr) if expr.is_Mul and _mixed(expr) else expr


def _mixed(term: sp.Expr) -> bool:
    """Return whether a product has two factors that hold an exponential."""
    return sum(factor.has(sp.exp) for factor in term.args) > 1


def _complementary(total: sp.Expr) -> sp.Expr:
    constant, rest = total.as_independent(z, as_Add=True)
    factor, function = rest.as_independent(z, as_Add=False)
    if isinstance(function, sp.erf) and factor in (constant, -constant):
        return constant * erfc(-factor / constant * function.args[0])
    return total


def _split(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return g and c such that the term is c exp(g)."""
    factors = sp.Mul.make_args(term)
    powers = [x for x in factors if isinstance(x, sp.exp) or x == sp.E]
    exponent = sp.Add(*(x.as_base_exp()[1] for x in powers))
    return exponent, sp.Mul(*(x for x in factors if x not in powers))


def _exponents(total: sp.Expr) -> list[sp.Expr]:
    return [_split(term)[0] for term in sp.Add.make_args(total)]


def _grows(total: sp.Expr) -> bool:
    return bool(total.is_Add and any(g.has(z) for g in _exponents(total)))


def _powers(term: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Return each base's total exponent in a product. SymPy keeps x and x^pi apart."""
    powers: dict[sp.Expr, sp.Expr] = {}
    for base, n in (x.as_base_exp() for x in sp.Mul.make_args(term)):
        powers[base] = powers.get(base, 0) + n
    return powers


def _absorbed(term: sp.Expr) -> sp.Expr:
    """Distribute a product's exponential factor among its powers of sums."""
    exponent, rest = _split(term)
    factors = _powers(rest).items()
    sums = {base: n for base, n in factors if _grows(base) and not n.has(z)}
    below = [base for base, n in sums.items() if n.is_number and n.is_negative]
    above = [base for base, n in sums.items() if n in (1, 2, 3) for _ in range(n)]
    if below and above and prod(len(base.args) for base in above) <= MAX_TERMS:
        common = [sp.exp(exponent), *(base**n for base, n in factors if base not in above)]
        return sp.Add(
            *(stable_form(sp.Mul(*common, *xs)) for xs in product(*(x.args for x in above)))
        )
    hosts = below or [base for base, n in sums.items() if _cancels(exponent, base, n)]
    if not (hosts and exponent.has(z)):
        return sp.exp(exponent) * rest
    result = sp.Mul(*(base**n for base, n in factors if base not in hosts))
    for base in hosts:
        n = sums[base]
        shares = [(n + 1) * g - h for g, h in product(_exponents(base), repeat=2)]
        best = min(shares, key=lambda share: _length(exponent + share))
        share = exponent if base is hosts[-1] else -best
        result *= sp.Add(*(c * sp.exp(g + share / n) for g, c in map(_split, base.args))) ** n
        exponent -= share
    return result


def _cancels(exponent: sp.Expr, base: sp.Expr, n: sp.Expr) -> bool:
    return any(not (exponent + n * g).has(z) for g in _exponents(base))


def _centred(total: sp.Expr) -> sp.Expr:
    """Rewrite an expanded polynomial about the mean of its roots, if they are far from zero."""
    powers = [x.as_coeff_Mul()[1].as_base_exp() for x in total.args if not x.is_Rational]
    if len(powers) < 2 or not all(x == z and n in range(MAX_DEGREE + 1) for x, n in powers):
        return total
    polynomial = sp.Poly(total, z, domain=sp.QQ)
    centre = -polynomial.all_coeffs()[1] / (polynomial.degree() * polynomial.LC())
    shifted = polynomial.shift(centre)
    far = 16 * abs(shifted.TC()) < abs(polynomial.TC())
    return shifted.as_expr().xreplace({z: z - centre}) if far else total
