"""Networks, partitions and quotients from files and Python objects, with exact weights.

A file goes from `decoding` through `formats` to the reader that lists its `arcs`. Then `directions`
says which way they run, and `assembly` makes the normalised `Network`. Whatever a file leaves open
is settled by the one rule in `readings`.
"""

from thresholdnet.readers.networks import read_network, read_partitioned, read_quotient
from thresholdnet.readers.partitions import Partition
from thresholdnet.readers.settings import READING

__all__ = ["READING", "Partition", "read_network", "read_partitioned", "read_quotient"]
