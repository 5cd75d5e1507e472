"""The docstrings of the public functions. tests/test_docs.py runs their examples, from the page."""

import inspect
import re

import pytest

from tools import api_page

FUNCTIONS = api_page.public_functions()


def test_the_page_is_current():
    assert api_page.PAGE.read_text("utf-8") == api_page.page(), "run make docs"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_argument_is_typed_and_explained(name):
    parts, signature = api_page.sections(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name])
    assert list(api_page.entries(parts.get("Args", ""))) == list(signature.parameters)
    assert parts["Returns"] and ">>> " in parts["Example"]
    assert all(p.annotation is not p.empty for p in signature.parameters.values())
    assert not re.search(r"\b(Any|object)\b(?!\])|\*\*reading", str(signature))
