"""The result of `cusp`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from thresholdnet.display.decimals import aligned, nearest

Real = Any  # an mpmath.mpf


@dataclass(frozen=True)
class ScalarCusp:
    z_c: Real
    x_c: Real
    beta_c: Real
    u_c: Real


@dataclass(frozen=True)
class Cusp:
    """`contrast` is x1 - x2, `u_shift` is u - u_c, and z1, z2 are the local fields."""

    eps: Real
    u: Real
    x1: Real
    x2: Real
    cubic: Real
    unfolding: Real
    contrast: Real
    u_shift: Real
    z1: Real
    z2: Real
    other_eigenvalue: Real
    certified: bool = False
    enclosure: Mapping[str, tuple[Decimal, Decimal]] | None = None
    reason: str | None = None  # why a certificate that was asked for is missing


SCALAR = [field.name for field in fields(ScalarCusp)]
REAL = [field.name for field in fields(Cusp) if field.type is Real]


@dataclass(frozen=True, repr=False)
class CuspResult:
    """The cusp with x1 > x2 comes first. If only one branch reaches this beta, `notes` says so."""

    law: str
    scalar: ScalarCusp
    beta: Real
    excess: Real
    cusps: tuple[Cusp, ...]
    digits: int
    notes: tuple[str, ...]

    def _strings(self, source: object, names: Iterable[str]) -> dict[str, Any]:
        return {name: nearest(getattr(source, name), self.digits) for name in names}

    def as_json(self) -> dict[str, Any]:
        cusps = [self._strings(c, REAL) | {"certified": c.certified} for c in self.cusps]
        for entry, cusp in zip(cusps, self.cusps, strict=True):
            if cusp.enclosure:
                entry["enclosure"] = {k: list(map(str, ends)) for k, ends in cusp.enclosure.items()}
            if cusp.reason:
                entry["reason"] = cusp.reason
        return {
            "law": self.law,
            "scalar": self._strings(self.scalar, SCALAR),
            **self._strings(self, ["beta", "excess"]),
            "cusps": cusps,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        lines = [
            f"Scalar cusp of {self.law}",
            *aligned([*self._strings(self.scalar, SCALAR).items()]),
        ]
        for cusp in self.cusps:
            rows = self._strings(cusp, REAL[:6])
            if cusp.enclosure:
                rows |= {k: "[{}, {}]".format(*cusp.enclosure[k]) for k in rows}
            status = ": certified" if cusp.certified else f": NOT certified, {cusp.reason}"
            side = ">" if cusp.contrast > 0 else "<"
            title = f"Cusp with x1 {side} x2 at beta = {nearest(self.beta, self.digits)}"
            lines += [
                title + status * bool(cusp.certified or cusp.reason),
                *aligned([*rows.items()]),
            ]
        return "\n".join(lines)
