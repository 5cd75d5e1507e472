"""The range of stimuli with a stable unequal state, from the folds of the full equations."""

from dataclasses import replace

import numpy as np
from mpmath import mp

from thresholdnet import claim, cusp, equilibria
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.checks.markup import quote
from thresholdnet.laws import read_law
from thresholdnet.laws.modes.onset_scale import near_onset
from thresholdnet.model.scalar import fold_stimuli
from thresholdnet.suite_support.window import share_left, wedge_constant

EXCESSES = ("1e-2", "1e-4", "1e-8")
GAPS = ("1e-2", "1e-5", "1e-8")  # 1 - eps / eps_c
BENCHMARK, TWO_MODES = "gamma(4, 0.8)", "0.5*normal(0, 0.5) + 0.5*normal(2, 0.3)"


def jacobian(law, beta, eps, fields):
    B = mp.matrix([[1 - eps, eps], [eps, 1 - eps]])
    return mp.diag([beta * law.jet(z, 1)[1] for z in fields]) * B - mp.eye(2)


def window(law, result, r):
    """Return the stimuli of the two folds that meet at this cusp, at r times its coupling.

    The limit near the onset gives only the first guess. The equations are the full ones.
    """
    found, beta = result.cusps[0], result.beta
    centre, unit = (found.z1 + found.z2) / 2, (found.z1 - found.z2) * mp.sqrt(3) / 2

    def state(p, q):
        a, s = centre + unit * p, unit * q
        u, eps = parameter_map(lambda z: law.jet(z, 0)[0], a, s, beta, 1)
        return u, eps / found.eps, jacobian(law, beta, eps, (a + s, a - s)) / found.eps

    def fold(p, q):
        _, share, J = state(p, q)
        return share - r, J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0]

    p, q = mp.sqrt((1 - r) / 12), mp.sqrt((9 - 5 * r) / 12)
    ends = [mp.findroot(fold, (side * p, q), tol=mp.mpf(10) ** -28) for side in (-1, 1)]
    (low, _, first), (high, _, second) = (state(*end) for end in ends)
    assert low < high and all(J[0, 0] + J[1, 1] < 0 for J in (first, second))
    return low, high


def width(law, result, r):
    low, high = window(law, result, mp.mpf(r))
    return high - low


def shares(law, excess, couplings):
    """Return the width at each of these multiples of eps_c, over the width at zero coupling."""
    with mp.workprec(law.bits + 120):
        result = cusp(law, excess=excess, digits=mp.dps)
        whole = width(law, result, 0)
        return np.array([width(law, result, r) / whole for r in couplings], float)


@claim(
    "ext-window/one-curve",
    "numerical",
    scope="each law of the run, the states near its mode, excess 1e-2 down to 1e-8",
    says=r"The distance between the two folds, over its value at zero coupling, is within 2% of "
    r"$(1 - r)^{3/2}$ at the largest excess, for six values of $r$. For $r = 1/2$ that bound "
    "falls in proportion to the excess.",
)
def test_the_laws_fall_on_one_curve(evidence, laws):
    rows, line = [], np.linspace(0, 1, 200)
    caption = (
        "Left: the width of the window at the largest excess of the table. Each law is sampled at "
        "other values of $r$, so that the marks do not hide each other. Right: the relative "
        "distance from the curve falls in proportion to the excess."
    )
    with evidence.figure("one-curve", caption) as figure:
        left, right = figure.subplots(1, 2)
        left.plot(line, share_left(line, np.sqrt), color="grey", label="$(1 - r)^{3/2}$")
        for k, (law, mark) in enumerate(zip(laws, "os^", strict=False)):
            excesses = [near_onset(law, excess) for excess in EXCESSES]
            couplings = np.arange(1 + k, 19, 3) / 19
            spread = shares(law, excesses[0], couplings)
            assert abs(spread / share_left(couplings, np.sqrt) - 1).max() < 2 * float(EXCESSES[0])
            halves = np.concatenate([shares(law, excess, [0.5]) for excess in excesses])
            errors = halves / share_left(0.5, np.sqrt) - 1
            assert (abs(errors) < 2 * np.array(EXCESSES, float)).all(), (law, errors)
            rows += [
                [quote(law), f"{float(excess):g}", f"{half:.10f}", f"{1 + error:.10f}"]
                for excess, half, error in zip(excesses, halves, errors, strict=True)
            ]
            style = {"marker": mark, "fillstyle": "none", "color": f"C{k}"}
            left.plot(couplings, spread, linestyle="", label=str(law).replace("$", ""), **style)
            right.loglog(excesses, abs(errors), **style)
        left.set(xlabel=r"$r = \varepsilon / \varepsilon_c$")
        left.set(ylabel=r"$\Delta(\varepsilon) / \Delta(0)$")
        right.set(xlabel=r"excess $\delta / \beta_c$", ylabel="relative distance at $r = 1/2$")
        left.legend()
    evidence.note(
        r"The fold equations are solved with mpmath, with no expansion. Only the states near the "
        r"chosen mode are measured. If that mode is not the only highest one, part 1 does not "
        r"apply, and $\Delta$ stands here for their range alone."
    )
    header = [
        "Law",
        "Excess",
        r"$\Delta(\varepsilon_c / 2) / \Delta(0)$",
        "Its quotient by $2^{-3/2}$",
    ]
    evidence.table(header, rows)


def constant(law, result):
    """Return K, with c and D from the library, and g_u from the null vectors of the Jacobian."""
    found = result.cusps[0]
    fields = found.z1, found.z2
    J = jacobian(law, result.beta, found.eps, fields)
    v, w = mp.matrix([J[0, 1], -J[0, 0]]), mp.matrix([J[1, 0], -J[0, 0]])
    g_u = mp.fdot(w, [law.jet(z, 1)[1] for z in fields]) * mp.norm(v) / mp.fdot(w, v)
    assert found.cubic > 0 > found.other_eigenvalue and found.unfolding * g_u > 0
    return wedge_constant(found.cubic, g_u, found.unfolding, mp.sqrt)


def wedge(law, **setting):
    """Return K and each measured width over |eps - eps_c|^(3/2), once they are seen to agree."""
    with mp.workprec(law.bits + 120):
        result = cusp(law, digits=mp.dps, **setting)
        K, measured = constant(law, result), []
        for gap in map(mp.mpf, GAPS):
            measured.append(width(law, result, 1 - gap) / (gap * result.cusps[0].eps) ** 1.5)
            assert abs(measured[-1] / K - 1) < gap, (law, gap)
    return K, *measured


WEDGE_HEADER = ["$K$", *(f"Measured at $1 - r$ = {gap}" for gap in GAPS)]


@claim(
    "ext-window/wedge",
    "numerical",
    scope="each law of the run, excess 0.01",
    says=r"The distance between the two folds, over $\lvert \varepsilon - \varepsilon_c "
    r"\rvert^{3/2}$, tends to $K$. Its relative error is less than $1 - r$, where "
    r"$r = \varepsilon / \varepsilon_c$.",
)
def test_the_constant_of_the_wedge(evidence, laws):
    rows = [(law, wedge(law, excess=near_onset(law, "0.01"))) for law in laws]
    evidence.table(
        ["Law", *WEDGE_HEADER], ([quote(law), *(mp.nstr(x, 10) for x in row)] for law, row in rows)
    )


@claim(
    "ext-window/benchmark",
    "numerical",
    scope=rf"{BENCHMARK}, $\alpha = 1$",
    says=r"At $\beta = 4$, $c$ is positive, the other eigenvalue is negative, and $K$ rounds to "
    r"16.1151. At the excess 0.1, part 1 is off by about 3% for $r = 1/2$.",
)
def test_the_benchmark(evidence):
    law = read_law(BENCHMARK)
    row = wedge(law, beta=4)
    evidence.table(WEDGE_HEADER, [[mp.nstr(x, 10) for x in row]])
    assert abs(row[0] - 16.1151) < 5e-5
    expected = {"0.1": 0.033678574, "0.01": 0.003511235, "0.001": 0.000352612}  # above 1
    found = {x: shares(law, x, [0.5])[0] / share_left(0.5, np.sqrt) for x in expected}
    assert all(abs(found[x] - 1 - expected[x]) < 5e-10 for x in expected)
    evidence.table(
        ["Excess", r"$\Delta(\varepsilon_c / 2) / \Delta(0)$ over $2^{-3/2}$"],
        ([x, f"{quotient:.9f}"] for x, quotient in found.items()),
    )


@claim(
    "ext-window/folds-are-the-ends",
    "numerical",
    scope="the paper's three laws, an excess of about 0.01, r about 1/2",
    says="A complete search finds a stable unequal state just inside each of the two "
    "folds, and none just outside. At zero coupling the folds are those of the scalar equation.",
)
def test_the_folds_bound_the_stable_states(evidence, paper):
    for law in paper.laws:
        beta = f"{float(cusp(law, excess='0.01').beta):.6g}"
        with mp.workdps(50):
            result = cusp(law, beta=beta, digits=50)
            eps = mp.nstr(result.cusps[0].eps / 2, 6)
            low, high = window(law, result, mp.mpf(eps) / result.cusps[0].eps)
            loop = np.array(window(law, result, mp.zero), float)
            assert abs(loop - sorted(fold_stimuli(law, float(beta)))).max() < 1e-12
            for place in (-0.01, 0.01, 0.99, 1.01):
                u = mp.nstr(low + place * (high - low), 15)
                search = equilibria(law, blocks=2, beta=beta, u=u, eps=eps)
                boxes = [state.enclosure for state in search.equilibria if state.stable]
                unequal = [box for box in boxes if box[0][1] < box[1][0]]
                assert search.complete and len(unequal) == (0 < place < 1), (law, place)
    evidence.note("The four stimuli are 1% of the width away from a fold.")


@claim(
    "ext-window/lower-mode",
    "numerical",
    scope=f"{TWO_MODES}, its lower mode, r = 1/2, excess 1e-4 and 1e-8",
    says=r"The states round the higher mode keep nearly the whole window open, so "
    r"$\Delta(r \varepsilon_c) / \Delta(0)$ is close to 1.",
    drops="a mode that is the only highest one",
)
def test_a_lower_mode(evidence):
    lower, higher = (replace(read_law(TWO_MODES), preferred_mode=k) for k in (1, 2))
    rows = []
    for excess in ("1e-4", "1e-8"):
        with mp.workdps(50):
            own = cusp(lower, excess=excess, digits=50)
            other = cusp(higher, beta=mp.nstr(own.beta, 50), digits=50)
            kept = width(higher, other, own.cusps[0].eps / 2 / other.cusps[0].eps)
            share = kept / (width(higher, other, 0) + width(lower, own, 0))
            assert 0 < 1 - share < 10 * mp.mpf(excess)
            rows.append([excess, mp.nstr(share, 10)])
    evidence.note(
        r"The length that the higher mode keeps is divided by the sum of the two scalar loops."
    )
    evidence.table(["Excess", r"$\Delta(\varepsilon_c / 2) / \Delta(0)$ is at least"], rows)
