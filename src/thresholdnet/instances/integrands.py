"""Read off an integrand's formula where it needs care, and whether Arb can integrate it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import factorial
from typing import Any

import sympy as sp
from numpy.polynomial import Polynomial
from sympy.core.function import AppliedUndef

MAX_DEGREE = 8
_ANALYTIC = (
    *(sp.Symbol, sp.Add, sp.Mul, sp.Pow, sp.log, AppliedUndef),
    *(sp.exp, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.erf),
)


@lru_cache(maxsize=256)
def cut_arguments(body: Any, x: Any) -> list[Any] | None:
    """Return the terms in x that stand under a root or a logarithm. The body is analytic, apart
    from poles, where their real parts are positive. Return None if that is not known."""
    nodes = [node for node in sp.preorder_traversal(body) if node.has(x)]
    if not all(isinstance(node, _ANALYTIC) for node in nodes):
        return None
    cut = (y for y in nodes if isinstance(y, sp.log) or (y.is_Pow and not y.exp.is_integer))
    return [y.args[0] for y in cut if y.args[0].has(x)]


@lru_cache(maxsize=256)
def polynomials(body: Any, x: Any) -> list[list[Any]]:
    """Return the coefficients, from the constant up, of each polynomial in x that is the argument
    of a function, or whose sign chooses between the pieces of the body."""
    choices = body.atoms(sp.Max, sp.Min, sp.KroneckerDelta, sp.core.relational.Relational)
    pairs = (pair for node in choices for pair in combinations(node.args, 2))
    terms = {a - b for a, b in pairs if isinstance(a, sp.Expr) and isinstance(b, sp.Expr)}
    terms |= {y for node in body.atoms(sp.Function, sp.Pow) for y in node.args}
    terms = {y for y in terms if isinstance(y, sp.Expr) and y.has(x) and y.is_polynomial(x)}
    found = (sp.Poly(y, x).all_coeffs()[::-1] for y in sp.ordered(terms))
    return [coefficients for coefficients in found if len(coefficients) <= MAX_DEGREE + 1]


def landmarks(coefficients: Sequence[complex]) -> Iterator[float]:
    """Yield the roots and the turning points of a polynomial. A function of it can have a peak at
    such a point, so if that peak would be narrow, also yield some points on its flanks."""
    p = Polynomial(coefficients).trim()
    for root in (*p.deriv().roots(), *p.roots()):
        centre = float(root.real)
        steepness = (abs(p.deriv(k)(centre)) / factorial(k) for k in range(1, p.degree() + 1))
        width = 1 / max(s ** (1 / k) for k, s in enumerate(steepness, 1))
        width = min(width, abs(root.imag) or width)
        yield centre
        if 16 * width < 1 + abs(centre):
            yield from (centre + k * width for k in (-64, -8, -1, 1, 8, 64))
