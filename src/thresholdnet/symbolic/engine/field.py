"""Exact coefficients: quotients of FLINT polynomials, whose variables stand for SymPy atoms.

A root, such as sqrt(2), is a variable with a monic relation, by which every numerator is reduced.
So a numerator of 0 proves that a number is zero. The converse can fail, and `zero` decides it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from thresholdnet.errors import InputError

MAX_TERMS = 10_000  # of one numerator
MAX_ROOT = 60  # the largest denominator of an exponent
_FACTORED = 300  # terms; a longer polynomial only has its common monomial taken out


class TooLarge(InputError):
    """A coefficient has passed MAX_TERMS."""


class Singular(InputError):
    """An expression has no value, or no series in powers, where it is needed."""


@dataclass(slots=True, eq=False)
class Number:
    field: "Field"
    _top: Any
    _bottom: Any

    def parts(self) -> tuple[Any, Any]:
        """The numerator and the denominator, in all the variables that the field has by now."""
        context = self.field.context
        if self._top.context() is not context:
            self._top = self._top.project_to_context(context)
            self._bottom = self._bottom.project_to_context(context)
        return self._top, self._bottom

    def __bool__(self) -> bool:
        return not self._top.is_zero()

    def __len__(self) -> int:
        return len(self._top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and self.parts() == other.parts()

    def __add__(self, other: "Number") -> "Number":
        return self.field.dot([(1, self, self.field.one), (1, other, self.field.one)])

    def __sub__(self, other: "Number") -> "Number":
        return self + -other

    def __neg__(self) -> "Number":
        return Number(self.field, -self._top, self._bottom)

    def __mul__(self, other: "Number") -> "Number":
        return self.field.dot([(1, self, other)])

    def __truediv__(self, other: "Number") -> "Number":
        return self * other.field.inverse(other)

    def __pow__(self, n: int) -> "Number":
        if n < 0:
            return self.field.inverse(self) ** -n
        if n < 2:
            return self if n else self.field.one
        half = (self * self) ** (n // 2)
        return half * self if n % 2 else half

    def numerator(self) -> "Number":
        return self.field.polynomial(self.parts()[0])

    def degrees(self) -> dict[int, int]:
        """The numerator's degree in each variable that it holds."""
        return {k: int(n) for k, n in enumerate(reversed(self._top.degrees())) if n > 0}

    def total_degree(self, variables: Sequence[int]) -> int:
        return max(
            sum(int(powers[-1 - k]) for k in variables) for powers in self.parts()[0].monoms()
        )

    def coefficients(self, variable: int) -> list["Number"]:
        """Of the powers of a variable in the numerator, from the constant term up."""
        rest, x, out = self.parts()[0], self.field.variable(variable).parts()[0], []
        while not rest.is_zero():
            rest, coefficient = divmod(rest, x)
            out.append(self.field.polynomial(coefficient))
        return out

    def factors(self) -> list[tuple["Number", int]]:
        """Those of the numerator over the rationals, with their multiplicities."""
        return [(self.field.polynomial(p), int(n)) for p, n in self.parts()[0].factor()[1]]

    def expr(self) -> sp.Expr:
        """In SymPy, factored."""
        top, bottom = map(self._pieces, self.parts())
        return sp.Mul(*(x**n for x, n in top), *(x**-n for x, n in bottom))

    def _pieces(self, p: Any) -> list[tuple[sp.Expr, int]]:
        if len(p) > _FACTORED:
            common = p.term_content()
            return [(self._sum(common), 1), (self._sum(p / common), 1)]
        number, factors = p.factor()
        return [(_rational(number), 1), *((self._sum(x), int(n)) for x, n in factors)]

    def _sum(self, p: Any) -> sp.Expr:
        def product(exponents: Sequence[int], c: Any) -> sp.Expr:
            pairs = zip(self.field.meanings, reversed(exponents), strict=False)
            return sp.Mul(_rational(c), *(x ** int(n) for x, n in pairs if n))

        return sp.Add(*(product(*term) for term in p.terms()))


def _rational(x: Any) -> sp.Rational:
    return sp.Rational(int(x.p), int(x.q))


def _context(size: int) -> Any:
    """Later variables rank higher, so that a relation is led by a power of its own root."""
    return fmpq_mpoly_ctx.get(tuple(f"v{k}" for k in reversed(range(size))), "lex")


class Field:
    """Variable k stands for meanings[k]. It gains variables as expressions are read."""

    def __init__(self) -> None:
        self.context = _context(16)
        self.meanings: list[sp.Expr] = []
        self.relations: dict[int, Number] = {}
        self.named: dict[sp.Symbol, list[Number]] = {}  # roots that have no formula
        self.work = 0  # products of terms so far, with a charge for each operation
        self.zero, self.one = (self.polynomial(self.context.constant(n)) for n in (0, 1))
        self._read: dict[sp.Expr, Number] = {}

    def polynomial(self, p: Any) -> Number:
        return Number(self, p, p.context().constant(1))

    def variable(self, k: int) -> Number:
        return self.polynomial(self.context.gen(self.context.nvars() - 1 - k))

    def dot(self, products: Iterable[tuple[Any, Number, Number]]) -> Number:
        """The sum of weight * x * y, with rational weights."""
        products = list(products)  # which may add variables
        top, bottom = self.zero.parts()
        for weight, x, y in products:
            (a, b), (c, d) = x.parts(), y.parts()
            self.work += len(a) * len(c) + 100
            above, below = a * c * weight, b * d
            if below != bottom:
                common = below.gcd(bottom)
                extra = below / common
                top, above, bottom = top * extra, above * (bottom / common), bottom * extra
            top = top + above
        return self._quotient(top, bottom)

    def _quotient(self, top: Any, bottom: Any) -> Number:
        if top.is_zero():
            return self.zero
        degrees = top.degrees() if self.relations else ()
        for k in reversed(self.relations):  # a relation holds only roots that came before it
            if degrees[-1 - k] > 1:
                top = top % self.relations[k].parts()[0]
                degrees = top.degrees()
        if len(top) > MAX_TERMS:
            raise TooLarge(
                f"a coefficient has passed the limit of {MAX_TERMS:,} terms: "
                "lower the order, or put numbers for some constants"
            )
        if not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        return Number(self, top, bottom)

    def inverse(self, x: Number) -> Number:
        """1/x. Roots leave the denominator where that brings in no false pole."""
        if not x:
            raise Singular("it divides by zero")
        top, bottom = x.parts()
        for k in sorted(self.relations.keys() & x.degrees(), reverse=True):
            for factor, n in x.factors():
                held = factor.degrees()
                if k in held and (
                    len(factor) == 1 or all(self.meanings[j].is_number for j in held)
                ):
                    cofactor = self._cofactor(factor, k)
                    if cofactor is not None:
                        rest = self._quotient(top / factor.parts()[0] ** n, bottom)
                        return (cofactor * self.inverse(cofactor * factor)) ** n / rest
        return self._quotient(bottom, top)

    def _cofactor(self, x: Number, k: int) -> Number | None:
        """A number whose product with x is nonzero and free of root k, by Euclid's algorithm."""
        root = self.variable(k)
        a, times_a = self.relations[k].coefficients(k), self.zero
        b, times_b = x.coefficients(k), self.one
        while len(b) > 1:
            while len(a) >= len(b):
                shift, ratio = len(a) - len(b), a[-1] / b[-1]
                a = [*a[:shift], *(p - ratio * q for p, q in zip(a[shift:], b[:-1], strict=False))]
                times_a -= ratio * times_b * root**shift
                while a and not a[-1]:
                    a.pop()
            a, b, times_a, times_b = b, a, times_b, times_a
        return times_b if b else None

    def number(self, expr: sp.Expr) -> Number:
        if expr not in self._read:
            self._read[expr] = self._convert(expr)
        return self._read[expr]

    def _convert(self, x: sp.Expr) -> Number:
        if x.is_Rational:
            return self.polynomial(self.context.constant(fmpq(x.p, x.q)))
        if x.is_Add or x.is_Mul:
            return reduce(add if x.is_Add else mul, map(self.number, x.args))
        if x.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds):
            raise Singular("it is not finite")
        if isinstance(x, sp.CRootOf):
            return self._root(x, [self.number(c) for c in reversed(x.poly.all_coeffs())])
        if x.is_Pow or isinstance(x, sp.exp) or x == sp.I:
            base, exponent = x.as_base_exp()
            terms = (term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand_mul(exponent)))
            return reduce(mul, (self._power(base, rest, c) for c, rest in terms))
        return self._adjoin(x)

    def _power(self, base: sp.Expr, rest: sp.Expr, c: sp.Rational) -> Number:
        """base^(c rest), as a whole power of a variable."""
        n = int(c.p)
        if rest == 1 and c.q == 1:
            return self.number(base) ** n
        if c.q > MAX_ROOT or abs(n) > 1000:
            return self._adjoin(base ** (c * rest))
        if base.is_Integer and 1 < base < 10**12 and not sp.isprime(base):
            primes = sp.factorint(base).items()
            return reduce(mul, (self._power(sp.Integer(p), rest, c * k) for p, k in primes))
        atom = base ** (rest / c.q)
        if rest != 1:
            return self._adjoin(atom) ** n
        if atom.as_base_exp() != (base, rest / c.q):
            return self.number(atom) ** n
        if atom not in self._read:
            binomial = [-self.number(base), *[self.zero] * (c.q - 1), self.one]
            self._read[atom] = self._root(atom, binomial)
        return self._read[atom] ** n

    def _adjoin(self, atom: sp.Expr) -> Number:
        if atom not in self.meanings:
            self.meanings.append(atom)
            if len(self.meanings) > self.context.nvars():
                self.context = _context(2 * self.context.nvars())
        return self.variable(self.meanings.index(atom))

    def _root(self, meaning: sp.Expr, coefficients: list[Number]) -> Number:
        """Adjoin a root of a polynomial. The variable is a multiple with a monic relation."""
        monic, scale = [c / coefficients[-1] for c in coefficients], self.one
        for c in monic:
            scale *= self.polynomial((c * scale).parts()[1])
        n = len(monic) - 1
        scaled = [c * scale ** (n - k) for k, c in enumerate(monic)]
        root = self._adjoin(scale.expr() * meaning)
        x = root.parts()[0]
        relation = sum(c.parts()[0] * x**k for k, c in enumerate(scaled))
        self.relations[max(root.degrees())] = self.polynomial(relation)
        return root / scale

    def name_root(self, name: sp.Symbol, coefficients: list[Number]) -> None:
        """Let a new symbol stand for any root of a polynomial."""
        self.named[name] = coefficients
        self._read[name] = self._root(name, coefficients)
