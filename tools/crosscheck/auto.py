"""Build AUTO's executable for the model, and have it find cusps, folds and crossings."""

import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tools.crosscheck.fort8 import CROSSING, CUSP, FOLD, Point, read_points

DEBIAN = "/usr/lib/auto-07p"
MODEL = Path(__file__).with_name("model.f90")
FAMILIES = {"gamma": 1, "logistic": 2, "normal": 3}  # as in model.f90
TIMEOUT = 60

_CONSTANTS = """\
NDIM=2, NPAR=7, IPS=1, JAC=1, ISP=2, ILP=1
NMX=5000, NPR=5000, ITMX=40, ITNW=10, NWTN=10, IAD=3, IADS=1, IID=0
EPSL=1e-11, EPSU=1e-11, EPSS=1e-8, DS=1e-4, DSMIN=1e-9, DSMAX=2e-3
"""


class Missing(Exception):
    """AUTO or the Fortran compiler is not installed."""


class Failed(Exception):
    """AUTO did not build, or did not reach the point that it was sent to."""


@dataclass(frozen=True)
class Case:
    """A case for AUTO. One block alone is bistable at `u`. Block 1 starts high if `high`."""

    family: str
    parameters: tuple[float, float]
    beta: float
    u: float
    asymmetry: float = 0
    high: bool = True

    @property
    def law(self) -> str:
        return f"{self.family}{self.parameters}"


@dataclass(frozen=True)
class Diagram:
    """A diagram up to `end`: in u at this `eps`, from the low homogeneous state at `case.u`, or
    with no `eps`, in eps at `case.u`, from both stable mixed states at 0."""

    case: Case
    end: float
    eps: float | None = None


def build(folder: Path) -> Path:
    """Link the model with AUTO's object files."""
    home = Path(os.environ.get("AUTO_DIR") or DEBIAN).absolute()
    objects = sorted(map(str, home.glob("lib/*.o")))
    if not objects:
        raise Missing(f"no AUTO-07p in {home}: install auto-07p and gfortran, or set AUTO_DIR")
    if shutil.which("gfortran") is None:
        raise Missing("AUTO-07p needs gfortran, which is not installed")
    program = folder / "model"
    _execute(["gfortran", "-O1", "-fopenmp", str(MODEL), *objects, "-o", str(program)], folder)
    return program


def find_cusp(program: Path, case: Case) -> Point:
    """Continue in eps from 0 to a fold, and then that fold in (eps, u) to a cusp."""
    start = _start(case, 0, (case.high, not case.high))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _continue(program, folder, "IRS=0, ISW=1, MXBF=0, ICP=[1], STOP=['LP1']", start)
        fold = _first(folder, FOLD, "fold")
        (folder / "fort.8").rename(folder / "fort.3")
        _continue(program, folder, f"IRS={fold.label}, ISW=2, MXBF=0, ICP=[1,2], STOP=['CP1']")
        return _first(folder, CUSP, "cusp")


def find_events(program: Path, diagram: Diagram) -> list[Point]:
    """Return the folds and crossings on the starts' branches, and on any that AUTO switches to."""
    case, in_eps, points = diagram.case, diagram.eps is None, []
    free, low = (1, -1e-9) if in_eps else (2, case.u - 1e-9)
    constants = f"IRS=0, ISW=1, MXBF=6, ICP=[{free}], RL0={low}, RL1={diagram.end}"
    for high in [(True, False), (False, True)] if in_eps else [(False, False)]:
        with tempfile.TemporaryDirectory() as name:
            _continue(program, Path(name), constants, _start(case, diagram.eps or 0, high))
            points += _points(Path(name))
    return [point for point in points if point.kind in (FOLD, CROSSING)]


def _start(case: Case, eps: float, high: tuple[bool, bool]) -> tuple[float, ...]:
    law = (FAMILIES[case.family], *case.parameters)
    return (eps, case.u, case.beta, case.asymmetry, *law, *map(int, high))


def _continue(program: Path, folder: Path, constants: str, start: tuple[float, ...] = ()) -> None:
    (folder / "fort.2").write_text(f"{_CONSTANTS}{constants}\n")
    _execute([str(program)], folder, " ".join(map(str, start)) + "\n")


def _points(folder: Path) -> list[Point]:
    file = folder / "fort.8"
    return list(read_points(file.read_text() if file.exists() else ""))


def _first(folder: Path, kind: int, name: str) -> Point:
    for point in _points(folder):
        if point.kind == kind:
            return point
    raise Failed(f"AUTO found no {name}")


def _execute(command: list[str], folder: Path, text: str = "") -> None:
    name = Path(command[0]).name
    try:
        done = subprocess.run(
            command, cwd=folder, input=text, capture_output=True, text=True, timeout=TIMEOUT
        )
    except subprocess.TimeoutExpired:
        raise Failed(f"{name} did not finish in {TIMEOUT} s") from None
    if done.returncode:
        raise Failed(f"{name} failed: {(done.stderr or done.stdout).strip()}")
