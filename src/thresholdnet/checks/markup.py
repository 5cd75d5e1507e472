"""Markdown for GitHub. Prose is always escaped, and what stands between dollars is typeset."""

import html
import re
from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

_MATH = re.compile(r"(?<!\\)\$([^$`\s](?:[^$`]*[^$`\s\\])?)\$")
_DISPLAY = re.compile(r"\A```math\n(.*)\n```\Z")
_SPECIAL = re.compile(r"([\\`*_\[\]|~#$])")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LINE = 150  # characters of LaTeX
_DECLARED = {
    "is_positive": "> 0",
    "is_negative": "< 0",
    "is_nonnegative": r"\ge 0",
    "is_nonpositive": r"\le 0",
    "is_nonzero": r"\ne 0",
}
_KINDS = {  # the narrowest first
    "is_prime": r"\text{ prime}",
    "is_composite": r"\text{ composite}",
    "is_even": r"\in 2 \mathbb Z",
    "is_odd": r"\in 2 \mathbb Z + 1",
    "is_integer": r"\in \mathbb Z",
    "is_rational": r"\in \mathbb Q",
    "is_irrational": r"\notin \mathbb Q",
    "is_imaginary": r"\in i \mathbb R",
}
_SYMBOLS = {
    "eps": r"\varepsilon",
    "lam": r"\lambda",
    "identity": r"I_{ij}",
    "speed": r"y_a'",
    "Wx": r"(Wx)_i",
    "By": r"(By)_a",
    "Ly": r"(Ly)_a",
    "Ht": r"H^T",
    "HtH": r"(H^T H)",
    "g_eps": r"g_\varepsilon",
    "g_seps": r"g_{s\varepsilon}",
    "Bvv": r"\mathcal B[v,v]",
    "wBvh": r"w^T \mathcal B[v,h]",
    "wCvvv": r"w^T \mathcal C[v,v,v]",
    "wG_p": r"(w^T G_p)",
    "wDG_pv": r"w^T D_x G_p v",
    "rest": r"\mathrm{rest}",
}


def latex(x: Any) -> str:
    """Return LaTeX for an expression or an array. A string is taken to be LaTeX already."""
    if isinstance(x, str):
        return x
    x = sp.Matrix(x) if hasattr(x, "ndim") and x.ndim else sp.S.One * x if isinstance(x, int) else x
    names = {s: _SYMBOLS[s.name] for s in getattr(x, "free_symbols", ()) if s.name in _SYMBOLS}
    return str(sp.latex(x, symbol_names=names)).replace(r"\operatorname", r"\mathrm")


def unknowns(*expressions: Any) -> list[Any]:
    """Return the symbols, and the values of arrays and undefined functions with assumptions."""
    found = {
        s for x in expressions for s in x.free_symbols if isinstance(s, sp.Symbol | sp.Indexed)
    }
    found -= {base.label for x in expressions for base in x.atoms(sp.IndexedBase)}
    found |= {g for x in expressions for g in x.atoms(AppliedUndef) if g.is_real}
    return list(sp.ordered(found))


def assumptions(*taken: Any, real: bool = False) -> list[str]:
    """Return LaTeX for each condition, and for what was declared of each unknown.
    With `real`, an unknown of which nothing was declared is real."""
    sets: dict[str, list[str]] = {}
    lines = []
    for x in taken:
        if isinstance(x, sp.logic.boolalg.Boolean) and not isinstance(x, sp.Expr):
            implied = isinstance(x, sp.Ne) and any(
                (k * x.lhs > 0) in taken for k in (1, -1) if x.lhs.is_real
            )
            if not implied:
                lines.append(latex(x))
            continue
        signs = [f"{latex(x)} {sign}" for name, sign in _DECLARED.items() if getattr(x, name)][:1]
        kinds = [kind for name, kind in _KINDS.items() if getattr(x, name)]
        if (real or x.is_real) and not signs:
            kinds.append(r"\in \mathbb R")
        for kind in kinds[:1]:
            sets.setdefault(kind, []).append(latex(x))
        lines += signs
    return [*(f"{', '.join(names)} {kind}" for kind, names in sets.items()), *dict.fromkeys(lines)]


def listed(formulas: Iterable[str]) -> str:
    return ", ".join(f"${formula}$" for formula in formulas)


def quote(name: object) -> str:
    """Escape the dollar signs of a user's text, so that they do not start mathematics."""
    return str(name).replace("$", r"\$")


def text(prose: object) -> str:
    """Return a line of Markdown that shows `prose` as it is, with its mathematics typeset."""
    line = _CONTROL.sub("\ufffd", " ".join(str(prose).split()))
    parts = _MATH.split(line)
    parts[::2] = map(_plain, parts[::2])
    parts[1::2] = ("$`" + _inert(part) + "`$" for part in parts[1::2])
    return re.sub(r"^(\d*)([-+.)])(?= |$|-)", r"\1\\\2", "".join(parts))


def _plain(words: str) -> str:
    escaped = _SPECIAL.sub(r"\\\1", words.replace(r"\$", "$"))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _inert(formula: str) -> str:
    return formula.replace(r"\|", r"\Vert ").replace("|", r"\vert ").replace("<", r"\lt ").strip()


def display(formula: str) -> str:
    return "```math\n" + " ".join(formula.replace("`", "'").split()) + "\n```"


def rows(formulas: Iterable[str], separator: str) -> str:
    """Set formulas side by side, on as many lines as a page's width needs."""
    lines: list[list[str]] = [[]]
    for formula in formulas:
        if lines[-1] and sum(map(len, lines[-1])) + len(formula) > _LINE:
            lines.append([])
        lines[-1].append(formula)
    return (separator + r"\\ ").join(separator.join(line) for line in lines)


def statement(proposition: Any) -> str:
    """Return LaTeX for a proposition. A long conjunction is broken between its parts."""
    if not isinstance(proposition, sp.And):
        return latex(proposition)
    parts = (
        latex(part) if part.is_Relational else rf"\left[{latex(part)}\right]"
        for part in proposition.args
    )
    return rows(parts, r"\;\wedge\; ")


def code(content: str, language: str = "text") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", content))])
    return f"{fence}{language}\n{_CONTROL.sub('?', content)}\n{fence}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table of cells that are Markdown already."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def bullets(*lines: str) -> list[str]:
    """Return a list of these Markdown lines as one block, or no block if there are none."""
    return ["\n".join(f"- {line}" for line in lines)] if lines else []


def folded(title: str, blocks: Sequence[str]) -> list[str]:
    """Return Markdown blocks that stay hidden until the reader clicks on the title."""
    # GitHub may not typeset a fenced formula inside a fold, so each becomes an inline one.
    inline = [_DISPLAY.sub(lambda m: rf"$`\displaystyle {_inert(m[1])}`$", x) for x in blocks]
    return [f"<details><summary>{html.escape(title)}</summary>", *inline, "</details>"]
