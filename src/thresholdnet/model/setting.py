"""A law with beta, u and alpha, as a result carries them."""

from dataclasses import dataclass
from decimal import Context
from typing import Any

import sympy as sp

from thresholdnet.laws import Law, read_law
from thresholdnet.model.equation import Model


@dataclass(frozen=True)
class Setting:
    """A law with exact beta, u and alpha. The law is kept as text, for other processes to read."""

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

    @property
    def centred(self) -> Model:
        """The same flow with the stimulus moved into the law exactly, so that floats lose nothing
        on a law that is far from zero."""
        return Model(self.law.moved(self.alpha * self.u), float(self.beta), 0.0)

    def as_json(self) -> dict[str, Any]:
        numbers = {"beta": self.beta, "u": self.u, "alpha": self.alpha}
        return {"law": self.text} | {
            name: f"{Context(28).divide(x.p, x.q):f}" for name, x in numbers.items()
        }

    def __str__(self) -> str:
        return "{law}, beta = {beta}, u = {u}, alpha = {alpha}".format(**self.as_json())
