"""The files of NumPy, SciPy and MATLAB, through their own readers and never by unpickling."""

import io
import zipfile
import zlib
from typing import Any

import numpy as np
from scipy import sparse

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import matching_names, one_of
from thresholdnet.readers.library_errors import library_errors
from thresholdnet.readers.limits import MAX_BYTES, check_size
from thresholdnet.wording import listed, quoted

WAY = "save a plain array of numbers, such as the adjacency matrix"


def load_arrays(data: bytes, suffix: str) -> tuple[str, dict[str, Any]] | None:
    """Return the program that wrote the file and its arrays by name, if it is such a file."""
    file = io.BytesIO(data)
    if data.startswith(b"\x93NUMPY"):
        with library_errors("NumPy file", WAY):
            return "NumPy", {"array": np.load(file, allow_pickle=False)}
    if data.startswith(b"PK\x03\x04") and b".npy" in data[:300]:
        with library_errors("NumPy archive", WAY):
            check_size(sum(i.file_size for i in zipfile.ZipFile(file).filelist), MAX_BYTES, "bytes")
            arrays = dict(np.load(io.BytesIO(data), allow_pickle=False))
            if {"format", "shape", "data"} <= arrays.keys():
                return "SciPy", {"array": sparse.load_npz(io.BytesIO(data))}
            return "NumPy", arrays
    if data.startswith(b"MATLAB 5") or (suffix == ".mat" and data[2:4] == data[14:16] == b"\0\0"):
        from scipy.io import loadmat

        with library_errors("MATLAB file", WAY):
            check_size(_inflated(data), MAX_BYTES, "bytes")
            return "MATLAB", _flat(loadmat(file), "")
    return None


def _inflated(data: bytes) -> int:
    """Return the size of the compressed variables of a MATLAB file, as far as the limit."""
    order, start, size = "<u4" if data[126:128] == b"IM" else ">u4", 128, 0
    while data.startswith(b"MATLAB") and start + 8 <= len(data) and size <= MAX_BYTES:
        kind, length = np.frombuffer(data, order, 2, start).tolist()
        part, start = data[start + 8 : start + 8 + length], start + 8 + length
        size += len(zlib.decompressobj().decompress(part, MAX_BYTES + 1)) if kind == 15 else length
    return size


def _flat(variables: dict[str, Any], prefix: str) -> dict[str, Any]:
    """Return the variables, and the fields of structures, such as SuiteSparse's Problem.A."""
    found: dict[str, Any] = {}
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            found |= _flat({f: value.flat[0][f] for f in value.dtype.names}, f"{prefix}{name}.")
        elif not name.startswith("__"):
            found[prefix + name] = value
    return found


def choose_array(arrays: dict[str, Any], fitting: list[str], asked: str | None, option: str) -> str:
    """Return the array that the user names, or else the only one that has a `fitting` shape."""
    found = matching_names(asked, arrays) if asked is not None else fitting or list(arrays)
    if not found:
        way = f"pass --{option} with one of {listed(list(arrays))}" if arrays else WAY
        raise InputError(f"the file has no array {quoted(asked) if asked else ''}; {way}")
    return one_of("the array to read", found, option)
