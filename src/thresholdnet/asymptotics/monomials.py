"""Hand a large polynomial to SymPy.

SymPy's own Mul and Add would take most of an expansion's time, in merging and sorting. Here the
exponents are added as integers, and factors and terms arrive already in SymPy's order. A test
compares the result with what SymPy builds.
"""

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from typing import Any

import sympy as sp
from flint import fmpq

_FEW = 8  # terms, which SymPy may as well add itself


def sum_of_monomials(
    terms: Iterable[tuple[Sequence[int], Any]], meanings: Sequence[sp.Expr], factor: sp.Expr
) -> sp.Expr:
    """Return the sum over (exponents, number) of factor * number * prod(meanings^exponents).

    The meanings are monomials in symbols, and no two terms may come out alike.
    """
    bases: dict[sp.Expr, int] = {}
    (scale, common), *monomials = (_split(x, bases) for x in (factor, *meanings))
    products = []
    for exponents, number in terms:
        total = dict(common)
        for (c, monomial), n in zip(monomials, map(int, exponents), strict=True):
            if n:
                number = number * c**n
                total |= {base: total.get(base, 0) + k * n for base, k in monomial.items()}
        number = scale * number
        pairs = [pair for pair in total.items() if pair[1]]
        products.append((sp.Rational(int(number.p), int(number.q)), pairs))

    listed = list(bases)
    made = {(k, n): listed[k] ** n for k, n in {pair for _, pairs in products for pair in pairs}}
    if len(products) <= _FEW:
        return sp.Add(*(sp.Mul(c, *map(made.get, pairs)) for c, pairs in products))
    kinds = {type(c): c for c, _ in products}
    ordered = sorted([*kinds.values(), *made.values()], key=cmp_to_key(sp.Basic.compare))
    rank = {x: k for k, x in enumerate(ordered)}
    keyed = []
    for c, pairs in products:
        ranks = sorted(rank[made[pair]] for pair in pairs)
        lead = [] if c is sp.S.One else [c]
        key = [*((rank[kinds[type(x)]], x.p, x.q) for x in lead), *((k,) for k in ranks)]
        keyed.append(
            ((len(key), key), sp.Mul._from_args([*lead, *(ordered[k] for k in ranks)], True))
        )
    return sp.Add._from_args([term for _, term in sorted(keyed)], True)


def _split(product: sp.Expr, bases: dict[sp.Expr, int]) -> tuple[Any, dict[int, Any]]:
    """Return a product's numeric factor, and the other factors' exponents by index in `bases`."""
    number, rest = product.as_coeff_Mul()
    pairs = (x.as_base_exp() for x in sp.Mul.make_args(rest) if x != 1)
    exponents = {bases.setdefault(b, len(bases)): int(n) if n.is_Integer else n for b, n in pairs}
    return fmpq(number.p, number.q), exponents
