"""The page of trusted code is the one that the imports give."""

import grimp
import pytest

from tools.trusted import PAGE, page


@pytest.fixture
def graph():
    return grimp.build_graph("thresholdnet", cache_dir=None)


def test_the_page_is_up_to_date(graph):
    assert page(graph) == PAGE.read_text("utf-8"), "run make docs"


def test_a_new_import_of_a_trusted_file_is_listed(graph):
    assert "progress.py" not in page(graph)
    graph.add_import(importer="thresholdnet.model.graph", imported="thresholdnet.progress")
    assert "progress.py" in page(graph)


def test_a_file_of_certify_must_belong_to_some_kind(graph):
    lost = "thresholdnet.certify.taylor_models"
    for importer in graph.find_modules_that_directly_import(lost):
        graph.remove_import(importer=importer, imported=lost)
    with pytest.raises(SystemExit, match="taylor_models"):
        page(graph)
