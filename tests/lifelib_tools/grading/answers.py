"""Answers that a student might give. Each is code to run after the model's, or an edit to it."""


def spoilt(function, how):
    """The model's sampler, whose `draw(size)` is used in some other way."""
    return f"_f = {function}\ndef {function}(rng, size, *a):\n    draw = lambda m, g=rng: np.array(_f(g, m, *a))\n    return {how}"


def dependent(function):
    return [
        spoilt(function, how)
        for how in (
            "np.sort(draw(size))",
            "np.repeat(draw(size), 2, axis=-1)[..., :size]",
            "np.tile(draw(size // 2 + 1), 2)[..., :size]",
            "draw(size)[..., rng.integers(size, size=size)]",  # resampled from a pool
            "draw(size, np.random.default_rng(0))",  # seeded afresh at each call
            "draw(20_000)",
            "np.sort(draw(20 * size))[..., ::20][..., rng.permutation(size)]",  # stratified
        )
    ]


INVERSE = "def draw_V(rng, size, alpha, Theta):\n    U = {}\n    return (np.arcsinh(U * np.sinh(Theta)) / Theta) ** (-1 / alpha)"
SYSTEMS = """def draw_V_and_W(rng, size, theta, n, p):
    N = 1 + rng.binomial(n, p, size)
    def parts():
        L = rng.gamma(1 + (rng.random((size, n + 1)) * (1 + theta) < 1), 1 / theta)
        return np.ma.array(L, mask=np.arange(n + 1) >= N[:, None])
    L = parts()
    V, W = L.min(axis=1).data, L.max(axis=1).data
    {}
    return V, W"""
GRID = "def estimate_theta(times, n):\n    g = {}\n    t = np.multiply.outer(np.arange(1, n + 1), np.outer(times, g))\n    return g[np.argmax(np.log(np.prod(t / (1 + t), 0) * np.sum(1 / (1 + t), 0)).sum(0))]"

WRONG = {
    "vaduva2013 Q1": [
        ("(1 - S) * np.exp(-lam * S)", "np.exp(-lam * S)"),
        ("(1 - S) * np.exp(-lam * S)", "np.expm1(lam * (1 - S)) / np.expm1(lam)"),
        ("(1 + theta * x)", "(1 + x / theta)"),
    ],
    "vaduva2013 Q2": [
        *dependent("draw_W"),
        ("1 + rng.poisson(lam, size)", "1 + rng.poisson(lam)"),
        ("1 + rng.poisson(lam, size)", "np.maximum(1, rng.poisson(lam, size))"),
        ("1 + rng.poisson(lam, size)", "np.sort(1 + rng.poisson(lam, size))"),
        ("(-1 / a) - 1) / theta", "(-1 / a) - 1) * theta"),
        spoilt("draw_W", "np.minimum(draw(size), 1000)"),
    ],
    "vaduva2013 Q3": [
        (", np.max(F - np.arange(m) / m))", ", 0)"),
        ("np.max(F - np.arange(m) / m)", "np.max(F - np.arange(1, m + 1) / m)"),
        ("return 2 * np.exp", "return np.exp"),
        (">= level", ">= 0.01"),
        ("cdf(np.sort(draws))", "np.sort(draws)"),
        ("return False", "return True"),
    ],
    "vaduva2013 Q4": [(" / (1 + lam)", ""), ("(1 + theta * y)", "(1 + y / theta)")],
    "vaduva2013 Q5": [
        ("1 / (2 - p)", "1 - p"),
        ("(1 - (1 - p) * U)", "(1 - p * U)"),
        ("(1 / nu)", "(1 / 2)"),
    ],
    "vaduva2013 Q6": [
        ("(1 + theta * times)", "(1 + times / theta)"),
        "def estimate_lam(t, a, theta): return 1 / np.mean(1 - (1 + theta * t) ** -a) - 1",
        "_f = estimate_lam\nestimate_lam = lambda *a: min(_f(*a), 20)",
    ],
    "vaduva2017 Q1": [
        "def cdf_W(x, n, theta): return (theta * x / (1 + theta * x)) ** n",
        "def cdf_W(x, n, theta): return (1 - np.exp(-theta * x)) ** n",
        ("for j in range(1, n + 1)]", "for j in range(1, 4)]"),
    ],
    "vaduva2017 Q2": [
        *dependent("draw_W"),
        ("theta * rng.exponential(1, size)", "theta * rng.exponential(1)"),
        ("theta * rng.exponential(1, size)", "theta * np.resize(rng.exponential(1, 2000), size)"),
        ("theta * rng.exponential(1, size)", "theta * np.sort(rng.exponential(1, size))"),
    ],
    "vaduva2017 Q3": [
        ("F * (1 - F)", "share * (1 - share)"),
        ("<= times", "< times"),
        ("cdf(times),", "times,"),
        ("/ len(draws)", "/ 100"),
    ],
    "vaduva2017 Q4": [
        ("return np.inf", "return mean_cut_off_at(1e300, theta)"),
        "def mean_cut_off_at(T, theta):\n    x = np.linspace(0, T, 1000)\n    return np.trapezoid(1 - (theta * x / (1 + theta * x)) ** 2, x)",
    ],
    "vaduva2017 Q5": [
        GRID.format("np.linspace(0.01, 100, 300)"),
        GRID.format("np.geomspace(0.01, 10, 2000)"),
        "def estimate_theta(times, n): return n / np.median(times)",
    ],
    "munteanu2016 Q1": [
        (
            "np.sinh(Theta * x**-alpha) / np.sinh(Theta)",
            "np.expm1(Theta * x**-alpha) / np.expm1(Theta)",
        ),
        ("np.sinh(Theta * x**-alpha)", "np.sinh(Theta * x**-2.0)"),
    ],
    "munteanu2016 Q2": [
        *dependent("draw_V"),
        INVERSE.format("rng.uniform(0.001, 0.999, size)"),
        INVERSE.format("rng.permutation(np.r_[(u := rng.random(size - size // 2)), 1 - u])[:size]"),
        INVERSE.format("(rng.permutation(size) + rng.random(size)) / size"),
        "def draw_V(rng, size, alpha, Theta): return 1 + rng.pareto(alpha * (rng.poisson(Theta, size) | 1))",
        "def draw_V(rng, size, alpha, Theta): return 1 + rng.pareto(alpha * (2 * rng.poisson(Theta / 2, size) + 1))",
    ],
    "munteanu2016 Q3": [
        ("expected), len(cuts))", "expected), len(cuts) + 1)"),
        ("** 2 / expected", "** 2 / observed"),
        ("*cdf(cuts)", "*cuts"),
        ("expected), len(cuts))", "expected), 5)"),
    ],
    "munteanu2016 Q4": [
        "def true_mean(a, n, p): return sum(stats.binom.pmf(z, n, p) * z * a / (z * a - 1) for z in range(1, n + 1))",
        ("-(n - z + 1)", "-(n - z)"),
        "def p_where_it_falls_to_one(alpha, n): return 0.181",
    ],
    "munteanu2016 Q5": [
        ("return 1 + t * np.tanh(t)", "return t / np.tanh(t)"),
        ("return 1 + t * np.tanh(t)", "return 1 + t"),
    ],
    "munteanu2016 Q6": [
        ("range(2000)", "range(20)"),
        ("return alpha, Theta", "return Theta, alpha"),
        ("T / np.tanh(T) - mean", "T - mean"),
    ],
    "trandafir2018 Q1": [
        ("S * (1 - p + p * S) ** n", "(1 - p + p * S) ** (n + 1)"),
        ("(1 - p + p * S)", "(p + (1 - p) * S)"),
    ],
    "trandafir2018 Q2": [
        *dependent("draw_V_and_W"),
        SYSTEMS.format("W = np.where(N == 1, V, parts().max(axis=1).data)"),
        SYSTEMS.format(
            "W = np.where(N == 1, V, parts().max(axis=1).data); V, W = np.sort([V, W], axis=0)"
        ),
        SYSTEMS.format("at = np.flatnonzero(N > 1); W[at[np.argsort(V[at])]] = np.sort(W[at])"),
        SYSTEMS.format("V, W = V[np.argsort(N)], W[np.argsort(N)]"),
        ("(size, n)) >= p", "(size, n)) < p"),
        ("rng.random((size, n + 1)) < 1 /", "rng.random((size, 1)) + np.zeros(n + 1) < 1 /"),
    ],
    "trandafir2018 Q3": [
        ("/ squares.std()", "/ (variance * 2**0.5)"),
        ("/ draws.std()", "/ draws.var()"),
        ("np.sqrt(len(draws))", "np.sqrt(100_000)"),
    ],
    "trandafir2018 Q4": [
        ("** U1)) + 1", "** U1))"),
        "def chance_of_zero(t): return 1 - np.sqrt(1 - (1 - t) ** 0.5)",
    ],
    "trandafir2018 Q5": [
        ("share_se * share ** (1 / n - 1) / n", "share_se"),
        ("1 - share ** (1 / n),", "share ** (1 / n),"),
        ("/ len(V)", "/ 800"),
    ],
}

RIGHT = {
    "vaduva2013 Q1": [
        "def cdf_W(x, a, theta, lam): return [sum(stats.poisson.pmf(m, lam) * (1 - (1 + theta * t) ** -a) ** (m + 1) for m in range(40)) for t in x]"
    ],
    "vaduva2013 Q2": [
        "def draw_W(rng, size, a, theta, lam):\n    return [rng.pareto(a, 1 + m).max() / theta for m in rng.poisson(lam, size)]",
        spoilt("draw_W", "rng.permutation(np.sort(draw(size)))"),
        spoilt("draw_W", "draw(size).astype('float32')"),
    ],
    "vaduva2013 Q3": [
        "def could_be(d, cdf, level): return int(stats.kstest(d, cdf).statistic <= np.sqrt(np.log(2 / level) / 2 / len(d)))"
    ],
    "vaduva2013 Q4": [
        "def chance_to_accept(y, a, theta, lam):\n    G, S = lambda s: s * np.exp(lam * (s - 1)), (1 + theta * y) ** -a\n    return (G(S + 1e-6) - G(S - 1e-6)) / 2e-6 / (1 + lam)"
    ],
    "vaduva2013 Q5": [
        "def largest_gap(p):\n    U = np.linspace(0, 0.999, 2000); s = (1 - p) * (1 - U) / (1 - (1 - p) * U)\n    return abs(1 - p * s / (1 - (1 - p) * s) - U).max()",
        "def mended_quantile(U, p, nu): return [optimize.brentq(lambda x: 1 - p / (np.exp(x**nu) - 1 + p) - u - 1e-15, 0, 5, xtol=1e-15) if u else 0 for u in U]",
    ],
    "vaduva2013 Q6": [
        "def estimate_lam(t, a, theta):\n    g, S = np.arange(0.01, 50, 0.02), (1 + theta * t[:, None]) ** -a\n    return g[[np.argmax(np.sum(np.log1p(g * S) - g * (1 - S), 0))]]"
    ],
    "vaduva2017 Q1": [
        "from math import comb\ndef cdf_W(x, n, theta): return sum(comb(n, k) * (-1) ** k / (1 + k * theta * x) for k in range(n + 1))",
        "from scipy.integrate import quad\ndef cdf_W(x, n, theta): return [quad(lambda e: np.exp(-e) * (1 - np.exp(-theta * e * t)) ** n, 0, np.inf)[0] for t in x]",
    ],
    "vaduva2017 Q2": [
        "def draw_W(rng, size, n, theta):\n    return -np.log(1 - rng.random(size) ** (1 / n)) / theta / rng.gamma(1, 1, size)"
    ],
    "vaduva2017 Q3": [
        "def z_scores(d, times, cdf):\n    d.sort()\n    return [(np.searchsorted(d, t, 'right') - len(d) * cdf(t)) / (len(d) * cdf(t) * (1 - cdf(t))) ** 0.5 for t in times]"
    ],
    "vaduva2017 Q4": [
        "from scipy.integrate import quad\ndef mean_cut_off_at(T, theta): return quad(lambda x: 1 - (theta * x / (1 + theta * x)) ** 2, 0, T)[0]",
        "import sympy\ndef true_mean(theta): return sympy.oo",
    ],
    "vaduva2017 Q5": [
        GRID.format("np.linspace(0.01, 100, 10_000)"),
        GRID.format("np.geomspace(0.01, 100, 600)"),
    ],
    "munteanu2016 Q1": [
        "from math import factorial\ndef survival(x, a, T): return sum((T * x**-a) ** z / factorial(z) for z in range(1, 31, 2)) / np.sinh(T)"
    ],
    "munteanu2016 Q2": [
        "def draw_V(rng, size, alpha, Theta):\n    z = rng.poisson(Theta, 5 * size + 50)\n    return 1 + rng.pareto(alpha * z[z % 2 == 1][:size])",
        "_own = np.random.RandomState(0)\n" + INVERSE.format("_own.random(size)"),
    ],
    "munteanu2016 Q3": [
        "def pearson_p_value(d, cuts, cdf): return stats.chisquare(np.histogram(d, [-np.inf, *cuts, np.inf])[0], len(d) * np.diff([0, *map(cdf, cuts), 1])).pvalue"
    ],
    "munteanu2016 Q4": [
        "_f = p_where_it_falls_to_one\ndef p_where_it_falls_to_one(*a): return np.ceil(_f(*a) * 1000) / 1000",
        "from scipy.integrate import quad\ndef true_mean(a, n, p): return 1 + quad(lambda x: ((1 - p + p * x**-a) ** n - (1 - p) ** n) / (1 - (1 - p) ** n), 1, np.inf)[0]",
    ],
    "munteanu2016 Q5": [
        "def mean_count_given(x, a, T):\n    z = np.arange(1, 41, 2)\n    return [np.average(z, weights=stats.poisson.pmf(z, T) * stats.pareto.pdf(t, z * a)) for t in x]"
    ],
    "munteanu2016 Q6": [
        (  # stopped as the chapter stops its own EM
            "        alpha = times.size / (z @ log_x)",
            "        alpha, last = times.size / (z @ log_x), alpha\n        if abs(alpha - last) <= 1e-5: break",
        ),
        "def estimate(x): return optimize.minimize(lambda v: -np.sum(np.log(v[0] * v[1] * np.cosh(v[1] * x ** -v[0]) / np.sinh(v[1]) * x ** -v[0])), [1, 2], bounds=[(0.1, 20)] * 2).x",
    ],
    "trandafir2018 Q1": [
        "def cdf_V(x, t, n, p): return 1 - sum(stats.binom.pmf(b, n, p) * ((1 + t + t * x) / (1 + t) * np.exp(-t * x)) ** (b + 1) for b in range(n + 1))"
    ],
    "trandafir2018 Q2": [
        SYSTEMS.format("V, W = list(V), list(W)"),
        SYSTEMS.format("return np.array([V, V + (W - V)])"),
    ],
    "trandafir2018 Q3": [
        "def z_scores(d, mean, variance): return [(d.mean() - mean) / stats.sem(d), (d.var(ddof=1) - variance) / stats.sem((d - d.mean()) ** 2)]"
    ],
    "trandafir2018 Q4": [
        ("np.floor(", "np.round(-0.5 + "),  # the paper's, with its brackets as the nearest integer
        "def mended_kemp(U1, U2, theta): return np.ceil(np.log(U2) / np.log1p(-(1 - theta) ** U1)).astype(int)",
        "def chance_of_zero(t): return np.mean(1 - np.sqrt(1 - (1 - t) ** np.linspace(0, 1, 2000)))",
    ],
    "trandafir2018 Q5": [
        "def estimate_p(V, W, n):\n    same = np.isclose(V, W); s = same.mean()\n    return [1 - s ** (1 / n), stats.sem(same * 1.0) * s ** (1 / n) / (n * s)]"
    ],
}

# The chapter's standard errors, with a variance and a fourth moment from the law or the sample.
ERRORS = """def z_scores(d, mean, variance):
    m, v, mu4 = len(d), {}, np.mean((d - {}) ** 4)
    return (d.mean() - mean) / np.sqrt(v / m), (d.var(ddof=1) - variance) / np.sqrt((mu4 - v**2 * (m - 3) / (m - 1)) / m)"""

# The functions that an answer takes from its sheet's chapter, and the rest of the answer.
FROM_THE_BOOK = {
    "vaduva2013 Q2": [
        (
            "truncated composition",
            "def draw_W(rng, size, a, theta, lam): return composition(rng, size, lambda rng, m: 1 + rng.poisson(lam, m), lambda U: (U ** (-1 / a) - 1) / theta)[1]",
        )
    ],
    "vaduva2013 Q3": [
        (
            "largest_gap",
            "def could_be(d, cdf, level): return 2 * np.exp(-2 * len(d) * largest_gap(d, cdf) ** 2) >= level",
        )
    ],
    "trandafir2018 Q2": [
        (
            "least_x_reaching lindley from_the_definition",
            "def draw_V_and_W(rng, size, theta, n, p): return from_the_definition(rng, size, lambda rng, m: 1 + rng.binomial(n, p, m), lambda rng, m: lindley(rng, m, theta))",
        )
    ],
    "trandafir2018 Q3": [
        ("", ERRORS.format(variance, mean))
        for variance in ("variance", "d.var(ddof=1)")
        for mean in ("mean", "d.mean()")
    ]
    + [
        (
            "",
            "from types import SimpleNamespace\nfrom lifelib.paper import standard_errors\ndef z_scores(d, mean, variance):\n"
            "    law = SimpleNamespace(moment=lambda r: np.mean(d**r), var=d.var)\n"
            "    return np.divide([d.mean() - mean, d.var(ddof=1) - variance], standard_errors(law, len(d)))",
        )
    ],
    "trandafir2018 Q4": [
        (
            "kemp",
            "from types import SimpleNamespace\ndef mended_kemp(U1, U2, theta): return kemp(SimpleNamespace(random=lambda _, U=[U2, U1]: U.pop()), len(U1), theta)",
        )
    ],
}

# Every function that returns numbers, with the tolerance that its handout states.
TOLERANCES = [
    ("vaduva2013", "Q1", "cdf_W", 1e-4),
    ("vaduva2013", "Q4", "chance_to_accept", 1e-4),
    ("vaduva2013", "Q5", "mended_quantile", 1e-4),
    ("vaduva2013", "Q5", "largest_gap", 1e-2),
    ("vaduva2013", "Q6", "estimate_lam", 1e-2),
    ("vaduva2017", "Q1", "cdf_W", 1e-4),
    ("vaduva2017", "Q3", "z_scores", 1e-4),
    ("vaduva2017", "Q4", "mean_cut_off_at", 1e-4),
    ("vaduva2017", "Q5", "estimate_theta", 1e-2),
    ("munteanu2016", "Q1", "survival", 1e-4),
    ("munteanu2016", "Q3", "pearson_p_value", 1e-4),
    ("munteanu2016", "Q4", "true_mean", 1e-4),
    ("munteanu2016", "Q4", "p_where_it_falls_to_one", 1e-2),
    ("munteanu2016", "Q5", "mean_count_given", 1e-4),
    ("trandafir2018", "Q1", "cdf_V", 1e-4),
    ("trandafir2018", "Q3", "z_scores", 1e-2),
    ("trandafir2018", "Q4", "chance_of_zero", 1e-3),
    ("trandafir2018", "Q5", "estimate_p", 1e-2),
]
