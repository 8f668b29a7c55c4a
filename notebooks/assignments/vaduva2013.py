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
# It is for practice, not for credit: everyone has the same problem, and the solutions are public.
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
# it. The marking tries other cases, to the same tolerance as the check that you see, so write general
# functions. Numbers must be right to 0.01%, unless the question says otherwise. A question earns all
# its marks or none. Add cells freely, but do not change the checks. Keep to NumPy, SciPy, Matplotlib
# and SymPy, and do not use `input()`. Before you hand in this file, restart the kernel and run it
# from the top. If you import a `.py` file of your own, hand that in too.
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
check_close(
    cdf_W(np.array([0.5, 2.0]), 2, 1, 3),
    [0.146443, 0.636917],
    "What must be true of every component, if W ≤ x? And N is 1 + M, not M.",
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _a, _theta, _lam in (0.7, 2.5, 0.4), (4, 0.3, 6):
    _x, _m = np.array([0.1, 1.3, 9.0]), np.arange(80)[:, None]
    _series = stats.poisson.pmf(_m, _lam) * stats.lomax.cdf(_x * _theta, _a) ** (1 + _m)
    check_close(cdf_W(_x, _a, _theta, _lam), _series.sum(axis=0), "")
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
_hint = "Does each system get a count of its own? Is θ a rate or a scale?"
_draws = check_draws(draw_W(np.random.default_rng(1), 20_000, 2, 1, 3), 20_000, None, _hint)
check_share(_draws <= 0.5, 0.146443, _hint)
check_independent(_draws, "Return them as they come, and use each random number once.")
### BEGIN HIDDEN TESTS
# Case: other parameters, where the whole law is tested, tails and all
for _a, _theta, _lam in (0.7, 2.5, 0.4), (4, 0.3, 6):
    _part = stats.lomax(_a, scale=1 / _theta)
    _draws = draw_W(np.random.default_rng(2), 20_000, _a, _theta, _lam)
    check_draws(_draws, 20_000, lambda x, p=_part, m=_lam: p.cdf(x) * np.exp(-m * p.sf(x)), "")
# Case: a second call, or another size (every draw should be new)
_rng = np.random.default_rng(5)
_draws = [check_draws(draw_W(_rng, _m, 2, 1, 3), _m, None, "") for _m in (3000, 3000, 7)]
check_that(len(np.unique(np.concatenate(_draws))) > 4500, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a sampler (3 marks)
#
# Write a test that returns `True` if `draws` could have come from the continuous `cdf`, and `False`
# if not. Let $D$ be the largest gap between `cdf` and the share of draws at or below $x$. For $m$
# correct draws, $P(D > \varepsilon) \le 2e^{-2m\varepsilon^2}$. Reject when this bound, at the observed
# $D$, is below `level`. Reject also if any draw is NaN, as a faulty formula's often are.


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
_even = np.linspace(0.005, 0.995, 100)
check_that(could_be(_even[::-1], lambda x: x, 0.01), "This sample fits well. Did you sort it?")
check_that(not could_be(_even**2, lambda x: x, 0.01), "This sample is too low, so reject it.")
check_that(not could_be(np.r_[_even, np.nan], lambda x: x, 0.01), "Reject a sample with a NaN.")
### BEGIN HIDDEN TESTS
# Case: another cdf and other levels, where D is close to the limit, above or below the cdf
_even = np.random.default_rng(3).permutation(np.arange(400) + 0.5) / 400
for _level in 0.2, 1e-4:
    _limit = np.sqrt(np.log(2 / _level) / 800)
    for _gap in 0.99 * _limit, 1.01 * _limit:
        _squeezed = _even * (1 - _gap) / _even.max()
        for _levels in _squeezed, 1 - _squeezed:
            _said = could_be(stats.expon.ppf(_levels), stats.expon.cdf, _level)
            check_that(bool(_said) == (_gap < _limit), "")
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
check_close(
    chance_to_accept(np.array([0.0, 0.5]), 2, 1, 3),
    [1, 0.110177],
    "Start from the survival function of V. Where is the ratio greatest?",
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _a, _theta, _lam in (0.7, 2.5, 0.4), (4, 0.3, 6):
    _x, _m = np.array([0.1, 1.3, 9.0]), np.arange(80)[:, None]
    _series = stats.poisson.pmf(_m, _lam) * (1 + _m) * stats.lomax.sf(_x * _theta, _a) ** _m
    check_close(chance_to_accept(_x, _a, _theta, _lam), _series.sum(axis=0) / (1 + _lam), "")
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
check_close(
    mended_quantile(np.array([0.0, 0.5]), 0.4, 2),
    [0, 0.580062],
    "Put your quantile into the true cdf of the system: U should come back.",
)
check_close(largest_gap(0.4), 0.625, "Sketch both cdfs, and look at small x.", rtol=1e-2)
### BEGIN HIDDEN TESTS
# Case: other parameters, in mended_quantile
for _p, _nu in (0.15, 0.8), (0.85, 3):
    _x, _k = np.array([0.2, 0.7, 1.4]), np.arange(1, 400)[:, None]
    _U = np.sum(stats.geom.pmf(_k, _p) * (1 - np.exp(-_k * _x**_nu)), axis=0)
    check_close(mended_quantile(_U, _p, _nu), _x, "")
# Case: other values of p, in largest_gap
for _p in 0.15, 0.85:
    check_close(
        largest_gap(_p), np.sum(stats.geom.pmf(_k, _p) * (1 - (1 - _p) ** _k)), "", rtol=1e-2
    )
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
check_close(
    estimate_lam(np.array([0.02, 0.1, 0.15, 0.4]), 2, 1),
    2.87155,
    "Use the density of V, not of W. Plot the log-likelihood against λ to see its peak.",
    rtol=1e-2,
)
### BEGIN HIDDEN TESTS
# Case: other parameters and larger samples, with λ across its range
for _a, _theta, _lam in (0.7, 2.5, 1.5), (4, 0.3, 9), (2, 1, 30):
    _rng, _grid = np.random.default_rng(4), _lam * np.geomspace(0.5, 2, 20_000)
    _x = _rng.pareto(_a * (1 + _rng.poisson(_lam, 60))) / _theta
    _S = stats.lomax.sf(_x * _theta, _a)[:, None]
    _best = _grid[np.argmax(np.sum(np.log1p(_grid * _S) + _grid * _S - _grid, axis=0))]
    check_close(estimate_lam(_x, _a, _theta), _best, "", rtol=1e-2)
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
