import csv
import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.stats import binom, norm

import rotorsim as rs
from rotorsim.cli import main
from rotorsim.studies import grid, sampling
from rotorsim.studies.sensitivity import indices
from rotorsim.studies.yields import interval, percent

DAMPING, AMOUNT, ANGLE = "bearing.dashpot.damping", "unbalance.disc.amount", "unbalance.other.angle"
SHORT = {"run.speed": "2000 rpm", "run.duration": "0.4 s", DAMPING: 200}
MODEL = rs.load("jeffcott", SHORT)
PAIR = MODEL.replace({"unbalance.other": {"on": "disc", "at": 0.2, "amount": "20 g*mm"}})
STIFFNESS = 48 * 210e9 * math.pi * 0.01**4 / 64 / 0.4**3
CLEARANCE = "damper.film.clearance"


def radius(unbalance=20e-6, damping=200, speed=2000 * math.pi / 30):
    return unbalance * speed**2 / np.hypot(STIFFNESS - speed**2, damping * speed)


@pytest.fixture
def run(tmp_path):
    """A study in this process, which spares the workers' start."""
    with ThreadPoolExecutor(1) as executor:
        yield lambda tolerances, model=MODEL, **options: rs.study(
            model,
            tolerances=tolerances,
            **{"output": tmp_path, "executor": executor, "analysis": "steady", **options},
        )


def drawn(key, text):
    oil = {"viscosity_40": "55 cSt", "viscosity_100": "10 cSt", "temperature": "90 degC"}
    model = rs.load("turbocharger", {"oil": {**oil, "density": 820, "pressure_viscosity": 12e-9}})
    (nominal,) = grid.cross(model, {}, None)
    points = sampling.plan(model, {key: text}, 32, 1).points(model, [], [nominal], None, 0.0)
    return np.sort([point.levels[0].value for point in points])


@pytest.mark.parametrize(
    ("key", "text", "mean", "reach"),
    [
        (CLEARANCE, "90 +- 15 um", 90e-6, 15e-6),
        (CLEARANCE, "0,09 mm +/- 15 µm", 90e-6, 15e-6),
        (CLEARANCE, "80 um ± 10 %", 80e-6, 8e-6),
        (CLEARANCE, "±10%", 90e-6, 9e-6),
        (CLEARANCE, "+- 1e-5", 90e-6, 10e-6),
        ("oil.temperature", "120 degC +- 18 degF", 393.15, 10),
        ("oil.temperature", "120 ± 10 °C", 393.15, 10),
        ("unbalance.turbine.angle", "-10 +- 30 deg", math.radians(-10), math.radians(30)),
    ],
)
def test_plus_minus_is_three_standard_deviations(key, text, mean, reach):
    shares = norm.cdf(drawn(key, text), mean, reach / 3)
    assert np.floor(32 * shares).tolist() == list(range(32))  # one in each of 32 equal shares


@pytest.mark.parametrize(
    ("key", "text", "low", "high"),
    [
        (CLEARANCE, "80 to 100 um", 80e-6, 100e-6),
        (CLEARANCE, ("0.1 mm", "80 um"), 80e-6, 100e-6),
        ("unbalance.turbine.angle", "0 to 360 deg", 0, math.tau),
        ("oil.temperature", "80 degC to 400 K", 353.15, 400),
    ],
)
def test_a_range_is_uniform(key, text, low, high):
    assert np.floor(32 * (drawn(key, text) - low) / (high - low)).tolist() == list(range(32))


def test_a_count_stays_whole():
    assert drawn("bearing.*.balls", "8 to 11").tolist() == sorted([8, 9, 10, 11] * 8)


def test_two_unbalances_at_a_random_angle_give_the_closed_form_yield(run):
    # The amplitude is 2 r |cos(angle / 2)|, which is below r for a third of all angles.
    tolerances = {ANGLE: "0 to 360 deg", DAMPING: "+- 1 %"}
    study = run(tolerances, PAIR, samples=50, limits={"amplitude": radius()})
    low, high = study.yield_interval
    assert low < 1 / 3 < high and study.yield_ == pytest.approx(1 / 3, abs=0.04)
    exact = radius(40e-6, np.array(study[DAMPING])) * np.abs(np.cos(np.array(study[ANGLE]) / 2))
    assert study["amplitude"] == pytest.approx(exact, rel=5e-3)
    assert study.sensitivity == pytest.approx({ANGLE: 1, DAMPING: 0}, abs=0.03)


@pytest.mark.parametrize("analysis", ["run", "steady"])
def test_a_normal_scatter_gives_the_closed_form_yield(run, analysis):
    options = {"analysis": analysis, "after": 0.2 if analysis == "run" else None}
    study = run(
        {AMOUNT: "20 +- 6 g*mm"}, samples=32, limits={"amplitude": radius(22e-6)}, **options
    )
    low, high = study.yield_interval
    assert low < norm.cdf(1) < high and study.yield_ == pytest.approx(norm.cdf(1), abs=1 / 32)


@pytest.mark.parametrize("samples", [1, 7, 128])
def test_the_interval_holds_the_truth_as_often_as_it_claims(samples):
    passed = np.arange(samples + 1)
    low, high = np.array([interval(count, samples) for count in passed]).T
    for truth in np.linspace(0.001, 0.999, 200):
        assert binom.pmf(passed, samples, truth)[(low <= truth) & (truth <= high)].sum() >= 0.95
    assert low[-1] == pytest.approx(0.025 ** (1 / samples))


def test_sensitivity_gives_the_total_indices_of_ishigamis_function():
    shares = sampling.sobol(4, 200, 0)
    x, y, z, _ = math.pi * (2 * shares.T - 1)
    found = indices(shares, np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x))
    of_x, of_y, of_both = (1 + math.pi**4 / 50) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    exact = np.array([of_x + of_both, of_y, of_both, 0]) / (of_x + of_y + of_both)
    assert found.total == pytest.approx(exact, abs=0.01) and found.explained > 0.99


def test_sensitivity_finds_two_angles_of_which_only_the_difference_acts():
    shares = sampling.sobol(4, 128, 0)
    found = indices(shares, np.abs(np.cos(math.pi * (shares[:, 0] - shares[:, 2]))))
    assert found.total == pytest.approx([1, 0, 1, 0], abs=0.1)


def test_noise_is_not_explained():
    assert indices(sampling.sobol(4, 64, 0), np.random.default_rng(0).random(64)).explained < 0.5


@pytest.mark.parametrize("analysis", ["run", "steady"])
def test_bands_follow_the_closed_form(run, analysis):
    model = MODEL.replace({"run.speed": ["1000 rpm", "6000 rpm"], "run.duration": "6 s"})
    study = run({AMOUNT: "10 to 30 g*mm"}, model, samples=4, analysis=analysis, above="1500 rpm")
    band, amounts = study.bands("amplitude"), study[AMOUNT]
    assert band["speed"][[0, -1]] * 30 / math.pi == pytest.approx([1500, 6000], abs=60)
    step = band["speed"][1] - band["speed"][0]
    within = band["speed"] + step * np.linspace(-0.5, 0.5, 9)[:, None]
    for name, amount in (("lowest", min(amounts)), ("highest", max(amounts))):
        exact = radius(amount, speed=within)
        assert (0.99 * exact.min(axis=0) < band[name]).all()
        assert (band[name] < 1.01 * exact.max(axis=0)).all()


def test_bands_need_no_file_and_skip_what_is_slow_between_two_passes(run, tmp_path):
    there_and_back = [[0, "1000 rpm"], [1, "6000 rpm"], [2, "1000 rpm"], [3, "6000 rpm"]]
    model = MODEL.replace({"run.speed": there_and_back, "run.duration": "3 s"})
    options = {"samples": 1, "analysis": "run", "above": "3001 rpm", "after": "0.1 s"}
    stored, unstored = (
        run({AMOUNT: "10 to 30 g*mm"}, model, **options, **where).cases[0]
        for where in ({}, {"summaries_only": True, "output": tmp_path / "alone"})
    )
    assert stored.file and not unstored.file and list(stored.curves) == list(unstored.curves)
    for path, values in stored.curves.items():
        assert unstored.curves[path] == pytest.approx(values, rel=1e-4, nan_ok=True)
    speeds, found = unstored.curves["speed"], unstored.curves["probe/disc/amplitude"]
    assert 3001 < speeds[0] * 30 / math.pi < 3150
    assert found == pytest.approx(radius(stored[AMOUNT], speed=speeds), rel=0.03)


def test_a_tolerance_follows_a_varied_key_and_each_value_has_a_yield(run):
    vary, limit = {AMOUNT: "30, 20, 10 g*mm"}, {"amplitude": radius(20e-6)}
    study = run({AMOUNT: "95 to 105 g*mm"}, vary=vary, samples=8, limits=limit)
    assert [each.share for each in study.yields] == [0, 0.5, 1]
    assert study.yield_ == 1 and study.chosen.design == f"{AMOUNT} = 10 g*mm"
    offsets = [row[f"{AMOUNT} [kg*m]"] - row[f"nominal {AMOUNT} [kg*m]"] for row in study.rows()]
    assert offsets[:8] == pytest.approx(offsets[16:]) and 3e-6 < max(offsets) < 5e-6


def test_a_sample_must_pass_at_every_point_of_the_grid_to_pass_throughout(run):
    # Each angle passes the half of the samples that the opposite angle fails.
    vary, limit = {"unbalance.disc.angle": "0, 180 deg"}, {"amplitude": radius() * math.sqrt(2)}
    study = run({ANGLE: "0 to 360 deg"}, PAIR, vary=vary, samples=4, limits=limit)
    assert [each.share for each in study.yields] == [0.5, 0.5]
    assert study.to_dict()["passed_throughout"] == 0
    assert "at every point of the grid: 0, or 0 % (0 % to 60.2 %" in study.verdict


def test_only_all_is_a_hundred_percent():
    shares = (0.984375, 0.9996045, 0.999996, 1)
    assert [percent(share) for share in shares] == ["98.4 %", "99.96 %", "99.9996 %", "100 %"]


def test_the_parts_limits_decide_only_if_the_user_gives_none(run):
    model, scatter = MODEL.replace({"probe.disc.clearance": radius()}), {AMOUNT: "10 to 30 g*mm"}
    assert run(scatter, model, samples=8).yield_ == 0.5
    study = run(scatter, model, samples=8, limits="amplitude < 1 mm")
    assert study.yield_ == 1 and study.to_dict()["yield_within_parts"] == 0.5
    assert "counting those limits too, the yield is 50 %" in str(study)


def test_only_cases_of_the_same_inputs_are_reused(run):
    def reused(scatter="+- 10 %", **options):
        return sum(case.reused for case in run({AMOUNT: scatter}, **{"samples": 3, **options}))

    assert [reused(), reused(), reused(samples=5)] == [0, 3, 3]
    assert reused(seed=1) == reused("+- 11 %") == reused(analysis="run") == 0
    assert reused(model=MODEL.replace({DAMPING: 201})) == 0
    assert reused(analysis="run") == reused() == 3


def test_a_grid_by_steady_orbits_fails_where_none_is_stable(run, tmp_path):
    seal = MODEL.replace({"bearing.seal": {"type": "linear", "at": 0.2, "kxy": 1e4, "kyx": -1e4}})
    unstable, stable = run(None, seal, vary={DAMPING: [10, 200]})
    assert unstable.status == "failed" and "stable" in unstable.failure
    speed = 2000 * math.pi / 30
    assert stable["amplitude"] == pytest.approx(radius(damping=200 - 1e4 / speed), rel=5e-3)
    assert not list(tmp_path.rglob("*.h5"))


def test_invalid_samples_count_against_the_yield_visibly(tmp_path, capsys):
    settings = [f"--set={key}={value}" for key, value in {**SHORT, "name": "<script>"}.items()]
    options = ["--tolerance", f"{DAMPING}=-100 to 300 N*s/m", "--limit", "amplitude < 1 m"]
    options += ["--samples", "8", "--workers", "1", "-o", str(tmp_path), "--json"]
    assert main(["study", "jeffcott", *settings, *options]) == 1
    out, err = capsys.readouterr()
    found = json.loads(out)
    assert (found["yield"], found["failed"]) == (0.75, 2) and "2 of 8 cases failed" in err
    with (tmp_path / "summary.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            is_valid = float(row[f"{DAMPING} [N*s/m]"]) > 0
            assert row["passes"] == str(is_valid) and is_valid != ("invalid" in row["failure"])
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Yield: 75 %" in page and "must be zero or more" in page and "data:image/png" in page
    assert "<script>" not in page


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "give --vary or --tolerance"),
        (["--vary", "gravity=1", "--samples", "8"], "need a tolerance"),
        (["--vary", "gravity=1", "--analysis", "stedy"], "steady"),
        (["--vary", "gravity=1", "--analysis", "steady", "--after", "1 s"], "no start"),
        (["--tolerance", "gravity=9"], "no tolerance"),
        (["--tolerance", "gravity=9 to 9"], "are the same"),
        (["--tolerance", "gravity=9 +- 0"], "greater than zero"),
        (["--tolerance", "gravity=+- 5 %"], "share of zero"),
        (["--tolerance", "gravity=1 to 9 step 2"], "no step"),
        (["--tolerance", "gravity=1 to 9 um"], "measures a length"),
        (["--tolerance", "gravty=1 to 9"], "gravity"),
        (["--tolerance", "gravty=+- 1"], "no single value"),
        (["--tolerance", "unbalance.disc.angle=0 to 360"], "ambiguous"),
        (["--tolerance", "oil.temperature=90 degC +- 5 %"], "ambiguous"),
        (["--tolerance", "gravity=1 to 9", "--samples", "0"], "--samples must"),
        (["--tolerance", "gravity=1 to 9", "--seed", "-1"], "--seed must"),
        (["--tolerance", "gravity=1 to 9", "--tolerance", "gravity=2 to 3"], "two tolerances"),
        (["--tolerance", "wheel.*.mass=+- 1 g", "--vary", "wheel.disc.mass=1"], "same value"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing_behind(tmp_path, capsys, options, words):
    assert main(["study", "jeffcott", "-o", str(tmp_path / "out"), *options]) == 2
    assert words in capsys.readouterr().err and not list(tmp_path.iterdir())
