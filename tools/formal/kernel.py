"""Compile in an empty folder, then ask Coq what was proved and from which axioms."""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.formal import sources
from tools.formal.sources import Files, Rejected

INSTALL = "Coq and Coquelicot are needed: apt-get install coq libcoq-coquelicot"
TIMEOUT = 900  # seconds for one file

# Each with the module of Coq's standard library that declares it, and its meaning.
AXIOMS = {
    "sig_forall_dec": (
        "ClassicalDedekindReals",
        "a decidable property holds for every natural number, or fails for one that can be named",
    ),
    "sig_not_dec": ("ClassicalDedekindReals", "any negation can be decided"),
    "functional_extensionality_dep": (
        "FunctionalExtensionality",
        "functions with equal values are equal",
    ),
    "classic": ("Classical_Prop", "the law of the excluded middle"),
}

Compiled = dict[str, bytes]  # object files, by a digest of their source and of all that it loads


def _coqc(folder: Path, name: str, text: str) -> str:
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    command = ["coqc", "-q", "-noglob", "-w", "none", "-Q", ".", sources.LIBRARY, name]
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=TIMEOUT
        )
    except subprocess.TimeoutExpired:
        raise Rejected(f"Coq did not finish {name} in {TIMEOUT} s") from None
    if done.returncode or not path.with_suffix(".vo").exists():
        raise Rejected(f"Coq rejects {name}:\n{done.stderr.strip()}")
    return done.stdout


def installed() -> bool:
    if not shutil.which("coqc"):
        return False
    with TemporaryDirectory() as folder:
        try:
            _coqc(Path(folder), "Probe.v", "From Coquelicot Require Rcomplements.\n")
        except Rejected:
            return False
    return True


def _graph(files: Files, names: Iterable[str]) -> dict[str, list[str]]:
    graph, todo = {}, list(names)
    while todo:
        if (name := todo.pop()) not in graph:
            graph[name] = sources.imports(files, name)
            todo += graph[name]
    return graph


def _build(folder: Path, files: Files, names: Iterable[str], compiled: Compiled) -> None:
    graph = _graph(files, names)
    keys: dict[str, str] = {}

    def make(name: str) -> str:
        inputs = [name, files[name], *(keys[other] for other in graph[name])]
        key = keys[name] = hashlib.sha256(repr(inputs).encode()).hexdigest()
        target = (folder / name).with_suffix(".vo")
        if key in compiled:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(compiled[key])
        else:
            _coqc(folder, name, files[name])
            compiled[key] = target.read_bytes()
        return name

    order = TopologicalSorter(graph)
    try:
        order.prepare()
    except CycleError as error:
        raise Rejected(f"these files load each other: {', '.join(error.args[1])}") from None
    running: set[Future[str]] = set()
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        while order.is_active():
            running |= {pool.submit(make, name) for name in order.get_ready()}
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            order.done(*(job.result() for job in finished))


def proof_file(files: Files, name: str) -> str:
    theorem = re.compile(rf"^Theorem {name}_holds\b", re.M)
    homes = [
        f for f in sources.coq_files(files) if sources.is_proof(f) and theorem.search(files[f])
    ]
    if len(homes) != 1:
        raise Rejected(f"formal/Proofs must have one theorem {name}_holds, and has {len(homes)}")
    return homes[0]


def _audit(files: Files, homes: dict[str, str]) -> str:
    """Nothing of ours is imported, so every name is absolute and no proof can shadow one. For the
    same reason only the library's own axioms can be printed under a bare name."""
    known = sources.definitions(files)
    lines = [f"Require {sources.module(home)}." for home in sorted(set(homes.values()))]
    lines += [f"From Coq Require Import {library}." for library, _ in AXIOMS.values()]
    bundle = "I"
    for name, home in homes.items():
        statement = f"{sources.module(known[name].file)}.{name}"
        lines.append(f"Definition {name}_ : {statement} := {sources.module(home)}.{name}_holds.")
        bundle = f"(conj {name}_ {bundle})"
    return "\n".join(
        [*lines, f"Definition everything := {bundle}.", "Print Assumptions everything.\n"]
    )


def axioms_in(output: str) -> list[str]:
    """Read `Print Assumptions`. A line that is not an allowed axiom is a failure, so this also
    catches an admitted proof, and a definition made with one of the kernel's checks turned off."""
    heading, *entries = [" ".join(e.split()) for e in re.split(r"\n(?=\S)", output.strip())]
    if (heading, entries) == ("Closed under the global context", []):
        return []
    if heading != "Axioms:" or not entries:
        raise Rejected(f"Coq's list of assumptions is unreadable: {output[:200]!r}")
    names = [entry.partition(" : ")[0] for entry in entries]
    if foreign := [name for name in names if name not in AXIOMS]:
        raise Rejected(f"the proofs assume more than the standard axioms: {'; '.join(foreign)}")
    return sorted(names)


def check(
    files: Files, names: Iterable[str], compiled: Compiled, also: Iterable[str] = ()
) -> list[str]:
    """Prove the statements of these names, compile the files in `also`, and return the axioms."""
    homes = {name: proof_file(files, name) for name in names}
    with TemporaryDirectory(prefix="thresholdnet-formal-") as folder:
        _build(Path(folder), files, [*homes.values(), *also], compiled)
        return axioms_in(_coqc(Path(folder), "Audit.v", _audit(files, homes)))
