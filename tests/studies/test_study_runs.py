import csv
import json
import logging
import math
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import rotorsim as rs
from rotorsim.cli import main

SHORT = {"run.speed": "2000 rpm", "run.duration": "2 s"}
MODEL, DAMPING = rs.load("jeffcott", SHORT), "bearing.dashpot.damping"


@pytest.fixture
def run(tmp_path):
    """A study in this process, which spares the workers' start."""
    with ThreadPoolExecutor(2) as executor:
        yield lambda values, model=MODEL, **options: rs.study(
            model, {DAMPING: values}, tmp_path, executor=executor, **options
        )


def table(folder):
    with (folder / "summary.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reused(study):
    return [case.reused for case in study]


def test_each_case_has_its_own_closed_form_amplitude(tmp_path):
    study = rs.study(MODEL, {DAMPING: [400, 100, 200]}, tmp_path, workers=2)
    speed, stiffness = 2000 * math.pi / 30, 48 * 210e9 * math.pi * 0.01**4 / 64 / 0.4**3
    for case, row in zip(study, table(tmp_path), strict=True):
        damping = float(row[f"{DAMPING} [N*s/m]"])
        exact = 20e-6 * speed**2 / math.hypot(stiffness - speed**2, damping * speed)
        assert float(row["amplitude [m]"]) == case["amplitude"] == pytest.approx(exact, rel=2e-3)
        assert rs.open_result(tmp_path / row["file"]).model == MODEL.replace({DAMPING: damping})
    assert study.best()[DAMPING] == 400
    assert study.best(limits="amplitude > 15 um")[DAMPING] == 200
    assert study.best(limits={"probe/disc/amplitude": "1 um"}) is None
    with pytest.raises(rs.InputError, match="no case has hertz_pressure"):
        study.best("hertz_pressure")


@pytest.mark.parametrize("summaries_only", [False, True])
def test_only_new_or_changed_cases_run_again(run, tmp_path, summaries_only):
    first = run([100, 200], summaries_only=summaries_only)
    grown = run("300, 200, 100 N*s/m", summaries_only=summaries_only)
    assert reused(grown) == [False, True, True]
    assert grown["amplitude"][:0:-1] == first["amplitude"]
    assert len(list(tmp_path.rglob("*.h5"))) == (0 if summaries_only else 3)
    doubled = run([100], MODEL.replace({"unbalance.disc.amount": 4e-5}))
    assert doubled["amplitude"][0] == pytest.approx(2 * first["amplitude"][0], rel=1e-3)
    assert reused(run([100], force=True)) == [False]


def test_a_lost_or_damaged_file_is_made_again(run):
    first = run([100, 200, 300])
    first.cases[0].file.unlink()
    first.cases[1].file.write_bytes(b"damaged")
    again = run([100, 200, 300])
    assert reused(again) == [False, False, True]
    assert again["amplitude"] == first["amplitude"]


def test_another_least_speed_reads_the_file_again(run):
    model = MODEL.replace({"run.speed": ["0 rpm", "6000 rpm"]})
    (whole,) = run([28], model)
    written = whole.file.stat().st_mtime_ns
    (fast,) = run([28], model, above="5000 rpm")
    assert fast["amplitude"] < whole["amplitude"] / 3
    assert fast.file.stat().st_mtime_ns == written


def test_the_start_is_named_and_can_be_left_out(run, tmp_path):
    whole = run([20], best="displacement")
    assert (
        "the start of the run sets displacement"
        in whole.caveat
        in str(whole).replace("`after`", "--after")
    )
    written = whole.cases[0].file.stat().st_mtime_ns
    later = run([20], best="displacement", after="1.5 s")
    speed, stiffness = 2000 * math.pi / 30, 48 * 210e9 * math.pi * 0.01**4 / 64 / 0.4**3
    exact = 20e-6 * speed**2 / math.hypot(stiffness - speed**2, 20 * speed)
    assert later["displacement"] == pytest.approx([exact], rel=2e-3)
    assert not later.caveat and "from 1.5 s on" in later.scope
    assert later.cases[0].file.stat().st_mtime_ns == written
    assert float(table(tmp_path)[0]["after [s]"]) == 1.5


@pytest.mark.parametrize(("clearance", "verdict"), [("1 mm", "kept"), ("1 um", "exceeded")])
def test_the_page_follows_the_best_cases_verdict(run, tmp_path, clearance, verdict):
    model = MODEL.replace({"probe.disc.clearance": clearance})
    study = run([100], model, limits="amplitude < 1 mm", after=1, report=True)
    assert study.best().verdict == table(tmp_path)[0]["verdict"] == verdict
    assert f'class="verdict {verdict}"' in (tmp_path / "report.html").read_text("utf-8")


def test_a_users_table_is_never_overwritten(run, tmp_path):
    run([100])
    (tmp_path / "summary.csv").write_text("my notes")
    with pytest.raises(rs.InputError, match="has been edited"):
        run([100])
    assert (tmp_path / "summary.csv").read_text() == "my notes"


def test_a_second_study_on_the_folder_is_refused(run):
    def intrude(*_):
        with pytest.raises(rs.InputError, match="another run is writing"):
            run([200])

    assert run([100], progress=intrude).cases[0].status == "complete"


def test_a_study_too_large_for_the_disk_is_refused(run, tmp_path):
    with pytest.raises(rs.InputError, match=r"the study would take .* MB, over the limit"):
        run([100, 200], MODEL.replace({"run.duration": "1e9 s"}))
    assert not list(tmp_path.rglob("*.h5"))


def test_a_failure_points_to_its_file_only_if_that_is_kept(run):
    seal = {"type": "linear", "at": 0.2, "kxy": 5e4, "kyx": -5e4}
    unstable = MODEL.replace({"bearing.seal": seal})
    (deleted,) = run([100], unstable, summaries_only=True).failed
    (kept,) = run([100], unstable).failed
    assert "diverged" in deleted.failure and ".h5" not in deleted.failure
    assert kept.failure.startswith(deleted.failure) and kept.file.name in kept.failure


def test_the_command_records_a_divergence_and_keeps_text_as_text(tmp_path, capsys):
    seal = "bearing.seal={type = 'linear', at = 0.2, kyx = -5e4}"
    names = ["name==1+1", r"name=<script>$\x$"]
    vary = [word for text in ("bearing.seal.kxy=0, 5e4", *names) for word in ("--vary", text)]
    settings = ["--set", seal, "--set", "run.duration=1 s"]
    status = main(["study", "jeffcott", *settings, *vary, "-o", str(tmp_path), "--json"])
    out, err = capsys.readouterr()
    assert status == 1 and "2 of 4 cases failed" in err
    assert json.loads(out)["best"] == 1
    rows = table(tmp_path)
    assert [row["status"] for row in rows] == ["complete"] * 2 + ["failed"] * 2
    assert "diverged" in rows[2]["failure"] and not rows[2]["amplitude [m]"]
    assert rows[0]["name"] == "'=1+1"
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script>" not in page and "&lt;script&gt;" in page and "data:image/png" in page


@pytest.mark.parametrize(
    "options",
    [
        ["--vary", "gravity"],
        ["--vary", "gravity=-1, 2"],
        ["--vary", "gravity=1", "--above", "7000 rpm"],
        ["--vary", "gravity=1", "--after", "11 s"],
        ["--vary", "gravity=1", "--after", "-1 s"],
        ["--vary", "run.speed=[6000 rpm, 0 rpm]", "--above", "5000 rpm", "--after", "5 s"],
        ["--vary", "gravity=1", "--workers", "0"],
        ["--vary", "gravity=1", "--limit", "probe/dics/amplitude < 1 mm"],
    ],
)
def test_bad_input_leaves_nothing_behind(tmp_path, options):
    assert main(["study", "jeffcott", "-o", str(tmp_path / "out"), *options]) == 2
    assert not list(tmp_path.iterdir())


def test_a_broken_executor_loses_no_case():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        executor.submit(os._exit, 1)
        (case,) = rs.study(MODEL, {DAMPING: [100]}, executor=executor)
    assert case.status == "complete" and case.file.exists()


@pytest.fixture(scope="module")
def started_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:
        yield cluster


@pytest.fixture
def cluster(started_cluster):
    started_cluster.scale(1)  # a test may have dismissed its worker
    started_cluster.wait_for_workers(1)
    return started_cluster


def test_a_dask_cluster_gives_the_same_figures(run, cluster):
    study = rs.study(MODEL, {DAMPING: [100, 200]}, scheduler=cluster.scheduler_address)
    assert study["amplitude"] == run([100, 200])["amplitude"]


def test_a_dask_cluster_samples_tolerances_and_searches(cluster):
    scatter = {"tolerances": {DAMPING: "+- 10 %"}, "samples": 3, "analysis": "steady"}
    study = rs.study(MODEL, scheduler=cluster.scheduler_address, **scatter)
    assert study["amplitude"] == rs.study(MODEL, workers=1, **scatter)["amplitude"]
    with cluster.get_client() as client:
        found = rs.optimize(MODEL, {DAMPING: (100, 200)}, executor=client)
    assert found.status == "confirmed" and found.values == {DAMPING: 200}


def test_a_study_says_when_dask_loses_its_last_worker(cluster, tmp_path):
    class Impatient(logging.Handler):
        def emit(self, record):
            if "has no worker" in record.getMessage():
                raise KeyboardInterrupt

    def dismiss(*_):
        cluster.scale(0)

    logging.getLogger("rotorsim").addHandler(handler := Impatient())
    try:
        with cluster.get_client() as client, pytest.raises(KeyboardInterrupt):
            vary = {"run.duration": [0.1, 0.2, *range(100, 110)]}
            rs.study(MODEL, vary, tmp_path, executor=client, progress=dismiss)
    finally:
        logging.getLogger("rotorsim").removeHandler(handler)
    assert {row["status"] for row in table(tmp_path)} == {"complete", "unfinished"}


def test_eccentricity_covers_both_films_of_a_ring():
    model = rs.load("turbocharger_floating_ring", {"run.duration": "5 ms"})
    (case,) = rs.study(model, {"gravity": [9.81]}, workers=1).cases
    result = rs.simulate(model)
    rings = (result[f"bearing/{name}/eccentricity"] for name in ("compressor_side", "turbine_side"))
    assert case["eccentricity"] == pytest.approx(max(ring.max() for ring in rings))
