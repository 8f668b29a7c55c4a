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
# The four papers never touch real data. Here we fit their models to some, and ask whether a system
# with a random number of components describes the failures any better than a plain lifetime does.

# %% [markdown] tags=["notebook-only"]
# To use your own data, set `file` below, or run `lifelib fit failures.csv --report report.html`.
# `options` settles anything that the file leaves unclear, as in `{"time": "hours"}`.

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np

from lifelib import Maximum, Minimum, data, goodness_of_fit, rank
from lifelib.fitting import as_intervals, model_free
from lifelib.paper import panels, picture, plain, say, table

# %% tags=["parameters"]
file = ""  # empty for the two examples
options = {}
models = None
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


# %% tags=["hide-input"]
def known(sample):
    """What is known of each unit besides its time, as the fitting functions take it."""
    return {"censored": sample.censored, "upper": sample.upper, "entry": sample.entry}


def unrounded(sample, way, step=None):
    lower, upper, said = as_intervals(sample.times, way, step, **known(sample))
    return replace(sample, times=lower, upper=upper, assumptions=(*sample.assumptions, said))


if file:
    sample = data.read(file, warn=False, **options)
    samples = [unrounded(sample, rounded, resolution) if rounded else sample]
else:
    samples = [data.example("generator_fans"), unrounded(data.example("coal_mining"), "nearest")]
    say(
        "There are two examples. The first is the hours of service of 70 diesel generator fans, from "
        "W. Nelson, *Applied Life Data Analysis* (1982). The second is the days between British "
        "coal-mining disasters from 1851 to 1962, from R. G. Jarrett, *Biometrika* 66 (1979). Two "
        "fell on one day, and most laws cannot fit a gap of exactly zero, so we take each gap to be "
        "known to the nearest day. Our copies come from the R packages survival and boot."
    )

for sample in samples:
    say(f"**{plain(sample.name)}**\n\n" + "\n".join(f"- {plain(line)}" for line in sample.account))
    for assumption in sample.assumptions:
        say(f"> ⚠ **Assumed: {plain(assumption)}**")

# %% [markdown]
# ## 2. Which model?
#
# Let one component survive past time *x* with probability *S*(*x*), and let *G* be the generating
# function of the number of components. Then
#
# - a series system, `Minimum`, survives with probability *G*(*S*(*x*));
# - a parallel system, `Maximum`, survives with probability 1 − *G*(1 − *S*(*x*)).
#
# We fit twenty such compounds and nine plain laws by maximum likelihood, and rank them by
# AIC = 2 × parameters − 2 × log-likelihood. Lower is better, and ΔAIC is the gap to the first. With
# so many compounds, one often leads by luck, so we prefer it only if it leads by 4 or more.

# %% tags=["hide-input"]
rankings = {sample: rank(sample, models=models) for sample in samples}

# %% [markdown]
# Each table shows the five best models, with the best plain law and the best compound. In brackets
# are 95% intervals from the profile likelihood. An arrow marks a parameter whose best value is an
# end of its range.


# %% tags=["hide-input"]
def contenders(ranking):
    """The best plain law, the best compound and the preferred model, best first."""
    fits = ranking.fits
    compounds = [name for name in fits if isinstance(fits[name].distribution, Minimum | Maximum)]
    return {name: fits[name] for name in fits if name in ranking.contenders + compounds[:1]}


def introduce(sample):
    """With one file, there is no need to repeat its name."""
    if len(samples) > 1:
        say(f"**{plain(sample.name)}**")


for sample, ranking in rankings.items():
    introduce(sample)
    say(f"> **Conclusion.** {plain(ranking.conclusion)}")
    for warning in ranking.warnings:
        say(f"> ⚠ **{plain(warning)}**")
    first = next(iter(ranking.fits.values()))
    shown = {
        name: result
        for place, (name, result) in enumerate(ranking.fits.items())
        if place < 5 or name in contenders(ranking)
    }
    table(
        {
            "model": name,
            "ΔAIC": f"{round(result.aic - first.aic, 2) + 0:.2f}",
            "estimates": "<br>".join(result.estimates()).replace(" to ", "&nbsp;to&nbsp;"),
        }
        for name, result in shown.items()
    )
    notes = {}
    for name, note in [
        *((name, result.message) for name, result in shown.items()),
        *((name, f"Skipped: {why}.") for name, why in ranking.skipped.items()),
    ]:
        notes.setdefault(note, []).append(name)
    notes.pop("", None)
    if notes:
        say("\n".join(f"- *{', '.join(names)}.* {plain(note)}" for note, names in notes.items()))

# %% [markdown]
# ## 3. How long do units last?
#
# The B10 life is the time by which a tenth of the units have failed, and the median the time by which
# half have. Each comes with its 95% interval. A value marked † lies outside the ages in the data, so
# it rests on the model alone: models that fit equally well may disagree there.


# %% tags=["hide-input"]
def lives(result):
    cells = {"B10 life": result.life(0.1), "median": result.life(0.5)}
    cells |= {f"reliability at {time:g}": result.reliability(time) for time in at}
    return {head: cell.replace(" (", "<br>(") for head, cell in cells.items()}


for sample, ranking in rankings.items():
    introduce(sample)
    table(
        {"model": name} | lives(result)
        for name, result in contenders(ranking).items()
        if result.status != "not converged" or name == ranking.preferred
    )

# %% [markdown]
# ## 4. The fitted curves
#
# Survival can also be estimated with no model at all. For exact times that gives the steps of Kaplan
# and Meier, and for intervals those of Turnbull. A good model follows the steps.


# %% tags=["hide-input"]
def curve_of(sample):
    """Turnbull's curve is slow to find, and 20,000 units draw it as well as more would."""
    some = np.random.default_rng(seed).permutation(sample.times.size)
    some = some if sample.upper is None else some[:20_000]
    columns = {key: column[some] for key, column in known(sample).items() if column is not None}
    return model_free(sample.times[some], **columns)


def last_age(sample):
    bounds = np.r_[sample.times, [] if sample.upper is None else sample.upper]
    return bounds[np.isfinite(bounds)].max()


def corners(curve, heights, end):
    """A line that is level between steps, and crosses each of them."""
    x = np.r_[curve.start, np.c_[curve.low, curve.high].ravel(), end]
    every = max(x.size // 4000, 1) | 1
    return x[::every], np.repeat(np.r_[1, heights], 2)[::every]


curves = {sample: curve_of(sample) for sample in samples}
for sample, ranking in rankings.items():
    curve, end = curves[sample], last_age(sample)
    introduce(sample)
    figure, ax = panels(xlabel="time, in the file's unit")
    if curve.band:
        (x, low), (_, high) = (corners(curve, side, end) for side in curve.band)
        ax.fill_between(x, low, high, color="0.88", linewidth=0)
        caption = "A good model stays inside the grey band, the 95% margin of the black steps."
    else:
        before = np.r_[1, curve.survival[:-1]]
        size = {"height": before - curve.survival, "width": curve.high - curve.low}
        if curve.low.size < 500:  # else the boxes are too small to see
            ax.bar(curve.low, bottom=curve.survival, align="edge", color="0.85", **size)
        caption = (
            "A good model stays near the black line. Where that slopes, in a grey box, the data say "
            "how far it falls but not when."
        )
    ax.plot(*corners(curve, curve.survival, end), "k-", linewidth=1, label=curve.name)
    grid = np.linspace(curve.start, end, 400)
    for name, result in contenders(ranking).items():
        law = result.distribution
        ax.plot(grid, np.exp(law.logsf(grid) - law.logsf(curve.start)), label=name)
    ax.set(ylabel="share surviving")
    ax.use_sticky_edges = False
    figure.legend(loc="outside upper left", ncols=2)
    if curve.start:
        caption += f" Units entered late, so all curves are for those alive at {curve.start:g}."
    alt = f"The fitted survival curves over the model-free estimate, {curve.name}."
    picture(figure, alt, caption)

# %% [markdown]
# Early failures are crowded into a corner of that picture, yet they set the B10 life. A probability
# plot spreads them out. Each point takes a step of the model-free curve, and sets its time against
# the time by which the preferred model expects as many failures.

# %% tags=["hide-input"]
for sample, ranking in rankings.items():
    curve, law = curves[sample], ranking.fits[ranking.preferred].distribution
    before = np.r_[1, curve.survival[:-1]]
    level = np.where(curve.low == curve.high, (before + curve.survival) / 2, curve.survival)
    steps = np.flatnonzero((curve.high > 0) & (level > 0))
    steps = steps[np.unique(np.linspace(0, steps.size - 1, min(steps.size, 400)).astype(int))]
    predicted, observed = law.isf(level[steps] * law.sf(curve.start)), curve.high[steps]
    if not (np.isfinite(predicted) & (predicted > 0)).any():
        say(f"{plain(sample.name)} has too few steps for this plot.")
        continue

    introduce(sample)
    figure, ax = panels(xlabel=f"time predicted by {ranking.preferred}")
    ax.loglog(predicted, observed, "o", markersize=4)
    ax.plot(observed[[0, -1]], observed[[0, -1]], "k-", linewidth=1)
    if observed[-1] < 30 * observed[0]:  # log axes would have few labels, and add little
        ax.set(xscale="linear", yscale="linear")
    else:
        ax.tick_params(which="minor", labelbottom=False, labelleft=False)
    ax.set(ylabel="time observed")
    caption = (
        "A good model keeps the points near the line. Points below it are failures that came sooner "
        "than predicted. The first few always scatter."
    )
    alt = "Observed times against those of the fitted model, with the line on which they agree."
    picture(figure, alt, caption)

# %% [markdown]
# ## 5. Hazards
#
# The hazard is the rate of failure among the units still running. A rising hazard means wear, and
# argues for replacing units early. A falling one means that weak units are being weeded out. Over any
# stretch of time, the mean hazard is the fall in the logarithm of survival, divided by the length of
# the stretch. So the model-free curve gives it too.


# %% tags=["hide-input"]
def stretches(curve, failures):
    """The ends of a few stretches that share the curve's fall evenly, and the hazard in each."""
    alive = (curve.survival > 0) & (curve.high > curve.start)
    times, survival = curve.high[alive], curve.survival[alive]
    levels = np.linspace(1, survival.min(initial=1), np.clip(failures // 8, 2, 12) + 1)[1:]
    ends = np.unique(np.searchsorted(-survival, -levels)) if alive.any() else []
    edges = np.r_[curve.start, times[ends]]
    return edges, -np.diff(np.log(np.r_[1, survival[ends]])) / np.diff(edges)


for sample, ranking in rankings.items():
    edges, observed = stretches(curves[sample], np.sum(~sample.censored))
    introduce(sample)
    figure, ax = panels(xlabel="time, in the file's unit")
    if observed.size:
        ax.stairs(observed, edges, color="0.85", fill=True, label="observed")
        ax.set(ylim=(0, 2 * observed.max()))
    grid = np.linspace(edges[0], last_age(sample), 400)[1:]
    for name, result in contenders(ranking).items():
        ax.plot(grid, result.distribution.hazard(grid), label=name)
    ax.set(ylabel="failures per unit of time")
    ax.locator_params(axis="y", nbins=4)
    figure.legend(loc="outside upper left", ncols=2)
    caption = (
        "See whether the grey steps rise or fall, and whether the curves do the same. The steps are "
        "rough, and end where the failures do."
    )
    alt = "The observed failure rate as steps, with the hazards of the fitted models as curves."
    picture(figure, alt, caption)

# %% [markdown]
# ## 6. Does the model fit at all?
#
# The best of a list may still be wrong. So we add up the squared gaps between the failures that the
# model expects and those that were seen. A fitted curve hugs its own data, and a textbook table would
# be too kind to it. Instead we simulate samples from the fit, observe them as the data were observed,
# and refit each one. The p-value is the share that lie at least as far from their own fit. Below
# 0.05, distrust the model.


# %% tags=["hide-input"]
def tested(sample, result):
    try:
        test = goodness_of_fit(
            result, sample.times, **known(sample), resamples=resamples, random_state=seed
        )
    except ValueError as error:
        return {"p-value": "–", "reading": f"cannot be tested: {plain(error)}"}
    reading = "poor fit" if test.pvalue < 0.05 else "no evidence against it"
    return {
        "p-value": f"{test.pvalue:.3f}",
        "reading": f"{reading} ({test.units:,} units, {test.resamples} simulations)",
    }


for sample, ranking in rankings.items():
    introduce(sample)
    table({"model": name} | tested(sample, result) for name, result in contenders(ranking).items())

# %% [markdown]
# The test allows for the estimated parameters, but not for our having picked the best of many
# models. Every model here assumes that the units are independent and alike, and that when a unit
# entered, was inspected or was censored says nothing about its health. A mixture of good and
# defective units, or a failure rate that drifts over the years, breaks those assumptions.
