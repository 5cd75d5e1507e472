"""Threshold laws. One SymPy formula a law gives exact, mpmath, NumPy and Arb values."""

from thresholdnet.laws.law import Law
from thresholdnet.laws.modes import Mode, choose_mode, modes
from thresholdnet.laws.reading import LawLike, read_law

__all__ = ["Law", "LawLike", "Mode", "choose_mode", "modes", "read_law"]
