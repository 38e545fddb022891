"""Whole machines, as a run sees them, against closed forms and the unreduced mesh."""

import numpy as np
import pytest
from rotor_cases import (
    DENSITY,
    E,
    area,
    frequencies,
    orbit,
    pins,
    rotor_model,
    sag,
    second_moment,
    springs,
)

from rotorsim.errors import SolverError
from rotorsim.machine.assembly import Machine
from rotorsim.model.reading import load

RPM = np.pi / 30
EI = E * second_moment(0.01)
ROD = [{"length": 0.4, "diameter": 0.01}]
MASSLESS = {"model": "massless", "shear": False}
DISC = {"disc": {"at": 0.2, "mass": 1.0}}


def turbocharger_on_springs(stiffness, **bearing):
    bearings = {k: {**v, **bearing} for k, v in springs(stiffness, 0.035, 0.065).items()}
    changes = {"bearing": bearings, "damper": None, "housing": None, "thrust": None}
    return load("turbocharger", changes)


@pytest.mark.parametrize("ratio", [0.3, 1.0, 2.0])
def test_jeffcott_response(ratio):
    natural = np.sqrt(48 * EI / 0.4**3)
    exact = 20e-6 * ratio**2 / (1 - ratio**2 + 1j * ratio * 28 / natural)
    found = orbit(Machine(load("jeffcott"), 6000 * RPM), ratio * natural, 0.2)
    assert found == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("speed", [0.0, 6000 * RPM, -20000 * RPM])
def test_stodola_frequencies(speed):
    w, length = np.polynomial.Polynomial([0, 1]), 0.2
    tilting = 4 * EI / length - 9e-4 * w**2 + 1.8e-3 * speed * w
    roots = ((12 * EI / length**3 - w**2) * tilting - (6 * EI / length**2) ** 2).roots()
    found = frequencies(load("stodola", {"shaft.stiffness_damping": 0}), speed)
    assert found == pytest.approx(np.sort(np.abs(roots)), rel=1e-7)


def test_stodola_resonates_with_its_forward_mode():
    machine = Machine(load("stodola", {"shaft.stiffness_damping": 0}), 1e3)
    below, above = (orbit(machine, rpm * RPM, 0.2).real for rpm in (1925.5, 1926.5))
    assert below > 0.01 and above < -0.01


@pytest.mark.parametrize("stiffness", [1e3, 1e5, 1e9])
def test_a_massless_shaft_acts_in_series_with_its_bearings(stiffness):
    model = rotor_model(ROD, springs(stiffness, 0, 0.4), MASSLESS, wheel=DISC)
    compliance = 0.4**3 / (48 * EI) + 1 / (2 * stiffness)
    assert frequencies(model)[0] == pytest.approx(compliance**-0.5, rel=1e-7)
    assert sag(model, 0.2) == pytest.approx(9.81 * compliance, rel=1e-7)


def test_a_point_mass_on_a_rigid_arm():
    wheel = {"tip": {"at": 0.4, "center_of_mass": 0.5, "mass": 2.0}}
    model = rotor_model(ROD, {"root": {"type": "clamped", "at": 0}}, MASSLESS, wheel=wheel)
    compliance = (0.5**3 - 0.1**3) / (3 * EI)
    assert frequencies(model)[0] == pytest.approx((2 * compliance) ** -0.5, rel=1e-7)


def test_a_rigid_rotor_bounces_and_precesses():
    wheel = {"disc": {"at": 0.2, "mass": 3, "diametral_inertia": 0.01, "polar_inertia": 0.02}}
    model = rotor_model(ROD, springs(1e6, 0, 0.4), {"model": "rigid"}, wheel=wheel)
    shaft = DENSITY * area(0.01) * 0.4
    diametral, polar = 0.01 + shaft * (0.4**2 / 12 + 0.01**2 / 16), 0.02 + shaft * 0.01**2 / 8
    conical = np.abs(np.roots([diametral, -polar * 900, -2e6 * 0.2**2]))
    bounce = np.sqrt(2e6 / (3 + shaft))
    assert frequencies(model, 900) == pytest.approx(sorted([bounce, bounce, *conical]))


def test_each_bearing_on_a_pedestal_of_its_own():
    places = {"left": 0.0, "right": 0.4}
    model = rotor_model(
        ROD,
        {n: {"type": "pinned", "at": z, "housing": n} for n, z in places.items()},
        MASSLESS,
        wheel=DISC,
        housing={n: {"at": z, "mass": 0.5} for n, z in places.items()},
        support={n: {"at": z, "housing": n, "stiffness": 1e5} for n, z in places.items()},
    )
    k = 48 * EI / 0.4**3
    in_phase = np.sqrt(np.linalg.eigvalsh([[k, -k], [-k, k + 2e5]]))
    assert frequencies(model)[::2] == pytest.approx(sorted([*in_phase, np.sqrt(1e5 / 0.5)]))
    assert sag(model, 0.2) == pytest.approx(9.81 * (1 / k + 2 / 2e5))


def test_a_shaft_sags_under_its_own_weight():
    model = rotor_model(ROD, pins(0, 0.4), {"shear": False})
    exact = 5 * DENSITY * area(0.01) * 9.81 * 0.4**4 / (384 * EI)
    # With only its first two modes, the Fourier series of the sag is 0.39 % over.
    assert sag(model, 0.2) == pytest.approx(exact * 1536 / (5 * np.pi**5), rel=1e-4)
    assert sag(model.replace({"shaft.modes": 15}), 0.2) == pytest.approx(exact, rel=1e-5)


def test_three_bearings_and_two_clamps():
    """The wave numbers of pinned-pinned, clamped-pinned and clamped-clamped spans."""
    wire, scale = [{"length": 2, "diameter": 1e-3}], np.sqrt(E / DENSITY) * 1e-3 / 4
    found = frequencies(rotor_model(wire, pins(0, 1, 2)), up_to=30)
    assert found[:4:2] == pytest.approx(scale * np.array([np.pi, 3.926602]) ** 2, rel=1e-4)
    clamps = {f"at {z}": {"type": "clamped", "at": z} for z in (0, 2)}
    found = frequencies(rotor_model(wire, clamps), up_to=30)
    assert found[0] == pytest.approx(scale * (4.730041 / 2) ** 2, rel=1e-4)


@pytest.mark.parametrize("shear", [False, True])
def test_the_largest_mesh_keeps_its_accuracy(shear):
    wire = [{"length": 1, "diameter": 1e-3, "elements": 2000}]
    exact = (np.arange(1, 13) * np.pi) ** 2 * np.sqrt(E / DENSITY) * 1e-3 / 4
    found = frequencies(rotor_model(wire, pins(0, 1), {"shear": shear}), up_to=exact[-1])
    assert found[:24:2] == pytest.approx(exact, rel=3e-4)


@pytest.mark.parametrize("kind", ["beam", "rigid"])
def test_rigid_motion_is_kept_exactly(kind):
    machine = Machine(turbocharger_on_springs(1e7).replace({"shaft.model": kind}), 12e3)
    rigid, plane = machine.rotor.rigid_motions(), machine.plane
    mixes = np.linalg.lstsq(plane.shapes[:, :2], rigid)[0]
    assert plane.shapes[:, :2] @ mixes == pytest.approx(rigid, abs=1e-13)
    assert not plane.stiffness[:2].any() and not plane.damping[:2].any()


@pytest.mark.parametrize("stiffness", [1e5, 3e7, 1e10])
def test_the_reduction_converges_on_the_whole_mesh(stiffness):
    model, top = turbocharger_on_springs(stiffness, damping=300, tilt_stiffness=100), 120e3 * RPM

    def nose(modes):
        machine = Machine(model.replace({"shaft.modes": modes} if modes else {}), top)
        return np.array([orbit(machine, s * top, -0.05, "compressor") for s in (0.3, 0.6, 1.0)])

    whole = nose(1000)
    default, finer = (np.abs(nose(modes) / whole - 1).max() for modes in (None, 20))
    assert default < 0.003
    assert finer < 1e-5


@pytest.mark.parametrize("kind", ["beam", "massless"])
def test_a_stiff_section_is_right_or_refused(kind):
    def frequency(modulus):
        sections = [{"length": 0.2, "diameter": 0.01, "material": m} for m in ("steel", "stiff")]
        stiff = {"youngs_modulus": modulus, "poisson_ratio": 0.3, "density": 1e-3}
        materials = {"stiff": stiff, "steel": {**stiff, "youngs_modulus": E}}
        shaft = {"model": kind, "shear": False}
        model = rotor_model(sections, pins(0, 0.4), shaft, wheel=DISC, material=materials)
        return frequencies(model, up_to=1e3)[0]

    assert frequency(1e6 * E) == pytest.approx(np.sqrt(96 * EI / 0.4**3), rel=1e-3)
    with pytest.raises(SolverError, match="round-off"):
        frequency(1e12 * E)


def test_the_critical_speeds_of_nelson_and_mcvaugh():
    """Their 1976 rotor, with the figures of Ansys verification case VM247."""
    stations = [0, 1.27, 5.08, 7.62, 8.89, 10.16, 10.67, 11.43, 12.70, 13.46, 16.51, 19.05]
    stations += [22.86, 26.67, 28.70, 30.48, 31.50, 34.54, 35.50]
    diameters = [1.02, 2.04, 1.52, 4.06, 4.06, 6.60, 6.60, 5.08, 5.08, 2.54, 2.54, 3.04, 3.04]
    diameters += [2.54, 2.54, 7.62, 4.06, 4.06]
    bores = {6: 3.04, 7: 3.56, 17: 3.04}
    sections = [
        {"length": length / 100, "diameter": diameter / 100, "bore": bores.get(index, 0) / 100}
        for index, (length, diameter) in enumerate(zip(np.diff(stations), diameters, strict=True))
    ]
    disc = {"at": 0.0889, "mass": 1.401, "polar_inertia": 0.002, "diametral_inertia": 0.00136}
    steel = {"youngs_modulus": 207.8e9, "poisson_ratio": 0.3, "density": 7806}
    bearings, tables = springs(4.378e7, 0.1651, 0.287), {"material": {"steel": steel}}
    model = rotor_model(sections, bearings, {"shear": False}, wheel={"disc": disc}, **tables)
    for rpm in (15470, 17159, 46612, 49983, 64752, 96457):
        assert np.abs(frequencies(model, rpm * RPM) / (rpm * RPM) - 1).min() < 0.006
