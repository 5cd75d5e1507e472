"""What "near the onset" means for a given law."""

from math import factorial, floor, log10

import sympy as sp
from flint import ctx

from thresholdnet.laws.law import Law
from thresholdnet.laws.modes.choice import choose_mode


def near_onset(law: Law, excess: str | float) -> sp.Rational:
    """Return `excess` times the law's own scale of excess, a power of ten that is usually 1.

    That scale is where a higher Taylor term of the density starts to rival its curvature, or a
    field would reach an edge. It is small on a nearly flat top, where the asymptotics set in late
    and the branch may end early.
    """
    mode = choose_mode(law)[0]
    with ctx.workprec(2 * mode.bits):
        at = mode.ball()
        _, *f = law.jet(at, 7)
        theta = -f[2] / f[0]
        rivals = [
            abs(f[k] / f[2]) * 2 / factorial(k) / theta.sqrt() ** (k - 2) for k in range(3, 7)
        ]
        steepest = max(float(x) ** (2 / n) for n, x in enumerate(rivals, 1))
        steepest = max([steepest, *(float(1 / (theta * (at - z) * (at - z))) for z in law.edges())])
    return sp.Rational(str(excess)) * sp.Rational(10) ** min(0, floor(-log10(steepest)))
