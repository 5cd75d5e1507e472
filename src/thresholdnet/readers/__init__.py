"""Networks, partitions and quotients from files and Python objects, with exact weights.

A file goes from `decoding` through `files` to a reader in formats/ or tables/, which lists its
`arcs`. Then `directions` says which way they run, and `assembly` makes the normalised `Network`.
If a file can be read in more than one way, `ambiguity` stops and names the flag that chooses.
"""

from thresholdnet.readers.networks import read_network, read_partitioned, read_quotient

__all__ = ["read_network", "read_partitioned", "read_quotient"]
