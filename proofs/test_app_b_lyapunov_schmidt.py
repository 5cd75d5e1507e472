"""Appendix B, by carrying out the reduction with v = w = (1, 0) and A = diag(0, lam)."""

from functools import cache
from itertools import product

import sympy as sp

from thresholdnet import claim

s, h, p, lam = sp.symbols("s h p lam")
v = w = sp.Matrix([1, 0])
ORIGIN = {s: 0, h: 0, p: 0}


def germ(name, absent):
    powers = [
        e for e in product(range(4), range(4), range(2)) if 0 < sum(e) <= 3 and e not in absent
    ]
    return sum(sp.Symbol(f"{name}_{i}{j}{k}") * s**i * h**j * p**k for i, j, k in powers)


# The first component has no s^2 term: that is the cusp condition w'B[v, v] = 0.
G = sp.Matrix(
    [germ("a", [(1, 0, 0), (0, 1, 0), (2, 0, 0)]), lam * h + germ("b", [(1, 0, 0), (0, 1, 0)])]
)


def derivative(expr, *directions):
    for d in directions:
        expr = d[0] * expr.diff(s) + d[1] * expr.diff(h)
    return expr.subs(ORIGIN)


@cache
def reduction():
    """Solve the range equation for h(s, p) to second order, and put it into the other."""
    unknowns = sp.symbols("c:5")
    shapes = (s, p, s**2, s * p, p**2)
    graph = sum(c * shape for c, shape in zip(unknowns, shapes, strict=True))
    residual = sp.Poly(G[1].subs(h, graph), s, p)
    (solution,) = sp.solve([residual.coeff_monomial(x) for x in shapes], unknowns, dict=True)
    return graph.subs(solution), G[0].subs(h, graph.subs(solution))


@claim(
    "app-b/reduction",
    "argued",
    scope="any smooth map of the plane with a simple zero eigenvalue and no quadratic term on it",
    says="The printed coefficients are derivatives of the reduced scalar equation $g(s, p)$.",
)
def test_reduction(evidence):
    graph, g = reduction()
    A, G_p = G.jacobian([s, h]).subs(ORIGIN), G.diff(p)
    h_20, h_p = (sp.Matrix([0, graph.diff(*by).subs(ORIGIN)]) for by in ((s, s), (p,)))
    for i in (0, 1):
        evidence.printed("h_20", (A * h_20)[i], Bvv=derivative(G, v, v)[i])
        evidence.printed(
            "h_p", (A * h_p)[i], G_p=derivative(G_p)[i], v=v[i], wG_p=w.dot(derivative(G_p))
        )

    g_sss, g_p, g_sp = (sp.expand(g.diff(*by).subs(ORIGIN)) for by in ((s, s, s), (p,), (s, p)))
    evidence.note(
        "The formulas do not depend on the basis, and no term beyond the third order reaches them. "
        "So it is enough to take the general cubic map, with the kernel and the range as its axes."
    )
    evidence.note(
        "Let $a_{ijk}$ and $b_{ijk}$ be the coefficients of $s^i h^j p^k$ along the kernel and the "
        r"range, and $\lambda$ the other eigenvalue. Eliminating $h$ gives"
    )
    evidence.math("g_{sss} =", g_sss, r", \quad g_p =", g_p, r", \quad g_{sp} =", g_sp)
    wCvvv, wBvh = w.dot(derivative(G, v, v, v)), w.dot(derivative(G, v, h_20))
    evidence.printed("cubic_formula", g_sss, wCvvv=wCvvv, wBvh=wBvh)
    evidence.printed("g_p", g_p, wG_p=w.dot(derivative(G_p)))
    evidence.printed(
        "g_sp", g_sp, wDG_pv=w.dot(derivative(G_p, v)), wBvh=w.dot(derivative(G, v, h_p))
    )
    evidence.note("So $c$ is the third derivative, six times the coefficient of $s^3$.")


@claim(
    "app-b/transversality",
    "proved",
    scope="the cubic with a general linear unfolding",
    says="The printed determinant is that of $(g, g_s)$ by the parameters. Times $c$, it is that "
    "of $(g, g_s, g_{ss})$ by the parameters and $s$.",
)
def test_transversality(evidence):
    u, eps, c, g_u, g_eps, g_su, g_seps = sp.symbols("u eps c g_u g_eps g_su g_seps")
    g = g_u * u + g_eps * eps + (g_su * u + g_seps * eps) * s + c * s**3 / 6
    evidence.math("g =", g, r"+ \dots")
    determinant = sp.Matrix([g, g.diff(s)]).subs(s, 0).jacobian([u, eps]).det()
    evidence.printed("unfolding_formula", determinant)
    whole = sp.Matrix([g, g.diff(s), g.diff(s, 2)]).jacobian([u, eps, s]).subs({s: 0, u: 0, eps: 0})
    evidence.equal(
        r"\det \frac{\partial(g, g_s, g_{ss})}{\partial(u, \varepsilon, s)}",
        whole.det(),
        c * determinant,
    )
