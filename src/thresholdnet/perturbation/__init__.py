"""The blow-up of any system of equations. It knows nothing of the paper's model."""
