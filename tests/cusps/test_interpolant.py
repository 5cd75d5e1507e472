from flint import arb, ctx

from thresholdnet.cusps.interpolant import MAX_NODES, Interpolant


def test_the_last_points_fix_the_polynomial_and_a_repeated_node_is_ignored():
    with ctx.workprec(200):
        polynomial = Interpolant().through(arb(0), arb(99))  # which is later forgotten
        for node in range(1, MAX_NODES + 1):
            polynomial = polynomial.through(arb(node), arb(node) ** (MAX_NODES - 1))
        assert polynomial.through(arb(MAX_NODES), arb(0)) is polynomial
        assert abs(polynomial(arb(20)) - 20 ** (MAX_NODES - 1)) < 1e-30
