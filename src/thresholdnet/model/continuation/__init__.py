"""Branches of equilibria by arclength, in floating point. Nothing here is a guarantee."""
