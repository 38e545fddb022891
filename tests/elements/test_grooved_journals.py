import math

import numpy as np
import pytest
from elements.test_foil import AIR, SETTING, STEEL, perturbation
from scipy.optimize import brentq

import rotorsim as rs
from rotorsim.elements.element import Duty
from rotorsim.elements.grooved.rating import LoadedJournal
from rotorsim.parts import FoilBearing, HerringboneBearing, SteppedBearing
from rotorsim.tribology import reynolds
from rotorsim.tribology.gas.grooved_steady import FORCE_X, FORCE_Y, SmallMotions, SteadyFilm
from rotorsim.tribology.gas.grooves import groove_factors

SIZE = {"diameter": 0.016, "length": 0.016, "clearance": 8e-6}
GROOVED = {"type": "herringbone", **SIZE, "groove_depth": 14e-6}
STEPPED = {"type": "stepped", **SIZE, "step_depth": 10e-6}
PLAIN = {**GROOVED, "groove_depth": 0}, {**STEPPED, "step_depth": 0, "feed_angle": "0 deg"}
SPEED = 1e4


def bearing(keys, **more):
    kind = HerringboneBearing if keys["type"] == "herringbone" else SteppedBearing
    return kind(**{"slip": False, **keys, **more})


def placed(part, number, x=0.0, y=0.0, fineness=2):
    """The film, its state, and the force in ambient pressures times radius and length."""
    film = SteadyFilm(part.kernel_data(SETTING, fineness).film)
    state = film.placed(number, x, y)
    return (
        film,
        state,
        complex(*film.evaluate(state)[[FORCE_X, FORCE_Y]]) * part.diameter / part.length,
    )


def concentric_rise(**keys):
    """Exact and found, in Pa. No gas leaves, so the pressure rises as a liquid's would."""
    part = bearing(GROOVED, **keys)
    angle, width = part.groove_angle, 1 - 1 / (1 + part.groove_to_land_ratio)
    pumping, conductance, *_ = groove_factors(1 + 14 / 8, width, math.cos(angle), math.sin(angle))
    drive = 6 * 18.5e-6 * SPEED * 0.008 / 8e-6**2
    exact = drive * pumping / conductance * part.grooved_fraction * part.length / 2
    return exact, part.rate(SETTING, Duty(SPEED))["pressure_max"]


def every_groove(member, count=48, at=0.4):
    """A liquid's force with each groove resolved, and that of the theory."""
    number, slant = 1e-3, 1 / math.tan(math.radians(45))
    lines = np.linspace(0, math.tau, 24 * count + 1), np.linspace(0, 1, 181)
    grid, sign = reynolds.Grid(*lines, periodic=True), 1 if member == "sleeve" else -1

    def groove(angle, z):
        return (z > 0.3) * (np.sin(count * (angle + sign * slant * z) + 0.01) > 0)

    def land(angle):
        return 1 - at * np.cos(angle)

    pressure = reynolds.solve(
        grid,
        lambda angle, z: (land(angle) + groove(angle, z)) ** 3,
        carried=lambda angle, z: number * (land(angle) + sign * groove(angle, z)),
        sides=(None, 0.0),
    )
    part = bearing(GROOVED, groove_depth=8e-6, groove_angle="45 deg", grooves_on=member)
    exact = -np.sum(pressure * grid.areas * np.exp(1j * grid.centers[0]))
    return exact / number, placed(part, number, at)[2] / number


def rayleigh_step(fineness=2):
    """Mean pressure on a centred pad with open sides, by a series across it, and that found."""
    part, number = bearing(STEPPED, pocket_width_fraction=1), 1e-4
    pad, deep = math.radians(115), 1 + 10 / 8
    waves = np.arange(1, 4000, 2) * math.pi / 2
    pocket, land = 0.7 * pad * waves, 0.3 * pad * waves
    peaks = 2 * number * (deep - 1) / waves**2 / (deep**3 / np.tanh(pocket) + 1 / np.tanh(land))
    exact = np.sum(peaks * (np.tanh(pocket / 2) + np.tanh(land / 2)) / waves**2) / pad
    shape, film = part.surface(fineness), placed(part, number, fineness=fineness)[0].film
    found = shape.around.weights @ film.gauge[: film.points, : film.rows] @ shape.along.weights
    return exact / number, found / (3 * pad * number)


def rotor(keys, speed, length=0.4, **tables):
    ends = {"left": {**keys, "at": 0.01}, "right": {**keys, "at": length - 0.01}}
    shaft = {"model": "rigid", "sections": [{"length": length, "diameter": 0.016}]}
    tables = {
        "gravity": 9.81,
        **tables,
        "run": {"speed": f"{speed} rad/s", "duration": 1, **tables.get("run", {})},
    }
    return rs.Model(gas=AIR, material={"steel": STEEL}, shaft=shaft, bearing=ends, **tables)


def whirl_onset(keys, low, high):
    """The speed at which it starts by the modes, and by the growth of two runs on either side."""

    def growth(speed):
        modes = rs.modes(rotor(keys, speed), f"{speed} rad/s")
        return max(mode.eigenvalue.real for mode in modes if mode.whirl == "forward")

    def run_growth(speed):
        push = {
            "at": 0.2,
            "direction": "x",
            "amount": [["0 s", "0 N"], ["0.1 ms", "1 N"], ["0.2 ms", "0 N"]],
        }
        run = {"duration": "60 ms", "start": "equilibrium"}
        result = rs.simulate(
            rotor(keys, speed, run=run, force={"push": push}, probe={"mid": {"at": 0.2}})
        )
        _, early, late = (
            np.std(np.diff(part)) for part in np.array_split(result["probe/mid/x"], 3)
        )
        return math.log(late / early)

    linear = brentq(growth, low, high, rtol=1e-4)
    below, above = run_growth(0.98 * linear), run_growth(1.02 * linear)
    assert below < 0 < above
    return linear, linear * (0.98 + 0.04 * below / (below - above))


@pytest.mark.parametrize(("keys", "low", "high"), [(GROOVED, 3e3, 8e3), (STEPPED, 2e3, 6e3)])
def test_runs_modes_and_the_rating_agree_on_the_onset_of_whirl(keys, low, high):
    linear, found = whirl_onset(keys, low, high)
    assert found == pytest.approx(linear, rel=5e-3)
    mass = 7850 * math.pi * 0.008**2 * 0.2
    rating = bearing(keys, slip=True).rate(SETTING, Duty(linear, 9.81 * mass))
    assert rating["critical_mass"] == pytest.approx(mass, rel=0.05)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"grooves_on": "sleeve", "groove_to_land_ratio": 2, "grooved_fraction": 1, "length": 0.03},
    ],
)
def test_centred_grooves_pump_up_the_closed_forms_pressure(keys):
    exact, found = concentric_rise(**keys)
    assert found == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("keys", PLAIN)
def test_without_grooves_or_steps_it_is_the_plain_gas_journal(keys):
    assert placed(bearing(keys), 10, 1e-4)[2] / 1e-4 == pytest.approx(perturbation(10), rel=1e-3)
    plain = FoilBearing(**SIZE, compliance=0).rate(SETTING, Duty(SPEED, 25))
    rating = bearing(keys).rate(SETTING, Duty(SPEED, 25))
    for name in ("eccentricity", "attitude_angle", "loss_power"):
        assert rating[name] == pytest.approx(plain[name], rel=1e-3)
    for name in ("stiffness", "damping"):
        misfit = np.subtract(rating[name], plain[name])
        assert np.linalg.norm(misfit) < 5e-3 * np.linalg.norm(plain[name])


def test_an_unloaded_plain_journal_whirls_at_half_speed_with_any_mass():
    rating = bearing(PLAIN[0]).rate(SETTING, Duty(SPEED))
    assert (rating["critical_mass"], rating["whirl_ratio"]) == pytest.approx((0, 0.5), abs=1e-6)


@pytest.mark.parametrize("member", ["shaft", "sleeve"])
def test_the_theory_is_the_limit_of_many_grooves(member):
    exact, found = every_groove(member)
    assert found == pytest.approx(exact, rel=0.04)


def test_a_slow_step_is_rayleighs_and_converges_on_it():
    misfits = [abs(np.divide(*rayleigh_step(fineness)) - 1) for fineness in (0, 1, 2)]
    assert max(misfits[1:]) < 1e-5 < misfits[0] < 1e-4


@pytest.mark.parametrize(("keys", "gain"), [(GROOVED, 10), (STEPPED, 4)])
def test_each_finer_grid_gains_a_factor(keys, gain):
    *forces, best = (placed(bearing(keys), 20, 0.3, -0.6, fineness)[2] for fineness in range(4))
    misfits = np.abs(np.divide(forces, best) - 1)
    assert misfits[2] < misfits[1] / gain < misfits[0] / gain**2
    assert misfits[0] < 0.06


@pytest.mark.parametrize(
    ("keys", "speed", "load"),
    [
        ({**GROOVED, "slip": True}, SPEED, 15),
        ({**GROOVED, "grooves_on": "sleeve", "rotation": "negative"}, -SPEED, -15),
        ({**STEPPED, "rotation": "negative", "pocket_width_fraction": 1}, -SPEED, 10),
    ],
)
def test_the_law_in_time_agrees_with_the_rating_and_keeps_energy(keys, speed, load):
    part = bearing(keys)
    rating, state = (
        part.rate(SETTING, Duty(speed, load)),
        LoadedJournal(part, SETTING, speed, np.sign(load), 0).under(abs(load)),
    )
    angle = math.copysign(rating["attitude_angle"], speed) - math.copysign(math.pi / 2, load)
    assert complex(*state[-3:-1]) == pytest.approx(
        rating["eccentricity"] * np.exp(1j * angle), rel=0.01
    )
    port = part.law(SETTING).evaluate(8e-6 * state[-3:-1], speed=speed, state=state[:-3])
    assert port.force[:2] == pytest.approx([0, load], abs=1e-6)
    assert port.signal[2] == pytest.approx(rating["loss_power"], rel=0.02)
    assert -port.shaft_torque * speed == pytest.approx(port.signal[2], rel=1e-6)
    (field,) = rating.pressure
    line = np.trapezoid(field.pressure, field.across)
    force = -0.008 * np.trapezoid(line * np.exp(1j * field.angle), field.angle)
    assert force == pytest.approx(1j * load, rel=0.01)


def test_slip_acts_on_a_squeezed_film_as_a_thinner_gas():
    def damping(slip):
        film, state, _ = placed(bearing(PLAIN[0], slip=slip), 1e-9, fineness=0)
        return SmallMotions(film, state).impedance(1e-3)[0, 0].imag

    knudsen = SETTING.gas.mean_free_path / 8e-6
    assert damping(False) / damping(True) == pytest.approx(1 + 6 * knudsen, rel=1e-5)


def test_a_grown_journal_is_one_in_a_narrower_clearance():
    grown = bearing(GROOVED, centrifugal_growth=True, journal_bore=0.012)
    left = 8e-6 - grown.growth(SETTING) * 2e4**2
    assert left < 0.85 * 8e-6
    one, other = (
        part.rate(SETTING, Duty(2e4, 10)) for part in (grown, bearing(GROOVED, clearance=left))
    )
    for name in ("film_min", "loss_power", "critical_mass"):
        assert one[name] == pytest.approx(other[name], rel=1e-4)
    with pytest.raises(rs.InputError, match="growth closes the clearance"):
        grown.rate(SETTING, Duty(6e4))


@pytest.mark.parametrize("keys", [GROOVED, STEPPED])
def test_an_overload_names_the_speed_that_lifts_it(keys):
    part = bearing(keys)
    lifts = part.rate(SETTING, Duty(SPEED, 20))["lift_off_speed"]
    assert part.rate(SETTING, Duty(lifts))["load_capacity"] == pytest.approx(20, rel=1e-5)
    with pytest.raises(rs.InputError, match=r"overload.*rubs from.*lifts off at"):
        part.rate(SETTING, Duty(0.8 * lifts, 20))


def test_the_wrong_sense_of_rotation_is_named():
    with pytest.raises(rs.InputError, match="rotation"):
        bearing(GROOVED).rate(SETTING, Duty(-SPEED, 1))
    result = rs.simulate(rotor(GROOVED, -2000, run={"duration": "2 ms"}))
    assert "Check rotation" in str(result.summary())


@pytest.mark.parametrize("keys", [GROOVED, STEPPED])
def test_below_lift_off_the_journal_rubs_with_coulombs_loss(keys):
    result = rs.simulate(rotor(keys, 2.0, run={"duration": "0.1 s"}))
    weight, slide = 7850 * math.pi * 0.008**2 * 0.2 * 9.81, 2.0 * 0.008
    contact = result["bearing/left/contact_force"][-1]
    assert result["bearing/left/force_y"][-1] == pytest.approx(weight, rel=1e-3)
    assert 0.8 * weight < contact < 1.1 * weight  # a film that widens sucks
    coulomb = 0.1 * contact * slide**2 / math.hypot(slide, 0.01)
    assert result["bearing/left/loss_power"][-1] == pytest.approx(coulomb, rel=0.01)
    assert "rubs on its bore" in str(result.summary())


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({**GROOVED, "groove_depth": "14 mm"}, "groove_depth.*check the unit"),
        ({**GROOVED, "groove_angle": "150 deg"}, "from the circumference"),
        ({**GROOVED, "grooved_fraction": 70}, "from 0.1 to 1"),
        ({**STEPPED, "pads": 1}, "pads"),
        ({**STEPPED, "feed_angle": "1 rad"}, "feed_angle"),
    ],
)
def test_faults_name_their_cure(keys, words):
    with pytest.raises(rs.InputError, match=words):
        bearing(keys)


@pytest.mark.parametrize(("lengths_apart", "warned"), [(1.5, 2), (3, 0)])
def test_journals_close_together_lack_their_moments(lengths_apart, warned):
    built = rotor(GROOVED, 1e3, 0.02 + lengths_apart * bearing(GROOVED).length)
    assert sum("gives no moment" in text for text in built.warnings()) == warned
