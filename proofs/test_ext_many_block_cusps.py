"""All-to-all blocks at two levels are two asymmetric blocks, and their other directions decay."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.api.arguments.coupling import read_coupling
from thresholdnet.model.cusp_equations import parameters
from thresholdnet.model.equation import AnyLaw, Model, all_to_all

alpha, beta, u, e, x1, x2 = sp.symbols("alpha beta u e x_1 x_2")


@claim(
    "ext-many-blocks/cusp-equations",
    "proved",
    scope="any F, every k, m up to 5",
    says="With $k$ blocks at $x_1$ and the rest at $x_2$, the model is that of two blocks with "
    r"$K = 1 - 2k/m$ and the coupling $e = \varepsilon m / (2(m - 1))$. A difference within a "
    r"group is an eigenvector of the Jacobian, for $\beta f_i (1 - 2e) - 1$.",
)
def test_two_levels_are_two_blocks(evidence):
    model, y = Model(AnyLaw(), beta, u, alpha), np.array([x1, x2])
    for m in range(2, 6):
        for k in range(1, m):
            coupling, group = read_coupling(blocks=m, high=k), [0] * k + [1] * (m - k)
            K, W = coupling.asymmetry, all_to_all(m, coupling.scale * e)
            evidence.same(K, 1 - sp.Rational(2 * k, m))
            evidence.same(coupling.scale * m, sp.Integer(2 * (m - 1)))
            B = np.array([[1 - e * (1 + K), e * (1 + K)], [e * (1 - K), 1 - e * (1 - K)]])
            evidence.same(model.velocity(W, y[group]), model.velocity(B, y)[group])
            J, gains = model.jacobian(W, y[group]), model.gains(B, y)
            for a in (a for a in range(m - 1) if group[a] == group[a + 1]):
                v = np.eye(m, dtype=int)[a] - np.eye(m, dtype=int)[a + 1]
                evidence.same(J @ v, v * (gains[group[a]] * (1 - 2 * e) - 1))


@claim(
    "ext-many-blocks/cusp-lift",
    "argued",
    scope="any F, any m and k",
    says="A generic cusp of those two blocks, with positive gaps, is a generic cusp of the $m$ "
    "blocks, whose other eigenvalues are all negative.",
)
def test_the_other_directions_decay(evidence):
    m, k, mu, p, width = sp.symbols("m k mu p w", real=True)
    K, eps = 1 - 2 * k / m, e * 2 * (m - 1) / m
    evidence.note("For any $m$, each block gives the share $\\varepsilon / (m - 1)$ to each other.")
    evidence.equal(r"\text{a high block takes}", eps * (m - k) / (m - 1), sp.expand(e * (1 + K)))
    evidence.equal(r"\text{a low block takes}", eps * k / (m - 1), e * (1 - K))
    evidence.equal(r"\text{a difference keeps}", 1 - eps - eps / (m - 1), 1 - 2 * e)
    coupling = parameters((width, 0), (mu * width, 0), beta, K, alpha)[1]
    evidence.note(r"At an equilibrium whose mean density is $\mu$, and where $f_i = \mu - p$,")
    eigenvalue = beta * (mu - p) * (1 - 2 * coupling) - 1
    evidence.equal(r"\beta f_i (1 - 2e) - 1", eigenvalue, -p / mu)
    evidence.note(
        "These $m - 2$ eigenvalues are negative. The two-level states are invariant for all "
        "parameters, and hold the kernel. So the reduction to the kernel is that of the two blocks."
    )
