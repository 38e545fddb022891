"""First-order slip and the journal's centrifugal growth, in foil and rigid gas journals."""

import math

import numpy as np
import pytest
from elements.test_foil import AIR, SETTING, SIZE, model, perturbation, settled
from scipy.integrate import solve_bvp

import rotorsim as rs
from rotorsim.elements.element import Duty
from rotorsim.elements.growth import tube_growth
from rotorsim.parts import FoilBearing
from rotorsim.properties.materials import BUNDLED_MATERIALS
from rotorsim.tribology.gas.gas_journal import GasJournal, eccentricity

STEEL = BUNDLED_MATERIALS["steel"]
HOLLOW = {"centrifugal_growth": True, "journal_bore": "20 mm"}


def slipping(number=5.0, knudsen=0.05):
    """Near the centre, slip only lowers the bearing number by 1 + 6 Kn."""
    journal = GasJournal(1.0, 0.0, True, np.zeros(128), knudsen=knudsen)
    state = journal.reach(journal.start(number), eccentricity, 1e-3)
    return journal.force(state) / state.position, perturbation(number / (1 + 6 * knudsen))


def test_slip_matches_the_perturbation_solution():
    found, exact = slipping()
    assert found == pytest.approx(exact, rel=1e-3)


def test_slip_lowers_petrovs_loss():
    plain, slips = (
        FoilBearing(**SIZE, compliance=1, slip=slip).rate(SETTING, Duty(3000.0))["loss_power"]
        for slip in (False, True)
    )
    assert plain / slips == pytest.approx(1 + 2 * SETTING.gas.mean_free_path / 25e-6, rel=1e-6)


def spinning_ring(bore):
    """The rim's growth in um at 10,000 rad/s, by the closed form and from equilibrium."""
    poisson, inner = STEEL.poisson_ratio, bore / 0.03

    def slopes(r, values):
        u, radial = values
        hoop = u / r + poisson * radial
        return radial - poisson * hoop, (hoop - radial) / r - r

    radii, free = np.linspace(inner, 1, 50), lambda first, last: np.array([first[1], last[1]])
    rim = solve_bvp(slopes, free, radii, np.zeros((2, 50)), tol=1e-6).y[0, -1]
    exact = rim * STEEL.density * 0.015**3 / STEEL.youngs_modulus
    return 1e14 * tube_growth(STEEL, 0.03, bore), 1e14 * exact


@pytest.mark.parametrize("bore", [3e-3, 24e-3])
def test_the_growth_is_that_of_a_ring_in_equilibrium(bore):
    found, exact = spinning_ring(bore)
    assert found == pytest.approx(exact, rel=1e-5)


def test_a_grown_journal_is_one_with_less_clearance_at_that_speed_alone():
    grown, duty = tube_growth(STEEL, 0.03, 0.02) * 1e8, Duty(1e4, 60.0)
    keys = {**SIZE, "foil_stiffness": 5e9, "roughness": 5e-7}
    growing = FoilBearing(**keys, **HOLLOW).rate(SETTING, duty)
    narrow = FoilBearing(**keys | {"clearance": 25e-6 - grown}).rate(SETTING, duty)
    for name in ("film_min", "loss_power", "stiffness", "damping"):
        assert np.array(growing[name]) == pytest.approx(np.array(narrow[name]), rel=1e-4)
    assert growing["journal_growth"] == pytest.approx(grown)
    cold = FoilBearing(**keys).rate(SETTING, duty)
    assert growing["lift_off_speed"] == pytest.approx(cold["lift_off_speed"], rel=0.01)


def test_the_law_in_time_agrees_with_the_rating():
    thin = rs.parts.Gas(**AIR | {"pressure": "10 kPa"})  # in which slip matters
    setting, speed, load = type(SETTING)(gas=thin), 9000.0, 8.0
    bearing = FoilBearing(**SIZE, **HOLLOW, compliance=0.2, slip=True)
    rating = bearing.rate(setting, Duty(speed, load))
    angle = rating["attitude_angle"] - math.pi / 2
    position = 25e-6 * rating["eccentricity"] * np.array([math.cos(angle), math.sin(angle)])
    port, _ = settled(bearing.law(setting), position, speed)
    assert port.force[:2] == pytest.approx([0, load], abs=0.01 * load)
    assert port.signal[1:3] == pytest.approx([rating["film_min"], rating["loss_power"]], rel=0.01)
    assert -port.shaft_torque == pytest.approx(rating["friction_torque"], rel=0.01)


@pytest.mark.parametrize(
    ("slip", "film", "words"), [(False, 4, "slip = true"), (True, 4, None), (True, 0.5, "rarefied")]
)
def test_the_continuum_warning_follows(slip, film, words):
    built = model({"compliance": 0, "slip": slip, "roughness": "0.15 um"})
    rating = rs.rate(built, "main", speed="30000 rpm", film=f"{film} um")
    assert [words in text for text in rating.warnings if "Knudsen" in text] == [True] * bool(words)


def test_the_shafts_bore_and_material_are_the_journals():
    built = rs.load("turbocharger_air", {"shaft.sections.2.bore": "24 mm"})
    bearing = built.bearing["turbine_side"]
    assert bearing.growth(built.setting(bearing)) / tube_growth(STEEL, 0.03, 0.024) == 1
    assert ["closes the clearance" in text for text in built.warnings()] == [True]
    assert not rs.load("turbocharger_air").warnings()


@pytest.mark.parametrize(("growth", "warns"), [(None, True), (False, False), (True, False)])
def test_growth_that_is_left_out_is_named(growth, warns):
    built = model({"compliance": 1, "centrifugal_growth": growth})
    rating = rs.rate(built, "main", speed="150000 rpm", radial=5)
    assert any("radius grows" in text for text in rating.warnings) == warns


def test_a_journal_that_outgrows_its_bore_seizes_or_rubs():
    built = model({"compliance": 0, **HOLLOW})
    with pytest.raises(rs.InputError, match=r"seizure.*grows by"):
        rs.rate(built, "main", speed="20000 rad/s", radial=5)
    assert built.bearing["main"].law(SETTING).evaluate(speed=2e4).signal[4] > 0
