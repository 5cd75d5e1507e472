"""Draw a bifurcation diagram. Line styles and markers carry its meaning, and colour repeats it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from thresholdnet.wording import printable

AXES = {"u": "stimulus $u$", "eps": r"coupling $\varepsilon$", "beta": r"feedback $\beta$"}
INK, BLUE, PALE, ORANGE = "#1a1a1a", "#0072B2", "#9CC7E0", "#D55E00"
MARKS = {
    "fold": {"marker": "o", "markersize": 4.5, "color": ORANGE},
    "crossing": {"marker": "s", "markersize": 5, "color": INK, "markerfacecolor": "white"},
}


@dataclass(frozen=True, eq=False)
class Curve:
    parameter: np.ndarray
    height: np.ndarray
    stable: np.ndarray
    homogeneous: bool

    def arcs(self) -> Iterator[tuple[bool, np.ndarray, np.ndarray]]:
        """Yield the arcs between turns and changes of stability. A stable arc includes its ends."""
        stable = self.stable[:-1] | self.stable[1:]
        ends = np.diff(stable) | np.diff(np.diff(self.parameter) > 0)
        cuts = [0, *(np.flatnonzero(ends) + 1), len(stable)]
        for a, b in pairwise(cuts if len(stable) else ()):
            yield bool(stable[a]), self.parameter[a : b + 1], self.height[a : b + 1]


class Mark(NamedTuple):
    kind: str
    parameter: float
    height: float
    changes_stability: bool


def draw(
    ax: Any,
    vary: str,
    label: str,
    curves: Sequence[Curve],
    marks: Sequence[Mark],
    crowded: bool = False,
) -> Any:
    """Draw the curves and events. If `crowded`, unstable mixed branches go faintly behind."""
    mixed = not all(curve.homogeneous for curve in curves)
    drawn, legend = set(), {}
    for curve in curves:
        for stable, x, y in curve.arcs():
            if (shape := (x.tobytes(), y.round(12).tobytes())) in drawn:  # a mirror image
                continue
            drawn.add(shape)
            name = "stable" if stable else "unstable"
            if mixed:
                name += ", homogeneous" if curve.homogeneous else ", mixed"
            style = _style(ax, stable, curve.homogeneous)
            if crowded and not (stable or curve.homogeneous):
                style |= {"color": PALE, "linewidth": 0.6}
            (legend[name],) = ax.plot(x, y, **style)
    order = sorted(legend, key=lambda name: ("mixed" in name, name))
    for kind, style in MARKS.items():
        chosen = (m for m in marks if m.kind == kind and (m.changes_stability or not crowded))
        if points := [(mark.parameter, mark.height) for mark in chosen]:
            (legend[kind],) = ax.plot(*np.transpose(points), linestyle="none", zorder=4, **style)
            order.append(kind)
    if rest := [(m.parameter, m.height) for m in marks if crowded and not m.changes_stability]:
        faint = {"linestyle": "none", "marker": ".", "markersize": 2.5, "color": "0.6"}
        (legend["other event"],) = ax.plot(*np.transpose(rest), zorder=2.2, **faint)
        order.append("other event")
    if vary == "u":
        for curve in curves:
            for u, start, end in _jumps(curve) if curve.homogeneous else ():
                arrow = {"arrowstyle": "-|>", "color": "0.6", "shrinkA": 5, "shrinkB": 3}
                ax.annotate("", (u, end), (u, start), arrowprops=arrow, zorder=1)
    ax.margins(x=0)
    ax.set_xlabel(AXES[vary])
    ax.set_ylabel(label, parse_math=False)
    legend_above(ax, {name: legend[name] for name in order}, 3)
    return ax


def caption(ax: Any, text: str) -> None:
    """Write a line of text below the axis."""
    place = {"xycoords": ax.xaxis.label, "textcoords": "offset points", "ha": "center", "va": "top"}
    ax.annotate(text, (0.5, 0), (0, -4), fontsize="small", style="italic", **place)


def legend_above(ax: Any, lines: dict[str, Any], columns: int) -> None:
    """Put a legend above the axes, clear of any curve. Names are never read as mathematics."""
    place = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": columns}
    legend = ax.legend(
        [*lines.values()], ["."] * len(lines), frameon=False, fontsize="small", **place
    )
    for text, name in zip(legend.get_texts(), lines, strict=True):
        text.set(text=printable(name, 24), parse_math=False)


def _style(ax: Any, stable: bool, homogeneous: bool) -> dict[str, Any]:
    colour = INK if homogeneous else BLUE
    if stable:
        width = 2.6 if homogeneous else 1.7
        return {"linestyle": "-", "color": colour, "linewidth": width, "zorder": 3}
    # Painted gaps keep two dashed lines that coincide from adding up to a solid one.
    gaps = {"gapcolor": ax.get_facecolor(), "zorder": 2 + homogeneous / 2}
    return {"linestyle": "--", "color": colour, "linewidth": 1.4 if homogeneous else 0.9} | gaps


def _jumps(curve: Curve) -> Iterator[tuple[float, float, float]]:
    """Yield each jump of a homogeneous state off a fold: the stimulus, and both heights."""
    stable = [(x, y) for is_stable, x, y in curve.arcs() if is_stable]
    rising = sorted(((x, y) if x[0] < x[-1] else (x[::-1], y[::-1]) for x, y in stable), key=_base)
    for k, (x, y) in enumerate(rising):
        for end, others in ((-1, rising[k + 1 :]), (0, rising[:k][::-1])):
            landings = (
                np.interp(x[end], *arc) for arc in others if arc[0][0] < x[end] < arc[0][-1]
            )
            if (landing := next(landings, None)) is not None:
                yield x[end], y[end], float(landing)


def _base(arc: tuple[np.ndarray, np.ndarray]) -> float:
    return float(arc[1][0])
