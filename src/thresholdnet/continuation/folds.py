"""Refine a fold of a diagram, and have it certified."""

from dataclasses import dataclass

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.certify.folds import fold_system
from thresholdnet.certify.krawczyk import require
from thresholdnet.cusps.zeros import zero_near
from thresholdnet.formula import size
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.coupled_system import CoupledSystem


@dataclass(frozen=True, eq=False)
class FoldGuess:
    """In floats: the fields and then the parameter, the null vector, and the size of each unknown.
    Fields and a stimulus are counted from `origin`."""

    origin: sp.Rational
    x: np.ndarray
    kernel: np.ndarray
    units: np.ndarray


def certified_fold(
    system: CoupledSystem, u: sp.Rational | None, eps: sp.Rational | None, near: FoldGuess
) -> tuple[arb, list[arb]]:
    """Balls around the parameter and the activities of a simple fold, or else Refused.

    The parameter is whichever of `u` and `eps` is None. If neither is, it is beta.
    """
    n, origin, k = len(system), near.origin, int(abs(near.kernel).argmax())
    numbers = (system.beta, system.alpha, origin, u or origin, eps or origin)
    with ctx.workprec(system.law.bits + 64 + max(map(size, numbers))):
        ball, Q = BALLS.constant, system.exact()
        L = [[ball(q - int(a == b)) for b, q in enumerate(row)] for a, row in enumerate(Q)]
        beta = ball(system.beta) if u is None or eps is None else None
        stimulus = None if u is None else ball(system.alpha * u)
        G = fold_system(system.law, beta, L, stimulus, None if eps is None else ball(eps), k)
        guess = [ball(origin * int(i < n or u is None)) + c for i, c in enumerate(near.x)]
        box = zero_near(G, [*guess, *(near.kernel / near.kernel[k])], [*near.units, *[1] * n])
        moved = zip(box, guess, near.units, strict=False)
        require(all(abs(a - b) < 1e-3 * unit for a, b, unit in moved), "it is another fold")
        parameter = box[n] / ball(system.alpha) if u is None else box[n]
        return parameter, [system.law.jet(z, 1)[0] for z in box[:n]]
