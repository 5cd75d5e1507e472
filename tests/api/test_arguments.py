import numpy as np
import pytest
import sympy as sp

from thresholdnet import InputError
from thresholdnet.api.arguments.coupling import read_coupling
from thresholdnet.model.equation import all_to_all


@pytest.mark.parametrize(("m", "k"), [(2, 1), (3, 1), (3, 2), (4, 2), (7, 5)])
def test_the_two_groups_take_what_the_blocks_take(m, k):
    e, coupling = sp.Symbol("e"), read_coupling(blocks=m, high=k)
    B, K = np.array(all_to_all(m, coupling.scale * e)), coupling.asymmetry
    assert (B[0, k:].sum(), B[-1, :k].sum()) == (e * (1 + K), e * (1 - K))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"blocks": 3}, "together"),
        ({"high": 1}, "together"),
        ({"blocks": 3, "high": 1, "asymmetry": 0.5}, "either"),
        ({"blocks": 1, "high": 1}, "from 2 to"),
        ({"blocks": 3, "high": 3}, "from 1 to 2"),
        ({"blocks": 3, "high": 0}, "from 1 to 2"),
        ({"blocks": 2.5, "high": 1}, "whole number"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        read_coupling(**arguments)
