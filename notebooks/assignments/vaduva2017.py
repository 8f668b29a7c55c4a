# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: components that share one climate
#
# This goes with I. Văduva, “On a Particular Lifetime Distribution” (2017). You do not need the paper.
#
# **Aims.** Derive a lifetime law by mixing; simulate dependent components; test a sampler that has no
# mean; refute a published mean; estimate a parameter.
#
# **Prerequisites.** Cdfs and densities, conditional expectation, maximum likelihood, and basic NumPy.
#
# **Time.** About two hours, for 20 marks.
#
# Replace each `raise NotImplementedError()` with your code, and run the check below it. The checks
# that you see try one set of parameters, and the marking tries others, so write general functions.
# Let them take NumPy arrays where the question says so. Add cells freely, but do not change the
# checks. Before you hand in this one file, restart the kernel and run it from the top.
#
# **The system.** In the paper, each component meets a random climate of its own. Here all $n$ share
# one. The climate $\eta$ is exponential with mean 1. Given $\eta$, the $n$ lifetimes are independent
# and exponential, with rate $\theta\eta$. They are in parallel, so the system's lifetime $W$ is the
# greatest of them.

# %% nbgrader={"grade": false, "grade_id": "vaduva2017-setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
from scipy import optimize, stats

from lifelib.classroom import check_close, check_draws, check_share, check_that

# %% [markdown]
# ## Question 1: derive a law (3 marks)
#
# Find the cdf of $W$: first given $\eta$, and then averaged over it. `x` may be an array, and $n$ is
# at most 10.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q1-answer", "locked": false, "schema_version": 3, "solution": true}
def cdf_W(x, n, theta):
    ### BEGIN SOLUTION
    return np.prod([j * theta * x / (1 + j * theta * x) for j in range(1, n + 1)], axis=0)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "vaduva2017-Q1", "locked": true, "points": 3, "schema_version": 3, "solution": false}
check_close(
    cdf_W(np.array([1.0, 4.0]), 3, 0.5),
    [0.1, 0.457143],
    "Expand (1 - exp(-θηx))**n by the binomial theorem, and average each term over η.",
)
### BEGIN HIDDEN TESTS
for _n, _theta in (1, 2.5), (6, 0.3):
    _x, (_eta, _weights) = np.array([0.4, 1.3]), np.polynomial.laguerre.laggauss(120)
    check_close(
        cdf_W(_x, _n, _theta), _weights @ stats.expon.cdf(_theta * np.outer(_eta, _x)) ** _n, ""
    )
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


# %% nbgrader={"grade": true, "grade_id": "vaduva2017-Q2", "locked": true, "points": 3, "schema_version": 3, "solution": false}
_hint = "Draw one climate for each system, and not one for each component."
_draws = check_draws(draw_W(np.random.default_rng(1), 20_000, 3, 0.5), 20_000, None, _hint)
check_share(_draws <= 1, 0.1, _hint)
### BEGIN HIDDEN TESTS
for _n, _theta in (2, 2.5), (6, 0.3):
    _rates = _theta * np.arange(1, _n + 1)[:, None]
    _draws = draw_W(np.random.default_rng(2), 20_000, _n, _theta)
    check_draws(_draws, 20_000, lambda x, r=_rates: np.prod(r * x / (1 + r * x), axis=0), "")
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


# %% nbgrader={"grade": true, "grade_id": "vaduva2017-Q3", "locked": true, "points": 3, "schema_version": 3, "solution": false}
check_close(
    z_scores(np.repeat([0.1, 0.4, 0.9], [12, 48, 40]), np.array([0.2, 0.5]), lambda x: x),
    [-2, 2],
    "The number of draws at or below x is binomial, with chance cdf(x).",
)
### BEGIN HIDDEN TESTS
_draws, _x = np.random.default_rng(3).exponential(1.1, 700), np.array([0.3, 1, 4])
_counts = stats.binom(700, stats.expon.cdf(_x))
check_close(
    z_scores(_draws.copy(), _x, stats.expon.cdf),
    (np.searchsorted(np.sort(_draws), _x) - _counts.mean()) / _counts.std(),
    "",
)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 4: catch an error in the paper (4 marks)
#
# The paper's own lifetime $L$ has the cdf $(\theta x/(1 + \theta x))^\nu$. Its equation (5) gives the
# mean as $\nu/(\theta(\nu + 1)(\nu + 2))$. Take $\nu = 2$.
#
# Find the mean of $\min(L, T)$, a lifetime cut off at the time $T$. It can never exceed $E\,L$, so it
# is evidence against (5) as soon as it passes that value. Then let $T$ grow, and return the true mean.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q4-answer", "locked": false, "schema_version": 3, "solution": true}
def mean_cut_off_at(T, theta):
    ### BEGIN SOLUTION
    return (2 * np.log1p(theta * T) - theta * T / (1 + theta * T)) / theta
    ### END SOLUTION


def true_mean(theta):
    ### BEGIN SOLUTION
    return np.inf  # the logarithm above grows without limit
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "vaduva2017-Q4", "locked": true, "points": 4, "schema_version": 3, "solution": false}
check_close(mean_cut_off_at(2.0, 0.5), 1.772589, "It is the integral of P(L > x) from 0 to T.")
check_that(true_mean(0.5) >= mean_cut_off_at(1e3, 0.5), "Your mean is below a cut-off mean.")
### BEGIN HIDDEN TESTS
for _T, _theta in (0.3, 2.5), (5e4, 0.2):
    _z = 1 / (1 + _theta * _T)
    check_close(mean_cut_off_at(_T, _theta), (_z - 1 - 2 * np.log(_z)) / _theta, "")
    check_that(float(true_mean(_theta)) == np.inf, "")
### END HIDDEN TESTS

# %% [markdown]
# ## Question 5: estimate (4 marks)
#
# Back to the shared climate. Given an array of lifetimes $W$, with $n$ known, return the
# maximum-likelihood estimate of $\theta$. Assume that it lies between 0.01 and 100.


# %% nbgrader={"grade": false, "grade_id": "vaduva2017-Q5-answer", "locked": false, "schema_version": 3, "solution": true}
def estimate_theta(times, n):
    ### BEGIN SOLUTION
    j = np.arange(1, n + 1)[:, None]

    def minus_loglik(log_theta):
        t = j * np.exp(log_theta) * times
        return -np.sum(np.log(t / (1 + t))) - np.sum(np.log(np.sum(1 / (1 + t), axis=0)))

    return np.exp(optimize.minimize_scalar(minus_loglik, bounds=np.log([0.01, 100])).x)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "vaduva2017-Q5", "locked": true, "points": 4, "schema_version": 3, "solution": false}
check_close(
    estimate_theta(np.array([0.7, 2.0, 5.0, 40.0]), 3),
    0.7045,
    "Differentiate Question 1 for the density, and maximise the sum of its logarithms.",
    rtol=1e-2,
)
### BEGIN HIDDEN TESTS
for _n, _theta in (2, 2.5), (6, 0.3):
    _rng, _grid = np.random.default_rng(4), _theta * np.geomspace(0.3, 3, 2500)
    _x = _rng.exponential(1, (40, _n)).max(axis=1) / (_theta * _rng.exponential(1, 40))
    _t = np.multiply.outer(np.arange(1, _n + 1), np.outer(_x, _grid))
    _density = np.prod(_t / (1 + _t), axis=0) * np.sum(1 / (1 + _t), axis=0)
    check_close(
        estimate_theta(_x, _n), _grid[np.argmax(np.log(_density).sum(axis=0))], "", rtol=3e-3
    )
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
