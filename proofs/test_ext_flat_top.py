"""Flat tops, for any P: first the density that is exactly a power, then any density near it."""

from functools import cache

import sympy as sp

from thresholdnet import blowup, claim, expand
from thresholdnet.asymptotics import blowup as paper
from thresholdnet.asymptotics.blowup import A, S, t
from thresholdnet.asymptotics.exact import alpha, beta_c, f, x_c
from thresholdnet.model.cusp_equations import cusp_system, parameters

P = sp.Symbol("P", integer=True, positive=True)
z, beta, theta, w = sp.symbols("z beta theta w", real=True)
s = sp.Symbol("s", positive=True)
F = x_c + (z - theta * z ** (2 * P + 1) / (2 * P + 1)) / beta_c
POWER = r"the density $(1 - \theta z^{2P}) / \beta_c$, any whole $P \ge 1$"
POWER += r"; $\theta \ne 0$, and $\alpha$, $\beta$, $\beta_c$ and $s$ are positive"


@cache
def jets():
    """F and three derivatives at the fields s and -s, in w = theta s^(2P)."""
    at_s = [[sp.expand(F.diff(z, k).subs(z, field)) for k in range(4)] for field in (s, -s)]
    return [[sp.factor(sp.powsimp(x.subs(theta, w / s ** (2 * P)))) for x in jet] for jet in at_s]


def system():
    return cusp_system((s, -s), jets(), beta, sp.S.Zero)


def on_the_fold():
    return sp.solve(system().residual[0], beta)[0]


@claim(
    "ext-flat-top/leading",
    "proved",
    scope=POWER,
    says=r"The fields $\pm s$ solve the cusp equation, and the fold equation if "
    r"$w = \theta s^{2P}$ is $\delta / \beta$.",
)
def test_the_symmetric_solution(evidence):
    fold, cusp = system().residual
    evidence.equal("(p_1, p_2)^T", sp.Matrix(system().gaps), 2 * P * w / ((2 * P + 1) * beta_c))
    evidence.equal(r"\text{cusp}", cusp, 0)
    evidence.equal(r"\text{fold}", fold, (1 - w) / beta_c - 1 / beta)
    evidence.same(fold.subs(w, (beta - beta_c) / beta), 0)


@claim(
    "ext-flat-top/limit",
    "proved",
    scope=POWER,
    says=r"At that fold, $\varepsilon \beta_c / \delta$ and the contrast over $2s / \beta_c$ are "
    r"rational functions of $w$ and $P$ alone, with the values $P/(2P+1)$ and 1 at $w = 0$, and "
    r"$u - u_c = -x_c \delta / \alpha$.",
)
def test_the_three_laws(evidence):
    (x1, *_), (x2, *_) = jets()
    u, eps = parameters((s, -s), (x1, x2), beta, 0, alpha)
    ratio = sp.factor((eps * beta_c / (beta - beta_c)).subs(beta, on_the_fold()))
    contrast = sp.factor((x1 - x2) * beta_c / (2 * s))
    evidence.math(
        r"\varepsilon \beta_c / \delta =", ratio, r", \qquad (x_1 - x_2) \beta_c / 2s =", contrast
    )
    assert all(x.free_symbols == {w, P} and x.is_rational_function() for x in (ratio, contrast))
    evidence.same(ratio.subs(w, 0), P / (2 * P + 1))
    evidence.same(contrast.subs(w, 0), 1)
    u_c = -beta_c * x_c / alpha  # the mode is at 0
    evidence.equal("u - u_c", u - u_c, -x_c * (beta - beta_c) / alpha)


@claim(
    "ext-flat-top/regular",
    "argued",
    scope=r"any smooth F with $f > 0 > f_{2P}$ at a mode that is flat below that order, any $P$",
    says="That solution continues to two generic cusps, with the same three limits.",
)
def test_the_solution_is_regular(evidence):
    determinant = sp.factor(sp.Matrix(system().jacobian).det())
    scaled = sp.factor(determinant * s**3 * beta_c**5 / w**5)
    assert scaled.free_symbols == {P}
    evidence.math(
        r"\det \frac{\partial(\text{fold}, \text{cusp})}{\partial(z_1, z_2)} =", determinant
    )
    real = sp.Symbol("P", real=True)
    evidence.implies("It is not zero.", [real >= 1], sp.Ne(scaled.subs(P, real), 0))
    (x1, *_), (x2, *_) = jets()
    eps = parameters((s, -s), (x1, x2), beta, 0, alpha)[1]
    slope = 2 * P * w * sp.cancel(eps).diff(w)  # s dw/ds = 2 P w
    expected = -P * (2 * P + 1) * w * beta_c / (beta * (2 * P + 1 - w) ** 2)
    evidence.equal(r"s\, \partial_s \varepsilon", s * eps.diff(s) + slope, expected)
    evidence.note(
        r"For any $F$, put $\theta = -\beta_c f_{2P} / (2P)!$, $\delta = t^{2P}$ and "
        r"$z_i = z_c + t Z_i$. By Taylor's formula the density is the power above, plus $t^{2P+1}$ "
        r"times a smooth function. The fold equation over $t^{2P}$ and the cusp equation over "
        r"$t^{8P-1}$ are then smooth in $(Z_1, Z_2, t)$, and at $t = 0$ are those of the power. So "
        r"the root $Z = \pm(\beta_c \theta)^{-1/(2P)}$ continues, for either block high, and "
        r"each limit changes by $O(t)$. The rank is one, since $\partial_s \varepsilon \ne 0$. The "
        "determinant says that the fold curve is regular, and that the cusp equation has a simple "
        "zero along it, which is Whitney's condition."
    )


@claim(
    "ext-flat-top/series",
    "proved",
    scope=r"the Taylor series of any F with $f > 0 > f_{2P}$ at a mode that is flat below that "
    "order, for $P = 2$ and 3",
    says="The blow-up of the parameter map gives the first two terms that `expand` gives for the "
    "coupling, the contrast and the stimulus.",
)
def test_two_terms(evidence):
    b, c = sp.symbols("b c", positive=True)
    for p in (4, 6):
        signs = {beta_c: b ** (p // 2), f(p): -(c**p)}  # which leaves only numbers under roots
        tuned = expand(2, flatness=p // 2)
        ansatz = paper.ANSATZ | {paper.beta: beta_c + t**p}
        known = {paper.F(paper.z_c): [x_c, 1 / beta_c, *[0] * (p - 1), *map(f, range(p, p + 4))]}
        cusps = blowup([paper.Phi, paper.Psi], ansatz, t, [A, S], known=known, constants=alpha)
        branch = next(x for x in cusps.solutions if x.values[S].subs(signs).is_positive)
        for name in ("eps", "contrast", "u"):
            terms = getattr(tuned, name)
            series = branch.series(paper.QUANTITIES[name], p * terms[1].power + 1).removeO()
            series = sp.collect(series, t, evaluate=False)
            assert set(series) == {t ** (p * x.power) for x in terms}
            for x in terms:  # the two spell roots of numbers differently
                pair = (series[t ** (p * x.power)], x.coefficient)
                ratio = sp.Mul(
                    *(sp.factor(y.xreplace(signs)) ** n for y, n in zip(pair, (1, -1), strict=True))
                )
                assert ratio.is_positive
                evidence.same(ratio**p, 1)
        evidence.math(rf"P = {p // 2}: \quad \varepsilon_c =", tuned.series("eps"), r"+ \dots")


@claim(
    "ext-flat-top/valley",
    "proved",
    scope=POWER,
    says=r"At a flat minimum, where $\theta < 0$, the fields $\pm s$ are a fold only for "
    r"$\beta < \beta_c$.",
    drops="$f_{2P} < 0$",
)
def test_a_valley_has_no_such_cusp(evidence):
    evidence.implies("The fold lies below the onset.", [w < 0, beta_c > 0], on_the_fold() < beta_c)
