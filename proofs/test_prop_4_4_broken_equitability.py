"""Proposition 4.4: the first-order response of an equilibrium to a change of W."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, t = sp.symbols("alpha beta u t")
model = Model(AnyLaw(), beta, u, alpha)


def response(W, change, x, speed):
    """The derivative of the field when W moves by t change and x by t speed."""
    return sp.Matrix(model.velocity(W + t * change, x + t * speed)).diff(t).subs(t, 0)


@claim(
    "prop-4.4/response",
    "proved",
    scope="any F, N up to 3",
    says=r"If $W$ moves at the speed $\Delta$ and $x$ at the speed $v$, the field changes at the "
    r"rate $Jv + \beta D \Delta x$, with the densities on the diagonal of $D$.",
)
def test_first_order_response(evidence):
    for n in range(1, 4):
        W, change = generic.symbols("w", n, n), generic.symbols("d", n, n)
        x, speed = generic.symbols("x", n), generic.symbols("v", n)
        expected = model.jacobian(W, x) @ speed + model.gains(W, x) * (change @ x)
        evidence.same(response(W, change, x, speed), expected)
    evidence.math(r"\frac{d}{dt} G(x + tv; W + t\Delta) = J v + \beta D \Delta x")


@claim(
    "prop-4.4/blocks-split",
    "proved",
    scope="any F, one network of 3 nodes",
    says=r"To first order, two nodes of a block with the gain $a \ne 1$ can part at the speed "
    "$a (y_2 - y_1) / (1 - a)$.",
)
def test_block_constancy_is_lost(evidence):
    low, high = sp.symbols("y_1 y_2")
    x, speed = np.array([low, low, high]), generic.symbols("v", 3)
    W, change = np.eye(3, dtype=int), np.array([[-1, 0, 1], [0, 0, 0], [0, 0, 0]])
    (solution,) = sp.solve(response(W, change, x, speed), list(speed), dict=True)
    evidence.same(response(W, change, x, speed).subs(solution), 0)
    gain = model.gains(W, x)[0]
    evidence.note("Let one of two equal nodes start to listen to a third, in another state.")
    split = solution[speed[0]] - solution[speed[1]]
    evidence.equal("v_1 - v_2", split, gain * (high - low) / (1 - gain))
