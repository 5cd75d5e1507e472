"""The index of a run: verdicts, kinds of evidence, findings, and the graph of dependencies."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

import networkx as nx

from thresholdnet.checks.claims import FAILING, LEVELS, VERDICTS
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.reports.verdicts import Checked, Verification

_LEGEND = """\
**P**roved: exact algebra, or an inequality decided by z3, within a stated scope. **C**ertified: \
proved by ball arithmetic for a stated instance or range. **N**umerical: floating point, with a \
tolerance. **T**ested: Hypothesis found no counterexample."""
_ONE_COLUMN = 12  # the most statements that are listed in one column
_PARTIAL = "> Only some statements were asked for. A page with no link here is from another run."
_COLOURS = {
    "holds": "#d7f0dd",
    "corrected": "#fff0c2",
    "unreproducible": "#fff0c2",
    "fails": "#ffd0d0",
    "unchecked": "#e4e4e4",
}


def index(result: Verification) -> str:
    run, statements = result.run, result.statements
    tally = Counter(s.verdict for s in statements)
    summary = ", ".join(
        f"{verdict} {tally[verdict]}" for verdict in VERDICTS[::-1] if tally[verdict]
    )
    paper = "Boudourides, *Collective Hysteresis and Multistability in Threshold Networks*"
    about = {
        "paper": paper + (", as given in a revised paper file" if run.paper else ""),
        "law": f"The checks that depend on the law, run on {text(quote(run.law))}",
        "network": "The theorems on one network",
        "own": "Checks of your own",
    }
    gravest_first = sorted(statements, key=lambda s: VERDICTS.index(s.verdict))
    findings = [f"1. {text(f)} ({_link(s)})" for s in gravest_first for f in s.findings]
    parts = [
        "# Verdicts",
        f"{about[run.subject]}. Statements: {summary or 'none'}.",
        *(f"> **This run is not whole:** {text(quote(problem))}" for problem in result.problems),
        *[_PARTIAL] * bool(run.only),
        _table(statements),
        f"{_LEGEND} The seed is {run.seed}, with at least {run.cases} cases a property.",
        *["## Findings", "\n".join(findings)] * bool(findings),
    ]
    if any(s.statement.depends for s in statements):
        parts += [
            "## Dependencies",
            "A statement rests on all those from which arrows lead to it.",
            _graph(result),
        ]
    return "\n\n".join(parts) + "\n"


def _link(checked: Checked) -> str:
    return f"[{text(checked.id)}]({checked.report})" if checked.report else text(checked.id)


def _table(statements: Sequence[Checked]) -> str:
    header, rows = ["Statement", "Verdict", "Evidence"], list(map(_row, statements))
    if len(rows) <= _ONE_COLUMN:
        return table(header, rows)
    half = (len(rows) + 1) // 2
    pairs = zip_longest(rows[:half], rows[half:], fillvalue=[""] * 3)
    return table(header * 2, (left + right for left, right in pairs))


def _row(checked: Checked) -> list[str]:
    """A counterexample to a dropped hypothesis is no evidence for the statement itself."""
    passed = {c.level for c in checked.claims if c.verdict not in FAILING and not c.drops}
    verdict = checked.verdict if checked.verdict == "holds" else f"**{checked.verdict}**"
    return [
        _link(checked),
        verdict,
        " ".join(level[0].upper() for level in LEVELS[:-1] if level in passed),
    ]


def _graph(result: Verification) -> str:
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
    return code("\n".join(lines), "mermaid")
