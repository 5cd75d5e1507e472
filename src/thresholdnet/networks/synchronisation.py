"""Whether beta L_f lambda_2 < 1, so that every equilibrium is homogeneous, and until which beta."""

from dataclasses import dataclass

from flint import arb

from thresholdnet.certify.networks.mixing import affordable_nodes, mixing_bound, synchronises
from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.regime import Regime
from thresholdnet.errors import NoResult
from thresholdnet.model.graph import Network
from thresholdnet.model.mixing import Mixing
from thresholdnet.networks.mixing import mixing

ZERO = 1e-12  # a computed eigenvalue is not told from zero below this
CLEAR = 1 - 1e-9  # nor a computed product from one above this

Bounds = tuple[arb, arb]


@dataclass(frozen=True, eq=False)
class Synchronisation:
    """The test of beta L_f lambda_2 < 1. `proved` rests on `gain` and `bound` alone. The later
    fields use the computed lambda_2, and are numerical."""

    proved: bool
    gain: arb  # an upper bound on beta L_f
    bound: float | None = None  # an upper bound that can stand for lambda_2
    mixing: Mixing | None = None
    failure: str = ""  # why there is no lambda_2
    product: Bounds | None = None  # beta L_f lambda_2, from each bound on L_f
    onset: Bounds | None = None  # 1/(L_f lambda_2), if that is positive
    scalar_onset: arb | None = None  # a lower bound on 1/L_f, before which no onset can lie
    one_node: bool = False

    @property
    def holds(self) -> bool:
        """Whether beta L_f lambda_2 < 1 is proved, or else clear numerically."""
        return self.proved or bool(self.product and self.product[1] < CLEAR)


def synchronisation(network: Network, scalar: Regime) -> Synchronisation:
    least, most = scalar.peak.least, scalar.peak.most
    gain = scalar.times_beta(most)
    if len(network) == 1:
        return Synchronisation(True, gain, one_node=True)
    try:
        guess = mixing(network.W)
    except NoResult as failure:
        earliest = 1 / most if most.is_finite() else None
        proved = synchronises(gain, None)
        return Synchronisation(proved, gain, failure=str(failure), scalar_onset=earliest)
    bound = mixing_bound(shares(network), guess, affordable_nodes(gain, guess))
    value, product, onset = guess.lambda_2, None, None
    if most.is_finite():
        product = (scalar.beta * least * value).mid(), (scalar.beta * most * value).mid()
        if value > ZERO:
            latest = 1 / (least * value) if least > 0 else arb("inf")
            onset = (1 / (most * value)).lower(), latest.upper()
    return Synchronisation(synchronises(gain, bound), gain, bound, guess, "", product, onset)
