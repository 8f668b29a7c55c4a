# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] formerly=["# Assignment: one component and some spares"]
# # Practice sheet: one component and some spares
#
# This goes with R. Trandafir, V. Preda, S. Demetriu and I. Mierluş-Mazilu, “On Mixing Continuous
# Distributions with Discrete Distributions Used in Reliability” (2018). You do not need the paper.
#
# This sheet is for practice, not credit: everyone has the same problem, and its solutions are public.
#
# **Aims.** Derive a compound lifetime law; simulate a system's first and last failures together; judge
# a simulation by standard errors; read a published algorithm with care; estimate a parameter.
#
# **Prerequisites.** Cdfs and densities, the binomial law, standard errors, and basic NumPy.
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
# **Further reading.** The paper's notebook, `notebooks/trandafir2018.ipynb`, derives and tests its
# results. To get it, run `python -m lifelib reproduce --paper trandafir2018 --out papers`, and look in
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
# **The system.** It has one sure component and $n$ slots, each filled with probability $p$. So it has
# $N = 1 + B$ components, with $B$ binomial$(n, p)$. (The paper removes the zeros of a binomial count;
# adding one gives a different law.) The components have independent Lindley lifetimes, which survive
# past $x$ with probability
#
# $$S(x) = \left(1 + \frac{\theta x}{1 + \theta}\right)e^{-\theta x}.$$
#
# $V$ is the time of the system's first failure, and $W$ that of its last.

# %% formerly=["1bac6e25", "e609a864", "c0f04e17"] nbgrader={"grade": false, "grade_id": "trandafir2018-setup", "locked": true, "schema_version": 3, "solution": false}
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
# Find the generating function $G(s) = E\,s^N$, and from it the cdf of $V$. `x` may be an array.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q1-answer", "locked": false, "schema_version": 3, "solution": true}
def cdf_V(x, theta, n, p):
    ### BEGIN SOLUTION
    S = (1 + theta * x / (1 + theta)) * np.exp(-theta * x)
    return 1 - S * (1 - p + p * S) ** n
    ### END SOLUTION


# %% formerly=["24035891", "99c3f6fb"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q1", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_x = np.array([0.02, 0.35])
_hint = "What must be true of every component, if V > x? And N is 1 + B, not B."
check_close(cdf_V(_x.copy(), 0.4, 1, 0.3), [0.002987545, 0.05624466], _hint)
check_close(cdf_V(_x.copy(), 2.6, 3, 0.2), [0.05815674, 0.6313364], _hint)
check_close(cdf_V(_x.copy(), 3, 7, 0.85), [0.2684622, 0.9951091], _hint)
### BEGIN HIDDEN TESTS
# Case: other parameters
_x, _b = np.array([0.05, 0.2, 0.6]), np.arange(6)[:, None]
_S = (1.4 * stats.expon.sf(1.4 * _x) + stats.gamma.sf(1.4 * _x, 2)) / 2.4
_series = stats.binom.pmf(_b, 5, 0.6) * (1 - _S ** (1 + _b))
check_close(cdf_V(_x.copy(), 1.4, 5, 0.6), _series.sum(axis=0), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 2: write a sampler (4 marks)
#
# Simulate `size` independent systems with the NumPy generator `rng`, and return two arrays `(V, W)`.
# `V[i]` and `W[i]` must come from the *same* system. Any exact method will do, if it makes 20,000
# systems within a few seconds. It may help that a Lindley lifetime is exponential with probability
# $\theta/(1 + \theta)$, and otherwise the sum of two exponentials, all with rate $\theta$.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q2-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_V_and_W(rng, size, theta, n, p):
    ### BEGIN SOLUTION
    L = rng.gamma(1 + (rng.random((size, n + 1)) < 1 / (1 + theta)), 1 / theta)
    L[:, 1:][rng.random((size, n)) >= p] = np.nan  # the empty slots
    return np.nanmin(L, axis=1), np.nanmax(L, axis=1)
    ### END SOLUTION


# %% formerly=["27e40927", "c3735ee9"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q2", "locked": true, "points": 4, "schema_version": 3, "solution": false}
_rng, _shares = np.random.default_rng(1), [0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999]
for _parameters, _V_times, _W_times, _equal, _between in [
    (
        (0.4, 3, 0.3),
        [0.004600, 0.2206, 1.037, 2.183, 3.971, 8.228, 19.29],
        [0.02523, 0.9117, 2.966, 5.074, 7.771, 12.92, 24.03],
        0.343,
        0.3401,
    ),
    (
        (2.6, 6, 0.7),
        [0.0001025, 0.005256, 0.02954, 0.07151, 0.1444, 0.3216, 0.8546],
        [0.1013, 0.3890, 0.7051, 1.004, 1.388, 2.137, 3.798],
        0.000729,
        0.3633,
    ),
]:
    _hint = f"Here (θ, n, p) = {_parameters}. Does each system get its own count? Is θ a rate?"
    _both = draw_V_and_W(_rng, 20_000, *_parameters)
    _V, _W = (check_draws(_draws, 20_000, None, _hint) for _draws in _both)
    for _v, _w, _share in zip(_V_times, _W_times, _shares, strict=True):
        check_share(_v >= _V, _share, f"That is the share with V ≤ {_v}. {_hint}")
        check_share(_w >= _W, _share, f"That is the share with W ≤ {_w}. {_hint}")
    check_that(np.all(_V <= _W * (1 + 1e-9)), "A first failure comes after its system's last.")
    check_share(np.isclose(_V, _W, rtol=1e-9, atol=0), _equal, "How often should V equal W?")
    _v, _w = _V_times[3], _W_times[4]
    _hint = f"That is the share with V > {_v} and W ≤ {_w}. Are they of the same system?"
    check_share((_v < _V) & (_w >= _W), _between, _hint)
    for _draws in _V, _W:
        check_independent(_draws, "Return them as they come, and use each random number once.")
_calls = [
    check_draws([*draw_V_and_W(_rng, 301, *_parameters)][1], 301, None, "") for _ in range(20)
]
check_that(len(np.unique(_calls)) > 4500, "Draws repeat. Make every one afresh, from `rng`.")
_below = np.sum(_calls <= np.median(_calls), axis=1)  # chance alone makes it vary by about 9
check_that(_below.std() > 2.8, "The draws are spread too evenly to be independent.")
### BEGIN HIDDEN TESTS
# Case: other parameters
_V, _W = draw_V_and_W(_rng, 2000, 1.4, 5, 0.4)


def _S(x):
    return (1.4 * stats.expon.sf(1.4 * x) + stats.gamma.sf(1.4 * x, 2)) / 2.4


check_draws(_V, 2000, lambda x: 1 - _S(x) * (0.6 + 0.4 * _S(x)) ** 5, "")
check_draws(_W, 2000, lambda x: (1 - _S(x)) * (1 - 0.4 * _S(x)) ** 5, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a simulation (3 marks)
#
# The paper's tables set simulated means and variances beside the true ones, without standard errors.
# Return the two $z$-scores of a sample: its mean less `mean`, and its variance less `variance`, each
# over its standard error. The sample variance is the average of the squared deviations from the
# sample mean. So both numbers are averages of $m$ terms, and the standard error of such an average is
# the standard deviation of its terms over $\sqrt m$. Both need be right only to 1%. The samples are
# large, so the standard errors in the paper's notebook will do too, with the sample's fourth moment.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def z_scores(draws, mean, variance):
    ### BEGIN SOLUTION
    squares, root_m = (draws - draws.mean()) ** 2, np.sqrt(len(draws))
    return (draws.mean() - mean) / draws.std() * root_m, (
        squares.mean() - variance
    ) / squares.std() * root_m
    ### END SOLUTION


# %% formerly=["b412e1ff", "0bbc3df1"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_hint = "Do not assume a normal law. What are the terms of each average?"
_found = z_scores(np.tile([0.0, 1, 2, 7], 25_000), 2.49, 7.29)
check_close(_found, [1.1744, -1.6196], _hint, rtol=1e-2)
_found = z_scores(np.tile([0.1, 0.3, 0.2, 0.2, 0.4, 1.5], 15_000), 0.4515, 0.228)
check_close(_found, [-0.94002, 0.89201], _hint, rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: a random sample, of another size
_draws = np.random.default_rng(3).gamma(3, 1, 80_000)
_m2, _m4 = stats.moment(_draws, [2, 4])
_z = -0.004 / stats.sem(_draws), -0.02 / np.sqrt((_m4 - _m2**2) / 80_000)
check_close(z_scores(_draws, _draws.mean() + 0.004, _m2 + 0.02), _z, "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown] formerly=["## Question 4: catch an error in the paper (4 marks)"]
# ## Question 4: read a formula in the paper (4 marks)
#
# A Kemp count has $P(K = k) = -\theta^k/(k\ln(1 - \theta))$ for $k = 1, 2, \dots$, with
# $0 < \theta < 1$. The paper draws one from two independent uniform numbers:
#
# $$y = 1 - (1 - \theta)^{U_1}, \qquad K = \left[\frac{\ln U_2}{\ln y} + 0.5\right].$$
#
# It does not say what the square brackets mean. If they mean the nearest integer, the formula is
# right. But they usually mean the integer part, and then $K$ can be 0. Find the probability of that,
# to 0.1%. Then write a version that is right, for arrays `U1` and `U2`. Given $y$, the count should be
# the least $k \ge 1$ with $y^k < U_2$.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q4-answer", "locked": false, "schema_version": 3, "solution": true}
def chance_of_zero(theta):
    ### BEGIN SOLUTION
    return 1 + 2 * (np.arctanh(np.sqrt(theta)) - np.sqrt(theta)) / np.log(1 - theta)
    ### END SOLUTION


def mended_kemp(U1, U2, theta):
    ### BEGIN SOLUTION
    return np.floor(np.log(U2) / np.log(1 - (1 - theta) ** U1)) + 1
    ### END SOLUTION


# %% formerly=["2dea7f6a", "10c65cbd"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q4", "locked": true, "points": 4, "schema_version": 3, "solution": false}
_hint = "Take one uniform number at a time. A simulation is hardly accurate enough."
check_close(chance_of_zero(0.23), 0.672032, _hint, rtol=1e-3)
check_close(chance_of_zero(0.8), 0.317515, _hint, rtol=1e-3)
for _theta in 0.23, 0.97:
    _U1, _U2 = np.random.default_rng(4).random((2, 2000))
    _y = 1 - (1 - _theta) ** _U1
    _K = check_draws(mended_kemp(_U1, _U2.copy(), _theta), 2000, None, "")
    check_that(
        np.all((_K % 1 == 0) & (_y**_K < _U2) & (_y ** (_K - 1) >= _U2)),
        "K is a whole number. Put it into the inequality, which should hold for K, not for K - 1.",
    )
### BEGIN HIDDEN TESTS
# Case: another θ, in chance_of_zero
_y = 1 - 0.4 ** ((np.arange(10**4) + 0.5) / 10**4)
check_close(chance_of_zero(0.6), 1 - np.mean(np.sqrt(_y)), "", rtol=3e-3)
# Case: another θ and other uniform numbers, in mended_kemp
_U1, _U2 = np.random.default_rng(5).random((2, 50))
_K = 1 + np.sum((1 - 0.3**_U1) ** np.arange(1, 200)[:, None] >= _U2, axis=0)
check_close(mended_kemp(_U1, _U2, 0.7), _K, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 5: estimate (3 marks)
#
# Back to the system with spares. You see the arrays `V` and `W` for $m$ systems, and know $n$ but not
# $\theta$. Estimate $p$ from the share of systems with $V = W$ alone. Return the estimate and its
# standard error by the delta method: a smooth function $g$ of a share has the share's standard error
# times $|g'|$. Both need be right only to 1%.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q5-answer", "locked": false, "schema_version": 3, "solution": true}
def estimate_p(V, W, n):
    ### BEGIN SOLUTION
    share = np.mean(V == W)
    share_se = np.sqrt(share * (1 - share) / len(V))
    return 1 - share ** (1 / n), share_se * share ** (1 / n - 1) / n
    ### END SOLUTION


# %% formerly=["084f500b", "24fee433"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q5", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_hint = "Which systems have V = W? The standard error is that of p, not of the share."
for _m, _equal, _n, _right in (800, 270, 3, [0.30376, 0.011496]), (900, 50, 2, [0.7643, 0.016197]):
    _V = np.linspace(0.2, 3, _m)
    _W = _V + 0.4 * (np.random.default_rng(5).permutation(_m) >= _equal)
    check_close(estimate_p(_V, _W, _n), _right, _hint, rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: other parameters
_V, _information = np.linspace(1, 2, 2500), 2500 * 4**2 * 0.6**2 / (1 - 0.6**4)
_found = estimate_p(_V, _V + (np.arange(2500) >= 324), 4)
check_close(_found, [0.4, _information**-0.5], "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 6: explain (3 marks)
#
# The paper's Tables 3 and 6 report simulations of one law by two different methods, each with 10,000
# draws. Both give a mean of $W$ of exactly 2.28037. The true mean is 2.20336, and the true variance
# 4.44255. What do you conclude? Answer in at most 120 words.
#
# *Rubric.* One mark for the standard error and the $z$-score; one for what that $z$-score suggests;
# one for what the exact agreement of the two tables suggests.

# %% [markdown] nbgrader={"grade": true, "grade_id": "trandafir2018-Q6", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# The standard error is $\sqrt{4.44255/10000} = 0.021$, so the simulated mean is 3.7 standard errors
# too high. A correct simulation does that about once in 4,000 tries, which suggests a fault without
# proving one. Two independent simulations would differ by about 0.03, and almost never agree to five
# decimals. So one table is probably a copy of the other, and they are one piece of evidence, not two.
# ### END SOLUTION
