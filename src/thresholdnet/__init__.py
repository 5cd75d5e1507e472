"""A machine check of Boudourides, *Collective Hysteresis and Multistability in Threshold Networks*.

The names below, `__version__` and the module `thresholdnet.strategies` are the public API. Each is
imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from thresholdnet.api.bifurcation import bifurcation
    from thresholdnet.api.blowup import blowup
    from thresholdnet.api.branches import branches
    from thresholdnet.api.cdf import cdf
    from thresholdnet.api.cusp import cusp, cusp_curve
    from thresholdnet.api.equilibria import equilibria
    from thresholdnet.api.expand import expand
    from thresholdnet.api.network import network
    from thresholdnet.api.simulate import simulate
    from thresholdnet.api.verify import verify
    from thresholdnet.checks.claims import claim
    from thresholdnet.checks.properties import for_all
    from thresholdnet.errors import InputError, NoResult

__all__ = [
    "InputError",
    "NoResult",
    "bifurcation",
    "blowup",
    "branches",
    "cdf",
    "claim",
    "cusp",
    "cusp_curve",
    "equilibria",
    "expand",
    "for_all",
    "network",
    "simulate",
    "verify",
]

_HOMES = {
    "InputError": "errors",
    "NoResult": "errors",
    "bifurcation": "api.bifurcation",
    "blowup": "api.blowup",
    "branches": "api.branches",
    "simulate": "api.simulate",
    "cdf": "api.cdf",
    "claim": "checks.claims",
    "cusp": "api.cusp",
    "cusp_curve": "api.cusp",
    "equilibria": "api.equilibria",
    "expand": "api.expand",
    "for_all": "checks.properties",
    "network": "api.network",
    "verify": "api.verify",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module 'thresholdnet' has no attribute {name!r}")
    return getattr(import_module(f"thresholdnet.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
