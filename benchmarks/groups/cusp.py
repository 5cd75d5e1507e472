"""Cusps to 50 digits, against `mpmath.findroot`.

Our time also covers reading the law, the cubic and unfolding coefficients, and the enclosures that
fix the digits.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import thresholdnet as tn
from benchmarks.baselines import findroot
from benchmarks.case import Baseline, Case, Faster
from benchmarks.measure import Call
from thresholdnet.results.cusp import CuspResult

LAW, BETA, DIGITS = f"gamma({findroot.SHAPE}, {findroot.SCALE})", "4", 50
EXCESSES = [f"{x:.6g}" for x in np.geomspace(1e-5, 0.3, 40)]


def cases(folder: Path) -> Iterator[Case]:
    baseline = partial(Baseline, "mpmath.findroot", agrees=same_digits)
    yield Case(
        f"Cusp, {DIGITS} digits",
        Call(partial(tn.cusp, LAW, beta=BETA, digits=DIGITS)),
        [baseline(Call(partial(findroot.cusp, BETA, DIGITS)))],
        Faster(1),
    )
    yield Case(
        f"Cusp curve, {len(EXCESSES)} points, {DIGITS} digits",
        Call(partial(tn.cusp_curve, LAW, EXCESSES, digits=DIGITS)),
        [baseline(Call(partial(findroot.cusp_curve, EXCESSES, DIGITS)))],
        Faster(5),
    )


def same_digits(ours: CuspResult | list[CuspResult], theirs: list[dict[str, Any]]) -> bool:
    results = ours if isinstance(ours, list) else [ours]
    return all(
        abs(getattr(result.cusps[0], name) - value) <= abs(value) / 10**DIGITS
        for result, point in zip(results, theirs, strict=True)
        for name, value in point.items()
    )
