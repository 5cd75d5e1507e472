"""The Krawczyk test for a zero of a C1 map in a box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat

from thresholdnet.errors import NoResult

Box = Sequence[arb]


class Refused(NoResult):
    """A certificate could not be given. The message says which step failed."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Refused(reason)


def nonzero(x: arb) -> bool:
    return bool(x > 0 or x < 0)


@dataclass(frozen=True)
class Map:
    """A map and its Jacobian. Each must enclose its true values over the whole box it is given."""

    value: Callable[[Box], Sequence[arb]]
    jacobian: Callable[[Box], Sequence[Sequence[arb]]]


def image(G: Map, box: Box) -> list[arb]:
    """K = c - Y G(c) + (I - Y G'(box)) (box - c), which holds every zero of G in the box.

    c is the centre of the box. Any matrix Y is sound, and an approximate inverse is the useful one.
    """
    n = len(box)
    centre = [x.mid() for x in box]
    J = arb_mat(G.jacobian(box))
    require(
        all(x.is_finite() for x in (*box, *J.entries())), "the Jacobian is not finite in the box"
    )
    Y = J.mid().inv(nonstop=True).mid()
    identity = arb_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])
    offset = arb_mat(n, 1, [x - c for x, c in zip(box, centre, strict=True)])
    K = arb_mat(n, 1, centre) - Y * arb_mat(n, 1, G.value(centre)) + (identity - Y * J) * offset
    require(all(x.is_finite() for x in K.entries()), "the map is not finite, or is singular")
    return list(K.entries())


def inside(inner: Box, outer: Box) -> bool:
    """Whether one finite box lies in the interior of another."""
    return all(
        x.is_finite() and y.is_finite() and y.contains_interior(x)
        for x, y in zip(inner, outer, strict=True)
    )


def apart(one: Box, other: Box) -> bool:
    return any(nonzero(x - y) for x, y in zip(one, other, strict=True))


def unique_zero(G: Map, box: Box) -> list[arb]:
    """Prove that G has exactly one zero in the box, and return a smaller box that holds it.

    Success means that K lies in the interior of the box. If G has balls for parameters, the
    statement holds for every value of them.
    """
    K = image(G, box)
    require(inside(K, box), "the Krawczyk image does not lie inside the box")
    return K


def tighten(G: Map, box: Box) -> Box:
    """A smaller box around the same zeros."""
    for _ in range(60):
        K = image(G, box)
        if not sum(x.rad() for x in K) < 0.99 * sum(x.rad() for x in box):
            break
        box = K
    return box
