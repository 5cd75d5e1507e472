"""The real roots of a polynomial, as balls."""

from typing import cast

from flint import acb, arb, fmpz_poly


def real_roots(polynomial: fmpz_poly) -> list[arb]:
    """In the order in which CRootOf counts them, at the current precision."""
    roots = cast(list[tuple[acb, int]], polynomial.complex_roots())  # the stubs omit the counts
    return sorted(root.real for root, _ in roots if root.imag == 0)
