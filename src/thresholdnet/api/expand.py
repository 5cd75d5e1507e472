"""The series of the heterogeneous cusp in delta = beta - beta_c, to any order."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from thresholdnet.api.arguments.coupling import Coupling, read_coupling
from thresholdnet.api.types import LawLike, Number
from thresholdnet.asymptotics import exact, expansion, returned
from thresholdnet.asymptotics.expansion import Notes
from thresholdnet.asymptotics.terms import MAIN, QUANTITIES, REDUCED, Request
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, shown
from thresholdnet.laws import Mode, choose_mode, read_law
from thresholdnet.laws.modes.choice import MAX_FLATNESS
from thresholdnet.laws.parsing.free_names import as_text, free_names, read_symbolic
from thresholdnet.precision import serial
from thresholdnet.progress import reporter
from thresholdnet.results.expand import Expansion, Term

MAX_ORDER = 14
MAX_ORDER_FOR_LAW = 60
MAX_ORDER_FOR_SYMBOLS = 8
MAX_ORDER_REDUCED = 6


@serial()
def expand(
    order: int = 1,
    *,
    law: LawLike | None = None,
    asymmetry: Number = 0,
    mode: int | None = None,
    quantity: str | Iterable[str] | None = None,
    flatness: int | None = None,
    blocks: int | None = None,
    high: int | None = None,
) -> Expansion:
    """Expand the heterogeneous cusp in powers of delta = beta - beta_c.

    Args:
        order: How many terms of each series.
        law: The law of the thresholds. Free names in it, as in "gamma(k, theta)", stay symbols,
            and alpha is 1. Without a law, the coefficients are formulas in beta_c, x_c, alpha and
            f2, f3, ..., the derivatives of the density at its mode.
        asymmetry: K, between -1 and 1. The two blocks take the shares eps (1 + K) and eps (1 - K)
            of their input from each other.
        mode: Which local maximum of the density to use, counted from the left. By default it is
            the highest.
        quantity: One or more of "eps", "contrast" (x1 - x2), "u" (u - u_c), "x1", "x2", and the
            paper's "A", "S", "R1" and "R2". By default it is the first three.
        flatness: P, where the first derivative of the density that is not zero at the mode has
            the order 2P. It is 1 unless the top is flat.
        blocks: With `high`, the number of all-to-all blocks, in place of two blocks.
        high: How many of those blocks have the activity x1. The others have x2.

    Returns:
        A result with a tuple of terms for each quantity, such as `eps`. A term has a `power` of
        delta and a SymPy `coefficient`, which is exact where that is practical. With a law it has
        a numerical `value` too. The result also has `series(quantity)`, `latex()`, `as_json()`
        and `notes`.

    Raises:
        InputError: If the order is past its limit, or the density has no smooth maximum.

    Example:
        >>> import thresholdnet as tn
        >>> tn.expand(2, law="logistic(0, 1)").series("eps")
        -delta**2/60 + delta/12
    """
    coupling, names = read_coupling(asymmetry, blocks, high), _read_quantities(quantity)
    P = None if flatness is None else integer(flatness, "the flatness", 1, MAX_FLATNESS)
    given, report = as_text(law), reporter(True, "expand")
    request = Request(1, coupling.asymmetry, 2 * (P or 1), names, coupling.scale)
    notes: Notes = ()
    if given is None:
        if mode is not None:
            raise InputError("a mode can be chosen only together with a law")
        request = _with_order(request, order, "the order, without a law,", MAX_ORDER)
        terms = expansion.general(request, report)
    elif isinstance(given, str) and free_names(given):
        request = _with_order(request, order, "the order, with symbols,", MAX_ORDER_FOR_SYMBOLS)
        symbolic = read_symbolic(given, mode)
        request = _with_mode(request, symbolic.mode, P)
        terms, notes = expansion.for_symbols(symbolic, request, report)
    else:
        request = _with_order(request, order, "the order", MAX_ORDER_FOR_LAW)
        chosen, notes = choose_mode(read_law(given), mode, flat=True)
        request = _with_mode(request, chosen, P)
        terms = expansion.for_law(chosen, request, report)
        notes += expansion.inexact_note(terms)
    series = {
        name: tuple(
            Term(p, *term) for p, term in zip(request.powers(name), terms[name], strict=True)
        )
        for name in names
    }
    returned.remember(exact.delta, ((t.coefficient, t.power) for x in series.values() for t in x))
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
