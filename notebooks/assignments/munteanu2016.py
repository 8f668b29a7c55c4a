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
# It is for practice, not for credit: everyone has the same problem, and the solutions are public.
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
# it. The marking tries other cases, to the same tolerance as the check that you see, so write general
# functions. Numbers must be right to 0.01%, unless the question says otherwise. A question earns all
# its marks or none. Add cells freely, but do not change the checks. Keep to NumPy, SciPy, Matplotlib
# and SymPy, and do not use `input()`. Before you hand in this file, restart the kernel and run it
# from the top. If you import a `.py` file of your own, hand that in too.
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
check_close(
    survival(np.array([1.0, 2.0]), 2, 3),
    [1, 0.0820849],
    "Find the chance given Z = z first. At x = 1 the answer must be 1.",
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _alpha, _Theta in (0.7, 0.5), (5, 6):
    _x, _z = np.array([1.05, 1.4, 3.0]), np.arange(1, 80, 2)[:, None]
    _P = stats.poisson.pmf(_z, _Theta)
    check_close(
        survival(_x, _alpha, _Theta), np.sum(_P * _x ** (-_alpha * _z), axis=0) / _P.sum(), ""
    )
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
_hint = "Does each system get a count of its own, with the stated law? No lifetime is below 1."
_draws = check_draws(draw_V(np.random.default_rng(1), 20_000, 2, 3), 20_000, None, _hint)
check_share(_draws > 2, 0.0820849, _hint)
check_independent(_draws, "Return them as they come, and use each random number once.")
### BEGIN HIDDEN TESTS
# Case: other parameters, where the whole law is tested, tails and all
for _alpha, _Theta in (0.7, 0.9), (5, 6):
    _draws = draw_V(np.random.default_rng(2), 20_000, _alpha, _Theta)
    check_draws(
        _draws, 20_000, lambda x, a=_alpha, T=_Theta: 1 - np.sinh(T * x**-a) / np.sinh(T), ""
    )
# Case: a second call, or another size (every draw should be new)
_rng = np.random.default_rng(5)
_draws = [check_draws(draw_V(_rng, _m, 2, 3), _m, None, "") for _m in (3000, 3000, 7)]
check_that(len(np.unique(np.concatenate(_draws))) > 4500, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a sampler (3 marks)
#
# Return the p-value of Pearson's chi-square test that `draws` come from `cdf`. The rising array
# `cuts` divides the axis into `len(cuts) + 1` cells, the first and last of them unbounded. The law's
# parameters were chosen before the draws were made. (The paper, in that same situation, takes off one
# degree of freedom for each of its four parameters. Decide whether you should.)


# %% nbgrader={"grade": false, "grade_id": "munteanu2016-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def pearson_p_value(draws, cuts, cdf):
    ### BEGIN SOLUTION
    observed = np.bincount(np.searchsorted(cuts, draws), minlength=len(cuts) + 1)
    expected = len(draws) * np.diff([0, *cdf(cuts), 1])
    return stats.chi2.sf(np.sum((observed - expected) ** 2 / expected), len(cuts))
    ### END SOLUTION


# %% formerly=["9dabbdbc", "d829d359"] nbgrader={"grade": true, "grade_id": "munteanu2016-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_draws = np.repeat([0.1, 0.3, 0.5, 0.7, 0.85, 0.95], [25, 15, 22, 18, 14, 6])
check_close(
    pearson_p_value(_draws, np.array([0.2, 0.4, 0.6, 0.8, 0.9]), lambda x: x),
    0.296610,
    "Do your expected counts add up to the number of draws? Check the degrees of freedom too.",
)
### BEGIN HIDDEN TESTS
# Case: another cdf and other cuts, with draws in no order and a cell that may be empty
for _cuts in np.array([0.3, 1, 2.5]), np.linspace(0.2, 6, 11):
    _draws = np.minimum(np.random.default_rng(3).exponential(1, 900), 5.9)
    _seen = np.histogram(_draws, [0, *_cuts, np.inf])[0]
    _p = stats.chisquare(_seen, 900 * np.diff(stats.expon.cdf([0, *_cuts, np.inf]))).pvalue
    check_close(pearson_p_value(_draws, _cuts, stats.expon.cdf), _p, "")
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
check_close(
    true_mean(10, 4, 0.1),
    1.10202,
    "Condition on the count, which is never zero. With n = 1 the mean is α/(α - 1).",
)
check_close(
    p_where_it_falls_to_one(10, 4),
    0.180666,
    "Code (12) as it stands, and try optimize.brentq.",
    rtol=1e-2,
)
### BEGIN HIDDEN TESTS
# Case: other parameters, in true_mean
for _alpha, _n, _p in (12, 3, 0.5), (20, 5, 0.2):
    _z = np.arange(1, _n + 1)
    check_close(
        true_mean(_alpha, _n, _p),
        np.average(stats.pareto.mean(_z * _alpha), weights=stats.binom.pmf(_z, _n, _p)),
        "",
    )
# Case: other parameters, in p_where_it_falls_to_one
for _alpha, _n in (12, 3), (20, 5):
    _z, _p = np.arange(1, _n + 1), np.linspace(0.01, 0.6, 60_000)[:, None]
    _steps = np.where(_z > 1, (_z - _n - 2) * _alpha * _p, 1) / (_z * _alpha - 1)
    _means = _n * _p * _alpha / (1 - (1 - _p) ** _n) * np.cumprod(_steps, axis=1)
    _root = _p[np.argmax(_means.sum(axis=1) < 1), 0]
    check_close(p_where_it_falls_to_one(_alpha, _n), _root, "", rtol=1e-2)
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
check_close(
    mean_count_given(np.array([1.0, 2.0]), 2, 3),
    [3.985164, 1.476362],
    "You know that V = x, not that V > x. Which likelihood does Bayes' rule then need?",
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _alpha, _Theta in (0.7, 0.5), (5, 6):
    _x, _z = np.array([1.05, 1.4, 3.0]), np.arange(1, 80, 2)[:, None]
    _P = stats.poisson.pmf(_z, _Theta) * _z * _x ** (-_alpha * _z)
    check_close(mean_count_given(_x, _alpha, _Theta), np.sum(_z * _P, axis=0) / _P.sum(axis=0), "")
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
_times = np.exp(stats.expon.ppf((np.arange(3000) + 0.5) / 3000) ** 1.3 / 5)
_found = check_draws(estimate(_times.copy()), 2, None, "Return alpha and Theta.")
_off = np.log(abs(_found) / [2.7405, 2.3130])
_short = _off @ [[978, 757.5], [757.5, 736]] @ _off  # how far below the peak, to within 5%
check_that(
    _short < 0.105,
    f"The peak is at (2.7405, 2.3130), but you gave {_found}. Does every step raise the likelihood?",
)
### BEGIN HIDDEN TESTS
# Case: samples from other parameters, where the log-likelihood must also be that near its peak
for _truth in (0.8, 2.0), (4.0, 2.5):
    _x = (np.arcsinh(np.random.default_rng(4).random(3000) * np.sinh(_truth[1])) / _truth[1]) ** (
        -1 / _truth[0]
    )

    def _loss(v, x=_x):
        return -np.sum(
            np.log(v[0] * v[1] * np.cosh(v[1] * x ** -v[0]) / np.sinh(v[1])) - v[0] * np.log(x)
        )

    check_that(
        _loss(np.array(list(estimate(_x.copy())), float))
        < optimize.minimize(_loss, _truth, method="Nelder-Mead").fun + 0.11,
        "",
    )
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
