"""Read the arguments of `blowup`. Text is refused, since SymPy would run it."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import number
from thresholdnet.perturbation.jets import Jet, jet, symbols_in, with_jets
from thresholdnet.perturbation.scaled_system import BlowupProblem
from thresholdnet.perturbation.taylor import brief
from thresholdnet.wording import counted, printable

MAX_UNKNOWNS = 12
MAX_ORDER = 60


def read_expression(value: Any, what: str) -> sp.Expr:
    try:
        expr = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expr = None
    expr = expr.as_expr() if isinstance(expr, sp.Poly) else expr
    if not isinstance(expr, sp.Expr) or expr.is_Matrix or not expr.is_commutative:
        raise InputError(f"{what} must be a SymPy expression, not {printable(repr(value))}")
    if expr in (sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(f"{what} is {expr}, and not finite")
    return with_jets(expr)


def read_order(value: Any) -> Fraction:
    if value is None or isinstance(value, bool):
        raise InputError(f"the order is a rational number, not {value}")
    order = number(value, "the order")
    if abs(order) > MAX_ORDER:
        raise InputError(f"the order {order} is past the limit of {MAX_ORDER}")
    return Fraction(order.p, order.q)


def read_problem(
    equations: Any,
    ansatz: Any,
    parameter: Any,
    unknowns: Any,
    known: Any,
    constants: Any,
    relations: Any,
) -> BlowupProblem:
    if not isinstance(parameter, sp.Symbol) or parameter.is_positive is False:
        raise InputError(f"the small parameter is a symbol that can be positive, not {parameter!r}")
    names = read_symbols(unknowns, "the unknowns")
    if not 0 < len(names) <= MAX_UNKNOWNS:
        raise InputError(f"there must be from 1 to {MAX_UNKNOWNS} unknowns, not {len(names)}")
    if not isinstance(ansatz, Mapping):
        raise InputError("the ansatz is a dict, from each old variable to its formula")
    old = read_symbols(list(ansatz), "the keys of the ansatz")
    formulas = {x: read_expression(ansatz[x], f"the ansatz for {x}") for x in old}
    problem = BlowupProblem(
        _equations(equations), formulas, parameter, names, _known(known), _relations(relations)
    )
    if len(problem.equations) != len(names):
        raise InputError(
            f"there must be one equation for each unknown, and not "
            f"{counted(len(problem.equations), 'equation')} for {_listed(names)}"
        )
    _require_bound(problem, set(read_symbols(constants, "the constants")))
    return problem


def several(value: Any) -> list[Any]:
    return (
        list(value)
        if isinstance(value, Iterable | sp.MatrixBase) and not isinstance(value, str)
        else [value]
    )


def read_symbols(value: Any, what: str) -> tuple[sp.Symbol, ...]:
    symbols = sorted(value, key=str) if isinstance(value, set) else several(value)
    for k, x in enumerate(symbols):
        if not isinstance(x, sp.Symbol):
            raise InputError(f"{what} must be SymPy symbols, unlike {printable(repr(x))}")
        if x in symbols[:k]:
            raise InputError(f"{x} is twice among {what}")
    return tuple(symbols)


def _listed(symbols: Iterable[sp.Symbol]) -> str:
    return ", ".join(sorted(printable(str(x)) for x in symbols))


def _zero_form(value: Any, what: str) -> sp.Expr:
    """Return the expression that an equation sets to zero."""
    if isinstance(value, bool | sp.logic.boolalg.BooleanAtom):
        raise InputError(f"{what} is just {value}: write sympy.Eq(left, right), or left - right")
    return read_expression(value.lhs - value.rhs if isinstance(value, sp.Eq) else value, what)


def _equations(given: Any) -> dict[str, sp.Expr]:
    labelled = given.items() if isinstance(given, Mapping) else enumerate(several(given), 1)
    equations = {}
    for label, x in labelled:
        name = f"equation {printable(str(label))}"
        equations[name] = _zero_form(x, name)
    return equations


def _relations(given: Any) -> tuple[sp.Expr, ...]:
    relations = []
    for x in several(() if given is None else given):
        relation = _zero_form(x, "a relation")
        if relation.has(Jet):
            raise InputError(
                f"the relation {brief(relation)} holds an undefined function: use `known`"
            )
        if not relation.free_symbols:
            raise InputError(f"the relation {brief(relation)} holds no constant")
        relations.append(relation)
    return tuple(dict.fromkeys(relations))


def _known(given: Any) -> dict[Jet, sp.Expr]:
    if not isinstance(given or {}, Mapping):
        raise InputError("`known` is a dict, such as {F(0): [value, slope, second derivative]}")
    known: dict[Jet, sp.Expr] = {}
    for key, values in (given or {}).items():
        at = with_jets(key) if isinstance(key, sp.Expr) else None
        if not isinstance(at, Jet):
            raise InputError(
                "a key of `known` is an undefined function, or one of its derivatives, at a point, "
                f"such as F(0): not {printable(repr(key))}"
            )
        for derivative, value in _derivatives(at, values):
            exact = read_expression(value, f"the value of {brief(derivative)}")
            if known.setdefault(derivative, exact) != exact:
                raise InputError(f"`known` gives {brief(derivative)} two values")
    return known


def _derivatives(at: Jet, values: Any) -> Iterator[tuple[Jet, Any]]:
    if isinstance(values, Mapping):
        pairs = [(several(orders), value) for orders, value in values.items()]
    elif isinstance(values, list | tuple):
        pairs = [([n], value) for n, value in enumerate(values) if value is not None]
    else:
        pairs = [([0] * len(at.args), values)]
    for orders, value in pairs:
        whole = all(isinstance(n, int | sp.Integer) and n >= 0 for n in orders)
        if not whole or len(orders) != len(at.args):
            example = (1, *[0] * (len(at.args) - 1))
            raise InputError(
                f"give the derivatives of {brief(at)} by their orders in each argument, "
                f"as in {{{example}: value}}"
            )
        total = tuple(int(m + n) for m, n in zip(at.orders, orders, strict=True))
        yield jet(at.function, total)(*at.args), value


def _require_bound(problem: BlowupProblem, constants: set[sp.Symbol]) -> None:
    """Require one role for each name: old variable, parameter, unknown or constant."""
    require_distinct(problem.symbols() | constants)
    old, unknowns, t = set(problem.ansatz), set(problem.unknowns), {problem.t}
    used, formulas, known = (
        set().union(*map(symbols_in, part))
        for part in (
            problem.equations.values(),
            problem.ansatz.values(),
            [*problem.known, *problem.known.values()],
        )
    )
    related = set().union(*map(symbols_in, problem.relations))
    reached = used.union(*(symbols_in(problem.ansatz[x]) for x in old & used))
    faults = {
        "{} cannot be both the small parameter and an unknown": t & unknowns,
        "the ansatz replaces {}, so it cannot also be new: give the new variable its own name": old
        & (formulas | unknowns | t),
        "{} cannot be both a constant and a variable": constants & (old | unknowns | t),
        "`known` holds the variable {}: give values at the base point itself, as in F(0)": known
        & (old | unknowns | t),
        "a relation holds the variable {}, and may hold only constants": related
        & (old | unknowns | t),
        "the ansatz leaves {} unbound: give it a formula, or list it in `constants`": used
        - (old | unknowns | t | formulas | known | related | constants),
        "under the ansatz, no equation holds the unknown {}": unknowns - reached,
        "under the ansatz, no equation holds the small parameter {}": t - reached,
    }
    for message, symbols in faults.items():
        if symbols:
            raise InputError(message.format(_listed(symbols)))


def require_distinct(symbols: set[sp.Symbol]) -> None:
    names = [x.name for x in symbols if not x.is_Dummy]
    if twice := {name for name in names if names.count(name) > 1}:
        raise InputError(f"two symbols with different assumptions have the name {min(twice)}")
