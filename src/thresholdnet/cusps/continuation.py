"""Follow the branch of cusps from the onset, so that the solver needs no guess and cannot jump.

Arb serves here as a fast float whose radius shows when cancellation calls for more precision. A
step is kept only if Newton's method contracts at once, the Jacobian keeps its sign, and neither
field has passed over a feature of the law.
"""

from dataclasses import dataclass
from functools import lru_cache

from flint import arb, ctx

from thresholdnet.cusps.interpolant import Interpolant
from thresholdnet.cusps.onset import shape
from thresholdnet.errors import NoResult
from thresholdnet.laws import Law
from thresholdnet.laws.evaluation.balls import BALLS, around
from thresholdnet.laws.evaluation.sample_grid import hidden_mass, sample
from thresholdnet.model.cusp_equations import CuspEquations, Pair, cusp_system, solve_linear
from thresholdnet.model.cusp_problem import CuspProblem

MAX_BITS = 40_000
MAX_STEPS = 5_000


@dataclass(frozen=True)
class CuspPoint:
    excess: arb
    z: Pair
    system: CuspEquations[arb]

    @property
    def orientation(self) -> bool:
        (a, b), (c, d) = self.system.jacobian
        return bool(a * d - b * c > 0)


class CuspBranch:
    """The branch on which block 1 (side = 1) or block 2 (side = -1) is the more active."""

    def __init__(self, problem: CuspProblem, side: int) -> None:
        self.problem, self.side, self.law = problem, side, problem.mode.law
        self.flatness = problem.mode.flatness
        self.last: CuspPoint | None = None
        self.solved = [Interpolant(), Interpolant()]  # the last accurate fields, by `_root`
        self.stride = arb(self.flatness)  # the next step, in the logarithm of the excess
        # The tolerance on the way. The smaller gap goes as the cube root of the smaller weight.
        self.rough = arb(1e-4 * float(1 - abs(problem.asymmetry)) ** (1 / 3) / self.flatness)
        self.walking = problem.mode.bits  # the precision on the way

    def _use(self, bits: int) -> None:
        if bits > MAX_BITS:
            raise NoResult(f"the cusp cannot be resolved within {MAX_BITS} bits")
        self.bits = -(-bits // 64) * 64  # the law's constants are computed once for each precision
        with ctx.workprec(self.bits):
            self.known = self.problem.constants()
            self.ends = _finite_ends(self.law, self.bits)

    def box(self, problem: CuspProblem, bits: int) -> list[arb]:
        """Return balls that should hold the fields at the beta of `problem`, and whose Krawczyk
        image should give the values to `bits` bits at the precision `self.bits`.

        Successive calls continue from one another, and must come in order of rising beta.
        """
        point = self._walk(problem)
        cancelled = max(0, -int(1.45 * float(point.excess.log())))
        narrow = bits // 2 + 3 * cancelled // 2 + 12
        self._use(max(self.bits, self.problem.mode.bits + bits + 2 * cancelled - 80))
        if not (final := self._correct(point.z, None, self.rough * arb((1, 7 - narrow // 2)))):
            raise NoResult(self._ending(point))
        with ctx.workprec(self.bits):
            root = self._root(final.excess)
            self.solved = [p.through(root, z) for p, z in zip(self.solved, final.z, strict=True)]
            return [around(z, self.reach(final.z, z) * arb((1, -narrow))) for z in final.z]

    def _walk(self, problem: CuspProblem) -> CuspPoint:
        self.problem = problem
        self._use(self.walking)
        while not self.known["excess"].rel_accuracy_bits() > 64:
            self._use(2 * self.bits)
        target = self.known["excess"].mid()
        point = self.last or self._start(target)
        for _ in range(MAX_STEPS):
            self.last, self.walking = point, self.bits
            if not point.excess < target:
                return point
            if self.stride < 1e-9:
                raise NoResult(self._ending(point))
            point = self._step(point, target) or point
        raise NoResult(self._ending(point, f"it was given up after {MAX_STEPS} steps"))

    def _start(self, target: arb) -> CuspPoint:
        """Find a first cusp, so near the onset that the density is one power between the fields."""
        order, excess = 2 * self.flatness, min(target, arb(8) ** (-2 * self.flatness))
        with ctx.workprec(self.bits):
            _, f, *derivatives = self.law.jet(self.known["z_c"], order + 1)
            r, psi = shape(self.flatness, self.known["K"] * self.side)
        for attempt in range(1, 40):
            self._use(max(self.bits, self.problem.mode.bits - 2 * int(float(excess.log()))))
            with ctx.workprec(self.bits):
                z_c = self.known["z_c"]
                s = (excess / (1 + excess) * f / -derivatives[-1] / psi).root(order).mid()
                z = [(z_c + s * (r + sign)).mid() for sign in (self.side, -self.side)]
                plain = _featureless(self.law, [(z_c, field) for field in z])
            if plain and (point := self._correct(z, excess, self.rough, first=0.02)):
                return point
            excess = (excess / 4 ** (order * (1 + attempt // 4))).mid()
        raise NoResult("no cusp was found near the onset")

    def _step(self, point: CuspPoint, target: arb) -> CuspPoint | None:
        with ctx.workprec(self.bits):
            excess = min((point.excess * self.stride.exp()).mid(), target)
            found = self._correct(self._predict(point, excess), excess, self.rough)
            if (
                found
                and found.orientation == point.orientation
                and _adjacent(self.law, point, found)
            ):
                self.stride = min(self.stride * 1.5, arb(self.flatness))
                return found
            self.stride = ((excess / point.excess).log() / 2).mid()
            return None

    def _root(self, excess: arb) -> arb:
        """Return the root of 1 - beta_c/beta in which the branch is linear at the onset."""
        return (excess / (1 + excess)).root(2 * self.flatness).mid()

    def _predict(self, point: CuspPoint, excess: arb) -> Pair:
        """Predict the fields along the tangent, or a nearby polynomial through solved points."""
        order, old, new = 2 * self.flatness, self._root(point.excess), self._root(excess)
        change = order * old ** (order - 1) * (new - old) / self.known["beta_c"]
        straight = self._move(point.z, solve_linear(point.system.jacobian, (-change, arb(0))))
        if len(self.solved[0].nodes) < 3:
            return straight
        curved = [polynomial(new) for polynomial in self.solved]
        trios = zip(curved, straight, point.z, strict=True)
        return curved if all(abs(c - s) < abs(s - z) / 8 for c, s, z in trios) else straight

    def _correct(
        self, z: Pair, excess: arb | None, tolerance: arb, first: float = 0.1
    ) -> CuspPoint | None:
        """Run Newton's method at an excess (None: the problem's). Return None if it does not
        contract."""
        allowed = arb(first) / self.flatness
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
                    return CuspPoint(excess or self.known["excess"].mid(), z, system)

    def reach(self, z: Pair, field: arb) -> arb:
        """Return the length against which a change of `field` counts as small."""
        return min([abs(z[0] - z[1]) / 2, *(8 * abs(field - end) for end in self.ends)])

    def _move(self, z: Pair, step: Pair) -> Pair:
        """Add a step. A field that hugs an end of the support moves in its logarithm."""
        moved = []
        for field, d in zip(z, step, strict=True):
            for height in (field - end for end in self.ends):
                if abs(height) < abs(z[0] - z[1]) / 16:
                    d = height * (d.mid() / height).expm1()
            moved.append((field + d).mid())
        return moved

    def _ending(self, point: CuspPoint, why: str = "it turns back in beta, or degenerates") -> str:
        with ctx.workprec(self.bits):
            width = abs(point.z[0] - point.z[1])
            beta = self.known["beta_c"] * (1 + point.excess)
            met = [e for e in self.law.edges() if any(abs(z - e) < width / 1000 for z in point.z)]
            if any(edge.overlaps(end) for edge in met for end in self.ends):
                why = "a field reaches the edge of the law's support"
            elif met:
                why = "a field reaches a point at which the law is not smooth"
        return (
            f"the branch of cusps with x1 {'>' if self.side > 0 else '<'} x2 ends near "
            f"beta = {float(beta):.6g} (excess {float(point.excess):.6g}), where {why}"
        )


@lru_cache(maxsize=64)
def _finite_ends(law: Law, precision: int) -> list[arb]:
    return [end for end in law.support() if end.is_finite()]


def _adjacent(law: Law, a: CuspPoint, b: CuspPoint) -> bool:
    moves = list(zip(a.z, b.z, strict=True))
    near = all(abs(new - old) < abs(a.z[0] - a.z[1]) / 2 for old, new in moves)
    return near and _featureless(law, moves)


def _featureless(law: Law, moves: list[tuple[arb, arb]]) -> bool:
    """Return whether no move of a field passes over mass that its two ends do not show.

    Each component counts at unit weight, so a light one is seen too. One built-in law hides none.
    """
    return law.stated or all(
        hidden_mass(sample(part, old), sample(part, new)) < BALLS.constant(part.weight) / 10**7
        for part in law.components
        for old, new in moves
    )
