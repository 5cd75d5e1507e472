"""Pajek's networks (.net) and projects (.paj), whose partitions become attributes of the nodes.

Vertices are in the order of their numbers.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import Item, attributed_arcs, edge_weights
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import is_number
from thresholdnet.reading_options import Settings
from thresholdnet.wording import listed, mention, quoted

HEADING = re.compile(r"(?m)^[ \t]*\*([A-Za-z]+)(.*)")
WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|"([^"]*)"|\[[-\d*, ]+\]|(\S+)')  # [1-5] is a time
PLAIN_WORD = re.compile(r'"([^"]*)"|(\S+)')
# A comment that ends a line is outside quotes, and has a space after its mark, unlike a colour.
COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*+")|(?<!\S)[%#](?!\S).*')
RELATION = re.compile(r'\s*:\s*(\d+)\s*"?([^"]*)')
LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
VALUES = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass(frozen=True)
class Section:
    kind: str
    heading: str  # the rest of its first line
    line: int
    body: str

    def rows(self) -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments, with their numbers."""
        lines = enumerate(map(str.strip, self.body.split("\n")), self.line)
        return ((k, line) for k, line in lines if line and line[0] not in "%#")


@dataclass
class Links:
    """For each link its line, its two ends, the text after them, its relation and its kind."""

    rows: list[tuple[int, str, str, str, str, bool]] = field(default_factory=list)
    relations: dict[str, str] = field(default_factory=dict)  # their names, by number


def read_pajek(text: str, settings: Settings) -> Arcs:
    check_size(text.count("\n"), MAX_NODES + MAX_ENTRIES, "lines")
    sections = list(_sections(text))
    if sum(section.kind == "network" for section in sections) > 1:
        raise InputError("a second network begins, and a file may hold only one; save them apart")
    nodes, first_mode, links = dict[str, Item](), 0, Links()
    partitions: dict[str, list[str]] = {}
    unread, owner = [], None  # the partition or vector that the next *Vertices belongs to
    for section in sections:
        if section.kind == "vertices" and owner:
            if owner.kind == "partition":
                name = owner.heading.strip(' \t"') or "partition"
                partitions[name] = [line for _, line in section.rows()]
            owner = None
        elif section.kind == "vertices" and not nodes:
            nodes, first_mode = _vertices(section)
        elif section.kind in LINKS:
            _add_links(links, section, list(nodes), first_mode)
        else:
            owner = section if section.kind in VALUES else None
            if section.kind not in ("network", "partition"):
                unread.append(f"*{section.kind}")
    for name, blocks in partitions.items():
        if len(blocks) == len(nodes):
            for node, block in zip(nodes.values(), blocks, strict=True):
                node.values[name] = block
    arcs = _joined(attributed_arcs("Pajek", [*nodes.values()], [], Settings()), links, settings)
    notes = mention("Sections not used", unread)
    notes += mention("Partitions that --partition-attribute can name", list(partitions))
    return replace(arcs, notes=[*arcs.notes, *notes], form="a Pajek graph")


def _sections(text: str) -> Iterator[Section]:
    if "#" in text or "%" in text:
        text = COMMENT.sub(lambda found: found[1] or "", text)
    before, *parts = HEADING.split(text)
    line = before.count("\n") + 1
    for kind, heading, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield Section(kind.lower(), heading, line, body)
        line += body.count("\n")


def _words(text: str) -> list[str]:
    if "\\" not in text and "[" not in text:  # as on nearly every line, and much quicker
        return [inside or word for inside, word in PLAIN_WORD.findall(text)]
    found = (match for match in WORD.finditer(text) if match.lastindex)
    return [
        re.sub(r'\\(["\\])', r"\1", m[1]) if m.lastindex == 1 else m[2] or m[3] or "" for m in found
    ]


def _number(word: str) -> str:
    return word.lstrip("0") or "0" if word.isdecimal() else word


def _vertices(section: Section) -> tuple[dict[str, Item], int]:
    """Return the nodes in numerical order, and how many belong to the first of two modes."""
    sizes = re.match(r"\s*(\d{1,18})\b(?:\s+(\d{1,18})\b)?", section.heading)
    if not sizes:
        raise InputError(f"line {section.line}: *Vertices needs their number; add it")
    check_size(count := int(sizes[1]), MAX_NODES, "nodes")
    found = {}
    for k, line in section.rows():
        number, *words = _words(line) or [line]
        values = dict(zip(("label", "x", "y", "shape"), words, strict=False))
        values |= dict(zip(words[4::2], words[5::2], strict=False))
        if (number := _number(number)) in found:
            raise InputError(f"line {k}: a second vertex has the number {quoted(number)}")
        found[number] = Item(f"line {k}", (number,), values)
    numbers = [*found] if len(found) >= count else [*{*map(str, range(1, count + 1)), *found}]
    numbers.sort(key=lambda number: (len(number), number) if number.isdecimal() else (99, ""))
    nodes = {number: found.get(number) or Item("a vertex", (number,)) for number in numbers}
    return nodes, int(sizes[2] or 0)


def _add_links(links: Links, section: Section, numbers: Sequence[str], first_mode: int) -> None:
    relation, undirected = "", section.kind.startswith("edges")
    if named := RELATION.match(section.heading):
        relation = named[1]
        links.relations[relation] = named[2].strip() or links.relations.get(relation, relation)
    if section.kind == "matrix":
        links.rows += _entries(section, numbers, first_mode, relation)
    elif section.kind.endswith("list"):
        size = sum(len(line.split()) - 1 for _, line in section.rows())
        check_size(len(links.rows) + size, MAX_ENTRIES, "edges")
        for k, line in section.rows():
            source, *targets = line.split()
            links.rows += [(k, source, target, "", relation, undirected) for target in targets]
    else:
        check_size(len(links.rows) + section.body.count("\n") - 1, MAX_ENTRIES, "edges")
        for k, line in section.rows():
            words, own = line.split(None, 2), relation
            if words[0][-1] == ":":  # the number of its relation comes first
                own, words = words[0][:-1], line.split(None, 3)[1:]
                links.relations.setdefault(own, own)
            if len(words) < 2:
                raise InputError(f"line {k}: the edge from {quoted(line)} has no other end")
            rest = words[2] if len(words) > 2 else ""
            links.rows.append((k, words[0], words[1], rest, own, undirected))


def _entries(
    section: Section, numbers: Sequence[str], first_mode: int, relation: str
) -> Iterator[tuple[int, str, str, str, str, bool]]:
    """Yield the links of a *Matrix. Row i, column j is an arc from i to j. With two modes it is an
    edge, and the modes are the rows and the columns."""
    check_size((first_mode or len(numbers)) * (len(numbers) - first_mode), MAX_ENTRIES, "entries")
    cells = [(k, cell) for k, line in section.rows() for cell in line.split()]
    two_modes = bool(first_mode) and len(cells) != len(numbers) ** 2
    rows, columns = (
        (numbers[:first_mode], numbers[first_mode:]) if two_modes else (numbers, numbers)
    )
    if len(cells) != len(rows) * len(columns):
        raise InputError(
            f"line {section.line}: the *Matrix has {len(cells):,} entries, and needs "
            f"{len(rows):,} rows of {len(columns):,}"
        )
    for place, (k, cell) in enumerate(cells):
        if cell.strip("0.") or cell == ".":
            i, j = divmod(place, len(columns))
            yield k, rows[i], columns[j], cell, relation, two_modes


def _chosen(links: Links, asked: str | None, notes: list[str]) -> Links:
    names = list(links.relations.values())
    if asked is None:
        if len(names) > 1:
            notes.append(f"The relations {listed(names)} add up; --relation picks one.")
        return links
    numbers = {k for k, name in links.relations.items() if name == asked}
    if not (numbers := numbers or links.relations.keys() & {asked}):
        way = f"pass --relation with one of {listed(names)}" if names else "omit --relation"
        raise InputError(f"there is no relation {quoted(asked)}; {way}")
    notes.append(f"Only the relation {quoted(asked)} is read, as asked.")
    return Links([row for row in links.rows if row[4] in numbers])


def _joined(nodes: Arcs, links: Links, settings: Settings) -> Arcs:
    """Combine the nodes and the links into Arcs. An edge with no weight has the weight 1."""
    notes, index = list(nodes.notes), {number: k for k, number in enumerate(nodes.ids)}
    rows = _chosen(links, settings.relation, notes).rows

    def end(line: int, word: str) -> int:
        if (found := index.get(_number(word.strip('"')))) is None:
            raise InputError(f"line {line}: no node has the id {quoted(word)}")
        return found

    @cache
    def attributes(rest: str) -> dict[str, str]:
        words = _words(rest)
        weighted = len(words) % 2 == 1 or (bool(words) and is_number(words[0]))
        values = dict(zip(words[weighted::2], words[weighted + 1 :: 2], strict=False))
        return values | {"weight": words[0]} if weighted else values

    values = [attributes(row[3]) for row in rows]
    if any("weight" in edge for edge in values):
        values = [edge if "weight" in edge else edge | {"weight": "1"} for edge in values]
    weights = edge_weights(values, lambda k: f"line {rows[k][0]}", settings, notes, stored=True)
    sources = np.array([index.get(row[1]) or end(row[0], row[1]) for row in rows], int)
    targets = np.array([index.get(row[2]) or end(row[0], row[2]) for row in rows], int)
    kinds = [row[5] for row in rows]
    return replace(
        nodes, sources=sources, targets=targets, weights=weights, notes=notes, undirected=kinds
    )
