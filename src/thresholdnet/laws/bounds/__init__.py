"""Proved bounds on a whole law, and the proof that a typed formula is a CDF."""
