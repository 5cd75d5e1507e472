"""Resident memory in bytes, from Linux's /proc. Elsewhere it is 0."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def peak(pid: int) -> int:
    """Return one process's peak memory. Unlike `ru_maxrss`, it leaves out the parent's."""
    return 1024 * _status(pid).get("VmHWM", 0)


def of_tree(root: int) -> int:
    """Return the memory that a process and its descendants hold. Each counts a shared page."""
    statuses = {int(path.name): _status(int(path.name)) for path in Path("/proc").glob("[0-9]*")}

    def tree(pid: int) -> Iterator[dict[str, int]]:
        yield statuses.get(pid, {})
        for child, status in statuses.items():
            if status.get("PPid") == pid:
                yield from tree(child)

    return 1024 * sum(status.get("VmRSS", 0) for status in tree(root))


def _status(pid: int) -> dict[str, int]:
    with suppress(OSError):
        text = Path(f"/proc/{pid}/status").read_text(errors="replace")
        return {key: int(n) for key, n in re.findall(r"\n(PPid|VmHWM|VmRSS):\s+(\d+)", text)}
    return {}
