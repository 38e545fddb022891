import csv
import re
import shutil
import subprocess

import h5py
import numpy as np
import pytest
import pyuff
from scipy.io import loadmat

import rotorsim as rs
from rotorsim.exchange.export import matfile, uff
from rotorsim.input.tables.spreadsheet import safe_cell

NAMES = [
    "a b",
    "a-b",
    'čelo, "1"',
    "轴 😀",
    "x    -1",
    "[1]?",
    "long" * 30 + "1",
    "long" * 30 + "2",
]


def uff_sets(path):
    file = pyuff.UFF(str(path))
    return getattr(file, "read_datasets", file.read_sets)()


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    probes = {name: {"at": 0.02 * (1 + index)} for index, name in enumerate(NAMES)}
    model = rs.load(
        "jeffcott", {"run.duration": "70 ms", "run.sample_rate": 14300, "probe": probes}
    )
    return rs.simulate(model, tmp_path_factory.mktemp("run") / "r.h5")


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        headings, *rows = csv.reader(file)
    return dict(zip(headings, np.array(rows, float).T, strict=True))


def test_csv_is_exact(result, tmp_path):
    columns = read_csv(rs.export(result, tmp_path / "r.csv"))
    assert len(columns) == len(result.signals)
    for path, signal in result.signals.items():
        assert np.array_equal(columns[f"{path} [{signal.units}]"], result[path])


def test_mat_is_exact_and_its_names_are_valid(result, tmp_path):
    file = loadmat(rs.export(result.path, tmp_path / "r.MAT"), simplify_cells=True)
    about = file["about"]
    assert sorted(about["path"].values()) == sorted(result.signals)
    for name, path in about["path"].items():
        assert re.fullmatch(r"[A-Za-z]\w{0,62}", name, re.ASCII)
        assert np.array_equal(file[name], result[path])
        assert about["units"][name] == result.signal(path).units
    assert (about["status"], about["model"]) == ("complete", result.attributes["model"])


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs Octave")
def test_octave_reads_all_of_the_text(result, tmp_path):
    rs.export(result, tmp_path / "r.mat")
    script = 'load r.mat; printf("%s\\n", about.model, struct2cell(about.path){:})'
    shown = subprocess.check_output(["octave-cli", "-q", "--eval", script], cwd=tmp_path)
    paths = ["time", *(path for path in result if path != "time")]
    assert shown.decode() == "\n".join([result.attributes["model"], *paths, ""])


def test_mat_text_has_one_code_unit_a_letter(result, tmp_path):
    data = rs.export(result, tmp_path / "r.mat").read_bytes()
    assert "probe/čelo".encode("utf-16-le") in data and "čelo".encode() not in data


def test_uff_keeps_thirteen_digits(result, tmp_path):
    target = rs.export(result, tmp_path / "r.uff")
    units, *sets = uff_sets(target)
    assert [units[key] for key in ("type", "units_code", "length", "force")] == [164, 1, 1, 1]
    assert len({(dataset["rsp_node"], dataset["rsp_dir"]) for dataset in sets}) == len(sets)
    for dataset, path in zip(sets, [path for path in result if path != "time"], strict=True):
        assert (dataset["type"], dataset["num_pts"]) == (58, result.samples)
        unit, factor = ("rpm", 30 / np.pi) if path == "speed" else (result.signal(path).units, 1)
        np.testing.assert_allclose(dataset["data"], factor * result[path], rtol=1e-12)
        np.testing.assert_allclose(dataset["x"], result["time"], rtol=1e-7)
        assert dataset["ordinate_axis_units_lab"] == unit
        assert (dataset["ordinate_spec_data_type"] == 19) == (unit == "rpm")
    upward = next(dataset for dataset in sets if dataset["id1"] == "probe/a b/y")
    assert (upward["rsp_dir"], upward["ordinate_spec_data_type"]) == (2, 8)
    assert sum(dataset["rsp_node"] == upward["rsp_node"] for dataset in sets) == 2
    assert max(map(len, target.read_bytes().splitlines())) == 80


def test_a_long_run_crosses_blocks(tmp_path):
    changes = {"run.duration": "10 ms", "run.sample_rate": 7e6}
    long = rs.simulate(rs.load("jeffcott", changes), tmp_path / "long.h5")
    sets = uff_sets(rs.export(long, tmp_path / "r.uff", "angle"))
    np.testing.assert_allclose(sets[1]["data"], long["angle"], rtol=1e-12)
    column = loadmat(rs.export(long, tmp_path / "r.mat", "angle"))["angle"]
    assert column.shape == (70_001, 1) and np.array_equal(column[:, 0], long["angle"])


def test_signals_by_path_group_and_pattern(result, tmp_path):
    wishes = ["speed", "/probe/[1]?/", "probe/a*/y", "speed"]
    headings = [
        name[: name.rindex(" [")]
        for name in read_csv(rs.export(result, tmp_path / "r.csv", wishes))
    ]
    assert headings == [
        "time",
        "speed",
        "probe/[1]?/x",
        "probe/[1]?/y",
        "probe/a b/y",
        "probe/a-b/y",
    ]


def test_a_partial_run_is_marked_in_every_format(result, tmp_path):
    partial = shutil.copy(result.path, tmp_path / "p.h5")
    with h5py.File(partial, "r+") as file:
        file.attrs["status"] = "interrupted"
    with pytest.warns(UserWarning, match="partial run"):
        table, mat, universal = (
            rs.export(partial, tmp_path / f"p.{end}", "speed") for end in ("csv", "mat", "uff")
        )
    assert "interrupted" in next(iter(read_csv(table)))
    assert loadmat(mat, simplify_cells=True)["about"]["status"] == "interrupted"
    assert "interrupted" in uff_sets(universal)[1]["id4"]


@pytest.mark.parametrize(
    ("name", "signals", "words"),
    [("r.xlsx", None, r"\.csv"), ("r.csv", ["sped"], "It has:"), ("r.csv", [], "at least one")],
)
def test_refusals_write_nothing(result, tmp_path, name, signals, words):
    with pytest.raises(rs.InputError, match=words):
        rs.export(result, tmp_path / name, signals)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("end", "limit"), [("csv", "free on its disk"), ("mat", "2 GiB"), ("uff", "UFF's limit")]
)
def test_limits_are_named(result, tmp_path, end, limit):
    huge = rs.open_result(result.path)
    huge.samples = 10**16
    with pytest.raises(rs.InputError, match=limit):
        rs.export(huge, tmp_path / f"r.{end}")


@pytest.mark.parametrize(("end", "file_format"), [("mat", matfile), ("uff", uff)])
def test_the_size_foreseen_is_enough(result, tmp_path, end, file_format):
    written = rs.export(result, tmp_path / f"r.{end}").stat().st_size
    assert written <= file_format.size(result.samples, len(result.signals) - 1) < 1.5 * written


def test_formulas_stay_text():
    assert [safe_cell(text) for text in ("=1+1", " @a", "-x", "\tb", "a=b")] == [
        "'=1+1",
        "' @a",
        "'-x",
        "'\tb",
        "a=b",
    ]
