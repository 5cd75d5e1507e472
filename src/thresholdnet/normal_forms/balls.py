"""The numbers of an expansion in ball arithmetic. Each decision holds on the whole ball."""

from collections.abc import Mapping

import sympy as sp
from flint import arb

from thresholdnet.errors import InputError
from thresholdnet.normal_forms.expansion import NotSmooth
from thresholdnet.normal_forms.functions import FIELD_BALLS
from thresholdnet.wording import printable


class Balls:
    def value(self, formula: sp.Expr, at: Mapping[sp.Symbol, arb]) -> arb:
        variable, x = next(iter(at.items()), (None, None))  # no listed function has two
        try:
            value: arb = FIELD_BALLS.function(formula, variable, {})(x)
        except KeyError as name:
            raise InputError(
                f"{printable(str(name))} has no numerical value here: a guess needs a field of "
                "real numbers and known functions"
            ) from None
        if not value.is_finite():
            raise NotSmooth(f"{printable(str(formula))} is not real and finite")
        return value

    def sign(self, x: arb) -> int:
        return int(x > 0) - int(x < 0)

    def is_inside(self, x: arb) -> bool:
        return bool(x > 0)

    def is_undefined_function(self, x: sp.Expr) -> bool:
        return False
