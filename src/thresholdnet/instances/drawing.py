"""Seeded numbers that meet what was declared of a symbol."""

from collections.abc import Iterable
from functools import cache
from random import Random
from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions

Facts = frozenset[tuple[str, bool]]


def facts(symbol: Any) -> Facts:
    """Return the assumptions declared for a symbol, an indexed base or an undefined function."""
    declared = getattr(symbol, "_kwargs", {}) if isinstance(symbol, type) else symbol.assumptions0
    return frozenset((k, v) for k, v in declared.items() if k != "commutative" and v is not None)


@cache
def admits(declared: Facts, value: sp.Expr) -> bool:
    return bool(check_assumptions(value, **dict(declared)))


def first_admitted(declared: Facts, values: Iterable[sp.Expr]) -> sp.Expr | None:
    return next((value for value in values if admits(declared, value)), None)


def generic(
    declared: Facts, seed: str, sign: int = 1, size: Any = 1, fine: bool = False
) -> sp.Expr | None:
    """Return a number with nothing special about it, near 0.6 `size` and with this sign if that is
    allowed. A whole number is even exactly if `sign` is negative. The number is short to write,
    unless it is to be `fine`: unlikely to be a root of any polynomial that one meets."""
    draw, prime = Random(seed), 10**9 + 7 if fine else 101
    x = sp.Rational(draw.randrange(3 * prime // 10, 9 * prime // 10), prime) * size
    n = sp.Integer(2 * (draw.randint(12, 40) if fine else draw.randint(1, 2)) + (sign > 0))
    sizes = (x, n, n + 1, sp.Integer(sp.nextprime(n)), n * n, x * sp.sqrt(2), x * sp.pi, x * sp.I)
    return first_admitted(declared, (*(s * v for v in sizes for s in (sign, -sign)), sp.S.Zero))
