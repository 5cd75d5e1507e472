"""Identities between matrices of any size, as polynomials in letters that do not commute.

A letter is a matrix symbol, its transpose, an inverse, or any other term as it stands. The inverse
of a product is split only if each factor is square.
"""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy as sp

MAX_POWER = 50


@dataclass(frozen=True)
class Letter:
    term: Any  # a SymPy matrix, or for an inverse the items of the polynomial that it inverts
    square: bool
    inverse: bool = False

    @property
    def depth(self) -> int:
        inner = (x.depth for word, _ in self.term for x in word) if self.inverse else ()
        return 1 + max(inner, default=0)


Word = tuple[Letter, ...]
Polynomial = dict[Word, sp.Expr]


def expand_alike(left: Any, right: Any) -> bool:
    """Return whether two sides expand alike, and so are equal where their inverses exist."""
    return not _sum([(1, _read(left)), (-1, _read(right))])


def _read(node: Any, transposed: bool = False) -> Polynomial:
    if not isinstance(node, sp.MatrixExpr):
        return _sum([(node, {(): sp.S.One})])
    if node.is_ZeroMatrix or node.is_Identity:
        return {(): sp.S.One} if node.is_Identity else {}
    if isinstance(node, sp.Transpose):
        return _read(node.arg, not transposed)
    if isinstance(node, sp.MatAdd):
        return _sum([(1, _read(term, transposed)) for term in node.args])
    if isinstance(node, sp.MatMul):
        factors = node.args[::-1] if transposed else node.args
        return reduce(_product, (_read(factor, transposed) for factor in factors))
    if isinstance(node, sp.MatPow) and node.exp.is_Integer and abs(node.exp) <= MAX_POWER:
        base = _read(node.base, transposed)
        base = _inverse(base) if node.exp < 0 else base
        return reduce(_product, [base] * abs(int(node.exp)), {(): sp.S.One})

    return {(Letter(sp.Transpose(node) if transposed else node, node.rows == node.cols),): sp.S.One}


def _sum(terms: list[tuple[Any, Polynomial]]) -> Polynomial:
    total: Polynomial = {}
    for weight, polynomial in terms:
        for word, c in polynomial.items():
            total[word] = total.get(word, 0) + weight * c
    return {word: d for word, c in total.items() if (d := sp.cancel(c)) != 0}


def _product(x: Polynomial, y: Polynomial) -> Polynomial:
    return _sum([(c * d, _reduced(u + v)) for u, c in x.items() for v, d in y.items()])


def _rank(word: Word) -> tuple[int, list[tuple[int, str]]]:
    return len(word), [(x.depth, str(x)) for x in word]


def _inverse(x: Polynomial) -> Polynomial:
    if not x:
        raise ZeroDivisionError
    lead = max(x, key=_rank)
    if len(x) == 1 and len(lead) != 1 and all(letter.square for letter in lead):
        factors = (_inverse({(letter,): sp.S.One}) for letter in reversed(lead))
        return reduce(_product, factors, {(): 1 / x[lead]})
    scale = x[lead] if len(x) == 1 or x[lead].is_nonzero else sp.S.One
    if len(x) == len(lead) == 1 and lead[0].inverse:
        return _sum([(1 / scale, dict(lead[0].term))])
    items = sorted(_sum([(1 / scale, x)]).items(), key=lambda item: _rank(item[0]))
    return {(Letter(tuple(items), True, inverse=True),): 1 / scale}


def _reduced(word: Word) -> Polynomial:
    """Reduce a word. Where an inverse meets the leading word of what it inverts, rewrite that word
    by the lower ones."""
    for k, letter in enumerate(word):
        if not letter.inverse:
            continue
        *lower, (lead, c) = letter.term
        n = len(lead)
        if c != 1:  # it may be zero, and then nothing can be divided by it
            continue
        if n and k >= n and word[k - n : k] == lead:
            before, after = word[: k - n], word[k + 1 :]
            rest = [(-d, (*before, *low, letter, *after)) for low, d in lower]
        elif n and word[k + 1 : k + 1 + n] == lead:
            before, after = word[:k], word[k + 1 + n :]
            rest = [(-d, (*before, letter, *low, *after)) for low, d in lower]
        else:
            continue
        return _sum([(d, _reduced(shorter)) for d, shorter in [(1, before + after), *rest]])
    return {word: sp.S.One}
