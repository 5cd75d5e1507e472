"""SymPy propositions as formulas of z3, over the reals and the integers.

z3's division is total and it has no roots, so each partial operation leaves a condition that must
be proved too. A transcendental term becomes a variable with true bounds. That is sound for a proof,
but a model of the formula need then be no counterexample.
"""

import operator
from contextlib import suppress
from functools import reduce
from typing import Any

import sympy as sp
import z3
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from thresholdnet.checks.claims import Undecided
from thresholdnet.errors import InputError
from thresholdnet.perturbation.jets import Jet, in_sympy, with_jets

_PAIRWISE = {
    sp.Add: operator.add,
    sp.Mul: operator.mul,
    sp.Max: lambda a, b: z3.If(a > b, a, b),
    sp.Min: lambda a, b: z3.If(a < b, a, b),
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.And: z3.And,
    sp.Or: z3.Or,
    sp.Xor: z3.Xor,
}
_SINGLE = {
    sp.Abs: z3.Abs,
    sp.Not: z3.Not,
    sp.sign: lambda a: z3.If(a > 0, 1, z3.If(a < 0, -1, z3.RealVal(0))),
}
# What is true of y = g(x), for every x at which it is real.
_BOUNDS: dict[Any, Any] = {
    sp.exp: lambda x, y: [y > 0, y >= 1 + x, y * (1 - x) <= 1, (y == 1 + x) == (x == 0)],
    sp.log: lambda x, y: [z3.Implies(x > 0, z3.And(y <= x - 1, y * x >= x - 1))],
    sp.sin: lambda x, y: [y * y <= 1, y * y <= x * x],
    sp.cos: lambda x, y: [y * y <= 1, 2 * y >= 2 - x * x],
    sp.tanh: lambda x, y: [y * y < 1, y * y <= x * x, (y > 0) == (x > 0), (y < 0) == (x < 0)],
    sp.atan: lambda x, y: [y * y <= x * x, (y > 0) == (x > 0), (y < 0) == (x < 0)],
    sp.floor: lambda x, y: [y <= x, x < y + 1],
    sp.ceiling: lambda x, y: [y >= x, x > y - 1],
    sp.erf: lambda x, y: [y * y < 1, (y > 0) == (x > 0), (y < 0) == (x < 0)],
}
_RISING = (sp.exp, sp.log, sp.tanh, sp.atan, sp.erf)
_SIGNS = {
    "is_positive": operator.gt,
    "is_negative": operator.lt,
    "is_nonnegative": operator.ge,
    "is_nonpositive": operator.le,
    "is_nonzero": operator.ne,
}
_ALWAYS = z3.BoolVal(True)


class Translation:
    """A translation to z3. The `facts` hold of its variables. The `needs` must hold for every term
    to be a real number."""

    def __init__(self) -> None:
        self.variables: dict[Any, Any] = {}
        self.facts: list[Any] = []
        self.needs: list[tuple[Any, str]] = []
        self.integers = False
        self._calls: dict[Any, tuple[Any, list[Any], Any]] = {}  # function, arguments and value

    def proposition(self, node: Any, where: Any = _ALWAYS) -> Any:
        if node.is_Symbol or not isinstance(node, sp.logic.boolalg.Boolean):
            raise Undecided(f"{node} is not a proposition: write an inequality, or sympy.Eq")
        return self._term(node, where)

    def _term(self, node: Any, where: Any) -> Any:
        """Translate a term to z3. `where` is the condition under which its value matters."""
        if isinstance(node, sp.logic.boolalg.BooleanAtom):
            return z3.BoolVal(bool(node))
        if node.is_Rational:
            return z3.Q(node.p, node.q)
        if isinstance(node, sp.Symbol):
            return self._symbol(node)
        if node.is_Pow and node.exp.is_Rational:
            return self._power(node, where)
        if node.is_Pow:
            return self._term(sp.exp(node.exp * sp.log(node.base), evaluate=False), where)
        if isinstance(node, sp.Implies):
            given = self._term(node.args[0], where)
            return z3.Implies(given, self._term(node.args[1], z3.And(where, given)))
        if isinstance(node, sp.Piecewise) and node.args[-1].cond == sp.true:
            return self._pieces(node.args, where)
        if isinstance(node, sp.Equivalent):
            first, *others = (self._term(x, where) for x in node.args)
            return z3.And(*(first == other for other in others))
        if type(node) in _SINGLE:
            return _SINGLE[type(node)](self._term(node.args[0], where))
        if type(node) in _PAIRWISE:
            return reduce(_PAIRWISE[type(node)], (self._term(x, where) for x in node.args))
        return self._bounded(node, where)

    def _symbol(self, symbol: sp.Symbol) -> Any:
        if symbol not in self.variables:
            _require_real(symbol)
            self.integers |= bool(symbol.is_integer)
            x = z3.FreshInt() if symbol.is_integer else z3.FreshReal()
            self.facts += [sign(x, 0) for name, sign in _SIGNS.items() if getattr(symbol, name)]
            if symbol.is_even or symbol.is_odd:
                self.facts.append(x % 2 == int(symbol.is_odd))
            self.variables[symbol] = z3.ToReal(x) if symbol.is_integer else x
        return self.variables[symbol]

    def _power(self, node: sp.Pow, where: Any) -> Any:
        base = root = self._term(node.base, where)
        if node.exp.q > 1:
            key = sp.Pow(node.base, sp.Rational(1, node.exp.q), evaluate=False)
            root = self.variables.setdefault(key, z3.FreshReal())
            self.facts.append(
                z3.Implies(base >= 0, z3.And(root >= 0, _to(root, node.exp.q) == base))
            )
            self._need(where, base >= 0, f"{node.base} can be negative under its root")
        if node.exp > 0:
            return _to(root, node.exp.p)
        self._need(where, base != 0, f"the denominator {node.base} can vanish")
        return 1 / _to(root, -node.exp.p)

    def _pieces(self, pieces: Any, where: Any) -> Any:
        (value, condition), *others = pieces
        if not others:
            return self._term(value, where)
        chosen = self._term(condition, where)
        otherwise = self._pieces(others, z3.And(where, z3.Not(chosen)))
        return z3.If(chosen, self._term(value, z3.And(where, chosen)), otherwise)

    def _bounded(self, node: Any, where: Any) -> Any:
        y = self.variables.setdefault(node, z3.FreshReal())
        if isinstance(node, sp.NumberSymbol):
            near, error = sp.Rational(node.evalf(60)), z3.Q(1, 10**50)
            self.facts.append(z3.Abs(y - z3.Q(near.p, near.q)) < error)
            return y
        if type(node) in _BOUNDS:
            function, arguments = node.func, node.args
        elif unknown := application(node):
            function, arguments = unknown
            _require_real(node)
            self.facts += [sign(y, 0) for name, sign in _SIGNS.items() if getattr(node, name)]
        else:
            raise Undecided(f"z3 knows nothing of {node}: put a symbol with hypotheses for it")
        xs = [self._term(x, where) for x in arguments]
        if type(node) in _BOUNDS:
            self.facts += _BOUNDS[type(node)](*xs, y)
        if isinstance(node, sp.log):
            self._need(where, xs[0] > 0, f"the argument of {node} need not be positive")
        for other, us, v in self._calls.values():
            if other == function and len(us) == len(xs):
                self.facts.append(z3.Implies(z3.And(*map(operator.eq, us, xs)), v == y))
                if isinstance(node, _RISING):
                    self.facts += [(us[0] < xs[0]) == (v < y), (us[0] > xs[0]) == (v > y)]
        self._calls[node] = function, xs, y
        return y

    def _need(self, where: Any, condition: Any, otherwise: str) -> None:
        self.needs.append((z3.Implies(where, condition), otherwise))


def application(node: Any) -> tuple[Any, Any] | None:
    """Return the function and the arguments, if the term is a value of an undefined function, of a
    derivative of one, or of an array. Otherwise return None."""
    if isinstance(node, AppliedUndef):
        return node.func, node.args
    if isinstance(node, sp.Indexed):
        return node.base, node.indices
    if isinstance(node, MatrixElement) and isinstance(node.parent, sp.MatrixSymbol):
        return node.parent, node.indices
    if isinstance(node, sp.Derivative | sp.Subs):
        with suppress(InputError):
            if isinstance(derivative := with_jets(node), Jet):
                return derivative.func, in_sympy(sp.Tuple(*derivative.args)).args
    return None


def _require_real(term: Any) -> None:
    """Raise Undecided if a term may not be real. An undeclared term is taken to be real."""
    wider = (term.is_complex or term.is_extended_real) and not term.is_real
    if wider or term.is_real is False or term.is_commutative is False:
        raise Undecided(f"{term} may not be a real number, and z3 models only those")


def _to(x: Any, n: int) -> Any:
    return reduce(operator.mul, [x] * n)
