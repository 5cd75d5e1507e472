"""The stable states that were found on a network: their JSON, their table and their picture."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from thresholdnet.decimals import places
from thresholdnet.networks.stable_states import StableStates
from thresholdnet.results.lines import table_lines, wrapped
from thresholdnet.wording import counted, printable

PLACES, SHOWN_PLACES = 10, 6
SHOWN_STATES, SHOWN_BLOCKS = 8, 6
NAMED = 20  # the most blocks or states that a picture names


@dataclass(frozen=True, eq=False, repr=False)
class NetworkState:
    """A limit of the flow. `activities` is in the order of the network's nodes.

    If it is `certified`, an invariant box round it holds exactly one equilibrium, which is stable,
    and `enclosures` bound that equilibrium's means. Otherwise everything here is numerical.
    """

    activities: np.ndarray
    means: Mapping[str, float]
    heterogeneous: bool
    enclosures: tuple[np.ndarray, np.ndarray] | None

    @property
    def certified(self) -> bool:
        return self.enclosures is not None

    @property
    def kind(self) -> str:
        kind = "unequal" if self.heterogeneous else "equal"
        return kind if self.certified else f"{kind}, NOT certified"

    def digits(self, decimals: int) -> Iterator[str]:
        """Yield the block means as text. For a certified state, only proved digits are given."""
        values = zip(*self.enclosures, strict=True) if self.enclosures else self.means.values()
        return (places(value, decimals) for value in values)

    def as_json(self) -> dict[str, Any]:
        return {
            "means": dict(zip(self.means, self.digits(PLACES), strict=True)),
            "heterogeneous": self.heterogeneous,
            "certified": self.certified,
        }

    def __repr__(self) -> str:
        names = [printable(name, 16) for name in list(self.means)[:SHOWN_BLOCKS]]
        means = [f"{a} {x}" for a, x in zip(names, self.digits(SHOWN_PLACES), strict=False)]
        if len(self.means) > SHOWN_BLOCKS:
            means.append("...")
        return f"<NetworkState: {self.kind}; means {', '.join(means)}>"


@dataclass(frozen=True, eq=False, repr=False)
class StateSearch:
    """The distinct states, and how they were sought. Their means are over the blocks `labels`."""

    states: tuple[NetworkState, ...]
    labels: np.ndarray
    names: tuple[str, ...]
    labellings: int  # how many starts were tried
    unconverged: int  # how many of those reached no limit
    says: str
    core: int  # the nodes of the largest strongly connected class
    dividing: int  # how many certified states are unequal within that class

    @property
    def unequal(self) -> int:
        return sum(state.certified and state.heterogeneous for state in self.states)

    def __repr__(self) -> str:
        found, tried = counted(len(self.states), "state"), counted(self.labellings, "start")
        return f"<StateSearch: {found} from {tried}>"

    def lines(self) -> Iterator[str]:
        names = [printable(name, 12) for name in self.names[:SHOWN_BLOCKS]]
        rest = ["..."] if len(self.names) > SHOWN_BLOCKS else []
        rows = [
            [
                str(k),
                *(x for _, x in zip(names, s.digits(SHOWN_PLACES), strict=False)),
                *rest,
                s.kind,
            ]
            for k, s in enumerate(self.states[:SHOWN_STATES], 1)
        ]
        yield from table_lines([["", *names, *rest, ""], *rows]) if rows else ()
        if (more := len(self.states) - SHOWN_STATES) > 0:
            yield f"    ... and {counted(more, 'more state')}; --format json has them all."
        yield wrapped(self.says, "    ")

    def plot(self, ax: Any) -> None:
        """Draw a row for each state. The nodes run block by block, in the order of their activity
        in the first unequal state."""
        X = np.array([state.activities for state in self.states]).reshape(-1, len(self.labels))
        guide = [state.activities for state in self.states if state.heterogeneous][:1]
        X, count = X[:, np.lexsort([*guide, self.labels])], len(self.states)
        extent = (0, len(self.labels), max(count, 1) + 0.5, 0.5)
        image = ax.imshow(
            X if count else [[np.nan]], "Greys", vmin=0, vmax=1, aspect="auto", extent=extent,
            interpolation="nearest",
        )  # fmt: skip
        ax.figure.colorbar(image, ax=ax, label="activity")
        ax.set(xlabel="nodes, block by block", ylabel="state")
        if count <= NAMED:
            ax.hlines(np.arange(1.5, count), 0, len(self.labels), "white", linewidth=3)
        rows = [
            (k, f"{k}: {state.kind}")
            for k, state in enumerate(self.states, 1)
            if count <= NAMED or k % 8 == 1 or not state.certified
        ]
        ax.set_yticks([k for k, _ in rows], [label for _, label in rows])
        if len(self.names) <= NAMED:
            ends = np.cumsum(sizes := np.bincount(self.labels))
            ax.vlines(ends[:-1], 0.5, count + 0.5, "black", linewidth=1)
            names = [printable(name, 16) for name in self.names]
            ax.set_xticks(ends - sizes / 2, names, parse_math=False, rotation=90 * (len(names) > 6))


def state_search(found: StableStates) -> StateSearch:
    search, names = found.search, found.blocks.names
    says = f"{search.legend}The search followed {counted(search.starts, 'different start')}"
    if search.every_labelling:
        says += ", among them every low and high labelling of your blocks"
    says += f", with no slow eigenvectors, since {search.failure}." if search.failure else "."
    if search.unconverged:
        says += f" {search.unconverged:,} of them did not converge."
    if found.complete:
        says += " There is no other linearly stable state."
    else:
        if search.growing is not None:
            growth = "may grow with more --starts" if search.growing else "had stopped growing"
            says += f" The count {growth}."
        says += " Other stable states may exist, so the count is a lower bound."
    states = tuple(
        NetworkState(s.x, dict(zip(names, s.means.tolist(), strict=True)), s.unequal, s.bounds)
        for s in found.states
    )
    dividing, tally = sum(s.divides for s in found.states), (search.starts, search.unconverged)
    return StateSearch(states, found.blocks.labels, names, *tally, says, found.core, dividing)
