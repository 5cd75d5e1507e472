"""Plant each fault of planted/*.toml in a copy of the library.

In `file`, `old` becomes `new`, and an assertion of `caught_by` must then fail, or the numerical
test of a series must withhold it.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_ASSERTION = re.compile(
    r"^E +(AssertionError|assert |Failed: DID NOT RAISE|.* failed its numerical test)", re.M
)


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    old: str
    new: str
    caught_by: str


def faults(subject: str) -> list[Fault]:
    files = sorted(Path(__file__).with_name("planted").glob(f"{subject}.toml"))
    tables = (tomllib.loads(file.read_text("utf-8")) for file in files)
    return [Fault(name, **fields) for table in tables for name, fields in table.items()]


def _pytest(targets: list[str], source: Path) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pytest", "-xq", "--tb=short", "-p", "no:cacheprovider"]
    environment = os.environ | {"PYTHONPATH": str(source), "OMP_NUM_THREADS": "1"}
    return subprocess.run(
        [*command, "--timeout=300", *targets],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
    )


def _caught(fault: Fault) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        package = Path(shutil.copytree(ROOT / "src/thresholdnet", Path(folder, "thresholdnet")))
        source = (package / fault.file).read_text("utf-8")
        if source.count(fault.old) != 1:
            raise SystemExit(f"{fault.name}: its old text is not in {fault.file} exactly once")
        (package / fault.file).write_text(source.replace(fault.old, fault.new), "utf-8")
        done = _pytest([fault.caught_by], Path(folder))
    return done.returncode == 1 and bool(_ASSERTION.search(done.stdout))


def subjects() -> list[str]:
    return sorted(file.stem for file in Path(__file__).with_name("planted").glob("*.toml"))


def run(subject: str = "*") -> Iterator[tuple[str, bool]]:
    planted = faults(subject)
    control = _pytest(["-n", "2", *sorted({fault.caught_by for fault in planted})], ROOT / "src")
    if control.returncode:
        raise SystemExit(f"the checks fail before any fault is planted:\n{control.stdout}")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from zip((fault.name for fault in planted), pool.map(_caught, planted), strict=True)
