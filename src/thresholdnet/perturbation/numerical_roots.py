"""Real numbers that have no formula, and are known by the equations that they solve."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpz_poly

from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.newton import zero_near
from thresholdnet.instances.numbers import NoValue, Value, as_sympy, ball, is_real
from thresholdnet.perturbation.real_roots import real_roots
from thresholdnet.precision import serial

BITS = 320  # at which a root is found


class BallNumber(sp.Expr):  # type: ignore[misc]
    """A SymPy number that `evalf` and `lambdify` compute in ball arithmetic."""

    is_number = is_finite = is_commutative = True

    def ball(self) -> acb:
        """Enclose the number at FLINT's current precision."""
        raise NotImplementedError

    def _eval_evalf(self, prec: int) -> sp.Expr:
        with serial(), ctx.workprec(prec + 40):
            value = self.ball()
            parts = (0 if x.contains(0) else x for x in (value.real, value.imag))
            return as_sympy(acb(*parts))._eval_evalf(prec)

    def _pythoncode(self, printer: Any) -> str:
        return f"({printer._print(self.evalf(20))})"

    def _mpmathcode(self, printer: Any) -> str:
        return f"({printer._print(self.evalf(1000))})"

    _lambdacode = _numpycode = _pythoncode


class Enclosed(BallNumber, sp.AtomicExpr):  # type: ignore[misc]
    """A real number that is known only by its enclosures, so no algebra relates it to others."""

    is_real = True


class Root(BallNumber, sp.AtomicExpr):  # type: ignore[misc]
    """The unknown at position `index` in the regular real solution of `equations` that `near` gives
    to 90 digits. `evalf` gives it to any precision."""

    is_real = True
    __slots__ = ("equations", "index", "near", "unknowns")

    def __new__(cls, equations: Any, unknowns: Any, near: Any, index: int) -> Any:
        root = sp.AtomicExpr.__new__(cls)
        root.equations, root.unknowns, root.near = map(tuple, (equations, unknowns, near))
        root.index = index
        return root

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.equations, self.unknowns, self.near, self.index

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*self.near, *self.equations, *self.unknowns, self.index)

    def _sympystr(self, printer: Any) -> str:
        return f"Root({self.unknowns[self.index]} = {self.near[self.index].evalf(8)})"

    def _latex(self, printer: Any) -> str:
        name, near = (printer._print(x) for x in (self.unknowns[self.index], self.evalf(8)))
        return rf"\mathrm{{Root}}({name} \approx {near})"

    def _sympyrepr(self, printer: Any) -> str:
        return f"Root{printer._print(self.__getnewargs__())}"

    def ball(self) -> acb:
        return _refined(self.equations, self.unknowns, self.near, max(ctx.prec, BITS))[self.index]


def constant(node: Any, _: Evaluation) -> Value:
    """Return the value of a root, or None. FLINT is far quicker than SymPy, with the same order."""
    if isinstance(node, sp.CRootOf) and node.is_real:
        return acb(_real_roots(node.poly, ctx.prec)[node.index])
    return node.ball() if isinstance(node, BallNumber) else None


@lru_cache(maxsize=64)
def _real_roots(polynomial: sp.Poly, _bits: int) -> list[arb]:
    return real_roots(fmpz_poly([int(c) for c in reversed(polynomial.all_coeffs())]))


def is_real_number(x: sp.Expr) -> bool:
    """Return whether a number is real, judged at 60 digits."""
    return bool(sp.im(x.evalf(60, chop=True)) == 0)


def solve_near(equations: Sequence[sp.Expr], unknowns: Any, start: Sequence[Any]) -> list[acb]:
    def residual(x: Sequence[acb]) -> list[Value]:
        return [*map(Evaluation(constant, dict(zip(unknowns, x, strict=True))), equations)]

    return zero_near(residual, [*map(Evaluation(constant), start)])


@lru_cache(maxsize=64)
def _refined(equations: Any, unknowns: Any, near: Any, bits: int) -> list[acb]:
    with ctx.workprec(bits + 64):
        return solve_near(equations, unknowns, near)


def roots_at(equations: Sequence[sp.Expr], unknowns: Any, point: Sequence[acb]) -> list[Root]:
    near = [as_sympy(acb(x.real)).evalf(90) for x in point]
    return [Root(equations, unknowns, near, k) for k, _ in enumerate(near)]


def polynomial_roots(coefficients: Sequence[Value]) -> list[acb]:
    """Return the roots, given coefficients from the constant up. Exactly real roots come first."""
    try:
        roots = acb_poly([*map(ball, coefficients)]).roots(tol=acb(2).real ** -(ctx.prec // 4))
    except (ValueError, ZeroDivisionError):
        raise NoValue("the roots of a polynomial could not be told apart") from None
    if not all(map(is_real, coefficients)):
        return list(roots)
    real = sorted((x.real for x in roots if is_real(x)), key=float)
    return [*map(acb, real), *(x for x in roots if not is_real(x))]


def real_polynomial_roots(coefficients: Sequence[sp.Expr], name: sp.Symbol) -> list[Root]:
    """Return the real roots. Raise NoValue if a coefficient is not real, or a root is multiple."""
    equation = sp.Add(*(c * name**k for k, c in enumerate(coefficients)))
    with ctx.workprec(2 * BITS):
        values = [*map(Evaluation(constant), coefficients)]
        if not all(map(is_real, values)):
            raise NoValue("a coefficient is not real")
        starts = (as_sympy(x) for x in polynomial_roots(values) if x.imag.is_zero())
        return [
            roots_at([equation], [name], solve_near([equation], [name], [x]))[0] for x in starts
        ]
