"""Asymmetric coupling: the equations for any K, the quartic, and how the two cusps part."""

from functools import cache

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.cusps.equations import cusp_system, parameters
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.symbolic.asymmetry import K, for_every_asymmetry, quartic, r
from thresholdnet.symbolic.exact import alpha, beta_c, delta, f

ell, theta, g3, beta, u, eps, z1, z2 = sp.symbols("ell theta g3 beta u eps z_1 z_2")
ANY = "any F with $f > 0 > f''$ at a mode, any K"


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
    scope="any F, any K",
    says="Two equations in the fields describe the folds and the cusps of the two-block model.",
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
    "ext-asymmetric/onset",
    "proved",
    scope=ANY,
    says=r"At onset, $r = (z_1 + z_2 - 2 z_c)/(z_1 - z_2)$ is the one root of a quartic in "
    "$(-1/3, 1/3)$. It is simple, so the branch continues.",
)
def test_onset_root(evidence):
    q, third = quartic().as_expr(), sp.Rational(1, 3)
    parabola = [(z - z**3 / 6, 1 - z**2 / 2, -z, -1) for z in (r + 1, r - 1)]
    system = cusp_system((r + 1, r - 1), parabola, beta, K)
    evidence.note("To leading order the density is a parabola. With the fields $r \\pm 1$ on it,")
    evidence.equal("(p_1, p_2)^T", sp.Matrix(system.gaps), sp.Matrix([third + r, third - r]))
    evidence.equal(r"27 \cdot \text{cusp}", 27 * system.residual[1], -q)
    admissible = [abs(K) < 1]
    evidence.implies("It changes sign.", admissible, q.subs(r, -third) * q.subs(r, third) < 0)
    evidence.implies(
        "No root in the interval is double, and all cross in one direction.",
        [*admissible, abs(r) < third, sp.Eq(q, 0)],
        q.diff(r) * q.subs(r, third) > 0,
    )


@claim(
    "ext-asymmetric/quartic",
    "proved",
    scope=ANY,
    says=r"The limit $\ell$ of $\varepsilon_c \beta_c / \delta$ is free of the law, and solves a "
    "quartic over polynomials in $K^2$.",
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
        "Asymmetry always lets the mixed states survive a little more coupling.",
        [abs(r) < sp.Rational(1, 3), sp.Ne(r, 0)],
        (limit() > limit().subs(r, 0)) & (limit() < sp.S.Half),
    )


@claim(
    "ext-asymmetric/splitting",
    "proved",
    scope=ANY,
    says=r"The two cusps part at order $\delta^{3/2}$: in $u$ whenever $K \ne 0$, and in "
    r"$\varepsilon$ if also $f_3 \ne 0$.",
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
        "The functions of $r$ in these vanish only with the asymmetry, and the root is real.",
        [abs(r) < sp.Rational(1, 3), sp.Ne(r, 0)],
        sp.Ne(in_u, 0) & sp.Ne(in_eps, 0) & (sp.factor(found.inverse_psi) > 0),
    )
    assert (in_u * in_eps).free_symbols == {r}
