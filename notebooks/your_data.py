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
# # Fitting failure data
#
# The four papers never touch real data. Here we fit their models to some, and ask whether a system
# with a random number of components describes the failures any better than a plain lifetime does.

# %% [markdown] tags=["notebook-only"]
# To use your own data, set `file` below, or run `make fit DATA=failures.csv REPORT=report.html`.
# `options` settles anything that the file leaves unclear, as in `{"time": "hours"}`.

# %% tags=["hide-input"]
import warnings

import numpy as np
from scipy import stats

from lifelib import Maximum, Minimum, data, goodness_of_fit, rank
from lifelib.paper import panels, picture, plain, say, table

# %% tags=["parameters"]
file = ""  # empty for the two examples
options = {}
seed = 1
resamples = 199  # simulated samples in the goodness-of-fit test

# %% [markdown]
# ## 1. The data
#
# A unit is *censored* if it was still running when last seen. That is information too: it lasted at
# least so long. Check that the counts below are the ones you expect.

# %%
if file:
    samples = [data.read(file, **options)]
else:
    samples = [data.example("generator_fans"), data.example("coal_mining")]
    say(
        "There are two examples. The first is the hours of service of 70 diesel generator fans, from "
        "W. Nelson, *Applied Life Data Analysis* (1982). The second is the days between British "
        "coal-mining disasters from 1851 to 1962, from R. G. Jarrett, *Biometrika* 66 (1979); two "
        "fell on one day, so it holds a zero. Our copies come from the R packages survival and boot."
    )

for sample in samples:
    say(f"**{plain(sample.name)}**\n\n" + "\n".join(f"- {plain(line)}" for line in sample.account))

# %% [markdown]
# ## 2. Which model?
#
# Let one component survive past time *x* with probability *S*(*x*), and let *G* be the generating
# function of the number of components. Then
#
# - a series system, `Minimum`, survives with probability *G*(*S*(*x*));
# - a parallel system, `Maximum`, survives with probability 1 − *G*(1 − *S*(*x*)).
#
# We fit each model by maximum likelihood, and rank them by AIC = 2 × parameters − 2 ×
# log-likelihood. Lower is better, and a gap (ΔAIC) under 2 means little. The table shows the six
# best, and the best plain law and compound if they are not among them.


# %% tags=["hide-input"]
def is_compound(result):
    return isinstance(result.distribution, Minimum | Maximum)


def contenders(ranking):
    """The best plain law and the best compound, the better of them first."""
    best_of_kind = {is_compound(result): name for name, result in reversed(ranking.fits.items())}
    return {name: result for name, result in ranking.fits.items() if name in best_of_kind.values()}


rankings = {sample: rank(sample.times, censored=sample.censored) for sample in samples}
for sample, ranking in rankings.items():
    say(f"**{plain(sample.name)}.** {ranking.conclusion}")
    lowest = min(result.aic for result in ranking.fits.values())
    shown = {
        name: result
        for place, (name, result) in enumerate(ranking.fits.items())
        if place < 6 or name in contenders(ranking)
    }
    table(
        {
            "model": name,
            "ΔAIC": f"{result.aic - lowest:.2f}",
            "estimates (95% intervals)": "<br>".join(result.estimates()),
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
# The intervals come from the profile likelihood. One that reaches many powers of ten away is open on
# that side: the data set no limit there.
#
# ## 3. The fitted curves
#
# The Kaplan–Meier steps estimate survival without any model, and the grey band is their 95% margin
# at each time. A good model stays inside it. In the probability plot, each point sets a failure time
# against the time that the best model predicts for it. A good model keeps the points near the line.


# %% tags=["hide-input"]
def kaplan_meier(sample):
    """At up to 400 failure times: the estimate before and after, and Greenwood's margin."""
    estimate = stats.ecdf(stats.CensoredData.right_censored(sample.times, sample.censored)).sf
    failures = np.unique(sample.times[~sample.censored])
    times = (
        np.unique(np.quantile(failures, np.linspace(0, 1, 400), method="nearest"))
        if failures.size > 400
        else failures
    )
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore", RuntimeWarning
        )  # there is no margin where the estimate is 0
        band = estimate.confidence_interval(method="log-log")
    steps = np.r_[0, times, sample.times.max()]
    return (
        times,
        steps,
        estimate,
        [
            np.where(np.isnan(end.evaluate(steps)), estimate.evaluate(steps), end.evaluate(steps))
            for end in (band.low, band.high)
        ],
    )


for sample, ranking in rankings.items():
    times, steps, estimate, band = kaplan_meier(sample)
    figure, (left, right) = panels(2, xlabel="time, in the file's unit")
    left.fill_between(steps, *band, step="post", color="0.88")
    left.step(
        steps, estimate.evaluate(steps), "k-", where="post", linewidth=1, label="Kaplan–Meier"
    )
    grid = np.linspace(0, sample.times.max(), 400)
    for style, (name, result) in zip(["C0-", "C1--"], contenders(ranking).items(), strict=False):
        left.plot(grid, result.distribution.sf(grid), style, label=name)
    left.set(ylabel="share surviving")
    figure.legend(loc="outside upper left", ncols=3)

    best = next(iter(ranking.fits.values())).distribution
    times = times[times > 0]
    mid_step = (estimate.evaluate(times) + estimate.evaluate(np.nextafter(times, 0))) / 2
    right.loglog(best.isf(mid_step), times, "C0o", markersize=4)
    right.plot(times[[0, -1]], times[[0, -1]], "k-", linewidth=1)
    right.tick_params(which="minor", labelbottom=False, labelleft=False)
    right.set(xlabel="time predicted by the best model", ylabel="time observed")
    say(f"**{plain(sample.name)}**")
    picture(
        figure,
        "Left: the Kaplan–Meier estimate with the fitted survival curves. Right: observed against predicted failure times.",
    )

# %% [markdown]
# ## 4. Hazards
#
# The hazard is the rate of failure among the units still running. A rising hazard means wear, and
# argues for replacing units early. A falling one means that weak units are being weeded out. The
# steps show the failures for each unit of running time, in stretches with equal numbers of failures.

# %% tags=["hide-input"]
for sample, ranking in rankings.items():
    failures = sample.times[~sample.censored]
    stretches = int(np.clip(failures.size // 8, 2, 12))
    edges = np.unique(
        np.r_[0, np.quantile(failures, np.arange(1, stretches) / stretches), sample.times.max()]
    )
    exposure = np.diff([np.minimum(sample.times, edge).sum() for edge in edges])
    observed = np.histogram(failures, edges)[0] / exposure

    figure, ax = panels(xlabel="time, in the file's unit")
    ax.stairs(observed, edges, color="0.85", fill=True, label="observed")
    grid = np.linspace(0, edges[-1], 400)[1:]
    for style, (name, result) in zip(["C0-", "C1--"], contenders(ranking).items(), strict=False):
        ax.plot(grid, result.distribution.hazard(grid), style, label=name)
    ax.set(ylabel="failures per unit of time", ylim=(0, 2 * observed.max()))
    ax.legend(loc="upper right")
    say(f"**{plain(sample.name)}**")
    picture(
        figure,
        "The observed failure rate as steps, with the hazards of the fitted models as curves.",
    )

# %% [markdown]
# ## 5. How long do units last?
#
# The B10 life is the time by which a tenth of the units have failed, and the median the time by which
# half have. A value marked † lies beyond every time in the data, so it rests on the model alone.


# %% tags=["hide-input"]
def life(sample, result, share):
    value, (low, high) = result.distribution.ppf(share), result.quantile_interval(share)
    return f"{value:.5g} ({low:.5g} to {high:.5g})" + " †" * bool(value > sample.times.max())


for sample, ranking in rankings.items():
    say(f"**{plain(sample.name)}**")
    table(
        {
            "model": name,
            "B10 life (95% interval)": life(sample, result, 0.1),
            "median (95% interval)": life(sample, result, 0.5),
        }
        for name, result in contenders(ranking).items()
    )

# %% [markdown]
# ## 6. Does the model fit at all?
#
# The best of a list may still be wrong. So we add up the squared gaps between the fitted curve and
# Kaplan–Meier. A fitted curve hugs its own data, and a textbook table would be too kind to it. Instead
# we simulate samples from the fit, censor them as the data were, and refit each one. The p-value is
# the share that lie at least as far from their own fit. Below 0.05, distrust the model.


# %% tags=["hide-input"]
def tested(sample, result):
    try:
        test = goodness_of_fit(
            result, sample.times, censored=sample.censored, resamples=resamples, random_state=seed
        )
    except ValueError as error:
        return {"p-value": "–", "reading": f"cannot be tested: {plain(error)}"}
    reading = "poor fit" if test.pvalue < 0.05 else "no evidence against it"
    return {
        "p-value": f"{test.pvalue:.3f}",
        "reading": f"{reading} ({test.units:,} units, {test.resamples} simulations)",
    }


for sample, ranking in rankings.items():
    say(f"**{plain(sample.name)}**")
    table({"model": name} | tested(sample, result) for name, result in contenders(ranking).items())

# %% [markdown]
# The test allows for the estimated parameters, but not for our having picked the best of many
# models. Every model here assumes that the units are independent and alike, that the times are
# exact, and that a unit's being censored says nothing about its health. Coarsely rounded times, or
# a failure rate that drifts over the years, break those assumptions.
