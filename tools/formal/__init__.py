"""`make formal`: have Coq check formal/, and write reports/formal/. It needs no Python package."""
