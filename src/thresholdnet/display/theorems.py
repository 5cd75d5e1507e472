"""Which theorems apply to one network in one setting, and what they give there."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from thresholdnet.display.lines import wrapped
from thresholdnet.display.setting import Setting
from thresholdnet.model.boxes import Boxes

STATEMENTS = {  # the id and the title of each, by its key in the JSON
    "contraction": ("thm-2.2", "Contraction"),
    "spectral_ordering": ("thm-3.2", "Spectral ordering"),
    "sharp_lift": ("ext-sharp-lift", "Stability of lifts"),
    "multistability": ("ext-uniform-multistability", "Multistability"),
    "error_bound": ("ext-error-bound", "Error of the quotient"),
}


@dataclass(frozen=True)
class Outcome:
    """`says` is what the theorem gives, or else why it does not apply."""

    applies: bool
    says: str
    values: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Theorems:
    """An outcome for each theorem. `blocks` are those of the error bound. Each labelling of the
    `groups` has one of the `boxes`."""

    setting: Setting
    contraction: Outcome
    spectral_ordering: Outcome
    sharp_lift: Outcome
    multistability: Outcome
    error_bound: Outcome
    blocks: np.ndarray
    groups: np.ndarray
    boxes: Boxes | None

    def outcomes(self) -> list[tuple[str, str, Outcome]]:
        """The id, the title and the outcome of each theorem."""
        return [(*names, getattr(self, key)) for key, names in STATEMENTS.items()]

    def __repr__(self) -> str:
        ids = ", ".join(id for id, _, outcome in self.outcomes() if outcome.applies)
        return f"<Theorems that apply: {ids or 'none'}>"

    def __str__(self) -> str:
        lines = [f"Theorems for {self.setting}"]
        for id, title, outcome in self.outcomes():
            lines.append(f"  {title} ({id}) {'applies' if outcome.applies else 'does not apply'}.")
            lines.append(wrapped(outcome.says, "    "))
        return "\n".join(lines)

    def as_json(self) -> dict[str, Any]:
        return self.setting.as_json() | {
            key: {"statement": id, "applies": outcome.applies, "says": outcome.says}
            | _plain(outcome.values)
            for key, (id, _, outcome) in zip(STATEMENTS, self.outcomes(), strict=True)
        }


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(x) for key, x in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return f"{value:f}" if isinstance(value, Decimal) else value
