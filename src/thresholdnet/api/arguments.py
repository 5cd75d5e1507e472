"""Arguments that several commands share."""

from typing import Any

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import number

Number = Any  # an int, float, Fraction, Decimal, SymPy rational or text; always taken as spelled


def read_asymmetry(value: Number) -> sp.Rational:
    K = number(value, "the asymmetry")
    if abs(K) >= 1:
        raise InputError(f"the asymmetry must lie strictly between -1 and 1, not {value}")
    if K.q > 10**30:
        raise InputError("the asymmetry is past the limit of 30 digits")
    return K
