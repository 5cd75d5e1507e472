"""Folds, cusps and Hopf points of a user's field: their equations, exact points, and guesses."""
