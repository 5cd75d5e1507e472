"""Prepare a run on a user's network. All input is read and analysed before any check starts."""

import os
import pickle
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from thresholdnet.api.arguments.setting import read_setting
from thresholdnet.api.network import network
from thresholdnet.api.types import NetworkLike
from thresholdnet.checks.markup import text
from thresholdnet.checks.paper import Paper, Statement
from thresholdnet.checks.processes import suites
from thresholdnet.checks.records import MARK, Run
from thresholdnet.errors import InputError
from thresholdnet.formula import shown
from thresholdnet.laws import read_law
from thresholdnet.model.scalar import fold_stimuli
from thresholdnet.reading_options import READING
from thresholdnet.reports.folder import write
from thresholdnet.results.network import NetworkResult
from thresholdnet.results.theorems import STATEMENTS, Theorems

OVERVIEW = Statement(
    "network",
    "network",
    "The network and its setting",
    "The weights are nonnegative, each row adds up to one, and trajectories stay in the unit cube. "
    "This page also says which theorems apply. One that does not apply is not checked.",
)
MAX_STEEPNESS = 10_000  # by how much a setting may magnify the rounding of a float
_DEFAULTS = dict.fromkeys(("partition", "law", "beta", "u", "alpha")) | READING


def checks() -> Path:
    return suites()[1] / "test_own_network.py"


def statements(known: Mapping[str, Statement]) -> dict[str, Statement]:
    """Return the statements that a network run can check."""
    return {OVERVIEW.id: OVERVIEW} | {id: known[id] for id, _ in STATEMENTS.values()}


def chosen(**options: Any) -> dict[str, Any]:
    """Return the options that differ from their defaults."""
    if unknown := options.keys() - _DEFAULTS.keys():
        raise InputError(f"verify has no option {shown(min(unknown))}")
    return {
        name: value
        for name, value in options.items()
        if (value is not None if _DEFAULTS[name] is None else value != _DEFAULTS[name])
    }


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def prepare(
    source: NetworkLike, options: dict[str, Any], paper: Paper, run: Run
) -> tuple[NetworkResult, Run]:
    """Analyse the network, and return it with the run that checks what applies to it."""
    filled, defaults = _completed(options, paper)
    result = network(source, **filled)
    assert result.theorems is not None
    _require_floats_suffice(result.theorems)
    words = [w for item in {"network": source, **options}.items() for w in _words(*item)]
    return result, replace(
        run,
        only=list(dict.fromkeys([OVERVIEW.id, *run.only])) if run.only else [],
        arguments=[*words, *run.arguments],
        defaults=defaults,
        inapplicable={
            id: outcome.says
            for id, _, outcome in result.theorems.outcomes()
            if run.wants(id) and not outcome.applies
        },
    )


def hand_over(
    result: NetworkResult, run: Run, known: Mapping[str, Statement], folder: Path
) -> None:
    """Save the network for the checks. A theorem that does not apply gets a page that says so,
    which also replaces any page from an earlier run on which it held."""
    run.network_file.write_bytes(pickle.dumps(result))
    pages = {
        f"{id}.md": f"# {text(known[id].name)}: {text(known[id].title)}\n\n**Does not apply** to "
        f"[this network and setting](network.md), and was not checked. {text(why)}\n\n"
        f"<!-- {MARK} -->\n".encode()
        for id, why in run.inapplicable.items()
    }
    write(folder, pages, run.subject)


def _require_floats_suffice(theorems: Theorems) -> None:
    """Refuse a setting so steep that the checks would blame a theorem for their rounding."""
    model = theorems.setting.model
    offset = 1 + abs(model.alpha * model.u) / (model.beta or 1)
    states = theorems.spectral_ordering.values.get("equilibria", [])
    gains = [float(state["gain"]) * offset for state in states]
    if max([float(theorems.contraction.values.get("q", 0)), *gains]) > MAX_STEEPNESS:
        raise InputError(
            "this setting is too steep, or too far from zero, to check in floating point; "
            "thresholdnet network still gives its guarantees"
        )


def _completed(options: dict[str, Any], paper: Paper) -> tuple[dict[str, Any], list[str]]:
    """Fill in missing options from the benchmark. Return the options, and what was filled in."""
    filled = {"law": paper.benchmark, "beta": paper.input("beta")} | options
    if "u" not in options:
        setting = read_setting(filled["law"], filled["beta"], 0, filled.get("alpha"))
        folds = fold_stimuli(setting.law, float(setting.beta))
        if len(folds) != 2:
            raise InputError(
                f"at beta = {setting.beta}, this law has no single range of u with two stable "
                "states: give --u, or another --beta"
            )
        filled["u"] = f"{round(sum(folds) / 2, 14) / float(setting.alpha):.12g}"
    phrases = {
        "law": "the law is the paper's benchmark",
        "beta": "beta is the paper's benchmark value",
        "u": "u is the midpoint of the bistable interval",
    }
    return filled, [phrase for name, phrase in phrases.items() if name not in options]


def _words(name: str, value: Any) -> list[str]:
    """Return an option as command-line words. A file shows its bare name, and an object FILE."""
    if name in ("network", "partition"):
        return [flag(name), Path(value).name if isinstance(value, str | os.PathLike) else "FILE"]
    if isinstance(value, bool):
        return [flag(name if value else f"no_{name}")]
    return [flag(name), read_law(value).text if name == "law" else str(value)]
