"""The two formulas for the width of the range of stimuli with a stable unequal state."""

from collections.abc import Callable
from typing import Any


def share_left(r: Any, sqrt: Callable[[Any], Any]) -> Any:
    """Return the width at the coupling r eps_c over the width at zero coupling, near the onset."""
    return sqrt(1 - r) ** 3


def wedge_constant(c: Any, g_u: Any, D: Any, sqrt: Callable[[Any], Any]) -> Any:
    """Return the K of the width K |eps - eps_c|^(3/2), from the coefficients of Appendix B."""
    return 4 * sqrt(2 / abs(c)) * sqrt(abs(D / g_u)) ** 3 / (3 * abs(g_u))
