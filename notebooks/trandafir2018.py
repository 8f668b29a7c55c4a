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
# # Trandafir and others (2018): three compound laws
#
# How long does a system last if you do not know how many components it has? The paper answers for
# three pairings of a count with a lifetime. It simulates each answer in two ways, and sets the
# results beside theory in six tables. That gives us something rare: printed numbers to check.
#
# **What we found.** The systems' cdfs are right, and so is every theoretical entry of the six
# tables. As printed in our copy, one density lacks a factor, one inverse has a wrong sign, and two
# generators can return a system with no components. (One of those two is right under another
# reading of its brackets.) The simulated values of Table 5 are far from its own theory, and we
# offer a hypothesis about why. Those of Table 6 repeat Table 3.
#
# **What you will learn:** how to simulate a law whose cdf has no elementary inverse, and how
# standard errors tell bad luck from a bug. You need a first course in probability. The
# [introduction](introduction.ipynb) says why a count would be random, and derives the rule behind
# these laws.
#
# *The paper is* R. Trandafir, V. Preda, S. Demetriu and I. Mierluş-Mazilu, “On Mixing Continuous
# Distributions with Discrete Distributions Used in Reliability”, 2018,
# [doi:10.19062/1842-9238.2018.16.2.1](https://doi.org/10.19062/1842-9238.2018.16.2.1). We worked
# from a machine transcription without the pictures, so “printed” means “printed in our copy”, and ◇
# marks what we had to reconstruct.
#
# Section and equation numbers are the paper's. A formula marked ✓ passed its test in this run, and
# one marked ✗ failed ([how we check](../docs/checking.md)).
#
# | symbol | meaning | in `lifelib` |
# |:--|:--|:--|
# | $\varphi$, $\Phi$ | density and cdf of one component's lifetime $L$ | `Lindley(rate)`, `Exponential(lam)` |
# | $N$ | the *count*: the number of components, at least 1 | `TruncatedBinomial(n, p)`, `Logarithmic(theta)`, `Zipf(alpha, n)` |
# | $V$, $W$ | lifetime of a series system, and of a parallel one | `Minimum`, `Maximum` |
# | B_L, K_E, Z_E | binomial–Lindley, Kemp–exponential, Zipf–exponential | |
#
# The paper lists the parameters among each function's arguments, and we leave them out. The values
# below are those of its Tables 4, 5 and 6. Change them and run the notebook again: our own figures
# and simulations follow, while the paper's tables keep theirs.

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
seed = 2018
size = 500_000  # draws in each test of a sampler
rate = 2.0  # the Lindley lifetime's θ
lam = 0.5  # the exponential lifetime
n = 5  # the greatest binomial or Zipf count
p = 0.67  # the binomial count; q = 1 - p
theta = 0.8  # the Kemp count
alpha = 3.0  # the Zipf count

# %% tags=["hide-input"]
# Set-up: the six laws, and the definitions that every formula is tested against.
from functools import partial

import numpy as np
from scipy import integrate, stats

from lifelib import (
    Exponential,
    Fixed,
    Lindley,
    Logarithmic,
    Maximum,
    Minimum,
    TruncatedBinomial,
    Zipf,
    fit,
)
from lifelib.paper import (
    Fault,
    Paper,
    follows,
    holds,
    panels,
    say,
    share,
    solution,
    standard_errors,
    table,
    to_digits,
    together,
    within_errors,
)

# What the component's cdf Φ, the count's probabilities P and the greatest count mean in each pairing.
LINDLEY, EXPONENTIAL = "Phi(x) = Phi_L(x)", "Phi(x) = Phi_E(x)"
B_L = f"{LINDLEY}; P(k) = Binomial(k); last = n"
K_E = f"{EXPONENTIAL}; P(k) = Kemp(k); last = oo"
Z_E = f"{EXPONENTIAL}; P(k) = Zipf(k); last = n"

tex = dict(P="P(N = #1)", Binomial="P(N = #1)", Kemp="P(N = #1)", Zipf="P(N = #1)")
tex |= dict(varphi_L=r"\varphi", varphi_E=r"\varphi", Phi_L=r"\Phi", Phi_E=r"\Phi")
tex |= dict(dG="G'", H=r"H_{#1,\alpha}", binomial="C_{#1}^{#2}")
tex |= dict(up_to=r"P(N \le #1)", below="P(N < #1)", V_from=r"P(V \ge #1)", W_from=r"P(W \ge #1)")
tex |= {f"se_{of}": rf"\mathrm{{SE}}_{{\mathrm{{{of}}}}}" for of in ("mean", "variance")}
for system in ("V_B_L", "W_B_L", "V_K_E", "W_K_E", "V_Z_E", "W_Z_E"):
    subscript = system.replace("_", r"\_")
    tex |= {f"f_{system}": f"f_{{{subscript}}}", f"F_{system}": f"F_{{{subscript}}}"}
paper = Paper(
    "trandafir2018",
    seed,
    ranges={"x": (0.1, 3.0), "U": (0.05, 0.95), "s": (0.1, 0.9), "theta": (0.1, 0.7)}
    | {"lam": (0.2, 1.5), "alpha": (2.0, 4.0), "p": (0.1, 0.9), "n": (2, 7), "k": (1, "n")},
    example=dict(x=1, U=0.5, k=2, theta=0.5, lam=0.5, alpha=3, n=5, p=0.67),
    tex=tex,
    citation="R. Trandafir, V. Preda, S. Demetriu and I. Mierluş-Mazilu, “On Mixing Continuous Distributions with Discrete Distributions Used in Reliability”, 2018, [doi:10.19062/1842-9238.2018.16.2.1](https://doi.org/10.19062/1842-9238.2018.16.2.1).",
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
    "F_V(x) = Sum(P(k) * (1 - (1 - Phi(x))^k), (k, 1, last)); f_V(x) = diff(F_V(x), x)",
    "F_W(x) = Sum(P(k) * Phi(x)^k, (k, 1, last)); f_W(x) = diff(F_W(x), x)",
    "G(s) = Sum(P(k) * s^k, (k, 1, last)); dG(s) = diff(G(s), s)",
)
# The six laws are those series, with each pairing's count and component.
paper.let("f_V_B_L(x) = f_V(x); F_V_B_L(x) = F_V(x)", given=B_L)
paper.let("f_W_B_L(x) = f_W(x); F_W_B_L(x) = F_W(x)", given=B_L)
paper.let("f_V_K_E(x) = f_V(x); F_V_K_E(x) = F_V(x)", given=K_E)
paper.let("f_W_K_E(x) = f_W(x); F_W_K_E(x) = F_W(x)", given=K_E)
paper.let("f_V_Z_E(x) = f_V(x); F_V_Z_E(x) = F_V(x)", given=Z_E)
paper.let("f_W_Z_E(x) = f_W(x); F_W_Z_E(x) = F_W(x)", given=Z_E)


# The same laws from lifelib, to test figures, tables and draws against.
def both(lifetime, count):
    return {"V": Minimum(lifetime, count), "W": Maximum(lifetime, count)}


def bin_lindley(theta, n, p):
    return both(Lindley(theta), TruncatedBinomial(n, p))


def kemp_exp(theta, lam):
    return both(Exponential(lam), Logarithmic(theta))


def zipf_exp(alpha, n, lam):
    return both(Exponential(lam), Zipf(alpha, n))


# %% [markdown]
# ## 2. The three laws
#
# ### 2.1 Binomial count, Lindley lifetime
#
# The paper's first section is its introduction, so we start with the second. The *Lindley* lifetime
# is a mixture of an exponential and a gamma law with one rate $\theta$. Unlike an exponential
# component, a Lindley one wears out: the older it is, the likelier it is to fail soon.

# %% tags=["remove-input"]
# The Lindley law: (1) and (2).
paper.equation(
    "1",
    "The Lindley density",
    "varphi_L(x) = theta^2/(1 + theta) * (1 + x) * exp(-theta*x)",
    against=lambda x, theta: (
        (theta * stats.gamma.pdf(x, 1, scale=1 / theta) + stats.gamma.pdf(x, 2, scale=1 / theta))
        / (1 + theta)
    ),
)
paper.equation(
    "2",
    "The Lindley cdf",
    "Phi_L(x) = 1 - (1 + theta + theta*x)/(1 + theta) * exp(-theta*x)",
    against="Integral(varphi_L(t), (t, 0, x))",
)

# %% [markdown]
# Take $n$ components with independent lifetimes. In *series* the system stops at the first failure,
# and in *parallel* at the last. So $V$ exceeds $x$ only if every lifetime does, and $W$ is below
# $x$ only if every lifetime is. That gives their cdfs, and differentiating gives their densities.

# %% tags=["remove-input"]
# A fixed count: (3) to (7), tested by counting how many components have failed.
paper.notation(
    "3",
    "$V$ is the minimum and $W$ the maximum",
    r"V = \min_{1 \le i \le n} L_i,\qquad W = \max_{1 \le i \le n} L_i",
)
paper.equation(
    "4", "The cdf of $V$, for a fixed count", "Phi_V(x) = 1 - (1 - Phi(x))^n", given=LINDLEY
)
paper.equation(
    "5", "Its density", "varphi_V(x) = n*varphi(x) * (1 - Phi(x))^(n - 1)", given=LINDLEY
)
paper.equation("6", "The cdf of $W$, for a fixed count", "Phi_W(x) = Phi(x)^n", given=LINDLEY)
paper.equation("7", "Its density", "varphi_W(x) = n*varphi(x) * Phi(x)^(n - 1)", given=LINDLEY)

# %% [markdown]
# Now let the count be random, and independent of the lifetimes. From here on $n$ is the greatest
# count. The first choice is binomial: $C_n^k$ is “$n$ choose $k$”, and $q = 1 - p$. A system needs
# at least one component, so we drop the value 0, which leaves a total of $1 - q^n$ to divide by.
# The density of $V$ is then the average of (5) over the count.

# %% tags=["remove-input"]
# The binomial count, and the mixture: (8) and (9).
paper.equation(
    "8",
    "The truncated binomial count",
    "Binomial(k) = binomial(n, k) * p^k * q^(n - k)/(1 - q^n)",
    against=lambda k, n, p: stats.binom.pmf(k, n, p) / stats.binom.sf(0, n, p),
)
paper.equation(
    "9",
    "The density of $V$ as a sum",
    "f_V_B_L(x) = Sum(binomial(n, k) * p^k * q^(n - k)/(1 - q^n) * k * varphi(x) * (1 - Phi(x))^(k - 1), (k, 1, n))",
    given=LINDLEY,
)

# %% [markdown]
# Every sum in the paper is of this kind, and the introduction's
# [one rule](introduction.ipynb#One-rule) does them all. With $G(s) = \sum_k P(N = k)\,s^k$, the
# count's *generating function*, the cdf of $V$ is $1 - G(1 - \Phi)$, and that of $W$ is $G(\Phi)$.
# For our count the binomial theorem gives $G$, once we add the term for $k = 0$ and take it away
# again.

# %% tags=["remove-input"]
# The binomial G.
paper.derive(
    "G(s) = ((q + p*s)^n - q^n)/(1 - q^n); dG(s) = n*p * (q + p*s)^(n - 1)/(1 - q^n)", given=B_L
)

# %% [markdown]
# Put in the Lindley law, and the series system follows. Each line is tested against the one before
# it.

# %% tags=["remove-input"]
# Binomial–Lindley in series: (10) and (11).
paper.equation(
    "10",
    "The density of $V$, binomial–Lindley",
    """f_V_B_L(x) = n*p/(1 - q^n) * varphi(x) * (1 - p*Phi(x))^(n - 1)
    = n*p/(1 - q^n) * (theta^2/(1 + theta)) * (1 + x) * exp(-theta*x)
    * mend(q*p * ((1 + theta + theta*x)/(1 + theta)) * exp(-theta*x),
           q + p * ((1 + theta + theta*x)/(1 + theta)) * exp(-theta*x))^(n - 1)""",
    given=LINDLEY,
    at=dict(theta=2, x=0.2),
    fault=Fault(
        "With a product in place of the sum, the last line is far too small. The line before it is right, and (11) has the plus sign.",
        title="A lost plus sign",
        damage="the transcription has a gap where the sign belongs",
        harmless=True,
    ),
)
paper.equation(
    "11",
    "The cdf of $V$, binomial–Lindley",
    "F_V_B_L(x) = 1/(1 - q^n) * (1 - (q + p * ((1 + theta + theta*x)/(1 + theta)) * exp(-theta*x))^n)",
)

# %% [markdown]
# The paper's Figures 1 to 4 plot these two functions. Our copy has neither the pictures nor their
# parameters, so we choose some (◇), and draw the formulas above. In these, the solid curve has the
# values at the top of this page.


# %% tags=["hide-input"]
# Figures 1 to 4.
def plot(ax, law_of, function, equation, settings):
    """Plot an equation for each setting, and test each curve against lifelib's "pdf" or "cdf"."""
    laws, outcomes = [law_of(**setting) for setting in settings], []
    times = np.linspace(0, max(law.isf(0.03) for law in laws), 300)
    for setting, law in zip(settings, laws, strict=True):
        curve = paper.corrected(equation).of("x", **setting)(times)
        label = ", ".join(f"{paper.tex(name)} = {value:g}" for name, value in setting.items())
        ax.plot(times, curve, label=label)
        agrees = np.allclose(curve, getattr(law, function)(times), 1e-8, 1e-11)
        outcomes.append(holds("each curve is that of lifelib's law", agrees))
    letter = "V" if isinstance(laws[0], Minimum) else "W"
    ax.set_ylabel(f"density of ${letter}$" if function == "pdf" else f"cdf of ${letter}$")
    return together(*outcomes)


def redraw_side_by_side(letter, figures, alt, caption):
    """Several of the paper's binomial–Lindley figures as the panels of one."""
    figure, axes = panels(2, 2, height=2.4)
    outcomes = {}
    for ax, (number, (function, equation, settings)) in zip(
        axes.flat, figures.items(), strict=False
    ):
        outcomes[number] = plot(
            ax, lambda **setting: bin_lindley(**setting)[letter], function, equation, settings
        )
        ax.set_title(f"Figure {number}")
        ax.set_ylim(
            top=1.4 * ax.get_ylim()[1] if function == "pdf" else None
        )  # room for the legend
        ax.legend(handlelength=2, borderaxespad=0.1)
    for unused in axes.flat[len(figures) :]:
        unused.remove()
    paper.figure(f"figures-{min(figures)}-to-{max(figures)}", figure, alt, caption)
    for number, (function, equation, _) in figures.items():
        paper.claim(
            f"figure-{number}",
            f"Figure {number}",
            f"The {function} ({equation}) of ${letter}$, for three settings",
            outcomes[number],
            assumed="the parameters in its legend",
            show=False,
        )


def redraw(
    number, family, letter, equations, settings, caption, assumed="the parameters in its legend"
):
    """One of the paper's figures of a density beside its cdf."""
    figure, axes = panels(2, height=2.2)
    outcomes = [
        plot(ax, lambda **setting: family(**setting)[letter], function, equation, settings)
        for ax, function, equation in zip(axes, ["pdf", "cdf"], equations, strict=True)
    ]
    axes[0].legend()
    alt = f"The density and cdf of {letter}. {caption}.".replace("$", "")
    paper.figure(f"figure-{number:02}", figure, alt)
    paper.claim(
        f"figure-{number}", f"Figure {number}", caption, together(*outcomes), assumed=assumed
    )


by_rate = [dict(theta=rate * factor, n=n, p=p) for factor in (1, 0.5, 0.25)]
by_count = [
    dict(theta=rate, n=n, p=p),
    dict(theta=rate, n=n, p=float(f"{0.3 * p:.1g}")),
    dict(theta=rate, n=3 * n, p=p),
]
redraw_side_by_side(
    "V",
    {1: ("pdf", "10", by_rate), 2: ("pdf", "10", by_count)}
    | {3: ("cdf", "11", by_rate), 4: ("cdf", "11", by_count)},
    "Densities above and cdfs below, for the series system, with several rates on the left and several counts on the right.",
    "A larger $n$ or $p$ means more components. In series that brings the failures earlier, much as a larger rate does.",
)

# %% [markdown]
# <!-- playground: Minimum(Lindley(rate=2), TruncatedBinomial(n=5, p=0.7)) -->
#
# The parallel system puts $\Phi$ into $G$ where the series one had $1 - \Phi$. Our copy has lost
# its cdf, equation (13), so we supply it.

# %% tags=["hide-input"]
# Binomial–Lindley in parallel: (12), (13) and Figures 5 to 7.
paper.equation(
    "12",
    "The density of $W$, binomial–Lindley",
    """f_W_B_L(x) = n*p/(1 - q^n) * (theta^2/(1 + theta)) * (1 + x) * exp(-theta*x)
    * (1 - p * ((1 + theta + theta*x)/(1 + theta)) * exp(-theta*x))^(n - 1)""",
)
paper.equation(
    "13",
    "The cdf of $W$, binomial–Lindley",
    "F_W_B_L(x) = 1/(1 - q^n) * ((1 - p * ((1 + theta + theta*x)/(1 + theta)) * exp(-theta*x))^n - q^n)",
    assumed="the form that the paper's (32) inverts",
)
redraw_side_by_side(
    "W",
    {5: ("pdf", "12", by_rate), 6: ("pdf", "12", by_count), 7: ("cdf", "13", by_count)},
    "Two densities and a cdf for the parallel system, with several rates and several counts.",
    "The parameters are again ours (◇). In parallel, more components help: an early failure needs all of them to fail early.",
)

# %% [markdown]
# ### 2.2 Kemp count, exponential lifetime
#
# Now the components are exponential, so they do not age. The laws (4) to (7) for a fixed count
# become very simple. In particular, the least of $n$ exponential lifetimes is again exponential,
# with $n$ times the rate.

# %% tags=["remove-input"]
# Exponential components: (14), (15) and (17) to (20).
paper.equation(
    "14",
    "The exponential density",
    "varphi_E(x) = lam * exp(-lam*x)",
    against=lambda x, lam: stats.expon.pdf(x, scale=1 / lam),
)
paper.equation(
    "15",
    "The exponential cdf",
    "Phi_E(x) = 1 - exp(-lam*x)",
    against="Integral(varphi_E(t), (t, 0, x))",
)
paper.equation(
    "17",
    "The cdf of $V$, exponential",
    "Phi_V(x) = 1 - (1 - Phi(x))^n = 1 - exp(-lam*n*x)",
    given=EXPONENTIAL,
)
paper.equation("18", "Its density", "varphi_V(x) = n*lam * exp(-lam*n*x)", given=EXPONENTIAL)
paper.equation(
    "19",
    "The cdf of $W$, exponential",
    "Phi_W(x) = Phi(x)^n = (1 - exp(-lam*x))^n",
    given=EXPONENTIAL,
)
paper.equation(
    "20",
    "Its density",
    "varphi_W(x) = n*lam * exp(-lam*x) * (1 - exp(-lam*x))^(n - 1)",
    given=EXPONENTIAL,
)

# %% [markdown]
# The *Kemp* count, also called logarithmic, has no upper limit. Its $\theta$ lies between 0 and 1,
# and has nothing to do with the Lindley rate. Its probabilities are the terms of the series for a
# logarithm, which gives $G$ at once.

# %% tags=["remove-input"]
# The Kemp count: (16).
paper.equation(
    "16",
    "The Kemp count",
    "Kemp(k) = -theta^k/(k * ln(1 - theta))",
    against=lambda k, theta: stats.logser.pmf(k, theta),
)
paper.derive(
    "G(s) = ln(1 - theta*s)/ln(1 - theta); dG(s) = -theta/((1 - theta*s) * ln(1 - theta))",
    given=K_E,
)

# %% [markdown]
# For the series system put $s = e^{-\lambda x}$, a component's probability of being alive. The
# result is known as the
# [exponential–logarithmic law](introduction.ipynb#Where-these-laws-come-from).
# [Munteanu (2016)](munteanu2016.ipynb#claim-eq-2) pairs the same count with Pareto components.

# %% tags=["hide-input"]
# Kemp–exponential in series: (21), (22) and Figure 8.
paper.equation(
    "21",
    "The density of $V$, Kemp–exponential",
    "f_V_K_E(x) = -theta*lam/ln(1 - theta) * (exp(-lam*x)/(1 - theta*exp(-lam*x)))",
)
paper.equation(
    "22",
    "The cdf of $V$, Kemp–exponential",
    """F_V_K_E(x) = Integral(-lam*theta*exp(-lam*t)/ln(1 - theta) * (1/(1 - theta*exp(-lam*t))), (t, 0, x))
    = -1/ln(1 - theta) * (ln(1 - theta*exp(-lam*x)) - ln(1 - theta))
    = 1 - ln(1 - theta*exp(-lam*x))/ln(1 - theta)""",
)
redraw(
    8,
    kemp_exp,
    "V",
    ["21", "22"],
    [dict(theta=value, lam=lam) for value in (theta, theta / 4, 1 - (1 - theta) / 4)],
    "As the count's parameter nears 1, large systems become common, and early failures with them",
)

# %% [markdown]
# For the parallel system put $s = 1 - e^{-\lambda x}$. The paper does its sum directly: the factor
# $k$ cancels, and a geometric series is left. Our copy keeps the titles of Figure 9's panels, which
# give its parameters. Their letters are damaged, and we read them as $\theta$ and $\lambda$; Table
# 2 will bear that out. The titles say $W$, although the caption says $V$.

# %% tags=["hide-input"]
# Kemp–exponential in parallel: (23), (24) and Figure 9.
paper.equation(
    "23",
    "The density of $W$, Kemp–exponential",
    """f_W_K_E(x) = Sum(k*lam * exp(-lam*x) * (1 - exp(-lam*x))^(k - 1) * (-theta^k/(k * ln(1 - theta))), (k, 1, oo))
    = -theta*lam * exp(-lam*x)/ln(1 - theta) * Sum((theta*(1 - exp(-lam*x)))^(k - 1), (k, 1, oo))
    = -theta*lam/ln(1 - theta) * (exp(-lam*x)/(1 - theta*(1 - exp(-lam*x))))""",
)
paper.equation(
    "24",
    "The cdf of $W$, Kemp–exponential",
    "F_W_K_E(x) = ln(1 - theta*(1 - exp(-lam*x)))/ln(1 - theta)",
)
redraw(
    9,
    kemp_exp,
    "W",
    ["23", "24"],
    [dict(theta=0.5, lam=0.8)],
    "Although the system is parallel, its density has no hump: (23) falls from the start, whatever the parameters are",
    assumed="that the original shows $W$, as its panels say",
)

# %% [markdown]
# ### 2.3 Zipf count, exponential lifetime
#
# *Zipf's* law makes the probability of $k$ components fall like a power of $k$, for
# $k = 1, \dots, n$. The divisor $H$ is the sum that makes the probabilities add up to 1.

# %% tags=["remove-input"]
# The Zipf count: (25) and (26).
paper.equation(
    "25",
    "The Zipf count",
    "Zipf(k) = 1/(k^alpha * Sum(1/i^alpha, (i, 1, n)))",
    against=lambda k, alpha, n: stats.zipfian.pmf(k, alpha, n),
)
paper.equation(
    "26",
    "The Zipf cdf",
    "up_to(k) = H(k)/H(n); H(n) = Sum(1/i^alpha, (i, 1, n))",
    given="H(m) = Sum(Zipf(j), (j, 1, m))/Zipf(1)",
    against=lambda k, alpha, n: stats.zipfian.cdf(k, alpha, n),
)
paper.let("H(n) = Sum(i^-alpha, (i, 1, n))")

# %% [markdown]
# Here $G$ is a polynomial with no shorter form, so the laws stay as sums. The series system is a
# plain mixture of exponential laws.

# %% tags=["hide-input"]
# Zipf–exponential in series: (27), (28) and Figure 10.
paper.equation(
    "27",
    "The density of $V$, Zipf–exponential",
    """f_V_Z_E(x) = Sum(1/(H(n) * k^alpha) * k*lam * exp(-lam*k*x), (k, 1, n))
    = lam/H(n) * Sum(exp(-lam*k*x)/k^(alpha - 1), (k, 1, n))""",
)
paper.equation(
    "28",
    "The cdf of $V$, Zipf–exponential",
    "F_V_Z_E(x) = 1/H(n) * Sum(1/k^alpha * (1 - exp(-lam*k*x)), (k, 1, n))",
)
stated = [dict(alpha=3, n=5, lam=0.5)]
redraw(
    10,
    zipf_exp,
    "V",
    ["27", "28"],
    stated,
    "With these parameters, which the paper states, five systems in six have one component. So the law is nearly exponential",
    assumed="that the original plots (27) and (28)",
)

# %% [markdown]
# For the parallel system, start from the cdf (30). Differentiating it, the chain rule brings out a
# component's whole density, $\lambda e^{-\lambda x}$. The paper's (29) has only the $\lambda$.

# %% tags=["hide-input"]
# Zipf–exponential in parallel: (30), (29) and Figure 11.
paper.equation(
    "30",
    "The cdf of $W$, Zipf–exponential",
    "F_W_Z_E(x) = 1/H(n) * Sum(1/k^alpha * (1 - exp(-lam*x))^k, (k, 1, n))",
)
paper.equation(
    "29",
    "The density of $W$, Zipf–exponential",
    "f_W_Z_E(x) = 1/H(n) * Sum(1/k^alpha * k * mend(lam, lam*exp(-lam*x)) * (1 - exp(-lam*x))^(k - 1), (k, 1, mend(oo, n)))",
    fault=Fault(
        r"Without the factor $e^{-\lambda x}$ the printed function never falls, so its area is infinite. The cdf (30) is right. The sum should also stop at $n$, which is the slip of (25).",
        title="A lost exponential factor",
    ),
)
redraw(
    11,
    zipf_exp,
    "W",
    ["29", "30"],
    stated,
    "The few larger systems now lengthen the life, so the density starts lower than in Figure 10",
    assumed="that the original plots (30) and the corrected (29)",
)

# %% [markdown]
# ## 3. Simulation by inversion
#
# Let $F^{-1}(u)$ be the least $x$ at which a cdf $F$ reaches $u$. The paper's **Theorem** says that
# if $U$ is uniform on $(0, 1)$, then $F^{-1}(U)$ has the cdf $F$. The reason is that
# $F^{-1}(U) \le x$ exactly when $U \le F(x)$, and that has the probability $F(x)$.
#
# Where there is no formula for $F^{-1}$, a root finder will do. The paper names none, so we use the
# simplest: halve an interval until it is tiny. Our function handles many draws at once.


# %%
def least_x_reaching(F, u, at_most):
    x, step = np.zeros_like(u), at_most
    for _ in range(30):
        step /= 2
        x += step * (F(x + step) < u)  # move up while F is still short of u
    return x + step


# %% [markdown]
# The median of an exponential lifetime of rate 1 is $\ln 2$, which makes a quick trial.

# %%
median = least_x_reaching(lambda x: 1 - np.exp(-x), np.array(0.5), at_most=10)
print(f"found {median:.6f}, ln 2 = {np.log(2):.6f}")

# %% tags=["hide-input"]
# Check the theorem on a lifetime and on a count.
W, N = bin_lindley(rate, n, p)["W"], Zipf(alpha, n)
cdf_of_W = paper.corrected("13").of("x", theta=rate, n=n, p=p)
steps = np.r_[0, N.cdf(np.arange(1, 2 * n + 1))]
pieces = np.array_split(paper.rng("W").random(size), 50)  # small arrays are quicker
longest = W.isf(1e-12)
lifetimes = np.concatenate([least_x_reaching(cdf_of_W, U, longest) for U in pieces])
counts = least_x_reaching(lambda x: steps[x.astype(int)], paper.rng("N").random(size), n + 1)
paper.claim(
    "theorem-inverse",
    "The Theorem",
    "Tried on a lifetime and on a count, the draws have the cdf $F$",
    together(follows("W", lifetimes, W), follows("N", counts.round().astype(int), N)),
)

# %% [markdown]
# ### 3.1 Binomial–Lindley
#
# Set (11) or (13) equal to $U$. Simple algebra then gives a component's probability of survival. But
# that probability has $x$ both in a factor and in an exponent, so no elementary formula gives the
# time. (Lambert's special function does.) With $X = \theta x$, the paper is left with an equation
# for the root finder: (31) for $V$, and (32) for $W$.

# %% tags=["remove-input"]
# The equations to solve: (31) and (32). Each must hold when U is the true cdf at x.
paper.equation(
    "31",
    "The equation to solve for $V$",
    "(1 + theta + X)/exp(X) - ((1 - U*(1 - q^n))^(1/n) - q) * (1 + theta)/p = 0",
    given="X = theta*x; U = F_V_B_L(x)",
)
paper.equation(
    "32",
    "The equation to solve for $W$",
    "(1 + theta + X)/exp(X) - (1 - (U*(1 - q^n) + q^n)^(1/n))/p * (1 + theta) = 0",
    given="X = theta*x; U = F_W_B_L(x)",
)
_ = paper.derivation(  # not shown: it only bears out the remark on Lambert's function
    "theta*x = -1 - theta - LambertW(-(1 + theta) * (1 - Phi_L(x)) * exp(-1 - theta), -1)"
)

# %% [markdown]
# Each of the paper's six tables compares a mean and a variance with those of 10,000 draws. We set
# our own 10,000 beside them, and add what the paper leaves out: the *standard error*, the typical
# gap between a simulated value and the truth. Let $\sigma^2$ be the law's variance, and
# $\mu_4$ the mean fourth power of the distance from its mean. Then for $m$ draws:

# %% tags=["remove-input"]
# The two standard errors, tested on tosses of a coin, where every sample can be listed.
paper.derive(
    "se_mean = sqrt(sigma^2/m); se_variance = sqrt(1/m * (mu_4 - (m - 3)/(m - 1) * sigma^4))",
    given="""m = n; sigma = sqrt(p*q); mu_4 = p*q^4 + q*p^4; heads(k) = binomial(m, k) * p^k * q^(m - k);
    se_mean = sqrt(Sum(heads(k) * (k/m - p)^2, (k, 0, m)));
    se_variance = sqrt(Sum(heads(k) * (k*(m - k)/(m*(m - 1)) - p*q)^2, (k, 0, m)))""",
)

# %% [markdown]
# In brackets, $z$ is the gap in standard errors. A $z$ within ±2 is ordinary. We reject only
# beyond ±5, because this page is run again and again, and a sound value should fail less than once
# in a million.
#
# Our copy gives no parameters for Table 1. But its theoretical column is that of Table 4, which
# does: $n = 5$, $p = 0.67$ and $\theta = 2$.

# %% tags=["hide-input"]
# Table 1.
QUANTITIES = ["mean of V", "variance of V", "mean of W", "variance of W"]
DRAWS = 10_000
z_scores = {}  # for each table, those of the paper's column and those of ours


def moments(laws):
    theory = [value for law in laws.values() for value in (law.mean(), law.var())]
    return np.array(theory), np.ravel([standard_errors(law, DRAWS) for law in laws.values()])


def error_of_the_gap(laws):
    """The standard error of mean W - mean V, when each system gives one of both."""
    (V, W), (nodes, weights) = laws.values(), np.polynomial.legendre.leggauss(100)
    times, weights = (nodes + 1) * (half := W.isf(1e-12) / 2), weights * half
    early, late = V.lifetime.cdf(times[:, None]), V.lifetime.cdf(times[:, None] + times)
    between = 1 - V.count.pgf(1 - early) - V.count.pgf(late) + V.count.pgf(late - early)
    return np.sqrt((2 * weights @ between @ weights - (W.mean() - V.mean()) ** 2) / DRAWS)


def judge(number, summary, laws, draws, printed, paired=False, fault=None, assumed=""):
    """Show a table beside our own run, and test every entry."""
    theory, se = moments(laws)
    theirs = np.array(printed["simulated"])
    ours = np.ravel([(sample.mean(), sample.var(ddof=1)) for sample in draws])
    z, our_z = z_scores[number] = (theirs - theory) / se, (ours - theory) / se
    table(
        {
            f"Table {number}": name.replace(" ", "\N{NO-BREAK SPACE}"),
            "theory: paper": printed["theory"][i],
            "theory: ours": f"{theory[i]:.7g}",
            "standard error": f"{se[i]:.4f}",
            "simulated: paper": f"{theirs[i]} ({z[i]:+.1f})",
            "simulated: ours": f"{ours[i]:.4f} ({our_z[i]:+.1f})",
        }
        for i, name in enumerate(QUANTITIES)
    )

    def test(entries):
        outcomes = list(map(to_digits, QUANTITIES, entries["theory"], theory))
        for whose, values in {"the table's": entries["simulated"], "our": ours}.items():
            outcomes += map(
                within_errors, (f"{whose} {name}" for name in QUANTITIES), values, theory, se
            )
            gap_se = error_of_the_gap(laws) if paired else np.hypot(se[0], se[2])
            outcomes.append(
                within_errors(
                    f"{whose} gap between the means",
                    values[2] - values[0],
                    theory[2] - theory[0],
                    gap_se,
                )
            )
        return together(*outcomes)

    paper.claim(
        f"table-{number}",
        f"Table {number}",
        summary,
        test,
        printed,
        printed | {"simulated": ours},
        fault,
        assumed=assumed,
    )


def solving(number, rng):
    """Draws of V or W from (31) or (32), whose left side falls as X rises."""
    left = paper.read(repr(paper.printed(number)).removesuffix(" = 0"), "X = theta*x")
    in_x, in_U = left.of("x", theta=2, U=0.5), left.of("U", theta=2, x=0)
    return least_x_reaching(lambda x: -in_x(x), in_U(rng.random(DRAWS)) - in_U(0.5), 20)


SOUND = "The theory is right to every digit, and the simulated values are within sampling error"
table_1 = {
    "theory": ["0.2397", "0.07411", "1.22824", "0.52662"],
    "simulated": [0.238, 0.07059, 1.22641, 0.5219],
}
draws = [solving(number, paper.rng(number)) for number in ("31", "32")]
judge(1, SOUND, bin_lindley(2, 5, 0.67), draws, table_1, assumed="the parameters of Table 4")

# %% [markdown]
# ### 3.2 Kemp–exponential
#
# These cdfs can be inverted by hand. For $W$, set (24) equal to $U$, and undo the logarithm.

# %% tags=["remove-input"]
# From (24) to a component's probability of survival.
paper.derive(
    "1 - theta*(1 - exp(-lam*x)) = (1 - theta)^U; theta*exp(-lam*x) = theta - 1 + (1 - theta)^U",
    given="U = F_W_K_E(x)",
)

# %% [markdown]
# Taking logarithms again gives the time, and the same steps serve for $V$. The paper writes an
# exponent $1/\lambda$ after each logarithm's bracket. We read it as inside the logarithm, which
# makes the formula for $V$ right. (That formula solves $F = 1 - U$ in place of $F = U$. It is a
# sound sampler, since $1 - U$ is uniform too.)


# %% tags=["remove-input"]
# The two inverses.
def by_inversion(letter, form):
    draws = form.of("U", theta=theta, lam=lam)(paper.rng(f"Kemp {letter}").random(size))
    return follows(letter, draws, kemp_exp(theta, lam)[letter])


paper.equation(
    "statement-kemp-exp-inverse-v",
    "Kemp–exponential in series, by inversion",
    "V = ln((theta/(1 - (1 - theta)^U))^(1/lam))",
    against=lambda U, theta, lam: kemp_exp(theta, lam)["V"].isf(U),
    also=lambda form: by_inversion("V", form),
    label="§3.2, the formula for V",
)
paper.equation(
    "algorithm-kemp-exp-inverse",
    "Kemp–exponential in parallel, by inversion",
    "W = ln((theta/mend(theta - 1 - (1 - theta)^U, theta - 1 + (1 - theta)^U))^(1/lam))",
    against=lambda U, theta, lam: kemp_exp(theta, lam)["W"].ppf(U),
    also=lambda form: by_inversion("W", form),
    at=dict(lam=0.8),
    label="§3.2, the formula for W",
    fault=Fault(
        r"As $\theta < 1$, the denominator is negative for every $U$, so the formula gives no lifetime. The authors' own program presumably had the plus sign, for their Table 2 is sound.",
        title="A minus for a plus",
    ),
)

# %% [markdown]
# Our copy gives no parameters for Table 2 either. Those of Figure 9, $\theta = 0.5$ and
# $\lambda = 0.8$, give all four of its theoretical values to the last digit.

# %% tags=["hide-input"]
# Table 2.
table_2 = {
    "theory": ["1.04999", "1.3195", "1.48321", "1.86462"],
    "simulated": [1.04248, 1.33747, 1.48257, 1.86015],
}
inverses = "statement-kemp-exp-inverse-v", "algorithm-kemp-exp-inverse"
draws = [
    paper.corrected(id).of("U", theta=0.5, lam=0.8)(paper.rng(id).random(DRAWS)) for id in inverses
]
judge(2, SOUND, kemp_exp(0.5, 0.8), draws, table_2, assumed="the parameters of Figure 9")

# %% [markdown]
# ### 3.3 Zipf–exponential
#
# These cdfs are polynomials of degree $n$ in $e^{-\lambda x}$, with no general formula for their
# inverses. So the paper hands them to the root finder as they are: (33) for $V$, and (34) for $W$.
# Its Table 3 has $\alpha = 3$, $n = 5$ and $\lambda = 0.5$.

# %% tags=["hide-input"]
# The equations (33) and (34), and Table 3.
paper.equation(
    "33",
    "The equation to solve for $V$",
    "1/H(n) * Sum(1/k^alpha * (1 - exp(-lam*k*x)), (k, 1, n)) = U",
    given="U = F_V_Z_E(x)",
)
paper.equation(
    "34",
    "The equation to solve for $W$",
    "1/H(n) * Sum(1/k^alpha * (1 - exp(-lam*x))^k, (k, 1, n)) = U",
    given="U = F_W_Z_E(x)",
)
table_3 = {
    "theory": ["1.82236", "3.67365", "2.20336", "4.44255"],
    "simulated": [1.80352, 3.60838, 2.28037, 4.59143],
}
cdfs = {
    number: paper.read(repr(paper.printed(number)).removesuffix(" = U")).of("x")
    for number in ("33", "34")
}
draws = [
    least_x_reaching(cdf, paper.rng(number).random(DRAWS), 100) for number, cdf in cdfs.items()
]
judge(
    3,
    "The theory is right to every digit, and the simulated values are within our limit",
    zipf_exp(3, 5, 0.5),
    draws,
    table_3,
)
z = z_scores[3][0][2]
say(
    f"One entry deserves a second look. The paper's mean of $W$ is {z:.1f} standard errors too high. A correct simulation strays that far "
    f"about once in {round(0.5 / stats.norm.sf(z), -2):,.0f} tries. A test at the usual level of 5%, shared among the 48 values in our six tables, has a limit of {stats.norm.isf(0.025 / 48):.1f}, and would reject it. "
    "So it is suspicious, though we do not list it as a fault."
)

# %% [markdown]
# ## 4. Simulation from the definition
#
# The second method, which [Văduva (2013)](vaduva2013.ipynb) calls *composition*, needs no algebra.
# The paper gives it three times, with the same steps:
#
# 1. Draw a count $m$.
# 2. Draw $m$ lifetimes.
# 3. Return the least as $V$, and the greatest as $W$.
#
# To make many draws at once, we put the lifetimes of all the systems in one long array. NumPy's
# `reduceat` then takes the minimum or maximum of each system's stretch of it. Notice that $V$ and
# $W$ come from the *same* system. That will matter for Table 6.


# %%
def from_the_definition(rng, size, count, lifetime):
    m = count(rng, size)  # step 1
    L = lifetime(rng, m.sum())  # step 2
    first = (np.cumsum(m) - m).astype(np.intp)
    return np.minimum.reduceat(L, first), np.maximum.reduceat(L, first)  # step 3


# %% [markdown]
# Try it on systems of always three exponential components of rate 1. The mean of $V$ should be $1/3$,
# and that of $W$ should be $1 + 1/2 + 1/3$.

# %%
rng = np.random.default_rng(seed)
V, W = from_the_definition(
    rng, 100_000, lambda rng, size: np.full(size, 3), lambda rng, size: rng.exponential(1, size)
)
print(f"mean of V {V.mean():.2f}, mean of W {W.mean():.2f}")

# %% [markdown]
# ### 4.1 Binomial–Lindley
#
# For the count, the paper draws a binomial number until it is not zero. For a lifetime it solves
# the equation below, and calls its left side $H$. With $X = \theta x$, the root is where the
# probability of survival equals $U$.

# %% tags=["remove-input"]
# The function whose root gives a Lindley lifetime.
paper.derive(
    "exp(X) - (1 + theta + X)/((1 + theta) * U) = 0", given="X = theta*x; U = 1 - Phi_L(x)"
)

# %% [markdown]
# So the steps for a Lindley lifetime are:
#
# 1. Draw a uniform number $U$.
# 2. Find that root $X$, between 0 and 30. (The paper's text has this step, and its listing leaves
#    it out.)
# 3. Return $X/\theta$.
#
# Our root finder serves here too, since $H$ is negative before its root and positive after it. The
# root lies past 30 about once in $10^{12}$ draws, which does no harm.


# %%
def binomial(rng, size, n=n, p=p):
    m = rng.binomial(n, p, size)
    while (zero := m < 1).any():
        m[zero] = rng.binomial(n, p, zero.sum())
    return m


def lindley(rng, size, theta=rate):
    U = rng.random(size)  # step 1

    def H(X):
        return np.exp(X) - (1 + theta + X) / ((1 + theta) * U)

    X = least_x_reaching(H, np.zeros(size), at_most=30)  # step 2
    return X / theta  # step 3


# %% [markdown]
# Together they give the binomial–Lindley systems.

# %%
V, W = from_the_definition(rng, 10_000, binomial, lindley)
theory = Maximum(Lindley(rate), TruncatedBinomial(n, p)).mean()
print(f"mean of W {W.mean():.2f}, in theory {theory:.2f}")


# %% tags=["hide-input"]
# Check both, and run Table 4.
def gives(laws, count, lifetime):
    rng = paper.rng(f"{laws['V'].count}")
    if (empty := np.mean(count(rng, 10_000) < 1)) > 0:
        return holds(
            "every system has a component", False, f"{empty:.0%} of the systems have no component"
        )
    pieces = [
        from_the_definition(rng, size // 50, count, lifetime) for _ in range(50)
    ]  # small is quick
    return together(*map(follows, laws, np.hstack(pieces), laws.values()))


paper.claim(
    "algorithm-lindley",
    "The Lindley generator",
    "Its draws follow (2)",
    follows("L", lindley(paper.rng("Lindley"), size), Lindley(rate)),
)
paper.claim(
    "algorithm-bin-lindley-direct",
    "Binomial–Lindley from the definition",
    "Its draws follow (11) and (13)",
    gives(bin_lindley(rate, n, p), binomial, lindley),
)
table_4 = {
    "theory": ["0.2397", "0.07411", "1.22824", "0.52662"],
    "simulated": [0.24447, 0.07848, 1.2385, 0.52374],
}
draws = from_the_definition(
    paper.rng("table 4"), DRAWS, partial(binomial, n=5, p=0.67), partial(lindley, theta=2)
)
judge(4, SOUND, bin_lindley(2, 5, 0.67), draws, table_4, paired=True)

# %% [markdown]
# ### 4.2 Kemp–exponential
#
# A Kemp count is a geometric count whose parameter is itself random. Let $Y$ have the cdf
# $\ln(1 - y)/\ln(1 - \theta)$ between 0 and $\theta$. Given $Y = y$, let the probability of $k$
# components be $(1 - y)\,y^{k-1}$. Averaging over $Y$, the factor $1 - y$ cancels against its
# density.

# %% tags=["remove-input"]
# Kemp's count as a mixture, and the geometric cdf.
paper.equation(
    "statement-kemp-mixture",
    "Kemp's count is a mixture of geometric counts",
    """Kemp(k) = Integral((1 - y) * y^(k - 1) * (-1/((1 - y) * ln(1 - theta))), (y, 0, theta))
    = -1/ln(1 - theta) * Integral(y^(k - 1), (y, 0, theta)) = -theta^k/(k * ln(1 - theta))""",
    label="§4.2, the mixture",
)
say(
    "So we need to draw a geometric count, and the paper does so by inversion. In the next formula $q$ stands for $y$, $p$ for $1 - y$, and $n$ for any whole number. "
    "Think of the count as the number of trials up to the first success, where each trial fails with probability $q$. It is $n$ or more only if the first $n - 1$ trials all fail."
)
paper.equation(
    "statement-geometric-cdf",
    "The geometric cdf",
    "below(n) = Sum(p * q^(k - 1), (k, 1, n - 1)) = 1 - mend(q^n, q^(n - 1))",
    against=lambda n, p: stats.geom.cdf(n - 1, p),
    at=dict(n=2, p=0.5),
    label="§4.2, the geometric cdf",
    fault=Fault(
        "The sum has $n - 1$ terms, so the exponent is $n - 1$. The printed expression is the probability of a count of $n$ *or less*.",
        title="The exponent should be n − 1",
        carried="the inverse that follows has it too",
        harmless=True,
    ),
)


def rounded_down(quotient):
    return np.floor(quotient).astype(int)


def one_more(quotient):
    return np.floor(quotient).astype(int) + 1


say(
    r"So the count should exceed $k$ when a uniform number $U$ is below $q^k$, that is, when $\ln U/\ln q$ is above $k$."
)
quotient = np.log(paper.rng("geometric").random(size)) / np.log(0.6)
paper.claim(
    "statement-geometric-inverse",
    "§4.2, the geometric inverse",
    r"A geometric count is 1 more than the integer part of $\ln U/\ln q$",
    lambda count: follows("N", count(quotient), stats.geom(0.4)),
    rounded_down,
    one_more,
    Fault(
        "If the square brackets mean the integer part, as is usual, every count is 1 too small. The paper's listing does not use this formula as it stands.",
        printed=r"$n = [\ln U/\ln q]$.",
        true=r"$n = [\ln U/\ln q] + 1$.",
        title="The inverse needs 1 added",
        evidence="The printed formula can return 0, and this count starts at 1.",
        inherits="statement-geometric-cdf",
        harmless=True,
    ),
)

# %% [markdown]
# The paper's listing draws $Y$ by inversion, and then the count. It adds a half inside square
# brackets. If those mean the nearest integer, that is exactly right. We take them to mean the
# integer part, as is usual, and then a whole 1 is needed. The printed steps are:
#
# 1. Draw a uniform number $U$, and set $y = 1 - (1 - \theta)^U$.
# 2. Draw another $U$, and return the integer part of $\ln U/\ln y + 0.5$.
#
# The listing guards step 2 with the conditions $yU \ne 0$ and $\theta \ge y$. They hold unless a
# uniform number is exactly 0, so we leave them out.


# %%
def kemp_as_printed(rng, size, theta=theta):
    y = 1 - (1 - theta) ** rng.random(size)  # step 1
    return np.floor(np.log(rng.random(size)) / np.log(y) + 0.5).astype(int)  # step 2


def kemp(rng, size, theta=theta):
    y = 1 - (1 - theta) ** rng.random(size)  # step 1
    return np.floor(np.log(rng.random(size)) / np.log(y) + 1).astype(int)  # step 2


def exponential(rng, size, lam=lam):
    return -np.log(rng.random(size)) / lam


# %% [markdown]
# A Kemp count is never 0. How often does each generator return 0?

# %%
for generator in (kemp_as_printed, kemp):
    print(f"{generator.__name__}: {np.mean(generator(rng, size) == 0):.0%}")

# %% tags=["hide-input"]
# Check the generator, and the systems built on it.
shares = {
    f: np.bincount(f(paper.rng("picture"), size), minlength=9)[:9] / size
    for f in (kemp_as_printed, kemp)
}
paper.claim(
    "algorithm-kemp",
    "§4.2, the Kemp generator",
    "The Kemp generator",
    lambda generator: follows("N", generator(paper.rng("Kemp"), size), Logarithmic(theta)),
    kemp_as_printed,
    kemp,
    Fault(
        "We read the square brackets as the integer part, as is usual. The generator can then return 0, which a Kemp count never is.",
        right_if="the square brackets mean the nearest integer",
        printed=r"$K_i := [\ln U/\ln y + 0.5]$, provided that $yU \ne 0$ and $\theta \ge y$.",
        true=r"$K_i := [\ln U/\ln y + 1]$.",
        title="The meaning of the square brackets",
        evidence=rf"With $\theta = {theta:g}$, the printed generator returns 0 in {shares[kemp_as_printed][0]:.0%} of its draws.",
    ),
)
figure, ax = panels(xlabel="number of components $k$", height=2.5)
k = np.arange(9)
ax.bar(k - 0.2, shares[kemp_as_printed], 0.38, label="as printed", color="C1", hatch="//")
ax.bar(k + 0.2, shares[kemp], 0.38, label="corrected", color="C0")
ax.plot(k + 0.2, Logarithmic(theta).pmf(k), "ko", label=rf"the Kemp law, $\theta$ = {theta:g}")
ax.set(ylabel="share of draws", xticks=k)
ax.legend()
paper.figure(
    "kemp-generator",
    figure,
    "Bars of simulated counts. The printed generator has a bar at zero; the corrected one matches the Kemp probabilities.",
    "The printed generator moves some of each count's probability one step down. The corrected one meets the dots.",
)
paper.claim(
    "algorithm-kemp-exp-direct",
    "Kemp–exponential from the definition",
    "With corrected counts, the draws follow (22) and (24)",
    lambda count: gives(kemp_exp(theta, lam), count, exponential),
    kemp_as_printed,
    kemp,
    Fault(
        "When the count is 0 there are no lifetimes, so their minimum and maximum do not exist. There is no fault here if the generator's brackets mean the nearest integer.",
        printed="draw a Kemp count. We take that to mean the generator printed just before.",
        true="draw it with the corrected generator. The lifetimes are drawn correctly.",
        title="It uses the generator above",
        inherits="algorithm-kemp",
    ),
)

# %% [markdown]
# Table 5 has $\theta = 0.8$ and $\lambda = 0.5$. Its theory is right, but look at the $z$ of its
# simulated values.

# %% tags=["hide-input"]
# Table 5.
table_5 = {
    "theory": ["1.33561", "2.74246", "2.94505", "6.07521"],
    "simulated": [0.08242, 0.00668, 7.44391, 6.20381],
}
draws = from_the_definition(
    paper.rng("table 5"), DRAWS, partial(kemp, theta=0.8), partial(exponential, lam=0.5)
)
theory, se = moments(kemp_exp(0.8, 0.5))
off = np.abs(table_5["simulated"] - theory) / se
judge(
    5,
    "Kemp–exponential from the definition",
    kemp_exp(0.8, 0.5),
    draws,
    table_5,
    paired=True,
    fault=Fault(
        "The table's theoretical values are right, and our simulation agrees with them. We could not reproduce its simulated values.",
        printed="simulated means of {0} for $V$ and {2} for $W$.".format(*table_5["simulated"]),
        true="values near the table's own theoretical means, {0} and {2}.".format(
            *table_5["theory"]
        ),
        title="Simulated values far from the theory",
        evidence=f"The printed means are {off[0]:.0f} and {off[2]:.0f} standard errors off.",
        carried="a misread digit cannot explain it, since the variance of $V$ also points to much larger systems",
    ),
)

# %% [markdown]
# #### A hypothesis about Table 5
#
# What was simulated? The printed generator gives counts that are too *small*. But a tiny $V$ and a
# large $W$ need counts that are far too *large*: $m$ components give $V$ the mean $1/(m\lambda)$,
# so the table suggests about 24 of them, where the Kemp count averages 2.5.
#
# One common programming slip would do that. Suppose that the lifetimes were kept in an array that
# was never cleared between systems, and that the minimum and maximum were taken over the whole
# array. Each new system would overwrite only the first few entries. The rest would be left over
# from earlier, larger systems, and the array would soon be as long as the largest count so far.


# %%
def never_cleared(counts, lifetimes):
    L, V, W = [], [], []
    unused = iter(lifetimes)
    for m in counts:
        L[:m] = [next(unused) for _ in range(m)]  # the entries after the first m are stale
        if L:
            V.append(min(L))
            W.append(max(L))
    return np.array(V), np.array(W)


# %% [markdown]
# Run it once, with the printed generator and the parameters of Table 5. The table has means of 0.08
# and 7.4.

# %%
counts = kemp_as_printed(rng, 10_000, theta=0.8)
lifetimes = exponential(rng, counts.sum(), lam=0.5)
V, W = never_cleared(counts, lifetimes)
print(f"mean of V {V.mean():.2f}, mean of W {W.mean():.1f}")

# %% [markdown]
# Such runs vary widely, since a few stale entries stay for thousands of systems. So we make 100 runs,
# and see where the table's four numbers fall among them. Nothing is fitted.


# %% tags=["hide-input"]
# Table 5 among many runs of that program.
def quickly(counts, lifetimes):
    """The same as never_cleared, but one entry of the array at a time, from the last to the first."""
    first = np.cumsum(counts) - counts
    writers, least, greatest = np.array([-1]), np.array([np.inf]), np.array([0.0])
    for entry in range(counts.max() - 1, -1, -1):
        systems = np.flatnonzero(counts > entry)
        latest = np.searchsorted(writers, systems, "right") - 1
        written = lifetimes[first[systems] + entry]
        least = np.append(np.inf, np.minimum(written, least[latest]))
        greatest = np.append(0, np.maximum(written, greatest[latest]))
        writers = np.append(-1, systems)
    repeats = np.diff(writers[1:], append=counts.size)  # a count of 0 repeats the system before it
    return np.repeat(least[1:], repeats), np.repeat(greatest[1:], repeats)


def one_run(rng):
    counts = kemp_as_printed(rng, DRAWS, theta=0.8)
    V, W = quickly(counts, exponential(rng, counts.sum(), lam=0.5))
    return V.mean(), V.var(ddof=1), W.mean(), W.var(ddof=1)


assert np.array_equal(quickly(counts, lifetimes), (V, W))
stream = paper.rng("never cleared")
runs = np.array([one_run(stream) for _ in range(100)])
figure, axes = panels(2, height=2.7)
for ax, (name, i) in zip(axes, {"mean": 0, "variance": 1}.items(), strict=True):
    ax.semilogx(runs[:, i], runs[:, i + 2], ".", color="0.6", label="100 runs, never cleared")
    ax.semilogx(*table_5["simulated"][i::2], "C1X", markersize=10, label="Table 5, simulated")
    ax.semilogx(*theory[i::2], "C0o", markersize=8, label="Table 5, theory")
    ax.set(xlabel=f"{name} of $V$", ylabel=f"{name} of $W$")
figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper left", ncols=3)
paper.figure(
    "table-5",
    figure,
    "Two scatter plots, of means and of variances. In each, the table's simulated values lie inside the cloud of runs, and the theory lies far to the right.",
    "The table's simulated values are far from its theory, but they lie well inside the cloud of runs whose array was never cleared.",
)
percentiles = 100 * np.mean(runs < table_5["simulated"], axis=0)
assert percentiles.min() > 5 and percentiles.max() < 95
fixed_count, fixed_se = moments(both(Exponential(0.5), Fixed(24)))
say(
    "The table's mean and variance of $V$, and of $W$, lie at the percentiles {:.0f}, {:.0f}, {:.0f} and {:.0f} of our runs. ".format(
        *percentiles
    )
    + f"A simpler guess, that every system had 24 components, misses one of the four by {np.abs((table_5['simulated'] - fixed_count) / fixed_se).max():.1f} standard errors. That is a poor fit, though just within our limit. "
    "**The uncleared array is a hypothesis, and no more.** We have not seen the authors' program, and their listing takes the minimum and maximum correctly, over the first $m$ lifetimes. "
    "The cloud is also wide, so other slips might fit as well."
)

# %% [markdown]
# ### 4.3 Zipf–exponential
#
# A count is inverted by walking up its cdf (26) until it reaches $U$. Our copy sets $i = 0$, tests
# $F(x)$ and increases $j$; we read all three letters as one counter. The printed steps are then:
#
# 1. Set $j = 0$, and draw a uniform number $U$.
# 2. While $F(j) > U$, add 1 to $j$.
# 3. Return $j$.
#
# Since $F(0) = 0$, that loop never starts. The inequality must point the other way.


# %%
def zipf_as_printed(rng, size, alpha=alpha, n=n):
    H = np.cumsum([0, *(1 / i**alpha for i in range(1, n + 1))])
    j, U = np.zeros(size, int), rng.random(size)  # step 1
    while (more := H[j] / H[n] > U).any():  # step 2
        j[more] += 1
    return j  # step 3


def zipf(rng, size, alpha=alpha, n=n):
    H = np.cumsum([0, *(1 / i**alpha for i in range(1, n + 1))])
    j, U = np.zeros(size, int), rng.random(size)  # step 1
    while (more := H[j] / H[n] < U).any():  # step 2
        j[more] += 1
    return j  # step 3


# %% [markdown]
# Here are twenty counts from each.

# %%
print("as printed:", zipf_as_printed(rng, 20))
print("corrected: ", zipf(rng, 20))

# %% tags=["hide-input"]
# Check the generator, and the systems built on it.
paper.claim(
    "algorithm-zipf-inverse",
    "§4.3, the Zipf generator",
    "The Zipf generator",
    lambda generator: follows("N", generator(paper.rng("Zipf"), size), Zipf(alpha, n)),
    zipf_as_printed,
    zipf,
    Fault(
        "Our copy starts a counter $i$ at 0, tests $F(x)$, and increases $j$. We read the three letters as one counter.",
        printed="while $F(x) > U$, add 1 to $j$.",
        true="while $F(j) < U$, add 1 to $j$.",
        title="The direction of an inequality",
        evidence="Since $F(0) = 0$ is never above $U$, the loop never starts, and every count is 0.",
    ),
)
paper.claim(
    "algorithm-zipf-exp-direct",
    "Zipf–exponential from the definition",
    "With corrected counts, the draws follow (28) and (30)",
    lambda count: gives(zipf_exp(alpha, n, lam), count, exponential),
    zipf_as_printed,
    zipf,
    Fault(
        "With a count of 0 there are no lifetimes, so their minimum and maximum do not exist.",
        printed="the systems take their counts from the printed Zipf generator.",
        true="they take them from the corrected one.",
        title="It uses the generator above",
        inherits="algorithm-zipf-inverse",
    ),
)

# %% [markdown]
# Table 6 should come from this method, with the parameters of Table 3. In our copy it has the very
# same numbers as Table 3, and two different simulations will not agree to six digits. One table is
# presumably a copy of the other, and we can guess which.
#
# In this method $V$ and $W$ come from the same systems. Most systems have a single component, so
# that $V = W$. When luck makes the mean of $V$ low, it makes the mean of $W$ low too, so the gap
# between the two means varies much less than it would with separate draws. Yet in the table the
# mean of $V$ is low, and that of $W$ is high.

# %% tags=["hide-input"]
# Table 6.
table_6 = {
    "theory": ["1.82236", "3.67365", "2.20336", "4.44255"],
    "simulated": [1.80352, 3.60838, 2.28037, 4.59143],
}
laws = zipf_exp(3, 5, 0.5)
draws = from_the_definition(
    paper.rng("table 6"), DRAWS, partial(zipf, alpha=3, n=5), partial(exponential, lam=0.5)
)
theory, se = moments(laws)
gap, true_gap = table_6["simulated"][2] - table_6["simulated"][0], theory[2] - theory[0]
paired_se, apart_se = error_of_the_gap(laws), np.hypot(se[0], se[2])
judge(
    6,
    "Zipf–exponential from the definition",
    laws,
    draws,
    table_6,
    paired=True,
    fault=Fault(
        "The simulated values equal those of Table 3 to every digit, which two simulations would not. One table may have been pasted over the other.",
        printed=f"the simulated values of Table 3 again, whose two means are {gap:.5f} apart.",
        true=f"values simulated from the definition, whose two means are about {true_gap:.5f} apart.",
        title="The numbers of Table 3 again",
        evidence=f"When each system gives both $V$ and $W$, the gap between the means has a standard error of {paired_se:.4f}, so the printed one is {(gap - true_gap) / paired_se:.1f} standard errors off. "
        f"With separate draws, as we assume for Table 3, it would be {(gap - true_gap) / apart_se:.1f}. So Table 6 is more likely the copy. "
        f"We chose this comparison after seeing the table, so the {(gap - true_gap) / paired_se:.1f} overstates the evidence.",
    ),
)

# %% [markdown]
# ## 5. Conclusion
#
# The paper concludes that its six tables show both methods to work well. Here are all its simulated
# values at once, beside ours.

# %% tags=["hide-input"]
# Every simulated value, and the conclusion.
figure, ax = panels(xlabel="table")
for side, style in enumerate(
    [
        dict(label="the paper", marker="x", color="C1"),
        dict(label="this run", marker="o", color="C0"),
    ]
):
    places = np.repeat(list(z_scores), 4) + 0.2 * side - 0.1
    ax.scatter(places, np.abs(np.ravel([z[side] for z in z_scores.values()])), **style)
ax.scatter(
    5.9, (gap - true_gap) / paired_se, marker="D", color="C1", label="the paper's gap between means"
)
ax.axhline(5, color="k", linestyle=":", label="our limit")
ax.set_yscale("symlog", linthresh=1)
ax.set(
    ylabel="standard errors from theory",
    ylim=(0, 300),
    yticks=[0, 1, 5, 10, 100],
    yticklabels=[0, 1, 5, 10, 100],
)
figure.legend(loc="outside lower center", ncols=2)
paper.figure(
    "all-tables",
    figure,
    "Distance from theory of every simulated value. Three of the paper's in Table 5, and the gap between the means in Table 6, lie above the limit.",
    "A sound simulation stays below the dotted line. (The scale is logarithmic above 1.) Table 5 is far above it. Table 6 passes entry by entry, and fails only on the gap between its means, which we chose to test afterwards.",
)
paper.claim(
    "statement-conclusion",
    "§5",
    "Both methods agree with theory, once the generators are corrected",
    lambda whose: holds(
        "every simulated value is within 5 standard errors",
        all(np.abs(z[whose == "ours"]).max() <= 5 for z in z_scores.values()),
    ),
    "the paper's",
    "ours",
    Fault(
        "The conclusion holds, but Tables 5 and 6 as printed do not support it.",
        printed="Tables 1–6 all show good results.",
        true="Tables 1–4 do. Both methods are sound once the generators are corrected.",
        title="The conclusion rests in part on Tables 5 and 6",
        evidence="Table 5 is far from its theory, and Table 6 repeats Table 3.",
        inherits="table-5 table-6",
    ),
)

# %% [markdown]
# ## Fitting these laws
#
# The paper does not estimate its parameters, but `lifelib` can. Name the system, the lifetime and the
# count, and hold the greatest count $n$ fixed. Here we simulate 2,000 failures of a binomial–Lindley
# parallel system, and ask for the rate and $p$ back.

# %%
_, W = from_the_definition(rng, 2000, binomial, lindley)
fit(W, Maximum, Lindley, TruncatedBinomial, fixed={"n": n})

# %% [markdown]
# Lindley's law has no scale parameter, so its fit depends on the unit in which you measure time.
# [Your data](your_data.ipynb) explains this table, and fits a file of your own.

# %% [markdown]
# ## Slips on the way
#
# Several equations that end well pass through a faulty middle step or label, which will puzzle a
# reader who follows the original line by line.

# %% tags=["remove-input"]
# Faulty middle steps and labels.
STANDS = "The final form is right."
paper.let("V_from(x) = failed(0, x); W_from(x) = Sum(failed(j, x), (j, 0, n - 1))")
paper.equation(
    "4-step",
    "The middle of (4) and (17)",
    "Phi_V(x) = 1 - mend(W_from(x), V_from(x))",
    given=LINDLEY,
    fault=Fault(
        f"The cdf of $V$ is 1 less the survival function of $V$, not that of $W$. {STANDS}",
        title="The letter W in place of V",
        carried="(17) has it too",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "9-step",
    "The first sum of (9)",
    "f_V_B_L(x) = Sum(Binomial(k) * varphi_V(x, mend(n, k)), (k, 1, n))",
    given=f"{LINDLEY}; varphi_V(x, m) = diff(1 - (1 - Phi(x))^m, x)",
    at=dict(theta=2),
    fault=Fault(
        f"The term for $k$ components needs the density (5) with $k$ in place of $n$. {STANDS}",
        title="The greatest count in every term",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "11-step",
    "The middle of (11)",
    """F_V_B_L(x) = 1/(1 - q^n) * (1 - (1 - p * mend((1 + theta + theta*x)/(1 + theta) * exp(-theta*x),
    1 - (1 + theta + theta*x)/(1 + theta) * exp(-theta*x)))^n)""",
    at=dict(theta=2),
    fault=Fault(
        f"It has a component's survival function where its cdf belongs. {STANDS}",
        title="The survival function in place of the cdf",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "12-step",
    "The first line of (12)",
    "f_W_B_L(x) = n*p/(1 - q^n) * varphi(x) * (q + p*Phi(x))^(mend(k, n) - 1)",
    given=LINDLEY,
    at=dict(theta=2),
    fault=Fault(
        f"The sum over $k$ is done, so the exponent must hold $n$. {STANDS}",
        title="An index left over from the sum",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "18-step",
    "The middle of (18)",
    "varphi_V(x) = n*lam * exp(-lam*x) * mend(lam*exp(-lam*x), exp(-lam*x))^(n - 1)",
    given=EXPONENTIAL,
    fault=Fault(
        f"It raises a component's density to the power $n - 1$, where its survival function belongs. {STANDS}",
        title="The density in place of the survival function",
        carried="the steps of (21) have it too",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "21-step",
    "The last sum of (21)",
    "f_V_K_E(x) = -1/ln(1 - theta) * Sum(mend((theta*lam*exp(-lam*x))^k, lam * (theta*exp(-lam*x))^k), (k, 1, oo))",
    fault=Fault(
        rf"As in (18), the factor $\lambda$ is raised to a power. {STANDS}",
        title="The density in place of the survival function, again",
        inherits="eq-18-step",
        harmless=True,
    ),
    fold=True,
)
paper.equation(
    "24-label",
    "The name on the left of (24)",
    "mend(F_W_B_L(x), F_W_K_E(x)) = ln(1 - theta*(1 - exp(-lam*x)))/ln(1 - theta)",
    fault=Fault(
        "The right side is sound, and we show it under its true name.",
        title="The name of another law",
        evidence="The name says binomial–Lindley, but the formula is Kemp–exponential.",
        harmless=True,
    ),
    fold=True,
)
paper.claim(
    "eq-25-range",
    "(25), range",
    "The range of (25)",
    lambda last: paper.read(f"1 = Sum(Zipf(k), (k, 1, {last}))", "alpha = 3; n = 5").outcome,
    "oo",
    "n",
    Fault(
        "If the count does not stop at $n$, the probabilities add up to more than 1. Elsewhere the paper calls the count truncated, and (26) stops at $n$.",
        printed=r"$k = 1, 2, \dots$",
        true=r"$k = 1, \dots, n$",
        title="The count should stop at n",
        carried="the sum in (29) has no end either",
        evidence=f"Without that stop, the probabilities for Table 3 add up to {1 / stats.zipf.cdf(5, 3):.4f}.",
        harmless=True,
    ),
    fold=True,
)
paper.slips(
    {
        "(3)": r"has $i\,\pi\,n$ under the minimum and maximum in our copy. We read it as $i \le n$.",
        "(17) and (18)": r"ask for $\theta > 0$, where $\lambda > 0$ is meant.",
        "(21)": r"has $e^{-\lambda a}$ for $e^{-\lambda x}$ in its first sum.",
        "(24)": "has lost a minus sign in its integrand, and mixes $t$ with $x$.",
        "(26)": "calls the whole number $x$, where we write $k$. The two subscripts of $H$ change places from one equation to the next.",
        "Figure 9": "has a caption that says $V$, and panels that say $W$. We have not seen its curves.",
        "The Theorem's proof": "once has $F'$ for $F^{-1}$.",
        "The Zipf generator": "uses $i$, $x$ and $j$ for what we take to be one counter.",
        "Section 3.1": "calls $V$ and $U$ independent, although it computes one from the other.",
        "The Kemp–exponential algorithm": r"lists its inputs as $(\theta, n, p)$, for $(\theta, \lambda)$.",
    }
)

# %% [markdown]
# ## Scorecard
#
# The three pairs of laws stand, apart from the density (29), and so do both ways to simulate them.
# Take the Kemp and Zipf generators in their corrected forms (the first may be right as its authors
# meant it), and do not rely on Tables 5 and 6.

# %% tags=["remove-input"]
# The verdicts.
paper.finish()

# %% [markdown]
# ## Exercises
#
# `make assignments` writes a longer [practice sheet](../docs/teaching.md) to
# `build/assignments/trandafir2018.ipynb`.
#
# **1.** Show that $V$ and $W$ have the same law only when there is always one component. Which
# parameters bring each of the three counts close to that?

# %% tags=["hide-input"]
# Solution 1.
alone = [count.pmf(1) for count in (TruncatedBinomial(5, 0.01), Logarithmic(0.01), Zipf(7, 5))]
solution(
    r"Always $V \le W$, and with two or more components $V < W$. So their means differ unless $N = 1$ for certain. "
    r"The counts come close for a small $p$, a small $\theta$ or a large $\alpha$. With $p = 0.01$, $\theta = 0.01$ and $\alpha = 7$, and $n = 5$, "
    "the probabilities of one component are {:.1%}, {:.1%} and {:.1%}.".format(*alone)
)

# %% [markdown]
# **2.** Find the probability that the printed Kemp generator returns 0, as an integral over the
# uniform number that gives $y$. Compare it with the bar in Section 4.2.

# %% tags=["hide-input"]
# Solution 2.
chance = integrate.quad(lambda u: 1 - np.sqrt(1 - (1 - theta) ** u), 0, 1)[0]
assert share("zeros", round(shares[kemp_as_printed][0] * size), size, chance).passed
solution(
    r"It returns 0 when $\ln U/\ln y < 1/2$, that is when $U > \sqrt{y}$. So the probability is the integral of $1 - \sqrt{1 - (1 - \theta)^u}$ over $u$ from 0 to 1. "
    rf"For $\theta = {theta:g}$ that is {chance:.1%}, and the bar has {shares[kemp_as_printed][0]:.1%}."
)

# %% [markdown]
# **3.** The *hazard* of a lifetime is its density divided by its survival function, and that of an
# exponential one is constant. Why does the hazard of the Kemp–exponential series system fall? Find
# its values at 0 and at infinity.

# %% tags=["hide-input"]
# Solution 3.
solution(
    r"A system of $k$ components has the hazard $k\lambda$. Large systems die young, so those that survive are the small ones. "
    r"The hazard starts at $\lambda$ times the mean count, and ends at the $\lambda$ of a lone component.",
    paper.derivation(
        "h(0) = -lam*theta/((1 - theta) * ln(1 - theta)); Limit(h(x), x, oo) = lam",
        given=f"{K_E}; h(x) = Sum(P(k) * k*lam * exp(-lam*k*x), (k, 1, oo))/G(exp(-lam*x))",
    ),
)

# %% [markdown]
# **4.** How many draws would the paper have needed to get the mean of $W$ in Table 1 to within
# 0.0005, 19 times in 20?

# %% tags=["hide-input"]
# Solution 4.
spread = bin_lindley(2, 5, 0.67)["W"].std()
solution(
    rf"The standard deviation of $W$ is {spread:.4f}. The mean of $m$ draws is within $1.96 \times {spread:.4f}/\sqrt{{m}}$ of the truth, 19 times in 20. "
    f"For 0.0005 that takes about {(1.96 * spread / 0.0005) ** 2 / 1e6:.1f} million draws."
)

# %% [markdown]
# **5.** Pair the Kemp count with a Lindley lifetime of rate $\lambda$, and find the cdf of the
# series system.

# %% tags=["hide-input"]
# Solution 5.
solution(
    "Put the Lindley survival function into Kemp's $G$, and subtract from 1.",
    paper.derivation(
        "F(x) = 1 - ln(1 - theta * ((1 + lam + lam*x)/(1 + lam)) * exp(-lam*x))/ln(1 - theta)",
        against=lambda x, theta, lam: Minimum(Lindley(lam), Logarithmic(theta)).cdf(x),
    ),
)
