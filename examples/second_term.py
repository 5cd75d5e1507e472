r"""The second term of the stimulus.

Conjecture: the $\delta^2$ term of $u - u_c$ is $-f_3 / (6 \alpha \beta_c^3 f_2^2)$.
"""

import sympy as sp

import thresholdnet as tn

alpha, beta_c, f2, f3 = sp.symbols("alpha beta_c f2 f3")
conjecture = -f3 / (6 * alpha * beta_c**3 * f2**2)


@tn.claim("second-term/formula", "proved", scope="any smooth law", says="The series agrees.")
def test_formula(evidence):
    evidence.equal("u_2", tn.expand(2).u[1].coefficient, conjecture)


@tn.claim("second-term/solver", "numerical", scope="gumbel(0, 1)", says="The solver agrees.")
def test_solver(evidence):
    result = tn.cusp("gumbel(0, 1)", excess="1e-6")
    delta = result.excess * result.scalar.beta_c
    measured = (result.cusps[0].u_shift + result.scalar.x_c * delta) / delta**2
    at_gumbel = {alpha: 1, beta_c: sp.E, f2: -1 / sp.E, f3: 1 / sp.E}
    evidence.below("The difference", measured - float(conjecture.subs(at_gumbel)), 1e-7)
