"""Branches of equilibria by arclength, in floating point. Its proofs are made in certify/."""
