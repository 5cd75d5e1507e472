"""The equilibria as the stimulus or the coupling varies."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from thresholdnet.api.arguments import Number
from thresholdnet.api.blocks import read_eps
from thresholdnet.api.sweep import Sweep
from thresholdnet.api.system import System, moderate, read_system
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.search import MAX_BLOCKS
from thresholdnet.display import figures
from thresholdnet.display.branches import Branch, BranchesResult, Event, Level
from thresholdnet.display.decimals import nearest, outward
from thresholdnet.errors import InputError, NoResult
from thresholdnet.laws import LawLike
from thresholdnet.model.continuation.family import DENSE
from thresholdnet.model.continuation.survey import Survey
from thresholdnet.model.continuation.symmetry import symmetries
from thresholdnet.model.equation import Vector
from thresholdnet.precision import serial
from thresholdnet.wording import counted

MAX_NODES = 50_000
CERTIFIED_NODES = 16  # the folds of a larger network are not certified
LEVELS = (9, 9, 9, 7, 5, 3, 1, 1)  # in each window, by the number of blocks searched
NETWORK_LEVELS = 5
POINTS, ACTIVITIES = 200_000, 10**7  # no new branch is begun once so many have been computed


@serial()
def branches(
    law: LawLike,
    *,
    beta: Number,
    vary: str,
    from_: Number = None,
    to: Number = None,
    u: Number = None,
    eps: Number = None,
    blocks: int | None = None,
    quotient: object = None,
    network: object = None,
    partition: object = None,
    alpha: Number = 1,
    plot: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> BranchesResult:
    """Follow the equilibria as `vary`, which is "u" or "eps", runs from `from_` to `to`.

    Give all-to-all `blocks`, a `quotient`, a `network`, or none for the scalar equation. With Q for
    their matrix, the equation's is (1 - eps) I + eps Q. A network is read as `network` reads it,
    and the blocks of its `partition` propose its states. `plot` is a PNG, SVG or PDF file.
    """
    if from_ is None:
        from_ = reading.pop("from", None)
    file = figures.destination(plot)
    system = read_system(
        law, beta, alpha, blocks, quotient, network, partition, reading, MAX_BLOCKS
    )
    result = _diagram(_read_sweep(system, vary, from_, to, u, eps))
    figures.save(result.plot, file)
    return result


def _read_sweep(system: System, vary: str, a: Number, b: Number, u: Number, eps: Number) -> Sweep:
    if vary not in ("u", "eps"):
        raise InputError(f"vary is u or eps, not {str(vary)[:60]!r}")
    if a is None or b is None:
        raise InputError(f"give both ends of the range of {vary}: from and to")
    if (u if vary == "u" else eps) is not None:
        raise InputError(f"{vary} is varied, so it cannot be given a value too")
    if len(system) > MAX_NODES:
        raise InputError(f"the network has {len(system):,} nodes, and the limit is {MAX_NODES:,}")
    low, high = sorted((moderate(a, "from"), moderate(b, "to")))
    if vary == "u":
        sweep = Sweep(system, None, system.fixed_eps(eps), (low, high))
    elif len(system) == 1:
        raise InputError("the scalar equation has no eps: give blocks, a quotient or a network")
    elif u is None:
        raise InputError("give the stimulus u at which eps is varied")
    else:
        sweep = Sweep(system, moderate(u, "u"), None, (read_eps(low), read_eps(high)))
    if any(q - p <= 1e-14 * max(abs(p), abs(q)) for p, q in (sweep.span, sweep.family.span)):
        raise InputError("from and to must differ, within their first 14 digits")
    return sweep


def _diagram(sweep: Sweep) -> BranchesResult:
    system, n, proved = sweep.system, len(sweep.system), {}

    def seeds(level: float) -> Vector:
        states, proved[level] = sweep.equilibria(level)
        return states

    group = symmetries(system.exact()) if sweep.searches_all else np.arange(n)[None]
    survey = Survey(sweep.family, group, min(POINTS, ACTIVITIES // n))
    survey.run(seeds, LEVELS[n - 1] if sweep.searches_all else NETWORK_LEVELS)
    if not survey.orbits:
        raise NoResult("no equilibrium could be isolated and followed in this range")
    levels = [
        Level(float(sweep.exact(level)), len(seeds), proved[level], survey.accounts_for(level))
        for level, seeds in sorted(survey.seeds.items())
    ]
    found = sorted(_branches(sweep, survey), key=lambda branch: not branch.homogeneous)
    events = sorted(_events(sweep, survey), key=lambda e: (e.parameter, e.kind, tuple(e.y)))
    vary = "u" if sweep.u is None else "eps"
    notes = (*system.notes, *_caveats(sweep, survey, vary, levels, events))
    return BranchesResult(
        vary,
        tuple(found),
        tuple(events),
        tuple(levels),
        system.names,
        system.groups,
        system.network is not None,
        notes,
    )


def _branches(sweep: Sweep, survey: Survey) -> Iterator[Branch]:
    for orbit in survey.orbits:
        path = orbit.path
        y = sweep.family.frame.law.cdf(path.x[:, :-1])
        parameter = sweep.parameters(path.x[:, -1])
        for image in orbit.images:
            yield Branch(parameter, y[:, path.pattern.labels[image]], path.stable, path.closed)


def _events(sweep: Sweep, survey: Survey) -> Iterator[Event]:
    """A certificate carries over to the images of a fold, since the symmetries are exact."""
    for event, images in survey.events():
        point, enclosure = event.point, None
        parameter, y = float(sweep.parameters(point.x[-1])), point.y[point.pattern.labels]
        if event.kind == "fold" and len(y) <= CERTIFIED_NODES:
            with suppress(Refused):
                ball, activities = sweep.certified_fold(point)
                parameter, y, enclosure = (
                    float(ball),
                    np.array(activities, float),
                    outward(ball, 20),
                )
        yield from (Event(event.kind, parameter, y[image], enclosure) for image in images)


def _caveats(
    sweep: Sweep, survey: Survey, vary: str, levels: list[Level], events: list[Event]
) -> Iterator[str]:
    def where(values: list[float]) -> str:
        shown = ", ".join(nearest(value, 8) for value in values[:5])
        return f"{vary} = {shown}" + (f" and {len(values) - 5:,} more" if len(values) > 5 else "")

    if not sweep.searches_all:
        yield (
            "the network is too large for a complete search, so branches are not shown complete: "
            "they are those through its certified stable states and its homogeneous ones"
        )
    elif unproved := [level.parameter for level in levels if not level.complete]:
        yield f"the list of equilibria is not shown complete at {where(unproved)}"
    if missed := [level.parameter for level in levels if not level.matched]:
        yield f"the branches do not pass once through each equilibrium found at {where(missed)}"
    if cut := sorted(end for orbit in survey.orbits for end in orbit.path.cut):
        yield f"a branch was not followed beyond {where(list(sweep.parameters(np.array(cut))))}"
    if sweep.searches_all and survey.beside_a_crossing() is not None:
        yield "not every crossing was searched on both sides: a short branch may leave one unseen"
    if sweep.family.frame.faint:
        yield "beta is too near the onset for floating point: folds and crossings may be missed"
    if survey.budget <= 0:
        yield "the limit on points was reached, and no further branch was begun"
    if len(sweep.system) > DENSE:
        yield f"with more than {DENSE} nodes, crossings are not all looked for"
    if open_folds := sum(event.kind == "fold" and not event.certified for event in events):
        large = len(sweep.system) > CERTIFIED_NODES
        why = (
            f"the limit is {CERTIFIED_NODES} nodes" if large else "degenerate, or at a corner of F"
        )
        yield f"{counted(open_folds, 'fold')} not certified: {why}"
