# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] formerly=["# Assignment: one sure component, and a Poisson number more"]
# # Practice sheet: one sure component, and a Poisson number more
#
# This goes with I. Văduva, “On simulation of some life data distributions” (2013). You do not need
# the paper.
#
# This sheet is for practice, not credit: everyone has the same problem, and its solutions are public.
#
# **Aims.** Derive the lifetime of a system with a random number of components; simulate it; test a
# sampler; measure the damage done by a published error; estimate a parameter.
#
# **Prerequisites.** Cdfs and densities, the Poisson law, maximum likelihood, and basic NumPy.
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
# **Further reading.** The paper's notebook, `notebooks/vaduva2013.ipynb`, derives and tests its
# results. To get it, run `python -m lifelib reproduce --paper vaduva2013 --out papers`, and look in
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
# **The system.** It has $N = 1 + M$ components, where $M$ is Poisson with mean $\lambda$. (The paper
# removes the zeros of a Poisson count; adding one gives a different law.) The components are
# independent, and each survives past $x$ with probability $S(x) = (1 + \theta x)^{-a}$. In series the
# system lasts until $V$, the least of the lifetimes, and in parallel until $W$, the greatest.

# %% formerly=["1bac6e25", "e609a864", "c0f04e17"] nbgrader={"grade": false, "grade_id": "vaduva2013-setup", "locked": true, "schema_version": 3, "solution": false}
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
# Find the generating function $G(s) = E\,s^N$, and from it the cdf of $W$. `x` may be an array.


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q1-answer", "locked": false, "schema_version": 3, "solution": true}
def cdf_W(x, a, theta, lam):
    ### BEGIN SOLUTION
    S = (1 + theta * x) ** -a
    return (1 - S) * np.exp(-lam * S)
    ### END SOLUTION


# %% formerly=["4684f0af", "123a4502"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q1", "locked": true, "points": 2, "schema_version": 3, "solution": false}
_x = np.array([0.1, 1.3, 9.0])
_hint = "What must be true of every component, if W ≤ x? And N is 1 + M, not M."
check_close(cdf_W(_x.copy(), 0.7, 2.3, 0.45), [0.09139923, 0.5229874, 0.8390317], _hint)
check_close(cdf_W(_x.copy(), 4, 0.3, 6), [0.0005396786, 0.1467400, 0.9633251], _hint)
### BEGIN HIDDEN TESTS
# Case: other parameters
_x, _m = np.array([0.6, 4.2]), np.arange(80)[:, None]
_series = stats.poisson.pmf(_m, 3.5) * stats.lomax.cdf(0.8 * _x, 1.6) ** (1 + _m)
check_close(cdf_W(_x.copy(), 1.6, 0.8, 3.5), _series.sum(axis=0), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 2: write a sampler (3 marks)
#
# Return an array of `size` independent draws of $W$, using the NumPy generator `rng`. Any exact
# method will do. It should make 20,000 draws within a few seconds.


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q2-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_W(rng, size, a, theta, lam):
    ### BEGIN SOLUTION
    N = 1 + rng.poisson(lam, size)
    F = rng.random(size) ** (1 / N)  # the greatest of N uniform numbers
    return ((1 - F) ** (-1 / a) - 1) / theta
    ### END SOLUTION


# %% formerly=["f0e397be", "d7fe809a"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q2", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_rng, _shares = np.random.default_rng(1), [0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999]
for _parameters, _times in [
    ((0.7, 2.3, 0.45), [0.0009753, 0.05181, 0.3472, 1.169, 4.412, 51.95, 14270]),
    ((4, 0.3, 6), [0.1456, 0.8296, 1.683, 2.620, 4.076, 8.061, 27.15]),
]:
    _hint = f"Here (a, θ, λ) = {_parameters}. Does each system get its own count? Is θ a rate?"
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
_part, _draws = stats.lomax(1.6, scale=1 / 0.8), draw_W(_rng, 2000, 1.6, 0.8, 3.5)
check_draws(_draws, 2000, lambda x: _part.cdf(x) * np.exp(-3.5 * _part.sf(x)), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a sampler (3 marks)
#
# Write a test that returns `True` if `draws` could have come from the continuous `cdf`, and `False`
# if not. Let $D$ be the largest gap between `cdf` and the share of draws at or below $x$. For $m$
# correct draws, $P(D > \varepsilon) \le 2e^{-2m\varepsilon^2}$. Reject when this bound, at the observed
# $D$, is below `level`. Reject also if any draw is NaN, as a faulty formula's often are. (If you
# borrow `largest_gap` from the paper's notebook, rename it: Question 5 needs that name.)


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def could_be(draws, cdf, level):
    ### BEGIN SOLUTION
    if np.isnan(draws).any():
        return False
    m, F = len(draws), cdf(np.sort(draws))
    D = max(np.max(np.arange(1, m + 1) / m - F), np.max(F - np.arange(m) / m))
    return 2 * np.exp(-2 * m * D**2) >= level
    ### END SOLUTION


# %% formerly=["2eb6fac2"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_even = np.random.default_rng(3).permutation(np.arange(1, 401)) / 400
for _level, _D, _right in [
    (0.2, 0.0531, True),
    (0.2, 0.0542, False),
    (1e-4, 0.1102, True),
    (1e-4, 0.1123, False),
]:
    _hint = f"With D = {_D} at the level {_level}, the answer is {_right}. Did you sort the draws?"
    _low = _even - _D * np.sin(3 * _even)
    for _side, _F in ("above", _low), ("below", 1 - _low):
        check_that(
            bool(could_be(stats.expon.ppf(_F), stats.expon.cdf, _level)) == _right,
            f"{_hint} The share jumps at each draw, and here the largest gap is {_side} the cdf.",
        )
check_that(not could_be(np.r_[_even, np.nan], lambda x: x, 0.01), "Reject a sample with a NaN.")
### BEGIN HIDDEN TESTS
# Case: another cdf, another level and fewer draws
_even, _limit = np.random.default_rng(4).permutation(250) / 250, np.sqrt(np.log(2 / 0.03) / 500)
for _D in _limit * np.array([1.15, 0.85, 0.5, 2]):
    _said = could_be(stats.lomax.ppf(_D + _even * (1 - _D), 3), stats.lomax(3).cdf, 0.03)
    check_that(bool(_said) == (_limit > _D), "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 4: design a rejection sampler (3 marks)
#
# To draw $V$, propose one component's lifetime $Y$, and accept it with a probability proportional to
# $f_V(Y)/\varphi(Y)$, where $\varphi$ is a component's density. Return that probability, scaled to be
# as large as possible. `y` may be an array.


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q4-answer", "locked": false, "schema_version": 3, "solution": true}
def chance_to_accept(y, a, theta, lam):
    ### BEGIN SOLUTION
    S = (1 + theta * y) ** -a
    return (1 + lam * S) * np.exp(-lam * (1 - S)) / (1 + lam)
    ### END SOLUTION


# %% formerly=["368aa8df", "4379c263"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q4", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_y = np.array([0, 0.1, 1.3, 9.0])
_hint = "Start from the survival function of V. Where is the ratio greatest?"
check_close(
    chance_to_accept(_y.copy(), 0.7, 2.3, 0.45), [1, 0.9017013, 0.6107641, 0.4874948], _hint
)
check_close(
    chance_to_accept(_y.copy(), 4, 0.3, 6), [1, 0.4632252, 0.004606348, 0.0003773327], _hint
)
### BEGIN HIDDEN TESTS
# Case: other parameters
_y, _m = np.array([0.6, 4.2]), np.arange(80)[:, None]
_series = stats.poisson.pmf(_m, 3.5) * (1 + _m) * stats.lomax.sf(0.8 * _y, 1.6) ** _m
check_close(chance_to_accept(_y.copy(), 1.6, 0.8, 3.5), _series.sum(axis=0) / 4.5, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 5: catch an error in the paper (3 marks)
#
# The paper also treats a series system with a geometric count, $P(N = k) = pq^{k-1}$ where
# $q = 1 - p$, and with $S(x) = e^{-x^\nu}$. Its equation (3.3) draws the system's lifetime as
#
# $$X = \left[-\ln\frac{q(1 - U)}{1 - qU}\right]^{1/\nu}, \qquad U \text{ uniform on } (0, 1).$$
#
# This is wrong. Write the right quantile function, for an array `U`. Then give the evidence: the
# largest gap, over all $x$, between the true cdf and the cdf of this $X$. It depends only on $p$.
# The gap need be right only to 1%.


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q5-answer", "locked": false, "schema_version": 3, "solution": true}
def mended_quantile(U, p, nu):
    ### BEGIN SOLUTION
    return (-np.log((1 - U) / (1 - (1 - p) * U))) ** (1 / nu)
    ### END SOLUTION


def largest_gap(p):
    ### BEGIN SOLUTION
    return 1 / (2 - p)  # the true cdf at the least value that X can take
    ### END SOLUTION


# %% formerly=["82628a2e", "94890698"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q5", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_U = np.array([0, 0.35, 0.98])
_hint = "Put your quantile into the true cdf of the system: U should come back."
check_close(mended_quantile(_U.copy(), 0.15, 0.8), [0, 0.0410051, 2.561525], _hint)
check_close(mended_quantile(_U.copy(), 0.7, 3), [0, 0.6838845, 1.527476], _hint)
for _p, _gap in (0.15, 0.54054), (0.88, 0.89286):
    check_close(largest_gap(_p), _gap, "Sketch both cdfs, and look at small x.", rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: other parameters, in mended_quantile
_x, _k = np.array([0.45, 1.2]), np.arange(1, 400)[:, None]
_U = np.sum(stats.geom.pmf(_k, 0.3) * (1 - np.exp(-_k * _x**1.7)), axis=0)
check_close(mended_quantile(_U.copy(), 0.3, 1.7), _x, "")
# Case: another p, in largest_gap
check_close(largest_gap(0.6), np.sum(stats.geom.pmf(_k, 0.6) * (1 - 0.4**_k)), "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 6: estimate (3 marks)
#
# Back to $N = 1 + M$. Given an array of lifetimes $V$ of series systems, with $a$ and $\theta$ known,
# return the maximum-likelihood estimate of $\lambda$, to 1%. Assume that it lies between 0.01 and 50.


# %% nbgrader={"grade": false, "grade_id": "vaduva2013-Q6-answer", "locked": false, "schema_version": 3, "solution": true}
def estimate_lam(times, a, theta):
    ### BEGIN SOLUTION
    S = (1 + theta * times) ** -a
    return optimize.brentq(lambda lam: np.sum(S / (1 + lam * S) - (1 - S)), 0.01, 50)
    ### END SOLUTION


# %% formerly=["41175e6c", "ffda11cb"] nbgrader={"grade": true, "grade_id": "vaduva2013-Q6", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_even = np.random.default_rng(4).permutation(np.arange(1, 61)) / 61
_hint = "Use the density of V, not of W. Plot the log-likelihood against λ to see its peak."
check_close(estimate_lam(np.array([0.15, 0.02, 0.4, 0.1]), 1.6, 1.4), 2.5972, _hint, rtol=1e-2)
check_close(estimate_lam(1.4 * _even**2, 0.7, 2.3), 1.5702, _hint, rtol=1e-2)
check_close(estimate_lam(_even / 20, 4, 0.3), 33.131, _hint, rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: other parameters, and a random sample
_rng, _grid = np.random.default_rng(4), np.geomspace(4, 20, 2000)
_x = _rng.pareto(2.7 * (1 + _rng.poisson(9, 45))) / 0.8
_S = stats.lomax.sf(0.8 * _x, 2.7)[:, None]
_best = _grid[np.argmax(np.sum(np.log1p(_grid * _S) + _grid * _S - _grid, axis=0))]
check_close(estimate_lam(_x, 2.7, 0.8), _best, "", rtol=3e-2)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 7: explain (3 marks)
#
# The paper says that the moments of its laws exist. For which $r$ is $E\,V^r$ finite in our system
# with $N = 1 + M$? Would the answer change with $N = 2 + M$? Answer in at most 120 words.
#
# *Rubric.* One mark for the form of the tail of $V$; one for the condition on $r$, with its reason;
# one for the case $N = 2 + M$, with its reason.

# %% [markdown] nbgrader={"grade": true, "grade_id": "vaduva2013-Q7", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# Far out $S$ is small, so $P(V > x) = Se^{-\lambda(1 - S)} \approx e^{-\lambda}S$, which falls like
# $x^{-a}$. The moment is the integral of $rx^{r-1}P(V > x)$, finite only for $r < a$. The tail comes
# from the systems with the fewest components. With $N = 2 + M$ those have two, so the tail falls
# like $x^{-2a}$, and the condition is $r < 2a$.
# ### END SOLUTION
