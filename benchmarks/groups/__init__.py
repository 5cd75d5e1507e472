"""A module for each group of benchmarks. Its `cases(folder)` gives the rows."""
