"""One line on the hardware and the versions."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

LIBRARIES = ("sympy", "mpmath", "gmpy2", "python-flint", "numpy", "scipy", "networkx")


def describe() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (
        f"{_processor()}, {cores} cores, {memory:.0f} GB, {platform.system()}; "
        f"Python {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
        + "."
    )


def _processor() -> str:
    file = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.+)", file.read_text() if file.exists() else "")
    return found[1] if found else platform.machine()
