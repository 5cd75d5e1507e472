"""The real roots of a polynomial, as balls."""

from flint import arb, fmpz_poly


def real_roots(polynomial: fmpz_poly) -> list[arb]:
    """In the order in which CRootOf counts them, at the current precision."""
    return sorted(root.real for root, _ in polynomial.complex_roots() if root.imag == 0)
