"""Decide identities and implications exactly. There are three answers, and no guess among them:
a proof, a counterexample, or the exception `Undecided`."""

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.identities import difference, provisos
from thresholdnet.checks.deciding.implications import counterexample

__all__ = ["Undecided", "counterexample", "difference", "provisos"]
