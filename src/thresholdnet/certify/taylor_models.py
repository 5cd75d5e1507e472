"""Taylor models: a function on a short interval, as a polynomial with an enclosed remainder."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import arb, arb_poly, arb_series

from thresholdnet.certify.krawczyk import nonzero, require
from thresholdnet.laws.evaluation.balls import taylor

_PIECES = 16  # of the interval, when a model is bounded closely


@dataclass(frozen=True)
class Model:
    """A function c_0 + c_1 t + ... + c_(n-1) t^(n-1) + t^n e(t), for t in the ball `span`.

    `head` has a ball round each constant c_k, and the ball `rest` holds every value of e.
    """

    head: arb_poly
    n: int
    rest: arb
    span: arb

    @staticmethod
    def of(polynomial: arb_poly, n: int, span: arb) -> "Model":
        """Keep n coefficients of a polynomial, and bound its other terms over the span."""
        return Model(polynomial.truncate(n), n, polynomial.right_shift(n)(span), span)

    def like(self, *coefficients: arb | int) -> "Model":
        """Return the model of a polynomial, with this length and this span."""
        return Model.of(arb_poly(list(coefficients)), self.n, self.span)

    def whole(self) -> arb_poly:
        """Return the polynomial that has `rest` for its last coefficient."""
        return self.head + arb_poly([self.rest]).left_shift(self.n)

    def __getitem__(self, k: int) -> arb:
        require(k < self.n, "a Taylor model is too short")
        return self.head[k]

    def __call__(self, t: arb) -> arb:
        return self.whole()(t)

    def range(self) -> arb:
        return self(self.span)

    def pieces(self, width: arb) -> Iterator[arb]:
        """Yield balls that hold all values for 0 <= t <= width, by the mean value theorem."""
        slope, tail = self.head.derivative(), self.whole().right_shift(self.n).left_shift(self.n)
        for low, high in pairwise(width * k / _PIECES for k in range(_PIECES + 1)):
            t = low.union(high)
            yield self.head(t.mid()) + slope(t) * (t - t.mid()) + tail(t)

    def __add__(self, other: "Model | arb | int") -> "Model":
        other = other if isinstance(other, Model) else self.like(other)
        return Model.of(self.whole() + other.whole(), min(self.n, other.n), self.span)

    def __mul__(self, other: "Model | arb | int") -> "Model":
        if not isinstance(other, Model):
            return Model(self.head * other, self.n, self.rest * other, self.span)
        return Model.of(self.whole() * other.whole(), min(self.n, other.n), self.span)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Model":
        return self * -1

    def __sub__(self, other: "Model | arb | int") -> "Model":
        return self + -other

    def __rsub__(self, other: "Model | arb | int") -> "Model":
        return -self + other

    def __truediv__(self, other: "Model | arb | int") -> "Model":
        return self * (1 / (other if isinstance(other, Model) else arb(other)))

    def __rtruediv__(self, other: "Model | arb | int") -> "Model":
        """With p the series of 1/x, the error 1/x - p is (1 - x p) / x."""
        require(nonzero(self.range()), "a divisor may vanish")
        p = self._series(lambda x: 1 / x)
        return p.with_rest((1 - self * p).rest / self.range()) * other

    def sqrt(self) -> "Model":
        """Return the square root. With p its series, the error is (x - p^2) / (sqrt(x) + p)."""
        require(self.range() > 0, "a radicand may vanish")
        p = self._series(arb_series.sqrt)
        return p.with_rest((self - p * p).rest / (self.range().sqrt() + p.range()))

    def with_rest(self, rest: arb) -> "Model":
        return Model(self.head, self.n, rest, self.span)

    def _series(self, function: Callable[[arb_series], arb_series]) -> "Model":
        series = arb_series(self.head.coeffs(), prec=self.n)
        return self.like(*taylor(lambda _: function(series), arb(0), self.n))

    def lowered(self, k: int) -> "Model":
        """Return the function over t^k. The caller knows that its first k coefficients are zero."""
        require(all(self[j].contains(0) for j in range(k)), "a coefficient should vanish")
        return Model(self.head.right_shift(k), self.n - k, self.rest, self.span)


def composed(jet: Callable[[arb, int], Sequence[arb]], z: Model, count: int) -> list[Model]:
    """Return models of a function of z and of its next derivatives, `count` in all.

    `jet(ball, n)` encloses the function and n derivatives. The remainders are Lagrange's.
    """
    n, step = z.n, Model(z.head.right_shift(1).left_shift(1), z.n, z.rest, z.span)
    at_start = jet(z[0], n + count - 2)
    across = jet(z.range().union(z[0]), n + count - 1)
    require(all(x.is_finite() for x in (*at_start, *across)), "the law may not be smooth there")
    powers, power = [], z.like(1)
    for k in range(1, n + 1):
        powers.append(power.whole())
        power = power * step / k
    return [
        Model.of(
            sum(map(arb_poly.__mul__, powers, at_start[j:]), power.whole() * across[n + j]),
            n,
            z.span,
        )
        for j in range(count)
    ]
