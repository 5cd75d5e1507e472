"""Exact asymptotics of the heterogeneous cusp: the paper's blow-up, and series to any order."""
