"""Turn a function into a seeded Hypothesis property that counts the kinds of case it met."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest import mock

import hypothesis
import numpy as np
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers

from thresholdnet.checks import assertions
from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.evidence import Evidence

Property = Callable[..., Iterable[str] | None]
MAX_BATCHES = 8
_ASSERTED = "\0asserted"  # counted among the kinds, under a name that none has


def for_all(
    kinds: Iterable[str] = (), **strategies: st.SearchStrategy[Any]
) -> Callable[[Property], Callable[[Evidence], None]]:
    """The function is called on drawn arguments. It asserts, and returns the kinds of its case.

    It runs on at least 200 cases (5,000 in a deep run), and until each of `kinds` has occurred.
    """
    wanted = tuple(kinds)

    def decorate(function: Property) -> Callable[[Evidence], None]:
        def check(evidence: Evidence) -> None:
            counts: Counter[str] = Counter()

            def case(drawn: dict[str, Any]) -> None:
                before = assertions.passed
                try:
                    met = _kinds(function(**drawn))
                except Exception:  # Hypothesis runs the smallest failing case last
                    evidence.record.counterexample = _shown(drawn)
                    raise
                counts.update(["all", *met, *[_ASSERTED] * (assertions.passed > before)])

            for batch in range(MAX_BATCHES):
                size = max(evidence.run.cases - counts["all"], 100)
                _attack(
                    case, st.fixed_dictionaries(strategies), f"{evidence.run.seed}/{batch}", size
                )
                if counts["all"] >= evidence.run.cases and all(counts[kind] for kind in wanted):
                    break
            else:
                missing = [kind for kind in wanted if not counts[kind]]
                raise Undecided(f"only {counts['all']} cases, and none of the kinds {missing}")
            evidence.record.counterexample = None
            idle = counts["all"] - counts[_ASSERTED] if evidence.run.folder else 0
            evidence.record.cases = {kind: counts[kind] for kind in ("all", *wanted)}
            tally = ", ".join(f"{kind} ({counts[kind]})" for kind in wanted)
            evidence.note(
                f"No counterexample in {counts['all']} cases"
                + f", of which {idle} reached no assertion" * bool(idle)
                + (f". Among them: {tally}." if tally else ".")
            )

        check.__name__, check.__doc__ = function.__name__, function.__doc__
        check.property = function  # type: ignore[attr-defined]
        return check

    return decorate


def _kinds(returned: Any) -> set[str]:
    if assertions.is_verdict(returned):
        raise Undecided("the property returns its verdict: assert it, and return only its kinds")
    return {returned} if isinstance(returned, str) else set(returned or ())


def _attack(
    case: Callable[[Any], None], strategy: st.SearchStrategy[Any], seed: str, n: int
) -> None:
    settings = hypothesis.settings(
        max_examples=n,
        deadline=None,
        database=None,
        derandomize=False,
        report_multiple_bugs=False,
        print_blob=False,
        suppress_health_check=[hypothesis.HealthCheck.too_slow],
    )
    with _seed_alone():
        hypothesis.seed(seed)(settings(hypothesis.given(strategy)(case)))()


@contextmanager
def _seed_alone() -> Iterator[None]:
    """Hypothesis also draws constants that it finds in whichever modules are loaded. Without them
    the cases depend on the seed alone, and a replay meets the same ones."""
    none = getattr(providers, "_local_constants", None)
    with mock.patch.object(providers, "_get_local_constants", lambda: none, create=True):
        yield


def _shown(drawn: dict[str, Any]) -> str:
    with np.printoptions(precision=17, linewidth=100):
        return "\n".join(f"{name} = {value!r}" for name, value in drawn.items())
