"""The complete search for the equilibria of a small system."""
