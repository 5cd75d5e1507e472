"""Write the table of docs/certificates/trusted.md, from the imports of each certificate."""

import re
from collections.abc import Iterable
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PAGE, SOURCE = ROOT / "docs/certificates/trusted.md", ROOT / "src/thresholdnet"

# For each kind: the modules that check it, and those above them that join the certificates.
KINDS = {
    "A cusp": (["certify.cusps.certificate"], ["cusps.solution"]),
    "The error of a series": (["certify.cusps.remainders"], []),
    "A fold in a diagram": (["certify.folds"], ["continuation.folds", "cusps.zeros"]),
    "A point of any field, from a guess": (
        ["certify.bifurcations"],
        ["bifurcations.numerical", "cusps.digits"],
    ),
    "All equilibria of a quotient, or their number": (
        ["certify.equilibria.lifted", "certify.equilibria.counting", "certify.equilibria.spectrum"],
        [],
    ),
    "A stable state of a network": (["certify.networks.distinct"], []),
    "An equitable partition": (["networks.partition"], []),
    "The bound on λ₂": (["certify.networks.mixing"], ["networks.synchronisation"]),
    "The other theorems on a network": (
        ["certify.networks.regime", "certify.networks.groups", "certify.networks.gains"],
        ["networks.analysis", "networks.stable_states", "networks.limits"],
    ),
    "No stable state beyond the cusp": (["certify.statements.beyond_cusp"], []),
}
LAW = ["laws.parsing.reading", "laws.modes.choice", "laws.bounds.enclosure", "certify.density"]
# These give guesses, or values that are labelled numerical. The search for imports stops at them.
PROPOSING = {
    *("model.proposals", "model.scalar", "model.equation"),
    *("laws.evaluation.sample_grid", "laws.evaluation.floats"),
}


def reached(graph: grimp.ImportGraph, modules: Iterable[str], with_laws: bool) -> set[str]:
    """Return these modules and all that they import, short of the code that only proposes."""
    found, waiting = set[str](), list(modules)
    while waiting:
        module = waiting.pop()
        is_law = module.split(".")[0] == "laws"
        if module not in found | PROPOSING and (with_laws or not is_law):
            found.add(module)
            imported = graph.find_modules_directly_imported_by(f"thresholdnet.{module}")
            waiting += (name.removeprefix("thresholdnet.") for name in imported)
    return {module for module in found if _file(module).exists()}


def _file(module: str) -> Path:
    return SOURCE / f"{module.replace('.', '/')}.py"


def _lines(module: str) -> int:
    return len(_file(module).read_text("utf-8").splitlines())


def _link(module: str) -> str:
    name = _file(module).relative_to(SOURCE).as_posix()
    return f"[{name}](../../src/thresholdnet/{name})"


def _row(kind: str, modules: set[str]) -> str:
    files = ", ".join(f"{_link(module)}&nbsp;({_lines(module)})" for module in sorted(modules))
    return f"| {kind} | {sum(map(_lines, modules)):,} | {files} |"


def page(graph: grimp.ImportGraph | None = None) -> str:
    """Return the page, with its table and its list of proposing files brought up to date."""
    graph = graph or grimp.build_graph("thresholdnet", cache_dir=None)
    kinds = {
        kind: reached(graph, checking, with_laws=False) | set(joining)
        for kind, (checking, joining) in KINDS.items()
    }
    listed = set().union(*kinds.values())
    law = reached(graph, [*LAW, *(x for xs, _ in KINDS.values() for x in xs)], with_laws=True)
    kinds["The law, for all of these"] = law - listed
    inside = {
        x.removeprefix("thresholdnet.") for x in graph.find_descendants("thresholdnet.certify")
    }
    if missing := [x for x in inside - listed - law if _file(x).exists()]:
        raise SystemExit(f"no kind of certificate in tools/trusted.py reaches {min(missing)}")
    rows = ["| Certificate | Lines | Files, with their lines |", "| --- | --: | --- |"]
    table = "\n".join([*rows, *(_row(kind, modules) for kind, modules in kinds.items())])
    text = re.sub(
        r"^\| Certificate \|.*?\n\n", f"{table}\n\n", PAGE.read_text("utf-8"), flags=re.M | re.S
    )
    guessing = ", ".join(map(_link, sorted(PROPOSING)))
    return re.sub(r"^They are .*$", f"They are {guessing}.", text, flags=re.M)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
