"""The folder of reports. Nothing in it is ever deleted, and only our own files are replaced."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from thresholdnet.checks.records import MARK
from thresholdnet.errors import InputError


def claim_folder(folder: Path, names: Iterable[str], subject: str) -> None:
    """Make sure that these files can be written, without harming another's or other reports."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        for name in names:
            path = folder / name
            if path.parent.exists() and not path.parent.is_dir():
                raise InputError(f"{path.parent} is in the way: choose another folder with --out")
            if path.exists() and not (path.is_file() and MARK.encode() in path.read_bytes()):
                raise InputError(
                    f"{path} is not a report, and stays: choose another folder with --out"
                )
        earlier = _subject(folder / "results.json")
    except OSError as error:
        raise InputError(f"cannot write to the folder {folder}: {error.strerror}") from None
    if earlier == "paper" != subject:
        raise InputError(f"{folder} holds the paper's reports: choose another folder with --out")


def _subject(results: Path) -> object:
    try:
        return json.loads(results.read_bytes())["subject"]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None


def write(folder: Path, files: Mapping[str, bytes], subject: str) -> None:
    """Write each file whole or not at all, in order."""
    claim_folder(folder, files, subject)
    try:
        for name, content in files.items():
            path = folder / name
            path.parent.mkdir(exist_ok=True)
            partial = path.with_name(f".{path.name}.{os.getpid()}")
            try:
                partial.write_bytes(content)
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to the folder {folder}: {error.strerror}") from None
