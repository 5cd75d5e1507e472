"""Sections 2 to 4 with one hypothesis dropped: each conclusion then fails."""

from fractions import Fraction

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from thresholdnet import claim, equilibria
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model
from thresholdnet.model.quotient import defect, indicator
from thresholdnet.model.scalar import bistable_interval, fold_fields, stable_states

# The standard logistic law has beta_c = 4, and x = 1/2 is an equilibrium when u = -beta/2.
LOGISTIC = read_law("logistic(0, 1)")
TIMES = np.linspace(0, 2, 5)
EXAMPLE = "the logistic law, one small network"
UNEVEN = np.array([[Fraction(k, 2) for k in row] for row in ([2, 0, 0], [1, 0, 1], [0, 0, 2])])


def centred(beta):
    return Model(LOGISTIC, beta, -beta / 2)


def stable_count(beta, u, eps):
    result = equilibria(LOGISTIC, beta=beta, u=u, blocks=2, eps=eps)
    assert result.complete
    return sum(e.stable for e in result.equilibria)


@claim(
    "prop-2.1/negative-weight",
    "numerical",
    scope=EXAMPLE,
    says="Ordered starts lose their order.",
    drops="nonnegative weights",
)
def test_negative_weight(evidence):
    W, model = np.array([[1.5, -0.5], [0, 1]]), centred(3)
    below, above = (model.trajectory(W, start, TIMES)[-1] for start in ([0.5, 0.2], [0.5, 0.8]))
    assert below[0] > above[0] + 0.1
    evidence.note(
        "With the first row $(3/2, -1/2)$, raising the start of node 2 lowers node 1 at time 2, "
        "from "
        f"{below[0]:.3f} to {above[0]:.3f}."
    )


@claim(
    "thm-2.2/strong-feedback",
    "certified",
    scope=EXAMPLE,
    says="With the constant at 1.01 in place of 0.99, there are two stable equilibria.",
    drops=r"$\beta L_f < 1$",
)
def test_strong_feedback(evidence):
    counts = [stable_count(beta, f"-{beta}/2", "1/2") for beta in ("3.96", "4.04")]
    assert counts == [1, 2]
    evidence.note(r"Two nodes have one stable state at $\beta L_f = 0.99$, and two at $1.01$.")


@claim(
    "lem-2.3/not-equitable",
    "proved",
    scope="one network of 3 nodes",
    says="No $B$ solves $WH = HB$.",
    drops="equal block sums",
)
def test_partition_is_rejected(evidence):
    H, B = indicator([0, 0, 1]), sp.symarray("b", (2, 2))
    assert sp.linsolve(list((UNEVEN @ H - H @ B).flat), list(B.flat)) == sp.EmptySet
    evidence.math("W =", UNEVEN, r", \qquad H =", H)
    evidence.equal(r"\lVert WH - H \hat B \rVert", defect(UNEVEN, [0, 0, 1]), sp.S.Half)


@claim(
    "thm-2.4/not-equitable",
    "numerical",
    scope=EXAMPLE,
    says="A block-constant start does not stay so.",
    drops="equitability",
)
def test_trajectory_leaves_the_subspace(evidence):
    x = centred(3).trajectory(UNEVEN.astype(float), [0.2, 0.2, 0.9], TIMES)[-1]
    assert x[1] - x[0] > 0.1
    evidence.math("W =", UNEVEN)
    evidence.note(f"Nodes 1 and 2 start equal, and differ by {x[1] - x[0]:.3f} at time 2.")


@claim(
    "cor-3.1/unequal-row-sums",
    "numerical",
    scope=EXAMPLE,
    says="A homogeneous start does not stay homogeneous.",
    drops="equal row sums",
)
def test_unequal_row_sums(evidence):
    x = centred(3).trajectory(np.array([[0, 1], [0.25, 0]]), [0.5, 0.5], TIMES)[-1]
    assert x[0] - x[1] > 0.1
    evidence.note(f"With row sums 1 and 1/4, the nodes differ by {x[0] - x[1]:.3f} at time 2.")


@claim(
    "thm-3.2/reducible",
    "proved",
    scope="one network of 3 nodes",
    says="At the fold a heterogeneous mode is neutral too, and beyond it that mode grows as fast "
    "as the uniform one.",
    drops="irreducibility",
)
def test_reducible(evidence):
    kernel = (sp.Matrix(UNEVEN) - sp.eye(3)).nullspace()
    assert len(kernel) == 2
    a = sp.Symbol("a")
    for mode in (*kernel, sp.ones(3, 1)):
        evidence.same((a * sp.Matrix(UNEVEN) - sp.eye(3)) * mode, (a - 1) * mode)
    evidence.math("W =", UNEVEN, r", \qquad \ker J = \mathrm{span}", sp.Tuple(*kernel))


@claim(
    "thm-3.2/negative-weight",
    "numerical",
    scope=EXAMPLE,
    says="A heterogeneous mode grows while $a < 1$.",
    drops="nonnegative weights",
)
def test_heterogeneous_mode_goes_first(evidence):
    W, model, x = np.array([[1.25, -0.25], [-0.25, 1.25]]), centred(3), np.full(2, 0.5)
    evidence.below("The field at the homogeneous state", abs(model.velocity(W, x)).max(), 1e-15)
    rates = [v @ model.jacobian(W, x) @ v / 2 for v in (np.array([1, 1]), np.array([1, -1]))]
    assert rates[0] < 0 < rates[1]
    evidence.note(
        "With the rows $(5/4, -1/4)$ and $(-1/4, 5/4)$, the uniform mode has the rate "
        f"{rates[0]:g} "
        f"and the other {rates[1]:g}."
    )


@claim(
    "thm-3.2/unequal-row-sums",
    "numerical",
    scope=EXAMPLE,
    says=r"A heterogeneous mode grows at a feedback below $\beta_c$, where no scalar state is "
    "unstable.",
    drops="unit row sums",
)
def test_heterogeneous_mode_goes_first_without_normalisation(evidence):
    W, model = np.array([[0.5, 0.5], [0, 2]]), Model(LOGISTIC, 3, -3)
    x = model.equilibrium(W, [0.1, 0.5])
    rates, modes = np.linalg.eig(model.jacobian(W, x))
    growing = abs(modes[:, rates.argmax()])
    assert model.gains(W, x).max() < 1 and rates.max() > 0 and growing[0] < growing[1] / 2
    evidence.note(
        r"With the rows $(1/2, 1/2)$ and $(0, 2)$ and $\beta f < 1$ at both nodes, a mode that "
        "lies "
        f"mostly on the second node grows at the rate {rates.max().real:.3f}."
    )


@claim(
    "prop-4.5/vanishing-density",
    "certified",
    scope=r"gamma(4, 0.8), $\beta = 10$, $u = -1/2$, coupling 0.02",
    says="The low block of a stable low-high state does not rise.",
    drops="a positive density at both states",
)
def test_low_block_below_the_support(evidence):
    beta, u, eps = 10, Fraction(-1, 2), Fraction(1, 50)
    result = equilibria("gamma(4, 0.8)", beta=beta, u=u, blocks=2, eps=eps)
    (state,) = (e for e in result.equilibria if e.stable and e.y[0] < 0.5 < e.y[1])
    assert u + beta * (Fraction(state.enclosure[0][1]) + eps) < 0
    evidence.note(
        "Its field stays negative, where the gamma CDF is zero. So it stays exactly at 0."
    )


@claim(
    "thm-4.1/at-a-fold",
    "numerical",
    scope="the logistic law, two blocks, couplings from 1e-2 to 1e-8",
    says="A low state at its fold has no continuation next to a high block, however weak the "
    "coupling.",
    drops="hyperbolicity",
)
def test_branch_is_lost_at_a_fold(evidence):
    beta = 6.0
    u = bistable_interval(LOGISTIC, beta)[1]
    for eps in 10.0 ** -np.arange(2, 9, 2):
        assert stable_count(beta, u - 1e-14, eps) == 2
        assert stable_count(beta, u - 10 * eps, eps) == 4
    evidence.note(
        rf"Take $\beta = {beta:g}$, and let $u_+$ be the stimulus at which the low scalar state "
        r"folds. For each coupling $\varepsilon$ of $10^{-2}$, $10^{-4}$, $10^{-6}$ and $10^{-8}$, "
        "we search for all the equilibria of two blocks at two stimuli. At $u_+ - 10^{-14}$, which "
        "is the fold to within rounding, there are only two stable states. At "
        r"$u_+ - 10 \varepsilon$, where the low state is clear of its fold, there are four."
    )


@claim(
    "cor-4.3/strong-coupling",
    "certified",
    scope=EXAMPLE,
    says="Only the homogeneous states stay stable.",
    drops="weak coupling",
)
def test_strong_coupling(evidence):
    assert [stable_count(5, "-2.5", eps) for eps in ("0.01", "0.2")] == [4, 2]
    evidence.note(
        r"At $\beta = 5$, two blocks have 4 stable states at coupling 0.01, and 2 at 0.2."
    )


@claim(
    "prop-4.4/not-hyperbolic",
    "numerical",
    scope=EXAMPLE,
    says="A state at a fold moves like the square root of the change.",
    drops="hyperbolicity",
)
def test_square_root_displacement(evidence):
    model = centred(6.0)
    high = stable_states(LOGISTIC, model.beta, model.u)[1]

    def fold(e):
        """Activity and velocity at the fold of a node that takes the share e from a high one."""
        x = LOGISTIC.cdf(fold_fields(LOGISTIC, model.beta * (1 - e))[0])
        return x, model.velocity(np.array([[1 - e, e], [0, 1]]), np.array([x, high]))[0]

    share = brentq(lambda e: fold(e)[1], 0, 0.25, xtol=1e-15)
    x, moves = fold(share)[0], []
    for e in (share - 1e-6, share - 1e-8):
        moves.append(x - model.equilibrium(np.array([[1 - e, e], [0, 1]]), [x - 0.01, high])[0])
    evidence.note(f"A low node that takes {share:.6f} of its weight from a high one is at a fold.")
    exponent = np.log10(moves[0] / moves[1]) / 2
    evidence.below("As that share falls, the exponent of its move minus 1/2", exponent - 0.5, 0.001)
