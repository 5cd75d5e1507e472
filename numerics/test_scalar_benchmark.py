"""The scalar cusp in numbers: rows 1 to 4 of Table 1, and Figure 2."""

import numpy as np
from mpmath import mp

from thresholdnet import branches, claim, cusp
from thresholdnet.checks.markup import quote
from thresholdnet.laws import read_law
from thresholdnet.model.scalar import bistable_interval, scalar_equilibria
from thresholdnet.results.branches_figure import Curve


@claim(
    "scalar-cusp/values",
    "certified",
    scope="the gamma benchmark",
    says="Rows 1 to 4 of Table 1 are right in every printed digit.",
)
def test_table_rows(evidence, paper):
    found = cusp(paper.benchmark, excess="0.01", alpha=paper.input("alpha"), certify=True).cusps[0]
    assert found.certified, found.reason
    for key in ("z_c", "x_c", "beta_c", "u_c"):
        evidence.printed(key, found.enclosure[key])


@claim(
    "scalar-cusp/conditions",
    "numerical",
    scope="each law of the run, 50 digits",
    says="At the computed point the scalar field and two of its derivatives vanish, and not the "
    "third.",
)
def test_conditions_by_finite_differences(evidence, laws):
    rows = []
    for law in laws:
        with mp.workprec(6 * law.bits):
            c = cusp(law, excess="1e-20", digits=50 + law.bits // 3).scalar

            def g(x, c=c, law=law):
                return law.jet(c.u_c + c.beta_c * x, 0)[0] - x

            *vanishing, third = (mp.diff(g, c.x_c, k, h=mp.mpf(2) ** -law.bits) for k in range(4))
        assert third < 0
        evidence.below(
            f"Each of the three conditions for {quote(law)}", max(map(abs, vanishing)), 1e-50
        )
        rows.append([quote(law), *(mp.nstr(x, 12) for x in (c.z_c, c.x_c, c.beta_c, c.u_c, third))])
    evidence.table(["Law", "$z_c$", "$x_c$", r"$\beta_c$", "$u_c$", "$g_{xxx}$"], rows)


@claim(
    "scalar-cusp/figure-2",
    "numerical",
    scope="the gamma benchmark, double precision",
    says=r"There is one equilibrium below $\beta_c$, and above it an interval with three, which "
    "closes at the cusp.",
)
def test_figure_2(evidence, paper):
    law, beta = paper.benchmark, float(paper.input("beta"))
    c = cusp(law, excess="0.01").scalar
    z_c, x_c, beta_c, u_c = map(float, (c.z_c, c.x_c, c.beta_c, c.u_c))
    low, high = bistable_interval(law, beta)
    for u in np.linspace(low - 0.3, high + 0.3, 40):
        assert len(scalar_equilibria(law, beta, u)) == (3 if low < u < high else 1)
        assert len(scalar_equilibria(law, 0.999 * beta_c, u)) == 1
    evidence.note(
        rf"At $\beta = {beta:g}$ the interval of $\alpha u$ is {low:.10f} to {high:.10f}."
    )
    closing = np.array(bistable_interval(law, beta_c * (1 + 1e-8)))
    evidence.below(
        "At an excess of 1e-8, its distance from the cusp", abs(closing - u_c).max(), 1e-7
    )

    z = np.linspace(0, 4 * z_c, 600)
    caption = (
        "Figure 2, drawn from its caption alone, since the paper's source has no figures. Solid "
        "branches are stable, the dot is the cusp, and the least and greatest feedback are ours."
    )
    with evidence.figure("figure-2", caption) as figure:
        left, right = figure.subplots(1, 2)
        left.plot(z, law.pdf(z))
        left.axvline(z_c, color="grey", linestyle=":")
        left.plot(z_c, 1 / beta_c, "ko")
        left.set(xlabel="field $z$", ylabel="density $f$", title="(a) Threshold density")
        span = {"vary": "u", "from_": u_c - z_c / 2, "to": u_c + z_c / 2}
        for k, b in enumerate((0.7 * beta_c, beta_c, beta, 1.4 * beta_c)):
            result = branches(law, beta=b, **span)
            if b == beta:
                assert np.allclose([e.parameter for e in result.events], [low, high], 0, 1e-12)
            for branch in result.branches:
                for stable, u, x in Curve(branch.parameter, branch.y, branch.stable, True).arcs():
                    right.plot(u, x, f"C{k}-" if stable else f"C{k}--")
            right.plot([], [], f"C{k}", label=rf"$\beta$ = {b:.3f}")
        right.plot(u_c, x_c, "ko")
        right.set(xlabel="stimulus $u$", ylabel="activity", title="(b) Scalar equilibria")
        right.set_xlim(u_c - z_c / 2, u_c + z_c / 2)
        right.legend(loc="lower right")


@claim(
    "scalar-cusp/flat-top",
    "numerical",
    scope="an equal mixture of normal(-1, 1) and normal(1, 1)",
    says="On a flat top the cubic term vanishes, and the bistable interval opens at another rate.",
    drops="$f''(z_c) < 0$",
)
def test_flat_top(evidence):
    flat = read_law("0.5*normal(-1, 1) + 0.5*normal(1, 1)")
    evidence.below("$f''(0)$", flat.jet(0, 3)[3], 1e-15)
    for law, expected in ((read_law("normal(0, 1)"), 3 / 2), (flat, 5 / 4)):
        widths = [np.ptp(bistable_interval(law, (1 + e) / law.pdf(0))) for e in (1e-6, 1e-7)]
        exponent = np.log10(widths[0] / widths[1])
        evidence.below(
            f"For {law}, the width's exponent minus {expected}", exponent - expected, 0.005
        )
