r"""Two groups with unequal row sums.

The first group has the feedback weights $(1 - \varepsilon, \varepsilon)$, and the second has
$(2 \varepsilon, 1)$. Both respond by $\tanh$, with $\beta = 1 + t^2$ and $\varepsilon = t^2 / 2$.
Then a state in which both are active grows from zero like $t$.
"""

import sympy as sp
from mpmath import mp

import thresholdnet as tn

x1, x2, beta, eps, t, X1, X2 = sp.symbols("x1 x2 beta eps t X1 X2")
equations = [
    sp.tanh(beta * ((1 - eps) * x1 + eps * x2)) - x1,
    sp.tanh(beta * (2 * eps * x1 + x2)) - x2,
]
ansatz = {beta: 1 + t**2, eps: t**2 / 2, x1: t * X1, x2: t * X2}
branch = tn.blowup(equations, ansatz, t, [X1, X2]).branch((X1 > 0) & (X2 > 0))


@tn.claim("unequal-groups/start", "proved", scope="t = 0", says="The leading solution is regular.")
def test_start(evidence):
    evidence.math("X_1 =", branch.values[X1].evalf(8), r",\quad X_2 =", branch.values[X2].evalf(8))
    assert branch.continues


@tn.claim("unequal-groups/mpmath", "numerical", scope="t = 1e-4", says="Three terms leave $t^7$.")
def test_against_mpmath(evidence):
    at = {t: sp.Rational(1, 10**4)}
    series = [branch.series(x, 7).removeO().subs(at).evalf(50) for x in (x1, x2)]
    fixed = [e.subs({beta: ansatz[beta], eps: ansatz[eps]}).subs(at) for e in equations]
    with mp.workdps(50):
        true = mp.findroot(sp.lambdify([x1, x2], fixed, "mpmath"), series)
        evidence.below("The error over $t^7$", mp.norm(true - mp.matrix(series)) / 1e-28, 20)
