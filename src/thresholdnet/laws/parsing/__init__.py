"""From a user's text, SymPy expression or SciPy distribution to a law."""
