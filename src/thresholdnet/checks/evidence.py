"""What a check records. A method that compares also asserts, so nothing is shown unchecked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import wraps
from math import inf, isnan
from pathlib import Path
from typing import Any, Concatenate, ParamSpec

import numpy as np
import sympy as sp

from thresholdnet.checks import assertions, markup
from thresholdnet.checks.deciding import Decision, Undecided, identity, implication, provisos
from thresholdnet.checks.deciding.values import SIGNED
from thresholdnet.checks.guards import is_verdict
from thresholdnet.checks.markup import latex
from thresholdnet.checks.paper import NAMES, Paper
from thresholdnet.checks.records import MARK, Record, Run

_P = ParamSpec("_P")
_UNCONFIRMED = (
    "No instance of a step here could be evaluated, so it rests on the exact argument alone."
)


def _remembered(
    method: Callable[Concatenate["Evidence", _P], None],
) -> Callable[Concatenate["Evidence", _P], None]:
    """Keep the method's error, so that a check which catches it still does not pass."""

    @wraps(method)
    def remembering(evidence: "Evidence", /, *arguments: _P.args, **options: _P.kwargs) -> None:
        try:
            method(evidence, *arguments, **options)
        except Exception as error:
            evidence._failures.append(error)
            raise

    return remembering


def _taken_unseen(decision: Decision) -> str:
    taken = markup.assumptions(*decision.assumed)
    return f"A step that is not shown takes {markup.listed(taken)}." if taken else ""


def _is_number(x: Any) -> bool:
    try:
        return not (is_verdict(x) or isnan(abs(x)))
    except TypeError:
        return False


class Evidence:
    """The `evidence` fixture. In prose, mathematics goes between dollar signs."""

    def __init__(self, claim: str, paper: Paper, run: Run, figures: Path) -> None:
        self.claim, self.run, self.record = claim, run, Record()
        self._paper, self._figures = paper, figures
        self._failures: list[Exception] = []
        self._caveats: list[str] = []  # what stays on the page of a step that is hidden

    def note(self, prose: str) -> None:
        self.record.steps.append(markup.text(prose))

    def math(self, *parts: Any) -> None:
        """Display LaTeX strings and SymPy expressions, side by side."""
        self.record.steps.append(markup.display(" ".join(map(latex, parts))))

    @_remembered
    def same(self, derived: Any, expected: Any) -> None:
        """Assert an exact identity between expressions or arrays, without showing it."""
        decision = identity(derived, expected)
        if decision.against:
            raise AssertionError(f"{derived} is not {expected}: {decision.against}")
        self._passed(decision)
        if caveat := _taken_unseen(decision):
            self._note_once(caveat)

    @_remembered
    def equal(self, name: str, derived: Any, expected: Any) -> None:
        """Assert an exact identity, and display it with the LaTeX `name` for its left side."""
        decision = identity(derived, expected)
        if decision.against:
            raise AssertionError(f"{name} is {derived}, and not {expected}: {decision.against}")
        self.math(name, "=", expected)
        if taken := markup.assumptions(*decision.assumed, *provisos(derived, expected)):
            self.note(f"Where {markup.listed(taken)}.")
        self._caveats.append(_taken_unseen(decision))
        self._passed(decision)

    @_remembered
    def implies(self, prose: str, hypotheses: Sequence[Any], conclusion: Any) -> None:
        """Assert with z3 that SymPy inequalities, which can hold together, imply another."""
        hypotheses = list(hypotheses)
        decision = implication(hypotheses, conclusion)
        if decision.against:
            raise AssertionError(f"{prose.rstrip('.')}. This fails: {decision.against}")
        self.note(prose)
        shown = markup.assumptions(*markup.unknowns(*hypotheses, conclusion), real=True)
        shown += [latex(h) for h in hypotheses if h is not sp.true]
        given, then = markup.rows(shown, r",\; "), markup.statement(conclusion)
        self.math(rf"\begin{{gathered}} {given} \\ \Longrightarrow\; {then} \end{{gathered}}")
        self._passed(decision)

    def _passed(self, decision: Decision) -> None:
        assertions.count()
        self.record.exact = True
        if not decision.confirmed:
            self._note_once(_UNCONFIRMED)

    def _note_once(self, prose: str) -> None:
        self._caveats.append(prose)
        if markup.text(prose) not in self.record.steps:
            self.note(prose)

    @_remembered
    def below(self, what: str, error: Any, bound: float) -> None:
        """Assert that an error, or each of an array of errors, is below a bound in size. Pages show
        the bound alone, so reruns agree."""
        errors = np.array(
            error.tolist() if hasattr(error, "tolist") else error, dtype=object
        ).ravel()
        if not (errors.size and all(map(_is_number, (*errors, bound))) and bound < inf):
            raise Undecided(f"{what} is {error}, against {bound}: give an error and a finite bound")
        for x in sorted(errors, key=lambda x: -float(abs(x))):
            if not abs(x) < bound:
                size = abs(complex(x)) if complex(x).imag else complex(x).real
                raise AssertionError(f"{what} is {size:.3g}, and not below {float(bound):g}")
        assertions.count()
        self.note(f"{what} is below {float(bound):g} in size.")

    @contextmanager
    def quietly(self, quiet: bool = True) -> Iterator[None]:
        """Within the block, steps are checked and not shown: for all cases of a loop but one.

        What an identity there takes for granted is still shown.
        """
        shown, said = len(self.record.steps), len(self._caveats)
        yield
        if quiet:
            del self.record.steps[shown:]
            for caveat in filter(None, self._caveats[said:]):
                self._note_once(caveat)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        cells = ([self._cell(x) for x in row] for row in rows)
        self.record.steps.append(markup.table([*map(markup.text, header)], cells))

    @contextmanager
    def figure(
        self, name: str, caption: str, size: tuple[float, float] = (8, 3.4)
    ) -> Iterator[Any]:
        """Yield a Matplotlib figure, which goes on the page when the block ends."""
        import matplotlib.style
        from matplotlib.figure import Figure

        if not name.replace("-", "").isalnum() or not name.isascii():
            raise ValueError(f"a figure's name has letters, digits and hyphens only, not {name!r}")
        file = f"{self.claim.split('/')[0]}-{name}.png"
        with matplotlib.style.context(["default", _STYLE]):
            figure = Figure(size, layout="constrained")
            yield figure
            figure.savefig(self._figures / file, dpi=110, metadata={"Software": MARK})
        self.record.figures.append((file, caption))

    @_remembered
    def printed(self, /, key: str, computed: Any, **where: Any) -> None:
        """Assert that the paper's entry `key` agrees with what was computed.

        A value must be `computed` (a number, or both ends of an enclosure) rounded to the printed
        place. A formula must equal it, once its symbols are given the meanings in `where`. A
        remainder's order must not exceed it.
        """
        entry = self._paper.entries[key]
        if entry.kind == "formula":
            agrees, ours = self.matches(key, computed, **where), self._cell(computed)
            if agrees and (where or len(ours) > 200):
                ours = "the same, once its letters are written out"
        elif entry.kind == "order":
            agrees, ours = entry.exact <= computed, markup.text(f"$O(t^{{{computed}}})$")
        else:
            ends = computed if isinstance(computed, tuple) else (computed,)
            exact = [
                sp.Rational(str(x)) if isinstance(x, Decimal) else sp.Rational(sp.Float(x, 50))
                for x in ends
            ]
            agrees = all(abs(x - entry.exact) <= entry.half_unit for x in exact)
            ours = f"{float(exact[0]):.10f}"
        self.compare(key, ours, agrees)

    def matches(self, key: str, derived: Any, **where: Any) -> bool:
        """Return whether the printed formula equals `derived`, under the paper's hypotheses on
        the signs of its letters. Nothing goes on the page."""
        meanings = {NAMES[name]: sp.S.One * x for name, x in where.items()}
        sides = (x for x in (derived, *meanings.values()) if hasattr(x, "free_symbols"))
        # The paper's letters carry no assumptions, and stand for the check's of the same name.
        ours = {s.name: s for x in sides for s in sp.ordered(x.free_symbols) if s.is_Symbol}
        meanings = {NAMES[name]: s for name, s in ours.items() if name in NAMES} | meanings
        self.record.exact = True
        pair = derived, self._paper.entries[key].exact.xreplace(meanings).doit()
        return not identity(
            *(x.xreplace(SIGNED) if hasattr(x, "xreplace") else x for x in pair)
        ).against

    def indicative(self, key: str, ours: str, low: float, high: float) -> None:
        """Assert that digits which cannot be reproduced lie in a range, and say so on the page."""
        entry = self._paper.entries[key]
        self.record.verdict = "unreproducible"
        self.compare(key, markup.text(ours), low < entry.exact < high, "size only")

    @_remembered
    def compare(self, key: str, ours: str, agrees: bool, outcome: str = "yes") -> None:
        """Put a row in the table of printed against computed values, and assert that they agree."""
        entry = self._paper.entries[key]
        forms = {"formula": entry.exact, "order": f"$O(t^{{{entry.text}}})$"}
        theirs = self._cell(forms.get(entry.kind, entry.text))
        self.record.printed[key] = (
            markup.text(entry.where),
            theirs,
            ours,
            outcome if agrees else "NO",
        )
        if not agrees:
            raise AssertionError(f"{entry.where}: the paper prints {entry.text}, and we get {ours}")
        assertions.count()

    def corrected(self, key: str, right: Any) -> None:
        """Record that the printed entry should read `right`, and that the conclusion stands."""
        self.record.verdict = "corrected"
        self.compare(key, self._cell(right), True, "corrected")

    def gap(self) -> None:
        """Record that the statement needs the hypotheses that the paper file lists as `omitted`.
        A revision that states them lists none, and then there is nothing to correct."""
        if self._paper.statements[self.claim.split("/")[0]].omitted:
            self.record.verdict = "corrected"

    def finding(self, headline: str, *, correction: bool = False) -> None:
        """Add a finding for a referee to the index. It is shown only if the check passes.

        A correction says that the paper must change, where a remark only adds to it.
        """
        (self.record.corrections if correction else self.record.findings).append(headline)

    @staticmethod
    def _cell(x: object) -> str:
        return markup.text(f"${latex(x)}$" if isinstance(x, sp.Basic | sp.MatrixBase) else x)


_STYLE = {
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "font.size": 9,
    "legend.frameon": False,
    "axes.prop_cycle": "cycler(color=['#0072B2', '#D55E00', '#009E73', '#CC79A7', '#E69F00'])",
}
