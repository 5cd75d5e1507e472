"""The contract on the page of trusted code."""

from pathlib import Path

import grimp
import pytest

from tools.trusted import faults

PAGE = (Path(__file__).parents[2] / "docs/certificates/trusted.md").read_text("utf-8")


@pytest.fixture
def graph():
    return grimp.build_graph("thresholdnet", cache_dir=None)


def test_a_new_import_of_a_trusted_file_must_be_named(graph):
    assert faults(PAGE, graph) == []
    graph.add_import(importer="thresholdnet.model.graph", imported="thresholdnet.progress")
    assert [fault.split()[0] for fault in faults(PAGE, graph)] == ["thresholdnet.progress"]


def test_a_file_that_is_not_reached_may_not_be_named(graph):
    page = "[gone](../../src/thresholdnet/model/gone.py)" + PAGE
    assert [fault.split()[0] for fault in faults(page, graph)] == ["thresholdnet.model.gone"]
