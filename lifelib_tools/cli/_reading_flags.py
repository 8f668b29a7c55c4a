"""The flags that say how to read a data file. Each is an argument of `lifelib.data.read`."""

from argparse import ArgumentParser

REPEATED = {"ignore", "failure-value", "running-value", "skip"}


def add(fit: ArgumentParser) -> None:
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
