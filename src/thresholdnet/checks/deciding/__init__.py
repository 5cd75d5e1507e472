"""Decide identities and implications, by an exact argument and by evaluation at instances. There
are three answers, and no guess among them: a proof, a counterexample, or `Undecided`."""

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.identities import identity, provisos
from thresholdnet.checks.deciding.implications import implication
from thresholdnet.checks.deciding.values import Decision

__all__ = [
    "Decision",
    "Undecided",
    "identity",
    "implication",
    "provisos",
]
