"""How tight the bound for binary agents is, at a single node whose field starts at the mode."""

import numpy as np

from thresholdnet import claim
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model
from thresholdnet.suite_support.agents import growth, mean_squares

SIZES = (40, 160)
SCOPE = r"logistic(0, 1), one node of 40 or 160 agents, $\alpha u = -\beta / 2$, $X(0) = 1/2$"


def mean_square(q, n, t):
    """Return the mean square error at time t. The equation stays at 1/2, where its gain is q."""
    law = read_law("logistic(0, 1)")
    beta = q / law.pdf(0.0)
    population = np.eye(1), np.array([n]), np.array([n // 2])
    return mean_squares(Model(law, beta, -beta / 2), *population, np.array([t]))[0].item()


@claim(
    "ext-binary-agents/tightness",
    "numerical",
    scope=f"{SCOPE}, t = 1",
    says=r"Below, at and above $q = 1$, the mean square is less than half of the first bound. Its "
    r"ratio to the bound is more than twice as close to $1/2$ for 160 agents as for 40.",
)
def test_half_of_the_bound_is_approached(evidence):
    rows = []
    for q in (0.5, 1, 2):
        ratios = np.array([mean_square(q, n, 1.0) * n / growth(q, 1.0) for n in SIZES])
        few, many = 1 / 2 - ratios
        assert 0 < many < few / 2, (q, ratios)
        rows.append([q, *(f"{ratio:.4f}" for ratio in ratios)])
    evidence.note(
        r"Close to this state, the drift of the square is $-2(1 - q) e^2 + 1 / (2n)$ to leading "
        r"order, so one expects the ratio $1/2$ for large $n$. The table suggests that the bound "
        "is off by no more than a constant factor."
    )
    evidence.table(["$q$", *(f"Mean square over bound, $n = {n}$" for n in SIZES)], rows)


@claim(
    "ext-binary-agents/long-times",
    "numerical",
    scope=f"{SCOPE}, t = 20",
    says=r"For $q = 2$ the agents leave the unstable equilibrium, at which the equation stays. The "
    r"mean square is then above 0.2 for both $n$, while for $q = 1/2$ it is below $1 / n$.",
    drops="$q < 1$, in part 3",
)
def test_no_uniform_bound_with_strong_feedback(evidence):
    rows = []
    for n in SIZES:
        weak, strong = (mean_square(q, n, 20.0) for q in (0.5, 2))
        assert weak < 1 / n and strong > 0.2
        rows.append([n, f"{weak:.4f}", f"{strong:.4f}"])
    evidence.table(["$n$", "Mean square for $q = 1/2$", "For $q = 2$"], rows)
