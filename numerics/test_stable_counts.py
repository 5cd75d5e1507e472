"""Many blocks at the midpoint of the bistable interval: Figure 6, by continuation and by proof."""

from functools import cache
from itertools import pairwise, product
from math import comb

import numpy as np
from flint import arb, ctx

from thresholdnet import branches, claim
from thresholdnet.certify.equilibria.search import find_equilibria
from thresholdnet.decimals import nearest, outward, places
from thresholdnet.laws import choose_mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.cusp_equations import parameters
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.scalar import bistable_interval, stable_states
from thresholdnet.suite_support.scalar_folds import bistable_midpoint, scalar_folds

SIZES = (2, 3, 4)


def midpoint_model(law, beta):
    return Model(law, float(beta), np.mean(bistable_interval(law, float(beta))))


@cache
def diagram(law, beta, m):
    """Up to the coupling 1 - beta_c/beta, at the midpoint to 25 digits."""
    with ctx.workprec(160):
        u = nearest(bistable_midpoint(law, BALLS.constant(beta)), 25)
    last = 1 - 1 / float(beta) / float(choose_mode(law)[0].height)
    return branches(law, beta=beta, blocks=m, u=u, vary="eps", from_=0, to=f"{last:.6f}")


def stable_count(result, eps):
    return sum(
        int((np.diff(b.parameter > eps) & (b.stable[:-1] | b.stable[1:])).sum())
        for b in result.branches
    )


def losses(result):
    """For each number of high blocks, the fold at which those stable states are lost."""
    ends = np.concatenate([b.parameter[beside_stable(b)] for b in result.branches])
    folds = [e for e in result.events if e.certified and abs(ends - e.parameter).min() < 1e-13]
    return dict(sorted({int((e.y > e.y.mean()).sum()): e for e in folds}.items()))


def beside_stable(branch):
    return ~branch.stable & (np.convolve(branch.stable, [1, 0, 1], "same") > 0)


def search(law, beta, m, eps, **options):
    ball, B = BALLS.constant(beta), all_to_all(m, arb(eps))
    outcome = find_equilibria(law, ball, bistable_midpoint(law, ball), B, **options)
    assert outcome.complete
    return outcome.zeros


@claim(
    "thm-4.1/figure-6",
    "numerical",
    scope="the gamma benchmark, m = 2, 3, 4",
    says="There are $2^m$ stable states under weak coupling, and the mixed ones are then lost.",
)
def test_figure_6(evidence, paper):
    results = {m: diagram(paper.benchmark, paper.input("beta"), m) for m in SIZES}
    last = max(fold.parameter for result in results.values() for fold in losses(result).values())
    couplings = np.linspace(0, 1.25 * last, 300)
    caption = (
        "Figure 6, drawn from its caption alone, since the paper's source has no figures. It "
        "counts the stable states on all the branches that were found."
    )
    with evidence.figure("figure-6", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        for m, style in zip(SIZES, ("-", "--", "-."), strict=True):
            counts = [stable_count(results[m], eps) for eps in couplings]
            assert (counts[1], counts[-1]) == (2**m, 2) and (np.diff(counts) <= 0).all()
            ax.step(couplings, counts, style, where="post", label=f"$m$ = {m}")
        ax.set(xlabel=r"coupling $\varepsilon$", ylabel="stable states", yticks=range(0, 17, 2))
        ax.legend()


@claim(
    "section-6/counts",
    "certified",
    scope="the gamma benchmark, m = 2, 3, 4, at one coupling inside each step of Figure 6",
    says="An exhaustive search finds as many stable states as our Figure 6 shows.",
)
def test_counts_are_complete(evidence, paper):
    law, beta, rows = paper.benchmark, paper.input("beta"), []
    for m in SIZES:
        result = diagram(law, beta, m)
        steps = sorted(fold.parameter for fold in losses(result).values())
        for left, right in pairwise([0, *steps, 1.25 * steps[-1]]):
            eps = f"{(left + right) / 2:.4f}"
            assert left < float(eps) < right
            with ctx.workprec(128):
                stable = len(search(law, beta, m, eps, stable_only=True))
            assert stable == stable_count(result, float(eps))
            rows.append([m, eps, stable])
    evidence.table(["$m$", "Coupling", "Stable states"], rows)
    evidence.note("Between these couplings nothing is proved.")


@claim(
    "section-6/steps",
    "certified",
    scope="the gamma benchmark, m = 2, 3, 4, at the midpoint to 25 digits",
    says="Each step of our Figure 6 lies at a simple fold, whose coupling is enclosed.",
)
def test_steps_are_enclosed(evidence, paper):
    rows = []
    for m in SIZES:
        result = diagram(paper.benchmark, paper.input("beta"), m)
        assert [*losses(result)] == [*range(1, m)]
        for k, fold in losses(result).items():
            before, after = (stable_count(result, fold.parameter + d) for d in (-1e-9, 1e-9))
            assert before - after == comb(m, k)
            rows.append([m, k, before - after, *outward(fold.enclosure, 12)])
    evidence.note(
        "The Krawczyk test encloses each fold. That these are the folds at which the stable "
        "states end is numerical: the count on the branches drops within 1e-9 of each."
    )
    evidence.table(["$m$", "High blocks", "States lost", "From", "To"], rows)


@claim(
    "section-6/exchange",
    "certified",
    scope="the gamma benchmark, m = 2, and m = 4 with two high blocks",
    says="Just before the last step, the branch from the product state crosses another. Stable "
    "mixed states exist on both sides of the crossing.",
)
def test_exchange_of_stability(evidence, paper):
    law, beta, rows = paper.benchmark, paper.input("beta"), []
    for m in (2, 4):
        with ctx.workprec(160):
            ball, result = BALLS.constant(beta), diagram(law, beta, m)
            fold = losses(result)[m // 2]
            end = fold.parameter
            z = scalar_folds(law, ball)
            crossing = parameters(z, [law.jet(x, 1)[0] for x in z], ball, 0, 1)[1] * 2 * (m - 1) / m
            assert crossing < end
            assert any(
                e.kind == "crossing" and abs(e.parameter - crossing) < 1e-11 for e in result.events
            )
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
            rows.append([m, places(crossing, 10), places(fold.enclosure, 10), sides[1], counts[1]])
    evidence.note(
        r"Put the two groups at the two scalar folds, where $\beta f = 1$. The stimulus is then "
        "the mean of the two fold stimuli, which is exactly the midpoint that Figure 6 uses, and "
        "its gradient in the fields is zero. So two branches cross there, and the continuation "
        "finds that crossing to 1e-11. The equilibrium that continues the first branch smoothly "
        "(identified numerically) is proved unstable. The stable states "
        "beyond the crossing lie on the second, until its fold."
    )
    evidence.table(["$m$", "Crossing", "Fold", "Coupling between", "Stable states there"], rows)
    evidence.finding(
        "At the stimulus that the caption of Figure 6 gives, two blocks have a crossing of "
        f"branches: the product state's branch turns unstable at {rows[0][1]}, and another stable "
        f"mixed state lasts until {rows[0][2]}. The paper counts tracked states only, and says so."
    )


@claim(
    "prop-4.2/not-necessary",
    "certified",
    scope="the gamma benchmark, m = 3",
    says=r"A mixed state is stable although $\beta \max q_a > 1$, so the condition is not "
    "necessary.",
    drops=r"$\beta \max q_a < 1$",
)
def test_condition_is_not_necessary(evidence, paper):
    law, beta = paper.benchmark, paper.input("beta")
    eps = f"{max(fold.parameter for fold in losses(diagram(law, beta, 3)).values()) - 1e-6:.7f}"
    with ctx.workprec(128):
        stable = search(law, beta, 3, eps, stable_only=True)
        gain = max(BALLS.constant(beta) * law.jet(z, 1)[1] for zero in stable for z in zero.fields)
    assert gain > 1
    evidence.note(
        rf"At $\varepsilon = {eps}$, a state that is proved stable has $\beta \max q_a = "
        f"{places(gain, 4)}$. The quotient is itself a network, with one node a block."
    )
    evidence.finding(
        "Proposition 4.2 claims only that its condition is sufficient. It is not necessary: a "
        rf"mixed state of three blocks is still stable at $\beta \max q = {places(gain, 2)}$."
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
        "The error's exponent at the weak end, minus 1,", np.log2(errors[1] / errors[0]) - 1, 0.01
    )
    rows = [
        [f"{eps:g}", f"{e:.3e}", f"{e / eps:.1f}"] for eps, e in zip(couplings, errors, strict=True)
    ]
    evidence.table(["Coupling", "Largest error", "Error / coupling"], rows)
