"""The cusps of two blocks that differ, by mpmath alone."""

from mpmath import mp

from thresholdnet import claim

# The cusp of the benchmark with x1 > x2, for each mismatch: its coupling and its stimulus.
REFERENCE = {
    "0.01": ("0.046882786683743724518", "0.97887044596543123235"),
    "-0.01": ("0.026745277365546035109", "0.99209467152680613350"),
}


def cusp(F, G, beta, rho, start):
    """Newton's method on the fields. `start` also sets the scale of each. Returns eps and u."""

    def parameters(z1, z2):
        x1, x2, mean1, mean2 = F(z1), G(z2), beta * (1 + rho), beta * (1 - rho)
        eps = (mean1 * x1 - mean2 * x2 - z1 + z2) / (2 * beta * (x1 - x2))
        return eps, z1 - mean1 * (x1 + eps * (x2 - x1))

    def equations(p, q):
        z1, z2 = centre + p * width, centre + q * width
        (_, f, df), (_, g, dg), (eps, _) = (
            mp.diffs(F, z1, 2),
            mp.diffs(G, z2, 2),
            parameters(z1, z2),
        )
        a, b = beta * (1 + rho) * (1 - eps), beta * (1 + rho) * eps  # beta times the quotient
        c, d = beta * (1 - rho) * eps, beta * (1 - rho) * (1 - eps)
        fold = (a * f - 1) * (d * g - 1) - b * g * c * f
        slopes = df * (a * (d * g - 1) - b * g * c), dg * (d * (a * f - 1) - b * c * f)
        unit = width**2 * abs(df / width)
        return fold / unit**2, (b * g * slopes[0] - (a * f - 1) * slopes[1]) * width / unit**3

    centre, width, *guess = start
    p, q = mp.findroot(equations, guess, tol=mp.mpf(10) ** -50)
    return parameters(centre + p * width, centre + q * width)


def onset(F, z_c, excess):
    """beta, and the leading terms of s, the coupling and the contrast in Theorem 5.1."""
    _, f, _, f2 = mp.diffs(F, z_c, 3)
    s = mp.sqrt(-2 * f * excess / f2)
    return (1 + excess) / f, s, excess / 3, 2 * s * f


def benchmark(paper):
    shape, scale = (mp.mpf(paper.input(key)) for key in ("shape", "scale"))
    return lambda z: mp.gammainc(shape, 0, z / scale, regularized=True), (shape - 1) * scale


@claim(
    "ext-unequal-blocks/couplings",
    "numerical",
    scope="the paper's three laws, r = 1/2 and 4, excess 1e-8 and 1e-16, 80 digits",
    says=r"Each cusp's coupling over $\varepsilon_c$ tends to $1 \pm r$.",
)
def test_the_couplings(evidence, paper):
    table = []
    with mp.workdps(80):
        laws = [benchmark(paper), (mp.sigmoid, 0), (mp.ncdf, 0)]
        for name, (F, z_c) in zip(map(str, paper.laws), laws, strict=True):
            for r, side in ((0.5, 1), (0.5, -1), (4, 1)):
                for excess in map(mp.mpf, ("1e-8", "1e-16")):
                    beta, s, eps_c, c = onset(F, z_c, excess)
                    start = z_c, s, 1.05 * side, -0.95 * side
                    eps, _ = cusp(F, F, beta, r * eps_c * c / F(z_c), start)
                    assert abs(eps / eps_c - (1 + side * r)) < 30 * mp.sqrt(excess)
                table.append([name, r, "first" if side > 0 else "second", mp.nstr(eps / eps_c, 9)])
    evidence.note("The error is below 30 times the root of the excess. At the smaller excess:")
    evidence.table(["Law", "$r$", "Higher block", r"$\varepsilon / \varepsilon_c$"], table)


@claim(
    "ext-unequal-blocks/benchmark",
    "numerical",
    scope=r"gamma(4, 0.8), $\alpha = 1$, $\beta = 4$, 50 digits",
    says="Row sums that are off by 1% move the coupling of a cusp by more than a quarter.",
)
def test_one_percent(evidence):
    def F(z):
        return mp.gammainc(4, 0, 5 * z / 4, regularized=True)

    table = []
    with mp.workdps(50):
        start = mp.mpf("2.4"), 1, 0.7, -0.6
        equal, _ = cusp(F, F, 4, 0, start)
        for rho, expected in REFERENCE.items():
            found = cusp(F, F, 4, mp.mpf(rho), start)
            assert all(abs(x - mp.mpf(y)) < 1e-19 for x, y in zip(found, expected, strict=True))
            assert abs(found[0] / equal - 1) > 0.25
            table.append([rho, *(mp.nstr(x, 15) for x in found)])
    evidence.table([r"$\rho$", r"$\varepsilon$ at the cusp with $x_1 > x_2$", "$u$"], table)


@claim(
    "ext-unequal-blocks/two-laws-solved",
    "numerical",
    scope="normal(0, 1), and an equal mixture of two centred normal laws; excess 1e-24, 100 digits",
    says=r"With $g_2 = 2 f_2$, both cusps have $\varepsilon \beta_c / \delta = 0.33395378\ldots$.",
)
def test_two_laws(evidence):
    with mp.workdps(100):
        rates = 1 + 1 / mp.sqrt(3), 1 - 1 / mp.sqrt(3)  # their mean is 1, and that of their cubes 2

        def G(z):
            return (mp.ncdf(rates[0] * z) + mp.ncdf(rates[1] * z)) / 2

        excess = mp.mpf("1e-24")
        beta, s, *_ = onset(mp.ncdf, 0, excess)
        for side in (1, -1):
            eps, _ = cusp(mp.ncdf, G, beta, 0, (0, s, side, -0.7 * side))
            assert 0 <= eps / excess - mp.mpf("0.33395378") < 1e-8
        evidence.note(f"Both give {mp.nstr(eps / excess, 12)}.")
