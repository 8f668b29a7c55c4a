# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: your own fleet
#
# A firm has 80 systems in service. Some have failed, and the rest are still running. By what age
# will a tenth of such systems fail? That age is the *B10 life*, and warranties are set by it. You
# will estimate it from a fleet of your own, and say how far the estimate can be trusted.
#
# This goes with the book's chapters on estimation, “Munteanu (2016)” and “Your data”, and uses the
# rule from its introduction. You get a new system for it.
#
# **You need** densities, maximum likelihood, and basic NumPy. **It takes** about two hours after
# “Your own system”, and longer if this is your first. It is worth 20 marks.
#
# **Setting up.** You need the package file from your instructor, whose name starts with
# `lifelib_papers` and ends in `.whl`. Below, put its name in place of `FILE.whl`. Do not run
# `pip install lifelib`: that is an unrelated actuarial package.
#
# - *In Colab*, open the Files pane on the left, and upload the package file. Then run
#   `%pip install --upgrade FILE.whl` in a new cell. Colab forgets both when its runtime ends, so do
#   this each time that you come back. To hand in your work, download the notebook as `.ipynb`.
# - *On your own computer*, you need Python 3.11 or later. In a terminal, run
#   `python -m pip install jupyterlab FILE.whl`, and then `python -m jupyterlab`.
#
# **How it is marked.** Each part has an answer cell, and a check below it. Run the check as often as
# you like. If it says “Correct”, the part has earned its marks; if not, it earns none. (The marking
# also tries your functions at other values, so write formulas, not tables.) A person marks the last
# two questions. If you are stuck, go on: the later parts can be done without the derivations.
#
# Add cells freely, but do not change the checks. Keep to NumPy, SciPy, Matplotlib and SymPy. Before
# you hand in this file, restart the kernel and run each cell from the top.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-setup", "locked": true, "schema_version": 3, "solution": false}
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

import matplotlib.pyplot as plt
import numpy as np
from scipy import optimize, stats

from lifelib.classroom.problems import OwnFleet

# %% [markdown]
# ## Your problem
#
# Between the quotes, type the ID that your instructor asks for. Then run that cell and the next.
# Your problem is made from your ID, so work under anybody else's cannot be marked.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-student", "locked": false, "schema_version": 3, "solution": true}
student = ""

# %% nbgrader={"grade": false, "grade_id": "own_fleet-problem", "locked": true, "schema_version": 3, "solution": false}
course_key = "practice"
problem = OwnFleet(student, "own_fleet", course_key)
times, censored = problem.times, problem.censored
problem

# %% [markdown]
# The components' lifetimes are independent of one another and of $N$. Everything about them is known
# except their scale $b$. We call the system's lifetime $T$. Its *survival function* is
# $S_T(x) = P(T > x)$, and its *density* is $f_T = -S_T'$.
#
# The array `times` holds each system's age. Where `censored` is `False`, the system failed at that
# age. Where it is `True`, the system is still running, and we know only that its lifetime is longer.
# The systems entered service on different dates, which had nothing to do with their health.
#
# ### How to type a derivation
#
# Put each step on a line of its own, beginning with `=`. The check typesets your lines, and tests each
# against the one before it. It puts a tick on a true step. At the first false one it stops, and gives
# values at which the two sides differ. Here is a derivation for another system:
#
# ```text
# G(s) = Sum(0.5^(m + 1) * s^(1 + m), (m, 0, oo))
#      = 0.5*s * Sum((0.5*s)^m, (m, 0, oo))    # take out what does not depend on m
#      = 0.5*s/(1 - 0.5*s)
# ```
#
# Any true steps will do, but the last line must be a *closed form*: numbers, $x$, $b$, `exp`, `log`
# and arithmetic, with no sum or derivative left in it. It need not be tidy. Your instructor sees all
# your steps. Keep numbers exact: write `exp(-1.5)` and `1/3`, not `0.2231` and `0.333`.
#
# | for | type |
# |:--|:--|
# | $2x(1 - x)^3$ | `2*x*(1 - x)^3` |
# | $e^{-x}$, $\ln x$, $m!$, $\binom{5}{m}$ | `exp(-x)`, `log(x)`, `factorial(m)`, `binomial(5, m)` |
# | $\sum_{m=0}^\infty z^m$ | `Sum(z^m, (m, 0, oo))` |
# | $\frac{d}{dx} S(x)$, $G'(s)$ | `diff(S(x), x)`, `G'(s)` |
# | $P(M = m)$, and the generating function of $N$ | `P(m)`, `G(s)` |
# | a component's survival function, cdf, density and hazard | `S(x)`, `F(x)`, `f(x)`, `h(x)` |
# | the same for your system, whose lifetime is $T$ | `S_T(x)`, `F_T(x)`, `f_T(x)`, `h_T(x)` |
# | a short name of your own, which the last line may use | `u = exp(-x^2)`, on a line before the others |
#
# One of these series will sum your count. The first two hold for $|z| < 1$.
#
# $$\sum_{m=0}^\infty z^m = \frac{1}{1 - z}, \qquad \sum_{m=0}^\infty (m + 1) z^m = \frac{1}{(1 - z)^2},$$
#
# $$\sum_{m=0}^\infty \frac{z^m}{m!} = e^z, \qquad \sum_{m=0}^n \binom{n}{m} y^{n-m} z^m = (y + z)^n.$$

# %% [markdown]
# ## Question 1: the model
#
# ### 1a. The survival function (2 marks)
#
# Derive a closed form for $S_T(x)$, in $x$ and $b$. Go by way of $G(s) = E[s^N]$, which you may
# derive on lines of its own first. Then ask what must be true of *every* component if your system is
# still running, or else if it has failed. Type your steps in place of the dots.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q1a-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
steps_survival = r"""
S_T(x) = ...
"""
### BEGIN SOLUTION
# The model solution serves every student, so it looks up this student's system.
system = problem._system
k, written = system.sure, system.numbers | {"b": "b"}
# For each count: the series with its constants taken out, its sum, and s G'(s)/G(s) less k.
SERIES, CLOSED, SLOPE = {
    "Poisson": (
        "exp(-{lam}) * s^{k} * Sum(({lam}*s)^m/factorial(m), (m, 0, oo))",
        "{s}^{k} * exp(-{lam}*(1 - {s}))",
        "{lam}*{s}",
    ),
    "geometric": (
        "{p} * s^{k} * Sum(({q}*s)^m, (m, 0, oo))",
        "{p} * {s}^{k}/(1 - {q}*{s})",
        "{q}*{s}/(1 - {q}*{s})",
    ),
    "size-biased geometric": (
        "{p}^2 * s^{k} * Sum((m + 1) * ({q}*s)^m, (m, 0, oo))",
        "{p}^2 * {s}^{k}/(1 - {q}*{s})^2",
        "2*{q}*{s}/(1 - {q}*{s})",
    ),
    "binomial": (
        "s^{k} * Sum(binomial({n}, m) * {q}^({n} - m) * ({p}*s)^m, (m, 0, {n}))",
        "{s}^{k} * ({q} + {p}*{s})^{n}",
        "{n}*{p}*{s}/({q} + {p}*{s})",
    ),
}[system.count]
HAZARD = {
    "Weibull": "{c}/{b} * (x/{b})^({c} - 1)",
    "Lomax": "{c}/({b} + x)",
    "log-logistic": "{c}/{b} * (x/{b})^({c} - 1)/(1 + (x/{b})^{c})",
    "Gompertz": "{c}/{b} * exp(x/{b})",
}[system.lifetime].format(**written)
series, G_of_s = (text.format(s="s", k=k, **written) for text in (SERIES, CLOSED))
G_of_u, slope = (text.format(s="u", k=k, **written) for text in (CLOSED, SLOPE))
# u is what goes into G: a component's survival function in series, and its cdf in parallel.
u_is = ("u = " if system.in_series else "u = 1 - ") + system.S(written["b"])
rule, survives = ("G(S(x))", G_of_u) if system.in_series else ("1 - G(F(x))", f"1 - {G_of_u}")
steps_survival = f"""
G(s) = {series}
     = {G_of_s}
{u_is}
S_T(x) = {rule}
       = {survives}
"""
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q1a", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_steps(steps_survival, "S_T(x)")
print("Correct.")

# %% [markdown]
# ### 1b. The density (2 marks)
#
# Derive a closed form for $f_T(x)$. The algebra is shorter if you give a name, such as `u`, to the
# function that goes into $G$, and then to the closed forms of $G(u)$ and $G'(u)$. A name from 1a
# must be defined again here.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q1b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
steps_density = r"""
f_T(x) = ...
"""
### BEGIN SOLUTION
S_over_u = "" if system.in_series else " * (1 - u)/u"
steps_density = f"""
{u_is}
f_T(x) = f(x) * dG(u)
       = {HAZARD}{S_over_u} * ({k} + {slope}) * {G_of_u}
"""
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q1b", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_steps(steps_density, "f_T(x)")
print("Correct.")

# %% [markdown]
# ## Question 2: the likelihood
#
# Replace each `raise NotImplementedError()` with your code. The results must be right to 0.01%. Use
# your closed forms, or add up the first hundred terms of their series. (In Python a power is `**`, not
# `^`.)
#
# ### 2a. The survival function in code (1 mark)
#
# Return $S_T(x)$ for an array `x` and a scale `b`.


# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q2a-answer", "locked": false, "schema_version": 3, "solution": true}
def survival(x, b):
    ### BEGIN SOLUTION
    G = G_in_code(S_in_code(x, b) if system.in_series else 1 - S_in_code(x, b))
    return G if system.in_series else 1 - G


lam, p, q, n, c = (float(written[name]) for name in ("lam", "p", "q", "n", "c"))


def S_in_code(x, b):
    return {
        "Weibull": np.exp(-((x / b) ** c)),
        "Lomax": (1 + x / b) ** -c,
        "log-logistic": 1 / (1 + (x / b) ** c),
        "Gompertz": np.exp(-c * np.expm1(x / b)),
    }[system.lifetime]


def G_in_code(s):
    return {
        "Poisson": s**k * np.exp(-lam * (1 - s)),
        "geometric": p * s**k / (1 - q * s),
        "size-biased geometric": p**2 * s**k / (1 - q * s) ** 2,
        "binomial": s**k * (q + p * s) ** n,
    }[system.count]
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q2a", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_survival(survival)
print("Correct.")
### BEGIN HIDDEN TESTS
# Case: other ages
problem.check_survival(survival, points=18)
### END HIDDEN TESTS

# %% [markdown]
# ### 2b. The density in code (1 mark)
#
# Return $f_T(x)$ for an array `x` and a scale `b`.


# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q2b-answer", "locked": false, "schema_version": 3, "solution": true}
def density(x, b):
    ### BEGIN SOLUTION
    S = S_in_code(x, b)
    s = S if system.in_series else 1 - S
    hazard = {
        "Weibull": c / b * (x / b) ** (c - 1),
        "Lomax": c / (b + x),
        "log-logistic": c / x * (1 - S),
        "Gompertz": c / b * np.exp(x / b),
    }[system.lifetime]
    slope_of_log_G = (
        k / s
        + {
            "Poisson": lam,
            "geometric": q / (1 - q * s),
            "size-biased geometric": 2 * q / (1 - q * s),
            "binomial": n * p / (q + p * s),
        }[system.count]
    )
    return hazard * S * G_in_code(s) * slope_of_log_G
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q2b", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_density(density)
print("Correct.")
### BEGIN HIDDEN TESTS
# Case: other ages
problem.check_density(density, points=18)
### END HIDDEN TESTS

# %% [markdown]
# ### 2c. The log-likelihood (2 marks)
#
# Return the natural logarithm of the likelihood of your fleet's `times` and `censored`, for one scale
# `b`. Drop no constant. A system that has failed and one that is still running do not tell us the same
# thing, so they need different terms.


# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q2c-answer", "locked": false, "schema_version": 3, "solution": true}
def log_likelihood(b):
    ### BEGIN SOLUTION
    failures, running = times[~censored], times[censored]
    return np.log(density(failures, b)).sum() + np.log(survival(running, b)).sum()
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q2c", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_log_likelihood(log_likelihood)
print("Correct.")
### BEGIN HIDDEN TESTS
# Case: other scales
problem.check_log_likelihood(log_likelihood, points=4)
### END HIDDEN TESTS

# %% [markdown]
# ## Question 3: the scale
#
# From here on, put a number, or code that computes one, in place of each `None`. Numbers must be
# right to 0.1%. This question rests on 2c, so make that check pass first.
#
# ### 3a. The estimate (2 marks)
#
# Find the maximum-likelihood estimate of $b$. Plot the log-likelihood around the maker's guess,
# `problem.guess`, and give `optimize.minimize_scalar` some `bounds` on either side of the peak. Far
# from it the probabilities round to 0, and an optimiser gets lost.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q3a-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
b_hat = None
### BEGIN SOLUTION
scales = problem.guess * np.geomspace(0.3, 4, 200)
with np.errstate(all="ignore"):
    heights = np.nan_to_num([log_likelihood(b) for b in scales], nan=-np.inf)
near = scales[np.argmax(heights)]
b_hat = optimize.minimize_scalar(lambda b: -log_likelihood(b), bounds=(0.9 * near, 1.1 * near)).x
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q3a", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_estimate(b_hat)
print("Correct.")

# %% [markdown]
# ### 3b. Its interval (2 marks)
#
# The 95% *likelihood interval* holds every $b$ whose log-likelihood is within 1.92 of the maximum.
# (1.92 is half of the 95% point of a chi-square law with one degree of freedom.) Find its two ends,
# with `optimize.brentq` for example.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q3b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
b_low = None
b_high = None
### BEGIN SOLUTION
level = log_likelihood(b_hat) - 1.92
inside = scales[heights > level]
b_low = optimize.brentq(lambda b: log_likelihood(b) - level, 0.9 * inside[0], b_hat)
b_high = optimize.brentq(lambda b: log_likelihood(b) - level, b_hat, 1.1 * inside[-1])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q3b", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_interval(b_low, b_high)
print("Correct.")

# %% [markdown]
# ## Question 4: the B10 life
#
# If your answers to Question 3 did not pass, use them all the same. This question is also marked
# against your own `b_hat`, `b_low` and `b_high`.
#
# ### 4a. The estimate (2 marks)
#
# Under the fitted model, at what age have a tenth of the *systems* failed?

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q4a-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
b10 = None
### BEGIN SOLUTION
b10 = optimize.brentq(lambda x: survival(x, b_hat) - 0.9, 1e-6, times.max())
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q4a", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_b10(b10, b_hat)
print("Correct.")

# %% [markdown]
# ### 4b. Its interval (1 mark)
#
# Turn your interval for $b$ into a 95% interval for the B10 life.

# %% nbgrader={"grade": false, "grade_id": "own_fleet-Q4b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
b10_low = None
b10_high = None
### BEGIN SOLUTION
b10_low, b10_high = b10 * b_low / b_hat, b10 * b_high / b_hat  # b is a scale
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q4b", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_b10_interval(b10_low, b10_high, b_low, b_high)
print("Correct.")

# %% [markdown]
# ## Question 5: plot the fit (2 marks)
#
# Draw your fitted survival function over the *Kaplan–Meier* estimate, which needs no model. These
# lines draw that estimate:
#
# ```python
# figure, ax = plt.subplots()
# sample = stats.CensoredData.right_censored(times, censored)
# stats.ecdf(sample).sf.plot(ax)
# ```
#
# *Rubric.* One mark for both curves, with a legend and labelled axes. One for marking the B10 life,
# and for continuing the fitted curve to the age at which nine tenths have failed.

# %% nbgrader={"grade": true, "grade_id": "own_fleet-Q5", "locked": false, "points": 2, "schema_version": 3, "solution": true}
### BEGIN SOLUTION
b90 = optimize.brentq(lambda x: survival(x, b_hat) - 0.1, b10, 20 * b_hat)
ages = np.linspace(0, b90, 200)
figure, ax = plt.subplots()
sample = stats.CensoredData.right_censored(times, censored)
stats.ecdf(sample).sf.plot(ax, label="Kaplan–Meier")
ax.plot(ages, survival(ages, b_hat), "--", label=f"fitted, b = {b_hat:.0f}")
ax.plot(b10, 0.9, "ko", label=f"B10 = {b10:.0f}")
ax.set(xlabel="age, in hours", ylabel="probability of survival")
ax.legend()
plt.show()
### END SOLUTION

# %% [markdown]
# ## Question 6: how far can it be trusted? (3 marks)
#
# The firm's manager asks for the B10 life, and also for the age by which nine tenths of the systems
# will have failed. Write your reply, in at most 150 words. Say how far each figure can be trusted, and
# why.
#
# *Rubric.* One mark for the B10 life with its interval, and what the interval means. One for using
# your plot to say whether the data support each of the two figures. One for naming an assumption that
# the interval does not allow for, and what would follow if it were false.

# %% [markdown] nbgrader={"grade": true, "grade_id": "own_fleet-Q6", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# The reply gives the student's B10 life and interval in hours, to two or three digits. Intervals made
# in this way hold the true life for about 95 fleets in 100, if the model is right.
#
# About 30 of the 80 systems have failed, so the B10 life lies among the observed failures. There the
# fitted curve can be compared with Kaplan and Meier's steps, and should lie near them. But the steps
# end when about half the systems have failed. The age for nine tenths lies beyond every system in the
# fleet, and rests on the form of the model alone.
#
# The interval allows only for chance in $b$. It takes the law of the count, the components' shape and
# their independence as known. If the shape were also estimated, say, the interval would be wider; and
# a weak batch would bring earlier failures than the model allows.
# ### END SOLUTION
