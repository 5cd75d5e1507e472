"""The cusp of a symmetric law, from the parameter map of an undefined F."""

from functools import cache

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.model.equation import AnyLaw, Model, all_to_all
from thresholdnet.suite_support.symmetric import symmetric_cusp

a, z_c, alpha, beta, u, eps, m, f, k, mu = sp.symbols("a z_c alpha beta u varepsilon m f k mu")
slope, curvature = sp.symbols("f' f''")
s = sp.Symbol("s", positive=True)
z = sp.Symbol("z", real=True)
HALF = sp.S.Half
JET = (HALF + m * s, f, slope, curvature)  # at z_c + s
MIRRORED = (HALF - m * s, f, -slope, curvature)  # at z_c - s
CUSP = symmetric_cusp(z_c, s, JET, alpha)
SIGNS = [f > 0, m > f, slope < 0]


def at_the_cusp(expr):
    """Return an expression in a, s and beta at a = z_c and beta f = 1, for a symmetric law."""
    upper = {AnyLaw.derivatives[n](a + s): x for n, x in enumerate(JET)}
    lower = {AnyLaw.derivatives[n](a - s): x for n, x in enumerate(MIRRORED)}
    return sp.factor(expr.xreplace(upper | lower).xreplace({a: z_c, beta: 1 / f}))


@cache
def plane_map():
    """Return U, E, the determinant Phi of their Jacobian, and its derivative along the kernel."""
    U, E = parameter_map(AnyLaw.F, a, s, beta, alpha)
    Phi = U.diff(a) * E.diff(s) - U.diff(s) * E.diff(a)
    return U, E, Phi, E.diff(s) * Phi.diff(a) - E.diff(a) * Phi.diff(s)


@claim(
    "ext-every-feedback/closed-form",
    "argued",
    scope=r"any law of the statement, any $\beta > \beta_c$",
    says=r"Exactly one $s > 0$ has $\beta f(z_c + s) = 1$. Its fields meet the fold and cusp "
    "equations, at the stated coupling, stimulus and contrast.",
)
def test_closed_form(evidence):
    U, E, Phi, Psi = plane_map()
    evidence.note(
        r"To the right of $z_c$ the density is continuous, and falls strictly from $1/\beta_c$ "
        r"towards 0. So it takes the value $1/\beta$ once, and its mean $m$ is larger than that. "
        r"By symmetry, $F$ is $1/2 \pm ms$ at the two fields, $f$ and $f''$ are the same at both, "
        r"and $f'$ changes sign. Put these and $\beta = 1/f$ into the parameter map $(U, E)$, its "
        r"determinant $\Phi$, and the derivative $\Psi$ of $\Phi$ along the kernel."
    )
    evidence.equal(r"(\Phi, \Psi)", sp.Matrix([[*map(at_the_cusp, (Phi, Psi))]]), sp.zeros(1, 2))
    contrast = AnyLaw.F(a + s) - AnyLaw.F(a - s)
    evidence.equal(
        r"(E, U, x_1 - x_2)",
        sp.Matrix([[*map(at_the_cusp, (E, U, contrast))]]),
        sp.Matrix([[CUSP.eps, CUSP.u, CUSP.contrast]]),
    )
    evidence.implies("The coupling is in range.", SIGNS, (CUSP.eps > 0) & (CUSP.eps < HALF))


@claim(
    "ext-every-feedback/generic",
    "proved",
    scope="any symmetric F that is $C^3$ near the fields, with $m > f > 0 > f'$ there",
    says=r"The cusp meets Whitney's conditions exactly when $3 f'^2 + (m - f) f'' \ne 0$.",
)
def test_whitneys_conditions(evidence):
    _, E, Phi, Psi = plane_map()
    evidence.note(
        r"The parameter map $(U, E)$ takes the fields $a \pm s$ to their stimulus and coupling. "
        r"$\Phi$ is its determinant, and $\Psi$ the derivative of $\Phi$ along its kernel. At "
        r"$a = z_c$ and $\beta f = 1$, where both are 0:"
    )
    evidence.equal("E_a", at_the_cusp(E.diff(a)), 0)
    evidence.note(
        r"So the kernel field $(E_s, -E_a)$ takes $\Psi$ to $E_s \Psi_a$, Whitney's term."
    )
    rank, regular = at_the_cusp(E.diff(s)), at_the_cusp(Phi.diff(s))
    contact = rank * at_the_cusp(Psi.diff(a))
    evidence.implies(
        r"As $E_s$ and $\Phi_s$ are not 0, the map has rank one, and a regular curve of folds.",
        [alpha > 0, *SIGNS],
        (rank < 0) & (regular < 0),
    )
    factor = sp.factor(contact / CUSP.genericity)
    evidence.equal(r"\text{Whitney's term}", contact, factor * CUSP.genericity)
    evidence.implies("The factor in front is positive.", [alpha > 0, *SIGNS], factor > 0)


@claim(
    "ext-every-feedback/below",
    "argued",
    scope=r"any law of the statement, any $\beta > \beta_c$",
    says=r"Each coupling with $0 \le \varepsilon < \varepsilon_c$ has a linearly stable unequal "
    "state at the stimulus of the cusp.",
)
def test_stable_states_below_the_cusp(evidence):
    t, f_t = sp.Symbol("t", positive=True), sp.Symbol("f_t")
    evidence.implies(
        r"Put $\mu = 1/(\beta(1 - 2\varepsilon))$. Below the cusp it is between 0 and $m$.",
        [*SIGNS, eps >= 0, eps < CUSP.eps, sp.Eq(mu * CUSP.beta * (1 - 2 * eps), 1)],
        (mu > 0) & (mu < m),
    )
    evidence.note(
        r"The mean density tends to 0 as the fields move apart, so it is $\mu$ at some $t > s$. "
        r"The activities $1/2 \pm \mu t$ then have the fields $z_c \pm t$, and are an equilibrium:"
    )
    model, B = Model(AnyLaw(), CUSP.beta, CUSP.u, alpha), all_to_all(2, eps)
    x = HALF + np.array([t, -t]) * f / (1 - 2 * eps)
    evidence.equal("(z_1, z_2)", sp.Matrix([model.fields(B, x)]), sp.Matrix([[z_c + t, z_c - t]]))
    densities = dict.fromkeys(AnyLaw().pdf(model.fields(B, x)), f_t)
    J = sp.Matrix(model.jacobian(B, x)).subs(densities)
    evidence.implies(
        "The density $f_t$ at these fields is less than $f$, and may be 0. So the Jacobian has a "
        "negative trace and a positive determinant.",
        [f_t >= 0, f_t < f, eps >= 0, eps < HALF],
        (sp.factor(J.trace()) < 0) & (sp.factor(J.det()) > 0),
    )


@claim(
    "ext-every-feedback/last-stable-state",
    "argued",
    scope=r"any law of the statement whose $k$ does not decrease, any $\beta > \beta_c$",
    says="The cusp is generic, and every linearly stable unequal state has a smaller coupling.",
)
def test_no_stable_state_from_the_cusp_on(evidence):
    def by_s(expr):
        mean = (AnyLaw.F(a + s) - HALF) / s
        spelled = {m: mean, f: AnyLaw.f(a + s), slope: AnyLaw.derivatives[2](a + s)}
        return at_the_cusp(expr.xreplace(spelled).diff(s))

    evidence.equal("k = dm/df", by_s(m) / by_s(f), (f - m) / (s * slope))
    evidence.equal("dk/ds", by_s((f - m) / (s * slope)), sp.factor(CUSP.bend) / (s * slope) ** 2)
    evidence.implies(
        "Where this is not negative, the cusp is generic. The slope $k$ itself is positive.",
        [*SIGNS, CUSP.bend >= 0],
        (CUSP.genericity > 0) & ((f - m) / (s * slope) > 0),
    )

    x, (f1, f2, m1, m2, p, q) = np.array(sp.symbols("x1 x2")), sp.symbols("f1 f2 m1 m2 p q")
    model, B = Model(AnyLaw(), beta, u), all_to_all(2, eps)
    densities = dict(zip(AnyLaw().pdf(model.fields(B, x)), (f1, f2), strict=True))
    J = sp.Matrix(model.jacobian(B, x)).subs(densities)
    level = sp.Eq(beta * (1 - 2 * eps) * mu, 1)
    evidence.implies(
        r"Between the fields of an unequal equilibrium the density has a mean $\mu$ with "
        r"$\beta(1 - 2\varepsilon)\mu = 1$, which rules out $\varepsilon = 1/2$. Let $f_1$ and "
        "$f_2$ be its values at the fields. Stability means a negative trace and a positive "
        "determinant, and these bound them:",
        [beta > 0, eps >= 0, eps < HALF, f1 >= 0, f2 >= 0, level, J.trace() < 0, J.det() > 0],
        (f1 < mu) & (f2 < mu) & (beta * (f1 + f2) < 2),
    )
    evidence.note(
        r"As $\mu$ exceeds both, the density is not monotone between the fields. So they are "
        "$z_c + p$ and $z_c - q$ with $p, q > 0$. Let $m_1$ and $m_2$ be the values of $m$ at $p$ "
        "and $q$."
    )
    evidence.implies(
        r"Then $\mu$ is a weighted mean of the two. As $m$ falls with $s$, the smaller has the "
        "larger weight (Chebyshev's inequality).",
        [p > 0, q > 0, sp.Eq(mu * (p + q), p * m1 + q * m2), (p - q) * (m1 - m2) <= 0],
        mu <= (m1 + m2) / 2,
    )
    evidence.implies(
        "The concave $m$ lies below its tangent at the cusp, whose slope $k$ is positive. That "
        "holds beyond a bounded support too, where $f$ stays 0 and $m$ goes on falling.",
        [k > 0, m1 <= m + k * (f1 - f), m2 <= m + k * (f2 - f), f1 + f2 < 2 * f],
        (m1 + m2) / 2 < m,
    )
    evidence.implies(
        r"So $\mu < m$, and the coupling is less than that of the cusp.",
        [f > 0, eps < HALF, level.subs(beta, CUSP.beta), mu < m],
        eps < CUSP.eps,
    )


def chains():
    """Yield each law's name, its F, and the pairs (c_n, g_n) that give the sign of dk/ds."""
    up, down = sp.exp(2 * z), sp.exp(-2 * z)
    g = 4 * z**2 + z * (up - down) - 2 * (up + down) + 4
    density = sp.exp(z) / (1 + sp.exp(z)) ** 2
    derivatives = [(1, g.diff(z, n)) for n in range(1, 5)]
    yield "logistic", 1 / (1 + sp.exp(-z)), [(density**3 / (2 * z), g), *derivatives]

    mass, density = sp.erf(z / sp.sqrt(2)) / 2, sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)
    g = 3 * z * density + (z**2 - 3) * mass
    yield "normal", HALF + mass, [(density, g), (2 * z, mass - z * density), (density, z**2)]

    angle, w = sp.atan(z), 1 + z**2
    g = z * (z**2 + 3) / w + (z**2 - 3) * angle
    chain = [(2 / (sp.pi**2 * w**3), g), (2 * z, angle + (z**3 - z) / w**2), (8 / w**3, z**2)]
    yield "Cauchy", HALF + angle / sp.pi, chain


def bend_of(F):
    """Return the numerator of dk/ds at s = z, for a distribution function F of z about 0."""
    return symmetric_cusp(0, z, [F.diff(z, n) for n in range(4)]).bend


@claim(
    "ext-every-feedback/laws",
    "argued",
    scope="the logistic, normal, Cauchy and beta(2, 2) laws, at any location and scale",
    says="The slope $k$ does not decrease in $s$.",
)
def test_laws_that_meet_the_condition(evidence):
    evidence.note(
        "Write $z$ for $s$, and $b$ for the numerator of $dk/ds$. For each of three laws, "
        "$b = c_0 g_0$ and $g_{n-1}' = c_n g_n$. Each $g_n$ is 0 at $z = 0$. For $z > 0$ every "
        "$c_n$ is positive, and so is the last $g_n$. Hence all are, and $b$ too."
    )
    for name, F, chain in chains():
        evidence.note(f"The {name} law:")
        evidence.table(["$n$", "$c_n$", "$g_n$"], [[n, *pair] for n, pair in enumerate(chain)])
        factors, g = zip(*chain, strict=True)
        sides = [bend_of(F), *(x.diff(z) for x in g[:-1])]
        with evidence.quietly():
            evidence.same(sp.Matrix(sides), sp.Matrix([c * x for c, x in chain]))
            evidence.same(sp.Matrix(g).subs(z, 0), sp.zeros(len(g), 1))
            signs = sp.And(*(x > 0 for x in (*factors, g[-1])))
            evidence.implies("These are positive.", [z > 0], signs)

    evidence.note("About its centre, beta(2, 2) has the density $3/2 - 6z^2$, and a constant $k$:")
    evidence.equal("b", bend_of(HALF + 3 * z / 2 - 2 * z**3), 0)

    width = sp.Symbol("sigma", positive=True)
    stretched = symmetric_cusp(a, width * s, [x / width**n for n, x in enumerate(JET)])
    evidence.note(r"Another location, and a scale $\sigma$, keep the sign:")
    evidence.equal(r"b_\sigma", stretched.bend, sp.factor(CUSP.bend) / width**3)
