"""Write measurements as rows of a Markdown table."""

from benchmarks.case import Case
from benchmarks.measure import Measurement

COLUMNS = ("task", "ours", "memory", "baseline", "its time", "its memory", "ratio", "aim")
_VERDICTS = {True: "met", False: "**missed**", None: "not decided"}


def line(*cells: str) -> str:
    return "| " + " | ".join([*cells, *[""] * (len(COLUMNS) - len(cells))]) + " |"


def header() -> str:
    return line(*COLUMNS) + "\n" + line("---", "--:", "--:", "---", "--:", "--:", "--:", "---")


def row(case: Case, ours: Measurement, baseline: str, theirs: Measurement | None) -> str:
    """Return a row of the table. Its ratio is the baseline's time over ours."""
    aim = f"{case.aim}: {_VERDICTS[case.aim.met(ours, theirs)]}" if case.aim else ""
    if theirs is None:
        return line(
            case.name, *_cost(ours), baseline, "not installed" if baseline else "", "", "", aim
        )
    ratio = _figure(theirs.seconds / ours.seconds, theirs.finished) if ours.finished else ""
    return line(case.name, *_cost(ours), baseline, *_cost(theirs), ratio, aim)


def _cost(measured: Measurement) -> tuple[str, str]:
    memory = f"{measured.memory / 1e6:.0f} MB" if measured.memory else ""
    return f"{_figure(measured.seconds, measured.finished)} s", memory


def _figure(x: float, exact: bool) -> str:
    return ("" if exact else "> ") + (f"{x:.3g}" if x < 100 else f"{x:.0f}")
