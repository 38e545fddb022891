"""Hertz contact, the oil film and friction against closed forms."""

import numpy as np
import pytest
from bearing_cases import legendre_contact

from rotorsim.properties.lubricant import roelands_pressure_viscosity
from rotorsim.tribology.rolling.ehl import point_films
from rotorsim.tribology.rolling.friction import load_factors, seal_torque, viscous_torque
from rotorsim.tribology.rolling.hertz import effective_modulus, in_series, point_contact

STEEL = 210e9 / (1 - 0.3**2)


def test_like_bodies_have_the_plane_strain_modulus():
    assert effective_modulus((210e9, 0.3), (210e9, 0.3)) == pytest.approx(STEEL)
    assert effective_modulus((210e9, 0.3), (np.inf, 0.3)) == pytest.approx(2 * STEEL)


def test_sphere_on_a_flat():
    radius, modulus = 5e-3, STEEL / 2
    contact, spot = point_contact(radius, radius, STEEL), (0.75 * radius / modulus) ** (1 / 3)
    assert contact.constant == pytest.approx(4 / 3 * modulus * radius**0.5)
    assert (contact.semi_axis_across, contact.semi_axis_along) == pytest.approx((spot, spot))
    assert contact.peak_pressure == pytest.approx(1.5 / (np.pi * spot**2))


@pytest.mark.parametrize("ratio", [1.1, 3, 30, 1000])
def test_ellipse_matches_the_legendre_form_either_way_round(ratio):
    exact = legendre_contact(2e-3, 2e-3 * ratio, STEEL)
    wide, long = point_contact(2e-3, 2e-3 * ratio, STEEL), point_contact(2e-3 * ratio, 2e-3, STEEL)
    assert (wide.constant, wide.peak_pressure, wide.semi_axis_across) == pytest.approx(exact)
    assert (long.constant, long.peak_pressure, long.semi_axis_along) == pytest.approx(exact)


def test_overlaps_add_in_series():
    overlap = (100 / 3e10) ** (2 / 3) + (100 / 5e10) ** (2 / 3)
    assert in_series(3e10, 5e10) * overlap**1.5 == pytest.approx(100)


def test_films_are_the_dimensionless_formulas():
    radius, k, speed, load = 5e-3, 4.0, 6.0, 900.0
    u, g, w = 0.04 * speed / (STEEL * radius), 2e-8 * STEEL, load / (STEEL * radius**2)
    least, central = (
        law.factor * speed**law.speed_exponent * load**law.load_exponent / radius
        for law in point_films(radius, k, STEEL, 0.04, 2e-8)
    )
    assert least == pytest.approx(3.63 * u**0.68 * g**0.49 * w**-0.073 * (1 - np.exp(-0.68 * k)))
    shape = 1 - 0.61 * np.exp(-0.73 * k)
    assert central == pytest.approx(2.69 * u**0.67 * g**0.53 * w**-0.067 * shape)


def test_viscous_torque_is_constant_at_low_speed():
    assert viscous_torque(2.0, 1e-5, 0.0, 0.05) == pytest.approx(160e-10 * 2 * 50**3, rel=0.01)


def test_load_factors_and_seals():
    assert load_factors(0.0) == (0.6, 0.5)
    assert load_factors(np.radians(25)) == pytest.approx((0.5, 0.38))
    assert seal_torque(0.025, 0.055) == pytest.approx(0.026)


def test_pressure_viscosity_of_a_mineral_oil_is_usual_and_falls_as_it_warms():
    warm, hot = (roelands_pressure_viscosity(now, 0.059, 0.0073) for now in (0.059, 0.0073))
    assert 18e-9 < warm < 26e-9
    assert 12e-9 < hot < 18e-9
