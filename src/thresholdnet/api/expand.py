"""The series of the heterogeneous cusp to any order, with a proved error if it is asked for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from thresholdnet.api.arguments.coupling import Coupling, read_coupling
from thresholdnet.api.types import LawLike, Number
from thresholdnet.asymptotics import exact, expansion, returned
from thresholdnet.asymptotics.expansion import Notes
from thresholdnet.asymptotics.remainders import prove
from thresholdnet.asymptotics.terms import MAIN, QUANTITIES, REDUCED, Request
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, positive, shown
from thresholdnet.laws import Mode, choose_mode, read_law
from thresholdnet.laws.modes.choice import MAX_FLATNESS
from thresholdnet.laws.parsing.free_names import as_text, free_names, read_symbolic
from thresholdnet.precision import serial
from thresholdnet.progress import Report, reporter
from thresholdnet.results.expand import Expansion, Remainder, Term

MAX_ORDER = 14
MAX_ORDER_FOR_LAW = 60
MAX_ORDER_FOR_SYMBOLS = 8
MAX_ORDER_REDUCED = 6
MAX_ORDER_WITH_BOUND = 20
MIN_RANGE, MAX_RANGE = sp.Rational(1, 10**30), 10**6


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
    variable: str = "delta",
    up_to: Number | None = None,
) -> Expansion:
    """Expand the heterogeneous cusp in powers of delta = beta - beta_c, or of w = delta / beta.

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
        variable: "delta" or "w". The series in w are far better at a strong feedback.
        up_to: An excess delta / beta_c. Prove that the generic cusp exists up to it, and bound the
            error of each series there. It needs a law in numbers, and two symmetric blocks.

    Returns:
        A result with a tuple of terms for each quantity, such as `eps`. A term has a `power` of
        the `variable` and a SymPy `coefficient`, which is exact where that is practical. With a law
        it has a numerical `value` too. With `up_to`, `remainders["eps"]` has a `bound` and a
        `power`: the error is at most the bound times the variable to that power. The result also
        has `series(quantity)`, `latex()`, `as_json()` and `notes`.

    Raises:
        InputError: If the order is past its limit, or the density has no smooth maximum.
        NoResult: If the branch of cusps ends or degenerates before the excess `up_to`.

    Example:
        >>> import thresholdnet as tn
        >>> tn.expand(2, law="logistic(0, 1)").series("eps")
        -delta**2/60 + delta/12
        >>> tn.expand(2, law="logistic(0, 1)", variable="w", up_to=1).remainders["eps"]
        Remainder(power=3, bound=0.0405000000000000, up_to=1)
    """
    coupling, names = read_coupling(asymmetry, blocks, high), _read_quantities(quantity)
    P = None if flatness is None else integer(flatness, "the flatness", 1, MAX_FLATNESS)
    given, report = as_text(law), reporter(True, "expand")
    variable = _read_variable(variable, names)
    request = Request(1, coupling.asymmetry, 2 * (P or 1), names, coupling.scale, variable == "w")
    excess = None if up_to is None else _read_range(up_to, order, given, request)
    notes: Notes = ()
    remainders: dict[str, Remainder] = {}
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
        if excess is not None:
            remainders = _remainders(chosen, request, excess, report)
        terms = expansion.for_law(chosen, request, report)
        notes += expansion.inexact_note(terms)
    series = {
        name: tuple(
            Term(p, *term) for p, term in zip(request.powers(name), terms[name], strict=True)
        )
        for name in names
    }
    every = (term for row in series.values() for term in row)
    returned.remember(sp.Symbol(variable), ((term.coefficient, term.power) for term in every))
    notes += _conventions(request, coupling)
    return Expansion(notes=notes, variable=variable, remainders=remainders, **series)


def _read_variable(given: object, names: tuple[str, ...]) -> str:
    if (variable := str(given)) not in ("delta", "w"):
        raise InputError(f"the variable is delta or w, not {shown(variable)}")
    if variable == "w" and set(names) & set(REDUCED):
        raise InputError("R1 and R2 are series in delta alone: leave out the variable w")
    return variable


def _read_range(up_to: Number, order: int, law: object, request: Request) -> sp.Rational:
    """Read the end of the range, and refuse each case for which no remainder is proved."""
    excess = positive(up_to, "the excess to prove a bound up to")
    if not MIN_RANGE <= excess <= MAX_RANGE:
        raise InputError("the excess to prove a bound up to must lie between 1e-30 and 1e6")
    others = [name for name in request.names if name not in MAIN]
    for is_met, what in (
        (law is None, "a general law: give a law"),
        (isinstance(law, str) and free_names(law), "a law with symbols: give them numbers"),
        (request.scale != 1, "more than two blocks"),
        (not request.symmetric, "unequal coupling: the asymmetry must be 0"),
        (others, f"the quantity {', '.join(others)}: ask for eps, contrast or u"),
    ):
        if is_met:
            raise InputError(f"no bound on the remainder is proved for {what}")
    integer(order, "the order, with a bound on the remainder,", 1, MAX_ORDER_WITH_BOUND)
    return excess


def _remainders(
    mode: Mode, request: Request, excess: sp.Rational, report: Report
) -> dict[str, Remainder]:
    if mode.flatness > 1:
        raise InputError("no bound on the remainder is proved for a flat top: it needs f'' < 0")
    bounds = prove(mode, request, excess, report)
    return {
        name: Remainder(request.powers(name)[-1] + 1, sp.Float(str(bound), 15), excess)
        for name, bound in bounds.items()
    }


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
