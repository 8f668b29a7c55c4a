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
# # Văduva (2017): a lifetime with no mean
#
# A component has a gamma lifetime in the climate where it was built. Ship it elsewhere, and it
# wears out faster or slower, by a factor that nobody knows in advance. How long does it last then?
# And how long does a system of such components last?
#
# **What we found.** The paper's new law is right. It is the *inverse Lomax* law, which Kleiber and
# Kotz (2003) also describe. The
# paper gives it a finite mean and variance, but both are infinite: an exponent changes sign in a
# substitution. Its two rejection samplers fail as printed, one perhaps only in our copy. Three of
# its six laws for a random number of components need correcting too, one of them perhaps only in
# our copy.
#
# **What you will learn:** how mixing makes a heavy tail, what an infinite mean looks like in data,
# and three kinds of rejection sampling. You need a first course in probability. The
# [introduction](introduction.ipynb) explains series and parallel systems, and this paper builds on
# the samplers of [Văduva (2013)](vaduva2013.ipynb).
#
# *The paper is* I. Văduva, “On a Particular Lifetime Distribution”, 2017,
# [doi:10.19062/1842-9238.2017.15.2.1](https://doi.org/10.19062/1842-9238.2017.15.2.1). We worked
# from two machine transcriptions, and “printed” means “printed in the better copy”. The other copy
# lacks most of the formulas.
#
# Section and equation numbers are the paper's. A formula marked ✓ passed its test in this run, and
# one marked ✗ failed ([how we check](../docs/checking.md)).
#
# | symbol | meaning | in `lifelib` |
# |:--|:--|:--|
# | $L^*$, with $f^*$ and $F^*$ | the lifetime in a random climate, with its density and cdf | `InverseLomax(nu, 1 / theta)` |
# | $\nu$, $\theta$ | its shape and rate, which Section 2 derives | |
# | $\eta$ | the factor by which the climate multiplies the rate of wear, often called a *frailty* | |
# | $r$ | the hazard in Section 1, and a proposal's density in Section 3. The paper also calls a ratio $r$; we write $\rho$ | |
# | $\lambda$, $\mu$ | the rates of the gamma lifetime and of $\eta$; in Section 4, $\lambda$ belongs to the Poisson count | |
# | $V$, $W$ | lifetime of a series system, and of a parallel one | `Minimum`, `Maximum` |
# | $N^*$ | the *count*: the number of components, at least 1 | `Geometric(p)` and others |
#
# The paper gives no values for the parameters, so we choose some. Change them and run the notebook
# again, and our simulations follow. The picture of faulty samplers keeps values of its own.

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
seed = 2017
size = 550_000  # draws in each simulation
nu = 3.0  # the lifetime's shape; the paper's rejection samplers need it above 1
theta = 0.7  # its rate
n = 4  # the number of components, or of trials in the binomial count; at least 2
p = 0.4  # the geometric and binomial counts; q = 1 - p
lam = 2.0  # the Poisson count

# %% tags=["hide-input"]
# Set-up: the new law, and the definitions that every formula is tested against.
import numpy as np
import sympy as sp
from scipy import special, stats

from lifelib import (
    Fixed,
    Geometric,
    InverseLomax,
    Maximum,
    Minimum,
    TruncatedBinomial,
    TruncatedPoisson,
    fit,
)
from lifelib.paper import (
    Fault,
    Paper,
    close,
    follows,
    has_moment,
    holds,
    panels,
    same_formula,
    say,
    share,
    solution,
    together,
)

if nu <= 1 or n < 2:
    raise ValueError(f"the paper's samplers need nu > 1 and n ≥ 2, got nu = {nu} and n = {n}")
law = InverseLomax(nu, 1 / theta)
title = rf"$\nu$ = {nu:g}, $\theta$ = {theta:g}"
paper = Paper(
    "vaduva2017",
    seed,
    ranges={
        "x": (0.2, 3.0),
        "U": (0.05, 0.95),
        "s": (0.1, 0.9),
        "nu": (1.2, 4.0),
        "theta": (0.3, 2.0),
    }
    | {
        "lam": (0.3, 3.0),
        "mu": (0.3, 3.0),
        "p": (0.4, 0.9),
        "n": (2, 7),
        "k": (1, "n"),
        "order": (0.1, 0.4),
    },
    example=dict(x=5, U=0.5, k=1, order=0.25, mu=1, nu=nu, theta=theta, n=n, p=p, lam=lam),
    tex=dict.fromkeys(["mixture", "f_new"], "f^*")
    | dict.fromkeys(["geometric", "Poisson", "Binomial"], "P(N^* = #1)")
    | {f"{f}_{v}": f"{f}_{v}^*" for f in "fF" for v in "VW"}
    | dict(
        inverse_geometric=r"G_{\mathrm{geometric}}^{-1}",
        inverse_Poisson=r"G_{\mathrm{Poisson}}^{-1}",
        inverse_Binomial=r"G_{\mathrm{binomial}}^{-1}",
    )
    | dict(F_new="F^*", Fbar=r"\overline{F}", inverse="F^{-1}", binomial="C_{#1}^{#2}", order="k")
    | dict(
        I_k="I_k", m_k="m_k", variance=r"\sigma^2", survives=r"S_{\mathrm{Lomax}}", ratio=r"\rho"
    )
    | dict(equal="#1 = #2", accepted=r"P\left(U \le \frac{f(Y)}{\alpha\,h(Y)}\right)"),
    citation="I. Văduva, “On a Particular Lifetime Distribution”, 2017, [doi:10.19062/1842-9238.2017.15.2.1](https://doi.org/10.19062/1842-9238.2017.15.2.1). We have two copies, and quote the better one.",
)
paper.let(
    "q = 1 - p",
    "w(x) = theta*x/(1 + theta*x)",
    # A fixed count n. The number of components that have failed by time x is binomial.
    "failed(j, x) = binomial(n, j) * F_new(x)^j * (1 - F_new(x))^(n - j)",
    "F_V(x) = Sum(failed(j, x), (j, 1, n))",  # some have failed
    "F_W(x) = 1 - Sum(failed(j, x), (j, 0, n - 1))",  # it is false that some are alive
    "f_V(x) = diff(F_V(x), x); f_W(x) = diff(F_W(x), x)",
    # A random count with the probabilities P(k). Each cdf is a series, added term by term.
    "G(s) = Sum(P(k) * s^k, (k, 1, oo))",
    "Phi_V(x) = 1 - G(1 - F_new(x)); Phi_W(x) = G(F_new(x))",
    "psi_V(x) = Phi_V(x); psi_W(x) = Phi_W(x)",  # the paper's names in the Poisson case
)

# %% [markdown]
# ## 1. Hazards
#
# A lifetime with cdf $F$ has the *survival function* $\overline F = 1 - F$. Its *hazard* $r$, or
# failure rate, is the density divided by the survival function: the rate of failure among the units
# that have lasted until now. The hazard is also minus the slope of $\ln \overline F$, so integrating
# it gives the survival function back.

# %% tags=["remove-input"]
# The hazard: (1), tested on a Weibull law.
paper.equation(
    "1",
    "Survival from the hazard",
    """r(x) = f(x)/Fbar(x);
    Fbar(x) = mend(1 - F(x) + exp(-Integral(r(u), (u, 0, x))), equal(1 - F(x), exp(-Integral(r(u), (u, 0, x)))))""",
    # equal(a, b) is typeset as “a = b”. Its value is wrong if either side is.
    given="""r(x) = nu * x^(nu - 1); Fbar(x) = exp(-x^nu); F(x) = 1 - Fbar(x); f(x) = diff(F(x), x);
    equal(a, b) = (a + b)/2""",
    fault=Fault(
        "The plus sign should be an equals sign: $1 - F(x)$ and the exponential are two expressions for the same survival function. Nothing later uses this formula.",
        title="A plus sign for an equals sign",
        evidence="Read literally, it gives a probability of 2 at $x = 0$.",
        harmless=True,
    ),
)

# %% [markdown]
# The paper starts from the gamma lifetime, with shape $\nu$ and rate $\lambda$.

# %% tags=["remove-input"]
# The gamma law: (2).
paper.equation(
    "2",
    "The gamma density",
    """f(x) = lam^nu/gamma(nu) * x^(nu - 1) * exp(-lam*x);
    gamma(nu) = Integral(x^(nu - 1) * exp(-x), (x, 0, oo))""",
    against=lambda x, nu, lam: stats.gamma.pdf(x, nu, scale=1 / lam),
)

# %% [markdown]
# It then describes the hazards of some familiar laws. The exponential hazard is flat. The Weibull
# hazard rises if its shape is above 1, and falls if it is below. The lognormal hazard rises and
# then falls. The paper says the same of the gamma hazard with $\nu > 1$, so we compute each one far
# into the tail.


# %% tags=["hide-input"]
# Check the shapes, and draw them.
def shape_of_hazard(other):
    times = np.geomspace(0.01, 50, 200)
    steps = np.diff(other.logpdf(times) - other.logsf(times)).round(9)
    moves = dict.fromkeys("rises" if step > 0 else "falls" for step in steps if step)
    return " then ".join(moves) or "is flat"


families = {
    "exponential": [stats.expon()],
    "Weibull, shape above 1": [stats.weibull_min(1.5, scale=1.3), stats.weibull_min(1.01)],
    "Weibull, shape below 1": [stats.weibull_min(0.5), stats.weibull_min(0.99)],
    "lognormal": [stats.lognorm(0.7), stats.lognorm(1.5)],
    "gamma, shape above 1": [stats.gamma(shape, scale=1 / 2) for shape in (3, 1.01, 6)],
}


def has_shapes(claimed):
    return together(
        *(
            holds(
                "each hazard has the shape claimed",
                found == shape,
                f"the hazard of the {name}, {found}",
            )
            for (name, members), shape in zip(families.items(), claimed, strict=True)
            for found in map(shape_of_hazard, members)
        )
    )


paper.claim(
    "statement-hazard-shapes",
    "§1",
    r"The hazards have those shapes, except that for $\nu > 1$ the gamma hazard never falls",
    has_shapes,
    ["is flat", "rises", "falls", "rises then falls", "rises then falls"],
    ["is flat", "rises", "falls", "rises then falls", "rises"],
    Fault(
        "The rise and fall belongs to the lognormal law, and to the paper's own new law. Nothing later depends on this remark.",
        printed=r"the gamma hazard with $\nu > 1$ rises and then falls.",
        true=r"the gamma hazard rises for ever, towards $\lambda$.",
        title="The shape of the gamma hazard",
        evidence="For shapes of 1.01, 3 and 6 the hazard rises at every time we tried.",
        carried="both our copies say it",
        harmless=True,
    ),
)
figure, (left, right) = panels(2, height=2.8)
times = np.linspace(0.02, 8, 300)
labels = ["exponential", "Weibull(1.5)", "Weibull(0.5)", "lognormal(0.7)", "gamma(3)"]
for label, (other, *_) in zip(labels, families.values(), strict=True):
    left.plot(times, other.pdf(times) / other.sf(times), label=label)
for shape in (0.7, 1, 2, 3):
    right.plot(
        times * 0.7 / theta,
        InverseLomax(shape, 1 / theta).hazard(times * 0.7 / theta),
        label=rf"$\nu$ = {shape}",
    )
left.set(ylabel="hazard", ylim=(0, 4.4), title="familiar laws, with their shapes")
right.set(ylabel="hazard", ylim=(0, 1.3 * theta), title=rf"the new law, $\theta$ = {theta:g}")
left.legend(ncols=2, columnspacing=1, loc="upper right")
right.legend()
paper.figure(
    "hazards",
    figure,
    "Left: the gamma hazard rises and levels off, while the lognormal one rises and falls. Right: the new law's hazard falls for nu up to 1, and has a hump above 1.",
    r"With a shape above 1, the gamma hazard levels off and never falls. The rise and fall belongs to the lognormal law, and to the new law of the next section whenever $\nu > 1$.",
)

# %% [markdown]
# ## 2. The new law
#
# In the new climate the rate $\lambda$ becomes $\lambda\eta$, where $\eta$ is exponential with rate
# $\mu$. To find the density, average the gamma density over $\eta$. Such an average is called a
# *mixture*. Once the factors without $\eta$ are taken outside, what is left is the gamma integral
# of (2). Each line is tested against the one before it.

# %% tags=["remove-input"]
# The mixture: its derivation, and (3).
paper.derive(
    """mixture(x)
    = Integral((lam*eta)^nu/gamma(nu) * x^(nu - 1) * exp(-lam*eta*x) * mu * exp(-mu*eta), (eta, 0, oo))
    = mu*lam^nu/gamma(nu) * x^(nu - 1) * Integral(eta^nu * exp(-eta*(lam*x + mu)), (eta, 0, oo))
    = mu*lam^nu/gamma(nu) * x^(nu - 1) * (gamma(nu + 1)/(lam*x + mu)^(nu + 1))""",
    against=lambda x, nu, lam, mu: stats.betaprime.pdf(x, nu, 1, scale=mu / lam),
)
paper.equation(
    "3",
    "The mixture's density",
    "mixture(x) = mend(mu*nu*lam^nu, mu*nu*lam^nu * x^(nu - 1))/(lam*x + mu)^(nu + 1)",
    fault=Fault(
        r"The factor $x^{\nu - 1}$ is missing, so the density is wrong unless $\nu = 1$. The factor is back in (3′).",
        title="A lost factor",
        harmless=True,
    ),
)

# %% [markdown]
# Divide above and below by $\mu^{\nu + 1}$, and only the ratio $\theta = \lambda/\mu$ is left. So
# the law has two parameters. For the cdf, the paper substitutes $z = 1/(1 + \theta u)$ in the
# integral of the density.

# %% tags=["remove-input"]
# The density and the cdf: (3′) and (4).
paper.equation(
    "3'",
    "The density of the new law",
    "f_new(x) = nu * theta^nu * x^(nu - 1)/(theta*x + 1)^(nu + 1)",
    given="lam = theta*mu",
    against="mixture(x)",
)
paper.equation(
    "4",
    "The cdf of the new law",
    """F_new(x) = Integral(f_new(u), (u, 0, x))
    = Integral(nu * (1 - z)^(nu - 1), (z, 1/(1 + theta*x), 1)) = (theta*x/(1 + theta*x))^nu""",
    against=lambda x, nu, theta: InverseLomax(nu, 1 / theta).cdf(x),
)

# %% [markdown]
# We can also act the story out, with none of this algebra: draw a climate, then a gamma lifetime in
# it. Since only $\theta$ matters, we take $\mu = 1$.


# %%
def in_a_random_climate(rng, size):
    eta = rng.exponential(1, size)
    return rng.gamma(nu, 1 / (theta * eta))


# %% [markdown]
# By (4), the share of these lifetimes below $1/\theta$ should be $(1/2)^\nu$.

# %%
rng = np.random.default_rng(seed)
lifetimes = in_a_random_climate(rng, size)
print(f"drawn {np.mean(lifetimes < 1 / theta):.3f}, by (4) {0.5**nu:.3f}")

# %% tags=["hide-input"]
# Check it against (4).
paper.claim(
    "statement-mixture",
    "The mixture",
    "Lifetimes in random climates follow (4)",
    follows("L", lifetimes, law),
)

# %% [markdown]
# The paper notes that the same mixture with the roles swapped is already known. An *exponential*
# lifetime in a *gamma* climate has the Lomax law, whose survival function is this:

# %% tags=["remove-input"]
# The Lomax mixture.
paper.equation(
    "statement-lomax-mixture",
    "Swapping the roles gives the Lomax law",
    """survives(x)
    = Integral(exp(-lam*eta*x) * (mu^nu/gamma(nu)) * eta^(nu - 1) * exp(-mu*eta), (eta, 0, oo))
    = (1 + lam*x/mu)^-nu""",
    against=lambda x, nu, lam, mu: stats.lomax.sf(x, nu, scale=mu / lam),
    label="§1, closing note",
)

# %% [markdown]
# ### The moments are infinite
#
# Before any integral, look at the tail. For large $x$ the density falls only like $1/x^2$, which is
# called a *heavy* tail:

# %% tags=["remove-input"]
# The tail of the density.
paper.derive("Limit(x^2 * f_new(x), x, oo) = nu/theta")

# %% [markdown]
# So $x f^*(x)$ falls like $1/x$, and its integral, the mean, diverges. The cause is the climate.
# The factor $\eta$ can be close to 0, and a unit in so mild a climate lasts almost for ever.
#
# Yet the paper finds finite moments. It writes the moment of order $k$ as
# $m_k = \nu\theta^\nu I_k$, and substitutes $z = 1/(1 + \theta x)$ again in the integral $I_k$.
# Then $x = (1 - z)/(\theta z)$, and we can count the powers of $z$. The numerator brings
# $z^{-(\nu + k - 1)}$, the denominator brings $z^{\nu + 1}$, and $dx$ brings $z^{-2}$. Together
# they make $z^{-k}$. The paper has $z^{+k}$.

# %% tags=["remove-input"]
# The substitution, tested at orders below 1, where both sides are finite.
paper.equation(
    "statement-moment-substitution",
    "The integral behind the moments",
    """I_k = Integral(x^(nu + order - 1)/(theta*x + 1)^(nu + 1), (x, 0, oo))
    = 1/theta^(nu + order) * Integral((1 - z)^(nu + order - 1) * mend(z^order, z^-order), (z, 0, 1))""",
    against=lambda order, nu, theta: InverseLomax(nu, 1 / theta).moment(order) / (nu * theta**nu),
    label="§2, before (5)",
    fault=Fault(
        r"With $z^{-k}$ the integrand has a pole at $z = 0$, so the integral is infinite for $k \ge 1$. With $z^{+k}$ it vanishes there, and every moment seems finite.",
        title="An exponent changes sign",
        evidence=f"With {title} and $k = 0.9$, the moment comes out as {nu / theta**0.9 * special.beta(nu + 0.9, 1.9):.3g} in place of {law.moment(0.9):.3g}.",
        carried="(5) and (6) follow from it exactly",
    ),
)

# %% [markdown]
# So the mean $m_1$ and the second moment $m_2$ are infinite, and $m_2 - m_1^2$ would be
# $\infty - \infty$. We call the variance infinite because the mean square distance from *any* centre
# is infinite. (Some authors call it undefined.)


# %% tags=["remove-input"]
# The moments: (5) to (7). For the truth, SymPy integrates the density's tail.
def tail_integral(order):
    x = sp.Symbol("x", positive=True)
    tail = sp.limit(x**2 * paper.printed("3'").expression, x, sp.oo) / x**2
    area = sp.integrate(x**order * tail, (x, 1, sp.oo))
    return lambda nu, theta: area.subs(
        {s: {"nu": nu, "theta": theta}[s.name] for s in area.free_symbols}
    )


def infinite_moment(order):
    """Any two infinite moments are equal. So we also find the integral up to a finite time, which
    tells one order from another."""
    up_to_100 = paper.read(f"Integral(x^{order} * f_new(x), (x, 0, 100))", "nu = 3; theta = 1/2")
    truth = InverseLomax(3, 2).expect(lambda x: x**order, ub=100)
    outcome = close("the integral up to 100", float(up_to_100.expression), truth)
    return dict(against=tail_integral(order), also=lambda _: outcome)


slip = dict(inherits="statement-moment-substitution")
paper.equation(
    "5",
    "The mean",
    "m_1 = mend(nu/(theta*(nu + 1)*(nu + 2)), oo)",
    **infinite_moment(1),
    fault=Fault(
        "The mean is infinite, so the average of a sample does not settle.",
        title="A finite mean",
        **slip,
    ),
)
paper.equation(
    "6",
    "The second moment",
    "m_2 = mend(2*nu/(theta^2*(nu + 2)*(nu + 3)*(nu + 4)), oo)",
    **infinite_moment(2),
    fault=Fault(
        "The second moment is infinite, so the parameters cannot be estimated by matching moments.",
        title="A finite second moment",
        **slip,
    ),
)
paper.equation(
    "7",
    "The variance",
    "variance = mend(nu/((nu + 2)*theta^2) * (2/((nu + 3)*(nu + 4)) - nu/((nu + 1)^2*(nu + 2))), oo)",
    **infinite_moment(2),
    label="(7), last line but one",
    fault=Fault(
        "With no finite variance, a simulated mean has no standard error. (We quote the line before (7). The last line in our copy is garbled, and is not equal to it.)",
        title="A finite variance",
        **slip,
    ),
)
m_1, m_2, variance = (paper.printed(number).expression for number in "567")
faulty_I = paper.printed("statement-moment-substitution").expression
faulty_m = paper.read("nu * theta^nu").expression * faulty_I
order = paper.read("order").expression
paper.claim(
    "statement-slip-gives-moments",
    "One slip explains all three",
    "With $z^{+k}$, the integral gives exactly the printed (5) and (6), and they give the line before (7)",
    same_formula(
        (m_1, m_2, variance),
        (faulty_m.subs(order, 1), faulty_m.subs(order, 2), m_2 - m_1**2),
        paper.ranges,
    ),
)

# %% [markdown]
# An infinite mean can be seen. Average more and more simulated lifetimes, and the average never
# settles. Every so often one huge draw lifts it. Between the jumps it sinks back towards a trend
# that keeps rising, slowly but without end. The reason is that $m$ draws explore the tail out to a
# time of about $m$, and the integral of $1/x$ up to there is about $\ln m$.

# %% tags=["hide-input"]
# Draw the running mean.
figure, ax = panels(xlabel="number of draws $m$", height=3.2)
seen = np.unique(np.geomspace(10, size, 400).astype(int))
for run in range(3):
    draws = in_a_random_climate(paper.rng(f"running mean {run}"), size)
    label = "running mean, three runs" if run == 0 else None
    ax.loglog(seen, np.cumsum(draws)[seen - 1] / seen, "C0-", linewidth=1.1, label=label)
some = seen[np.linspace(0, seen.size - 1, 25).astype(int)]
ax.loglog(some, [np.median(draws[:count]) for count in some], "C2-.", label="running median")
ax.loglog(seen, nu / theta * np.log(seen), "k:", label=r"the trend, $(\nu/\theta)\,\ln m$")
printed_mean = paper.printed("5").of("nu")(nu)
ax.axhline(printed_mean, color="C1", linestyle="--", label="the mean by the printed (5)")
ax.set(ylabel="lifetime", title=title)
figure.legend(loc="outside lower center", ncols=2)
paper.figure(
    "running-mean",
    figure,
    "Three running means jump and drift upwards, far above the printed mean. The running median is flat.",
    f"The means jump and drift upwards, while the median settles at {law.median():.3g}. "
    f"The printed (5) gives a mean of {printed_mean:.3g}, which {law.sf(printed_mean):.1%} of the units outlive.",
)

# %% [markdown]
# What does hold? With $z^{-k}$ the integral is Euler's beta integral. It is finite only for
# $-\nu < k < 1$, and grows without bound as $k$ nears 1. So describe this law by its median and
# other quantiles, or by these fractional moments:

# %% tags=["remove-input"]
# The moments that exist.
paper.let("m_k = nu * theta^nu * I_k")
paper.derive("m_k = gamma(nu + order) * gamma(1 - order)/(theta^order * gamma(nu))")
assert has_moment(law, 0.99) and not has_moment(law, 1)

# %% [markdown]
# ## 3. Simulation
#
# ### 3.1 Inversion
#
# The paper's Lemma says that if $U$ is uniform on $(0, 1)$, then $F^{-1}(U)$ has the cdf $F$. To
# invert (4), set it equal to $U$ and take the $\nu$-th root. That gives
# $\theta x/(1 + \theta x) = U^{1/\nu}$, which is easy to solve for $x$. A remark in the Lemma then
# goes the other way, from a lifetime $X$ back to a uniform number.

# %% tags=["remove-input"]
# The inverse, and the Lemma's remark.
paper.equation(
    "statement-inverse",
    "The inverse of the cdf",
    "inverse(U) = 1/theta * (U^(1/nu)/(1 - U^(1/nu)))",
    against=lambda U, nu, theta: InverseLomax(nu, 1 / theta).ppf(U),
    label="§3.1",
)
paper.equation(
    "statement-lemma-remark",
    "From a lifetime back to a uniform number",
    "U = mend(inverse(X), F(X))",
    given="X = inverse(U); F(x) = F_new(x)",
    label="The Lemma's remark",
    fault=Fault(
        "Going back from $X$ to $U$ takes the cdf, not its inverse. The paper never uses this remark.",
        title="The inverse in place of the cdf",
        evidence=r"$F^{-1}$ needs a probability, and $X$ is a time.",
        carried="both our copies have it",
        harmless=True,
    ),
)

# %% [markdown]
# Algorithm 1 has two steps. Our functions follow the paper's steps, but make many draws at once.
#
# 1. Draw a uniform number $U$.
# 2. Return $F^{-1}(U)$.


# %%
def algorithm_1(rng, size, F_inverse):
    U = rng.random(size)  # step 1
    return F_inverse(U)  # step 2


# %% [markdown]
# Here are a few lifetimes from it.


# %%
def L_inverse(U, nu=nu):
    return U ** (1 / nu) / (1 - U ** (1 / nu)) / theta


print(np.sort(algorithm_1(rng, 8, L_inverse)).round(1).tolist())

# %% tags=["hide-input"]
# Check it, and the paper's warning about U near 1.
inverse = paper.printed("statement-inverse")
paper.claim(
    "algorithm-1",
    "Algorithm 1",
    "Its draws follow the new law",
    together(
        follows("L", algorithm_1(paper.rng("algorithm 1"), size, inverse.of("U")), law),
        holds(
            "`L_inverse` is the formula above",
            np.isclose(L_inverse(0.3), inverse.of("U")(0.3), 1e-12),
        ),
    ),
)
extreme = inverse.of("U", nu=3)(1 - np.array([1, 100]) * 2.0**-53)
paper.claim(
    "statement-u-near-1",
    "The paper's warning",
    r"A $U$ very near 1 must be drawn again. With $\nu = 3$ and $U = 1 - 2^{-53}$, rounding does make the formula divide by zero",
    holds(
        "the largest possible $U$ gives infinity, and the hundredth-largest does not",
        np.isinf(extreme).tolist() == [True, False],
    ),
)

# %% [markdown]
# ### 3.2 Rejection under an envelope
#
# Suppose that we can draw from a density $h$, and that the density $f$ that we want is nowhere above
# the *envelope* $\alpha h$. Propose a value $Y$ from $h$, and accept it if a uniform number $U$ meets
# the condition (8). (There the paper writes $x$ for the proposal.)
#
# The accepted values have the density $f$, which is Theorem 1, and their share of the proposals is
# (8′). The argument is the same as for
# [Theorem 1 of the 2013 paper](vaduva2013.ipynb#claim-eq-3-7).

# %% tags=["remove-input"]
# The rejection method: (8) and (8′).
TOY = "f(x) = 5/4 * exp(-5/4 * x); h(x) = exp(-x); alpha = 5/4"
paper.equation(
    "8",
    "The condition for acceptance",
    "U <= f(x)/(alpha*h(x))",
    condition=True,
    given=TOY,
    also=lambda C: close(
        "$h$ times the probability of acceptance",
        C.of("x")(x := np.arange(9.0)) * stats.expon.pdf(x),
        stats.expon.pdf(x, scale=0.8) / 1.25,
    ),
)
paper.equation(
    "8'",
    "The share accepted",
    "p_a = accepted = 1/alpha",
    # The share is found twice: by averaging over the proposal, and as P(Y ≤ -4 ln U) over U.
    given=f"{TOY}; accepted = Integral(h(x) * f(x)/(alpha*h(x)), (x, 0, oo)); p_a = Integral(1 - u^4, (u, 0, 1))",
)

# %% [markdown]
# That is Algorithm 2:
#
# 1. Draw a uniform number $U$.
# 2. Draw $Y$ from $h$.
# 3. Keep $Y$ if the condition holds; otherwise start again.


# %%
def algorithm_2(rng, proposals, H_inverse, condition):
    U = rng.random(proposals)  # step 1
    Y = algorithm_1(rng, proposals, H_inverse)  # step 2
    return Y[U <= condition(Y)]  # step 3


# %% [markdown]
# As a first trial, turn exponential proposals of rate 1 into exponential values of rate 1.25. (We
# draw the proposals as $-\ln U$. The inverse cdf has $1 - U$ there, but that is uniform too.) Here
# $\alpha = 1.25$ and the condition is $U \le e^{-Y/4}$. Both the share accepted and the mean should
# be 0.8.

# %%
tries = round(1.25 * size)
kept = algorithm_2(rng, tries, lambda U: -np.log(U), lambda Y: np.exp(-Y / 4))
print(f"share accepted {kept.size / tries:.2f}, mean {kept.mean():.2f}")


# %% tags=["hide-input"]
# Check Theorem 1 on that trial.
def proposals(p_a):
    return round(size / p_a)


def samples(name, kept, target, p_a):
    return together(
        follows(name, kept, target), share("the share accepted", kept.size, proposals(p_a), p_a)
    )


paper.claim(
    "theorem-1",
    "Theorem 1",
    "The accepted values have the density $f$, and their share is (8′)",
    samples("X", kept, stats.expon(scale=0.8), 0.8),
)

# %% [markdown]
# Now for the new law. As the proposal $h$, the paper takes the new law itself with $\nu = 1$. Call
# the ratio of the two densities $\rho$. It rises with $x$ whenever $\nu > 1$,
# so the smallest possible $\alpha$ is its limit.

# %% tags=["remove-input"]
# The envelope, the constant and (8″).
paper.derive("h(x) = theta/(1 + theta*x)^2", given="nu = 1", against="f_new(x)")
paper.derive(
    "ratio(x) = f_new(x)/h(x) = nu * (theta*x/(1 + theta*x))^(nu - 1)", against="f_new(x)/h(x)"
)
paper.equation(
    "statement-envelope-constant",
    "The envelope's constant",
    "alpha = Limit(ratio(x), x, oo) = mend(nu * theta^(nu - 1), nu)",
    against="Limit(f_new(x)/h(x), x, oo)",
    label="§3.2, before (8″)",
    fault=Fault(
        r"The rate $\theta$ only sets the unit of time. Changing that unit scales both densities alike, so the greatest value of their ratio cannot depend on $\theta$. If $\theta < 1$ the printed envelope is too low, and the draws are biased. If $\theta > 1$ it is too high, and proposals are wasted.",
        title="A constant that depends on the unit of time",
        carried="(8″) has it too",
    ),
)
paper.equation(
    "8''",
    "The share accepted, for the new law",
    "p_a = 1/mend(nu * theta^(nu - 1), nu)",
    given="p_a = 1/alpha",
    fault=Fault(
        r"This is 1 over the printed constant. The paper adds that it makes sense only if $\nu\theta^{\nu - 1} > 1$. That condition keeps the probability below 1, but it does not make the envelope high enough when $\theta < 1$.",
        title="The share depends on the unit of time",
        inherits="statement-envelope-constant",
    ),
)

# %% [markdown]
# To draw a proposal we need the inverse of the cdf of $h$. That is the formula of Algorithm 1 with
# $\nu = 1$, but the paper prints another.

# %% tags=["remove-input"]
# The proposal, and Algorithm 2 with the paper's ingredients.
paper.equation(
    "statement-envelope-inverse",
    "Drawing from the envelope",
    "Y = 1/theta * mend(1 - 1/sqrt(U), U/(1 - U))",
    against=lambda U, theta: InverseLomax(1, 1 / theta).ppf(U),
    label="§3.2, after (8″)",
    fault=Fault(
        r"Since $1/\sqrt U > 1$, every proposal is negative.",
        title="The inverse of the envelope's cdf",
    ),
)
ratio = paper.read("ratio(x)").of("x")


def under_the_envelope(Y, alpha):
    constant = alpha.of("nu")(nu)
    return algorithm_2(
        paper.rng("algorithm 2"), proposals(1 / nu), Y.of("U"), lambda x: ratio(x) / constant
    )


ingredients = "statement-envelope-inverse", "statement-envelope-constant"
paper.claim(
    "algorithm-2",
    "Algorithm 2",
    r"Its draws follow the new law, and it accepts one proposal in $\nu$",
    lambda forms: samples("L", under_the_envelope(*forms), law, 1 / nu),
    list(map(paper.printed, ingredients)),
    list(map(paper.corrected, ingredients)),
    Fault(
        "With the printed formula for $Y$, its proposals are negative.",
        printed=r"the algorithm with the paper's $Y$ and $\alpha$.",
        true="the same, with both corrected.",
        title="It needs both corrected formulas",
        evidence=r"With only $Y$ corrected, it is still biased whenever $\theta < 1$.",
        inherits=" ".join(ingredients[::-1]),
    ),
)

# %% [markdown]
# ### Rejection by a race
#
# The paper's other two theorems replace the uniform $U$ by a second lifetime. Draw a proposal $Y$
# from a density $r$, and a rival $Z$ from a cdf $Q$. Given $Y = x$,
# the rival fails first with probability $Q(x)$.
#
# - Keep $Y$ when the rival outlasts it, $Z \ge Y$. The accepted values have the density (9), which is
#   Theorem 2.
# - Keep $Y$ when it outlasts the rival, $Z \le Y$. They have the density (9′), which is Theorem 2′.
#
# The constant $c$ makes the area 1, and the share accepted is $1/c$.

# %% tags=["remove-input"]
# The two races: (9) and (9′), tested where the winner's density is known another way.
paper.equation(
    "9",
    "The density when the rival outlasts the proposal",
    "f(x) = c * r(x) * (1 - Q(x))",
    given=[
        "f(x) = (1 + lam) * exp(-(1 + lam)*x); c = 1 + lam; r(x) = exp(-x); Q(x) = 1 - exp(-lam*x)",
        "f(x) = f_V(x); c = n; r(x) = f_new(x); Q(x) = 1 - (1 - F_new(x))^(n - 1)",
    ],
)
paper.equation(
    "9'",
    "The density when the proposal outlasts the rival",
    "f(x) = c * r(x) * Q(x)",
    given=[
        "f(x) = f_new(x); c = nu; r(x) = h(x); Q(x) = w(x)^(nu - 1)",
        "f(x) = f_W(x); c = n; r(x) = f_new(x); Q(x) = F_new(x)^(n - 1)",
    ],
)

# %% [markdown]
# Algorithms 3 and 3′ differ only in their last step:
#
# 1. Draw $Z$ from $Q$.
# 2. Draw $Y$ from $r$, independently.
# 3. Keep $Y$ if $Z \ge Y$ (Algorithm 3), or if $Z \le Y$ (Algorithm 3′).


# %%
def race(rng, proposals, Q_inverse, R_inverse):
    Z = algorithm_1(rng, proposals, Q_inverse)  # step 1
    Y = algorithm_1(rng, proposals, R_inverse)  # step 2
    return Y[Z >= Y], Y[Z <= Y]  # step 3, for Algorithm 3 and for Algorithm 3′


# %% [markdown]
# Race an exponential proposal of rate 1 against a rival of rate 2. In (9), the product
# $r(x)(1 - Q(x))$ is $e^{-3x}$, which has the area $1/3$. So Algorithm 3 should keep a third of the
# proposals, and they should be exponential of rate 3, with a mean of a third.

# %%
earlier, later = race(rng, 3 * size, lambda U: -np.log(U) / 2, lambda U: -np.log(U))
print(f"share accepted {earlier.size / (3 * size):.2f}, mean {earlier.mean():.2f}")


# %% tags=["hide-input"]
# Check both algorithms on that race.
class Later:
    cdf = staticmethod(
        lambda x: 1.5 * -np.expm1(-x) + 0.5 * np.expm1(-3 * x)
    )  # the integral of (9′)


paper.claim(
    "theorem-2",
    "Theorem 2",
    "The values that Algorithm 3 keeps follow (9)",
    follows("X", earlier, stats.expon(scale=1 / 3)),
)
paper.claim(
    "theorem-2'",
    "Theorem 2′",
    "Those that Algorithm 3′ keeps follow (9′)",
    follows("X", later, Later),
)
paper.claim(
    "algorithm-3",
    "Algorithm 3",
    "It accepts the share $1/c$",
    share("the share accepted", earlier.size, proposals(1 / 3), 1 / 3),
)

# %% [markdown]
# The new law has the form (9′), with the same proposal as before. This time the paper's formula
# for $Y$ is sound. It has $U$ and $1 - U$ the other way round, which does no harm, since both are
# uniform. The rival's cdf $Q$ is the new law with shape $\nu - 1$, so its inverse must use that shape
# too.

# %% tags=["remove-input"]
# The new law by a race: (9″), the two inverses, and Algorithm 3′.
paper.equation(
    "9''",
    "The new law in the form (9′)",
    "c = nu; Q(x) = (theta*x/(1 + theta*x))^(nu - 1); r(x) = theta/(1 + theta*x)^2",
    given="c = Limit(ratio(x), x, oo); r(x) = h(x); Q(x) = f_new(x)/(c*r(x))",
)
paper.equation(
    "statement-race-proposal",
    "Drawing the proposal",
    "Y = 1/theta * ((1 - U)/U)",
    against=lambda U, theta: InverseLomax(1, 1 / theta).isf(U),
    label="§3.2, the formula for Y",
)
paper.equation(
    "statement-race-rival",
    "Drawing the rival",
    "Z = 1/theta * (U^(1/mend(nu, nu - 1))/(1 - U^(1/mend(nu, nu - 1))))",
    against=lambda U, nu, theta: InverseLomax(nu - 1, 1 / theta).ppf(U),
    label="§3.2, the formula for Z",
    fault=Fault(
        r"The rival $Z$ must have the cdf $Q$ of (9″), whose exponent is $\nu - 1$. The printed formula uses $\nu$, so $Z$ is too large.",
        title="The rival's exponent",
        damage=r"the other copy has an undefined $q$ there, which may stand for $\nu - 1$",
    ),
)


def by_a_race(Z):
    Y = paper.printed("statement-race-proposal")
    return race(paper.rng("algorithm 3′"), proposals(1 / nu), Z.of("U"), Y.of("U"))[1]


own = dict(nu=3, theta=0.7)  # for the evidence and the picture, whatever the page's parameters are
too_long = race(
    paper.rng("picture"),
    600_000,
    *(paper.printed(f"statement-race-{who}").of("U", **own) for who in ("rival", "proposal")),
)[1]
paper.claim(
    "algorithm-3'",
    "Algorithm 3′",
    "Its draws follow the new law",
    lambda Z: (
        together(Z.outcome, samples("L", by_a_race(Z), law, 1 / nu))
        if Z.outcome.passed
        else Z.outcome
    ),
    paper.printed("statement-race-rival"),
    paper.corrected("statement-race-rival"),
    Fault(
        r"With the printed rival, it draws from the new law with shape $\nu + 1$ in place of $\nu$.",
        printed="the algorithm with that $Z$.",
        true="the same, with $Z$ corrected.",
        title="It needs the corrected rival",
        evidence=rf"With $\nu = 3$ and $\theta = 0.7$, the median of its draws is {np.median(too_long):.3g}, and that of the law is {InverseLomax(3, 1 / 0.7).median():.3g}.",
        inherits="statement-race-rival",
    ),
)

# %% [markdown]
# Negative lifetimes announce themselves, but a wrong constant and a wrong exponent do not. Here is
# what each does on its own. We plot $w = \theta x/(1 + \theta x)$, which squeezes the long tail
# into $(0, 1)$. By (4) its true density is $\nu w^{\nu - 1}$.

# %% tags=["hide-input"]
# Draw the two quiet faults.
figure, axes = panels(2, xlabel=r"$w = \theta x/(1 + \theta x)$", sharey=True, height=2.7)
constant = paper.printed(ingredients[1]).of("nu", **own)(3)
Y_from, rho = paper.corrected(ingredients[0]).of("U", **own), paper.read("ratio(x)").of("x", **own)
too_low = algorithm_2(paper.rng("picture"), 300_000, Y_from, lambda x: rho(x) / constant)
faulty = {
    r"Algorithm 2 with the printed $\alpha$": too_low,
    "Algorithm 3′ with the printed $Z$": too_long,
}
for ax, (name, draws) in zip(axes, faulty.items(), strict=True):
    heights, edges = np.histogram(0.7 * draws / (1 + 0.7 * draws), 40, (0, 1), density=True)
    ax.stairs(heights, edges, fill=True, color="C1", alpha=0.45, label="the draws")
    ax.plot(w := np.linspace(0, 1, 100), 3 * w**2, "C0-", label=r"true: $\nu$ = 3, $\theta$ = 0.7")
    ax.set_title(name)
axes[0].set_ylabel("density")
axes[0].legend(loc="upper left")
paper.figure(
    "faulty-samplers",
    figure,
    "Two histograms that miss the true density. Left: it is cut flat where the envelope is too low. Right: it rises more steeply than the true density.",
    r"Left: every proposal with $w > \theta$ is accepted, and the histogram goes flat there. (With $\theta \ge 1$ the draws would be sound.) Right: the draws crowd towards long lives.",
)

# %% [markdown]
# The paper prefers Algorithms 1 and 2, as faster. Algorithm 1 surely is: it needs one uniform
# number for a draw, where the others need $2\nu$ on average. Between Algorithms 2 and 3′ there is
# little to choose. The event $Z \le Y$ is just $U \le Q(Y)$, which is condition (8), so they accept
# the same share of the same proposals.
#
# ## 4. Systems
#
# Build a system from $n$ such components, each in a climate of its own. In series it lasts until
# the first failure, and in parallel until the last. So $V$ exceeds $x$ only if every lifetime does,
# and $W$ is below $x$ only if every lifetime is.

# %% tags=["remove-input"]
# A fixed count: (10) to (11″), tested by counting how many components have failed.
paper.notation(
    "10",
    "$V$ is the minimum and $W$ the maximum",
    r"V = \min_{1 \le i \le n} L_i^*,\qquad W = \max_{1 \le i \le n} L_i^*",
)
paper.equation(
    "11", "The cdfs for a fixed count", "F_V(x) = 1 - (1 - F_new(x))^n; F_W(x) = F_new(x)^n"
)
paper.equation(
    "11'",
    "The densities for a fixed count",
    """f_V(x) = n*f_new(x) * (1 - F_new(x))^(n - 1);
    f_W(x) = mend(f_new(x), n*f_new(x)) * F_new(x)^(n - 1)""",
    fault=Fault(
        "Without the factor $n$, the density of $W$ has the area $1/n$. The factor is back in (11″).",
        title="A lost factor n",
        harmless=True,
    ),
)
paper.equation(
    "11''",
    "The densities, written out",
    """f_V(x) = n*nu * theta^nu * x^(nu - 1)/(1 + theta*x)^(nu + 1) * (1 - (theta*x/(1 + theta*x))^nu)^(n - 1);
    f_W(x) = n*nu * theta^nu * x^(nu - 1)/(1 + theta*x)^(nu + 1) * (theta*x/(1 + theta*x))^(nu*(n - 1))""",
)

# %% [markdown]
# All the components are running until time $V$, and all have failed by time $W$.

# %% tags=["remove-input"]
# Which variable is the time by which all have failed?
paper.claim(
    "statement-series-and-parallel",
    "§4, after (10)",
    "The time by which all the components have failed is $W$",
    lambda cdf: paper.read(f"F_new(x)^n = {cdf}").outcome,
    "F_V(x)",
    "F_W(x)",
    Fault(
        "The sentence is brief, but it seems to exchange the series and parallel systems. The formulas are not affected.",
        printed="$V$ goes with all components failing, and $W$ with all running.",
        true="all run until $V$, and all have failed by $W$.",
        title="The roles of V and W seem swapped",
        carried="both our copies have the sentence",
        evidence="The probability that all have failed by time $x$ is $F^*(x)^n$, which is the cdf of $W$.",
        harmless=True,
    ),
)

# %% [markdown]
# **Theorem 3** says that $V$ and $W$ can be drawn under an envelope or by a race, with one
# component as the proposal. Theorem 1 works for both, with $\alpha = n$. For a race, the rival is
# the rest of the system. A component is the last to fail if it outlasts the longest of the other
# $n - 1$ lifetimes. So for $W$ we use Theorem 2′, and $Q$ is the cdf of that longest lifetime:

# %% tags=["remove-input"]
# Theorem 3 for W, and then for V.
others = "binomial(n - 1, j) * F_new(x)^j * (1 - F_new(x))^(n - 1 - j)"


def by_both_theorems(system, Q):
    rival = system(law, Fixed(n - 1))
    target, rng = system(law, Fixed(n)), paper.rng(system.__name__)
    earlier, later = race(rng, proposals(1 / n), rival.ppf, inverse.of("U"))
    chance = Q.of("x") if system is Maximum else lambda x: 1 - Q.of("x")(x)
    return together(
        samples("by a race", later if system is Maximum else earlier, target, 1 / n),
        samples(
            "under an envelope",
            algorithm_2(rng, proposals(1 / n), inverse.of("U"), chance),
            target,
            1 / n,
        ),
    )


paper.equation(
    "theorem-3-parallel",
    "Rejection for $W$",
    "Q(x) = (theta*x/(1 + theta*x))^(nu*(n - 1))",
    given=f"Q(x) = 1 - Sum({others}, (j, 0, n - 2))",
    also=lambda Q: by_both_theorems(Maximum, Q),
    label="Theorem 3, for W",
)
say(
    "A component is the first to fail if the *shortest* of the other lifetimes outlasts it. So for $V$ we use Theorem 2, and $Q$ is the cdf of that shortest lifetime:"
)
paper.equation(
    "theorem-3",
    "Rejection for $V$",
    "Q(x) = mend((1 - (theta*x/(1 + theta*x))^nu)^(n - 1), 1 - (1 - (theta*x/(1 + theta*x))^nu)^(n - 1))",
    given=f"Q(x) = Sum({others}, (j, 1, n - 1))",
    also=lambda Q: by_both_theorems(Minimum, Q),
    label="Theorem 3, for V",
    fault=Fault(
        "The theorem is true, and (11″) has the right factor. In the proof, the function called $Q$ falls from 1 to 0, and is the factor $1 - Q$ of (9).",
        title="The proof calls 1 − Q by the name Q",
        harmless=True,
    ),
)

# %% [markdown]
# ### 4.1 A random number of components
#
# Now let the count be random and independent of the lifetimes, and average (11) over it. The paper
# calls the resulting cdfs $\Phi$, or $\psi$ in the Poisson case. It takes three counts, with
# $q = 1 - p$ throughout. Each result is the introduction's [one rule](introduction.ipynb#One-rule),
# with (4) as the component's cdf.
#
# <!-- playground: Minimum(InverseLomax(shape=3, scale=1), Geometric(p=0.5)) -->
#
# The **geometric** count leads to a geometric series. For $V$, split the sum (13) in two. The first
# part adds up the probabilities of all the counts, so it is 1.

# %% tags=["remove-input"]
# The geometric count: (12) to (15).
GEOMETRIC, POISSON, BINOMIAL = "P(k) = geometric(k)", "P(k) = Poisson(k)", "P(k) = Binomial(k)"
paper.equation(
    "12",
    "The geometric count",
    "geometric(k) = p * q^(k - 1)",
    against=lambda k, p: stats.geom.pmf(k, p),
)
paper.equation(
    "13",
    "The cdf of $V$ as a sum",
    "Phi_V(x) = Sum(p * q^(k - 1) * (1 - (1 - (theta*x/(1 + theta*x))^nu)^k), (k, 1, oo))",
    given=GEOMETRIC,
)
paper.equation(
    "14",
    "The cdf of $V$, geometric",
    """Phi_V(x) = p/(1 - q) - p * Sum(q^(k - 1) * (1 - (theta*x/(1 + theta*x))^nu)^k, (k, 1, oo))
    = 1 - p * (1 - (theta*x/(1 + theta*x))^nu) * (1/(1 - q*(1 - (theta*x/(1 + theta*x))^nu)))""",
    given=GEOMETRIC,
)
paper.equation(
    "15",
    "The cdf of $W$, geometric",
    """Phi_W(x) = Sum(p * q^(k - 1) * ((theta*x/(1 + theta*x))^nu)^k, (k, 1, oo))
    = p * (theta*x/(1 + theta*x))^nu * Sum(q^(k - 1) * ((theta*x/(1 + theta*x))^nu)^(k - 1), (k, 1, oo))
    = p * (theta*x/(1 + theta*x))^nu * (1/(1 - q*(theta*x/(1 + theta*x))^nu))""",
    given=GEOMETRIC,
)

# %% [markdown]
# The **Poisson** count must lose its value 0. One way is to divide $e^{-\lambda}\lambda^k/k!$ by
# $1 - e^{-\lambda}$. Another is to cancel $e^{-\lambda}$, and divide $\lambda^k/k!$ by
# $e^\lambda - 1$. The printed (16) mixes the two, and both cdfs carry the extra factor.

# %% tags=["remove-input"]
# The Poisson count: (16) to (18).
paper.equation(
    "16",
    "The truncated Poisson count",
    "Poisson(k) = 1/(exp(lam) - 1) * mend(lam^k/factorial(k) * exp(-lam), lam^k/factorial(k))",
    against=lambda k, lam: stats.poisson.pmf(k, lam) / stats.poisson.sf(0, lam),
    fault=Fault(
        r"With the extra factor, the probabilities add up to $e^{-\lambda}$ in place of 1.",
        title="A factor that should have cancelled",
        carried="(17) and (18) have it too",
    ),
)
say(
    "With the corrected count, both cdfs are exponential series. For $W$ the steps are the paper's, without its extra factor."
)
short = r"The printed cdf never rises above $e^{-\lambda}$, so inversion fails for any larger $U$."
paper.equation(
    "17",
    "The cdf of $V$, Poisson",
    "psi_V(x) = mend(exp(-lam), 1)/(exp(lam) - 1) * (exp(lam) - exp(lam*(1 - (theta*x/(1 + theta*x))^nu)))",
    given=POISSON,
    fault=Fault(short, title="The extra factor of (16)", inherits="eq-16"),
)
paper.equation(
    "18",
    "The cdf of $W$, Poisson",
    """psi_W(x) = mend(exp(-lam), 1)/(exp(lam) - 1) * Sum(lam^k/factorial(k) * (theta*x/(1 + theta*x))^(k*nu), (k, 1, oo))
    = mend(exp(-lam), 1)/(exp(lam) - 1) * Sum(1/factorial(k) * (lam*(theta*x/(1 + theta*x))^nu)^k, (k, 1, oo))
    = mend(exp(-lam), 1)/(exp(lam) - 1) * (exp(lam*(theta*x/(1 + theta*x))^nu) - 1)""",
    given=POISSON,
    fault=Fault(short, title="The extra factor of (16)", inherits="eq-16"),
)

# %% [markdown]
# The **binomial** count suits a system with $n$ places, each filled with probability $p$; $C_n^k$
# is “$n$ choose $k$”. The binomial theorem sums the series, provided that we add the term for
# $k = 0$ and then take it away. That is the $-q^n$ in (20) and (21). The sum in (21) runs to
# $\infty$, as in the paper, but every term past $k = n$ is zero.

# %% tags=["remove-input"]
# The binomial count: (19) to (21).
paper.equation(
    "19",
    "The truncated binomial count",
    "Binomial(k) = mend(p * (1/(1 - q^n)), 1/(1 - q^n)) * binomial(n, k) * p^k * q^(n - k)",
    against=lambda k, n, p: stats.binom.pmf(k, n, p) / stats.binom.sf(0, n, p),
    fault=Fault(
        "With the factor $p$ in front, the probabilities add up to $p$ in place of 1. The next formulas do not have it.",
        title="A stray factor",
        harmless=True,
    ),
)
paper.equation(
    "20",
    "The cdf of $V$, binomial",
    """Phi_V(x) = 1 - 1/(1 - q^n) * mend((p*(1 - (theta*x/(1 + theta*x))^nu + q))^n,
    (p*(1 - (theta*x/(1 + theta*x))^nu) + q)^n - q^n)""",
    given=BINOMIAL,
    fault=Fault(
        "The term $q$ is inside the bracket that $p$ multiplies, and the term $-q^n$ is missing. So the printed function neither starts at 0 nor ends at 1.",
        title="A misplaced bracket and a missing term",
    ),
)
paper.equation(
    "21",
    "The cdf of $W$, binomial",
    """Phi_W(x) = 1/(1 - q^n) * Sum(binomial(n, k) * p^k * q^(n - k) * (theta*x/(1 + theta*x))^(nu*k), (k, 1, oo))
    = 1/(1 - q^n) * ((p*(theta*x/(theta*x + 1))^nu + q)^n - q^n)""",
    given=BINOMIAL,
)

# %% [markdown]
# The paper says that all six cdfs can be inverted, but does not show how. Each is built from the
# count's *generating function* $G(s) = \sum_k P(N^* = k)\,s^k$: the cdf of $W$ is $G(F^*)$, and
# that of $V$ is $1 - G(1 - F^*)$. So it is enough to solve $G(s) = U$ for $s$. For the geometric,
# Poisson and binomial counts in turn, that gives:

# %% tags=["remove-input"]
# The three inverses of G.
paper.derive("inverse_geometric(U) = U/(p + q*U)", given=f"{GEOMETRIC}; U = G(s)", against="s")
paper.derive(
    "inverse_Poisson(U) = 1/lam * ln(1 + U*(exp(lam) - 1))",
    given=f"{POISSON}; U = G(s)",
    against="s",
)
paper.derive(
    "inverse_Binomial(U) = ((q^n + U*(1 - q^n))^(1/n) - q)/p",
    given=f"{BINOMIAL}; U = G(s)",
    against="s",
)

# %% [markdown]
# Undo $G$ to get one component's cdf, and then undo that as in Algorithm 1.


# %%
def systems_by_inversion(rng, size, G_inverse, F_inverse):
    U = rng.random(size)
    return F_inverse(1 - G_inverse(1 - U)), F_inverse(G_inverse(U))  # V and W


# %% [markdown]
# These systems have no mean either, as we shall see. So we compare the medians, here for the
# geometric count.

# %%
V, W = systems_by_inversion(rng, size, lambda U: U / (p + (1 - p) * U), L_inverse)
component = InverseLomax(nu, 1 / theta)
print(f"series:   {np.median(V):.1f}, in theory {Minimum(component, Geometric(p)).median():.1f}")
print(f"parallel: {np.median(W):.1f}, in theory {Maximum(component, Geometric(p)).median():.1f}")

# %% tags=["hide-input"]
# Check that it inverts the paper's six cdfs.
counts = {
    "geometric": Geometric(p),
    "Poisson": TruncatedPoisson(lam),
    "Binomial": TruncatedBinomial(n, p),
}
six = ["14", "15", "17", "18", "20", "21"]


def can_be_inverted(cdfs):
    outcomes = [cdf.outcome for cdf in cdfs]
    for name, count in counts.items() if together(*outcomes).passed else ():
        V, W = systems_by_inversion(
            paper.rng(name), size, paper.read(f"inverse_{name}(U)").of("U"), inverse.of("U")
        )
        outcomes += [
            follows(f"V, {name}", V, Minimum(law, count)),
            follows(f"W, {name}", W, Maximum(law, count)),
        ]
    return together(*outcomes)


paper.claim(
    "statement-six-inverses",
    "§4.1",
    "Inverting the six cdfs gives draws from all six laws",
    can_be_inverted,
    list(map(paper.printed, six)),
    list(map(paper.corrected, six)),
    Fault(
        "Three of the printed cdfs do not run from 0 to 1, so inverting them gives another law, or no answer.",
        printed="the six cdfs can be inverted to simulate $V$ and $W$.",
        true="they can, once (17), (18) and (20) are corrected.",
        title="Three of the six cdfs need their corrections",
        evidence="The other three are (14), (15) and (21), which are right.",
        inherits="eq-17 eq-18 eq-20",
    ),
)

# %% [markdown]
# Last, back to the tails. The survival function of a series system of $n$ components falls like
# $x^{-n}$, so with two or more it has a finite mean. A *random* count undoes this. As long as a
# lone component is possible, the tail is again like $1/x$, and all six laws have an infinite mean.
# The introduction gives [the general rule](introduction.ipynb#When-do-the-moments-exist?).

# %% tags=["hide-input"]
# Draw the tails.
systems = [system(law, count) for count in counts.values() for system in (Minimum, Maximum)]
assert not any(has_moment(system, 1) for system in systems) and has_moment(
    Minimum(law, Fixed(n)), 1
)
figure, ax = panels()
times = np.geomspace(0.1, 1000, 200) * law.median()
for label, system in {
    "parallel, geometric count": Maximum(law, counts["geometric"]),
    "one component": law,
    "series, geometric count": Minimum(law, counts["geometric"]),
    f"series, always {n}": Minimum(law, Fixed(n)),
}.items():
    ax.loglog(times, system.sf(times), label=label)
ax.set(title=f"{title}, $p$ = {p:g}", ylabel="probability of survival", ylim=(1e-4, 1.5))
figure.legend(loc="outside lower center", ncols=2)
paper.figure(
    "tails",
    figure,
    "Survival on log axes. Three curves end as parallel lines of slope minus one; the series system with a fixed count falls much faster.",
    f"A slope of −1 on these axes means an infinite mean. Only the series system of exactly {n} escapes, "
    f"with a mean of {Minimum(law, Fixed(n)).mean():.3g}. The Poisson and binomial counts, not drawn, give a slope of −1 too.",
)

# %% [markdown]
# ## Fitting these laws
#
# A law with no mean cannot be fitted by matching its mean and variance to the data's, but maximum
# likelihood works as usual. Here we fit 2,000 lifetimes in random climates. The
# `shape` is $\nu$, and the `scale` is $1/\theta$.

# %%
fit(in_a_random_climate(rng, 2000), InverseLomax)

# %% [markdown]
# For a system, name its kind and its count too, as in `fit(times, Maximum, InverseLomax, Geometric)`.
# [Your data](your_data.ipynb) explains this table, and fits a file of your own.

# %% [markdown]
# ## Slips on the way
#
# These middle steps change no final form, but may stop a reader of the original. We test the first
# six.

# %% tags=["remove-input"]
# Faulty middle steps.
STANDS = "The next line does not have the slip."
paper.equation(
    "3-step",
    "The integral before (3)",
    """mixture(x) = mu*lam^nu/gamma(nu) * x^(nu - 1)
    * Integral(eta^nu * mend(exp(-eta*(lam*x + mu)) * mu * exp(-mu*eta), exp(-eta*(lam*x + mu))), (eta, 0, oo))""",
    fault=Fault(
        rf"The climate's density $\mu e^{{-\mu\eta}}$ is counted a second time. {STANDS}",
        title="A factor used twice",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "8''-step",
    "The ratio before (8″)",
    "ratio(x) = nu * theta^(nu - 1) * x^(nu - 1) * (1 + theta*x)^2/mend(1 + theta*x^(nu + 1), (1 + theta*x)^(nu + 1))",
    fault=Fault(
        r"The exponent should cover all of $1 + \theta x$.",
        title="Lost brackets",
        carried="the density before (9″) has it too",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "9''-step",
    "The density before (9″)",
    "f_new(x) = nu * theta^nu * x^(nu - 1)/mend(1 + theta*x^(nu + 1), (1 + theta*x)^(nu + 1))",
    fault=Fault(
        rf"The exponent should cover all of $1 + \theta x$. {STANDS}",
        title="The same brackets",
        inherits="eq-8''-step",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "14-step",
    "The sum before (14)",
    """Phi_V(x) = 1 - p * (1 - (theta*x/(1 + theta*x))^nu)
    * Sum(q^k * (1 - (theta*x/(1 + theta*x))^nu)^k, (k, mend(1, 0), oo))""",
    given=GEOMETRIC,
    fault=Fault(
        f"One factor has been taken out of the sum, so it must start at 0. {STANDS}",
        title="A sum that starts at 1",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "17-step",
    "The sum before (17)",
    """psi_V(x) = mend(exp(-lam), 1)/(exp(lam) - 1) * Sum(lam^k/factorial(k)
    * mend((1 - (1 - theta*x/(1 + theta*x))^nu)^k, 1 - (1 - (theta*x/(1 + theta*x))^nu)^k), (k, 1, oo))""",
    given=POISSON,
    fault=Fault(
        "The exponents are back in place in (17). The factor in front is the fault of (16).",
        title="Exponents on other brackets",
        carried="the sum before (20) has it too",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "20-step",
    "The sum before (20)",
    """Phi_V(x) = 1/(1 - q^n) * Sum(binomial(n, k) * p^k * q^(n - k)
    * mend((1 - (1 - theta*x/(1 + theta*x))^nu)^k, 1 - (1 - (theta*x/(1 + theta*x))^nu)^k), (k, 1, oo))""",
    given=BINOMIAL,
    fault=Fault(
        "The exponents are back in place in (20).",
        title="The same exponents",
        inherits="eq-17-step",
        harmless=True,
    ),
    fold=True,
)
assert same_formula(
    variance,
    paper.read(
        "nu*(nu^3 + nu^2 - 2*nu + 4)/(theta^2 * (nu + 1)^2 * (nu + 2)^2 * (nu + 3) * (nu + 4))"
    ).expression,
    paper.ranges,
).passed
paper.slips(
    {
        "The integral before (4)": r"keeps a factor $\theta^\nu$ for one step after it has cancelled.",
        "The integration by parts before (5)": "leaves $z^k$ for $z^{k-1}$ for one step, and the line for $I_2$ repeats its outer factor inside the bracket.",
        "The sentence after (1)": "calls $F$ the survival function, for $\\overline F$. Our copies may have lost the bar.",
        "The note that ends §1": r"gives the gamma climate the rate $\lambda$, which is taken. We write $\mu$.",
        "(8) and Algorithm 2": "have $x$ for the proposal $Y$.",
        "After (8″),": "the envelope's cdf is written as the integral of $f^*$, for that of $h$.",
        "The first sum before (20)": "lacks the divisor $1 - q^n$.",
        "The last line of (7)": r"is garbled in our copy. Simplifying the line before it gives $\nu(\nu^3 + \nu^2 - 2\nu + 4)$ over $\theta^2(\nu + 1)^2(\nu + 2)^2(\nu + 3)(\nu + 4)$, which the line in our copy is not.",
    }
)

# %% [markdown]
# ## Scorecard
#
# The new law, its inverse and all the theorems stand. Do not use the paper's mean or
# variance, and take the samplers and the Poisson and binomial systems in their corrected forms.

# %% tags=["remove-input"]
# The verdicts.
paper.finish()

# %% [markdown]
# ## Exercises
#
# `make assignments` writes a longer [practice sheet](../docs/teaching.md) to
# `build/assignments/vaduva2017.ipynb`.
#
# **1.** Why the name *inverse* Lomax? Find the law of $1/L^*$, and say which of its moments are
# finite.

# %% tags=["hide-input"]
# Solution 1.
solution(
    "The reciprocal exceeds $x$ when $L^*$ is below $1/x$, so its survival function is",
    paper.derivation("F_new(1/x) = (1 + x/theta)^-nu"),
    r"That is a Lomax law with shape $\nu$ and scale $\theta$. Its moments are finite for orders below $\nu$.",
)

# %% [markdown]
# **2.** Let the climate $\eta$ be gamma with shape $\kappa$ and rate $\mu$. For which $\kappa$ is
# the mean lifetime finite?

# %% tags=["hide-input"]
# Solution 2.
edge = [has_moment(stats.betaprime(nu, kappa), 1) for kappa in (0.99, 1, 1.01)]
assert edge == [False, False, True] and np.isclose(
    stats.betaprime(nu, 3, scale=1 / theta).mean(), nu / theta / 2
)
solution(
    r"Given $\eta$, the mean is $\nu/(\lambda\eta)$. The mean of $1/\eta$ is $\mu/(\kappa - 1)$ for $\kappa > 1$, and infinite otherwise. "
    rf"So the mean lifetime is $\nu/(\theta(\kappa - 1))$, which is {nu / theta / 2:.3g} for $\kappa = 3$ and our parameters. The paper's climate, $\kappa = 1$, is exactly on the edge."
)

# %% [markdown]
# **3.** The envelope of Section 3.2 needs $\nu \ge 1$. What goes wrong below that? For
# $\theta = 1$, build a sampler on the envelope $\nu\min(x^{\nu-1}, x^{-2})$.


# %% tags=["hide-input"]
# Solution 3.
def two_piece(U, nu=0.5):
    area = U * (1 + nu)  # the envelope has area 1 below x = 1, and ν above
    return np.where(area < 1, area ** (1 / nu), nu / (1 + nu - area))


def under_it(x, nu=0.5):
    return InverseLomax(nu).pdf(x) / (nu * np.minimum(x ** (nu - 1), x**-2.0))


kept = algorithm_2(paper.rng("two pieces"), proposals(1 / 1.5), two_piece, under_it)
assert samples("L", kept, InverseLomax(0.5), 1 / 1.5).passed
solution(
    r"For $\nu < 1$ the density is infinite at 0 and $h$ is not, so no $\alpha$ will do. The new envelope has area 1 below $x = 1$, and $\nu$ above. "
    r"Take $A = (1 + \nu)U$, and propose $A^{1/\nu}$ if $A < 1$, or else $\nu/(1 + \nu - A)$. "
    rf"The share accepted is $1/(1 + \nu)$. With $\nu = 1/2$ we accept {kept.size / proposals(1 / 1.5):.1%}, and the draws pass the test of their law."
)

# %% [markdown]
# **4.** How many components must a series system have for its variance to be finite? What if they
# all share one climate?

# %% tags=["hide-input"]
# Solution 4.
least = next(count for count in range(1, 9) if has_moment(Minimum(law, Fixed(count)), 2))
solution(
    f"The survival falls like $x^{{-n}}$, and a second moment needs an exponent above 2. So it takes {least} components. "
    r"In one shared climate, $V$ is $1/\eta$ times the least of $n$ gamma lifetimes, and the two factors are independent. "
    r"The mean of $1/\eta$ is infinite, so no number of components makes even the mean finite."
)
