"""Read a paper file: the statements, and the values and formulas that checks compare against."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import sympy as sp

from thresholdnet.checks.claims import CITED
from thresholdnet.checks.errata import FORMER_KEYS, errata, mended
from thresholdnet.errors import InputError
from thresholdnet.formula import FUNCTIONS, integer, number, parse, shown
from thresholdnet.laws import Law, choose_mode, read_law
from thresholdnet.model.equation import AnyLaw

PACKAGE = Path(__file__).parents[1]
BUNDLED = PACKAGE / "paper.toml"
FORMAT = 1
MAX_BYTES = 1_000_000
KINDS = ("input", "value", "indicative", "order", "formula")

_SCALARS = """a alpha beta beta_c delta eps f2 f3 f4 f5 identity lam m q r s speed t u v w x x1 x2
    x_c y z z_c A By Bvv C D G_p L_f Ly M P Q R_a R_s S Wx g_u g_eps g_su g_seps wBvh wCvvv wDG_pv
    wG_p"""
NAMES = {name: sp.Symbol(name) for name in _SCALARS.split()} | {
    name: sp.Symbol(name, commutative=False) for name in ("H", "Ht", "HtH", "W")
}
_FUNCTIONS = {"F": AnyLaw.F, "f": AnyLaw.f, "df": AnyLaw.derivatives[2]} | {
    name: FUNCTIONS[name] for name in ("exp", "sqrt")
}
_LISTS = ("depends", "cites", "hypotheses", "unchecked", "omitted", "parts")
_FORMER_CLAIMS = {"thm-2.4/any-size": "thm-2.4/identity"}  # which stored paper files still name
_FORMER_LIMIT = "No proof assistant has checked it."  # which they still say of Theorem 5.1
# Stored paper files list these under [indicative]. They are compared as values all the same.
_NOW_VALUES = ("eps_exponent", "contrast_exponent", "u_exponent", "exponent_spread")
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)


@dataclass(frozen=True)
class Statement:
    id: str
    name: str
    title: str
    text: str
    depends: tuple[str, ...] = ()
    cites: tuple[str, ...] = ()
    hypotheses: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()  # what no check of a run reaches
    omitted: tuple[str, ...] = ()  # hypotheses that it needs, and that the paper lacks
    parts: tuple[str, ...] = ()  # the numbered conclusions, which follow the text
    coq: str = ""  # what of it is proved in formal/

    @property
    def numbered(self) -> bool:
        """Whether it is a theorem, proposition, lemma or corollary of the paper."""
        return self.id.startswith(("thm-", "prop-", "lem-", "cor-"))

    @property
    def every_size(self) -> bool:
        """Whether Coq proves it for every number of nodes or of blocks."""
        return "for every number of" in self.coq


@dataclass(frozen=True)
class Entry:
    """A value or formula that the paper prints. The `claim` must fail if it is wrong."""

    kind: str
    text: str
    exact: sp.Expr
    where: str
    claim: str | None

    @property
    def half_unit(self) -> sp.Rational:
        """Half a unit in the last printed place."""
        return sp.Rational(10) ** int(Decimal(self.text).as_tuple().exponent) / 2


@dataclass(frozen=True)
class Paper:
    statements: Mapping[str, Statement]
    entries: Mapping[str, Entry]
    corrections_made: tuple[str, ...] = ()  # keys of errata.toml

    def input(self, key: str) -> sp.Rational:
        """One of the paper's choices of parameters. Its results are not available this way."""
        if self.entries[key].kind != "input":
            raise KeyError(f"{key} is a result: compare with it through evidence.printed")
        return self.entries[key].exact

    @property
    def benchmark(self) -> Law:
        return read_law(f"gamma({self.entries['shape'].text}, {self.entries['scale'].text})")

    @property
    def laws(self) -> list[Law]:
        """The paper's three. It omits the parameters of the last two, so those are ours."""
        return [self.benchmark, read_law("logistic(0, 1)"), read_law("normal(0, 1)")]


@cache
def extensions() -> dict[str, Statement]:
    """Read our own results, one from each file, in the form of the paper's statements."""
    files = sorted((PACKAGE / "extensions").glob("*.toml"))
    return {id: s for file in files for id, s in _statements(_document(file)).items()}


def read_paper(path: Path | None = None) -> Paper:
    """Read the bundled paper file, or a revision of it, which must have the same ids and keys."""
    if path is None:
        return _bundled()
    try:
        paper, model = _paper(_document(path)), _bundled()
        _same_keys("statement", paper.statements, model.statements)
        for kind in KINDS:
            keys = ([k for k, e in p.entries.items() if e.kind == kind] for p in (paper, model))
            _same_keys(f"entry of [{kind}]", *keys)
        for key, entry in paper.entries.items():
            if entry.claim != model.entries[key].claim:
                raise InputError(f"the claim of {key} must stay {model.entries[key].claim}")
        _check_inputs(paper)
    except InputError as error:
        raise InputError(f"paper file {shown(Path(path).name)}: {error}") from None
    closed = mended(paper.corrections_made)
    statements = {id: _completed(paper.statements[id], id in closed) for id in model.statements}
    return replace(paper, statements=statements)


def _completed(statement: Statement, closed: bool) -> Statement:
    """A list that is missing is ours. A gap of ours stays until the statement closes it. The parts
    belong to the statement's own text, and the Coq proofs to ours."""
    ours = _bundled().statements[statement.id]
    hypotheses = tuple(
        dict.fromkeys((statement.hypotheses or ours.hypotheses) + ours.omitted * closed)
    )
    unchecked = tuple(line for line in statement.unchecked if not line.startswith(_FORMER_LIMIT))
    return replace(
        statement,
        hypotheses=hypotheses,
        unchecked=unchecked or ours.unchecked,
        coq=ours.coq,
        omitted=tuple(h for h in ours.omitted if h not in hypotheses),
    )


@cache
def _bundled() -> Paper:
    return _paper(_document(BUNDLED))


def _document(path: Path) -> dict[str, Any]:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is past the limit of {MAX_BYTES:,} bytes")
    try:
        return tomllib.loads(re.sub(r"\r\n?", "\n", _decoded(data)), parse_float=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}") from None


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def _paper(document: dict[str, Any]) -> Paper:
    if document.get("format") != FORMAT:
        raise InputError(f"it must say format = {FORMAT}")
    made = document.pop("corrections_made", [])
    if not isinstance(made, list) or not all(isinstance(key, str) for key in made):
        raise InputError('corrections_made must be a list of keys, such as ["genericity"]')
    if unknown := [key for key in made if key not in errata() and key not in FORMER_KEYS]:
        raise InputError(
            f"corrections_made names {shown(unknown[0])}, which is unknown; "
            f"known: {', '.join(errata())}"
        )
    _same_keys("section", document, ["format", "statements", *KINDS])
    entries = {
        key: _entry(kind, key, _table(fields, key))
        for kind in KINDS
        for key, fields in _table(document[kind], kind).items()
    }
    statements = _statements(document)
    for statement in statements.values():
        if absent := set(statement.depends) - set(statements):
            raise InputError(f"{statement.id} depends on {shown(min(absent))}, which is unknown")
    return Paper(statements, entries, tuple(made))


def _statements(document: dict[str, Any]) -> dict[str, Statement]:
    out = {}
    for id, fields in _table(document["statements"], "statements").items():
        words = [_table(fields, id).get(key) for key in ("name", "title", "text")]
        lists = [fields.get(key, []) for key in _LISTS]
        if not all(isinstance(x, list) for x in lists) or not all(
            isinstance(x, str) for x in chain(words, *lists)
        ):
            raise InputError(f"statement {shown(id)} needs name, title and text, and lists of text")
        if "corrections_made" in fields:
            raise InputError("corrections_made must stand at the top, after format = 1")
        if unknown := set(lists[1]) - set(CITED):
            raise InputError(f"statement {shown(id)} cites {shown(min(unknown))}, which is unknown")
        name, title, text = map(str, words)
        listed: dict[str, Any] = dict(zip(_LISTS, map(tuple, lists), strict=True))
        out[id] = Statement(id, name, title, text, coq=str(fields.get("coq", "")), **listed)
    return out


def _entry(kind: str, key: str, fields: dict[str, Any]) -> Entry:
    printed, where, claim = fields.get("is"), fields.get("where"), fields.get("claim")
    if type(printed) not in (str, int) or not isinstance(where, str):
        raise InputError(f'{shown(key)} must be {{ is = "...", where = "..." }}')
    if kind == "indicative" and key in _NOW_VALUES:
        kind = "value"
    text = str(printed).strip().replace("−", "-")
    if kind == "formula":
        try:
            exact = parse(text, NAMES, _FUNCTIONS)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    elif _DECIMAL.fullmatch(text):
        exact = number(text, key)
    else:
        raise InputError(f"{key} must be a decimal number, not {shown(text)}")
    return Entry(kind, text, exact, where, _FORMER_CLAIMS.get(str(claim), claim))


def _check_inputs(paper: Paper) -> None:
    for key, entry in paper.entries.items():
        if entry.kind == "input" and entry.exact <= 0:
            raise InputError(f"{key} must be positive")
        if key.startswith(("block_", "fit_points")) and entry.kind == "input":
            integer(entry.text, key, 2, 12)
    choose_mode(paper.benchmark)


def _table(value: Any, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{shown(name)} must be a table")
    return value


def _same_keys(what: str, given: Any, wanted: Any) -> None:
    if missing := [key for key in wanted if key not in given]:
        raise InputError(f"the {what} {shown(missing[0])} is missing")
    if extra := [key for key in given if key not in wanted]:
        raise InputError(f"the {what} {shown(extra[0])} is unknown, and no check would read it")
