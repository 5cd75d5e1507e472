"""The coefficients of the expansion for one law, as numbers. Ball arithmetic sets the precision."""

import sympy as sp
from flint import arb, ctx, fmpz_poly

from thresholdnet.errors import NoResult
from thresholdnet.laws import Mode
from thresholdnet.laws.balls import BALLS, to_mpf
from thresholdnet.symbolic import exact
from thresholdnet.symbolic.asymmetry import minimal_polynomial
from thresholdnet.symbolic.curve import Ring, expand_curve, length
from thresholdnet.symbolic.terms import Coefficients, powers

DIGITS = 30
_BITS = 120


def for_law(mode: Mode, order: int, asymmetry: sp.Rational) -> Coefficients:
    """The coefficients with alpha = 1, to DIGITS digits.

    A coefficient is given as 0 when its ball holds zero at two precisions, the second at least
    300 bits finer.
    """
    precision = 2 * mode.law.bits + 24 * order
    for attempt in range(5):
        with ctx.workprec(precision << attempt):
            balls = _balls(mode, order, asymmetry)
        every = [x for xs in balls.values() for x in xs]
        if all(x.is_finite() and (_sharp(x) or (attempt and x.contains(0))) for x in every):
            return {name: [_float(x) for x in xs] for name, xs in balls.items()}
    raise NoResult(f"the coefficients could not be computed to {DIGITS} digits")


def at_mode(mode: Mode, last: int, digits: int) -> dict[sp.Symbol, sp.Expr]:
    """Numbers for beta_c, x_c and f2 to f_last, and alpha = 1, to put into a general formula."""
    with ctx.workprec(mode.law.bits + 4 * digits + 64):
        x_c, *derivatives = mode.law.jet(mode.ball(), last + 1)
        balls = {exact.x_c: x_c, exact.beta_c: 1 / derivatives[0], exact.alpha: arb(1)}
    balls |= {exact.f(k): derivatives[k] for k in range(2, last + 1)}
    return {symbol: sp.Float(to_mpf(x), digits) for symbol, x in balls.items()}


def _sharp(x: arb) -> bool:
    return bool(x.rel_accuracy_bits() >= _BITS)


def _float(x: arb) -> sp.Expr:
    return sp.S.Zero if x.contains(0) else sp.Float(to_mpf(x), DIGITS + 5)


def _balls(mode: Mode, order: int, asymmetry: sp.Rational) -> dict[str, list[arb]]:
    symmetric = asymmetry == 0
    minimal, index = minimal_polynomial(asymmetry)
    integers = fmpz_poly([int(c) for c in reversed(minimal.clear_denoms()[1].all_coeffs())])
    real_roots = sorted(root.real for root, _ in integers.complex_roots() if root.imag == 0)
    ring = Ring(BALLS.constant(asymmetry), real_roots[index], arb(1), symmetric=symmetric)

    x_c, *f = mode.law.jet(mode.ball(), length(order, symmetric) + 2)
    theta = -f[2] / f[0]
    found = expand_curve(ring, theta, {k: f[k] / f[2] for k in range(3, len(f))}, order)
    v = (found.inverse_psi * f[0] / theta).sqrt()  # over sqrt(delta)
    out = {
        name: [getattr(found, name)[j] * v**j * (f[0] if name == "contrast" else 1) for j in halves]
        for name, halves in powers(order, symmetric).items()
    }
    out["u"][0] -= x_c
    return out
