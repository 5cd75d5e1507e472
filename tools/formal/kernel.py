"""Compile in an empty folder, then ask Coq what was proved and from which axioms."""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.formal import sources
from tools.formal.sources import Files, Rejected

INSTALL = (
    "Coq, Coquelicot and Interval are needed: apt-get install coq libcoq-coquelicot libcoq-interval"
)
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

# The machine integers of the standard library, and the laws that it declares for them. The library
# Interval computes with these.
INTEGER_MODULES = ("PrimInt63", "Uint63")
INTEGER_AXIOMS = """int of_to_Z eqb eqb_refl eqb_correct ltb ltb_spec leb leb_spec compare
    compare_def_spec add add_spec addc addc_def_spec addcarryc addcarryc_def_spec sub sub_spec subc
    subc_def_spec subcarryc subcarryc_def_spec mul mul_spec mulc mulc_spec div div_spec mod mod_spec
    diveucl diveucl_def_spec diveucl_21 diveucl_21_spec addmuldiv addmuldiv_def_spec lsl lsl_spec
    lsr lsr_spec land land_spec lor lor_spec lxor lxor_spec head0 head0_spec tail0 tail0_spec"""

Compiled = dict[str, bytes]  # object files, by a digest of their source and of all that it loads


def _run(folder: Path, what: str, command: list[str]) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=TIMEOUT
        )
    except subprocess.TimeoutExpired:
        raise Rejected(f"{command[0]} did not finish {what} in {TIMEOUT} s") from None


def _coqc(folder: Path, name: str, text: str) -> str:
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    command = ["coqc", "-q", "-noglob", "-w", "none", "-Q", ".", sources.LIBRARY, name]
    done = _run(folder, name, command)
    if done.returncode or not path.with_suffix(".vo").exists():
        raise Rejected(f"Coq rejects {name}:\n{done.stderr.strip()}")
    return done.stdout


def installed() -> bool:
    if not shutil.which("coqc"):
        return False
    with TemporaryDirectory() as folder:
        try:
            _coqc(Path(folder), "Probe.v", "Require Coquelicot.Rcomplements Interval.Real.Xreal.\n")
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


def _build(folder: Path, files: Files, graph: dict[str, list[str]], compiled: Compiled) -> None:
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


def _audit(files: Files, homes: dict[str, str], integers: bool) -> str:
    """Return a Coq file that checks each theorem against its statement, and prints the axioms.

    Nothing of ours is imported, so every name is absolute and no proof can shadow one. For the same
    reason only the library's own axioms can be printed under a bare name.
    """
    known = sources.definitions(files)
    lines = [f"Require {sources.module(home)}." for home in sorted(set(homes.values()))]
    libraries = [library for library, _ in AXIOMS.values()]
    if integers:
        libraries += INTEGER_MODULES
    lines += [f"From Coq Require Import {library}." for library in libraries]
    bundle = "I"
    for name, home in homes.items():
        statement = f"{sources.module(known[name].file)}.{name}"
        lines.append(f"Definition {name}_ : {statement} := {sources.module(home)}.{name}_holds.")
        bundle = f"(conj {name}_ {bundle})"
    return "\n".join(
        [*lines, f"Definition everything := {bundle}.", "Print Assumptions everything.\n"]
    )


def axioms_in(output: str, integers: bool = False) -> list[str]:
    """Read `Print Assumptions`. A line that is not an allowed axiom is a failure, so this also
    catches an admitted proof, and a definition made with one of the kernel's checks turned off."""
    heading, *entries = [" ".join(e.split()) for e in re.split(r"\n(?=\S)", output.strip())]
    if (heading, entries) == ("Closed under the global context", []):
        return []
    if heading != "Axioms:" or not entries:
        raise Rejected(f"Coq's list of assumptions is unreadable: {output[:200]!r}")
    names = [entry.partition(" : ")[0] for entry in entries]
    allowed = [*AXIOMS, *INTEGER_AXIOMS.split()] if integers else [*AXIOMS]
    if foreign := [name for name in names if name not in allowed]:
        raise Rejected(f"the proofs assume more than the standard axioms: {'; '.join(foreign)}")
    return sorted(names)


def _assumptions(folder: Path, files: Files, homes: dict[str, str], integers: bool) -> list[str]:
    name = "IntervalAudit.v" if integers else "Audit.v"
    return axioms_in(_coqc(folder, name, _audit(files, homes, integers)), integers)


def read_replay(summary: str) -> None:
    """Read the summary of `coqchk`. It lists the axioms of every loaded library, used or not. None
    of them may be ours, and no definition may have been made with a check turned off."""
    sections = dict(re.findall(r"^\* ([^:\n]+):([^*]*)", summary, re.M))
    if sections.pop("Theory", "").split() != ["Set", "is", "predicative"] or len(sections) < 4:
        raise Rejected(f"coqchk's summary is unreadable: {summary[:200]!r}")
    if ours := [name for name in sections.pop("Axioms", "").split() if sources.LIBRARY in name]:
        raise Rejected(f"coqchk finds an axiom of our own: {ours[0]}")
    for title, names in sections.items():
        if names.split() != ["<none>"]:
            raise Rejected(f"coqchk reports: {title}: {' '.join(names.split())}")


def _replay(folder: Path, names: Iterable[str]) -> None:
    """Have Coq's separate checker type-check our object files again. It takes the installed
    libraries as they are."""
    modules = [word for name in names for word in ("-norec", sources.module(name))]
    command = ["coqchk", "-silent", "-o", "-Q", ".", sources.LIBRARY, *modules]
    done = _run(folder, "the replay", command)
    if done.returncode:
        raise Rejected(f"coqchk rejects the compiled proofs:\n{done.stderr.strip()}")
    read_replay(done.stdout + done.stderr)


def check(
    files: Files,
    names: Mapping[str, bool],
    compiled: Compiled,
    also: Iterable[str] = (),
    replay: bool = False,
) -> list[str]:
    """Prove the statements of these names, compile the files in `also`, and return the axioms.

    `names` says of each statement whether its proof may use machine integers.
    """
    homes = {name: proof_file(files, name) for name in names}
    loaded = _graph(files, [*homes.values(), *also])
    with TemporaryDirectory(prefix="thresholdnet-formal-") as scratch, ThreadPoolExecutor() as pool:
        folder = Path(scratch)
        _build(folder, files, loaded, compiled)
        audits = []
        for integers in sorted(set(names.values())):
            group = {name: home for name, home in homes.items() if names[name] == integers}
            audits.append(pool.submit(_assumptions, folder, files, group, integers))
        if replay:
            _replay(folder, loaded)
        return sorted({axiom for audit in audits for axiom in audit.result()})
