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
# It is for practice, not for credit: everyone has the same problem, and the solutions are public.
#
# **Aims.** Derive a compound lifetime law; simulate a system's first and last failures together; judge
# a simulation by standard errors; measure the fault in a published algorithm; estimate a parameter.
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
# it. The marking tries other cases, to the same tolerance as the check that you see, so write general
# functions. Numbers must be right to 0.01%, unless the question says otherwise. A question earns all
# its marks or none. Add cells freely, but do not change the checks. Keep to NumPy, SciPy, Matplotlib
# and SymPy, and do not use `input()`. Before you hand in this file, restart the kernel and run it
# from the top. If you import a `.py` file of your own, hand that in too.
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
check_close(
    cdf_V(np.array([0.1, 0.5]), 2, 3, 0.5),
    [0.282353, 0.796972],
    "What must be true of every component, if V > x? And N is 1 + B, not B.",
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _theta, _n, _p in (0.4, 1, 0.2), (3, 7, 0.85):
    _x, _b = np.array([0.02, 0.3, 2.0]), np.arange(_n + 1)[:, None]
    _S = (_theta * stats.expon.sf(_theta * _x) + stats.gamma.sf(_theta * _x, 2)) / (1 + _theta)
    check_close(
        cdf_V(_x, _theta, _n, _p),
        np.sum(stats.binom.pmf(_b, _n, _p) * (1 - _S ** (1 + _b)), axis=0),
        "",
    )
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
_hint = "Does each system get a count of its own? Is θ a rate or a scale?"
_V, _W = (
    check_draws(draws, 20_000, None, _hint)
    for draws in draw_V_and_W(np.random.default_rng(1), 20_000, 2, 3, 0.5)
)
check_share(_V <= 0.5, 0.796972, _hint)
check_that(np.all(_V <= _W * (1 + 1e-9)), "A first failure comes after its system's last.")
check_share(np.isclose(_V, _W, rtol=1e-9, atol=0), 0.125, "How often should V equal W?")
check_independent(_V, "Return the systems as they come, and use each random number once.")
### BEGIN HIDDEN TESTS
# Case: other parameters, where the whole laws of V and W are tested, and their joint law
for _theta, _n, _p in (0.4, 1, 0.3), (3, 7, 0.4):
    _V, _W = np.array(list(draw_V_and_W(np.random.default_rng(2), 20_000, _theta, _n, _p)), float)

    def _S(x, t=_theta):
        return (t * stats.expon.sf(t * x) + stats.gamma.sf(t * x, 2)) / (1 + t)

    check_draws(_V, 20_000, lambda x, n=_n, p=_p: 1 - _S(x) * (1 - p + p * _S(x)) ** n, "")
    check_draws(_W, 20_000, lambda x, n=_n, p=_p: (1 - _S(x)) * (1 - p * _S(x)) ** n, "")
    _alone = np.isclose(_V, _W, rtol=1e-9, atol=0)
    check_that(np.all(_alone | (_V < _W)), "")
    check_share(_alone, (1 - _p) ** _n, "")
    _early = np.median(_V) > _V
    # Given V, the chance that the others have all failed by W is uniform, early or late.
    _left = _p * np.array([0 * _V, _S(_V) - _S(_W), _S(_V)])
    _none, _by_W, _all = (1 - _p + _left) ** (_n - 1) * (1 - _p + (_n + 1) * _left)
    for _half in _early & ~_alone, ~_early & ~_alone:
        check_draws(((_by_W - _none) / (_all - _none))[_half], _half.sum(), lambda u: u, "")
# Case: a second call, or another size (every draw should be new)
_rng = np.random.default_rng(5)
_draws = [
    check_draws(list(draw_V_and_W(_rng, _m, 2, 3, 0.5))[1], _m, None, "") for _m in (3000, 3000, 7)
]
check_that(len(np.unique(np.concatenate(_draws))) > 4500, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: test a simulation (3 marks)
#
# The paper's tables set simulated means and variances beside the true ones, without standard errors.
# Return the two $z$-scores of a sample: its mean less `mean`, and its variance less `variance`, each
# over its standard error. The sample variance is the average of the squared deviations from the
# sample mean. So both numbers are averages of $m$ terms, and the standard error of such an average is
# the standard deviation of its terms over $\sqrt m$. Both need be right only to 1%.


# %% nbgrader={"grade": false, "grade_id": "trandafir2018-Q3-answer", "locked": false, "schema_version": 3, "solution": true}
def z_scores(draws, mean, variance):
    ### BEGIN SOLUTION
    squares, root_m = (draws - draws.mean()) ** 2, np.sqrt(len(draws))
    return (draws.mean() - mean) / draws.std() * root_m, (
        squares.mean() - variance
    ) / squares.std() * root_m
    ### END SOLUTION


# %% formerly=["b412e1ff", "0bbc3df1"] nbgrader={"grade": true, "grade_id": "trandafir2018-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
check_close(
    z_scores(np.tile([0.0, 1, 2, 5], 2500), 1.95, 3.6),
    [2.672612, -2.857143],
    "Do not assume a normal law. What are the terms of each average?",
    rtol=1e-2,
)
### BEGIN HIDDEN TESTS
# Case: a sample from a skewed law
_draws = np.random.default_rng(3).gamma(2, 1, 40_000)
_m2, _m4 = stats.moment(_draws, [2, 4])
check_close(
    z_scores(_draws.copy(), 2.1, 1.7),
    [(_draws.mean() - 2.1) / stats.sem(_draws), (_m2 - 1.7) * 200 / np.sqrt(_m4 - _m2**2)],
    "",
    rtol=1e-2,
)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 4: catch an error in the paper (4 marks)
#
# A Kemp count has $P(K = k) = -\theta^k/(k\ln(1 - \theta))$ for $k = 1, 2, \dots$, with
# $0 < \theta < 1$. The paper draws one from two independent uniform numbers:
#
# $$y = 1 - (1 - \theta)^{U_1}, \qquad K = \left\lfloor \frac{\ln U_2}{\ln y} + 0.5 \right\rfloor.$$
#
# Give the evidence that this is wrong: the probability that it returns 0, to 0.1%. Then mend its last
# step, for arrays `U1` and `U2`. Given $y$, the count should be the least $k \ge 1$ with $y^k < U_2$.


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
check_close(
    chance_of_zero(0.8),
    0.317515,
    "Take one uniform number at a time. A simulation is hardly accurate enough.",
    rtol=1e-3,
)
check_close(
    mended_kemp(np.array([0.5, 0.9]), np.array([0.9, 0.2]), 0.8),
    [1, 7],
    "Put your K into the inequality. It should hold for K, and not for K - 1.",
)
### BEGIN HIDDEN TESTS
# Case: other values of θ, in chance_of_zero
for _theta in 0.25, 0.6:
    check_close(
        chance_of_zero(_theta),
        1 - np.mean(np.sqrt(1 - (1 - _theta) ** ((np.arange(10**5) + 0.5) / 10**5))),
        "",
        rtol=1e-3,
    )
# Case: other values of θ and many uniform numbers, in mended_kemp
for _theta in 0.25, 0.97:
    _U1, _U2 = np.random.default_rng(4).random((2, 2000))
    _y, _K = 1 - (1 - _theta) ** _U1, np.asarray(mended_kemp(_U1.copy(), _U2.copy(), _theta), float)
    check_that(np.all((_y**_K < _U2) & (_y ** (_K - 1) >= _U2) & (_K % 1 == 0)), "")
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
check_close(
    estimate_p(np.ones(800), np.repeat([1.0, 2.0], [100, 700]), 3),
    [0.5, 0.0155902],
    "Which systems have V = W? The standard error is that of p, not of the share.",
    rtol=1e-2,
)
### BEGIN HIDDEN TESTS
# Case: other parameters
for _n, _p, _m in (2, 0.3, 1000), (4, 0.5, 1600):
    _V, _same = np.linspace(1, 2, _m), round(_m * (1 - _p) ** _n)
    _information = _m * _n**2 * (1 - _p) ** (_n - 2) / (1 - (1 - _p) ** _n)
    check_close(
        estimate_p(_V, _V + (np.arange(_m) >= _same), _n), [_p, _information**-0.5], "", rtol=1e-2
    )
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
