"""Exact coefficients: quotients of FLINT polynomials, whose variables stand for SymPy atoms.

A root, such as sqrt(2), is a variable with a monic relation, by which every numerator is reduced.
So a numerator of 0 proves that a number is zero. The converse can fail, and `zero` decides it.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from math import inf
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from thresholdnet.errors import InputError
from thresholdnet.perturbation.numerical_roots import Root

MAX_TERMS = 10_000  # of one numerator
MAX_ROOT = 60  # the largest denominator of an exponent
_LONG = 100  # terms, from which a value of an unknown is abbreviated
_FACTORED = 300  # terms; a longer polynomial only has its common monomial taken out
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
}


class TooLarge(InputError):
    """A coefficient has passed MAX_TERMS, or a stage has spent its budget."""


class Singular(InputError):
    """An expression has no value, or no series in powers, where it is needed."""


@dataclass(slots=True, eq=False)
class Number:
    field: "Field"
    _top: Any
    _bottom: Any

    def parts(self) -> tuple[Any, Any]:
        """Return the numerator and the denominator, in all the field's current variables."""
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

    def __add__(self, other: "Number | int") -> "Number":
        if isinstance(other, int):
            return self + self.field.one * other
        if not isinstance(other, Number):
            return NotImplemented
        return self.field.dot([(1, self, self.field.one), (1, other, self.field.one)])

    def __sub__(self, other: "Number") -> "Number":
        return self + -other

    def __neg__(self) -> "Number":
        return Number(self.field, -self._top, self._bottom)

    def __mul__(self, other: "Number | int") -> "Number":
        if isinstance(other, int):
            return self.field.dot([(other, self, self.field.one)])
        if not isinstance(other, Number):
            return NotImplemented
        return self.field.dot([(1, self, other)])

    def __truediv__(self, other: "Number | int") -> "Number":
        if isinstance(other, int):
            return self.field.dot([(fmpq(1, other), self, self.field.one)])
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
        """Return the numerator's degree in each variable that it holds."""
        return {k: int(n) for k, n in enumerate(reversed(self._top.degrees())) if n > 0}

    def total_degree(self, variables: Sequence[int]) -> int:
        return max(
            sum(int(powers[-1 - k]) for k in variables) for powers in self.parts()[0].monoms()
        )

    def coefficients(self, variable: int) -> list["Number"]:
        """Return the numerator's coefficients in one variable, the constant term first."""
        rest, x, out = self.parts()[0], self.field.variable(variable).parts()[0], []
        while not rest.is_zero():
            rest, coefficient = divmod(rest, x)
            out.append(self.field.polynomial(coefficient))
        return out

    def factors(self) -> list[tuple["Number", int]]:
        """Return the numerator's factors over the rationals, with their multiplicities."""
        return [(self.field.polynomial(p), int(n)) for p, n in self.parts()[0].factor()[1]]

    def expr(self) -> sp.Expr:
        """Return the number as a factored SymPy expression."""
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


def as_quotients(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Map each tangent and cotangent to a quotient, whose parts other expressions may hold."""
    return {
        x: top(*x.args) / bottom(*x.args)
        for kind, (top, bottom) in _QUOTIENTS.items()
        for x in expr.atoms(kind)
    }


def _rational(x: Any) -> sp.Rational:
    return sp.Rational(int(x.p), int(x.q))


def _context(size: int) -> Any:
    """Return a FLINT context in which later variables rank higher, so a root leads its relation."""
    return fmpq_mpoly_ctx.get(tuple(f"v{k}" for k in reversed(range(size))), "lex")


class Field:
    """A field of coefficients. Variable k stands for meanings[k]. New expressions add variables."""

    def __init__(self, stated: Iterable[sp.Expr] = ()) -> None:
        """Start a field in which the `stated` expressions in the constants are zero."""
        self.context = _context(16)
        self.meanings: list[sp.Expr] = []
        self.relations: dict[int, Number] = {}
        self.named: dict[sp.Symbol, list[Number]] = {}  # roots that have no formula
        self.abbreviations: dict[sp.Symbol, Number] = {}
        self.work = 0  # products of terms so far, with a charge for each operation
        self.zero, self.one = (self.polynomial(self.context.constant(n)) for n in (0, 1))
        self._read: dict[sp.Expr, Number] = {}
        self._limit = inf  # of the work
        self._replaced: dict[sp.Expr, Number] = {}  # atoms that a relation has been solved for
        self.samples: dict[Any, Any] = {}  # this and the next are filled by `samples`
        self.other_signs: dict[sp.Expr, Any] = {}
        self.stated, self.imposed = tuple(stated), list[sp.Expr]()
        for relation in self.stated:
            self.impose(relation)

    @contextmanager
    def budget(self, work: int) -> Iterator[None]:
        """Within the block, arithmetic past this much work raises TooLarge."""
        before, self._limit = self._limit, min(self._limit, self.work + work)
        try:
            yield
        finally:
            self._limit = before

    def impose(self, relation: sp.Expr) -> None:
        """Take this expression to be zero from now on, by solving it for an atom that is still new.
        A function's value is preferred to a symbol, which may be that function's own argument. If
        there is no such atom, only the test for zero knows of the relation."""
        self.imposed.append(relation)
        quotients = as_quotients(relation)
        self._solve(Field().number(relation.xreplace(quotients)).numerator())
        for atom, quotient in quotients.items():
            if atom not in self.meanings:
                self._replaced[atom] = self.number(quotient)

    def _solve(self, p: Number) -> None:
        """Solve p = 0 for a new atom. p has a field of its own, so that its atoms are new here."""
        atoms = {k: p.field.meanings[k] for k in p.degrees() if k not in p.field.relations}
        new = [
            k
            for k, atom in atoms.items()
            if atom not in (*self.meanings, *self._replaced)
            and (atom.free_symbols or atom.has(Root))
        ]
        if not new:
            return
        k = min(new, key=lambda k: (not atoms[k].args, p.degrees()[k], len(p.coefficients(k)[-1])))
        coefficients = [self.number(c.expr()) for c in p.coefficients(k)]
        if atoms[k] not in self.meanings and coefficients[-1]:
            linear = len(coefficients) == 2
            root = (
                -coefficients[0] / coefficients[1] if linear else self._root(atoms[k], coefficients)
            )
            self._replaced[atoms[k]] = root

    def polynomial(self, p: Any) -> Number:
        return Number(self, p, p.context().constant(1))

    def variable(self, k: int) -> Number:
        return self.polynomial(self.context.gen(self.context.nvars() - 1 - k))

    def dot(self, products: Iterable[tuple[Any, Number, Number]]) -> Number:
        """Return the sum of weight * x * y, with rational weights."""
        products = list(products)  # which may add variables
        top, bottom = self.zero.parts()
        for weight, x, y in products:
            (a, b), (c, d) = x.parts(), y.parts()
            self.work += len(a) * len(c) + len(b) * len(d) + 100
            if self.work > self._limit:
                raise TooLarge(
                    "the work has passed its limit: lower the order, or put numbers for some "
                    "constants"
                )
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
            self.work += len(top) * len(bottom)
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        return Number(self, top, bottom)

    def inverse(self, x: Number) -> Number:
        """Return 1/x. Roots are cleared from the denominator where that brings in no false pole."""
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
        """Find by Euclid's algorithm a number whose product with x is nonzero and has no root k."""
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
        """Return base^(c rest), as a whole power of a variable."""
        n = int(c.p)
        if rest == 1 and c.q == 1:
            return self.number(base) ** n
        if c.q > MAX_ROOT or abs(n) > 1000:
            return self._adjoin(base ** (c * rest))
        if base.is_Integer and 1 < base < 10**12 and not sp.isprime(base):
            primes = sp.factorint(base).items()
            return reduce(mul, (self._power(sp.Integer(p), rest, c * k) for p, k in primes))
        atom = base ** (rest / c.q)
        if base == -1 and c.q == 1 and rest.is_integer:  # a sign, whose square is 1
            if atom not in self.meanings:
                self._root(atom, [-self.one, self.zero, self.one])
            return self._adjoin(atom) ** (n % 2)
        if rest != 1:
            return self._adjoin(atom) ** n
        if atom.as_base_exp() != (base, rest / c.q):
            return self.number(atom) ** n
        if atom not in self._read:
            binomial = [-self.number(base), *[self.zero] * (c.q - 1), self.one]
            self._read[atom] = self._root(atom, binomial)
        return self._read[atom] ** n

    def _adjoin(self, atom: sp.Expr) -> Number:
        if atom in self._replaced:
            return self._replaced[atom]
        if atom not in self.meanings:
            self.meanings.append(atom)
            if len(self.meanings) > self.context.nvars():
                self.context = _context(2 * self.context.nvars())
        return self.variable(self.meanings.index(atom))

    def _root(self, meaning: sp.Expr, coefficients: list[Number]) -> Number:
        """Adjoin a root of a polynomial. The variable is a multiple with a monic relation."""
        monic, scale = [c / coefficients[-1] for c in coefficients], self.one
        n = len(monic) - 1
        for k in reversed(range(n)):  # the least one, since it swells every coefficient
            for factor, times in (monic[k] * scale ** (n - k)).parts()[1].factor()[1]:
                scale *= self.polynomial(factor) ** -(-int(times) // (n - k))
        scaled = [c * scale ** (n - k) for k, c in enumerate(monic)]
        root = self._adjoin(scale.expr() * meaning)
        x = root.parts()[0]
        relation = sum(c.parts()[0] * x**k for k, c in enumerate(scaled))
        self.relations[max(root.degrees())] = self.polynomial(relation)
        return root / scale

    def is_unwieldy(self, x: Number) -> bool:
        """Return whether x is a long quotient in roots, whose products would be far longer."""
        below = self.polynomial(x.parts()[1])
        return len(x) + len(below) > _LONG and bool(self.relations.keys() & below.degrees())

    def abbreviate(self, name: sp.Symbol, x: Number) -> Number:
        """Let a new symbol stand for x. Only the test for zero looks behind it."""
        self.abbreviations[name] = x
        return self.number(name)

    def written_out(self, expr: sp.Expr) -> sp.Expr:
        held = expr.free_symbols & self.abbreviations.keys()
        return expr.xreplace({name: self.abbreviations[name].expr() for name in held})

    def adjoin_root(self, root: Root, coefficients: list[Number]) -> None:
        """Record that a number is a root of the polynomial with these coefficients."""
        if root not in self._read:
            self._read[root] = self._root(root, coefficients)

    def name_root(self, name: sp.Symbol, coefficients: list[Number]) -> None:
        """Let a new symbol stand for any root of a polynomial."""
        self.named[name] = coefficients
        self._read[name] = self._root(name, coefficients)
