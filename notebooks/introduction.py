# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Introduction: the worst of a random number
#
# How high will the river rise next year? That depends on two things that nobody knows: how many
# floods there will be, and how large each one is. The year's worst flood is the *maximum of a random
# number* of random values.
#
# Engineers meet the same problem with lifetimes. A cable holds an unknown number of flaws, and it
# breaks when the first of them gives way: that is a minimum. A pumping station keeps going until the
# last of its working pumps stops, and the number that are working varies: that is a maximum. The law
# of such a minimum or maximum is called a *compound* law. The four papers in this book are about
# compound laws.
#
# **What you will learn:** the one rule behind all of them, what a random count does to the risk of
# failure, how to simulate them, and what they are called. You need a first course in probability.
# (We say *law* for “probability distribution”, and *cdf* for “cumulative distribution function”.)
#
# This page is a notebook, and its formulas are live. Each one marked ✓ was tested when the page was
# made. In Jupyter you can unfold the cell above a formula, edit the formula, and run the cell to see
# whether it still holds. The two settings below govern the simulations.

# %% tags=["remove-input"]
# Is this book's library installed?
try:
    import lifelib.paper  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}. This notebook needs the package lifelib-papers.\n"
        "Do not run `pip install lifelib`: that name belongs to another project.\n"
        "Download our wheel from the book's page 'Running the papers', and put it beside this\n"
        "notebook (in Colab, upload it under Files). Then run this line, and restart the kernel:\n"
        "    %pip install lifelib_papers-0.1.0-py3-none-any.whl"
    ) from None

# %% tags=["parameters"]
seed = 1975
size = 20_000  # draws in each simulation

# %% tags=["hide-input"]
# Set-up: the definitions that every formula is tested against.
from itertools import groupby, product

from lifelib import (
    Exponential,
    Fixed,
    InverseLomax,
    Lindley,
    Logarithmic,
    Pareto,
    TruncatedBinomial,
    TruncatedNegativeBinomial,
    Weibull,
    Zipf,
)
from lifelib.paper import Paper, follows, panels, say, solution, table

paper = Paper(
    "introduction",
    seed,
    ranges={
        "x": (0.1, 1.5),
        "s": (0.1, 0.9),
        "nu": (0.6, 2.5),
        "beta": (0.3, 2.0),
        "mu": (0.5, 2.0),
        "alpha": (0.5, 3.0),
        "lam": (0.3, 4.0),
        "p": (0.5, 0.9),
        "theta": (0.1, 0.5),
        "n": (2, 7),
        "k": (2, 4),
        "j": (1, "n"),
    },
    tex={
        "P": "P(N = #1)",
        "dG": "G'",
        "mean": "E[N]",
        "Gumbel": r"\Lambda",
        "Frechet": r"\Psi",
        "log_survives": r"P\left(\ln(V/\mu) > #1\right)",
    },
)
paper.let(
    "q = 1 - p",
    # One component. Where the text names no law, we test with a Weibull one.
    "S(x) = exp(-x^nu)",
    "F(x) = 1 - S(x)",
    "f(x) = diff(F(x), x)",
    "h(x) = f(x)/S(x)",
    # The count, from its probabilities P(j), which are zero beyond `last`.
    "G(s) = Sum(P(j) * s^j, (j, 1, last))",
    "dG(s) = diff(G(s), s)",
    "mean = Sum(j * P(j), (j, 1, last))",
    # The systems' densities and hazards, from the S_V and F_W that the text derives.
    "f_V(x) = -diff(S_V(x), x)",
    "f_W(x) = diff(F_W(x), x)",
    "S_W(x) = 1 - F_W(x)",
    "h_V(x) = f_V(x)/S_V(x)",
    "h_W(x) = f_W(x)/S_W(x)",
)
POISSON = "P(j) = lam^j/(factorial(j) * (exp(lam) - 1)); last = oo"
GEOMETRIC = "P(j) = p * q^(j - 1); last = oo"
LOGARITHMIC = "P(j) = -theta^j/(j * ln(1 - theta)); last = oo"
EXPONENTIAL = "S(x) = exp(-beta*x)"

# %% [markdown]
# ## The worst flood of the year
#
# The River Nidd, in Yorkshire, was gauged for 35 years between 1934 and 1969. Call a flow above
# 65 m³/s a flood, and measure each flood by its *excess* over that threshold. The record lists every
# flood, and also the worst of each year.

# %%
import numpy as np
from scipy import stats

from lifelib import Geometric, Lomax, Maximum, Minimum, Pascal, TruncatedPoisson, data, fit

floods = data.example("nidd_floods").times - 65
worst = data.example("nidd_annual_maxima").times - 65
lam = floods.size / worst.size
print(f"{floods.size} floods in {worst.size} years, or {lam:.1f} a year")

# %% [markdown]
# Put the annual maxima aside, and try to predict them from the floods alone. First we need the law
# of one flood. Most excesses are small and a few are huge, which suggests the *Lomax* law. Under
# it, the probability of an excess above $x$ is $(1 + x/\text{scale})^{-\text{shape}}$. We choose
# the two parameters by *maximum likelihood*: we take those under which the observed floods are most
# probable.

# %%
one_flood = fit(floods, Lomax).distribution
print(f"shape {one_flood.shape:.2f}, scale {one_flood.scale:.0f}")

# %% [markdown]
# Next we need the number of floods in a year. If floods arrive independently of one another, that
# number is Poisson, and we give it the observed mean. A year with no flood would have no worst flood,
# so we drop the value 0; the count is then called *truncated*. That changes little here, for such a
# year has a probability of about 1%.
#
# `Maximum` joins the two laws into a prediction. We compare it with the 35 real maxima by the
# Kolmogorov–Smirnov test, which measures the largest gap between their cdf and the predicted one.
# Its *p-value* is the probability of so large a gap if the prediction were right, so a small one
# means a poor fit.

# %%
worst_flood = Maximum(one_flood, TruncatedPoisson(lam))

print(f"one flood:         p = {stats.kstest(worst, one_flood.cdf).pvalue:.4f}")
print(f"the worst of them: p = {stats.kstest(worst, worst_flood.cdf).pvalue:.2f}")

# %% [markdown]
# The law of one flood is plainly wrong for the worst of a year. The compound law passes the test,
# although none of its parameters was tuned to the maxima. Here are both beside the data.

# %% tags=["hide-input"]
# Draw the prediction, and measure where it falls short.
figure, ax = panels(xlabel="flow $x$, in m³/s", height=3.2)
excesses = np.linspace(0, 270, 300)
ax.plot(65 + excesses, worst_flood.sf(excesses), label="predicted: the worst of a Poisson number")
ax.plot(65 + excesses, one_flood.sf(excesses), label="one flood")
share_above = 1 - (np.arange(worst.size) + 0.5) / worst.size
ax.plot(65 + np.sort(worst), share_above, "ko", markersize=4, label="the 35 annual maxima")
ax.set_ylabel("probability of a flow above $x$")
ax.legend()
paper.figure(
    "nidd",
    figure,
    "The annual maxima lie close to the predicted curve at high flows and below it at low flows. The curve for one flood is far lower than both.",
    "Each curve is 1 less a cdf. The compound law follows the large annual maxima closely. On the left the dots fall below it: there were more quiet years than it predicts.",
)
quiet = 30  # an excess, in m³/s
low, high = fit(floods, Lomax).confint()["shape"]
say(
    f"""The prediction falls short in three ways.

- **Quiet years are too rare in the model.** In {np.sum(worst < quiet)} of the 35 years the river stayed below {65 + quiet} m³/s, where the model expects {worst.size * worst_flood.cdf(quiet):.0f}. Perhaps wet and dry years make the count vary more than a Poisson count does. Exercise 1 tries that idea.
- **The test is only a rough guide.** Each year's worst flood is itself a flood, so the maxima are not fresh data.
- **The far tail is uncertain.** The model puts the flood that comes once in 100 years at {65 + worst_flood.isf(0.01):.0f} m³/s, which is beyond anything in the record. That figure leans on the Lomax shape, whose 95% confidence interval runs from {low:.1f} to {high:.0f}."""
)

# %% [markdown]
# ## One rule
#
# What did `Maximum` compute? From here on we use the language of the four papers, and speak of
# lifetimes. A system has $N$ components, where the *count* $N$ is random and at least 1. Their
# lifetimes are independent of one another and of $N$. Each component has failed by time $x$ with
# probability $F(x)$, and is still alive with probability $S(x) = 1 - F(x)$, its *survival function*.
#
# - A **series** system stops at the first failure. Its lifetime is the minimum, called $V$.
# - A **parallel** system stops at the last failure. Its lifetime is the maximum, called $W$.
#
# Suppose that each component has some property with probability $s$. With $j$ components, all of
# them have it with probability $s^j$. Averaging over the count gives
# $G(s) = \sum_j P(N = j)\,s^j$, which is called the count's *probability generating function*.
#
# A series system is alive only if *all its components are alive*. So take $s = S(x)$:

# %% tags=["remove-input"]
# The rule for a series system.
paper.derive(
    "S_V(x) = Sum(P(j) * S(x)^j, (j, 1, oo)) = G(S(x))",
    given=POISSON,
    against=lambda x, nu, lam: Minimum(Weibull(nu), TruncatedPoisson(lam)).sf(x),
)

# %% [markdown]
# A parallel system has failed only if *all its components have failed*. So take $s = F(x)$:

# %% tags=["remove-input"]
# The rule for a parallel system.
paper.derive(
    "F_W(x) = Sum(P(j) * F(x)^j, (j, 1, oo)) = G(F(x))",
    given=POISSON,
    against=lambda x, nu, lam: Maximum(Weibull(nu), TruncatedPoisson(lam)).cdf(x),
)

# %% [markdown]
# That is the whole rule. Every system in the four papers is one choice of $F$ and one choice of $G$.
# The densities follow by the chain rule, where $f$ is the density of one component:

# %% tags=["remove-input"]
# The two densities.
paper.derive("f_V(x) = f(x) * dG(S(x)); f_W(x) = f(x) * dG(F(x))", given=GEOMETRIC)

# %% [markdown]
# ### The generating function of each count
#
# It remains to find $G$. The truncated Poisson count has the Poisson probabilities, divided by the
# probability $1 - e^{-\lambda}$ of a count above 0. The sum is then the exponential series, without
# its first term:

# %% tags=["remove-input"]
# The Poisson G.
paper.derive(
    """G(s) = Sum(exp(-lam)/(1 - exp(-lam)) * (lam^j/factorial(j)) * s^j, (j, 1, oo))
    = 1/(exp(lam) - 1) * Sum((lam*s)^j/factorial(j), (j, 1, oo)) = (exp(lam*s) - 1)/(exp(lam) - 1)""",
    given=POISSON,
)

# %% [markdown]
# The *geometric* count is the number of trials up to the first success, when each trial succeeds
# with probability $p$ and fails with probability $q = 1 - p$. Its sum is a geometric series:

# %% tags=["remove-input"]
# The geometric G.
paper.derive(
    """G(s) = Sum(p * q^(j - 1) * s^j, (j, 1, oo))
    = p*s * Sum((q*s)^(j - 1), (j, 1, oo)) = p*s/(1 - q*s)""",
    given=GEOMETRIC,
)

# %% [markdown]
# The *Pascal* count is the number of trials up to the $k$-th success. It and the other counts in
# this table go the same way. The binomial theorem sums the binomial count, and its version for
# negative powers sums the negative binomial and Pascal counts. The series for $\ln(1 - x)$ sums the
# logarithmic count. Zipf's sum has no shorter form.

# %% tags=["hide-input"]
# Each row's probabilities are tested against lifelib's count, and its G against their sum.
COUNTS = {  # the call, the least and greatest counts, P(N = j), and G(s)
    "Poisson": (
        "TruncatedPoisson(lam)",
        ("1", "oo"),
        "lam^j/(factorial(j) * (exp(lam) - 1))",
        "(exp(lam*s) - 1)/(exp(lam) - 1)",
    ),
    "geometric": ("Geometric(p)", ("1", "oo"), "p * q^(j - 1)", "p*s/(1 - q*s)"),
    "binomial": (
        "TruncatedBinomial(n, p)",
        ("1", "n"),
        "binomial(n, j) * (p^j * q^(n - j)/(1 - q^n))",
        "((q + p*s)^n - q^n)/(1 - q^n)",
    ),
    "logarithmic": (
        "Logarithmic(theta)",
        ("1", "oo"),
        "-theta^j/(j * ln(1 - theta))",
        "ln(1 - theta*s)/ln(1 - theta)",
    ),
    "negative binomial": (
        "TruncatedNegativeBinomial(k, theta)",
        ("1", "oo"),
        "binomial(j + k - 1, j) * (theta^j/((1 - theta)^-k - 1))",
        "((1 - theta*s)^-k - 1)/((1 - theta)^-k - 1)",
    ),
    "Pascal": (
        "Pascal(k, p)",
        ("k", "oo"),
        "binomial(j - 1, k - 1) * p^k * q^(j - k)",
        "(p*s/(1 - q*s))^k",
    ),
    "Zipf": (
        "Zipf(alpha, n)",
        ("1", "n"),
        "j^-alpha/Sum(i^-alpha, (i, 1, n))",
        "Sum(j^-alpha * s^j, (j, 1, n))/Sum(i^-alpha, (i, 1, n))",
    ),
    "fixed": ("Fixed(n)", ("n", "n"), "1", "s^n"),
}
LAWS = [Exponential, Lomax, Pareto, Weibull, InverseLomax, Lindley]
LAWS += [Fixed, Geometric, Logarithmic, Pascal, Zipf, Minimum, Maximum]
LAWS += [TruncatedBinomial, TruncatedNegativeBinomial, TruncatedPoisson]


def built(call, **values):
    """The law that a call on this page makes, so that the call shown is the call tested."""
    return eval(call, {law.__name__: law for law in LAWS}, values)


def counts_row(name, call, limits, pmf, G):
    least, greatest = limits
    paper.derivation(f"Sum({pmf} * s^j, (j, {least}, {greatest})) = {G}")
    values = dict(lam=1.3, p=0.3, theta=0.4, alpha=1.7, n=5, k=2)
    at = np.array([0.2, 0.7])
    assert np.allclose(paper.read(G).of("s", **values)(at), built(call, **values).pgf(at), 1e-10, 0)
    span = {"oo": rf"$j \ge {least}$", "n": r"$1 \le j \le n$"}[greatest]
    return {
        "count": f"{name}, " + ("$j = n$" if least == greatest else span),
        "$P(N = j)$": paper.tex(pmf).replace("$", r"$\displaystyle ", 1),
        "$G(s)$": paper.tex(G).replace("$", r"$\displaystyle ", 1),
        "in `lifelib`": f"`{call}`",
    }


table(counts_row(name, *row) for name, row in COUNTS.items())

# %% [markdown]
# ## What a count does to the hazard
#
# The *hazard* of a lifetime is its density divided by its survival function, $h = f/S$. It is the
# rate of failure among the units that have lasted until now. Wear makes a hazard rise, and a
# mixture of frail and sturdy units makes it fall. Divide the density of the series system by its
# survival function:

# %% tags=["remove-input"]
# The hazard of a series system.
paper.derive(
    """h_V(x) = f(x) * dG(S(x))/G(S(x))
    = h(x) * (Sum(j * P(j) * S(x)^j, (j, 1, oo))/Sum(P(j) * S(x)^j, (j, 1, oo)))""",
    given=GEOMETRIC,
)

# %% [markdown]
# The term $P(N = j)\,S(x)^j$ is the probability that a system has $j$ components and is still alive.
# So the last fraction is *the mean number of components in the systems that are still alive*. It
# starts at the mean count. Large systems die young, so it then falls, towards the smallest possible
# count.
#
# A parallel system can fail only when it is down to its last component. With $S_W = 1 - F_W$, its
# hazard is:

# %% tags=["remove-input"]
# The hazard of a parallel system.
paper.derive(
    """h_W(x) = f(x) * dG(F(x))/(1 - G(F(x)))
    = h(x) * (Sum(P(j) * j * S(x) * F(x)^(j - 1), (j, 1, oo))/S_W(x))""",
    given=GEOMETRIC,
)

# %% [markdown]
# Here the last fraction is *the probability that just one component is left, given that the system
# is alive*. It starts at $P(N = 1)$, and ends at 1.
#
# So a random count can give a system a hazard that none of its components has. That is the main
# reason to use these laws. The picture shows it for *exponential* components, whose hazard is
# constant, and for *Weibull* ones, whose hazard is a power of time.

# %% tags=["hide-input"]
# Draw the hazards.
figure, axes = panels(2, height=2.9)
times = np.linspace(0, 3, 300)
examples = {
    "exponential components, of rate 1": Exponential(1),
    "Weibull components, of shape 2": Weibull(2),
}
for ax, (title, component) in zip(axes, examples.items(), strict=True):
    ax.plot(times, Minimum(component, TruncatedPoisson(5)).hazard(times), label="series, $V$")
    ax.plot(times, Maximum(component, TruncatedPoisson(5)).hazard(times), label="parallel, $W$")
    ax.plot(times, component.hazard(times), label="one component")
    ax.set(title=title, ylabel="hazard")
axes[0].legend(title=r"Poisson count, $\lambda$ = 5")
paper.figure(
    "hazards",
    figure,
    "Left: around a flat component hazard, the series hazard falls from above and the parallel one rises from below. Right: the series hazard rises, dips and rises again.",
    "Left: the components never age, yet the series system seems to improve with age, and the parallel one to wear out. "
    "Right: the components wear out steadily, yet the series hazard rises, falls while the large systems die off, and rises again.",
)

# %% [markdown]
# You can move the parameters yourself in
# [the figure on the book's first page](../index.md#try-Minimum-Weibull-TruncatedPoisson).
#
# ### When do the moments exist?
#
# The *moment* of order $r$ is the mean of the $r$-th power of the lifetime. Whether it is finite
# depends only on how fast the survival function falls. Pick any one component of the system. A
# series system cannot outlast it, but does last as long if it has no other. A parallel system lasts
# at least as long, and the probability that some component is alive is at most the expected number
# alive. With $E[N]$ for the mean count:

# %% tags=["remove-input"]
# The systems' tails are within constant factors of a component's.
paper.derive("P(1) * S(x) <= S_V(x) <= S(x) <= S_W(x) <= mean * S(x)", given=[POISSON, GEOMETRIC])

# %% [markdown]
# So if a lone component is possible and the mean count is finite, *a moment of either system is
# finite exactly when that of one component is*. Only a series system that always has several
# components does better. With at least $k$ of them, its survival function falls like $S(x)^k$.
#
# A Lomax lifetime has moments only of orders below its shape. With a shape of 1.5 it has a mean, but
# no variance. A Pascal count with $k = 2$ is never below 2, so in series it doubles that limit to 3.

# %%
component = Lomax(shape=1.5)

print(f"one component:       variance {component.var():.2f}")
print(f"series, at least 1:  variance {Minimum(component, Geometric(0.5)).var():.2f}")
print(f"series, at least 2:  variance {Minimum(component, Pascal(2, 0.5)).var():.2f}")

# %% [markdown]
# ## An old friend: Gumbel's law
#
# Hydrologists have long fitted annual maxima with *Gumbel's law*. Its cdf, with location $m$ and
# rate $\beta$, is $\Lambda(x) = \exp(-e^{-\beta(x - m)})$. The rule shows where it comes from. Take
# the location $m = (\ln\lambda)/\beta$, which makes it

# %% tags=["remove-input"]
# Gumbel's cdf.
paper.derive(
    "Gumbel(x) = exp(-lam*exp(-beta*x))",
    against=lambda x, lam, beta: stats.gumbel_r.cdf(x, np.log(lam) / beta, 1 / beta),
)

# %% [markdown]
# Now take the maximum of a Poisson number of exponential values, for which
# $F(x) = 1 - e^{-\beta x}$. Put that into the Poisson $G$, and divide above and below by
# $e^\lambda$:

# %% tags=["remove-input"]
# The Poisson maximum of exponential lifetimes.
paper.derive(
    """F_W(x) = (exp(lam*(1 - exp(-beta*x))) - 1)/(exp(lam) - 1)
    = (exp(-lam*exp(-beta*x)) - exp(-lam))/(1 - exp(-lam)) = (Gumbel(x) - Gumbel(0))/(1 - Gumbel(0))""",
    given=f"{POISSON}; {EXPONENTIAL}",
)

# %% [markdown]
# The last form is the cdf of a Gumbel value, given that it is above 0. This is exact for every
# $\lambda$, with no limit taken. The part that is cut off, $\Lambda(0) = e^{-\lambda}$, is the
# probability of a year with no flood.
#
# ## Which sampler to use
#
# Much of the four papers is about simulation. A *sampler* turns uniform random numbers $U$ into
# draws from a law, and there are three classic kinds. We write each for the Nidd's worst flood.
#
# **Inversion** solves $G(F(x)) = U$ for $x$. It undoes $G$, and then undoes $F$.
#
# **Composition** acts out the story: draw a count, draw that many floods, and keep the largest.
#
# **Rejection** proposes a single flood $Y$, and keeps it with a probability that favours large
# floods. The proposals have the density $f(x)$, and we want $f(x)\,G'(F(x))$. So we keep them in
# proportion to $G'(F(Y))$, and divide by its greatest value, $G'(1)$, to get a probability. For a
# Poisson count that is $e^{-\lambda S(Y)}$.

# %%
shape, scale = one_flood.shape, one_flood.scale


def F_inverse(u):  # the flood at which the Lomax cdf reaches u
    return scale * ((1 - u) ** (-1 / shape) - 1)


def by_inversion(rng):
    s = np.log(1 + rng.random() * (np.exp(lam) - 1)) / lam  # solve G(s) = U
    return F_inverse(s)


def by_composition(rng):
    n = 0
    while n == 0:
        n = rng.poisson(lam)
    return max(F_inverse(rng.random()) for _ in range(n))


def by_rejection(rng):
    while True:
        Y = F_inverse(rng.random())
        if rng.random() <= np.exp(-lam * (1 + Y / scale) ** -shape):
            return Y


# %% [markdown]
# All three should give the same law. Compare the median excess of their draws with the true one.
# With 20,000 draws, chance alone moves it by about 0.4.

# %%
rng = np.random.default_rng(seed)
draws = {}
for sampler in (by_inversion, by_composition, by_rejection):
    draws[sampler] = [sampler(rng) for _ in range(size)]
    print(f"{sampler.__name__:15} {np.median(draws[sampler]):.1f}")
print(f"{'the truth':15} {worst_flood.median():.1f}")

# %% tags=["hide-input"]
# Test the whole law of each sampler's draws, and draw how each works.
for sampler, values in draws.items():
    assert follows(sampler.__name__, values, worst_flood).passed
figure, (left, middle, right) = panels(3, xlabel="excess $x$, in m³/s", height=2.7)
excesses, rng = np.linspace(0, 200, 200), paper.rng("three ways")

left.plot(excesses, worst_flood.cdf(excesses))
for U in (0.2, 0.55, 0.85):
    x = worst_flood.ppf(U)
    left.plot([0, x, x], [U, U, 0], "k:", linewidth=1.1)
    left.plot(x, 0, "C1o", clip_on=False)
left.set(title="inversion", ylabel="cdf, or $U$", xlim=(0, 200), ylim=(0, 1))

years = np.split(floods[:35], np.cumsum([4, 6, 2, 5, 3, 7, 4]))  # real floods, in made-up years
year_of_flood = np.repeat(np.arange(1, 9), [len(year) for year in years])
middle.plot(np.concatenate(years), year_of_flood, "x", color="0.45", markersize=5)
middle.plot([year.max() for year in years], np.arange(1, 9), "C1o")
middle.set(title="composition", ylabel="year")

alpha = worst_flood.count.mean()
Y = one_flood.rvs(150, rng)
height = rng.random(150) * alpha * one_flood.pdf(Y)
kept = height <= worst_flood.pdf(Y)
right.plot(Y[~kept], height[~kept], "x", color="0.45", markersize=3.5)
right.plot(Y[kept], height[kept], "C1o", markersize=3.5)
right.plot(excesses, worst_flood.pdf(excesses), "C0-", label="density wanted")
right.plot(excesses, alpha * one_flood.pdf(excesses), "k--", linewidth=1.1, label="envelope")
right.set(title="rejection", ylabel="density", xlim=(0, 200))
right.legend()
paper.figure(
    "three-samplers",
    figure,
    "Three panels. Uniform numbers are carried across to a cdf and down to the axis. Eight years of floods have their largest marked. Points lie under an envelope, and those below the true density are marked.",
    "Each orange dot is one draw, and each grey cross is work thrown away. Inversion wastes nothing. Composition discards all but the largest flood of each year (here, real floods dealt into made-up years). "
    "Rejection scatters points under a multiple of one flood's density, the envelope, and discards those above the density that we want.",
)

# %% [markdown]
# | sampler | what it needs | random numbers for one draw | use it when |
# |:--|:--|:--|:--|
# | inversion | the inverses of $G$ and $F$ | 1 | both inverses are known; its cost does not grow with the count |
# | composition | a way to draw a count and a lifetime | $1 + E[N]$, on average | the mean count $E[N]$ is small, or you want a check that needs no algebra |
# | rejection | $G'$, $F$ and a way to draw a lifetime | $2\,E[N]$, on average | you know a density but neither its inverse nor a story to act out |
#
# For these laws, then, invert if you can and compose if you cannot. Rejection is never the cheapest
# here, but it is worth learning, since it serves for densities that the other two cannot reach. In
# `lifelib`, `worst_flood.rvs(1000)` chooses a fast way by itself, and `method="inverse"`,
# `"composition"` or `"rejection"` asks for one.
#
# Inversion and rejection depend on algebra, and a slip in the algebra raises no error: the program
# just draws from another law. [Văduva (2013)](vaduva2013.ipynb#how-to-catch-a-wrong-sampler) shows
# how to catch that.
#
# ## An atlas of the laws
#
# Here is every law in the four papers, and each paper's notebook introduces the lifetimes that it
# uses. The equation numbers lead to its density and cdf. In the book, each call is a link that
# opens the interactive figure on that law.
#
# The hazard's shape depends on the parameters, so we list each shape that we found on a grid of
# them. For example, ↗↘ rises and then falls, and → is flat. In the names, “M–O” is Marshall–Olkin,
# and “complementary” is the customary word for the parallel twin of a series law.

# %% tags=["hide-input"]
# The atlas. The hazard's shapes are computed from the calls as they are shown.
LIFETIMES = {
    "Weibull": "Weibull(nu)",
    "Lomax": "Lomax(a, 1/theta)",
    "Pareto": "Pareto(alpha, mu)",
    "inverse Lomax": "InverseLomax(nu, 1/theta)",
    "Lindley": "Lindley(theta)",
    "exponential": "Exponential(lam)",
}
V, W = "Minimum", "Maximum"
ARRANGED = {V: "series", W: "parallel"}
ATLAS = {  # the system, lifetime and count, the equations, and the usual name
    ("Văduva 2013", "vaduva2013"): [
        (V, "Weibull", "Poisson", "2.4 2.5", "Weibull–Poisson"),
        (W, "Weibull", "Poisson", "2.6 2.7", "complementary Weibull–Poisson"),
        (V, "Weibull", "geometric", "2.8 2.8′", "Weibull–geometric, or M–O Weibull"),
        (W, "Weibull", "geometric", "2.9 2.9′", "M–O Weibull"),
        (V, "Lomax", "geometric", "2.11 2.12", "M–O Lomax"),
        (W, "Lomax", "geometric", "2.13 2.14", "M–O Lomax"),
    ],
    ("Munteanu 2016", "munteanu2016"): [
        (V, "Pareto", "binomial", "9 8", "MinParB, in the paper"),
        (V, "Pareto", "Poisson", "15 14", "MinParP, in the paper"),
        (V, "Pareto", "geometric", "4 2", "M–O Pareto"),
        (V, "Pareto", "logarithmic", "4 2", ""),
        (V, "Pareto", "Pascal", "4 2", ""),
        (V, "Pareto", "negative binomial", "4 2", ""),
    ],
    ("Văduva 2017", "vaduva2017"): [
        (None, "inverse Lomax", None, "3′ 4", "inverse Lomax"),
        (V, "inverse Lomax", "fixed", "11″ 11", ""),
        (W, "inverse Lomax", "fixed", "11″ 11", "inverse Lomax again"),
        (V, "inverse Lomax", "geometric", "14", "M–O inverse Lomax"),
        (W, "inverse Lomax", "geometric", "15", "M–O inverse Lomax"),
        (V, "inverse Lomax", "Poisson", "17", ""),
        (W, "inverse Lomax", "Poisson", "18", ""),
        (V, "inverse Lomax", "binomial", "20", ""),
        (W, "inverse Lomax", "binomial", "21", ""),
    ],
    ("Trandafir 2018", "trandafir2018"): [
        (V, "Lindley", "fixed", "5 4", ""),
        (W, "Lindley", "fixed", "7 6", "exponentiated Lindley"),
        (V, "Lindley", "binomial", "10 11", "Bin-Lindley, in the paper"),
        (W, "Lindley", "binomial", "12 13", "Bin-Lindley, in the paper"),
        (V, "exponential", "fixed", "18 17", "exponential again"),
        (W, "exponential", "fixed", "20 19", "exponentiated exponential"),
        (V, "exponential", "logarithmic", "21 22", "exponential–logarithmic"),
        (W, "exponential", "logarithmic", "23 24", "complementary exponential–logarithmic"),
        (V, "exponential", "Zipf", "27 28", "a hyperexponential law"),
        (W, "exponential", "Zipf", "29 30", ""),
    ],
}
GRID = dict(nu=[0.5, 1, 1.3, 3], a=[0.7, 3], theta=[0.2, 0.9], alpha=[0.7, 3], mu=[1])
GRID |= dict(lam=[0.5, 3, 12], p=[0.03, 0.3, 0.8], n=[2, 10], k=[2])


def shape_of_hazard(law):
    component = getattr(law, "lifetime", law)
    times = component.isf(1 / (1 + np.geomspace(1e-6, 1e12, 150)))
    steps = np.diff(np.log(law.hazard(times)))
    arrows = ["↗" if step > 0 else "↘" for step in steps if abs(step) > 1e-9]
    return "".join(arrow for arrow, _ in groupby(arrows)) or "→"


def shapes_of_hazard(call):
    names = [name for name in compile(call, "call", "eval").co_names if name in GRID]
    settings = product(*(GRID[name] for name in names))
    laws = (built(call, **dict(zip(names, values, strict=True))) for values in settings)
    shapes = sorted(set(map(shape_of_hazard, laws)), key=lambda shape: (len(shape), shape))
    return " or ".join(shapes)


def atlas_row(source, system, lifetime, count, numbers, name):
    title, notebook = source
    links = []
    for number in numbers.split():
        anchor = number.replace(".", "-").replace("′", "p").replace("″", "pp")
        links.append(f"[({number})]({notebook}.ipynb#claim-eq-{anchor})")
    call = LIFETIMES[lifetime]
    shown = f"`{call}`"
    if system:
        parts = call, COUNTS[count][0]
        call = f"{system}({', '.join(parts)})"
        families = "-".join(part.partition("(")[0] for part in parts)
        shown = f"[`{call}`](../index.md#try-{system}-{families})"
    return {
        "lifetime and count": f"{lifetime}, {count} count, in {ARRANGED[system]}"
        if system
        else lifetime,
        "paper": f"{title}: {', '.join(links)}",
        "in `lifelib`": shown,
        "hazard": shapes_of_hazard(call),
        "usual name": name or "–",
    }


table(atlas_row(source, *row) for source, rows in ATLAS.items() for row in rows)

# %% [markdown]
# To fit one of these laws to your own failure times, see [Your data](your_data.ipynb).
#
# ### A key to the notations
#
# Each notebook keeps its paper's symbols, so that you can read the two side by side. The papers
# disagree with one another, and sometimes one letter has two meanings in one paper.
#
# | meaning | here | Văduva 2013 | Munteanu 2016 | Văduva 2017 | Trandafir 2018 |
# |:--|:--|:--|:--|:--|:--|
# | the count | $N$ | $N^*$ | $Z$ | $N^*$ | $N$ |
# | a component's cdf and density | $F$, $f$ | $\Phi$, $\varphi$ | $F_{Par}$, $f_{Par}$ | $F^*$, $f^*$ | $\Phi$, $\varphi$ |
# | the cdf of $V$, for a fixed count | | $\Phi_V$ | $V_z$ | $F^*_V$ | $\Phi_V$ |
# | the cdf of $V$, for a random count | $1 - S_V$ | $F_V$ | $V_{Par}$ | $\Phi_V$ or $\psi_V$ | $F_V$ |
# | the hazard | $h$ | | $h$ | $r$ | |
#
# | letter | Văduva 2013 | Munteanu 2016 | Văduva 2017 | Trandafir 2018 |
# |:--|:--|:--|:--|:--|
# | $\lambda$ | Poisson parameter | Poisson parameter | gamma rate, then Poisson parameter | exponential rate |
# | $\theta$, $\Theta$ | Lomax rate | any count's parameter | inverse Lomax rate | Lindley rate, then the logarithmic count's parameter |
# | $\alpha$ | envelope's constant | Pareto shape | envelope's constant | Zipf exponent |
# | $h$ | density of a proposal | hazard, then a step's number | density of a proposal | |
#
# A *rate* is 1 divided by a *scale*. Trandafir and others call the logarithmic count *Kemp's*.
#
# ## Where these laws come from
#
# The best-known family is that of Marshall and Olkin (1997). They add a parameter $\alpha$ to any
# lifetime, by turning its survival function into $\alpha S/(1 - (1 - \alpha)S)$. That is the rule
# with a geometric count. The series system has $\alpha = p$, and the parallel one has
# $\alpha = 1/p$, so together they cover every positive $\alpha$:

# %% tags=["remove-input"]
# Marshall and Olkin's family.
paper.derive(
    "S_V(x) = p*S(x)/(1 - (1 - p)*S(x)); S_W(x) = 1/p * S(x)/(1 - (1 - 1/p)*S(x))", given=GEOMETRIC
)

# %% [markdown]
# Three papers put exponential components, of rate $\beta$, in series. Each obtains a law with a
# falling hazard. With a geometric count it is the *exponential–geometric* law of Adamidis and Loukas
# (1998):

# %% tags=["remove-input"]
# The three exponential series laws.
paper.derive(
    "f_V(x) = beta*p * exp(-beta*x)/(1 - q*exp(-beta*x))^2", given=f"{GEOMETRIC}; {EXPONENTIAL}"
)
say("With a Poisson count it is the *exponential–Poisson* law of Kuş (2007):")
paper.derive(
    "f_V(x) = lam*beta/(1 - exp(-lam)) * exp(-lam - beta*x + lam*exp(-beta*x))",
    given=f"{POISSON}; {EXPONENTIAL}",
)
say(
    "With a logarithmic count it is the *exponential–logarithmic* law of Tahmasbi and Rezaei (2008), "
    "which we meet again as [(21) of Trandafir and others](trandafir2018.ipynb#claim-eq-21):"
)
paper.derive(
    "f_V(x) = -1/ln(1 - theta) * (beta*theta*exp(-beta*x)/(1 - theta*exp(-beta*x)))",
    given=f"{LOGARITHMIC}; {EXPONENTIAL}",
)

# %% [markdown]
# Weibull components in place of exponential ones give the *Weibull–geometric* law of Barreto-Souza,
# de Morais and Cordeiro (2011), and the *Weibull–Poisson* law of Lu and Shi (2012). With unit scale
# and shape $\nu$, their densities are the two series laws of [Văduva (2013)](vaduva2013.ipynb):

# %% tags=["remove-input"]
# The two Weibull series laws.
paper.derive("f_V(x) = nu*p * x^(nu - 1) * exp(-x^nu)/(1 - q*exp(-x^nu))^2", given=GEOMETRIC)
paper.derive(
    "f_V(x) = nu*lam * exp(-lam)/(1 - exp(-lam)) * x^(nu - 1) * exp(-x^nu + lam*exp(-x^nu))",
    given=POISSON,
)

# %% [markdown]
# Chahkandi and Ganjali (2009) treat the exponential cases all at once, with a count from any *power
# series*. [Munteanu (2016)](munteanu2016.ipynb) does the same for Pareto components, and the two
# families differ only by a logarithm. If $X$ is Pareto, with shape $\alpha$ and least value $\mu$,
# then $\ln(X/\mu)$ is exponential with rate $\alpha$. Taking logarithms does not change which
# component fails first. So the logarithm of Munteanu's lifetime is a minimum of exponential ones:


# %% tags=["remove-input"]
# The logarithm of a Pareto minimum, for each of Munteanu's six counts.
def log_survival(call):
    def truth(x, alpha, mu, lam, p, theta, n, k):
        count = built(call, lam=lam, p=p, theta=theta, n=n, k=k)
        return Minimum(Pareto(alpha, mu), count).sf(mu * np.exp(x))

    return truth


for name in ["Poisson", "geometric", "binomial", "logarithmic", "negative binomial", "Pascal"]:
    call, *_, G = COUNTS[name]
    identity = paper.derivation(
        "log_survives(x) = G(exp(-alpha*x))", given=f"G(s) = {G}", against=log_survival(call)
    )
say(identity)

# %% [markdown]
# Many more pairings have been published; Tahir and Cordeiro (2016) survey them.
#
# ## The four papers
#
# Each notebook follows its paper's sections and equation numbers, derives the results, and tests
# them. All four papers hold some errors, and finding out why a formula fails is a good way to learn
# it. They can be read in any order, but this one builds best:
#
# 1. [Văduva (2013)](vaduva2013.ipynb) writes all three samplers for six laws, and teaches how to
#    test a sampler.
# 2. [Munteanu (2016)](munteanu2016.ipynb) turns the problem round, and estimates the hidden count
#    from failure times by the EM algorithm.
# 3. [Văduva (2017)](vaduva2017.ipynb) builds a lifetime whose mean is infinite, and shows what that
#    does to an average.
# 4. [Trandafir and others (2018)](trandafir2018.ipynb) print six tables of simulations, on which we
#    learn to tell bad luck from a bug.
#
# We worked from machine transcriptions of the papers, so some faults may be our copies' and not the
# authors'. [How we check](../docs/checking.md) explains the marks, and how we decide whose fault it
# is.

# %% tags=["remove-input"]
# The end of the tests.
paper.finish()

# %% [markdown]
# ## Exercises
#
# **1.** A geometric count varies more than a Poisson count with the same mean. Does it predict the
# Nidd's quiet years better?

# %% tags=["hide-input"]
# Solution 1.
uneven = Maximum(one_flood, Geometric(1 / lam))
solution(
    f"A geometric count has the mean $1/p$, so use `Maximum(one_flood, Geometric(1 / {lam:.1f}))`. "
    f"It expects {worst.size * uneven.cdf(quiet):.1f} years below {65 + quiet} m³/s, where {np.sum(worst < quiet)} were seen and the Poisson count expects {worst.size * worst_flood.cdf(quiet):.1f}. "
    f"The Kolmogorov–Smirnov p-value rises to {stats.kstest(worst, uneven.cdf).pvalue:.2f}. "
    "But we chose this count after looking at the maxima, so it is no longer a prediction. The real test would be to count the floods in each year, and our copy of the record has no dates."
)

# %% [markdown]
# **2.** Our floods were Lomax, not exponential. Write their survival function as
# $(1 + \beta x)^{-\alpha}$, and find the law that takes the place of Gumbel's.

# %% tags=["hide-input"]
# Solution 2.
solution(
    "The same steps work, with this cdf in place of Gumbel's:",
    paper.derivation(
        "Frechet(x) = exp(-lam * (1 + beta*x)^-alpha)",
        against=lambda x, lam, alpha, beta: stats.invweibull.cdf(
            x, alpha, -1 / beta, lam ** (1 / alpha) / beta
        ),
    ),
    paper.derivation(
        "F_W(x) = (Frechet(x) - Frechet(0))/(1 - Frechet(0))",
        given=f"{POISSON}; S(x) = (1 + beta*x)^-alpha",
    ),
    "It is *Fréchet's law*, the extreme-value law for heavy tails.",
)

# %% [markdown]
# **3.** A series system has a geometric number of subsystems, with parameter $p$. Each subsystem is
# itself a series system with a geometric count, with parameter $\theta$. What is the law of the total
# number of components?

# %% tags=["hide-input"]
# Solution 3.
solution(
    "Apply the rule twice: the probability that a subsystem is alive goes into the outer $G$.",
    paper.derivation(
        "G(theta*s/(1 - (1 - theta)*s)) = p*theta*s/(1 - (1 - p*theta)*s)", given=GEOMETRIC
    ),
    r"That is the geometric $G$ again, with the parameter $p\theta$. So applying Marshall and Olkin's construction twice gives nothing new.",
)

# %% [markdown]
# ## Bibliography
#
# We have not seen the papers below. We took their details from the reference lists of our four
# papers and from the manuals of R packages. The exponential densities above are those that the
# package VGAM documents, and the Weibull ones are those of the package RelDists, in our notation.
#
# - K. Adamidis and S. Loukas (1998). A lifetime distribution with decreasing failure rate.
#   *Statistics and Probability Letters* 39, 35–42.
# - W. Barreto-Souza, A. L. de Morais and G. M. Cordeiro (2011). The Weibull-geometric distribution.
#   *Journal of Statistical Computation and Simulation* 81, 645–657.
# - M. Chahkandi and M. Ganjali (2009). On some lifetime distributions with decreasing failure rate.
#   *Computational Statistics and Data Analysis* 53, 4433–4440.
# - C. Kuş (2007). A new lifetime distribution. *Computational Statistics and Data Analysis* 51,
#   4497–4509.
# - W. Lu and D. Shi (2012). A new compounding life distribution: the Weibull–Poisson distribution.
#   *Journal of Applied Statistics* 39, 21–38.
# - A. W. Marshall and I. Olkin (1997). A new method for adding a parameter to a family of
#   distributions with application to the exponential and Weibull families. *Biometrika* 84, 641–652.
# - M. H. Tahir and G. M. Cordeiro (2016). Compounding of distributions: a survey and new generalized
#   classes. *Journal of Statistical Distributions and Applications* 3.
# - R. Tahmasbi and S. Rezaei (2008). A two-parameter lifetime distribution with decreasing failure
#   rate. *Computational Statistics and Data Analysis* 52, 3889–3901.
#
# **The data.** The Nidd's flows at Hunsingore Weir are from the Natural Environment Research
# Council's *Flood Studies Report* (1975). Our copies are `nidd.thresh` and `nidd.annual` of the R
# package evir.
