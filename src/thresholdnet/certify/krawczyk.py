"""The Krawczyk test for a zero of a C1 map in a box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import acb_mat, arb, arb_mat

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
    """Return K = c - Y G(c) + (I - Y G'(box)) (box - c), which holds every zero of G in the box.

    c is the centre of the box. Any matrix Y is sound, and an approximate inverse is the useful one.
    """
    n = len(box)
    centre = [x.mid() for x in box]
    J = arb_mat(G.jacobian(box))
    require(
        all(x.is_finite() for x in (*box, *J.entries())), "the Jacobian is not finite in the box"
    )
    Y = J.mid().inv(nonstop=True).mid()
    offset = arb_mat(n, 1, [x - c for x, c in zip(box, centre, strict=True)])
    K = arb_mat(n, 1, centre) - Y * arb_mat(n, 1, G.value(centre)) + (1 - Y * J) * offset
    require(all(x.is_finite() for x in K.entries()), "the map is not finite, or is singular")
    return list(K.entries())


def inside(inner: Box, outer: Box) -> bool:
    """Return whether one finite box lies in the interior of another."""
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


def regular(jacobian: Sequence[Sequence[arb]]) -> bool:
    """Return whether every matrix J in these balls is proved invertible.

    The test is that a power of I - Y J has norm below 1. A map with this Jacobian on a box then has
    at most one zero there, by the mean value theorem.
    """
    J = arb_mat(jacobian)
    E = 1 - J.mid().inv(nonstop=True).mid() * J
    return bool(norm(E) < 1 or norm(E**8) < 1)


def norm(M: arb_mat | acb_mat) -> arb:
    """An exact upper bound on the largest absolute row sum of a real or complex matrix, or NaN."""
    sums = [sum(map(abs, row), arb()).upper() for row in M.tolist()]
    return max(sums) if all(x.is_finite() for x in sums) else arb("nan")


def tighten(G: Map, box: Box) -> Box:
    """Shrink a box by Krawczyk steps, losing no zero. They may not contract: check the width."""
    for _ in range(60):
        K = image(G, box)
        if not sum(x.rad() for x in K) < 0.99 * sum(x.rad() for x in box):
            break
        box = K
    return box
