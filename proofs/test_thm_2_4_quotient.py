"""Theorem 2.4: G(Hy) = H g(y), with F left undefined."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator
from thresholdnet.suite_support import generic

alpha, beta, u = sp.symbols("alpha beta u")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "thm-2.4/identity",
    "proved",
    scope="any F, every partition, N up to 4",
    says="On block-constant states, the field of the network is the lifted field of the quotient.",
)
def test_identity(evidence):
    for labels in generic.partitions(4):
        m, H = max(labels) + 1, indicator(labels)
        B, y = generic.symbols("b", m, m), generic.symbols("y", m)
        evidence.same(model.velocity(generic.equitable(labels, B), H @ y), H @ model.velocity(B, y))
        evidence.printed("quotient_model", model.velocity(B, y)[0], y=y[0], By=(B @ y)[0])
    evidence.math(r"G(Hy) = H \bigl(-y + F(\alpha u + \beta B y)\bigr)")
