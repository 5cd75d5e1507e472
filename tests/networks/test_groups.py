import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from thresholdnet.model.quotient import outside
from thresholdnet.networks.groups import weak_groups
from thresholdnet.strategies import row_stochastic


@given(row_stochastic(), st.sampled_from([0.0101, 0.2101, 0.4501]))
def test_groups_are_weakly_coupled(W, limit):
    W = sparse.csr_array(W.astype(float))
    assert outside(W, weak_groups(W, np.arange(W.shape[0]), limit)).max() < limit


def test_light_arcs_add_up():
    W = np.array([[0.95, 0.02, 0.03], [0, 1, 0], [0, 0, 1]])
    assert weak_groups(W, np.arange(3), 0.06).tolist() == [0, 1, 2]
    assert weak_groups(W, np.arange(3), 0.04).tolist() == [0, 1, 0]
