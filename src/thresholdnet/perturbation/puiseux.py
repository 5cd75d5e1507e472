"""Series in rational powers of t, whose coefficients are computed when they are first asked for.

Nothing is truncated, so no depth is chosen in advance, and every coefficient that is read is exact.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from math import ceil, gcd, lcm

from flint import fmpq

from thresholdnet.errors import InputError
from thresholdnet.perturbation.field import Field, Number, TooLarge
from thresholdnet.perturbation.zero import vanishes

MAX_STEPS = 240  # coefficients of one series, zeros included
_PATIENCE = 24  # zeros, after which the search for a leading term also ends if it is costly
_COSTLY = 10**7  # in units of Field.work

ZERO = Fraction(0)


class NoLeadingTerm(InputError):
    """No leading term was found. The message completes a sentence about the series."""


class Puiseux:
    """The sum of rule(n) t^(start + n step), for n below `length` if that is given."""

    def __init__(
        self,
        field: Field,
        start: Fraction,
        step: Fraction,
        rule: Callable[[int], Number],
        length: int | None = None,
    ) -> None:
        self.field, self.start, self._rule = field, start, rule
        self.length = length if step or length == 0 else 1
        self.step = ZERO if self.length in (0, 1) else step
        self._terms: list[Number] = []

    def __getitem__(self, n: int) -> Number:
        if self.length is not None and n >= self.length:
            return self.field.zero
        while len(self._terms) <= n:
            if n > MAX_STEPS:
                raise InputError(f"this needs more than the limit of {MAX_STEPS} terms of a series")
            self._terms.append(self._rule(len(self._terms)))
        return self._terms[n]

    def at(self, power: Fraction) -> Number:
        if not self.step:
            return self[0] if power == self.start else self.field.zero
        n = (power - self.start) / self.step
        return self[int(n)] if n >= 0 and n.denominator == 1 else self.field.zero

    def powers_below(self, order: Fraction) -> list[Fraction]:
        count = ceil((order - self.start) / self.step) if self.step else int(order > self.start)
        count = count if self.length is None else min(count, self.length)
        if count > MAX_STEPS:
            raise InputError(
                f"the order asks for {count:,} terms in steps of {self.step}, "
                f"and the limit is {MAX_STEPS}"
            )
        return [self.start + n * self.step for n in range(count)]

    def on(self, start: Fraction, step: Fraction) -> "Puiseux":
        """Return the same series on other powers, which must hold all its nonzero terms."""
        if (start, step) == (self.start, self.step):
            return self
        length = self.length
        if length and step:
            length = max(0, int((self.start + (length - 1) * self.step - start) / step) + 1)
        return Puiseux(self.field, start, step, lambda n: self.at(start + n * step), length)

    def trimmed(self) -> "Puiseux":
        """Return the same series, from its first nonzero term."""
        n, before = 0, self.field.work
        with suppress(TooLarge):
            while n < _PATIENCE or (n < MAX_STEPS and self.field.work - before < _COSTLY):
                if n == self.length:
                    raise NoLeadingTerm("is identically zero")
                if not vanishes(self[n]):
                    return self.on(self.start + n * self.step, self.step)
                n += 1
        reach = self.start + n * self.step
        raise NoLeadingTerm(f"has no term below the power {reach}, where a limit ends the search")

    def is_bounded(self) -> bool:
        return all(vanishes(self.at(power)) for power in self.powers_below(ZERO))


def common_step(*powers: Fraction) -> Fraction:
    """Return the largest fraction of which all are whole multiples."""
    return Fraction(gcd(*(p.numerator for p in powers)), lcm(*(p.denominator for p in powers)))


def monomial(coefficient: Number, power: Fraction = ZERO) -> Puiseux:
    return Puiseux(coefficient.field, power, ZERO, lambda _: coefficient, int(bool(coefficient)))


def total(terms: Sequence[Puiseux]) -> Puiseux:
    field, kept = terms[0].field, [x for x in terms if x.length != 0]
    if len(kept) < 2:
        return (kept or terms)[0]
    start = min(x.start for x in kept)
    step = common_step(*(x.step for x in kept), *(x.start - start for x in kept))
    kept = [x.on(start, step) for x in kept]
    lengths = [x.length for x in kept if x.length is not None]

    def rule(n: int) -> Number:
        return field.dot((1, x[n], field.one) for x in kept if x[n])

    return Puiseux(field, start, step, rule, max(lengths) if len(lengths) == len(kept) else None)


def product(x: Puiseux, y: Puiseux) -> Puiseux:
    if 0 in (x.length, y.length):
        return monomial(x.field.zero)
    step = common_step(x.step, y.step)
    a, b = x.on(x.start, step), y.on(y.start, step)
    length = None if a.length is None or b.length is None else a.length + b.length - 1
    zeros = [0, 0]  # known at the head of each factor: they spare the other as many terms

    def rule(n: int) -> Number:
        for side, factor in enumerate((a, b)):
            while sum(zeros) <= n and not factor[zeros[side]]:
                zeros[side] += 1
        reach = range(zeros[0], n - zeros[1] + 1)
        return x.field.dot((1, a[k], b[n - k]) for k in reach if a[k] and b[n - k])

    return Puiseux(x.field, x.start + y.start, step, rule, length)


def power(x: Puiseux, exponent: Fraction, first: Number) -> Puiseux:
    """Return x^exponent for a trimmed x, given x[0]^exponent. It solves x y' = exponent x' y."""
    p, q, inverse = exponent.numerator, exponent.denominator, x[0] ** -1

    def rule(n: int) -> Number:
        pairs = (k for k in range(1, n + 1) if x[k] and y[n - k])
        terms = ((fmpq((p + q) * k - q * n, q * n), x[k], y[n - k]) for k in pairs)
        return x.field.dot(terms) * inverse if n else first

    y = Puiseux(x.field, x.start * exponent, x.step, rule)
    return y


def composition(
    value: Number, arguments: Sequence[Puiseux], partial: Callable[[int], Puiseux]
) -> Puiseux:
    """Return the series of g(arguments), from g's value and the series of its partial derivatives.

    By the chain rule, each term needs only earlier terms of the partials, so a partial may depend
    on this very series.
    """
    step = common_step(*(p for x in arguments for p in (x.start, x.step)))
    inner = [x.on(ZERO, step) for x in arguments]

    def terms(n: int) -> Iterator[tuple[fmpq, Number, Number]]:
        for j, x in enumerate(inner):
            for k in range(1, n + 1):
                if x[k] and (outer := partial(j).at((n - k) * step)):
                    yield fmpq(k, n), x[k], outer

    return Puiseux(value.field, ZERO, step, lambda n: value.field.dot(terms(n)) if n else value)


def power_series(coefficient: Callable[[int], Number], z: Puiseux) -> Puiseux:
    """Return the sum of coefficient(k) z^k, for a z that tends to 0."""

    @cache
    def slope(_: int) -> Puiseux:
        return power_series(lambda k: z.field.dot([(k + 1, coefficient(k + 1), z.field.one)]), z)

    return composition(coefficient(0), [z], slope)
