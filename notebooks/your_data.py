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
# # Your data: fitting real failures
#
# Some units have failed, and others are still running. How long will the next one last?

# %% [markdown] tags=["notebook-only"]
# The four papers never touch real data. Here we ask whether their compound laws describe real failures
# any better than a plain lifetime does. We give the answer first, and then show how it was found.
#
# **What you will learn:** the likelihood of units that have not yet failed, how to choose among
# models, and how to tell when none of them fits.
#
# The command `lifelib fit failures.csv --report report.html` makes this page for a file of your own.

# %% [markdown] tags=["notebook-only", "screen-only"]
# **In Jupyter**, set `file` below, and choose *Run → Run All Cells*. If the file can be read in more
# than one way, an error lists the choices: put yours in `options`. After that run, you can also click
# the folded cell above a formula, change it, and press Shift+Enter to see its new verdict.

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
file = ""  # such as "failures.csv"; empty for the example
options = {}  # such as {"time": "hours", "event": "failed"}
models = None  # such as ["Weibull", "Minimum(Weibull, Geometric)"]; None for the usual 29
rounded = None  # "up", "down" or "nearest" fits rounded failure times as intervals
resolution = None  # what they were rounded to, if the times do not show it
at = []  # times at which to give the reliability
seed = 1
resamples = 199  # simulated samples in the goodness-of-fit test

# %% tags=["hide-input"]
# Set-up: read the data.
from dataclasses import replace

import numpy as np

from lifelib import Exponential, Weibull, data, fit, goodness_of_fit, rank
from lifelib.fitting import as_intervals, model_free
from lifelib.paper import Paper, panels, plain, say, table

paper = Paper(
    "your_data",
    seed,
    ranges={"x": (0.1, 2.0), "c": (0.1, 2.0), "lam": (0.3, 3.0), "nu": (0.6, 2.5)}
    | {"r": (1, 4), "m": (1, 4)},
)
sample = data.read(file, warn=False, **options) if file else data.example("generator_fans")
if rounded:
    lower, upper, said = as_intervals(sample, rounded, resolution)
    sample = replace(sample, times=lower, upper=upper, assumptions=(*sample.assumptions, said))

# %% [markdown]
# ## The answer
#
# The *B10 life* is the age by which a tenth of the units have failed, and the *median* is the age by
# which half have.

# %%
ranking = rank(sample, models=models)
ranking.answer(at=at)

# %% tags=["hide-input"]
# What was read.
for assumption in sample.assumptions:
    say(f"> ⚠ **Assumed: {plain(assumption)}**")
if not file:
    say(
        "The example is the hours of service of 70 diesel generator fans, from W. Nelson, *Applied "
        "Life Data Analysis* (1982). Our copy comes from the R package survival."
    )
say(f"**{plain(sample.name)}**\n\n" + "\n".join(f"- {plain(line)}" for line in sample.account))

# %% [markdown]
# Check that those counts are the ones you expect. A unit is *censored* if it was still running when
# last seen. A failure found at an inspection is known only to lie in an *interval*. And a unit *enters
# late* if we began to watch it when it was already old, so that we never heard of the units like it
# that failed young.

# %% [markdown] tags=["notebook-only"]
# ## The likelihood of censored data
#
# Say that $r$ units failed, at the ages $x_i$, and that $m$ are still running, at the ages $c_j$.
# The *likelihood* $L$ says how probable that is under a model. A failure contributes the density $f$
# at its age. Of a running unit we know only that it lasts longer, so it contributes the survival
# function $S$. The units are independent, so we multiply. Then we take logarithms, and write
# $f = hS$, where $h$ is the hazard:

# %% tags=["remove-input", "notebook-only"]
# The censored log-likelihood, tested on Weibull lifetimes.
paper.let("S(x) = exp(-lam * x^nu); f(x) = -diff(S(x), x); h(x) = -diff(ln(S(x)), x)")
paper.let("L = Product(f(x[i]), (i, 1, r)) * Product(S(c[j]), (j, 1, m))", show=True)
paper.derive(
    """ln(L) = Sum(ln(f(x[i])), (i, 1, r)) + Sum(ln(S(c[j])), (j, 1, m))
    = Sum(ln(h(x[i])), (i, 1, r)) + Sum(ln(S(x[i])), (i, 1, r)) + Sum(ln(S(c[j])), (j, 1, m))"""
)

# %% [markdown] tags=["notebook-only"]
# So every unit pays $\ln S$ for the time that it ran, and only a failure adds a hazard. For an
# exponential lifetime, $h = \lambda$ and $\ln S(x) = -\lambda x$. With $T$ for the total time that all
# the units have run:

# %% tags=["remove-input", "notebook-only"]
# The exponential case.
paper.let("T = Sum(x[i], (i, 1, r)) + Sum(c[j], (j, 1, m))", show=True)
paper.derive("ln(L) = r*ln(lam) - lam*T; diff(ln(L), lam) = r/lam - T", given="nu = 1")

# %% [markdown] tags=["notebook-only"]
# The slope is 0 at $\lambda = r/T$. That is the *maximum-likelihood* estimate: the failures, divided
# by the total time. Here it is for the fans, beside what `fit` finds. Leaving out the running units
# would make the fans seem far worse than they are.

# %% tags=["notebook-only"]
fans = data.example("generator_fans")
failed = fans.times[~fans.censored]
print(f"r/T                  {failed.size / fans.times.sum():.3g} an hour")
print(f"by fit               {fit(fans, Exponential).params['rate']:.3g}")
print(f"from failures alone  {failed.size / failed.sum():.3g}")

# %% [markdown] tags=["notebook-only"]
# For other laws `fit` climbs the same $\ln L$ numerically. A failure between the ages $a$ and $b$
# contributes $S(a) - S(b)$, and a late entry at the age $e$ divides a unit's term by $S(e)$.

# %% [markdown]
# ## Which model?
#
# A *plain* law, such as `Weibull`, describes a unit as a whole. A *compound* law supposes that the
# unit has a random number of components. It is a `Minimum` if the unit fails with its first
# component, and a `Maximum` if it lasts until the last one fails.
#
# We fit each model by maximum likelihood. A model with more parameters can always fit a little
# better, so we compare the models by Akaike's criterion, AIC = 2 × parameters − 2 × log-likelihood.
# Lower is better, and ΔAIC is the gap to the first model. Among many compounds one often leads by
# luck, so we prefer a compound only if it leads the best plain law by 4 or more. And we pass over
# Lindley's law and its compounds if we can, because their answers change when the same data are
# written in days instead of hours.

# %%
ranking

# %% [markdown]
# Here are the parameters of the preferred model. Each interval holds the values that fit the data
# nearly as well as the estimate does.

# %%
preferred = ranking.fits[ranking.preferred]
preferred

# %% tags=["hide-input"]
others = [name for name in ranking.fits if name != ranking.preferred]
others = [name for place, name in enumerate(others) if place < 4 or name in ranking.contenders]
if others:
    say(
        "These are the other leading models, with 95% intervals in brackets. An arrow marks a "
        "parameter whose best value is at an end of its range."
    )
    estimates = {name: "<br>".join(ranking.fits[name].estimates()) for name in others}
    table({"model": name, "estimates": text} for name, text in estimates.items())
    notes = {name: ranking.fits[name].message for name in others}
    say("\n".join(f"- *{name}.* {plain(note)}" for name, note in notes.items() if note))

# %% [markdown]
# ## How sure are the lives?
#
# The preferred model's own 95% interval would be too confident, because we chose the model from the
# same data. Others may fit almost as well and yet predict a different life. So the interval that we
# quote spans those of all the *plausible* models: the ones that could have been preferred, and whose
# AIC is within 2 of the best of them.


# %% tags=["hide-input"]
def lives(result):
    cells = {"B10 life": result.life(0.1), "median": result.life(0.5)}
    cells |= {f"reliability at {time:g}": result.reliability(time) for time in at}
    return {head: cell.replace(" (", "<br>(") for head, cell in cells.items()}


rows = {
    name: result
    for name, result in ranking.fits.items()
    if name in ranking.plausible or (name in ranking.contenders and result.converged)
}
say(f"Here is each model alone. The plausible ones are {'; '.join(ranking.plausible)}.")
table({"model": name} | lives(result) for name, result in rows.items())

# %% [markdown]
# ## The fitted curves
#
# Survival can also be estimated with no model at all. For exact times that gives the steps of Kaplan
# and Meier, and for intervals the curve of Turnbull. `ranking.plot()` draws the fitted models over it.

# %% tags=["hide-input"]
# Draw the survival curves.
figure, ax = panels()
ranking.plot("survival", ax)
paper.figure(
    "survival",
    figure,
    alt="The fitted survival curves over the model-free estimate.",
    caption="A good model stays near the thin line, which is the data's own survival curve.",
)
if ax.collections:
    say("The grey band is the 95% margin of error of the steps. A good model seldom leaves it.")
elif any(box.get_width() > np.ptp(ax.get_xlim()) / 50 for box in ax.patches):
    say("Within each grey box, the data say how far the thin line falls, but not when.")

# %% [markdown]
# Early failures are crowded into a corner of that picture, yet they set the B10 life. *Weibull
# probability paper* spreads them out. Its axes are stretched so that every Weibull law is a straight
# line, whose slope is the shape. A slope below 1 means that weak units fail early, and a slope above
# 1 means wear. A bend suggests two causes of failure. (If units entered late, even a Weibull law
# bends at the left, since the picture counts only later failures.)

# %% tags=["hide-input"]
# Draw the Weibull paper.
figure, ax = panels(height=3.6)
ranking.plot("weibull", ax)
paper.figure(
    "weibull-paper",
    figure,
    alt="The failures as points on Weibull probability paper, with the fitted models as lines.",
    caption="Points above a line are failures that came sooner than that model expects. The first "
    "few always scatter.",
)

# %% [markdown]
# ## Hazards
#
# The *hazard* is the rate of failure among the units still running. A rising hazard argues for
# replacing units before they fail, and a falling one for running them in before they are shipped.
# The mean hazard over a stretch of time is the fall in the logarithm of survival, divided by the
# length of the stretch. So the model-free curve gives a hazard too.


# %% tags=["hide-input"]
def model_free_curve(sample):
    """Turnbull's curve is slow to find, and 20,000 units draw it as well as more would."""
    if sample.upper is None:
        return model_free(sample)
    failed_first = np.argsort(sample.censored, kind="stable")
    some = failed_first[:: 1 + sample.times.size // 20_000]
    entry = None if sample.entry is None else sample.entry[some]
    return model_free(sample.times[some], upper=sample.upper[some], entry=entry)


def stretches(curve, how_many):
    """The ends of some stretches that share the curve's fall evenly, and the hazard in each."""
    alive = (curve.survival > 0) & (curve.high > curve.start)
    times, survival = curve.high[alive], curve.survival[alive]
    levels = np.linspace(1, survival.min(initial=1), how_many + 1)[1:]
    ends = np.unique(np.searchsorted(-survival, -levels)) if alive.any() else []
    edges = np.r_[curve.start, times[ends]]
    return edges, -np.diff(np.log(np.r_[1, survival[ends]])) / np.diff(edges)


curve, failures = model_free_curve(sample), np.sum(~sample.censored)
edges, observed = stretches(curve, np.clip(failures // 8, 2, 12))  # about 8 failures in each
figure, ax = panels(xlabel="time")
caption = "The hazards of the fitted models. The data are too few to show one of their own."
if observed.size:
    ax.stairs(observed, edges, color="0.85", fill=True, label="observed")
    ax.set(ylim=(0, 2 * observed.max()))
    caption = (
        "See whether the grey steps rise or fall, and whether the curves do the same. The steps are "
        "rough, and end where the failures do."
    )
grid = np.linspace(curve.start, curve.high.max(initial=sample.times.max()), 400)[1:]
for name in dict.fromkeys([ranking.preferred, *ranking.contenders]):
    ax.plot(grid, ranking.fits[name].distribution.hazard(grid), label=name)
ax.set(ylabel="failures per unit of time")
ax.locator_params(axis="y", nbins=4)
figure.legend(loc="outside upper left", ncols=2)
paper.figure(
    "hazards",
    figure,
    "The observed failure rate as steps, with the fitted hazards as curves.",
    caption,
)

# %% [markdown]
# ## Does the model fit at all?
#
# A ranking always has a winner, even if every model is wrong. So the answer above is checked against
# the data, and opens with a warning if it fails. The check asks whether the model expects about as
# many failures as were seen in each period of life, and whether each quoted figure lies within the
# interval that the data give with no model.
#
# Here is a slower second opinion. We add up the squared gaps between the failures that a model expects
# and those that were seen. Then we simulate samples from the model, observe them as the data were
# observed, and fit each one again. The *p-value* is the share of them that lie at least as far from
# their own fit. Below 0.05, distrust the model.


# %% tags=["hide-input"]
def tested(result):
    try:
        test = goodness_of_fit(result, sample, resamples=resamples, random_state=seed)
    except ValueError as error:
        return {"p-value": "–", "reading": f"cannot be tested: {plain(error)}"}
    reading = "poor fit" if test.pvalue < 0.05 else "no evidence against it"
    return {
        "p-value": f"{test.pvalue:.3f}",
        "reading": f"{reading} ({test.units:,} units, {test.resamples} simulations)",
    }


table({"model": name} | tested(ranking.fits[name]) for name in ranking.contenders)

# %% [markdown]
# The test allows for the estimated parameters, but not for our having picked the best of several
# models. Every model here assumes that the units are independent and alike, and that when a unit
# entered, was inspected or was censored says nothing about its health. A mixture of good and
# defective units, or a failure rate that drifts over the years, breaks those assumptions.

# %% [markdown] tags=["notebook-only"]
# ## Fitting one law
#
# If you already know which law you want, give it to `fit`. Here is the Weibull law for the generator
# fans. The interval for its shape holds 1, and a Weibull law of shape 1 is exponential. So these data
# give no sign that the fans wear out.

# %% tags=["notebook-only"]
fit(fans, Weibull)

# %% [markdown] tags=["example"]
# ## A second example: rounded times
#
# These are the days between British coal-mining disasters from 1851 to 1962, from R. G. Jarrett,
# *Biometrika* 66 (1979), by way of the R package boot. Two disasters fell on one day, and most laws
# cannot fit a gap of exactly zero. But the gaps are known only to the nearest day, so we fit each as
# an interval one day wide. This time we name the models: two plain laws, and three series systems of
# exponential components.

# %% tags=["example"]
lower, upper, _ = as_intervals(data.example("coal_mining"), "nearest")
series = [
    "Minimum(Exponential, Geometric)",
    "Minimum(Exponential, TruncatedPoisson)",
    "Minimum(Exponential, Zipf(n=5))",
]
rank(lower, upper=upper, models=["Exponential", "Weibull", *series])

# %% [markdown] tags=["example"]
# The exponential law is far behind, so the disasters did not come at one steady rate. The three
# compounds and the Weibull law all describe that about equally well. (A *collapsed* fit is one whose
# best value makes it a simpler law.) The data cannot say which of their stories is true, and none of
# them knows that mines became safer over the years.

# %% [markdown] tags=["notebook-only"]
# To practise all this on a fleet of your own, see the assignment `own_fleet` in
# [Teaching](../docs/teaching.md).

# %% tags=["remove-input", "notebook-only"]
# The end of the tests.
paper.finish()
