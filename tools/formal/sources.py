"""Read the Coq files, and hold them to the few commands that a referee expects in them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LIBRARY = "ThresholdNet"
Files = Mapping[str, str]  # the text of each file, by its path within formal/

DEFINITION = re.compile(r"(?:Definition|Fixpoint|Inductive) (\w+)")
OUR_IMPORT = re.compile(rf"From {LIBRARY} Require Export ([\w. ]+)\.")
ROOT_HEADER = [
    "From Coq Require Export Reals.",
    "From Coquelicot Require Export Coquelicot.",
    "Open Scope R_scope.",
]
IN_PROOFS = re.compile(
    r"(From (Coq|Interval|ThresholdNet) Require|Lemma|Theorem|Proof|Qed|Definition|Fixpoint|Record"
    r"|Let|Section|End|Variables?|Hypothes[ie]s|Context|Ltac|Hint Resolve|Arguments"
    r"|#\[export\] Instance)\b"
)


class Rejected(Exception):
    """Why no claim may be called formal."""


@dataclass(frozen=True)
class Sentence:
    file: str
    line: int
    code: str  # without comments, on one line
    shown: str  # as written, with the comment before it

    def __str__(self) -> str:
        return f"formal/{self.file}:{self.line}"


def read(folder: Path) -> dict[str, str]:
    paths = sorted(p for p in folder.rglob("*") if p.suffix in (".v", ".toml", ".txt"))
    try:
        return {p.relative_to(folder).as_posix(): p.read_text("utf-8") for p in paths}
    except (OSError, UnicodeError) as error:
        raise Rejected(f"cannot read {folder.name}/: {error}") from None


def coq_files(files: Files) -> list[str]:
    return [name for name in files if name.endswith(".v")]


def is_proof(name: str) -> bool:
    return name.startswith("Proofs/")


def module(name: str) -> str:
    return f"{LIBRARY}.{name.removesuffix('.v').replace('/', '.')}"


def _without_comments(name: str, text: str) -> str:
    """Blank out the comments. Strings are refused, since Coq reads them even inside comments."""
    if '"' in text:
        raise Rejected(f"formal/{name} has a double quote, which could hide code in a comment")
    depth, out = 0, []
    for piece in re.split(r"(\(\*|\*\))", text):
        depth += piece == "(*"
        out.append(re.sub(r"[^\n]", " ", piece) if depth else piece)
        depth -= depth > 0 and piece == "*)"
    return "".join(out)


def sentences(files: Files, name: str) -> list[Sentence]:
    return _split(name, files[name])


@cache
def _split(name: str, text: str) -> list[Sentence]:
    out = []
    bare = _without_comments(name, text)
    for found in re.finditer(r"\s*(\S.*?(?:\.(?=\s|\Z)|\Z))", bare, re.S):
        line = bare.count("\n", 0, found.start(1)) + 1
        shown = text[found.start() : found.end()].strip()
        out.append(Sentence(name, line, " ".join(found[1].split()), shown))
    return out


def imports(files: Files, name: str) -> list[str]:
    """Return our own files that this one loads."""
    lists = (OUR_IMPORT.fullmatch(s.code) for s in sentences(files, name))
    names = [f"{m.replace('.', '/')}.v" for found in lists if found for m in found[1].split()]
    if missing := [other for other in names if other not in files]:
        raise Rejected(f"formal/{name} loads formal/{missing[0]}, which is missing")
    return names


def header(files: Files, name: str) -> list[str]:
    return [s.code for s in sentences(files, name) if not DEFINITION.match(s.code)]


def definitions(files: Files) -> dict[str, Sentence]:
    """Return what the model and the statements define. No name may stand for two things."""
    out: dict[str, Sentence] = {}
    for name in coq_files(files):
        for sentence in () if is_proof(name) else sentences(files, name):
            if found := DEFINITION.match(sentence.code):
                if found[1] in out:
                    raise Rejected(f"{sentence} defines {found[1]} again, after {out[found[1]]}")
                out[found[1]] = sentence
    return out


def _in_scope(files: Files, name: str) -> list[str]:
    """Return a file of definitions and those before it, the earliest first."""
    chain = [name]
    while (loaded := imports(files, chain[0])) and loaded[0] not in chain:
        chain.insert(0, loaded[0])
    return chain


def used_by(files: Files, names: list[str]) -> list[str]:
    """Return these definitions and all that they mention, directly or not, in reading order."""
    known = definitions(files)
    scopes = {file: _in_scope(files, file) for file in {s.file for s in known.values()}}
    found, todo = set(), list(names)
    while todo:
        if (name := todo.pop()) not in found:
            found.add(name)
            words = set(re.findall(r"[\w']+", known[name].code)) & known.keys()
            todo += [word for word in words if known[word].file in scopes[known[name].file]]
    return sorted(found, key=lambda n: (len(scopes[known[n].file]), known[n].file, known[n].line))


def _check_definitions_only(files: Files, name: str) -> None:
    """Require a file to hold one import and then definitions. So no notation, coercion or later
    import can make a name mean something other than the definition that a page shows."""
    head, loaded = header(files, name), imports(files, name)
    first = [s.code for s in sentences(files, name)][: len(head)]
    chained = len(head) == len(loaded) == 1 and not is_proof(loaded[0])
    if first != head or not (chained or head == ROOT_HEADER):
        raise Rejected(f"formal/{name} may hold one import of the model, then definitions only")


def check_commands(files: Files) -> None:
    for name in coq_files(files):
        if not is_proof(name):
            _check_definitions_only(files, name)
            continue
        for sentence in sentences(files, name):
            code = sentence.code.lstrip("-+*{} ")
            if re.match(r"[A-Z#]", code) and not IN_PROOFS.match(code):
                raise Rejected(f"{sentence}: a proof may not use the command {code[:60]}")
    definitions(files)
