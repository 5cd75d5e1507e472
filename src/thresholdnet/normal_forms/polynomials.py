"""Polynomials in several variables, on any kind of number.

A polynomial is a dict. The key of the term x0^2 x3 is (0, 0, 3), and the key () is always there.
"""

from collections.abc import Iterable
from typing import Any

from thresholdnet.normal_forms.resolvent import Vector

Monomial = tuple[int, ...]
Polynomial = dict[Monomial, Any]


def collected(terms: Iterable[tuple[Monomial, Any]]) -> Polynomial:
    """Add up the terms that have the same monomial."""
    out: Polynomial = {}
    for key, c in terms:
        out[key] = out[key] + c if key in out else c
    return out


def total(parts: Iterable[Polynomial]) -> Polynomial:
    return collected(term for p in parts for term in p.items())


def product(p: Polynomial, q: Polynomial, degree: int) -> Polynomial:
    """Multiply two polynomials, and drop the terms above this degree."""
    up_to = [[term for term in q.items() if len(term[0]) <= n] for n in range(degree + 1)]
    return collected(
        (tuple(sorted(left + right)), a * b)
        for left, a in p.items()
        for right, b in up_to[degree - len(left)]
    )


def along(p: Polynomial, direction: dict[int, Any]) -> Polynomial:
    """Differentiate along a direction, which gives the speed of each variable that moves."""
    terms = (
        (key[:k] + key[k + 1 :], direction[x] * c)
        for key, c in p.items()
        for k, x in enumerate(key)
        if x in direction
    )
    return collected([((), p[()] * 0), *terms])


def cut(p: Polynomial, degree: int) -> Polynomial:
    return {key: c for key, c in p.items() if len(key) <= degree}


def gradient(p: Polynomial, size: int) -> Vector:
    """Return the derivatives at zero by the first `size` variables."""
    zero = p[()] * 0
    return [p.get((k,), zero) for k in range(size)]
