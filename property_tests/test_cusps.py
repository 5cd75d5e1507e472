"""Theorem 5.1 on random laws, beyond the paper's three."""

import numpy as np
from hypothesis import strategies as st

from thresholdnet import claim, cusp, for_all
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.strategies import laws


@claim(
    "thm-5.1/random-laws",
    "tested",
    scope="laws of seven families, excess 1e-30 to 0.3",
    says="Both cusps are equilibria with a zero eigenvalue, and are generic. The coupling is "
    "within its excess of the leading term.",
)
@for_all(
    ("excess below 1e-15", "excess above 0.01"),
    law=laws(),
    digit=st.integers(1, 3),
    exponent=st.integers(1, 30) | st.just(1),
    alpha=st.sampled_from(["1", "0.5", "3"]),
)
def test_cusps_of_random_laws(law, digit, exponent, alpha):
    result = cusp(law, excess=f"{digit}e-{exponent}", alpha=alpha, digits=40)
    for c in result.cusps:
        model = Model(law, float(result.beta), float(c.u), float(alpha))
        B, x = all_to_all(2, float(c.eps)), np.array([c.x1, c.x2], float)
        assert abs(model.velocity(B, x)).max() < 1e-12 and abs(model.abscissa(B, x)) < 1e-12
        assert c.cubic > 0 and c.unfolding > 0 > c.other_eigenvalue
        assert abs(c.eps - result.excess / 3) < result.excess * (result.excess + 1e-15)
    kinds = {"excess below 1e-15": exponent > 15, "excess above 0.01": exponent == 1}
    return [kind for kind, met in kinds.items() if met]
