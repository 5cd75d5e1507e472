"""The arguments `asymmetry`, `blocks` and `high`, as the coupling of two groups."""

from dataclasses import dataclass

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.formula import integer, number

MAX_BLOCKS = 10**9


@dataclass(frozen=True)
class Coupling:
    """Two groups that take the shares e (1 + K) and e (1 - K) from each other. K is `asymmetry`.

    The user's eps is `scale` times e. For all-to-all blocks, the first group is the `high` ones.
    """

    asymmetry: sp.Rational
    scale: sp.Rational = sp.S.One
    blocks: int | None = None
    high: int | None = None


def read_coupling(asymmetry: object = 0, blocks: object = None, high: object = None) -> Coupling:
    """Read two blocks with an asymmetry, or all-to-all `blocks` of which `high` are high."""
    K = read_asymmetry(asymmetry)
    if blocks is None and high is None:
        return Coupling(K)
    if blocks is None or high is None:
        raise InputError("give blocks and high together: how many blocks, and how many are high")
    if K != 0:
        raise InputError("give either an asymmetry, or blocks and high, which fix the asymmetry")
    m = integer(blocks, "the number of blocks", 2, MAX_BLOCKS)
    k = integer(high, "the number of high blocks", 1, m - 1)
    return Coupling(sp.Rational(m - 2 * k, m), sp.Rational(2 * (m - 1), m), m, k)


def read_asymmetry(value: object) -> sp.Rational:
    K = number(value, "the asymmetry")
    if abs(K) >= 1:
        raise InputError(f"the asymmetry must lie strictly between -1 and 1, not {value}")
    if K.q > 10**30:
        raise InputError("the asymmetry is past the limit of 30 digits")
    return K
