"""The network model: its vector field, its partitions, and where its matrices come from."""
