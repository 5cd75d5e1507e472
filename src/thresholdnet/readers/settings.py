"""What a user can say about a source, and the limits on its size."""

from dataclasses import asdict, dataclass

from thresholdnet.errors import InputError
from thresholdnet.wording import quoted

MAX_BYTES = 100_000_000  # of a file, after decompression
MAX_NODES = 2_000_000
MAX_ENTRIES = 5_000_000  # listed edges, or entries of a matrix
MAX_QUOTIENT = 1_000  # rows of a quotient, which is held dense
MAX_DEPTH = 100  # of nesting, in GraphML and GML
MAX_NUMBER_LENGTH = 400
MAX_EXPONENT = 400
MAX_DENOMINATOR_BITS = 16_384  # of the common denominator of a row

CHOICES = {
    "direction": ("auto", "directed", "undirected", "reversed"),
    "layout": ("auto", "edges", "matrix", "adjacency"),
    "no_input": ("refuse", "self"),
    "decimal": ("auto", "point", "comma"),
    "missing": ("refuse", "zero", "name", "one"),
}


@dataclass(frozen=True)
class Settings:
    """The reading keywords of `thresholdnet.network`, checked."""

    direction: str = "auto"
    layout: str = "auto"
    no_input: str = "refuse"
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    unweighted: bool = False
    missing: str = "refuse"
    header: bool | None = None
    separator: str | None = None
    decimal: str = "auto"
    encoding: str | None = None
    partition_column: str | None = None
    partition_attribute: str | None = None
    relation: str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name in CHOICES and value not in CHOICES[name]:
                choices = ", ".join(CHOICES[name])
                raise InputError(f"{name} is one of {choices}, not {quoted(str(value))}")
            if value is not None and name not in ("header", "unweighted"):
                vars(self)[name] = str(value)  # a column may be given by its number
        if self.unweighted and self.weight is not None:
            raise InputError("--weight and --unweighted exclude each other")
        if self.partition_column is not None and self.partition_attribute is not None:
            raise InputError("--partition-column and --partition-attribute exclude each other")

    def forbid(self, what: str, *names: str) -> None:
        """No flag that names a column or an attribute is ever ignored."""
        for name in (*names, "source", "target"):
            if getattr(self, name) is not None:
                raise InputError(
                    f"this is {what}, which has no column for --{name}; omit it, or give a table "
                    "of edges, with --layout edges"
                )

    @property
    def names_ends(self) -> bool:
        return self.source is not None or self.target is not None


READING = asdict(Settings())  # each keyword, and its default


def check_size(count: int, limit: int, what: str, where: str = "") -> None:
    if count > limit:
        prefix = f"{where}: " if where else ""
        raise InputError(f"{prefix}{count:,} {what} are past the limit of {limit:,}; take a part")
