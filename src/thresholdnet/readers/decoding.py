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
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.readers.settings import MAX_BYTES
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
WIDE = {  # a line break or separator, as each encoding writes it
    "UTF-32-LE": rb"(?s)(?:..[\0-\x10]\0)*?[\t\n\r ,;]\0\0\0",
    "UTF-32-BE": rb"(?s)(?:\0[\0-\x10]..)*?\0\0\0[\t\n\r ,;]",
    "UTF-16-LE": rb"(?s)(?:..)*?[\t\n\r ,;]\0",
    "UTF-16-BE": rb"(?s)(?:..)*?\0[\t\n\r ,;]",
}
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
    """The content of a file, and how it was decompressed."""
    try:
        with path.open("rb") as file:
            return _decompressed(_within_limit(file.read(MAX_BYTES + 1)))
    except OSError as error:
        cause = "this is a directory" if isinstance(error, IsADirectoryError) else error.strerror
        raise InputError(f"cannot read the file: {str(cause).lower()}; check the path") from None


def to_text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text in composed Unicode, with \\n line ends."""
    for name, signature in FOREIGN.items():
        if re.match(signature, data):
            raise InputError(f"this binary file is {name}, and is not read; {WAY}")
    text, decoding = _decoded(data, encoding)
    notes += decoding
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


def _within_limit(data: bytes) -> bytes:
    if len(data) > MAX_BYTES:
        raise InputError(
            f"the file is past the limit of {MAX_BYTES // 10**6} MB, uncompressed; take a part"
        )
    return data


def _decompressed(data: bytes) -> tuple[bytes, list[str]]:
    for name, (signature, opener) in COMPRESSIONS.items():
        if re.match(signature, data):
            try:
                with opener(io.BytesIO(data)) as file:
                    return _within_limit(file.read(MAX_BYTES + 1)), [f"Decompressed from {name}."]
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError(f"the {name} file is damaged or cut short") from None
    return data, []


def _decoded(data: bytes, asked: str | None) -> tuple[str, list[str]]:
    """A byte-order mark decides, then the user, then what the bytes show."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if encoding := marked or asked or _evident_encoding(data):
        plain = encoding.upper() == "UTF-8"
        return _decode(data, encoding), [] if plain else [f"Decoded as {encoding}."]
    salvaged = data.decode("utf-8", "ignore")
    if len(salvaged.encode()) == len(data):
        return salvaged, []
    if b"\0" in data:
        raise InputError(f"this is a binary file, not text; {WAY}")
    if not salvaged.isascii():  # partly UTF-8: a code page would spell one name in two ways
        return _decode(data, "UTF-8"), []
    note = "Not UTF-8, so decoded as Windows-1252; if names look wrong, pass --encoding."
    return _decode(data, "Windows-1252"), [note]


def _evident_encoding(data: bytes) -> str | None:
    head = data[:4096]
    if declared := XML_DECLARATION.match(head):
        name = declared[1].decode()
        # A declaration that reads as ASCII is not in UTF-16, whatever it says.
        return None if name.upper().startswith(("UTF-16", "UTF-32")) else name
    if head.count(0) * 8 < len(head):
        return None
    ends = {name: re.match(pattern, head) for name, pattern in WIDE.items()}
    found = [name for name, end in ends.items() if end and _is_text(data, name)]
    little_endian = head[1::2].count(0) >= head[::2].count(0)
    return next((name for name in found if name.endswith("LE") == little_endian), None)


def _is_text(data: bytes, encoding: str) -> bool:
    return not re.search("[\0-\x08\ufffd]", data[:4096].decode(encoding, "replace")[:-1])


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
