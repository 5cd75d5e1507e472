"""Read and check the arguments of the public functions."""
