"""What a user can say about a source, where the source does not say it."""

from dataclasses import asdict, dataclass

from thresholdnet.errors import InputError
from thresholdnet.wording import quoted

CHOICES = {
    "direction": ("auto", "directed", "undirected", "reversed"),
    "layout": ("auto", "edges", "matrix"),
    "no_input": ("refuse", "self"),
    "decimal": ("auto", "point", "comma"),
}


@dataclass(frozen=True)
class Settings:
    """The keyword arguments of `read_network`, checked."""

    direction: str = "auto"
    layout: str = "auto"
    no_input: str = "refuse"
    decimal: str = "auto"
    header: bool | None = None
    weight: str | None = None
    unweighted: bool = False
    encoding: str | None = None
    partition_attribute: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name} is one of {', '.join(choices)}, not {quoted(str(value))}")
        if self.unweighted and self.weight is not None:
            raise InputError("--weight and --unweighted exclude each other")


READING = asdict(Settings())  # each keyword, and its default
