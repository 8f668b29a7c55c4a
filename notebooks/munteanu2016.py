# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Munteanu (2016): the minimum of Pareto lifetimes
#
# *A reproduction of* B. Gh. Munteanu, “The Min-Pareto Power Series Distributions of Lifetime”,
# *Applied Mathematics & Information Sciences*, published online 1 September 2016.
#
# A series system fails with the first of its components. Suppose that each has a Pareto lifetime,
# and that their number is random and never observed. What is the law of the system's lifetime, and
# can we learn about the hidden count from failure times alone?
#
# **What we found.** The laws are right, apart from a derivative written $d/dx$ where $A'$ is
# meant, and so are the limit theorems and the EM algorithm. The mean and variance are not: one
# index is off by one, and the paper's own simulation shows it. The chi-square test has the wrong
# degrees of freedom. The parameter of the hidden count can be estimated, but only from a very
# large sample, and a picture of the likelihood shows why.
#
# **What you will learn:** how one formula covers six counts, how to derive and run an EM algorithm,
# and why it can crawl. You need a first course in probability and the idea of maximum likelihood.
# Section and equation numbers are the paper's. We worked from a machine transcription without the
# pictures, so “printed” means “printed in our copy”.
#
# | the paper | here | meaning |
# |:--|:--|:--|
# | Par$(\mu, \alpha)$ | `Pareto(shape, scale)` | survival $s = (\mu/x)^\alpha$ for $x \ge \mu$; shape $\alpha$, scale $\mu$ |
# | $Z$ | a *count* | the number of components, at least 1 |
# | $V$, with no argument | `Minimum` | the lifetime of the system |
# | $V(x)$, $v(x)$, $S(x)$, $h(x)$ | `cdf`, `pdf`, `sf`, `hazard` | cdf, density, survival and hazard $v/S$ of the system |
# | MinParB$(\mu, \alpha, n, p)$ | `Minimum(Pareto, TruncatedBinomial)` | the system with a binomial count; $q = 1 - p$ |
# | MinParP$(\mu, \alpha, \lambda)$ | `Minimum(Pareto, TruncatedPoisson)` | the system with a Poisson count |

# %% tags=["hide-input"]
from types import SimpleNamespace

import numpy as np
import sympy as sp
from scipy import integrate, optimize, stats
from sympy import Sum, binomial, exp, factorial, log, oo

from lifelib import (
    Geometric,
    Logarithmic,
    Minimum,
    Pareto,
    Pascal,
    TruncatedBinomial,
    TruncatedNegativeBinomial,
    TruncatedPoisson,
    fit,
)
from lifelib.paper import (
    Fault,
    Paper,
    close,
    follows,
    holds,
    not_rejected,
    numeric,
    panels,
    say,
    standard_errors,
    table,
    to_digits,
    together,
    verdicts,
    within_errors,
)

# %% tags=["parameters"]
seed = 2016
tolerance = 1e-5  # the EM algorithm's ε, which the paper does not give

# %% [markdown]
# Every item of the paper gets a verdict. It is *confirmed* if it passes a test as printed,
# *corrected* if only our mended form passes, and *reconstructed* if our copy lacks it; mere
# notation is a *definition*. A `Fault` holds what the errata will say of a failure, and `lifelib`
# is this project's library of laws.
#
# The tests run here, in three kinds of call. If the printed form fails, our correction must pass
# the same test. Each call starts with the item's name and a summary, and may end with `corrected`
# and `fault`.
#
# | call | its test |
# |:--|:--|
# | `paper.formula(…, truth, printed)` | the two agree to 18 digits at 24 random points of the `ranges` below, or SymPy proves them equal |
# | `paper.sampler(…, laws, printed)` | the Kolmogorov–Smirnov test, which measures the largest gap between the draws' cdf and the true one |
# | `paper.check(…, test, printed)` | any function built from `follows` (draws against a law), `within_errors` (a simulated number against theory), `close` (two exact numbers), `holds` (a yes or no) and `together` (all of several) |
#
# Simulations are judged at the level $10^{-6}$, or within 5 standard errors, so that bad luck
# almost never raises an alarm. `numeric` turns a SymPy formula into a NumPy function.

# %%
x, mu, alpha, Theta, lam, p = sp.symbols("x mu alpha Theta lambda p", positive=True)
n, k, z = sp.symbols("n k z", integer=True, positive=True)
q, s = 1 - p, (mu / x) ** alpha

ranges = {mu: (0.5, 1), x: (1.1, 3), alpha: (2.5, 6), Theta: (0.05, 0.5), lam: (0.3, 4)}
paper = Paper("munteanu2016", seed, ranges | {p: (0.1, 0.9), n: (2, 7), k: (2, 4)})

# %% [markdown]
# ## 1. Power-series counts
#
# Take any series $A(\Theta) = \sum_{z \ge 1} a_z\Theta^z$ with no negative term. Dividing each term
# by the sum makes a law on $1, 2, \dots$, called a *power-series* law:
#
# $$P(Z = z) = \frac{a_z\Theta^z}{A(\Theta)}. \tag{1}$$
#
# The paper's Table 1 lists six. It is garbled in our copy, so we rebuild it:
#
# | count | $a_z$ | $\Theta$ | $A(\Theta)$ | $\Theta$ is below |
# |:--|:--|:--|:--|:--|
# | binomial | $\binom{n}{z}$ | $p/(1-p)$ | $(1+\Theta)^n - 1$ | $\infty$ |
# | Poisson | $1/z!$ | $\lambda$ | $e^\Theta - 1$ | $\infty$ |
# | logarithmic | $1/z$ | $p$ | $-\ln(1-\Theta)$ | 1 |
# | geometric | $1$ | $1-p$ | $\Theta/(1-\Theta)$ | 1 |
# | Pascal | $\binom{z-1}{k-1}$ | $1-p$ | $(\Theta/(1-\Theta))^k$ | 1 |
# | negative binomial | $\binom{z+k-1}{z}$ | $p$ | $(1-\Theta)^{-k} - 1$ | 1 |
#
# Here $n$ and $k$ are fixed whole numbers, and $p$ or $\lambda$ is the count's usual parameter.
# Each row must sum to 1, and must give the probabilities of the `lifelib` count of that name. For
# the second check we take $\Theta = 0.4$, $n = 4$ and $k = 2$.

# %%
example = {Theta: 0.4, n: 4, k: 2, mu: 1, alpha: 3}
rows = [  # a_z, the first and last z, A(Θ), and the count at the example's values
    (binomial(n, z), (1, n), (1 + Theta) ** n - 1, TruncatedBinomial(4, 0.4 / 1.4)),
    (1 / factorial(z), (1, oo), exp(Theta) - 1, TruncatedPoisson(0.4)),
    (1 / z, (1, oo), -log(1 - Theta), Logarithmic(0.4)),
    (1, (1, oo), Theta / (1 - Theta), Geometric(0.6)),
    (binomial(z - 1, k - 1), (k, oo), (Theta / (1 - Theta)) ** k, Pascal(2, 0.6)),
    (binomial(z + k - 1, z), (1, oo), (1 - Theta) ** -k - 1, TruncatedNegativeBinomial(2, 0.4)),
]
six = [
    SimpleNamespace(P=a * Theta**z / A, z=(z, *span), A=A, count=count)
    for a, span, A, count in rows
]


def for_all_six(formula):
    return tuple(formula(row) for row in six)


def first_five(row):
    return [float(row.P.subs(example).subs(z, value)) for value in range(1, 6)]


verdicts(
    paper.formula(
        "eq-1", "Each of the six sums to 1", (1,) * 6, for_all_six(lambda row: Sum(row.P, row.z))
    ),
    paper.reconstruct(
        "table-1",
        "Six power-series counts",
        "the standard series of each count",
        together(*(close("pmf", first_five(row), row.count.pmf(range(1, 6))) for row in six)),
    ),
)

# %% [markdown]
# ## 2. The Min-Pareto laws
#
# ### Any count
#
# One component survives past $x$ with probability $s = (\mu/x)^\alpha$, so $z$ of them all do with
# probability $s^z$. Average over the count, and the series sums itself:
#
# $$S(x) = \sum_z \frac{a_z\Theta^z}{A(\Theta)}\,s^z = \frac{A(\Theta s)}{A(\Theta)},
# \qquad V(x) = 1 - S(x). \tag{3, 2}$$
#
# That is Proposition 2.1. Differentiating the sum term by term gives the density as a mixture,
# $v = \sum_z P(Z = z)\,z f s^{z-1}$, which is (7); here $f = \alpha s/x$ is the Pareto density. We
# check the formulas against the unsummed series, and the proposition against simulated systems.

# %%
f = alpha * mu**alpha / x ** (alpha + 1)
true_S = for_all_six(lambda row: Sum(row.P * s**z, row.z))
true_v = tuple(-S.diff(x) for S in true_S)
true_h = tuple(v / S for v, S in zip(true_v, true_S, strict=True))
eq2 = for_all_six(lambda row: 1 - row.A.subs(Theta, Theta * s) / row.A)
systems = for_all_six(lambda row: Minimum(Pareto(3), row.count))


def fits_simulated_systems(cdfs):
    rng = paper.rng("proposition-2.1")
    return together(
        *(
            follows(
                type(system.count).__name__,
                system.rvs(20_000, rng, "composition"),
                SimpleNamespace(cdf=numeric(cdf, x, example)),
            )
            for system, cdf in zip(systems, cdfs, strict=True)
        )
    )


verdicts(
    paper.formula("eq-2", "The cdf", tuple(1 - S for S in true_S), eq2),
    paper.formula(
        "eq-3",
        "The survival function",
        true_S,
        for_all_six(lambda row: row.A.subs(Theta, Theta * s) / row.A),
    ),
    paper.formula(
        "eq-7",
        "The density as a mixture",
        true_v,
        for_all_six(lambda row: Sum(z * f * s ** (z - 1) * row.P, row.z)),
    ),
    paper.check(
        "proposition-2.1", "Simulated minima have the cdf (2)", fits_simulated_systems, eq2
    ),
)

# %% [markdown]
# **A derivative with respect to what?** Apply the chain rule to (3). Since $ds/dx = -f$,
#
# $$v(x) = \frac{\Theta f\,A'(\Theta s)}{A(\Theta)}, \qquad
# h(x) = \frac{\Theta f\,A'(\Theta s)}{A(\Theta s)}. \tag{4, 5}$$
#
# The paper prints $\frac{d}{dx}A(\Theta s)$ where we have $A'(\Theta s)$. Read literally, that
# applies the chain rule a second time, and makes the density negative. The paper's special cases
# show that $A'$ was meant, and its Section 4 writes $A'$ too. Proposition 2.2 is the statement of
# (5), so it shares its verdict.


# %%
def d_dx(row):
    return row.A.subs(Theta, Theta * s).diff(x)


def A_prime(row):
    return row.A.diff(Theta).subs(Theta, Theta * s)


def density(slope):
    return for_all_six(lambda row: Theta * f * slope(row) / row.A)


def hazard(slope):
    return for_all_six(lambda row: Theta * f * slope(row) / row.A.subs(Theta, Theta * s))


notation = Fault(
    "Coded literally, it gives negative values.",
    printed=r"$\frac{d}{dx}A[\Theta(\mu/x)^\alpha]$ in the numerator.",
    true=r"$A'[\Theta(\mu/x)^\alpha]$, the derivative of $A$ at that point.",
)
verdicts(
    paper.formula("eq-4", "The density", true_v, density(d_dx), density(A_prime), notation),
    paper.formula("eq-5", "The hazard", true_h, hazard(d_dx), hazard(A_prime), notation),
    paper.formula(
        "proposition-2.2", "The hazard is (5)", true_h, hazard(d_dx), hazard(A_prime), notation
    ),
)

# %% [markdown]
# The picture shows the six hazards, each divided by that of one component. The ratio is the mean
# number of components in a system that is still alive. Large systems die young, so it falls with
# age, towards the smallest possible count.

# %% tags=["hide-input"]
figure, ax = panels()
times = np.linspace(1, 3, 200)
for system, name in zip(
    systems,
    ["binomial", "Poisson", "logarithmic", "geometric", "Pascal", "negative binomial"],
    strict=True,
):
    ax.plot(times, system.hazard(times) / system.lifetime.hazard(times), label=name)
ax.set(
    ylabel="system's hazard ÷ component's",
    title=r"$\mu$ = 1, $\alpha$ = 3, $\Theta$ = 0.4, $n$ = 4, $k$ = 2",
    ylim=(0.9, 4),
)
ax.legend(ncols=2)
paper.figure(
    "hazards", figure, "Six falling curves. Five approach 1, and the Pascal curve approaches 2."
)

# %% [markdown]
# Two general results remain. **Proposition 2.3:** as $\Theta \to 0$, the first non-zero term
# $a_l\Theta^l$ dominates $A$. So $S \to s^l$, and the system behaves as if it always had its least
# count $l$. That is 1 for five of our counts, and $k$ for Pascal's.
#
# **The moments** are a mixture too. The paper's (6) leaves the inner moment unevaluated, so we
# fill it in. The minimum of $z$ Pareto lifetimes is Pareto with shape $z\alpha$, whose $r$-th
# moment is $z\alpha\mu^r/(z\alpha - r)$. Hence
#
# $$E\,V^r = \sum_z P(Z = z)\,\frac{z\alpha\mu^r}{z\alpha - r}, \tag{6}$$
#
# which is finite only for $r < l\alpha$, a condition that (6) omits. We compare it with `lifelib`,
# which integrates numerically.

# %%
u = sp.Symbol("u", positive=True)


def limit_of_cdf(row):
    A = row.A.subs({n: 4, k: 2})
    return 1 - sp.limit(A.subs(Theta, Theta * u) / A, Theta, 0).subs(u, s)


def eq6(row, r):
    term = (row.P * z * alpha * mu**r / (z * alpha - r)).subs(example)
    least, most = row.count.support()
    return sum(map(sp.lambdify(z, term, "mpmath"), range(least, min(most, 50) + 1)))


verdicts(
    paper.formula(
        "proposition-2.3",
        r"The limit as $\Theta \to 0$",
        for_all_six(limit_of_cdf),
        for_all_six(lambda row: 1 - s ** row.count.support()[0]),
    ),
    paper.check(
        "eq-6",
        "The moments as a mixture",
        lambda moment: together(
            *(
                close(f"moment {r}", moment(row, r), system.moment(r))
                for row, system in zip(six, systems, strict=True)
                for r in (1, 2)
            )
        ),
        printed=eq6,
    ),
)

# %% [markdown]
# ### The binomial and Poisson cases
#
# For the binomial count put $\Theta = p/q$, and multiply above and below by $q^n$:
#
# $$S = \frac{(q + ps)^n - q^n}{1 - q^n}, \qquad v = \frac{np f\,(q + ps)^{n-1}}{1 - q^n}. \tag{10, 9}$$
#
# For the Poisson count put $\Theta = \lambda$, and divide above and below by $e^\lambda$:
#
# $$S = \frac{e^{-\lambda(1 - s)} - e^{-\lambda}}{1 - e^{-\lambda}}, \qquad
# v = \frac{\lambda f\,e^{-\lambda(1 - s)}}{1 - e^{-\lambda}}. \tag{16, 15}$$
#
# The cdfs (8) and (14) are $1 - S$, and the hazards (11) and (17) are $v/S$. All eight are right.

# %%
S_B, v_B, h_B = (truth[0].subs(Theta, p / q) for truth in (true_S, true_v, true_h))
S_P, v_P, h_P = (truth[1].subs(Theta, lam) for truth in (true_S, true_v, true_h))
B, P = 1 - p + p * s, exp(-lam * (1 - s))

eq8, eq9 = (1 - B**n) / (1 - q**n), n * p * f * B ** (n - 1) / (1 - q**n)
eq14, eq15 = (1 - P) / (1 - exp(-lam)), lam * f * P / (1 - exp(-lam))
verdicts(
    paper.formula("eq-8", "Binomial cdf", 1 - S_B, eq8),
    paper.formula("eq-9", "Binomial density", v_B, eq9),
    paper.formula("eq-10", "Binomial survival", S_B, (B**n - q**n) / (1 - q**n)),
    paper.formula("eq-11", "Binomial hazard", h_B, n * p * f * B ** (n - 1) / (B**n - q**n)),
    paper.formula("eq-14", "Poisson cdf", 1 - S_P, eq14),
    paper.formula("eq-15", "Poisson density", v_P, eq15),
    paper.formula("eq-16", "Poisson survival", S_P, (P - exp(-lam)) / (1 - exp(-lam))),
    paper.formula("eq-17", "Poisson hazard", h_P, lam * f * P / (P - exp(-lam))),
)

# %% [markdown]
# ### One index in the mean and variance
#
# The paper finds the moments of MinParB, with $\mu = 1$, by integrating its density. Change the
# variable from $x$ to $s = x^{-\alpha}$, and write $q + ps$ as $1 - p(1 - s)$:
#
# $$E\,V^r = \frac{np}{1 - q^n}\int_0^1 s^{-r/\alpha}\,\bigl(1 - p(1 - s)\bigr)^{n-1}\,ds.$$
#
# The bracket has the power $n - 1$, so its binomial expansion has the coefficients
# $\binom{n-1}{z-1}$. Each term is then a beta integral,
#
# $$\int_0^1 s^{-r/\alpha}(1 - s)^{z-1}\,ds = \frac{(z - 1)!\,\alpha^z}{(\alpha - r)(2\alpha - r)\cdots(z\alpha - r)},$$
#
# and so
#
# $$E\,V^r = \frac{np\alpha}{1 - q^n}\sum_{z=1}^n
# \frac{(-1)^{z-1}\binom{n-1}{z-1}(z-1)!\,(\alpha p)^{z-1}}{(\alpha - r)(2\alpha - r)\cdots(z\alpha - r)}.$$
#
# The paper's mean (12) and variance (13) use this sum with $\binom{n}{z-1}$. In the code, `top` is
# that upper index. The truth comes from the mixture (6), which needs no expansion.


# %%
def moment(r, top):
    product = alpha**z * sp.rf(1 - r / alpha, z)  # (α - r)(2α - r)…(zα - r)
    term = (-1) ** (z - 1) * binomial(top, z - 1) * factorial(z - 1) * (alpha * p) ** (z - 1)
    return n * p * alpha / (1 - q**n) * Sum(term / product, (z, 1, n))


def variance(top):
    return moment(2, top) - moment(1, top) ** 2


P_B = six[0].P.subs(Theta, p / q)
m1, m2 = (Sum(P_B * z * alpha / (z * alpha - r), (z, 1, n)) for r in (1, 2))
index = dict(printed=r"$\binom{n}{z-1}$ in the sum.", true=r"$\binom{n-1}{z-1}$.")
verdicts(
    paper.formula(
        "eq-12",
        "The mean of MinParB",
        m1,
        moment(1, n),
        moment(1, n - 1),
        Fault("The mean is wrong: too small, at the paper's parameters.", **index),
    ),
    paper.formula(
        "eq-13",
        "The variance of MinParB",
        m2 - m1**2,
        variance(n),
        variance(n - 1),
        Fault(
            "The variance is wrong: nearly five times too large, at the paper's parameters.",
            **index,
        ),
    ),
)

# %% [markdown]
# How much does it matter? Table 2 of the paper gives a “theoretical” mean of 1.0470 and variance of
# 0.0674, without parameters. Try those of its Table 3: $\alpha = 10$, $n = 4$, $p = 0.1$.

# %%
law = Minimum(Pareto(shape=10), TruncatedBinomial(n=4, p=0.1))
truth = {mu: 1, alpha: 10, n: 4, p: sp.Rational(1, 10)}


def mean_and_variance(top):
    return [float(formula.subs(truth).doit()) for formula in (moment(1, top), variance(top))]


table(
    {"": name, "mean": f"{mean:.5f}", "variance": f"{var:.6f}"}
    for name, (mean, var) in {
        "upper index $n$, as printed": mean_and_variance(n),
        "upper index $n - 1$": mean_and_variance(n - 1),
        "numerical integration": (law.mean(), law.var()),
    }.items()
)
paper.reconstruct(
    "statement-table-2-parameters",
    "The printed (12) and (13) give Table 2's theoretical values",
    "the parameters of Table 3",
    together(*map(to_digits, ["mean", "variance"], ["1.0470", "0.0674"], mean_and_variance(n))),
)

# %% [markdown]
# The faulty formulas give the paper's two numbers exactly. That identifies the parameters, and shows
# that the slip is in the paper and not only in our copy.
#
# ### The Poisson limit
#
# Many chances, each small, make a Poisson count. **Proposition 2.4** carries this over to the
# system: as $n \to \infty$ with $np = \lambda$, the bracket $(1 - \lambda(1 - s)/n)^n$ tends to
# $e^{-\lambda(1 - s)}$, and so (8) tends to (14). Figures 1 and 2 show how close they are at
# $n = 10$. We cannot see the paper's pictures, so we redraw them from its stated parameters, and
# test what it says they show: that the curves nearly coincide.


# %% tags=["hide-input"]
def limit_figure(number, name, formulas, ylabel, alt):
    figure, ax = panels()
    times, checks = np.linspace(1, 4, 200), []
    for colour, shape in enumerate([0.5, 1, 3]):
        counts = TruncatedBinomial(10, 0.1), TruncatedPoisson(1)
        curves = [getattr(Minimum(Pareto(shape), count), name)(times) for count in counts]
        ax.plot(
            times,
            curves[0],
            f"C{colour}" + ["-", "--", "-."][colour],
            label=rf"MinParB, $\alpha$ = {shape}",
        )
        ax.plot(
            times[::8],
            curves[1][::8],
            "os^"[colour],
            color=f"C{colour}",
            fillstyle="none",
            markersize=5,
            label=rf"MinParP, $\alpha$ = {shape}",
        )
        checks.append(({mu: 1, alpha: shape, n: 10, p: 0.1, lam: 1}, curves))
    ax.set(ylabel=ylabel, title=rf"Figure {number}: $\mu$ = 1, $n$ = 10, $p$ = 0.1, $\lambda$ = 1")
    ax.legend(ncols=1 + (name == "cdf"))
    paper.figure(f"figure-{number:02}", figure, alt)

    def test(formulas):
        return together(
            holds(
                "the two curves differ by under 5% of their height",
                all(np.abs(b - p).max() < 0.05 * p.max() for _, (b, p) in checks),
            ),
            *(
                close(name, numeric(formula, x, at)(times[1:]), curve[1:])
                for at, curves in checks
                for formula, curve in zip(formulas, curves, strict=True)
            ),
        )

    return paper.check(f"figure-{number}", f"The two {name}s nearly coincide", test, formulas)


limit = (
    eq8.subs(s, u)
    .subs(p, lam / n)
    .replace(lambda e: e.is_Pow and e.exp == n, lambda e: exp(sp.limit(n * log(e.base), n, oo)))
)
verdicts(
    limit_figure(
        1,
        "pdf",
        (eq9, eq15),
        "density $v(x)$",
        "Binomial densities as lines, with the Poisson ones as markers that lie almost on them.",
    ),
    limit_figure(
        2,
        "cdf",
        (eq8, eq14),
        "cdf $V(x)$",
        "Binomial cdfs as lines, with the Poisson ones as markers that lie almost on them.",
    ),
    paper.formula("proposition-2.4", "MinParB tends to MinParP", limit.subs(u, s), eq14),
)

# %% [markdown]
# The paper cites a proof of the limit and illustrates it. We can also measure its speed. The
# largest gap between the two cdfs does not depend on $\alpha$, since both depend on $x$ only
# through $s$.

# %%
sizes, levels = 10 ** np.arange(1, 6), np.linspace(0, 1, 2001)
gaps = [
    np.abs(TruncatedBinomial(size, 1 / size).pgf(levels) - TruncatedPoisson(1).pgf(levels)).max()
    for size in sizes
]
table(
    {"$n$": size, "largest gap": gap, r"$n \times$ gap": size * gap}
    for size, gap in zip(sizes, gaps, strict=True)
)
say(
    f"On log axes the gap falls with slope {np.polyfit(np.log(sizes), np.log(gaps), 1)[0]:.3f}: the error is of order $1/n$."
)

# %% [markdown]
# ## 3. Simulation
#
# The paper simulates MinParB from its definition, in four steps.


# %%
def simulate(rng, size, alpha=10, n=4, p=0.1):
    z = rng.binomial(n, p, size)  # step 1
    while (zero := z == 0).any():  # step 2: draw each zero again
        z[zero] = rng.binomial(n, p, zero.sum())
    lifetimes = (1 - rng.random(z.sum())) ** (-1 / alpha)  # step 3: z Pareto lifetimes each
    return np.minimum.reduceat(lifetimes, np.cumsum(z) - z)  # step 4: the least of each group


paper.sampler(
    "algorithm-simulation",
    "MinParB from its definition",
    {"V": law},
    lambda rng: simulate(rng, 100_000),
)

# %% [markdown]
# It then applies Pearson's test. Cut the axis into 12 cells, count the draws $n_j$ in each, and
# compare with the expected counts $e_j$ through $\chi^2 = \sum_j (n_j - e_j)^2/e_j$. The paper does
# not give its cells, so we take 12 of equal probability.
#
# Here is its Table 2 beside ours, at every size. The sign ± gives a standard error.


# %%
def pearson(draws):
    below = [np.count_nonzero(draws < edge) for edge in law.ppf(np.arange(1, 12) / 12)]
    observed, expected = np.diff([0, *below, draws.size]), draws.size / 12
    return np.sum((observed - expected) ** 2 / expected)


table_2 = {  # size: the paper's simulated mean, variance and χ²
    10**2: (1.1207, 0.0132, 5.2685),
    10**3: (1.1073, 0.0147, 5.0485),
    10**4: (1.1036, 0.0145, 1.7359),
    10**5: (1.1024, 0.0142, 12.6967),
    10**6: (1.1020, 0.0141, 7.7002),
    10**7: (1.1021, 0.0140, 5.6087),
}
rng, ours = paper.rng("table-2"), {}
for size in table_2:
    draws = simulate(rng, size)
    ours[size] = draws.mean(), draws.var(ddof=1), pearson(draws)

# %% tags=["hide-input"]
errors = {size: standard_errors(law, size) for size in table_2}
table(
    {
        "size": size,
        "mean: paper": f"{theirs[0]:.4f}",
        "mean: ours": f"{ours[size][0]:.5f} ± {errors[size][0]:.5f}",
        "variance: paper": f"{theirs[1]:.4f}",
        "variance: ours": f"{ours[size][1]:.5f} ± {errors[size][1]:.5f}",
        "χ²: paper": f"{theirs[2]:.2f}",
        "χ²: ours": f"{ours[size][2]:.2f}",
    }
    for size, theirs in table_2.items()
)


def table_2_test(theoretical):
    names, exact = ["mean", "variance"], [law.mean(), law.var()]
    return together(
        *map(to_digits, names, theoretical, exact),
        *(
            within_errors(
                f"{whose} {names[i]} of {size}", column[size][i], exact[i], errors[size][i]
            )
            for whose, column in {"the paper's": table_2, "our": ours}.items()
            for size in table_2
            for i in (0, 1)
            if size >= 10**5  # large enough for a variance to be nearly normal
        ),
        *(
            not_rejected(f"our {size} draws", stats.chi2.sf(ours[size][2], 11), "Pearson")
            for size in table_2
        ),
    )


paper.check(
    "table-2",
    "Theory and simulation of MinParB",
    table_2_test,
    printed=["1.0470", "0.0674"],
    corrected=[f"{value:.4f}" for value in mean_and_variance(n - 1)],
    fault=Fault(
        "A correct simulation seems to miss its target.",
        printed="a theoretical mean of 1.0470 and variance of 0.0674.",
        true="the values of the corrected (12) and (13), which the table's own simulation approaches.",
    ),
)

# %% [markdown]
# The paper's simulation is sound: it settles on the true moments, far from its own theoretical
# column. We test the means and variances from $10^5$ draws up, where their errors are nearly
# normal. Our $\chi^2$ values should average 11, as we are about to see, and one in twenty will
# pass 19.7.
#
# **Degrees of freedom that were not spent.** The paper compares $\chi^2$ with a law of
# $12 - 1 - 4 = 7$ degrees of freedom, taking off one for each of the four parameters. That is the
# rule when parameters are *estimated from the same sample*. Here they are known, so 11 remain. The
# mean of a chi-square law is its degrees of freedom, so we can settle this by repeating the test.

# %%
statistics = np.array(
    [pearson(draws) for draws in simulate(paper.rng("pearson"), 2000 * 240).reshape(2000, -1)]
)
paper.check(
    "statement-chi-square-degrees-of-freedom",
    "The degrees of freedom of Pearson's test",
    lambda degrees: within_errors(
        "the mean of χ²", statistics.mean(), degrees, np.sqrt(2 * degrees / statistics.size)
    ),
    printed=7,
    corrected=11,
    fault=Fault(
        "The test rejects a correct sampler far more often than the stated 5%.",
        printed="7 degrees of freedom.",
        true="11, since no parameter is estimated.",
    ),
)

# %% tags=["hide-input"]
figure, ax = panels(xlabel=r"Pearson's $\chi^2$")
ax.hist(
    statistics, np.arange(0.05, 32, 1), density=True, color="0.82", label="2,000 samples of 240"
)
grid = np.linspace(0, 32, 200)
ax.plot(grid, stats.chi2.pdf(grid, 11), "C0-", label="11 degrees of freedom")
ax.plot(grid, stats.chi2.pdf(grid, 7), "C1--", label="7, as printed")
ax.axvline(14.067, color="k", linestyle=":", label="the paper's critical value")
ax.set_ylabel("density")
ax.legend()
paper.figure(
    "chi-square",
    figure,
    "A histogram of simulated statistics follows the curve for 11 degrees of freedom, not the one for 7.",
)
say(
    f"With the paper's critical value of 14.067, a correct sampler is rejected {stats.chi2.sf(14.067, 11):.0%} of the time, not 5%."
)

# %% [markdown]
# In fairness, the paper's own six statistics average 6.3, which is low for 11 degrees of freedom. It
# mentions merging cells, so fewer than 12 may have remained. Taking off four is wrong either way,
# but the rate above is for 12 cells.
#
# ## 4. The EM algorithm
#
# Now turn the problem round. Given failure times $x_1, \dots, x_m$, with $\mu = 1$ and $n$ known,
# estimate $\alpha$ and $p$. The likelihood (18) is the product of the densities (9), and its
# maximum has no closed form.
#
# It would be easy if we had also seen each count $z_j$. The pair $(x, z)$ has the density
# $P(Z = z)\,z\alpha\,x^{-z\alpha - 1}$, so up to a constant the log-likelihood would be
#
# $$m\ln\alpha - \alpha\sum_j z_j\ln x_j + \sum_j\bigl[z_j\ln p + (n - z_j)\ln q\bigr] - m\ln(1 - q^n).$$
#
# This is linear in the $z_j$. EM (expectation–maximisation) exploits that by repeating two steps.
#
# **The E-step** replaces each $z_j$ by its mean given $x_j$, at the current parameters. By Bayes'
# rule, $P(Z = z \mid x)$ is proportional to $z\,a_z(\Theta s)^{z-1}$, and the mean of that is
#
# $$E(Z \mid x) = 1 + \frac{\Theta s\,A''(\Theta s)}{A'(\Theta s)} = 1 + \frac{(n - 1)ps}{q + ps}
# = \frac{np + qx^\alpha}{p + qx^\alpha}. \tag{19}$$
#
# **The M-step** maximises the log-likelihood as if those were the true counts. Setting its two
# derivatives to zero gives the paper's *score equations*, which tidy up to
#
# $$\alpha = \frac{m}{\sum_j z_j\ln x_j}, \qquad \frac{np}{1 - q^n} = \frac{1}{m}\sum_j z_j.$$
#
# The second says: choose $p$ so that the mean count is the mean of the filled-in counts. We test
# the printed forms on a symbolic sample of three.

# %%
m, xs, zs = 3, [x, x + 1, 2 * x], [1, k, 2]
joint = (P_B * z * f * s ** (z - 1)).subs(mu, 1)
# With n + 3 for n, no count in the sample exceeds it.
complete = sum(
    log(joint.subs({x: xj, z: zj, n: n + 3}, simultaneous=True))
    for xj, zj in zip(xs, zs, strict=True)
)
score_alpha = m / alpha - sum(zj * log(xj) for xj, zj in zip(xs, zs, strict=True))
score_p = -m * n * q ** (n - 1) / (1 - q**n) - m * n / q + sum(zs) / (p * q)
eq18 = (n * p * alpha * mu**alpha / (1 - q**n)) ** m * sp.prod(
    (B ** (n - 1) / x ** (alpha + 1)).subs(x, xj) for xj in xs
)
verdicts(
    paper.formula("eq-18", "The likelihood", sp.prod(v_B.subs(x, xj) for xj in xs), eq18),
    paper.formula(
        "eq-19",
        "The E-step",
        Sum(z * joint, (z, 1, n)) / Sum(joint, (z, 1, n)),
        (n * p + q * x**alpha) / (p + q * x**alpha),
    ),
    paper.formula(
        "statement-em-score-equations",
        "The M-step",
        (complete.diff(alpha), complete.diff(p)),
        (score_alpha, score_p.subs(n, n + 3)),
    ),
    paper.define("eq-20", r"Stop when neither parameter moves by more than $\varepsilon$"),
)

# %% [markdown]
# Here is the algorithm. The E-step runs through the sample in pieces only because that is faster on
# a million values. The paper gives no starting point, so we start well away from the truth.


# %%
def em(times, epsilon, alpha=5.0, p=0.4, n=4, K=20_000):
    """The path of (α, p), from the start to the stop."""
    path, m = [(alpha, p)], times.size  # step 1
    pieces = np.array_split(np.log(times), 1 + m // 16_000)
    for _ in range(K):
        sum_z = sum_z_log_x = 0
        for log_x in pieces:  # step 2, by (19)
            z = 1 + (n - 1) * p / (p + (1 - p) * np.exp(alpha * log_x))
            sum_z, sum_z_log_x = sum_z + z.sum(), sum_z_log_x + z @ log_x
        alpha = m / sum_z_log_x  # step 3
        p = optimize.brentq(
            lambda p, mean: n * p / -np.expm1(n * np.log1p(-p)) - mean, 1e-300, 1 - 1e-12, sum_z / m
        )
        path.append((alpha, p))
        if np.abs(np.subtract(path[-1], path[-2])).max() <= epsilon:  # step 4, by (20)
            break
    return np.array(path)


# %% [markdown]
# EM promises that no step lowers the likelihood. So it should end on a peak, though not always on
# the highest one. We check both, finding the peak near the true parameters with `lifelib.fit`,
# which climbs the likelihood directly.


# %%
def loglik(times, alpha, p):
    return Minimum(Pareto(alpha), TruncatedBinomial(4, p)).logpdf(times).sum()


def direct_fit(times, start=None, **fixed):
    fixed |= {"scale": 1, "n": 4}
    return fit(times, Minimum, Pareto, TruncatedBinomial, fixed=fixed, start=start)


sample = simulate(paper.rng("surface"), 10_000)
path, best = em(sample, tolerance), direct_fit(sample, start={"shape": 10, "p": 0.1})


def climbs_to_the_top(path):
    heights = np.array([loglik(sample, *point) for point in path])
    return together(
        holds("no step lowers the likelihood", np.diff(heights).min() > -1e-9),
        holds(
            "the last step is within 0.01 of the peak's log-likelihood",
            abs(heights[-1] - best.loglik) < 0.01,
        ),
    )


paper.check("algorithm-em", "EM for MinParB", climbs_to_the_top, path)

# %% [markdown]
# It gets there, but slowly. The contours below show the log-likelihood of these 10,000 times, as a
# drop from that peak. The innermost is a drop of 3.

# %% tags=["hide-input"]
figure, ax = panels(xlabel="$p$")
shapes, chances = np.linspace(4.5, 12, 90), np.linspace(0.002, 0.5, 40)
few = np.quantile(sample, (np.arange(1000) + 0.5) / 1000)  # 1,000 quantiles are enough to draw by
surface = (
    np.array(
        [
            [Minimum(Pareto(a), TruncatedBinomial(4, c)).logpdf(few).sum() for c in chances]
            for a in shapes
        ]
    )
    * 10
)
lines = ax.contour(
    chances, shapes, surface.max() - surface, [3, 30, 150, 500], colors="0.45", linewidths=0.9
)
ax.clabel(lines, [30, 150, 500], fmt="%g", fontsize=9)
ax.plot(path[:, 1], path[:, 0], "C1-", linewidth=1.2)
ax.plot(path[::50, 1], path[::50, 0], "C1.", markersize=8, label="EM, every 50th step")
ax.plot(best.params["p"], best.params["shape"], "C0o", markersize=8, label="the peak")
ax.plot(0.1, 10, "k+", markersize=11, label="the truth")
ax.set(ylabel=r"$\alpha$", title=f"{len(path) - 1:,} steps of EM")
ax.legend(loc="lower left")
paper.figure(
    "likelihood-surface",
    figure,
    "Long narrow contours run diagonally. EM jumps to the ridge in one step, then creeps along it.",
)

# %% [markdown]
# The likelihood is a long, narrow **ridge**, which falls far more slowly along its length than
# across it. A few frail components and many sturdy ones give almost the same system, since the
# minimum of $z$ Pareto lifetimes depends only on the product $z\alpha$. The data fix the height of
# the hazard well, and how it is shared between $\alpha$ and $p$ badly. EM reaches the ridge at
# once and then creeps along it.
#
# Follow the ridge to its far end, taking the best $\alpha$ for each $p$. Both ends are equally high,
# since $p = 0$ and $p = 1$ each give a fixed count, and so a plain Pareto law. Near each end there
# is a peak.

# %% tags=["hide-input"]
chances = np.r_[0.002, np.linspace(0.02, 0.98, 33), 0.998]
profile = [direct_fit(sample, p=chance).loglik - best.loglik for chance in chances]
rival = direct_fit(sample, start={"shape": 3, "p": 0.9})
figure, ax = panels(xlabel="$p$")
ax.plot(chances, profile)
ax.axhline(0, color="0.6", linestyle=":", linewidth=1)
ax.set(ylabel="log-likelihood, less the first peak's", title=r"the best $\alpha$ for each $p$")
paper.figure(
    "two-peaks",
    figure,
    "The profile likelihood has a peak near each end, and a deep valley between them.",
)
say(
    f"The second peak is at $\\alpha$ = {rival.params['shape']:.2f} and $p$ = {rival.params['p']:.2f}. Its "
    f"log-likelihood differs from the first's by only {abs(rival.loglik - best.loglik):.1f}."
)

# %% [markdown]
# The paper does not mention this second peak. EM finds whichever its start leads to, and even with
# 10,000 failures the wrong one is sometimes the higher. Without a `start`, `lifelib.fit` searches
# the whole ridge. From here on we stay near the first peak.
#
# Standard errors say how well that peak is located. The *score* is the gradient of one
# observation's log-density, and its covariance matrix is the *Fisher information*. The inverse of
# that, divided by $m$, is the covariance of the estimates. To average over $x$ we integrate over
# its survival level $u$, which is uniform.

# %%
score = sp.lambdify(x, [log(eq9).diff(parameter).subs(truth) for parameter in (alpha, p)])


def squared_score(u):
    gradient = score(law.isf(u))
    return np.outer(gradient, gradient)


information = integrate.quad_vec(squared_score, 0, 1, epsrel=1e-10)[0]
covariance = np.linalg.inv(information)
se_of_one = np.sqrt(np.diag(covariance))
say(
    f"With $m$ observations, the standard error of $p$ is about {se_of_one[1]:.2f}$/\\sqrt{{m}}$, and its "
    f"correlation with $\\alpha$ is {covariance[0, 1] / se_of_one.prod():.3f}. To know $p = 0.1$ "
    f"to within one standard error of 0.01 takes about {round((se_of_one[1] / 0.01) ** 2, -3):,.0f} failures."
)

# %% [markdown]
# Now Table 3, at every size. The paper's seed, start and $\varepsilon$ are unknown, so its estimates
# can agree with ours only within sampling error, and its numbers of steps only roughly.

# %%
table_3 = {  # size: the paper's α, p and number of steps
    10**2: (9.1538, 0.0000, 207),
    10**3: (10.2906, 0.0048, 2556),
    10**4: (9.9098, 0.0935, 796),
    10**5: (9.9775, 0.0988, 767),
    10**6: (9.9597, 0.1043, 736),
}
rng = paper.rng("table-3")
samples = {size: simulate(rng, size) for size in table_3}
paths = {size: em(times, tolerance) for size, times in samples.items()}

# %% tags=["hide-input"]
table(
    {
        "size": size,
        "α: paper": f"{theirs[0]:.4f}",
        "α: ours": f"{paths[size][-1, 0]:.4f} ± {se_of_one[0] / size**0.5:.3f}",
        "p: paper": f"{theirs[1]:.4f}",
        "p: ours": f"{paths[size][-1, 1]:.4f} ± {se_of_one[1] / size**0.5:.3f}",
        "steps: paper": theirs[2],
        "steps: ours": len(paths[size]) - 1,
    }
    for size, theirs in table_3.items()
)


def truth_is_plausible(size):
    gain = loglik(samples[size], *paths[size][-1]) - loglik(samples[size], 10, 0.1)
    return not_rejected(
        f"our estimates from {size}", stats.chi2.sf(2 * gain, 2), "likelihood-ratio"
    )


paper.check(
    "table-3",
    r"EM estimates of $\alpha = 10$ and $p = 0.1$",
    lambda printed: together(
        *(
            within_errors(
                f"the paper's {name} from {size}", printed[size][i], true, se_of_one[i] / size**0.5
            )
            for size in printed
            for i, (name, true) in enumerate([("α", 10), ("p", 0.1)])
        ),
        *map(truth_is_plausible, table_3),
    ),
    printed=table_3,
)

# %% [markdown]
# **Why is the paper's first $p$ zero?** With 100 observations the standard error is more than twice
# $p$ itself, so the top of the ridge often lies at its very end. Near $p = 0$ we have
# $np/(1 - q^n) \approx 1 + (n - 1)p/2$ and $\ln(q + ps) \approx -p(1 - s)$. So by (9) the
# log-likelihood is that of a plain Pareto law, plus $(n - 1)\,p\sum_j (s_j - \tfrac12)$. If the
# fitted survivals $s_j$ average less than one half, raising $p$ from zero only does harm. How often
# is that?

# %%
log_x = np.log(simulate(paper.rng("boundary"), 5000 * 100)).reshape(5000, 100)
fitted_survival = np.exp(-log_x / log_x.mean(axis=1, keepdims=True))  # at the plain Pareto fit
say(
    f"In {np.mean(fitted_survival.mean(axis=1) < 0.5):.0%} of 5,000 samples of 100, the likelihood has a peak at $p = 0$."
)

# %% [markdown]
# So the first row is no accident of programming. Such a sample cannot tell this system from a single
# component. `lifelib.fit` reports the case as `at_boundary`, and gives no standard error for $p$.
#
# ### Slips on the way
#
# Three slips change no result, but may stop a reader of the original. Step 2 of the EM algorithm
# calls the $x_j$ Pareto values, where they are the systems' lifetimes. The sentence before (20)
# says MaxParB for MinParB. And the sum before (7) has lost the brackets around $1 - [1 - F]^z$.
#
# ## Scorecard

# %%
paper.finish()

# %% [markdown]
# ## Exercises
#
# 1. Show that (12) as printed is right for $n = 1$. For which $p$ does it give a mean below 1, the
#    least possible lifetime, when $n = 4$ and $\alpha = 10$?
# 2. Find the limit of $n \times$ gap in the Poisson limit, by expanding $n\ln(1 - \lambda(1 - s)/n)$
#    to second order.
# 3. Derive the E-step and the M-step for MinParP. Check your estimates against
#    `fit(times, Minimum, Pareto, TruncatedPoisson, fixed={"scale": 1}, method="em")`.
# 4. Run `em(sample, 1e-2)`. How far from the top does it stop? What does that say about (20) as a
#    test of convergence?
# 5. Recompute the standard error of $p$ for $p = 0.5$ and $p = 0.9$. Change both `truth` and
#    `law`. Where is the count easiest to see?
