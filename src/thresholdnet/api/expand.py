"""The series of the heterogeneous cusp in delta = beta - beta_c, to any order."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

import sympy as sp

from thresholdnet.api.arguments.coupling import Coupling, Number, read_coupling
from thresholdnet.asymptotics import exact, reduced, values
from thresholdnet.asymptotics.symbolic_law import AtLaw
from thresholdnet.asymptotics.terms import MAIN, QUANTITIES, REDUCED, Coefficients, Request
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, shown, size
from thresholdnet.laws import LawLike, Mode, choose_mode, read_law
from thresholdnet.laws.modes.choice import MAX_FLATNESS
from thresholdnet.laws.parsing.free_names import SymbolicLaw, as_text, free_names, read_symbolic
from thresholdnet.precision import serial
from thresholdnet.progress import Report, reporter
from thresholdnet.results.expand import Expansion, Term, decimal

MAX_ORDER = 14
MAX_ORDER_FOR_LAW = 60
MAX_EXACT_ORDER_FOR_LAW = 12
MAX_ORDER_FOR_SYMBOLS = 8
MAX_ORDER_REDUCED = 6
_OUR_LETTERS = re.compile(r"alpha|(beta|eps|u)(_c)?|z_c|[xR][12]|f\d+|[tAS]")

Terms = dict[str, list[tuple[sp.Expr, sp.Expr | None, bool]]]  # coefficient, value, whether exact
Notes = tuple[str, ...]


@serial()
def expand(
    order: int = 1,
    *,
    law: LawLike = None,
    asymmetry: Number = 0,
    mode: int | None = None,
    quantity: str | Iterable[str] | None = None,
    flatness: int | None = None,
    blocks: int | None = None,
    high: int | None = None,
) -> Expansion:
    """The first `order` terms of eps_c, of x1 - x2 and of u - u_c, or of each `quantity`: "eps",
    "contrast", "u", "A", "S", "x1", "x2", "R1" or "R2".

    Without a law the coefficients are in beta_c, x_c, alpha and f2, f3, ..., the derivatives of the
    density at its mode, of which the first that is not zero has the order 2 * `flatness`. With a
    law, alpha is 1, and they are exact where that is practical. Its free names stay symbols.
    `blocks` and `high` are all-to-all blocks, and how many of them have the activity x1.
    """
    coupling, names = read_coupling(asymmetry, blocks, high), _read_quantities(quantity)
    P = None if flatness is None else integer(flatness, "the flatness", 1, MAX_FLATNESS)
    law, report = as_text(law), reporter(True, "expand")
    request = Request(1, coupling.asymmetry, 2 * (P or 1), names, coupling.scale)
    notes: Notes = ()
    if law is None:
        if mode is not None:
            raise InputError("a mode can be chosen only together with a law")
        request = _with_order(request, order, "the order, without a law,", MAX_ORDER)
        terms = _general(request, report)
    elif free_names(law):
        request = _with_order(request, order, "the order, with symbols,", MAX_ORDER_FOR_SYMBOLS)
        symbolic = read_symbolic(law, mode)
        request = _with_mode(request, symbolic.mode, P)
        terms, notes = _for_symbols(symbolic, request, report)
    else:
        request = _with_order(request, order, "the order", MAX_ORDER_FOR_LAW)
        chosen, notes = choose_mode(read_law(law), mode, flat=True)
        request = _with_mode(request, chosen, P)
        terms = _for_law(chosen, request, report)
        notes += _inexact(terms)
    series = {
        name: tuple(
            Term(p, *term) for p, term in zip(request.powers(name), terms[name], strict=True)
        )
        for name in names
    }
    return Expansion(notes=(*notes, *_conventions(request, coupling)), **series)


def _read_quantities(given: str | Iterable[str] | None) -> tuple[str, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    asked = [] if given is None else list(given) if several else [given]
    for name in asked:
        if name not in QUANTITIES:
            raise InputError(
                f"a quantity is one of {', '.join(QUANTITIES)}, not {shown(str(name))}"
            )
    return tuple(name for name in QUANTITIES if name in asked) or MAIN


def _with_order(request: Request, order: int, what: str, limit: int) -> Request:
    if set(request.names) & set(REDUCED):
        what, limit = "the order of R1 and R2", MAX_ORDER_REDUCED
    return replace(request, order=integer(order, what, 1, limit))


def _with_mode(request: Request, mode: Mode, flatness: int | None) -> Request:
    if flatness not in (None, mode.flatness):
        raise InputError(f"this law has the flatness {mode.flatness} at its mode, not {flatness}")
    return replace(request, p=2 * mode.flatness)


def _formulas(request: Request, report: Report) -> Coefficients:
    found = exact.general(request) if request.curve else {}
    report("the series are found")
    return found | reduced.general(request)


def _general(request: Request, report: Report) -> Terms:
    found = _formulas(request, report)
    if request.symmetric:
        return {name: [(c, None, True) for c in cs] for name, cs in found.items()}
    if not _printable(cs[-1] for cs in found.values()):
        raise InputError("the exact coefficients are too long: lower the order, or shorten K")
    terms: Terms = {}
    for name, cs in found.items():
        report(f"the values of {name}")
        terms[name] = [(c, None if name in REDUCED else _numerical(c), True) for c in cs]
    return terms


def _for_law(mode: Mode, request: Request, report: Report) -> Terms:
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
        terms[name] = [(c, decimal(c if c.is_Rational else ball), True) for c, ball in pairs]
        terms[name] += [(x, x, False) for x in map(decimal, balls[len(exacts) :])]
    for name, cs in formulas.items():
        sums = (values.of_formula(mode, last, c).items() for c in cs)
        numbers = [sp.Add(*(decimal(ball) * rest for rest, ball in parts)) for parts in sums]
        given = [c.xreplace(shape.values()) for c in cs] if shape else numbers
        given = given if _printable(given) else numbers
        terms[name] = [(c, x, given is not numbers) for c, x in zip(given, numbers, strict=True)]
    return terms


def _inexact(terms: Terms) -> Notes:
    first = [k for row in terms.values() for k, (*_, is_exact) in enumerate(row, 1) if not is_exact]
    return (
        (f"from term {min(first)} on, the coefficients are values, and not exact",) if first else ()
    )


def _for_symbols(law: SymbolicLaw, request: Request, report: Report) -> tuple[Terms, Notes]:
    with_reduced = set(request.names) & set(REDUCED)
    taken = {"x_c", *map(str, reduced.UNKNOWNS if with_reduced else ())}
    if clash := taken & set(map(str, law.witness)):
        raise InputError(f"the series already use the name {min(clash)}: rename it in the law")
    at_law = AtLaw(law, max(request.last, reduced.last_derivative(request) if with_reduced else 0))
    terms: Terms = {}
    for name, cs in _formulas(request, report).items():
        report(f"the terms of {name}")
        terms[name] = [(at_law(c), None, True) for c in cs]
    conditions = [*law.conditions]
    if not law.stated:
        if not at_law.curvature.is_negative:
            conditions.append(f"f{request.p}/f = {at_law.curvature} < 0")
        conditions.append("that this is a CDF, with the mode inside its support")
    assumed = ", ".join(["that the symbols are real", *conditions])
    return terms, (f"the mode is z_c = {at_law.mode}; assumed: {assumed}", *_namesakes(law))


def _namesakes(law: SymbolicLaw) -> Notes:
    """gamma(alpha, beta) is a usual spelling, so such names are explained and not refused."""
    names = ", ".join(sorted(x.name for x in law.witness if _OUR_LETTERS.fullmatch(x.name)))
    return (f"in the coefficients, read {names} as in the law, not as in the model",) * bool(names)


def _conventions(request: Request, coupling: Coupling) -> Notes:
    notes = []
    if coupling.blocks:
        notes.append(
            f"{coupling.high} of {coupling.blocks} all-to-all blocks have the activity x1, "
            f"as for two blocks with the asymmetry {coupling.asymmetry}"
        )
    if {"A", "S", *REDUCED} & set(request.names):
        t = exact.delta ** sp.Rational(1, request.p)
        notes.append(f"the fields are z_c + t^2 A + t S and z_c + t^2 A - t S, with t = {t}")
    if not request.symmetric and set(REDUCED) & set(request.names):
        notes.append("A is unbounded, so the unknowns of R1 and R2 are S and r = t A / S")
    return tuple(notes)


def _printable(coefficients: Iterable[sp.Expr]) -> bool:
    """Python refuses to print an integer of more than 4,300 digits."""
    return all(size(c) < 10_000 for c in coefficients)


def _numerical(coefficient: sp.Expr) -> sp.Expr:
    """The coefficient with a decimal for the number in front of each product of symbols."""
    roots = {root: root.evalf(400) for root in coefficient.atoms(sp.CRootOf)}
    parts = (x.as_independent(*x.free_symbols, as_Add=False) for x in sp.Add.make_args(coefficient))
    numbers = ((c if c.is_Rational else c.xreplace(roots).evalf(100), rest) for c, rest in parts)
    return sp.Add(*(decimal(c) * rest for c, rest in numbers))
