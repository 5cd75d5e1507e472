import pytest
import sympy as sp
from markdown_it import MarkdownIt

from thresholdnet.checks.markup import code, quote, statement, table, text

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


@pytest.mark.parametrize(
    "name",
    [
        "<b>x</b>",
        "[a](b)",
        "![a](b)",
        "a|b",
        "*a* _b_ ~~c~~",
        "`a`",
        "# a",
        "- a",
        "1. a",
        "$a$",
        "a\\",
        "&amp;",
        "---",
    ],
)
def test_a_name_is_shown_as_it_is(name):
    for markdown in (text(quote(name)), table(["h"], [[text(quote(name))]])):
        inline = [token for token in MARKDOWN.parse(markdown) if token.type == "inline"][-1]
        assert [(child.type, child.content) for child in inline.children] == [("text", name)]


def test_mathematics_is_typeset_and_safe_in_a_table():
    assert text("if $|x| < 1$, 2*3") == r"if $`\vert x\vert  \lt  1`$, 2\*3"


def test_code_cannot_close_its_fence():
    assert [token.type for token in MARKDOWN.parse(code("```\n# out\n```"))] == ["fence"]


def test_a_conjunction_brackets_its_compound_parts():
    x, y = sp.symbols("x y")
    shown = statement(sp.And(x > 0, sp.Implies(y > 0, y > x)))
    assert shown == r"x > 0\;\wedge\; \left[y > 0 \Rightarrow y > x\right]"
