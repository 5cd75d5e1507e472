"""Networks, partitions and quotients from files and Python objects, with exact weights."""

from thresholdnet.networks.readers.quotients import read_quotient

__all__ = ["read_quotient"]
