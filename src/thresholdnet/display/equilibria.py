"""The result of `equilibria`."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

Interval = tuple[Decimal, Decimal]


@dataclass(frozen=True)
class Equilibrium:
    """`y` has 20 decimal places. An equilibrium that is not stable has a positive eigenvalue."""

    y: tuple[Decimal, ...]
    stable: bool
    enclosure: tuple[Interval, ...]


@dataclass(frozen=True, repr=False)
class EquilibriaResult:
    """The equilibria are distinct, and any other lies in one of the `undecided` boxes."""

    equilibria: tuple[Equilibrium, ...]
    undecided: tuple[tuple[Interval, ...], ...]
    boxes: int
    budget: int
    notes: tuple[str, ...]

    @property
    def complete(self) -> bool:
        return not self.undecided

    def as_json(self) -> dict[str, Any]:
        return {
            "complete": self.complete,
            "equilibria": [
                {
                    "y": [f"{x:f}" for x in e.y],
                    "stable": e.stable,
                    "enclosure": _strings(e.enclosure),
                }
                for e in self.equilibria
            ],
            "undecided": list(map(_strings, self.undecided)),
            "boxes": self.boxes,
            "budget": self.budget,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        status = "proved complete" if self.complete else "NOT complete"
        stable = sum(e.stable for e in self.equilibria)
        lines = [f"Equilibria: {len(self.equilibria)}, of which {stable} stable; {status}"]
        for e in self.equilibria:
            kind = "stable" if e.stable else "unstable"
            lines.append(f"  {kind:<8}  " + "  ".join(f"{x:.12f}" for x in e.y))
        if not self.complete:
            lines.append(f"Undecided, after {self.boxes} boxes of a budget of {self.budget}:")
            lines += ["  " + " x ".join(f"[{a}, {b}]" for a, b in box) for box in self.undecided]
        return "\n".join(lines)


def _strings(box: tuple[Interval, ...]) -> list[list[str]]:
    return [[str(low), str(high)] for low, high in box]
