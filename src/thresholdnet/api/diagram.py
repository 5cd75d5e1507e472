"""The branches and events of a sweep, with what could not be shown of them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from thresholdnet.certify.folds import symmetric
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.continuation.branch_search import OFFSET, BranchSearch
from thresholdnet.continuation.paths import Path
from thresholdnet.continuation.sweep import Sweep
from thresholdnet.continuation.symmetry import symmetries
from thresholdnet.continuation.window import within
from thresholdnet.decimals import nearest, outward
from thresholdnet.errors import NoResult
from thresholdnet.model.coupled_system import DENSE
from thresholdnet.model.equation import Vector
from thresholdnet.results.branches import Branch, BranchesResult, Event, Level
from thresholdnet.wording import counted

CERTIFIED_NODES = 16  # the folds of a larger network are not certified
LEVELS = (9, 9, 9, 7, 5, 3, 1, 1)  # in each window, by the number of blocks searched
NETWORK_LEVELS = 5
POINTS, ACTIVITIES = 200_000, 10**7  # no new branch is begun once so many have been computed
RESOLUTION = 1e-13  # of a window, as a share of beta, or of 1 if eps varies


def diagram(asked: Sweep) -> BranchesResult:
    """Compute the diagram. A narrow range is cut from a wider one, so zooming changes no event."""
    sweep, system, n, proved = asked.widened(), asked.system, len(asked.system), {}
    low, high = map(sweep.level, asked.span)

    def seeds(level: float) -> Vector:
        states, proved[level] = sweep.equilibria(level)
        return states

    group = symmetries(system.exact()) if sweep.searches_all else np.arange(n)[None]
    search = BranchSearch(sweep.family, group, min(POINTS, ACTIVITIES // n))
    search.run(seeds, LEVELS[n - 1] if sweep.searches_all else NETWORK_LEVELS)
    for level in () if sweep is asked else (low + OFFSET * (high - low), low, high):
        search.search_at(level, seeds)
    if not search.orbits:
        raise NoResult("no equilibrium could be isolated and followed in this range")
    found = [b for orbit in search.orbits for b in _branches(sweep, orbit.path, orbit.images)]
    events = _with_stability([*_events(sweep, search, asked)], found, sweep)
    levels = [
        Level(float(sweep.exact(level)), len(seeds), proved[level], search.accounts_for(level))
        for level, seeds in sorted(search.seeds.items())
        if sweep is asked or low < level < high
    ]
    if sweep is not asked:
        parts = (
            (p, orbit.images) for orbit in search.orbits for p in within(orbit.path, low, high)
        )
        found = [branch for part, images in parts for branch in _branches(asked, part, images)]
        first, last = (_end(asked, level, found) for level in asked.family.span)
        levels = [first, *levels, last]
    doubts = tuple(_caveats(asked, search, levels))
    return BranchesResult(
        asked.vary,
        tuple(sorted(found, key=lambda branch: not branch.homogeneous)),
        tuple(sorted(events, key=lambda e: (e.parameter, e.kind, tuple(e.y)))),
        tuple(levels),
        system.names,
        system.groups,
        system.network is not None,
        (*system.notes, *doubts, *_uncertified(asked, events)),
        bool(doubts),
    )


def _end(sweep: Sweep, level: float, branches: list[Branch]) -> Level:
    """Check one end of a narrow range: as many branches must end there as there are equilibria."""
    (states, complete), value = sweep.equilibria(level), float(sweep.exact(level))
    ends = sum(int((branch.parameter[[0, -1]] == value).sum()) for branch in branches)
    return Level(
        value, len(states), complete, ends == len(states) if complete else ends >= len(states)
    )


def _branches(sweep: Sweep, path: Path, images: np.ndarray) -> Iterator[Branch]:
    y = sweep.family.scales.law.cdf(path.x[:, :-1])
    parameter = sweep.parameters(path.x[:, -1])
    for image in images:
        yield Branch(parameter, y[:, path.pattern.labels[image]], path.stable, path.closed)


def _events(sweep: Sweep, search: BranchSearch, asked: Sweep) -> Iterator[Event]:
    low, high = map(float, asked.span)
    for event, images in search.events():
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
        if sweep is asked or low <= parameter <= high:
            carried = symmetric(sweep.system, images) if enclosure else [False] * len(images)
            for image, certified in zip(images, carried, strict=True):
                yield Event(event.kind, parameter, y[image], enclosure if certified else None)


def _with_stability(events: list[Event], branches: list[Branch], sweep: Sweep) -> list[Event]:
    """Mark as changing stability the events nearest to each end of a stable part of a branch."""
    width = float(sweep.span[1] - sweep.span[0])
    places = np.array([[event.parameter / width, *event.y] for event in events])
    changes = np.zeros(len(events), dtype=bool)
    for branch in branches if events else ():
        steps = np.flatnonzero(np.diff(branch.stable))
        for k in steps + branch.stable[steps]:
            distances = abs(places - [branch.parameter[k] / width, *branch.y[k]]).max(axis=1)
            changes |= distances < min(distances.min() + 1e-9, 1e-4)
    return [replace(e, changes_stability=bool(c)) for e, c in zip(events, changes, strict=True)]


def _caveats(sweep: Sweep, search: BranchSearch, levels: list[Level]) -> Iterator[str]:
    """Yield each reason why a branch or an event may be missing."""
    vary, (low, high) = sweep.vary, sweep.family.span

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
    cuts = sorted(cut for orbit in search.orbits for cut in orbit.path.cut)
    for reason in dict.fromkeys(reason for _, reason in cuts):
        ends = [float(sweep.exact(end)) for end, why in cuts if why == reason]
        yield f"a branch was not followed beyond {where(ends)}: {reason}"
    if high - low < RESOLUTION * (1 if vary == "eps" else sweep.family.scales.beta):
        yield "the range is too narrow for floating point: only certified folds are placed in it"
    if sweep.searches_all and search.beside_a_crossing() is not None:
        yield "a short branch that starts at one of the crossings may have been missed"
    if sweep.family.scales.faint:
        yield "beta is too near the onset for floating point: folds and crossings may be missed"
    if search.budget <= 0:
        yield "the limit on points was reached, and no further branch was begun"
    if len(sweep.system) > DENSE:
        yield f"with more than {DENSE} nodes, crossings are not all looked for"


def _uncertified(sweep: Sweep, events: list[Event]) -> Iterator[str]:
    if open_folds := sum(event.kind == "fold" and not event.certified for event in events):
        large = len(sweep.system) > CERTIFIED_NODES
        why = (
            f"the limit is {CERTIFIED_NODES} nodes" if large else "degenerate, or at a corner of F"
        )
        yield f"{counted(open_folds, 'fold')} not certified: {why}"
