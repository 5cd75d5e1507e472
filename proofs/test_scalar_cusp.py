"""The scalar cusp, from the conditions g = g_x = g_xx = 0."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, x, z_c, f1, f2 = sp.symbols("alpha beta u x z_c f1 f2")
F, f = AnyLaw.F, AnyLaw.f
g = Model(AnyLaw(), beta, u, alpha).velocity(np.array([[1]]), np.array([x]))[0]


def at_field(expr):
    """With the field alpha u + beta x called z_c, and f1, f2 the density's derivatives there."""
    local = sp.expand(expr.subs(u, (z_c - beta * x) / alpha))
    return local.subs({AnyLaw.derivatives[2](z_c): f1, AnyLaw.derivatives[3](z_c): f2})


@claim(
    "scalar-cusp/location",
    "proved",
    scope="any F",
    says="The cusp conditions force a critical point of the density, and fix the three values.",
)
def test_location(evidence):
    conditions = [at_field(g.diff(x, k)) for k in range(3)]
    evidence.math("(g, g_x, g_{xx}) =", sp.Tuple(*conditions))
    (solution,) = sp.solve(conditions, [x, beta, f1], dict=True)
    evidence.equal("f'(z_c)", solution[f1], 0)
    evidence.printed("scalar_x", solution[x])
    evidence.printed("scalar_beta", solution[beta])
    (stimulus,) = sp.solve(g.atoms(F).pop().args[0] - z_c, u)
    evidence.printed("scalar_u", stimulus.subs(solution), x_c=solution[x], beta_c=solution[beta])


@claim(
    "scalar-cusp/nondegenerate",
    "proved",
    scope="any F",
    says=r"With $f > 0 > f''$, the cubic term and the unfolding in $(u, \beta)$ are nonzero.",
)
def test_nondegeneracy(evidence):
    height = sp.Symbol("f_0")
    unfolding = sp.Matrix([g, g.diff(x)]).jacobian([u, beta]).det()
    cubic, determinant = (
        at_field(expr).subs({f1: 0, beta: 1 / f(z_c)}).subs(f(z_c), height)
        for expr in (g.diff(x, 3), unfolding)
    )
    evidence.implies(
        r"These are $g_{xxx}$ and the determinant of $(g, g_x)$ by $(u, \beta)$.",
        [height > 0, f2 < 0, alpha > 0],
        (cubic < 0) & (determinant > 0),
    )
