"""The mark that ties a check to the claim it supports, and the words of a verdict."""

import inspect
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pytest

LEVELS = ("formal", "proved", "argued", "certified", "numerical", "tested", "cited")
CHECK_LEVELS = LEVELS[1:-1]  # those that a check in Python can have
VERDICTS = ("fails", "unchecked", "corrected", "unreproducible", "holds")  # the gravest first
FAILING = VERDICTS[:2]

# An entry stays when our statements no longer cite it, since stored paper files may.
CITED = {
    "Banach": "A contraction of a complete metric space has exactly one fixed point.",
    "Brouwer": "A continuous map of a cube into itself has a fixed point.",
    "continuity of eigenvalues": "Eigenvalues depend continuously on the entries of a matrix.",
    "cusp normal form": "A scalar zero with vanishing first and second derivatives, a nonzero "
    "third, and a regular unfolding in two parameters is a generic cusp.",
    "Dynkin": "For a Markov chain with finitely many states, the mean of a function of the state "
    "and the time changes at the mean of its time derivative plus the generator applied to it.",
    "extreme value": "A continuous function on a compact set attains its maximum.",
    "Gelfand": "The spectral radius of a matrix is the limit of the $k$-th root of the norm of "
    "its $k$-th power.",
    "Gronwall": "A function bounded by a constant plus a multiple of its own integral lies below "
    "the solution of the matching integral equation.",
    "implicit function": "A zero with an invertible Jacobian continues, uniquely and as smoothly "
    "as the map, when parameters change.",
    "intermediate value": "A continuous function on an interval takes every value between any two.",
    "Kamke": "On a convex set, a flow whose Jacobian is nonnegative off the diagonal keeps order.",
    "Krawczyk": "A box that holds its Krawczyk image in its interior holds exactly one zero.",
    "linearised stability": "An equilibrium is asymptotically stable if all eigenvalues have "
    "negative real part, and unstable if one has positive real part.",
    "M-matrices": "A matrix that is nonnegative off its diagonal is stable exactly when the "
    "leading minors of its negative are positive.",
    "mean value": "A difference quotient of a $C^1$ function is a value of its derivative.",
    "Nagumo": "A closed convex set is invariant if the field never points out of it.",
    "Perron-Frobenius": "The spectral radius of a nonnegative matrix is an eigenvalue with a "
    "nonnegative eigenvector. It is simple if the matrix is irreducible.",
    "Picard-Lindelöf": "A locally Lipschitz field has unique solutions, which last while bounded.",
    "Taylor": "A smooth function is its Taylor polynomial plus a remainder of the next order.",
    "Whitney": "A rank-one point of a map of the plane, on a regular fold curve that the kernel "
    "field touches to exactly first order, is a cusp.",
}

_ID = re.compile(r"[A-Za-z0-9][\w.-]{0,60}/[A-Za-z0-9][\w.-]{0,60}", re.ASCII)


class Undecided(Exception):
    """The check could not tell, and counts as unchecked. The message says how to mend it."""


@dataclass(frozen=True)
class Declared:
    """A claim's mark, with the file and line at which its module made it."""

    mark: Any
    file: str
    line: int


# By the identity of the mark, since another project may have a mark named claim too.
DECLARED: dict[int, Declared] = {}


def claim(
    id: str, level: str, *, scope: str, says: str, drops: str | None = None
) -> "pytest.MarkDecorator":
    """Mark a function as a check of one claim, so that `verify` runs it and reports on it.

    Args:
        id: "statement/claim". The part before the slash names the report's page.
        level: The kind of evidence: "proved", "argued", "certified", "numerical" or "tested".
        scope: What the check covers, such as "any F, N up to 4".
        says: The claim in a sentence. Mathematics goes between dollar signs.
        drops: The hypothesis without which the check shows the statement to fail.

    Returns:
        A decorator for a function whose name starts with `test_` or `check_`. The function may
        take the argument `evidence`, whose methods assert and write on the page.

    Raises:
        ValueError: If the id or the level is not of that form.

    Example:
        >>> import sympy as sp
        >>> import thresholdnet as tn
        >>> @tn.claim("squares/sum", "proved", scope="all x", says="A square expands.")
        ... def test_square(evidence):
        ...     x = sp.Symbol("x")
        ...     evidence.equal("(x + 1)^2", (x + 1) ** 2, x**2 + 2 * x + 1)
        >>> test_square.pytestmark[0].kwargs["id"]
        'squares/sum'
    """
    import pytest

    if not _ID.fullmatch(id) or id.lower().startswith("readme/"):
        raise ValueError(
            f"a claim's id is 'statement/claim' in letters, digits, . and -, not {id!r}"
        )
    if level not in CHECK_LEVELS:
        raise ValueError(f"a check's level is one of {', '.join(CHECK_LEVELS)}, not {level!r}")
    decorator = pytest.mark.claim(id=id, level=level, scope=scope, says=says, drops=drops)
    _declare(decorator.mark)
    return decorator


def _declare(mark: Any) -> None:
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    place = (frame.f_code.co_filename, frame.f_lineno) if frame else ("", 0)
    DECLARED[id(mark)] = Declared(mark, *place)


def mark_of(item: Any) -> Any:
    """Return the claim mark of a pytest item, or None if it is no check of ours."""
    return next((mark for mark in item.iter_markers("claim") if id(mark) in DECLARED), None)


def gravest(verdicts: Iterable[str]) -> str:
    """Return the worst of the verdicts, or "unchecked" if there are none."""
    return min(verdicts, key=VERDICTS.index, default="unchecked")
