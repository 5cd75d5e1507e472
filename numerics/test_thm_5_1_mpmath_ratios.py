"""The cusps of Theorem 5.1 by mpmath alone. The library's solver is used only for comparison.

Copy this file, put in a law of your own, and run `thresholdnet verify COPY.py`.
"""

from mpmath import mp

from thresholdnet import claim, cusp

EXCESSES = ["1e-2", "1e-5", "1e-10", "1e-15", "1e-20"]
DIGITS = 120  # the cusp equation cancels 40 of them at the smallest excess


def the_three_laws(shape, scale):
    """F, f and a guess at the mode, for the gamma, the logistic and the normal law."""

    def gamma(z):
        return z ** (shape - 1) * mp.exp(-z / scale) / (mp.gamma(shape) * scale**shape)

    return [
        (lambda z: mp.gammainc(shape, 0, z / scale, regularized=True), gamma, (shape - 1) * scale),
        (mp.sigmoid, lambda z: mp.sigmoid(z) * mp.sigmoid(-z), 0),
        (mp.ncdf, mp.npdf, 0),
    ]


def equations(F, f, beta, a, s):
    """The fold and the cusp equation of Appendix A."""

    def halves(g):
        high, low = g(a + s), g(a - s)
        return (high + low) / 2, (high - low) / 2

    (_, D), (A, C), (P, Q) = halves(F), halves(f), halves(lambda z: mp.diff(f, z))
    R = beta * s * C**2 - (1 - beta * A) * (D - s * A)
    R_a = 2 * beta * s * C * Q + beta * P * (D - s * A) - (1 - beta * A) * (C - s * P)
    R_s = beta * C**2 + 2 * beta * s * C * P + beta * Q * (D - s * A) + (1 - beta * A) * s * Q
    return R, (D - s * A) * R_a + s * C * R_s


def solve(F, f, z_c, excess):
    """The cusp with s > 0, for alpha = 1: delta, a - z_c, and eps, the contrast and u - u_c.

    findroot accepts any point where its function is tiny, so both equations are scaled to size one.
    """
    beta_c = 1 / f(z_c)
    beta, width = beta_c * (1 + excess), mp.sqrt(-excess * f(z_c) / mp.diff(f, z_c, 2))

    def scaled(p, q):
        fold, tangency = equations(F, f, beta, z_c + width * p, width * q)
        unit = excess**2 * width * f(z_c) * q**3
        return fold / unit, tangency / (unit * excess * f(z_c) * q**3)

    p, q = mp.findroot(scaled, (0, 1.5), tol=mp.mpf(10) ** -DIGITS)
    a, s = z_c + width * p, width * q
    M, D = (F(a + s) + F(a - s)) / 2, (F(a + s) - F(a - s)) / 2
    shift = a - beta * M - (z_c - beta_c * F(z_c))
    return beta - beta_c, a - z_c, [(1 - s / (beta * D)) / 2, 2 * D, shift]


def ratios(F, f, z_c, f2, delta, found):
    """Each of the three quantities over its leading term."""
    beta_c = 1 / f(z_c)
    laws = [delta / (3 * beta_c), 2 * mp.sqrt(-2 * delta / (f2 * beta_c**4)), -F(z_c) * delta]
    return [x / law for x, law in zip(found, laws, strict=True)]


@claim(
    "thm-5.1/mpmath-ratios",
    "numerical",
    scope="the paper's three laws, 120 digits, excess 1e-2 down to 1e-20",
    says="With the cusps found by mpmath alone, the three ratios to the leading terms tend to one, "
    "and the cusps agree with the library's to 50 digits.",
)
def test_mpmath_ratios(evidence, paper):
    rows, worst = [], 0
    with mp.workdps(DIGITS):
        laws = the_three_laws(*(mp.mpf(paper.input(key)) for key in ("shape", "scale")))
        for name, (F, f, guess) in zip(map(str, paper.laws), laws, strict=True):
            z_c = mp.findroot(lambda z, f=f: mp.diff(f, z), guess)
            rates = []
            for excess in EXCESSES:
                delta, _, found = solve(F, f, z_c, mp.mpf(excess))
                errors = [x - 1 for x in ratios(F, f, z_c, mp.diff(f, z_c, 2), delta, found)]
                rates.append(max(map(abs, errors)) / mp.mpf(excess))
                rows.append([name, excess, *(mp.nstr(mp.chop(x, 1e-50), 6) for x in errors)])
                theirs = cusp(name, excess=excess, digits=55).cusps[0]
                for ours, x in zip(
                    found, (theirs.eps, theirs.contrast, theirs.u_shift), strict=True
                ):
                    worst = max(worst, abs(ours / x - 1))
            assert max(rates) < 2 * rates[0], name
    evidence.note(
        "The equations of Appendix A are solved by Newton's method. The table has each ratio less "
        "one, which falls in proportion to the excess. A zero stands for less than 1e-50."
    )
    evidence.table(["Law", "Excess", "Coupling", "Contrast", "Stimulus"], rows)
    evidence.below("The largest relative difference from the library's cusps", worst, 1e-50)


@claim(
    "thm-5.1/three-derivatives",
    "numerical",
    scope=r"the density $1 - z^2 + \mathrm{sign}(z) |z|^{5/2}/2$ near 0, excess 1e-10 and 1e-20",
    says=r"The three ratios still tend to one, but $A = (a - z_c)/\delta$ has no limit. It grows "
    r"like $\delta^{-1/4}$, so $R_2$ needs the fourth derivative.",
    drops="a fourth derivative of $F$",
)
def test_three_derivatives(evidence):
    def F(z):
        return mp.mpf(1) / 2 + z - z**3 / 3 + abs(z) ** 3.5 / 7

    def f(z):
        return 1 - z**2 + mp.sign(z) * abs(z) ** 2.5 / 2

    rows = []
    with mp.workdps(DIGITS):
        for excess in ("1e-10", "1e-20"):
            delta, shift, found = solve(F, f, mp.zero, mp.mpf(excess))
            error = max(abs(x - 1) for x in ratios(F, f, 0, -2, delta, found))
            growth = shift / delta ** mp.mpf(0.75)
            assert error < mp.sqrt(delta) and abs(growth - 0.203125) < mp.sqrt(delta)
            rows.append([excess, mp.nstr(error, 3), mp.nstr(growth, 8)])
    evidence.table(["Excess", "Largest distance of a ratio from 1", r"$A \delta^{1/4}$"], rows)
