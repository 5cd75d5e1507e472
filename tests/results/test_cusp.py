import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from thresholdnet import InputError, cusp, cusp_curve
from thresholdnet.laws import read_law
from thresholdnet.model.equation import Model, all_to_all

GAMMA = "gamma(4, 0.8)"


@pytest.mark.parametrize(
    ("law", "excess", "m", "k"),
    [(GAMMA, 0.12, 2, 1), ("gumbel(0, 1)", 30, 5, 2), ("gamma(2, 1)", 2, 3, 1)],
)
def test_the_folds_are_folds_of_the_model_from_zero_coupling_to_the_cusp(law, excess, m, k):
    result = cusp(law, excess=excess, blocks=m, high=k, alpha=2)
    for found, curve in zip(result.cusps, result.folds(), strict=True):
        assert curve["eps"].max() == pytest.approx(float(found.eps), rel=1e-12)
        assert curve["eps"].min() > 0 and max(curve["eps"][[0, -1]]) < found.eps / 500
        for eps, u, x1, x2 in zip(*curve.values(), strict=True):
            model, x = (
                Model(read_law(law), float(result.beta), u, 2),
                np.repeat([x1, x2], [k, m - k]),
            )
            assert abs(model.velocity(all_to_all(m, eps), x)).max() < 1e-12
            assert abs(model.abscissa(all_to_all(m, eps), x)) < 1e-6


@pytest.mark.parametrize(("excess", "asymmetry", "lines"), [(0.1, 0.5, 4), ("1e-300", 0, 2)])
def test_the_picture_resolves_the_folds(excess, asymmetry, lines):
    ax = Figure().subplots()
    assert cusp(GAMMA, excess=excess, asymmetry=asymmetry, digits=2).plot(ax) is ax
    assert len(ax.lines) == lines
    assert len({(line.get_linestyle(), line.get_marker()) for line in ax.lines}) == lines
    folds, tip = (line.get_xydata() for line in ax.lines[:2])
    assert len(set(folds[:, 1])) > 50
    assert folds[folds[:, 0].argmax()] == pytest.approx(tip[0])


def test_a_file_is_written_and_the_settings_stay(tmp_path):
    before = dict(matplotlib.rcParams.copy())
    cusp(GAMMA, beta=4, plot=tmp_path / "cusp.svg")
    assert b"<svg" in (tmp_path / "cusp.svg").read_bytes()
    assert dict(matplotlib.rcParams.copy()) == before


def test_a_bad_file_name_is_refused_before_the_work():
    with pytest.raises(InputError, match=r"\.png"):
        cusp("gamma(2, 1)", excess=100, plot="cusp.txt")


def test_the_notebook_forms():
    page = cusp(GAMMA, beta=4, digits=5)._repr_html_()
    assert "x1 &lt; x2" in page and ">0.036750<" in page
    assert cusp_curve(GAMMA, [1, 2], asymmetry=0.5)._repr_html_().count("<tr>") == 5
