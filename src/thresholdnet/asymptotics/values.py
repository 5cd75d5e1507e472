"""The coefficients of the expansion for one law, as balls. Their widths set the precision."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import sympy as sp
from flint import arb, ctx, fmpz_poly

from thresholdnet.asymptotics import exact
from thresholdnet.asymptotics.asymmetry import minimal_polynomial
from thresholdnet.asymptotics.curve import Ring, expand_curve
from thresholdnet.asymptotics.terms import DIVIDED, Coefficients, Request, factors_of, with_offsets
from thresholdnet.decimals import nearest
from thresholdnet.errors import NoResult
from thresholdnet.laws import Mode
from thresholdnet.laws.evaluation.balls import BALLS, to_mpf
from thresholdnet.laws.evaluation.tree_walk import power
from thresholdnet.perturbation.real_roots import real_roots

DIGITS = 30
_BITS = 150

Balls = dict[Any, list[arb]]


def for_law(mode: Mode, request: Request) -> Coefficients:
    """Return the coefficients with alpha = 1."""
    return _sharpened(lambda: _balls(mode, request), mode, request.order)


def of_formula(mode: Mode, last: int, formula: sp.Expr) -> dict[sp.Expr, arb]:
    """Evaluate beta_c and f2 to f_last in a sum. Return each other factor's coefficient."""

    def balls() -> Balls:
        at = _at_mode(mode, last)
        sums: Balls = {}
        for term in sp.Add.make_args(formula):
            number, product = term.as_coeff_Mul()
            constant, rest = product.as_independent(*(product.free_symbols - set(at)), as_Add=False)
            value = BALLS.constant(number)
            for x, n in constant.as_powers_dict().items():
                value *= power(at[x] if n > 0 else 1 / at[x], abs(int(n))) if x in at else 1
            sums.setdefault(rest, [arb(0)])[0] += value
        return sums

    return {rest: ball for rest, (ball,) in _sharpened(balls, mode, last).items()}


def _sharpened(compute: Callable[[], Balls], mode: Mode, order: int) -> Balls:
    """Repeat a computation at rising precision until its balls are sharp. A ball is given as 0 if
    it holds zero at two precisions, at least 300 bits apart."""
    precision = 2 * mode.bits + 24 * order + 24
    for attempt in range(5):
        with ctx.workprec(precision << attempt):
            balls = compute()
        every = [x for xs in balls.values() for x in xs]
        if all(x.is_finite() and (_sharp(x) or (attempt and x.contains(0))) for x in every):
            return {key: [arb(0) if x.contains(0) else x for x in xs] for key, xs in balls.items()}
    raise NoResult(f"the coefficients could not be computed to {DIGITS} digits")


def _sharp(x: arb) -> bool:
    return bool(x.rel_accuracy_bits() >= _BITS)


def _at_mode(mode: Mode, last: int) -> dict[sp.Symbol, arb]:
    x_c, *derivatives = mode.law.jet(mode.ball(), last + 1)
    balls = {exact.x_c: x_c, exact.beta_c: 1 / derivatives[0], exact.alpha: arb(1)}
    return balls | {exact.f(k): derivatives[k] for k in range(2 * mode.flatness, last + 1)}


def at_mode(mode: Mode, last: int, digits: int) -> dict[sp.Symbol, sp.Expr]:
    """Return numbers for beta_c, x_c, f2 to f_last and alpha = 1, to put into a general formula."""
    with ctx.workprec(mode.bits + 4 * digits + 64):
        return {symbol: sp.Float(to_mpf(x), digits) for symbol, x in _at_mode(mode, last).items()}


def _balls(mode: Mode, request: Request) -> Balls:
    p = request.p
    minimal, index = minimal_polynomial(request.asymmetry, p)
    r = real_roots(fmpz_poly([int(c) for c in reversed(minimal.all_coeffs())]))[index]
    ring = Ring(BALLS.constant(request.asymmetry), r, arb(1), symmetric=request.symmetric, p=p)

    x_c, *f = mode.law.jet(mode.ball(), request.last + 1)
    theta, g = -f[p] / f[0], {k: f[k] / f[p] for k in range(p + 1, len(f))}
    found = expand_curve(ring, theta, g, request.order, request.names, request.in_w)
    v = (found.inverse_psi * (1 if request.in_w else f[0]) / theta).root(p)  # over t, or w^(1/p)
    factors = factors_of(BALLS.constant(request.scale), 1, f[0], 1)
    if request.in_w:
        factors |= {name: f[0].root(p) ** k for name, k in DIVIDED.items()}
    out = {
        name: [found.of(name)[j] * v**j * factors[name] for j in request.indices(name)]
        for name in request.curve
    }
    return with_offsets(out, request, x_c, 1 / f[0], 1)


def decimal(x: Any) -> sp.Expr:
    """Round a number or a ball once: to 30 digits, or to the digits that the ball fixes."""
    text = nearest(x, DIGITS)
    return sp.S.Zero if text == "0" else sp.Float(text, len(Decimal(text).as_tuple().digits))
