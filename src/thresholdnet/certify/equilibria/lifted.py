"""The equilibria of a system that are constant on given blocks, and whether there is no other."""

import numpy as np
import sympy as sp

from thresholdnet.certify.equilibria.search import BUDGET, find_equilibria
from thresholdnet.model.coupled_system import CoupledSystem, mixed

BOXES = 500  # for each product state: a degenerate equilibrium would use up any budget


def lifted_equilibria(
    system: CoupledSystem, labels: np.ndarray, beta: sp.Rational, u: sp.Rational, eps: sp.Rational
) -> tuple[list[np.ndarray], bool]:
    """Return the equilibria that are constant on the equitable partition `labels`, and whether
    there is no other. That can be proved only if each node is a block of its own."""
    B = mixed(system.exact(labels), eps)
    found = find_equilibria(system.law, beta, system.alpha * u, B, min(BUDGET, BOXES * 3 ** len(B)))
    states = [np.array(zero.activities, float)[labels] for zero in found.zeros]
    return states, found.complete and len(B) == len(system)
