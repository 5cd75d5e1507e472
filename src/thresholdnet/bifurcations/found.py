"""What is known of a point, whether it was given exactly or found from a guess."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import sympy as sp

from thresholdnet.normal_forms.polynomials import Monomial


@dataclass(frozen=True)
class Found:
    """`reason` says why the point is not certified. `reduced` takes an order, and gives terms."""

    values: list[sp.Expr]
    coefficients: dict[str, sp.Expr]
    reason: str | None
    reduced: Callable[[int], Mapping[Monomial, sp.Expr]] | None = None
    notes: tuple[str, ...] = ()
