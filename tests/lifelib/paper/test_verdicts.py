"""An edited formula gets a tick only if it is true, and a cross only if it is false."""

import random

import pytest

from lifelib.paper import Paper

RANGES = {
    "x": (0.1, 3.0),
    "p": (0, 1),
    "q": (0.2, 0.6),
    "t": (0.0001, 0.004),
    "tiny": (1e-40, 1e-39),
    "far": (200.0, 300.0),
    "wide": (0.001, 1000.0),
    "y": (-2.0, 2.0),
    "a": (1.5, 3),
    "n": (2, 7),
    "j": (1, "n"),
    "r": (1, 2),
    "i": (-2, 3),
    "u": (0, "x"),
}
POISSON = "exp(-{0})*{0}^k/factorial(k)".format

TRUE = [
    # Terms that vanish for a while, grow first, come back, or fall slowly.
    "Sum((k - 2)^2*q^k, (k, 1, oo)) = q*(1 + q)/(1 - q)^3 - 4*q/(1 - q)^2 + 4*q/(1 - q)",
    f"Sum((k - n)^2*{POISSON('n')}, (k, 0, oo)) = n",
    "Sum(binomial(k, 40)/2^k, (k, 0, oo)) = 2",
    "Sum((1 + (-1)^k)/2^k, (k, 0, oo)) = 8/3",
    "Sum(Max(k - 500, 0)/2^k, (k, 0, oo)) = 2/2^500",
    f"Sum({POISSON(600)}, (k, 0, oo)) = 1",
    f"Sum(1/2^k + {POISSON(900)}, (k, 0, oo)) = 3",
    "Sum(1/k^2, (k, 1, oo)) = pi^2/6",
    "Sum(1/k^1.5, (k, 1, oo)) = zeta(1.5)",
    "Sum((-1)^(k + 1)/k, (k, 1, oo)) = ln(2)",
    "Sum(0.9999^k, (k, 0, oo)) = 10000",
    "Sum(0.9995^k/(k*(k + 1)), (k, 1, oo)) = 1 + 0.0005*ln(0.0005)/0.9995",
    "Sum(1/2^abs(k), (k, -oo, oo)) = 3",
    "Sum(1/2^(2^k) - 1/2^(2^(k + 1)), (k, 0, oo)) = 1/2",
    "Sum(Sum(1, (m, 1, k))/2^k, (k, 1, oo)) = 2",
    "Sum(1/k, (k, 1, oo)) = oo",
    "Sum(k, (k, 1, 0)) = 0",
    "Product(1 - 1/k^2, (k, 2, oo)) = 1/2",
    "Product(1 + q^(2^k), (k, 0, oo)) = 1/(1 - q)",
    "Product(1 + 1/k, (k, 1, oo)) = oo",
    # Integrals at any scale, with poles at the ends, heavy tails, or an area of 0.
    "Integral(exp(-t*s), (s, 0, oo)) = 1/t",
    "Integral(exp(-10^9*s), (s, 0, oo)) = 1/10^9",
    "Integral(exp(-s), (s, far, oo)) = exp(-far)",
    "Integral(s^-0.9, (s, 0, 1)) = 10",
    "Integral(1/sqrt(1 - s), (s, 0, 1)) = 2",
    "Integral(s^-1.1, (s, 1, oo)) = 10",
    "Integral(exp(-s - exp(-s)), (s, -oo, oo)) = 1",
    "Integral(exp(-(s - 30)^2), (s, -oo, oo)) = sqrt(pi)",
    "Integral(abs(s), (s, -1, 1)) = 1",
    "Integral((s - 1)*exp(-s), (s, 0, oo)) = 0",
    "Integral(s, (s, 2, 1)) = -3/2",
    "Integral(1/s, (s, 0, 1)) = oo",
    "Limit(1/s, s, 0) = oo",
    "Limit(harmonic(n) - ln(n), n, oo) = EulerGamma",
    "Limit(2*atan(s), s, oo) = pi",
    "Limit(ln(s), s, 0) = -oo",
    "Limit(s*exp(-s), s, oo) = 0",
    "Limit((s - sin(s))/s^3, s, 0) = 1/6",
    "Limit(abs(x)/x, x, -oo) = -1",
    "Limit((1 - Sum((1 - s)^k/2^k, (k, 1, oo)))/s, s, 0) = 2",
    # A limit comes from where the range lies, and sees through 1 + exp(-x) = 1.
    "Limit(1/(1 - q), q, 1) = Limit(-ln(1 - q), q, 1) = oo",
    "Limit(1/(u - x), u, x) = -oo",
    "Limit(1/y^2, y, 0) = oo",
    "Limit(sin(y)/y, y, 0) = 1",
    "Limit(x^(a - 1.45), x, 0) = 0",
    "Limit(exp(-x)/(exp(exp(-x)) - 1), x, oo) = 1",
    "Limit(-diff(ln(1 - (1 - exp(-x^3))^2), x), x, oo) = oo",
    "Limit(-diff(ln(1 - (1 - exp(-sqrt(x)))^2), x), x, oo) = 0",
    "Limit(-diff(ln(1 - (1 - (1 + x)*exp(-2*x))^3), x), x, oo) = 2",
    "Limit(-diff(ln(1 + (exp(x) - 1)*ln(1 - exp(-x))), x), x, oo) = 1",
    "Limit(1 + (exp(x) - 1)*ln(1 - exp(-x)), x, oo) = 0",
    # Derivatives of any order, and mixed ones.
    "diff(1/(1 - q), q, n) = factorial(n)/(1 - q)^(n + 1)",
    "diff(diff(exp(a*x), x, j), a) = (j/a + x)*a^j*exp(a*x)",
    "Sum(diff(x^3, x, t)/factorial(t), (t, 0, 3)) = (x + 1)^3",
    "partial(x^2*a^3, x, a) = 6*x*a^2",
    "diff(x^2*a^3, x, 2, a, 2) = 12*a",
    # Cancellation, and a truth of 0.
    "(exp(tiny) - 1)^2 = exp(2*tiny) - 2*exp(tiny) + 1",
    "1/(1 - (1 - exp(-far))^2) = exp(far)/(2 - exp(-far))",
    "ln(x*a) - ln(x) - ln(a) = 0",
    "10^40*(sin(x)^2 + cos(x)^2 - 1) = 0",
    "Sum((-1)^k*binomial(n, k), (k, 0, n)) = 0",
    "1 - exp(-far) < 1",
    "0 < q < 1 > q",
    "x^2 + 1 >= 2*x",
    "j <= n",
    "floor(x) <= x < floor(x) + 1",
    "(-1)^(2*n) = 1",
    # SymPy's functions.
    "ln(e^x) = x",
    "abs(y)^2 = y^2",
    "binomial(10^6, 2) = 499999500000",
    "erf(x) = 2/sqrt(pi) * Integral(exp(-s^2), (s, 0, x))",
    "beta(a, x) = gamma(a)*gamma(x)/gamma(a + x)",
    "lowergamma(a, x) + uppergamma(a, x) = gamma(a)",
    "digamma(x + 1) = digamma(x) + 1/x = diff(ln(gamma(x + 1)), x)",
    "polylog(2, q) = Sum(q^k/k^2, (k, 1, oo))",
    "LambertW(x)*exp(LambertW(x)) = x",
    "LambertW(-q/2, -1) < -1",
    "q*hyper((1, 1), (2,), q) = -ln(1 - q)",
    "hyper([1], [2], x) = (exp(x) - 1)/x",
    "betainc(1, a, 0, q) = (1 - (1 - q)^a)/a",
    "-Integral(ln(s)*exp(-s), (s, 0, oo)) = EulerGamma",
]
FALSE = [
    "Sum((k - 2)^2*q^k, (k, 1, oo)) = q",
    "Sum((k - 3)*(k - 4)*(k - 5)*(k - 6)/2^k, (k, 2, oo)) = 6",
    f"Sum(1/2^k + {POISSON(900)}, (k, 0, oo)) = 2",
    "Sum(2^k, (k, 0, oo)) = -1",
    "Sum((-1)^k, (k, 0, oo)) = 1/2",
    "Sum((-2)^k, (k, 0, oo)) = 1/3",
    "Sum(k, (k, 1, oo)) = -1/12",
    "Sum(1/sqrt(k), (k, 1, oo)) = zeta(1/2)",
    "Sum(x^k, (k, 0, oo)) = 1/(1 - x)",
    "Sum(factorial(k)/10^(9*k), (k, 0, oo)) = 1",
    "Product(1 + 1/k, (k, 1, oo)) = 2",
    "Product(1 - 1/k^2, (k, 2, oo)) = 0.500001",
    "Integral(s^-1.5, (s, 0, 1)) = -2",
    "Integral(1/s, (s, -1, 1)) = 0",
    "Integral(exp(-s), (s, far, oo)) = 0",
    "Integral(abs(s), (s, -1, 1)) = 0",
    "Limit(1/s, s, 0) = 10^60",
    "Limit(1/(1 - q), q, 1) = -oo",
    "Limit(1/y, y, 0) = oo",
    "Limit(abs(y)/y, y, 0) = 1",
    "Limit(exp(x)*(exp(exp(-x)) - 1), x, oo) = 0",
    "Limit(exp(x)*ln(1 + exp(-x)), x, oo) = 1 + 10^-12",
    "diff(exp(a*x), x, n) = a^2*exp(a*x)",
    "t = 2*t",
    "p^2 = p",
    "u = floor(u)",
    "tiny = 0",
    "exp(-far) = 0",
    "ln(1 + exp(-far)) = 0",
    "ln(1 + exp(-far)) = 2*ln(1 + exp(-far))",
    "1 - exp(-far) = 1",
    "1 + exp(-far) <= 1",
    "x + 10^70 = 2*x + 10^70",
    "exp(t) = 1 + t + t^2/2 + t^3/6 + t^4/24 + t^5/120 + t^6/720",
    "floor(100*x) = 100*x",
    "abs(y) = y",
    "sqrt(y^2) = y",
    "abs(i) = i",
    "Min(x, 2.99) = x",
    "(wide - 0.02)^2 > 0.0001",
    "(x - 1)^2 > 0.0004",
    "x < x",
    "j < n",
    "x >= x + tiny",
    "0 < q < 1/2",
    "ln(-x) = x",
    "oo = x",
]
UNDECIDED = [
    "ln(-x) = ln(-x)",
    "0/0 = 0/0",
    "(n^2 - 4)/(n - 2) = n + 2",
    "r^2 = 3*r - 2",
    "Sum(sin(k), (k, 1, oo)) = 0.915",
    "Sum(1/(k*ln(k)), (k, 2, oo)) = 3",
    "Sum(Min(k, 10^5)/k^3, (k, 1, oo)) = pi^2/6",
    "Sum(k, (k, 1, 10^12)) = 1",
    "Sum(2^(2^k), (k, 0, oo)) = 1",
    "Integral(sin(s), (s, 0, oo)) = 1",
    "Integral(1/(s - 0.3), (s, 0, 1)) = ln(7/3)",
    "Integral(exp(-(s - 10^4)^2), (s, 0, oo)) = 0",
    "Limit((-1)^n, n, oo) = 1",
    "Limit(x - floor(x), x, oo) = 0",
    "Limit(1/ln(s), s, oo) = 0",
    "Limit(exp(x)*(1 - Sum((1 - exp(-x))^k/2^k, (k, 1, oo))), x, oo) = 0",
    "diff(exp(x), x, 10^9) = 1",
    "diff(floor(x), x) = 1",
]


@pytest.fixture(scope="module")
def paper():
    return Paper("p", 1, RANGES)


def mark(outcome):
    return "?" if outcome.undecided else "✓" if outcome.passed else "✗"


@pytest.mark.parametrize("text", TRUE)
def test_a_true_formula_is_ticked(paper, text):
    outcome = paper.read(text).outcome
    assert mark(outcome) == "✓", outcome.evidence


@pytest.mark.parametrize("text", FALSE)
def test_a_false_formula_is_crossed(paper, text):
    outcome = paper.read(text).outcome
    assert mark(outcome) == "✗", outcome.evidence


@pytest.mark.parametrize("text", UNDECIDED)
def test_what_cannot_be_decided_gets_neither_mark(paper, text):
    outcome = paper.read(text).outcome
    assert mark(outcome) == "?" and not outcome.passed, outcome.evidence


# Identities that hold for any positive A and B, which are filled in at random.
IDENTITIES = [
    ("(A + B)^3", "A^3 + 3*A*B*(A + B) + B^3"),
    ("ln((1 + A)*(1 + B))", "ln(1 + A) + ln(1 + B)"),
    ("1/A - 1/(A + B)", "B/(A*(A + B))"),
    ("sqrt(A + B) - sqrt(A)", "B/(sqrt(A + B) + sqrt(A))"),
    ("abs(A - B) + A + B", "2*max(A, B)"),
    ("Sum(binomial(n, k) * A^k * B^(n - k), (k, 0, n))", "(A + B)^n"),
    ("Sum(B * (k - 2)^2 / (3 + A)^k, (k, 2, oo))", "B*(4 + A)/((3 + A)*(2 + A)^3)"),
    ("Sum(A * (1/(1 + B))^k/factorial(k), (k, 0, oo))", "A*exp(1/(1 + B))"),
    ("Product(1 + A/(k + A), (k, 1, 2))", "(1 + 2*A)*(2 + 2*A)/((1 + A)*(2 + A))"),
    ("Integral(B*s/(1 + s)^3, (s, 0, A))", "B*A^2/(2*(1 + A)^2)"),
    ("Limit((1 - exp(-A*s))/(B*s), s, 0)", "A/B"),
]


def positive(rng, depth=2):
    """A random formula with a positive value, which may be anything from tiny to huge."""
    if not depth:
        return rng.choice(["x", "q", "t", "far", "wide", "n", "3"])
    shape = rng.choice(["{} + {}", "{} * {}", "{} / {}", "sqrt({})", "ln(1 + {})"])
    return "(" + shape.format(positive(rng, depth - 1), positive(rng, depth - 1)) + ")"


@pytest.mark.parametrize("seed", range(2 * len(IDENTITIES)))
def test_generated_identities_pass_and_their_small_perturbations_fail(paper, seed):
    rng = random.Random(seed)
    left, right = IDENTITIES[seed % len(IDENTITIES)]
    given = f"A = {positive(rng)}; B = {positive(rng)}"
    scale = f"10^{rng.choice([-40, 0, 40])}"
    error = f"{rng.choice('+-')} 10^-{rng.randint(3, 9)}"
    for factor, expected in [("1", "✓"), (f"(1 {error})", "✗")]:
        outcome = paper.read(f"{scale}*({left}) = {scale}*({right})*{factor}", given).outcome
        assert mark(outcome) == expected, (given, factor, outcome.evidence)
