"""The series of the heterogeneous cusp in delta = beta - beta_c, to any order."""

from collections.abc import Iterable
from itertools import takewhile

import sympy as sp

from thresholdnet.api.arguments import Number, read_asymmetry
from thresholdnet.display.expand import Expansion, Term
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, size
from thresholdnet.laws import LawLike, choose_mode, read_law
from thresholdnet.precision import serial
from thresholdnet.symbolic import exact, values
from thresholdnet.symbolic.terms import powers

MAX_ORDER = 14
MAX_ORDER_FOR_LAW = 60
MAX_EXACT_ORDER_FOR_LAW = 12


@serial()
def expand(
    order: int = 1, *, law: LawLike = None, asymmetry: Number = 0, mode: int | None = None
) -> Expansion:
    """The first `order` terms of eps_c, of x1 - x2 and of u - u_c.

    Without a law the coefficients are in beta_c, x_c, alpha and f2, f3, ..., the derivatives of the
    density at its mode. With one, alpha is 1, and they are exact where that is practical.
    """
    K = read_asymmetry(asymmetry)
    notes: tuple[str, ...] = ()
    if law is None:
        if mode is not None:
            raise InputError("a mode can be chosen only together with a law")
        order = integer(order, "the order, without a law,", 1, MAX_ORDER)
        coefficients, count = exact.general(order, K), order
        if K and not _printable(terms[-1] for terms in coefficients.values()):
            raise InputError("the exact coefficients are too long: lower the order, or shorten K")
        numbers = {
            name: [_numerical(c) if K else None for c in cs] for name, cs in coefficients.items()
        }
    else:
        order = integer(order, "the order", 1, MAX_ORDER_FOR_LAW)
        chosen, notes = choose_mode(read_law(law), mode)
        numbers = values.for_law(chosen, order, K)
        known = exact.for_law(chosen, min(order, MAX_EXACT_ORDER_FOR_LAW), K) or {}
        count = len(list(takewhile(_printable, zip(*known.values(), strict=True))))
        coefficients = {
            name: [*known.get(name, [])[:count], *xs[count:]] for name, xs in numbers.items()
        }
        if count < order:
            notes += (f"from term {count + 1} on, the coefficients are values, and not exact",)
    terms = {
        name: tuple(
            Term(sp.Rational(j, 2), coefficients[name][k], numbers[name][k], exact=k < count)
            for k, j in enumerate(halves)
        )
        for name, halves in powers(order, K == 0).items()
    }
    return Expansion(**terms, notes=notes)


def _printable(coefficients: Iterable[sp.Expr]) -> bool:
    """Python refuses to print an integer of more than 4,300 digits."""
    return all(size(c) < 10_000 for c in coefficients)


def _numerical(coefficient: sp.Expr) -> sp.Expr:
    """The coefficient with a decimal for the number in front of each product of symbols."""
    roots = {root: root.evalf(400) for root in coefficient.atoms(sp.CRootOf)}
    parts = (x.as_independent(*x.free_symbols, as_Add=False) for x in sp.Add.make_args(coefficient))
    return sp.Add(*(c.xreplace(roots).evalf(values.DIGITS) * rest for c, rest in parts))
