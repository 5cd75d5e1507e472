"""The limit h + v - v^3 + g L v = 0 of any quotient I + eps L, and its critical couplings."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations, product
from typing import Any

import sympy as sp
from flint import fmpz_mpoly_ctx

Pattern = tuple[int, ...]  # the sign of each block

g = sp.Symbol("g", real=True)


def ring(m: int) -> sp.ImmutableMatrix:
    """Return the L of a ring in which each block shares eps equally between its two sides."""
    turn = sp.Matrix(m, m, lambda a, b: int(b == (a + 1) % m))
    return sp.ImmutableMatrix((turn + turn.T) / 2 - sp.eye(m))


EXAMPLES = {
    "two blocks": ring(2),
    "one way": sp.ImmutableMatrix([[-1, 1], [0, 0]]),
    "ring of three": ring(3),
    "ring of four": ring(4),
}


def limit(L: sp.Matrix, v: sp.Matrix, h: Any = 0) -> sp.Matrix:
    return v.applyfunc(lambda x: h + x - x**3) + g * L * v


def mixed_patterns(L: sp.Matrix) -> list[Pattern]:
    """Return the patterns with both signs, one of each kind under the symmetries of L."""
    signs = (s for s in product((1, -1), repeat=L.rows) if len(set(s)) == 2)
    return sorted({max(tuple(s[a] for a in p) for p in _symmetries(L)) for s in signs})


def folded(L: sp.Matrix, pattern: Pattern) -> tuple[sp.ImmutableMatrix, Pattern]:
    """Return L and the pattern after merging the blocks that a symmetry of both exchanges.

    The merged blocks come as a chain: each takes from the next, and from none after that.
    """
    keeping = [p for p in _symmetries(L) if tuple(pattern[a] for a in p) == pattern]
    orbits = sorted({tuple(sorted({p[a] for p in keeping})) for a in range(L.rows)})
    for chain in permutations(orbits):
        Q = sp.ImmutableMatrix([[sum(L[a[0], k] for k in b) for b in chain] for a in chain])
        if Q.is_lower_hessenberg and all(Q[a, a + 1] for a in range(Q.rows - 1)):
            return Q, tuple(pattern[orbit[0]] for orbit in chain)
    raise ValueError("the merged blocks do not form a chain")


@cache
def singular_couplings(chain: sp.ImmutableMatrix) -> list[sp.Poly]:
    """Return irreducible polynomials whose roots hold each g != 0 that is singular at h = 0.

    Each equation of a chain gives the next unknown, and the last is then a polynomial in the first.
    These steps can be undone, so a singular solution is a multiple root of that polynomial.
    """
    field, first, coupling = sp.field("v g", sp.QQ)
    v = [first]
    for a in range(chain.rows):
        row = v[a] - v[a] ** 3 + coupling * sum(field(chain[a, b]) * v[b] for b in range(a + 1))
        if a + 1 < chain.rows:
            v.append(-row / (coupling * field(chain[a, a + 1])))
    terms = {powers: int(c) for powers, c in row.numer.clear_denoms()[1].terms()}
    discriminant = fmpz_mpoly_ctx.get(("v", "g"), "lex").from_dict(terms).discriminant("v")
    return [
        sp.Poly({(int(n),): int(c) for (_, n), c in factor.terms()}, g)
        for factor, _ in discriminant.factor()[1]
    ]


@cache
def critical_couplings(L: sp.ImmutableMatrix) -> list[tuple[sp.Expr, sp.Poly]]:
    """Return each g > 0 at which a mixed pattern may be singular, in order, with its polynomial."""
    factors = {p for s in mixed_patterns(L) for p in singular_couplings(folded(L, s)[0])}
    roots = ((root, p) for p in factors for root in p.real_roots(radicals=False) if root > 0)
    return sorted(roots, key=lambda pair: pair[0])


def _symmetries(L: sp.Matrix) -> Iterator[tuple[int, ...]]:
    return (p for p in permutations(range(L.rows)) if L.extract(p, p) == L)
