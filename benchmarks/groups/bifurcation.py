"""Certified cusps of a field, against `mpmath.findroot` with no proof and no coefficients."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import sympy as sp
from mpmath import mp

from benchmarks.case import Baseline, Case, Within
from benchmarks.measure import Call
from thresholdnet import bifurcation, cdf

DIGITS, LIMIT = 30, 300
u, eps = sp.symbols("u eps")

Model = tuple[list[sp.Expr], dict[sp.Symbol, float]]  # the field and a guess


def cases(folder: Path) -> Iterator[Case]:
    for name, model, aim in (("a chain of 3", chain(), 2), ("12 all-to-all", communities(), 30)):
        baseline = Baseline("mpmath.findroot", Call(partial(by_findroot, model), LIMIT), agree)
        ours = Call(partial(certified, model), LIMIT)
        yield Case(f"`bifurcation`, cusp of {name} nodes", ours, [baseline], Within(aim), bool)


def network(rows: list[list[Any]], guess: list[float]) -> Model:
    F, x = cdf("gamma(4, 0.8)"), sp.symbols(f"x:{len(rows)}")
    inputs = sp.Matrix(rows) * sp.Matrix(x)
    field = [F(u + 4 * y) - z for y, z in zip(inputs, x, strict=True)]
    return field, dict(zip([*x, u, eps], guess, strict=True))


def chain() -> Model:
    rows = [[1 - eps, eps, 0], [eps / 2, 1 - eps, eps / 2], [0, eps, 1 - eps]]
    return network(rows, [0.53, 0.2, 0.13, 1.0, 0.05])


def communities() -> Model:
    """Return two communities of six nodes, with a random weight on each of the 144 edges."""
    draw = Random(0)

    def shares(total: sp.Expr) -> list[sp.Expr]:
        weights = [draw.randint(1, 9) for _ in range(6)]
        return [total * w / sum(weights) for w in weights]

    rows = [shares(a) + shares(1 - a) for a in [1 - eps] * 6 + [eps] * 6]
    return network(rows, [0.54] * 6 + [0.19] * 6 + [0.99, 0.04])


def certified(model: Model) -> list[Any]:
    field, guess = model
    point = bifurcation(field, [*guess][:-2], "cusp", [u, eps]).at(guess, DIGITS)
    return [*point.values.values()] if point.certified else []


def by_findroot(model: Model) -> list[Any]:
    """Solve the field, det A, and the derivative of det A along the null vector of A."""
    field, guess = model
    n = len(field)
    rates = sp.lambdify([*guess], field, "mpmath", cse=True)
    jacobian = sp.lambdify([*guess], sp.Matrix(field).jacobian([*guess][:n]), "mpmath", cse=True)

    def equations(*z: Any) -> list[Any]:
        A, h = jacobian(*z), mp.mpf(10) ** -(DIGITS // 2 + 2)
        v = [1, *mp.lu_solve(A[1:, 1:], -A[1:, 0]), 0, 0]
        ahead, behind = (
            mp.det(jacobian(*(x + step * y for x, y in zip(z, v, strict=True)))) for step in (h, -h)
        )
        return [*rates(*z), mp.det(A), (ahead - behind) / (2 * h)]

    with mp.workdps(2 * DIGITS):
        found = mp.findroot(equations, [*guess.values()], tol=mp.mpf(10) ** -(DIGITS + 2))
        return [sp.Float(x, 2 * DIGITS) for x in found]


def agree(ours: list[Any], theirs: list[Any]) -> bool:
    return all(abs(x - y) < abs(y) / 10 ** (DIGITS - 1) for x, y in zip(ours, theirs, strict=True))
