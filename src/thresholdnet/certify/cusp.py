"""The certificate for a cusp of two blocks."""

from flint import arb

from thresholdnet.certify.krawczyk import Box, Map, nonzero, require, unique_zero
from thresholdnet.cusps.equations import System, cusp_system
from thresholdnet.cusps.problem import Problem, Values, measure
from thresholdnet.laws import Law
from thresholdnet.laws.balls import BALLS


def certify_cusp(problem: Problem, box: Box) -> Values:
    """Prove that the box of fields (z1, z2) holds exactly one cusp, and that it is generic with a
    stable other direction. Return a ball around each reported value."""
    law = problem.mode.law
    known = problem.constants(BALLS)

    def system(z: Box) -> System:
        return valid_system(law, z, known["beta"], known["K"])

    z = unique_zero(Map(lambda z: system(z).residual, lambda z: system(z).jacobian), box)
    values = measure(z, [law.jet(field, 3) for field in z], known, arb.sqrt)
    require(0 < values["eps"] < 0.5, "the coupling is not shown to lie between 0 and 1/2")
    require(values["other_eigenvalue"] < 0, "the other eigenvalue is not shown to be negative")
    require(nonzero(values["cubic"]), "the cubic coefficient is not shown to be nonzero")
    require(nonzero(values["unfolding"]), "the unfolding determinant is not shown to be nonzero")
    return known | values


def valid_system(law: Law, z: Box, beta: arb, K: arb) -> System:
    """The equations. They describe folds and cusps only where z1 != z2 and the gaps are not 0."""
    jets = [law.jet(field, 3) for field in z]
    require(all(x.is_finite() for jet in jets for x in jet), "the law is not smooth in the box")
    system = cusp_system(z, jets, beta, K)
    require(all(p > 0 for p in system.gaps), "the fields are not shown to straddle a mode")
    return system
