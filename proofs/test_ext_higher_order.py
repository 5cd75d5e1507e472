"""The second and third terms, checked against Appendix A and against the logistic closed form."""

import sympy as sp
from sympy.polys.ring_series import rs_mul, rs_pow, rs_series_inversion, rs_subs

from thresholdnet import blowup, claim, expand
from thresholdnet.asymptotics import blowup as paper
from thresholdnet.asymptotics.blowup import A, S, t
from thresholdnet.asymptotics.exact import alpha, beta_c, delta, f, x_c
from thresholdnet.model.cusp_equations import cusp_system, parameters

NAMES = {"eps": r"\varepsilon_c", "contrast": "x_1 - x_2", "u": r"u_c(\beta) - u_c"}
ANY = "the Taylor series of any F with $f > 0 > f''$ at a mode"
KNOWN = 8  # powers of s


def along_appendix_a(ring, s, g):
    """Solve Appendix A for a and beta as series in s, for the density 1 - z^2/2 + g3 z^3/6 + ...

    R = 0 is linear in beta. With that beta the cusp equation starts at s^8, and is linear in each
    new coefficient of a.
    """
    n, z = KNOWN + 8, ring.gens[1]
    F = z - z**3 / 6 + sum(c * z ** (k + 1) / int(sp.factorial(k + 1)) for k, c in enumerate(g, 3))

    def letters(a):
        for G in (F, F.diff(z), F.diff(z).diff(z)):
            high, low = (rs_subs(G, {z: a + sign * s}, s, n) for sign in (1, -1))
            yield from ((high + low) / 2, (high - low) / 2)

    def cusp(a):
        _, D, A, C, P, Q = letters(a)
        K = D - s * A
        top, bottom = K, s * C**2 + A * K  # beta = top / bottom, and 1 - beta A = s C^2 / bottom
        R_a = rs_mul(top, 2 * s * C * Q + P * K, s, n) - rs_mul(s * C**2, C - s * P, s, n)
        R_s = rs_mul(top, C**2 + 2 * s * C * P + Q * K, s, n) + rs_mul(s * C**2, s * Q, s, n)
        return (rs_mul(K, R_a, s, n) + rs_mul(s * C, R_s, s, n)).exquo(s**3), top, bottom

    a = ring.zero
    slope = (cusp(s**2)[0] - cusp(a)[0]).coeff_wrt(s, 8).LC
    for k in range(2, KNOWN - 2, 2):
        a -= cusp(a)[0].coeff_wrt(s, k + 6) * s**k / slope
    residual, top, bottom = cusp(a)
    assert all(residual.coeff_wrt(s, k) == 0 for k in range(KNOWN + 4))
    M, D, *_ = letters(a)
    b = rs_mul(top.exquo(s**3), rs_series_inversion(bottom.exquo(s**3), s, KNOWN), s, KNOWN)
    eps = (1 - rs_series_inversion(b * D.exquo(s), s, KNOWN)) / 2
    return b - 1, {"eps": eps, "contrast": 2 * D, "u": a - b * M}


@claim(
    "ext-higher-order/terms",
    "proved",
    scope=ANY,
    says="These three terms of each series agree with a separate series solution of Appendix A.",
)
def test_three_terms(evidence):
    series = expand(3)
    for name, side in NAMES.items():
        for term in getattr(series, name):
            power = sp.latex(delta**term.power)
            factors = sp.Mul.make_args(sp.factor(term.coefficient))
            sums, rest = sp.sift(factors, lambda x: x.is_Add, binary=True)
            below = (r"\\ \times \bigl(", sums[0], r"\bigr)") if sums else ()
            start = rf"\begin{{gathered}} [{power}]\, ({side}) ="
            evidence.math(start, sp.Mul(*rest, *sums[1:]), *below, r"\end{gathered}")

    ring, s, z, *g = sp.ring("s z g3:7", sp.QQ)
    excess, solved = along_appendix_a(ring, s, g)
    L, B, e = sp.symbols("L B e", positive=True)
    units = {f(k): c.as_expr() / (B * L**k) for k, c in enumerate([-ring.one, *g], 2)}
    units |= {beta_c: B, delta: B * e}
    scaled = {
        "eps": series.series("eps"),
        "contrast": (series.series("contrast") * beta_c / L) ** 2,
        "u": (alpha * series.series("u") + x_c * delta) / L,
    }
    leading = series.contrast[0].coefficient.xreplace(units)
    assert leading.is_positive and solved["contrast"].coeff_wrt(s, 1) == 2  # so squares suffice
    solved["contrast"] = rs_pow(solved["contrast"], 2, s, KNOWN)
    for name, expr in scaled.items():
        in_excess = ring(sp.expand(expr.xreplace(units)).subs(e, z.as_expr()))
        difference = rs_subs(in_excess, {z: excess}, s, KNOWN) - solved[name]
        assert all(difference.coeff_wrt(s, k) == 0 for k in range(KNOWN)), name
    evidence.note(
        r"Separately, Appendix A is solved for $a$ and $\beta$ as series in $s$, with all Taylor "
        "coefficients left free. Put into the series above, they reproduce the parameter map up "
        "to and including $s^6$."
    )


@claim(
    "ext-higher-order/blow-up",
    "proved",
    scope=ANY,
    says="Continuing the paper's blow-up gives the same three terms of each series, and of $A$, "
    "$S$, $x_1$ and $x_2$.",
)
def test_against_the_engine(evidence):
    tuned = expand(3, quantity=paper.QUANTITIES)
    known = {paper.F(paper.z_c): paper.AT_MODE}
    cusps = blowup([paper.Phi, paper.Psi], paper.ANSATZ, t, [A, S], known=known, constants=alpha)
    for name, quantity in paper.QUANTITIES.items():
        terms = getattr(tuned, name)
        series = cusps.branch(0).series(quantity, 2 * terms[-1].power + 1).removeO()
        evidence.same(series, sp.Add(*(x.coefficient * t ** (2 * x.power) for x in terms)))
    for name in ("A", "S"):
        first, second, _ = (x.coefficient for x in getattr(tuned, name))
        evidence.math(name, "=", first, r"+ \left(", sp.factor(second), r"\right) \delta + \dots")


@claim(
    "ext-higher-order/flat",
    "proved",
    scope="the Taylor series of any F with $f_2 = f_3 = 0 > f_4$ at a mode",
    says=r"The coupling can then have a term in $\delta^{3/2}$, so it is no series in $\delta$.",
    drops="$f'' < 0$",
)
def test_flat_top_has_other_powers(evidence):
    second = expand(2, flatness=2, quantity="eps").eps[1]
    evidence.same(second.power, sp.Rational(3, 2))
    evidence.math(r"[\delta^{3/2}]\, \varepsilon_c =", sp.factor(second.coefficient))
    assert second.coefficient.subs({f(4): -6, f(5): 0, f(6): 1, beta_c: 1}).is_nonzero


@claim(
    "ext-higher-order/logistic",
    "proved",
    scope=r"the logistic law, every $\beta > 4$; the series to order 6",
    says="This closed form solves the fold and cusp equations, and its first six Taylor terms are "
    "those of the expansion.",
)
def test_logistic_closed_form(evidence):
    x, z, c, s, root = sp.symbols("x z c s tau", positive=True)
    F = 1 / (1 + sp.exp(-z))
    evidence.same(F.diff(z), F * (1 - F))
    jet = [x]
    for _ in range(3):
        jet.append(jet[-1].diff(x) * x * (1 - x))
    activities = [(1 + c) / 2, (1 - c) / 2]
    jets = [[d.subs(x, activity) for d in jet] for activity in activities]

    beta = sp.Symbol("beta")
    fold, cusp = cusp_system((s, -s), jets, beta, sp.S.Zero).residual
    evidence.note(
        "At the fields $s$ and $-s$, with contrast $c$, the cusp equation holds by symmetry."
    )
    evidence.same(cusp, 0)
    (contrast,) = (r for r in sp.solve(sp.factor(fold), c) if r.subs(beta, 5) > 0)
    evidence.same(fold.subs(c, contrast), 0)
    inside = sp.And(contrast**2 > 0, contrast**2 < 1)
    evidence.implies("The activities are distinct, and between 0 and 1.", [beta > 4], inside)
    u, eps = parameters((s, -s), activities, beta, 0, 1)
    field = sp.log((1 + c) / (1 - c))  # s = 2 atanh(c)
    evidence.same(sp.Matrix([F.subs(z, field), F.subs(z, -field)]), sp.Matrix(activities))
    eps = eps.subs(s, 2 * sp.atanh(c))
    evidence.math("c =", contrast, r", \qquad \varepsilon_c =", eps, r", \qquad u =", sp.expand(u))

    order = 6
    near = sp.series(
        sp.simplify(contrast.subs(beta, 4 + root**2)), root, 0, 2 * order + 1
    ).removeO()
    in_c = sp.series(eps, c, 0, 2 * order + 1).removeO().subs(c, contrast)
    closed = {
        "eps": sp.series(in_c.subs(beta, 4 + delta), delta, 0, order + 1).removeO(),
        "contrast": near.subs(root, sp.sqrt(delta)),
        "u": (u - u.subs(beta, 4)).subs(beta, 4 + delta),
    }
    series = expand(order, law="logistic(0, 1)")
    for name, side in NAMES.items():
        evidence.equal(side, closed[name], series.series(name))
