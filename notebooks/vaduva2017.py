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
# # Văduva (2017): a lifetime with no mean
#
# *A reproduction of* I. Văduva, “On a Particular Lifetime Distribution”, 2017,
# [doi:10.19062/1842-9238.2017.15.2.1](https://doi.org/10.19062/1842-9238.2017.15.2.1).
#
# A component has a gamma lifetime in the climate where it was built. Elsewhere it wears out faster
# or slower, by a random factor. What is its lifetime then, and that of a system built from such
# components?
#
# **What we found.** The paper's new law is right, and is known today as the *inverse Lomax*. But
# the paper gives it a finite mean and variance, and both are infinite: one exponent changes sign in
# a substitution. One of its rejection samplers is wrong, as are three of its six laws for a random
# number of components. A second sampler fails in our copy, perhaps through transcription.
#
# **What you will learn:** how mixing makes a heavy tail, what an infinite mean looks like in data,
# and three kinds of rejection sampling. You need a first course in probability. Section and equation
# numbers are the paper's. We worked from two machine transcriptions, so “printed” means “printed in
# the better copy”.
#
# | the paper | here | meaning |
# |:--|:--|:--|
# | $L^*$, with $f^*$ and $F^*$ | $L$, with $f$ and $F$; `InverseLomax(shape, scale)` | the lifetime in a random climate |
# | $\nu$, $\theta$ | shape, 1/scale | its parameters |
# | $\lambda$, $\mu$ | `lam`, `mu` | the rates of the gamma lifetime and of the climate; from Section 3 on, $\lambda$ is free for other rates |
# | $\eta$ | `eta` | the climate's factor on the rate of wear |
# | $V$, $W$ | `Minimum`, `Maximum` | lifetime of a series system, and of a parallel one |
# | $N^*$ | a *count* | the number of components, at least 1; $q = 1 - p$ |
# | | $w = \theta x/(1 + \theta x)$ | our shorthand, which runs from 0 to 1 |

# %% tags=["hide-input"]
import numpy as np
import sympy as sp
from scipy import special, stats
from sympy import Sum, binomial, exp, factorial, gamma, log, oo

from lifelib import (
    Fixed,
    Geometric,
    InverseLomax,
    Maximum,
    Minimum,
    TruncatedBinomial,
    TruncatedPoisson,
)
from lifelib.paper import (
    Fault,
    Paper,
    follows,
    holds,
    numeric,
    panels,
    same_formula,
    say,
    table,
    together,
    verdicts,
    within_errors,
)

# %% tags=["parameters"]
seed = 2017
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
x, t, z, U, eta, nu, theta, lam, mu, p = sp.symbols(
    "x t z U eta nu theta lambda mu p", positive=True
)
n, k = sp.symbols("n k", integer=True, positive=True)
q = 1 - p

ranges = {x: (0.2, 3), z: (0.1, 0.9), nu: (1.2, 4), theta: (0.3, 2), lam: (0.3, 3), mu: (0.3, 3)}
paper = Paper("vaduva2017", seed, ranges | {p: (0.35, 0.9), n: (2, 7), k: (1, 3)})
example = {nu: 3, theta: 0.7, n: 4, p: 0.4, lam: 2}
law = InverseLomax(shape=3, scale=1 / 0.7)

# %% [markdown]
# ## 1. Hazards
#
# The *hazard*, or failure rate, is the density of failing now among the units that have lasted
# until now. It fixes the survival function $\bar F$:
#
# $$r(x) = \frac{f(x)}{\bar F(x)}, \qquad \bar F(x) = 1 - F(x) = e^{-\int_0^x r(u)\,du}. \tag{1}$$
#
# Our copy has a plus sign for the last equals sign, which is surely the transcription. We test it
# on a Weibull law. The paper's starting point is the gamma density,
#
# $$\frac{\lambda^\nu}{\Gamma(\nu)}\,x^{\nu-1}e^{-\lambda x}. \tag{2}$$

# %%
weibull_F = 1 - exp(-(x**nu))
hazard = weibull_F.diff(x) / (1 - weibull_F)
from_hazard = exp(-sp.integrate(sp.powsimp(hazard).subs(x, t), (t, 0, x)))
gamma_density = lam**nu / gamma(nu) * x ** (nu - 1) * exp(-lam * x)
verdicts(
    paper.formula(
        "eq-1",
        "Survival from the hazard",
        1 - weibull_F,
        1 - weibull_F + from_hazard,
        from_hazard,
        Fault(
            "Read literally, it doubles the survival function.",
            r"$\bar F = 1 - F + e^{-\int r}$",
            r"$\bar F = 1 - F = e^{-\int r}$",
            transcription=True,
        ),
    ),
    paper.formula(
        "eq-2", "The gamma density has area 1", 1, sp.integrate(gamma_density, (x, 0, oo))
    ),
)

# %% [markdown]
# **The gamma hazard never turns down.** The paper sorts some familiar laws by the shape of their
# hazards. It lists the gamma law with $\nu > 1$ beside the lognormal, as rising and then falling.
# In fact it rises for ever, towards $\lambda$. The rise and fall belongs to the paper's own new
# law, drawn on the right, whenever $\nu > 1$.

# %% tags=["hide-input"]
familiar = {
    "exponential": stats.expon(),
    r"Weibull, $\nu$ = 1.5": stats.weibull_min(1.5, scale=1.3),
    r"Weibull, $\nu$ = 0.5": stats.weibull_min(0.5),
    r"lognormal, $\sigma$ = 0.7": stats.lognorm(0.7),
    r"gamma, $\nu$ = 3, $\lambda$ = 2": stats.gamma(3, scale=1 / 2),
}
figure, (left, right) = panels(2)
times = np.linspace(0.02, 8, 300)
for name, other in familiar.items():
    left.plot(times, other.pdf(times) / other.sf(times), label=name)
for shape in (0.7, 1, 2, 3):
    right.plot(times, InverseLomax(shape, 1 / 0.7).hazard(times), label=rf"$\nu$ = {shape}")
left.set(ylabel="hazard", ylim=(0, 4), title="familiar laws")
right.set(ylabel="hazard", ylim=(0, 0.9), title=r"the new law, $\theta$ = 0.7")
left.legend(ncols=2, columnspacing=1, loc="upper right")
right.legend()
paper.figure(
    "hazards",
    figure,
    "Left: the gamma hazard rises and levels off, while the lognormal one rises and falls. Right: the new law's hazard falls for nu up to 1, and has a hump above 1.",
)

# %% [markdown]
# We read each shape off the computed hazard, far into the tail.


# %%
def shape_of_hazard(other):
    times = np.geomspace(0.01, 50, 200)
    steps = np.diff(other.logpdf(times) - other.logsf(times)).round(9)
    return (
        " then ".join(dict.fromkeys("rises" if step > 0 else "falls" for step in steps if step))
        or "is flat"
    )


def has_shapes(claimed):
    return together(
        *(
            holds(f"the hazard of the {name} {shape}", shape_of_hazard(other) == shape)
            for (name, other), shape in zip(familiar.items(), claimed, strict=True)
        )
    )


paper.check(
    "statement-hazard-shapes",
    "The shapes of familiar hazards",
    has_shapes,
    printed=["is flat", "rises", "falls", "rises then falls", "rises then falls"],
    corrected=["is flat", "rises", "falls", "rises then falls", "rises"],
    fault=Fault(
        "A reader picks the gamma law for a hazard that it cannot have.",
        r"the gamma hazard with $\nu > 1$ rises and then falls.",
        "it only rises.",
    ),
)

# %% [markdown]
# ## 2. The new law
#
# In the new climate the rate $\lambda$ becomes $\lambda\eta$, where $\eta$ is exponential with rate
# $\mu$. Average the gamma density over $\eta$. The integral is itself a gamma integral:
#
# $$f(x) = \int_0^\infty \frac{(\lambda\eta)^\nu}{\Gamma(\nu)}x^{\nu-1}e^{-\lambda\eta x}\,\mu e^{-\mu\eta}\,d\eta$$
#
# $$= \frac{\mu\lambda^\nu x^{\nu-1}}{\Gamma(\nu)}\cdot\frac{\Gamma(\nu + 1)}{(\lambda x + \mu)^{\nu+1}}
# = \frac{\mu\nu\lambda^\nu x^{\nu-1}}{(\lambda x + \mu)^{\nu+1}}. \tag{3}$$
#
# Only the ratio $\theta = \lambda/\mu$ matters. With $w = \theta x/(1 + \theta x)$, the density is
# $\nu w^{\nu-1}\,dw/dx$, so it integrates at sight:
#
# $$f(x) = \frac{\nu\theta^\nu x^{\nu-1}}{(1 + \theta x)^{\nu+1}}, \qquad F(x) = w^\nu. \tag{3', 4}$$
#
# Our copy of (3) has lost the factor $x^{\nu-1}$, which is back in (3′). We also simulate the story
# itself: draw a climate, then a gamma lifetime in it.

# %%
mixture = sp.gammasimp(
    sp.integrate(gamma_density.subs(lam, lam * eta) * mu * exp(-mu * eta), (eta, 0, oo))
)
eq3 = mu * nu * lam**nu / (lam * x + mu) ** (nu + 1)
w = theta * x / (1 + theta * x)
f, F = nu * theta**nu * x ** (nu - 1) / (theta * x + 1) ** (nu + 1), w**nu


def in_a_random_climate(rng, how_many=size, nu=3, lam=1.4, mu=2):
    eta = rng.exponential(1 / mu, how_many)
    return rng.gamma(nu, 1 / (lam * eta))


verdicts(
    paper.formula(
        "eq-3",
        "The mixture's density",
        mixture,
        eq3,
        eq3 * x ** (nu - 1),
        Fault(
            r"The density is wrong unless $\nu = 1$.",
            r"$\mu\nu\lambda^\nu/(\lambda x + \mu)^{\nu+1}$",
            r"$\mu\nu\lambda^\nu x^{\nu-1}/(\lambda x + \mu)^{\nu+1}$",
            transcription=True,
        ),
    ),
    paper.formula(
        "eq-3'", r"The same, with $\theta = \lambda/\mu$", mixture.subs(lam, theta * mu), f
    ),
    paper.check(
        "eq-4",
        "The cdf starts at 0, and has that derivative",
        lambda F: same_formula((F.subs(x, 0), F.diff(x)), (0, f), paper.ranges),
        F,
    ),
    paper.sampler(
        "statement-mixture",
        "Lifetimes in random climates have this law",
        {"L": law},
        in_a_random_climate,
    ),
)

# %% [markdown]
# ### The moments are infinite
#
# For large $x$ the density falls like $\nu/(\theta x^2)$. So $x f(x)$ falls like $1/x$, and its
# integral, the mean, diverges. The cause is the climate: $\eta$ can be close to 0, and a unit in so
# mild a climate lasts almost for ever.
#
# Yet the paper finds finite moments. To integrate $x^k f(x)$ it substitutes $z = 1/(1 + \theta x)$,
# so that $x = (1 - z)/(\theta z)$ and $|dx| = dz/(\theta z^2)$. Collect the powers of $z$: there are
# $-(\nu + k - 1)$ from the numerator, $\nu + 1$ from the denominator and $-2$ from $dx$. They add up
# to $-k$:
#
# $$E\,L^k = \frac{\nu}{\theta^k}\int_0^1 (1 - z)^{\nu+k-1}z^{-k}\,dz.$$
#
# **The paper has $z^{+k}$.** That tames the integrand just where it should blow up, at $z = 0$.

# %%
x_of_z = (1 - z) / (theta * z)
substituted = (x**k * f).subs(x, x_of_z) * -x_of_z.diff(z)
common = nu / theta**k * (1 - z) ** (nu + k - 1)
paper.formula(
    "statement-moment-substitution",
    "The integrand of the $k$-th moment",
    substituted,
    printed=common * z**k,
    corrected=common * z**-k,
    fault=Fault(
        "A divergent integral becomes finite, which gives (5) and (6).",
        r"$(1 - z)^{\nu+k-1}z^{k}$",
        r"$(1 - z)^{\nu+k-1}z^{-k}$",
    ),
)

# %% [markdown]
# From that slip come the paper's mean and second moment, and from them its variance:
#
# $$m_1 = \frac{\nu}{\theta(\nu + 1)(\nu + 2)}, \qquad
# m_2 = \frac{2\nu}{\theta^2(\nu + 2)(\nu + 3)(\nu + 4)}, \tag{5, 6}$$
#
# $$\sigma^2 = \frac{\nu\,(\nu^3 + \nu^2 - 4\nu + 2)}{(\nu + 2)\,\theta^2}. \tag{7}$$
#
# (Our copy of (7) is garbled, and this is our best reading. It does not even equal $m_2 - m_1^2$,
# but no finite value would be right.) For the truth we let SymPy find the tail of the density, and
# integrate that. A variance is infinite whenever the second moment is.

# %%
tail = sp.limit(x**2 * f, x, oo) / x**2
first, second = (sp.integrate(x**order * tail, (x, 1, oo)) for order in (1, 2))
verdicts(
    paper.formula(
        "eq-5",
        "The mean",
        first,
        nu / (theta * (nu + 1) * (nu + 2)),
        oo,
        Fault("A user plans around a mean life that does not exist."),
    ),
    paper.formula(
        "eq-6",
        "The second moment",
        second,
        2 * nu / (theta**2 * (nu + 2) * (nu + 3) * (nu + 4)),
        oo,
        Fault("Estimates by the method of moments are meaningless."),
    ),
    paper.formula(
        "eq-7",
        "The variance",
        second,
        nu * (nu**3 + nu**2 - 4 * nu + 2) / ((nu + 2) * theta**2),
        oo,
        Fault("Standard errors of a simulated mean are meaningless."),
    ),
)

# %% [markdown]
# An infinite mean can be seen. The running average of simulated lifetimes never settles. Every so
# often one huge draw lifts it, and between the jumps it sinks back towards a trend that keeps
# rising. After $m$ draws that trend is about $(\nu/\theta)\ln m$, which grows slowly but without
# end. The running median soon settles.

# %% tags=["hide-input"]
figure, ax = panels(xlabel="number of draws $m$")
seen = np.unique(np.geomspace(10, 10**6, 400).astype(int))
for run in range(3):
    draws = in_a_random_climate(paper.rng(f"running mean {run}"), 10**6)
    ax.loglog(
        seen,
        np.cumsum(draws)[seen - 1] / seen,
        "C0-",
        linewidth=1.1,
        label="running mean, three runs" if run == 0 else None,
    )
ax.loglog(
    seen[::21], [np.median(draws[:count]) for count in seen[::21]], "C2-.", label="running median"
)
ax.loglog(seen, 3 / 0.7 * np.log(seen), "k:", label=r"$(\nu/\theta)\,\ln m$")
ax.axhline(printed_mean := 3 / (0.7 * 4 * 5), color="C1", linestyle="--", label="the mean by (5)")
ax.set(ylabel="lifetime", title=r"$\nu$ = 3, $\theta$ = 0.7")
ax.legend(loc=(0.2, 0.1), ncols=2)
paper.figure(
    "running-mean",
    figure,
    "Three running means jump and drift upwards over a million draws, far above the printed mean. The running median is flat.",
)
say(
    f"Here (5) gives a mean of {printed_mean:.3f}. Yet {law.sf(printed_mean):.1%} of the units outlive that, and the median is {law.median():.2f}."
)

# %% [markdown]
# What does hold? With $z^{-k}$ the integral is a beta function, finite for $-\nu < k < 1$:
#
# $$E\,L^k = \frac{\nu}{\theta^k}\,B(\nu + k, 1 - k).$$
#
# It agrees with numerical integration, and grows without bound as $k$ nears 1.

# %%
table(
    {
        "$k$": order,
        "beta function": 3 / 0.7**order * special.beta(3 + order, 1 - order),
        "numerical integration": law.moment(order),
    }
    for order in (0.25, 0.5, 0.9, 0.99, 0.999)
)

# %% [markdown]
# ## 3. Simulation
#
# ### 3.1 Inversion
#
# If $U$ is uniform on $(0, 1)$, then $F^{-1}(U)$ has the cdf $F$. Solving $w^\nu = U$ gives
# Algorithm 1,
#
# $$L = \frac{1}{\theta}\,\frac{U^{1/\nu}}{1 - U^{1/\nu}}.$$


# %%
def inverse(U, nu=3, theta=0.7):
    return U ** (1 / nu) / (1 - U ** (1 / nu)) / theta


paper.sampler(
    "algorithm-1", "The new law by inversion", {"L": law}, lambda rng: inverse(rng.random(size))
)

# %% [markdown]
# ### 3.2 Rejection under an envelope
#
# **Theorem 1.** Suppose that we can draw from a density $h$, and that $f/h \le \alpha$ everywhere.
# Algorithm 2 proposes $Y$ from $h$, and accepts it if
#
# $$U \le \frac{f(Y)}{\alpha\,h(Y)}. \tag{8}$$
#
# A proposal lands near $y$ and is accepted with probability $f(y)\,dy/\alpha$. So the accepted values
# have the density $f$, and their share is $p_a = 1/\alpha$, which is (8′).
#
# The paper takes $h = \theta/(1 + \theta x)^2$, which is the new law with $\nu = 1$. Then
# $f/h = \nu w^{\nu-1}$. For $\nu > 1$ this rises to $\nu$, so $\alpha = \nu$. With these ingredients
# the theorem does what it says.

# %%
h = theta / (1 + theta * x) ** 2
ratio = numeric(f / h, x, example)


def under_envelope(rng, propose, ratio, alpha):
    """The accepted values among `size` proposals."""
    Y = propose(rng.random(size))
    return Y[rng.random(size) <= ratio(Y) / alpha]


def accepts(accepted, p_a):
    return within_errors(
        "the share accepted", accepted.size / size, p_a, np.sqrt(p_a * (1 - p_a) / size)
    )


def from_h(U):
    return inverse(U, nu=1)


verdicts(
    paper.sampler(
        "eq-8",
        "The test gives the density $f$",
        {"L": law},
        lambda rng: under_envelope(rng, from_h, ratio, 3),
    ),
    paper.sampler(
        "theorem-1",
        r"So it does with any larger $\alpha$",
        {"L": law},
        lambda rng: under_envelope(rng, from_h, ratio, 5),
    ),
    paper.check(
        "eq-8'",
        r"The share accepted is $1/\alpha$",
        lambda p_a: accepts(under_envelope(paper.rng("share"), from_h, ratio, 3), p_a),
        1 / 3,
    ),
)

# %% [markdown]
# The paper's own ingredients differ in two places.
#
# **The constant.** It has $\alpha = \nu\theta^{\nu-1}$, and so $p_a = 1/(\nu\theta^{\nu-1})$ in (8″).
# That cannot be: $\theta$ only sets the unit of time, and a probability does not depend on the unit.
#
# **The proposal.** It draws $Y = (1 - 1/\sqrt U)/\theta$, which is always negative. The cdf of $h$
# is $w$, whose inverse is $Y = U/(\theta(1 - U))$.

# %%
greatest_ratio = sp.limit(f / h, x, oo)


def printed_proposal(U):
    return (1 - 1 / np.sqrt(U)) / 0.7


printed_alpha = 3 * 0.7**2
verdicts(
    paper.formula(
        "eq-8''",
        "The share accepted, for the new law",
        1 / greatest_ratio,
        1 / (nu * theta ** (nu - 1)),
        1 / nu,
        Fault(r"The draws are biased if $\theta < 1$, and wasted if $\theta > 1$."),
    ),
    paper.sampler(
        "statement-envelope-inverse",
        "Drawing from the envelope",
        {"Y": InverseLomax(1, 1 / 0.7)},
        lambda rng: printed_proposal(rng.random(size)),
        lambda rng: from_h(rng.random(size)),
        Fault(
            "Every proposal is negative.",
            r"$Y = \frac{1}{\theta}(1 - 1/\sqrt{U})$",
            r"$Y = \frac{1}{\theta}\,\frac{U}{1 - U}$",
        ),
    ),
    paper.sampler(
        "algorithm-2",
        "The new law under an envelope",
        {"L": law},
        printed=lambda rng: under_envelope(rng, printed_proposal, ratio, printed_alpha),
        corrected=lambda rng: under_envelope(rng, from_h, ratio, 3),
        fault=Fault(
            "It returns negative lifetimes.",
            r"the algorithm with the paper's $Y$ and $\alpha = \nu\theta^{\nu-1}$.",
            r"the same with $Y = U/(\theta(1 - U))$ and $\alpha = \nu$.",
        ),
    ),
)

# %% [markdown]
# ### Rejection by a race
#
# The paper's other two theorems replace the uniform $U$ by a second lifetime. Draw $Y$ from a
# density $r$ (no longer the hazard), and independently $Z$ from a cdf $Q$. Given $Y = y$, the event
# $Z \le Y$ has the probability $Q(y)$. So:
#
# | | accept $Y$ if | the accepted density | equation | algorithm |
# |:--|:--|:--|:--|:--|
# | **Theorem 2** | $Z \ge Y$ | $c\,r(x)\,(1 - Q(x))$ | (9) | 3 |
# | **Theorem 2′** | $Z \le Y$ | $c\,r(x)\,Q(x)$ | (9′) | 3′ |
#
# In both, the share accepted is $1/c$. We try them on two exponential lifetimes with rates 1 and
# $\lambda = 2$. Then $Z \ge Y$ has the probability $1/(1 + \lambda)$, and the accepted $Y$, being
# the earlier of the two, is exponential with rate $1 + \lambda$. If we accept when $Z \le Y$, it
# is the later one; `Later` holds its cdf, the integral of (9′).


# %%
def race(Y, Z, accept):
    return Y[accept(Z, Y)]


def exponential_race(rng, accept):
    return race(rng.exponential(1, size), rng.exponential(1 / 2, size), accept)


class Later:
    cdf = staticmethod(
        numeric(
            sp.integrate((1 + lam) / lam * exp(-t) * (1 - exp(-lam * t)), (t, 0, x)), x, example
        )
    )


r, Q = exp(-x), 1 - exp(-lam * x)
verdicts(
    paper.formula(
        "eq-9", "That density has area 1", 1, sp.integrate((1 + lam) * r * (1 - Q), (x, 0, oo))
    ),
    paper.formula("eq-9'", "So has this one", 1, sp.integrate((1 + lam) / lam * r * Q, (x, 0, oo))),
    paper.sampler(
        "theorem-2",
        r"Accepting if $Z \ge Y$ gives (9)",
        {"X": stats.expon(scale=1 / 3)},
        lambda rng: exponential_race(rng, np.greater_equal),
    ),
    paper.sampler(
        "theorem-2'",
        r"Accepting if $Z \le Y$ gives (9′)",
        {"X": Later},
        lambda rng: exponential_race(rng, np.less_equal),
    ),
    paper.check(
        "algorithm-3",
        "It gives (9), and accepts the share $1/c$",
        lambda accepted: together(
            follows("X", accepted, stats.expon(scale=1 / 3)), accepts(accepted, 1 / 3)
        ),
        exponential_race(paper.rng("algorithm-3"), np.greater_equal),
    ),
)

# %% [markdown]
# The new law has the form (9′), with
#
# $$c = \nu, \qquad r(x) = \frac{\theta}{(1 + \theta x)^2}, \qquad Q(x) = w^{\nu-1}. \tag{9''}$$
#
# This time the paper draws $Y = (1 - U)/(\theta U)$. That swaps $U$ for $1 - U$, so it is not the
# quantile function, but it is a sound sampler.
#
# **The exponent of $Z$.** Since $Q = w^{\nu-1}$, its inverse needs $U^{1/(\nu-1)}$. Our better copy
# has $U^{1/\nu}$, which makes the sampler return the law with $\nu + 1$. The other copy has a
# different symbol there, so the transcription may be to blame.


# %%
def algorithm_3_prime(rng, shape_of_Z):
    U = rng.random(size)
    return race((1 - U) / U / 0.7, inverse(rng.random(size), nu=shape_of_Z), np.less_equal)


as_printed = algorithm_3_prime(paper.rng("race"), shape_of_Z=3)
verdicts(
    paper.formula("eq-9''", "The new law in the form (9′)", f, nu * h * w ** (nu - 1)),
    paper.check(
        "algorithm-3'",
        "The new law by a race",
        lambda accepted: together(follows("L", accepted, law), accepts(accepted, 1 / 3)),
        printed=as_printed,
        corrected=algorithm_3_prime(paper.rng("race"), shape_of_Z=3 - 1),
        fault=Fault(
            r"It samples the law with $\nu + 1$, whose lifetimes are longer.",
            r"$Z$ from $U^{1/\nu}$.",
            r"$Z$ from $U^{1/(\nu-1)}$.",
            transcription=True,
        ),
    ),
)

# %% [markdown]
# Here are the two quiet faults, the wrong constant (with a sound proposal) and the wrong exponent.
# The axis shows $w$, which squeezes the long tail into $(0, 1)$. The true density of $w$ is
# $\nu w^{\nu-1}$. On the left the printed $\alpha$ is too small, so that $f/(\alpha h)$ passes 1
# once $w > \theta$. Every proposal there is accepted, and the histogram goes flat.

# %% tags=["hide-input"]
figure, axes = panels(2, xlabel=r"$w = \theta x/(1 + \theta x)$", sharey=True)
faulty = {
    r"sound proposal, $\alpha = \nu\theta^{\nu-1}$": under_envelope(
        paper.rng("picture"), from_h, ratio, printed_alpha
    ),
    r"race with $Z$ from $U^{1/\nu}$": as_printed,
}
for ax, (title, draws) in zip(axes, faulty.items(), strict=True):
    ax.hist(
        numeric(w, x, example)(draws),
        np.linspace(0, 1, 26),
        density=True,
        color="C1",
        alpha=0.45,
        label="the draws",
    )
    ax.plot(
        grid := np.linspace(0, 1, 100), 3 * grid**2, "C0-", label=r"true: $\nu$ = 3, $\theta$ = 0.7"
    )
    ax.set(title=title, ylabel="density")
    ax.legend(loc="upper left")
paper.figure(
    "faulty-samplers",
    figure,
    "Left: the histogram is cut flat where the envelope is too low. Right: it rises more steeply than the true density.",
)

# %% [markdown]
# ## 4. Systems
#
# Build a system from $n$ such components, and let $V$ be the least lifetime and $W$ the greatest;
# that is (10). The lifetimes are independent, so each component has a climate of its own.
#
# **Which is which?** The paper says that $V$ applies when all the components fail, and $W$ when all
# run. Read as a description of the two times, that is the wrong way round. All run until $V$, when
# a series system stops. All have failed by $W$, when a parallel one stops. We ask which variable's
# cdf is the chance that all four components have failed by time 10.

# %%
V, W = Minimum(law, Fixed(4)), Maximum(law, Fixed(4))
lifetimes = in_a_random_climate(paper.rng("systems"), (size, 4))
all_failed = lifetimes[(lifetimes <= 10).all(axis=1), 0]
verdicts(
    paper.define("eq-10", "$V$ is the minimum and $W$ the maximum"),
    paper.check(
        "statement-series-and-parallel",
        "The time at which all components have failed",
        lambda variable: within_errors(
            "the share with all failed",
            all_failed.size / size,
            variable.cdf(10),
            np.sqrt(variable.cdf(10) * variable.sf(10) / size),
        ),
        printed=V,
        corrected=W,
        fault=Fault(
            "A reader swaps the series and parallel systems.",
            "$V$ goes with all components failing, and $W$ with all running.",
            "all run until $V$, and all have failed by $W$.",
        ),
    ),
)

# %% [markdown]
# $V$ exceeds $x$ only if all the components do, and $W$ is below $x$ only if all are. So
#
# $$F_V = 1 - (1 - F)^n, \qquad F_W = F^n, \tag{11}$$
#
# $$f_V = nf\,(1 - F)^{n-1}, \qquad f_W = nf\,F^{n-1}. \tag{11'}$$
#
# Our copy of (11′) lacks the $n$ in $f_W$. It is back in (11″), which writes out $f$ and $F$. We
# check all three by counting how many components have failed.

# %%
j = sp.Symbol("j", integer=True, positive=True)
exactly_j_failed = binomial(n, j) * F**j * (1 - F) ** (n - j)
cdfs = Sum(exactly_j_failed, (j, 1, n)), exactly_j_failed.subs(j, n)
densities = tuple(cdf.diff(x) for cdf in cdfs)
f_V = n * f * (1 - F) ** (n - 1)
verdicts(
    paper.formula("eq-11", "The cdfs of $V$ and $W$", cdfs, (1 - (1 - F) ** n, F**n)),
    paper.formula(
        "eq-11'",
        "Their densities",
        densities,
        (f_V, f * F ** (n - 1)),
        (f_V, n * f * F ** (n - 1)),
        Fault(
            "The density of $W$ has area $1/n$.",
            "$f_W = fF^{n-1}$",
            "$f_W = nfF^{n-1}$",
            transcription=True,
        ),
    ),
    paper.formula(
        "eq-11''",
        "The same, written out",
        densities,
        (n * f * (1 - w**nu) ** (n - 1), n * f * w ** (nu * (n - 1))),
    ),
)

# %% [markdown]
# **Theorem 3** says that $V$ and $W$ can be drawn by any of the three rejection theorems, with one
# component as the proposal. Theorem 1 works for both, with $\alpha = n$. Theorem 2′ works for $W$,
# with $Q = F^{n-1}$: the rival $Z$ is the maximum of the other $n - 1$ components.
#
# For $V$ the paper offers $Q = (1 - F)^{n-1}$. That falls from 1 to 0, so it is no cdf. It is the
# $1 - Q$ of Theorem 2, and the rival is the *minimum* of the others. We test that $Q$ rises, that
# (9) then gives the density of $V$, and that all four samplers work.


# %%
def theorem_3(Q_for_V):
    rng, (Y, *others) = paper.rng("theorem-3"), lifetimes.T
    return together(
        holds(
            "the $Q$ for $V$ rises, as a cdf must",
            np.all(np.diff(numeric(Q_for_V, x, example)(np.arange(20.0))) > 0),
        ),
        same_formula(n * f * (1 - Q_for_V), densities[0], paper.ranges),
        follows("V by Theorem 2", race(Y, np.min(others, axis=0), np.greater_equal), V),
        follows("W by Theorem 2′", race(Y, np.max(others, axis=0), np.less_equal), W),
        follows("V by Theorem 1", under_envelope(rng, inverse, lambda Y: 4 * law.sf(Y) ** 3, 4), V),
        follows(
            "W by Theorem 1", under_envelope(rng, inverse, lambda Y: 4 * law.cdf(Y) ** 3, 4), W
        ),
    )


paper.check(
    "theorem-3",
    "Rejection for $V$ and $W$",
    theorem_3,
    printed=(1 - F) ** (n - 1),
    corrected=1 - (1 - F) ** (n - 1),
    fault=Fault(
        "For $V$, no variable $Z$ has that cdf.",
        "$Q = (1 - F)^{n-1}$ for $V$.",
        "$Q = 1 - (1 - F)^{n-1}$, in Theorem 2.",
    ),
)

# %% [markdown]
# ### 4.1 A random number of components
#
# Now let the count be random, independent of the lifetimes, with generating function
# $G(s) = \sum_k P(N^* = k)\,s^k$. Averaging (11) over it gives $F_V = 1 - G(1 - F)$ and
# $F_W = G(F)$. The paper takes three counts:
#
# | count | $P(N^* = k)$ | $G(s)$ |
# |:--|:--|:--|
# | geometric (12) | $pq^{k-1}$ | $\dfrac{ps}{1 - qs}$ |
# | Poisson (16) | $\dfrac{1}{e^\lambda - 1}\dfrac{\lambda^k}{k!}$ | $\dfrac{e^{\lambda s} - 1}{e^\lambda - 1}$ |
# | binomial (19) | $\dbinom{n}{k}\dfrac{p^kq^{n-k}}{1 - q^n}$ | $\dfrac{(q + ps)^n - q^n}{1 - q^n}$ |
#
# Our yardstick is the unsummed series, which for the geometric $V$ is the paper's (13). The
# geometric formulas are both right:
#
# $$F_V = 1 - \frac{p(1 - F)}{1 - q(1 - F)}, \qquad F_W = \frac{pF}{1 - qF}. \tag{14, 15}$$


# %%
def summed(pmf, last):
    return 1 - Sum(pmf * (1 - F) ** k, (k, 1, last)), Sum(pmf * F**k, (k, 1, last))


geometric = p * q ** (k - 1)
true_V, true_W = summed(geometric, oo)
verdicts(
    paper.formula("eq-12", "The geometric count sums to 1", 1, Sum(geometric, (k, 1, oo))),
    paper.formula(
        "eq-13", "Cdf of $V$ as a sum", true_V, Sum(geometric * (1 - (1 - F) ** k), (k, 1, oo))
    ),
    paper.formula("eq-14", "Cdf of $V$, geometric", true_V, 1 - p * (1 - F) / (1 - q * (1 - F))),
    paper.formula("eq-15", "Cdf of $W$, geometric", true_W, p * F / (1 - q * F)),
)

# %% [markdown]
# **Normalised twice.** To truncate a Poisson count, divide $e^{-\lambda}\lambda^k/k!$ by
# $1 - e^{-\lambda}$; or cancel $e^{-\lambda}$, and divide $\lambda^k/k!$ by $e^\lambda - 1$. The
# printed (16) keeps $e^{-\lambda}$ *and* divides by $e^\lambda - 1$, so it sums to $e^{-\lambda}$.
# Both cdfs inherit the factor, and never reach 1. Without it they are
#
# $$F_V = \frac{e^\lambda - e^{\lambda(1 - F)}}{e^\lambda - 1}, \qquad F_W = \frac{e^{\lambda F} - 1}{e^\lambda - 1}. \tag{17, 18}$$

# %%
poisson = lam**k / factorial(k) / (exp(lam) - 1)
true_V, true_W = summed(poisson, oo)
eq17, eq18 = (exp(lam) - exp(lam * (1 - F))) / (exp(lam) - 1), (exp(lam * F) - 1) / (exp(lam) - 1)


def twice(effect, formula):
    return Fault(effect, rf"$e^{{-\lambda}}\,{formula}$", f"${formula}$")


short = r"The cdf stops at $e^{-\lambda}$, and inverting it fails for larger $U$."
verdicts(
    paper.formula(
        "eq-16",
        "The Poisson count sums to 1",
        1,
        Sum(exp(-lam) * poisson, (k, 1, oo)),
        Sum(poisson, (k, 1, oo)),
        twice(
            r"The probabilities add up to $e^{-\lambda}$.",
            r"\frac{1}{e^\lambda - 1}\frac{\lambda^k}{k!}",
        ),
    ),
    paper.formula(
        "eq-17",
        "Cdf of $V$, Poisson",
        true_V,
        exp(-lam) * eq17,
        eq17,
        twice(short, r"\frac{e^\lambda - e^{\lambda(1 - F)}}{e^\lambda - 1}"),
    ),
    paper.formula(
        "eq-18",
        "Cdf of $W$, Poisson",
        true_W,
        exp(-lam) * eq18,
        eq18,
        twice(short, r"\frac{e^{\lambda F} - 1}{e^\lambda - 1}"),
    ),
)

# %% [markdown]
# **The binomial count.** Our copy of (19) has a stray factor $p$, which the next formulas do not
# carry. The cdfs should be
#
# $$F_V = 1 - \frac{[p(1 - F) + q]^n - q^n}{1 - q^n}, \tag{20}$$
#
# $$F_W = \frac{(pF + q)^n - q^n}{1 - q^n}. \tag{21}$$
#
# The paper has (21) right. But its numerator in (20) is $[p(1 - F + q)]^n$, with a bracket
# misplaced and no term $-q^n$ to remove the empty system.

# %%
binomial_pmf = binomial(n, k) * p**k * q ** (n - k) / (1 - q**n)
true_V, true_W = summed(binomial_pmf, n)
eq20 = 1 - (p * (1 - F + q)) ** n / (1 - q**n)
verdicts(
    paper.formula(
        "eq-19",
        "The binomial count sums to 1",
        1,
        Sum(p * binomial_pmf, (k, 1, n)),
        Sum(binomial_pmf, (k, 1, n)),
        Fault(
            "The probabilities add up to $p$.",
            r"$p\binom{n}{k}p^kq^{n-k}/(1 - q^n)$",
            r"$\binom{n}{k}p^kq^{n-k}/(1 - q^n)$",
            transcription=True,
        ),
    ),
    paper.formula(
        "eq-20",
        "Cdf of $V$, binomial",
        true_V,
        eq20,
        1 - ((p * (1 - F) + q) ** n - q**n) / (1 - q**n),
        Fault(
            "The cdf does not start at 0, nor end at 1.",
            r"$1 - \frac{[p(1 - F + q)]^n}{1 - q^n}$",
            r"$1 - \frac{[p(1 - F) + q]^n - q^n}{1 - q^n}$",
        ),
    ),
    paper.formula("eq-21", "Cdf of $W$, binomial", true_W, ((p * F + q) ** n - q**n) / (1 - q**n)),
)

# %% [markdown]
# The paper notes that all six cdfs can be inverted, without doing so. It takes only $G^{-1}$:
# $F = 1 - G^{-1}(1 - U)$ for $V$, and $F = G^{-1}(U)$ for $W$, followed by Algorithm 1.

# %%
G_inverse = {
    Geometric(0.4): U / (p + q * U),
    TruncatedPoisson(2): log(1 + U * (exp(lam) - 1)) / lam,
    TruncatedBinomial(4, 0.4): ((q**n + U * (1 - q**n)) ** (1 / n) - q) / p,
}
systems = {
    f"{system.__name__}, {type(count).__name__}": system(law, count)
    for count in G_inverse
    for system in (Minimum, Maximum)
}


def all_six(rng):
    cdf_levels = [F for G in G_inverse.values() for F in (1 - G.subs(U, 1 - U), G)]
    return [inverse(numeric(F, U, example)(rng.random(size))) for F in cdf_levels]


paper.sampler("statement-six-inverses", "All six by inversion", systems, all_six)

# %% [markdown]
# Last, the tails. A series system of two or more components has a finite mean, since its survival
# falls like $x^{-n}$. A *random* count undoes this. As long as a single component is possible, the
# tail is again like $1/x$, and the mean is infinite for all six laws.

# %% tags=["hide-input"]
figure, axes = panels(2, sharey=True)
times = np.geomspace(0.3, 1000, 200)
names = [
    "geometric, $p$ = 0.4",
    r"Poisson, $\lambda$ = 2",
    "binomial, $n$ = 4, $p$ = 0.4",
    "always 4",
]
for ax, system, title in zip(
    axes, (Minimum, Maximum), ("series, $V$", "parallel, $W$"), strict=True
):
    for count, name in zip([*G_inverse, Fixed(4)], names, strict=True):
        ax.loglog(times, system(law, count).sf(times), label=name)
    ax.set(title=title + r": $\nu$ = 3, $\theta$ = 0.7", ylabel="survival", ylim=(1e-4, 1.5))
axes[1].legend()
paper.figure(
    "tails",
    figure,
    "Survival on log axes. Every curve ends with slope minus one, except the series system of exactly four, which falls much faster.",
)
say(
    f"With always four components, $V$ has the mean {V.mean():.3f}. Of the six with a random count, {sum(np.isinf(system.mean()) for system in systems.values())} have an infinite mean."
)

# %% [markdown]
# ### Slips on the way
#
# Some middle steps may stop a reader of the original, although they change no final form. The
# integral before (3) keeps a factor $\mu e^{-\mu\eta}$ that has already been absorbed. The envelope's
# cdf is written as the integral of $f^*$, not of $h$. And the sums before (14), (17) and (20) misplace
# an index or a bracket.
#
# ## Scorecard

# %%
paper.finish()

# %% [markdown]
# ## Exercises
#
# 1. Show that $1/L$ has a Lomax law, with survival $(1 + y/s)^{-a}$ for some $s$ and $a$. Which of
#    its moments are finite?
# 2. Let the climate $\eta$ be gamma with shape $\kappa$, not exponential. For which $\kappa$ is the
#    mean finite?
# 3. Show that $W$ for a fixed $n$ is again the new law, and find its shape.
# 4. The envelope of Section 3.2 needs $\nu \ge 1$. What goes wrong below that? For
#    $\theta = 1$, build a sampler on an envelope proportional to $\min(x^{\nu-1}, x^{-2})$.
# 5. How many components must a series system have, at the least, for its variance to be finite?
#    Check with `Minimum(law, Fixed(n)).var()`. Then let all the components share one climate, and
#    show that no number of them makes even the mean finite.
