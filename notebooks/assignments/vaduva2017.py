# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] formerly=["# Assignment: components that share one climate"]
# # Practice sheet: components that share one climate
#
# This goes with I. Văduva, “On a Particular Lifetime Distribution” (2017). You do not need the paper.
#
# This sheet is for practice, not credit: everyone has the same problem, and its solutions are public.
#
# **Aims.** Derive a lifetime law by mixing; simulate dependent components; test a sampler that has no
# mean; refute a published mean; estimate a parameter.
#
# **Prerequisites.** Cdfs and densities, conditional expectation, maximum likelihood, and basic NumPy.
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
# **Further reading.** The paper's notebook, `notebooks/vaduva2017.ipynb`, derives and tests its
# results. To get it, run `python -m lifelib reproduce --paper vaduva2017 --out papers`, and look in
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
# **The system.** The paper's components are independent, as if each met a random climate of its own.
# Here all $n$ share one. The climate $\eta$ is exponential with mean 1. Given $\eta$, the $n$ lifetimes
# are independent and exponential, with rate $\theta\eta$. They are in parallel, so the system's
# lifetime $W$ is the greatest of them.

# %% formerly=["1bac6e25", "e609a864", "c0f04e17"] nbgrader={"grade": false, "grade_id": "vaduva2017-setup", "locked": true, "schema_version": 3, "solution": false}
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

# %% [markdown] formerly=["## Question 1: derive a law (3 marks)"]
# ## Question 1: find a law (3 marks)
#
# Find the cdf of $W$: first given $\eta$, and then averaged over it. `x` may be an array, and $n$ is
# at most 10.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q1-answer", "locked": false, "schema_version": 3, "solution": true}
def cdf_W(x, n, theta):
    ### BEGIN SOLUTION
    return np.prod([j * theta * x / (1 + j * theta * x) for j in range(1, n + 1)], axis=0)
    ### END SOLUTION


# %% formerly=["71903ae6", "104ba729"] nbgrader={"grade": true, "grade_id": "vaduva2017-Q1", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_x = np.array([0.4, 7.0])
_hint = "The components are independent only given η. With n = 1 the cdf is θx/(1 + θx)."
check_close(cdf_W(_x.copy(), 1, 1.7), [0.4047619, 0.9224806], _hint)
check_close(cdf_W(_x.copy(), 3, 2.6), [0.2607193, 0.9059783], _hint)
check_close(cdf_W(_x.copy(), 6, 0.3), [0.0002794674, 0.3569404], _hint)
### BEGIN HIDDEN TESTS
# Case: other parameters
_x, (_eta, _weights) = np.array([0.6, 0.9, 1.3]), np.polynomial.laguerre.laggauss(120)
check_close(cdf_W(_x.copy(), 5, 0.8), _weights @ stats.expon.cdf(0.8 * np.outer(_eta, _x)) ** 5, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 2: write a sampler (3 marks)
#
# Return an array of `size` independent draws of $W$, using the NumPy generator `rng`. Any exact
# method will do. It should make 20,000 draws within a few seconds.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q2-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_W(rng, size, n, theta):
    ### BEGIN SOLUTION
    return rng.exponential(1, (size, n)).max(axis=1) / (theta * rng.exponential(1, size))
    ### END SOLUTION


# %% formerly=["851890b7", "2bdfb2ac"] nbgrader={"grade": true, "grade_id": "vaduva2017-Q2", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_rng, _shares = np.random.default_rng(1), [0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999]
for _parameters, _times in [
    ((3, 2.6), [0.02376, 0.1282, 0.3846, 0.8845, 2.313, 13.60, 704.6]),
    ((6, 0.3), [0.5445, 1.924, 4.990, 10.83, 27.40, 158.2, 8162]),
]:
    _hint = f"Here (n, θ) = {_parameters}. How many climates does a system meet? Is θη a rate?"
    _draws = check_draws(draw_W(_rng, 20_000, *_parameters), 20_000, None, _hint)
    for _time, _share in zip(_times, _shares, strict=True):
        check_share(_draws <= _time, _share, f"That is the share up to {_time}. {_hint}")
    check_independent(_draws, "Return them as they come, and use each random number once.")
_calls = [check_draws(draw_W(_rng, 301, *_parameters), 301, None, _hint) for _ in range(20)]
check_that(len(np.unique(_calls)) > 4500, "Draws repeat. Make every one afresh, from `rng`.")
_below = np.sum(_calls <= np.median(_calls), axis=1)  # chance alone makes it vary by about 9
check_that(_below.std() > 2.8, "The draws are spread too evenly to be independent.")
### BEGIN HIDDEN TESTS
# Case: other parameters
_rates, _draws = 0.8 * np.arange(1, 6)[:, None], draw_W(_rng, 2000, 5, 0.8)
check_draws(_draws, 2000, lambda x: np.prod(_rates * x / (1 + _rates * x), axis=0), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a sampler (3 marks)
#
# This law has no mean, so a sampler cannot be tested by its average. Test its shares instead. For
# each time in the array `times`, return the $z$-score of the share of `draws` at or below that time:
# the share less what `cdf` predicts, over the standard error that `cdf` predicts.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def z_scores(draws, times, cdf):
    ### BEGIN SOLUTION
    F, share = cdf(times), np.mean(draws[:, None] <= times, axis=0)
    return (share - F) / np.sqrt(F * (1 - F) / len(draws))
    ### END SOLUTION


# %% formerly=["f0a809a4"] nbgrader={"grade": true, "grade_id": "vaduva2017-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_draws = np.arange(140) * 37 % 59 / 20  # in no order, and some fall exactly on the times
_hint = "The number of draws at or below x is binomial, with chance cdf(x)."
_found = z_scores(_draws.copy(), np.array([0.2, 0.7, 2.4]), stats.expon(scale=1.6).cdf)
check_close(_found, [-0.9055833, -2.404659, 1.672308], _hint)
_found = z_scores(_draws[:120], np.array([0.5, 1.3]), lambda x: x / (1 + x))
check_close(_found, [-3.292036, -2.36189], _hint)
### BEGIN HIDDEN TESTS
# Case: another cdf, and a random sample
_draws, _x = np.random.default_rng(3).exponential(1.1, 700), np.array([0.3, 1, 2.5, 4])
_counts = stats.binom(700, stats.expon.cdf(_x))
_z = (np.searchsorted(np.sort(_draws), _x) - _counts.mean()) / _counts.std()
check_close(z_scores(_draws, _x, stats.expon.cdf), _z, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 4: catch an error in the paper (4 marks)
#
# The paper's own lifetime $L$ has the cdf $(\theta x/(1 + \theta x))^\nu$. Its equation (5) gives the
# mean as $\nu/(\theta(\nu + 1)(\nu + 2))$. Take $\nu = 2$.
#
# Find the mean of $\min(L, T)$, a lifetime cut off at the time $T$. It can never exceed $E\,L$, so it
# is evidence against (5) as soon as it passes that value. Then let $T$ grow, and return the true mean,
# or `np.inf` if there is no finite one. $T$ is a single number, and may be as large as $10^5$.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q4-answer", "locked": false, "schema_version": 3, "solution": true}
def mean_cut_off_at(T, theta):
    ### BEGIN SOLUTION
    return (2 * np.log1p(theta * T) - theta * T / (1 + theta * T)) / theta
    ### END SOLUTION


def true_mean(theta):
    ### BEGIN SOLUTION
    return np.inf  # the logarithm above grows without limit
    ### END SOLUTION


# %% formerly=["a07ede8c", "e529962a"] nbgrader={"grade": true, "grade_id": "vaduva2017-Q4", "locked": true, "points": 4, "schema_version": 3, "solution": false}
_hint = "A lifetime that is cut off counts as T."
check_close(mean_cut_off_at(0.3, 2.6), 0.2750094, _hint)
check_close(mean_cut_off_at(7.0, 0.35), 5.047439, _hint)
check_close(mean_cut_off_at(1e5, 0.45), 45.39756, "A coarse grid will not do for so large a T.")
for _theta in 2.6, 0.35:
    _mean = float(true_mean(_theta))
    check_that(_mean > np.finfo(float).max, f"For some T, the cut-off mean is above your {_mean}.")
### BEGIN HIDDEN TESTS
# Case: other parameters, in mean_cut_off_at
_z = 1 / (1 + 1.7 * 40)
check_close(mean_cut_off_at(40.0, 1.7), (_z - 1 - 2 * np.log(_z)) / 1.7, "")
# Case: another θ, in true_mean
check_that(float(true_mean(1.7)) == np.inf, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 5: estimate (4 marks)
#
# Back to the shared climate. Given an array of lifetimes $W$, with $n$ known, return the
# maximum-likelihood estimate of $\theta$, to 1%. Assume that it lies between 0.01 and 100.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q5-answer", "locked": false, "schema_version": 3, "solution": true}
def estimate_theta(times, n):
    ### BEGIN SOLUTION
    j = np.arange(1, n + 1)[:, None]

    def minus_loglik(log_theta):
        t = j * np.exp(log_theta) * times
        return -np.sum(np.log(t / (1 + t))) - np.sum(np.log(np.sum(1 / (1 + t), axis=0)))

    return np.exp(optimize.minimize_scalar(minus_loglik, bounds=np.log([0.01, 100])).x)
    ### END SOLUTION


# %% formerly=["cb250791", "b826667d"] nbgrader={"grade": true, "grade_id": "vaduva2017-Q5", "locked": true, "points": 4, "schema_version": 3, "solution": false}
_even = np.random.default_rng(4).permutation(np.arange(1, 41)) / 41
_hint = "A likelihood is made of densities. Does yours integrate to 1?"
check_close(estimate_theta(np.array([5, 0.7, 40, 2.3]), 3), 0.67198, _hint, rtol=1e-2)
check_close(estimate_theta(2 * _even / (1 - _even), 6), 2.4024, _hint, rtol=1e-2)
check_close(estimate_theta(0.05 * _even / (1 - _even), 2), 40.218, _hint, rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: another n, and a random sample
_rng, _grid = np.random.default_rng(4), np.geomspace(3, 20, 2000)
_x = _rng.exponential(1, (30, 5)).max(axis=1) / (8 * _rng.exponential(1, 30))
_t = np.multiply.outer(np.arange(1, 6), np.outer(_x, _grid))
_density = np.prod(_t / (1 + _t), axis=0) * np.sum(1 / (1 + _t), axis=0)
check_close(estimate_theta(_x, 5), _grid[np.argmax(np.log(_density).sum(axis=0))], "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 6: explain (3 marks)
#
# Put two components in *series*. With a climate each, the system's mean lifetime is finite. With one
# shared climate, it is infinite. Why? Answer in at most 120 words.
#
# *Rubric.* One mark for the tail with separate climates; one for the tail with a shared climate; one
# for saying in plain words what makes the difference.

# %% [markdown] nbgrader={"grade": true, "grade_id": "vaduva2017-Q6", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# One component survives with probability $1/(1 + \theta x)$. With separate climates the two are
# independent, so the system survives with the square of that, which falls like $x^{-2}$ and has a
# finite integral. With a shared climate it survives with $E\,e^{-2\theta\eta x} = 1/(1 + 2\theta x)$,
# whose integral diverges. A very long life needs a very mild climate. Separate climates need that
# rare luck twice, and a shared one only once.
# ### END SOLUTION
