"""Certificates for the invariant boxes. They bound the density, so it need not be unimodal."""

from dataclasses import replace

from flint import arb

from thresholdnet.certify.density import density_bound
from thresholdnet.certify.krawczyk import require
from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import ranges
from thresholdnet.model.boxes import Boxes, Pair


def certify_boxes(
    law: Law, beta: arb, stimulus: arb, states: Pair[arb], fields: Pair[arb]
) -> Boxes[arb]:
    """Prove the hypotheses of `Boxes`, and that eps_0 is positive.

    `states` must enclose two scalar equilibria. `fields` is any guess at z1 and z2.
    """
    (low, high), (z1, z2) = states, fields
    bottom, top = stimulus + beta * low, stimulus + beta * high
    require(bottom < z1 < z2 < top, "the fields are not shown to lie in order")
    for ends in ((bottom, z1), (z2, top)):
        require(beta * density_bound(law, *ends) < 1, "beta f is not shown to stay below 1")
    boxes = Boxes(beta, stimulus, low, ranges(law, z1)[0], ranges(law, z2)[0], high, z1, z2)
    require(all(eps > 0 for eps in boxes.margins()), "eps_0 is not shown to be positive")
    return boxes


def threshold(boxes: Boxes[arb]) -> arb:
    """A lower bound on eps_0. Arb's min and max keep a NaN, which Python's can drop."""
    return arb.min(*boxes.margins()).lower()


def shrunk(law: Law, boxes: Boxes[arb], eps: arb) -> Boxes[arb]:
    """Boxes within these whose eps_0 is still above eps, and whose gain is smaller.

    z1 and z2 move towards the ends of the ranges of fields. That keeps the hypotheses of `Boxes`.
    """
    for _ in range(60):
        (_, top), (bottom, _) = boxes.fields(eps)
        z1, z2 = ((boxes.z1 + 3 * top) / 4).mid(), ((boxes.z2 + 3 * bottom) / 4).mid()
        inner = replace(boxes, a=ranges(law, z1)[0], b=ranges(law, z2)[0], z1=z1, z2=z2)
        if not (top < z1 < boxes.z1 and boxes.z2 < z2 < bottom and eps < threshold(inner)):
            break
        boxes = inner
    return boxes


def box_gain(law: Law, boxes: Boxes[arb], eps: arb) -> arb:
    """An upper bound on beta f at every field that the boxes give rise to at this coupling."""
    return (
        boxes.beta * arb.max(*(density_bound(law, *ends) for ends in boxes.fields(eps)))
    ).upper()
