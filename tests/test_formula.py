from decimal import Decimal
from fractions import Fraction

import pytest
import sympy as sp

from thresholdnet import InputError
from thresholdnet.formula import number, parse

z = sp.Symbol("z")


@pytest.mark.parametrize(
    "spelling", ["0.8", ".8", "4/5", "8e-1", " 0.80 ", 0.8, Fraction(4, 5), Decimal("0.8")]
)
def test_numbers_are_exact(spelling):
    assert number(spelling, "x") == sp.Rational(4, 5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("−z^2", -(z**2)),
        ("z²", z**2),
        ("2z", 2 * z),
        ("2(z+1)", 2 * z + 2),
        ("1e3*z", 1000 * z),
        ("EXP(z)", sp.exp(z)),
    ],
)
def test_ordinary_spellings(text, expected):
    assert parse(text, {"z": z}) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9**9", "exponent"),
        ("(9**999)**999", "too large"),
        ("1e999999999", "too large"),
        ("exp(exp(exp(exp(9))))", "too large"),
        ("exp(1e90*log(2))", "exponent"),
        ("2**(1/123456789)", "exponent"),
        ("1+" * 300 + "1", "too large"),
        ("1" * 3000, "too long"),
        ("(" * 500 + "1" + ")" * 500, "cannot read"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "not real"),
        ("nan", "not a finite number"),
        ("0x10", "unknown name"),
        ("True", "not allowed"),
        ("pi.evalf()", "not allowed"),
        ("[1][0]", "not allowed"),
        ("lambda: 1", "not allowed"),
        ("open('file')", "unknown function"),
        ("exp(1, 2)", "arguments"),
        ("exp(*[1])", "not allowed"),
        ("", "cannot read"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_code_is_not_run(tmp_path):
    target = tmp_path / "made"
    with pytest.raises(InputError):
        parse(f"__import__('pathlib').Path({str(target)!r}).touch()")
    assert not target.exists()
