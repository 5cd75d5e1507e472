"""What each Coq statement says in words, and the pins that tie those words to its text."""

import hashlib
import re
import tomllib
from dataclasses import dataclass

from tools.formal import sources
from tools.formal.sources import Files, Rejected

PINS = "pins.txt"


@dataclass(frozen=True)
class Claim:
    """A claim in words. `coq` names a definition in Statements/, proved by `coq`_holds."""

    id: str
    coq: str
    scope: str
    says: str
    correction: str | None = None  # what the paper must change
    intervals: bool = False  # whether the proof computes with the library Interval


@dataclass(frozen=True)
class Statement:
    id: str
    name: str
    title: str
    claims: list[Claim]
    examples: list[Claim]
    met: str  # how the examples meet the hypotheses
    differences: list[str]
    not_formal: list[str]

    @property
    def checked(self) -> list[Claim]:
        return [*self.claims, *self.examples]


def _read(files: Files) -> list[Statement]:
    examples = tomllib.loads(files["Words/examples.toml"])
    tables = tomllib.loads(files["Words/paper.toml"] + files["Words/extensions.toml"])
    out = []
    for id, table in tables.items():
        table["claims"] = [Claim(f"{id}/{key}", **c) for key, c in table["claims"].items()]
        table["examples"] = [Claim(f"{id}/{key}", **examples[key]) for key in table["examples"]]
        out.append(Statement(id, **{"not_formal": [], **table}))
    return out


def statements(files: Files) -> list[Statement]:
    """Read the statements. Require that words and Coq match one to one, and each has an example."""
    try:
        found = _read(files)
    except (tomllib.TOMLDecodeError, KeyError, TypeError, AttributeError) as error:
        raise Rejected(f"cannot read formal/Words: {type(error).__name__}: {error}") from None
    known = sources.definitions(files)
    for statement in found:
        if not re.fullmatch(r"[a-z][a-z0-9.-]*", statement.id):
            raise Rejected(f"{statement.id!r} cannot name a page")
        if not (statement.claims and statement.examples):
            raise Rejected(f"{statement.id} needs a claim, and an example of its hypotheses")
        for claim in statement.checked:
            if claim.coq not in known:
                raise Rejected(f"{claim.id}: formal/Statements does not define {claim.coq}")
    shown = sources.used_by(files, [c.coq for s in found for c in s.checked])
    if unused := [name for name in known if name not in shown]:
        raise Rejected(f"{known[unused[0]]}: no claim in formal/Words uses {unused[0]}")
    return found


def theorems(found: list[Statement]) -> dict[str, bool]:
    """Map each Coq statement to whether its proof may use the machine integers of Interval."""
    return {claim.coq: claim.intervals for statement in found for claim in statement.checked}


def pins(files: Files) -> str:
    """Return a checksum of each definition and file's imports, without layout or comments."""
    code = {f"{s.file} {name}": s.code for name, s in sources.definitions(files).items()}
    for name in sources.coq_files(files):
        if not sources.is_proof(name):
            code[f"{name} (imports)"] = " ".join(sources.header(files, name))
    digests = {key: hashlib.sha256(text.encode()).hexdigest()[:32] for key, text in code.items()}
    return "".join(f"{digests[key]} {key}\n" for key in sorted(digests))


def check_pins(files: Files) -> None:
    lines = set(pins(files).splitlines()) ^ set(files.get(PINS, "").splitlines())
    if changed := sorted({line.partition(" ")[2] for line in lines}):
        raise Rejected(
            f"not as pinned in formal/{PINS}: {', '.join(changed)}\n"
            "Compare it with its words in formal/Words, and then run: make formal ARGS=--pin"
        )
