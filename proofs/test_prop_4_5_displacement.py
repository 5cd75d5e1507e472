"""Proposition 4.5, by implicit differentiation."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model, all_to_all
from thresholdnet.suite_support import generic

alpha, beta, u, eps, y, speed, Ly, rest = sp.symbols("alpha beta u eps y speed Ly rest")
model = Model(AnyLaw(), beta, u, alpha)
z = alpha * u + beta * y

# Block a takes y_a + eps (Ly)_a + O(eps^2) as its input.
B = np.array([[1, eps], [0, 1]])
equation = model.velocity(B, np.array([y + eps * speed, Ly + eps * rest]))[0].diff(eps).subs(eps, 0)


@claim(
    "prop-4.5/formula",
    "proved",
    scope="any F, m up to 3",
    says="Along a differentiable branch, the derivative of the equilibrium equation at zero "
    r"coupling is the printed one, and for $\beta f \ne 1$ the printed speed solves it.",
)
def test_formula(evidence):
    for m in range(1, 4):
        L, state, v = generic.symbols("l", m, m), generic.symbols("y", m), generic.symbols("v", m)
        family = np.eye(m, dtype=int) + eps * L + eps**2 * generic.symbols("q", m, m)
        for a, G_a in enumerate(model.velocity(family, state + eps * v)):
            block = {y: state[a], speed: v[a], Ly: (L @ state)[a]}
            evidence.same(G_a.diff(eps).subs(eps, 0), equation.xreplace(block))
    evidence.math("0 =", sp.collect(sp.expand(equation), speed))
    evidence.printed("displacement_equation", equation, z=z)
    (solution,) = sp.solve(equation, speed)
    evidence.math("y_a' =", solution)
    evidence.printed("displacement", solution, z=z)


@claim(
    "prop-4.5/inward",
    "proved",
    scope="any F, two symmetric blocks",
    says=r"If $0 < \beta f < 1$ at both states, that speed is positive for the low block and "
    "negative for the high one.",
)
def test_low_high_states_move_inward(evidence):
    x1, x2, a_1, a_2 = sp.symbols("x1 x2 a_1 a_2")
    pull = sp.Matrix(all_to_all(2, eps)).diff(eps) * sp.Matrix([x1, x2])
    evidence.printed("two_block_L", pull[0])
    (solution,) = sp.solve(equation, speed)
    low, high = (
        sp.cancel(solution.subs(AnyLaw.f(z), gain / beta).subs(Ly, row))
        for gain, row in zip((a_1, a_2), pull, strict=True)
    )
    evidence.implies(
        r"Here $a_i = \beta f$ in each block. It is below one by stability, and must be positive: "
        "a block at which the density vanishes does not move to first order.",
        [x1 < x2, a_1 > 0, a_1 < 1, a_2 > 0, a_2 < 1],
        (low > 0) & (high < 0),
    )
