import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rotorsim.errors import InputError
from rotorsim.input.tables import Table, is_table, read_table, write_table
from rotorsim.input.tables.csvfile import read_csv
from rotorsim.input.units import FORCE, NUMBER, SPEED

RPM = math.pi / 30
EITHER = ("time", "speed")
HERE = Path()
repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def assert_run_up(table):
    assert (table.against, table.x) == ("time", (0, 2.5))
    assert table.y == pytest.approx((5000 * RPM, 120000 * RPM), rel=1e-14)


@pytest.mark.parametrize(
    "value",
    [
        [["0 s", "5000 rpm"], ["2,5 s", "120 krpm"]],
        [("5000 rpm", 0), ("2 kHz", 2.5)],
        [[0, "5000 rpm"], ["2500 ms", "120000 rpm"]],
        [["time [ms]", "speed [rpm]"], [0, 5000], [2500, 120000]],
        [{"time": "0 s", "speed": "5000 rpm"}, {"speed": "120000 rpm", "time": 2.5}],
        {"time": np.array([0, 2.5]), "speed_rpm": np.array([5000, 120000])},
        {"speed": ["5000 rpm", "120000 rpm"], "t": ["0 s", "2.5 s"]},
    ],
)
def test_inline_forms(value):
    assert_run_up(read_table(value, SPEED, ("time",), HERE))


@pytest.mark.parametrize(
    "text",
    [
        "time [s],speed [rpm]\n0,5000\n2.5,120000\n",
        "time,rpm\n0,5000\n2.5,120000",
        "Time (ms)\tSpeed (RPM)\n0\t5 000\n2500\t120 000",
        "time_s,speed_krpm\n0,5\n2.5,120",
        "t / s,n / min^-1\n0,5000\n2.5,120000",
        "time in s,speed in 1/min\n0,5000\n2.5,120000",
        "time_s,speed_rad_s\n0,523.598775598299\n2.5,12566.3706143592",
        "Zeit [s];Drehzahl [U/min]\n0,0;5.000\n2,5;120.000",
        'time [s],speed [rpm]\n0.0,"5,000"\n2.5,"120,000"',
        "time,speed\ns,1/min\n0,5000\n2.5,120000",
        "time;speed\n[ms];[rpm]\n0;5000\n2500;120000",
        "sep=;\nRun-up, rig 3;\nDate;2024-01-02\n;\n\nt [s];n [rpm]\n0;5000\n\n2,5;120000\nEnd\n",
        '# a, "b\n# time [s], speed [rpm]\n0, 5000 # idle\n# 1, 2\n2.5, 120000',
        "# time[s] speed[rpm]\n0.0e+00   5.0e+03\n2.5e+00   1.2e+05",
        '"time\n[s]" , "speed\n[rpm]"\n"0" , "5000"\n"2.5","120000"',
        "time [s],speed [rpm]\ns,-\n0,5000\n2.5,120000",
        "0 s,5000 rpm\n2.5 s,120 krpm",
        "Run-up\n0 s;5000 rpm\n2,5 s;120 krpm",
        "#,ring speed [rpm],speed [rpm],note,time [s]\n1,7,5000,idle,0\n2,9,120000,,2.5",
        "time [s],speed [rpm]\n0,5000,\ntime [s],speed [rpm]\n2.5,120000,",
    ],
)
def test_csv_as_people_save_it(text):
    assert_run_up(read_csv(text, SPEED, ("time",)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,speed\n0,5000\n2,120000", r"line 2.*'5000'.*speed \[rpm\]"),
        ("0,5000\n2,120000", "line 1.*needs a unit"),
        ("time;rpm\n0;5.000\n2;120.000", "line 2.*dot.*5000 or 5"),
        ("time,rpm\n0.5,5.000\n2,120.000", "line 2.*ambiguous"),
        ("time;rpm\n0;5,000\n2;120,000", "line 2.*comma"),
        ("time;rpm\n0;5000\n1.500;9000", "line 3.*1500 or 1.5"),
        ("time,rpm\n0,5000\n2,120,000", "line 3.*3 cells for 2"),
        ("time,rpm,note\n0,5000,\n2,120,000,", "line 3.*4 cells for 3"),
        ("time,rpm,note\n0,5,000\n2,120,000", "line 2.*one number or two"),
        ("time,rpm,note\n0,900\n2,120,500", "line 3.*one number or two"),
        ("time rpm x1000\n0 5\n2 120", "line 2.*2 cells for 3"),
        ("time,rpm\n0,5000\n2,", "line 3.*missing"),
        ("time,rpm\nerr,err\n1,5000\n2,6000", "line 2.*not a time"),
        ("time,rpm\n0,5000\n#REF!,5500\n2,6000", "line 3.*not a time"),
        ("time,rpm\n0,5000\n2,6000\n1,7000", "line 4.*does not rise.*line 3"),
        ("time,rpm\n0 ms,5000\n500,6000", "line 3.*no unit"),
        ("time [kg],rpm\n0,5000\n2,6000", "measures a mass"),
        ('time,rpm\n0,"5000\n2,6000', "line 2.*quotes"),
        ("time,set [rpm],actual [rpm]\n0,1,2\n1,2,3", "could each be the speed"),
        ("time,speed in thousands [rpm]\n0,5\n2,120", "found no columns"),
        ("time_millis,rpm\n0,5000\n2000,6000", "found no columns"),
        ("time,rpm\n0,5000", "two rows"),
        ("", "found no columns"),
    ],
)
def test_csv_refusals(text, words):
    with pytest.raises(InputError, match=words):
        read_csv(text, SPEED, ("time",))


def test_files_and_the_choice_of_abscissa(tmp_path):
    text = "time [s];n [rad/s];thrust [kN]\r\n0;20;0,5\r\n1;10;1,5\r\n"
    (tmp_path / "a.CSV").write_bytes(text.encode("utf-16"))
    for value in ("a.CSV", tmp_path / "a.CSV", {"file": "a.CSV"}):
        assert read_table(value, FORCE, ("time",), tmp_path) == Table("time", (0, 1), (500, 1500))
    by_speed = read_table({"file": "a.CSV", "against": "speed"}, FORCE, EITHER, tmp_path)
    assert by_speed == Table("speed", (10, 20), (1500, 500))
    with pytest.raises(InputError, match=r"a\.CSV.*both time and speed"):
        read_table("a.CSV", FORCE, EITHER, tmp_path)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ([[0, "1 N"], [1000, "2 N"]], "time or speed"),
        ([["0 s", "1 N"], ["9 rpm", "2 N"]], "row 2.*measures a speed"),
        ([["0 s", "1 N"], ["1 s", "1,500 N"]], "row 2.*ambiguous"),
        ([["0 s", "1 N"], "1 s"], "row 2.*2 values"),
        ([{"time": 0, "force": 1}, {"time": 1}], "row 2.*keys"),
        ({"time": [0, 1], "force [N]": [1, True]}, "row 2.*not a force"),
        ({"time": [0, 1], "force": [1]}, "differ in length"),
        ({"fiel": "a.csv"}, "not a list"),
        ({"file": "a.csv", "page": 1}, "unknown key"),
        ({}, "no column"),
        ("gone.csv", "no such file"),
        ("a.ods", "save it as .xlsx or CSV"),
        ("5 N", "not a table"),
    ],
)
def test_inline_refusals(value, words):
    with pytest.raises(InputError, match=words):
        read_table(value, FORCE, EITHER, HERE)


def test_a_table_against_the_wrong_abscissa_is_refused():
    with pytest.raises(InputError, match="against time"):
        read_table(Table("speed", (0, 1), (0, 1)), FORCE, ("time",), HERE)


def test_quantities_and_pairs_are_not_tables():
    assert not any(map(is_table, ["5 rpm", 5, None, [], ["0 rpm", "5 rpm"], np.array([0, 1.0])]))


finite = st.floats(allow_nan=False, allow_infinity=False)


@repeatable
@given(
    st.dictionaries(finite, finite, min_size=2, max_size=4),
    st.sampled_from([("time", SPEED), ("time", FORCE), ("speed", FORCE), ("speed", NUMBER)]),
)
def test_written_tables_read_back_exactly(points, sort):
    against, kind = sort
    table = Table(against, *zip(*sorted(points.items()), strict=True))
    assert read_table(write_table(table, kind), kind, EITHER, HERE) == table


@repeatable
@given(
    st.dictionaries(st.integers(0, 10**7), st.integers(0, 10**7), min_size=2, max_size=4),
    st.sampled_from([";,.", ";, ", ";.,", "\t,.", "\t.,", "\t.'"]),
    st.integers(0, 3),
)
def test_a_locale_is_read_rightly_or_refused(points, locale, places):
    delimiter, decimal, thousands = locale
    marks = str.maketrans(".,", decimal + thousands)
    rows = [(x / 10**places, y / 10**places) for x, y in sorted(points.items())]
    lines = [delimiter.join(f"{v:,.{places}f}".translate(marks) for v in row) for row in rows]
    try:
        table = read_csv("\n".join([f"time{delimiter}force", *lines]), FORCE, EITHER)
    except InputError as error:
        assert "ambiguous" in str(error)
    else:
        assert list(zip(table.x, table.y, strict=True)) == rows


@repeatable
@given(st.lists(st.sampled_from([*',;\t\n\n"# 012.[]', "time", "rpm", "s", "sep="]), max_size=25))
def test_any_text_is_a_table_or_an_input_error(pieces):
    for start in ("", "time,rpm\n0,1\n"):
        try:
            assert len(read_csv(start + "".join(pieces), SPEED, ("time",)).x) >= 2
        except InputError as error:
            assert str(error)
