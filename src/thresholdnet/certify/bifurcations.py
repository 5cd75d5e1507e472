"""The certificate for a fold, a cusp or a Hopf point of any vector field."""

from dataclasses import dataclass

import sympy as sp
from flint import arb, arb_poly

from thresholdnet.certify.krawczyk import Box, Map, Refused, nonzero, require, unique_zero
from thresholdnet.normal_forms.appendix_b import Kernel, cusp_coefficients, fold_coefficients
from thresholdnet.normal_forms.balls import Balls
from thresholdnet.normal_forms.conditions import Border, conditions
from thresholdnet.normal_forms.expansion import NotSmooth
from thresholdnet.normal_forms.hopf import hopf_coefficients
from thresholdnet.normal_forms.problem import Problem, signed_kernel
from thresholdnet.normal_forms.resolvent import resolvent


@dataclass(frozen=True)
class Measured:
    """Enclosures over a box. A coefficient that may be undefined there is not finite."""

    coefficients: dict[str, arb]
    kernel: Kernel | None  # a Hopf point has none
    others: list[arb]  # the polynomial of the other eigenvalues, from its constant term up


def enclose_point(problem: Problem, border: Border, box: Box) -> list[arb]:
    """Prove that the box holds exactly one zero of the conditions, and return a smaller box."""
    system = Map(
        lambda z: conditions(problem, border, z)[0], lambda z: conditions(problem, border, z)[1]
    )
    try:
        return unique_zero(system, box)
    except NotSmooth as reason:
        raise Refused(f"{reason} in the box") from None


def measure(problem: Problem, box: Box) -> Measured:
    """Enclose the coefficients at any zero of the conditions that the box holds."""
    G = problem.germ(Balls(), box[: len(problem.variables)])
    A = resolvent(G.jacobian())
    if problem.kind == "hopf":
        square = box[-1] * box[-1]
        others = arb_poly(list(A.c)) // arb_poly([square, 0, 1])
        coefficients = hopf_coefficients(A, box[-1], square, G.derivative, nonzero)
        return Measured(coefficients, None, others.coeffs())
    at = signed_kernel(A, nonzero, arb.sqrt)
    formulas = fold_coefficients if problem.kind == "fold" else cusp_coefficients
    return Measured(formulas(at, G.derivative), at, list(A.c[1:]))


def require_spectrum(kind: str, others: list[arb]) -> None:
    """Prove that a polynomial q, which has the other eigenvalues as roots, has none on the axis.

    The zero eigenvalue or the imaginary pair is then simple too. |q(i y)|^2 is a polynomial in
    t = y^2. For t >= 0 it is at least the polynomial of the lower ends of its coefficients, which
    is positive at 0 and has no positive root by Sturm's theorem.
    """
    zero = "a zero eigenvalue, as at a zero-Hopf point"
    if kind != "hopf":
        zero = "a second zero eigenvalue, as at a Bogdanov-Takens point"
    require(nonzero(others[0]), f"there may be {zero}")
    even, odd = (arb_poly([c * (-1) ** k for k, c in enumerate(others[j::2])]) for j in (0, 1))
    modulus = (even * even + arb_poly([0, 1]) * odd * odd).coeffs()
    require(all(c.is_finite() for c in modulus), "the other eigenvalues are not enclosed")
    lower = [
        sp.Integer(int(m)) * sp.S(2) ** int(e) for m, e in (c.lower().man_exp() for c in modulus)
    ]
    require(
        lower[0] > 0 and sp.Poly(lower[::-1], sp.Dummy()).count_roots(0) == 0,
        "a further pair of eigenvalues may lie on the imaginary axis",
    )


def require_generic(coefficients: dict[str, arb]) -> None:
    for name, x in coefficients.items():
        require(nonzero(x), f"`{name}` may be zero, so the point is possibly degenerate")
