"""Sentences that say which equation degenerates under an ansatz, and how."""

from collections.abc import Sequence

import sympy as sp

from thresholdnet.perturbation.jets import Jet, holds
from thresholdnet.perturbation.matrices import Matrix, dependence
from thresholdnet.perturbation.roots import Assignment
from thresholdnet.perturbation.scaled_system import ScaledSystem
from thresholdnet.perturbation.taylor import brief
from thresholdnet.perturbation.zero import vanishes

_TRIED = 12  # terms after the leading one


def where(point: Assignment) -> str:
    pairs = ((x, value.expr()) for x, value in point.items())
    return ", ".join(f"any {x}" if value == x else f"{x} = {brief(value)}" for x, value in pairs)


def unbalanced(system: ScaledSystem, k: int) -> str:
    """Explain that the leading term of equation k holds no unknown."""
    lowest = system.leading[k] * system.problem.t ** sp.Rational(system.powers[k])
    entry = _first_term(system, [k], system.problem.unknowns)
    return (
        f"{system.names[k]} degenerates: its lowest term, {brief(lowest)}, holds no unknown, so "
        "nothing balances it" + (f". An unknown first enters {entry}" if entry else "")
    ) + _not_given(system, k)


def inconsistent(system: ScaledSystem) -> str:
    pairs = zip(system.names, system.leading, strict=True)
    listing = ", ".join(f"{name} gives {brief(x)} = 0" for name, x in pairs)
    return f"the leading equations have no solution: {listing}{_absent(system)}"


def singular(system: ScaledSystem, jacobian: Matrix) -> str:
    weights = dependence(jacobian)
    k = len(weights) - 1
    start = f"{system.names[k]} degenerates: its leading term, {brief(system.leading[k])},"
    multiples = []
    for j in range(k):
        if not vanishes(weights[j]):
            shift = system.problem.t ** sp.Rational(system.powers[k] - system.powers[j])
            multiples.append(f"({brief(-weights[j].expr() * shift)}) * {system.names[j]}")
    if multiples:
        how = (
            f"has the same gradient as that of {' + '.join(multiples)}. "
            "Subtract this from it, or scale otherwise"
        )
    else:
        entry = _first_term(system, [k])
        how = "has a multiple root, where its gradient is zero"
        how += f". The next term enters {entry}" if entry else ""
    return f"{start} {how}{_absent(system)}{_not_given(system, k)}"


def _not_given(system: ScaledSystem, k: int) -> str:
    """Name the values in a leading term that `known` leaves out, which may be the cause."""
    term, values = system.leading[k], system.values
    given = sp.Tuple(*system.problem.known.values())
    missing = [at for at in term.atoms(Jet) if not holds(at, system.problem.unknowns)]
    missing += [name for name in values.symbols.values() if term.has(name)]
    names = ", ".join(sorted(brief(x) for x in missing if not given.has(x)))
    return f". `known` has no value for {names}, which counts as generic" if names else ""


def _absent(system: ScaledSystem) -> str:
    text = ""
    for x in system.problem.unknowns:
        if not any(holds(leading, [x]) for leading in system.leading):
            entry = _first_term(system, range(len(system.names)), [x])
            text += f". No leading term holds {x}" + (f": it first enters {entry}" if entry else "")
    return text


def _first_term(
    system: ScaledSystem, equations: Sequence[int], symbols: Sequence[sp.Symbol] = ()
) -> str | None:
    """Describe the first term after a leading one. If symbols are given, it must hold one."""
    for n in range(1, _TRIED + 1):
        for k in equations:
            series = system.series[k]
            if not vanishes(series[n]) and (not symbols or holds(series[n].expr(), symbols)):
                power = system.problem.t ** sp.Rational(series.start + n * series.step)
                return f"{system.names[k]} at {power}, as {brief(series[n].expr())}"
    return None
