"""Benchmarks against plain baselines: `python -m benchmarks [GROUP ...]` prints one table."""
