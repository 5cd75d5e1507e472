"""The index of a run: verdicts, kinds of evidence, findings, and the graph of dependencies."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from thresholdnet.checks.claims import FAILING, LEVELS, VERDICTS
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.checks.paper import extensions
from thresholdnet.reports.notation import model
from thresholdnet.reports.verdicts import Checked, Verification
from thresholdnet.wording import assuming

PAPER = "Boudourides, *Collective Hysteresis and Multistability in Threshold Networks*"
_LEGEND = """\
A verdict covers a statement's claims, each within its own scope, and its page says what they \
leave out. **Proved**: exact algebra or z3 decided the claim's whole sentence. **Argued**: steps \
were decided, and prose joins them. **Certified**: proved by ball arithmetic for a stated \
instance or range. **Numerical**: floating point, with a tolerance. **Tested**: Hypothesis found \
no counterexample."""
_COQ = " The Coq proofs are checked by `make formal`, not by this run."
_ERRATA = "The [errata](errata.md) give the place of each, and LaTeX to replace it."
_PARTIAL = "> Only some statements were asked for. A page with no link here is from another run."
_COLOURS = {
    "holds": "#d7f0dd",
    "corrected": "#fff0c2",
    "unreproducible": "#fff0c2",
    "fails": "#ffd0d0",
    "unchecked": "#e4e4e4",
}


def index(result: Verification, formal: Collection[str] = ()) -> str:
    """`formal` holds the ids that have a page in the folder formal/."""
    run, statements = result.run, result.statements
    tally = Counter(s.verdict for s in statements)
    summary = ", ".join(f"{v} {tally[v]}" for v in VERDICTS[::-1] if tally[v])
    about = {
        "paper": PAPER + (", as given in a revised paper file" if run.paper else ""),
        "law": f"The checks that depend on the law, run on {text(quote(run.law))}",
        "network": "The theorems on one network",
        "own": "Checks of your own",
    }
    ours = [s for s in statements if run.subject == "paper" and s.id in extensions()]
    theirs = [s for s in statements if s not in ours]
    gravest_first = sorted(statements, key=lambda s: VERDICTS.index(s.verdict))
    legend = f"{_LEGEND} The seed is {run.seed}, with at least {run.cases} cases a property."
    corrections = _findings((s, s.corrections) for s in gravest_first)
    sections = {
        "Corrections" + " to the paper" * (run.subject != "own"): [
            *corrections,
            *[_ERRATA] * (bool(corrections) and run.subject == "paper"),
        ],
        "The paper's statements" if run.subject == "paper" else "Statements": [
            *_table(theirs, formal),
            legend + _COQ * bool(formal),
        ],
        "Remarks": _findings((s, s.remarks) for s in theirs),
        "Our own results": [*_table(ours, formal), *_findings((s, s.remarks) for s in ours)],
        "The model": model() if run.subject != "own" else [],
        "Dependencies": _graph(result),
    }
    parts = [
        "# Verdicts",
        f"{assuming(about[run.subject], text(run.assumption))}. Statements: {summary or 'none'}.",
        *(f"> **This run is not whole:** {text(quote(problem))}" for problem in result.problems),
        *[_PARTIAL] * bool(run.only),
        *(part for title, body in sections.items() if body for part in (f"## {title}", *body)),
    ]
    return "\n\n".join(parts) + "\n"


def _link(checked: Checked) -> str:
    return f"[{text(checked.id)}]({checked.report})" if checked.report else text(checked.id)


def _findings(found: Iterable[tuple[Checked, list[str]]]) -> list[str]:
    lines = [f"1. {text(finding)} ({_link(s)})" for s, findings in found for finding in findings]
    return ["\n".join(lines)] * bool(lines)


def _table(statements: Sequence[Checked], formal: Collection[str]) -> list[str]:
    header = ["Statement", "Title", "Verdict", "Levels of its claims", *["Coq"] * bool(formal)]
    rows = [
        [*_row(s), *[f"[page](formal/{s.id}.md)" * (s.id in formal)] * bool(formal)]
        for s in statements
    ]
    return [table(header, rows)] * bool(rows)


def _row(checked: Checked) -> list[str]:
    """A counterexample to a dropped hypothesis is no evidence for the statement itself."""
    passed = {c.level for c in checked.claims if c.verdict not in FAILING and not c.drops}
    return [
        _link(checked),
        text(checked.statement.title),
        checked.verdict if checked.verdict == "holds" else f"**{checked.verdict}**",
        ", ".join(level for level in LEVELS[:-1] if level in passed),
    ]


def _graph(result: Verification) -> list[str]:
    if not any(s.statement.depends for s in result.statements):
        return []
    import networkx as nx

    nodes = {s.id: re.sub(r"\W", "_", s.id) for s in result.statements}
    uses = {s.id: [id for id in s.statement.depends if id in nodes] for s in result.statements}
    graph = nx.DiGraph(uses)
    if nx.is_directed_acyclic_graph(graph):  # leave out the arrows that others imply
        graph = nx.transitive_reduction(graph)
    lines = ["flowchart LR"]
    for s in result.statements:
        lines.append(f'  {nodes[s.id]}["{s.id}"]:::{s.verdict}')
        direct = (id for id in uses[s.id] if graph.has_edge(s.id, id))
        lines += [f"  {nodes[id]} --> {nodes[s.id]}" for id in direct]
    lines += [f"  classDef {name} fill:{fill},color:#000" for name, fill in _COLOURS.items()]
    about = "A statement rests on all those from which arrows lead to it."
    return [about, code("\n".join(lines), "mermaid")]
