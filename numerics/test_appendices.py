"""The appendices in numbers, against solves that use nothing but the model's own equations."""

from functools import partial

import sympy as sp
from mpmath import mp

from thresholdnet import claim, cusp
from thresholdnet.checks.markup import quote
from thresholdnet.laws.modes.onset_scale import near_onset

ORDERS = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]  # of derivatives by a and s


def model(law, beta, K):
    """The two-block field G(x, u, eps), in mpmath."""

    def G(x, u, eps):
        inputs = [x[0] + eps * (1 + K) * (x[1] - x[0]), x[1] + eps * (1 - K) * (x[0] - x[1])]
        return mp.matrix([law.jet(u + beta * y, 0)[0] for y in inputs]) - x

    return G


def kernel(G, x, u, eps):
    """The Jacobian by finite differences, and its null vectors in the scaling of Appendix B."""
    A = mp.matrix(2)
    for j in (0, 1):
        A[:, j] = difference(lambda t, j=j: G(x + t * mp.eye(2)[:, j], u, eps))
    v, w = mp.matrix([A[0, 1], -A[0, 0]]), mp.matrix([A[1, 0], -A[0, 0]])
    v /= mp.norm(v)
    return A, v, w / mp.fdot(w, v)


def difference(g, order=1):
    h = mp.mpf(2) ** -(mp.prec // 5)
    terms = ((-1) ** k * mp.binomial(order, k) * g((order - 2 * k) * h) for k in range(order + 1))
    return sum(terms) / (2 * h) ** order


def defining_equations(G, x1, x2, u, eps):
    x = mp.matrix([x1, x2])
    A, v, w = kernel(G, x, u, eps)
    return [*G(x, u, eps), mp.det(A), mp.fdot(w, difference(lambda t: G(x + t * v, u, eps), 2))]


def reduced(G, found):
    """c and the unfolding determinant, from the scalar equation that is left on the kernel."""
    x = mp.matrix([found.x1, found.x2])
    A, v, w = kernel(G, x, found.u, found.eps)

    def g(s, du, deps):
        h = mp.matrix(2, 1)
        for _ in range(5):  # each round gains a factor of the step
            value = G(x + s * v + h, found.u + du, found.eps + deps)
            h -= (value - v * mp.fdot(w, value)) / (A[0, 0] + A[1, 1])
        return mp.fdot(w, value)

    def row(s):
        return mp.matrix([difference(lambda t: g(s, t, 0)), difference(lambda t: g(s, 0, t))])

    first, second = row(0), difference(row)
    return difference(lambda s: g(s, 0, 0), 3), first[0] * second[1] - first[1] * second[0]


@claim(
    "app-a/defining-equations",
    "numerical",
    scope="each law of the run, excess 0.001, 30 digits",
    says="Solving for an equilibrium with a singular Jacobian and no quadratic term gives the same "
    "cusp.",
)
def test_against_the_defining_equations(evidence, laws):
    for law in laws:
        with mp.workprec(2 * law.bits + 150):
            result = cusp(law, excess=near_onset(law, "0.001"), digits=law.bits)
            c, G = result.cusps[0], model(law, result.beta, 0)
            ours = mp.matrix([c.x1, c.x2, c.u, c.eps])
            scale = mp.matrix([c.contrast, c.contrast, c.eps * c.contrast * result.beta, c.eps])
            other = mp.findroot(
                partial(mp.extraprec(mp.prec)(defining_equations), G),  # findroot differences it
                list(ours + scale / 10**6),
                tol=mp.sqrt(mp.eps),
                verify=False,
            )
            error = max(abs(d / size) for d, size in zip(other - ours, scale, strict=True))
        evidence.below(f"The scaled difference for {quote(law)}", error, 1e-30)


@claim(
    "app-b/direct-reduction",
    "numerical",
    scope="each law of the run, excess 0.001, both cusps, asymmetry 0 and 1/2",
    says="The three residuals vanish. The two coefficients are not zero, and equal finite "
    "differences of a reduction that is carried out numerically.",
)
def test_against_a_direct_reduction(evidence, laws):
    for law in laws:
        residuals, errors = [], []
        for K in (sp.S.Zero, sp.S.Half):
            with mp.workprec(4 * law.bits):
                result = cusp(
                    law, excess=near_onset(law, "0.001"), asymmetry=K, digits=4 * law.bits // 3
                )
                G = model(law, result.beta, mp.mpf(K))
                assert len(result.cusps) == 2
                for c in result.cusps:
                    residuals += defining_equations(G, c.x1, c.x2, c.u, c.eps)
                    cubic, unfolding = reduced(G, c)
                    errors += [cubic / c.cubic - 1, unfolding / c.unfolding - 1]
        evidence.below(f"Each residual for {quote(law)}", max(map(abs, residuals)), 1e-40)
        evidence.below("The relative difference of the coefficients", max(map(abs, errors)), 1e-30)


@claim(
    "app-b/values",
    "certified",
    scope="the gamma benchmark, both cusps",
    says="The cubic coefficient and the unfolding determinant are as printed.",
)
def test_printed_coefficients(evidence, paper):
    result = cusp(
        paper.benchmark, beta=paper.input("beta"), alpha=paper.input("alpha"), certify=True
    )
    for found in result.cusps:
        assert found.certified, found.reason
        evidence.printed("cubic", found.enclosure["cubic"])
        evidence.printed("unfolding", found.enclosure["unfolding"])


@claim(
    "section-6/residuals",
    "numerical",
    scope="the gamma benchmark, rounded to double precision",
    says="The three printed residuals are rounding errors, of the size that doubles leave.",
)
def test_residuals_in_double_precision(evidence, paper):
    with mp.workdps(80):
        result = cusp(paper.benchmark, beta=paper.input("beta"))
        c = result.cusps[0]
        rounded = [mp.mpf(float(x)) for x in (c.x1, c.x2, c.u, c.eps)]
        *G, determinant, quadratic = defining_equations(
            model(paper.benchmark, result.beta, 0), *rounded
        )
    ours = {"equilibrium": max(map(abs, G)), "determinant": determinant, "quadratic": quadratic}
    for name, residual in ours.items():
        assert abs(residual) < 1e-14
        evidence.indicative(f"{name}_residual", "< 1e-14", 0, 1e-14)


@claim(
    "app-a/not-every-zero",
    "numerical",
    scope="0.8 normal(0, 1) + 0.1 normal(4, 1) + 0.1 normal(-4, 1), one point, 40 digits",
    says="Both equations hold at an isolated singular point of the map. No fold curve passes "
    "through it, so it is not a cusp.",
    drops="a regular fold curve",
)
def test_a_zero_that_is_no_cusp(evidence):
    def mixed(g, z):
        return (8 * g(z) + g(z - 4) + g(z + 4)) / 10

    def R(a, s, beta):
        high, low = mixed(mp.npdf, a + s), mixed(mp.npdf, a - s)
        D = (mixed(mp.ncdf, a + s) - mixed(mp.ncdf, a - s)) / 2
        A, C = (high + low) / 2, (high - low) / 2
        return beta * s * C**2 - (1 - beta * A) * (D - s * A)

    with mp.workdps(40):
        s = mp.findroot(lambda z: mp.diff(partial(mixed, mp.npdf), z), 4)
        beta = 1 / mixed(mp.npdf, s)
        R_ = {(j, k): mp.diff(partial(R, beta=beta), (0, s), (j, k)) for j, k in ORDERS}
        evidence.note(
            f"The point is $a = 0$, $s = {mp.nstr(s, 7)}$, $\\beta = {mp.nstr(beta, 8)}$."
        )
        largest = max(abs(R_[order]) for order in ORDERS[:3])
        evidence.below("The largest of $R$, $R_a$ and $R_s$ there", largest, 1e-30)
        hessian = R_[2, 0] * R_[0, 2] - R_[1, 1] ** 2
        assert hessian > 1e-3
    evidence.note(
        f"The Hessian of $R$ has the positive determinant {mp.nstr(hessian, 4)}, so $R$ has no "
        "other zero nearby."
    )
