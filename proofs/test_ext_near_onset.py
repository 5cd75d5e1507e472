"""Near the onset every law gives one cubic equation, so its critical couplings are algebraic."""

from types import SimpleNamespace

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import Model
from thresholdnet.suite_support import generic
from thresholdnet.suite_support.near_onset import (
    EXAMPLES,
    critical_couplings,
    folded,
    g,
    limit,
    mixed_patterns,
    singular_couplings,
)

t, beta_c, alpha, width = sp.symbols("t beta_c alpha w", positive=True)
z_c, x_c, h, z, R, S = sp.symbols("z_c x_c h z R S", real=True)
f2 = -6 / (beta_c * width) ** 2  # so that sigma = width * t, with delta = t^2
beta, sigma = beta_c + t**2, width * t
CUBIC = x_c + (z - z_c) / beta_c + f2 * (z - z_c) ** 3 / 6
STIMULUS = (z_c - beta * x_c + h * sigma * t**2 / beta_c) / alpha


def at_onset(expression):
    """The value at t = 0 of an expression that must be a polynomial in t."""
    return sp.Poly(sp.expand(expression), t).coeff_monomial(1)


@claim(
    "ext-near-onset/equation",
    "proved",
    scope="every L of up to 3 blocks, any bounded Taylor remainders",
    says=r"Divided by $\sigma \delta / \beta_c$, the equilibrium equation is $h + v - v^3 + g L v$ "
    r"plus $\sqrt\delta$ times a polynomial. Divided by $\delta / \beta_c$, the Jacobian of the "
    "model is the derivative of that limit, plus the like.",
)
def test_limiting_equation(evidence):
    evidence.note(
        r"Put $\delta = t^2$ and $\sigma = w t$. At the field of block $a$, $F$ is its cubic "
        r"Taylor polynomial plus $R_a t^4$, and $f$ is the derivative of that polynomial plus $S_a "
        r"t^3$."
    )
    for m in (1, 2, 3):
        L = generic.stochastic(m, "l") - np.eye(m, dtype=int)
        v, Rs, Ss = (generic.symbols(name, m) for name in "vRS")
        B, fields = np.eye(m, dtype=int) + L * g * t**2 / beta_c, z_c + v * sigma
        x = np.array([CUBIC.subs(z, field) for field in fields]) + Rs * t**4
        f = np.array([CUBIC.diff(z).subs(z, field) for field in fields]) + Ss * t**3
        model = Model(SimpleNamespace(pdf=lambda _, f=f: f), beta, STIMULUS, alpha)
        equation = sp.Matrix(model.fields(B, x) - fields) * beta_c / (sigma * t**2)
        jacobian = sp.Matrix(model.jacobian(B, x)) * beta_c / t**2
        cubic = limit(sp.Matrix(L), sp.Matrix(v), h)
        evidence.same(equation.applyfunc(at_onset), cubic)
        evidence.same(jacobian.applyfunc(at_onset), cubic.jacobian(list(v)))


@claim(
    "ext-near-onset/continuation",
    "argued",
    scope="any L, any number of blocks",
    says="Each hyperbolic solution of the limit continues to an equilibrium for small "
    r"$\delta > 0$, with as many unstable directions.",
)
def test_any_number_of_blocks(evidence):
    v, field = sp.Symbol("v", real=True), z_c + sigma * sp.Symbol("v", real=True)
    x, f = CUBIC.subs(z, field) + R * t**4, CUBIC.diff(z).subs(z, field) + S * t**3
    evidence.note(
        r"The rows of $L$ add up to zero, so it sends the constant $x_c$ to 0. Row $a$ of the "
        r"scaled equation is then $\psi(v_a) + g \sum_b L_{ab} \phi(v_b)$, whatever the size of "
        r"$L$, with $\psi = (\alpha u + \beta F - z) \beta_c / (\sigma \delta)$ and "
        r"$\phi = \beta (F - x_c) / \sigma$. At $\delta = 0$,"
    )
    own = (alpha * STIMULUS + beta * x - field) * beta_c / (sigma * t**2)
    evidence.equal(r"\psi", at_onset(own), h + v - v**3)
    evidence.equal(r"\phi", at_onset(beta * (x - x_c) / sigma), v)
    evidence.equal(r"\psi'", at_onset((beta * f - 1) * beta_c / t**2), 1 - 3 * v**2)
    evidence.equal(r"\phi'", at_onset(beta * f), 1)
    evidence.note(
        "By Taylor's theorem the remainders are bounded, so these limits are uniform for bounded "
        "$v$. The implicit function theorem, for a map that is $C^1$ in $v$ and continuous in "
        r"$\delta$, continues each regular solution. The model's Jacobian is $\delta / \beta_c$ "
        r"times $\mathrm{diag}(\psi') + g\, \mathrm{diag}(\phi') L$, which tends to the Jacobian "
        r"of the limit. So no eigenvalue changes its side of the imaginary axis."
    )


def stable_solutions(chain, coupling):
    """The unknowns, and the conditions that they are a stable solution at this coupling."""
    v = sp.Matrix(sp.symbols(f"v_1:{chain.rows + 1}", real=True))
    equations = limit(chain, v).subs(g, coupling)
    minors = [(-equations.jacobian(v))[:n, :n].det() for n in range(1, chain.rows + 1)]
    return v, [*(sp.Eq(row, 0) for row in equations), *(minor > 0 for minor in minors)]


@claim(
    "ext-near-onset/critical-couplings",
    "argued",
    scope="the four examples, h = 0",
    says="In the limit, the first stable pattern is lost at the algebraic $g$ of the table. For "
    "every law, the critical coupling of the full equations tends to it.",
)
def test_critical_couplings(evidence):
    v, mean, share = sp.symbols("v m s", real=True)
    evidence.implies(
        "Solutions are bounded. A largest entry $v$ is at least the mean $m$ of its neighbours, "
        "which have the weight $s$, and the equation is odd.",
        [g >= 0, share >= 0, v >= mean, sp.Eq(v - v**3 + g * share * (mean - v), 0)],
        v <= 1,
    )
    evidence.implies(
        "No diagonal entry of a stable Jacobian is positive, so a stable solution keeps its signs.",
        [g >= 0, g < 1, share <= 1, 1 - 3 * v**2 - g * share <= 0],
        sp.Ne(v, 0),
    )
    evidence.note(
        "At $g = 0$ the stable solutions are the sign patterns, and the two constant ones stay "
        "stable. A mixed one keeps its symmetries, so it solves a smaller quotient, a chain. By "
        "the sharp lift it is stable while it is so in the chain, and there it can lose stability "
        "only at a zero eigenvalue. Such a $g$ is a root of a discriminant. So every pattern lasts "
        "up to the least positive root $g_*$. Between $g_*$ and the next root, the number of "
        "stable solutions with given signs is constant. One $g$ in that range shows a pattern gone."
    )
    found = {}
    for name, L in EXAMPLES.items():
        (first, polynomial), (second, _) = critical_couplings(L)[:2]
        beyond = sp.Rational(int(100 * first.evalf()) + 1, 100)
        assert first < beyond < second
        chains = (folded(L, pattern) for pattern in mixed_patterns(L))
        chain, signs = max(
            (c for c in chains if polynomial in singular_couplings(c[0])), key=lambda c: c[1]
        )
        unknowns, stable = stable_solutions(chain, beyond)
        evidence.implies(
            f"{name.capitalize()}, at $g = {beyond}$. Stability is in the leading minors.",
            stable,
            sp.Or(*(sign * x <= 0 for sign, x in zip(signs, unknowns, strict=True))),
        )
        found[name] = first, polynomial.as_expr()
    evidence.table(
        ["Quotient", "$g_*$", "is the least positive root of"],
        [(name, str(root.evalf(12)), polynomial) for name, (root, polynomial) in found.items()],
    )
    evidence.note(
        r"For small $\delta$, the full equations have every pattern up to any $g < g_*$, since "
        r"these solutions are hyperbolic. If the lost pattern lasted to a fixed $g$ just above "
        r"$g_*$, its limit would be a stable solution with those signs, and there is none."
    )
    evidence.same(found["two blocks"][0], sp.Rational(1, 3))
    evidence.same(found["one way"][0], sp.Rational(1, 4))
    evidence.same(found["ring of three"][1], 27 * g**4 - 36 * g**2 + 24 * g - 4)
    for name, expected in (("ring of three", "0.270136316"), ("ring of four", "0.26844279")):
        assert abs(found[name][0] - sp.Rational(expected)) < sp.Rational(
            5, 10 ** (len(expected) - 1)
        )
