"""Threshold laws. One SymPy formula a law gives exact, mpmath, NumPy and Arb values."""

from thresholdnet.laws.law import Law
from thresholdnet.laws.modes.choice import Mode, choose_mode, find_modes
from thresholdnet.laws.parsing.reading import read_law

__all__ = ["Law", "Mode", "choose_mode", "find_modes", "read_law"]
