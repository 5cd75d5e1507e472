"""The certificate for a cusp of two blocks."""

from flint import arb

from thresholdnet.certify.krawczyk import Box, Map, nonzero, require, unique_zero
from thresholdnet.laws import Law
from thresholdnet.model.cusp_equations import CuspEquations, cusp_system
from thresholdnet.model.cusp_problem import CuspProblem, Values, measure


def enclose_cusp(problem: CuspProblem, box: Box) -> Values:
    """Prove that the box of fields (z1, z2) holds exactly one cusp, and enclose each value."""
    law, known = problem.mode.law, problem.constants()

    def system(z: Box) -> CuspEquations[arb]:
        return valid_system(law, z, known["beta"], known["K"])

    z = unique_zero(Map(lambda z: system(z).residual, lambda z: system(z).jacobian), box)
    return known | measure(z, [law.jet(field, 3) for field in z], known, arb.sqrt)


def require_generic(values: Values) -> None:
    """Prove that an enclosed cusp is generic, with a stable other direction."""
    two_blocks = values["eps"] / values["scale"]
    require(0 < two_blocks < 0.5, "the coupling of two blocks is not shown to lie in (0, 1/2)")
    require(values["other_eigenvalue"] < 0, "the other eigenvalue is not shown to be negative")
    require(nonzero(values["cubic"]), "the cubic coefficient is not shown to be nonzero")
    require(nonzero(values["unfolding"]), "the unfolding determinant is not shown to be nonzero")


def sound_values(problem: CuspProblem, values: Values) -> Values:
    """Return the enclosures that are proved. The mode of a flat top may be only numerical."""
    if problem.mode.proved:
        return values
    require(
        problem.beta is not None,
        "the flat top is known only numerically, and so is the beta of this excess: give beta",
    )
    at_mode = ("z_c", "x_c", "beta_c", "u_c", "excess", "u_shift")
    return {name: ball for name, ball in values.items() if name not in at_mode}


def valid_system(law: Law, z: Box, beta: arb, K: arb) -> CuspEquations[arb]:
    """The equations. They describe folds and cusps only where z1 != z2 and the gaps are not 0."""
    jets = [law.jet(field, 3) for field in z]
    require(all(x.is_finite() for jet in jets for x in jet), "the law is not smooth in the box")
    system = cusp_system(z, jets, beta, K)
    require(all(p > 0 for p in system.gaps), "the fields are not shown to straddle a mode")
    return system
