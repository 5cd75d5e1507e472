"""Follow the branch of cusps from the onset, so that the solver needs no guess and cannot jump.

Arb serves here as a fast float whose radius shows when cancellation calls for more precision. A
step is kept only if Newton's method contracts at once, the Jacobian keeps its sign, and neither
field has passed over a feature of the law.
"""

from dataclasses import dataclass

from flint import arb, ctx

from thresholdnet.cusps.equations import Pair, System, cusp_system, solve_linear
from thresholdnet.cusps.problem import Problem
from thresholdnet.errors import NoResult
from thresholdnet.laws import Law
from thresholdnet.laws.balls import BALLS
from thresholdnet.laws.survey import hidden_mass, sample

MAX_BITS = 40_000
MAX_STEPS = 5_000


@dataclass(frozen=True)
class Point:
    excess: arb
    z: Pair
    system: System

    @property
    def orientation(self) -> bool:
        (a, b), (c, d) = self.system.jacobian
        return bool(a * d - b * c > 0)


class Branch:
    """The branch on which block 1 (side = 1) or block 2 (side = -1) is the more active."""

    def __init__(self, problem: Problem, side: int) -> None:
        self.problem, self.side, self.law = problem, side, problem.mode.law
        self.last: Point | None = None
        self.stride = arb(1)  # the next step, in the logarithm of the excess
        self._use(self.law.bits)

    def _use(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise NoResult(f"the cusp cannot be resolved within {MAX_BITS} bits")
        self.bits = bits
        with ctx.workprec(bits):
            self.known = self.problem.constants(BALLS)
            edges = self.law.edges()
            self.floor = min(edges) if len(edges) == len(self.law.components) else None

    def fields(self, problem: Problem, bits: int) -> Pair:
        """The fields at the beta of `problem`, to `bits` bits relative to their distance.

        Successive calls continue from one another, and must come in order of rising beta.
        """
        self.problem = problem
        self._use(max(self.bits, self.law.bits + bits))
        while not self.known["excess"].rel_accuracy_bits() > bits + 20:
            self._use(2 * self.bits)
        target = self.known["excess"].mid()
        point = self.last or self._start(target)
        for _ in range(MAX_STEPS):
            if not point.excess < target:
                self.last = point
                if final := self._correct(point.z, None, arb(2) ** -bits):
                    return final.z
                break
            if self.stride < 1e-9:
                break
            point = self._step(point, target) or point
        raise NoResult(self._ending(point))

    def _start(self, target: arb) -> Point:
        """The cusp so near the onset that the density is a parabola between the fields."""
        with ctx.workprec(self.bits):
            z_c, K = self.known["z_c"], self.known["K"]
            _, f, _, curvature = self.law.jet(z_c, 3)
            r, psi = _on_a_parabola(K * self.side)
        excess = min(target, arb(1 / 64))
        for _ in range(100):
            self._use(max(self.bits, self.law.bits - 2 * int(float(excess.log()))))
            with ctx.workprec(self.bits):
                s = (excess / (1 + excess) * f / -curvature / psi).sqrt().mid()
                z = [(self.known["z_c"] + s * (r + sign)).mid() for sign in (self.side, -self.side)]
                plain = _featureless(self.law, [(z_c, field) for field in z])
            if plain and (point := self._correct(z, excess, arb(1e-4), first=0.02)):
                return point
            excess /= 16
        raise NoResult("no cusp was found near the onset")

    def _step(self, point: Point, target: arb) -> Point | None:
        with ctx.workprec(self.bits):
            excess = min((point.excess * self.stride.exp()).mid(), target)
            # Predict linearly in the root of 1 - beta_c/beta, in which the branch starts straight.
            old, new = (e / (1 + e) for e in (point.excess, excess))
            change = 2 * ((old * new).sqrt() - old) / self.known["beta_c"]
            guess = self._move(point.z, solve_linear(point.system.jacobian, (-change, 0)))
            found = self._correct(guess, excess, arb(1e-4))
            if (
                found
                and found.orientation == point.orientation
                and _adjacent(self.law, point, found)
            ):
                self.stride = min(self.stride * 1.5, arb(1))
                return found
            self.stride = ((excess / point.excess).log() / 2).mid()
            return None

    def _correct(
        self, z: Pair, excess: arb | None, tolerance: arb, first: float = 0.1
    ) -> Point | None:
        """Newton's method at an excess (None: the problem's), or None if it does not contract."""
        allowed = arb(first)
        while True:
            with ctx.workprec(self.bits):
                beta = self.known["beta"] if excess is None else self.known["beta_c"] * (1 + excess)
                jets = [self.law.jet(field, 3) for field in z]
                if not all(c.is_finite() for jet in jets for c in jet):
                    return None
                system = cusp_system(z, jets, beta, self.known["K"])
                if any(p <= 0 for p in system.gaps) or any(jet[1] <= 0 for jet in jets):
                    return None
                step = solve_linear(system.jacobian, [-r for r in system.residual])
                relative = [d / self.reach(z, field) for d, field in zip(step, z, strict=True)]
                size = max(abs(d.mid()) for d in relative)
                if not all(d.rad() < max(tolerance, size) / 256 for d in relative):
                    self._use(self.bits * 3 // 2)
                    continue
                if not size < allowed:
                    return None
                z, allowed = self._move(z, step), max(size / 4, tolerance)
                if size < tolerance:
                    return Point(excess or self.known["excess"].mid(), z, system)

    def reach(self, z: Pair, field: arb) -> arb:
        """The length against which a change of `field` counts as small."""
        half = abs(z[0] - z[1]) / 2
        return (
            half
            if self.floor is None or field - self.floor > half / 8
            else 8 * (field - self.floor)
        )

    def _move(self, z: Pair, step: Pair) -> Pair:
        """Add a step. A field that hugs the edge of the support moves in its logarithm."""
        moved = []
        for field, d in zip(z, step, strict=True):
            height = None if self.floor is None else field - self.floor
            if height is not None and height < abs(z[0] - z[1]) / 16:
                d = height * (d.mid() / height).expm1()
            moved.append((field + d).mid())
        return moved

    def _ending(self, point: Point) -> str:
        with ctx.workprec(self.bits):
            width = abs(point.z[0] - point.z[1])
            beta = self.known["beta_c"] * (1 + point.excess)
            if any(abs(z - edge) < width / 1000 for z in point.z for edge in self.law.edges()):
                why = "a field reaches the edge of the law's support"
            elif self.stride < 1e-9:
                why = "it turns back in beta, or degenerates"
            else:
                why = f"it was given up after {MAX_STEPS} steps"
        return (
            f"the branch of cusps with x1 {'>' if self.side > 0 else '<'} x2 ends near "
            f"beta = {float(beta):.6g} (excess {float(point.excess):.6g}), where {why}"
        )


def _on_a_parabola(K: arb) -> tuple[arb, arb]:
    """For the density 1 - z^2/2 and fields r + 1 and r - 1: the r of the cusp, and 1 - 1/beta."""

    def residual(r: arb, K: arb) -> Pair:
        z = (r + 1, r - 1)
        jets = [(x - x * x * x / 6, 1 - x * x / 2, -x, -1) for x in z]
        return cusp_system(z, jets, 1, K).residual

    low, high, r = arb(-1) / 3, arb(1) / 3, arb(0)
    while K != 0 and high - low > (1 - abs(K)) / 4096:
        low, high = (low, r) if residual(r, K)[1].mid() > 0 else (r, high)
        r = ((low + high) / 2).mid()
    return r, -residual(r, K)[0]


def _adjacent(law: Law, a: Point, b: Point) -> bool:
    moves = list(zip(a.z, b.z, strict=True))
    near = all(abs(new - old) < abs(a.z[0] - a.z[1]) / 2 for old, new in moves)
    return near and _featureless(law, moves)


def _featureless(law: Law, moves: list[tuple[arb, arb]]) -> bool:
    """Whether no move of a field passes over mass that its two ends do not show.

    Each component counts at unit weight, so a light one is seen too. One built-in law hides none.
    """
    return law.stated or all(
        hidden_mass(sample(part, old), sample(part, new)) < BALLS.constant(part.weight) / 10**7
        for part in law.components
        for old, new in moves
    )
