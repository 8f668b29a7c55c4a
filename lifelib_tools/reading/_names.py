"""The usual words in headers and status cells.

A word can settle what a column is. A column whose words are not here is judged by its values.
"""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum


def words(name: str) -> frozenset[str]:
    """The words of a name, without case, accents or a unit in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKD", name))
    text = re.sub(r"(?<=.)[(\[].*", "", text).replace("#", " num ")
    text = re.sub(r"\brun[\W_]out", "runout", text.lower())
    text = re.sub(r"\b(n|num|number)(?=fail|dea[dt]|event|susp|cens|risk|unit)", "num ", text)
    text = re.sub(r"(?<=fail|lure|unit)(?=count|qty|num)", " ", text)  # NUMFAIL, FAILCOUNT
    return frozenset(re.findall("[a-z]+", text.encode("ascii", "ignore").decode())) - {"is"}


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


CALENDAR = _set("day days week weeks month months year years")
UNITS = CALENDAR | _set("""s sec secs seconds ms min mins minutes h hr hrs hour hours d wk mo y yr
    yrs cycles km kilometers kilometres mi miles revs revolutions""")
TIME = _set("""time times t ttf tbf duration durations life lifetime lifetimes interval intervals
    runtime uptime elapsed seconds minutes hours hrs days weeks months years cycles distance km
    kilometers kilometres miles mileage odometer revolutions futime survtime""")
MAYBE_TIME = CALENDAR | _set("age hour minute cycle period tenure survival usage")
OTHER_TIME = _set("down downtime repair repairs labour labor lead delay warranty per cost ttr mttr")
LOWER = _set("lower low lo left l lb xl from after min last previous")
UPPER = _set("upper high hi right r u ub xr to before max")
START = _set("start begin tstart")
END = _set("end stop tstop exit finish removal removed retired")
ENTRY = _set("entry enter entered ageentry truncation truncated trunc tl")
TRUNCATION = r"tr|(left|right|l|r)?trun(c.*|time|type)?"
SIDES = LOWER | UPPER | START | END

FAILURE = _set("event events failed failure failures fail fails deaths dead died broke broken")
SUSPENSION = _set("survivors survived surviving running unfailed runout runouts alive withdrawn")
_OF_A_LIFE = _set("""to of in at on until between total number no state operating operation run
    running service test survival surv follow up followup death fatigue crack fracture rupture""")
LIFE = TIME | UNITS | FAILURE | END | _OF_A_LIFE  # every word of a name like "Operating hours"
EVENT = _set("event failed status failure fail state observed")
CENSORED = _set("censored suspended cnsr")
MAYBE_STATUS = EVENT | _set("result outcome condition reason disposition verdict fate")
STATUS_HINTS = MAYBE_STATUS | FAILURE | SUSPENSION | _set("death delta fustat")
MODE = _set("mode cause mechanism")
NOTE = _set("note notes comment comments remark remarks description")

COUNT = _set("count counts quantity qty frequency freq")
MAYBE_COUNT = _set("n no num number weight weights wt units items pieces pcs events failures")
RARE_COUNT = _set("tally anzahl aantal antal nombre cantidad quantite")
COUNT_HINTS = FAILURE | SUSPENSION | _set("size units items pieces pcs ea stk")
NUMBER = _set("no nr num number")
FILLER = _set("of in state unit at")
IDENTITY = _set("id unit serial sn specimen subject patient asset")
LABEL = IDENTITY | _set("index row rownames item unnamed name sample")
HARMLESS = _set("""part site plant location region country city depot area zone facility factory lab
    building room bay position side station line rig bench chamber machine operator technician
    inspector engineer tester shift crew team customer owner fleet supplier vendor manufacturer make
    maker brand model product design version revision variant series batch lot group subset
    treatment arm material alloy coating colour color grade sex gender voltage volts current
    power temperature temp humidity pressure load stress strain force torque speed rpm amplitude
    dose mass length width height thickness diameter cost price environment climate season route
    department firmware lubricant oven furnace fixture tool mould mold cavity slot socket channel
    orientation direction axis axle surface process method configuration wafer head layers""")
NEUTRAL = HARMLESS | LABEL | NUMBER | _set("code type test")
_PLACES = _set("""north south east west front rear back top bottom upper lower inner outer inboard
    outboard indoor outdoor horizontal vertical day night am pm male female""")
SUMMARY = _set("""total totals subtotal sum mean average avg median mtbf mttf std stdev sd deviation
    variance minimum maximum min max count""")


def censoring(name: frozenset[str]) -> bool:
    return any(word.startswith(("cens", "susp", "cnsr")) for word in name)


def bound(name: frozenset[str]) -> bool:
    """Whether a name says bound or entry. "Hours to" does; "Time to relapse" does not."""
    rest = name - TIME - MAYBE_TIME - {"at", "inspected", "inspection"}
    return bool(name & (ENTRY | START | {"lower", "upper", "bound"})) or set() < rest <= SIDES


def are_labels(codes: set[str]) -> bool:
    """A, B, C, or R1 and R2, or front and rear: they name groups, and tell of no outcome."""
    lettered = codes == set("abcdefghijkl"[: len(codes)])
    return lettered or codes <= _PLACES or all(re.search(r"\d", code) for code in codes)


def listed(items: Sequence[object], most: int = 4) -> str:
    """The first few, so that a message stays short."""
    return ", ".join(map(repr, items[:most])) + (", …" if len(items) > most else "")


class State(IntEnum):
    FAILED = 0
    RUNNING = 1
    LEFT = 2  # failed before the time
    BETWEEN = 3  # failed between two bounds


YES, NO = _set("1 true yes y"), _set("0 false no n none")
LETTERS = {"f": State.FAILED, "l": State.LEFT, "i": State.BETWEEN}
LETTERS |= dict.fromkeys(["s", "c", "r", "rc"], State.RUNNING)
HINTS_FAILED = "fail(?:ed|ure|s)?|dead|died|death|broken?|break|fractured?|event"
_RUNNING = (
    "(?:right ?|r ?)?cens(?:ored|or)?|susp(?:ended|ension)?|(?:still )?(?:running|working|alive)"
    "|surviv(?:ed|or|ing)|r[ua]n ?outs?|pass(?:ed)?|ok|intact|operati(?:ng|onal)"
    f"|(?:still )?in (?:service|use|operation)|(?:un|non ?|no |not |did not )(?:{HINTS_FAILED})"
)
_PHRASES = {
    State.FAILED: f"{HINTS_FAILED}|exact|(?:un|not )censored",
    State.RUNNING: f"{_RUNNING}|right",
    State.LEFT: "left|(?:left|l) ?censored",
    State.BETWEEN: "interval|(?:interval|i) ?censored",
}
HINTS_RUNNING = f"{_RUNNING}|still|did not|removed|withdrawn|stopped|active|ongoing|good"
# Words that are a status only under a name that suggests one: a unit may pass a leak test.
LOOSE = _set("pass passed ok left right")


def _spaced(text: str) -> str:
    """Hyphens, dashes, points and underscores part words as a space does."""
    return re.sub(r"[-‐‑‒–—_ .]+", " ", text.casefold()).strip()


def mentions(hints: str, text: str) -> bool:
    return bool(re.search(rf"\b(?:{hints})\b", _spaced(text)))


def tells_of_survivors(name: str) -> bool:
    """Whether a yes under this name is likeliest a unit that did not fail. In R, "cens" is not."""
    text = re.sub(r"(?i)\bno\.", "", name)
    if state(text) is State.FAILED or text == "cens" or mentions(f"not (?:{_RUNNING})", text):
        return False
    return bool(words(text) & SUSPENSION) or censoring(words(text)) or mentions(HINTS_RUNNING, text)


def state(code: str) -> State | None:
    """What a status means when it is spelt out."""
    text = _spaced(code)
    return next((found for found, form in _PHRASES.items() if re.fullmatch(form, text)), None)


def spelt(code: str) -> State | None:
    """What a status means as a word or as a letter."""
    return LETTERS.get(code, state(code))
