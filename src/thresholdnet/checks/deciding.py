"""Decide identities by a canonical form, and inequalities with z3."""

import operator
import random
from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy as sp
from sympy.core.function import Application


class Undecided(Exception):
    """The check could not tell. It then counts as unchecked."""


def _standing(expr: sp.Expr) -> sp.Expr:
    """Identify symbols by name, and give the paper's standing hypotheses to those they cover."""

    def rename(symbol: sp.Symbol) -> sp.Expr:
        if symbol.name == "f2":
            return -sp.Symbol("minus_f2", positive=True)
        if symbol.name in ("alpha", "beta_c", "delta"):
            return sp.Symbol(symbol.name, positive=True)
        return sp.Symbol(symbol.name, commutative=symbol.is_commutative)

    symbols = (s for s in expr.free_symbols if not isinstance(s, sp.Dummy))
    return expr.xreplace({symbol: rename(symbol) for symbol in symbols})


def same(left: Any, right: Any) -> bool:
    """Whether two expressions, or arrays of them, are equal where alpha, beta_c, delta > 0 > f2.

    True means that the expanded numerator of the difference is zero. False means that it is
    nonzero at a point.
    """
    if getattr(left, "shape", ()):  # an array equals a scalar if each entry does
        a = sp.Matrix(left)
        b = sp.Matrix(right) if getattr(right, "shape", ()) else sp.ones(*a.shape) * right
        return a.shape == b.shape and all(map(same, a, b))
    difference = _standing(sp.S.One * left - right)
    if difference.has(sp.Float):
        raise Undecided("an exact identity holds a float: write 1/3 as sympy.Rational(1, 3)")
    numerator = sp.expand(sp.numer(sp.together(difference)))
    if numerator == 0:
        return True
    draw = random.Random(0).randint
    unknowns = [g for g in numerator.atoms(Application, sp.Derivative) if _is_unknown(g)]
    for group in (unknowns, numerator.free_symbols):
        point = {x: sp.Rational(draw(101, 999), 307) for x in sorted(group, key=str)}
        numerator = numerator.xreplace(point)
    if not numerator.is_number or abs(numerator.evalf(30, maxn=300, chop=1e-200)) > 0:
        return False
    raise Undecided("the two sides agree at a point, but do not reduce to one form")


def _is_unknown(g: sp.Expr) -> bool:
    return not type(g).__module__ or not type(g).__module__.startswith("sympy.functions")


def counterexample(hypotheses: Sequence[Any], conclusion: Any) -> str | None:
    """None if the hypotheses imply the conclusion for all real values of the symbols."""
    import z3

    def satisfiable(*formulas: Any) -> Any:
        solver = z3.SolverFor("QF_NRA")
        solver.set(timeout=60_000)
        solver.add(*map(_to_z3, formulas))
        answer = solver.check()
        if answer == z3.unknown:
            raise Undecided(f"z3 could not decide: {solver.reason_unknown()}")
        return solver.model() if answer == z3.sat else None

    if satisfiable(*hypotheses) is None:
        return "the hypotheses contradict each other"
    model = satisfiable(*hypotheses, sp.Not(conclusion))
    return None if model is None else str(model)


def _to_z3(node: Any) -> Any:
    import z3

    if node in (sp.true, sp.false) and not isinstance(node, sp.Expr):
        return z3.BoolVal(bool(node))
    if node.is_Symbol:
        return z3.Real(node.name)
    if node.is_Rational:
        return z3.Q(node.p, node.q)
    if node.is_Pow and node.exp.is_Integer:
        product = reduce(operator.mul, [_to_z3(node.base)] * abs(int(node.exp)))
        return product if node.exp > 0 else 1 / product
    pairwise = {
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
        sp.Implies: z3.Implies,
    }
    single = {sp.Abs: z3.Abs, sp.Not: z3.Not}
    if type(node) in single:
        return single[type(node)](_to_z3(node.args[0]))
    if type(node) in pairwise:
        return reduce(pairwise[type(node)], map(_to_z3, node.args))
    raise Undecided(f"{node} is outside polynomial arithmetic over the reals")
