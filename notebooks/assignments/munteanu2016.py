# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] formerly=["# Assignment: a system with an odd number of components"]
# # Practice sheet: a system with an odd number of components
#
# This goes with B. Gh. Munteanu, “The Min-Pareto Power Series Distributions of Lifetime” (2016). You
# do not need the paper.
#
# This sheet is for practice, not credit: everyone has the same problem, and its solutions are public.
#
# **Aims.** Derive and simulate a new power-series system; apply Pearson's test properly; expose a
# wrong formula for a mean; build an EM algorithm.
#
# **Prerequisites.** Cdfs and densities, Bayes' rule, maximum likelihood, and basic NumPy.
#
# **Time.** About two hours, for 20 marks.
#
# **Setting up.** You need the package file from your instructor, whose name starts with
# `lifelib_papers` and ends in `.whl`. Below, put its name in place of `FILE.whl`.
#
# - *In Colab*, open the Files pane on the left, and upload the package file. Then run
#   `%pip install --upgrade FILE.whl` in a new cell. Colab forgets both when its runtime ends, so do
#   this each time that you come back. To hand in your work, download the notebook as `.ipynb` from
#   the File menu.
# - *On your own computer*, you need Python 3.11 or later. In a terminal, run
#   `python -m pip install jupyterlab FILE.whl`, and then `python -m jupyterlab`.
#
# **Do not run `pip install lifelib`**: that is an unrelated actuarial package. The first code cell
# tells you if you have the wrong package, or an old one, and what to type.
#
# **Further reading.** The paper's notebook, `notebooks/munteanu2016.ipynb`, derives and tests its
# results. To get it, run `python -m lifelib reproduce --paper munteanu2016 --out papers`, and look in
# `papers`.
#
# **How to work.** Replace each `raise NotImplementedError()` with your code, and run the check below
# it. The marking also tries other numbers, but no other kind of case, so write general functions.
# Numbers must be right to 0.01%, unless the question says otherwise. A question earns all its marks
# or none. The checks mark your code, not the working that led to it. Add cells freely, but do not
# change the checks. Keep to NumPy, SciPy, Matplotlib and SymPy, and do not use `input()`. Before you
# hand in this file, restart the kernel and run it from the top. If you import a `.py` file of your
# own, hand that in too.
#
# **The system.** Its number of components $Z$ is always odd, a count that the paper does not treat:
#
# $$P(Z = z) = \frac{\Theta^z}{z!\,\sinh\Theta}, \qquad z = 1, 3, 5, \dots$$
#
# The components are independent, and each survives past $x \ge 1$ with probability $s = x^{-\alpha}$.
# They are in series, so the system's lifetime $V$ is the least of theirs.

# %% formerly=["1bac6e25", "e609a864", "c0f04e17"] nbgrader={"grade": false, "grade_id": "munteanu2016-setup", "locked": true, "schema_version": 3, "solution": false}
try:
    import lifelib
except ModuleNotFoundError:
    _fault = "lifelib is not installed."
else:
    if not hasattr(lifelib, "Minimum"):
        _fault = (
            "The installed lifelib is not ours: an unrelated actuarial package has the same name. "
            "First run `%pip uninstall -y lifelib lifelib-papers`."
        )
    elif [int(part) for part in lifelib.__version__.split(".")[:2]] < [0, 4]:
        _fault = f"Your lifelib is version {lifelib.__version__}, and this notebook needs 0.4."
    else:
        _fault = ""
if _fault:
    raise ImportError(
        f"{_fault} Put your instructor's package file, lifelib_papers-….whl, beside this notebook "
        "(in Colab, upload it in the Files pane). With its name for FILE.whl, run "
        "`%pip install --upgrade FILE.whl`, and then restart the kernel. "
        "Do not run `pip install lifelib`."
    )

import numpy as np
from scipy import optimize, stats

from lifelib.classroom import check_close, check_draws, check_independent, check_share, check_that

# %% [markdown] formerly=["## Question 1: derive a law (2 marks)"]
# ## Question 1: find a law (2 marks)
#
# Find $P(V > x)$ in closed form. `x` may be an array, with every value at least 1.


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q1-answer", "locked": false, "schema_version": 3, "solution": true}
def survival(x, alpha, Theta):
    ### BEGIN SOLUTION
    return np.sinh(Theta * x**-alpha) / np.sinh(Theta)
    ### END SOLUTION


# %% formerly=["4c6d550e", "06fab470"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q1", "locked": true, "points": 2, "schema_version": 3, "solution": false}
_x = np.array([1, 1.05, 1.4, 3])
_hint = "Find the chance given Z = z first. At x = 1 the answer must be 1."
check_close(survival(_x.copy(), 0.7, 0.45), [1, 0.9642999, 0.7803035, 0.4514391], _hint)
check_close(survival(_x.copy(), 5, 6.3), [1, 0.2556788, 0.005355652, 9.522679e-05], _hint)
### BEGIN HIDDEN TESTS
# Case: other parameters
_x, _z = np.array([1.2, 2.1]), np.arange(1, 80, 2)[:, None]
_P = stats.poisson.pmf(_z, 2.8)
check_close(survival(_x.copy(), 1.6, 2.8), np.sum(_P * _x ** (-1.6 * _z), axis=0) / _P.sum(), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 2: write a sampler (3 marks)
#
# Return an array of `size` independent draws of $V$, using the NumPy generator `rng`. Any exact
# method will do. It should make 20,000 draws within a few seconds.


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q2-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_V(rng, size, alpha, Theta):
    ### BEGIN SOLUTION
    s = np.arcsinh(rng.random(size) * np.sinh(Theta)) / Theta
    return s ** (-1 / alpha)
    ### END SOLUTION


# %% formerly=["e38e00c9", "70f97f47"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q2", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_rng, _shares = np.random.default_rng(1), [0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999]
for _parameters, _times in [
    ((0.7, 0.9), [1.001138, 1.06054, 1.4061, 2.3625, 6.097, 59.88, 16000]),
    ((5, 6.3), [1.0000318, 1.001636, 1.009392, 1.02359, 1.05096, 1.1377, 1.879]),
]:
    _hint = f"Here (α, Θ) = {_parameters}. Does each system get its own count, with the stated law?"
    _draws = check_draws(draw_V(_rng, 20_000, *_parameters), 20_000, None, _hint)
    for _time, _share in zip(_times, _shares, strict=True):
        check_share(_draws <= _time, _share, f"That is the share up to {_time}. {_hint}")
    check_independent(_draws, "Return them as they come, and use each random number once.")
_calls = [check_draws(draw_V(_rng, 301, *_parameters), 301, None, _hint) for _ in range(20)]
check_that(len(np.unique(_calls)) > 4500, "Draws repeat. Make every one afresh, from `rng`.")
_below = np.sum(_calls <= np.median(_calls), axis=1)  # chance alone makes it vary by about 9
check_that(_below.std() > 2.8, "The draws are spread too evenly to be independent.")
### BEGIN HIDDEN TESTS
# Case: other parameters
_draws = draw_V(_rng, 2000, 1.6, 2.8)
check_draws(_draws, 2000, lambda x: 1 - np.sinh(2.8 * x**-1.6) / np.sinh(2.8), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a sampler (3 marks)
#
# Return the p-value of Pearson's chi-square test that `draws` come from `cdf`. The rising array
# `cuts` divides the axis into `len(cuts) + 1` cells, the first and last of them unbounded. Do not merge
# any cells. The law's parameters were chosen before the draws were made. (The paper, in that same
# situation, takes off four degrees of freedom, presumably one for each parameter. Decide whether you
# should.)


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def pearson_p_value(draws, cuts, cdf):
    ### BEGIN SOLUTION
    observed = np.bincount(np.searchsorted(cuts, draws), minlength=len(cuts) + 1)
    expected = len(draws) * np.diff([0, *cdf(cuts), 1])
    return stats.chi2.sf(np.sum((observed - expected) ** 2 / expected), len(cuts))
    ### END SOLUTION


# %% formerly=["9dabbdbc", "d829d359"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_draws = np.repeat([0.5, 0.1, 1.5, 0.8, 2.7], [43, 58, 49, 37, 23])
_hint = "Do your expected counts add up to the number of draws? Check the degrees of freedom too."
_found = pearson_p_value(_draws[:190].copy(), np.array([0.4, 1.2]), lambda x: 1 - np.exp(-1.1 * x))
check_close(_found, 0.3034237, _hint)
_found = pearson_p_value(_draws, np.array([0.3, 0.6, 1.1, 2, 3.6]), stats.expon.cdf)
check_close(_found, 0.1069415, f"Here the last cell is empty. {_hint}")
### BEGIN HIDDEN TESTS
# Case: another cdf, other cuts and a random sample
_draws, _cuts = np.random.default_rng(3).gamma(2, 1, 900), np.linspace(0.4, 5, 8)
_seen = np.histogram(_draws, [0, *_cuts, np.inf])[0]
_p = stats.chisquare(_seen, 900 * np.diff(stats.gamma.cdf([0, *_cuts, np.inf], 2))).pvalue
check_close(pearson_p_value(_draws, _cuts, stats.gamma(2).cdf), _p, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 4: catch an error in the paper (3 marks)
#
# Let the count be binomial$(n, p)$, given that it is not zero, and write $q = 1 - p$. The paper's
# equation (12) gives the mean lifetime, for $\alpha > 1$, as
#
# $$\frac{np\alpha}{1 - q^n}\sum_{z=1}^n
# \frac{(-1)^{z-1}\binom{n}{z-1}(z-1)!\,(\alpha p)^{z-1}}{(\alpha - 1)(2\alpha - 1)\cdots(z\alpha - 1)}.$$
#
# Write the true mean. Then give the evidence that (12) cannot be it: no lifetime is below 1, so find
# the value of $p$, between 0.01 and 0.6, at which (12) falls to 1. That value need be right
# only to 1%.


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q4-answer", "locked": false, "schema_version": 3, "solution": true}
def true_mean(alpha, n, p):
    ### BEGIN SOLUTION
    z = np.arange(1, n + 1)
    return np.average(z * alpha / (z * alpha - 1), weights=stats.binom.pmf(z, n, p))
    ### END SOLUTION


def p_where_it_falls_to_one(alpha, n):
    ### BEGIN SOLUTION
    def printed(p):
        total, term = 0, 1 / (alpha - 1)
        for z in range(1, n + 1):
            total += term
            term *= -(n - z + 1) * alpha * p / ((z + 1) * alpha - 1)
        return n * p * alpha / (1 - (1 - p) ** n) * total

    return optimize.brentq(lambda p: printed(p) - 1, 0.01, 0.6)
    ### END SOLUTION


# %% formerly=["82ee4a03", "10e52e36"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q4", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_hint = "Condition on the count, which is never zero. With n = 1 the mean is α/(α - 1)."
check_close(true_mean(2.6, 3, 0.15), 1.563292, _hint)
check_close(true_mean(12, 5, 0.7), 1.027728, _hint)
_hint = "Code (12) as it stands, and try optimize.brentq."
check_close(p_where_it_falls_to_one(9.5, 3), 0.19831, _hint, rtol=1e-2)
check_close(p_where_it_falls_to_one(20, 5), 0.094418, _hint, rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: other parameters, in true_mean
_z = np.arange(1, 5)
_mean = np.average(stats.pareto.mean(7 * _z), weights=stats.binom.pmf(_z, 4, 0.35))
check_close(true_mean(7, 4, 0.35), _mean, "")
# Case: other parameters, in p_where_it_falls_to_one
_p = np.linspace(0.01, 0.6, 6000)[:, None]
_steps = np.where(_z > 1, (_z - 6) * 14 * _p, 1) / (14 * _z - 1)
_means = 4 * _p * 14 / (1 - (1 - _p) ** 4) * np.cumprod(_steps, axis=1)
check_close(p_where_it_falls_to_one(14, 4), _p[np.argmax(_means.sum(axis=1) < 1), 0], "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 5: the E-step (3 marks)
#
# Back to the odd count. A system failed at time $x$. What is the mean of its number of components,
# $E(Z \mid V = x)$? `x` may be an array.


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q5-answer", "locked": false, "schema_version": 3, "solution": true}
def mean_count_given(x, alpha, Theta):
    ### BEGIN SOLUTION
    t = Theta * x**-alpha
    return 1 + t * np.tanh(t)
    ### END SOLUTION


# %% formerly=["22f6e13d", "86182e38"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q5", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_x = np.array([1, 1.05, 1.4, 3])
_hint = "You know that V = x, not that V > x. Which likelihood does Bayes' rule then need?"
check_close(mean_count_given(_x.copy(), 0.7, 0.45), [1.189855, 1.178044, 1.121357, 1.042877], _hint)
check_close(mean_count_given(_x.copy(), 5, 6.3), [7.299958, 5.935706, 1.966062, 1.000672], _hint)
### BEGIN HIDDEN TESTS
# Case: other parameters
_x, _z = np.array([1.2, 2.1]), np.arange(1, 80, 2)[:, None]
_P = stats.poisson.pmf(_z, 2.8) * _z * _x ** (-1.6 * _z)
check_close(mean_count_given(_x.copy(), 1.6, 2.8), np.sum(_z * _P, axis=0) / _P.sum(axis=0), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 6: estimate (3 marks)
#
# Return the maximum-likelihood estimates `(alpha, Theta)` from an array of lifetimes. EM is one way.
# Fill in the counts by Question 5, and maximise the likelihood as if they had been seen. Repeat, from
# $\alpha = 1$ and $\Theta = 2$, for a few thousand steps. Your log-likelihood must come within 0.1
# of the peak, in a few seconds for 3,000 lifetimes.


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q6-answer", "locked": false, "schema_version": 3, "solution": true}
def estimate(times):
    ### BEGIN SOLUTION
    alpha, Theta, log_x = 1.0, 2.0, np.log(times)
    for _ in range(2000):
        t = Theta * np.exp(-alpha * log_x)
        z = 1 + t * np.tanh(t)
        alpha = times.size / (z @ log_x)
        Theta = optimize.brentq(lambda T, mean: T / np.tanh(T) - mean, 1e-9, 100, z.mean())
    return alpha, Theta
    ### END SOLUTION


# %% formerly=["fef5a518", "073b7b6c"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q6", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_spread = stats.expon.ppf((np.random.default_rng(4).permutation(3000) + 0.5) / 3000)
for _times, _peak, _curvature in [
    (np.exp(_spread**1.3 / 8), (4.3848, 2.3130), [[977.9, 757.5], [757.5, 736.2]]),
    (np.exp(_spread**1.2 / 1.2), (0.8000, 1.8169), [[1076.8, 611.7], [611.7, 459.2]]),
]:
    _found = check_draws(estimate(_times), 2, None, "Return alpha and Theta.")
    _off = np.log(_found / _peak)
    check_that(
        _off @ _curvature @ _off < 0.105,  # how far below the peak, to within 5%
        f"The peak is at {_peak}, but you gave {_found}. Does every step raise the likelihood?",
    )
### BEGIN HIDDEN TESTS
# Case: a random sample from other parameters
_x = (np.arcsinh(np.random.default_rng(4).random(2500) * np.sinh(2.2)) / 2.2) ** (-1 / 1.9)


def _loss(v):
    density = v[0] * v[1] * _x ** -v[0] * np.cosh(v[1] * _x ** -v[0]) / np.sinh(v[1])
    return -np.sum(np.log(density))


_least = optimize.minimize(_loss, (1.9, 2.2), method="Nelder-Mead").fun
check_that(_loss(np.array(list(estimate(_x.copy())), float)) < _least + 1, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 7: explain (3 marks)
#
# The paper stops EM as soon as no parameter moves by more than $\varepsilon$ in a step. Why can that
# stop far from the maximum in models like this one, and what would you check instead? Answer in at
# most 120 words.
#
# *Rubric.* One mark for why the two parameters are hard to tell apart; one for why EM's steps are
# then small; one for a better check.

# %% [markdown] nbgrader={"grade": true, "grade_id": "munteanu2016-Q7", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# The least of $z$ Pareto lifetimes depends only on $z\alpha$, so many sturdy components look like few
# frail ones, and the likelihood is a long ridge. Along it the data say little about the counts, so
# the E-step mostly returns what the current parameters imply, and the M-step hardly moves. A small
# step then means slow progress, not arrival. Check the gradient of the observed log-likelihood against
# its curvature, or compare with a direct optimiser started elsewhere.
# ### END SOLUTION
