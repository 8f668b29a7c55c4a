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
# # Trandafir and others (2018): three compound laws
#
# *A reproduction of* R. Trandafir, V. Preda, S. Demetriu and I. Mierluş-Mazilu, “On Mixing
# Continuous Distributions with Discrete Distributions Used in Reliability”, 2018,
# [doi:10.19062/1842-9238.2018.16.2.1](https://doi.org/10.19062/1842-9238.2018.16.2.1).
#
# How long does a system last if you do not know how many components it has? The paper answers for
# three pairings of a count with a lifetime, and simulates each answer in two ways.
#
# **What we found.** The distribution functions are right, and so is every theoretical entry of the
# six tables. The simulation algorithms need more care. In our copy one inverse takes the logarithm
# of a negative number, and two count generators return systems with no components. Table 5 reports
# a simulation of some other law, and Tables 3 and 6 print identical results for two different
# methods.
#
# **What you will learn:** how one generating function gives the law of a series and of a parallel
# system, how to simulate both, and how standard errors tell bad luck from a bug. You need a first
# course in probability. Section and equation numbers are the paper's. We worked from a machine
# transcription without the pictures, so “printed” means “printed in our copy”.
#
# | the paper | here | meaning |
# |:--|:--|:--|
# | $\varphi$, $\Phi$ | `phi`, `Phi` | density and cdf of one component's lifetime $L$ |
# | $N$ | a *count* | the number of components, at least 1 |
# | $V$, $W$ | `Minimum`, `Maximum` | lifetime of a series system, and of a parallel one |
# | Bin$(n, p)$, $q = 1 - p$ | `TruncatedBinomial(n, p)` | a binomial count, given that it is not 0 |
# | Kemp$(\theta)$ | `Logarithmic(theta)` | the logarithmic series count |
# | Zipf$(\alpha, n)$ | `Zipf(exponent, n)` | a power-law count, cut off at $n$ |
# | Lindley$(\theta)$, Exp$(\lambda)$ | `Lindley(rate)`, `Exponential(rate)` | the two lifetimes |

# %% tags=["hide-input"]
import math
import operator

import numpy as np
import sympy as sp
from scipy.optimize.elementwise import find_root
from sympy import Sum, binomial, exp, log, oo

from lifelib import (
    Exponential,
    Fixed,
    Lindley,
    Logarithmic,
    Maximum,
    Minimum,
    TruncatedBinomial,
    Zipf,
)
from lifelib.paper import (
    Fault,
    Paper,
    close,
    follows,
    numeric,
    panels,
    same_formula,
    say,
    standard_errors,
    table,
    to_digits,
    together,
    verdicts,
    within_errors,
)

# %% tags=["parameters"]
seed = 2018
size = 10_000  # draws in each simulation, as in the paper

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
x, t, theta, lam, alpha, p = sp.symbols("x t theta lambda alpha p", positive=True)
n, k, j = sp.symbols("n k j", integer=True, positive=True)
q = 1 - p

ranges = {x: (0.1, 3), theta: (0.1, 0.8), lam: (0.2, 2), alpha: (1.5, 4), p: (0.1, 0.9)}
paper = Paper("trandafir2018", seed, ranges | {n: (2, 7), k: (1, n)})

# %% [markdown]
# ## 1. The idea
#
# Suppose that a system has $n$ independent components, each failed by time $x$ with probability
# $\Phi(x)$. In *series* it stops at the first failure, and in *parallel* at the last:
#
# $$V = \min(L_1, \dots, L_n), \qquad W = \max(L_1, \dots, L_n). \tag{3}$$
#
# $V$ exceeds $x$ only if every component does, and $W$ is below $x$ only if every component is. So
#
# $$P(V > x) = (1 - \Phi)^n, \qquad P(W \le x) = \Phi^n. \tag{4, 6}$$
#
# Now let $n$ be a random count $N$, independent of the lifetimes. Averaging $s^N$ over $N$ gives
# its *generating function*, $G(s) = \sum_k P(N = k)\,s^k$. Hence
#
# $$F_V = 1 - G(1 - \Phi), \qquad F_W = G(\Phi),$$
#
# and by the chain rule
#
# $$f_V = \varphi\,G'(1 - \Phi), \qquad f_W = \varphi\,G'(\Phi).$$
#
# Each law in the paper is this rule with one particular $G$. To test its formulas we use no such
# shortcut. We write the average over $N$ as a sum, and differentiate it term by term.


# %%
def from_definition(pmf, last, Phi):
    """F_V, f_V, F_W and f_W, as sums over the number k of components."""
    F_V = Sum(pmf * (1 - (1 - Phi) ** k), (k, 1, last))
    F_W = Sum(pmf * Phi**k, (k, 1, last))
    return F_V, F_V.diff(x), F_W, F_W.diff(x)


# %% [markdown]
# ## 2. The three laws
#
# ### 2.1 Binomial count, Lindley lifetime
#
# The Lindley law is a mixture of an exponential and a gamma law, and its *hazard*, the density
# divided by the survival, rises with age. Here $\theta$ is a rate; for the Kemp count it will be a
# number between 0 and 1.
#
# $$\varphi(x) = \frac{\theta^2}{1 + \theta}(1 + x)e^{-\theta x}, \qquad
# \Phi(x) = 1 - \frac{1 + \theta + \theta x}{1 + \theta}e^{-\theta x}. \tag{1, 2}$$
#
# The count is binomial with the value 0 removed, which leaves a total of $1 - q^n$ to divide by:
#
# $$P(N = k) = \binom{n}{k}\frac{p^k q^{n-k}}{1 - q^n}, \qquad k = 1, \dots, n. \tag{8}$$
#
# These are routine, and so are the laws (4)–(7) for a fixed $n$. We check the latter another way,
# by counting failures: a series system is down if at least one component is.

# %%
phi = theta**2 / (1 + theta) * (1 + x) * exp(-theta * x)
S = (1 + theta + theta * x) / (1 + theta) * exp(-theta * x)
Phi = 1 - S
binomial_pmf = binomial(n, k) * p**k * q ** (n - k) / (1 - q**n)


def at_least(failures, Phi):
    return Sum(binomial(n, j) * Phi**j * (1 - Phi) ** (n - j), (j, failures, n))


series, parallel = at_least(1, Phi), at_least(n, Phi)
verdicts(
    paper.formula("eq-1", "The Lindley density has area 1", 1, sp.integrate(phi, (x, 0, oo))),
    paper.formula("eq-2", "The Lindley cdf", sp.integrate(phi.subs(x, t), (t, 0, x)), Phi),
    paper.define("eq-3", "$V$ is the minimum and $W$ the maximum"),
    paper.formula("eq-4", "Cdf of $V$, fixed $n$", series, 1 - (1 - Phi) ** n),
    paper.formula("eq-5", "Density of $V$", series.diff(x), n * phi * (1 - Phi) ** (n - 1)),
    paper.formula("eq-6", "Cdf of $W$, fixed $n$", parallel, Phi**n),
    paper.formula("eq-7", "Density of $W$", parallel.diff(x), n * phi * Phi ** (n - 1)),
    paper.formula("eq-8", "The binomial count sums to 1", 1, Sum(binomial_pmf, (k, 1, n))),
)

# %% [markdown]
# The binomial theorem sums the generating function, once we put back the missing $k = 0$ term:
#
# $$G(s) = \frac{(q + ps)^n - q^n}{1 - q^n}, \qquad G'(s) = \frac{np\,(q + ps)^{n-1}}{1 - q^n}.$$
#
# Write $S = 1 - \Phi$ for a component's survival. The rule of Section 1 then gives
#
# $$f_V = \frac{np\,\varphi\,(q + pS)^{n-1}}{1 - q^n}, \qquad
# F_V = \frac{1 - (q + pS)^n}{1 - q^n}, \tag{10, 11}$$
#
# $$f_W = \frac{np\,\varphi\,(1 - pS)^{n-1}}{1 - q^n}, \qquad
# F_W = \frac{(1 - pS)^n - q^n}{1 - q^n}. \tag{12, 13}$$
#
# Equation (9) is the density of $V$ before it is summed. Our copy has lost (13), so we supply it.

# %%
F_V, f_V, F_W, f_W = from_definition(binomial_pmf, n, Phi)

eq9 = Sum(binomial_pmf * k * phi * (1 - Phi) ** (k - 1), (k, 1, n))
eq11 = (1 - (q + p * S) ** n) / (1 - q**n)
eq12 = n * p / (1 - q**n) * phi * (1 - p * S) ** (n - 1)
eq13 = ((1 - p * S) ** n - q**n) / (1 - q**n)
verdicts(
    paper.formula("eq-9", "Density of $V$ as a sum", f_V, eq9),
    paper.formula("eq-11", "Cdf of $V$", F_V, eq11),
    paper.formula("eq-12", "Density of $W$", f_W, eq12),
    paper.reconstruct(
        "eq-13",
        "Cdf of $W$",
        "the form that the paper's (32) inverts",
        same_formula(eq13, F_W, paper.ranges),
    ),
)

# %% [markdown]
# **A lost plus sign.** Our copy of (10) ends in $(q\,p\,S)^{n-1}$, a product where the sum
# $q + pS$ belongs. The first form of (10), with $(1 - p\Phi)^{n-1}$, is right, and the next
# equation has the sum again. So the transcription probably dropped it.

# %%
eq10 = n * p / (1 - q**n) * phi * (q + p * S) ** (n - 1)
paper.formula(
    "eq-10",
    "Density of $V$, Bin-Lindley",
    f_V,
    printed=n * p / (1 - q**n) * phi * (q * p * S) ** (n - 1),
    corrected=eq10,
    fault=Fault(
        "The density is far too small, and its area is not 1.",
        printed=r"$f_V = np\,\varphi\,(q\,p\,S)^{n-1}/(1 - q^n)$, where $S = 1 - \Phi$",
        true=r"$f_V = np\,\varphi\,(q + pS)^{n-1}/(1 - q^n)$",
        transcription=True,
    ),
)

# %% [markdown]
# Figures 1–7 show these four functions. Our copy has neither the pictures nor their parameters, so
# we choose some. The solid curve always has the values of the paper's Table 4. The helper below
# draws each curve with `lifelib`, and compares it with the formula that the figure illustrates.


# %% tags=["hide-input"]
def draw(number, law, formulas, settings, until, alt):
    """Plot law(setting) for each setting, one panel for each of formulas = {"pdf": …, "cdf": …}."""
    figure, axes = panels(len(formulas), squeeze=False)
    for ax, name in zip(axes[0], formulas, strict=True):
        for setting in settings:
            times = np.linspace(0, until, 300)
            label = ", ".join(
                f"${sp.latex(symbol)}$ = {value}" for symbol, value in setting.items()
            )
            ax.plot(times, getattr(law(setting), name)(times), label=label)
        letter = "V" if isinstance(law(settings[0]), Minimum) else "W"
        ax.set_ylabel(f"density $f_{letter}(x)$" if name == "pdf" else f"cdf $F_{letter}(x)$")
        ax.legend()
    figure.suptitle(f"Figure {number}")
    paper.figure(f"figure-{number:02}", figure, alt)
    return matches(law, formulas, settings)


def matches(law, formulas, settings):
    times = np.linspace(0.05, 4, 80)
    return together(
        *(
            close(name, getattr(law(setting), name)(times), numeric(formula, x, setting)(times))
            for name, formula in formulas.items()
            for setting in settings
        )
    )


def redraw(number, what, *drawing, alt):
    """A figure whose parameters we had to choose."""
    outcome = draw(number, *drawing, alt)
    return paper.reconstruct(f"figure-{number}", what, "the parameters in the legend", outcome)


# %% [markdown]
# First the series system. A larger $\theta$ makes each component fail sooner, and a larger count
# gives more chances of an early failure. Both push $V$ towards zero.


# %% tags=["hide-input"]
def bin_lindley(system):
    return lambda at: system(Lindley(at[theta]), TruncatedBinomial(at[n], at[p]))


by_rate = [{theta: rate, n: 5, p: 0.67} for rate in (2, 1, 0.5)]
by_count = [{theta: 2, n: most, p: chance} for most, chance in ((5, 0.67), (5, 0.2), (15, 0.67))]
V, W = bin_lindley(Minimum), bin_lindley(Maximum)

figures = [
    redraw(
        1,
        "Density of $V$ by rate",
        V,
        {"pdf": eq10},
        by_rate,
        2.5,
        alt="Densities of V: the larger the rate, the higher the start and the faster the fall.",
    ),
    redraw(
        2,
        "Density of $V$ by count",
        V,
        {"pdf": eq10},
        by_count,
        1,
        alt="Densities of V: more components pile the density up near zero.",
    ),
    redraw(
        3,
        "Cdf of $V$ by rate",
        V,
        {"cdf": eq11},
        by_rate,
        4,
        alt="Cdfs of V: the larger the rate, the sooner the curve reaches 1.",
    ),
    redraw(
        4,
        "Cdf of $V$ by count",
        V,
        {"cdf": eq11},
        by_count,
        2,
        alt="Cdfs of V: the more components, the sooner the curve reaches 1.",
    ),
]

# %% [markdown]
# For the parallel system, more components help. Its density grows a hump, which moves to the right
# as the count grows, because an early failure of the system needs every component to fail early.

# %% tags=["hide-input"]
figures += [
    redraw(
        5,
        "Density of $W$ by rate",
        W,
        {"pdf": eq12},
        by_rate,
        12,
        alt="Humped densities of W, which spread to the right as the rate falls.",
    ),
    redraw(
        6,
        "Density of $W$ by count",
        W,
        {"pdf": eq12},
        by_count,
        5,
        alt="Densities of W: falling for few components, humped and later for many.",
    ),
    redraw(
        7,
        "Cdf of $W$",
        W,
        {"cdf": eq13},
        by_count + by_rate[1:2],
        8,
        alt="Cdfs of W, which rise later for more components or a smaller rate.",
    ),
]
verdicts(*figures)

# %% [markdown]
# ### 2.2 Kemp count, exponential lifetime
#
# Now the components do not age: $\varphi = \lambda e^{-\lambda x}$ and
# $\Phi = 1 - e^{-\lambda x}$, equations (14) and (15). Equations (17)–(20) are (4)–(7) again with
# this lifetime. The count has no upper limit:
#
# $$P(N = k) = -\frac{\theta^k}{k \ln(1 - \theta)}, \qquad k = 1, 2, \dots \tag{16}$$
#
# Since $\sum_k z^k/k = -\ln(1 - z)$, its generating function is
#
# $$G(s) = \frac{\ln(1 - \theta s)}{\ln(1 - \theta)}, \qquad
# G'(s) = \frac{-\theta}{(1 - \theta s)\ln(1 - \theta)}.$$
#
# Put $s = e^{-\lambda x}$ for the series system, and $s = 1 - e^{-\lambda x}$ for the parallel one:
#
# $$F_V = 1 - \frac{\ln(1 - \theta e^{-\lambda x})}{\ln(1 - \theta)}, \qquad
# F_W = \frac{\ln\left(1 - \theta(1 - e^{-\lambda x})\right)}{\ln(1 - \theta)}. \tag{22, 24}$$
#
# Their derivatives are (21) and (23).

# %%
E = exp(-lam * x)
kemp_pmf = -(theta**k) / (k * log(1 - theta))
series_E, parallel_E = at_least(1, 1 - E), at_least(n, 1 - E)
kemp_F_V, kemp_f_V, kemp_F_W, kemp_f_W = from_definition(kemp_pmf, oo, 1 - E)

eq21 = -theta * lam / log(1 - theta) * E / (1 - theta * E)
eq22 = 1 - log(1 - theta * E) / log(1 - theta)
eq23 = -theta * lam / log(1 - theta) * E / (1 - theta * (1 - E))
eq24 = log(1 - theta * (1 - E)) / log(1 - theta)
verdicts(
    paper.formula(
        "eq-14", "The exponential density has area 1", 1, sp.integrate(lam * E, (x, 0, oo))
    ),
    paper.formula("eq-15", "Its cdf", sp.integrate(lam * exp(-lam * t), (t, 0, x)), 1 - E),
    paper.formula("eq-16", "The Kemp count sums to 1", 1, Sum(kemp_pmf, (k, 1, oo))),
    paper.formula("eq-17", "Cdf of $V$, fixed $n$", series_E, 1 - exp(-lam * n * x)),
    paper.formula("eq-18", "Its density", series_E.diff(x), n * lam * exp(-lam * n * x)),
    paper.formula("eq-19", "Cdf of $W$, fixed $n$", parallel_E, (1 - E) ** n),
    paper.formula("eq-20", "Its density", parallel_E.diff(x), n * lam * E * (1 - E) ** (n - 1)),
    paper.formula("eq-21", "Density of $V$", kemp_f_V, eq21),
    paper.formula("eq-22", "Cdf of $V$", kemp_F_V, eq22),
    paper.formula("eq-23", "Density of $W$", kemp_f_W, eq23),
    paper.formula("eq-24", "Cdf of $W$", kemp_F_W, eq24),
)

# %% [markdown]
# Figure 8 shows the series system. Compare its two curves with $\lambda = 0.5$: as $\theta$ nears
# 1, large counts become common and early failures with them. Figure 9 keeps its parameters in our
# copy, in the titles of its panels.


# %% tags=["hide-input"]
def kemp_exp(system):
    return lambda at: system(Exponential(at[lam]), Logarithmic(at[theta]))


kemp_settings = [{theta: 0.5, lam: 0.8}, {theta: 0.8, lam: 0.5}, {theta: 0.95, lam: 0.5}]
figure_8 = redraw(
    8,
    "The law of $V$",
    kemp_exp(Minimum),
    {"pdf": eq21, "cdf": eq22},
    kemp_settings,
    4,
    alt="Falling densities and rising cdfs of the Kemp-exponential minimum.",
)
figure_9 = {"pdf": eq23, "cdf": eq24}, kemp_settings[:1]
draw(9, kemp_exp(Maximum), *figure_9, 8, "The density and cdf of the Kemp-exponential maximum.")
figure_8

# %% [markdown]
# **Which variable is in Figure 9?** Its caption says $V$, but its panels say $W$, and it follows
# the equations for $W$. We cannot see the curves, so the evidence is those titles and the figure's
# place. We ask which of the two variables has the law (23)–(24) that it illustrates.

# %%
paper.check(
    "figure-9",
    "The caption names the variable that is drawn",
    lambda system: matches(kemp_exp(system), *figure_9),
    printed=Minimum,
    corrected=Maximum,
    fault=Fault(
        "A reader takes the parallel system's curves for the series system's.",
        printed="the caption says $V$.",
        true="the panels show $W$.",
    ),
)

# %% [markdown]
# ### 2.3 Zipf count, exponential lifetime
#
# Zipf's law makes small counts common and large ones rare. With
# $H_{n,\alpha} = \sum_{i=1}^n i^{-\alpha}$, and for $k = 1, \dots, n$,
#
# $$P(N = k) = \frac{1}{k^\alpha H_{n,\alpha}}, \qquad
# P(N \le k) = \frac{H_{k,\alpha}}{H_{n,\alpha}}. \tag{25, 26}$$
#
# Here $G$ is a polynomial with no shorter form, so the laws stay as sums:
#
# $$F_V = \frac{1}{H_{n,\alpha}}\sum_{k=1}^n \frac{1 - e^{-\lambda k x}}{k^\alpha}, \tag{28}$$
#
# $$F_W = \frac{1}{H_{n,\alpha}}\sum_{k=1}^n \frac{(1 - e^{-\lambda x})^k}{k^\alpha}. \tag{30}$$

# %%
H = Sum(j**-alpha, (j, 1, n))
zipf_pmf = 1 / (k**alpha * H)
zipf_F_V, zipf_f_V, zipf_F_W, zipf_f_W = from_definition(zipf_pmf, n, 1 - E)

eq27 = lam / H * Sum(exp(-lam * k * x) / k ** (alpha - 1), (k, 1, n))
eq28 = 1 / H * Sum((1 - exp(-lam * k * x)) / k**alpha, (k, 1, n))
eq30 = 1 / H * Sum((1 - E) ** k / k**alpha, (k, 1, n))
i = sp.Symbol("i", integer=True)
verdicts(
    paper.formula("eq-25", "The Zipf count sums to 1 up to $n$", 1, Sum(zipf_pmf, (k, 1, n))),
    paper.formula("eq-26", "Its cdf", Sum(zipf_pmf.subs(k, i), (i, 1, k)), H.subs(n, k) / H),
    paper.formula("eq-27", "Density of $V$", zipf_f_V, eq27),
    paper.formula("eq-28", "Cdf of $V$", zipf_F_V, eq28),
    paper.formula("eq-30", "Cdf of $W$", zipf_F_W, eq30),
)

# %% [markdown]
# **A density that does not come down.** The density of $W$ is printed as
#
# $$f_W(x) = \frac{1}{H_{n,\alpha}}\sum_{k=1}^{\infty} \frac{k\lambda\,(1 - e^{-\lambda x})^{k-1}}{k^\alpha}. \tag{29}$$
#
# No term of it falls as $x$ grows, so its area is infinite. Differentiating (30) shows what is
# missing: the chain rule brings a factor $\lambda e^{-\lambda x}$, not just $\lambda$. The sum
# must also stop at $n$.

# %%
eq29 = 1 / H * Sum(k * lam * E * (1 - E) ** (k - 1) / k**alpha, (k, 1, n))
paper.formula(
    "eq-29",
    "Density of $W$, Zipf-exponential",
    zipf_f_W,
    printed=1 / H * Sum(k * lam * (1 - E) ** (k - 1) / k**alpha, (k, 1, oo)),
    corrected=eq29,
    fault=Fault(
        "The function rises for ever, so it is no density, and a likelihood built on it is meaningless.",
        printed=r"$f_W = \frac{1}{H}\sum_{k=1}^{\infty} k^{1-\alpha}\lambda(1 - e^{-\lambda x})^{k-1}$",
        true=r"$f_W = \frac{1}{H}\sum_{k=1}^{n} k^{1-\alpha}\lambda e^{-\lambda x}(1 - e^{-\lambda x})^{k-1}$",
    ),
)

# %% [markdown]
# The paper gives the parameters of Figures 10 and 11. With $\alpha = 3$ most systems have a single
# component, so $V$ and $W$ look alike. We cannot see the originals, so we confirm only that each
# caption names the law of the equations beside it. We draw Figure 11 from the corrected (29).


# %% tags=["hide-input"]
def zipf_exp(system):
    return lambda at: system(Exponential(at[lam]), Zipf(at[alpha], at[n]))


zipf_setting = [{alpha: 3, n: 5, lam: 0.5}]
figure_10, figure_11 = {"pdf": eq27, "cdf": eq28}, {"pdf": eq29, "cdf": eq30}
draw(
    10,
    zipf_exp(Minimum),
    figure_10,
    zipf_setting,
    10,
    "The density and cdf of the Zipf-exponential minimum.",
)
draw(
    11,
    zipf_exp(Maximum),
    figure_11,
    zipf_setting,
    10,
    "The density and cdf of the Zipf-exponential maximum, which falls more slowly.",
)
verdicts(
    paper.check(
        "figure-10",
        "The captioned $V$ has the law (27)–(28)",
        lambda system: matches(zipf_exp(system), figure_10, zipf_setting),
        Minimum,
    ),
    paper.check(
        "figure-11",
        "The captioned $W$ has the law (29)–(30)",
        lambda system: matches(zipf_exp(system), figure_11, zipf_setting),
        Maximum,
    ),
)

# %% [markdown]
# ### Slips on the way
#
# A verdict goes to an equation's final form. Several equations that end well pass through a faulty
# middle step, which will puzzle a reader who follows them line by line:
#
# - (4) writes $1 - P(W \ge x)$ for $1 - P(V \ge x)$, and (17) repeats it.
# - (11) has $1 - pS$ in its middle form, for $1 - p\Phi$.
# - (12) has the exponent $k - 1$ in its first line, for $n - 1$.
# - (18) raises the density $\lambda e^{-\lambda x}$ to the power $n - 1$, where the survival
#   $e^{-\lambda x}$ belongs. The steps of (21) repeat it.
#
# Also, (25) lets $k$ run on past $n$, although the probabilities have reached 1 by then. The
# second and third slips are single symbols that the next line has right, as a transcription error
# would be. So are a few that we do not list as claims: $n$ for $k$ in the first sum of (9), $a$
# for $x$ in (21), and a lost minus sign in the integrand of (24).

# %% tags=["hide-input"]
harmless = "None, if the reader goes on to the final form."
verdicts(
    paper.formula(
        "eq-4-step",
        "Middle step of (4) and (17)",
        series,
        1 - (1 - Phi**n),
        1 - (1 - Phi) ** n,
        Fault(harmless, r"$1 - P(W \ge x)$", r"$1 - P(V \ge x)$"),
    ),
    paper.formula(
        "eq-11-step",
        "Middle form of (11)",
        F_V,
        (1 - (1 - p * S) ** n) / (1 - q**n),
        (1 - (1 - p * Phi) ** n) / (1 - q**n),
        Fault(harmless, r"$(1 - p(1 - \Phi))^n$", r"$(1 - p\Phi)^n$", transcription=True),
    ),
    paper.formula(
        "eq-12-step",
        "First line of (12)",
        f_W,
        n * p / (1 - q**n) * phi * (q + p * Phi) ** (k - 1),
        n * p / (1 - q**n) * phi * (q + p * Phi) ** (n - 1),
        Fault(harmless, "the exponent $k - 1$", "the exponent $n - 1$", transcription=True),
    ),
    paper.formula(
        "eq-18-step",
        "Middle step of (18) and (21)",
        series_E.diff(x),
        n * lam * E * (lam * E) ** (n - 1),
        n * lam * E * E ** (n - 1),
        Fault(harmless, r"$(\lambda e^{-\lambda x})^{n-1}$", r"$(e^{-\lambda x})^{n-1}$"),
    ),
    paper.formula(
        "eq-25-range",
        "The range of the Zipf count",
        1,
        sp.zeta(alpha) / H,
        Sum(zipf_pmf, (k, 1, n)),
        Fault(
            "The probabilities add up to more than 1.", r"$k = 1, 2, \dots$", r"$k = 1, \dots, n$"
        ),
    ),
)

# %% [markdown]
# ## 3. Simulation by inversion
#
# **Theorem.** Let $F^{-1}(u)$ be the least $x$ with $F(x) \ge u$. If $U$ is uniform on $(0, 1)$,
# then $F^{-1}(U)$ has the cdf $F$.
#
# The reason is that $F^{-1}(U) \le x$ exactly when $U \le F(x)$, and that has probability $F(x)$.
# It holds for counts too. We try it on one law of each kind, finding $F^{-1}$ by bisection.


# %%
def pair(lifetime, count):
    return {"V": Minimum(lifetime, count), "W": Maximum(lifetime, count)}


bin_lindley_laws = pair(Lindley(2), TruncatedBinomial(5, 0.67))


def least_x_reaching(F, U):
    low, high = np.zeros_like(U), np.full_like(U, 64)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = np.where(F(middle) >= U, [low, middle], [middle, high])
    return high


paper.check(
    "theorem-inverse",
    "$F^{-1}(U)$ has the cdf $F$",
    lambda inverse: together(
        follows(
            "a lifetime",
            inverse(bin_lindley_laws["W"].cdf, paper.rng("W").random(size)),
            bin_lindley_laws["W"],
        ),
        follows(
            "a count", inverse(Zipf(1, 5).cdf, paper.rng("N").random(size)).astype(int), Zipf(1, 5)
        ),
    ),
    printed=least_x_reaching,
)

# %% [markdown]
# ### 3.1 Bin-Lindley
#
# Solving $F_V = U$ or $F_W = U$ for the component's survival $S$ is algebra. Getting from $S$ to
# $x$ is not. With $X = \theta x$ we are left with an equation for a root finder:
#
# $$\frac{1 + \theta + X}{e^X} = \frac{1 + \theta}{p}\left(\left(1 - U(1 - q^n)\right)^{1/n} - q\right) \quad\text{for } V, \tag{31}$$
#
# $$\frac{1 + \theta + X}{e^X} = \frac{1 + \theta}{p}\left(1 - \left(U(1 - q^n) + q^n\right)^{1/n}\right) \quad\text{for } W. \tag{32}$$
#
# If these are right, their two sides agree when $U$ is the true cdf at $x$.

# %%
U = sp.Symbol("U", positive=True)
left = (1 + theta + theta * x) / exp(theta * x)
right31 = ((1 - U * (1 - q**n)) ** (1 / n) - q) * (1 + theta) / p
right32 = (1 - (U * (1 - q**n) + q**n) ** (1 / n)) / p * (1 + theta)
verdicts(
    paper.formula("eq-31", "The equation to solve for $V$", left, right31.subs(U, F_V)),
    paper.formula("eq-32", "The equation to solve for $W$", left, right32.subs(U, F_W)),
)

# %% [markdown]
# Each of the paper's six tables compares a mean and a variance with those of 10,000 draws. We put
# our own numbers beside them, and add what the paper leaves out: the *standard error*, the typical
# gap between a simulated value and the truth. In brackets, $z$ is the gap in standard errors. A
# $|z|$ below 2 is ordinary and one above 3 is suspicious. Because this project makes a great many
# comparisons, we reject only beyond 5.

# %% tags=["hide-input"]
QUANTITIES = ["mean of V", "variance of V", "mean of W", "variance of W"]
simulations = {}  # table number: (the paper's column, our column)


def compare(number, laws, draws, theoretical, empirical):
    """Show a table beside ours, and return a test for a column of simulated values."""
    theory = [value for law in laws.values() for value in (law.mean(), law.var())]

    def column(values, draws_made):
        errors = [se for law in laws.values() for se in standard_errors(law, draws_made)]
        return list(zip(QUANTITIES, values, theory, errors, strict=True))

    theirs = column(map(float, empirical.split()), 10_000)
    ours = column([v for sample in draws for v in (sample.mean(), sample.var(ddof=1))], size)
    simulations[number] = theirs, ours
    table(
        {
            f"Table {number}": name,
            "theory: paper": printed,
            "theory: ours": f"{truth:.7g}",
            "simulated: paper": f"{their} (z = {(their - truth) / their_se:+.1f})",
            "simulated: ours": f"{our:.4f} ± {se:.4f} (z = {(our - truth) / se:+.1f})",
        }
        for printed, (name, their, truth, their_se), (_, our, _, se) in zip(
            theoretical.split(), theirs, ours, strict=True
        )
    )
    return lambda simulated: together(
        *map(to_digits, QUANTITIES, theoretical.split(), theory),
        *(within_errors(f"our simulated {name}", *rest) for name, *rest in ours),
        *(within_errors(f"the simulated {name}", *rest) for name, *rest in simulated),
    )


def check_table(number, what, *contents, fault=None):
    test = compare(number, *contents)
    return paper.check(f"table-{number}", what, test, *simulations[number], fault)


# %% [markdown]
# Table 1 states no parameters, but its theoretical column is that of Table 4, which does:
# $n = 5$, $p = 0.67$, $\theta = 2$. We simulate by solving (31) and (32). The two strings are the
# paper's theoretical column and its simulated one.


# %%
def solve(function, targets):
    """The x in [0, 100] at which the function takes each target value."""
    return find_root(lambda x, target: function(x) - target, (0, 100), args=(targets,)).x


at, rng = by_rate[0], paper.rng("table-1")
draws = [
    solve(numeric(left, x, at), numeric(right, U, at)(rng.random(size)))
    for right in (right31, right32)
]
check_table(
    1,
    "Bin-Lindley by inversion",
    bin_lindley_laws,
    draws,
    "0.2397 0.07411 1.22824 0.52662",
    "0.238 0.07059 1.22641 0.5219",
)

# %% [markdown]
# ### 3.2 Kemp-exponential
#
# These cdfs can be inverted by hand. For $W$, set (24) equal to $U$ and undo the logarithm:
#
# $$1 - \theta(1 - e^{-\lambda x}) = (1 - \theta)^U
# \quad\Longrightarrow\quad \theta e^{-\lambda x} = \theta - 1 + (1 - \theta)^U.$$
#
# The same steps serve for $V$, and the two samplers are
#
# $$V = \frac{1}{\lambda}\ln\frac{\theta}{1 - (1 - \theta)^U}, \qquad W = \frac{1}{\lambda}\ln\frac{\theta}{\theta - 1 + (1 - \theta)^U}.$$
#
# **The logarithm of a negative number.** Our copy has
# $W = \frac{1}{\lambda}\ln\frac{\theta}{\theta - 1 - (1 - \theta)^U}$, with a minus before the last
# term. As $\theta < 1$, that denominator is negative for every $U$.
#
# The formula for $V$, which is printed as above, solves $F_V = 1 - U$, not $F_V = U$. That is no
# fault in a sampler, since $1 - U$ is uniform too. It just is not the quantile function.

# %%
kemp_laws = pair(Exponential(0.8), Logarithmic(0.5))


def kemp_exp_inverse(rng, sign, theta=0.5, lam=0.8):
    V = np.log(theta / (1 - (1 - theta) ** rng.random(size))) / lam
    W = np.log(theta / (theta - 1 + sign * (1 - theta) ** rng.random(size))) / lam
    return V, W


paper.sampler(
    "algorithm-kemp-exp-inverse",
    "Kemp-exponential by inversion",
    kemp_laws,
    printed=lambda rng: kemp_exp_inverse(rng, sign=-1),
    corrected=lambda rng: kemp_exp_inverse(rng, sign=+1),
    fault=Fault(
        "Every draw of $W$ is NaN. The formula for $V$ works.",
        printed=r"$W = \frac{1}{\lambda}\ln\frac{\theta}{\theta - 1 - (1-\theta)^U}$",
        true=r"$W = \frac{1}{\lambda}\ln\frac{\theta}{\theta - 1 + (1-\theta)^U}$",
        transcription=True,
    ),
)

# %% [markdown]
# The authors' own program cannot have had this sign, for their Table 2 is sound. That table states
# no parameters. Those of Figure 9, $\theta = 0.5$ and $\lambda = 0.8$, give all four theoretical
# values to the last digit.

# %%
draws = kemp_exp_inverse(paper.rng("table-2"), sign=+1)
test = compare(
    2, kemp_laws, draws, "1.04999 1.3195 1.48321 1.86462", "1.04248 1.33747 1.48257 1.86015"
)
papers_column, _ = simulations[2]
paper.reconstruct(
    "table-2", "Kemp-exponential by inversion", "the parameters of Figure 9", test(papers_column)
)

# %% [markdown]
# ### 3.3 Zipf-exponential
#
# These cdfs are polynomials of degree $n$ in $e^{-\lambda x}$, with no general formula for their
# inverses. So the paper solves (28) $= U$ and (30) $= U$ numerically. It numbers these equations
# (33) and (34).

# %%
eq33 = Sum((1 - exp(-lam * k * x)) / k**alpha, (k, 1, n)) / H
eq34 = Sum((1 - exp(-lam * x)) ** k / k**alpha, (k, 1, n)) / H
verdicts(
    paper.formula("eq-33", "The equation to solve for $V$", zipf_F_V, eq33),
    paper.formula("eq-34", "The equation to solve for $W$", zipf_F_W, eq34),
)

# %% [markdown]
# Table 3 uses them with $\alpha = 3$, $n = 5$ and $\lambda = 0.5$.

# %%
zipf_laws = pair(Exponential(0.5), Zipf(3, 5))
zipf_table = "1.82236 3.67365 2.20336 4.44255", "1.80352 3.60838 2.28037 4.59143"

rng = paper.rng("table-3")
draws = [solve(numeric(cdf, x, zipf_setting[0]), rng.random(size)) for cdf in (eq33, eq34)]
check_table(3, "Zipf-exponential by inversion", zipf_laws, draws, *zipf_table)

# %% [markdown]
# The table passes, but one entry deserves a second look.

# %% tags=["hide-input"]
_, their_mean, true_mean, se = simulations[3][0][2]
z = (their_mean - true_mean) / se
say(
    f"The paper's simulated mean of $W$ is {z:.1f} standard errors too high. A correct simulation "
    f"strays that far about once in {round(1 / math.erfc(z / 2**0.5), -2):,.0f} tries, and the "
    f"paper reports 20 distinct simulated values, so about one such paper in {round(0.05 / math.erfc(z / 2**0.5), -1):.0f} would "
    "show it. That is suspicious, though short of our limit."
)

# %% [markdown]
# ## 4. Simulation from the definition
#
# The second method needs no algebra: draw a count, draw that many lifetimes, and keep the smallest
# and the largest. The paper's three algorithms share this last step. A system with no components
# has no lifetime, so we return NaN for it.


# %%
def min_and_max(counts, lifetimes):
    systems = np.split(lifetimes(counts.sum()), np.cumsum(counts)[:-1])
    return np.transpose([(min(L), max(L)) if L.size else (np.nan, np.nan) for L in systems])


# %% [markdown]
# ### 4.1 Bin-Lindley
#
# To draw a Lindley lifetime, the paper finds the root $X$ between 0 and 30 of
# $e^X - \frac{1 + \theta + X}{(1 + \theta)U}$, and returns $X/\theta$. This solves $S(x) = U$.
# The root lies past 30 about once in $10^{12}$ draws, which does no harm. To draw the count, it
# draws a binomial until the result is not zero.


# %%
def lindley(rng, how_many, theta=2):
    def H(X, U):
        return np.exp(X) - (1 + theta + X) / ((1 + theta) * U)

    return find_root(H, (0, 30), args=(rng.random(how_many),)).x / theta


def bin_lindley_direct(rng, n=5, p=0.67):
    m = rng.binomial(n, p, size)
    while (zero := m < 1).any():
        m[zero] = rng.binomial(n, p, zero.sum())
    return min_and_max(m, lambda how_many: lindley(rng, how_many))


verdicts(
    paper.sampler(
        "algorithm-lindley",
        "The Lindley generator",
        {"L": Lindley(2)},
        lambda rng: lindley(rng, size),
    ),
    paper.sampler(
        "algorithm-bin-lindley-direct",
        "Bin-Lindley from the definition",
        bin_lindley_laws,
        bin_lindley_direct,
    ),
)

# %% [markdown]
# Both work, once we supply the root-finding step that the paper's text describes and its listing
# omits. Table 4 agrees. Among so many gaps, expect about one in twenty to pass 2 standard errors.

# %%
draws = bin_lindley_direct(paper.rng("table-4"))
check_table(
    4,
    "Bin-Lindley from the definition",
    bin_lindley_laws,
    draws,
    "0.2397 0.07411 1.22824 0.52662",
    "0.24447 0.07848 1.2385 0.52374",
)

# %% [markdown]
# ### 4.2 Kemp-exponential
#
# A Kemp count is a geometric count whose parameter is itself random. Let $Y$ have the cdf
# $\ln(1 - y)/\ln(1 - \theta)$ on $(0, \theta)$, so that $Y = 1 - (1 - \theta)^U$. Given $Y = y$,
# let $P(N = k) = (1 - y)\,y^{k-1}$. The factor $1 - y$ cancels against the density of $Y$, leaving
#
# $$P(N = k) = \frac{-1}{\ln(1 - \theta)}\int_0^\theta y^{k-1}\,dy = -\frac{\theta^k}{k\ln(1 - \theta)}.$$
#
# To draw the geometric count the paper inverts its cdf, which it gives as $P(N < n) = 1 - y^n$.
# But $N < n$ means success within $n - 1$ trials, so the exponent is $n - 1$. In the code, $y$ is
# called $q$, and $p = 1 - q$.

# %%
density_of_Y = (log(1 - t) / log(1 - theta)).diff(t)
verdicts(
    paper.formula(
        "statement-kemp-mixture",
        "Kemp's count is a mixture of geometric counts",
        sp.integrate(sp.cancel((1 - t) * density_of_Y) * t ** (k - 1), (t, 0, theta)),
        kemp_pmf,
    ),
    paper.formula(
        "statement-geometric-cdf",
        "The geometric $P(N < n)$",
        Sum(p * q ** (k - 1), (k, 1, n - 1)),
        1 - q**n,
        1 - q ** (n - 1),
        Fault("Inverting it gives a count that is too small by 1."),
    ),
)

# %% [markdown]
# **Rounding is not enough.** Since $P(N > k) = y^k$, the count is the least $k$ with $y^k < U$.
# That is $N = \lfloor \ln U/\ln y\rfloor + 1$. The printed algorithm adds $0.5$ inside its
# brackets, which we read as rounding down, and so returns 0 whenever $U > \sqrt{y}$.


# %%
def kemp(rng, shift, theta=0.8):
    y = 1 - (1 - theta) ** rng.random(size)
    return np.floor(np.log(rng.random(size)) / np.log(y) + shift).astype(int)


paper.sampler(
    "algorithm-kemp",
    "The Kemp generator",
    {"N": Logarithmic(0.8)},
    printed=lambda rng: kemp(rng, shift=0.5),
    corrected=lambda rng: kemp(rng, shift=1),
    fault=Fault(
        "Many counts are 0, which a Kemp count never is.",
        printed=r"$K = [\ln U/\ln y + 0.5]$",
        true=r"$K = [\ln U/\ln y] + 1$",
    ),
)

# %% [markdown]
# The picture shows where the probability goes: the printed generator moves much of it one step down.

# %% tags=["hide-input"]
figure, ax = panels(xlabel="number of components $k$")
values, rng = np.arange(9), paper.rng("kemp picture")
for shift, offset, style in (
    (0.5, -0.2, dict(label="as printed", color="C1", hatch="//")),
    (1, 0.2, dict(label="corrected", color="C0")),
):
    ax.bar(values + offset, np.bincount(kemp(rng, shift), minlength=9)[:9] / size, 0.38, **style)
ax.plot(values + 0.2, Logarithmic(0.8).pmf(values), "ko", label=r"Kemp, $\theta$ = 0.8")
ax.set(ylabel="share of draws", xticks=values)
ax.legend()
paper.figure(
    "kemp-generator",
    figure,
    "Bars of simulated counts. The printed generator has a tall bar at zero; the corrected one matches the Kemp probabilities.",
)

# %% [markdown]
# The algorithm for $V$ and $W$ draws its lifetimes correctly, as $-\ln U/\lambda$. But it takes its
# counts from that generator, and inherits the zeros.


# %%
def exponential_direct(rng, counts, lam=0.5):
    return min_and_max(counts, lambda how_many: -np.log(rng.random(how_many)) / lam)


table_5_laws = pair(Exponential(0.5), Logarithmic(0.8))
paper.sampler(
    "algorithm-kemp-exp-direct",
    "Kemp-exponential from the definition",
    table_5_laws,
    printed=lambda rng: exponential_direct(rng, kemp(rng, shift=0.5)),
    corrected=lambda rng: exponential_direct(rng, kemp(rng, shift=1)),
    fault=Fault(
        "It asks for the minimum of no lifetimes.",
        printed="counts from the printed Kemp generator.",
        true="counts from the corrected one.",
    ),
)

# %% [markdown]
# **Table 5 simulates another law.** Its parameters are $\theta = 0.8$ and $\lambda = 0.5$. Its
# theory is right, but look at the $z$ of its simulated values.

# %%
rng = paper.rng("table-5")
check_table(
    5,
    "Kemp-exponential from the definition",
    table_5_laws,
    exponential_direct(rng, kemp(rng, shift=1)),
    "1.33561 2.74246 2.94505 6.07521",
    "0.08242 0.00668 7.44391 6.20381",
    fault=Fault(
        "A reader who checks a correct program against this table will think it broken.",
        printed="simulated means of 0.08242 for $V$ and 7.44391 for $W$.",
        true="values within sampling error of the table's own theoretical column.",
    ),
)

# %% [markdown]
# What did the authors simulate? The printed generator gives counts that are too *small*, while a
# tiny $V$ and a large $W$ need counts that are far too *large*. One clue is that their variance of
# $V$ is nearly the square of their mean, as for a plain exponential. The minimum of a *fixed*
# number of exponentials is just that. So we try fixed counts, and show the one that best fits each
# mean.

# %%
printed_values = [0.08242, 0.00668, 7.44391, 6.20381]


def moments_with(count):
    return np.array(
        [
            v
            for law in pair(Exponential(0.5), Fixed(count)).values()
            for v in (law.mean(), law.var())
        ]
    )


candidates = {count: moments_with(count) for count in range(15, 35)}
best = [
    min(candidates, key=lambda count: abs(candidates[count][i] - printed_values[i])) for i in (2, 0)
]
table(
    {"": name, "Table 5, simulated": printed_values[i]}
    | {f"always {count}": candidates[count][i] for count in best}
    for i, name in enumerate(QUANTITIES)
)

# %% [markdown]
# The two means point to neighbouring counts. Neither fits all four values within sampling error,
# but both come far closer than the Kemp law. The program behind Table 5 seems to have used a large
# and nearly constant count. The paper does not let us say why.
#
# ### 4.3 Zipf-exponential
#
# **A loop that never starts.** A count is inverted by walking up its cdf until it reaches $U$. Our
# copy sets $i = 0$, tests $F(x)$ and increases $j$; we read all three letters as one counter. So
# the loop starts at $j = 0$ and runs *while* $F(j) > U$. Since $F(0) = 0$, it stops at once.


# %%
def zipf(rng, keep_going, alpha=3, n=5):
    H = np.cumsum([0, *(1 / i**alpha for i in range(1, n + 1))])

    def one(U):
        j = 0
        while keep_going(H[j] / H[n], U):
            j += 1
        return j

    return np.array([one(U) for U in rng.random(size)])


verdicts(
    paper.sampler(
        "algorithm-zipf-inverse",
        "The Zipf generator",
        {"N": Zipf(3, 5)},
        printed=lambda rng: zipf(rng, operator.gt),
        corrected=lambda rng: zipf(rng, operator.lt),
        fault=Fault(
            "Every count is 0.",
            printed="step on while $F(j) > U$.",
            true="step on while $F(j) < U$.",
        ),
    ),
    paper.sampler(
        "algorithm-zipf-exp-direct",
        "Zipf-exponential from the definition",
        zipf_laws,
        printed=lambda rng: exponential_direct(rng, zipf(rng, operator.gt)),
        corrected=lambda rng: exponential_direct(rng, zipf(rng, operator.lt)),
        fault=Fault(
            "No system has any component.",
            printed="counts from the printed Zipf generator.",
            true="counts from the corrected one.",
        ),
    ),
)

# %% [markdown]
# With the inequality turned round, we can run Table 6.

# %%
rng = paper.rng("table-6")
draws = exponential_direct(rng, zipf(rng, operator.lt))
check_table(6, "Zipf-exponential from the definition", zipf_laws, draws, *zipf_table)

# %% [markdown]
# We passed the same printed numbers as for Table 3, because the paper prints the same numbers. Two
# different methods will not agree to six digits, as our own two columns show. One of the tables is
# probably a copy of the other, so the verdict says only that these numbers suit the law, and not
# that this method made them.
#
# ## 5. Conclusion
#
# The paper concludes that Tables 1–6 show both methods to work well. Here are all its simulated
# values at once, beside ours.

# %% tags=["hide-input"]
figure, ax = panels(xlabel="table")
for side, style in enumerate(
    [
        dict(label="the paper", marker="x", color="C1"),
        dict(label="this run", marker="o", color="C0"),
    ]
):
    points = [
        (number + 0.2 * side - 0.1, abs(value - truth) / se)
        for number, columns in simulations.items()
        for _, value, truth, se in columns[side]
    ]
    ax.scatter(*zip(*points, strict=True), **style)
ax.axhline(5, color="k", linestyle=":", label="our limit")
ax.set_yscale("symlog", linthresh=1)
ax.set(
    ylabel="standard errors from theory",
    ylim=(0, 300),
    yticks=[0, 1, 5, 10, 100],
    yticklabels=[0, 1, 5, 10, 100],
)
ax.legend(loc="upper left")
paper.figure(
    "all-tables",
    figure,
    "Distance from theory of every simulated value. Only three of the paper's, all in Table 5, lie above the limit.",
)

paper.check(
    "statement-conclusion",
    "All six tables agree with theory",
    lambda columns: together(
        *(
            within_errors(f"Table {number}'s {name}", *rest)
            for number, column in columns.items()
            for name, *rest in column
        )
    ),
    printed={number: theirs for number, (theirs, _) in simulations.items()},
    corrected={number: ours for number, (_, ours) in simulations.items()},
    fault=Fault(
        "A reader trusts the printed Kemp algorithm.",
        printed="Tables 1–6 all show good results.",
        true="Table 5 does not. With the corrected generators, all six do.",
    ),
)

# %% [markdown]
# The methods are sound, and the conclusion holds once the generators are mended.
#
# ## Scorecard

# %%
paper.finish()

# %% [markdown]
# ## Exercises
#
# 1. Show that $V$ and $W$ have the same law only when $N = 1$ always. Which parameter values bring
#    each of the three counts close to that?
# 2. Find the exact probability that the printed Kemp generator returns 0, as an integral over the
#    uniform number that gives $Y$.
#    Compare it with the bar in Section 4.2.
# 3. The hazard of an exponential lifetime is constant. Plot `table_5_laws["V"].hazard` and explain
#    why it falls. What are its values at 0 and at infinity?
# 4. How many draws would the paper have needed to get the mean of $W$ in Table 1 to within 0.0005,
#    19 times in 20? Use `standard_errors`.
# 5. Pair the Kemp count with the Lindley lifetime. Derive $F_V$, and compare your formula with
#    `Minimum(Lindley(2), Logarithmic(0.5)).cdf`.
