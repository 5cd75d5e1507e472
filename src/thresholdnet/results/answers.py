"""The plain answers with which the text of `network` opens."""

from collections.abc import Iterator

from thresholdnet.decimals import nearest
from thresholdnet.results.lines import wrapped
from thresholdnet.results.states import StateSearch
from thresholdnet.results.theorems import Theorems
from thresholdnet.wording import assuming, counted


def answers(theorems: Theorems, search: StateSearch) -> dict[str, str]:
    """Return each question with its answer. The table of states belongs after the third."""
    plain = {
        "Can communities disagree?": _disagreement(theorems, search),
        "From which feedback on?": theorems.synchronisation.answer,
        "In which states?": _states(search),
        "How far can the small model be trusted?": _trust(theorems),
    }
    assumption = theorems.setting.law.assumption
    return {question: assuming(answer, assumption) for question, answer in plain.items()}


def answer_lines(theorems: Theorems, search: StateSearch) -> Iterator[str]:
    *first, last = (wrapped(" ".join(pair)) for pair in answers(theorems, search).items())
    yield from (f"Answers for {theorems.setting}", *first, *search.lines(), last)
    yield from (wrapped(f"Note: {note}.") for note in theorems.setting.law.notes)


def _disagreement(theorems: Theorems, search: StateSearch) -> str:
    if least := theorems.unequal_states:
        groups = least.bit_length()
        count = f"2^{groups} - 2" if groups > 20 and least == 2**groups - 2 else f"{least:,}"
        says = f"Yes, in at least {count} stable state{'' if count == '1' else 's'} (proved)."
        if 1 < search.core < len(search.labels):
            says += f" The largest strongly connected class, of {search.core:,} nodes, is itself "
            says += f"divided in {search.dividing or 'none'} of those below."
        return says
    if theorems.synchronisation.applies:
        level = "proved" if theorems.synchronisation.values["certified"] else "numerical"
        return f"No: every equilibrium is equal ({level})."
    if theorems.one_equilibrium:
        windows = theorems.bistable_stimuli[:4]
        spans = " and ".join(f"from {nearest(a, 6)} to {nearest(b, 6)}" for a, b in windows)
        elsewhere = f" The scalar equation is bistable for u {spans} (numerical)." if spans else ""
        return "Not at this u: there is only one equilibrium (proved)." + elsewhere
    if any(state.heterogeneous for state in search.states):
        return "Perhaps: an unequal limit was found, but could not be certified."
    return "No unequal stable state was found, but none is ruled out."


def _states(search: StateSearch) -> str:
    proved = sum(state.certified for state in search.states)
    if not search.states:
        return "None was found."
    others = len(search.states) - proved
    limits = f" and {counted(others, 'numerical limit')}" if others else ""
    return f"{counted(proved, 'certified stable state')}{limits}, by mean activity:"


def _trust(theorems: Theorems) -> str:
    envelope, blocks = theorems.envelope, int(theorems.blocks.max()) + 1
    if blocks == len(theorems.blocks) > 1:
        blocks_are = envelope.values["blocks"]
        return f"There is no smaller model: in {blocks_are}, every node is a block of its own."
    if envelope.values["exact"] and envelope.applies:
        model = f"The quotient by {envelope.values['blocks']} has {counted(blocks, 'block')}"
        return f"{model}, and is exact from any start that is constant on blocks."
    if theorems.error_bound_leads:
        return theorems.error_bound.says
    if envelope.empty:
        return "The error bound is too wide here to be useful. The states above do not rely on it."
    return envelope.answer
