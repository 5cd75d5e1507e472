"""Turn a function into a seeded Hypothesis property that counts the kinds of case it met."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from random import Random
from typing import Any
from unittest import mock

import hypothesis
import numpy as np
from hypothesis import strategies as st
from hypothesis.control import current_build_context
from hypothesis.internal.conjecture import providers
from hypothesis.statistics import collector

from thresholdnet.checks import assertions
from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.evidence import Evidence
from thresholdnet.checks.guards import is_verdict, verdicts_in

Property = Callable[..., Iterable[str] | None]
MAX_BATCHES = 8
_ASSERTED = "\0asserted"  # counted among the kinds, under a name that none has


def for_all(
    kinds: Iterable[str] = (), **strategies: st.SearchStrategy[object]
) -> Callable[[Property], Callable[[Evidence], None]]:
    """Turn a function into a check that Hypothesis runs on many random cases.

    It runs on as many different cases as `verify` asks for. If there are fewer cases than that, it
    runs on them all.

    Args:
        kinds: Special cases that must each occur, such as "reducible", or else the check is
            `unchecked`. The function returns the kinds that its case has.
        strategies: A Hypothesis strategy for each argument of the function.

    Returns:
        A decorator, which goes below `claim`. The function must assert what it claims.

    Example:
        >>> import thresholdnet as tn
        >>> from thresholdnet.strategies import kinds, row_stochastic
        >>> @tn.claim("products/rows", "tested", scope="up to 6 nodes", says="Rows add up to 1.")
        ... @tn.for_all(["reducible"], W=row_stochastic())
        ... def test_rows(W):
        ...     assert ((W @ W).sum(axis=1) == 1).all()
        ...     return kinds(W)
        >>> test_rows.__name__
        'test_rows'
    """
    wanted = tuple(kinds)

    def decorate(function: Property) -> Callable[[Evidence], None]:
        def check(evidence: Evidence) -> None:
            counts: Counter[str] = Counter()
            seen: set[str] = set()

            def case(drawn: dict[str, Any]) -> None:
                before, shown = assertions.passed, _shown(drawn)
                opaque = any(map(_is_opaque, drawn.values()))
                if shown in seen and not opaque:
                    return
                try:
                    met = _kinds(function(**drawn), wanted)
                except Exception:  # Hypothesis runs the smallest failing case last
                    evidence.record.counterexample = _shown(drawn) if opaque else shown
                    raise
                key = repr(current_build_context().data.choices) if opaque else shown
                if key not in seen:
                    seen.add(key)
                    counts.update(["all", *met])
                    if assertions.passed > before:
                        counts[_ASSERTED] += 1

            for batch in range(MAX_BATCHES):
                size = max(evidence.run.cases - counts["all"], 100) * (1 + batch)
                strategy = st.fixed_dictionaries(strategies)
                used_up = _attack(case, strategy, f"{evidence.run.seed}/{batch}", size)
                missing = [kind for kind in wanted if not counts[kind]]
                if used_up or (counts["all"] >= evidence.run.cases and not missing):
                    break
            if missing:
                raise Undecided(f"{counts['all']} different cases, and none of the kinds {missing}")
            if counts["all"] < evidence.run.cases and not used_up:
                raise Undecided(
                    f"only {counts['all']} different cases were drawn: widen the strategy, or list "
                    "all its values with sampled_from"
                )
            evidence.record.counterexample = None
            idle = counts["all"] - counts[_ASSERTED] if evidence.run.folder else 0
            evidence.record.cases = {kind: counts[kind] for kind in ("all", *wanted)}
            tally = ", ".join(f"{kind} ({counts[kind]})" for kind in wanted)
            evidence.note(
                f"No counterexample in {counts['all']} different cases"
                + (", which are all that there are" if used_up else "")
                + (f", of which {idle} reached no assertion" if idle else "")
                + (f". Among them: {tally}." if tally else ".")
            )

        check.__name__, check.__doc__ = function.__name__, function.__doc__
        check.property = function  # type: ignore[attr-defined]
        return check

    return decorate


def _kinds(returned: Any, wanted: tuple[str, ...]) -> set[str]:
    """Return the kinds that a property returned. False among them may stand for one not met."""
    if not is_verdict(returned):
        kinds = [returned] if isinstance(returned, str) else list(returned or ())
        if wanted or not any(True for _ in verdicts_in(kinds)):
            return set(kinds)
    raise Undecided("the property returns its verdict: assert it, and return only its kinds")


def _is_opaque(value: Any) -> bool:
    """Return whether a value's text cannot tell it from another, as for a random source."""
    return callable(value) or isinstance(value, st.DataObject | Random) or " at 0x" in repr(value)


def _attack(
    case: Callable[[Any], None], strategy: st.SearchStrategy[Any], seed: str, n: int
) -> bool:
    """Run Hypothesis on n cases, and return whether it tried every value of the strategy."""
    settings = hypothesis.settings(
        max_examples=n,
        deadline=None,
        database=None,
        derandomize=False,
        report_multiple_bugs=False,
        print_blob=False,
        suppress_health_check=[hypothesis.HealthCheck.too_slow],
    )
    statistics: dict[str, Any] = {}
    with _seed_alone(), collector.with_value(statistics.update):  # type: ignore[arg-type]
        hypothesis.seed(seed)(settings(hypothesis.given(strategy)(case)))()
    return statistics.get("stopped-because") == "nothing left to do"


@contextmanager
def _seed_alone() -> Iterator[None]:
    """Stop Hypothesis from drawing constants that it finds in the loaded modules. The cases then
    depend on the seed alone, and a replay meets the same ones."""
    none = getattr(providers, "_local_constants", None)
    with mock.patch.object(providers, "_get_local_constants", lambda: none, create=True):
        yield


def _shown(drawn: dict[str, Any]) -> str:
    with np.printoptions(precision=17, linewidth=100, threshold=sys.maxsize):
        return "\n".join(f"{name} = {value!r}" for name, value in drawn.items())
