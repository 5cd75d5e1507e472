"""The equations of a fold, a cusp or a Hopf point on balls, with their exact Jacobian.

Border A - z I by a column and a row, and solve M (v, g) = (0, 1). Where M is invertible, g is zero
exactly if z is an eigenvalue of A, and v is then its eigenvector. A fold has z = 0, and a Hopf
point has z = i omega. A cusp also solves M (h, g2) = -(B[v, v], 0), and g2 is zero exactly if
w'B[v, v] is. The unknowns are the state, the parameters and, for a Hopf point, omega.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb

from thresholdnet.normal_forms.balls import Balls
from thresholdnet.normal_forms.polynomials import gradient
from thresholdnet.normal_forms.problem import Germ, Problem


@dataclass(frozen=True)
class Border:
    """Any numbers are sound here. They must be real for a fold or a cusp."""

    column: tuple[complex, ...]
    row: tuple[complex, ...]


def conditions(
    problem: Problem, border: Border, z: Sequence[arb]
) -> tuple[list[arb], list[list[arb]]]:
    """Enclose the equations and their Jacobian over a box. They are NaN if M may be singular."""
    n, size, hopf = len(problem.state), len(z), problem.kind == "hopf"
    G = problem.germ(Balls(), z[: len(problem.variables)], 3 if problem.kind == "cusp" else 2)

    def slopes(germ: Germ, columns: int = size) -> acb_mat:
        return acb_mat([*(gradient(p, columns) for p in germ.rates), [0] * columns])

    rows = ([*row, x] for row, x in zip(G.jacobian(), border.column, strict=True))
    M = acb_mat([*rows, [*border.row, 0]])
    for k in range(n if hopf else 0):
        M[k, k] -= acb(0, z[-1])

    def solve(b: acb_mat) -> acb_mat:
        return M.solve(b, nonstop=True)

    *v, g = solve(acb_mat(n + 1, 1, [*[0] * n, 1])).entries()
    G_v = G.along(v)
    change = slopes(G_v)  # of M (v, g) by each unknown, with v and g held fixed
    for k in range(n if hopf else 0):
        change[k, size - 1] = acb(0, -1) * v[k]
    moved = -solve(change)
    tests: list[tuple[acb | arb, Sequence[acb | arb]]] = [(g, moved.tolist()[n])]
    if hopf:
        tests.append((g.imag, [x.imag for x in moved.tolist()[n]]))
    if problem.kind == "cusp":
        G_vv = G_v.along(v)
        *h, g2 = (-solve(acb_mat(n + 1, 1, [*G_vv.value(), 0]))).entries()
        through_v = slopes(G_v, n) * acb_mat(moved.tolist()[:n])
        tests.append((g2, (-solve(slopes(G_vv) + 2 * through_v + slopes(G.along(h)))).tolist()[n]))
    return (
        [*G.value(), *(value.real for value, _ in tests)],
        [*(list(gradient(p, size)) for p in G.rates), *([x.real for x in row] for _, row in tests)],
    )
