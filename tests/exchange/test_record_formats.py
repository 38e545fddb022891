"""A noisy sweep with known orders, written in each format by other means than rotorsim's."""

import sys
import wave
from datetime import datetime, timedelta

import h5py
import numpy as np
import pytest
from record_cases import RPM, amplitude, sweep, write_csv
from scipy.io import savemat

import rotorsim as rs

RATE = 12800.0
RECORD = sweep()
COLUMNS = {"speed": ("rpm", RECORD.speed / RPM), "x": ("um", 1e6 * RECORD.x)}


def csv(path):
    write_csv(path)


def xlsx(path):
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.create_sheet("About").append(["Stand", 3])
    sheet = book.create_sheet("Data")
    for row in (["Run-up"], [], ["Time", "Speed", "x"], ["s", "rpm", "µm"]):
        sheet.append(row)
    for row in np.column_stack([RECORD.time, *(v for _, v in COLUMNS.values())]).tolist():
        sheet.append(row)
    book.save(path)


def uff(path, binary=0):
    import pyuff

    ends = {"rsp_node": 1, "rsp_dir": 1, "ref_node": 0, "ref_dir": 0, "abscissa_spacing": 1}
    kinds = {"ordinate_spec_data_type": 0, "orddenom_spec_data_type": 0}
    common = {"type": 58, "binary": binary, "func_type": 1, "x": RECORD.time, **ends, **kinds}
    common["abscissa_spec_data_type"] = 17
    for name, (unit, values) in COLUMNS.items():
        own = {"id1": name, "ordinate_axis_units_lab": unit, "data": values}
        file = pyuff.UFF(str(path))
        getattr(file, "write_datasets", file.write_sets)(common | own, "add")


def uff_binary(path):
    uff(path, binary=1)


def mat(path):
    savemat(path, {"run": {"t": RECORD.time, "rpm": COLUMNS["speed"][1], "x_um": COLUMNS["x"][1]}})


def mat_hdf5(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["fs"] = [[RATE]]
        for name, (unit, values) in COLUMNS.items():
            file[name] = values[None]
            file[f"units/{name}"] = np.array([[ord(letter)] for letter in unit], "u2")
            file[f"units/{name}"].attrs["MATLAB_class"] = np.bytes_("char")


def wav(path):
    volts = np.column_stack([RECORD.x * 7870, RECORD.pulses()])
    with wave.open(str(path), "wb") as file:
        file.setparams((2, 2, int(RATE), 0, "NONE", ""))
        file.writeframes(np.rint(volts / 10 * 2**15).astype("<i2").tobytes())
    return {"tachometer": "2", "unit": {"*": "10 V"}, "sensitivity": {"1": "7.87 V/mm"}}


def tdms(path):
    from nptdms import ChannelObject, TdmsWriter

    with TdmsWriter(path) as file:
        for part in np.array_split(np.arange(len(RECORD.time)), 3):
            file.write_segment(
                [
                    ChannelObject(
                        "Run", name, v[part], {"wf_increment": 1 / RATE, "unit_string": u}
                    )
                    for name, (u, v) in COLUMNS.items()
                ]
            )


WRITERS = [(csv, "csv"), (xlsx, "xlsx"), (uff, "uff"), (uff_binary, "unv"), (mat, "mat")]
WRITERS += [(mat_hdf5, "mat"), (wav, "wav"), (tdms, "tdms")]


@pytest.mark.filterwarnings("error::UserWarning:rotorsim")
@pytest.mark.parametrize(("write", "suffix"), WRITERS)
def test_each_format_gives_the_known_orders_within_one_percent(tmp_path, write, suffix):
    options = write(path := tmp_path / f"sweep.{suffix}") or {}
    result = rs.import_record(path, **options)
    (channel,) = (name for name in result if name.endswith(("/x", "channel_1")))
    assert result.summary().warnings == ()
    assert result.interval == pytest.approx(1 / RATE, rel=1e-6)
    for order in (0.5, 1, 2):
        track = rs.track_order(result, channel, order)
        assert len(track.speed) > 550 and track.units == "m"
        assert track.amplitude == pytest.approx(amplitude(order, track.speed), rel=0.01)
    assert {each.name for each in tmp_path.iterdir() if each.suffix != ".lock"} == {
        path.name,
        "sweep.h5",
    }


SHORT = sweep(0.2)
ROWS = np.column_stack([SHORT.time, SHORT.speed / RPM, 1e6 * SHORT.x])
NOON = datetime(2024, 2, 29, 23, 59, 59, 900000)


def lines(form, rows=ROWS):
    return "".join(form.format(*row) + "\n" for row in rows)


STAMPED = [(NOON + timedelta(seconds=t), n, x) for t, n, x in ROWS]
GERMAN = lines("{:.8f};{:.3f};{:.5f}").replace(".", ",")
TEXTS = {
    "german": f"Prüfstand 3\nKanäle;2;2\n\nZeit;Drehzahl;x\ns;1/min;µm\n{GERMAN}Ende\n",
    "tabs": "Time [ms]\tn [rpm]\tx [mm]\t\n" + lines("{}\t{}\t{}\t", ROWS * [1e3, 1, 1e-3]),
    "spaces": "# stand 3\n# t [s]  speed [rpm]  x [um]\n" + lines("  {:.7e}  {:.7e}  {:.7e}"),
    "rounded time": "t_s,rpm,x_um\n" + lines("{:.3f},{},{}"),
    "stamps": "Timestamp,speed (rpm),x (um)\n" + lines("{:%Y-%m-%d %H:%M:%S.%f},{},{}", STAMPED),
    "clock": "Uhr;speed (rpm);x (um)\n" + lines("{:%H:%M:%S,%f};{};{}", STAMPED),
    "stated rate": "Sample rate: 12.8 kHz\nspeed (rpm),x (um)\n" + lines("{1},{2}"),
    "quoted": '"time (s)","speed (rpm)","x (um)"\n' + lines('"{}","{:,.3f}","{}"'),
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", TEXTS)
def test_text_as_programs_write_it_reads_like_a_clean_file(tmp_path, form, encoding):
    (path := tmp_path / "log.txt").write_text(TEXTS[form], encoding=encoding, newline="\r\n")
    result = rs.import_record(path)
    assert list(result) == ["time", "speed", "angle", "measured/x"]
    assert result.interval == pytest.approx(1 / RATE, rel=1e-4)
    assert result["measured/x"] == pytest.approx(SHORT.x, abs=1e-11)
    assert result["speed"] == pytest.approx(SHORT.speed, rel=1e-6)
    assert result.summary().warnings == ()


def test_a_file_without_time_needs_a_rate(tmp_path):
    (path := tmp_path / "log.csv").write_text("x (um)\n" + lines("{2:.5f}").replace(".", ","))
    with pytest.raises(rs.InputError, match=r"log\.csv: found no time.*rate"):
        rs.import_record(path)
    result = rs.import_record(path, rate="12.8 kHz", speed="6000 rpm")
    assert result["measured/x"] == pytest.approx(SHORT.x, abs=1e-11)
    assert result["angle"] == pytest.approx(6000 * RPM * SHORT.time)


@pytest.mark.parametrize("suffix", ["csv", "mat", "uff"])
def test_what_export_writes_imports_back(tmp_path, suffix):
    run = rs.simulate(rs.load("jeffcott", {"run.duration": "0.1 s"}), tmp_path / "run.h5")
    back = rs.import_record(rs.export(run, tmp_path / f"out.{suffix}"))
    again = rs.import_record(rs.export(back, tmp_path / f"again.{suffix}"))
    assert list(again) == list(back) and len(back.signals) == len(run.signals)
    for path in run:
        own = path if path in ("time", "speed", "angle") else f"measured/{path}"
        assert again[own] == pytest.approx(run[path], rel=1e-9, abs=1e-18)
        assert again.signal(own).units == run.signal(path).units
    assert back.summary().warnings == ()


@pytest.mark.parametrize(
    ("suffix", "module"), [("uff", "pyuff"), ("tdms", "nptdms"), ("wav", "soundfile")]
)
def test_a_missing_reader_names_its_extra(tmp_path, monkeypatch, suffix, module):
    monkeypatch.setitem(sys.modules, module, None)
    (path := tmp_path / f"a.{suffix}").write_text("")
    with pytest.raises(rs.InputError, match=rf"rotorsim\[{suffix}\]"):
        rs.import_record(path)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "uff", "mat", "wav", "tdms"])
def test_a_damaged_file_is_refused_and_the_old_result_stays(tmp_path, suffix):
    (path := tmp_path / f"a.{suffix}").write_bytes(bytes(range(256)))
    (old := tmp_path / "a.h5").write_text("old")
    with pytest.raises(rs.InputError, match=f"a.{suffix}: "):
        rs.import_record(path, force=True)
    assert old.read_text() == "old"


def test_a_spoilt_first_row_is_not_taken_for_headings(tmp_path):
    rows = [f"{i / 100},3000,{i % 3}.5" for i in range(1, 40)]
    (tmp_path / "r.csv").write_text("\n".join(["time (s),rpm,x (um)", "0,3000,(1.5)", *rows]))
    with pytest.raises(rs.InputError, match=r"'\(1.5\)' is no plain number"):
        rs.import_record(tmp_path / "r.csv", rate="100 Hz")
