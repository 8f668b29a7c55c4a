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
# # Văduva (2013): six laws, simulated three ways
#
# A machine has a random number of components. In *series* it stops when the first of them fails,
# and in *parallel* when the last does. How long does it run, and how would you simulate it?
#
# Ion Văduva answers for three pairings of a count with a lifetime, which makes six laws. For each
# he gives three samplers: from the definition, by inverting the cdf, and by rejection. The paper
# reports no runs of them. We run all eighteen.
#
# **What we found.** All six densities are right. As printed in our copy, two of the cdfs are wrong,
# and so are four of the inverses and two of the conditions for rejection. Most of these faults raise
# no error in a program. They quietly return numbers from another law.
#
# **What you will learn:** how to derive an inverse and a rejection sampler, and how to catch a
# sampler that is wrong. You need a first course in probability. The
# [introduction](introduction.ipynb) says why a count would be random, and derives the rule behind
# all six laws.
#
# *The paper is* I. Văduva, “On simulation of some life data distributions”, *Analele Universității
# Spiru Haret* IX(1), 2013, 5–16. Our copy is a machine transcription that has lost its title, so
# we infer this citation from reference 10 of [the author's 2017 paper](vaduva2017.ipynb).
#
# Section and equation numbers are the paper's. A formula marked ✓ passed its test in this run, and
# one marked ✗ failed ([how we check](../docs/checking.md)).
#
# | symbol | meaning | in `lifelib` |
# |:--|:--|:--|
# | $\varphi$, $\Phi$ | density and cdf of one component's lifetime $L$; at first, $f$ and $F$ (our copy has $\phi$ for $\Phi$) | `pdf`, `cdf` |
# | $N^*$ | the *count*: the number of components, at least 1 | `TruncatedPoisson(lam)`, `Geometric(p)` |
# | $V$, $W$ | lifetime of a series system, and of a parallel one | `Minimum`, `Maximum` |
# | $\nu$ | shape of the Weibull lifetime | `Weibull(nu)` |
# | $a$, $\theta$ | shape and rate of the Lomax lifetime | `Lomax(a, 1 / theta)` |
# | PW, GW, GL | Poisson–Weibull, geometric–Weibull, geometric–Lomax | |
#
# The paper gives no values for the parameters, so we choose some. Change them and run the notebook
# again, and our simulations follow. The pictures of faulty samplers keep values of their own.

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
seed = 2013
size = 600_000  # draws in each simulation
nu = 1.5  # the Weibull lifetime
a = 3.0  # the Lomax lifetime
theta = 2.0
lam = 2.0  # the Poisson count
p = 0.3  # the geometric count; q = 1 - p

# %% tags=["hide-input"]
# Set-up: the six laws, and the definitions that every formula is tested against.

import numpy as np
import sympy as sp
from scipy import stats

from lifelib import Geometric, Lomax, Maximum, Minimum, TruncatedPoisson, Weibull, fit
from lifelib.paper import (
    Fault,
    Paper,
    follows,
    has_moment,
    holds,
    panels,
    say,
    share,
    solution,
    table,
    together,
)

# What the count's probabilities P, the component's cdf Φ and the envelope h mean in each pairing.
PW = "P(k) = Poisson(k); Phi(x) = F_Weibull(x); h(x) = h_Weibull(x)"
GW = "P(k) = geometric(k); Phi(x) = F_Weibull(x); h(x) = h_Weibull(x)"
GL = "P(k) = geometric(k); Phi(x) = F_Lomax(x); h(x) = h_Lomax(x)"
PAIRS = {"PW": PW, "GW": GW, "GL": GL}
SIX = [(letter, pair) for pair in PAIRS for letter in "VW"]

tex = dict(P="P(N^* = #1)", Poisson="P(N^* = #1)", geometric="P(N^* = #1)", PN="P(N = #1)")
tex |= dict(f_Weibull="f", f_Lomax="f", F_Weibull="F", F_Lomax="F", h_Weibull="h", h_Lomax="h")
tex |= dict(below="P(N < #1)", inverse="F^{-1}", dG="G'", binomial="C_{#1}^{#2}")
for letter, pair in SIX:
    tex[f"f_{letter}_{pair}"] = f"f_{letter}^{{({pair})}}"
    tex[f"F_{letter}_{pair}"] = f"F_{letter}^{{({pair})}}"
    tex[f"inverse_{letter}_{pair}"] = rf"\bigl[F_{letter}^{{({pair})}}\bigr]^{{-1}}"
paper = Paper(
    "vaduva2013",
    seed,
    ranges={"x": (0.1, 1.5), "Y": (0.1, 1.5), "U": (0.05, 0.95), "s": (0.1, 0.9), "rho": (0.1, 0.7)}
    | {"nu": (0.6, 2.5), "a": (0.5, 4.0), "theta": (0.3, 2.0), "lam": (0.3, 4.0), "p": (0.4, 0.9)}
    | {"n": (2, 7), "k": (1, "n"), "N": (8, 12)},
    example=dict(x=0.5, Y=0.5, U=0.5, k=1, n=3, nu=nu, a=a, theta=theta, lam=lam, p=p),
    tex=tex,
    citation="I. Văduva, “On simulation of some life data distributions”, *Analele Universității Spiru Haret* IX(1), 2013, 5–16. Our copy has lost its title, so we infer this citation from reference 10 of the author's 2017 paper.",
)
paper.let(
    "q = 1 - p",
    "varphi(x) = diff(Phi(x), x)",
    # A fixed count n. The number of components that have failed by time x is binomial.
    "failed(j, x) = binomial(n, j) * Phi(x)^j * (1 - Phi(x))^(n - j)",
    "Phi_V(x) = Sum(failed(j, x), (j, 1, n))",  # some have failed
    "Phi_W(x) = 1 - Sum(failed(j, x), (j, 0, n - 1))",  # it is false that some are alive
    "varphi_V(x) = diff(Phi_V(x), x); varphi_W(x) = diff(Phi_W(x), x)",
    # A random count. Each law is a series over the count, added term by term.
    "F_V(x) = 1 - Sum(P(k) * (1 - Phi(x))^k, (k, 1, oo)); f_V(x) = diff(F_V(x), x)",
    "F_W(x) = Sum(P(k) * Phi(x)^k, (k, 1, oo)); f_W(x) = diff(F_W(x), x)",
    "G(s) = Sum(P(k) * s^k, (k, 1, oo)); dG(s) = diff(G(s), s)",
    # Rejection. The ratio of V's density to the envelope is greatest at time 0.
    "alpha = Limit(f_V(x)/h(x), x, 0); p_a = 1/alpha",
)
# The six laws are those series, with each pairing's count and component.
paper.let("f_V_PW(x) = f_V(x); F_V_PW(x) = F_V(x)", given=PW)
paper.let("f_W_PW(x) = f_W(x); F_W_PW(x) = F_W(x)", given=PW)
paper.let("f_V_GW(x) = f_V(x); F_V_GW(x) = F_V(x)", given=GW)
paper.let("f_W_GW(x) = f_W(x); F_W_GW(x) = F_W(x)", given=GW)
paper.let("f_V_GL(x) = f_V(x); F_V_GL(x) = F_V(x)", given=GL)
paper.let("f_W_GL(x) = f_W(x); F_W_GL(x) = F_W(x)", given=GL)


def system(letter, pair, nu=nu, a=a, theta=theta, lam=lam, p=p):
    """The same laws from lifelib, to test inverses and draws against."""
    lifetime = Weibull(nu) if pair.endswith("W") else Lomax(a, 1 / theta)
    count = TruncatedPoisson(lam) if pair.startswith("P") else Geometric(p)
    return (Minimum if letter == "V" else Maximum)(lifetime, count)


laws = {case: system(*case) for case in SIX}
names = {case: "${}$, {}".format(*case) for case in SIX}
titles = {
    "PW": rf"PW: $\lambda$ = {lam:g}, $\nu$ = {nu:g}",
    "GW": rf"GW: $p$ = {p:g}, $\nu$ = {nu:g}",
    "GL": rf"GL: $p$ = {p:g}, $a$ = {a:g}, $\theta$ = {theta:g}",
}

# %% [markdown]
# ## 1. The ingredients
#
# ### Two lifetimes
#
# A *Weibull* component wears out if its shape $\nu$ is above 1, and grows more reliable with age
# if it is below. Here are its density, its cdf and the paper's inverse, for $x > 0$.

# %% tags=["remove-input"]
# The Weibull law: (1.11), (1.12) and (1.12′).
paper.equation(
    "1.11",
    "The Weibull density",
    "f_Weibull(x) = nu * x^(nu - 1) * exp(-x^nu)",
    against=lambda x, nu: stats.weibull_min.pdf(x, nu),
)
paper.equation(
    "1.12",
    "The Weibull cdf",
    "F_Weibull(x) = 1 - exp(-x^nu)",
    against="Integral(f_Weibull(t), (t, 0, x))",
)
paper.equation(
    "1.12'",
    "Weibull lifetimes by inversion",
    "inverse(U) = (-log(U))^(1/nu)",
    against=lambda U, nu: stats.weibull_min.isf(U, nu),
)

# %% [markdown]
# A *Lomax* component has a heavy tail: its probability of surviving falls only like a power of time.

# %% tags=["remove-input"]
# The Lomax law: (1.13), (1.14) and (1.14′).
paper.equation(
    "1.13",
    "The Lomax density",
    "f_Lomax(x) = a*theta/(1 + theta*x)^(a + 1)",
    against=lambda x, a, theta: stats.lomax.pdf(x, a, scale=1 / theta),
)
paper.equation(
    "1.14",
    "The Lomax cdf",
    "F_Lomax(x) = 1 - 1/(1 + theta*x)^a",
    against="Integral(f_Lomax(t), (t, 0, x))",
)
paper.equation(
    "1.14'",
    "Lomax lifetimes by inversion",
    "inverse(U) = 1/theta * ((1/U)^(1/a) - 1)",
    against=lambda U, a, theta: stats.lomax.isf(U, a, scale=1 / theta),
)

# %% [markdown]
# If $U$ is uniform on $(0, 1)$, then $F^{-1}(U)$ has the cdf $F$. Strictly, (1.12′) and (1.14′) are
# not the inverses of the cdfs: each gives the time at which the *survival function* $1 - F$ equals
# $U$. They are sound samplers all the same, because $1 - U$ is uniform too.
#
# ### A fixed number of components
#
# Take $n$ components with independent lifetimes $L_1, \dots, L_n$. The series system lasts as long
# as the shortest, and the parallel one as long as the longest. So $V$ exceeds $x$ only if every
# lifetime does, and $W$ is below $x$ only if every lifetime is. That gives their cdfs, and
# differentiating gives their densities.

# %% tags=["remove-input"]
# Minimum and maximum: (1.1) to (1.3), tested by counting how many components have failed.
paper.notation(
    "1.1",
    "$V$ is the minimum and $W$ the maximum",
    r"V = \min_{1 \le i \le n} L_i,\qquad W = \max_{1 \le i \le n} L_i",
)
paper.equation(
    "1.2",
    "The cdfs for a fixed count",
    "Phi_V(x) = 1 - (1 - Phi(x))^n; Phi_W(x) = Phi(x)^n",
    given=[GW, GL],
)
paper.equation(
    "1.3",
    "The densities for a fixed count",
    "varphi_V(x) = n*varphi(x) * (1 - Phi(x))^(n - 1); varphi_W(x) = n*varphi(x) * Phi(x)^(n - 1)",
    given=[GW, GL],
)

# %% [markdown]
# ### Two counts
#
# Now let the number of components be random, and independent of their lifetimes. The paper starts
# from the Poisson law (1.6) and the geometric law (1.9). The second counts the misses before a
# first success, when each trial succeeds with probability $p$ and misses with probability
# $q = 1 - p$. Both allow $k = 0$.

# %% tags=["remove-input"]
# The counts before truncation: (1.6) and (1.9).
paper.equation(
    "1.6",
    "The Poisson law",
    "PN(k) = lam^k/factorial(k) * exp(-lam)",
    against=lambda k, lam: stats.poisson.pmf(k, lam),
)
paper.equation(
    "1.9", "The geometric law", "PN(k) = p * q^k", against=lambda k, p: stats.geom.pmf(k, p, loc=-1)
)

# %% [markdown]
# A system needs at least one component. So we *truncate* each law: drop the value 0, and divide the
# other probabilities by what remains. For $k = 1, 2, \dots$ that gives:

# %% tags=["remove-input"]
# The truncated counts: (1.4) and (1.5).
paper.equation(
    "1.4",
    "The truncated Poisson law",
    "Poisson(k) = 1/mend(exp(lam - 1), exp(lam) - 1) * (lam^k/factorial(k))",
    against=lambda k, lam: stats.poisson.pmf(k, lam) / stats.poisson.sf(0, lam),
    fault=Fault(
        "With the −1 in the exponent, the probabilities do not add up to 1. Every later formula has the right divisor.",
        title="The −1 is in the exponent",
        harmless=True,
    ),
)
paper.equation(
    "1.5",
    "The truncated geometric law",
    "geometric(k) = p * q^(k - 1)",
    against=lambda k, p: stats.geom.pmf(k, p),
)

# %% [markdown]
# ### Drawing a count
#
# The geometric count (1.9) is $n$ or more only if the first $n$ trials all miss, which has the
# probability $q^n$. So:

# %% tags=["remove-input"]
# The geometric cdf: (1.10).
paper.let("below(n) = 1 - Sum(p * q^i, (i, n, oo))")
paper.equation("1.10", "The geometric cdf", "below(n) = 1 - q^n")

# %% [markdown]
# A uniform number $U$ is below $q^n$ with that same probability, and then $\log U/\log q$ is above
# $n$. That gives the paper's geometric generator:
#
# 1. Draw a uniform number $U$.
# 2. Take the integer part of $\log U/\log q$.
#
# To truncate any generator, the paper draws again until the result is positive. Our functions
# follow the paper's steps, but make many draws at once.


# %%
def geometric(rng, size):
    U = rng.random(size)  # step 1
    return np.floor(np.log(U) / np.log(1 - p)).astype(int)  # step 2


def truncated(draw, rng, size):
    N = draw(rng, size)
    while (again := N <= 0).any():
        N[again] = draw(rng, again.sum())
    return N


# %% [markdown]
# Try them. The truncated count should have the mean $1/p$.

# %%
rng = np.random.default_rng(seed)
N = truncated(geometric, rng, size)
print(f"first draws {N[:8]}, mean {N.mean():.2f}, 1/p = {1 / p:.2f}")


# %% tags=["hide-input"]
# Check both against their laws.
def poisson(rng, size, lam=lam):
    return rng.poisson(lam, size)


paper.claim(
    "algorithm-geometric-inverse",
    "The geometric generator",
    "Its draws follow (1.9)",
    follows("N", geometric(paper.rng("geometric"), size), stats.geom(p, loc=-1)),
)
paper.claim(
    "algorithm-truncation",
    "Truncation",
    "From exact generators, drawing again gives (1.4) and (1.5)",
    together(
        follows("Poisson", truncated(poisson, paper.rng("P*"), size), TruncatedPoisson(lam)),
        follows("geometric", truncated(geometric, paper.rng("G*"), size), Geometric(p)),
    ),
)

# %% [markdown]
# The paper's Poisson generator chains two approximations. A Poisson count is nearly binomial, with
# a large $n$ and $np = \lambda$. And a binomial count, once standardised, is nearly normal. Here
# $C_n^k$ is the binomial coefficient, “$n$ choose $k$”.

# %% tags=["remove-input"]
# The binomial law and its normal approximation: (1.7) and (1.8).
paper.equation(
    "1.7",
    "The binomial law",
    "PN(k) = binomial(n, k) * p^k * q^(n - k)",
    against=lambda k, n, p: stats.binom.pmf(k, n, p),
)


def nearly_normal(Z, n=1000, p=0.1):
    N = np.arange(n + 1)
    gap = np.abs(stats.binom.cdf(N, n, p) - stats.norm.cdf(Z.of("N", n=n, p=p)(N))).max()
    bound = 0.48 * (p**2 + (1 - p) ** 2) / np.sqrt(n * p * (1 - p))
    return holds("$Z$ is as near to normal as the Berry–Esseen bound promises", gap <= bound)


paper.equation(
    "1.8",
    "The standardised binomial count",
    "Z = (N - n*p)/sqrt(n*p*q)",
    against=lambda N, n, p: (N - stats.binom.mean(n, p)) / stats.binom.std(n, p),
    also=nearly_normal,
)

# %% [markdown]
# So the paper runs (1.8) backwards:
#
# 1. Draw a standard normal number $Z$.
# 2. Round $np + Z\sqrt{npq}$ to the nearest integer.


# %%
def poisson_by_normal(rng, size, lam, n=10**6):
    p = lam / n
    Z = rng.standard_normal(size)  # step 1
    return np.rint(n * p + Z * np.sqrt(n * p * (1 - p))).astype(int)  # step 2


# %% [markdown]
# The paper offers this as an approximation. To see how good it is, find the share of its draws that
# fall below $\lambda$, for a small $\lambda$ and a large one.

# %%
for mean in (2, 100):
    drawn = np.mean(poisson_by_normal(rng, size, mean) < mean)
    print(f"λ = {mean}: drawn {drawn:.2f}, Poisson {stats.poisson.cdf(mean - 1, mean):.2f}")

# %% [markdown]
# A stricter measure is the *total-variation error*: the largest
# amount by which the probability of any event is wrong. It does vanish as $\lambda$ grows. But the
# paper asks only that $n$ be large, and that is not enough. The normal approximation needs a large
# variance $npq$, and here $npq$ is about $\lambda$ whatever $n$ is.


# %% tags=["hide-input"]
# Judge the generator as an approximation, and draw its exact error.
def total_variation(lam, n=10**12, least=-100):
    N = np.arange(max(least, int(lam - 12 * lam**0.5 - 12)), lam + 12 * lam**0.5 + 12)
    spread = np.sqrt(lam * (1 - lam / n))
    rounded = np.diff(stats.norm.cdf([N - 0.5, N + 0.5], lam, spread), axis=0)[0]
    exact = stats.poisson.pmf(N, lam)
    return np.abs(rounded / rounded.sum() - exact / exact.sum()).sum() / 2


paper.claim(
    "algorithm-poisson-by-normal",
    "The Poisson generator",
    r"It is a sound approximation: at $\lambda = 10{,}000$ our test cannot tell its draws from Poisson ones",
    follows("N", poisson_by_normal(paper.rng("Poisson"), size, 10**4, 10**9), stats.poisson(10**4)),
)
paper.claim(
    "statement-poisson-condition",
    "§1.1",
    r"The approximation becomes exact as $\lambda$ grows, with $n$ much larger still",
    lambda limit: holds(
        "the total-variation error falls below 1%", total_variation(**limit) < 0.01
    ),
    dict(n=10**12, lam=2),
    dict(n=10**12, lam=10**4),
    Fault(
        r"For a small $\lambda$ the generator's counts are only roughly Poisson, however large $n$ is, and some are negative. The paper offers it as one approximate method among several, and no other result depends on it.",
        printed="for a large $n$, the $Z$ of (1.8) is nearly normal.",
        true=r"$Z$ is nearly normal when $npq$ is large. Here that needs a large $\lambda$.",
        title="The Poisson generator needs a condition",
        evidence=rf"At $\lambda = 2$ the total-variation error stays at {total_variation(2):.1%}. At $\lambda = 10{{,}}000$ it is {total_variation(10**4):.2%}.",
        whole_sentence=True,
        harmless=True,
    ),
)
figure, ax = panels(xlabel=r"$\lambda$", height=2.6)
means = np.geomspace(0.3, 1000, 50)
ax.loglog(means, [total_variation(mean) for mean in means], label="the Poisson count")
ax.loglog(means, [total_variation(mean, least=1) for mean in means], label="after truncation")
ax.set_ylabel("total-variation error")
ax.legend()
paper.figure(
    "poisson-by-normal",
    figure,
    "The error falls slowly with lambda, along a line of slope minus one half on log axes.",
    rf"The generator's error falls only like $1/\sqrt\lambda$, and at $\lambda = 100$ it is still {total_variation(100):.1%}. "
    "The dip in the dashed curve is luck: there the rounded normal happens to give a count of 1 the right probability.",
)

# %% [markdown]
# ## 2. The six laws
#
# With a random count, the density is an average of the densities (1.3), each weighted by the
# probability of its count.

# %% tags=["remove-input"]
# The mixtures: (2.1) and (2.2).
paper.equation(
    "2.1",
    "The density of $V$ as a sum",
    "f_V(x) = Sum(P(k) * k * varphi(x) * (1 - Phi(x))^(k - 1), (k, 1, oo))",
    given=[PW, GL],
)
paper.equation(
    "2.2",
    "The density of $W$ as a sum",
    "f_W(x) = Sum(P(k) * k * varphi(x) * Phi(x)^(k - 1), (k, 1, oo))",
    given=[PW, GL],
)

# %% [markdown]
# The paper sums these case by case. All are cases of the introduction's
# [one rule](introduction.ipynb#One-rule): with $G(s) = \sum_k P(N^* = k)\,s^k$, the count's
# *generating function*, the cdf of $V$ is $1 - G(1 - \Phi)$, and that of $W$ is $G(\Phi)$. You can
# check every cdf below against the Poisson and the geometric $G$:

# %% tags=["remove-input"]
# The two generating functions.
paper.derive("G(s) = (exp(lam*s) - 1)/(exp(lam) - 1)", given=PW)
paper.derive("G(s) = p*s/(1 - q*s)", given=GW)

# %% [markdown]
# ### 2.1 A Poisson count
#
# Take Weibull components. In the sum for $V$, the factor $k$ cancels against $k!$, and what is left
# is the exponential series. Each line below is tested against the one before it.

# %% tags=["remove-input"]
# Poisson–Weibull in series: (2.3) to (2.5).
paper.equation(
    "2.3", "The Weibull density again", "varphi(x) = nu * x^(nu - 1) * exp(-x^nu)", given=PW
)
paper.equation(
    "2.4",
    "The density of $V$, PW",
    """f_V_PW(x)
    = Sum(1/(exp(lam) - 1) * (lam^k/factorial(k)) * k*nu * x^(nu - 1) * exp(-x^nu) * exp(-(k - 1)*x^nu), (k, 1, oo))
    = lam/(exp(lam) - 1) * nu * x^(nu - 1) * exp(-x^nu) * Sum((lam*exp(-x^nu))^(k - 1)/factorial(k - 1), (k, 1, oo))
    = lam/(exp(lam) - 1) * nu * x^(nu - 1) * exp(-x^nu) * exp(lam*exp(-x^nu))""",
)
paper.equation(
    "2.5", "The cdf of $V$, PW", "F_V_PW(x) = 1/(exp(lam) - 1) * (exp(lam) - exp(lam*exp(-x^nu)))"
)

# %% [markdown]
# For the parallel system, a component's probability of having failed, $1 - e^{-x^\nu}$, takes the
# place of its probability of being alive, $e^{-x^\nu}$. So the cdf is $G(1 - e^{-x^\nu})$. The
# paper has the right density, but for the cdf it prints $G(e^{-x^\nu})$.

# %% tags=["remove-input"]
# Poisson–Weibull in parallel: (2.6) and (2.7).
paper.equation(
    "2.6",
    "The density of $W$, PW",
    """f_W_PW(x)
    = Sum(1/(exp(lam) - 1) * (lam^k/factorial(k)) * k*nu * x^(nu - 1) * exp(-x^nu) * (1 - exp(-x^nu))^(k - 1), (k, 1, oo))
    = lam/(exp(lam) - 1) * nu * x^(nu - 1) * exp(-x^nu) * exp(lam*(1 - exp(-x^nu)))""",
)
paper.equation(
    "2.7",
    "The cdf of $W$, PW",
    "F_W_PW(x) = (exp(lam * mend(exp(-x^nu), 1 - exp(-x^nu))) - 1)/(exp(lam) - 1)",
    fault=Fault(
        "The printed function falls from 1 to 0, for it is the survival function of the *series* system. The density (2.6) is right.",
        title="The survival function of V in place of the cdf of W",
        carried="(3.2) is the inverse of the printed function",
    ),
)

# %% [markdown]
# ### 2.2 A geometric count
#
# Here the sums need the derivative of the geometric series, for $0 < \rho < 1$. With Weibull
# components in series, $\rho$ is $q$ times a component's probability of being alive.

# %% tags=["remove-input"]
# Geometric–Weibull in series: Lemma 1, (2.8) and (2.8′).
paper.equation(
    "lemma-1", "The differentiated series", "Sum(k * rho^(k - 1), (k, 1, oo)) = 1/(1 - rho)^2"
)
paper.equation(
    "2.8",
    "The density of $V$, GW",
    """f_V_GW(x)
    = Sum(p * q^(k - 1) * k*nu * x^(nu - 1) * exp(-x^nu) * exp(-x^nu)^(k - 1), (k, 1, oo))
    = p*nu * x^(nu - 1) * (exp(-x^nu)/(1 - q*exp(-x^nu))^2)""",
)
paper.equation(
    "2.8'",
    "The cdf of $V$, GW",
    "F_V_GW(x) = 1/q - p/q * (1/(1 - mend(exp(-x^nu), q*exp(-x^nu))))",
    fault=Fault(
        r"Without the factor $q$, the printed cdf is negative for small $x$, and tends to $-\infty$ at 0.",
        title="A missing factor",
        carried="(3.3) is the inverse of the printed function",
    ),
)

# %% [markdown]
# In parallel, $\rho$ is $q$ times the probability of having failed, and $1 - \rho$ simplifies because
# $1 - q = p$.

# %% tags=["remove-input"]
# Geometric–Weibull in parallel: (2.9) and (2.9′).
paper.equation(
    "2.9",
    "The density of $W$, GW",
    """f_W_GW(x)
    = p * Sum(k*nu * x^(nu - 1) * exp(-x^nu) * q^(k - 1) * (1 - exp(-x^nu))^(k - 1), (k, 1, oo))
    = p*nu * x^(nu - 1) * exp(-x^nu) * (1/(p + q*exp(-x^nu))^2)""",
)
paper.equation("2.9'", "The cdf of $W$, GW", "F_W_GW(x) = p/q * (1/(p + q*exp(-x^nu))) - p/q")

# %% [markdown]
# The same lemma serves for Lomax components. Multiplying above and below by a power of
# $1 + \theta x$ clears the small fractions, and all four results are right.

# %% tags=["remove-input"]
# Geometric–Lomax: (2.10) to (2.14).
paper.equation(
    "2.10",
    "The Lomax density again",
    "f(x) = a*theta/(1 + theta*x)^(a + 1)",
    given=GL,
    against="varphi(x)",
)
paper.equation(
    "2.11",
    "The density of $V$, GL",
    """f_V_GL(x)
    = Sum(p * q^(k - 1) * (a*theta/(1 + theta*x)^(a + 1)) * (k/((1 + theta*x)^a)^(k - 1)), (k, 1, oo))
    = p*a*theta * (1 + theta*x)^(a - 1)/((1 + theta*x)^a - q)^2""",
)
paper.equation("2.12", "The cdf of $V$, GL", "F_V_GL(x) = 1 - p/((1 + theta*x)^a - q)")
paper.equation(
    "2.13",
    "The density of $W$, GL",
    """f_W_GL(x)
    = Sum(p * q^(k - 1) * (k*a*theta/(1 + theta*x)^(a + 1)) * (1 - 1/(1 + theta*x)^a)^(k - 1), (k, 1, oo))
    = p*a*theta * ((1 + theta*x)^(a - 1)/(p*(1 + theta*x)^a + q)^2)""",
)
paper.equation("2.14", "The cdf of $W$, GL", "F_W_GL(x) = 1 - 1/(p*(1 + theta*x)^a + q)")

# %% [markdown]
# The paper has no pictures, so here are its six laws. The lower row shows the *hazard*, the density
# divided by the survival function: the rate of failure among the systems that are still running. The
# introduction explains [its shapes](introduction.ipynb#What-a-count-does-to-the-hazard), and gives
# [the usual names](introduction.ipynb#An-atlas-of-the-laws) of these laws.

# %% tags=["hide-input"]
# Draw the six laws.
reach = {pair: laws["W", pair].isf(0.1 if pair == "GL" else 0.01) for pair in PAIRS}
figure, axes = panels(3, 2, height=2.5)
for column, pair in zip(axes.T, PAIRS, strict=True):
    times, V, W = np.linspace(0, reach[pair], 300), laws["V", pair], laws["W", pair]
    for label, law in {"series, $V$": V, "parallel, $W$": W, "one component": V.lifetime}.items():
        column[0].plot(times, law.pdf(times), label=label)
        column[1].plot(times, law.hazard(times))
    column[0].set(ylabel="density", title=titles[pair])
    column[1].set(ylabel="hazard")
figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper left", ncols=3)
paper.figure(
    "six-laws",
    figure,
    "Densities and hazards for three pairings. The series hazard lies above the component's, the parallel one below, and all three converge.",
    "A series system fails sooner than one component, and a parallel one later. In old age the hazards "
    "meet, because a system that has lasted so long most likely has just one component running.",
)

# %% [markdown]
# <!-- playground: Maximum(Weibull(shape=1.5, scale=1), TruncatedPoisson(lam=2)) -->
#
# ## 3. Three ways to simulate
#
# ### 3.1 Composition
#
# The first way is the definition itself:
#
# 1. Draw a count $n$.
# 2. Draw $n$ lifetimes.
# 3. Keep the least of them for $V$, or the greatest for $W$.
#
# To make many draws at once, we put the lifetimes of all the systems in one long array. NumPy's
# `reduceat` then takes the minimum or maximum of each system's stretch of it.


# %%
def composition(rng, size, count, lifetime):
    n = truncated(count, rng, size)  # step 1
    L = lifetime(rng.random(n.sum()))  # step 2, by (1.12′) or (1.14′)
    first = (np.cumsum(n) - n).astype(np.intp)
    return np.minimum.reduceat(L, first), np.maximum.reduceat(L, first)  # step 3


# %% [markdown]
# Here are geometric–Weibull systems, with the mean lifetimes that `lifelib` finds by integration.

# %%
V, W = composition(rng, size, geometric, lambda U: (-np.log(U)) ** (1 / nu))
print(f"series:   {V.mean():.2f}, in theory {Minimum(Weibull(nu), Geometric(p)).mean():.2f}")
print(f"parallel: {W.mean():.2f}, in theory {Maximum(Weibull(nu), Geometric(p)).mean():.2f}")

# %% tags=["hide-input"]
# Check it for all six laws, with exact Poisson counts.
lifetime_of = {pair: paper.printed("1.14'" if pair == "GL" else "1.12'").of("U") for pair in PAIRS}
outcomes = []
for pair, count in zip(PAIRS, [poisson, geometric, geometric], strict=True):
    V, W = composition(paper.rng(pair), size, count, lifetime_of[pair])
    outcomes += [
        follows(f"V, {pair}", V, laws["V", pair]),
        follows(f"W, {pair}", W, laws["W", pair]),
    ]
paper.claim(
    "algorithm-composition",
    "Composition",
    "With exact Poisson counts, its draws follow all six laws",
    together(*outcomes),
)

# %% [markdown]
# ### 3.2 Inversion
#
# Composition needs as many uniform numbers as there are components. Inversion needs just one:
#
# 1. Draw a uniform number $U$.
# 2. Return $F^{-1}(U)$, the time at which the system's cdf reaches $U$.


# %%
def inversion(rng, size, F_inverse):
    U = rng.random(size)  # step 1
    return F_inverse(U)  # step 2


# %% [markdown]
# Given (1.12′), it draws single Weibull components.

# %%
print(inversion(rng, 5, lambda U: (-np.log(U)) ** (1 / nu)).round(2))

# %% [markdown]
# All the work is in finding $F^{-1}$. The paper lists the six results, and we derive them. Each cdf
# depends on the time $x$ only through a component's probability of being alive, which we call $s$.
# That is $e^{-x^\nu}$ for a Weibull component, and $(1 + \theta x)^{-a}$ for a Lomax one. So there
# are two stages. First set the cdf equal to $U$, and solve for $s$. Then turn $s$ into a time, by
# (1.12′) or (1.14′).
#
# **Poisson–Weibull, in series.** Set (2.5) equal to $U$, isolate the exponential, and take its
# logarithm:

# %% tags=["remove-input"]
# From (2.5) to (3.1).
ALIVE = "s = 1 - Phi(x)"
paper.derive(
    """U = (exp(lam) - exp(lam*s))/(exp(lam) - 1); exp(lam*s) = exp(lam) - U*(exp(lam) - 1);
    s = 1/lam * log(exp(lam) - U*(exp(lam) - 1))""",
    given=f"{PW}; {ALIVE}; U = F_V_PW(x)",
)
say(
    r"The time is then $(-\log s)^{1/\nu}$. The paper writes the factor $1/\lambda$ as an exponent, and its brackets leave open "
    "where that belongs. We read it as inside the inner logarithm, which makes the formula right."
)
paper.equation(
    "3.1",
    "The inverse for $V$, PW",
    "inverse_V_PW(U) = (-log(log((exp(lam) - U*(exp(lam) - 1))^(1/lam))))^(1/nu)",
    against=lambda U, nu, lam: system("V", "PW", nu=nu, lam=lam).ppf(U),
)

# %% [markdown]
# **Poisson–Weibull, in parallel.** The corrected (2.7) has $1 - s$ in its exponent, so the same
# steps give $1 - s$ first:

# %% tags=["remove-input"]
# From (2.7) to (3.2).
paper.derive(
    """U = (exp(lam*(1 - s)) - 1)/(exp(lam) - 1); exp(lam*(1 - s)) = 1 + U*(exp(lam) - 1);
    s = 1 - 1/lam * log(1 + U*(exp(lam) - 1))""",
    given=f"{PW}; {ALIVE}; U = F_W_PW(x)",
)
paper.equation(
    "3.2",
    "The inverse for $W$, PW",
    "inverse_W_PW(U) = (-log(mend(log((1 + U*(exp(lam) - 1))^(1/lam)), 1 - log((1 + U*(exp(lam) - 1))^(1/lam)))))^(1/nu)",
    against=lambda U, nu, lam: system("W", "PW", nu=nu, lam=lam).ppf(U),
    fault=Fault(
        r"The printed formula draws from the series system in place of the parallel one. (Its brackets leave the place of the exponent $1/\lambda$ open. We show the reading that makes (3.1) right.)",
        title="The inverse of the printed (2.7)",
        inherits="eq-2.7",
    ),
)

# %% [markdown]
# **Geometric–Weibull, in series.** The survival function is $G(s)$, so set that equal to $1 - U$.
# Clear the fraction, and collect the terms in $s$, using $p + q = 1$:

# %% tags=["remove-input"]
# From (2.8′) to (3.3).
paper.derive(
    "1 - U = p*s/(1 - q*s); 1 - U = s*(p + q*(1 - U)); s = (1 - U)/(1 - q*U)",
    given=f"{GW}; {ALIVE}; U = F_V_GW(x)",
)
paper.equation(
    "3.3",
    "The inverse for $V$, GW",
    "inverse_V_GW(U) = (-log(mend(q*(1 - U), 1 - U)/(1 - q*U)))^(1/nu)",
    against=lambda U, nu, p: system("V", "GW", nu=nu, p=p).ppf(U),
    fault=Fault(
        r"With the extra factor $q$, no draw is below $(-\log q)^{1/\nu}$, so no system fails early.",
        title="The inverse of the printed (2.8′)",
        inherits="eq-2.8'",
    ),
)

# %% [markdown]
# **Geometric–Weibull, in parallel.** Now the cdf is $G(1 - s)$, so set that equal to $U$:

# %% tags=["remove-input"]
# From (2.9′) to (3.4).
paper.derive(
    "U = p*(1 - s)/(p + q*s); s*(p + q*U) = p*(1 - U); s = p*(1 - U)/(p + q*U)",
    given=f"{GW}; {ALIVE}; U = F_W_GW(x)",
)
paper.equation(
    "3.4",
    "The inverse for $W$, GW",
    "inverse_W_GW(U) = (-log(mend(q, p) * (1 - U)/(p + q*U)))^(1/nu)",
    against=lambda U, nu, p: system("W", "GW", nu=nu, p=p).ppf(U),
    fault=Fault(
        "The numerator has $q$ where $p$ belongs. If $q > p$ the draws are too small, and some need the root of a negative number. If $q < p$ they are too large.",
        title="The letter q in place of p",
    ),
)

# %% [markdown]
# **Geometric–Lomax.** The count is the same, so the first stage gives the same two values of $s$.
# Only the second stage changes. In series:

# %% tags=["remove-input"]
# From (2.12) to (3.5), and from (2.14) to (3.6).
paper.derive("(1 + theta*x)^a = 1/s = (1 - q*U)/(1 - U)", given=f"{GL}; {ALIVE}; U = F_V_GL(x)")
paper.equation(
    "3.5",
    "The inverse for $V$, GL",
    "inverse_V_GL(U) = 1/theta * (((1 - q*U)/(1 - U))^(1/a) - 1)",
    against=lambda U, a, theta, p: system("V", "GL", a=a, theta=theta, p=p).ppf(U),
)
say("And in parallel:")
paper.derive("(1 + theta*x)^a = 1/s = (p + q*U)/(p*(1 - U))", given=f"{GL}; {ALIVE}; U = F_W_GL(x)")
paper.equation(
    "3.6",
    "The inverse for $W$, GL",
    "inverse_W_GL(U) = 1/theta * (mend((1 - q*U)/(1 - U), (p + q*U)/(p*(1 - U)))^(1/a) - 1)",
    against=lambda U, a, theta, p: system("W", "GL", a=a, theta=theta, p=p).ppf(U),
    fault=Fault(
        "The printed formula repeats (3.5), so it draws from the series system in place of the parallel one.",
        title="A formula printed twice",
    ),
)

# %% [markdown]
# What would a reader get who coded the four faulty inverses as they are printed? We feed those very
# formulas to `inversion`.

# %% tags=["hide-input"]
# Run the inverses as printed and as corrected.
inverses = {case: f"3.{number}" for number, case in enumerate(SIX, 1)}


OWN = dict(nu=1.5, a=3, theta=2, lam=2, p=0.3)  # the pictures of faulty samplers keep these


def against_the_truth(ax, draws, case, title):
    law = system(*case, **OWN)
    until = law.isf(0.1) if case[1] == "GL" else system("W", case[1], **OWN).isf(0.01)
    edges, times = np.linspace(0, until, 60), np.linspace(0, until, 300)
    heights = np.histogram(draws, edges)[0] / draws.size / edges[1]
    ax.stairs(heights, edges, fill=True, color="C1", alpha=0.45, label="drawn as printed")
    ax.plot(times, law.pdf(times), "C0-", label="true density")
    lost = np.isnan(draws).mean()
    note = f" ({lost:.0%} are NaN)" if lost else ""
    ax.set(title=f"{title}: {names[case]}{note}", ylabel="density")


def inverts_all_six(forms):
    exactly = together(*(form.outcome for form in forms))
    if not exactly.passed:
        return exactly
    draws = (
        inversion(paper.rng(inverses[case]), size, form.of("U"))
        for case, form in zip(SIX, forms, strict=True)
    )
    return together(*map(follows, map(", ".join, SIX), draws, laws.values()))


figure, axes = panels(2, 2, height=2.4)
for ax, case in zip(axes.flat, [SIX[1], SIX[2], SIX[3], SIX[5]], strict=True):
    draws = inversion(paper.rng("picture"), 200_000, paper.printed(inverses[case]).of("U", **OWN))
    against_the_truth(ax, draws, case, f"({inverses[case]})")
axes[0, 0].legend()
paper.figure(
    "faulty-inverses",
    figure,
    "Four histograms from the printed inverses, none of which follows the true density drawn over it.",
    r"The bars should follow the line. A draw that is not a number (NaN) has no bar. Here $\nu = 1.5$, $a = 3$, $\theta = 2$, $\lambda = 2$ and $p = 0.3$.",
)
paper.claim(
    "algorithm-inverse",
    "Inversion",
    "With the corrected inverses, the draws follow all six laws",
    inverts_all_six,
    list(map(paper.printed, inverses.values())),
    list(map(paper.corrected, inverses.values())),
    Fault(
        "With the inverses as printed, four of the six samplers draw from a law other than the one intended.",
        printed="inversion with (3.1)–(3.6).",
        true="the same, with (3.2), (3.3), (3.4) and (3.6) corrected.",
        title="Four of the six samplers need the corrected inverses",
        evidence="They are those for $W$ in all three pairings, and that for $V$ in the geometric–Weibull one.",
        inherits="eq-3.2 eq-3.3 eq-3.4 eq-3.6",
    ),
)

# %% [markdown]
# The paper closes this section with a warning against taking the logarithm of a number below
# $10^{-7}$. In today's double precision the trouble starts much later, and it has a cure. NumPy's
# `expm1(z)` and `log1p(z)` find $e^z - 1$ and $\log(1 + z)$ without rounding a small $z$ away. So
# compute the $s$ of (3.1) as `log1p((1 - U) * expm1(lam)) / lam`.

# %% tags=["remove-input"]
# Try (3.1) at the paper's limit, and at the largest number below 1 that a computer holds.
formula = sp.lambdify(sp.symbols("U lam nu", positive=True), paper.printed("3.1").expression)
near_1 = np.array([1 - 1e-7, 1 - 2.0**-53])
with np.errstate(divide="ignore"):
    as_written = formula(near_1, 0.5, 1.5)
cured = (-np.log(np.log1p((1 - near_1) * np.expm1(0.5)) / 0.5)) ** (1 / 1.5)
exact = system("V", "PW", nu=1.5, lam=0.5).isf(1 - near_1)
paper.claim(
    "statement-logarithm-warning",
    "The paper's warning",
    r"With $\lambda = 0.5$ and $\nu = 1.5$, formula (3.1) is right to nine digits at $U = 1 - 10^{-7}$, but returns infinity at $1 - 2^{-53}$. The cured form is right at both",
    together(
        holds("the first is right", np.isclose(as_written[0], exact[0], 1e-9, 0)),
        holds("the second is infinite", np.isinf(as_written[1])),
        holds("the cured form is right", np.allclose(cured, exact, 1e-12, 0)),
    ),
)

# %% [markdown]
# ### How to catch a wrong sampler
#
# Those four histograms are plainly wrong. But a fault can be far too small to see. The printed (3.4)
# has $q$ for $p$, so it is nearly right when the two are close. Take $p = 0.51$, and make two
# samples of $m$ draws: one with the printed numerator, and one with the corrected one.


# %%
m = 600_000


def parallel_draws(numerator, p=0.51):
    return inversion(rng, m, lambda U: -np.log(numerator * (1 - U) / (p + (1 - p) * U)))


as_printed, corrected = parallel_draws(numerator=0.49), parallel_draws(numerator=0.51)
print(f"medians: as printed {np.median(as_printed):.2f}, corrected {np.median(corrected):.2f}")

# %% [markdown]
# (We have taken $\nu = 1$, to keep the formula short.) Which sample is right? The
# *Kolmogorov–Smirnov test* settles it. Sort the draws. At the $i$-th, the share of them so far steps
# from $(i - 1)/m$ to $i/m$, and both should be close to the true cdf there. The test takes the largest
# gap.
#
# Chance alone makes a gap of about $1/\sqrt{m}$. A sound sampler gives one above $2.7/\sqrt{m}$ only
# once in a million runs, so we use that as our limit.


# %%
def largest_gap(draws, cdf):
    F, steps = cdf(np.sort(draws)), np.arange(len(draws) + 1) / len(draws)
    return max(np.max(steps[1:] - F), np.max(F - steps[:-1]))


truth = Maximum(Weibull(1), Geometric(0.51))
print(f"limit      {2.7 / np.sqrt(m):.4f}")
print(f"as printed {largest_gap(as_printed, truth.cdf):.4f}")
print(f"corrected  {largest_gap(corrected, truth.cdf):.4f}")

# %% tags=["hide-input"]
# Draw the test.
assert largest_gap(corrected, truth.cdf) < 2.7 / np.sqrt(m) < largest_gap(as_printed, truth.cdf)
figure, (left, right) = panels(2, height=2.7)
times, limit = np.linspace(0, 6, 200), 2.7 / np.sqrt(m)
shares = [np.searchsorted(np.sort(draws), times) / m for draws in (corrected, as_printed)]
left.plot(times, truth.cdf(times), "C0-", label="true cdf")
left.plot(times, shares[1], "C1--", label="draws, as printed")
left.set(ylabel="share at or below $x$", title=r"$W$, GW: $p$ = 0.51, $\nu$ = 1")
left.legend()
right.axhspan(-limit, limit, color="0.88", label="within the limit")
right.plot(times, shares[0] - truth.cdf(times), "C0-", label="corrected")
right.plot(times, shares[1] - truth.cdf(times), "C1--", label="as printed")
right.set(ylabel="share, less the true cdf", title="the gap, magnified")
right.legend()
paper.figure(
    "catching-a-sampler",
    figure,
    "Left: the cdf of the faulty draws almost covers the true one. Right: their difference lies far outside a narrow band, while that of the corrected draws stays inside.",
    "Left: by eye, the faulty sampler looks right. Right: subtract the true cdf, and its error stands far outside the band that chance allows.",
)

# %% [markdown]
# Every sampler of the four papers is put to that test, and a single impossible draw fails it too.
# No test of draws can show a fault that is small enough. The book's own runs take enough draws to
# catch values that are all 2% too large, and we also test each sampler's formulas exactly.

# %% [markdown]
# ### 3.3 Rejection
#
# The third way needs no inverse of the system's cdf. Suppose that we want the density $f$, and can
# draw from another density $h$. Suppose too that $f$ is nowhere above $\alpha h$, for some constant
# $\alpha$, as in (3.7). The curve $\alpha h$ is called the *envelope*. Propose a value $Y$ from $h$,
# and accept it if a uniform number $U$ meets the condition (3.8).
#
# Why does that work? A proposal lands near $x$ with probability $h(x)\,dx$, and is then accepted with
# probability $f(x)/(\alpha h(x))$. The product is $f(x)\,dx/\alpha$. So the accepted values have the
# density $f$, which is the paper's Theorem 1. Integrating over $x$ gives the share $p_a$ of the
# proposals that are accepted, which is (3.9).

# %% tags=["remove-input"]
# The rejection method: (3.7) to (3.9), tested on Weibull systems.
GENERAL = [  # the greatest f/h is at x = 0 for V, and far out for W
    f"{pair}; f(x) = f_{letter}(x); h(x) = varphi(x); alpha = dG(1)"
    for pair in (PW, GW)
    for letter in "VW"
]
TOY = "f(x) = 5/4 * exp(-5/4 * x); h(x) = exp(-x); alpha = 5/4; p_a = Integral(h(x) * f(x)/(alpha*h(x)), (x, 0, oo))"
paper.equation(
    "3.7",
    "The envelope covers the density",
    "f(x)/h(x) <= alpha",
    given=[*GENERAL, f"{GENERAL[0]}; x = 10^-40", f"{GENERAL[1]}; x = 1000"],
)
paper.equation(
    "3.8",
    "The condition for acceptance",
    "U <= f(Y)/(alpha*h(Y))",
    condition=True,
    given=TOY,
    also=lambda C: holds(
        "it accepts just the share of proposals that turns $h$ into $f$",
        np.allclose(
            C.of("Y")(Y := np.arange(9.0)) * stats.expon.pdf(Y),
            stats.expon.pdf(Y, scale=0.8) / 1.25,
            1e-12,
            0,
        ),
    ),
)
paper.equation("3.9", "The share accepted", "p_a = 1/alpha", given=TOY)

# %% [markdown]
# That is the paper's Algorithm R:
#
# 1. Draw a uniform number $U$.
# 2. Draw $Y$ from $h$.
# 3. Keep $Y$ if the condition holds; otherwise start again.


# %%
def algorithm_R(rng, proposals, H_inverse, condition):
    U = rng.random(proposals)  # step 1
    Y = inversion(rng, proposals, H_inverse)  # step 2
    return Y[U <= condition(Y)]  # step 3


# %% [markdown]
# As a first trial, turn exponential proposals of rate 1 into exponential values of rate 1.25. The
# ratio $f/h$ is $1.25\,e^{-x/4}$, so $\alpha = 1.25$, and the condition is $U \le e^{-Y/4}$. Both the
# share accepted and the mean should be $1/1.25 = 0.8$.

# %%
kept = algorithm_R(rng, 2 * size, lambda U: -np.log(U), lambda Y: np.exp(-Y / 4))
print(f"share accepted {kept.size / (2 * size):.2f}, mean {kept.mean():.2f}")

# %% tags=["hide-input"]
# Check Theorem 1 on that trial.
paper.claim(
    "theorem-1",
    "Theorem 1",
    "The accepted values have the density $f$, and their share is (3.9)",
    together(
        follows("X", kept, stats.expon(scale=0.8)), share("the share", kept.size, 2 * size, 0.8)
    ),
)

# %% [markdown]
# For its six laws the paper proposes the lifetime of a single component, $h = \varphi$. By the chain
# rule, a system's density is $\varphi$ times a value of $G'$, so the ratio $f/h$ is that value. Now
# $G'(s)$ is greatest at $s = 1$, where it is $\sum_k k\,P(N^* = k)$, the mean count. So $\alpha$ is
# the mean count every time.

# %% tags=["hide-input"]
# Draw the envelopes.
figure, axes = panels(3, height=2.6)
for ax, pair in zip(axes, PAIRS, strict=True):
    V, W, times = laws["V", pair], laws["W", pair], np.linspace(0.001, 1, 300) * reach[pair]
    ax.semilogy(times, V.pdf(times), label="$f_V$")
    ax.semilogy(times, W.pdf(times), label="$f_W$")
    ax.semilogy(times, V.count.mean() * V.lifetime.pdf(times), label=r"envelope $\alpha h$")
    ax.set(title=titles[pair], ylabel="density")
figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper left", ncols=3)
paper.figure(
    "envelopes",
    figure,
    "On log axes, each envelope lies above both densities, touching one at the start and nearing the other in the tail.",
    "Each envelope touches the density of $V$ at the start, and closes in on that of $W$ in the tail. No smaller constant would cover them.",
)

# %% [markdown]
# **Cases a and b** are the Poisson–Weibull systems. They share an envelope and a constant, and most
# of the ratio in (3.8) cancels. In each condition the paper prints only the last expression. We put
# the ratio in front of it, to show what it must equal.

# %% tags=["remove-input"]
# Cases a and b: (3.10) to (3.11).
paper.equation(
    "3.10",
    "The Weibull envelope",
    "h_Weibull(x) = nu * x^(nu - 1) * exp(-x^nu)",
    against=lambda x, nu: stats.weibull_min.pdf(x, nu),
)
paper.equation("3.10'", "The constant, PW", "alpha = lam*exp(lam)/(exp(lam) - 1)", given=PW)
paper.equation("3.10''", "The share accepted, PW", "p_a = (exp(lam) - 1)/(lam*exp(lam))", given=PW)
paper.equation(
    "3.10'''",
    "The condition in case a",
    "U <= f_V_PW(Y)/(alpha*h(Y)) = exp(-lam + lam*exp(-Y^nu))",
    condition=True,
    given=PW,
)
paper.equation(
    "3.11",
    "The condition in case b",
    "U <= f_W_PW(Y)/(alpha*h(Y)) = exp(-lam + lam*(1 - exp(-Y^nu)))",
    condition=True,
    given=PW,
)

# %% [markdown]
# **Cases c and d** are the geometric–Weibull systems, with the same $h$.

# %% tags=["remove-input"]
# Cases c and d: (3.12) to (3.13).
paper.equation("3.12", "The constant and the share, GW", "alpha = 1/p; p_a = p", given=GW)
paper.equation(
    "3.12'",
    "The condition in case c",
    "U <= f_V_GW(Y)/(alpha*h(Y)) = p^2/(1 - q*exp(-Y^nu))^2",
    condition=True,
    given=GW,
)
paper.equation(
    "3.13",
    "The condition in case d",
    "U <= f_W_GW(Y)/(alpha*h(Y)) = p^2/(p + q*exp(-Y^nu))^2",
    condition=True,
    given=GW,
)

# %% [markdown]
# **Cases e and f** are the geometric–Lomax systems. Both $f$ and $h$ have the factor $a\theta$, so
# it should cancel from their ratio. In the paper it stays.

# %% tags=["remove-input"]
# Cases e and f: (3.14) to (3.15).
paper.equation(
    "3.14",
    "The Lomax envelope",
    "h_Lomax(x) = a*theta/(1 + theta*x)^(a + 1)",
    against=lambda x, a, theta: stats.lomax.pdf(x, a, scale=1 / theta),
)
paper.equation("3.14'", "The constant and the share, GL", "alpha = 1/p; p_a = p", given=GL)
paper.equation(
    "3.14''",
    "The condition in case e",
    "U <= f_V_GL(Y)/(alpha*h(Y)) = mend(p^2*a*theta, p^2) * (1 + theta*Y)^(2*a)/((1 + theta*Y)^a - q)^2",
    condition=True,
    given=GL,
    fault=Fault(
        r"The right side is a probability of acceptance. If $a\theta > 1$ it can exceed 1, and the draws are then biased. If $a\theta < 1$ the sampler is only slow. (The paper prints just the last expression. The ratio before it is ours.)",
        title="A factor that should cancel",
        carried="(3.15) has it too",
    ),
)
paper.equation(
    "3.15",
    "The condition in case f",
    "U <= f_W_GL(Y)/(alpha*h(Y)) = mend(p^2*a*theta, p^2) * (1 + theta*Y)^(2*a)/(p*(1 + theta*Y)^a + q)^2",
    condition=True,
    given=GL,
    fault=Fault(
        r"As with (3.14″), the draws are biased if $a\theta > 1$. (The paper prints just the last expression. The ratio before it is ours.)",
        title="The same extra factor",
        inherits="eq-3.14''",
    ),
)

# %% [markdown]
# Now we run Algorithm R with each of the six conditions. A sound sampler must give the right law,
# and must also accept the predicted share of its proposals. The share is the quicker check: in
# cases e and f it gives the fault away, unless $a\theta$ is near 1. Cases a to d pass both checks.

# %% tags=["hide-input"]
# Run the six rejection samplers.
conditions = dict(zip(SIX, ["3.10'''", "3.11", "3.12'", "3.13", "3.14''", "3.15"], strict=True))
letters = dict(zip(SIX, "abcdef", strict=True))
p_a = {case: 1 / law.count.mean() for case, law in laws.items()}
tries = {case: round(size / p_a[case]) for case in SIX}
runs = {}


def run(case, condition):
    if (key := repr(condition)) not in runs:
        rng, H_inverse = paper.rng(letters[case]), lifetime_of[case[1]]
        runs[key] = algorithm_R(rng, tries[case], H_inverse, condition.of("Y"))
    return runs[key]


def accepted(case, form):
    return f"{run(case, form(conditions[case])).size / tries[case]:.1%}"


table(
    {
        "case": f"{letters[case]}: {names[case]}",
        "predicted share": f"{p_a[case]:.1%}",
        "accepted, as printed": accepted(case, paper.printed),
        "accepted, corrected": accepted(case, paper.corrected) if case[1] == "GL" else "",
    }
    for case in SIX
)
figure, axes = panels(2, height=2.5)
for ax, case in zip(axes, SIX[4:], strict=True):
    H_inverse = paper.printed("1.14'").of("U", **OWN)
    condition = paper.printed(conditions[case]).of("Y", **OWN)
    draws = algorithm_R(paper.rng("picture"), 200_000, H_inverse, condition)
    against_the_truth(ax, draws, case, f"case {letters[case]}")
axes[0].legend()
paper.figure(
    "faulty-rejection",
    figure,
    "Histograms from the printed conditions in cases e and f, with the true densities drawn over them.",
    r"Cases e and f as printed, with $a = 3$, $\theta = 2$ and $p = 0.3$. Too many proposals pass, and the draws lean towards the law of a single component.",
)
for case in SIX:

    def works(condition, case=case):
        draws = run(case, condition)
        return together(
            condition.outcome,
            follows("the draws", draws, laws[case]),
            share("the share accepted", draws.size, tries[case], p_a[case]),
        )

    paper.claim(
        f"algorithm-rejection-{letters[case]}",
        f"Case {letters[case]}",
        f"The draws follow the law of {names[case]}",
        works,
        paper.printed(conditions[case]),
        paper.corrected(conditions[case]),
        Fault(
            r"The draws are biased whenever $a\theta > 1$.",
            printed=f"Algorithm R with the condition ({conditions[case]}).".replace("''", "″"),
            true=r"the same, without the factor $a\theta$.",
            title="The sampler has the extra factor too",
            evidence=f"With our parameters the printed sampler accepts {accepted(case, paper.printed)} of the proposals, where (3.9) predicts {p_a[case]:.1%}.",
            inherits=f"eq-{conditions[case]}",
        ),
        show=False,
    )

# %% [markdown]
# The paper remarks that the conditions become simpler if the proposal $Y$ is itself drawn by
# inversion, but does not show how. Let $s$ be the uniform number that gives $Y$, by (1.12′) or
# (1.14′). Then $s$ is exactly a component's probability of surviving to $Y$, and the lifetime drops
# out of the condition. Cases a and b become the first line below. Cases c and d become the second,
# and so do cases e and f.

# %% tags=["remove-input"]
# The conditions in terms of the proposal's own uniform number.
WEIBULL_Y, LOMAX_Y = "Y = (-log(s))^(1/nu)", "Y = 1/theta * ((1/s)^(1/a) - 1)"
simpler = [
    (
        "f_V(Y)/(alpha*h(Y)) = exp(-lam*(1 - s)); f_W(Y)/(alpha*h(Y)) = exp(-lam*s)",
        f"{PW}; {WEIBULL_Y}",
    ),
    (
        "f_V(Y)/(alpha*h(Y)) = (p/(1 - q*s))^2; f_W(Y)/(alpha*h(Y)) = (p/(p + q*s))^2",
        f"{GL}; {LOMAX_Y}",
    ),
]
for text, given in simpler:
    paper.derive(text, given=given)
paper.claim(
    "statement-simpler-conditions",
    "The paper's remark",
    "The conditions do simplify",
    together(*(paper.read(text, given).outcome for text, given in simpler)),
)

# %% [markdown]
# It also remarks that case a is faster than case b, because its condition takes less time to
# compute. The difference is one subtraction, which in NumPy costs about 1% (`make bench ARGS=remark`).
#
# ### Do the moments exist?
#
# The paper closes by saying that they do, and for Weibull components that is so. But far out in the
# tail, a system's survival function $S$ is nearly a constant times that of one component, as
# [the introduction](introduction.ipynb#When-do-the-moments-exist?) suggests. For $V$ the constant is
# the probability of a lone component, and for $W$ it is the mean count. With a geometric count:

# %% tags=["remove-input"]
# The tails of the two Lomax systems.
paper.let("S_V(x) = G(1 - Phi(x)); S_W(x) = Sum(P(k) * (1 - Phi(x)^k), (k, 1, oo))")
paper.derive(
    "Limit(S_V(x)/(1 - Phi(x)), x, oo) = p; Limit(S_W(x)/(1 - Phi(x)), x, oo) = 1/p",
    given=f"{GL}; a = 3/2",
)

# %% [markdown]
# A Lomax survival function falls like $x^{-a}$. So both Lomax systems have a moment of order $r$,
# the mean of the $r$-th power of the lifetime, only if $r < a$. The table gives the moments for
# orders on both sides of $a$. [Văduva (2017)](vaduva2017.ipynb#The-moments-are-infinite) shows what
# an infinite moment looks like in data.

# %% tags=["hide-input"]
# The moments on both sides of r = a.
orders = [a / 3, 0.99 * a, a, 1.01 * a]
table(
    {"law": names[case]}
    | {f"$r$ = {r:.3g}": f"{laws[case].moment(r):.4g}".replace("inf", "∞") for r in orders}
    for case in SIX
)


def always(pair, r):
    return True


def below_a(pair, r):
    return pair != "GL" or r < a


def predicts(exists):
    right = (exists(case[1], r) == has_moment(laws[case], r) for case in SIX for r in orders)
    return holds(
        "the rule picks out just the finite moments",
        all(right),
        otherwise=f"the moment of order {a:g} is infinite for both Lomax systems with $a = {a:g}$",
    )


paper.claim(
    "statement-moments-exist",
    "§3.3, last remark",
    "Which moments exist",
    predicts,
    always,
    below_a,
    Fault(
        r"If $a \le 2$ the variance of a Lomax system is infinite, and if $a \le 1$ so is its mean.",
        printed="the moments of the mixed laws exist, with no condition on their order.",
        true="for the Lomax systems, only those of order below $a$ do.",
        title="The moments need a condition",
        evidence=f"With $a = {a:g}$, the moment of order {a:g} is infinite for both Lomax systems.",
        whole_sentence=True,
    ),
)

# %% [markdown]
# ## Fitting these laws
#
# The paper does not estimate its parameters, but `lifelib` can. Name the system, the lifetime and the
# count. Here we simulate 2,000 failures of a geometric–Weibull series system, and ask for the
# parameters back. The Weibull scale, which the paper sets to 1, is estimated too.

# %%
times = Minimum(Weibull(nu), Geometric(p)).rvs(2000, rng)
fit(times, Minimum, Weibull, Geometric)

# %% [markdown]
# Each estimate comes with a confidence interval, which should usually contain the true value. A
# count's parameter is often the hardest to pin down, and [Munteanu (2016)](munteanu2016.ipynb) shows
# why. [Your data](your_data.ipynb) explains the rest, and fits a file of your own.

# %% [markdown]
# ## Slips on the way
#
# These change no result, but may stop a reader of the original. We test the first three.

# %% tags=["remove-input"]
# Faulty middle steps and labels.
paper.equation(
    "1.10-step",
    "The sum in (1.10)",
    "below(n) = Sum(p * q^i, (i, mend(1, 0), n - 1))",
    fault=Fault(
        "The sum leaves out the count 0. The final form of (1.10) is right.",
        title="A first term is left out",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "2.6-step",
    "The last sum before (2.6)",
    """f_W_PW(x) = lam/(exp(lam) - 1) * nu * x^(nu - 1) * exp(-x^nu)
    * Sum(mend(lam, lam^(k - 1)) * (1 - exp(-x^nu))^(k - 1)/factorial(k - 1), (k, 1, oo))""",
    fault=Fault(
        r"The exponent $k - 1$ should cover $\lambda$ too. The final form of (2.6) is right.",
        title="A factor has lost its exponent",
        harmless=True,
    ),
    fold=True,
)
paper.claim(
    "statement-case-c-label",
    "Case c",
    "The heading of case c",
    lambda pair: (
        paper.read(
            repr(paper.printed("3.12'")).removeprefix("U <= ").replace("GW", pair), PAIRS[pair]
        ).outcome
    ),
    "GL",
    "GW",
    Fault(
        "The heading names a Lomax system, and the formulas under it are rightly those of a Weibull one.",
        printed="case c is headed GL.",
        true="it is GW.",
        title="The name of another law",
        evidence="The envelope and the condition of case c contain the Weibull shape, and no Lomax parameter.",
        harmless=True,
    ),
    fold=True,
)
paper.slips(
    {
        "(1.2) and (3.4)": "each have an unclosed bracket.",
        "The heading of §1.2": "calls the Weibull and Lomax laws discrete.",
        "Theorem 1": "once has $g$ for $h$.",
        "(1.10)": "calls the whole number $x$, where we write $n$.",
        "(1.12′)": "has $F^{-1}(x)$ on the left, for $F^{-1}(U)$.",
        "The sums before (2.6), (2.8), (2.9), (2.11) and (2.13)": "run over $i$, with terms in $k$. We read $i$ as $k$.",
        "(3.5) and (3.8)": "each have one small letter for a capital: $u$ for $U$, and $y$ for $Y$.",
        "§2.1": "cites Kuş as [2] and Lupu as [1], the reverse of the list of references. It also calls Kuş's law one of $W$, and that law is a minimum.",
    }
)

# %% [markdown]
# ## Scorecard
#
# The paper's idea is sound, and composition works for all six laws. Use an exact Poisson generator
# unless $\lambda$ is large, and take the inverses and the conditions for rejection in their
# corrected forms.

# %% tags=["remove-input"]
# The verdicts.
paper.finish()

# %% [markdown]
# ## Exercises
#
# `make assignments` writes a longer [practice sheet](../docs/teaching.md) to
# `build/assignments/vaduva2013.ipynb`.
#
# **1.** The printed (3.4) is right for exactly one value of $p$. Which? What does that suggest
# about choosing parameters for a test?

# %% tags=["hide-input"]
# Solution 1.
printed, true = (form("3.4").of("U", p=0.5)(0.3) for form in (paper.printed, paper.corrected))
assert np.isclose(printed, true)
solution(
    f"The two forms differ only by $q$ for $p$, so they agree at $p = 1/2$. There both give {true:.4f} for $U = 0.3$. "
    r"A test at a round value can hide a fault, and so can $a\theta = 1$ in case e. That is why we test each formula at many irregular points."
)

# %% [markdown]
# **2.** For $p < 1/2$, what share of the draws from the printed (3.4) need the root of a negative
# number?

# %% tags=["hide-input"]
# Solution 2.
lost = np.isnan(inversion(paper.rng("NaN"), size, paper.printed("3.4").of("U", p=0.3, nu=1.5)))
assert share("NaN", lost.sum(), size, 0.4 / 1.4).passed
solution(
    "The number under the root is negative when the fraction in (3.4) exceeds 1, so when $q(1 - U) > p + qU$. That is when $U < (q - p)/(2q)$. "
    f"For $p = 0.3$ this is {0.4 / 1.4:.1%} of the time, and a simulation gives {lost.mean():.1%}."
)

# %% [markdown]
# **3.** Run case e as printed with $a\theta = 1/2$. Predict the share accepted. Do the draws have
# the right law?

# %% tags=["hide-input"]
# Solution 3.
values = dict(a=3, theta=1 / 6, p=0.3)
H_inverse, condition = (
    paper.printed("1.14'").of("U", **values),
    paper.printed("3.14''").of("Y", **values),
)
proposals = size
kept = algorithm_R(paper.rng("slow"), proposals, H_inverse, condition)
assert together(
    follows("V", kept, system("V", "GL", **values)), share("share", kept.size, proposals, 0.15)
).passed
solution(
    r"The factor halves every probability of acceptance alike, which is the same as doubling $\alpha$. So the law is right, and the share is $p/2$. "
    f"With $p = 0.3$ we accept {kept.size / proposals:.1%} of the proposals, and they pass the test of their law."
)

# %% [markdown]
# **4.** The paper leaves out the Poisson–Lomax pairing. Find the cdf of its series system, the
# inverse, and the condition for rejection.

# %% tags=["hide-input"]
# Solution 4.
PL = "P(k) = Poisson(k); Phi(x) = F_Lomax(x); h(x) = h_Lomax(x)"
solution(
    r"Put the Lomax survival $(1 + \theta x)^{-a}$ wherever (2.5), (3.1) and (3.10‴) have the Weibull one.",
    paper.derivation("F_V(x) = (exp(lam) - exp(lam*(1 + theta*x)^-a))/(exp(lam) - 1)", given=PL),
    paper.derivation(
        "inverse(U) = 1/theta * ((lam/log(exp(lam) - U*(exp(lam) - 1)))^(1/a) - 1)",
        against=lambda U, a, theta, lam: system("V", "PL", a=a, theta=theta, lam=lam).ppf(U),
    ),
    paper.derivation(
        "U <= f_V(Y)/(alpha*h(Y)) = exp(-lam + lam*(1 + theta*Y)^-a)", given=PL, condition=True
    ),
)
