"""The experiments of Golubitsky and Watt (2008) and of Alvandi and Watt, compared with exact moments."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial
from scipy.integrate import quad

from benchmarks.harness import Corpus, run, table
from strokeapp.engine import integrators, sobolev
from strokeapp.engine.curve import Curve, Method, Projection
from strokeapp.engine.ink import Ink
from strokeapp.engine.integrators import Integrator
from strokeapp.engine.parameters import Parameter
from strokeapp.engine.series import Series

SYMBOLS, MIN_POINTS = 987, 40
MIN_MOVING_SHARE = 0.8
ROUND_OFF_SYMBOLS = 200
DEGREES = (3, 4, 6, 8, 10, 15, 17, 18, 19, 22, 25, 30, 40)
METHODS = {
    "Equation 3 in doubles": Method(integrator=Integrator.MEAN_VALUE),
    "Exact moments": Method(),
    "Chebyshev": Method(Projection.CHEBYSHEV),
}
PUBLISHED_RMS = {
    Parameter.TIME: ".310 .330 .361|.240 .264 .323|.149 .175 .234|.075 .099 .153|.034 .048 .097|.012 .016 .040|"
    ".011 .014 .044|.013 .017 .060|.041 .067 .181",
    Parameter.ARC: ".279 .300 .340|.189 .223 .292|.106 .135 .173|.057 .073 .115|.036 .047 .074|.020 .024 .044|"
    ".017 .021 .049|.017 .021 .067|.038 .054 .221",
}
PUBLISHED_ROUND_OFF = {
    0: "1e-11 / 7e-18",
    4: "1e-8 / 1e-11",
    8: "9e-6 / 2e-8",
    12: "1e-2 / 1e-4",
    14: "3e-1 / 5e-3",
    16: "1e+1 / 3e-1",
}

# Alvandi and Watt's equations (18) and (19), on [0, 2].
S_X = Polynomial(
    [72.28, -415.94, 2630.31, -18839.91, 60405.7, -105131.99, 111620.16, -74485.82, 30414.91, -6925.05, 672.36]
)
S_Y = Polynomial(
    [62.53, 485.12, -3273.17, 17118.98, -58484.41, 111446.38, -123342.11, 81695.29, -32001.51, 6849.31, -618.31]
)


def one_stroke_symbols(corpus: Corpus) -> list[Ink]:
    """Return as many symbols as the first paper used."""
    inks = [sample.ink for sample in corpus.samples("crohme-train.zip")]
    inks = [ink for ink in inks if len(ink.stroke_sizes) == 1 and len(ink.points) >= MIN_POINTS]
    # Some contributors repeat each point many times, which would make time a staircase.
    inks = [ink for ink in inks if moving_share(ink) > MIN_MOVING_SHARE]
    return [inks[index] for index in np.random.default_rng(0).permutation(len(inks))[:SYMBOLS]]


def moving_share(ink: Ink) -> float:
    """Return the share of the points that differ from the point before."""
    steps = np.diff(ink.points, axis=0)
    return float(steps.any(axis=1).mean())


def short(value: float) -> str:
    return f"{value:.3f}".removeprefix("0") if value < 10 else f"{value:.0e}"


def rms(corpus: Corpus) -> None:
    """Tables 1 and 2."""

    def errors(curve: Curve, method: Method) -> list[float]:
        low, high = curve.ink.points.min(axis=0), curve.ink.points.max(axis=0)
        points = (curve.ink.points - low) / np.where(high > low, high - low, 1)
        fits = (curve.fit(degree, method).range_scaled(low, high) for degree in DEGREES)
        return [math.sqrt(np.sum((series(curve.tau) - points) ** 2) / len(points)) for series in fits]

    for parameter, published in PUBLISHED_RMS.items():
        curves = [Curve(ink, parameter) for ink in one_stroke_symbols(corpus)]
        columns = [
            np.percentile([errors(c, method) for c in curves], [90, 95, 99], axis=0).T for method in METHODS.values()
        ]
        printed = dict(zip(DEGREES, published.split("|"), strict=False))
        rows = (
            [degree, printed.get(degree, ""), *(" ".join(map(short, column[row])) for column in columns)]
            for row, degree in enumerate(DEGREES)
        )
        table(
            f"RMS error by {parameter.description}: 90th, 95th and 99th percentile",
            ["Degree", "Published", *METHODS],
            rows,
        )


def round_off(corpus: Corpus) -> None:
    """Table 3. Each rule is compared with itself in rational arithmetic, with equal steps of time."""
    degree, rational = 40, np.frompyfunc(Fraction, 1, 1)
    m1, exponents = sobolev.matrix_m1(degree), np.arange(1, degree + 2).astype(object)[:, None]
    paper, ours = [], []
    for ink in one_stroke_symbols(corpus)[:ROUND_OFF_SYMBOLS]:
        count, values = len(ink.points), rational(ink.points)
        steps, length = np.arange(count).astype(object), count - 1
        scale, starts, ends = length**exponents, values[:-1], values[1:]
        # ∫tᵏ dt and ∫tᵏ⁺¹ dt over each segment.
        first = np.diff(steps**exponents, axis=1) / rational(exponents)
        second = np.diff(steps ** (exponents + 1), axis=1) / rational(exponents + 1)
        mean_rule = first @ (starts + ends) / (2 * scale)
        rounded = m1.astype(float).T @ integrators.mean_value(ink.points, np.arange(float(count)), degree)
        paper.append((rounded, (m1.T @ mean_rule).astype(float)))
        slope_weights = second - first * steps[:-1]
        polyline = (first @ starts + slope_weights @ (ends - starts)) / scale
        ours.append((Curve(ink, Parameter.INDEX).fit(degree, Method()).coefficients, (m1.T @ polyline).astype(float)))

    def cell(pairs: list[tuple[np.ndarray, np.ndarray]], n: int) -> str:
        found, exact = np.array(pairs)[:, :, n].swapaxes(0, 1)
        errors = np.abs(found - exact)
        return f"{errors.max():.0e} / {errors.sum() / np.abs(exact).sum():.0e}"

    rows = (
        [n, PUBLISHED_ROUND_OFF.get(n, ""), cell(paper, n), cell(ours, n)] for n in (*PUBLISHED_ROUND_OFF, 20, 30, 40)
    )
    table("Round-off: largest absolute / mean relative", ["Degree", "Published", *list(METHODS)[:2]], rows)


def condition(_corpus: Corpus) -> None:
    """κ₂ = ‖M‖·‖M⁻¹‖, with the inverse in rationals: doubles cannot find M's smallest singular value."""

    def kappa(degree: int, mu: float) -> float:
        numerators, denominators = sobolev.matrix_m(degree, mu)
        # ∫uᵏPₙ(2u − 1) du
        moments = [
            [Fraction(math.perm(k, n), math.perm(k + n + 1, n + 1)) for k in range(degree + 1)]
            for n in range(degree + 1)
        ]
        pair = (numerators / denominators, sobolev.matrix_n(degree, mu) @ np.array(moments))
        return math.prod(np.linalg.norm(matrix.astype(float), 2) for matrix in pair)

    mus = (0, 0.04, 0.1, 0.25, 0.5)
    rows = ([degree, *(f"{math.log10(kappa(degree, mu)):.1f}" for mu in mus)] for degree in (4, 8, 12, 16, 18, 20))
    table("log₁₀ of the condition number of M", ["Degree", *(f"μ = {mu}" for mu in mus)], rows)


def letter_s(_corpus: Corpus) -> None:
    degree, mu, dense = 10, 0.25, np.linspace(-1, 1, 2001)

    def x_series(steps: int, integrator: Integrator) -> Series:
        places = np.linspace(0, 2, steps + 1)
        curve = Curve(Ink(np.column_stack([S_X(places), S_Y(places)]), (steps + 1,)), Parameter.ARC, degree)
        return curve.fit(degree, Method(Projection.SOBOLEV_DIRECT, mu, integrator, 1)).transformed([[1, 0], [0, 0]])

    def norms(first: Series, second: Series) -> np.ndarray:
        return np.array(
            [first.distance(second), first.distance(second, mu), np.abs(first(dense) - second(dense)).max()]
        )

    truth = x_series(200_000, Integrator.EXACT)

    def rows() -> Iterator[Sequence[object]]:
        for steps in (25, 50, 100, 200, 1000, 5000):
            rules = (Integrator.TRAPEZOID, Integrator.EXACT)
            errors = (norms(x_series(steps, rule), truth) / norms(truth, Series(np.zeros((1, 2)))) for rule in rules)
            yield steps, *(" / ".join(f"{value:.0e}" for value in error) for error in errors)

    length = quad(lambda place: math.hypot(S_X.deriv()(place), S_Y.deriv()(place)), 0, 2, limit=200)[0]
    title = f"The letter S (length {length:.3f}): relative error of X in the Legendre / Sobolev / maximum norm"
    table(title, ["Steps", "Trapezoids", "Exact moments"], rows())


if __name__ == "__main__":
    run(__doc__, rms, round_off, condition, letter_s)
