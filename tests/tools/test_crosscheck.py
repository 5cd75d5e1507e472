"""The parts of the outside check that need no AUTO."""

import pytest

from tools.crosscheck.__main__ import CASES, compare, main
from tools.crosscheck.fort8 import CUSP, FOLD, Point, read_points

# The layout of fort.8, with fewer digits. The second point's state runs over two lines.
FORT_8 = """\
  1   74    2  2  1  1  1  3  5  1  0  3  0  2  1  0
    0.0E+000  6.5E-001  2.0E-001
  1
   -3.5E-006
    1.1E-001  9.9E-001
    2.1E-002  1.0E+000  4.0E+000
  2  397  -22  4  2  2  1  4  6  1  0  3  0  2  1  0
    0.0E+000  5.4E-001 -1.9E-001
    7.5-101
  1  2
   -2.9E-009 -1.1E-008
   -5.7E-002 -4.9E-002  6.5E-001
    3.7E-002  9.9E-001  4.0E+000
"""


def test_points_are_read():
    assert list(read_points(FORT_8)) == [
        Point(FOLD, 2, (0.65, 0.2), (0.021, 1, 4)),
        Point(CUSP, 4, (0.54, -0.19, 7.5e-101), (0.037, 0.99, 4)),
    ]


def test_a_cut_file_is_refused():
    with pytest.raises(ValueError, match="label 4"):
        list(read_points("\n".join(FORT_8.splitlines()[:-1])))


@pytest.mark.parametrize(
    ("state", "eps", "u", "agrees"),
    [
        ((0.54, 0.19), 0.036749713826, 0.98536208698, True),
        ((0.54, 0.19), 0.036749715826, 0.98536208698, False),
        ((0.54, 0.19), 0.036749713826, 0.98536208498, False),
        ((0.54, 0.19), 0.036749713826, float("nan"), False),
        ((0.19, 0.54), 0.036749713826, 0.98536208698, False),
    ],
)
def test_only_the_same_cusp_agrees(state, eps, u, agrees):
    assert compare(CASES[0], Point(CUSP, 4, state, (eps, u))) == agrees


def test_a_missing_installation_is_told_in_one_line(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("AUTO_DIR", str(tmp_path))
    assert main() == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "install auto-07p" in line
