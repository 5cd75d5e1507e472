"""Certificates for the stable states of a network, and for the hypotheses of its theorems."""
