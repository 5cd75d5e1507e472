"""The real roots of a polynomial, as balls."""

from flint import arb, fmpz_poly


def real_roots(polynomial: fmpz_poly) -> list[arb]:
    """Return the real roots at the current precision, in the order in which CRootOf counts them."""
    return sorted(root.real for root, _ in polynomial.complex_roots() if root.imag == 0)
