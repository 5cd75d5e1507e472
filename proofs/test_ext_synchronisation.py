"""Synchronisation: two bounds on the covariance of a node's activity with its field."""

from types import SimpleNamespace

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, mu, rho, tau, L, C, V, M, R, S, T, P, f, v, w, t = sp.symbols(
    "alpha beta u mu rho tau L C V M R S T P f v w t", real=True
)
dx, dz = sp.symbols("Delta_x Delta_z", real=True)
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "ext-synchronisation/covariance",
    "proved",
    scope="any positive weights that add up to one, N = 2 and 3",
    says=r"A covariance is half the mean product of differences. That of $x$ with its fields is "
    r"$\beta$ times the quadratic form of $(W + W^*)/2$ at the centred $x$.",
)
def test_covariance(evidence):
    for n in (2, 3):
        W, p = generic.stochastic(n), generic.stochastic(n, "p")[0]
        x, z = generic.symbols("x", n), generic.symbols("z", n)
        differences = np.subtract.outer(x, x) * np.subtract.outer(z, z)
        evidence.same(p @ (x * z) - (p @ x) * (p @ z), p @ differences @ p / 2)
        z, centred, weighted = model.fields(W, x), x - p @ x, p[:, None] * W
        form = centred @ (weighted + weighted.T) @ centred / 2
        evidence.same(p @ (x * z) - (p @ x) * (p @ z), beta * form)
    evidence.math(
        r"\mathrm{Cov}(x, z) = \tfrac12 \sum_{i,j} p_i p_j (x_i - x_j)(z_i - z_j)"
        r"= \beta \langle \tilde x, \tfrac12 (W + W^*) \tilde x \rangle_p"
    )


@claim(
    "ext-synchronisation/irreducible",
    "argued",
    scope="any Lipschitz F, any N",
    says=r"If $\beta L_f \lambda_2 < 1$, an equilibrium has no variance. At equality it has none "
    "either, unless $F$ rises with the slope $L_f$ on an interval.",
)
def test_no_variance(evidence):
    rising = [dz >= 0, dx >= 0, dx <= L * dz, L > 0]
    evidence.implies(
        "At an equilibrium $x = F(z)$. For two nodes, ordered by their fields, $F$ rises by no "
        "more than $L = L_f$ times the difference.",
        rising,
        dx**2 <= L * dx * dz,
    )
    evidence.implies(
        r"The mean over pairs gives $V \le LC$ for the variance $V$ of $x$ and its covariance $C$ "
        r"with $z$. For $p = \pi$ the constants are the first eigenvector of $(W + W^*)/2$, so the "
        r"form is at most $\mu V$ with $\mu = \lambda_2$. Any other $p$ and $\mu$ serve as well.",
        [V >= 0, L > 0, beta >= 0, V <= L * C, beta * mu * V >= C, beta * L * mu < 1],
        sp.Eq(V, 0),
    )
    evidence.implies(
        r"At $\beta L \mu = 1$ we get $V = LC$, so every pair has equality. If its activities "
        "differ, $F$ has its greatest slope all the way between its fields.",
        [*rising, dx > 0, sp.Eq(dx**2, L * dx * dz)],
        sp.Eq(dx, L * dz),
    )


@claim(
    "ext-synchronisation/reducible",
    "argued",
    scope="any Lipschitz F, any N",
    says=r"If a closed class is homogeneous and $\beta L_f \rho < 1$, all other nodes agree with "
    "it.",
)
def test_other_nodes(evidence):
    W, x, c = generic.stochastic(3), generic.symbols("x", 3), sp.Symbol("c")
    x[0] = c
    evidence.same(W @ x - c, W[:, 1:] @ (x[1:] - c))
    evidence.implies(
        "The closed class sits at a scalar equilibrium $c$, and drops out of $Wx - c$. On the "
        r"other nodes, for a $\mu$ just above $\rho$, the sum $v$ of $(W/\mu)^k \mathbf{1}$ "
        r"converges (Gelfand) and has $Wv \le \mu v$. Let $M$ be the largest $\lvert x_i - c "
        r"\rvert / v_i$. At that node, with $S = \lvert (Wx)_i - c \rvert$:",
        [
            M >= 0,
            v > 0,
            L > 0,
            beta >= 0,
            mu * M * v >= S,
            M * v <= beta * L * S,
            beta * L * mu < 1,
        ],
        sp.Eq(M, 0),
    )


@claim(
    "ext-synchronisation/sharp",
    "argued",
    scope="any Lipschitz F, any N",
    says=r"If $\beta L_f \lambda_2 > 1$, and the closed class is undirected or $\lambda_2 = \rho$, "
    "then some stimulus has an unequal equilibrium.",
)
def test_sharp(evidence):
    A, x, Phi = generic.symbols("a", 3, 3), generic.symbols("x", 3), sp.Function("Phi")
    A = A + A.T
    pi = A.sum(axis=1)
    energy = sum(p * Phi(y) for p, y in zip(pi, x, strict=True)) - beta * (x @ A @ x) / 2
    for i in range(3):
        evidence.same(energy.diff(x[i]), pi[i] * (Phi(x[i]).diff() - beta * (A[i] / pi[i]) @ x))
    evidence.note(
        r"Let $\Phi$ be the convex function on $[0, 1]$ whose slope inverts $F$. On an undirected "
        r"class, $E = \sum \pi_i \Phi(x_i) - \beta \langle x, Wx \rangle / 2$ has the gradient "
        r"$\pi_i (\Phi'(x_i) - \beta (Wx)_i)$, as decided here for three nodes. So a minimum of "
        "$E$ among the states with a given mean is an equilibrium, with the multiplier for "
        r"$\alpha u$."
    )
    evidence.implies(
        r"Choose a field with $\beta f \lambda_2 > 1$, and $F$ there for the mean. Along an "
        r"eigenvector of $\mu = \lambda_2$ with variance $V$, the homogeneous state has the second "
        "variation below. So it is no minimum, and the minimum is unequal. Brouwer's theorem "
        "extends it to the other nodes.",
        [f > 0, V > 0, beta * f * mu > 1],
        V * (1 / f - beta * mu) < 0,
    )
    evidence.implies(
        r"If instead $\beta f \rho > 1$ at some field, choose $u$ to put a scalar equilibrium "
        "$c$ there. Raise the other nodes by $tv$, with $v$ their Perron vector. For small $t$, "
        "the map $F$ then raises them by at least as much: where $v > 0$, its mean slope $S$ is as "
        "near $f$ as we like. So it keeps the box from there up to 1 on those nodes, which holds "
        "an unequal equilibrium (Brouwer).",
        [beta * rho > 0, t > 0, v >= 0, beta * rho * abs(S - f) < beta * f * rho - 1],
        S * beta * rho * t * v >= t * v,
    )


@claim(
    "ext-synchronisation/directed",
    "argued",
    scope=r"any CDF F, any $\beta \ge 0$ and $u$, the directed cycle of six nodes",
    says=r"This cycle has $\lambda_2 = 1/2$, and yet no unequal equilibrium at any $\beta$.",
    drops="an undirected network, for sharpness",
)
def test_directed_cycle(evidence):
    W, x = sp.Matrix(np.roll(np.eye(6, dtype=int), -1, axis=1)), sp.symbols("x0:6", real=True)
    evidence.same(W * sp.Matrix(x), sp.Matrix([x[-1], *x[:-1]]))
    spectrum = sorted(((W + W.T) / 2).eigenvals(multiple=True))
    evidence.equal(r"\lambda_2", spectrum[-2], sp.Rational(1, 2))
    evidence.implies(
        "At an equilibrium each activity is one and the same nondecreasing function of the one "
        "before. So a step up is not followed by a step down.",
        [sp.Implies(x[i - 2] <= x[i - 1], x[i - 1] <= x[i]) for i in range(6)],
        sp.And(*(sp.Eq(x[i - 1], x[i]) for i in range(1, 6))),
    )


@claim(
    "ext-synchronisation/plateau",
    "proved",
    scope="the uniform law on [0, 1], two blocks with the coupling 1/4",
    says=r"At $\beta L_f \lambda_2 = 1$ exactly, there is a segment of unequal equilibria.",
    drops="a strict inequality",
)
def test_plateau(evidence):
    W, x = sp.Matrix([[3, 1], [1, 3]]) / 4, sp.Matrix([1 + t, 1 - t]) / 2
    evidence.equal(r"\beta L_f \lambda_2", 2 * min(W.eigenvals()), sp.S.One)
    uniform = SimpleNamespace(cdf=lambda z: np.array([sp.Min(1, sp.Max(z_i, 0)) for z_i in z]))
    G = Model(uniform, 2, -sp.S.Half).velocity(np.array(W), np.array(list(x)))
    evidence.math("x =", x)
    evidence.implies(
        r"With $\beta = 2$ and $\alpha u = -1/2$, each of these states is an unequal equilibrium.",
        [t > 0, t <= 1],
        sp.Eq(G[0], 0) & sp.Eq(G[1], 0) & (x[1] < x[0]),
    )


@claim(
    "ext-synchronisation/span",
    "argued",
    scope="any Lipschitz F, any N",
    says=r"The span of $x$ grows at the rate $\beta L_f \tau - 1$ at most.",
)
def test_span(evidence):
    evidence.implies(
        "Part of the difference of two rows of $W$ has the absolute sum $T$, and the product $P$ "
        "with $x$ less its midrange. Each entry $v$ of that is within half the span $R$.",
        [abs(P) <= T * R / 2, abs(v) <= R / 2],
        abs(P + w * v) <= (T + abs(w)) * R / 2,
    )
    evidence.implies(
        r"The whole difference adds up to zero, so the midrange drops out, and $T \le 2\tau$. For "
        "the highest and the lowest node, $F$ differs by some $S$, and the span changes at $S - "
        "R$. Gronwall's inequality gives the bound.",
        [abs(P) <= tau * R, L * beta * abs(P) >= S, L > 0, beta >= 0],
        (beta * L * tau - 1) * R >= S - R,
    )
