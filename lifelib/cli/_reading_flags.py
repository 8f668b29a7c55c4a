"""The flags that say how to read a data file. Each is an argument of `lifelib.data.read`."""

from argparse import ArgumentParser


def add(fit: ArgumentParser) -> None:
    reading = fit.add_argument_group(
        "reading the file", "COLUMN is a name, a position from 1, or none"
    )
    for flag, metavar, text in [
        ("time", "COLUMN", "how long each unit ran"),
        ("event", "COLUMN", "1 or F is a failure; 0, S or C is not"),
        ("censored", "COLUMN", "1 is a unit still running"),
        ("count", "COLUMN", "how many units the row stands for"),
        ("failure-value", "VALUE", "the status that marks a failure, as in a 1/2 column"),
        ("decimal", "MARK", ". or ,"),
        ("separator", "MARK", "one character, tab, space or none"),
        ("encoding", "NAME", "such as utf-8 or cp1250"),
        ("sheet", "NAME", "the workbook's sheet"),
    ]:
        reading.add_argument(f"--{flag}", metavar=metavar, help=text)
