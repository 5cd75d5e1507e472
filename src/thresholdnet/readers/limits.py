"""The limits on the size of what is read."""

from thresholdnet.errors import InputError

MAX_BYTES = 100_000_000  # of a file, after decompression
MAX_NODES = 2_000_000
MAX_ENTRIES = 5_000_000  # listed edges, or entries of a matrix
MAX_QUOTIENT = 1_000  # rows of a quotient, which is held dense
MAX_DEPTH = 100  # of nesting, in GraphML and GML
MAX_NUMBER_LENGTH = 400
MAX_EXPONENT = 400
MAX_DENOMINATOR_BITS = 16_384  # of the common denominator of a row


def check_size(count: int, limit: int, what: str, where: str = "") -> None:
    if count > limit:
        prefix = f"{where}: " if where else ""
        raise InputError(f"{prefix}{count:,} {what} are past the limit of {limit:,}; take a part")
