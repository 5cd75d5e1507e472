"""An equilibrium with fields exactly on edges of the support."""

from dataclasses import dataclass

from thresholdnet.certify.krawczyk import Box
from thresholdnet.certify.system import Pins, System


@dataclass(frozen=True)
class Corner:
    box: Box
    pins: Pins


def corner_in(system: System, box: Box) -> Corner | None:
    return None


def densities_beside(
    system: System, corner: Corner | None, fields: Box, slopes: Box
) -> tuple[list[Box], bool]:
    return [slopes], True
