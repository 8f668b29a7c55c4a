"""Every column and row is explained: read, or questioned with options that keep their word."""

import argparse
import datetime as dt
import random
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from math import inf

import numpy as np
import openpyxl
import pytest
from conftest import ROOT

from lifelib import data
from lifelib_tools.cli import _flags

TIMES = [388, 541, 702, 866, 1015, 1190, 1377, 1530, 1718, 1904, 2230, 2615]
RUNNING = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 1]
UNITS = list(zip(TIMES, RUNNING, strict=True))
GROUPS = [(410, 0, 2), (780, 0, 3), (1150, 0, 1), (1500, 1, 40), (1620, 0, 4), (2400, 1, 150)]
TALLIES = [(500, 3, 0), (1000, 5, 2), (1500, 4, 6), (2000, 7, 3), (2500, 2, 40)]

# A right reading is a sorted list of (lower, upper, entry), one for each unit.
MIXED = [(t, inf if c else t, 0) for t, c in UNITS]
FAILED = [(t, t, 0) for t in TIMES]
LATE = [(t, inf if c else t, 2 * t // 3) for t, c in UNITS]
BOUNDED = sorted((t // 300 * 300, inf if c else t // 300 * 300 + 300, 0) for t, c in UNITS)


def grouped(*rows):
    return sorted((lower, upper, 0) for lower, upper, n in rows for _ in range(n))


GROUPED = grouped(*((t, inf if c else t, n) for t, c, n in GROUPS))
TALLIED = grouped(*((t, t, f) for t, f, _ in TALLIES), *((t, inf, s) for t, _, s in TALLIES))


def table(header, row, footer=""):
    return "\n".join([header, *(row(i, t, c) for i, (t, c) in enumerate(UNITS)), footer])


def rows(header, cells):
    return "\n".join([header, *(",".join(map(str, row)) for row in cells)])


def status(name, failed, running):
    return table(f"Hours,{name}", lambda i, t, c: f"{t},{running if c else failed}")


def findings(name, sound, *faults):
    return table(f"Hours,{name}", lambda i, t, c: f"{t},{sound if c else faults[i % len(faults)]}")


def small_groups(name, times):
    """The file, and its right reading."""
    groups = list(zip(times, [3, 2, 5, 2, 4, 1, 2, 6, 3, 2, 1, 4], strict=True))
    return rows(f"Hours,{name}", groups), "how many units", grouped(*((t, t, n) for t, n in groups))


def counted(name):
    return rows(f"Hours,Status,{name}", [(t, "FS"[c], n) for t, c, n in GROUPS])


def entered(names):
    return table(f"{names},event", lambda i, t, c: f"{2 * t // 3},{t},{1 - c}")


def bounded(names, gap=""):
    return rows(names, [(low, gap if high == inf else high) for low, high, _ in BOUNDED])


def lists(names):
    failed, running = ([t for t, c in UNITS if c == which] for which in (0, 1))
    return rows(names, zip(failed, [*running, "", ""], strict=True))


def day(i, later=0):
    return dt.date(2018, 1, 13) + dt.timedelta(23 * i + later)


def dated(form):
    return table(
        "Fitted;Out;Status", lambda i, t, c: f"{day(i):{form}};{day(i, t):{form}};{'FS'[c]}"
    )


def summed(*lines):
    return table("Unit,Hours", lambda i, t, c: f"P{i},{t}", "\n".join(lines))


def lives(found):
    upper = np.where(found.censored, inf, found.times) if found.upper is None else found.upper
    assert np.array_equal(found.censored, upper == inf)
    entry = 0 * found.times if found.entry is None else found.entry
    return sorted(zip(found.times.tolist(), upper.tolist(), entry.tolist(), strict=True))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "data.txt").write_text(content, encoding="utf-8")
        return data.read(tmp_path / "data.txt", warn=False, **options)

    return read


PARSER = argparse.ArgumentParser()
_flags.add_reading(PARSER)


def follow_advice(read, content, given=""):
    """The stop's message, and what each of its options gives, which must be what it promised."""

    def run(flags):
        return read(content, **vars(PARSER.parse_args(shlex.split(flags))))

    with pytest.raises(data.DataError) as stop:
        run(given)
    results = []
    for meaning, flags in re.findall(r"(?m)^  if (.*):\n {6}(--.*)$", str(stop.value)):
        if "(then it asks more: " in meaning:
            with pytest.raises(data.DataError) as further:
                run(f"{given} {flags}")
            assert str(further.value).startswith(meaning.partition("asks more: ")[2][:-1])
        else:
            found = run(f"{given} {flags}")
            assert meaning.endswith(f"({found.account[-1]})")
            results.append(lives(found))
    return str(stop.value), results


READ = {
    "run-outs in a comment": (status("Comment", "Failure", "RunOut"), MIXED),
    "negated words": (status("What", "broken", "did not fail"), MIXED),
    "letters": (status("Kind", "F", "R"), MIXED),
    "pass and fail as the result": (status("Result", "Fail", "Pass"), MIXED),
    "T and F as true and false": (status("failed", "T", "F"), MIXED),
    "savetxt's exponents": (status("event", "1.000000e+00", "0.000000e+00"), MIXED),
    "a key in the header": (status("Status (0=failed)", 0, 1), MIXED),
    "CNSR with reasons": (table("AVAL,CNSR", lambda i, t, c: f"{t},{c * (1 + i % 2)}"), MIXED),
    "SPSS": (table("time;status", lambda i, t, c: f"{t},00;{'' if c else 1},00"), MIXED),
    "surpyval": (rows("x,c,n", [(5, -1, 2), (7, 0, 1), (9, 1, 3)]), grouped((0, 5, 2), (7, 7, 1), (9, inf, 3))),
    "a status that varies only after 200 rows": (rows("Hours,Kind", [(9, "S")] * 300 + [(4, "F")]), grouped((9, inf, 300), (4, 4, 1))),
    "plus signs": (table("t", lambda i, t, c: f"{t}{'+' * c}"), MIXED),
    "signs on the first row": ("> 120\n<50\n310\n", [(0, 50, 0), (120, inf, 0), (310, 310, 0)]),
    "R's printed Surv": ("[1] 5 6+ 7 8 9\n[6] 10+\n", grouped(*((t, t, 1) for t in (5, 7, 8, 9)), (6, inf, 1), (10, inf, 1))),
    "no date of failure": (table("Hours,Failure date", lambda i, t, c: f"{t},{'' if c else day(i)}"), MIXED),
    **{f"count called {name}": (counted(name), GROUPED) for name in ("Number in State", "No. of Units", "#", "wt")},
    "signs for units under long names": (counted("Number in State").replace("Hours,Status,Number in State", "End Time,F or S,Number in State\n-,,-"), GROUPED),
    "two lists": (lists("Failure hours,Survivors"), MIXED),
    "a life table": (rows("Hours,Failures,Suspensions", TALLIES), TALLIED),
    "numbers at risk": (rows("time,n.risk,n.event", [(4, 9, 2), (6, 5, 1)]), grouped((4, 4, 2), (4, inf, 2), (6, 6, 1), (6, inf, 4))),
    "bounds": (bounded("left,right", "NA"), BOUNDED),
    "Minitab's bounds": (rows("Start,End,Frequency", [("*", 5, 2), (5, 9, 1), (9, "*", 3)]), grouped((0, 5, 2), (5, 9, 1), (9, inf, 3))),
    "last inspected": (rows("Last Inspected,End Time,Status", [(0, 5, "F"), (5, 9, "F"), (9, 9, "S")]), [(0, 5, 0), (5, 9, 0), (9, inf, 0)]),
    "entry": (entered("Age at entry,Age at exit"), LATE),
    "entry, and no lower bound": (rows("entry,lower,upper", [(2, 0, 5), (1, 3, 6), (0, 4, "")]), [(2, 5, 2), (3, 6, 1), (4, inf, 0)]),
    **{f"dates as {form}": (dated(form), MIXED) for form in ("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d-%b-%y", "%Y%m%d")},
    "dates beside downtime": (table("from,to,failed,downtime_hours", lambda i, t, c: f"{day(i)},{day(i, t)},{1 - c},{i % 5 + 3}"), MIXED),
    "Excel's serial dates": (table("start date,end date,failed", lambda i, t, c: f"{43000 + i},{43000 + i + t},{1 - c}"), MIXED),
    "clocks and zones": ("on,off\n2024-03-01T23:00:00+01:00,2024-03-02 10:00 AM\n2024-03-01,2024-03-02T06:00Z\n", [(0.5, 0.5, 0), (1.25, 1.25, 0)]),
    "durations": ("Elapsed,Temperature\n0:45:00,80\n40:30:00+,85\n2 days 01:00:00,90\n", [(0.75, 0.75, 0), (40.5, inf, 0), (49, 49, 0)]),
    "an age beside the weeks": (table("week,event,age", lambda i, t, c: f"{t},{1 - c},{20 + i * 7 % 30}"), MIXED),
    "a pandas Series": (table(",0", lambda i, t, c: f"{i},{t}"), FAILED),
    "R's row names": (table('"x"\t"status"', lambda i, t, c: f'"{3 * i + 2}"\t{t}\t{1 - c}'), MIXED),
    "rows for columns": (rows(",".join(map(str, ["hours", *TIMES])), [["status", *("FS"[c] for c in RUNNING)]]), MIXED),
    **{f"units {units}": (status(f"Status\n{units}", "F", "S"), MIXED) for units in ("h,-", "(hours),", "-,-", "hours,F/S")},
}  # fmt: skip


@pytest.mark.parametrize("name", READ)
def test_what_has_one_reading_is_read(read, name):
    content, right = READ[name]
    assert lives(read(content)) == right


ASKED = {
    "strange words": (status("Zustand", "defekt", "heil"), "which units failed", MIXED),
    "a mark": (status("x", "", "*"), "which units failed", MIXED),
    "modes": (table("km,Failure mode", lambda i, t, c: f"{t},{'' if c else ['seal', 'shaft'][i % 2]}"), "which units failed", MIXED),
    "three strange words": (table("Laufzeit;Befund", lambda i, t, c: f"{t};{'heil' if c else ['Riss', 'Bruch'][i % 2]}"), "which units failed", MIXED),
    "a word on the longest times": (rows("Hours,Q", [(1, "k"), (2, "m"), (3, "k"), *[(9, "z")] * 3]), "which units failed", grouped((1, 1, 1), (2, 2, 1), (3, 3, 1), (9, inf, 3))),
    "words for what befell": (findings("Teardown", "nominal", "spalled", "pitted", "galled"), "which units failed", MIXED),
    "words and blanks": (findings("Symptom", "", "noise", "heat", "smoke"), "which units failed", MIXED),
    "equal blocks, one of the longest times": (table("Hours,Lamp", lambda i, t, c: f"{t},{'lit' if i > 5 else 'dark'}"), "which units failed", [(t, inf if t > 1200 else t, 0) for t in TIMES]),
    "small counts beside sorted times": small_groups("Tally", TIMES),
    "small counts under a plural": small_groups("Relays", TIMES[::-1]),
    "mostly ones, though a row recurs": (rows("Hours,Q", [(7, 1), (7, 4), (9, 1), (3, 1), (12, 9)]), "how many units", grouped((7, 7, 5), (9, 9, 1), (3, 3, 1), (12, 12, 9))),
    "a flag under a half-harmless name": (status("Part replaced", "yes", "no"), "which units failed", MIXED),
    "a flag after 200 rows": (rows("time,dead", [(4, 1)] * 250 + [(9, 0)]), "which units failed", grouped((4, 4, 250), (9, inf, 1))),
    "letters that may be groups": (status("plant", "F", "C"), "which units failed", FAILED),
    "a third status": (table("Hours,Status", lambda i, t, c: f"{t},{['S', 'lost'][i % 2] if c else 'F'}"), "'lost' is not a status", MIXED),
    **{f"count called {name}": (counted(name), "how many units", GROUPED) for name in ("Anzahl", "Batch size", "Fleet")},
    **{f"unsorted counts called {name}": small_groups(name, TIMES[1::2] + TIMES[::2]) for name in ("Stk", "Q", "Batch size", "Menge (Stk)")},
    "ones and twos beside a status": (rows("Hours,Status,Q", [(7, "F", 1), (3, "S", 2), (9, "F", 2), (4, "F", 1)]), "how many units", grouped((7, 7, 1), (3, inf, 2), (9, 9, 2), (4, 4, 1))),
    "large counts beside sorted times": (rows("Hours,Q", [(168, 12), (336, 31), (504, 18)]), "how many units", grouped((168, 168, 12), (336, 336, 31), (504, 504, 18))),
    "counts that run 1, 2, 3": (rows("Hours,nfail", [(9, 1), (5, 2), (7, 3)]), "holds counts", grouped((9, 9, 1), (5, 5, 2), (7, 7, 3))),
    "a short title over a strange name": ("Fan test\nFestigkeit\n5\n7\n", "row 2 may be the header", [(5, 5, 0), (7, 7, 0)]),
    "a name that is a status too": (status("Failed", "failed", "running").replace("Hours", "x"), "row 1 may be the header", MIXED),
    "counts of failures": (rows("days,fail", [(5, 4), (9, 11)]), "'fail' holds counts", grouped((5, 5, 4), (9, 9, 11))),
    "a life table": (rows("Hours,Kaputt,Heil", TALLIES), "how many units", TALLIED),
    "survivors that dwindle": (rows("Hours,Failures,Survivors", [(1, 2, 8), (2, 3, 5), (3, 1, 4)]), "count a unit many times", grouped((1, 1, 2), (2, 2, 3), (3, 3, 1), (3, inf, 4))),
    "one inspection each": (rows("Years,Tested,Failed", [(2, 5, 1), (4, 6, 4)]), "holds counts", grouped((0, 2, 1), (2, inf, 4), (0, 4, 4), (4, inf, 2))),
    "two lists": (lists("Hours,Heil"), "'Heil'", MIXED),
    "start and stop": (entered("start,stop"), "entry and exit", LATE),
    "an entry": (entered("Eintritt,Hours"), "entry and exit", LATE),
    "bounds": (bounded("von,bis"), "could each be the time", BOUNDED),
    "meter readings": (table("km fitted,km taken off,event", lambda i, t, c: f"{9000 + 99 * i},{9000 + 99 * i + t},{1 - c}"), "could each be", MIXED),
    "failed at, or else the limit": (table("Failed at,Test hours", lambda i, t, c: f",{t}" if c else f"{t},3000"), "'Failed at'", MIXED),
    "distance or age": (table("Kilometers,Status,Vehicle age", lambda i, t, c: f"{t},{'FS'[c]},{3 + i % 6}"), "could each be", MIXED),
    "hours that do not follow the dates": (table("Fitted,Removed,Wrench hours,Status", lambda i, t, c: f"{day(i)},{day(i, t)},{i * 7 % 5 + 1.5},{'FS'[c]}"), "between two dates", MIXED),
    "day or month first": ("on,off\n01/02/2020,03/02/2020\n01/01/2020,02/02/2020\n", "day first or the month first", [(2, 2, 0), (32, 32, 0)]),
    "no end date": (table("In,Failed on,Last seen", lambda i, t, c: f"{day(i)},{',' * c}{day(i, t)}{',' * (1 - c)}"), "between two dates", MIXED),
    "a grid": ("5 9 7\n8 6 4\n", "could each be", [(t, t, 0) for t in range(4, 10)]),
    "a total and a mean": (summed(f"Total hours,{sum(TIMES)}", "MTBF,1423"), "row 14 is a summary", FAILED),
    "a total with no label": (table("Hours", lambda i, t, c: str(t), str(sum(TIMES))), "row 14 is a summary", FAILED),
    "a label out of series": (summed("B10,455"), "row 14 is a summary", FAILED),
    "subtotals": (rows("Site,Hours", [*(("N", t) for t in TIMES[:6]), ("", sum(TIMES[:6])), *(("W", t) for t in TIMES[6:])]), "row 8 is a summary", FAILED),
    "a footnote": (summed("Exported from the log"), "row 14 is a summary or a note", FAILED),
}  # fmt: skip


@pytest.mark.parametrize("name", ASKED)
def test_what_has_two_readings_stops_and_one_option_is_right(read, name):
    content, cause, right = ASKED[name]
    message, results = follow_advice(read, content)
    assert cause in message.splitlines()[0] and right in results


@pytest.mark.parametrize("name", ["NUMFAIL", "nfail", "numfailed", "failcount", "Part failures", "Failures per week", "nbdef"])  # fmt: skip
def test_a_count_is_questioned_whatever_it_is_called(read, name):
    cells = list(zip([20, 20, 50, 50, 90, 90] * 2, [80, 100] * 6, [1, 2, 0, 4, 3, 2, 2, 1, 0, 3, 1, 2], strict=True))  # fmt: skip
    results = follow_advice(read, rows(f"hours,temp,{name}", cells))[1]
    assert results[0] == grouped(*((t, t, n) for t, _, n in cells))


def test_a_count_in_one_word_is_known_by_its_name(read):
    assert lives(read(rows("Hours,NFAIL,NSUSP", TALLIES))) == TALLIED
    assert lives(read(counted("NUMUNITS"), time="Hours", event="Status")) == GROUPED


def test_settings_in_long_blocks_are_no_counts(read):
    content = table("hours,treat,event", lambda i, t, c: f"{t},{1 + (i > 4)},{1 - c}")
    assert lives(read(content)) == MIXED


@pytest.mark.parametrize("time", ["", "unknown", "about 450", "see log", "?", "a few days"])
@pytest.mark.parametrize(
    "header, row",
    [
        ("unit,hours,status", "Pump {unit},{time},failed"),
        ("Unit,Time to failure", "{unit},{time}"),
        ("hours,status", "{time},S"),  # which is also the symbol for seconds
        ("Teil;Laufzeit", "{unit}-Teil;{time}"),
        ("Festigkeit", "{time}"),
        ("", "P{number},{time}"),
        ("", "{time},failed"),
    ],
)
def test_a_first_unit_with_a_bad_time_is_named_and_never_lost(read, header, row, time):
    times = enumerate([time or "n/a" * (row == "{time}"), *TIMES])
    lines = [row.format(unit=chr(ord("A") + i), number=i, time=each) for i, each in times]
    with pytest.raises(data.DataError, match=rf"^row {2 if header else 1}\b"):
        read("\n".join([header, *lines]).lstrip())


@pytest.mark.parametrize(
    "content",
    [
        "A,450,failed\nB,,failed\nC,600,running\nD,700,failed\n",
        "A1,450,F\nid,hours,status\nP1,5,F\nP2,7,S\n",
        "Teil,Zeit\nPumpe,5\nTeil,Zeit\nMotor,6\nRad,7\nSeil,9\n",
    ],
)
def test_units_above_a_row_of_words_are_no_titles(read, content):
    with pytest.raises(data.DataError, match=r"^row [23]\b"):
        read(content)


@pytest.mark.parametrize("title", ['Source: Doe, "Bracket Life", 2024', '"Bracket" test', '"Open'])
@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_a_title_may_hold_quotation_marks(read, title, separator):
    content = title + "\n" + status('"failed"', 1, 0).replace(",", separator)
    assert lives(read(content)) == lives(read(content, skip="1")) == MIXED
    with pytest.raises(data.DataError, match="row 15, column 'Hours': 'x'"):
        read(f"{content}x{separator}1")


@pytest.mark.parametrize(
    "content, right",
    [
        *((status(name, 0, 1), MIXED) for name in ("suspensions", "censor", "alive", "not failed")),
        *((status(name, 1, 0), MIXED) for name in ("dead", "not censored", "No. failed", "cens")),
        (status("Run-out", "", "x"), MIXED),
        (status("dead", 2, 1), MIXED),
        (rows("Hours,Survivors,Kaputt", [(t, s, f) for t, f, s in TALLIES]), TALLIED),
        (table("A,B,C", lambda i, t, c: f"{t},{t + 0.5},{2 * t}"), FAILED),  # three samples
    ],
)
def test_the_first_suggestion_follows_the_names(read, content, right):
    assert follow_advice(read, content)[1][0] == right


def test_an_option_settles_only_its_own_part(read):
    assert lives(read(entered("start,stop"), time="stop")) == LATE
    assert lives(read(lists("Failure Times,Suspensions"), event="none")) == MIXED
    assert GROUPED in follow_advice(read, counted("Anzahl"), "--time Hours --event Status")[1]
    assert LATE in follow_advice(read, entered("a,b"), "--time b")[1]


def test_a_large_file_is_not_read_again_for_each_reading(read, monkeypatch):
    monkeypatch.setattr("lifelib_tools.reading._QUICK_BYTES", 10)
    with pytest.raises(data.DataError, match=r"(?s)not tried.*--event dead.*--censored dead"):
        read(status("dead", 1, 0))


def test_the_last_date_is_offered_for_units_with_no_end(read):
    message, results = follow_advice(read, "on,off\n2020-01-01,2020-03-01\n2020-02-01,\n")
    assert "--until 2020-03-01" in message and [(29, inf, 0), (60, 60, 0)] in results


def test_readings_that_agree_are_no_reason_to_stop(read):
    assert lives(read(table("hours,time", lambda i, t, c: f"{t},{t}"))) == FAILED


@pytest.mark.parametrize(
    "name, cells",
    [
        ("site", ["North", "South"]),
        ("Line", [1, 2]),
        ("Operator", ["Ann", "Bob", "Max"]),
        ("Voltage", [3, 5, 12]),
        ("Frequency (Hz)", [10, 20]),
        ("Side", ["left", "right"]),
        ("Rack", ["R1", "R2"]),
        ("Polarity", ["forward", "reverse"]),
        ("Electrolyte", ["wet"] * 3 + ["gel"] * 3),
        ("Prep", ["polished", "peened", "machined"]),
        ("Wheel", ["front", "rear", "rear", "front", "front"]),
        ("Head", [3, 1, 4, 2, 2, 1, 3]),
        ("Layers", [2, 6, 4, 4, 2]),
        ("Airline", ["Alpha", "Beta", "Gamma"]),
        ("Wafer", [17, 4, 22, 9, 13, 25, 8]),
        ("Failure mode", ["seal", "bearing"]),
        ("Notes", ["", "", "checked"]),
        ("Year", [2011, 2019, 2015]),
        ("Date", ["01/02/2020", "05/03/2021"]),
    ],
)
def test_a_harmless_column_stops_nothing(read, name, cells):
    bare = read(table(f"hours,{name}", lambda i, t, c: f"{t},{cells[i % len(cells)]}"))
    full = read(
        table(f"{name},hours,event", lambda i, t, c: f"{cells[i % len(cells)]},{t},{1 - c}")
    )
    assert (lives(bare), lives(full)) == (FAILED, MIXED)
    assert bare.assumptions[0] == "No status column, so every unit is taken as failed."
    assert (full.upper, full.entry) == (None, None) and "No status" not in str(full.assumptions)


@pytest.mark.parametrize(
    "content, assumption",
    [
        (status("Status", 1, 0), "In column 'Status', 1 is taken as failed."),
        (status("Kind", "F", "R"), "R is taken as still running"),
        ("hours,Q\n5,1.5\n90,0.25\n", "No time, status or count is taken from 'Q'."),
        ("hours\n1\n2\n3\n9\n9\n9\n5\n", "3 rows share the longest time"),
        ("0\n412\n655\n", "give --header 1"),
        ("t\n1:30\n2:15\n", "1:30 as 90 minutes"),
    ],
)
def test_what_is_assumed_is_said(read, content, assumption):
    assert assumption in " ".join(read(content).assumptions)


@pytest.mark.parametrize(
    "content, options, message",
    [
        ("lower,upper\n1,2\n3,4\n5,6\n7,8\n9,10\n12,11\n", {}, "row 7, column 'lower': '12' exceeds"),
        ("lower,upper\n1,2\nNA,NA\n3,4\n", {}, "row 3, column 'lower': 'NA' gives no bound"),
        ("a,t\n1,2\n5,4\n", {"entry": "a"}, "row 3, column 'a': '5' is later"),
        ("t,event\n5+,1\n6,0\n", {}, "row 2, column 't': '5+' contradicts"),
        ("t,event\n5,1\n6,NA\n7,0\n", {}, "row 3, column 'event': 'NA' does not say"),
        ("t,status\n5,1\n6,\n7,2\n", {}, "row 3, column 'status': the empty cell does not say"),
        ("a,b\n2020-01-01,2020-02-30\n", {"start": "a", "end": "b"}, "'2020-02-30' is not a date"),
        ("Failures,Suspensions\n5,7\nNA,9\n8,\n", {}, "row 3, column 'Failures': 'NA'"),
        ("time,n.risk,n.event,n.censor\n1,9,1,0\n2,5,1,4\n", {}, "does not fall by"),
        ("time,unit\n5,days\n70,hours\n", {}, "several units"),
        ("Hours,Total failed\n1,2\n2,5\n3,11\n", {}, "is cumulative"),
        ("timeline,KM\n0,1\n3,0.9\n5,0.7\n8,0.4\n", {}, "survival curve"),
        ("x,tr\n3,9\n4,9\n", {}, "right truncation"),
        (rows("Unit,Hours", [(u, h) for u in "ABC" for h in (5, 10, 20)]), {}, "several rows"),
        ("20 bearings on test\nHours\n5\n7\n", {}, "row 1 may tell of survivors"),
        ("a,b\n1,2\n", {"time": "a", "ignore": "a"}, "two parts"),
        ("a\n1\n", {"lower": "a"}, "--lower needs --upper"),
        ("a\n1\n", {"skip": "last"}, "--skip takes row numbers"),
    ],
)  # fmt: skip
def test_what_cannot_be_lives_is_refused_by_its_cause(read, content, options, message):
    with pytest.raises(data.DataError, match=re.escape(message)):
        read(content, **options)


@pytest.mark.parametrize("seed", range(3))
def test_any_table_is_read_or_refused_and_all_advice_holds(read, seed):
    rng = random.Random(seed)
    names = "hours age start stop lower upper entry status failed Suspensions n count c Q site"
    kinds = ["01", "12", "FS", "FSL", ["", "x"], ["u", "v", ""], range(9), range(400, 990), [0.5, "", 7, "9+"], [day(1), day(9), day(30), ""]]  # fmt: skip
    stops = 0
    for _ in range(20):
        columns = [rng.choices(rng.choice(kinds), k=6) for _ in range(rng.randint(1, 3))]
        header = ",".join(rng.sample(names.split(), len(columns) + 1))
        content = rows(header, zip(TIMES[:6], *columns, strict=True))
        try:
            assert all(entry <= lower <= upper for lower, upper, entry in lives(read(content)))
        except data.DataError:
            stops += bool(follow_advice(read, content)[1])
    assert stops >= 5


@pytest.mark.skipif(not shutil.which("sh") or sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("text", ["$(echo x)", "it's `a` b;c", "-x", "two words", "a*"])
def test_printed_options_keep_a_users_text_as_text(read, text):
    message, _ = follow_advice(read, status(text, text, "other"))
    lines = re.findall(r"(?m)^ {6}(--.*)$", message)
    script = "\n".join(f"printf '%s\\n' {line}" for line in lines)
    shell = subprocess.run(["sh", "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert shell.stdout.splitlines() == shlex.split(" ".join(lines))
    assert text in shell.stdout


def test_a_program_that_knows_only_times_and_censored_is_warned(tmp_path):
    for content, field in (bounded("lower,upper"), "upper"), (entered("entry,time"), "entry"):
        (tmp_path / "a.csv").write_text(content, encoding="utf-8")
        with pytest.warns(UserWarning, match=rf"Pass \.{field} to fit"):
            data.read(tmp_path / "a.csv")
        options = {name: name for name in content.split()[0].split(",")}
        assert getattr(data.read(tmp_path / "a.csv", **options), field) is not None


def test_a_long_column_of_distinct_cells_keeps_its_order(read):
    times = np.random.default_rng(1).integers(1, 10**5, 5_000)
    assert np.array_equal(read("\n".join(["hours", *map(str, times)])).times, times)


def workbook(path, cells, edit=lambda name, part: part):
    book = openpyxl.Workbook()
    for row in cells:
        book.active.append(row)
    book.save(path)
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    with zipfile.ZipFile(path, "w") as package:
        for name, part in parts.items():
            package.writestr(name, edit(name, part))
    return path


def test_a_workbooks_durations_and_dates(tmp_path):
    spans = [["Life"], [dt.timedelta(hours=40.5)], [dt.time(6, 45)], [dt.datetime(1900, 1, 2, 6)]]
    assert data.read(workbook(tmp_path / "a.xlsx", spans)).times.tolist() == [40.5, 6.75, 54]
    dates = [
        ["In", "Out", "Failed"],
        *([day(i), day(i, t), not c] for i, (t, c) in enumerate(UNITS)),
    ]
    assert lives(data.read(workbook(tmp_path / "b.xlsx", dates))) == MIXED


def test_a_formula_whose_value_is_empty_is_a_blank(tmp_path):
    def calculated(name, part):
        return part.replace(b'<c r="A4"><f>', b'<c r="A4" t="str"><f>')

    path = workbook(tmp_path / "a.xlsx", [["hours"], [1.5], [7], ['=IF(B4,B4,"")']], calculated)
    assert data.read(path).times.tolist() == [1.5, 7]


def test_strict_and_damaged_workbooks(tmp_path):
    def strict(name, part):
        usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
        return re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", part)

    def cut(name, part):
        return part[:-300] if "sheet1" in name else part

    cells = [["hours", "censored"], *UNITS]
    assert lives(data.read(workbook(tmp_path / "a.xlsx", cells, strict))) == MIXED
    with pytest.raises(data.DataError, match="not a readable .xlsx"):
        data.read(workbook(tmp_path / "b.xlsx", cells, cut))


def test_a_plain_file_loads_no_heavy_library():
    code = (
        "import sys; from lifelib import data; data.example('generator_fans'); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8")
    loaded = set(run.stdout.split())
    assert "lifelib.data" in loaded and not loaded & {"pandas", "openpyxl"}


def beside(name, cell):
    return table(f"t,delta,{name}", lambda i, t, c: f"{t},{1 - c},{cell(i, t)}")


COVARIATES = {
    "score": lambda i, t: 2 * t // 3,  # always below the time, as an entry is
    "time to relapse": lambda i, t: t // 2,
    "type": lambda i, t: [1, 1, 7, 1, 1][i % 5],  # mostly 1, as a count is
    "dosing": lambda i, t: ["day", "week"][i % 2],  # like units of time
}


@pytest.mark.parametrize("name", COVARIATES)
def test_named_columns_end_the_questions(read, name):
    content = beside(name, COVARIATES[name])
    with pytest.raises(data.DataError):
        read(content, event="delta")
    found = read(content, time="t", event="delta")
    assert lives(found) == MIXED
    assert found.assumptions[-1].endswith(
        f"from {name!r}. Every row is taken as one unit of one population."
    )


@pytest.mark.parametrize(
    "name, cell, cause",
    [
        ("n", lambda i, t: 1 + i % 3, "how many units"),
        ("upper", lambda i, t: t + 200, "or bounds"),
        ("hours to", lambda i, t: t + 200, "or bounds"),
        ("entry", lambda i, t: i + 5, "entry and exit"),
        ("truntime", lambda i, t: 3000, "right truncation"),
        ("truncation", lambda i, t: 3000, "right truncation"),
        ("truntype", lambda i, t: "Right", "right truncation"),
    ],
)
def test_a_name_still_raises_a_doubt_until_all_is_ignored(read, name, cell, cause):
    content = beside(name, cell)
    message, results = follow_advice(read, content, "--time t --event delta")
    assert cause in message.splitlines()[0] and MIXED in results
    assert lives(read(content, time="t", event="delta", ignore="all")) == MIXED


def test_repairs_of_one_unit_are_lives_if_the_columns_are_named(read):
    repairs = rows("Unit,Hours,event", [(u, h, 1) for u in "ABC" for h in (5, 10, 20)])
    assert "one population" in read(repairs, time="Hours", event="event").assumptions[-1]


def test_ignore_all(read):
    assert lives(read(entered("entry,t"), time="t", event="event", ignore="all")) == MIXED
    assert lives(read(counted("count"), ignore="all")) == GROUPED  # unnamed parts are still found
    assert lives(read(status("dead", 1, 0), ignore="all")) == FAILED
    called_all = rows("t,event,all,count", [(5, 1, 9, 2), (7, 0, 4, 1)])
    assert read(called_all, time="t", event="event", ignore="all").times.size == 3


def test_the_population_is_spoken_of_only_if_a_column_is_ignored(read):
    assert "population" not in str(read(status("event", 1, 0)).assumptions)
    pooled = rows("temp,hours,event,count", [(150, 9, 0, 4), (220, 2, 1, 3)])
    assert "a group of units of one population" in read(pooled).assumptions[-1]


def test_three_readings_are_shown_and_the_likeliest_is_first(read):
    content = table(
        "sex,diag.time,wtime,stime,treated,death",
        lambda i, t, c: f"{i % 2},{i * 7 % 9},{i * 5 % 8},{t},{i // 2 % 2},{1 - c}",
    )
    message, results = follow_advice(read, content)
    assert len(results) == 3 and results[0] == MIXED
    assert re.search(r"(?s)\nOr name the columns: --time.*--ignore all", message)


@pytest.mark.parametrize("time", ["futime", "stime", "Nf"])
@pytest.mark.parametrize("covariate", ["wait.time", "soak hours"])
def test_one_word_does_not_make_a_covariate_the_time(read, time, covariate):
    content = table(f"{covariate},{time},event", lambda i, t, c: f"{7 + i * 4 % 11},{t},{1 - c}")
    message, results = follow_advice(read, content)
    assert "could each be the time" in message and results[0] == MIXED


def test_a_time_with_no_rival_is_read_whatever_else_it_is_called(read):
    content = table("Pump hours,Head,event", lambda i, t, c: f"{t},{3 + i % 3},{1 - c}")
    assert lives(read(content)) == MIXED


def test_a_failure_value_is_the_only_failure(read):
    def risks(failed, *others):
        return table("t,status", lambda i, t, c: f"{t},{others[i % 2] if c else failed}")

    found = read(risks(2, 0, 1), failure_value="2")
    assert lives(found) == MIXED and "1 is taken as still running" in found.assumptions[0]
    assert lives(read(risks(2, 0, 1), failure_value="2", running_value="1")) == MIXED
    assert follow_advice(read, risks(2, 0, 1))[1][0] == MIXED
    assert follow_advice(read, risks(2, 0, 1), "--failure-value 2 --running-value 0")[1][0] == MIXED
    words = risks("dead", "alive", "failure")
    assert follow_advice(read, words, "--failure-value dead")[1][0] == MIXED


@pytest.mark.parametrize("word", ["runout", "run-out", "Run–out", "run_outs", "not-failed"])
def test_a_hyphen_hides_no_survivor(read, word):
    assert follow_advice(read, status("comment", "", word))[1][0] == MIXED


def test_run_outs_as_a_name_and_sides_as_letters(read):
    assert lives(read(rows("Hours,Failures,Run-outs", TALLIES))) == TALLIED
    cells = [(24, 24, "L-censored"), (24, 72, "interval"), (90, 90, "R-censored")]
    found = read(rows("a,b,event", cells), lower="a", upper="b", event="event")
    assert lives(found) == [(0, 24, 0), (24, 72, 0), (90, inf, 0)]


def test_the_manuals_samples_give_what_it_says(read):
    page = (ROOT / "docs/fitting.md").read_text(encoding="utf-8")
    samples = re.findall(r"(?s)```text\n(.*?)```\s+```console\n(.*?)```", page)
    assert len(samples) == 4
    for content, session in samples:
        for run in session.split("$ lifelib fit ")[1:]:
            command, *shown = run.splitlines()
            try:
                found = read(content, **vars(PARSER.parse_args(shlex.split(command)[1:])))
                said = "\n".join(f" {line}" for line in found.account + found.assumptions)
            except data.DataError as stop:
                said = f" {stop}"
            assert shown, command
            for line in shown:
                assert f" {line.removeprefix('ASSUMED:').strip('… ')}" in said, command
