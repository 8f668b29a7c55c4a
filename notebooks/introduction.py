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
# last of its working pumps stops, and the number that are working varies: that is a maximum. The four
# papers in this book are about the laws of such minima and maxima. We call them *compound* laws.
# (Elsewhere that word usually means the law of a random *sum*.)
#
# **What you will learn:** the one rule behind all of them, what a random count does to the risk of
# failure, how to simulate them, and what they are called. You need a first course in probability.
# (We say *law* for “probability distribution”, and *cdf* for “cumulative distribution function”.)
#
# This page is a notebook. Each formula marked ✓ was tested when the page was made.

# %% [markdown] tags=["screen-only"]
# **To edit a formula** in Jupyter, first choose *Run → Run All Cells*, and wait for the end. Then
# click the folded cell above the formula, change it, and press Shift+Enter to see its new verdict.

# %% tags=["remove-input"]
# Is this book's library installed, and new enough?
try:
    import lifelib
except ModuleNotFoundError:
    trouble = "lifelib is not installed."
else:
    if not hasattr(lifelib, "Minimum"):
        trouble = (
            "The installed lifelib is not ours: an unrelated actuarial package has the same name. "
            "First run `%pip uninstall -y lifelib lifelib-papers`."
        )
    elif [int(part) for part in lifelib.__version__.split(".")[:2]] < [0, 4]:
        trouble = f"Your lifelib is version {lifelib.__version__}, and this notebook needs 0.4."
    else:
        trouble = ""
if trouble:
    raise ImportError(
        f"{trouble} Download our package file, lifelib_papers-….whl, from the book's page 'Running "
        "the papers', and put it beside this notebook (in Colab, upload it in the Files pane). With "
        "its name for FILE.whl, run `%pip install --upgrade FILE.whl`, and then restart the kernel. "
        "Do not run `pip install lifelib`."
    )

# %% tags=["parameters"]
seed = 1975
size = 20_000  # draws from each sampler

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

# %% [markdown]
# ## The worst flood of the year
#
# The River Nidd, in Yorkshire, was gauged for 35 years between 1934 and 1969. Call a flow above
# 65 m³/s a flood, and measure each flood by its *excess* over that threshold. Hydrologists call
# such data *peaks over threshold*. The record lists every flood, and also the worst of each year.

# %%
import numpy as np
from scipy import stats

from lifelib import Geometric, Lomax, Maximum, Minimum, Pascal, TruncatedPoisson, data, fit

floods = data.example("nidd_floods").times - 65
worst = data.example("nidd_annual_maxima").times - 65
lam = floods.size / worst.size
print(f"{floods.size} floods in {worst.size} years, or {lam:.1f} a year")

# %% [markdown]
# Put the annual maxima aside, and try to predict them from the floods. First we need the law of one
# flood. Most excesses are small and a few are huge, which suggests the *Lomax* law, a case of the
# *generalized Pareto*. It gives an excess above $x$ the probability
# $(1 + x/\text{scale})^{-\text{shape}}$. We choose the two parameters by *maximum likelihood*: we
# take those under which the observed floods are most probable.

# %%
one_flood = fit(floods, Lomax).distribution
print(f"shape {one_flood.shape:.2f}, scale {one_flood.scale:.0f}")

# %% [markdown]
# Next we need the number of floods in a year. If floods arrive independently, that number is Poisson,
# and we give it the observed mean. A year with no flood would have no worst flood, so we drop the
# value 0; the count is then called *truncated*. `Maximum` joins the two laws into a prediction.

# %%
worst_flood = Maximum(one_flood, TruncatedPoisson(lam))
print(f"median excess: predicted {worst_flood.median():.0f}, seen {np.median(worst):.0f}")


# %% tags=["hide-input"]
# Draw the prediction, and test it on whole records that are simulated and fitted again.
def largest_gap(levels):
    """Kolmogorov's statistic, from the cdf at each of a sample's values."""
    above = np.arange(1, levels.size + 1) / levels.size - np.sort(levels)
    return max(above.max(), 1 / levels.size - above.min())


def misfits(floods, worst, count_with):
    """Repeat this page's steps on a record. How far are its maxima and its floods from their laws?"""
    scales = np.geomspace(10, 10_000, 80)
    logs = np.log1p(floods / scales[:, None]).mean(axis=1)  # 1/shape, for each scale
    best = np.argmin(np.log(logs * scales) + logs)  # where the likelihood is greatest
    flood, count = Lomax(1 / logs[best], scales[best]), count_with(floods.size / worst.size)
    return largest_gap(count.pgf(flood.cdf(worst))), largest_gap(flood.cdf(floods))


def p_values(count_with, records=1000):
    rng, simulated = paper.rng("records"), []
    for counts in count_with(lam).rvs((records, worst.size), rng):
        draws = one_flood.scale * rng.pareto(one_flood.shape, counts.sum())
        maxima = np.maximum.reduceat(draws, (np.cumsum(counts) - counts).astype(np.intp))
        simulated.append(misfits(draws, maxima, count_with))
    return np.mean(np.array(simulated) >= misfits(floods, worst, count_with), axis=0)


p_Poisson, p_floods = p_values(TruncatedPoisson)
p_geometric, _ = p_values(lambda mean: Geometric(1 / mean))
assert p_Poisson < 0.05 < p_geometric and p_floods < 0.05  # as the words below say
uneven = Maximum(one_flood, Geometric(1 / lam))
figure, ax = panels(xlabel="flow $x$, in m³/s", height=3.2)
excesses = np.linspace(0, 270, 300)
ax.plot(65 + excesses, worst_flood.sf(excesses), label="predicted: the worst of a Poisson number")
ax.plot(65 + excesses, uneven.sf(excesses), label="in hindsight: of a geometric number")
ax.plot(65 + excesses, one_flood.sf(excesses), label="one flood")
share_above = 1 - (np.arange(worst.size) + 0.5) / worst.size
ax.plot(65 + np.sort(worst), share_above, "ko", markersize=4, label="the 35 annual maxima")
ax.set_ylabel("probability of a flow above $x$")
ax.legend()
paper.figure(
    "nidd",
    figure,
    "The annual maxima lie close to the predicted curve at high flows and below it at low flows, where the curve for a geometric count is nearer. The curve for one flood is far lower.",
    "The prediction follows the large maxima closely. On the left the dots fall below it: there were more quiet years than it expects.",
)
quiet = 30  # an excess, in m³/s
say(
    f"That takes us most of the way. But in {np.sum(worst < quiet)} years the river stayed below {65 + quiet} m³/s, where we predict {worst.size * worst_flood.cdf(quiet):.0f}. Is that bad luck? "
    "The maxima are among the floods that we fitted, so a textbook test would be too kind. Instead we simulate 1,000 whole records from the model, and repeat our steps on each. "
    f"The share of them whose maxima stray as far from their own prediction is the *p-value*. It is only {p_Poisson:.2f}, so an honest test rejects the model with a Poisson count.\n\n"
    f"Perhaps wet and dry years make the count vary more. A *geometric* count with the same mean does that, and it fits, with a p-value of {p_geometric:.2f}. But we chose it after seeing the maxima, so it is no longer a prediction."
)

# %% [markdown]
# ## One rule
#
# What did `Maximum` compute? From here on we use the language of the four papers, and speak of
# lifetimes. A system has $N$ components, where the *count* $N$ is random and at least 1. Their
# lifetimes are independent of one another and of $N$. Each component has failed by time $x$ with
# probability $F(x)$, and is still alive with probability $S(x) = 1 - F(x)$, its *survival function*.
#
# A **series** system stops at the first failure, so its lifetime is the minimum, called $V$. A
# **parallel** system stops at the last, so its lifetime is the maximum, called $W$.

# %% tags=["hide-input"]
# Draw the two arrangements.
figure, (series, parallel) = panels(2, height=1.5)
lives, box = (5, 2, 8), dict(ha="center", va="center", bbox=dict(facecolor="white", pad=6))
series.plot([-1, 1], [0, 0], "k-o")
parallel.plot([-1, -0.6, np.nan, 0.6, 1], [0] * 5, "k-o", markevery=[0, 4])
for place, life in zip((-1, 0, 1), lives, strict=True):
    series.text(0.6 * place, 0, f"lasts {life}", **box)
    parallel.plot([-0.6, -0.6, 0.6, 0.6], [0, -place, -place, 0], "k-")
    parallel.text(0, -place, f"lasts {life}", **box)
series.set(title=f"series: $V$ = {min(lives)}")
parallel.set(title=f"parallel: $W$ = {max(lives)}")
for ax in (series, parallel):
    ax.set(xlim=(-1.15, 1.15), ylim=(-1.5, 1.5), xlabel="")
    ax.set_axis_off()
paper.figure(
    "series-and-parallel",
    figure,
    "Three components that last 5, 2 and 8. On the left they stand one after another on a single path, and on the right each has a path of its own.",
    "A system works while some path from left to right passes only through living components.",
)

# %% [markdown]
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
# ### The whole rule in NumPy
#
# Here it is as a program. To draw a system's lifetime, we need not draw every component's. The
# greatest of $N$ uniform numbers has the same law as $U^{1/N}$, for one uniform $U$, and the inverse
# of $F$ turns that into a time.


# %%
class System:
    """P[j] is the probability of j components. Each has the cdf F, and the density f."""

    def __init__(self, P, F, f, F_inverse, in_series):
        self.P, self.F, self.f, self.F_inverse, self.in_series = P, F, f, F_inverse, in_series
        self.G = np.polynomial.Polynomial(P)  # G(s) = P[0] + P[1] s + P[2] s² + …

    def cdf(self, x):
        if self.in_series:
            return 1 - self.G(1 - self.F(x))  # it is false that all are alive
        return self.G(self.F(x))  # all have failed

    def pdf(self, x):
        s = 1 - self.F(x) if self.in_series else self.F(x)
        return self.f(x) * self.G.deriv()(s)

    def quantile(self, u):  # undo G by reading its graph backwards, and then undo F
        s = np.linspace(0, 1, 10_001)
        if self.in_series:
            return self.F_inverse(1 - np.interp(1 - u, self.G(s), s))
        return self.F_inverse(np.interp(u, self.G(s), s))

    def draw(self, rng, size):
        N = rng.choice(len(self.P), size, p=self.P)
        greatest = rng.random(size) ** (1 / N)
        return self.F_inverse(1 - greatest if self.in_series else greatest)


# %% [markdown]
# Given the Nidd's two laws, it agrees with `Maximum`. The library's own code is far longer, mainly
# because it stays accurate in the far tails, where $1 - F$ rounds to 0.

# %%
P = TruncatedPoisson(lam).pmf(np.arange(60))
ours = System(P, one_flood.cdf, one_flood.pdf, one_flood.ppf, in_series=False)
print(f"the cdf at 100: ours {ours.cdf(100):.6f}, lifelib's {worst_flood.cdf(100):.6f}")

# %% tags=["remove-input"]
# Test every method against lifelib, in series and in parallel.
for kind, count in product([Minimum, Maximum], [TruncatedPoisson(3), Geometric(0.4), Fixed(2)]):
    part, times = Weibull(1.7), np.linspace(0.05, 1.5, 30)
    plain = System(count.pmf(np.arange(100)), part.cdf, part.pdf, part.ppf, kind is Minimum)
    law = kind(part, count)
    assert np.allclose(
        [plain.cdf(times), plain.pdf(times)], [law.cdf(times), law.pdf(times)], 1e-10, 0
    )
    assert np.allclose(plain.quantile(u := np.array([0.1, 0.5, 0.9])), law.ppf(u), 1e-6, 0)
    assert follows("T", plain.draw(paper.rng("plain"), 50_000), law).passed

# %% [markdown]
# ### The generating function of each count
#
# For most counts the sum $G$ has a closed form. The truncated Poisson count has the Poisson
# probabilities, divided by the probability $1 - e^{-\lambda}$ of a count above 0. Its sum is the
# exponential series, without the first term:

# %% tags=["remove-input"]
# The Poisson G.
paper.derive(
    """G(s) = Sum(exp(-lam)/(1 - exp(-lam)) * (lam^j/factorial(j)) * s^j, (j, 1, oo))
    = 1/(exp(lam) - 1) * Sum((lam*s)^j/factorial(j), (j, 1, oo)) = (exp(lam*s) - 1)/(exp(lam) - 1)""",
    given=POISSON,
)

# %% [markdown]
# The other counts go the same way, by the geometric series, the binomial theorem or the series for a
# logarithm. The *geometric* count is the number of trials up to the first success, when each trial
# succeeds with probability $p$ and fails with probability $q = 1 - p$. The *Pascal* count waits for
# the $k$-th success.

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
# rate of failure among the units that have lasted until now. Wear makes a hazard rise, which is
# called IFR, for *increasing failure rate*. A mixture of frail and sturdy units makes it fall (DFR).
# A hazard that falls and then rises is a *bathtub*. Divide the density of the series system by its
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
# count. A hidden factor that multiplies the hazard, as $N$ does here, is called a *frailty*.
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
# <!-- playground: Minimum(Weibull(shape=2, scale=2), TruncatedPoisson(lam=3)) -->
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
def F_inverse(u):  # the flood at which the Lomax cdf reaches u
    return one_flood.scale * ((1 - u) ** (-1 / one_flood.shape) - 1)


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
        u = rng.random()  # the proposal is Y = F_inverse(u), so S(Y) = 1 - u
        if rng.random() <= np.exp(-lam * (1 - u)):
            return F_inverse(u)


# %% [markdown]
# All three draw from one law, so their medians should differ from its median only by chance.

# %%
rng = np.random.default_rng(seed)
draws = {}
for sampler in (by_inversion, by_composition, by_rejection):
    draws[sampler] = [sampler(rng) for _ in range(size)]
    print(f"{sampler.__name__:15} {np.median(draws[sampler]):.1f}")
print(f"{'the law':15} {worst_flood.median():.1f}")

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
# | sampler | what it needs | work for one draw, on average |
# |:--|:--|:--|
# | inversion | the inverses of $G$ and $F$ | one uniform number |
# | composition | a way to draw a count and a lifetime | a count and $E[N]$ lifetimes, or just one by $U^{1/N}$ |
# | rejection | $G'$, $F$ and a way to draw a lifetime | $E[N]$ proposals, each of two uniform numbers |
#
# For these laws, then, invert if you can and compose if you cannot. Rejection is worth learning for
# the densities that the other two cannot reach. In `lifelib`, `worst_flood.rvs(1000)` chooses a fast
# way by itself.
#
# Inversion and rejection depend on algebra, and a slip in the algebra raises no error: the program
# just draws from another law. [Văduva (2013)](vaduva2013.ipynb#How-to-catch-a-wrong-sampler) shows
# how to catch that.
#
# ## Where these laws come from
#
# Louzada, Bereta and Franco (2012) give the general rule, and Leahu, Munteanu and Cataranciuc (2013)
# give it for counts from a *power series*. The best-known case is older. Marshall and Olkin (1997) add
# a parameter $\alpha$ to any lifetime, by turning its survival function into
# $\alpha S/(1 - (1 - \alpha)S)$. That is the rule with a geometric count, where $\alpha = p$ in series
# and $\alpha = 1/p$ in parallel:

# %% tags=["remove-input"]
# Marshall and Olkin's family.
paper.derive(
    "S_V(x) = p*S(x)/(1 - (1 - p)*S(x)); S_W(x) = 1/p * S(x)/(1 - (1 - 1/p)*S(x))", given=GEOMETRIC
)

# %% [markdown]
# A series law is usually named by its lifetime and its count. So we have the exponential–geometric
# law of Adamidis and Loukas (1998), the exponential–Poisson of Kuş (2007), the
# exponential–logarithmic of Tahmasbi and Rezaei (2008), the Weibull–geometric of Barreto-Souza, de
# Morais and Cordeiro (2011), and the Weibull–Poisson of Lu and Shi (2012). The parallel twin of each
# is called *complementary*.
#
# Chahkandi and Ganjali (2009) treat exponential components with any power-series count, and
# [Munteanu (2016)](munteanu2016.ipynb) does the same for Pareto ones. The two families differ only
# by a logarithm. If $X$ is Pareto, with shape $\alpha$ and least value $\mu$, then $\ln(X/\mu)$ is
# exponential with rate $\alpha$, and taking logarithms does not change which component fails first:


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
# The last chapter, [Your data](your_data.ipynb), fits these laws to real failures.
#
# We worked from machine transcriptions of the papers, so some faults may be our copies' and not the
# authors'. [How we check](../docs/checking.md) explains the marks, and how we decide whose fault it
# is.

# %% [markdown]
# ## Exercises
#
# **1.** Is the count alone to blame for the Nidd's quiet years? Keep the Poisson count, but put the
# share of the real floods below 95 m³/s in place of the Lomax cdf.

# %% tags=["hide-input"]
# Solution 1.
share = np.mean(floods < quiet)
solution(
    f"That share is {share:.3f}, and $35\\,G({share:.3f})$ is {worst.size * worst_flood.count.pgf(share):.1f} years, up from {worst.size * worst_flood.cdf(quiet):.1f} but still short of {np.sum(worst < quiet)}. "
    f"So the Lomax law is partly to blame. It does not fit the floods themselves: {round(1000 * p_floods) or 'none'} of our 1,000 simulated records had floods as far from their fitted law."
)

# %% [markdown]
# **2.** Annual maxima are often fitted by *Gumbel's law*, with the cdf
# $\Lambda(x) = \exp(-\lambda e^{-\beta x})$. Show that it arises from a Poisson number of exponential
# floods of rate $\beta$.

# %% tags=["hide-input"]
# Solution 2.
paper.derivation(
    "Gumbel(x) = exp(-lam*exp(-beta*x))",
    against=lambda x, lam, beta: stats.gumbel_r.cdf(x, np.log(lam) / beta, 1 / beta),
)
solution(
    r"Put $F(x) = 1 - e^{-\beta x}$ into the Poisson $G$, and divide above and below by $e^\lambda$:",
    paper.derivation(
        """F_W(x) = (exp(-lam*exp(-beta*x)) - exp(-lam))/(1 - exp(-lam))
        = (Gumbel(x) - Gumbel(0))/(1 - Gumbel(0))""",
        given=f"{POISSON}; S(x) = exp(-beta*x)",
    ),
    "That is the cdf of a Gumbel value, given that it is above 0. No limit is needed.",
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
# ## An atlas of the laws
#
# This table and the next are for reference. Here is every law in the four papers, with links to its
# formulas. The hazard's shape depends on the parameters, so we list each shape that we found on a grid
# of them, which includes the papers' own. For example, ↘↗ is a bathtub, and → is flat. “M–O” is
# Marshall–Olkin.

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
        (W, "Weibull", "geometric", "2.9 2.9′", "complementary Weibull–geometric, or M–O Weibull"),
        (V, "Lomax", "geometric", "2.11 2.12", "M–O Lomax"),
        (W, "Lomax", "geometric", "2.13 2.14", "M–O Lomax"),
    ],
    ("Munteanu 2016", "munteanu2016"): [
        (V, "Pareto", "binomial", "9 8", "Pareto–binomial, or MinParB"),
        (V, "Pareto", "Poisson", "15 14", "Pareto–Poisson, or MinParP"),
        (V, "Pareto", "geometric", "4 2", "Pareto–geometric, or M–O Pareto"),
        (V, "Pareto", "logarithmic", "4 2", "Pareto–logarithmic"),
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
        (V, "Lindley", "binomial", "10 11", "Lindley–binomial, or Bin-Lindley"),
        (W, "Lindley", "binomial", "12 13", "Lindley–binomial, or Bin-Lindley"),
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
# The values in the papers' own tables, which join the grid for that lifetime's laws.
IN_THE_PAPERS = {
    "Pareto": dict(alpha=[10], n=[4], p=[0.1], lam=[1]),
    "Lindley": dict(theta=[2], n=[5], p=[0.67]),
    "Exponential": dict(lam=[0.8], theta=[0.5, 0.8], n=[5]),
}


def shape_of_hazard(law):
    component = getattr(law, "lifetime", law)
    times = component.isf(1 / (1 + np.geomspace(1e-6, 1e12, 150)))
    steps = np.diff(np.log(law.hazard(times)))
    arrows = ["↗" if step > 0 else "↘" for step in steps if abs(step) > 1e-9]
    return "".join(arrow for arrow, _ in groupby(arrows)) or "→"


def shapes_of_hazard(call):
    names = [name for name in compile(call, "call", "eval").co_names if name in GRID]
    own = next((values for name, values in IN_THE_PAPERS.items() if name in call), {})
    settings = product(*(GRID[name] + own.get(name, []) for name in names))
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
        shown = f"[`{call}`](#try-{system}-{families})"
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
# ## A key to the notations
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
# A *rate* is 1 divided by a *scale*. Trandafir and others call the logarithmic count *Kemp's*. Our
# copy of Văduva (2013) has $\phi$ for the cdf; we write $\Phi$, which is easier to tell from
# $\varphi$.
#
# ## Bibliography
#
# We have not seen the works below. Their details are from the reference lists of our four papers,
# and from the manuals of R packages.
#
# - K. Adamidis and S. Loukas (1998). A lifetime distribution with decreasing failure rate.
#   *Statistics and Probability Letters* 39, 35–42.
# - W. Barreto-Souza, A. L. de Morais and G. M. Cordeiro (2011). The Weibull-geometric distribution.
#   *Journal of Statistical Computation and Simulation* 81, 645–657.
# - M. Chahkandi and M. Ganjali (2009). On some lifetime distributions with decreasing failure rate.
#   *Computational Statistics and Data Analysis* 53, 4433–4440.
# - A. C. Davison and R. L. Smith (1990). Models for exceedances over high thresholds. *Journal of the
#   Royal Statistical Society B* 52, 393–442.
# - A. P. Dempster, N. M. Laird and D. B. Rubin (1977). Maximum likelihood from incomplete data via the
#   EM algorithm. *Journal of the Royal Statistical Society* 39, 1–38.
# - C. Kleiber and S. Kotz (2003). *Statistical Size Distributions in Economics and Actuarial
#   Sciences*. Wiley.
# - C. Kuş (2007). A new lifetime distribution. *Computational Statistics and Data Analysis* 51,
#   4497–4509.
# - A. Leahu, B. Gh. Munteanu and S. Cataranciuc (2013). On the lifetime as the maximum or minimum of
#   the sample with power series distributed size. *ROMAI Journal* 9(2), 119–128.
# - F. Louzada, M. P. E. Bereta and M. A. P. Franco (2012). On the distribution of the minimum or maximum
#   of a random number of i.i.d. lifetime random variables. *Applied Mathematics* 3(4), 350–353.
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
# Council's *Flood Studies Report* (1975). Davison and Smith (1990) is the usual reference. Our copies
# are `nidd.thresh` and `nidd.annual` of the R package evir. Two of its maxima, 86.93 and 189.04, are
# not in its list of floods.

# %% tags=["remove-input"]
# The end of the tests.
assert (65 + worst[~np.isin(worst, floods)]).round(2).tolist() == [86.93, 189.04]
paper.finish()
