"""The errata as a short LaTeX document, to send to the paper's author.

Every word in it is ours. Of a user's paper file it shows only the verdicts, so nothing that a user
wrote reaches LaTeX.
"""

import re
from collections.abc import Iterator

from thresholdnet.checks.paper import read_paper
from thresholdnet.reports.errata import OFFER
from thresholdnet.reports.overview import (
    AUTHOR,
    EARLIER,
    TITLE,
    Correction,
    Overview,
    in_words,
    proved_in_coq,
    tally,
)

_OPENING = rf"""\documentclass[11pt]{{article}}
\usepackage[a4paper,margin=20mm]{{geometry}}
\usepackage{{amsmath,amssymb}}
\newcommand{{\R}}{{\mathbb{{R}}}}
\newcommand{{\eps}}{{\varepsilon}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{3pt}}
\setlength{{\partopsep}}{{0pt}}
\setlength{{\emergencystretch}}{{2em}}
\newcommand{{\heading}}[1]{{\medskip{{\large\bfseries #1\par}}\nopagebreak}}
\newenvironment{{new}}{{\list{{}}{{\topsep=0pt\rightmargin=\leftmargin}}\item\slshape}}{{\endlist}}
\begin{{document}}
\begin{{center}}
{{\Large Corrections to \emph{{{TITLE}}}}}\\[4pt]
A note on the paper by {AUTHOR}, from the machine check \texttt{{thresholdnet}}
\end{{center}}"""
_METHOD = (
    "The check covers each numbered statement, the scalar cusp, the numerical results and the two "
    "appendices. SymPy and z3 decide the algebraic steps of the proofs, on small networks. Ball "
    "arithmetic encloses the values of Table 1, and random cases search for counterexamples."
)
_LIMITS = (
    "That Whitney's conditions give the normal form of a cusp is cited. The paper's figures and "
    "code were not available, and its references were not checked. This note is model-written."
)


def errata_note(overview: Overview) -> str:
    """Return a document that compiles alone with pdflatex."""
    theirs = overview.theirs
    parts = [
        _OPENING,
        r"\heading{What was checked}",
        tex(f"{_METHOD} {proved_in_coq()} {_LIMITS}"),
        r"\heading{Verdict}",
        *(rf"\textbf{{{tex(sentence)}}}" for sentence in overview.caveats()),
        tex(" ".join([tally(theirs, f"the {len(theirs)} statements"), *_exceptions(overview)])),
        r"\heading{Corrections, the most important first}",
    ]
    parts += [part for correction in overview.corrections for part in _section(correction)]
    if not overview.corrections:
        parts.append("No correction is left." if overview.complete else "None was found.")
    if overview.suggestions:
        parts += [r"\heading{What we can add}", tex(f"{OFFER} Coq has checked the full proofs.")]
    for _, erratum, _ in overview.suggestions:
        parts.append(rf"\textbf{{{tex(erratum.title)}.}} {tex(erratum.summary)}")
        parts.append(rf"\emph{{Outline of the proof.}} {tex(erratum.proof)}")
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"


def _exceptions(overview: Overview) -> Iterator[str]:
    """Yield sentences that name the statements which do not simply hold."""
    names = {id: statement.name for id, statement in read_paper().statements.items()}
    for verdict, sentence in {
        "fails": "A check fails for {}.",
        "corrected": "The statement or the proof needs a change in {}.",
        "unreproducible": "In {}, the rounding errors and the slopes of Figure 7 rest on inputs "
        "that the paper omits, so only their sizes were checked.",
    }.items():
        if found := [names[s.id] for s in overview.theirs if s.verdict == verdict]:
            yield sentence.format(in_words(found))
    verdicts = {c.id: c.verdict for s in overview.theirs for c in s.claims}
    if verdicts.get("section-6/table-1") == verdicts.get("section-6/exponents") == "holds":
        yield "Every digit of Table 1 is right, and we reproduce the fitted exponents."


def _section(correction: Correction) -> Iterator[str]:
    erratum = correction.erratum
    about = f"{erratum.kind}, {EARLIER}" if correction.earlier else erratum.kind
    yield (
        rf"\smallskip\textbf{{{correction.number}. {tex(erratum.title)}}} ({about}). "
        rf"\emph{{{tex(erratum.place)}.}} {tex(erratum.reason)}"
    )
    for edit in erratum.edits:
        new = edit.get("latex", "")
        for label, number in erratum.numbers.items():
            new = new.replace(rf"\eqref{{{label}}}", f"({number})")
            new = new.replace(rf"\label{{{label}}}", rf"\tag{{{number}}}")
        lines = [tex(edit["where"]), *([r"\begin{new}", new, r"\end{new}"] if new else [])]
        yield "\n".join([r"\begin{samepage}", *lines, r"\par\end{samepage}"])


def tex(prose: str) -> str:
    """Return our own prose as LaTeX. What stands between dollar signs is LaTeX already."""
    parts = prose.split("$")
    for k in range(0, len(parts), 2):
        escaped = re.sub(r"([%&#_{}])", r"\\\1", parts[k])
        parts[k] = re.sub(r'"([^"]*)"', r"``\1''", escaped)
    return "$".join(parts)
