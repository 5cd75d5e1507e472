"""Split the text of a law into its built-in terms, its typed formula and its support."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import sympy as sp

from thresholdnet.formula import CONSTANTS, FUNCTIONS, MAX_LENGTH, parse
from thresholdnet.laws.families.special import z
from thresholdnet.laws.families.table import FAMILIES

_ON = re.compile(r"(?<![a-z_])on(?![a-z_])", re.IGNORECASE)


@dataclass(frozen=True)
class FamilyTerm:
    """A built-in family as the text calls it, such as gamma(4, 0.8, shift=1)."""

    name: str
    parameters: dict[sp.Symbol, sp.Expr]
    shift: sp.Expr


def split_at_support(text: str) -> tuple[str, str | None]:
    """Return the formula, and the text after its `on`, if it has one."""
    found = _ON.search(text) if len(text) <= MAX_LENGTH else None
    return (text[: found.start()], text[found.end() :].strip()) if found else (text, None)


def parse_terms(
    formula: str, names: Mapping[str, sp.Symbol]
) -> tuple[sp.Expr, dict[sp.Symbol, FamilyTerm]]:
    """Return the formula with a symbol in place of each built-in term, and each symbol's term."""
    terms: dict[sp.Symbol, FamilyTerm] = {}

    def stand_in(name: str, /, *values: sp.Expr, **named: sp.Expr) -> sp.Symbol:
        shift, symbol = named.pop("shift", sp.S.Zero), sp.Dummy(name)
        terms[symbol] = FamilyTerm(name, FAMILIES[name].arguments(name, values, named), shift)
        return symbol

    families = {name: partial(stand_in, name) for name in FAMILIES}
    return parse(formula, {"z": z, **CONSTANTS, **names}, {**families, **FUNCTIONS}), terms
