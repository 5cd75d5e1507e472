"""Theorem 3.2 and Proposition 4.2 on random networks."""

from fractions import Fraction

import numpy as np
from flint import ctx, fmpq, fmpq_mat
from hypothesis import strategies as st

from thresholdnet import claim, for_all
from thresholdnet.model.scalar import scalar_equilibria
from thresholdnet.strategies import (
    MATRIX_KINDS,
    PARTITION_KINDS,
    equitable,
    kinds,
    models,
    row_stochastic,
    states,
)


def exact(A):
    return fmpq_mat(len(A), len(A), [fmpq(x.numerator, x.denominator) for x in A.flat])


@claim(
    "thm-3.2/spectrum",
    "tested",
    scope="N up to 6, exact ranks and enclosed roots",
    says="The uniform mode leads. At $a = 1$ zero is semisimple, is simple for irreducible $W$, "
    "and every other eigenvalue decays.",
)
@for_all(
    (*MATRIX_KINDS, "a < 1", "a = 1", "a > 1", "several neutral modes"),
    W=row_stochastic(),
    a=st.just(Fraction(1)) | st.integers(1, 2000).map(lambda k: Fraction(k, 1000)),
)
def test_spectral_ordering(W, a):
    n, identity = len(W), np.eye(len(W), dtype=int).astype(object)
    J = exact(a * W - identity)
    leading = fmpq((a - 1).numerator, (a - 1).denominator)
    polynomial, multiplicity = J.charpoly(), 0
    while polynomial(leading) == 0:
        polynomial //= type(polynomial)([-leading, 1])
        multiplicity += 1
    with ctx.workprec(128):
        assert all(root.real < leading for root, _ in polynomial.complex_roots())
    assert multiplicity == n - exact(identity - W).rank() >= 1
    found = kinds(W)
    assert multiplicity == 1 or "reducible" in found
    if a == 1:
        assert J.rank() == (J * J).rank() == n - multiplicity
        found |= {"several neutral modes"} if multiplicity > 1 else set()
    return found | {"a < 1" if a < 1 else "a > 1" if a > 1 else "a = 1"}


@claim(
    "thm-3.2/equilibria",
    "tested",
    scope="N up to 6, tolerance 1e-9",
    says="At every homogeneous equilibrium of the model, the fastest growth rate is $a - 1$.",
)
@for_all((*MATRIX_KINDS, "near a fold"), W=row_stochastic(), model=models())
def test_homogeneous_equilibria(W, model):
    stimulus = model.alpha * model.u
    found = scalar_equilibria(model.law, model.beta, stimulus)
    assert len(found) in (1, 3)
    for s in found:
        a = model.beta * model.law.pdf(stimulus + model.beta * s)
        assert abs(model.abscissa(W.astype(float), np.full(len(W), s)) - (a - 1)) < 1e-9
    return kinds(W, model)


@claim(
    "prop-4.2/spectrum",
    "tested",
    scope="N up to 12, tolerance 1e-7",
    says="At the lift of a quotient equilibrium, no eigenvalue, transverse ones included, has a "
    r"real part above $\beta \max q_a - 1$.",
)
@for_all(
    (*MATRIX_KINDS, *PARTITION_KINDS, "mixed and stable", "condition fails"),
    network=equitable(),
    model=models("multistable"),
    choices=states(4),
    halvings=st.integers(0, 8),
)
def test_lift_stability(network, model, choices, halvings):
    m, eps = len(network.B), Fraction(1, 2**halvings)
    exact_B = (1 - eps) * np.eye(m, dtype=int) + eps * network.B
    B, W = exact_B.astype(float), network.lift(exact_B).astype(float)
    y = choices[:m].round()
    if choices[0] == 0.5 or halvings == 1:  # the unstable homogeneous state
        y = np.full(m, scalar_equilibria(model.law, model.beta, model.alpha * model.u)[1])
    while abs(step := model.velocity(B, y)).max() > 1e-10:
        y = y + step / 2
    x, gain = y[network.labels], model.gains(B, y).max()
    assert abs(model.velocity(W, x)).max() < 1e-9
    assert model.abscissa(W, x) < gain - 1 + 1e-7
    mixed = {"mixed and stable"} if np.ptp(y) > 0.01 else set()
    return kinds(network) | (mixed if gain < 1 else {"condition fails"})
