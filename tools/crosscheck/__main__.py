"""Compare AUTO's cusps and events with ours. Exit 1 on a difference, and 2 without AUTO."""

import sys
import tempfile
from pathlib import Path

import thresholdnet as tn
from tools.crosscheck import diagrams
from tools.crosscheck.auto import Case, Failed, Missing, build, find_cusp, find_events
from tools.crosscheck.fort8 import Point

TOLERANCE = 1e-9
CASES = (
    Case("gamma", (4, 0.8), beta=4, u=1),
    Case("logistic", (2, 0.5), beta=2.4, u=0.78),
    Case("normal", (2, 1), beta=3, u=0.48),
    Case("gamma", (4, 0.8), beta=4, u=1, asymmetry=0.5),
    Case("gamma", (4, 0.8), beta=4, u=1, asymmetry=0.5, high=False),
)
HEADER = (
    *("law", "beta", "K", "cusp"),
    *("AUTO's eps", "AUTO's u", "difference in eps", "difference in u", "result"),
)


def compare(case: Case, point: Point) -> bool:
    """Print one row, and say whether both differences are within the tolerance."""
    cusps = tn.cusp(case.law, beta=str(case.beta), asymmetry=str(case.asymmetry)).cusps
    (x1, x2), (eps, u) = point.state[:2], point.parameters[:2]
    ours = next(cusp for cusp in cusps if (cusp.contrast > 0) == case.high)
    differences = abs(eps - float(ours.eps)), abs(u - float(ours.u))
    agree = (x1 > x2) == case.high and all(d <= TOLERANCE for d in differences)
    _print_row(
        *(case.law, case.beta, case.asymmetry, "x1 > x2" if x1 > x2 else "x1 < x2"),
        *(f"{eps:#.11g}", f"{u:#.11g}", *(f"{d:.1e}" for d in differences)),
        "agrees" if agree else "DIFFERS",
    )
    return agree


def _print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def main() -> int:
    try:
        with tempfile.TemporaryDirectory() as folder:
            program = build(Path(folder))
            points = [find_cusp(program, case) for case in CASES]
            events = [find_events(program, diagram) for diagram in diagrams.DIAGRAMS]
    except (Missing, Failed) as error:
        print(f"crosscheck: {error}", file=sys.stderr)
        return 2 if isinstance(error, Missing) else 1
    _print_row(*HEADER)
    _print_row(*["---"] * len(HEADER))
    agreed = sum(map(compare, CASES, points))
    print(f"\n{agreed} of {len(CASES)} cusps agree with AUTO to {TOLERANCE:g}.\n")
    rows = list(map(diagrams.compare, diagrams.DIAGRAMS, events))
    for row in (diagrams.HEADER, ["---"] * len(diagrams.HEADER), *rows):
        _print_row(*row)
    return 0 if agreed == len(CASES) and all(row[-1] == "agrees" for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
