import numpy as np
from hypothesis import given
from scipy import sparse

from thresholdnet.model.classes import closed_classes
from thresholdnet.networks.spectra import spectrum
from thresholdnet.strategies import row_stochastic


@given(row_stochastic())
def test_spectrum_and_closed_classes(W):
    W = W.astype(float)
    eigenvalues = spectrum(sparse.csr_array(W))
    assert np.allclose(np.poly(eigenvalues), np.poly(W))
    assert (abs(eigenvalues - 1) < 1e-9).sum() == closed_classes(W)
