"""Asymmetric coupling: the equations, the quartic, genericity, and how the two cusps part."""

from functools import cache

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.asymmetry import K, for_every_asymmetry, quartic, r
from thresholdnet.asymptotics.exact import alpha, beta_c, delta, f
from thresholdnet.cusps.onset import on_a_power
from thresholdnet.model.cusp_equations import cusp_system, parameters
from thresholdnet.model.cusp_reduction import reduce
from thresholdnet.model.equation import AnyLaw, Model

ell, theta, g3, beta, u, eps, z1, z2 = sp.symbols("ell theta g3 beta u eps z_1 z_2")
ANY = r"any smooth F with $f > 0 > f''$ at a mode, any $\lvert K \rvert < 1$"
THIRD = sp.Rational(1, 3)


def in_delta(coefficients, j):
    """The term in v^j, with v^2 = delta / (beta_c theta psi) and theta = -f2 beta_c."""
    v = sp.sqrt(sp.factor(for_every_asymmetry(2).inverse_psi)) * sp.sqrt(-delta / f(2)) / beta_c
    return sp.factor(coefficients[j]).subs({theta: -f(2) * beta_c, g3: f(3) / f(2)}) * v**j


@cache
def limit():
    """The limit of eps_c beta_c / delta, as a function of r."""
    found = for_every_asymmetry(2)
    return sp.factor(found.eps[2] * found.inverse_psi / theta)


@claim(
    "ext-asymmetric/equations",
    "proved",
    scope="any F and K, wherever the denominators are not zero",
    says="The Jacobian determinant of two blocks is the multiple shown of the fold equation. On a "
    "fold, the quadratic coefficient is the multiple shown of the cusp equation. The coded "
    "derivatives of both equations are right.",
)
def test_equations(evidence):
    B = np.array([[1 - eps * (1 + K), eps * (1 + K)], [eps * (1 - K), 1 - eps * (1 - K)]])
    jets = [[g(z) for g in AnyLaw.derivatives[:4]] for z in (z1, z2)]
    x = np.array([jet[0] for jet in jets])
    at = dict(zip((u, eps), parameters((z1, z2), x, beta, K, alpha), strict=True))
    fields = sp.Matrix(Model(AnyLaw(), beta, u, alpha).fields(B, x))
    evidence.same(fields.subs(at), sp.Matrix([z1, z2]))

    # From here on the jets are variables of a field of rational functions, which is quicker.
    ring, b, k, width, mu, p1, p2, d1, d2, c1, c2 = sp.field(
        "beta K w mu p_1 p_2 f'_1 f'_2 c1 c2", sp.QQ
    )
    jets = [(mu * width, mu - p1, d1, c1), (ring.zero, mu - p2, d2, c2)]
    system = cusp_system((width, ring.zero), jets, b, k)
    by_z1 = {width: 1, mu: -p1 / width, p1: -p1 / width - d1, p2: -p1 / width, d1: c1}
    by_z2 = {width: -1, mu: p2 / width, p1: p2 / width, p2: p2 / width - d2, d2: c2}
    for row, residual in zip(system.jacobian, system.residual, strict=True):
        for entry, rates in zip(row, (by_z1, by_z2), strict=True):
            assert entry == sum(residual.diff(x) * rate for x, rate in rates.items())
    fold, cusp = (sp.factor(residual.as_expr()) for residual in system.residual)
    coupling = parameters((width, 0), (mu * width, 0), b, k, 1)[1].as_expr()
    mu, p1, p2, d1, d2 = (x.as_expr() for x in (mu, p1, p2, d1, d2))
    evidence.note(
        r"Let $\mu$ be the mean density between the fields, and $p_i = \mu - f(z_i)$. Any pair of "
        r"different fields is an equilibrium for one $(u, \varepsilon)$. The two equations are"
    )
    h = 2 * p1 * p2 / ((1 + K) * p1 + (1 - K) * p2)
    evidence.equal(r"\text{fold}", fold, mu - h - 1 / beta)
    evidence.equal(r"\text{cusp}", cusp, ((1 - K) * d1 * p2**3 + (1 + K) * d2 * p1**3) / 2)

    gain = beta * sp.Matrix(B).subs(eps, coupling)
    J = gain * sp.diag(mu - p1, mu - p2) - sp.eye(2)  # the Jacobian in the fields
    determinant = J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0]
    evidence.equal(r"\det J / \text{fold}", determinant / fold, -beta * p1 * p2 / (h * mu))
    adjugate = gain.trace() * sp.eye(2) - gain
    on_fold = {beta: 1 / (mu - h)}
    v, w = sp.Matrix([1 / p1, 1 / p2]), sp.Matrix([[(1 - K) / p1, (1 + K) / p2]]) * adjugate
    evidence.same(sp.Matrix([*(J * v), *(w * J)]).subs(on_fold), 0)
    quadratic = (w * gain * sp.Matrix([d1 * v[0] ** 2, d2 * v[1] ** 2]))[0]
    evidence.note("On a fold, $v = (1/p_1, 1/p_2)$ spans the kernel. With a left null vector $w$,")
    evidence.equal(
        r"w^T \mathcal B[v, v] / \text{cusp}", quadratic / cusp, 2 * beta / (mu * p1**3 * p2**3)
    )


@claim(
    "ext-asymmetric/regular-is-generic",
    "argued",
    scope=r"any F and $\beta$, $\alpha > 0$, $\lvert K \rvert < 1$, positive gaps and densities",
    says="At a zero of the two equations, the cubic coefficient times the unfolding determinant is "
    "a nonzero multiple of their Jacobian determinant, and the other eigenvalue is negative.",
)
def test_a_regular_zero_is_generic(evidence):
    ring, k, a, width, x2, mu, p1, p2, lam, c1, c2 = sp.field(
        "K a w x_2 mu p_1 p_2 lambda c1 c2", sp.QQ
    )
    w1, w2 = (1 - k) / 2, (1 + k) / 2
    x = (x2 + mu * width, x2)
    jets = [(x[0], mu - p1, -lam * w2 * p1**3, c1), (x[1], mu - p2, lam * w1 * p2**3, c2)]
    b = 1 / (mu - p1 * p2 / (w1 * p2 + w2 * p1))
    system = cusp_system((width, ring.zero), jets, b, k)
    assert system.residual == (0, 0)
    evidence.note(
        r"Write any zero with $f'_1 = -\lambda (1 + K) p_1^3 / 2$ and "
        r"$f'_2 = \lambda (1 - K) p_2^3 / 2$, with $w = z_1 - z_2$, and with $a$ for $\alpha$. The "
        "null vector of Appendix B is left unscaled, which changes its coefficients by positive "
        "factors only."
    )
    found = reduce(jets, b, parameters((width, 0), x, b, k, a)[1], k, a, lambda _: 1)
    assert found.determinant == found.quadratic == 0
    (J11, J12), (J21, J22) = system.jacobian
    multiple = sp.factor((found.cubic * found.unfolding / (J11 * J22 - J12 * J21)).as_expr())
    other = sp.factor(found.other_eigenvalue.as_expr())
    k, a, width, mu, p1, p2 = (y.as_expr() for y in (k, a, width, mu, p1, p2))
    given = [abs(k) < 1, a > 0, sp.Ne(width, 0), p1 > 0, p2 > 0, mu > p1, mu > p2]
    factors = [factor.as_base_exp()[0] for factor in multiple.args if not factor.is_number]
    evidence.implies(
        "No factor of the multiple vanishes.", given, sp.And(*(sp.Ne(y, 0) for y in factors))
    )
    evidence.implies("The other eigenvalue is negative.", given, other < 0)


@claim(
    "ext-asymmetric/onset",
    "argued",
    scope=ANY,
    says=r"At onset, $r = (z_1 + z_2 - 2 z_c)/(z_1 - z_2)$ is the one root of a quartic in "
    r"$(-1/3, 1/3)$. Both cusps continue from it to small $\delta > 0$, and are generic there.",
)
def test_onset_root(evidence):
    q, system = quartic().as_expr(), on_a_power(1, r, K)
    evidence.note(
        r"Put the fields at $z_c + s (r \pm 1)$. By Taylor's theorem the two equations, divided by "
        r"powers of $s$, tend with their derivatives to those of a parabolic density. There,"
    )
    evidence.equal("(p_1, p_2)^T", sp.Matrix(system.gaps), sp.Matrix([THIRD + r, THIRD - r]))
    evidence.equal(r"27 \cdot \text{cusp}", 27 * system.residual[1], -q)
    admissible = [abs(K) < 1]
    evidence.implies("It changes sign.", admissible, q.subs(r, -THIRD) * q.subs(r, THIRD) < 0)
    at_root = [*admissible, abs(r) < THIRD, sp.Eq(q, 0)]
    evidence.implies(
        "No root in the interval is double, and all cross in one direction. So there is just one.",
        at_root,
        q.diff(r) * q.subs(r, THIRD) > 0,
    )
    evidence.implies(
        r"The fold equation makes $\delta$ a positive multiple of $s^2$, so $s$ has two signs.",
        at_root,
        sp.factor(-system.residual[0]) > 0,
    )
    evidence.implies(
        "The Jacobian determinant of the two equations is not zero. So both zeros continue, and "
        "stay regular. A regular zero is a generic cusp.",
        at_root,
        sp.Ne(sp.factor(sp.Matrix(system.jacobian).det()), 0),
    )


@claim(
    "ext-asymmetric/one-way",
    "proved",
    scope="a parabolic density, K = 1 or -1",
    says="Under one-way coupling, the cusp equation has no root at which both gaps are positive.",
    drops=r"$\lvert K \rvert < 1$",
)
def test_one_way_coupling(evidence):
    system = on_a_power(1, r, K)
    evidence.implies(
        "The root has reached the end of its interval.",
        [sp.Eq(K**2, 1), *(sp.expand(gap) > 0 for gap in system.gaps)],
        sp.Ne(sp.expand(system.residual[1]), 0),
    )


@claim(
    "ext-asymmetric/quartic",
    "proved",
    scope=ANY,
    says=r"The leading coefficient $\ell$ in the series of $\varepsilon_c \beta_c / \delta$ is "
    "free of the law, and solves a quartic over polynomials in $K^2$. For "
    r"$0 < \lvert r \rvert < 1/3$ it lies between $1/3$ and $3/8$.",
)
def test_quartic(evidence):
    assert limit().free_symbols == {r}
    evidence.math(r"\ell =", limit())
    resultant = sp.resultant(quartic().as_expr(), sp.numer(sp.together(ell - limit())), r)
    (eliminated,) = (p for p, _ in sp.factor_list(resultant)[1] if p.has(ell))
    assert sp.degree(eliminated, ell) == 4
    evidence.same(eliminated.subs(K, -K), eliminated)
    evidence.note("Eliminating $r$ by a resultant leaves")
    evidence.math(sp.collect(eliminated, ell, sp.factor), "= 0")

    (asymmetry,) = sp.solve(quartic().as_expr(), K)
    evidence.same(sp.cancel(eliminated.subs({ell: limit(), K: asymmetry})), 0)
    root = sp.S.Zero
    for _ in range(4):  # r = K r / asymmetry(r) gains two powers of K in each round
        root = sp.expand(K * sp.cancel(r / asymmetry).subs(r, root))
        root = sp.rem(root, K**8, K)
    branch = sp.series(sp.series(limit(), r, 0, 8).removeO().subs(r, root), K, 0, 8)
    evidence.note("The branch is the one through the value of Theorem 5.1 at $K = 0$.")
    evidence.math(r"\ell =", branch)
    evidence.same(branch.removeO().subs(K, 0), sp.Rational(1, 3))
    evidence.same(sp.rem(sp.expand(eliminated.subs(ell, branch.removeO())), K**8, K), 0)
    evidence.implies(
        "Asymmetry raises the limit a little.",
        [abs(r) < THIRD, sp.Ne(r, 0)],
        (limit() > limit().subs(r, 0)) & (limit() < sp.Rational(3, 8)),
    )


@claim(
    "ext-asymmetric/splitting",
    "argued",
    scope=ANY,
    says=r"The two cusps part at order $\delta^{3/2}$: in $u$ exactly if $K \ne 0$, and in "
    r"$\varepsilon$ exactly if also $f_3 \ne 0$.",
)
def test_splitting(evidence):
    found = for_every_asymmetry(2)
    evidence.note(
        r"The other cusp is the same curve at the opposite sign of $\sqrt\delta$. So the two "
        "differ by twice the odd terms. The cusp with $x_1 > x_2$ less the other has"
    )
    assert found.eps[1] == found.u[1] == 0
    evidence.math(r"\Delta u =", 2 * in_delta(found.u, 3) / alpha)
    evidence.math(r"\Delta \varepsilon =", 2 * in_delta(found.eps, 3))
    in_u, in_eps = sp.factor(found.u[3] / theta), sp.factor(found.eps[3] / (theta * g3))
    evidence.implies(
        "The functions of $r$ in these vanish at $r = 0$ alone, and the square root is real.",
        [abs(r) < THIRD, sp.Ne(r, 0)],
        sp.Ne(in_u, 0) & sp.Ne(in_eps, 0) & (sp.factor(found.inverse_psi) > 0),
    )
    assert (in_u * in_eps).free_symbols == {r}
    evidence.same(sp.Matrix([in_u, in_eps]).subs(r, 0), 0)
    evidence.implies(
        "That is the root for symmetric coupling, and for no other.",
        [abs(r) < THIRD, abs(K) < 1, sp.Eq(quartic().as_expr(), 0)],
        (sp.Eq(r, 0) >> sp.Eq(K, 0)) & (sp.Eq(K, 0) >> sp.Eq(r, 0)),
    )


@claim(
    "ext-asymmetric/symmetric-laws",
    "argued",
    scope=ANY + ", if the density is symmetric about that mode",
    says=r"For a symmetric density, the two cusps near the onset have the same $\varepsilon$.",
    drops=r"$f_3 \ne 0$",
)
def test_symmetric_laws_never_part_in_eps(evidence):
    z_c, x_c = sp.symbols("z_c x_c")
    jets = [sp.symbols(f"F_{i} f_{i} d_{i} c_{i}") for i in (1, 2)]
    mirrored = [(2 * x_c - F, density, -slope, c) for F, density, slope, c in jets]
    one, other = ((z1, z2), jets), ((2 * z_c - z1, 2 * z_c - z2), mirrored)
    evidence.note(
        r"Reflect both fields in the mode. That turns $F$ into $2 x_c - F$ and $f'$ into $-f'$."
    )
    before, after = (cusp_system(*state, beta, K).residual for state in (one, other))
    evidence.same(sp.Matrix(after), sp.Matrix([before[0], -before[1]]))
    couplings = (parameters(z, [j[0] for j in js], beta, K, alpha)[1] for z, js in (one, other))
    evidence.same(*couplings)
    evidence.note(
        r"The equations still hold, $\varepsilon$ is unchanged, and the contrast has changed its "
        "sign. There is one cusp of each sign near the onset, so each is the other's reflection."
    )
