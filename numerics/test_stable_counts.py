"""Many blocks at the midpoint of the bistable interval: Figure 6, by tracking and by proof."""

from functools import cache, partial
from itertools import pairwise, product
from math import comb

import numpy as np
from flint import arb, ctx

from thresholdnet import claim
from thresholdnet.certify.folds import bistable_midpoint, scalar_folds, two_block_fold
from thresholdnet.certify.search import Search
from thresholdnet.cusps.equations import parameters
from thresholdnet.display.decimals import outward
from thresholdnet.laws.balls import BALLS
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.scalar import bistable_interval, stable_states
from thresholdnet.model.tracking import follow

SIZES = (2, 3, 4)


def midpoint_model(law, beta):
    return Model(law, float(beta), np.mean(bistable_interval(law, float(beta))))


@cache
def losses(law, beta, m):
    """For each number k of high blocks: the coupling at which the state is lost, and the state."""
    model = midpoint_model(law, beta)
    low, high = stable_states(law, model.beta, model.u)
    family = partial(all_to_all, m)
    return {
        k: follow(model, family, np.array([high] * k + [low] * (m - k)), 0.5) for k in range(1, m)
    }


def tracked(law, beta, m, eps):
    return 2 + sum(comb(m, k) for k, (lost, _) in losses(law, beta, m).items() if eps < lost)


def search(law, beta, m, eps):
    ball, B = BALLS.constant(beta), all_to_all(m, arb(eps))
    outcome = Search(law, ball, bistable_midpoint(law, ball), B).run(10**6, 40)
    assert not outcome.undecided
    return outcome.zeros


@claim(
    "thm-4.1/figure-6",
    "numerical",
    scope="the gamma benchmark, m = 2, 3, 4",
    says="All $2^m$ product states stay stable under weak coupling, and the mixed ones are then "
    "lost.",
)
def test_figure_6(evidence, paper):
    law, beta = paper.benchmark, paper.input("beta")
    ends = [lost for m in SIZES for lost, _ in losses(law, beta, m).values()]
    assert min(ends) > 0 and max(ends) < 0.5
    couplings = np.linspace(0, 1.25 * max(ends), 800)
    caption = (
        "Figure 6, redrawn. Where two branches cross, we follow the stable one (see section-6)."
    )
    with evidence.figure("figure-6", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        for m, style in zip(SIZES, ("-", "--", "-."), strict=True):
            counts = [tracked(law, beta, m, eps) for eps in couplings]
            assert (counts[1], counts[-1]) == (2**m, 2)
            ax.step(couplings, counts, style, where="post", label=f"$m$ = {m}")
        ax.set(xlabel=r"coupling $\varepsilon$", ylabel="stable states", yticks=range(0, 17, 2))
        ax.legend()


@claim(
    "section-6/counts",
    "certified",
    scope="m = 2, 3, 4, at one coupling inside each step of Figure 6",
    says="An exhaustive search finds just the stable states that tracking does.",
)
def test_counts_are_complete(evidence, paper):
    law, beta, rows = paper.benchmark, paper.input("beta"), []
    for m in SIZES:
        steps = sorted(lost for lost, _ in losses(law, beta, m).values())
        for left, right in pairwise([0, *steps, 1.25 * steps[-1]]):
            eps = f"{(left + right) / 2:.4f}"
            assert left < float(eps) < right
            with ctx.workprec(128):
                zeros = search(law, beta, m, eps)
            stable = sum(zero.stable for zero in zeros)
            assert stable == tracked(law, beta, m, float(eps))
            rows.append([m, eps, len(zeros), stable])
    evidence.table(["$m$", "Coupling", "Equilibria", "Stable"], rows)
    evidence.note(
        "Our tracking missed no stable state at these couplings. Between them nothing is claimed, "
        "but see the exchange of stability below."
    )


@claim(
    "section-6/steps",
    "certified",
    scope="m = 2, 3, 4",
    says="Each step of our Figure 6, which follows the stable branch through a crossing, lies at "
    "a fold whose coupling is enclosed.",
)
def test_steps_are_enclosed(evidence, paper):
    law, beta, rows = paper.benchmark, paper.input("beta"), []
    for m in SIZES:
        for k, (lost, y) in losses(law, beta, m).items():
            fields = midpoint_model(law, beta).fields(all_to_all(m, lost), y)[[0, -1]]
            with ctx.workprec(160):
                ball, K = BALLS.constant(beta), arb(m - 2 * k) / m
                u = bistable_midpoint(law, ball)
                eps = two_block_fold(law, ball, u, K, fields) * 2 * (m - 1) / m
                assert abs(eps - lost) < 1e-8
                rows.append([m, k, comb(m, k), *outward(eps, 12)])
    evidence.note(
        "A state with $k$ high blocks solves a two-block quotient with asymmetry $(m - 2k)/m$. The "
        "Krawczyk test encloses its fold. That this is the fold of the tracked branch is "
        "numerical: tracking loses the state within 1e-8 of it."
    )
    evidence.table(["$m$", "High blocks", "States lost", "From", "To"], rows)


@claim(
    "section-6/exchange",
    "certified",
    scope="m = 2, and m = 4 with two high blocks",
    says="Just before the last step, the branch from the product state crosses another. Stable "
    "mixed states exist on both sides of the crossing.",
)
def test_exchange_of_stability(evidence, paper):
    law, beta, rows = paper.benchmark, paper.input("beta"), []
    for m in (2, 4):
        with ctx.workprec(160):
            ball, end = BALLS.constant(beta), losses(law, beta, m)[m // 2][0]
            z = scalar_folds(law, ball)
            crossing = parameters(z, [law.jet(x, 1)[0] for x in z], ball, 0, 1)[1] * 2 * (m - 1) / m
            assert crossing < end
            gap = (end - float(crossing)) / 2
            sides = [f"{float(crossing) + sign * gap:.6f}" for sign in (-1, 1)]
            assert arb(sides[0]) < crossing < arb(sides[1])
            before, after = (search(law, beta, m, eps) for eps in sides)
            counts = [sum(zero.stable for zero in zeros) for zeros in (before, after)]
            assert counts == [2 + comb(m, m // 2)] * 2
            # The level set of u is a cross there, and each arm is straight to first order. So the
            # smooth continuation of the stable state is its reflection in the crossing point.
            point = np.repeat(np.array(z, float), m // 2)
            arriving = min(
                (np.array(x.fields, float) for x in before if x.stable),
                key=lambda y: abs(y - point).max(),
            )
            beyond = min(
                after, key=lambda x: abs(np.array(x.fields, float) - (2 * point - arriving)).max()
            )
            assert not beyond.stable
            rows.append([m, outward(crossing, 10)[0], f"{end:.8f}", sides[1], counts[1]])
    evidence.note(
        r"Put the two groups at the two scalar folds, where $\beta f = 1$. The stimulus is then "
        "the mean of the two fold stimuli, which is exactly the midpoint that Figure 6 uses, and "
        "its gradient in the fields is zero. So two branches cross there. The equilibrium that "
        "continues the first one smoothly (identified numerically) is proved unstable. The stable "
        "states beyond the crossing lie on the second, until its fold."
    )
    evidence.table(["$m$", "Crossing", "Fold", "Coupling between", "Stable states there"], rows)
    evidence.finding(
        "In Figure 6 for two blocks, the product state's branch turns unstable at "
        f"{rows[0][1]:.7f}, but another stable mixed state lasts until "
        f"{losses(law, beta, 2)[1][0]:.7f}. Smooth tracking misses it."
    )


@claim(
    "prop-4.2/not-necessary",
    "certified",
    scope="the gamma benchmark, m = 3",
    says=r"A mixed state is stable although $\beta \max q_a > 1$, so the condition is only "
    "sufficient.",
    drops=r"$\beta \max q_a < 1$",
)
def test_condition_is_not_necessary(evidence, paper):
    law, beta = paper.benchmark, paper.input("beta")
    eps = f"{max(lost for lost, _ in losses(law, beta, 3).values()) - 1e-6:.7f}"
    with ctx.workprec(128):
        stable = [zero for zero in search(law, beta, 3, eps) if zero.stable]
        gain = max(BALLS.constant(beta) * law.jet(z, 1)[1] for zero in stable for z in zero.fields)
    assert gain > 1
    evidence.note(
        rf"At $\varepsilon = {eps}$, a state that is proved stable has $\beta \max q_a = "
        f"{float(gain):.4f}$. The quotient is itself a network, with one node a block."
    )
    evidence.finding(
        "Proposition 4.2's condition is sufficient only: a mixed state of three blocks is still "
        rf"stable at $\beta \max q = {float(gain):.2f}$."
    )


@claim(
    "prop-4.5/linear-error",
    "numerical",
    scope="the gamma benchmark, all eight branches of m = 3",
    says="The error of the predicted speed falls in proportion to the coupling.",
)
def test_error_is_linear(evidence, paper):
    model = midpoint_model(paper.benchmark, paper.input("beta"))
    L, states = all_to_all(3, 1.0) - np.eye(3), stable_states(model.law, model.beta, model.u)
    couplings, errors = float(paper.input("least_eps")) * 2.0 ** np.arange(6), []
    for eps in couplings:
        worst = 0
        for y in map(np.array, product(states, repeat=3)):
            moved, gain = model.equilibrium(all_to_all(3, eps), y), model.gains(np.eye(3), y)
            assert model.abscissa(all_to_all(3, eps), moved) < 0
            worst = max(worst, abs((moved - y) / eps - gain / (1 - gain) * (L @ y)).max())
        errors.append(worst)
    evidence.below(
        "The error's exponent at the weak end, less one", np.log2(errors[1] / errors[0]) - 1, 0.01
    )
    rows = [
        [f"{eps:g}", f"{e:.3e}", f"{e / eps:.1f}"] for eps, e in zip(couplings, errors, strict=True)
    ]
    evidence.table(["Coupling", "Largest error", "Error / coupling"], rows)
