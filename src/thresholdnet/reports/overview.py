"""What a folder of reports says as a whole. The index, the errata and the concordance share it."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from thresholdnet.checks.claims import FAILING
from thresholdnet.checks.errata import Erratum, errata
from thresholdnet.checks.paper import extensions, read_paper
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import Checked, Claim

AUTHOR, TITLE = "Boudourides", "Collective Hysteresis and Multistability in Threshold Networks"
PAPER = f"{AUTHOR}, *{TITLE}*"
EARLIER = "from an earlier run"
_OUTCOMES = {  # for one statement, and for several
    "holds": ("holds as stated", "hold as stated"),
    "corrected": ("holds after a correction", "hold after a correction"),
    "unreproducible": (
        "has some numbers that cannot be reproduced",
        "have some numbers that cannot be reproduced",
    ),
    "unchecked": ("is unchecked", "are unchecked"),
    "fails": ("fails", "fail"),
}


@dataclass(frozen=True)
class Correction:
    """A correction that the paper still needs, with the claims that show it."""

    number: int
    key: str
    erratum: Erratum
    shown: list[tuple[Checked, Claim]]

    @property
    def earlier(self) -> bool:
        return all(checked.earlier for checked, _ in self.shown)


@dataclass(frozen=True)
class Overview:
    statements: Sequence[Checked]  # each as its page stands, which may be from an earlier run
    run: Run
    problems: Sequence[str] = ()
    made: Collection[str] = ()  # the keys of the corrections that the paper file says are made
    formal: Collection[str] = ()  # the ids that have a page in the folder formal/

    @property
    def ours(self) -> list[Checked]:
        """The results that we add to the paper."""
        return [s for s in self.statements if self.run.subject == "paper" and s.id in extensions()]

    @property
    def theirs(self) -> list[Checked]:
        ours = {s.id for s in self.ours}
        return [s for s in self.statements if s.id not in ours]

    @property
    def complete(self) -> bool:
        """Whether every statement of the paper has passed, in this run or an earlier one."""
        return not any(s.verdict in FAILING for s in self.theirs)

    @property
    def corrections(self) -> list[Correction]:
        """The corrections that the paper still needs, the most important first."""
        claims = [(s, c) for s in self.statements for c in s.claims]
        shown = {key: [(s, c) for s, c in claims if key in c.errata] for key in errata()}
        needed = [key for key in shown if shown[key]]
        return [Correction(k, key, errata()[key], shown[key]) for k, key in enumerate(needed, 1)]

    @property
    def suggestions(self) -> list[tuple[str, Erratum, Checked]]:
        """The key of each result that we offer the author, its words, and its statement."""
        passed = {s.id: s for s in self.statements if s.verdict not in FAILING}
        offered = ((key, e) for key, e in errata().items() if key not in self.made)
        return [(key, e, passed[e.about]) for key, e in offered if e.about in passed]

    def caveats(self) -> list[str]:
        """Return plain sentences on what this run did not settle, for the top of a page."""
        sentences = []
        if any(s.earlier for s in self.statements):
            sentences.append(
                f"This run did not check everything. What is marked as {EARLIER} was not checked "
                "again, and that run may have used another paper file or version of the checks."
            )
        if not self.complete:
            sentences.append(
                "The list of corrections may be incomplete, since some checks failed, did not "
                "finish, or were not asked for."
            )
        return sentences


def tally(statements: Sequence[Checked], of: str) -> str:
    """Return a sentence that counts the verdicts. `of` names the statements that it counts."""
    counts = Counter(s.verdict for s in statements)
    parts = [f"{counts[v]} {words[counts[v] > 1]}" for v, words in _OUTCOMES.items() if counts[v]]
    sentence = f"Of {of}, {in_words(parts)}."
    if not any(counts[verdict] for verdict in FAILING):
        sentence += " None fails."
    if earlier := sum(s.earlier for s in statements):
        sentence += f" The verdict on {earlier} of them is {EARLIER}."
    return sentence


def proved_in_coq() -> str:
    """Return sentences that say which numbered statements of the paper Coq proves."""
    numbered = [s for s in read_paper().statements.values() if s.numbered]
    proved = [s for s in numbered if s.coq]
    general = [s for s in proved if s.every_size]
    others = in_words([s.name for s in proved if not s.every_size])
    count = f"all {len(proved)}" if proved == numbered else f"{len(proved)} of the {len(numbered)}"
    return (
        f"Coq proves {count} theorems, propositions, lemmas and corollaries, as corrected: "
        f"{others} for its two blocks, and the other {len(general)} for networks of every size."
    )


def in_words(items: Sequence[str]) -> str:
    """Join the items with commas and a last "and"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
