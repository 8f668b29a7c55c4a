"""The laws straight from their definitions, in mpmath, with digits enough to survive 1 - F."""

import functools
import math

import mpmath as mp
import numpy as np

import lifelib as L

DIGITS = 110  # and as many more as 1 - F loses
FUNCTIONS = ["cdf", "sf", "pdf", "hazard", "logcdf", "logsf"]


def survival(law, x):
    x = mp.mpf(x)
    match law:
        case L.Minimum():
            return pgf(law.count, survival(law.lifetime, x))
        case L.Maximum():
            return 1 - pgf(law.count, 1 - survival(law.lifetime, x))
        case L.Exponential(rate):
            return mp.exp(-rate * x)
        case L.Weibull(shape, scale):
            return mp.exp(-((x / scale) ** shape))
        case L.Lomax(shape, scale):
            return (1 + x / scale) ** -shape
        case L.InverseLomax(shape, scale):
            return 1 - (x / (x + scale)) ** shape
        case L.Pareto(shape, scale):
            return (scale / x) ** shape
        case L.Lindley(rate):
            return (1 + rate * x / (1 + mp.mpf(rate))) * mp.exp(-rate * x)
        case L.Lognormal(shape, scale):
            return mp.ncdf(-mp.log(x / scale) / shape)
        case L.Gamma(shape, scale):
            return gamma_survival(mp.mpf(shape), x / scale)
        case L.LogLogistic(shape, scale):
            return 1 / (1 + (x / scale) ** shape)
    raise TypeError(law)


def gamma_survival(a, z):
    if z > 2 * a + 1000:
        return mp.gammainc(a, z, regularized=True)
    series = mp.hyp1f1(1, a + 1, z, maxterms=10**6)  # far quicker, and there are digits to spare
    return 1 - mp.exp(a * mp.log(z) - z - mp.loggamma(a + 1)) * series


def density(law, x, S=None):
    step = mp.mpf(x) * mp.mpf(10) ** -40
    return ((S or survival(law, x)) - survival(law, x + step)) / step


def weight(count, j):
    """What P(N = j) is proportional to."""
    match count:
        case L.TruncatedPoisson(lam):
            return mp.mpf(lam) ** j / mp.factorial(j)
        case L.Geometric(p):
            return (1 - mp.mpf(p)) ** (j - 1)
        case L.TruncatedBinomial(n, p):
            return mp.binomial(n, j) * mp.mpf(p) ** j * (1 - mp.mpf(p)) ** (n - j)
        case L.Logarithmic(theta):
            return mp.mpf(theta) ** j / j
        case L.TruncatedNegativeBinomial(k, theta):
            return mp.binomial(j + mp.mpf(k) - 1, j) * mp.mpf(theta) ** j
        case L.Pascal(k, p):
            return mp.binomial(j - 1, k - 1) * (1 - mp.mpf(p)) ** (j - k)
        case L.Zipf(exponent, n):
            return mp.mpf(j) ** -exponent if j <= n else mp.mpf(0)
        case L.Fixed(n):
            return mp.mpf(j == n)
    raise TypeError(count)


def pmf(count, terms=400):
    """[P(N = 1), P(N = 2), …], for counts that have little mass past `terms`."""
    return _pmf(count, terms, mp.mp.dps)


@functools.cache
def _pmf(count, terms, digits):
    weights = [_weight(count, j, digits) for j in range(1, terms + 1)]
    total = mp.fsum(weights)
    return tuple(w / total for w in weights)


@functools.cache
def _weight(count, j, digits):
    return weight(count, j)


def pgf(count, s):
    """The textbook sums of those series; test_counts checks them term by term."""
    match count:
        case L.TruncatedPoisson(lam):
            return mp.expm1(lam * s) / mp.expm1(lam)
        case L.Geometric(p):
            return p * s / (1 - (1 - mp.mpf(p)) * s)
        case L.TruncatedBinomial(n, p):
            odds = p / (1 - mp.mpf(p))
            return ((1 + odds * s) ** n - 1) / ((1 + odds) ** n - 1)
        case L.Logarithmic(theta):
            return mp.log1p(-theta * s) / mp.log1p(-theta)
        case L.TruncatedNegativeBinomial(k, theta):
            return ((1 - theta * s) ** -k - 1) / ((1 - mp.mpf(theta)) ** -k - 1)
        case L.Pascal(k, p):
            return pgf(L.Geometric(p), s) ** k
        case L.Zipf(_, n):
            with mp.workdps(max(mp.mp.dps, DIGITS + 100)):  # one list serves every usual level
                coefficients = pmf(count, n)[::-1]
            return s * mp.polyval(coefficients, s)
        case L.Fixed(n):
            return s**n
    raise TypeError(count)


def worst_errors(law, levels, rival=None):
    """The worst relative error of each function, at the quantiles of these levels in both tails.

    A `rival` is another implementation of the law, to be measured in its place.
    """
    worst = dict.fromkeys([*FUNCTIONS, "ppf", "isf"], 0.0)
    low, times, truths = law.support()[0], [], []
    for inverse in ("ppf", "isf"):
        for level, x in zip(levels, getattr(law, inverse)(levels).tolist(), strict=True):
            with mp.workdps(DIGITS - int(math.log10(min(level, 1 - level)))):
                if not (low < x and 1e-290 < x < 1e290):  # then the truth must be out of range too
                    edge = mp.mpf(1e290) if x > 1e290 else max(low * (1 + mp.mpf(1e-15)), 1e-290)
                    S = survival(law, edge)
                    target = level if inverse == "isf" else 1 - mp.mpf(level)
                    assert (target <= S) == (x > 1e290), (law, inverse, level, x)
                    continue
                S = survival(law, x)
                F, f = 1 - S, density(law, x, S)
                miss = (S if inverse == "isf" else F) - level  # one Newton step measures it
            worst[inverse] = max(worst[inverse], float(abs(miss / f / x)))
            times.append(x)
            truths.append(functions_from(F, S, f))
    for name in FUNCTIONS:
        for found, truth in zip(getattr(rival or law, name)(np.array(times)), truths, strict=True):
            if 1e-290 < abs(truth[name]) < 1e290:
                error = abs(float(found) - truth[name]) / abs(truth[name])
                worst[name] = max(error, worst[name]) if error < 1 else 1.0
    return worst


def functions_from(F, S, f):
    """Each of FUNCTIONS as a float. No subtraction is left, so a few digits are enough."""
    with mp.workdps(20):
        log_F = mp.log1p(-S) if S < 0.5 else mp.log(+F)  # a unary plus rounds to those digits
        log_S = mp.log1p(-F) if F < 0.5 else mp.log(+S)
        return dict(zip(FUNCTIONS, map(float, [F, S, f, f / S, log_F, log_S]), strict=True))
