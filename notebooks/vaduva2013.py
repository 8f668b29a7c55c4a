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
# # Văduva (2013): six laws, simulated three ways
#
# *A reproduction of* I. Văduva, “On simulation of some life data distributions”, *Analele
# Universității Spiru Haret* IX(1), 2013, 5–16. Our copy has lost its title, so we infer this
# citation from reference 10 of the author's 2017 paper.
#
# A system has a random number of components. The paper derives the law of its lifetime in six
# cases, and gives three ways to simulate each: from the definition, by inverting the cdf, and by
# rejection. It runs none of them. We run all eighteen.
#
# **What we found.** All six densities are right. Two of the six cdfs are not, nor four of the
# inverses, nor two of the acceptance tests. Most of these faults raise no error in a program. They
# quietly return numbers from another law.
#
# **What you will learn:** the three classic ways to simulate a law, and how to catch a sampler that
# is wrong. You need a first course in probability. Section and equation numbers are the paper's. We
# worked from a machine transcription, so “printed” means “printed in our copy”.
#
# | the paper | here | meaning |
# |:--|:--|:--|
# | $\varphi$, $\phi$ | $\varphi$, $\Phi$, and $S = 1 - \Phi$ | density, cdf and survival of one component |
# | $N^*$ | a *count* | the number of components, at least 1 |
# | $L_i$ | | the lifetime of component $i$ |
# | $p$, $q = 1 - p$ | `Geometric(p)` | the geometric count's parameter |
# | $V$, $W$ | `Minimum`, `Maximum` | lifetime of a series system, and of a parallel one |
# | Weibull$(0, 1, \nu)$ | `Weibull(shape)` | $S = e^{-x^\nu}$ |
# | Lomax$(a, \theta)$ | `Lomax(shape, scale)`, scale $= 1/\theta$ | $S = (1 + \theta x)^{-a}$ |
# | PW, GW, GL | | Poisson–Weibull, geometric–Weibull, geometric–Lomax |

# %% tags=["hide-input"]
import numpy as np
import sympy as sp
from scipy import stats
from sympy import Sum, binomial, exp, factorial, log, oo

from lifelib import Geometric, Lomax, Maximum, Minimum, TruncatedPoisson, Weibull
from lifelib.paper import (
    Fault,
    Paper,
    close,
    follows,
    holds,
    numeric,
    panels,
    say,
    table,
    together,
    verdicts,
    within_errors,
)

# %% tags=["parameters"]
seed = 2013
size = 50_000  # draws, or proposals, in each simulation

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
# almost never raises an alarm. `numeric` turns a SymPy formula into a NumPy function. The paper
# gives no numbers, so for simulations and pictures we choose the values in `example`.

# %%
x, t, U, nu, a, theta, lam, p = sp.symbols("x t U nu a theta lambda p", positive=True)
n, k = sp.symbols("n k", integer=True, positive=True)
q = 1 - p

ranges = {x: (0.1, 1.5), nu: (0.6, 2.5), a: (0.5, 4), theta: (0.3, 2), lam: (0.3, 4)}
paper = Paper("vaduva2013", seed, ranges | {p: (0.35, 0.9), n: (2, 7)})
example = {nu: 1.5, a: 3, theta: 2, lam: 2, p: 0.3}

# %% [markdown]
# ## 1. The ingredients
#
# With $n$ independent components, a series system lasts until $V = \min L_i$ and a parallel one
# until $W = \max L_i$; that is (1.1). $V$ exceeds $x$ only if all the components do, and $W$ is below
# $x$ only if all are. So
#
# $$P(V \le x) = 1 - S^n, \qquad P(W \le x) = \Phi^n, \tag{1.2}$$
#
# with the densities $n\varphi S^{n-1}$ and $n\varphi\Phi^{n-1}$ of (1.3). We check these another way,
# by counting how many components have failed. The components are Weibull or Lomax.

# %%
S_W, S_L = exp(-(x**nu)), (1 + theta * x) ** -a
phi_W, phi_L = nu * x ** (nu - 1) * exp(-(x**nu)), a * theta / (1 + theta * x) ** (a + 1)


def area(density, upper=oo):
    return sp.integrate(density.subs(x, t), (t, 0, upper))


Phi = 1 - S_L
exactly_k_failed = binomial(n, k) * Phi**k * (1 - Phi) ** (n - k)
fixed_n = Sum(exactly_k_failed, (k, 1, n)), exactly_k_failed.subs(k, n)
weibull_area, lomax_area = area(phi_W), sp.limit(area(phi_L, x), x, oo)
verdicts(
    paper.define("eq-1.1", "$V$ is the minimum and $W$ the maximum"),
    paper.formula("eq-1.2", "Their cdfs for a fixed $n$", fixed_n, (1 - (1 - Phi) ** n, Phi**n)),
    paper.formula(
        "eq-1.3",
        "Their densities",
        tuple(cdf.diff(x) for cdf in fixed_n),
        (n * phi_L * (1 - Phi) ** (n - 1), n * phi_L * Phi ** (n - 1)),
    ),
    paper.formula("eq-1.11", "The Weibull density has area 1", 1, weibull_area),
    paper.formula("eq-1.12", "The Weibull cdf", area(phi_W, x), 1 - S_W),
    paper.formula("eq-1.13", "The Lomax density has area 1", 1, lomax_area),
    paper.formula("eq-1.14", "The Lomax cdf", area(phi_L, x), 1 - S_L),
)

# %% [markdown]
# If $U$ is uniform on $(0, 1)$, then $F^{-1}(U)$ has the cdf $F$. The paper's two inverses,
#
# $$(-\ln U)^{1/\nu} \qquad\text{and}\qquad \frac{U^{-1/a} - 1}{\theta}, \tag{1.12', 1.14'}$$
#
# in fact solve $S(x) = U$. So they are not the quantile functions. They are sound samplers all the
# same, because $1 - U$ is uniform too, and we count them as confirmed.

# %%
weibull, lomax = Weibull(1.5), Lomax(3, scale=1 / 2)


def by_inversion(formula):
    return lambda rng, how_many=size: numeric(formula, U, example)(rng.random(how_many))


draw_weibull, draw_lomax = (
    by_inversion((-log(U)) ** (1 / nu)),
    by_inversion(((1 / U) ** (1 / a) - 1) / theta),
)
verdicts(
    paper.sampler("eq-1.12'", "Weibull by inversion", {"L": weibull}, draw_weibull),
    paper.sampler("eq-1.14'", "Lomax by inversion", {"L": lomax}, draw_lomax),
)

# %% [markdown]
# ### The counts
#
# A system needs at least one component, so the paper removes the value 0 from a Poisson count and
# from a geometric one:
#
# $$P(N^* = k) = \frac{1}{e^\lambda - 1}\frac{\lambda^k}{k!}, \qquad k = 1, 2, \dots \tag{1.4}$$
#
# $$P(N^* = k) = pq^{k-1},
# \qquad k = 1, 2, \dots \tag{1.5}$$
#
# Our copy of (1.4) has $e^{\lambda - 1}$ for $e^\lambda - 1$. Later formulas have it right, so this
# is probably the transcription. The untruncated Poisson (1.6) and binomial (1.7) laws are standard,
# and so is the geometric (1.9), $P(N = j) = pq^j$ from $j = 0$. Its cdf is
#
# $$P(N < n) = \sum_{j=0}^{n-1} pq^j = 1 - q^n. \tag{1.10}$$
#
# The paper starts that sum at 1, but reaches the right result.

# %%
poisson, geometric = lam**k / factorial(k) / (exp(lam) - 1), p * q ** (k - 1)
j = sp.Symbol("j", integer=True, nonnegative=True)
below_n = 1 - Sum(p * q**j, (j, n, oo))
verdicts(
    paper.formula(
        "eq-1.4",
        "The truncated Poisson count sums to 1",
        1,
        Sum(lam**k / factorial(k) / exp(lam - 1), (k, 1, oo)),
        Sum(poisson, (k, 1, oo)),
        Fault(
            "The probabilities do not add up to 1.",
            r"the divisor $e^{\lambda - 1}$",
            r"the divisor $e^\lambda - 1$",
            transcription=True,
        ),
    ),
    paper.formula("eq-1.5", "So does the truncated geometric", 1, Sum(geometric, (k, 1, oo))),
    paper.formula(
        "eq-1.6", "And the Poisson", 1, Sum(lam**j / factorial(j) * exp(-lam), (j, 0, oo)).doit()
    ),
    paper.formula(
        "eq-1.7", "And the binomial", 1, Sum(binomial(n, j) * p**j * q ** (n - j), (j, 0, n))
    ),
    paper.formula("eq-1.9", "And the geometric", 1, Sum(p * q**j, (j, 0, oo))),
    paper.formula("eq-1.10", "The geometric $P(N < n)$", below_n, 1 - q**n),
    paper.formula(
        "eq-1.10-step",
        "The sum in (1.10)",
        below_n,
        Sum(p * q**j, (j, 1, n - 1)),
        Sum(p * q**j, (j, 0, n - 1)),
        Fault("None, if the reader goes on to the final form.", "a sum from 1.", "a sum from 0."),
    ),
)

# %% [markdown]
# Inverting (1.10) gives the geometric generator $\lfloor\ln U/\ln q\rfloor$. To remove the zeros of
# any generator, the paper draws again until the result is positive. Both work.


# %%
def draw_geometric(rng, how_many, p=0.3):
    return np.floor(np.log(rng.random(how_many)) / np.log(1 - p)).astype(int)


def draw_poisson(rng, how_many, lam=2):
    """Exact: the least k at which the cdf reaches U."""
    return np.searchsorted(stats.poisson.cdf(np.arange(100), lam), rng.random(how_many))


def truncated(draw, rng):
    N = draw(rng, size)
    while (zero := N <= 0).any():
        N[zero] = draw(rng, zero.sum())
    return N


counts = {"Poisson": TruncatedPoisson(2), "geometric": Geometric(0.3)}
verdicts(
    paper.sampler(
        "algorithm-geometric-inverse",
        "The geometric generator",
        {"N": stats.geom(0.3, loc=-1)},
        lambda rng: draw_geometric(rng, size),
    ),
    paper.sampler(
        "algorithm-truncation",
        "Draw until positive",
        counts,
        lambda rng: (truncated(draw_poisson, rng), truncated(draw_geometric, rng)),
    ),
)

# %% [markdown]
# **A Poisson count from a normal one.** The paper's Poisson generator is not the exact one above. It
# chains two approximations: Poisson is nearly binomial with large $n$ and $np = \lambda$, and
#
# $$Z = \frac{N - np}{\sqrt{npq}} \tag{1.8}$$
#
# is nearly standard normal. So it rounds $np + Z\sqrt{npq}$ to the nearest integer. The paper says
# that this is approximate, but asks only that $n$ be large. The second step needs $npq$ to be
# large, not just $n$, and here $npq \approx \lambda$. We hold (1.8) to the Berry–Esseen bound, the
# standard measure of a normal approximation: the cdf of $Z$ is within $0.48(p^2 + q^2)/\sqrt{npq}$
# of the normal one. That is true, but at $\lambda = 2$ it allows a gap of a third, and there the
# generator fails.


# %%
def nearly_normal(standardise):
    N, checks = np.arange(1001), []
    for chance in (0.002, 0.1, 0.5):
        gap = np.abs(
            stats.binom.cdf(N, 1000, chance) - stats.norm.cdf(standardise(N, 1000, chance))
        ).max()
        checks.append(
            gap <= 0.48 * (chance**2 + (1 - chance) ** 2) / np.sqrt(1000 * chance * (1 - chance))
        )
    return holds("the Berry–Esseen bound is met", all(checks))


def poisson_by_normal(rng, lam=2, n=10**6):
    p = lam / n
    return np.rint(n * p + rng.standard_normal(size) * np.sqrt(n * p * (1 - p))).astype(int)


verdicts(
    paper.check(
        "eq-1.8",
        "The normal approximation meets its error bound",
        nearly_normal,
        lambda N, n, p: (N - n * p) / np.sqrt(n * p * (1 - p)),
    ),
    paper.sampler(
        "algorithm-poisson-by-normal",
        "The Poisson generator",
        {"N": stats.poisson(2)},
        printed=poisson_by_normal,
        corrected=lambda rng: draw_poisson(rng, size),
        fault=Fault(
            r"The counts are only roughly Poisson unless $\lambda$ is large, and some are negative.",
            printed=r"round $np + Z\sqrt{npq}$, with $n$ large.",
            true="an exact generator, such as inversion of the Poisson cdf.",
        ),
    ),
)

# %% [markdown]
# How bad is it? The *total-variation* error is the most by which the probability of any event is
# wrong. We can compute it exactly, both before and after the zeros and negatives are thrown away.


# %% tags=["hide-input"]
def total_variation(lam, least):
    N = np.arange(max(least, int(lam - 12 * lam**0.5 - 12)), lam + 12 * lam**0.5 + 12)
    rounded = np.diff(stats.norm.cdf([N - 0.5, N + 0.5], lam, lam**0.5), axis=0)[0]
    exact = stats.poisson.pmf(N, lam)
    return np.abs(rounded / rounded.sum() - exact / exact.sum()).sum() / 2


figure, ax = panels(xlabel=r"$\lambda$")
rates = np.geomspace(0.3, 1000, 50)
ax.loglog(rates, [total_variation(rate, -100) for rate in rates], label="the Poisson count")
ax.loglog(rates, [total_variation(rate, 1) for rate in rates], label="after truncation")
ax.set_ylabel("total-variation error")
ax.legend()
paper.figure(
    "poisson-by-normal",
    figure,
    "The error falls slowly with lambda, along a line of slope minus one half on log axes.",
)
say(
    rf"At $\lambda = 2$ the error is {total_variation(2, -100):.1%} before truncation and {total_variation(2, 1):.1%} after it. "
    r"The dip below $\lambda = 1$ is luck: there the rounded normal happens to give a count of 1 the right chance. "
    rf"For large $\lambda$ the error falls only like $1/\sqrt\lambda$, and at 100 it is still {total_variation(100, -100):.1%}. "
    "From here on we use the exact generator."
)

# %% [markdown]
# ## 2. The six laws
#
# Average the fixed-$n$ densities over the count:
#
# $$f_V = \varphi\sum_k P(N^* = k)\,kS^{k-1}, \tag{2.1}$$
#
# $$f_W = \varphi\sum_k P(N^* = k)\,k\Phi^{k-1}. \tag{2.2}$$
#
# Both sums are the derivative of the count's *generating function* $G(s) = \sum_k P(N^* = k)s^k$. So
#
# $$F_V = 1 - G(S), \quad f_V = \varphi\,G'(S), \qquad F_W = G(\Phi), \quad f_W = \varphi\,G'(\Phi).$$
#
# Our yardstick is the unsummed series: the average of (1.2) over the count, and its derivative. The
# paper's Lemma 1, $\sum_k k\rho^{k-1} = (1 - \rho)^{-2}$, is the geometric series differentiated.

# %%
pairings = {
    "PW": (poisson, S_W, phi_W),
    "GW": (geometric, S_W, phi_W),
    "GL": (geometric, S_L, phi_L),
}
F = {}
for name, (pmf, S, _) in pairings.items():
    F["V", name] = 1 - Sum(pmf * S**k, (k, 1, oo))
    F["W", name] = Sum(pmf * (1 - S) ** k, (k, 1, oo))
f = {case: cdf.diff(x) for case, cdf in F.items()}

verdicts(
    paper.formula(
        "eq-2.1",
        "Density of $V$ as a sum",
        f["V", "PW"],
        Sum(poisson * k * phi_W * S_W ** (k - 1), (k, 1, oo)),
    ),
    paper.formula(
        "eq-2.2",
        "Density of $W$ as a sum",
        f["W", "PW"],
        Sum(poisson * k * phi_W * (1 - S_W) ** (k - 1), (k, 1, oo)),
    ),
    paper.formula("eq-2.3", "The Weibull density again", (1 - S_W).diff(x), phi_W),
    paper.formula("eq-2.10", "The Lomax density again", (1 - S_L).diff(x), phi_L),
    paper.formula(
        "lemma-1", r"The series, at $\rho = q$", Sum(k * q ** (k - 1), (k, 1, oo)), 1 / (1 - q) ** 2
    ),
)

# %% [markdown]
# ### 2.1 Poisson count
#
# The exponential series gives $G(s) = (e^{\lambda s} - 1)/(e^\lambda - 1)$. With $S = e^{-x^\nu}$,
#
# $$f_V = \frac{\lambda\varphi\,e^{\lambda S}}{e^\lambda - 1}, \qquad
# F_V = \frac{e^\lambda - e^{\lambda S}}{e^\lambda - 1}, \tag{2.4, 2.5}$$
#
# $$f_W = \frac{\lambda\varphi\,e^{\lambda(1 - S)}}{e^\lambda - 1}, \qquad
# F_W = \frac{e^{\lambda(1 - S)} - 1}{e^\lambda - 1}. \tag{2.6, 2.7}$$
#
# **A cdf that falls.** The paper prints (2.7) with $e^{\lambda S}$. That function starts at 1 and
# falls to 0. It is $G(S)$, the survival function of $V$.

# %%
c = exp(lam) - 1
verdicts(
    paper.formula("eq-2.4", "Density of $V$, PW", f["V", "PW"], lam / c * phi_W * exp(lam * S_W)),
    paper.formula("eq-2.5", "Cdf of $V$, PW", F["V", "PW"], (exp(lam) - exp(lam * S_W)) / c),
    paper.formula(
        "eq-2.6", "Density of $W$, PW", f["W", "PW"], lam / c * phi_W * exp(lam * (1 - S_W))
    ),
    paper.formula(
        "eq-2.7",
        "Cdf of $W$, PW",
        F["W", "PW"],
        (exp(lam * S_W) - 1) / c,
        (exp(lam * (1 - S_W)) - 1) / c,
        Fault("It falls from 1 to 0: it is the survival function of $V$."),
    ),
)

# %% [markdown]
# ### 2.2 Geometric count
#
# Now $G(s) = ps/(1 - qs)$ and, by Lemma 1, $G'(s) = p/(1 - qs)^2$. For any lifetime, then,
#
# $$f_V = \frac{p\varphi}{(1 - qS)^2}, \qquad F_V = \frac{1}{q} - \frac{p}{q}\,\frac{1}{1 - qS}, \tag{2.8, 2.8'}$$
#
# $$f_W = \frac{p\varphi}{(p + qS)^2}, \qquad F_W = \frac{p}{q}\,\frac{1}{p + qS} - \frac{p}{q}. \tag{2.9, 2.9'}$$
#
# Those equation numbers belong to the Weibull case. For Lomax components put $S = 1/y$, with
# $y = (1 + \theta x)^a$. Write $y'$ for its derivative, and the laws shorten to
#
# $$f_V = \frac{py'}{(y - q)^2}, \qquad F_V = 1 - \frac{p}{y - q}, \tag{2.11, 2.12}$$
#
# $$f_W = \frac{py'}{(py + q)^2}, \qquad F_W = 1 - \frac{1}{py + q}. \tag{2.13, 2.14}$$
#
# **A missing $q$.** The printed (2.8′) has $1 - S$ in place of $1 - qS$, which sends it to
# $-\infty$ at $x = 0$. The paper's (3.3) inverts this faulty form, so the slip is the paper's and
# not our copy's.

# %%
y = (1 + theta * x) ** a
dy = a * theta * (1 + theta * x) ** (a - 1)
verdicts(
    paper.formula("eq-2.8", "Density of $V$, GW", f["V", "GW"], p * phi_W / (1 - q * S_W) ** 2),
    paper.formula(
        "eq-2.8'",
        "Cdf of $V$, GW",
        F["V", "GW"],
        1 / q - p / q / (1 - S_W),
        1 / q - p / q / (1 - q * S_W),
        Fault(
            "The cdf is negative for small $x$.",
            r"$\frac{1}{q} - \frac{p}{q}\cdot\frac{1}{1 - e^{-x^\nu}}$",
            r"$\frac{1}{q} - \frac{p}{q}\cdot\frac{1}{1 - qe^{-x^\nu}}$",
        ),
    ),
    paper.formula("eq-2.9", "Density of $W$, GW", f["W", "GW"], p * phi_W / (p + q * S_W) ** 2),
    paper.formula("eq-2.9'", "Cdf of $W$, GW", F["W", "GW"], p / q / (p + q * S_W) - p / q),
    paper.formula("eq-2.11", "Density of $V$, GL", f["V", "GL"], p * dy / (y - q) ** 2),
    paper.formula("eq-2.12", "Cdf of $V$, GL", F["V", "GL"], 1 - p / (y - q)),
    paper.formula("eq-2.13", "Density of $W$, GL", f["W", "GL"], p * dy / (p * y + q) ** 2),
    paper.formula("eq-2.14", "Cdf of $W$, GL", F["W", "GL"], 1 - 1 / (p * y + q)),
)

# %% [markdown]
# The paper has no pictures, so here are the six laws, each beside its single component. A series
# system fails sooner than one component and a parallel system later. The lower row shows the
# *hazard*, the density divided by the survival: the rate of failure among the units still running.
# In old age the hazards meet, because a system that has lasted that long most likely has just one
# component running.

# %% tags=["hide-input"]
parts = {
    "PW": (weibull, counts["Poisson"]),
    "GW": (weibull, counts["geometric"]),
    "GL": (lomax, counts["geometric"]),
}
laws = {
    (letter, name): system(*parts[name])
    for name in parts
    for letter, system in (("V", Minimum), ("W", Maximum))
}
titles = {
    "PW": r"PW: $\lambda$ = 2, $\nu$ = 1.5",
    "GW": r"GW: $p$ = 0.3, $\nu$ = 1.5",
    "GL": r"GL: $p$ = 0.3, $a$ = 3, $\theta$ = 2",
}
reach = {"PW": 3, "GW": 3, "GL": 1}

figure, axes = panels(3, 2)
for column, name in zip(axes.T, parts, strict=True):
    times = np.linspace(0, reach[name], 300)
    for ax, function in zip(column, ("pdf", "hazard"), strict=True):
        for label, law in {
            "series, $V$": laws["V", name],
            "parallel, $W$": laws["W", name],
            "one component": parts[name][0],
        }.items():
            ax.plot(times, getattr(law, function)(times), label=label)
        ax.set_ylabel("density" if function == "pdf" else "hazard")
    column[0].set_title(titles[name])
axes[0, 0].legend(handlelength=1.8)
paper.figure(
    "six-laws",
    figure,
    "Densities and hazards for three pairings. The series hazard lies above the component's, the parallel one below, and all three converge.",
)

# %% [markdown]
# ## 3. Three ways to simulate
#
# ### 3.1 Composition
#
# The first way is the definition: draw a count, draw that many lifetimes, and keep the least or the
# greatest. It uses none of Section 2's formulas, so it tests `lifelib`'s six laws as well.


# %%
def composition(rng, draw_count, draw_lifetimes):
    N = truncated(draw_count, rng)
    L, first = draw_lifetimes(rng, N.sum()), np.cumsum(N) - N
    return np.minimum.reduceat(L, first), np.maximum.reduceat(L, first)


generators = {
    "PW": (draw_poisson, draw_weibull),
    "GW": (draw_geometric, draw_weibull),
    "GL": (draw_geometric, draw_lomax),
}
named_laws = {f"{letter}, {name}": law for (letter, name), law in laws.items()}
paper.sampler(
    "algorithm-composition",
    "All six from the definition",
    named_laws,
    lambda rng: [draws for pair in generators.values() for draws in composition(rng, *pair)],
)

# %% [markdown]
# ### 3.2 Inversion
#
# Solve $F(x) = U$ in two stages. First find the component's survival $S$, where
# $c = e^\lambda - 1$:
#
# | | for $V$ | for $W$ |
# |:--|:--|:--|
# | Poisson | $S = \frac{1}{\lambda}\ln(e^\lambda - cU)$ | $S = 1 - \frac{1}{\lambda}\ln(1 + cU)$ |
# | geometric | $S = \dfrac{1 - U}{1 - qU}$ | $S = \dfrac{p(1 - U)}{p + qU}$ |
#
# Then $x = (-\ln S)^{1/\nu}$ for Weibull components, and $x = (S^{-1/a} - 1)/\theta$ for Lomax ones.
# The paper's (3.1)–(3.6) should be these six. Four are not:
#
# - **(3.2)** inverts the faulty (2.7), and so lacks the “$1 -$”. It samples $V$, not $W$.
# - **(3.3)** inverts the faulty (2.8′), and has $S = q(1 - U)/(1 - qU)$. As $S$ never exceeds $q$,
#   no system fails early.
# - **(3.4)** has $q(1 - U)$ for $p(1 - U)$. If $q > p$, then $S$ can exceed 1, and $x$ is not real.
# - **(3.6)** repeats (3.5), so it too samples $V$ in place of $W$.
#
# In (3.1) and (3.2) the paper writes the factor $1/\lambda$ as an exponent. We read it as inside
# the inner logarithm, where $\ln(z^{1/\lambda}) = \frac{1}{\lambda}\ln z$. An inverse is right if
# feeding it the true cdf at $x$ gives $x$ back.


# %%
def weibull_time(S):
    return (-log(S)) ** (1 / nu)


def lomax_time(S):
    return ((1 / S) ** (1 / a) - 1) / theta


printed = {
    ("V", "PW"): weibull_time(log((exp(lam) - U * c) ** (1 / lam))),
    ("W", "PW"): weibull_time(log((1 + U * c) ** (1 / lam))),
    ("V", "GW"): weibull_time(q * (1 - U) / (1 - q * U)),
    ("W", "GW"): weibull_time(q * (1 - U) / (p + q * U)),
    ("V", "GL"): lomax_time((1 - U) / (1 - q * U)),
    ("W", "GL"): lomax_time((1 - U) / (1 - q * U)),
}
corrected = printed | {
    ("W", "PW"): weibull_time(1 - log(1 + U * c) / lam),
    ("V", "GW"): weibull_time((1 - U) / (1 - q * U)),
    ("W", "GW"): weibull_time(p * (1 - U) / (p + q * U)),
    ("W", "GL"): lomax_time(p * (1 - U) / (p + q * U)),
}

# %% tags=["hide-input"]
faults = {
    ("W", "PW"): Fault(
        "It samples the series system in place of the parallel one.",
        r"$\{-\ln[\frac{1}{\lambda}\ln(1 + U(e^\lambda - 1))]\}^{1/\nu}$",
        r"$\{-\ln[1 - \frac{1}{\lambda}\ln(1 + U(e^\lambda - 1))]\}^{1/\nu}$",
    ),
    ("V", "GW"): Fault(
        r"No draw is below $(-\ln q)^{1/\nu}$, so early failures vanish.",
        r"$[-\ln\frac{q(1 - U)}{1 - qU}]^{1/\nu}$",
        r"$[-\ln\frac{1 - U}{1 - qU}]^{1/\nu}$",
    ),
    ("W", "GW"): Fault(
        "Draws are too small or NaN if $q > p$, and too large if $q < p$.",
        r"$[-\ln\frac{q(1 - U)}{p + qU}]^{1/\nu}$",
        r"$[-\ln\frac{p(1 - U)}{p + qU}]^{1/\nu}$",
    ),
    ("W", "GL"): Fault(
        "It samples the series system in place of the parallel one.",
        r"$\frac{1}{\theta}[(\frac{1 - qU}{1 - U})^{1/a} - 1]$",
        r"$\frac{1}{\theta}[(\frac{p + qU}{p(1 - U)})^{1/a} - 1]$",
    ),
}
verdicts(
    *(
        paper.formula(
            f"eq-3.{number}",
            "Inverse for ${}$, {}".format(*case),
            x,
            printed[case].subs(U, F[case]),
            corrected[case].subs(U, F[case]),
            faults.get(case),
        )
        for number, case in enumerate(laws, 1)
    ),
    paper.sampler(
        "algorithm-inverse",
        "All six by inversion",
        named_laws,
        printed=lambda rng: [by_inversion(printed[case])(rng) for case in laws],
        corrected=lambda rng: [by_inversion(corrected[case])(rng) for case in laws],
        fault=Fault(
            "Four of the six samplers draw from another law.",
            "the method with (3.1)–(3.6).",
            "the same method, with (3.2), (3.3), (3.4) and (3.6) corrected.",
        ),
    ),
)

# %% [markdown]
# This is what a reader who codes those four formulas really samples. The bars should follow the
# line. Those of (3.4) cover less area, because a draw that is not a number (NaN) has no bar.


# %% tags=["hide-input"]
def against_the_truth(ax, draws, case, title, until):
    edges = np.linspace(0, until, 50)
    ax.stairs(
        np.histogram(draws, edges)[0] / draws.size / edges[1],
        edges,
        fill=True,
        color="C1",
        alpha=0.45,
        label="as printed",
    )
    ax.plot(times := np.linspace(0, until, 300), laws[case].pdf(times), "C0-", label="true density")
    lost = np.isnan(draws).mean()
    ax.set(
        title="{}: ${}$, {}".format(title, *case) + (f" ({lost:.0%} are NaN)" if lost else ""),
        ylabel="density",
    )
    ax.legend()


figure, axes = panels(2, 2)
for ax, case, title in zip(axes.flat, faults, ["(3.2)", "(3.3)", "(3.4)", "(3.6)"], strict=True):
    with np.errstate(invalid="ignore"):
        against_the_truth(
            ax, by_inversion(printed[case])(paper.rng(title)), case, title, reach[case[1]]
        )
paper.figure(
    "faulty-inverses",
    figure,
    "Four histograms from the printed inverses, none of which follows the true density drawn over it.",
)

# %% [markdown]
# ### 3.3 Rejection
#
# **Theorem 1.** Suppose that we can draw from a density $h$, and that $f/h \le \alpha$ everywhere;
# this is (3.7). Propose $Y$ from $h$, and accept it if
#
# $$U \le \frac{f(Y)}{\alpha\,h(Y)}. \tag{3.8}$$
#
# A proposal lands near $x$ and is accepted with probability
# $h(x)\cdot f(x)/(\alpha h(x))\,dx = f(x)\,dx/\alpha$. So the accepted values have the density $f$,
# and their share is $p_a = 1/\alpha$, which is (3.9). We try this first on a law from outside the
# paper: $f = 6x(1 - x)$ under a flat $h$.


# %%
def rejection(rng, propose, chance):
    """The accepted values among `size` proposals."""
    Y = propose(rng)
    return Y[rng.random(size) <= chance(Y)]


def accepts(name, accepted, predicted):
    return within_errors(
        name, accepted.size / size, predicted, np.sqrt(predicted * (1 - predicted) / size)
    )


def hump(rng):
    return rejection(rng, lambda rng: rng.random(size), lambda Y: 6 * Y * (1 - Y) / 1.5)


verdicts(
    paper.sampler(
        "theorem-1", "Accepted values have the density $f$", {"X": stats.beta(2, 2)}, hump
    ),
    paper.check(
        "eq-3.9",
        r"The share accepted is $1/\alpha$",
        lambda p_a: accepts("share", hump(paper.rng("hump")), p_a),
        1 / 1.5,
    ),
)

# %% [markdown]
# For the six laws the paper proposes a single component's lifetime, $h = \varphi$. That is a neat
# choice. The ratio $f/h$ is $G'(S)$ for $V$ and $G'(\Phi)$ for $W$, and $G'$ is greatest at 1, where
# it is the mean count. So $\alpha = E\,N^*$ every time:
#
# $$\alpha = \frac{\lambda e^\lambda}{e^\lambda - 1} \quad\text{(Poisson)}, \tag{3.10'}$$
#
# $$\alpha = \frac{1}{p} \quad\text{(geometric)}. \tag{3.12, 3.14'}$$
#
# The picture shows each envelope $\alpha h$. It touches $f_V$ at the start, and closes in on $f_W$
# in the tail.

# %% tags=["hide-input"]
figure, axes = panels(3)
for ax, (name, (part, count)) in zip(axes, parts.items(), strict=True):
    times = np.linspace(0.003, reach[name], 300)
    for label, values in {
        "$f_V$": laws["V", name].pdf(times),
        "$f_W$": laws["W", name].pdf(times),
        r"envelope $\alpha h$": count.mean() * part.pdf(times),
    }.items():
        ax.semilogy(times, values, label=label)
    ax.set(title=titles[name], ylabel="density")
axes[0].legend()
paper.figure(
    "envelopes",
    figure,
    "On log axes, each envelope lies above both densities, touching one at the start and nearing the other in the tail.",
)

mean_P, mean_G = (Sum(k * pmf, (k, 1, oo)) for pmf in (poisson, geometric))
alpha = {"PW": lam * exp(lam) / c, "GW": 1 / p, "GL": 1 / p}


def is_the_least_bound(alpha):
    def greatest_ratio(law):
        times = np.r_[
            law.lifetime.ppf(levels := np.geomspace(1e-14, 0.5, 100)), law.lifetime.isf(levels)
        ]
        return np.max(law.pdf(times) / law.lifetime.pdf(times))

    return together(
        *(
            close(f"{letter}, {name}", float(alpha[name].subs(example)), greatest_ratio(law))
            for (letter, name), law in laws.items()
        )
    )


def by_the_general_rule(rng):
    return [
        rejection(
            rng,
            generators[name][1],
            lambda Y, law=law: law.pdf(Y) / (law.count.mean() * law.lifetime.pdf(Y)),
        )
        for (_, name), law in laws.items()
    ]


verdicts(
    paper.check(
        "eq-3.7", r"$\alpha$ is the greatest $f/h$, in all six cases", is_the_least_bound, alpha
    ),
    paper.sampler("eq-3.8", "The general test, in all six cases", named_laws, by_the_general_rule),
    paper.formula("eq-3.10", "The Weibull envelope has area 1", 1, weibull_area),
    paper.formula("eq-3.10'", r"$\alpha$, Poisson", mean_P, alpha["PW"]),
    paper.formula("eq-3.10''", "$p_a$, Poisson", 1 / mean_P, c / (lam * exp(lam))),
    paper.formula("eq-3.12", r"$\alpha$ and $p_a$, GW", (mean_G, 1 / mean_G), (alpha["GW"], p)),
    paper.formula("eq-3.14", "The Lomax envelope has area 1", 1, lomax_area),
    paper.formula("eq-3.14'", r"$\alpha$ and $p_a$, GL", (mean_G, 1 / mean_G), (alpha["GL"], p)),
)

# %% [markdown]
# The paper then simplifies (3.8) for each law, as its cases a to f. The right side must equal
# $f/(\alpha h)$, which is $G'(S)/G'(1)$ for $V$ and $G'(\Phi)/G'(1)$ for $W$. With $S$ taken at the
# proposal, that is:
#
# | | for $V$ | for $W$ |
# |:--|:--|:--|
# | PW | a: $e^{-\lambda(1 - S)}$ | b: $e^{-\lambda S}$ |
# | GW | c: $p^2/(1 - qS)^2$ | d: $p^2/(p + qS)^2$ |
# | GL, with $y = 1/S$ | e: $p^2y^2/(y - q)^2$ | f: $p^2y^2/(py + q)^2$ |
#
# **A factor that should cancel.** In the two Lomax cases, (3.14″) and (3.15), the paper keeps a
# factor $a\theta$, so that its case e reads $a\theta\,p^2y^2/(y - q)^2$. Both $f$ and $h$ have that
# factor, so it cancels. If $a\theta < 1$ the sampler is merely slow. If $a\theta > 1$, as in our
# example, the “probability” passes 1 and the draws are biased.

# %%
tests = {  # case: its equation, its law, and the printed right side
    "a": ("3.10'''", ("V", "PW"), exp(-lam + lam * S_W)),
    "b": ("3.11", ("W", "PW"), exp(-lam + lam * (1 - S_W))),
    "c": ("3.12'", ("V", "GW"), p**2 / (1 - q * S_W) ** 2),
    "d": ("3.13", ("W", "GW"), p**2 / (p + q * S_W) ** 2),
    "e": ("3.14''", ("V", "GL"), p**2 * a * theta * y**2 / (y - q) ** 2),
    "f": ("3.15", ("W", "GL"), p**2 * a * theta * y**2 / (p * y + q) ** 2),
}
extra_factor = Fault(
    r"The draws are biased if $a\theta > 1$, and wasted if $a\theta < 1$.",
    r"the test with a factor $a\theta$.",
    "the same test without it.",
)
verdicts(
    *(
        paper.formula(
            f"eq-{number}",
            f"The test in case {letter}",
            f[case] / (alpha[case[1]] * pairings[case[1]][2]),
            test,
            test / (a * theta),
            extra_factor,
        )
        for letter, (number, case, test) in tests.items()
    )
)

# %% [markdown]
# Now we run all six, and cases e and f a second time without the factor. Each must give the right
# law *and* accept the predicted share of its proposals.


# %%
def run(letter, test):
    propose = generators[tests[letter][1][1]][1]
    return rejection(paper.rng(letter), propose, numeric(test, x, example))


claims, rates = [], []
for letter, (_, case, test) in tests.items():
    law, predicted = laws[case], float(1 / alpha[case[1]].subs(example))
    runs = run(letter, test), run(letter, test / (a * theta) if letter in "ef" else test)

    def works(accepted, law=law, predicted=predicted):
        return together(
            follows("the accepted values", accepted, law),
            accepts("the share accepted", accepted, predicted),
        )

    claims.append(
        paper.check(
            f"algorithm-rejection-{letter}",
            "Rejection for ${}$, {}".format(*case),
            works,
            *runs,
            extra_factor,
        )
    )
    rates.append(
        {
            "case": "{}: ${}$, {}".format(letter, *case),
            "predicted share": f"{predicted:.3f}",
            "as printed": f"{runs[0].size / size:.3f}",
            r"without $a\theta$": f"{runs[1].size / size:.3f}" if letter in "ef" else "–",
        }
    )
table(rates)
verdicts(*claims)

# %% [markdown]
# The share accepted gives the fault away even without a test of the law. Here is the bias itself.

# %% tags=["hide-input"]
figure, axes = panels(2)
for ax, letter, until in zip(axes, "ef", (0.3, 1), strict=True):
    against_the_truth(ax, run(letter, tests[letter][2]), tests[letter][1], f"case {letter}", until)
paper.figure(
    "faulty-rejection",
    figure,
    "Histograms from the printed tests in cases e and f. Both miss the true density, leaning towards that of one component.",
)

# %% [markdown]
# One label is also astray. Case c is headed GL, but its envelope and test are those of GW, as we
# assumed above. (The paper also remarks that case a is faster than case b. Timings vary from
# machine to machine, so we measure that apart, with this project's benchmark, `make bench`.)

# %%
paper.check(
    "statement-case-c-label",
    "The law that case c samples",
    lambda name: follows("case c", run("c", tests["c"][2]), laws["V", name]),
    printed="GL",
    corrected="GW",
    fault=Fault(
        "A reader who wants the Lomax system gets the Weibull one.",
        "case c is headed GL.",
        "it samples GW.",
    ),
)

# %% [markdown]
# ### Do the moments exist?
#
# The paper closes by saying that they do. For Weibull components that is so. But far out, a system's
# survival is a constant times a component's: $G(S) \approx P(N^* = 1)\,S$ for $V$, and
# $1 - G(1 - S) \approx E\,N^*\,S$ for $W$. A Lomax tail falls like $x^{-a}$, so both Lomax systems
# have a moment of order $r$ only if $r < a$. Our example has $a = 3$.

# %%
moments = {(case, r): law.moment(r) for case, law in laws.items() for r in (1, 2, 3, 4)}
table(
    {"law": "${}$, {}".format(*case)}
    | {f"$r$ = {r}": f"{moments[case, r]:.4g}".replace("inf", "∞") for r in (1, 2, 3, 4)}
    for case in laws
)


def predicts(exists):
    def tail_dies(case, r):  # here, the moment is finite exactly when x**r S(x) tends to 0
        return 1e6**r * laws[case].sf(1e6) < 0.01 * 1e3**r * laws[case].sf(1e3) + 1e-300

    agree = all(
        exists(case[1], r) == tail_dies(case, r) == np.isfinite(value)
        for (case, r), value in moments.items()
    )
    return holds("the finite moments in the table are just those claimed", agree)


paper.check(
    "statement-moments-exist",
    "Which moments exist",
    predicts,
    printed=lambda name, r: True,
    corrected=lambda name, r: name != "GL" or r < example[a],
    fault=Fault(
        "A simulated mean or variance may never settle.",
        "the moments exist.",
        "for the Lomax laws, only those of order below $a$.",
    ),
)

# %% [markdown]
# ### Slips on the way
#
# A few slips change no result, but may stop a reader of the original. Our copy of (1.2) has an
# unclosed bracket, the sum before (2.6) has $\lambda$ outside the power $k - 1$, and (3.5) has $u$ for
# $U$. The paper also advises against taking logarithms of numbers below $10^{-7}$. That is not needed
# in double precision, and discarding those draws would cut off a tail.
#
# ## Scorecard

# %%
paper.finish()

# %% [markdown]
# ## Exercises
#
# 1. Show that the printed (3.4) is right for exactly one value of $p$. What does that suggest about
#    choosing parameters for a test?
# 2. Find the share of NaN draws that (3.4) gives for $p < 1/2$, and compare it with the picture.
# 3. Set `example[theta] = 1 / 6`, so that $a\theta = 1/2$, and run case e as printed with
#    `run("e", tests["e"][2])`. Predict the share accepted. Test the draws with `follows`, against
#    `Minimum(Lomax(3, scale=6), Geometric(0.3))`.
# 4. Composition needs $E\,N^*$ lifetimes for each draw, and rejection needs $E\,N^*$ proposals. Which
#    method would you choose for $p = 10^{-6}$? Time `Minimum(weibull, Geometric(1e-6)).rvs(10, method=m)`,
#    with `"inverse"`, `"composition"` and `"rejection"` for `m`.
# 5. Derive the Poisson–Lomax laws, which the paper leaves out, with their inverses and acceptance tests.
