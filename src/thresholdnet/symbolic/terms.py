"""Which powers of delta an expansion has."""

from typing import Any

Coefficients = dict[str, list[Any]]  # for "eps", "contrast" and "u", in the order of `powers`


def powers(order: int, symmetric: bool) -> dict[str, range]:
    """Twice the first `order` exponents of delta in each quantity."""
    step = 2 if symmetric else 1
    leading = {"eps": 2, "contrast": 1, "u": 2}
    return {name: range(first, first + step * order, step) for name, first in leading.items()}
