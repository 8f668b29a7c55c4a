"""Nanoseconds for one value, so that `rvs` can choose the quickest of its exact samplers.

They are rough, round figures for whole arrays on a desktop processor. Changing one may change
which sampler "auto" chooses, and with it the draws that a seed gives.
"""

UNIFORM_DRAW = 5
FORMULA = 15  # a few logarithms and exponentials: most quantiles, G, or the least of N uniforms
LOGNORMAL_DRAW = 20
SCIPY_DRAW = 25  # from a SciPy law that has a sampler of its own
GAMMA_DRAW = 30
LOGNORMAL_QUANTILE = 40
LINDLEY_QUANTILE = 45  # a square root, and two steps of Halley's method
SYSTEM_OVERHEAD = 50  # what composition and rejection spend on a system, besides its components
SCIPY_QUANTILE = 500  # of a SciPy law that has a formula for it
GAMMA_QUANTILE = 800  # SciPy inverts the incomplete gamma function by iteration
ROOT_SEARCH = 2e6  # SciPy has no formula, and hunts for each quantile in Python
POLYNOMIAL_OVERHEAD = 10  # and 1 for each term
POLYNOMIAL_ROOT_FACTOR = 30  # times the above: six steps of Newton's method, five values' work each
