"""`blowup` on a hard problem, and what its numerical test adds to the tutorial."""

import doctest
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import sympy as sp

import thresholdnet as tn
from benchmarks.case import Baseline, Case, Faster, Within
from benchmarks.measure import Call
from thresholdnet.perturbation.confirmation import Confirmation
from thresholdnet.results.blowup import Blowup

LIMIT = 120
TUTORIAL = Path(__file__).parents[2] / "docs/blowup.md"


def cases(folder: Path) -> Iterator[Case]:
    name = "Blow-up of two blocks with two symbolic laws"
    yield Case(name, Call(continuing, LIMIT), aim=Within(10), valid=bool)
    untested = Baseline(
        "the same without its numerical tests", Call(partial(tutorial, False), LIMIT)
    )
    ours = Call(partial(tutorial, True), LIMIT)
    yield Case("The blow-up tutorial", ours, [untested], Faster(0.67), valid=bool)


def continuing() -> int:
    return sum(branch.continues for branch in two_laws().solutions)


def two_laws() -> Blowup:
    """Return the paper's cusp, for two laws whose densities have the curvatures f2 and g2."""
    z1, z2, u, eps, beta, t, Z1, Z2, U, E, x_c = sp.symbols("z1 z2 u eps beta t Z1 Z2 U E x_c")
    f2, g2 = sp.symbols("f2 g2", negative=True)
    beta_c, F, G = sp.Symbol("beta_c", positive=True), sp.Function("F"), sp.Function("G")
    one = z1 - u - beta * ((1 - eps) * F(z1) + eps * G(z2))
    two = z2 - u - beta * (eps * F(z1) + (1 - eps) * G(z2))
    fold = one.diff(z1) * two.diff(z2) - one.diff(z2) * two.diff(z1)
    cusp = fold.diff(z1) * one.diff(z2) - fold.diff(z2) * one.diff(z1)
    ansatz = {beta: beta_c + t**2, z1: t * Z1, z2: t * Z2, eps: t**2 * E}
    ansatz[u] = t**3 * U - (beta_c + t**2) * x_c
    known = {F(0): [x_c, 1 / beta_c, 0, f2], G(0): [x_c, 1 / beta_c, 0, g2]}
    return tn.blowup([one, two, fold, cusp], ansatz, t, [Z1, Z2, E, U], known=known, progress=False)


def tutorial(tested: bool) -> bool:
    """Return whether the tutorial's examples give what the page shows."""
    blocks = re.findall(r"^```pycon\n(.*?)^```", TUTORIAL.read_text("utf-8"), re.M | re.S)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "blowup", None, 0)
    require = Confirmation.require if tested else lambda *_, **__: None
    with mock.patch.object(Confirmation, "require", require):
        return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
