"""Truncated power series over any ring: FLINT polynomials, balls, mpmath or SymPy numbers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

Tidy = Callable[[Any], Any]


def untouched(x: Any) -> Any:
    return x


@dataclass(frozen=True, slots=True)
class Series:
    """c[0] + c[1] h + ... + O(h^len(c)). A result is as long as its shortest operand.

    `tidy` brings each new coefficient to its normal form, for rings that do not keep one.
    """

    c: list[Any]
    tidy: Tidy = untouched

    def like(self, coefficients: Iterable[Any]) -> "Series":
        tidied = coefficients if self.tidy is untouched else map(self.tidy, coefficients)
        return Series(list(tidied), self.tidy)

    def __getitem__(self, k: int) -> Any:
        return self.c[k]

    def __len__(self) -> int:
        return len(self.c)

    def cut(self, length: int) -> "Series":
        return Series(self.c[:length], self.tidy)

    def shifted(self, k: int) -> "Series":
        """Return this series times h^k."""
        return Series([0 * self.c[0]] * k + self.c, self.tidy)

    def __add__(self, other: Any) -> "Series":
        if isinstance(other, Series):
            return Series([x + y for x, y in zip(self.c, other.c, strict=False)], self.tidy)
        return Series([self.tidy(self.c[0] + other), *self.c[1:]], self.tidy)

    __radd__ = __add__

    def __neg__(self) -> "Series":
        return Series([-x for x in self.c], self.tidy)

    def __sub__(self, other: Any) -> "Series":
        return self + -other  # type: ignore[no-any-return]

    def __rsub__(self, other: Any) -> "Series":
        return -self + other  # type: ignore[no-any-return]

    def __mul__(self, other: Any) -> "Series":
        if not isinstance(other, Series):
            return self.like(x * other for x in self.c)
        a, b = self.c, other.c
        return self.like(_convolve(a, b, k, 0) for k in range(min(len(a), len(b))))

    __rmul__ = __mul__

    def __truediv__(self, divisor: int) -> "Series":
        return self.like(x / divisor for x in self.c)

    def derivative(self) -> "Series":
        return self.like(k * x for k, x in enumerate(self.c) if k)

    def integral(self, constant: Any) -> "Series":
        return self.like([constant, *(x / (k + 1) for k, x in enumerate(self.c))])

    def reciprocal(self, inverse: Any = None) -> "Series":
        """Return 1/self. Give the `inverse` of the constant term where the ring cannot divide."""
        out = [1 / self.c[0] if inverse is None else inverse]
        for k in range(1, len(self)):
            out.append(self.tidy(-out[0] * _convolve(self.c, out, k, 1)))
        return Series(out, self.tidy)

    def exp(self, constant: Any) -> "Series":
        """Return exp(self), given the exponential of the constant term."""
        weighted = [k * x for k, x in enumerate(self.c)]
        out = [constant]
        for k in range(1, len(self)):
            out.append(self.tidy(_convolve(weighted, out, k, 1) / k))
        return Series(out, self.tidy)

    def sin_cos(self, sine: Any, cosine: Any) -> tuple["Series", "Series"]:
        """Return sin(self) and cos(self), given the sine and cosine of the constant term."""
        weighted = [k * x for k, x in enumerate(self.c)]
        sines, cosines = [sine], [cosine]
        for k in range(1, len(self)):
            sines.append(self.tidy(_convolve(weighted, cosines, k, 1) / k))
            cosines.append(self.tidy(-_convolve(weighted, sines, k, 1) / k))
        return Series(sines, self.tidy), Series(cosines, self.tidy)


def _convolve(a: list[Any], b: list[Any], k: int, first: int) -> Any:
    total = a[first] * b[k - first]
    for j in range(first + 1, k + 1):
        total = total + a[j] * b[k - j]
    return total
