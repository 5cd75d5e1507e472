"""What a researcher would write with SymPy or mpmath alone. Nothing here imports thresholdnet."""
