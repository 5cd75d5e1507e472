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
    says=r"For $\alpha \ne 0$, the conditions $g = g_x = g_{xx} = 0$ hold exactly when the density "
    "is critical at the field and the three values are the printed ones.",
)
def test_location(evidence):
    conditions = [at_field(g.diff(x, k)) for k in range(3)]
    evidence.math("(g, g_x, g_{xx}) =", sp.Tuple(*conditions))
    (solution,) = sp.solve(conditions, [x, beta, f1], dict=True)
    letters = {F(z_c): sp.Symbol("F_0"), f(z_c): sp.Symbol("f_0")}
    cusp = sp.And(*(sp.Eq(condition.subs(letters), 0) for condition in conditions))
    values = sp.And(*(sp.Eq(k, value.subs(letters)) for k, value in solution.items()))
    height = letters[f(z_c)]
    evidence.implies("The density is not zero there.", [cusp], sp.Ne(height, 0))
    evidence.implies("So there is one solution.", [sp.Ne(height, 0)], sp.Equivalent(cusp, values))
    evidence.equal("f'(z_c)", solution[f1], 0)
    evidence.printed("scalar_x", solution[x])
    evidence.printed("scalar_beta", solution[beta])
    (stimulus,) = sp.solve(g.atoms(F).pop().args[0] - z_c, u)
    evidence.printed("scalar_u", stimulus.subs(solution), x_c=solution[x], beta_c=solution[beta])


@claim(
    "scalar-cusp/nondegenerate",
    "proved",
    scope="any F",
    says=r"With $\alpha > 0$ and $f > 0 > f''$ at that field, the cubic term and the unfolding in "
    r"$(u, \beta)$ are nonzero.",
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
