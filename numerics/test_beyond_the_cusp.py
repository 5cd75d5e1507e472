"""Whether the cusp is the last coupling with a stable unequal state."""

from decimal import Decimal

import pytest
import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet import claim, cusp, equilibria
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.statements.beyond_cusp import exclude_stable_states
from thresholdnet.checks.markup import quote
from thresholdnet.laws import choose_mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.scalar import fold_fields

STEP = Decimal("1e-6")
TWO_MODES = "0.5*normal(0, 0.5) + 0.5*normal(2, 0.3)"


def exclude(law, beta, found, eps):
    """Prove that no unequal state is stable from the coupling `eps` on, near the cusp `found`."""
    critical = float(found.cusps[0].eps)
    level = (1 / (beta * (1 - 2 * critical)) + 2 / (beta + found.scalar.beta_c)) / 2
    with ctx.workprec(80):
        mode, core = choose_mode(law)[0].ball(), tuple(fold_fields(law, float(1 / level)))
        return exclude_stable_states(law, BALLS.constant(beta), arb(str(eps)), mode, core)


def stable_unequal(law, **setting):
    """The certified stable states of two symmetric blocks with the first block lower."""
    found = equilibria(law, blocks=2, **setting).equilibria
    return [e for e in found if e.stable and e.enclosure[0][1] < e.enclosure[1][0]]


@claim(
    "ext-last-stable-state/beyond-the-cusp",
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
    assert exclude(law, beta, found, critical + STEP) > 1
    with pytest.raises(Refused):
        exclude(law, beta, found, critical - STEP)
    evidence.note(
        r"For $\varepsilon \ge 1/2$ there is no unequal state, as $F$ does not decrease. Below, "
        r"the density has the mean $\mu = 1/(\beta(1 - 2\varepsilon))$ between the two fields, "
        "whatever $u$ is. By the claim stability-test on the page of Section 6, the fields of a "
        "stable state lie on opposite sides of the mode, in a bounded rectangle. Ball arithmetic "
        "covers that with boxes, in each of "
        r"which the mean is too small for such an $\varepsilon$, or the margin is negative. The "
        r"same test rightly refuses $\varepsilon_c - 10^{-6}$. Nothing is shown of the couplings "
        r"between $\varepsilon_c$ and $\varepsilon_c + 10^{-6}$."
    )
    evidence.finding(
        "For the paper's law and feedback, no unequal state is stable at any stimulus, for any "
        r"coupling from $\varepsilon_c + 10^{-6}$ on. With two modes that can fail."
    )


@claim(
    "ext-last-stable-state/two-modes",
    "certified",
    scope="0.5 normal(0, 0.5) + 0.5 normal(2, 0.3), its lower mode, an excess of about 0.01",
    says="An unequal state is stable far beyond the cusp's coupling.",
    drops="a single mode",
)
def test_stable_state_beyond_the_cusp_of_a_lower_mode(evidence):
    law = TWO_MODES
    beta = f"{float(cusp(law, excess='0.01', mode=1).beta):.6f}"
    critical = cusp(law, beta=beta, mode=1, digits=10, certify=True).cusps[0].enclosure["eps"][1]
    mixed = stable_unequal(law, beta=beta, u="0.1", eps="0.1")
    assert mixed and critical < Decimal("0.01")
    evidence.note(
        rf"At $\beta = {beta}$ the cusp has the coupling {critical:.4f}. At "
        rf"$\varepsilon = u = 0.1$, the state ({mixed[0].y[0]:.4f}, {mixed[0].y[1]:.4f}) is "
        "stable. Its fields lie round the other mode."
    )


@claim(
    "ext-last-stable-state/both-sides",
    "certified",
    scope="the paper's three laws, at an excess of about 0.01",
    says=r"Within 1% below $\varepsilon_c$, some stimulus has a stable unequal state. From 1% "
    r"above $\varepsilon_c$ on, none has.",
)
def test_both_sides_of_the_cusp(evidence, paper):
    rows = []
    for law in paper.laws:
        beta = f"{float(cusp(law, excess='0.01').beta):.6g}"
        found = cusp(law, beta=beta, digits=15, certify=True)
        at, (low, high) = found.cusps[0], found.cusps[0].enclosure["eps"]
        with mp.workdps(30):
            a, s = (at.z1 + at.z2) / 2, (at.z1 - at.z2) / 2 * mp.mpf("1.005")
            inside = parameter_map(lambda z, law=law: law.jet(z, 0)[0], a, s, found.beta, 1)
            u, eps = mp.nstr(inside[0], 14), mp.nstr(inside[1], 12)
        assert high * Decimal("0.99") < Decimal(eps) < low
        assert stable_unequal(law, beta=beta, u=u, eps=eps)
        assert exclude(law, sp.Rational(beta), found, low * Decimal("1.01")) > 1
        rows.append([quote(law), beta, f"{low:.6}", f"{Decimal(eps):.6}", f"{Decimal(u):.9}"])
    evidence.note(
        "The stable state is proposed by moving the two fields of the cusp 0.5% further apart, and "
        "is then certified. Above the cusp, ball arithmetic covers all the fields that a stable "
        "state could have, as for the benchmark above."
    )
    header = ["Law", r"$\beta$", r"$\varepsilon_c$", r"A stable state at $\varepsilon$", "and $u$"]
    evidence.table(header, rows)


@claim(
    "ext-last-stable-state/lower-mode",
    "certified",
    scope=f"{TWO_MODES}, its lower mode, excesses of about 1e-4 and 1e-8",
    says=r"As $\delta$ falls, so does $\varepsilon_c$, but an unequal state stays stable at the "
    "coupling 0.1.",
    drops="a mode that is the only highest one",
)
def test_a_lower_mode(evidence):
    rows = []
    for excess in ("1e-4", "1e-8"):
        beta = f"{float(cusp(TWO_MODES, excess=excess, mode=1).beta):.12g}"
        found = cusp(TWO_MODES, beta=beta, mode=1, digits=10, certify=True)
        critical = found.cusps[0].enclosure["eps"][1]
        (state, *_) = stable_unequal(TWO_MODES, beta=beta, u="0.1", eps="0.1")
        assert critical < Decimal(excess)
        rows.append([beta, f"{critical:.3}", f"({state.y[0]:.4f}, {state.y[1]:.4f})"])
    evidence.table([r"$\beta$", r"$\varepsilon_c$", r"Stable at $\varepsilon = u = 0.1$"], rows)
