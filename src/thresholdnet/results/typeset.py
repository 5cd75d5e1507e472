"""Long formulas for print: common radicals outside, and LaTeX in lines that fit an A4 page."""

import re
from collections.abc import Iterator

import sympy as sp

WIDTH = 59  # of a line, in characters at 10 pt within the margins of the class `article`

_FRACTION = re.compile(r"\\frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}")
_SCRIPT = re.compile(r"[_^]\{([^{}]*)\}")


def radicals_apart(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return the radicals that every term of a sum has, and the sum without them."""
    terms = [sp.Mul.make_args(term) for term in sp.Add.make_args(expr)]
    radicals = [x for x in terms[0] if x.is_Pow and x.exp.is_Rational and not x.exp.is_Integer]
    common = [x for x in radicals if all(x in term for term in terms)]
    if len(terms) == 1 or not common:
        return sp.S.One, expr
    rest = (sp.Mul(*(x for x in term if x not in common)) for term in terms)
    return sp.Mul(*common), sp.Add(*rest)


def width(latex: str) -> float:
    """Estimate the printed width of some LaTeX, in widths of a digit."""
    text = _SCRIPT.sub(lambda found: "x" * ((len(found[1]) * 2 + 2) // 3), latex)
    while (
        shorter := _FRACTION.sub(lambda found: "x" + max(found.groups(), key=width), text)
    ) != text:
        text = shorter
    text = re.sub(r"\\left|\\right|\\big[lr]|\\operatorname", "", text)
    letters = re.sub(r"\\[a-zA-Z]+", "x", text.replace("\\sqrt", "xx"))
    return len(re.sub(r"[{} ]", "", letters)) + 1.5 * len(re.findall(r" [-+] ", letters))


def pieces(expr: sp.Expr) -> list[str]:
    """Return an expression's LaTeX in pieces, for line breaks. The first has a sign."""
    radical, rest = radicals_apart(expr)
    return list(
        _signed(sp.Mul(radical, sp.together(rest), evaluate=False) if rest.is_Add else rest)
    )


def _factors(expr: sp.Expr) -> Iterator[sp.Expr]:
    for x in sp.Mul.make_args(expr):
        yield from _factors(x) if x.is_Mul else [x]


def _signed(expr: sp.Expr) -> Iterator[str]:
    """Yield signed LaTeX for a product: its small factors as one fraction, then each long sum."""
    factors = list(_factors(expr))
    long = [x for x in factors if x.as_base_exp()[0].is_Add and width(sp.latex(x)) > WIDTH / 4]
    small = sp.Mul(*(x for x in factors if x not in long and not x.is_Number))
    number = sp.Mul(*(x for x in factors if x.is_Number))
    front = sp.Mul(abs(number), small, evaluate=not small.is_Add or abs(number) == 1)
    head = rf"\left({sp.latex(front)}\right)" if front.is_Add else sp.latex(front)
    head = ("- " if number < 0 else "+ ") + ("" if front == 1 and long else head)
    if not long:
        yield head
    for base, exponent in (x.as_base_exp() for x in long):
        inner = [piece for term in base.as_ordered_terms() for piece in _signed(term)]
        inner[0] = rf"\bigl({inner[0].removeprefix('+ ')}"
        inner[-1] += r"\bigr)" + ("" if exponent == 1 else f"^{{{_exponent(exponent)}}}")
        yield from [head, *inner] if len(head) > 2 else [head + inner[0], *inner[1:]]
        head = ""


def _exponent(x: sp.Expr) -> str:
    return str(x if x.is_Rational else sp.latex(x))


def lines(summands: list[list[str]]) -> list[str]:
    """Join the pieces into lines. A summand starts a new line unless all of it fits on the last."""
    out: list[str] = []
    for first, *others in summands:
        if out and width(" ".join([out[-1], first, *others])) <= WIDTH:
            out[-1] += f" {first}"
        else:
            out.append(first)
        for part in others:
            if width(f"{out[-1]} {part}") <= WIDTH:
                out[-1] += f" {part}"
            else:
                out.append(rf"\quad {part}" if part[0] in "+-" else rf"\quad \times {part}")
    return out
