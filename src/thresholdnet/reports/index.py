"""The index of a run. It opens with the verdict and the corrections, and then has the details."""

import re
from collections.abc import Iterable, Sequence

from thresholdnet.checks.claims import FAILING, LEVELS, VERDICTS
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.reports import links
from thresholdnet.reports.errata import correction_list
from thresholdnet.reports.notation import model
from thresholdnet.reports.overview import EARLIER, PAPER, Overview, proved_in_coq, tally
from thresholdnet.reports.verdicts import Checked
from thresholdnet.wording import assuming, counted

_LEGEND = """\
A verdict covers a statement's claims, each within its own scope, and its page says what they \
leave out. **Proved**: exact algebra or z3 decided the claim's whole sentence. **Argued**: steps \
were decided, and prose joins them. **Certified**: proved by ball arithmetic for a stated \
instance or range. **Numerical**: floating point, with a tolerance. **Tested**: Hypothesis found \
no counterexample."""
_COQ = "`make formal` checks those proofs, and this run does not."
_FURTHER = (
    "The [errata](errata.md) give the new wording, and [errata.tex](errata.tex) is a short note to "
    "send. The [concordance](concordance.md) sets each assertion of the paper's prose against the "
    "checks."
)
_COLOURS = {
    "holds": "#d7f0dd",
    "corrected": "#fff0c2",
    "unreproducible": "#fff0c2",
    "fails": "#ffd0d0",
    "unchecked": "#e4e4e4",
}


def index(overview: Overview) -> str:
    run, ours, theirs = overview.run, overview.ours, overview.theirs
    legend = f"{_LEGEND} The seed is {run.seed}, with at least {run.cases} cases a property."
    sections = {
        "Corrections" if run.subject == "own" else "Corrections to the paper": _changes(overview),
        "The paper's statements" if run.subject == "paper" else "Statements": [
            *_table(theirs, overview),
            legend,
        ],
        "Remarks": _findings((s, s.remarks) for s in theirs),
        "Our own results": [*_table(ours, overview), *_findings((s, s.remarks) for s in ours)],
        "The model": model() if run.subject != "own" else [],
        "Dependencies": _graph(overview.statements),
    }
    parts = [
        "# Verdicts",
        *_opening(overview),
        *(part for title, body in sections.items() if body for part in (f"## {title}", *body)),
    ]
    return "\n\n".join(parts) + "\n"


def _opening(overview: Overview) -> list[str]:
    """Return what was checked, what kept the run from being whole, and the counts of verdicts."""
    run, ours, theirs = overview.run, overview.ours, overview.theirs
    about = {
        "paper": PAPER + (", as given in a revised paper file." if run.paper else "."),
        "law": f"The checks that depend on the law, run on {text(quote(run.law))}.",
        "network": "The theorems on one network.",
        "own": "Checks of your own.",
    }
    parts = [assuming(about[run.subject], text(run.assumption))]
    parts += [f"> **This run is not whole:** {text(quote(x))}" for x in overview.problems]
    if run.subject != "paper":
        if run.only:
            parts.append("> Only some statements were asked for. Other pages are from another run.")
        if theirs:
            parts.append(f"**{tally(theirs, counted(len(theirs), 'statement'))}**")
        return parts
    return [
        *parts,
        *(f"> {sentence}" for sentence in overview.caveats()),
        "**" + tally(theirs, f"the paper's {len(theirs)} statements") + "**",
        f"{proved_in_coq()} {_COQ}",
        tally(ours, f"[our own {len(ours)} results](#our-own-results), which are counted apart"),
    ]


def _changes(overview: Overview) -> list[str]:
    gravest_first = sorted(overview.statements, key=lambda s: VERDICTS.index(s.verdict))
    parts = [correction_list(overview)] if overview.corrections else []
    parts += _findings((s, s.own_corrections) for s in gravest_first)
    if overview.run.subject != "paper":
        return parts
    return [*(parts or ["None is left." if overview.complete else "None was found."]), _FURTHER]


def _findings(found: Iterable[tuple[Checked, list[str]]]) -> list[str]:
    lines = [
        f"1. {text(finding)} ({_marked(links.to_statement(s), s)})"
        for s, findings in found
        for finding in findings
    ]
    return ["\n".join(lines)] if lines else []


def _marked(words: str, checked: Checked) -> str:
    return f"{words}, {EARLIER}" if checked.earlier else words


def _table(statements: Sequence[Checked], overview: Overview) -> list[str]:
    header = ["Statement", "Title", "Verdict", "Evidence in Python"]
    rows = [_row(s) for s in statements]
    if overview.run.subject == "paper":
        header.insert(3, "Proved in Coq")
        for checked, row in zip(statements, rows, strict=True):
            row.insert(3, _coq(checked, checked.id in overview.formal))
    return [table(header, rows)] if rows else []


def _coq(checked: Checked, has_page: bool) -> str:
    statement = checked.statement
    if not statement.coq:
        return "no"
    if statement.numbered:
        words = "every size" if statement.every_size else "yes"
    else:
        words = "yes" if statement.coq.startswith("The whole statement") else "in part"
    return f"[{words}](formal/{checked.id}.md)" if has_page else words


def _row(checked: Checked) -> list[str]:
    # A counterexample to a dropped hypothesis is no evidence for the statement itself.
    passed = {c.level for c in checked.claims if c.verdict not in FAILING and not c.drops}
    verdict = checked.verdict if checked.verdict == "holds" else f"**{checked.verdict}**"
    return [
        links.to_statement(checked),
        text(checked.statement.title),
        _marked(verdict, checked),
        ", ".join(level for level in LEVELS[:-1] if level in passed),
    ]


def _graph(statements: Sequence[Checked]) -> list[str]:
    if not any(s.statement.depends for s in statements):
        return []
    import networkx as nx

    nodes = {s.id: re.sub(r"\W", "_", s.id) for s in statements}
    uses = {s.id: [id for id in s.statement.depends if id in nodes] for s in statements}
    graph = nx.DiGraph(uses)
    if nx.is_directed_acyclic_graph(graph):  # leave out the arrows that others imply
        graph = nx.transitive_reduction(graph)
    lines = ["flowchart LR"]
    for s in statements:
        lines.append(f'  {nodes[s.id]}["{s.id}"]:::{s.verdict}')
        direct = (id for id in uses[s.id] if graph.has_edge(s.id, id))
        lines += [f"  {nodes[id]} --> {nodes[s.id]}" for id in direct]
    lines += [f"  classDef {name} fill:{fill},color:#000" for name, fill in _COLOURS.items()]
    about = "A statement rests on all those from which arrows lead to it."
    return [about, code("\n".join(lines), "mermaid")]
