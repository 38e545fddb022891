"""The mid-plane film against closed forms and direct integration, and what both laws share."""

import numpy as np
import pytest
from damper_cases import (
    MODES,
    MU,
    THEORIES,
    TWO_LANDS,
    C,
    L,
    R,
    integrated_force,
    law,
    midplane_law,
    motions,
)

from rotorsim.elements.port import TILT_X, TILT_Y

every_film = pytest.mark.parametrize(
    ("theory", "mode"), [(theory, mode) for theory in THEORIES for mode in MODES]
)
both_laws = pytest.mark.parametrize("tilt", [False, True])


def error(value, exact):
    return np.linalg.norm(value - exact) / np.linalg.norm(exact)


def force(film, position, velocity):
    return film.evaluate(position, velocity).force[:2]


@pytest.mark.parametrize("eps", [0.01, 0.3, 0.7, 0.95])
@pytest.mark.parametrize("theory", ["short", "long"])
def test_circular_orbit_formulas(theory, eps):
    s2 = 1 - eps**2
    if theory == "short":
        unit = MU * R * L**3 / C**3
        cr, ct = unit * 2 * eps / s2**2, unit * np.pi / (2 * s2**1.5)
    else:
        unit = MU * R**3 * L / (C**3 * (2 + eps**2))
        cr, ct = unit * 24 * eps / s2, unit * 12 * np.pi / s2**0.5
    orbit = [eps * C, 0], [0, 1.0]
    assert force(midplane_law(theory=theory), *orbit) == pytest.approx([-cr, -ct], rel=1e-11)
    assert force(midplane_law(theory=theory, cavitation="none"), *orbit) == pytest.approx(
        [0, -2 * ct]
    )


@every_film
def test_force_is_the_integral_of_the_pressure(theory, mode):
    film = midplane_law(theory=theory, **MODES[mode])
    allowed = 7e-3 if theory == "finite" else 1e-5 if mode in ("half", "none") else 2e-3
    for position, velocity in motions(8, 0.95):
        exact = integrated_force(theory, position, velocity, **MODES[mode])
        assert error(force(film, position, velocity), exact) < allowed


@pytest.mark.parametrize("theory", THEORIES)
def test_supply_spans_the_half_and_the_full_film(theory):
    half, full = midplane_law(theory=theory), midplane_law(theory=theory, cavitation="none")
    zero, faint, high = (midplane_law(theory=theory, supply_pressure=p) for p in (0, 1e-4, 1e12))
    for motion in motions(12, 0.95):
        assert error(force(zero, *motion), force(half, *motion)) == 0
        assert error(force(faint, *motion), force(half, *motion)) < 1e-6
        allowed = 1e-3 if theory == "finite" else 1e-7
        assert error(force(high, *motion), force(full, *motion)) < allowed


@pytest.mark.parametrize("mode", MODES)
def test_a_very_short_finite_land_is_a_short_land(mode):
    length = 2 * R / 100
    finite, short = (
        midplane_law(length, theory=theory, **MODES[mode]) for theory in ("finite", "short")
    )
    for position, velocity in motions(12, 0.9):
        motion = position, 2500 * velocity  # fast enough to cavitate
        assert error(force(finite, *motion), force(short, *motion)) < 7e-3


def test_a_very_long_finite_land_is_a_long_land():
    length = 2 * R * 500
    finite, long = (
        midplane_law(length, theory=theory, cavitation="none") for theory in ("finite", "long")
    )
    for motion in motions(12, 0.9):
        assert error(force(finite, *motion), force(long, *motion)) < 5e-3
    for eps in (0.1, 0.5, 0.9):  # on an orbit the two also agree on the pressure's level
        finite, long = (
            force(midplane_law(length, theory=t), [eps * C], [0, 1]) for t in ("finite", "long")
        )
        assert error(finite, long) < 5e-3


@pytest.mark.parametrize("ratio", [0.25, 1, 3])
def test_centered_finite_land(ratio):
    length = 2 * R * ratio
    exact = 12 * np.pi * MU * R**3 * length / C**3 * (1 - np.tanh(ratio) / ratio)
    port = midplane_law(length, theory="finite", cavitation="none").evaluate()
    assert port.damping[:2, :2] / exact == pytest.approx(np.eye(2), abs=3e-3)


@every_film
@pytest.mark.parametrize(("tilt", "allowed"), [(False, 1e-5), (True, 1e-3)])
def test_derivatives_match_differences(theory, mode, tilt, allowed):
    """The mid-plane law's are exact, and the tilted law's are forward differences."""
    film = law(theory=theory, tilt=tilt, lands=TWO_LANDS, centering_stiffness=1e6, **MODES[mode])
    near_wall = [(np.array([0.6, -0.8]) * e * C, np.array([0.01, 0.02])) for e in (0.985, 1, 1.05)]
    for position, velocity in [*list(motions(6, 0.9))[1:], *near_wall]:
        motion = np.array([[*position, 0, 2e-5, -1e-5], [*velocity, 0, 0.03, 0.05]])
        port = film.evaluate(*motion)
        lever = np.array([1, 1, 1, 0.01, 0.01])
        for which, matrix in enumerate([port.stiffness, port.damping]):
            differenced = np.zeros((5, 5))
            for j in range(5):
                step = np.zeros((2, 5))
                step[which, j] = 1e-7 * np.abs(motion[which, :2]).max() / lever[j]
                ahead, behind = (film.evaluate(*(motion + s * step)).force for s in (1, -1))
                differenced[:, j] = (behind - ahead) / (2 * step[which, j])
            scale = np.outer(lever, lever)
            assert error(matrix / scale, differenced / scale) < allowed


@every_film
@both_laws
def test_the_center_and_standstill_are_ordinary_points(theory, mode, tilt):
    film = law(theory=theory, tilt=tilt, **MODES[mode])
    center, beside = film.evaluate([0, 0], [0.1, 0.2]), film.evaluate([0, 1e-6 * C], [0.1, 0.2])
    assert error(center.force, beside.force) < 1e-5
    # A full film has no stiffness at the centre, so the force sets the scale.
    scale = np.linalg.norm(center.force) / C
    assert np.linalg.norm(center.stiffness - beside.stiffness) < 1e-3 * scale
    for position in ([0, 0], [0.3 * C, -0.4 * C]):
        rest = film.evaluate(position)
        both_ways = film.evaluate(position, [1e-9]).force - film.evaluate(position, [-1e-9]).force
        assert not rest.force.any() and not rest.stiffness.any()
        assert error(rest.damping[:, 0], -both_ways / 2e-9) < 1e-3


@every_film
@both_laws
def test_loss_is_the_work_of_all_but_the_elastic_force_and_is_positive(theory, mode, tilt):
    film = law(theory=theory, tilt=tilt, lands=TWO_LANDS, centering_stiffness=1e6, **MODES[mode])
    for position, velocity in [*motions(60, 1.2), *motions(100, 1.0)]:
        moved, moving = [*position, 0, 1e-5, 0], [*velocity, 0, 0, 0.1]
        port, still = film.evaluate(moved, moving), film.evaluate(moved)
        assert port.signal[2] > 0
        assert port.signal[2] == pytest.approx((still.force - port.force) @ moving, rel=1e-6)


@pytest.mark.parametrize("theory", THEORIES)
def test_each_land_acts_at_its_own_mid_plane(theory):
    moved, moving = np.array([1e-5, 2e-5, 1e-3, 2e-3, -1e-3]), np.array([0.1, -0.2, 1, 5, 3])
    port = midplane_law(theory=theory, lands=TWO_LANDS).evaluate(moved, moving)
    expected, tilts, farthest = np.zeros(5), [TILT_X, TILT_Y], 0
    for land in TWO_LANDS:
        lever = land["at"] - 0.05
        position, velocity = (m[:2] + lever * m[tilts] for m in (moved, moving))
        alone = force(midplane_law(land["length"], theory=theory), position, velocity)
        expected += [*alone, 0, *(lever * alone)]
        farthest = max(farthest, np.hypot(*position))
    assert port.force == pytest.approx(expected)
    assert port.signal[:2] == pytest.approx([farthest / C, C - farthest])
