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
# # Munteanu (2016): the minimum of Pareto lifetimes
#
# A series system fails with the first of its components. Suppose that each has a Pareto lifetime,
# and that their number is random and never observed. What is the law of the system's lifetime? And
# can we learn about the hidden number from failure times alone?
#
# **What we found.** The laws, the limit theorems and the EM algorithm are right. The formulas for
# the mean and variance are not: a binomial coefficient has $n$ where it needs $n - 1$, and the
# paper's own simulation shows the difference. Two smaller slips change no conclusion. The law of
# the hidden number can be estimated, but only from a very large sample, and a picture of the
# likelihood shows why.
#
# **What you will learn:** how one formula covers six kinds of count, how to derive and run an EM
# algorithm, and why it can crawl. You need a first course in probability, and the idea of maximum
# likelihood. The [introduction](introduction.ipynb) says why a count would be random, and
# [where this family comes from](introduction.ipynb#Where-these-laws-come-from).
#
# *The paper is* B. Gh. Munteanu, “The Min-Pareto Power Series Distributions of Lifetime”, *Applied
# Mathematics & Information Sciences*, published online 1 September 2016. We worked from a machine
# transcription without the pictures, so “printed” means “printed in our copy”, and ◇ marks what we
# had to reconstruct.
#
# Section and equation numbers are the paper's. A formula marked ✓ passed its test in this run, and
# one marked ✗ failed ([how we check](../docs/checking.md)).
#
# | symbol | meaning | in `lifelib` |
# |:--|:--|:--|
# | $X_i$, with $f_{Par}$ and $F_{Par}$ | a component's lifetime, with its density and cdf | `Pareto(alpha, mu)` |
# | $Z$ | the *count*: the number of components, at least 1 | `TruncatedBinomial(n, p)` and others |
# | $V_{Par}$ | the system's lifetime; written as $V_{Par}(x)$, its cdf | `Minimum` |
# | $v$, $S$, $h$ | its density, survival function and hazard $v/S$ | `pdf`, `sf`, `hazard` |
# | MinParB, MinParP | the system with a binomial count, and with a Poisson one | |
#
# The parameters below are those of the paper's Table 3. Change them and run the notebook again: our
# own simulations and the last fit follow. The paper's tables and figures keep theirs, and so does our
# study of EM.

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
seed = 2016
size = 200_000  # draws in each test of a sampler
alpha = 10.0  # the Pareto shape; its scale μ is 1
n = 4  # the binomial count's trials; at least 2
p = 0.1  # and the probability of success in each
tolerance = 1e-5  # the ε of our first run of EM; the paper gives none

# %% tags=["hide-input"]
# Set-up: the system's law, and the definitions that every formula is tested against.
import numpy as np
import sympy as sp
from scipy import stats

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
    has_moment,
    holds,
    not_rejected,
    panels,
    say,
    solution,
    standard_errors,
    table,
    to_digits,
    together,
    within_errors,
)

if n < 2:
    raise ValueError(f"n must be at least 2, or there is no hidden count to estimate; got {n}")


def MinParB(alpha, p, n=n):
    return Minimum(Pareto(alpha), TruncatedBinomial(n, p))


papers_law = MinParB(10, 0.1, 4)
PAPERS = dict(mu=1, alpha=10, n=4, p=0.1, Theta=1 / 9, x=1.1)  # the values of Table 3
paper = Paper(
    "munteanu2016",
    seed,
    ranges={
        "mu": (0.5, 1.0),
        "x": (1.1, 3.0),
        "t_1": (1.1, 1.5),
        "t_2": (1.6, 3.0),
        "alpha": (3.0, 6.0),
        "Theta": (0.05, 0.4),
    }
    | {
        "lam": (0.3, 4.0),
        "p": (0.1, 0.9),
        "n": (2, 7),
        "k": (2, 4),
        "z": (1, "n"),
        "r": (1, 2),
        "m": (2, 4),
        "s": (0.1, 0.9),
    },
    example=PAPERS | dict(k=2, lam=1),
    tex={f"{f}_Par{c}": rf"{f}_{{V_{{Par{c}}}}}" for f in "Sh" for c in ("", "B", "P")}
    | dict(P="P(Z = #1)", a="a_{#1}", dA=r"A'\left(#1\right)", ddA=r"A''\left(#1\right)")
    | dict(
        moment=r"\mathbb{E}V_{Par}^{#1}",
        least=r"\mathbb{E}\left[\min\{X_1, \dots, X_{#1}\}^{#2}\right]",
    )
    | dict(mean=r"\mathbb{E}V_{ParB}", variance=r"\mathbb{V}ar\,V_{ParB}", t_1="t_{j-1}", t_2="t_j")
    | dict(
        joint="v_{ParB}",
        conditional=r"v_{ParB}(#1 \mid #2)",
        expected=r"\mathbb{E}(Z \mid V_{ParB} = #1)",
        expected_P=r"\mathbb{E}(Z \mid V_{ParP} = #1)",
    ),
    citation="B. Gh. Munteanu, “The Min-Pareto Power Series Distributions of Lifetime”, *Applied Mathematics & Information Sciences*, published online 1 September 2016.",
)
paper.let(
    # Each law is a series over the count, added term by term. (1) gives the probabilities P(z).
    "V_Par(x) = Sum(P(z) * (1 - (1 - F_Par(x))^z), (z, 1, oo))",
    "S_Par(x) = Sum(P(z) * (1 - F_Par(x))^z, (z, 1, oo))",
    "v_Par(x) = diff(V_Par(x), x)",
    "h_Par(x) = v_Par(x)/S_Par(x)",
    "G(s) = Sum(P(z) * s^z, (z, 1, oo))",
    # The derivatives A′ and A″ of the count's series.
    "dA(u) = diff(A(u), u); ddA(u) = diff(A(u), u, 2)",
)

# %% [markdown]
# ## 1. Power-series counts
#
# Take any series $A(\Theta) = \sum_{z \ge 1} a_z\Theta^z$ with no negative term. Divide each term
# by the sum, and you have a law on $z = 1, 2, \dots$, called a *power-series* law. Most of the
# familiar counts arise in this way, once their value 0 is dropped. The paper's Table 1 lists six.
# The table is garbled in our copy, so we rebuild it. In it $n$ and $k$ are fixed whole numbers, and
# $p$ or $\lambda$ is the count's usual parameter. The series converges when $\Theta$ is below
# $\tau$.

# %% tags=["remove-input"]
# Power-series counts: (1) and Table 1.
table_1 = {  # a_z, Θ, A(Θ) and τ
    "binomial": ("binomial(n, z)", "p/(1 - p)", "(1 + Theta)^n - 1", "oo"),
    "Poisson": ("1/factorial(z)", "lam", "exp(Theta) - 1", "oo"),
    "logarithmic": ("1/z", "p", "-ln(1 - Theta)", "1"),
    "geometric": ("1", "1 - p", "Theta/(1 - Theta)", "1"),
    "Pascal": ("binomial(z - 1, k - 1)", "1 - p", "(Theta/(1 - Theta))^k", "1"),
    "negative binomial": ("binomial(z + k - 1, z)", "p", "(1 - Theta)^-k - 1", "1"),
}
SIX = [f"a(z) = {a}; A(Theta) = {A}" for a, _, A, _ in table_1.values()]
USUAL = [f"{case}; Theta = {row[1]}" for case, row in zip(SIX, table_1.values(), strict=True)]
BINOMIAL, POISSON, *_ = USUAL
paper.equation(
    "1",
    "A power-series law",
    "P(z) = a(z) * Theta^z/A(Theta)",
    given=SIX,
    against="a(z) * Theta^z/Sum(a(i) * Theta^i, (i, 1, oo))",
)
heads = ["$a_z$", r"$\Theta$", r"$A(\Theta)$", r"$\tau$"]
table(
    {"count": name} | dict(zip(heads, map(paper.tex, row), strict=True))
    for name, row in table_1.items()
)
counts = [
    TruncatedBinomial(4, 0.3),
    TruncatedPoisson(1.3),
    Logarithmic(0.3),
    Geometric(0.3),
    Pascal(2, 0.3),
    TruncatedNegativeBinomial(2, 0.3),
]


def is_that_count(case, tau, count, at=(("n", 4), ("p", 0.3), ("lam", 1.3), ("k", 2))):
    P, a = (paper.read(text, case).expression for text in ("P(z)", "a(z)"))
    P, a = (
        sp.sympify(f).subs({paper.read(name).expression: value for name, value in at})
        for f in (P, a)
    )
    z = paper.read("z").expression
    growth = float(sp.root(a.subs(z, 10**4).evalf(), 10**4))  # 1/τ, by the root test
    return together(
        close("pmf", [float(P.subs(z, j)) for j in range(1, 7)], count.pmf(range(1, 7))),
        holds(
            "the series has that radius",
            abs(growth - 1 / float(paper.read(tau).expression)) < 0.002,
        ),
    )


paper.claim(
    "table-1",
    "Table 1",
    "Each row gives the probabilities of the count of that name",
    together(*map(is_that_count, USUAL, (row[3] for row in table_1.values()), counts)),
    assumed="the standard series of each count",
)

# %% [markdown]
# The series $A$ is the count's *generating function* $G(s) = \sum_z P(Z = z)\,s^z$ in disguise. In
# each term, $s^z$ combines with $\Theta^z$ to give $(\Theta s)^z$, so the sum is $A$ again, at the
# point $\Theta s$:

# %% tags=["remove-input"]
# The generating function of a power-series count.
paper.derive(
    "G(s) = 1/A(Theta) * Sum(a(z) * (Theta*s)^z, (z, 1, oo)) = A(Theta*s)/A(Theta)", given=SIX
)

# %% [markdown]
# ## 2. The Min-Pareto laws
#
# ### Any count
#
# A Pareto component never fails before the time $\mu$. After that, its probability of surviving
# falls like a power of time. Here are its cdf and density.

# %% tags=["remove-input"]
# The Pareto law.
paper.derive(
    "F_Par(x) = 1 - (mu/x)^alpha", against=lambda x, mu, alpha: stats.pareto.cdf(x, alpha, scale=mu)
)
paper.derive("f_Par(x) = alpha * mu^alpha/x^(alpha + 1)", against="diff(F_Par(x), x)")

# %% [markdown]
# The lifetimes are independent of one another and of the count. A series system survives only if all
# its components do, and each does so with probability $s = (\mu/x)^\alpha$. By the introduction's
# [one rule](introduction.ipynb#One-rule), which the paper takes from Louzada and others and from Leahu
# and others, the system's survival function is $G(s)$. That is (3), and
# subtracting it from 1 gives the cdf (2). We test every general formula on all six counts.

# %% tags=["remove-input"]
# Survival and cdf: (3), (2) and Proposition 2.1.
paper.equation("3", "The survival function", "S_Par(x) = A(Theta*(mu/x)^alpha)/A(Theta)", given=SIX)
paper.equation("2", "The cdf", "V_Par(x) = 1 - A(Theta*(mu/x)^alpha)/A(Theta)", given=SIX)


class Formula:
    def __init__(self, case):
        self.cdf = paper.read(repr(paper.printed("2")), case).of("x", alpha=alpha, p=0.3, lam=1.3)


stream = paper.rng("proposition 2.1")
minima = (Minimum(Pareto(alpha), count).rvs(size, stream, "composition") for count in counts)
paper.claim(
    "proposition-2.1",
    "Proposition 2.1",
    "For all six counts, simulated minima follow (2)",
    together(*map(follows, table_1, minima, map(Formula, USUAL))),
)

# %% [markdown]
# For the density, differentiate (2). The chain rule gives the derivative $A'$ at the point
# $\Theta(\mu/x)^\alpha$, times the slope of that point in $x$. Dividing the density by (3) gives the
# hazard. The paper writes $d/dx$ where we have $A'$, and its special cases show that $A'$ was meant.

# %% tags=["remove-input"]
# Density and hazard: (4), (5) and Proposition 2.2.
paper.equation(
    "4",
    "The density",
    """v_Par(x) = alpha*Theta * mu^alpha * mend(diff(A(Theta*(mu/x)^alpha), x), dA(Theta*(mu/x)^alpha))
    / (x^(alpha + 1) * A(Theta))""",
    given=SIX,
    fault=Fault(
        "The factors in front of $A$ already come from the chain rule, so $d/dx$ applies it a second time. Read literally, it makes the density negative, as we find for the binomial count of Table 3. The paper prints the same density correctly in (7), (9) and (15).",
        title="The derivative is taken in x",
        carried="(5) and the steps before (19) have it too",
        harmless=True,
    ),
)
paper.equation(
    "5",
    "The hazard",
    """h_Par(x) = alpha*Theta * mu^alpha * mend(diff(A(Theta*(mu/x)^alpha), x), dA(Theta*(mu/x)^alpha))
    / (x^(alpha + 1) * A(Theta*(mu/x)^alpha))""",
    given=SIX,
    fault=Fault(
        "Read literally, $d/dx$ makes the hazard negative. The special cases (11) and (17) are right.",
        title="The same derivative in x",
        inherits="eq-4",
        harmless=True,
    ),
)
paper.claim(
    "proposition-2.2",
    "Proposition 2.2",
    "The hazard of the system is given by (5)",
    lambda hazard: hazard.outcome,
    paper.printed("5"),
    paper.corrected("5"),
    Fault(
        "The proposition states (5), so the same reading applies.",
        printed="the hazard is (5), with $d/dx$ in front of $A$.",
        true="the hazard is (5), with the derivative $A'$.",
        title="It states the printed (5)",
        evidence="Read literally, that hazard is negative.",
        inherits="eq-5",
        harmless=True,
    ),
)

# %% [markdown]
# The hazard has a simple meaning. Divide it by the hazard of one component, and you get the mean
# number of components in the systems that are still alive
# ([the introduction shows why](introduction.ipynb#What-a-count-does-to-the-hazard)).

# %% tags=["hide-input"]
# Draw the six hazards.
figure, ax = panels()
times = Pareto(alpha).isf(np.geomspace(1, 0.01, 200))
same_Theta = [
    TruncatedBinomial(n, 0.4 / 1.4),
    TruncatedPoisson(0.4),
    Logarithmic(0.4),
    Geometric(0.6),
    Pascal(2, 0.6),
    TruncatedNegativeBinomial(2, 0.4),
]
for name, count in zip(table_1, same_Theta, strict=True):
    ax.plot(
        times, Minimum(Pareto(alpha), count).hazard(times) / Pareto(alpha).hazard(times), label=name
    )
ax.set(
    ylabel="system's hazard ÷ component's",
    title=rf"$\mu$ = 1, $\alpha$ = {alpha:g}, $\Theta$ = 0.4, $n$ = {n}, $k$ = 2",
)
ax.legend(ncols=2)
paper.figure(
    "hazards",
    figure,
    "Six falling curves. Five approach 1, and the Pascal curve approaches 2.",
    "Large systems die young, so those that survive to an old age are the small ones. Each curve falls towards the least possible count: $k$ for the Pascal count, and 1 for the rest.",
)

# %% [markdown]
# Call that least count $l$. When $\Theta$ is small, the first term of the series outweighs all the
# others, so the count is nearly always $l$. In the limit, the system behaves as if it always had
# $l$ components.

# %% tags=["remove-input"]
# Proposition 2.3.
paper.equation(
    "proposition-2.3",
    r"The limit as $\Theta \to 0$",
    "Limit(V_Par(x), Theta, 0) = 1 - (1 - F_Par(x))^l",
    given=[
        f"{case}; l = {'k' if name == 'Pascal' else 1}"
        for name, case in zip(table_1, SIX, strict=True)
    ],
)

# %% [markdown]
# The density and the moments are also averages over the count, of those for a fixed count $z$.
# Equation (7) averages the densities, and (6) averages the moments of order $r$. The paper leaves
# the moment for a fixed $z$ unevaluated, so we give it before (6). It is a Pareto moment, since the
# minimum of $z$ Pareto lifetimes has the survival function $(\mu/x)^{z\alpha}$.

# %% tags=["remove-input"]
# Density and moments as mixtures: (7) and (6).
paper.equation(
    "7",
    "The density as a mixture",
    "v_Par(x) = Sum(z * f_Par(x) * (1 - F_Par(x))^(z - 1) * P(z), (z, 1, oo))",
    given=SIX,
)
paper.derive(
    "least(z, r) = z*alpha * mu^r/(z*alpha - r)",
    against="Integral(x^r * z * f_Par(x) * (1 - F_Par(x))^(z - 1), (x, mu, oo))",
)
paper.let("moment(r) = Integral(x^r * diff(1 - A(Theta*(mu/x)^alpha)/A(Theta), x), (x, mu, oo))")
paper.equation(
    "6",
    "The moments as a mixture",
    "moment(r) = Sum(a(z) * Theta^z/A(Theta) * least(z, r), (z, 1, oo))",
    given=SIX,
)

# %% [markdown]
# The inner moment needs $r < z\alpha$. So (6) is finite only for $r < l\alpha$; for higher orders
# both of its sides are infinite.
#
# ### The binomial and Poisson cases
#
# For the binomial count, put $\Theta = p/(1 - p)$ and multiply above and below by $(1 - p)^n$. The
# result is the law that the paper calls MinParB. Here are its cdf, density, survival and hazard.

# %% tags=["remove-input"]
# MinParB: (8) to (11).
paper.let(
    "V_ParB(x) = V_Par(x); v_ParB(x) = v_Par(x); S_ParB(x) = S_Par(x); h_ParB(x) = h_Par(x)",
    given=BINOMIAL,
)
paper.equation(
    "8", "The cdf of MinParB", "V_ParB(x) = (1 - (1 - p + p*(mu/x)^alpha)^n)/(1 - (1 - p)^n)"
)
paper.equation(
    "9",
    "The density of MinParB",
    "v_ParB(x) = n*p*alpha * mu^alpha * (1 - p + p*(mu/x)^alpha)^(n - 1)/(x^(alpha + 1) * (1 - (1 - p)^n))",
)
paper.equation(
    "10",
    "The survival function of MinParB",
    "S_ParB(x) = ((1 - p + p*(mu/x)^alpha)^n - (1 - p)^n)/(1 - (1 - p)^n)",
)
paper.equation(
    "11",
    "The hazard of MinParB",
    """h_ParB(x) = n*p*alpha * mu^alpha * (1 - p + p*(mu/x)^alpha)^(n - 1)
    / (x^(alpha + 1) * ((1 - p + p*(mu/x)^alpha)^n - (1 - p)^n))""",
)

# %% [markdown]
# For the Poisson count, put $\Theta = \lambda$ and divide above and below by $e^\lambda$. That
# gives the same four functions for MinParP.

# %% tags=["remove-input"]
# MinParP: (14) to (17).
paper.let(
    "V_ParP(x) = V_Par(x); v_ParP(x) = v_Par(x); S_ParP(x) = S_Par(x); h_ParP(x) = h_Par(x)",
    given=POISSON,
)
paper.equation(
    "14", "The cdf of MinParP", "V_ParP(x) = (1 - exp(-lam*(1 - (mu/x)^alpha)))/(1 - exp(-lam))"
)
paper.equation(
    "15",
    "The density of MinParP",
    "v_ParP(x) = alpha*lam * mu^alpha * exp(-lam*(1 - (mu/x)^alpha))/(x^(alpha + 1) * (1 - exp(-lam)))",
)
paper.equation(
    "16",
    "The survival function of MinParP",
    "S_ParP(x) = (exp(-lam*(1 - (mu/x)^alpha)) - exp(-lam))/(1 - exp(-lam))",
)
paper.equation(
    "17",
    "The hazard of MinParP",
    """h_ParP(x) = alpha*lam * mu^alpha * exp(-lam*(1 - (mu/x)^alpha))
    / (x^(alpha + 1) * (exp(-lam*(1 - (mu/x)^alpha)) - exp(-lam)))""",
)

# %% [markdown]
# <!-- playground: Minimum(Pareto(shape=2, scale=1), TruncatedBinomial(n=5, p=0.4)) -->
#
# ### The mean and variance
#
# Take $\mu = 1$. To find the mean of MinParB, integrate $x$ against the density (9), and expand the
# bracket by the binomial theorem. The bracket has the exponent $n - 1$, so the binomial coefficients
# have $n - 1$ on top.

# %% tags=["remove-input"]
# The derivation of the mean. Its truth is the mixture (6), which needs no expansion.
paper.let(
    "mean = Sum(P(z) * least(z, 1), (z, 1, n))",
    "square = Sum(P(z) * least(z, 2), (z, 1, n))",
    "variance = square - mean^2",
    given=f"{BINOMIAL}; mu = 1",
)
paper.derive(
    """mean = n*p*alpha/(1 - (1 - p)^n) * Integral((1 - p*(1 - 1/x^alpha))^(n - 1)/x^alpha, (x, 1, oo))
    = n*p*alpha/(1 - (1 - p)^n)
    * Sum(binomial(n - 1, z - 1) * (-p)^(z - 1) * Integral((1 - 1/x^alpha)^(z - 1)/x^alpha, (x, 1, oo)), (z, 1, n))"""
)

# %% [markdown]
# Integrate each term by parts $z - 1$ times. Each time, the exponent of the bracket drops by 1.

# %% tags=["remove-input"]
# One term of the sum.
paper.derive(
    """Integral((1 - 1/x^alpha)^(z - 1)/x^alpha, (x, 1, oo))
    = factorial(z - 1) * alpha^(z - 1)/Product(i*alpha - 1, (i, 1, z))"""
)

# %% [markdown]
# The second moment has one more factor $x$ in its integral, and the same steps then give
# $i\alpha - 2$ in place of $i\alpha - 1$. The variance is the second moment less the square of the
# mean. The paper arrives at these same sums, but with $n$ on top of the binomial coefficient. (Where
# it writes a row of factors, we use a product sign.)

# %% tags=["remove-input"]
# The mean and variance: (12) and (13).
paper.equation(
    "12",
    "The mean of MinParB",
    """mean = n*p*alpha/(1 - (1 - p)^n) * Sum((-1)^(z - 1) * binomial(mend(n, n - 1), z - 1)
    * factorial(z - 1) * (alpha*p)^(z - 1)/Product(i*alpha - 1, (i, 1, z)), (z, 1, n))""",
    fault=Fault(
        "With $n$ in place of $n - 1$, the formula departs from the mean of (9) whenever $n > 1$. The paper's own simulation agrees with the corrected form.",
        title="The binomial coefficient needs n − 1",
        carried="(13) and the theoretical values of Table 2 have it too",
    ),
)
paper.equation(
    "13",
    "The variance of MinParB",
    """variance = n*p*alpha/(1 - (1 - p)^n) * (
    Sum((-1)^(z - 1) * binomial(mend(n, n - 1), z - 1) * factorial(z - 1) * (alpha*p)^(z - 1)
        / Product(i*alpha - 2, (i, 1, z)), (z, 1, n))
    - n*p*alpha/(1 - (1 - p)^n) * Sum((-1)^(z - 1) * binomial(mend(n, n - 1), z - 1)
        * factorial(z - 1) * (alpha*p)^(z - 1)/Product(i*alpha - 1, (i, 1, z)), (z, 1, n))^2)""",
    fault=Fault(
        "Both sums have $n$ in place of $n - 1$. At the paper's own parameters, the printed variance is nearly five times too large.",
        title="The same coefficient, twice",
        inherits="eq-12",
    ),
)
edges = [(shape, order) for order in (1, 2) for shape in (0.99 * order, order, 1.01 * order)]
paper.claim(
    "statement-moment-conditions",
    "The conditions of (12) and (13)",
    r"The mean is finite only for $\alpha > 1$, and the variance only for $\alpha > 2$",
    holds(
        "each holds on both sides of its edge",
        all(has_moment(MinParB(shape, p), order) == (shape > order) for shape, order in edges),
    ),
)

# %% [markdown]
# The paper's Table 2 gives a “theoretical” mean of 1.0470 and variance of 0.0674, without saying
# for which parameters. Try those of its Table 3: $\alpha = 10$, $n = 4$ and $p = 0.1$.


# %% tags=["hide-input"]
# The printed and corrected formulas at the paper's parameters.
def mean_and_variance(form):
    return [form(number).of("p")(0.1) for number in ("12", "13")]


sources = {
    "(12) and (13) as printed": mean_and_variance(paper.printed),
    "(12) and (13) corrected": mean_and_variance(paper.corrected),
    "numerical integration": (papers_law.mean(), papers_law.var()),
}
table(
    {"from": name, "mean": f"{mean:.5f}", "variance": f"{var:.6f}"}
    for name, (mean, var) in sources.items()
)
table_2_theory = ["1.0470", "0.0674"]
paper.claim(
    "statement-table-2-parameters",
    "Table 2's parameters",
    "The printed formulas give the paper's two numbers to the last digit, so the slip is not only in our copy",
    together(
        *map(to_digits, ["mean", "variance"], table_2_theory, mean_and_variance(paper.printed))
    ),
    assumed="the parameters of Table 3",
)

# %% [markdown]
# ### The Poisson limit
#
# The number of successes in many trials, each unlikely to succeed, is nearly Poisson. Proposition
# 2.4 carries this over to the system. Put $p = \lambda/n$ in (8), and let $n$ grow: the power of
# the bracket becomes an exponential.

# %% tags=["remove-input"]
# Proposition 2.4.
paper.equation(
    "proposition-2.4",
    "MinParB tends to MinParP",
    "Limit(V_ParB(x), n, oo) = V_ParP(x)",
    given=f"{paper.printed('8')}; p = lam/n",
)

# %% [markdown]
# The paper's Figures 1 and 2 show how close the two laws are at $n = 10$. We have not seen the
# pictures, so we draw them from (8), (9), (14) and (15), with the parameters that the text states.

# %% tags=["hide-input"]
# Figures 1 and 2.
for number, (name, ylabel, numbers) in enumerate(
    [("pdf", "density", ["9", "15"]), ("cdf", "cdf", ["8", "14"])], 1
):
    figure, ax = panels(height=2.6)
    times, outcomes, gap = np.linspace(1, 4, 200), [], 0
    for i, shape in enumerate([0.5, 1, 3]):
        B, P = (
            paper.printed(each).of("x", alpha=shape, n=10, p=0.1, lam=1)(times) for each in numbers
        )
        ax.plot(times, B, f"C{i}" + ["-", "--", "-."][i], label=rf"MinParB, $\alpha$ = {shape}")
        ax.plot(
            times[::8],
            P[::8],
            f"C{i}" + "os^"[i],
            fillstyle="none",
            markersize=5,
            label=rf"MinParP, $\alpha$ = {shape}",
        )
        for curve, count in ((B, TruncatedBinomial(10, 0.1)), (P, TruncatedPoisson(1))):
            outcomes.append(
                close(name, curve[1:], getattr(Minimum(Pareto(shape), count), name)(times[1:]))
            )
        gap = max(gap, np.abs(B - P).max() / P.max())
    ax.set(ylabel=ylabel, title=r"$\mu$ = 1, $n$ = 10, $p$ = 0.1, $\lambda$ = 1")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    paper.figure(
        f"figure-{number:02}",
        figure,
        f"The {ylabel} of MinParB as lines, with that of MinParP as markers that lie almost on them.",
    )
    paper.claim(
        f"figure-{number}",
        f"Figure {number}",
        f"The two laws nearly coincide, as the paper claims. The largest gap is {gap:.1%} of a curve's greatest height",
        together(holds("the curves differ by under 5% of their height", gap < 0.05), *outcomes),
        assumed="that the original plots these curves",
    )

# %% [markdown]
# ## 3. Simulation
#
# The paper simulates MinParB from its definition:
#
# 1. Draw a binomial count $z$.
# 2. If it is 0, go back to step 1.
# 3. Draw $z$ Pareto lifetimes.
# 4. Keep the least of them.
#
# This is the method that [Văduva (2013)](vaduva2013.ipynb) calls *composition*. To make many draws
# at once, we put the lifetimes of all the systems in one long array. NumPy's `reduceat` then takes
# the minimum of each system's stretch of it.


# %%
def simulate(rng, size, alpha, n, p):
    z = rng.binomial(n, p, size)  # step 1
    empty = np.flatnonzero(z == 0)
    while empty.size:  # step 2
        z[empty] = rng.binomial(n, p, empty.size)
        empty = empty[z[empty] == 0]
    x = (1 - rng.random(z.sum())) ** (-1 / alpha)  # step 3
    first = (np.cumsum(z) - z).astype(np.intp)
    return np.minimum.reduceat(x, first)  # step 4


# %% [markdown]
# Its draws should have the law's mean and variance.

# %%
rng = np.random.default_rng(seed)
draws, law = simulate(rng, 2 * size, alpha, n, p), Minimum(Pareto(alpha), TruncatedBinomial(n, p))
print(
    f"mean {draws.mean():.3f}, variance {draws.var():.3f}; in theory {law.mean():.3f}, {law.var():.3f}"
)


# %% tags=["hide-input"]
# Test the draws, and also their logarithms, in which an error in α shows as an error of scale.
class Logarithm:
    cdf = staticmethod(lambda y: law.cdf(np.exp(y)))


paper.claim(
    "algorithm-simulation",
    "The simulation algorithm",
    "Its draws follow (8)",
    together(follows("V", draws, law), follows("ln V", np.log(draws), Logarithm)),
)

# %% [markdown]
# The paper checks its draws by Pearson's test. Cut the axis into 12 cells, the $j$-th from
# $t_{j-1}$ to $t_j$, and count the draws $n_j$ in each. (Cells that are nearly empty are first
# merged.) Compare them with the expected numbers $e_j$ by adding up $(n_j - e_j)^2/e_j$; the total
# is called $\chi^2$. The expected number is the size of the sample times the cell's probability,
# which the paper gets from (8).

# %% tags=["remove-input"]
# The probability of a cell.
paper.equation(
    "statement-cell-probabilities",
    "The probability of a cell",
    """p_j = V_ParB(t_2) - V_ParB(t_1)
    = 1/(1 - (1 - p)^n) * ((1 - p + p*(mu/t_1)^alpha)^n - (1 - p + p*(mu/t_2)^alpha)^n)""",
    given=str(paper.printed("9")),  # tested above, and quicker to integrate than the series
    against="Integral(v_ParB(x), (x, t_1, t_2))",
    label="§3, the cells",
)

# %% [markdown]
# The paper does not give its cells, so we take 12 of equal probability. Here is its Table 2 beside
# our own run, at every size. The number after ± is a *standard error*, the typical gap between a
# simulated value and the truth.

# %% tags=["hide-input"]
# Table 2.
table_2 = {  # size: the paper's simulated mean, variance and χ²
    10**2: (1.1207, 0.0132, 5.2685),
    10**3: (1.1073, 0.0147, 5.0485),
    10**4: (1.1036, 0.0145, 1.7359),
    10**5: (1.1024, 0.0142, 12.6967),
    10**6: (1.1020, 0.0141, 7.7002),
    10**7: (1.1021, 0.0140, 5.6087),
}


def pearson(draws, law):
    below = [np.count_nonzero(draws < edge, axis=-1) for edge in law.ppf(np.arange(1, 12) / 12)]
    m = draws.shape[-1]
    return np.sum((np.diff(below, axis=0, prepend=0, append=m) - m / 12) ** 2, axis=0) / (m / 12)


def plus_or_minus(value, error, places):
    return f"{value:.{places}f} ± {error:.{places}f}".replace(" ", "\N{NO-BREAK SPACE}")


def our_row(m, rng):
    draws = np.concatenate(
        [simulate(rng, min(m, 10**5), 10, 4, 0.1) for _ in range(max(m // 10**5, 1))]
    )
    return draws.mean(), draws.var(ddof=1), pearson(draws, papers_law)


ours = {m: our_row(m, paper.rng(f"table 2, {m}")) for m in table_2}
errors = {m: standard_errors(papers_law, m) for m in table_2}
truth = papers_law.mean(), papers_law.var()
table(
    {
        "size": m,
        "mean: paper": f"{theirs[0]:.4f}",
        "mean: ours": plus_or_minus(ours[m][0], errors[m][0], 5),
        "variance: paper": f"{theirs[1]:.4f}",
        "variance: ours": plus_or_minus(ours[m][1], errors[m][1], 5),
        "χ²: paper": f"{theirs[2]:.2f}",
        "χ²: ours": f"{ours[m][2]:.2f}",
    }
    for m, theirs in table_2.items()
)
# A small sample's variance is far from normal, so rank the small rows among 2,000 simulated ones.
rivals = {m: papers_law.rvs((2000, m), paper.rng(f"rivals {m}")) for m in (10**2, 10**3)}
rivals = {m: (draws.mean(axis=1), draws.var(axis=1, ddof=1)) for m, draws in rivals.items()}


def judge_table_2(entries):
    outcomes = list(map(to_digits, ["mean", "variance"], entries["theory"], truth))
    for m, row in entries["simulated"].items():
        for i, name in enumerate(["mean", "variance"]):
            if m in rivals:
                inside = rivals[m][i].min() < row[i] < rivals[m][i].max()
                outcomes.append(
                    holds(
                        "each small row lies among 2,000 simulated ones",
                        inside,
                        f"the {name} of {m} draws, {row[i]}, is beyond 2,000 simulated ones",
                    )
                )
            else:  # allow for rounding to four places
                se = np.hypot(errors[m][i], 1e-4 / 12**0.5)
                outcomes.append(within_errors(f"the paper's {name} of {m}", row[i], truth[i], se))
            if m >= 10**5:
                outcomes.append(
                    within_errors(f"our {name} of {m}", ours[m][i], truth[i], errors[m][i])
                )
        tails = stats.chi2.cdf(row[2], 11), stats.chi2.sf(row[2], 11)
        outcomes.append(not_rejected(f"the paper's χ² of {m}", 2 * min(tails), "Pearson"))
        outcomes.append(not_rejected(f"our χ² of {m}", stats.chi2.sf(ours[m][2], 11), "Pearson"))
    return together(*outcomes)


mended = [f"{value:.4f}" for value in mean_and_variance(paper.corrected)]
paper.claim(
    "table-2",
    "Table 2",
    "The true mean and variance are {} and {}, and the paper's simulations settle on them".format(
        *mended
    ),
    judge_table_2,
    {"theory": table_2_theory, "simulated": table_2},
    {"theory": mended, "simulated": table_2},
    Fault(
        "These values come from the printed (12) and (13), so the paper's correct simulation seems to miss its target.",
        printed="a theoretical mean of {} and variance of {}.".format(*table_2_theory),
        true="a mean of {} and a variance of {}.".format(*mended),
        title="The theoretical values follow the printed (12) and (13)",
        evidence="All 12 of its simulated means and variances are within sampling error of the true values.",
        inherits="eq-12",
    ),
)
strays = {m: max(abs(np.subtract(ours[m][:2], truth) / errors[m])) for m in ours}
furthest = max(strays, key=strays.get)
say(
    f"Our own run strays furthest at the size {furthest:,}, by {strays[furthest]:.1f} standard errors. "
    f"Among twelve such values, chance alone does that in roughly {1 - (1 - 2 * stats.norm.sf(strays[furthest])) ** 12:.0%} of runs."
)

# %% [markdown]
# ### How many degrees of freedom?
#
# If the draws are sound, $\chi^2$ follows a *chi-square* law, whose one parameter is called its
# *degrees of freedom*. The test rejects the draws when $\chi^2$ is above a *critical value*, which
# that law exceeds 5% of the time. Twelve cells give 11 degrees of freedom. The paper takes off four
# more, presumably one for each parameter, which leaves 7. That is the rule when parameters are
# *estimated from the same sample*, but here they are known. We can settle it by repeating the test
# many times, since the mean of a chi-square law equals its degrees of freedom.

# %% tags=["hide-input"]
# Repeat Pearson's test on 2,000 samples.
statistics = pearson(simulate(paper.rng("Pearson"), 2000 * 240, alpha, n, p).reshape(2000, -1), law)
paper.claim(
    "statement-chi-square-degrees-of-freedom",
    "§3, the chi-square test",
    "With known parameters, Pearson's statistic has 11 degrees of freedom",
    lambda degrees: within_errors(
        "the mean of χ²", statistics.mean(), degrees, np.sqrt(2 * degrees / 2000)
    ),
    7,
    11,
    Fault(
        f"With the paper's critical value of 14.067, a correct sampler is rejected {stats.chi2.sf(14.067, 11):.0%} of the time, not 5%. No decision in Table 2 changes: all six samples pass either way. The program behind the table may have differed from the test as it is described.",
        printed="7 degrees of freedom.",
        true="11, since no parameter is estimated.",
        title="The degrees of freedom of Pearson's test",
        evidence=f"Over 2,000 samples the statistic averages {statistics.mean():.1f}.",
        carried="its critical value is the one for 7 degrees of freedom",
        harmless=True,
    ),
)
figure, ax = panels(xlabel=r"Pearson's $\chi^2$", height=2.6)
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
    "The statistics follow the law with 11 degrees of freedom. All those to the right of the dotted line would be false alarms.",
)
total, alarms = (
    sum(row[2] for row in table_2.values()),
    sum(row[2] > 14.067 for row in ours.values()),
)
say(
    f"The right critical value is {stats.chi2.isf(0.05, 11):.2f}. The paper's value rejects {alarms} of our own six sound samples in Table 2, and none of its own. "
    f"Its six statistics are oddly small: they add up to {total:.2f}, and so small a total has the probability {stats.chi2.cdf(total, 66):.3f} with 11 degrees of freedom each, and {stats.chi2.cdf(total, 42):.2f} with 7. "
    "The author's program may have used fewer cells than the text says, or estimated its parameters. Without the cells we cannot tell."
)

# %% [markdown]
# ## 4. The EM algorithm
#
# Now turn the problem round. Given failure times $x_1, \dots, x_m$, with $\mu = 1$ and $n$ known,
# estimate $\alpha$ and $p$. The likelihood is the product of the densities (9).

# %% tags=["remove-input"]
# The likelihood: (18) and its logarithm, tested on samples of several sizes.
paper.let("L = Product(v_ParB(x[j]), (j, 1, m))")
paper.equation(
    "18",
    "The likelihood",
    """L = (n*p*alpha * mu^alpha)^m/(1 - (1 - p)^n)^m
    * Product((1 - p + p*(mu/x[j])^alpha)^(n - 1)/x[j]^(alpha + 1), (j, 1, m))""",
)
paper.equation(
    "statement-log-likelihood",
    "The log-likelihood",
    """ln(L) = m*(ln(n) + ln(p) + ln(alpha) + alpha*ln(mu)) - m*ln(1 - (1 - p)^n)
    + Sum((n - 1)*ln(1 - p + p*(mu/x[j])^alpha) - (alpha + 1)*ln(x[j]), (j, 1, m))""",
    label="§4, after (18)",
)

# %% [markdown]
# Its maximum has no closed form. But it would be easy to find if we had also seen each system's
# count $z_j$. A time and a count together have this density:

# %% tags=["remove-input"]
# The joint density of a time and a count.
UNIT = f"{BINOMIAL}; mu = 1"
paper.let(
    "joint(x, z) = P(z) * diff(1 - (1 - F_Par(x))^z, x); conditional(z, x) = joint(x, z)/v_Par(x)"
)
paper.let("expected(x) = Sum(z * conditional(z, x), (z, 1, n))")
paper.equation(
    "statement-joint-density",
    "The density of a time and a count",
    "joint(x, z) = z * f_Par(x) * (1 - F_Par(x))^(z - 1) * P(z) = z*alpha * a(z) * Theta^z/(x^(alpha*z + 1) * A(Theta))",
    given=UNIT,
    label="§4, the joint density",
)

# %% [markdown]
# Multiply these densities over the sample, with the binomial $a_z$, $\Theta$ and $A$ of Table 1. The
# result is called the *complete-data likelihood*, $L_c$. Its logarithm is a plain sum.

# %% tags=["remove-input"]
# The complete-data likelihood and its logarithm.
paper.let("L_c = Product(joint(x[j], z[j]), (j, 1, m))")
paper.equation(
    "statement-complete-likelihood",
    "The complete-data likelihood",
    """L_c = Product(binomial(n, z[j]) * z[j]*alpha * p^z[j] * (1 - p)^(n - z[j])
        / (x[j]^(alpha*z[j] + 1) * (1 - (1 - p)^n)), (j, 1, m))
    = alpha^m/(1 - (1 - p)^n)^m
        * Product(binomial(n, z[j]) * z[j] * p^z[j] * (1 - p)^(n - z[j])/x[j]^(alpha*z[j] + 1), (j, 1, m))""",
    given=UNIT,
    label="§4, step 3",
)
paper.equation(
    "statement-complete-log-likelihood",
    "The complete-data log-likelihood",
    """ln(L_c) = m*ln(alpha) - m*ln(1 - (1 - p)^n) + Sum(ln(binomial(n, z[j])) + ln(z[j])
        + (n - z[j])*ln(1 - p) + z[j]*ln(p) - (alpha*z[j] + 1)*ln(x[j]), (j, 1, m))""",
    given=UNIT,
    label="§4, after step 4",
)

# %% [markdown]
# Look at the terms that hold $\alpha$ or $p$: each is linear in the hidden count $z_j$. So to average
# this log-likelihood over the hidden counts, we need only their means. *EM*, the
# expectation–maximisation algorithm of Dempster, Laird and Rubin (1977), exploits that in two steps.
#
# **The E-step** replaces each hidden count by its mean, given the failure time and the current
# parameters. By Bayes' rule, the probability of a count is the joint density divided by the density
# (4). To find its mean, write $z^2 = z(z - 1) + z$: the two parts sum to the derivatives $A''$ and
# $A'$. The binomial $A$ then gives (19).

# %% tags=["remove-input"]
# The E-step: (19).
paper.equation(
    "statement-conditional-count",
    "The probability of a count, given the time",
    "conditional(z, x) = z * a(z) * Theta^(z - 1)/(x^(alpha*(z - 1)) * dA(Theta*(1/x^alpha)))",
    given=UNIT,
    label="§4, before (19)",
)
paper.derive(
    """expected(x) = 1/dA(Theta/x^alpha) * Sum(z^2 * a(z) * Theta^(z - 1)/x^(alpha*(z - 1)), (z, 1, n))
    = Theta * ddA(Theta/x^alpha)/(x^alpha * dA(Theta/x^alpha)) + 1""",
    given=UNIT,
)
paper.equation(
    "19", "The E-step", "expected(x) = (n*p + (1 - p)*x^alpha)/(p + (1 - p)*x^alpha)", given=UNIT
)

# %% [markdown]
# **The M-step** maximises $\ln L_c$, as if those means were the true counts. Differentiate it in
# $\alpha$ and in $p$, and set both derivatives to zero.

# %% tags=["remove-input"]
# The M-step, and the rule for stopping: (20).
paper.equation(
    "statement-em-score-equations",
    "The M-step",
    """partial(ln(L_c), alpha) = m/alpha - Sum(z[j] * ln(x[j]), (j, 1, m));
    partial(ln(L_c), p) = -m*n*(1 - p)^(n - 1)/(1 - (1 - p)^n) - m*n/(1 - p) + 1/(p*(1 - p)) * Sum(z[j], (j, 1, m))""",
    given=[
        f"{UNIT}; m = {m}; L_c = " + " * ".join(f"joint(x[{j}], z[{j}])" for j in range(1, m + 1))
        for m in (2, 3)
    ],
    label="§4, the score equations",
)
say(
    r"The first equation gives $\alpha$ at once. Multiplied by $p(1 - p)$, the second says: choose $p$ so that the law's mean count, $np/(1 - (1 - p)^n)$, equals the average of the $z_j$. "
    r"The two steps repeat until neither parameter moves by more than a small $\varepsilon$ from round $h - 1$ to round $h$, or until $K$ rounds have passed."
)
paper.notation(
    "20",
    "The rule for stopping",
    r"\max\left(\left|\alpha^{(h)} - \alpha^{(h-1)}\right|, \left|p^{(h)} - p^{(h-1)}\right|\right) \le \varepsilon",
)

# %% [markdown]
# So the algorithm is:
#
# 1. Choose a starting $\alpha$ and $p$.
# 2. Fill in each count by (19).
# 3. Solve the two equations for a new $\alpha$ and $p$.
# 4. Stop if (20) holds; otherwise go back to step 2.

# %%
from scipy.optimize import brentq


def p_with_mean_count(average, n):
    # The mean count np/(1 - (1 - p)^n) is written in a form that holds at p = 0 too.
    return brentq(lambda p: n / sum((1 - p) ** i for i in range(n)) - average, 0, 1)


def em(x, n, alpha, p, epsilon, K=20_000):
    log_x = np.log(x)
    path = [(alpha, p)]  # step 1
    while len(path) <= K:
        power = x**alpha
        z = (n * p + (1 - p) * power) / (p + (1 - p) * power)  # step 2
        alpha = x.size / np.sum(z * log_x)  # step 3
        p = p_with_mean_count(z.mean(), n)
        path.append((alpha, p))
        if np.abs(np.subtract(path[-1], path[-2])).max() <= epsilon:  # step 4
            break
    return np.array(path)


# %% [markdown]
# Try it on 10,000 failures simulated with the parameters of Table 3. The paper gives no starting
# point, so we start well away from them.

# %%
sample = simulate(np.random.default_rng(seed), 10_000, alpha=10, n=4, p=0.1)
path = em(sample, n=4, alpha=5, p=0.4, epsilon=tolerance)
print(f"after {len(path) - 1} steps: α = {path[-1, 0]:.2f}, p = {path[-1, 1]:.3f}")

# %% [markdown]
# Why does EM climb? For any counts, $\ln L = \ln L_c - \ln C$, where $C$ is the probability of those
# counts given the times. Average this over the counts, as the E-step does. The M-step raises the
# first term. And the old parameters already make the average of $\ln C$ as large as it can be, by
# Jensen's inequality, so the second term cannot fall. We check that the likelihood never falls, and
# compare EM's last step at $\varepsilon = 10^{-5}$ with the peak that `lifelib.fit` finds directly.


# %% tags=["hide-input"]
# Check EM, and draw its path.
def loglik(times, alpha, p):
    return MinParB(alpha, max(p, 1e-12), 4).logpdf(times).sum()


def direct_fit(times, start=None, **fixed):
    return fit(
        times, Minimum, Pareto, TruncatedBinomial, fixed=fixed | {"scale": 1, "n": 4}, start=start
    )


def summary(times, groups=10_000):
    """The sorted times in equal groups, each as its geometric mean."""
    return np.exp(np.log(np.sort(times)).reshape(min(groups, times.size), -1).mean(axis=1))


EPSILON = 1e-5  # for the tests, the pictures and Table 3, whatever `tolerance` is
if tolerance != EPSILON:
    path = em(sample, 4, 5, 0.4, EPSILON)
best = direct_fit(sample, start={"shape": path[-1, 0], "p": np.clip(path[-1, 1], 1e-3, 1 - 1e-3)})
peak = best.params["shape"], best.params["p"]
heights = [
    loglik(sample, *point)
    for point in path[np.unique(np.geomspace(1, len(path), 60).round().astype(int)) - 1]
]
moves = np.abs(np.diff(path, axis=0)).max(axis=1)
paper.claim(
    "algorithm-em",
    "The EM algorithm",
    "No step lowers the likelihood, it stops as (20) says, and it ends at the peak",
    together(
        holds("the likelihood never falls along the path", np.diff(heights).min() > -1e-7),
        holds(
            "its last log-likelihood is within 0.1 of the peak's",
            abs(best.loglik - heights[-1]) < 0.1,  # a drop of 0.125 is half a standard error
            f"it stops {best.loglik - heights[-1]:.2g} below the peak of the log-likelihood",
        ),
        holds(
            "a step from the peak stays there",
            np.allclose(em(sample, 4, *peak, 0, K=1)[-1], peak, 1e-5, 1e-6),
        ),
        holds(
            "it stops at the first small step",
            (moves[:-1] > EPSILON).all() and (moves[-1] <= EPSILON or moves.size == 20_000),
        ),
    ),
)
figure, ax = panels(xlabel="$p$", height=3.2)
shapes = np.linspace(0.9 * min(path[:, 0].min(), peak[0]), 1.2 * max(10, peak[0]), 90)
chances = np.linspace(0.002, min(max(peak[1], 0.4) + 0.1, 0.998), 40)
few = summary(sample, 500)  # enough to draw by
density = paper.printed("9").expression
density = sp.lambdify(
    sp.symbols("x alpha p", positive=True),
    density.subs({paper.read("n").expression: 4, paper.read("mu").expression: 1}),
)
surface = 20 * np.log(density(few, shapes[:, None, None], chances[:, None])).sum(axis=-1)
lines = ax.contour(
    chances, shapes, surface.max() - surface, [3, 30, 150, 500], colors="0.45", linewidths=0.9
)
ax.clabel(lines, [30, 150, 500], fmt="%g", fontsize=9)
ax.plot(path[:, 1], path[:, 0], "C1-", linewidth=1.2)
ax.plot(path[::50, 1], path[::50, 0], "C1.", markersize=8, label="EM, every 50th step")
ax.plot(peak[1], peak[0], "C0o", markersize=8, label="the peak")
ax.plot(0.1, 10, "k+", markersize=11, label="the truth")
ax.set(ylabel=r"$\alpha$", title=f"{len(path) - 1:,} steps of EM")
figure.legend(loc="outside lower center", ncols=3)
paper.figure(
    "likelihood-surface",
    figure,
    "Long narrow contours run diagonally. EM jumps to the ridge in one step, then creeps along it.",
    "Contours of the log-likelihood, as a drop from its highest point; the innermost is a drop of 3. EM reaches the ridge at once, and then creeps along it.",
)

# %% [markdown]
# The likelihood is a long, narrow **ridge**. A system of a few frail components behaves almost like
# one of many sturdy components, since the minimum of $z$ Pareto lifetimes depends only on the product
# $z\alpha$. Indeed $\ln x$ has the mean $E[1/Z]/\alpha$. The data fix that ratio well, but say little
# about either of its parts.
#
# Follow the ridge from end to end, taking the best $\alpha$ for each $p$. Both ends are equally
# high, since $p = 0$ and $p = 1$ each give a fixed count, and so a plain Pareto law.

# %% tags=["hide-input"]
# Draw the likelihood along the ridge.
paper.derivation(
    "Integral(ln(x) * v_ParB(x), (x, 1, oo)) = Sum(P(z)/z, (z, 1, n))/alpha",
    given=f"{paper.printed('9')}; {UNIT}",
)
chances = np.r_[0.002, np.linspace(0.02, 0.98, 33), 0.998]
profile = np.array([direct_fit(sample, p=chance).loglik for chance in chances]) - best.loglik
figure, ax = panels(xlabel="$p$", height=2.6)
ax.plot(chances, profile)
ax.axhline(0, color="0.6", linestyle=":", linewidth=1)
ax.set(ylabel="log-likelihood, less EM's peak", title=r"the best $\alpha$ for each $p$")
low, high = (chances[side][np.argmax(profile[side])] for side in (chances < 0.5, chances > 0.5))
lead = profile[chances == low][0] - profile[chances == high][0]
paper.figure(
    "two-peaks",
    figure,
    "The profile likelihood against p. It is high near each end, with a deep valley between.",
    f"This sample's likelihood has a peak near $p$ = {low:.1f}, and another near {high:.1f}. "
    f"The first is {'higher' if lead > 0 else 'lower'} by {abs(lead):.1f}. It takes about 2 to favour one over the other.",
)

# %% [markdown]
# The paper does not mention that second peak. EM finds whichever its start leads to, and in some
# samples even 10,000 failures barely tell them apart. From here on we stay near the true one.
#
# ### Table 3
#
# The paper runs EM on samples of five sizes, and so do we. Our standard errors come from the
# curvature of the expected log-likelihood, the *Fisher information*. To save time on the two
# largest samples, we sort each into 10,000 equal groups and give EM their geometric means, since it
# uses the times mainly through $\ln x$.

# %% tags=["hide-input"]
# Table 3.
table_3 = {  # size: the paper's α, p and number of steps
    10**2: (9.1538, 0.0000, 207),
    10**3: (10.2906, 0.0048, 2556),
    10**4: (9.9098, 0.0935, 796),
    10**5: (9.9775, 0.0988, 767),
    10**6: (9.9597, 0.1043, 736),
}
nodes, weights = np.polynomial.laguerre.laggauss(60)  # to average over -ln S, which is exponential


def information(alpha, p, n=4, step=1e-5):
    x = MinParB(alpha, p, n).isf(np.exp(-nodes))
    score = [
        (MinParB(alpha + da, p + dp, n).logpdf(x) - MinParB(alpha - da, p - dp, n).logpdf(x))
        / (2 * step)
        for da, dp in ((step, 0), (0, step))
    ]
    return (np.array(score) * weights) @ np.transpose(score)


def standard_errors_of_one(alpha, p):
    return np.sqrt(np.diag(np.linalg.inv(information(alpha, p))))


se = standard_errors_of_one(10, 0.1)
samples = {m: simulate(paper.rng(f"table 3, {m}"), m, 10, 4, 0.1) for m in table_3}
paths = {m: em(summary(times), 4, 5, 0.4, EPSILON) for m, times in samples.items()}
table(
    {
        "size": m,
        "α: paper": f"{theirs[0]:.4f}",
        "α: ours": plus_or_minus(paths[m][-1, 0], se[0] / m**0.5, 3),
        "p: paper": f"{theirs[1]:.4f}",
        "p: ours": plus_or_minus(paths[m][-1, 1], se[1] / m**0.5, 3),
        "steps: paper": theirs[2],
        "steps: ours": len(paths[m]) - 1,
    }
    for m, theirs in table_3.items()
)


def judge_table_3(entries):
    outcomes = []
    for m, (shape, chance, _) in entries.items():
        # The likelihood ratio that a sample with these estimates would give: 2m times the divergence.
        fitted = MinParB(shape, max(chance, 1e-12), 4)
        x = fitted.isf(np.exp(-nodes))
        theirs = 2 * m * weights @ (fitted.logpdf(x) - papers_law.logpdf(x))
        # A fit that stops short lies far below the truth's likelihood, so that side must fail too.
        own = 2 * abs(loglik(samples[m], *paths[m][-1]) - loglik(samples[m], 10, 0.1))
        for whose, ratio in {"the paper's": theirs, "our": own}.items():
            outcomes.append(
                not_rejected(
                    f"{whose} estimates from {m}", stats.chi2.sf(ratio, 2), "likelihood-ratio"
                )
            )
    return together(*outcomes)


paper.claim(
    "table-3",
    "Table 3",
    r"Each pair of estimates is within sampling error of $\alpha = 10$ and $p = 0.1$",
    judge_table_3,
    table_3,
)
misses = {m: np.subtract(row[:2], (10, 0.1)) for m, row in table_3.items()}
wald = [stats.chi2.sf(m * miss @ information(10, 0.1) @ miss, 2) for m, miss in misses.items()]
assert min(wald) > 0.05
say(
    "The ridge ties each row's two estimates together, so we judge them as a pair. Each of the paper's pairs lies within the usual 95% region around the true values (a Wald test). "
    r"Its numbers of steps cannot be judged, for they depend on a start and an $\varepsilon$ that it does not give. "
    f"To bring the standard error of $p$ down to 0.01 takes about {round((se[1] / 0.01) ** 2, -3):,.0f} failures."
)

# %% [markdown]
# **Why is the paper's first $p$ zero?** With 100 failures the standard error is more than twice $p$
# itself, so the top of the ridge often lies at its very end. There the law is plain Pareto, and the
# log-density (9) has this slope in $p$:

# %% tags=["remove-input"]
# The slope at p = 0, and how often it points down.
paper.derive(
    "Limit(partial(ln(v_ParB(x)), p), p, 0) = (n - 1) * (1/x^alpha - 1/2)",
    given=f"{paper.printed('9')}; mu = 1",
)
log_x = np.log(simulate(paper.rng("boundary"), 5000 * 100, 10, 4, 0.1)).reshape(5000, 100)
fitted_survival = np.exp(-log_x / log_x.mean(axis=1, keepdims=True))  # at the plain Pareto fit
say(
    r"Fit a plain Pareto law first. If $1/x_j^\alpha$ then averages less than one half over the sample, raising $p$ from zero lowers the likelihood. "
    f"That happens in {np.mean(fitted_survival.mean(axis=1) < 0.5):.0%} of 5,000 samples of 100. So the first row need not be a bug: "
    "such a sample cannot tell this system from a single component."
)

# %% [markdown]
# ## Fitting these laws
#
# `lifelib.fit` climbs the likelihood directly, searches for both peaks, and gives confidence
# intervals. Name the system, the lifetime and the count, and hold fixed what you know. The Pareto
# `scale` is the paper's $\mu$, and its `shape` is $\alpha$. Here are 10,000 failures with the
# parameters at the top of this page.

# %%
times = simulate(rng, 10_000, alpha, n, p)
fit(times, Minimum, Pareto, TruncatedBinomial, fixed={"scale": 1, "n": n})

# %% [markdown]
# In some samples the wrong peak is the higher one. [Your data](your_data.ipynb) explains this table,
# and fits a file of your own.

# %% [markdown]
# ## Slips on the way
#
# These change no result, but may stop a reader of the original. We test the first.

# %% tags=["remove-input"]
# A faulty middle step, and slips of the pen.
paper.equation(
    "19-step",
    "The last step before (19)",
    """expected(x) = Theta * mend(diff(A(Theta/x^alpha), x, 2), ddA(Theta/x^alpha))
    / (x^alpha * mend(diff(A(Theta/x^alpha), x), dA(Theta/x^alpha))) + 1""",
    given=UNIT,
    fault=Fault(
        "It has $d/dx$ where the derivatives $A'$ and $A''$ belong. The final form (19) is right.",
        title="Derivatives taken in x",
        inherits="eq-4",
        harmless=True,
    ),
    fold=True,
)
paper.slips(
    {
        "The sum before (7)": "has lost the brackets around $1 - [1 - F_{Par}(x)]^z$.",
        "The cells of §3": "have their ends numbered up to $r - 1$, one too few.",
        "The last row of Table 2": "has “1 1021” and “5 6087” in our copy. We read them as 1.1021 and 5.6087.",
        "The likelihood in step 3": "has a garbled binomial coefficient in our copy. We take it from the logarithm that follows.",
        "Section 4": "gives the support as $x > 0$, for $x \\ge 1$.",
        "The equations of the M-step": r"are written in the old values $\alpha^{(h-1)}$ and $p^{(h-1)}$, where the new ones are meant. We leave the superscripts out.",
        "The sentence before (20)": "says MaxParB for MinParB.",
        "Step 2 of the EM algorithm": "calls the $x_j$ Pareto values, where they are the systems' lifetimes.",
    }
)

# %% [markdown]
# ## Scorecard
#
# The family of laws, the simulation and the EM algorithm all stand. Read $d/dx$ as $A'$, put
# $n - 1$ in the mean and variance, and expect to need a very large sample to estimate the count.
# [Trandafir and others (2018)](trandafir2018.ipynb) use two of the same counts, the binomial and
# the logarithmic, with other lifetimes.

# %% tags=["remove-input"]
# The verdicts.
paper.finish()

# %% [markdown]
# ## Exercises
#
# `make assignments` writes a longer [practice sheet](../docs/teaching.md) to
# `build/assignments/munteanu2016.ipynb`.
#
# **1.** Show that (12) as printed is right for $n = 1$. With $n = 4$ and $\alpha = 10$, for which
# $p$ does it give a mean below 1, the least possible lifetime?

# %% tags=["hide-input"]
# Solution 1.
crossing = brentq(lambda p: paper.printed("12").of("p")(p) - 1, 0.01, 0.5)
assert np.isclose(paper.printed("12").of("p", n=1)(0.3), 10 / 9)
solution(
    r"For $n = 1$ the sum has only the term $z = 1$, whose coefficient is 1 whatever is on top. That leaves the Pareto mean, $\alpha/(\alpha - 1)$. "
    f"For $n = 4$, a root finder shows that the printed mean passes below 1 at $p$ = {crossing:.3f}."
)

# %% [markdown]
# **2.** How fast is the Poisson limit of Proposition 2.4? Find the largest gap between the two cdfs
# for $\lambda = 1$ and several $n$.

# %% tags=["hide-input"]
# Solution 2.
s = np.linspace(0, 1, 2001)
gaps = [
    np.abs(TruncatedBinomial(m, 1 / m).pgf(s) - TruncatedPoisson(1).pgf(s)).max()
    for m in (10, 100, 1000)
]
solution(
    r"Both cdfs depend on $x$ only through $s = (\mu/x)^\alpha$, so the gap does not depend on $\alpha$. "
    "For $n$ = 10, 100 and 1,000 it is {:.2g}, {:.2g} and {:.2g}. ".format(*gaps)
    + r"It falls like $1/n$, which is the size of the second term in $n\ln(1 - \lambda(1 - s)/n)$."
)

# %% [markdown]
# **3.** Derive the E-step and the M-step for MinParP.

# %% tags=["hide-input"]
# Solution 3.
solution(
    "Now $A' = A''$, so the E-step is",
    paper.derivation(
        "expected_P(x) = 1 + lam/x^alpha",
        given=f"{POISSON}; mu = 1; n = oo; expected_P(x) = expected(x); conditional(z, x) = joint(x, z)/diff(1 - A(Theta/x^alpha)/A(Theta), x)",
    ),
    r"The M-step for $\alpha$ is unchanged. For $\lambda$, set the average of the $z_j$ equal to the mean count,",
    paper.derivation("Sum(z * P(z), (z, 1, oo)) = lam/(1 - exp(-lam))", given=POISSON),
)

# %% [markdown]
# **4.** Run EM on our 10,000 failures with $\varepsilon = 0.01$. How far from the peak does it
# stop? What does that say about (20) as a test of convergence?

# %% tags=["hide-input"]
# Solution 4.
early = em(sample, 4, 5, 0.4, 0.01)
solution(
    f"It stops after {len(early) - 1} steps, at $\\alpha$ = {early[-1, 0]:.2f} and $p$ = {early[-1, 1]:.3f}. The nearby peak is at {peak[0]:.2f} and {peak[1]:.3f}. "
    "On a ridge the steps are small long before the end is near, so a small step is no proof of arrival."
)

# %% [markdown]
# **5.** Find the standard error of $p$ from 10,000 failures, when $p$ is 0.1, 0.5 and 0.9. Where is
# $p$ estimated most precisely?

# %% tags=["hide-input"]
# Solution 5.
found = {chance: standard_errors_of_one(10, chance)[1] / 100 for chance in (0.1, 0.5, 0.9)}
solution(
    "With $n = 4$ they are {:.3f}, {:.3f} and {:.3f}, whatever $\\alpha$ is. ".format(
        *found.values()
    )
    + f"So of the three, the estimate is most precise at $p$ = {min(found, key=found.get)}. "
    "These describe one peak only, and say nothing of the risk of climbing the other."
)
