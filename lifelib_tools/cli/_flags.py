"""The subcommands and their flags. Each subcommand names the module that has its function."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from lifelib import __version__

AddCommand = Callable[[str, str, str], ArgumentParser]  # takes a name, a module and a line of help
REPEATED = {"ignore", "failure-value", "running-value", "skip"}


def command_line() -> ArgumentParser:
    parser = ArgumentParser(
        prog="lifelib",
        description="Four papers on compound lifetime distributions, reproduced and checked.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lifelib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, text: str) -> ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(module=module)
        return sub

    _add_papers(command)
    _add_fit(command)
    _add_classroom(command)
    return parser


def _add_papers(command: AddCommand) -> None:
    module = "._papers"
    reproduce = command("reproduce", module, "run the notebooks and check their results")
    accept = command("accept", module, "run the notebooks and store new expectations")
    for sub in (reproduce, accept):
        sub.add_argument("--paper", action="append", metavar="NAME", help="only this notebook")
        sub.add_argument(
            "--jobs", type=int, metavar="N", help="notebooks at once (default: 3 for each core)"
        )
        sub.add_argument(
            "--timeout",
            type=int,
            default=600,
            metavar="S",
            help="seconds for each cell (default: 600)",
        )
        sub.add_argument(
            "--out",
            type=Path,
            metavar="DIR",
            help="work in DIR, laying the bundled notebooks there first (default: this checkout)",
        )
    reproduce.add_argument("--seed", type=int, help="another seed; writes only under build/")
    reproduce.add_argument(
        "--param",
        action="append",
        metavar="NAME=VALUE",
        help='set parameters, as in "nu=0.7 lam=8"; writes only under build/',
    )
    lab = command("lab", module, "open the introduction in JupyterLab")
    lab.add_argument("options", nargs="*", metavar="OPTION", help="JupyterLab's own, after --")
    command("book", module, "build the site in build/book/ from the executed notebooks")
    command("pdf", module, "print the whole book, and each chapter, as PDFs")


def _add_fit(command: AddCommand) -> None:
    fit = command("fit", "._fit", "fit compound and plain laws to a file of failure times")
    fit.add_argument("file", type=Path, nargs="?", metavar="FILE", help="CSV, TSV, xlsx or a list")
    fit.add_argument(
        "--model",
        action="append",
        dest="models",
        metavar="NAME",
        help='fit only this, as in Weibull or "Minimum(Pareto, Fixed(n=4))"; may be repeated',
    )
    fit.add_argument("--json", action="store_true", dest="as_json", help="print only JSON")
    fit.add_argument("--report", type=Path, metavar="OUT.html", help="also write a report")
    fit.add_argument("--all", action="store_true", dest="show_all", help="show every model")
    fit.add_argument(
        "--at",
        type=float,
        action="append",
        default=[],
        metavar="TIME",
        help="also give the reliability at this time; may be repeated",
    )
    fit.add_argument(
        "--rounded",
        choices=["up", "down", "nearest"],
        help="the failure times were rounded this way: fit them as intervals",
    )
    fit.add_argument(
        "--resolution",
        type=float,
        metavar="STEP",
        help="what they were rounded to; by default, the step that they show",
    )
    add_reading(fit)


def add_reading(fit: ArgumentParser) -> None:
    """The flags that say how to read a data file. Each is an argument of `lifelib.data.read`."""
    reading = fit.add_argument_group(
        "reading the file",
        "Where a file is unclear, the command stops and lists the likeliest readings. "
        "Naming the time and the status ends most questions. "
        "COLUMN is a name, a position from 1, or none",
    )
    for flag, metavar, text in [
        ("time", "COLUMN", "how long each unit ran; all, if every cell is a time"),
        ("event", "COLUMN", "1 or F is a failure; 0, S or C is not"),
        ("censored", "COLUMN", "1 is a unit still running"),
        ("count", "COLUMN", "how many units the row stands for"),
        ("lower", "COLUMN", "the unit failed after this; blank if before the first inspection"),
        ("upper", "COLUMN", "the unit had failed by this; blank if still running"),
        ("entry", "COLUMN", "the unit's age when observation began"),
        ("start", "COLUMN", "the date or meter reading when the unit was new"),
        ("end", "COLUMN", "the date or meter reading when it failed or was last seen"),
        ("until", "DATE", "when units with no end were last seen running; or a COLUMN"),
        ("failures", "COLUMN", "how many failed at each time; with --time none, their times"),
        ("suspensions", "COLUMN", "the same, for units taken off test unfailed"),
        ("at-risk", "COLUMN", "how many were still on test at each time"),
        ("ignore", "COLUMN", "a column with no bearing on the lives, or all for the rest"),
        ("failure-value", "VALUE", "the status that marks a failure; no other does"),
        ("running-value", "VALUE", "a status that marks a unit still running, or blank"),
        ("decimal", "MARK", ". or ,"),
        ("date-order", "ORDER", "dmy, mdy or ymd"),
        ("separator", "MARK", "one character, tab, space or none"),
        ("encoding", "NAME", "such as utf-8 or cp1250"),
        ("sheet", "NAME", "the workbook's sheet"),
        ("header", "ROW", "the number of the row of names, or none"),
        ("skip", "ROWS", "rows that are not units, as in 14,15; or none"),
    ]:
        if flag in REPEATED:
            text += "; may be repeated"
        action = "append" if flag in REPEATED else "store"
        reading.add_argument(f"--{flag}", action=action, metavar=metavar, help=text)


def _add_classroom(command: AddCommand) -> None:
    module = "._classroom"
    handing_out = command("assignments", module, "write the students' copies of the assignments")
    handing_out.add_argument("--out", type=Path, metavar="DIR", help="default: build/assignments")
    grade = command("grade", module, "grade submissions, running their code without a sandbox")
    flag = grade.add_argument
    flag("submissions", type=Path, metavar="EXPORT", help="the course site's zip, or a folder")
    flag("--out", type=Path, default="grades", metavar="DIR", help="default: grades")
    flag("--roster", type=Path, metavar="CSV", help="the site's gradebook; a copy gets the totals")
    flag("--column", metavar="NAME", help="the roster's column for the totals, or part of its name")
    flag("--out-of", type=float, metavar="N", help="that column's maximum, if the roster has none")
    flag("--keep-unmatched", action="store_true", help="go on though marked rows match nobody")
    flag("--jobs", type=int, metavar="N", help="students at once (default: cores)")
    for flag in (handing_out.add_argument, grade.add_argument):
        flag("--key", metavar="WORD", help="the course key (default: the one in .course-keys)")
        flag("--timeout", type=int, default=30, metavar="S", help="seconds a cell (default: 30)")
