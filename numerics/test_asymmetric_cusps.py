"""Asymmetric coupling in numbers: genericity away from the onset, and a later parting in eps."""

from mpmath import mp

from thresholdnet import claim, cusp, cusp_curve
from thresholdnet.checks.markup import quote
from thresholdnet.laws import read_law
from thresholdnet.laws.modes.onset_scale import near_onset


@claim(
    "ext-asymmetric/certified",
    "certified",
    scope="each law of the run, excess 0.001, K = 1/2 and -99/100",
    says="Both cusps exist and are generic, and their enclosures in $u$ are disjoint.",
)
def test_both_cusps_are_generic(evidence, laws):
    rows = []
    for law in laws:
        for K in ("1/2", "-99/100"):
            excess = near_onset(law, "0.001")
            one, other = cusp(law, excess=excess, asymmetry=K, digits=law.bits, certify=True).cusps
            assert one.certified and other.certified, (one.reason, other.reason)
            lower, upper = sorted(c.enclosure["u"] for c in (one, other))
            assert lower[1] < upper[0]
            rows.append([quote(law), K, *(f"{float(c.eps):.9g}" for c in (one, other))])
    evidence.table(
        ["Law", "$K$", r"$\varepsilon$, $x_1 > x_2$", r"$\varepsilon$, $x_1 < x_2$"], rows
    )


@claim(
    "ext-asymmetric/later-parting",
    "numerical",
    scope="one skew law with $f_3 = 0$, K = 1/2, excess 1e-12 and 1e-14",
    says=r"The cusps can part in $\varepsilon$ with $f_3 = 0$. Here they do at order "
    r"$\delta^{5/2}$.",
    drops=r"$f_3 \ne 0$",
)
def test_a_fifth_derivative_parts_them_later(evidence):
    law = read_law("1/(1 + exp(-z)) + z^6*exp(-z^2)/1000")
    evidence.note(f"The law is {quote(law)}, with its mode at 0.")
    with mp.workdps(50):
        jet = law.jet(0, 6)
        evidence.below("Each of $f_1$ and $f_3$", abs(jet[2]) + abs(jet[4]), 1e-45)
        results = cusp_curve(law, ["1e-12", "1e-14"], asymmetry="1/2", digits=40)
        wide, narrow = (r.cusps[0].eps - r.cusps[1].eps for r in results)
        evidence.below("The exponent of the gap minus 5/2", mp.log(wide / narrow, 100) - 2.5, 1e-9)
