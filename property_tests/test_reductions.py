"""Beyond the paper: the stability of lifts, the invariant boxes, and the error of a quotient."""

import numpy as np
from hypothesis import strategies as st

from thresholdnet import claim, for_all
from thresholdnet.laws import choose_mode
from thresholdnet.model.boxes import unimodal_boxes
from thresholdnet.model.error_bound import error_bound, errors, fading_bound
from thresholdnet.model.quotient import defect, outside
from thresholdnet.networks.spectra import spectrum
from thresholdnet.strategies import (
    MATRIX_KINDS,
    PARTITION_KINDS,
    equitable,
    kinds,
    models,
    row_stochastic,
    states,
)

TIMES = np.array([0, 0.1, 0.5, 1, 2, 4])
SHARES = st.sampled_from([0, 0.3, 0.7, 0.999999])  # of eps_0
BLOCKS = st.lists(st.integers(0, 2), min_size=6, max_size=6)


def partition(blocks, n):
    return np.unique(blocks[:n], return_inverse=True)[1]


def weakened(C, is_high, eps):
    """C with its arcs between labels scaled so that the largest share is eps. What a node loses
    goes to its arcs within its label, or to a self-loop if it has none."""
    across = C.astype(float) * (is_high[:, None] != is_high)
    within = C.astype(float) - across
    within += np.diag(within.sum(axis=1) == 0)
    if across.any():
        across *= eps / across.sum(axis=1).max()
    return across + within * ((1 - across.sum(axis=1)) / within.sum(axis=1))[:, None]


def box_case(C, model, is_high, share):
    """The network, the corners of its box, the gain over the box, and the kinds of the case."""
    boxes = unimodal_boxes(model)
    eps = share * min(boxes.margins())
    W, ((_, top), (bottom, _)) = weakened(C, is_high, eps), boxes.fields(eps)
    q = model.beta * model.law.pdf([top, bottom]).max()
    edge = share > 0.99 and outside(W, is_high).any()
    return (
        W,
        *boxes.corners(is_high),
        q,
        kinds(C, model) | ({"at the threshold"} if edge else set()),
    )


@claim(
    "ext-sharp-lift/spectra",
    "tested",
    scope="N up to 12, any block-constant state, tolerance 1e-9",
    says="The quotient and the lift have the same largest real part of an eigenvalue.",
)
@for_all(
    (*MATRIX_KINDS, *PARTITION_KINDS, "zero density", "unstable", "stable with a gain above one"),
    network=equitable(),
    model=models() | models("multistable", "gamma(4, 0.8)"),
    y=states(4),
)
def test_same_abscissa(network, model, y):
    W, B, y = network.W.astype(float), network.B.astype(float), y[: len(network.B)]
    reduced, gains = spectrum(model.jacobian(B, y)).real.max(), model.gains(B, y)
    assert abs(spectrum(model.jacobian(W, y[network.labels])).real.max() - reduced) < 1e-9
    met = {
        "zero density": model.beta > 0 and not gains.all(),
        "unstable": reduced > 0,
        "stable with a gain above one": reduced < 0 and gains.max() > 1,
    }
    return kinds(network) | {kind for kind in met if met[kind]}


@claim(
    "ext-uniform-multistability/boxes",
    "tested",
    scope="N up to 6, unimodal laws, tolerance 1e-12",
    says="The equilibrium map sends the box into itself and contracts it, and the box holds a "
    "stable equilibrium.",
)
@for_all(
    (*MATRIX_KINDS, "near a fold", "at the threshold"),
    C=row_stochastic(),
    model=models("multistable"),
    blocks=BLOCKS,
    share=SHARES,
    place=states(6),
)
def test_boxes(C, model, blocks, share, place):
    W, lower, upper, q, met = box_case(C, model, partition(blocks, len(C)) == 1, share)
    fixed = model.equilibrium(W, np.where(partition(blocks, len(C)) == 1, upper, lower))
    assert q < 1 and model.abscissa(W, fixed) < 0
    for x in (lower, upper, fixed, lower + place[: len(C)] * (upper - lower)):
        image = x + model.velocity(W, x)
        assert (lower - 1e-12 <= image).all() and (image <= upper + 1e-12).all()
        assert abs(image - fixed).max() <= q * abs(x - fixed).max() + 1e-12
        assert model.gains(W, x).max() <= q + 1e-12
    return met


@claim(
    "ext-error-bound/trajectories",
    "tested",
    scope="N up to 6, any partition into up to 3 blocks, times up to 4, tolerance 1e-8",
    says=r"The error obeys the second bound if $\beta L_f < 1$, and the first one inside a box.",
)
@for_all(
    (
        *MATRIX_KINDS,
        *("near a fold", "at the threshold", "starts apart"),
        *("defect matters in the cube", "defect matters in a box"),
    ),
    C=row_stochastic() | row_stochastic(min_size=3),
    model=models(),
    blocks=BLOCKS,
    share=SHARES,
    y=states(3),
    x=st.none() | states(6),
)
def test_error_bound(C, model, blocks, share, y, x):
    labels, q = partition(blocks, len(C)), model.beta * float(choose_mode(model.law)[0].height)
    if q < 1:
        W, lower, upper, met = C.astype(float), 0, 1, kinds(C)
        bound, region = fading_bound, "the cube"
    else:
        W, lower, upper, q, met = box_case(C, model, labels == 1, share)
        bound, region = error_bound, "a box"
    x = lower + (y[labels] if x is None else x[: len(C)]) * (upper - lower)
    y = (lower + y[labels] * (upper - lower))[np.unique(labels, return_index=True)[1]]
    error = errors(model, W, labels, x, y, TIMES)
    assert (error <= bound(q, defect(W, labels), error[0], TIMES) + 1e-8).all()
    if (error > bound(q, 0, error[0], TIMES) + 1e-8).any():
        met.add(f"defect matters in {region}")
    return met | ({"starts apart"} if error[0] else set())
