from pathlib import Path

from rotorsim.result import Result

SHORT = ["--set", "run.duration=0.05 s"]


def test_a_run_writes_its_result_summary_and_figure(cli):
    outcome = cli("run", "jeffcott", *SHORT, "--figure", "overview.png")
    result = Result("results/jeffcott.h5")
    assert outcome.status == 0 and result.status == "complete"
    assert outcome.out == f"{result.summary()}\n"
    assert "100%" in outcome.err
    assert Path("overview.png").read_bytes().startswith(b"\x89PNG")


def test_json_stands_alone_and_the_solver_is_recorded(cli):
    summary = cli("run", "jeffcott", *SHORT, "-o", "r.h5", "--solver", "BDF", "--json").json
    assert summary["peaks"]
    assert Result(summary["output"]).model.run.solver == "bdf"


def test_a_result_is_replaced_only_with_force(cli):
    command = ["run", "jeffcott", "-o", "r.h5"]
    assert cli(*command, *SHORT).status == 0
    assert cli(*command, *SHORT).status == 2
    assert cli(*command, *SHORT, "--resume").status == 0
    assert cli(*command, "--set", "run.duration=0.02 s", "--force").status == 0
    assert Result("r.h5").model.run.duration == 0.02


def test_paths_are_checked_before_the_run(cli):
    Path("old.png").touch()
    assert cli("run", "jeffcott", "-o", "r.h5", "--figure", "old.png").status == 2
    assert not Path("r.h5").exists()


def test_force_spares_the_model_file(cli):
    cli("example", "jeffcott", "-o", "mine.toml")
    assert cli("run", "mine.toml", "-o", "mine.toml", "--force").status == 2
    assert cli("check", "mine.toml").status == 0


def test_a_diverging_run_gets_status_1(cli):
    whirling = 'bearing.seal={type="linear", at="200 mm", kxx=1e5, kyy=1e5, kxy=1e8, kyx=-1e8}'
    outcome = cli("run", "jeffcott", "--set", whirling, "-o", "r.h5", "--json")
    assert (outcome.status, outcome.out) == (1, "")
    assert "unexpected" not in outcome.err and Result("r.h5").status == "failed"
