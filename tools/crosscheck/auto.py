"""Build AUTO's executable for the model, and have it continue a mixed equilibrium to a cusp."""

import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tools.crosscheck.fort8 import CUSP, FOLD, Point, read_points

DEBIAN = "/usr/lib/auto-07p"
MODEL = Path(__file__).with_name("model.f90")
FAMILIES = {"gamma": 1, "logistic": 2, "normal": 3}  # as in model.f90
TIMEOUT = 60

_CONSTANTS = """\
NDIM=2, NPAR=7, IPS=1, JAC=1, ISP=2, ILP=1, MXBF=0
NMX=5000, NPR=5000, ITMX=40, ITNW=10, NWTN=10, IAD=3, IADS=1, IID=0
EPSL=1e-11, EPSU=1e-11, EPSS=1e-8, DS=1e-4, DSMIN=1e-9, DSMAX=2e-3
"""


class Missing(Exception):
    """AUTO or the Fortran compiler is not installed."""


class Failed(Exception):
    """AUTO did not build, or did not reach the point that it was sent to."""


@dataclass(frozen=True)
class Case:
    """`u` is any stimulus at which one block alone is bistable. Block 1 starts high if `high`."""

    family: str
    parameters: tuple[float, float]
    beta: float
    u: float
    asymmetry: float = 0
    high: bool = True

    @property
    def law(self) -> str:
        return f"{self.family}{self.parameters}"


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
    law = (FAMILIES[case.family], *case.parameters)
    start = (case.u, case.beta, case.asymmetry, *law, int(case.high), int(not case.high))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _continue(program, folder, "IRS=0, ISW=1, ICP=[1], STOP=['LP1']", start)
        fold = _first(folder, FOLD, "fold")
        (folder / "fort.8").rename(folder / "fort.3")
        _continue(program, folder, f"IRS={fold.label}, ISW=2, ICP=[1,2], STOP=['CP1']")
        return _first(folder, CUSP, "cusp")


def _continue(program: Path, folder: Path, constants: str, start: tuple[float, ...] = ()) -> None:
    (folder / "fort.2").write_text(f"{_CONSTANTS}{constants}\n")
    _execute([str(program)], folder, " ".join(map(str, start)) + "\n")


def _first(folder: Path, kind: int, name: str) -> Point:
    file = folder / "fort.8"
    for point in read_points(file.read_text() if file.exists() else ""):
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
