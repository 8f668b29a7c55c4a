# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: your own system
#
# A system has a random number of components. How long does it last? You will answer that for a
# system of your own: derive its law, simulate it, and use the law to find a sample that does not
# belong. This goes with the book's introduction, “The worst of a random number”.
#
# **You need** a first course in probability, the chain rule, and basic NumPy. **It takes** about two
# hours, and is worth 20 marks.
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
# question. If you are stuck, go on: the later parts can be done without the derivations.
#
# Add cells freely, but do not change the checks. Keep to NumPy, SciPy, Matplotlib and SymPy. Before
# you hand in this file, restart the kernel and run each cell from the top.

# %% nbgrader={"grade": false, "grade_id": "own_system-setup", "locked": true, "schema_version": 3, "solution": false}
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
from scipy import stats

from lifelib.classroom.problems import OwnSystem

# %% [markdown]
# ## Your problem
#
# Between the quotes, type the ID that your instructor asks for. Then run that cell and the next.
# Your problem is made from your ID, so work under anybody else's cannot be marked.

# %% nbgrader={"grade": false, "grade_id": "own_system-student", "locked": false, "schema_version": 3, "solution": true}
student = ""

# %% nbgrader={"grade": false, "grade_id": "own_system-problem", "locked": true, "schema_version": 3, "solution": false}
course_key = "practice"
problem = OwnSystem(student, "own_system", course_key)
problem

# %% [markdown]
# The components' lifetimes are independent of one another and of $N$. We call the system's lifetime
# $T$. Its *survival function* is $S_T(x) = P(T > x)$, its *cdf* is $F_T = 1 - S_T$, its *density* is
# $f_T = F_T'$, and its *hazard* is $h_T = f_T/S_T$.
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
# Any true steps will do, but the last line must be a *closed form*: numbers, $s$ or $x$, `exp`,
# `log` and arithmetic, with no sum or derivative left in it. It need not be tidy. Your instructor
# sees all your steps. Keep numbers exact: write `exp(-1.5)` and `1/3`, not `0.2231` and `0.333`.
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
# ## Question 1: the count
#
# ### 1a. Its generating function (3 marks)
#
# Derive a closed form for $G(s) = E[s^N]$. A good start is the sum that defines it. Type your steps in
# place of the dots.

# %% nbgrader={"grade": false, "grade_id": "own_system-Q1a-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
steps_G = r"""
G(s) = ...
"""
### BEGIN SOLUTION
# The model solution serves every student, so it looks up this student's system.
system = problem._system
k, written = system.sure, system.numbers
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
steps_G = f"""
G(s) = Sum(P(m) * s^({k} + m), (m, 0, oo))
     = {series}
     = {G_of_s}
"""
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_system-Q1a", "locked": true, "points": 3, "schema_version": 3, "solution": false}
problem.check_steps(steps_G, "G(s)")
print("Correct.")

# %% [markdown]
# ### 1b. Its mean (1 mark)
#
# How many components does your system have, on average? One way to find out is that $E[N] = G'(1)$.
# Put a number in place of `None`, right to 0.1%.

# %% nbgrader={"grade": false, "grade_id": "own_system-Q1b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
mean_count = None
### BEGIN SOLUTION
lam, p, q, n, b, c = (float(written[name]) for name in ("lam", "p", "q", "n", "b", "c"))
means = {"Poisson": lam, "geometric": q / p, "size-biased geometric": 2 * q / p, "binomial": n * p}
mean_count = k + means[system.count]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_system-Q1b", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_mean_count(mean_count)
print("Correct.")

# %% [markdown]
# ## Question 2: the system's law
#
# ### 2a. Its survival function (2 marks)
#
# Derive a closed form for $S_T(x)$. First ask what must be true of *every* component if your system
# is still running at the age $x$, or else if it has failed by then.

# %% nbgrader={"grade": false, "grade_id": "own_system-Q2a-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
steps_survival = r"""
S_T(x) = ...
"""
### BEGIN SOLUTION
rule, survives = ("G(S(x))", G_of_u) if system.in_series else ("1 - G(F(x))", f"1 - {G_of_u}")
steps_survival = f"""
{u_is}
S_T(x) = {rule}
       = {survives}
"""
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_system-Q2a", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_steps(steps_survival, "S_T(x)")
print("Correct.")

# %% [markdown]
# ### 2b. Its hazard (3 marks)
#
# Derive a closed form for $h_T(x)$. The algebra is shorter if you give a name, such as `u`, to the
# function that goes into $G$, and then to the closed forms of $G(u)$ and $G'(u)$. A name from 2a
# must be defined again here.

# %% nbgrader={"grade": false, "grade_id": "own_system-Q2b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
steps_hazard = r"""
h_T(x) = ...
"""
### BEGIN SOLUTION
if system.in_series:
    ratio, closed = "dG(u)/G(u)", f"{HAZARD} * ({k} + {slope})"
else:
    ratio = "dG(u)/(1 - G(u))"
    closed = f"{HAZARD} * (1 - u)/u * ({k} + {slope}) * (1/(1 - {G_of_u}) - 1)"
steps_hazard = f"""
{u_is}
h_T(x) = -diff(S_T(x), x)/S_T(x)
       = f(x) * {ratio}
       = {closed}
"""
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_system-Q2b", "locked": true, "points": 3, "schema_version": 3, "solution": false}
problem.check_steps(steps_hazard, "h_T(x)")
print("Correct.")

# %% [markdown]
# ## Question 3: a sampler
#
# Now act out the story: draw a count, and then the lifetimes of that many components. Each function
# below gets a NumPy generator `rng`, and returns an array of independent draws. Replace
# `raise NotImplementedError()` with your code. Any exact method will do, if it makes 20,000 draws in
# a few seconds. (In Python a power is `**`, not `^`.)
#
# ### 3a. The count (2 marks)
#
# Make `size` draws of $N$. If you do not recognise the law of $M$, list its first hundred
# probabilities in `P`, and call `rng.choice(100, size, p=P)`.


# %% nbgrader={"grade": false, "grade_id": "own_system-Q3a-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_count(rng, size):
    ### BEGIN SOLUTION
    M = {
        "Poisson": rng.poisson(lam, size),
        "geometric": rng.geometric(p, size) - 1,
        "size-biased geometric": rng.negative_binomial(2, p, size),
        "binomial": rng.binomial(round(n), p, size),
    }[system.count]
    return k + M
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_system-Q3a", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_counts(draw_count)
print("Correct.")

# %% [markdown]
# ### 3b. One component (1 mark)
#
# Make `size` draws of one component's lifetime. If $U$ is uniform on $(0, 1)$, the $x$ that solves
# $S(x) = U$ is such a draw.


# %% nbgrader={"grade": false, "grade_id": "own_system-Q3b-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_component(rng, size):
    ### BEGIN SOLUTION
    U = rng.random(size)
    return (
        b
        * {
            "Weibull": (-np.log(U)) ** (1 / c),
            "Lomax": U ** (-1 / c) - 1,
            "log-logistic": (1 / U - 1) ** (1 / c),
            "Gompertz": np.log(1 - np.log(U) / c),
        }[system.lifetime]
    )
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_system-Q3b", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_components(draw_component)
print("Correct.")

# %% [markdown]
# ### 3c. The system (2 marks)
#
# The array `counts` holds the number of components in each of many systems. Draw a lifetime $T$ for
# each of them. The check brings counts of its own. Your whole sampler is then
# `draw_system(rng, draw_count(rng, size))`.


# %% nbgrader={"grade": false, "grade_id": "own_system-Q3c-answer", "locked": false, "schema_version": 3, "solution": true}
def draw_system(rng, counts):
    ### BEGIN SOLUTION
    lifetimes = np.split(draw_component(rng, counts.sum()), np.cumsum(counts)[:-1])
    return np.array([own.min() if system.in_series else own.max() for own in lifetimes])
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_system-Q3c", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_systems(draw_system)
print("Correct.")

# %% [markdown]
# ## Question 4: the sample that does not belong
#
# ### 4a. The cdf in code (1 mark)
#
# Return $F_T(x)$ for an array `x`, right to 0.01%. Use your closed form, or add up the first hundred
# terms of its series.


# %% nbgrader={"grade": false, "grade_id": "own_system-Q4a-answer", "locked": false, "schema_version": 3, "solution": true}
def cdf(x):
    ### BEGIN SOLUTION
    S = {
        "Weibull": np.exp(-((x / b) ** c)),
        "Lomax": (1 + x / b) ** -c,
        "log-logistic": 1 / (1 + (x / b) ** c),
        "Gompertz": np.exp(-c * np.expm1(x / b)),
    }[system.lifetime]
    s = S if system.in_series else 1 - S
    G = {
        "Poisson": s**k * np.exp(-lam * (1 - s)),
        "geometric": p * s**k / (1 - q * s),
        "size-biased geometric": p**2 * s**k / (1 - q * s) ** 2,
        "binomial": s**k * (q + p * s) ** n,
    }[system.count]
    return 1 - G if system.in_series else G
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "own_system-Q4a", "locked": true, "points": 1, "schema_version": 3, "solution": false}
problem.check_cdf(cdf)
print("Correct.")
### BEGIN HIDDEN TESTS
# Case: other ages
problem.check_cdf(cdf, points=18)
### END HIDDEN TESTS

# %% [markdown]
# ### 4b. Find the odd one out (2 marks)
#
# Five programs each claim to simulate your system. Each has drawn 1,000 lifetimes, which are in
# `problem.samples["A"]` to `problem.samples["E"]`. One of the programs has a bug.
#
# For each sample, find the largest gap between $F_T(x)$ and the share of the sample at or below $x$.
# That gap is the *Kolmogorov–Smirnov statistic*, and `stats.kstest(sample, cdf)` computes it. For a
# correct sample of this size, it exceeds 0.043 only one time in twenty. Give the letter of the faulty
# sample, in quotes, and its gap, right to 2%.

# %% nbgrader={"grade": false, "grade_id": "own_system-Q4b-answer", "locked": false, "schema_version": 3, "solution": true} tags=["starter"]
odd_one = None
its_gap = None
### BEGIN SOLUTION
gaps = {letter: stats.kstest(sample, cdf).statistic for letter, sample in problem.samples.items()}
odd_one = max(gaps, key=gaps.get)
its_gap = gaps[odd_one]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "own_system-Q4b", "locked": true, "points": 2, "schema_version": 3, "solution": false}
problem.check_odd_one(odd_one, its_gap)
print("Correct.")

# %% [markdown]
# ## Question 5: explain (3 marks)
#
# A colleague says: “Why bother with a random count? Give every system the mean number of
# components.” That puts $s^{E[N]}$ in place of $G(s)$. For *your* system, does this shortcut make
# the probability of failure by a given age too high or too low, and why? (Sketch $s^j$ against $j$,
# for one $s$ below 1.) A warranty ends when about 5% of the systems have failed. May the colleague
# use the shortcut to price it? Add a cell to compare the two, and answer in at most 120 words.
#
# *Rubric.* One mark for the direction of the error in your system, with both probabilities at the
# end of the warranty; one for a reason that holds at every age; one for a yes or a no that follows
# from the size and direction of that error.

# %% [markdown] nbgrader={"grade": true, "grade_id": "own_system-Q5", "locked": false, "points": 3, "schema_version": 3, "solution": true}
# ### BEGIN SOLUTION
# For $0 < s < 1$, $s^j$ is convex in $j$, so $G(s) = E[s^N] > s^{E[N]}$, by Jensen's inequality. In
# words, a component fewer changes the probability by more than a component more does.
#
# *In series*, $S_T = G(S)$, so the shortcut makes failure too likely at every age. Early on the error
# is slight, since both give $F_T \approx E[N]\,F$. It is safe, and nearly right, for a warranty.
#
# *In parallel*, $F_T = G(F)$, so the shortcut makes failure too unlikely. Early failures come from the
# systems with the fewest components, which the shortcut leaves out, so there it is wrong by a large
# factor. It is unsafe for a warranty.
# ### END SOLUTION
