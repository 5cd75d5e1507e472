"""The coefficients of a fold, a cusp or a Hopf point of any vector field, on any kind of number."""
