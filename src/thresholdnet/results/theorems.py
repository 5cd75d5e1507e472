"""Which theorems apply to one network in one setting, and what they give there."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from thresholdnet.model.boxes import Boxes
from thresholdnet.model.setting import Setting
from thresholdnet.results.lines import wrapped
from thresholdnet.wording import assuming

STATEMENTS = {  # the id and the title of each, by its key in the JSON
    "contraction": ("thm-2.2", "Contraction"),
    "spectral_ordering": ("thm-3.2", "Spectral ordering"),
    "sharp_lift": ("ext-sharp-lift", "Stability of lifts"),
    "multistability": ("ext-uniform-multistability", "Multistability"),
    "synchronisation": ("ext-synchronisation", "Synchronisation"),
    "envelope": ("ext-envelope", "Envelope"),
    "error_bound": ("ext-error-bound", "Error of the quotient"),
}
LETTERS = (
    "Here L_f is the peak of the density, and a and q are values of the gain beta f. lambda_2 is "
    "the network's second eigenvalue, d is the defect, and Hy is the quotient's state. The "
    "cube is the set of all states."
)


@dataclass(frozen=True)
class Outcome:
    """One theorem's outcome. `says` is what it gives, or why it does not apply. It is `empty` if it
    applies, but its bound says nothing. `answer` is for the lines that open the output."""

    applies: bool
    says: str
    values: dict[str, Any] = field(default_factory=dict)
    empty: bool = False
    answer: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Theorems:
    """An outcome for each theorem. `blocks` are those of the error bound and the envelope. Each
    labelling of the `groups` has one of the `boxes`."""

    setting: Setting
    contraction: Outcome
    spectral_ordering: Outcome
    sharp_lift: Outcome
    multistability: Outcome
    error_bound: Outcome
    blocks: np.ndarray
    groups: np.ndarray
    boxes: Boxes[float] | None
    synchronisation: Outcome
    envelope: Outcome
    one_equilibrium: bool  # whether the network is proved to have no other
    unequal_states: int  # a proved lower bound on the number of unequal stable states
    bistable_stimuli: np.ndarray  # the intervals of u, if there is one equilibrium at this u

    @property
    def error_bound_leads(self) -> bool:
        """Whether the error bound covers unequal states, and is tighter than the envelope."""
        values, distance = self.error_bound.values, self.envelope.values["distance"]
        if not self.error_bound.applies or self.error_bound.empty or self.envelope.values["exact"]:
            return False
        covers = self.boxes is None or self.groups.any()
        limit = values.get("inner", values)["limit"]
        return bool(covers and (distance is None or limit < distance))

    def outcomes(self) -> list[tuple[str, str, Outcome]]:
        """Return the id, the title and the outcome of each theorem."""
        return [(*names, getattr(self, key)) for key, names in STATEMENTS.items()]

    def __post_init__(self) -> None:
        """Add to each outcome what was assumed of a typed CDF, since every theorem needs a CDF."""
        for key in STATEMENTS if (assumption := self.setting.law.assumption) else ():
            outcome = getattr(self, key)
            object.__setattr__(self, key, replace(outcome, says=assuming(outcome.says, assumption)))

    def __repr__(self) -> str:
        ids = ", ".join(id for id, _, outcome in self.outcomes() if outcome.applies)
        return f"<Theorems that apply: {ids or 'none'}>"

    def __str__(self) -> str:
        lines, (*others, new, old) = (
            [f"Theorems for {self.setting}", wrapped(LETTERS)],
            self.outcomes(),
        )
        for id, title, outcome in [
            *others,
            *((old, new) if self.error_bound_leads else (new, old)),
        ]:
            if outcome.empty:
                lines.append(wrapped(f"{title} ({id}): {outcome.says}"))
                continue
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
