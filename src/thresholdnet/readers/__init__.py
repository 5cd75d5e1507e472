"""Networks, partitions and quotients from files and Python objects, with exact weights.

A file goes from `decoding` to the reader of its format, which lists its `arcs`. Then `directions`
says which way they run, and `assembly` makes the normalised `Network`.
"""

from thresholdnet.readers.networks import read_network, read_partitioned
from thresholdnet.readers.partitions import Partition, read_blocks, read_partition
from thresholdnet.readers.quotients import read_quotient
from thresholdnet.readers.settings import READING

__all__ = [
    "READING",
    "Partition",
    "read_blocks",
    "read_network",
    "read_partition",
    "read_partitioned",
    "read_quotient",
]
