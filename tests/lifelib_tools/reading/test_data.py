"""Files as people save them give one answer, or an error that says what to do."""

import re

import openpyxl
import pytest

from lifelib import data

TIMES, CENSORED = [1450.5, 460.25, 460.25, 15, 2070], [False, True, True, False, False]
TABLE = "hours,event\n1450.5,1\n460.25,0\n460.25,0\n15,1\n2070,1\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return data.read(path, **options)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        *(
            TABLE.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        TABLE.replace("hours", "durée").encode("cp1252"),
        TABLE.replace("hours", "наработка").encode("cp1251"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", "\r\n\r\n").upper(),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", "   "),
        TABLE.replace(",", " ").replace(".", ","),
        "sep=;\n" + TABLE.replace(",", ";").replace(".", ","),
        "Fan test, May 2024\nSerial,12345\n,\n" + TABLE,
        "Failure times\n" + TABLE.replace("1450.5", '"1,450.5"'),
        "Time (h);Is Censored\n1.450,5;no\n460,25;yes\n460,25;TRUE\n15;0\n2 070;false\n",
        "id,load,Time to failure,Status,Qty\n1,7,1450.5,F,1\n2,8,460.25,s,2\n3,9,15,f,1\n4,9,2070,F,1\n5,1,3,C,0\n",
        ",x,failed,censored\n0,1450.5,1.0,0\n1,460.25,0.0,1\n2,460.25,0.0,1\n3,15,1.0,0\n4,2070,1.0,0\n",
        "1450.5,F\n460.25,S\n460.25,S\n15,F\n2070,F\n",
    ],
)
def test_one_table_in_many_forms(read, content):
    found = read(content)
    assert (found.times.tolist(), found.censored.tolist()) == (TIMES, CENSORED)
    assert found.account[-1] == "3 failures and 2 censored units"


@pytest.mark.parametrize(
    "content",
    [
        "1450.5\n460.25\n460.25\n15\n2070",
        "1450,5\n460,25\n460,25\n15\n2070\n",
        "Pump test, 2024\n\nhours\n1450,5\n460,25\n460,25\n15,0\n2070,0\n",
        "1450.5, 460.25, 460.25, 15, 2070\n",
        "1450.5 460.25 460.25 15 2070",
        "1450,5;460,25;460,25;15;2070",
        "Pump test\n\nLaufzeit\n1450.5\n460.25\n460.25\n15\n2070\n",
        "Time to failure\n1 450,5\n460,25\n460,25\n15\n2 070\n",
        "# from the lab\n1.4505e3\n460.25\n460.25\n+15\n2070.\n",
        "Test of 12 May 2024\nhours\n1450.5\n460.25\n460.25\n15\n2070\n",
    ],
)
def test_one_list_in_many_forms(read, content):
    found = read(content)
    assert found.times.tolist() == TIMES and not found.censored.any()


def test_short_and_wrapped_lists(read):
    assert read("1 2 3 4 5\n6 7 8\n").times.tolist() == [1, 2, 3, 4, 5, 6, 7, 8]
    assert read("x,event\n1,1\n2,0\n").times.tolist() == [1, 2]
    assert read("hours\n7\n").times.tolist() == [7]
    assert read("1.234\n2.345\n").times.tolist() == [1.234, 2.345]


def test_workbooks(tmp_path):
    rows = [["Fan test"], [], ["Hours", "Censored"], *zip(TIMES, CENSORED, strict=True)]
    found = data.read(workbook(tmp_path / "a.xlsx", notes=[["hello"]], fans=rows), decimal=",")
    assert (found.times.tolist(), found.censored.tolist()) == (TIMES, CENSORED)
    two = workbook(tmp_path / "b.xlsx", fans=rows, more=[[1], [2], ["=A1+A2"]])
    with pytest.raises(data.DataError, match="--sheet"):
        data.read(two)
    with pytest.raises(
        data.DataError, match=re.escape("row 3, column '1': '=A1+A2' is not a number")
    ):
        data.read(two, sheet="more")


def test_the_account_names_what_was_left_out(read):
    assert read("A title\nid,hours,note\n7,1.5,x\n9,2,y\n").account[1:4] == (
        "skipped row 1 as a title: 'A title'",
        "used column 'hours' as the time",
        "ignored 'id', 'note'",
    )


@pytest.mark.parametrize(
    "content, message, options, times, censored",
    [
        ("t,status\n5,1\n6,2\n", "coded 1/2", {"failure_value": "2"}, [5, 6], [True, False]),
        (
            "hours,cycles\n5,70\n6,90\n",
            "could each be the time",
            {"time": "Cycles"},
            [70, 90],
            [False] * 2,
        ),
        ("a,b\n5,70\n6,90\n", "could each be the time", {"time": "1"}, [5, 6], [False] * 2),
        (
            "hours\n1,234\n567\n",
            "row 2, column 'hours': '1,234' may be",
            {"decimal": "."},
            [1234, 567],
            [False] * 2,
        ),
        ("t;event\n1.234;1\n5;0\n", "--decimal", {"decimal": ","}, [1234, 5], [False, True]),
        (
            "12,1\n15,0\n",
            "one number or two columns",
            {"separator": "none"},
            [12.1, 15],
            [False] * 2,
        ),
        (
            "1,153\n2,87\n3,9\n",
            "one number or two columns",
            {"separator": ",", "time": "2"},
            [153, 87, 9],
            [False] * 3,
        ),
        (
            "1.5,1\n2.5,0\n",
            "may say which units failed",
            {"censored": "2"},
            [1.5, 2.5],
            [True, False],
        ),
        (
            "t,cens\n5,1\n6,0\n",
            "may say which units failed",
            {"event": "cens"},
            [5, 6],
            [False, True],
        ),
        (
            "t,flag\n5,1\n6,0\n",
            "may say which units failed",
            {"event": "none"},
            [5, 6],
            [False] * 2,
        ),
        ("t,n\n5,2\n6,1\n", "how many units", {"count": "n"}, [5, 5, 6], [False] * 3),
        (
            "t,event,censored\n5,1,1\n6,0,1\n",
            "row 2, column 'censored': '1' contradicts",
            {"event": "event"},
            [5, 6],
            [False, True],
        ),
    ],
)
def test_ambiguity_stops_and_an_option_settles_it(read, content, message, options, times, censored):
    with pytest.raises(data.DataError, match=re.escape(message)):
        read(content)
    found = read(content, **options)
    assert (found.times.tolist(), found.censored.tolist()) == (times, censored)


@pytest.mark.parametrize(
    "content, message",
    [
        ("hours\n1\n\nabc\n3\n4\n", "row 4, column 'hours': 'abc' is not a number"),
        ("hours\nabc\n3\n4\n", "row 2, column 'hours': 'abc'"),
        ("strength\nn/a\n3\n4\n", "row 2, column 'strength': 'n/a'"),
        ("12x\n3\n4\n", "row 1, column '1': '12x'"),
        ("3\nabc\n4\n5\n", "row 2, column '1': 'abc'"),
        ("3\nhours\n4\n5\n", "row 2"),
        ("hours,event\n1,1\n,0\n2,1\n", "row 3, column 'hours': the empty cell"),
        ("hours,event\n1,1\n2\n3,1\n", "row 3, column 'event': the empty cell"),
        ("hours,event\n1,1\n2,maybe\n", "row 3, column 'event': 'maybe' is not a status"),
        ("hours,event\n1,1\n2,5,0\n3,1\n", "row 3 has 3 cells"),
        ("days\n4\n9*\n12\n", "'9*' is not a number; to mark a censored time, write 9+"),
        ("hours\n1\n-2\n", "row 3, column 'hours': '-2' is negative"),
        ("hours\n1.5\n2.5\n3,5\n", "row 4, column 'hours': '3,5' is not a number with '.'"),
        ("hours,count\n1,1.5\n2,1\n", "row 2, column 'count': '1.5' is not a whole number"),
        ("name,hours\na,1\nb,2\nTotal,3\n", "row 4 is a summary"),
        ('hours,note\n1,"open\n2,x\n3,y\n', "row 2 cannot be split"),
        ("hours,count\n1,5000001\n", "more than 5,000,000"),
        ("", "empty"),
        (b"PK\x03\x04junk", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    ],
)
def test_a_bad_file_is_named_by_row(read, content, message):
    with pytest.raises(data.DataError, match=re.escape(message)):
        read(content)


def test_the_limit_on_units_is_exact(read, monkeypatch):
    for module in "_rows", "_table":
        monkeypatch.setattr(f"lifelib_tools.reading.{module}.MAX_UNITS", 1000)
    assert read("hours\n" + "1\n\n" * 1000).times.size == 1000
    with pytest.raises(data.DataError, match="more than 1,000"):
        read("1\n" * 1001)


def test_the_limit_on_bytes(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(data.DataError, match="200 MB"):
        data.read(tmp_path / "big.csv")


def test_the_examples_match_their_published_totals():
    fans, coal = data.example("generator_fans"), data.example("coal_mining")
    assert (fans.times.size, fans.censored.sum(), fans.times.sum()) == (70, 58, 344_440)
    assert (coal.times.size, coal.times.min(), coal.times.sum()) == (190, 0, 40_549)
    floods, maxima = data.example("nidd_floods").times, data.example("nidd_annual_maxima").times
    assert (floods.size, maxima.size, floods.max()) == (154, 35, maxima.max()) and floods.min() > 65
