"""Match AUTO's folds and crossings with those of `branches`, both ways."""

from fractions import Fraction
from functools import partial

import numpy as np

import thresholdnet as tn
from thresholdnet.results.branches import BranchesResult
from tools.crosscheck.auto import Case, Diagram
from tools.crosscheck.fort8 import FOLD, Point

TOLERANCE = 1e-9  # in the parameter, from each event of ours to AUTO's best estimate of it
SCATTER = 1e-5  # AUTO meets a crossing on each lap of a loop, and its estimates differ
GAMMA = ("gamma", (4, 0.8))
DIAGRAMS = (
    Diagram(Case(*GAMMA, beta=4, u=0.9), end=1.1, eps=0.02),
    Diagram(Case(*GAMMA, beta=4, u=0.9), end=1.1, eps=0.05),
    Diagram(Case(*GAMMA, beta=4, u=0.9, asymmetry=0.5), end=1.1, eps=0.02),
    Diagram(Case("logistic", (2, 0.5), beta=2.4, u=0.6), end=1, eps=0.03),
    Diagram(Case(*GAMMA, beta=4, u=0.98535954666290906), end=0.05),
    Diagram(Case("normal", (2, 1), beta=3, u=0.5), end=0.07),
)
HEADER = (
    *("law", "beta", "K", "at", "folds", "crossings"),
    *("largest difference", "result"),
)


def ours(diagram: Diagram) -> BranchesResult:
    """Compute our diagram. Its quotient has half of AUTO's shares, so our eps is twice AUTO's."""
    case, K = diagram.case, Fraction(str(diagram.case.asymmetry))
    Q = [[(1 - K) / 2, (1 + K) / 2]] * 2
    follow = partial(tn.branches, case.law, beta=case.beta, quotient=Q)
    if diagram.eps is None:
        return follow(vary="eps", u=case.u, from_=0, to=2 * diagram.end)
    return follow(vary="u", eps=2 * diagram.eps, from_=case.u, to=diagram.end)


def compare(diagram: Diagram, points: list[Point]) -> tuple[str, ...]:
    """Return a row of the table. Each event of ours must be among AUTO's points with the same kind,
    and each of AUTO's points must be some event of ours. AUTO may call a crossing a fold too."""
    case, events, in_eps = diagram.case, ours(diagram).events, diagram.eps is None
    mine = np.array([[e.parameter / (1 + in_eps), *e.y] for e in events]).reshape(-1, 3)
    theirs = np.array([[p.parameters[not in_eps], *p.state[:2]] for p in points]).reshape(-1, 3)
    gaps = abs(mine[:, None] - theirs)
    close = (gaps < SCATTER).all(axis=2)
    alike = np.equal.outer([e.kind == "fold" for e in events], [p.kind == FOLD for p in points])
    worst = np.where(close & alike, gaps[..., 0], np.inf).min(axis=1, initial=np.inf).max(initial=0)
    agree = len(events) and worst < TOLERANCE and close.any(axis=0).all()
    folds = sum(e.kind == "fold" for e in events)
    return (
        *(case.law, str(case.beta), str(case.asymmetry)),
        f"u = {case.u:.10g}" if in_eps else f"eps = {diagram.eps}",
        *(str(folds), str(len(events) - folds), f"{worst:.1e}"),
        "agrees" if agree else "DIFFERS",
    )
