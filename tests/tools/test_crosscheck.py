"""The parts of the outside check that need no AUTO."""

import pytest

from tools.crosscheck import diagrams
from tools.crosscheck.__main__ import CASES, compare, main
from tools.crosscheck.fort8 import CROSSING, CUSP, FOLD, Point, read_points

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


def test_events_must_match_both_ways(monkeypatch):
    diagram = diagrams.DIAGRAMS[1]
    result = diagrams.ours(diagram)
    monkeypatch.setattr(diagrams, "ours", lambda _: result)
    found = [  # by AUTO
        (FOLD, 0.54728, 0.9329863999),
        (CROSSING, 0.403412, 0.9676869983),
        (CROSSING, 0.30455, 1.0091621628),
        (FOLD, 0.190286, 1.0377326934),
    ]

    def verdict(rows):
        return diagrams.compare(diagram, [Point(k, 0, (y, y), (0.05, u)) for k, y, u in rows])[-1]

    assert verdict(found) == "agrees"
    for last in ([], [(CROSSING, *found[3][1:])], [(FOLD, 0.190286, 1.0377327)]):
        assert verdict(found[:3] + last) == "DIFFERS"
    assert verdict([*found, (FOLD, 0.3, 1)]) == "DIFFERS"


def test_a_missing_installation_is_told_in_one_line(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("AUTO_DIR", str(tmp_path))
    assert main() == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "install auto-07p" in line
