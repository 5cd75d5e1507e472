"""The closed form of a symmetric law's cusp, against the solver and against a search of states."""

from itertools import pairwise

import numpy as np
from flint import arb, ctx
from mpmath import mp

from thresholdnet import claim, cusp, equilibria
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.certify.krawczyk import Map, tighten, unique_zero
from thresholdnet.checks.markup import quote
from thresholdnet.laws import read_law
from thresholdnet.model.cusp_equations import cusp_system, parameters
from thresholdnet.suite_support.symmetric import symmetric_cusp

LAWS = {"logistic(0, 1)": 0, "normal(0, 1)": 0, "cauchy(1, 2)": 1}  # each with its centre
EXPECTED = {  # the coupling at the cusp, by law and excess
    ("logistic(0, 1)", "1"): "0.188387379929885",
    ("logistic(0, 1)", "9"): "0.404159456429302",
    ("normal(0, 1)", "1"): "0.191367723514355",
    ("normal(0, 1)", "9"): "0.411569560774806",
}
SHOULDERS = "0.6*normal(0, 1) + 0.2*normal(2.6, 1) + 0.2*normal(-2.6, 1)"


def at_distance(law, centre, s):
    """Return the closed form for the fields centre + s and centre - s."""
    return symmetric_cusp(centre, s, law.jet(centre + s, 3))


def distance(law, centre, beta):
    """Return the s > 0 at which beta f(centre + s) = 1."""
    return mp.findroot(lambda s: mp.log(beta * law.jet(centre + s, 1)[1]), (0, 30), "anderson")


def at_sign_change(law, s, quantity):
    """Prove that a quantity of the cusp about 0 changes sign near s, and enclose the cusp there."""
    left, right = arb(str(s)) - arb("1e-20"), arb(str(s)) + arb("1e-20")
    assert quantity(at_distance(law, 0, left)) * quantity(at_distance(law, 0, right)) < 0
    return at_distance(law, 0, left.union(right))


def coupling_at_cusp(law, beta, fields):
    """Prove that the cusp equations have a solution within 1e-9 of the fields, and enclose eps."""

    def system(z):
        return cusp_system(z, [law.jet(x, 3) for x in z], beta, arb(0))

    equations = Map(lambda z: system(z).residual, lambda z: system(z).jacobian)
    z = tighten(equations, unique_zero(equations, [arb(x, "1e-9") for x in fields]))
    return parameters(z, [law.jet(x, 0)[0] for x in z], beta, 0, 1)[1]


def strongest_stable_coupling(law, centre, beta, reach):
    """Return the largest coupling of a stable unequal state with its fields on a grid.

    Any two fields belong to an equilibrium at one stimulus and coupling. The grid covers those
    within `reach` of the centre, and stability is read from the trace and the determinant.
    """
    z = centre + np.linspace(-reach, reach, 301)
    low, high = (z[i] for i in np.triu_indices(len(z), 1))
    _, eps = parameter_map(law.cdf, (high + low) / 2, (high - low) / 2, beta, 1)
    g1, g2 = beta * law.pdf(high), beta * law.pdf(low)
    J11, J22 = g1 * (1 - eps) - 1, g2 * (1 - eps) - 1
    trace, determinant = J11 + J22, J11 * J22 - g1 * g2 * eps**2
    return eps[(eps >= 0) & (trace < 0) & (determinant > 0)].max()


@claim(
    "ext-every-feedback/solver",
    "numerical",
    scope="the logistic, normal and Cauchy laws, at the excesses 0.01, 1 and 9, to 30 digits",
    says="The closed form agrees with the cusp solver, which makes no use of symmetry.",
)
def test_against_the_solver(evidence):
    rows, errors, couplings = [], [], {}
    for text, centre in LAWS.items():
        law = read_law(text)
        for excess in ("0.01", "1", "9"):
            result = cusp(law, excess=excess, digits=30)
            with mp.workdps(40):
                s = distance(law, centre, result.beta)
                ours, found = at_distance(law, centre, s), result.cusps[0]
                errors += [ours.eps - found.eps, ours.u - found.u, ours.contrast - found.contrast]
                assert ours.genericity > 0 and found.cubic > 0
                couplings[text, excess] = mp.nstr(ours.eps, 15)
                rows.append([quote(text), excess, mp.nstr(s, 8), couplings[text, excess]])
    assert {case: couplings[case] for case in EXPECTED} == EXPECTED
    evidence.table(["Law", r"$\delta / \beta_c$", "$s$", r"$\varepsilon_c$"], rows)
    evidence.below("Each difference in the coupling, the stimulus and the contrast", errors, 1e-25)


@claim(
    "ext-every-feedback/grid",
    "numerical",
    scope="the logistic, normal and Cauchy laws, at 40 values of $s$ from 0.1 to 4, with 45,150 "
    "pairs of fields at four of them",
    says="The slope $k$ rises with $s$. The largest coupling of a stable unequal state on the grid "
    r"is less than $\varepsilon_c$, and within 1% of it.",
)
def test_on_a_grid(evidence):
    rows = []
    for text, centre in LAWS.items():
        law = read_law(text)
        with mp.workdps(30):
            distances = [mp.mpf(n) / 10 for n in range(1, 41)]
            cusps = [at_distance(law, centre, s) for s in distances]
            points = [
                (1 / c.beta, c.contrast / (2 * s)) for c, s in zip(cusps, distances, strict=True)
            ]
            chords = [(m2 - m1) / (f2 - f1) for (f1, m1), (f2, m2) in pairwise(points)]
        assert all(c.bend > 0 for c in cusps) and all(k1 < k2 for k1, k2 in pairwise(chords))
        for s, c in [*zip(distances, cusps, strict=True)][4:20:5]:
            # The grid must miss the cusp itself, where rounding would decide stability.
            strongest = strongest_stable_coupling(law, centre, float(c.beta), 2.9 * float(s))
            assert 0.99 * c.eps < strongest < c.eps
            rows.append(
                [quote(text), f"{float(c.beta):.4f}", f"{float(c.eps):.4f}", f"{strongest:.4f}"]
            )
    evidence.note(
        "Both the formula for $dk/ds$ and the chords of $m$ against $f$ show that $k$ rises. The "
        "grid has the fields within $2.9 s$ of the centre."
    )
    evidence.table(["Law", r"$\beta$", r"$\varepsilon_c$", "Largest stable coupling"], rows)


@claim(
    "ext-every-feedback/shoulders",
    "certified",
    scope=SHOULDERS.replace("*", " "),
    says="This symmetric law has one mode. Yet its cusp is degenerate at two feedbacks, and "
    r"between them an unequal state is stable at a coupling above $\varepsilon_c$.",
    drops="a slope $k$ that does not decrease",
)
def test_one_mode_is_not_enough(evidence):
    law = read_law(SHOULDERS)
    with ctx.workprec(100), mp.workdps(30):
        cells = [(arb(n) / 50).union(arb(n + 1) / 50) for n in range(130)]
        assert all(law.jet(cell, 3)[3] < 0 for cell in cells[:20])
        assert all(law.jet(cell, 2)[2] < 0 for cell in cells[20:])
        evidence.note(
            "The law meets the other hypotheses. By symmetry $f'(0) = 0$. Ball arithmetic gives "
            "$f'' < 0$ up to 0.4, and $f' < 0$ from there to 2.6. "
            "Beyond that, each component falls."
        )

        degenerate = []
        for guess in (2.4, 2.85):
            s = mp.findroot(lambda s: at_distance(law, 0, s).genericity, guess)
            degenerate.append(at_sign_change(law, s, lambda c: c.genericity).beta)
        assert degenerate[0].overlaps(arb("10.93526406168 +/- 5e-12"))
        assert degenerate[1].overlaps(arb("12.22563908481 +/- 5e-12"))
        first, second = (beta.str(13, radius=False) for beta in degenerate)
        evidence.note(
            rf"The term $3f'^2 + (m - f)f''$ changes sign at $\beta = {first}$ and ${second}$."
        )

        beta, u, eps = "11.25", "-5.625", "0.2114"
        at = at_sign_change(law, distance(law, 0, mp.mpf(beta)), lambda c: c.beta - arb(beta))
        assert at.eps.overlaps(arb("0.211289971062733 +/- 5e-16"))
        assert at.bend < 0 and at.eps < arb(eps)
        fields = ("2.835089058", "-2.217658307")
        other = coupling_at_cusp(law, arb(beta), fields)
        assert other.overlaps(arb("0.211894285536913 +/- 5e-16")) and other > arb(eps)
        critical, further = (x.str(9, radius=False) for x in (at.eps, other))
    found = equilibria(law, blocks=2, beta=beta, u=u, eps=eps).equilibria
    mixed = [e for e in found if e.stable and e.enclosure[0][0] > e.enclosure[1][1]]
    assert mixed
    evidence.note(
        rf"At $\beta = {beta}$, $dk/ds$ is negative and $\varepsilon_c = {critical}$. But at "
        rf"$\varepsilon = {eps}$ and $u = {u}$, the state ({mixed[0].y[0]:.4f}, "
        rf"{mixed[0].y[1]:.4f}) is stable. The cusp equations also have a solution that is not "
        f"symmetric, with the fields {fields[0]} and {fields[1]} and the coupling {further}."
    )
