"""Run the named rows of the benchmark, or the usual ones, which leave out the slow simulations."""

import argparse
import os
import platform

import numpy
import scipy

from . import fitting, misfit, speed, verdicts, workflows
from .coverage import coverage
from .headline import headline
from .mutants import mutants
from .own_problems import own_problems
from .slips import slips

USUAL = [speed.laws, speed.fresh, workflows.fitting, speed.scaling, speed.accuracy]
USUAL += [fitting.command, fitting.weibull, workflows.reproduce, workflows.grading, mutants]
SLOW = [own_problems, coverage, headline, verdicts.rivals, verdicts.threshold, verdicts.rounding]
SLOW += [slips, misfit.mixtures, misfit.alarms]
# vaduva2013 sends its reader to the row `remark`, which has no table in docs/.
ROWS = {row.__name__: row for row in [*USUAL, *SLOW, speed.remark]}

parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
names = parser.parse_args().rows
if unknown := set(names) - set(ROWS):
    parser.error(f"no row {unknown.pop()!r}; the rows are {', '.join(ROWS)}")
print(
    f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
    f"NumPy {numpy.__version__}, SciPy {scipy.__version__}"
)
for row in [ROWS[name] for name in names] or USUAL:
    row()
