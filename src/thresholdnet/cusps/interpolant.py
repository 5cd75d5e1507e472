"""A polynomial through the last points of a curve, from which to guess the next."""

from dataclasses import dataclass

from flint import arb

MAX_NODES = 12


@dataclass(frozen=True)
class Interpolant:
    """A polynomial in Newton's form, newest node first, so that adding a point takes one pass."""

    nodes: tuple[arb, ...] = ()
    differences: tuple[arb, ...] = ()

    def through(self, at: arb, value: arb) -> "Interpolant":
        """Return the polynomial with one more point, unless that is not clearly beyond the last."""
        if self.nodes and not at > self.nodes[0]:
            return self
        nodes, differences = self.nodes[: MAX_NODES - 1], [value]
        for node, old in zip(nodes, self.differences, strict=False):
            differences.append((differences[-1] - old) / (at - node))
        return Interpolant((at, *nodes), tuple(differences))

    def __call__(self, at: arb) -> arb:
        value = arb(0)
        for node, difference in zip(self.nodes[::-1], self.differences[::-1], strict=True):
            value = difference + (at - node) * value
        return value.mid()
