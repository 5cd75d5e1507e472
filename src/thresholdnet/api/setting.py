"""A law with beta, u and alpha, as a user gives them."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import sympy as sp

from thresholdnet.api.arguments import Number
from thresholdnet.errors import InputError
from thresholdnet.formula import number, positive, size
from thresholdnet.laws import Law, LawLike, read_law
from thresholdnet.model.equation import Model

MAX_DIGITS = 100


@dataclass(frozen=True)
class Setting:
    """The numbers are exact. The law is kept as text, which another process can read."""

    text: str
    beta: sp.Rational
    u: sp.Rational
    alpha: sp.Rational

    @property
    def law(self) -> Law:
        return read_law(self.text)

    @property
    def model(self) -> Model:
        return Model(self.law, float(self.beta), float(self.u), float(self.alpha))

    def as_json(self) -> dict[str, Any]:
        numbers = {"beta": self.beta, "u": self.u, "alpha": self.alpha}
        return {"law": self.text} | {
            name: f"{Decimal(x.p) / Decimal(x.q):f}" for name, x in numbers.items()
        }

    def __str__(self) -> str:
        return "{law}, beta = {beta}, u = {u}, alpha = {alpha}".format(**self.as_json())


def read_setting(law: LawLike, beta: Number, u: Number, alpha: Number = None) -> Setting:
    """alpha is 1 unless it is given."""
    given = {"law": law, "beta": beta, "u": u}
    if missing := [name for name, value in given.items() if value is None]:
        raise InputError(f"the theorems need law, beta and u; give {' and '.join(missing)} too")
    sensitivity = positive(1 if alpha is None else alpha, "alpha")
    setting = Setting(read_law(law).text, number(beta, "beta"), number(u, "u"), sensitivity)
    if setting.beta < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    if max(map(size, (setting.beta, setting.u, setting.alpha))) > MAX_DIGITS * 10 / 3:
        raise InputError(f"beta, u or alpha is past the limit of {MAX_DIGITS} digits")
    return setting
