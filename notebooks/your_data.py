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
# # Fitting failure data
#
# We have the ages at which some units failed, and the ages of others that are still running. Which
# law describes them, and how long will the next unit last? This page fits several laws, chooses one,
# estimates the life with its uncertainty, and checks the answer against the data.

# %% [markdown] tags=["notebook-only"]
# The four papers never touch real data. Here we ask whether their compound laws describe real
# failures any better than a plain lifetime does. The introduction explains
# [why a count would be random](introduction.ipynb), and has
# [an atlas of the laws](introduction.ipynb#an-atlas-of-the-laws).
#
# **To use your own data**, set `file` below and run all the cells. If the file can be read in more
# than one way, an error lists the choices: put yours in `options`. The command
# `lifelib fit failures.csv --report report.html` makes the same page without Jupyter.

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

# %%
from dataclasses import replace

import numpy as np

from lifelib import Weibull, data, fit, goodness_of_fit, rank
from lifelib.fitting import as_intervals, model_free
from lifelib.paper import panels, picture, plain, say, table

# %% tags=["parameters"]
file = ""  # such as "failures.csv"; empty for the example
options = {}  # such as {"time": "hours", "event": "failed"}
models = None  # such as ["Weibull", "Minimum(Weibull, Geometric)"]; None for the usual 29
rounded = None  # "up", "down" or "nearest" fits rounded failure times as intervals
resolution = None  # what they were rounded to, if the times do not show it
at = []  # times at which to give the reliability
seed = 1
resamples = 199  # simulated samples in the goodness-of-fit test

# %% [markdown]
# ## 1. The data
#
# A unit is *censored* if it was still running when last seen. That is information too: it lasted at
# least so long. A failure found at an inspection, or whose time was rounded, is known only to lie
# in an *interval*. And a unit *enters late* if we began to watch it when it was already old, so
# that we never heard of the units like it that failed young.
#
# Check that the counts below are the ones you expect, and that anything assumed is true.

# %%
sample = data.read(file, warn=False, **options) if file else data.example("generator_fans")

# %% tags=["hide-input"]
if rounded:
    lower, upper, said = as_intervals(sample, rounded, resolution)
    sample = replace(sample, times=lower, upper=upper, assumptions=(*sample.assumptions, said))
if not file:
    say(
        "The example is the hours of service of 70 diesel generator fans, from W. Nelson, *Applied "
        "Life Data Analysis* (1982). Our copy comes from the R package survival."
    )
say(f"**{plain(sample.name)}**\n\n" + "\n".join(f"- {plain(line)}" for line in sample.account))
for assumption in sample.assumptions:
    say(f"> ⚠ **Assumed: {plain(assumption)}**")

# %% [markdown]
# ## 2. Which model?
#
# A *plain* law, such as `Weibull`, describes a unit as a whole. A *compound* law supposes that the
# unit has a random number of components. It is a `Minimum` if the unit fails with its first
# component, and a `Maximum` if it lasts until the last one fails.
#
# We fit each model by maximum likelihood: we find the parameters under which the data are most
# probable. A model with more parameters can always fit a little better, so we compare the models by
# Akaike's criterion, AIC = 2 × parameters − 2 × log-likelihood. Lower is better, and ΔAIC is the gap
# to the first model. Among many compounds one often leads by luck, so we prefer a compound only if it
# leads the best plain law by 4 or more. And we pass over Lindley's law and its compounds if we can,
# because their answers change when the same data are written in days instead of hours.

# %%
ranking = rank(sample, models=models)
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
# ## 3. How long do units last?
#
# The *B10 life* is the time by which a tenth of the units have failed, and the *median* is the time
# by which half have. We take both from the preferred model.
#
# That model's own 95% interval would be too confident, because we chose the model from the same data.
# Others may fit almost as well and yet predict a different life. So the interval that we quote spans
# those of all the *plausible* models: the ones that could have been preferred, and whose AIC is
# within 2 of the best of them. A life marked † lies outside the ages in the data, so it rests on the
# models alone.

# %% [markdown] tags=["notebook-only"]
# `life` gives an estimate and its interval as text, and `quantile_interval` gives the two numbers.

# %% tags=["notebook-only"]
ranking.life(0.1)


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
if len(rows) > 1:
    say(
        "The first row is the answer to quote, and the others show each model alone. Plausible "
        f"here: {'; '.join(ranking.plausible)}."
    )
    rows = {"**allowing for the choice of model**": ranking, **rows}
table({"model": name} | lives(result) for name, result in rows.items())

# %% [markdown]
# ## 4. The fitted curves
#
# Survival can also be estimated with no model at all. For exact times that gives the steps of Kaplan
# and Meier, and for intervals the curve of Turnbull. We draw the fitted models over it.

# %%
figure, ax = panels()
ranking.plot("survival", ax)
png = picture(
    figure,
    alt="The fitted survival curves over the model-free estimate.",
    caption="A good model stays near the thin line, which is the data's own survival curve.",
)
# %% tags=["hide-input"]
if ax.collections:
    say("The grey band is the 95% margin of error of the steps. A good model stays inside it.")
elif any(box.get_width() > np.ptp(ax.get_xlim()) / 50 for box in ax.patches):
    say("Within each grey box, the data say how far the thin line falls, but not when.")

# %% [markdown]
# Early failures are crowded into a corner of that picture, yet they set the B10 life. *Weibull
# probability paper* spreads them out. Its axes are stretched so that every Weibull law is a straight
# line, whose slope is the shape. A slope below 1 means that weak units fail early, and a slope above
# 1 means wear. A bend suggests two causes of failure. (If units entered late, even a Weibull law
# bends at the left, since the picture counts only later failures.)

# %%
figure, ax = panels(height=3.6)
ranking.plot("weibull", ax)
png = picture(
    figure,
    alt="The failures as points on Weibull probability paper, with the fitted models as lines.",
    caption="Points above a line are failures that came sooner than that model expects. The first "
    "few always scatter.",
)

# %% [markdown]
# ## 5. Hazards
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
png = picture(
    figure, "The observed failure rate as steps, with the fitted hazards as curves.", caption
)

# %% [markdown]
# ## 6. Does the model fit at all?
#
# The best of a list may still be wrong. To test a model, we add up the squared gaps between the
# failures that it expects and those that were seen. How large a sum is too large? To find out, we
# simulate samples from the model, observe them as the data were observed, and fit each one again.
# The *p-value* is the share of those samples that lie at least as far from their own fit as the data
# do from theirs. Below 0.05, distrust the model.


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
# ## 7. Fitting one law
#
# If you already know which law you want, give it to `fit`. Here is the Weibull law for the generator
# fans. The interval for its shape holds 1, and a Weibull law of shape 1 is exponential. So these data
# give no sign that the fans wear out.

# %% tags=["notebook-only"]
fans = data.example("generator_fans")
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
# compounds and the Weibull law all describe that about equally well. The data cannot say which of
# their stories is true, and none of them knows that mines became safer over the years.
