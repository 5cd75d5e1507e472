"""Whether the cusp is the last coupling with a stable unequal state."""

from decimal import Decimal

import pytest
from flint import arb, ctx

from thresholdnet import claim, cusp, equilibria
from thresholdnet.certify.beyond_cusp import exclude_stable_states
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.laws import choose_mode
from thresholdnet.laws.balls import BALLS
from thresholdnet.model.scalar import fold_fields

STEP = Decimal("1e-6")


@claim(
    "section-6/beyond-the-cusp",
    "certified",
    scope=r"the gamma benchmark, every real $u$, every $\varepsilon$ from "
    r"$\varepsilon_c + 10^{-6}$ to 1",
    says="Each equilibrium of two symmetric blocks with unequal activities has a positive "
    "eigenvalue.",
)
def test_no_stable_unequal_state(evidence, paper):
    law, beta = paper.benchmark, paper.input("beta")
    found = cusp(law, beta=beta, digits=15, certify=True)
    critical = found.cusps[0].enclosure["eps"][0]
    level = (1 / (beta * (1 - 2 * float(critical))) + 2 / (beta + found.scalar.beta_c)) / 2
    with ctx.workprec(80):
        mode, core = choose_mode(law)[0].ball(), tuple(fold_fields(law, float(1 / level)))

        def exclude(eps):
            return exclude_stable_states(law, BALLS.constant(beta), arb(str(eps)), mode, core)

        assert exclude(critical + STEP) > 1
        with pytest.raises(Refused):
            exclude(critical - STEP)
    evidence.note(
        r"For $\varepsilon \ge 1/2$ there is no unequal state, as $F$ does not decrease. Below, "
        r"the density has the mean $\mu = 1/(\beta(1 - 2\varepsilon))$ between the two fields, "
        "whatever $u$ is. By the stability test the fields of a stable state lie on opposite sides "
        "of the mode, in a bounded rectangle. Ball arithmetic covers that with boxes, in each of "
        r"which the mean is too small for such an $\varepsilon$, or the margin is negative. The "
        r"same test rightly refuses $\varepsilon_c - 10^{-6}$. Nothing is shown of the couplings "
        r"between $\varepsilon_c$ and $\varepsilon_c + 10^{-6}$."
    )
    evidence.finding(
        "For the paper's law and feedback, no unequal state is stable at any stimulus, for any "
        r"coupling from $\varepsilon_c + 10^{-6}$ on. With two modes that can fail."
    )


@claim(
    "section-6/two-modes",
    "certified",
    scope="0.5 normal(0, 0.5) + 0.5 normal(2, 0.3), its lower mode, an excess of about 0.01",
    says="An unequal state is stable far beyond the cusp's coupling.",
    drops="a single mode",
)
def test_stable_state_beyond_the_cusp_of_a_lower_mode(evidence):
    law = "0.5*normal(0, 0.5) + 0.5*normal(2, 0.3)"
    beta = f"{float(cusp(law, excess='0.01', mode=1).beta):.6f}"
    critical = cusp(law, beta=beta, mode=1, digits=10, certify=True).cusps[0].enclosure["eps"][1]
    result = equilibria(law, beta=beta, u="0.1", blocks=2, eps="0.1")
    mixed = [e for e in result.equilibria if e.stable and e.enclosure[0][1] < e.enclosure[1][0]]
    assert mixed and critical < Decimal("0.01")
    evidence.note(
        rf"At $\beta = {beta}$ the cusp has the coupling {critical:.4f}. At "
        rf"$\varepsilon = u = 0.1$, the state ({mixed[0].y[0]:.4f}, {mixed[0].y[1]:.4f}) is "
        "stable. Its fields lie round the other mode."
    )
