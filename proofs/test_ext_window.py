"""The width of the stimuli with a stable unequal state: near the onset, and near a cusp."""

from itertools import product

import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.suite_support.near_onset import g, limit, ring
from thresholdnet.suite_support.window import share_left, wedge_constant

t, beta_c, alpha, w = sp.symbols("t beta_c alpha w", positive=True)
p, q, r, h, v1, v2 = sp.symbols("p q r h v_1 v_2", real=True)

# The limit near the onset, for the scaled fields p + q and p - q.
COUPLING = 3 * (1 - 3 * p**2 - q**2) / 2
STIMULUS = p**3 + 3 * p * q**2 - p
EQUATIONS = limit(ring(2), sp.Matrix([v1, v2]), h).subs(g, r / 3)
FIELDS = {v1: p + q, v2: p - q}
JACOBIAN = EQUATIONS.jacobian([v1, v2]).subs(FIELDS)
TRACE, DETERMINANT = sp.expand(JACOBIAN.trace()), sp.expand(JACOBIAN.det())


def at_zero(expression):
    """Return the value at t = 0 of a rational function of t. A pole there fails the check."""
    above, below = (sp.Poly(x, t).coeff_monomial(1) for x in sp.fraction(sp.cancel(expression)))
    assert below != 0
    return above / below


@claim(
    "ext-window/limit",
    "proved",
    scope="any bounded Taylor remainders",
    says=r"In the scaling below, the coupling and the stimulus of an unequal equilibrium tend to "
    "polynomials in its two fields, in which no trace of the law is left.",
)
def test_limit_of_the_parameter_map(evidence):
    z_c, x_c, R, S = sp.symbols("z_c x_c R S", real=True)
    beta, sigma, f2 = beta_c + t**2, w * t, -6 / (beta_c * w) ** 2
    a = z_c + sigma * p

    def F(z):
        return x_c + (z - z_c) / beta_c + f2 * (z - z_c) ** 3 / 6 + R * t**4 + S * t**3 * (z - a)

    evidence.note(
        r"As on the page ext-near-onset, put $\delta = t^2$, $\sigma^2 = -6 \delta / (\beta_c^2 "
        r"f_2)$ and $\alpha u = z_c - \beta x_c + h \sigma \delta / \beta_c$. Let the fields be "
        r"$z_c + \sigma (p \pm q)$. The mean of the two values of $F$ is that of its cubic Taylor "
        r"polynomial plus $R t^4$, and their difference quotient is that of the polynomial plus "
        r"$S t^3$. At $t = 0$ the paper's parameter map gives"
    )
    u, eps = parameter_map(F, a, sigma * q, beta, alpha)
    scaled = (alpha * u - z_c + beta * x_c) * beta_c / (sigma * t**2)
    evidence.equal(
        r"r = 3 \beta_c \varepsilon / \delta", at_zero(3 * beta_c * eps / t**2), COUPLING
    )
    evidence.equal("h", at_zero(scaled), STIMULUS)
    evidence.note("These values solve the limiting equation of that page, with $g = r/3$.")
    evidence.same(EQUATIONS.subs(FIELDS).subs({r: COUPLING, h: STIMULUS}), sp.zeros(2, 1))


@claim(
    "ext-window/width-in-the-limit",
    "proved",
    scope=r"the limiting equation, $0 \le r < 1$",
    says=r"The stable unequal solutions are those with $12 p^2 < 1 - r$, and each such $p$ has "
    r"a mirror pair of them. Along them $h$ rises, by $(1 - r)^{3/2}$ times as much as "
    r"for $r = 0$.",
)
def test_width_in_the_limit(evidence):
    (square,) = sp.solve(COUPLING - r, q**2)
    along = sp.expand(STIMULUS.subs(q**2, square))
    evidence.math("q^2 =", square, r", \qquad h =", along)
    given, inside = [r >= 0, r < 1], 12 * p**2 < 1 - r
    evidence.implies(
        "Stability means that the Jacobian has a negative trace and a positive determinant.",
        [*given, sp.Eq(q**2, square), sp.Ne(q, 0)],
        sp.Equivalent((TRACE < 0) & (DETERMINANT > 0), inside),
    )
    evidence.implies(
        "For each such $p$, $q^2$ and the derivative of $h$ are positive.",
        [*given, inside],
        (square > 0) & (along.diff(p) > 0),
    )
    gap = sp.Symbol("gamma", positive=True)
    low, high = sorted(sp.solve((inside.lhs - inside.rhs).subs(r, 1 - gap), p), key=sp.sign)
    lowest, highest = (along.subs({p: end, r: 1 - gap}) for end in (low, high))
    evidence.note(r"With $\gamma = 1 - r$, the values of $h$ at the two ends are $h_-$ and $h_+$.")
    half = 2 * gap ** sp.Rational(3, 2) / sp.sqrt(27)
    evidence.equal("(h_-, h_+)", sp.Matrix([[lowest, highest]]), sp.Matrix([[-half, half]]))
    rise = highest - lowest
    evidence.same(rise / rise.subs(gap, 1), share_left(1 - gap, sp.sqrt))


@claim(
    "ext-window/near-the-onset",
    "argued",
    scope=r"any law that meets the hypotheses, $0 \le r \le 1$",
    says=r"In the full equations, $\Delta(r \varepsilon_c) / \Delta(0)$ tends to $(1 - r)^{3/2}$.",
)
def test_passage_to_the_limit(evidence):
    delta, k = sp.symbols("delta k", positive=True)
    eps, m, y, theta = sp.symbols("varepsilon m y theta", real=True)
    evidence.implies(
        r"First, every unequal equilibrium is near the mode. By the parameter map, the density has "
        r"the mean $1 / (\beta (1 - 2 \varepsilon))$ between its fields, and that is close to the "
        r"peak $1 / \beta_c$.",
        [eps >= 0, 2 * eps < 1],
        1 / beta_c - 1 / ((beta_c + delta) * (1 - 2 * eps)) <= delta / beta_c**2,
    )
    evidence.implies(
        r"Let the further field be at the distance $m$ from $z_c$, say to the right, and the other "
        r"at $z_c + y$. The quarter of the interval next to the further field keeps half that "
        "distance.",
        [abs(y) <= m, theta >= 0, 4 * theta <= 1],
        m - theta * (m - y) >= m / 2,
    )
    evidence.implies(
        r"The mode is nondegenerate and the only highest one, so $f(z_c) - f(z) \ge k \min(1, "
        r"(z - z_c)^2)$ for some $k > 0$. Take the mean of this, and keep only that quarter.",
        [k * sp.Min(1, m**2 / 4) / 4 <= delta / beta_c**2, 4 * delta < k * beta_c**2],
        m**2 <= 16 * delta / (k * beta_c**2),
    )
    evidence.implies(
        r"So $p$ and $q$ are bounded, and by Taylor's theorem so are $R$ and $S$, even as $q$ "
        r"tends to 0. By Theorem 5.1, $3 \beta_c \varepsilon / \delta$ tends to $r$. By the page "
        r"ext-near-onset, the scaled Jacobian tends to that of the limit. So wherever stable "
        r"unequal states accumulate as $\delta$ falls to 0, the trace is not positive and the "
        r"determinant not negative. Such a point, which may have $q = 0$, has $h_- \le h \le h_+$.",
        [r >= 0, r <= 1, sp.Eq(r, COUPLING), TRACE <= 0, DETERMINANT >= 0],
        4 * (1 - r) ** 3 >= 27 * STIMULUS**2,
    )
    evidence.note(
        r"Conversely, each $h$ strictly between $h_-$ and $h_+$ has a stable unequal solution of "
        r"the limit. These continue to small $\delta$, uniformly on each closed interval of such "
        r"$h$. So $\Delta(r \varepsilon_c)$, in the unit $\sigma \delta / (\alpha \beta_c)$, tends "
        r"to $h_+ - h_-$, which is 0 for $r = 1$. Divide by the same result for $r = 0$."
    )
    evidence.finding(
        r"A fourth scaling law: near the onset, the range of stimuli with a stable unequal state "
        r"shrinks like $(1 - \varepsilon / \varepsilon_c)^{3/2}$, for every law with one highest "
        "mode that is nondegenerate."
    )


@claim(
    "ext-window/near-the-cusp",
    "argued",
    scope=r"any generic cusp with $g_u \ne 0$",
    says=r"The stimuli with three equilibria near the cusp have the width $K \lvert \varepsilon - "
    r"\varepsilon_c \rvert^{3/2} (1 + o(1))$, on the stated side. If $c > 0$ and the other "
    "eigenvalue is negative, only the middle equilibrium is stable.",
)
def test_width_of_the_wedge(evidence):
    s, u, eps, S, V, e = sp.symbols("s u varepsilon S V e", real=True)
    c, D, g_u = sp.symbols("c D g_u", real=True, nonzero=True)
    g_eps, g_su = sp.symbols("g_varepsilon g_su", real=True)
    g_seps = (D + g_eps * g_su) / g_u
    reduced = g_u * u + g_eps * eps + (g_su * u + g_seps * eps) * s + c * s**3 / 6
    for i, j, k in product(range(5), repeat=3):
        if i + j + k <= 4 and i + 2 * (j + k) >= 4:  # every other term that a cusp can have
            reduced += sp.Symbol(f"a_{i}{j}{k}", real=True) * s**i * u**j * eps**k
    evidence.note(
        r"Measure $u$ and $\varepsilon$ from the cusp. Take the reduced equation $g = 0$ of "
        r"Appendix B, with every term up to the fourth order that a cusp allows. Put $s = t S$, "
        r"$\varepsilon = e t^2$ with $e = \pm 1$, and $u = -g_\varepsilon \varepsilon / g_u + V "
        r"t^3$. At $t = 0$,"
    )
    scaled = reduced.subs({s: t * S, u: -g_eps * e * t**2 / g_u + V * t**3, eps: e * t**2})
    cubic = sp.Poly(sp.expand(scaled / t**3), t).coeff_monomial(1)
    evidence.equal("g / t^3", cubic, g_u * V + D * e * S / g_u + c * S**3 / 6)
    (square,) = sp.solve(sp.discriminant(cubic, S), V**2)
    evidence.implies(
        "This cubic has three real roots exactly where its discriminant is positive. That is an "
        "interval of $V$, on one side of the cusp.",
        [],
        sp.Equivalent(sp.discriminant(cubic, S) > 0, (c * D * g_u * e < 0) & (square > V**2)),
    )
    evidence.implies(
        "On that side, the square of the interval's width is $K^2$.",
        [sp.Eq(e**2, 1), c * D * g_u * e < 0],
        sp.Eq(4 * square, wedge_constant(c, g_u, D, sp.sqrt) ** 2, evaluate=False),
    )
    folds = sp.Matrix([cubic, cubic.diff(S)])
    evidence.implies(
        "Its ends are folds, at which $(g, g_s)$ has a regular Jacobian by $S$ and $V$.",
        [sp.Ne(e, 0), sp.Eq(folds[1], 0)],
        sp.Ne(folds.jacobian([S, V]).det(), 0),
    )
    evidence.note(
        r"So both folds continue to small $t$, and the stimuli at them differ by $(K + o(1)) t^3$. "
        r"No other fold is near: as $D \ne 0$, the folds form one curve, on which $\varepsilon$ is "
        r"a nonzero multiple of $s^2$ to leading order. As $c \ne 0$, there are at most three "
        "nearby equilibria. So there are three between the folds, and one outside."
    )
    roots = sp.symbols("S_1:4", real=True)
    slopes = [(c * sp.prod(S - x for x in roots) / 6).diff(S).subs(S, x) for x in roots]
    evidence.implies(
        "The determinant of the Jacobian is $g_s$ times a number near the other eigenvalue. If "
        "that is negative, an equilibrium is stable exactly where $g_s < 0$. For $c > 0$ this "
        "holds at the middle of three roots alone, and $g$ rises through a root that is single.",
        [c > 0, roots[0] < roots[1], roots[1] < roots[2]],
        (slopes[0] > 0) & (slopes[1] < 0) & (slopes[2] > 0),
    )
