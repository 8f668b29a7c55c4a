"""The usual names of columns."""

import re
import unicodedata

from ._cells import Cell


def words(name: Cell) -> set[str]:
    """The words of a column's name, without case, accents or units in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKD", str(name)))
    text = re.sub(r"(?<=.)[(\[].*", "", text).encode("ascii", "ignore").decode()
    return set(re.findall("[a-z]+", text.lower())) - {"is", "right"}


TIME = words("time times t ttf duration durations life lifetime lifetimes age interval intervals")
TIME |= words("runtime seconds minutes hour hours hrs days weeks months years")
TIME |= words("cycles distance km miles mileage")
EVENT = words("event failed status failure fail state observed")
CENSORED = words("censored suspended")
COUNT = words("count counts quantity qty frequency freq")
MAYBE_COUNT = words("n number weight weights failures units")
LABEL = words("id unit serial index row no nr item unnamed")
