"""The symmetric cusp system with its powers of s removed, so that it is regular at the onset.

The fields are z_c + s^2 A +- s, and the density f is divided by its value at the mode. The paper's
t is s times a smooth positive factor. These formulas run on symbols too, and the report
ext-explicit-eta proves them equal to the definitions.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import factorial
from typing import Any

Weight = Callable[[int], Fraction]


@dataclass(frozen=True)
class DensityJet:
    """The derivatives of f at a point, and what stands for the Lagrange remainders.

    With n = len(derivatives) - 2, `rest[j]` holds every number up to 2 max |f^(n+j)| / n! in size,
    over the interval that the sums below range over.
    """

    derivatives: Sequence[Any]
    rest: Sequence[Any]

    def tail(self, j: int, first: int, x: Any, step: int, weight: Weight | None = None) -> Any:
        """The Taylor series of f^(j) from the power `first` on, divided by x^first.

        Step 2 keeps every other power, which is the even or the odd part. A weight stands for a
        mean over an interval, or a mean less an even part: each at most doubles the remainder.
        """
        n = len(self.derivatives) - 2
        total = self.rest[j]
        for k in range(n - 1, first - 1, -1):
            total = total * x
            if (k - first) % step == 0:
                c = (weight(k) if weight else Fraction(1)) / factorial(k)
                total = total + self.derivatives[j + k] * c.numerator / c.denominator
        return total


def _mean(k: int) -> Fraction:
    return Fraction(1, k + 1)


def _gap(k: int) -> Fraction:
    return _mean(k) - 1


@dataclass(frozen=True)
class Parts:
    """With C, P, Q of Appendix A, and q the mean of f between the fields less its mean at them."""

    c2: Any  # f''(z_c) / 2
    C: Any  # C / s^3
    P: Any  # P / s^2
    Q: Any  # Q / s
    q2: Any  # q = -2 c2 s^2 / 3 + q2 s^4
    f2: Any  # the mean of f at the fields is 1 + c2 s^2 + f2 s^4
    F2: Any  # the mean of F at the fields is F(z_c) + A s^2 + F2 s^4
    even: Any  # f'' at the fields is even +- s odd
    odd: Any
    q_A: Any  # the derivative of q / s^4 by A


def parts(A: Any, s: Any, mode: DensityJet, middle: DensityJet) -> Parts:
    """From Taylor series at the mode and at z_c + s^2 A. They use f(z_c) = 1 and f'(z_c) = 0."""
    x = s * s * A
    slope = A * mode.tail(1, 1, x, 1)  # f' at the middle, over s^2
    bend = A * mode.tail(2, 1, x, 1) / 2  # the change of f''/2 from the mode, over s^2
    return Parts(
        c2=mode.derivatives[2] / 2,
        C=slope + middle.tail(0, 3, s, 2),
        P=slope + middle.tail(1, 2, s, 2),
        Q=middle.tail(1, 1, s, 2),
        q2=middle.tail(0, 4, s, 2, _gap) - 2 * bend / 3,
        f2=A * A * mode.tail(0, 2, x, 1) + bend + middle.tail(0, 4, s, 2),
        F2=x * A * A * mode.tail(0, 2, x, 1, _mean) + slope / 2 + middle.tail(0, 3, s, 2, _mean),
        even=middle.tail(2, 0, s, 2),
        odd=middle.tail(2, 1, s, 2),
        q_A=middle.tail(1, 2, s, 2, _gap),
    )


def equation(s: Any, p: Parts) -> tuple[Any, Any]:
    """The cusp equation over s^8, and its derivative by A."""
    t = s * s
    q, C = t * p.q2 - 2 * p.c2 / 3, p.C
    by_P, by_Q = q * (q * q + 3 * t * C * C), C * (3 * q * q + t * C * C)
    square, mixed = 3 * (q * q + t * C * C), 6 * q * C
    by_q, by_C = p.P * square + p.Q * mixed, p.P * t * mixed + p.Q * square
    return p.P * by_P + p.Q * by_Q, p.even * by_P + t * (p.odd * by_Q + p.q_A * by_q) + p.Q * by_C


@dataclass(frozen=True)
class ScaledCusp:
    excess: Any  # over s^2
    positive: Sequence[Any]  # beta/beta_c, the mean density, and the two gaps over s^2
    cubic: Any  # these two are nonzero exactly at a generic cusp
    unfolding: Any
    deviations: Sequence[Any]  # (ratio - 1) / excess for eps, contrast, and u times x_c beta_c


def state(A: Any, s: Any, p: Parts, sqrt: Callable[[Any], Any]) -> ScaledCusp:
    """What follows at the beta that makes these fields a fold."""
    t = s * s
    q = t * p.q2 - 2 * p.c2 / 3
    skew = p.C * p.C / q
    X = (p.f2 + skew) / p.c2
    b = 1 / (1 + t * p.c2 * (1 + t * X))
    excess = -b * p.c2 * (1 + t * X)
    mu1 = p.c2 + t * p.f2 + q
    mu, h = 1 + t * mu1, q - t * skew
    N, Y = excess + b * X, 3 * (skew - p.q2) / (2 * p.c2)
    root = sqrt(1 + t * N)
    deviations = (
        (Y - mu1 - mu * N) / (mu * (1 + t * N)),
        (mu1 - N / (1 + root)) / root,
        A + b * p.F2 / excess,
    )
    gaps, cubic, unfolding = [], 0, -1
    for sign in (1, -1):
        gap, slope = q - sign * s * p.C, s * p.P + sign * p.Q
        square = gap * gap
        cubic += ((p.even + sign * s * p.odd) * gap + 3 * slope * slope) / (square * square * gap)
        unfolding += h * h * (1 + sign * slope / gap) / (2 * square)
        gaps.append(gap)
    return ScaledCusp(excess, (b, mu, *gaps), cubic, unfolding, [d / excess for d in deviations])
