"""From a path to clean text: decompression, encoding and line endings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from thresholdnet.errors import InputError
from thresholdnet.readers.limits import MAX_BYTES
from thresholdnet.wording import quoted

COMPRESSIONS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh\d1AY&SY", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
MARKS = (  # UTF-32 comes first, since its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
WIDE = ("UTF-16-LE", "UTF-16-BE", "UTF-32-LE", "UTF-32-BE")
XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")
FOREIGN = {  # how each binary format opens
    "a workbook or a zip archive": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "a pickle, which could run any code": rb"\x80[\x02-\x05][^\0]|\(dp\d\n|ccopy_reg\n",
    "R data": rb"RD[AXB][23]\n|X\n\0\0\0",
    "MATLAB 7.3 or HDF5": rb"MATLAB 7\.3|\x89HDF",
    "Parquet, Feather or SQLite": rb"PAR1\x15|ARROW1\0|FEA1\0|SQLite format 3",
    "graph-tool's format": rb"\xe2\x9b\xbe gt",
    "a tar archive": rb"(?s).{257}ustar[\0 ]",
    "an image or a PDF": rb"\x89PNG|%PDF|\xff\xd8\xff",
}
WAY = "unpack it, or save the network as CSV, GraphML, .npz or a .mat of version 7"


def read_bytes(path: Path) -> tuple[bytes, list[str]]:
    """Return the content of a file, and how it was decompressed."""
    try:
        data = _within_limit(path.open("rb"))
    except OSError as error:
        cause = "this is a directory" if isinstance(error, IsADirectoryError) else error.strerror
        raise InputError(f"cannot read the file: {str(cause).lower()}; check the path") from None
    for name, (signature, opener) in COMPRESSIONS.items():
        if re.match(signature, data):
            try:
                return _within_limit(opener(io.BytesIO(data))), [f"Decompressed from {name}."]
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError(f"the {name} file is damaged or cut short") from None
    return data, []


def to_text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text in composed Unicode, with \\n line ends."""
    for name, signature in FOREIGN.items():
        if re.match(signature, data):
            raise InputError(f"this binary file is {name}, and is not read; {WAY}")
    text = _decoded(data, encoding, notes)
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").rstrip("\x1a")
    for ending in ("\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a null character, so the file is binary or damaged")
    if text.lstrip().startswith("```"):  # a Markdown fence, copied with the text
        text = re.sub(r"(?m)^ *```[\w-]* *$", "", text)
    if not text.strip():
        raise InputError("the file is empty")
    return unicodedata.normalize("NFC", text)


def _within_limit(file: IO[bytes]) -> bytes:
    with file:
        if len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES:
            return data
    limit = f"{MAX_BYTES // 10**6} MB, uncompressed"
    raise InputError(f"the file is past the limit of {limit}; take a part")


def _decoded(data: bytes, asked: str | None, notes: list[str]) -> str:
    """Decode by the byte-order mark, or else the user's encoding, or else what the bytes show."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if encoding := marked or asked or _evident_encoding(data):
        if encoding.upper() != "UTF-8":
            notes.append(f"Decoded as {encoding}.")
        return _decode(data, encoding)
    salvaged = data.decode("utf-8", "ignore")
    if len(salvaged.encode()) == len(data):
        return salvaged
    if b"\0" in data:
        raise InputError(f"this is a binary file, not text; {WAY}")
    if not salvaged.isascii():  # partly UTF-8: a code page would spell one name in two ways
        return _decode(data, "UTF-8")
    notes.append("Not UTF-8, so decoded as Windows-1252; if names look wrong, pass --encoding.")
    return _decode(data, "Windows-1252")


def _evident_encoding(data: bytes) -> str | None:
    head = data[:4096]
    if declared := XML_DECLARATION.match(head):
        name = declared[1].decode()
        # A declaration that reads as ASCII is not in UTF-16, whatever it says.
        return None if name.upper().startswith(("UTF-16", "UTF-32")) else name
    if head.count(0) * 8 < len(head):
        return None
    texts = {name: head.decode(name, "replace")[:-1] for name in WIDE}
    sound = [name for name in WIDE if not re.search("[\0-\x08\ufffd]", texts[name])]
    gaps = {name: len(re.findall("[\t\n\r ,;]", texts[name])) for name in sound}
    return max(filter(gaps.get, gaps), key=gaps.__getitem__, default=None)


def _decode(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in {"idna", "punycode", "undefined"}:
            raise LookupError(encoding)
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(re.split("\r\n?|\n", data[: error.start].decode(encoding, "replace")))
        raise InputError(
            f"line {line}: byte 0x{data[error.start]:02x} is not {encoding} text; "
            "name the file's encoding with --encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}; pass one such as cp1251") from None
