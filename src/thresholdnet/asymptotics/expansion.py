"""The terms of each series that is asked for: for any law, for one law, or for a law with names."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

import sympy as sp

from thresholdnet.asymptotics import exact, reduced, values
from thresholdnet.asymptotics.symbolic_law import AtLaw
from thresholdnet.asymptotics.terms import REDUCED, Coefficients, Request
from thresholdnet.asymptotics.values import decimal
from thresholdnet.errors import InputError
from thresholdnet.formula import size
from thresholdnet.laws import Mode
from thresholdnet.laws.parsing.free_names import SymbolicLaw
from thresholdnet.perturbation.exact_numbers import sealed
from thresholdnet.progress import Report

MAX_EXACT_ORDER_FOR_LAW = 12
_OUR_LETTERS = re.compile(r"alpha|(beta|eps|u)(_c)?|z_c|[xR][12]|f\d+|[tAS]")
Terms = dict[str, list[tuple[sp.Expr, sp.Expr | None, bool]]]  # coefficient, value, whether exact
Notes = tuple[str, ...]


def general(request: Request, report: Report) -> Terms:
    """Return the terms for any law, as formulas in the derivatives of its density."""
    found = _formulas(request, report)
    if request.symmetric:
        return {name: [(c, None, True) for c in cs] for name, cs in found.items()}
    if not _printable(cs[-1] for cs in found.values()):
        raise InputError("the exact coefficients are too long: lower the order, or shorten K")
    terms: Terms = {}
    for name, cs in found.items():
        report(f"the values of {name}")
        terms[name] = [(sealed(c), None if name in REDUCED else _numerical(c), True) for c in cs]
    return terms


def for_law(mode: Mode, request: Request, report: Report) -> Terms:
    """Return the terms for one law: exact while that is practical, and then as decimals."""
    short = replace(request, order=min(request.order, MAX_EXACT_ORDER_FOR_LAW))
    formulas = reduced.general(request)
    last = max(short.last, reduced.last_derivative(request) if formulas else 0)
    try:
        shape = exact.shape(mode, last)
        known = exact.for_law(shape, short) if shape else {}
    except OverflowError:  # SymPy's test for a perfect power, on an integer past the floats
        shape, known = None, {}
    report("the exact terms are found")
    count = len(list(takewhile(_printable, zip(*known.values(), strict=True))))
    terms: Terms = {}
    for name, balls in values.for_law(mode, request).items():
        exacts = known.get(name, [])[:count]
        pairs = zip(exacts, balls, strict=False)
        terms[name] = [(sealed(c), decimal(c if c.is_Rational else x), True) for c, x in pairs]
        terms[name] += [(x, x, False) for x in map(decimal, balls[len(exacts) :])]
    for name, cs in formulas.items():
        sums = (values.of_formula(mode, last, c).items() for c in cs)
        numbers = [sp.Add(*(decimal(ball) * rest for rest, ball in parts)) for parts in sums]
        given = [c.xreplace(shape.values()) for c in cs] if shape else numbers
        given = given if _printable(given) else numbers
        both = zip(given, numbers, strict=True)
        terms[name] = [(sealed(c), x, given is not numbers) for c, x in both]
    return terms


def for_symbols(law: SymbolicLaw, request: Request, report: Report) -> tuple[Terms, Notes]:
    """Return the terms as formulas in a law's free names, and notes on what is assumed of those."""
    with_reduced = set(request.names) & set(REDUCED)
    taken = {"x_c", *map(str, reduced.UNKNOWNS if with_reduced else ())}
    if request.in_w:
        taken.add("w")
    if clash := taken & set(map(str, law.witness)):
        raise InputError(f"the series already use the name {min(clash)}: rename it in the law")
    at_law = AtLaw(law, max(request.last, reduced.last_derivative(request) if with_reduced else 0))
    terms: Terms = {}
    for name, cs in _formulas(request, report).items():
        report(f"the terms of {name}")
        terms[name] = [(sealed(at_law(c)), None, True) for c in cs]
    conditions = [*law.conditions]
    if not law.stated:
        if not at_law.curvature.is_negative:
            conditions.append(f"f{request.p}/f = {at_law.curvature} < 0")
        conditions.append("that this is a CDF, with the mode inside its support")
    assumed = ", ".join(["that the symbols are real", *conditions])
    return terms, (f"the mode is z_c = {at_law.mode}; assumed: {assumed}", *_namesakes(law))


def _formulas(request: Request, report: Report) -> Coefficients:
    found = exact.general(request) if request.curve else {}
    report("the series are found")
    return found | reduced.general(request)


def inexact_note(terms: Terms) -> Notes:
    first = [k for row in terms.values() for k, (*_, is_exact) in enumerate(row, 1) if not is_exact]
    return (
        (f"from term {min(first)} on, the coefficients are values, and not exact",) if first else ()
    )


def _namesakes(law: SymbolicLaw) -> Notes:
    """Return a note if the law uses one of the model's letters, as gamma(alpha, beta) does."""
    names = ", ".join(sorted(x.name for x in law.witness if _OUR_LETTERS.fullmatch(x.name)))
    if not names:
        return ()
    return (f"in the coefficients, read {names} as in the law, not as in the model",)


def _printable(coefficients: Iterable[sp.Expr]) -> bool:
    """Return whether Python can print the coefficients. It refuses integers past 4,300 digits."""
    return all(size(c) < 10_000 for c in coefficients)


def _numerical(coefficient: sp.Expr) -> sp.Expr:
    """Return the coefficient with a decimal for the number in front of each product of symbols."""
    roots = {root: root.evalf(400) for root in coefficient.atoms(sp.CRootOf)}
    parts = (x.as_independent(*x.free_symbols, as_Add=False) for x in sp.Add.make_args(coefficient))
    numbers = ((c if c.is_Rational else c.xreplace(roots).evalf(100), rest) for c, rest in parts)
    return sp.Add(*(decimal(c) * rest for c, rest in numbers))
