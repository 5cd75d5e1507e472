"""The formulas that the certificate of the explicit range evaluates on balls."""

from dataclasses import fields
from functools import cache

import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.certify.statements.blown_up import DensityJet, Parts, equation, parts, state
from thresholdnet.cusps.equations import cusp_system, parameters

s, A, z = sp.symbols("s A z")


@claim(
    "ext-explicit-eta/parts",
    "proved",
    scope="the general polynomial density of degree 7 with a critical point of height 1 at 0",
    says="The Taylor sums are the half sums and differences of Appendix A, less their powers of "
    "$s$.",
)
def test_parts(evidence):
    ring, s, A, z, *c = sp.ring("s A z c2:8", sp.QQ)
    derivatives = [z + sum(c_k * z ** (k + 1) / (k + 1) for k, c_k in enumerate(c, 2))]
    for _ in range(11):
        derivatives.append(derivatives[-1].diff(z))

    def taylor(at):
        return DensityJet([d.compose(z, at) for d in derivatives[1:]], [ring.zero] * 3)

    def halves(k):
        high, low = (derivatives[k].compose(z, s**2 * A + sign * s) for sign in (1, -1))
        return (high + low) / 2, (high - low) / 2

    p = parts(A, s, taylor(ring.zero), taylor(s**2 * A))
    (M, D), (mean, C), (P, Q), (even, odd) = map(halves, range(4))
    assert (s**3 * p.C, s**2 * p.P, s * p.Q, p.even, s * p.odd) == (C, P, Q, even, odd)
    assert (1 + p.c2 * s**2 + p.f2 * s**4, A * s**2 + p.F2 * s**4) == (mean, M)
    assert s * (p.q2 * s**4 - 2 * p.c2 * s**2 / 3) == D - s * mean
    assert [x.diff(A) for x in (p.C, p.P, p.Q, p.q2)] == [p.Q, p.even, s**2 * p.odd, p.q_A]
    evidence.math(
        r"a = z_c + s^2 A, \quad C = s^3 \hat C, \quad P = s^2 \hat P, \quad Q = s \hat Q, \quad",
        r"\frac{D}{s} - \frac{f(a+s) + f(a-s)}{2} = s^2 \hat q",
    )
    evidence.note(
        "Each hatted quantity is a Taylor sum with no division by $s$. The certificate takes 20 "
        "terms of each, by the same code, and encloses Lagrange's remainder."
    )


@cache
def general():
    """Jets at the two fields, written in the parts, with f(z_c) = 1 and F(z_c) = z_c = 0."""
    _, s, A, *values = sp.field(["s", "A", *(x.name for x in fields(Parts))], sp.QQ)
    p = Parts(*values)
    mean = 1 + p.c2 * s**2 + p.f2 * s**4
    mu = mean + p.q2 * s**4 - 2 * p.c2 * s**2 / 3
    even = (A * s**2 + p.F2 * s**4, mean, s**2 * p.P, p.even)
    odd = (s * mu, s**3 * p.C, s * p.Q, s * p.odd)
    jets = [[x + sign * y for x, y in zip(even, odd, strict=True)] for sign in (1, -1)]
    return s, A, p, (A * s**2 + s, A * s**2 - s), jets


@claim(
    "ext-explicit-eta/system",
    "argued",
    scope="any F, at fields where the two gaps are positive",
    says="The blown-up equation, its slope, the excess and the three ratios are those of the "
    "model.",
)
def test_system(evidence):
    s, A, p, fields, jets = general()
    one, zero = s.field.one, s.field.zero
    evidence.note(
        "Shift and scale the law to $z_c = F(z_c) = 0$ and $f(z_c) = 1$, which changes no ratio. "
        "With a letter for each part, every formula is then an identity of rational functions."
    )
    value, slope = equation(s, p)
    system = cusp_system(fields, jets, one, zero)
    assert system.residual[1] == s**8 * value
    rates = {p.C: p.Q, p.P: p.even, p.Q: s**2 * p.odd, p.q2: p.q_A}
    assert slope == sum(value.diff(x) * rate for x, rate in rates.items())
    evidence.math(
        r"\hat P (\hat q^3 + 3 s^2 \hat q \hat C^2) + \hat Q (3 \hat q^2 \hat C + s^2 \hat C^3) = 0"
    )

    beta = 1 / (system.residual[0] + 1)
    x = [jet[0] for jet in jets]
    u, eps = parameters(fields, x, beta, zero, one)
    radicands = []
    found = state(A, s, p, lambda square: radicands.append(square) or one)
    excess = beta - 1
    assert found.excess * s**2 == excess
    assert found.positive[0] == beta and [g * s**2 for g in found.positive[2:]] == [*system.gaps]
    assert 1 + found.deviations[0] * excess == 3 * eps / excess
    assert found.deviations[2] * excess == -u / excess
    assert radicands == [-excess / (p.c2 * s**2)]  # so the contrast's ratio is mu over its root
    mu = (x[0] - x[1]) / (2 * s)
    assert found.deviations[1] * excess == mu - 1 - (radicands[0] - 1) / 2
    root = sp.Symbol("rho")
    evidence.equal(
        r"\mu / \rho - 1",
        sp.Symbol("mu") / root - 1,
        (sp.Symbol("mu") - 1 - (root**2 - 1) / (1 + root)) / root,
    )
    evidence.note(
        r"With $\rho^2 = -2 \delta f(z_c) / (\beta_c f''(z_c) s^2)$, this is the contrast's ratio "
        r"less one. Each ratio less one is $\delta$ times a quantity with no division by $s$."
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
    a = sp.Symbol("a")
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

    # The certificate's parts, for these jets. Its own f2 and F2 do not enter the two quantities.
    q = (p1 + p2) / (2 * s**2)
    gaps = {"c2": -3 * q / 2, "q2": 0, "C": (p2 - p1) / (2 * s**3), "f2": 0, "F2": 0, "q_A": 0}
    jets = {"P": (d1 + d2) / (2 * s**2), "Q": (d1 - d2) / (2 * s), "even": (c1 + c2) / 2}
    found = state(A, s, Parts(**gaps, **jets, odd=(c1 - c2) / (2 * s)), sp.sqrt)
    cubic, unfolding = sp.factor(found.cubic / s**8), sp.factor(found.unfolding)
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
