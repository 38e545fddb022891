"""Tables as loggers and spreadsheets write them, from the file to the model's warnings."""

import datetime
import math

import numpy as np
import openpyxl
import pytest

import rotorsim as rs
from rotorsim.input.units import SPEED, parse
from rotorsim.model.reading import from_toml

RPM = math.pi / 30
TWO_SPEEDS = "Time [s],Engine speed [rpm],Turbo speed\n0,800,15000\n1,1500,60000"


@pytest.fixture
def load(tmp_path):
    def load(text, thrust=None, **keys):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        changes = {"run.speed": {"file": tmp_path / "log.csv", **keys}, "run.duration": None}
        if thrust:
            (tmp_path / "thrust.csv").write_text(thrust)
            changes["thrust.force"] = tmp_path / "thrust.csv"
        return rs.load("jeffcott", changes)

    return load


def said(model, key="run.speed"):
    return " ".join(warning for warning in model.warnings() if warning.startswith(key))


def assert_speeds(model, times, rpm):
    assert model.run.speed.x == pytest.approx(times, abs=1e-9)
    assert model.run.speed.y == pytest.approx(np.multiply(rpm, RPM))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,rpm\n0,5000\n2.5,9000", ""),
        ("time,rpm\n1532.1,5000\n1534.6,9000", "starts at 1532.1 s"),
        ("time,rpm\n-0.5,5000\n2,9000", "starts at -0.5 s"),
        ("timestamp,rpm\n1706709787.25,5000\n1706709789.75,9000", "1706709787.25 s"),
        ("time,rpm\n14:03:07,5000\n14:03:09.5,9000", "starts at 14:03:07"),
        ("Uhrzeit;n [1/min]\n23:59:59,0;5000\n00:00:01,5;9000", "23:59:59,0"),
        ("Date,Time,rpm\n1/2/2024,12:59:59 PM,5000\n1/2/2024,1:00:01.5 PM,9000", "12:59:59 PM"),
        ("stamp;rpm\n31.01.2024 23:59:59;5000\n01.02.2024 00:00:01.5;9000", "31.01.2024"),
        ("t,rpm\n2024-03-31T01:59:59+01:00,5000\n2024-03-31T03:00:01.5+02:00,9000", "2024-03"),
        ("2024-01-31 14:03:07,5000 rpm\n2024-01-31 14:03:09.5,9000 rpm", "2024-01-31 14:03:07"),
        ("stamp;rpm\nJan 31, 2024 1:00:00;5000\nJan 31, 2024 1:00:02.5;9000", "Jan 31"),
        ("time [mm:ss.s],rpm\n00:00.0,5000\n00:02.5,9000", ""),
        ("time,elapsed [s],rpm\n14:03:07,0,5000\n14:03:09,2.5,9000", ""),
        ("time,duration [s],rpm\n0,7,5000\n2.5,9,9000", ""),
        ("Run [s],rpm\n0,5000\n2.5,9000", "taken as the time"),
        ("Duration [s],rpm\n0,5000\n2.5,9000", "read as times"),
        ("time,rpm\n0,5000\n1,\n,7\n2,NaN\n2.5,9000\n3", "line 3, line 4, line 5 and 1 more"),
        ("time,rpm\n0,5000\n0,5000\n2.5,9000", "repeated at line 3"),
        ("time,rpm x 1000\n0,5\n2.5,9", "multiplied by 1000"),
        ("time,speed x1000 [rpm]\n0,5.000\n2.5,9.000", "multiplied by 1000"),
        ("time,Speed (\u00d710³ rpm)\n0,5\n2.5,9", "multiplied by 1000"),
        ("time,speed [1000/min]\n0,5\n2.5,9", "multiplied by 1000"),
        ("time,RPM (x100)\n0,50\n2.5,90", "multiplied by 100"),
        ("time,rpm/1000\n0,5\n2.5,9", "multiplied by 1000"),
        ("time,speed\ns,rpm x 1000\n0,5\n2.5,9", "multiplied by 1000"),
        ("time,Speed [km/h],Turbo [rpm]\n0,30,5000\n2.5,50,9000", "not 2 ('Speed [km/h]')"),
        ("time,speed_kph,rpm\n0,30,5000\n2.5,50,9000", "not 2 ('speed_kph')"),
        ("time,Engine speed,Turbo speed [rpm]\n0,8,5000\n2.5,9,9000", "not 2 ('Engine speed')"),
        ("time,speed [rpm],turbo [rpm]\n0,5000,1\n2.5,9000,2", "not 3 ('turbo [rpm]')"),
        ("time,Engine speed [rpm]\n0,5000\n2.5,9000", "taken as the rotor speed"),
    ],
)
def test_a_log_is_read_and_what_was_assumed_is_said(load, text, words):
    model = load(text)
    assert_speeds(model, [0, 2.5], [5000, 9000])
    assert words in said(model) if words else not said(model)
    assert from_toml(model.to_toml()) == model


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (TWO_SPEEDS, {}, r"Engine speed.*Turbo speed.*column = \"Turbo speed\", unit = \"rpm\""),
        ("time,RPM,TurboSpeed\n0,1,2\n1,2,3", {}, "could each be"),
        (TWO_SPEEDS, {"column": "Turbine"}, "no column 'Turbine'.*'Turbo speed'"),
        (TWO_SPEEDS, {"column": 3}, "needs a unit"),
        (TWO_SPEEDS, {"column": 2, "unit": "Hz"}, "is in rpm"),
        ("time,speed [km/h]\n0,30\n1,50", {}, "km/h"),
        ("time,rpm\n10:15,5000\n10:16,9000", {}, "hours or minutes"),
        ("time,rpm\n10:15:02,5000\n10:15:01,9000", {}, "does not rise"),
        ("time,rpm\n1/2/24 10:15:00,5000\n1/3/24 10:16:00,9000", {}, "another day"),
        ("time,rpm\n1706709787250,5000\n1706709789750,9000", {}, r"time \[ms\]"),
        ("time,rpm\n0,5000\n1,9000", {"start": "2 s"}, "ends before the start"),
        ("time,rpm\n10:15:00,5000\n10:15:09,9000", {"start": "2 s"}, "as the log writes"),
    ],
)
def test_what_could_mean_two_things_is_refused(load, text, keys, words):
    with pytest.raises(rs.InputError, match=words):
        load(text, **keys)


@pytest.mark.parametrize(
    "keys",
    [
        {"column": "turbo speed", "unit": "rpm"},
        {"column": "Turbo speed [rpm]"},
        {"column": 3, "unit": "rpm", "time_column": "Time"},
    ],
)
def test_a_column_is_chosen(load, keys):
    model = load(TWO_SPEEDS, **keys)
    assert_speeds(model, [0, 1], [15000, 60000])
    assert not said(model)


def test_durations_add_up(load):
    model = load("Step,Duration [s],Speed [rpm]\n1,10,1500\n2,20,6000\n3,30,9000")
    assert model.run.end_time == 60 and "read as durations" in said(model)
    speeds = np.interp([1, 9, 11, 29, 31, 60], *model.run.knots()) / RPM
    assert speeds == pytest.approx([1500, 1500, 6000, 6000, 9000, 9000])


def test_ramp_times_lead_to_their_speeds(load):
    assert_speeds(load("Ramp time [s],rpm\n1,1500\n2,6000"), [0, 1, 3], [1500, 1500, 6000])


def test_a_vehicles_speed_is_not_what_a_thrust_is_against(load):
    model = load("time,rpm\n0,1\n1,2", "time,speed [km/h],force\n0,30,1\n1,50,2")
    assert (model.thrust.force.against, model.thrust.force.y) == ("time", (1, 2))


def test_a_repeated_time_is_noise_or_a_step(load):
    noise = load("time,rpm\n0,1000\n0.1,1100\n0.1,1105\n0.2,1200")
    assert_speeds(noise, [0, 0.1, 0.2], [1000, 1102.5, 1200])
    step = load("time,rpm\n0,1000\n1,1000\n1,1050\n2,1050")
    assert_speeds(step, [0, 1, 1.01, 2], [1000, 1000, 1050, 1050])
    assert "mean" in said(noise) and "step" in said(step)


def test_a_wait_that_could_be_meant_is_kept(load):
    model = load("time,rpm\n2,5000\n3,9000")
    assert model.run.speed.x == (2, 3) and "first row holds until then" in said(model)
    assert load("time,rpm\n1532,5000\n1533,9000", start=0).run.end_time == 1533
    stored = model.replace({"run.speed": [["1532 s", "5 rpm"], ["1533 s", "9 rpm"]]})
    assert from_toml(stored.to_toml()).run.end_time == 1533


@pytest.mark.parametrize(
    ("times", "start"), [(("20", "24"), "21 s"), (("10:15:00", "10:15:04"), "10:15:01")]
)
def test_a_start_cuts_the_log(load, times, start):
    model = load("time,rpm\n{},1000\n{},5000".format(*times), start=start)
    assert_speeds(model, [0, 3], [2000, 5000])


@pytest.mark.parametrize(
    ("speed_times", "thrust_times", "on_the_run"),
    [
        ((1532, 1534), (1532.5, 1533), (0.5, 1)),  # one logger's clock
        ((-1, 1), (-1, 1), (0, 2)),
        ((1532, 1534), (0, 2), (0, 2)),
        ((0, 2), (1532, 1534), (0, 2)),
        ((0, 30), (20, 21), (20, 21)),  # a load that comes late in the run
        ((0, 2), (-1, 2), (-1, 2)),
    ],
)
def test_a_thrust_log_keeps_time_with_the_speed(load, speed_times, thrust_times, on_the_run):
    speed = "time,rpm\n{},1000\n{},2000".format(*speed_times)
    model = load(speed, "time,force\n{},0\n{},5".format(*thrust_times))
    assert model.thrust.force.x == on_the_run
    assert ("clock" in said(model, "thrust")) == (thrust_times != on_the_run)
    assert from_toml(model.to_toml()) == model


def test_notes_outlive_a_change_and_reach_the_result(load, tmp_path):
    model = load("time,rpm\n1532,1000\n1532.01,2000").replace({"gravity": 0})
    (tmp_path / "log.csv").unlink()
    result = rs.simulate(model, tmp_path / "r.h5")
    assert any("starts at 1532 s" in warning for warning in result.summary().warnings)
    assert result.model == model and result["time"][-1] == pytest.approx(0.01)


def test_columns_from_python(load):
    times = np.datetime64("2024-01-31T14:03:07") + np.array([0, 1000, 2500], "timedelta64[ms]")
    speed = {"time": times, "rpm": np.array([5000, np.nan, 9000])}
    assert_speeds(rs.load("jeffcott", {"run.speed": speed}), [0, 2.5], [5000, 9000])


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "times",
    [
        (0, 1.125),
        (datetime.time(14, 3, 7), datetime.time(14, 3, 8, 125000)),
        (
            datetime.datetime(2024, 1, 31, 23, 59, 59),
            datetime.datetime(2024, 2, 1, 0, 0, 0, 125000),
        ),
        (datetime.timedelta(0), datetime.timedelta(seconds=1.125)),
    ],
)
def test_a_workbook(tmp_path, times):
    rows = [
        ["Rig 3"],
        [],
        [None, "time", "rpm"],
        [None, times[0], 120.125],
        [None, times[1], "900"],
    ]
    path = workbook(tmp_path / "log.xlsx", About=[["Run-up"]], Data=rows)
    model = rs.load("jeffcott", {"run.speed": path})
    assert_speeds(model, [0, 1.125], [120.125, 900])
    assert "sheet 'Data'" in said(model)


def test_a_sheet_is_chosen(tmp_path):
    up, down = ([["time", "rpm"], [0, first], [1, 5]] for first in (1, 9))
    path = workbook(tmp_path / "log.xlsx", Up=up, Down=down)
    with pytest.raises(rs.InputError, match="'Up' and 'Down' could each"):
        rs.load("jeffcott", {"run.speed": path})
    model = rs.load("jeffcott", {"run.speed": {"file": path, "sheet": "down"}})
    assert_speeds(model, [0, 1], [9, 5])
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(rs.InputError, match="damaged"):
        rs.load("jeffcott", {"run.speed": path})


@pytest.mark.parametrize("unit", ["rpm", "rad/s", "Hz"])
def test_a_column_read_at_once_gives_the_floats_of_its_cells_read_alone(load, unit):
    numerals = [f"{value:.{2 + i % 9 * 2}f}" for i, value in enumerate(np.geomspace(1, 9e3, 200))]
    rows = "".join(f"{i / 10},{numeral}\n" for i, numeral in enumerate(numerals))
    speeds = load(f"time [s],speed [{unit}]\n{rows}").run.speed.y
    assert speeds == tuple(parse(f"{numeral} {unit}", SPEED) for numeral in numerals)


def test_one_doubtful_cell_among_plain_ones_is_still_refused(load):
    rows = "".join(f"{i};{'120.000' if i == 70 else 5000 - i * (-1) ** i}\n" for i in range(99))
    with pytest.raises(rs.InputError, match=r"line 72.*ambiguous"):
        load(f"time [s];speed [rpm]\n{rows}")


def test_a_log_may_be_larger_than_a_model_file(load):
    rows = (f"{i / 1000},{5000 + i},{'steady ' * 400}" for i in range(2001))
    text = "\n".join(["time,rpm,remark", *rows])
    assert len(text) > 5e6
    assert load(text).run.speed.y[-1] == pytest.approx(7000 * RPM)
