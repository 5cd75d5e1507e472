"""The parameter map P = (U, E), and its blow-up beta = beta_c + t^2, a = z_c + t^2 A, s = t S.

This states the problem of Theorem 5.1 for the engine. It shares nothing with `curve`, so each
checks the other. Derivatives are left unevaluated, since the engine is quicker at them than SymPy.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy as sp

from thresholdnet.asymptotics.exact import alpha, beta_c, f, x_c
from thresholdnet.perturbation.jets import jet, with_jets
from thresholdnet.perturbation.scaled_system import BlowupProblem, ScaledSystem

a, s, beta, z_c, t, A, S = sp.symbols("a s beta z_c t A S")
F = sp.Function("F")
ANSATZ = {beta: beta_c + t**2, a: z_c + t**2 * A, s: t * S}
AT_MODE = [x_c, 1 / beta_c, sp.S.Zero, *map(f, range(2, 13))]  # F and its derivatives


def parameter_map(
    F: Callable[[Any], Any], a: Any, s: Any, beta: Any, alpha: Any
) -> tuple[Any, Any]:
    """Return the stimulus and coupling at which the fields a +- s are an equilibrium."""
    high, low = F(a + s), F(a - s)
    return (a - beta * (high + low) / 2) / alpha, (1 - 2 * s / (beta * (high - low))) / 2


U, E = parameter_map(F, a, s, beta, alpha)
QUANTITIES = {
    "eps": E,
    "contrast": F(a + s) - F(a - s),
    "u": U - (z_c - beta_c * x_c) / alpha,
    "A": A,
    "S": S,
    "x1": F(a + s),
    "x2": F(a - s),
}


def along_kernel(g: sp.Expr) -> sp.Expr:
    """Return the derivative along the vector field (E_S, -E_A), which is t^3 times (E_s, -E_a)."""
    return t**3 * (
        sp.Derivative(E, s) * sp.Derivative(g, a) - sp.Derivative(E, a) * sp.Derivative(g, s)
    )


def frozen_second(g: sp.Expr) -> sp.Expr:
    """Return the Hessian of g on the vector (E_S, -E_A), which is held fixed."""
    by_a, by_s = (along_kernel(sp.Derivative(g, x)) for x in (a, s))
    return t**3 * (sp.Derivative(E, s) * by_a - sp.Derivative(E, a) * by_s)


Phi = along_kernel(U)  # the Jacobian determinant of (U, E) by (A, S)
Psi = along_kernel(Phi)


@cache
def blowup() -> ScaledSystem:
    """Return the blown-up cusp equations Phi = Psi = 0, for any smooth F."""
    known = {jet(F, (k,))(z_c): value for k, value in enumerate(AT_MODE)}
    return ScaledSystem(
        BlowupProblem({"Phi": with_jets(Phi), "Psi": with_jets(Psi)}, ANSATZ, t, (A, S), known)
    )


def whitney_terms() -> list[tuple[int, sp.Expr]]:
    """Return the power of t and the leading coefficient, in A and S, of the genericity term: with
    the kernel as a vector field, and with the kernel held fixed."""
    readings = (
        blowup().free(with_jets(g)).trimmed() for g in (along_kernel(Psi), frozen_second(Phi))
    )
    return [(int(series.start), series[0].expr()) for series in readings]
