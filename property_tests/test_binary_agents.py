"""The bounds for binary agents, against the master equation of small systems."""

import numpy as np
from hypothesis import strategies as st

from thresholdnet import claim, for_all
from thresholdnet.laws import choose_mode
from thresholdnet.model.equation import Model
from thresholdnet.strategies import MATRIX_KINDS, kinds, laws, row_stochastic
from thresholdnet.suite_support.agents import growth, mean_squares

TIMES = 2.0 ** np.arange(-6, 3)
MOST_AGENTS = {1: 40, 2: 7, 3: 3, 4: 2, 5: 1}  # at a node, by the number of nodes
GAINS = ("q = 0", "0 < q < 1", "q = 1", "q > 1")
SIZES = ("single agents", "unequal numbers of agents")
CLOSE = ("within 10% of bound 1", "within 10% of bound 2")


@st.composite
def populations(draw):
    """Draw a network, the number of agents at each node, and how many of them are active."""
    W = draw(row_stochastic(max(MOST_AGENTS)))
    sizes = [draw(st.integers(1, MOST_AGENTS[len(W)])) for _ in W]
    return W, np.array(sizes), np.array([draw(st.integers(0, n)) for n in sizes])


@claim(
    "ext-binary-agents/master-equation",
    "tested",
    scope="N up to 5, up to 81 states, q up to 4, times from 1/64 to 4, no tolerance",
    says="The mean squares that the master equation gives, with no sampling, obey both bounds.",
)
@for_all(
    (*MATRIX_KINDS, *GAINS, *SIZES, *CLOSE),
    population=populations(),
    law=laws(),
    q=st.sampled_from([0, 1]) | st.integers(1, 99).map(lambda k: k / 100) | st.floats(1.01, 4),
    offset=st.integers(-12, 12),
)
def test_bounds(population, law, q, offset):
    (W, sizes, active), mode = population, choose_mode(law)[0]
    V, height = W.astype(float), float(mode.height)
    # With no offset, a node whose input is 1/2 has its field at the mode.
    model = Model(law, q / height, float(mode.near) + (offset / 8 - q / 2) / height)
    shares, inputs = mean_squares(model, V, sizes, active, TIMES)
    g = growth(q, TIMES)[:, None]
    bounds = g / sizes.min(), g * (V**2 / sizes).sum(axis=1).max()
    reached = (shares / bounds[0]).max(), (inputs / bounds[1]).max()
    assert reached[0] <= 1 and reached[1] <= 1
    met = [q == 0, 0 < q < 1, q == 1, q > 1, len(W) > 1 and sizes.max() == 1, np.ptp(sizes) > 0]
    met += [share > 0.9 for share in reached]
    return kinds(W) | {k for k, yes in zip(GAINS + SIZES + CLOSE, met, strict=True) if yes}
