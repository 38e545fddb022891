"""Windows replaces no file that is open. Elsewhere, these tests impose that rule themselves."""

import csv
import errno
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import h5py
import numpy as np
import pytest

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.outputs import files
from rotorsim.storage import extents

MODEL = rs.load("jeffcott", {"run.speed": "2000 rpm", "run.duration": "2 s"})
OTHER, DAMPING = MODEL.replace({"run.duration": "1 s"}), "bearing.dashpot.damping"


@pytest.fixture(autouse=True)
def windows_rules(monkeypatch):
    # No reader here lets go by itself, so the usual second between the attempts is spent idle.
    monkeypatch.setattr(files, "_PAUSES", tuple(pause / 50 for pause in files._PAUSES))
    if os.name == "nt":
        return
    process, replace = pytest.importorskip("psutil").Process(), os.replace

    def strictly(source, target):
        if {file.path for file in process.open_files()} & {
            *map(os.path.realpath, (source, target))
        }:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", strictly)


@pytest.fixture
def hold():
    """Opens a file as another program would, and leaves it open until `hold.release()`."""
    with ExitStack() as stack:

        def hold(path):
            return stack.enter_context(h5py.File(path) if path.suffix == ".h5" else path.open("rb"))

        hold.release = stack.close
        yield hold


def study(folder, values=(100, 200), **options):
    with ThreadPoolExecutor(1) as executor:
        return rs.study(MODEL, {DAMPING: values}, folder, executor=executor, **options)


def statuses(path):
    with path.open(encoding="utf-8") as file:
        return [row["status"] for row in csv.DictReader(file)]


def test_a_reader_does_not_fail_a_growing_run(tmp_path, hold):
    path = tmp_path / "r.h5"
    rs.simulate(MODEL, path, progress=lambda *_: hold(path))
    hold.release()
    result = rs.open_result(path)
    assert result.status == "complete"
    assert np.array_equal(result["probe/disc/x"], rs.simulate(MODEL)["probe/disc/x"])


@pytest.mark.parametrize(
    ("error", "status"), [(KeyboardInterrupt, "interrupted"), (rs.SolverError("lost"), "failed")]
)
def test_a_run_that_stops_under_a_reader_says_so_and_resumes(tmp_path, hold, error, status):
    def stop(*_):
        hold(path)
        raise error

    path = tmp_path / "r.h5"
    with pytest.raises((KeyboardInterrupt, rs.SolverError)):
        rs.simulate(MODEL, path, progress=stop)
    with pytest.raises(rs.InputError, match="open in another program"):
        rs.simulate(MODEL, path, resume=True)
    hold.release()
    assert rs.open_result(path).status == status
    assert rs.simulate(MODEL, path, resume=True)["time"][-1] == pytest.approx(2)


@pytest.mark.parametrize("refusals", [3, 8])
def test_a_run_waits_for_a_reader_that_bars_writing(monkeypatch, caplog, refusals):
    def barred(*arguments):
        if next(attempts, None) is not None:
            raise PermissionError(errno.EACCES, "Permission denied")
        set_length(*arguments)

    usual, attempts, set_length = rs.simulate(MODEL), iter(range(refusals)), extents.set_length
    result = rs.simulate(
        MODEL, progress=lambda *_: monkeypatch.setattr(extents, "set_length", barred)
    )
    assert np.array_equal(result["probe/disc/x"], usual["probe/disc/x"])
    assert ("The run waits" in caplog.text) == (refusals > 5)


def test_an_interrupted_run_gives_its_room_back(tmp_path):
    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rs.simulate(MODEL.replace({"run.duration": 100}), tmp_path / "r.h5", progress=stop)
    assert (tmp_path / "r.h5").stat().st_size < rs.simulate(MODEL).path.stat().st_size


def test_force_on_an_open_result_is_refused_before_the_run(tmp_path, hold):
    hold(path := rs.simulate(OTHER, tmp_path / "r.h5").path)
    with pytest.raises(rs.InputError, match="open in another program"):
        rs.simulate(MODEL, path, force=True, progress=lambda *_: pytest.fail("it ran"))
    assert rs.simulate(OTHER, path, resume=True).status == "complete"  # nothing to replace
    assert list(tmp_path.iterdir()) == [path]


def test_an_old_result_opened_during_the_run_costs_no_work(tmp_path, hold):
    path = rs.simulate(OTHER, tmp_path / "r.h5").path
    with pytest.raises(rs.InputError, match=r"is complete in .*r\.h5\.partial"):
        rs.simulate(MODEL, path, force=True, progress=lambda *_: hold(path))
    hold.release()
    assert rs.open_result(path).model == OTHER
    moved = rs.simulate(MODEL, path, resume=True, progress=lambda *_: pytest.fail("it ran"))
    assert moved.model == MODEL and list(tmp_path.iterdir()) == [path]


def test_an_open_figure_is_refused_before_the_run(tmp_path, hold, capsys):
    (figure := tmp_path / "f.pdf").write_text("old")
    hold(figure)
    options = ["-o", str(tmp_path / "r.h5"), "--figure", str(figure), "--force"]
    assert main(["run", "jeffcott", *options]) == 2
    assert "open in another program" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [figure]


def test_a_study_writes_beside_its_open_table_and_tidies_up_later(tmp_path, hold, caplog):
    table = tmp_path / "summary.csv"
    found = study(tmp_path, progress=lambda *_: hold(table))
    assert found.written == (tmp_path / "summary-new.csv",)
    assert statuses(found.written[0]) == ["complete"] * 2
    assert caplog.text.count("open in another program") == 1
    hold(found.written[0])
    assert statuses(study(tmp_path, [100, 200, 300]).written[0]) == ["complete"] * 3
    hold.release()
    assert all(case.reused for case in study(tmp_path, [100, 200, 300]))
    assert list(tmp_path.glob("*.csv")) == [table] and statuses(table) == ["complete"] * 3


def test_a_table_edited_during_the_study_is_kept(tmp_path):
    table = tmp_path / "summary.csv"
    found = study(
        tmp_path, progress=lambda _, ended, total: ended == 1 and table.write_text("mine")
    )
    assert table.read_text() == "mine"
    assert statuses(found.written[0]) == ["complete"] * 2
