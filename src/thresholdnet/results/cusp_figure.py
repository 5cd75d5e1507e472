"""The picture of a cusp within its fold curves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from mpmath import mp

STYLES = (("#0072B2", "-", "*", 12), ("#D55E00", "-.", "D", 6))  # no dashes: they mean unstable


@dataclass(frozen=True)
class FoldCurve:
    """A cusp and its folds, in mpmath numbers."""

    name: str  # the end of its labels
    eps: Any
    u: Any
    folds: Mapping[str, Sequence[Any]]


def draw(ax: Any, curves: Sequence[FoldCurve], title: str) -> Any:
    across, xlabel = _scale(
        [x for c in curves for x in c.folds["eps"]], curves[0].eps, r"$\varepsilon$"
    )
    up, ylabel = _scale([x for c in curves for x in c.folds["u"]], curves[0].u, "$u$")
    for curve, (colour, line, marker, size) in zip(curves, STYLES, strict=False):
        eps, u = across(curve.folds["eps"]), up(curve.folds["u"])
        if max(eps[0], eps[-1]) < eps.max() / 100:  # both arms were followed to the axis
            ax.fill(eps, u, color=colour, alpha=0.08, linewidth=0)
        ax.plot(eps, u, color=colour, linestyle=line, label=f"folds{curve.name}")
        tip = across([curve.eps]), up([curve.u])
        ax.plot(*tip, marker, color="black", markersize=size, label=f"cusp{curve.name}")
    ax.set(xlabel=f"coupling {xlabel}", ylabel=f"stimulus {ylabel}")
    ax.set_xlim(left=0)
    ax.set_title(title, parse_math=False, fontsize="medium")
    low, high = ax.get_ylim()
    ax.set_ylim(top=high + (high - low) / 6)  # room for the legend
    ax.legend(frameon=False, loc="upper right", ncols=len(curves))
    return ax


def _scale(values: Sequence[Any], centre: Any, name: str) -> tuple[Any, str]:
    """Return a map to floats, and its axis label. Near the onset, floats cannot hold the values."""
    span, origin, power = max(values) - min(values), 0, 0
    if span < abs(centre) * 1e-4:
        origin, name = centre, f"({name} − {name} at ★)"
    if span and not 1e-12 < span < 1e12:
        power = int(mp.floor(mp.log10(span)))
        name += f" / 1e{power}"
    return lambda xs: np.array([(x - origin) / mp.mpf(10) ** power for x in xs], float), name
