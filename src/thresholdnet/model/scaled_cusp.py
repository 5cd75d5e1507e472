"""The cusp of two symmetric blocks, with its powers of s removed so that the onset is regular.

The two fields are z_c + s (r + 1) and z_c + s (r - 1). The mean density between them is mu, and the
gap at a field is mu less the density there. These formulas run on symbols and on Taylor models, and
the report ext-explicit-eta proves them equal to the definitions.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from thresholdnet.model.scalars import Scalar, T


@dataclass(frozen=True)
class ScaledCusp(Generic[T]):
    """`jets` holds F, f, f' and f'' at each field. `over(x, k)` is x / s^k."""

    r: T
    s: T
    jets: Sequence[Sequence[T]]
    over: Callable[[T, int], T]

    @cached_property
    def mu(self) -> T:
        return self.over(self.jets[0][0] - self.jets[1][0], 1) / 2

    @cached_property
    def gaps(self) -> list[T]:
        """The two gaps, over s^2."""
        return [self.over(self.mu - jet[1], 2) for jet in self.jets]

    @cached_property
    def slopes(self) -> list[T]:
        """The two values of f', over s."""
        return [self.over(jet[2], 1) for jet in self.jets]

    @cached_property
    def h(self) -> T:
        """The harmonic mean of the gaps, over s^2."""
        P1, P2 = self.gaps
        return 2 * P1 * P2 / (P1 + P2)

    def equation(self) -> tuple[T, T]:
        """Return the cusp equation over s^7, and its derivative by r."""
        (P1, P2), (D1, D2), (c1, c2) = self.gaps, self.slopes, (jet[3] for jet in self.jets)
        n1, n2, shift = P1 * P1, P2 * P2, (P2 - P1) / 2
        slope = n2 * (c1 * P2 + 3 * D1 * (shift - D2)) + n1 * (c2 * P1 + 3 * D2 * (shift - D1))
        return D1 * n2 * P2 + D2 * n1 * P1, slope

    def whitney(self) -> tuple[T, T]:
        """Return two numbers, neither of which is zero exactly if the cusp is generic."""
        cubic = spread = 0 * self.h
        for sign, P, D, jet in zip((1, -1), self.gaps, self.slopes, self.jets, strict=True):
            inverse = 1 / P
            cube = inverse * inverse * inverse
            cubic += (jet[3] * P + 3 * D * D) * cube * inverse * inverse
            spread += (P + sign * D) * cube
        return cubic, self.h * self.h * spread / 2 - 1

    def state(self, x_c: Scalar, height: Scalar) -> dict[str, T]:
        """Return beta, at which these fields are a fold, and what follows from it with alpha = 1.

        `height` is the density at the mode. The contrast is given over s. The variables w and
        delta, the coupling and the shift of the stimulus are given over s^2.
        """
        beta = 1 / (self.mu - self.s * self.s * self.h)
        w = (self.over(-self.mu + height, 2) + self.h) / height
        mean = (self.jets[0][0] + self.jets[1][0]) / 2
        return {
            "beta": beta,
            "w": w,
            "delta": w * beta,
            "eps": self.h / (2 * self.mu),
            "contrast": 2 * self.mu,
            "u": self.over(self.s * self.r - beta * mean + x_c / height, 2),
        }
