"""Typed numbers and formulas, read exactly and never evaluated as code.

The text is parsed to a syntax tree, and only numbers, arithmetic, and the names and functions that
the caller allows become a SymPy expression. Every step is bounded in size before SymPy sees it,
because SymPy computes powers eagerly.
"""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from typing import Any

import sympy as sp

from thresholdnet.errors import InputError

MAX_LENGTH = 2500  # characters
MAX_NODES = 200  # numbers, names and operations
MAX_DIGITS = 1200  # of any numerator or denominator
MAX_EXPONENT = 1000  # of a constant exponent, and of its denominator

Function = Callable[..., sp.Expr]

FUNCTIONS: dict[str, Function] = {
    "exp": lambda x: _power(sp.E, x),
    "log": lambda x: sp.log(x),
    "ln": lambda x: sp.log(x),
    "sqrt": lambda x: _power(x, sp.S.Half),
    "atan": sp.atan,
    "arctan": sp.atan,
    "erf": sp.erf,
    "erfc": lambda x: 1 - sp.erf(x),
    "tanh": lambda x: 1 - 2 / (1 + _power(sp.E, 2 * x)),
    "sinh": lambda x: (_power(sp.E, x) - _power(sp.E, -x)) / 2,
    "cosh": lambda x: (_power(sp.E, x) + _power(sp.E, -x)) / 2,
    "sech": lambda x: 2 / (_power(sp.E, x) + _power(sp.E, -x)),
    "expit": lambda x: 1 / (1 + _power(sp.E, -x)),
    "expm1": lambda x: _power(sp.E, x) - 1,
    "log1p": lambda x: sp.log(1 + x),
    "sin": sp.sin,
    "cos": sp.cos,
    "tan": lambda x: sp.sin(x) / sp.cos(x),
    "asin": sp.asin,
    "arcsin": sp.asin,
    "acos": lambda x: sp.pi / 2 - sp.asin(x),
    "arccos": lambda x: sp.pi / 2 - sp.asin(x),
    "asinh": sp.asinh,
    "atanh": lambda x: (sp.log(1 + x) - sp.log(1 - x)) / 2,
}
CONSTANTS = {"pi": sp.pi, "e": sp.E, "E": sp.E}

_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "π": "pi", "²": "**2", "³": "**3", "^": "**"}
)
_IMPLIED_PRODUCT = re.compile(
    r"(?<![\w.])((?>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)) ?(?=[a-zA-Z(])"
)


def parse(
    text: str,
    names: Mapping[str, sp.Expr] = CONSTANTS,
    functions: Mapping[str, Function] = FUNCTIONS,
) -> sp.Expr:
    """Parse the formula in `text`. Function names are matched whatever their case."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula is too long: the limit is {MAX_LENGTH} characters")
    source = _IMPLIED_PRODUCT.sub(r"\1*", " ".join(text.translate(_TYPOGRAPHY).split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(f"cannot read {shown(text)} as a formula") from None
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > MAX_NODES:
        raise InputError(f"the formula is too large: the limit is {MAX_NODES} terms and operations")

    def build(node: ast.expr) -> sp.Expr:
        match node:
            case ast.Constant(value) if type(value) in (int, float):
                return _literal(ast.get_source_segment(source, node) or "")
            case ast.Name(name) if name in names:
                return names[name]
            case ast.Name(name) if name.lower() in ("nan", "inf", "infinity", "oo"):
                raise InputError(f"{name} is not a finite number")
            case ast.Name(name) if name in functions:
                raise InputError(f"{name} needs its arguments: write {name}(...)")
            case ast.Name(name):
                raise InputError(f"unknown name {shown(name)}; known: {', '.join(names)}")
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return -build(operand) if isinstance(sign, ast.USub) else build(operand)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _bounded(_OPERATORS[type(op)](build(left), build(right)))
            case ast.Call(ast.Name(name), arguments, keywords):
                return _bounded(call(name, arguments, keywords))
        part = ast.get_source_segment(source, node) or source
        raise InputError(f"{shown(part)} is not allowed in a formula: code is never run")

    def call(name: str, arguments: list[ast.expr], keywords: list[ast.keyword]) -> sp.Expr:
        function = functions.get(name) or functions.get(name.lower())
        if function is None:
            close = " or ".join(get_close_matches(name.lower(), list(functions), 2, 0.75))
            hint = f" (do you mean {close}?)" if close else ""
            raise InputError(f"unknown function {shown(name)}{hint}; known: {', '.join(functions)}")
        named = {str(keyword.arg): build(keyword.value) for keyword in keywords}
        if len(named) < len(keywords):
            raise InputError(f"{name} is given the same argument twice")
        try:
            return function(*map(build, arguments), **named)
        except (TypeError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"{name} does not take these arguments") from None

    return build(tree)


def number(value: Any, what: str) -> sp.Rational:
    """Return the exact rational that `value` spells: 0.8 and "0.8" are both 4/5."""
    try:
        exact = parse(str(value))
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    if not exact.is_Rational:
        raise InputError(f"{what} must be a decimal or a fraction, not {shown(str(value))}")
    return exact


def positive(value: Any, what: str) -> sp.Rational:
    exact = number(value, what)
    if exact <= 0:
        raise InputError(f"{what} must be positive, not {shown(str(value))}")
    return exact


def integer(value: Any, what: str, low: int, high: int) -> int:
    exact = number(value, what)
    if not (exact.is_Integer and low <= exact <= high):
        raise InputError(f"{what} must be a whole number from {low} to {high}, not {value}")
    return int(exact)


def size(expr: sp.Expr) -> int:
    """Return the bits of the longest numerator or denominator in `expr`."""
    return max((max(abs(r.p), r.q).bit_length() for r in expr.atoms(sp.Rational)), default=1)


def shown(text: str) -> str:
    """Quote a user's text for a message, shortened and with control characters spelled out."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def _too_large() -> InputError:
    return InputError(f"a number is too large or too small: the limit is {MAX_DIGITS} digits")


def _literal(text: str) -> sp.Rational:
    try:
        value = Decimal(text)
    except InvalidOperation:
        raise InputError(f"cannot read {shown(text)} as a decimal number") from None
    if abs(value.adjusted()) > MAX_DIGITS:
        raise _too_large()
    return _bounded(sp.Rational(*value.as_integer_ratio()))


def _bounded(expr: sp.Expr) -> sp.Expr:
    if size(expr) > MAX_DIGITS * 10 / 3:
        raise _too_large()
    if expr.is_Rational:
        return expr
    if expr.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise InputError("the formula divides by zero or takes the logarithm of zero")
    if expr.is_number:
        value = expr.evalf(5)
        if not value.is_real:
            raise InputError("the formula is not real")
        if value != 0 and abs(sp.log(abs(value))) > MAX_DIGITS * 2.31:
            raise _too_large()
    for power in expr.atoms(sp.Pow):
        _check_exponent(power.exp)
    return expr


def _check_exponent(exponent: sp.Expr) -> None:
    if exponent.is_number and (abs(exponent) > MAX_EXPONENT or sp.denom(exponent) > MAX_EXPONENT):
        raise InputError(
            f"an exponent is too large or too long: the limit is {MAX_EXPONENT}, and three decimals"
        )


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if base != sp.E:
        _check_exponent(exponent)
        if exponent.is_number and size(base) * abs(exponent) > MAX_DIGITS * 10:
            raise _too_large()
    if exponent.has(sp.log):  # SymPy turns exp(c log x) into the power x**c
        for term in sp.Add.make_args(exponent):
            if term.has(sp.log):
                _check_exponent(term.as_coeff_Mul()[0])
    return base**exponent


_OPERATORS: dict[type, Function] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}
