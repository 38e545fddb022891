import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.studies.search import Score, minimum

DAMPING = "bearing.dashpot.damping"
SHORT = {"run.speed": "4000 rpm", "run.duration": "0.4 s", "run.sample_rate": "20 kHz"}
MODEL, SPEED = rs.load("jeffcott", SHORT), 4000 * math.pi / 30
STIFFNESS = 48 * 210e9 * math.pi * 0.01**4 / 64 / 0.4**3
FREE = {DAMPING: "100 to 1000 N*s/m"}
# Above the critical speed, damping lowers the amplitude and raises the force on the ground.
AT_A_LIMIT = {"best": "ground_force", "limits": "amplitude < 15 um"}
LEAST_DAMPING = math.sqrt((20 / 15 * SPEED**2) ** 2 - (STIFFNESS - SPEED**2) ** 2) / SPEED


@pytest.fixture
def optimize():
    """A search in this process, which spares the workers' start."""
    with ThreadPoolExecutor(1) as executor:
        yield lambda *given, **options: rs.optimize(*given, executor=executor, **options)


def least(score, keys):
    return minimum(lambda points: [score(*point) for point in points], keys, 1e-3)


@pytest.mark.parametrize(
    ("score", "exact"),
    [
        # The deeper valley is narrow, and looks the shallower to the scan.
        (lambda x: Score(min(abs(x - 0.2), 6 * abs(x - 0.745) - 0.1)), [0.745]),
        (lambda x: Score(x if x > 0.333 else math.inf), [0.333]),
        (lambda x: Score(abs(x - 0.02)), [0.02]),
        (lambda x: Score(-x), [1]),
        (lambda x: Score(x, (abs(x - 0.55) - 0.01,)), [0.54]),
        (lambda x, y: Score(x + y, (0.1 - x * y,)), [0.1**0.5] * 2),
        (lambda x, y: Score(3 * abs(x - 2 * y) + abs(x - 0.6)), [0.6, 0.3]),
        (lambda x, y: Score(math.inf if x < 0.4 else math.hypot(x - 0.43, y - 0.9)), [0.43, 0.9]),
    ],
)
def test_the_search_copes_with_valleys_kinks_limits_and_failures(score, exact):
    place, found = least(score, len(exact))
    assert found.is_within and place == pytest.approx(exact, abs=4e-3)


def test_an_absorber_gets_den_hartogs_damping(optimize):
    """With unbalance as the load, the fixed points are level at a tuning of 1 / sqrt(1 + ratio)."""
    ratio, critical = 0.1, math.sqrt(STIFFNESS)
    tuned = critical / math.sqrt(1 + ratio)
    spring = {"type": "linear", "at": 0.2, "housing": "ring", "stiffness": ratio * tuned**2}
    model = MODEL.replace(
        {
            "housing.ring": {"at": 0.2, "mass": ratio},
            "bearing.dashpot": {**spring, "damping": 10},
            "run": {"speed": ["1500 rpm", "4000 rpm"], "duration": "24 s", "solver": "native"},
        }
    )
    found = optimize(model, {DAMPING: "2 to 30 N*s/m"})
    damping = 2 * ratio * tuned * math.sqrt(3 * ratio / (8 * (1 + ratio / 2)))
    speed = np.linspace(150, 420, 5000)
    link = ratio * tuned**2 + 1j * damping * speed
    stiffness = STIFFNESS - speed**2 + link - link**2 / (link - ratio * speed**2)
    height = np.abs(20e-6 * speed**2 / stiffness).max()
    assert found.status == "confirmed" and found.case.analysis == "steady"
    assert found.values[DAMPING] == pytest.approx(damping, rel=0.04)
    assert found.case["amplitude"] == pytest.approx(height, rel=0.002)
    assert found.measures["amplitude"] == pytest.approx(height, rel=0.02)


@pytest.mark.parametrize("analysis", ["auto", "run"])
def test_the_best_value_lies_on_the_limit_and_its_run_keeps_it(optimize, tmp_path, analysis):
    options = {**AT_A_LIMIT, "analysis": analysis, "after": 0.2}
    found = optimize(MODEL, FREE, tmp_path, **options)
    assert found.values[DAMPING] == pytest.approx(LEAST_DAMPING, rel=0.01)
    ran = rs.simulate(found.model).summary(after=0.2)["probe/disc/amplitude"].value
    assert found.measures["amplitude"] == ran < 15e-6
    again = optimize(MODEL, FREE, tmp_path, **options)
    assert again.values == found.values and all(case.reused for case in again.cases)


def test_a_limit_that_the_run_breaks_is_tightened(optimize):
    # A run that starts from rest overshoots its orbit.
    options = {"best": "ground_force", "limits": "displacement < 15 um", "after": "1 ms"}
    found = optimize(MODEL, FREE, **options)
    assert found.status == "confirmed" and found.measures["displacement"] < 15e-6
    assert found.values[DAMPING] > 1.05 * LEAST_DAMPING
    assert "disagree on displacement" in str(found) and "A run broke displacement" in str(found)


def test_a_stated_yield_moves_the_value_by_its_tolerance(optimize):
    scatter = {"tolerances": {DAMPING: "0 to 160 N*s/m"}, "yield_": "75 %", "samples": 8}
    found = optimize(MODEL, FREE, **AT_A_LIMIT, **scatter)
    # A quarter of the machines lie over 40 below the nominal value; 8 samples tell that to 20.
    assert 20 < found.values[DAMPING] - LEAST_DAMPING < 48
    assert found.to_dict()["yield"] == 0.75 and "show only that the yield is over" in str(found)


def test_two_keys_balance_the_rotor(optimize):
    model = MODEL.replace(
        {DAMPING: 300, "unbalance.trim": {"on": "disc", "at": 0.2, "amount": 1e-6}}
    )
    model = model.replace({"unbalance.disc.angle": "40 deg"})
    found = optimize(
        model, {"unbalance.trim.amount": "5 to 50 g*mm", "unbalance.trim.angle": "0 to 360 deg"}
    )
    assert list(found.values.values()) == pytest.approx([20e-6, math.radians(220)], rel=0.01)
    assert len(found.plot().axes) == 2


def test_a_case_without_a_stable_orbit_is_run_unless_that_is_ruled_out(optimize):
    seal = {"type": "linear", "at": 0.2, "kxy": 3e4, "kyx": -3e4}
    model, onset = MODEL.replace({"bearing.seal": seal}), 3e4 / math.sqrt(STIFFNESS)
    found = optimize(model, {DAMPING: "-60 to 740 N*s/m"})
    assert found.values == {DAMPING: 740} and "an end of its range" in found.warnings[0]
    assert "invalid" in found.cases[0].failure and found.cases[0][DAMPING] == -60
    assert all((case.analysis == "run") == (case[DAMPING] < onset) for case in found.cases[1:])
    with pytest.raises(rs.SolverError, match=r"every design failed.*stable"):
        optimize(model, {DAMPING: "10 to 50 N*s/m"}, analysis="steady")


def test_the_command_says_when_no_values_keep_the_limits(tmp_path, capsys):
    options = [f"--set={key}={value}" for key, value in SHORT.items()]
    options += ["--free", f"{DAMPING}=100 to 1000 N*s/m", "--limit", "amplitude < 1 um"]
    options += ["--workers", "1", "--json", "--figure", str(tmp_path / "search.png")]
    assert main(["optimize", "jeffcott", *options]) == 1
    out, err = capsys.readouterr()
    found = json.loads(out)
    assert "No values were found that keep amplitude < 1 um" in err
    assert found["values"] is None and found["nearest"]["values"] == {DAMPING: 1000}
    assert len(found["cases"]) > 10 and (tmp_path / "search.png").exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--free", "gravity=9"], "no range"),
        (["--free", "gravty=1 to 9"], "gravity"),
        (["--free", "gravity=1 to 9 um"], "measures a length"),
        (["--free", "gravity=1 to 9", "--best", "hertz_pressure"], "no case has"),
        (["--free", "gravity=1 to 9", "--yield", "0.9"], "needs a tolerance"),
        (["--free", "gravity=1 to 9", "--tolerance", "gravity=+- 1", "--yield", "95"], "no yield"),
        (["--free", "gravity=1 to 9", "--tolerance", "wheel.disc.mas=1 to 2"], "mass"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing_behind(tmp_path, capsys, options, words):
    assert main(["optimize", "jeffcott", "-o", str(tmp_path / "out"), *options]) == 2
    assert words in capsys.readouterr().err and not list(tmp_path.iterdir())
