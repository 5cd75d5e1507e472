"""The formulas that the certificate of the explicit range evaluates on Taylor models."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.model.cusp_equations import cusp_system, parameters
from thresholdnet.model.scaled_cusp import ScaledCusp


def scaled(r, s, jets):
    return ScaledCusp(r, s, jets, lambda x, k: x / s**k)


@claim(
    "ext-explicit-eta/parts",
    "argued",
    scope="any F with three derivatives near the mode",
    says="Each division by a power of $s$ leaves a bounded quotient at the onset, and $r = 0$ is a "
    "simple root of the scaled cusp equation there.",
)
def test_parts(evidence):
    names = "s r x_c H f2 a1 b1 c1 d1 a2 b2 c2 d2"
    _, s, r, x_c, H, f2, *letters = sp.field(names, sp.QQ)
    evidence.note(
        r"Put the fields at $z_c + s (r \pm 1)$. At a distance $y$ from the mode, Taylor's theorem "
        r"gives $F = x_c + H y + a y^3$, $f = H + b y^2$ and $f' = c y$, where $H = f(z_c)$. The "
        "factors $a$, $b$ and $c$ are bounded, and each field gets its own letters for them."
    )

    def at(r, factors):
        ys = s * (r + 1), s * (r - 1)
        pairs = zip(ys, factors, strict=True)
        jets = [(x_c + H * y + a * y**3, H + b * y**2, c * y, d) for y, (a, b, c, d) in pairs]
        return scaled(r, s, jets)

    cusp = at(r, [letters[:4], letters[4:]])
    for quotient in (cusp.mu, *cusp.gaps, *cusp.slopes, cusp.over(H - cusp.mu, 2)):
        assert quotient.denom.is_ground
    evidence.note(
        r"The mean density $\mu$, the gaps $(\mu - f) / s^2$, the slopes $f' / s$ and "
        r"$(H - \mu) / s^2$ are then polynomials. The shift of the stimulus over $s^2$ has no pole "
        "at $s = 0$ either, where the sum of the scaled gaps is not zero."
    )
    assert cusp.state(x_c, H)["u"].denom.subs(s.numer, 0) != 0
    value, slope = at(0 * r, [(f2 / 6, f2 / 2, f2, f2)] * 2).equation()
    assert value == 0
    evidence.equal(r"\partial_r G", slope.as_expr(), 16 * f2.as_expr() ** 4 / 27)


@claim(
    "ext-explicit-eta/system",
    "argued",
    scope="any F, at fields where the two gaps are positive",
    says="The scaled equation $G$, its slope, the feedback and the three quantities are those of "
    "the model. All the quantities are even in $s$.",
)
def test_system(evidence):
    field, s, r, x_c, H, M, mu, P1, P2, D1, D2, c1, c2 = sp.field(
        "s r x_c H M mu P1 P2 D1 D2 c1 c2", sp.QQ
    )
    jets = [
        (M + s * mu, mu - s**2 * P1, s * D1, c1),
        (M - s * mu, mu - s**2 * P2, s * D2, c2),
    ]
    fields, cusp = (s * (r + 1), s * (r - 1)), scaled(r, s, jets)
    evidence.note(
        "Shift the law to $z_c = 0$, and take letters for $F$, $f$, $f'$ and $f''$ at each "
        "field. Every formula is then an identity of rational functions. With the scaled gaps "
        "$P_i$ and the scaled slopes $D_i$, the cusp equation of Appendix A is a multiple of"
    )
    value, slope = cusp.equation()
    system = cusp_system(fields, jets, field.one, field.zero)
    assert 2 * system.residual[1] == s**7 * value
    assert 2 * s * sum(system.jacobian[1]) == s**7 * slope
    evidence.math("G =", value.as_expr())

    beta, state = 1 / (system.residual[0] + 1), cusp.state(x_c, H)
    u, eps = parameters(fields, [jet[0] for jet in jets], beta, field.zero, field.one)
    assert (state["beta"], s * state["contrast"]) == (beta, jets[0][0] - jets[1][0])
    expected = {"delta": beta - 1 / H, "w": 1 - 1 / (H * beta), "eps": eps, "u": u + x_c / H}
    assert {name: s**2 * state[name] for name in expected} == expected
    mirror = scaled(-r, -s, jets[::-1])
    assert mirror.equation()[0] == -value and mirror.state(x_c, H) == state
    evidence.note(
        "Changing the signs of $s$ and $r$ exchanges the fields, and keeps each quantity. So "
        "$r$ is odd along the branch, and the quantities are even."
    )
    p1, p2, mean, b, e = sp.symbols("p_1 p_2 mu beta varepsilon", real=True)
    h = 2 * p1 * p2 / (p1 + p2)
    evidence.implies(
        "The trace of the Jacobian is its other eigenvalue. With positive gaps it is negative.",
        [p1 > 0, p2 > 0, b > 0, sp.Eq(b * (mean - h), 1), sp.Eq(2 * mean * e, h)],
        (e > 0) & (2 * e < 1) & (b * (1 - e) * (2 * mean - p1 - p2) - 2 < 0),
    )


@claim(
    "ext-explicit-eta/whitney",
    "argued",
    scope="any F",
    says="Whitney's two conditions are the two quantities that the certificate keeps away from "
    "zero.",
)
def test_whitney_conditions(evidence):
    beta, p1, p2, mu, d1, d2, c1, c2, M = sp.symbols("beta p_1 p_2 mu f'_1 f'_2 f''_1 f''_2 M")
    a, s = sp.symbols("a s")
    F = {a + s: M + mu * s, a - s: M - mu * s}.get
    U, E = parameter_map(F, a, s, beta, 1)

    def along(dz1, dz2):
        """The derivative along a field in (z1, z2), with f(z_i) = mu - p_i."""
        dF1, dF2 = (mu - p1) * dz1, (mu - p2) * dz2
        dmu = sp.cancel((dF1 - dF2 - mu * (dz1 - dz2)) / (2 * s))
        rates = {a: (dz1 + dz2) / 2, s: (dz1 - dz2) / 2, M: (dF1 + dF2) / 2, mu: dmu}
        rates |= {p1: dmu - d1 * dz1, p2: dmu - d2 * dz2, d1: c1 * dz1, d2: c2 * dz2}
        return lambda g: sp.expand(sum(g.diff(x) * rate for x, rate in rates.items()))

    V, T = along(1 / p1, 1 / p2), along(-s / p1, s / p2)
    evidence.note(
        "The field $V = (1/p_1, 1/p_2)$ in $(z_1, z_2)$ keeps $E$ fixed, and $T = (-s/p_1, s/p_2)$ "
        "does not. So the map has rank one at least, its folds are $VU = 0$, and $V$ is their "
        "kernel."
    )
    evidence.same(V(E), 0)
    evidence.equal("TE", T(E), 1 / (2 * beta * mu**2))
    h, loss = 2 / (1 / p1 + 1 / p2), (1 - beta * mu) / 2
    evidence.equal("VU", V(U), beta + 2 * loss / h)
    evidence.equal("V^2 U", V(V(U)), loss * (d1 / p1**3 + d2 / p2**3))

    jets = [(M + mu * s, mu - p1, d1, c1), (M - mu * s, mu - p2, d2, c2)]
    cubic, unfolding = map(sp.factor, scaled(a / s, s, jets).whitney())
    cubic /= s**8
    evidence.same(V(V(V(U))), loss * cubic)
    evidence.same((T(V(U)) - beta * unfolding / h).subs(beta, 1 / (mu - h)), 0)
    evidence.math(
        r"V^3 U = \frac{1 - \beta\mu}{2} \sum_i \frac{f_i'' p_i + 3 f_i'^2}{p_i^5}, \qquad",
        r"TVU = \frac{\beta}{h} \Bigl(-1 + \frac{h^2}{2} \sum_i \frac{p_i \pm s f_i'}{p_i^3}\Bigr)",
    )
    evidence.note(
        r"Here $h$ is the harmonic mean of the $p_i$, and on a fold $1 - \beta\mu = -\beta h \ne "
        "0$. The first gives the order of contact, and the second makes the fold curve regular."
    )
