"""What a family of laws consists of. The table of the built-in ones is in table.py."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.laws.families.special import z

loc, scale = sp.symbols("loc scale")
LINE, HALF_LINE = (-sp.oo, sp.oo), (sp.S.Zero, sp.oo)
_DEFAULTS = {loc: sp.S.Zero, scale: sp.S.One}

Conversion = Callable[..., tuple[sp.Expr, ...]]


@dataclass(frozen=True)
class Family:
    """A CDF in z and its parameters. It is 0 below its `support`, and 1 above.

    Giving a `mode` states that, if `peaked` holds, the density rises up to that point, has f'' < 0
    there, and falls after it; certificates rely on that. If `peaked` fails, it has no smooth
    maximum. `log_concave` states the same shape for a mode that has no formula, and lies within 8
    scales of loc. `pdf` is a neater spelling of the derivative. A family with `pieces` is the
    mixture of those, with these weights. `scipy` is the name in scipy.stats, and a map from its
    (shapes..., loc, scale) to (our parameters..., shift).
    """

    cdf: sp.Expr
    parameters: tuple[sp.Symbol, ...] = ()
    positive: tuple[sp.Symbol, ...] = ()
    support: tuple[sp.Expr, sp.Expr] = LINE
    mode: sp.Expr | None = None
    peaked: sp.Basic = sp.true
    log_concave: bool = False
    shapes: tuple[sp.Symbol, ...] = ()  # the parameters that may end up in exponents
    location: tuple[sp.Symbol, ...] = ()  # adding one number to each of these moves the law
    optional: bool = False  # whether the last two parameters, loc and scale, may be left out
    requires: sp.Basic = sp.true  # of the parameters, besides `positive`
    pdf: sp.Expr | None = None
    pieces: tuple[tuple[sp.Expr, "Family"], ...] = ()
    scipy: tuple[str, Conversion] | None = field(default=None, compare=False)

    @cached_property
    def density(self) -> sp.Expr:
        return self.cdf.diff(z) if self.pdf is None else self.pdf

    def arguments(
        self, name: str, values: Sequence[sp.Expr], named: Mapping[str, sp.Expr]
    ) -> dict[sp.Symbol, sp.Expr]:
        """Return the parameters of the call name(*values, **named), in order.

        An optional loc without its scale must be named: rayleigh(2) could mean either.
        """
        names = [str(parameter) for parameter in self.parameters]
        defaults = {str(key): x for key, x in _DEFAULTS.items()} if self.optional else {}
        given = defaults | dict(zip(names, values, strict=False)) | dict(named)
        unclear = self.optional and len(values) == len(names) - 1 and "scale" not in named
        twice = any(key in named for key in names[: len(values)])
        if unclear or twice or len(values) > len(names) or sorted(given) != sorted(names):
            usage = [f"{key}={defaults[key]}" if key in defaults else key for key in names]
            hint = ", and name loc or scale if you give only one of them" if unclear else ""
            if "loc" in named and "loc" not in names:
                hint += ", and move it with shift="
            raise InputError(f"write the law as {name}({', '.join(usage)}){hint}")
        return {parameter: given[str(parameter)] for parameter in self.parameters}


def standard(
    scipy: str,
    cdf: sp.Expr,
    shapes: tuple[sp.Symbol, ...] = (),
    *,
    on: tuple[sp.Expr | int, sp.Expr | int] = LINE,
    mode: sp.Expr | int | None = None,
    peaked: sp.Basic = sp.true,
    log_concave: bool = False,
    pdf: sp.Expr | None = None,
    signed: tuple[sp.Symbol, ...] = (),
    requires: sp.Basic = sp.true,
    pieces: tuple[tuple[sp.Expr, Family], ...] = (),
) -> Family:
    """Return a family with SciPy's parameters, from its form at loc = 0 and scale = 1.

    The shapes are positive, unless they are `signed`.
    """
    low, high = (end if end in LINE else loc + scale * end for end in map(sp.S, on))
    stretched = {z: (z - loc) / scale}
    return Family(
        cdf if pieces else cdf.xreplace(stretched),
        parameters=(*shapes, loc, scale),
        positive=(*(shape for shape in shapes if shape not in signed), scale),
        support=(low, high),
        mode=None if mode is None else loc + scale * mode,
        peaked=peaked,
        log_concave=log_concave,
        shapes=shapes,
        location=(loc,),
        optional=True,
        requires=requires,
        pdf=None if pdf is None else pdf.xreplace(stretched) / scale,
        pieces=pieces,
        scipy=(scipy, lambda *values: (*values, sp.S.Zero)),
    )


def pieced(*pieces: tuple[sp.Expr, Family], requires: sp.Basic = sp.true) -> Family:
    """Build a `standard` family from pieces, for a law with a corner or with several cases."""
    first = pieces[0][1]
    assert first.scipy
    cdf = sp.Add(*(weight * _extended(piece) for weight, piece in pieces), evaluate=False)
    signed = tuple(shape for shape in first.shapes if shape not in first.positive)
    return standard(
        first.scipy[0], cdf, first.shapes, signed=signed, requires=requires, pieces=pieces
    )


def _extended(family: Family) -> sp.Expr:
    ends = zip((0, 1), family.support, (sp.Le, sp.Ge), strict=True)
    outside = [
        (value, past(z, end, evaluate=False)) for value, end, past in ends if end not in LINE
    ]
    return sp.Piecewise(*outside, (family.cdf, True), evaluate=False)
