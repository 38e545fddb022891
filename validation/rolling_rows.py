"""Ball and roller bearings, their friction and their ratings."""

from math import exp

import numpy as np
from bearing_cases import RPM, SETTING, TOP, ball, rate, summed_balls
from defect_cases import BALL
from elements import test_roller_bearing as rollers_case
from elements.test_ball_figures import HAMROCK_DOWSON, rate_deep_groove
from elements.test_friction_models import ROW, rated, spindle
from row import CLOSED_FORM, COMPUTED, OWN, PUBLISHED, Row
from scipy.optimize import brentq

from rotorsim.parts import BallBearing
from rotorsim.tribology.rolling import skf

GMN_PAIRS = {  # the row of balls, and the stiffness in N/um at each preload
    "S 61900 C": ({"pitch_diameter": "16 mm"}, {12: 13, 40: 21, 75: 29}),
    "S 6212 C": (ROW, {350: 90, 1000: 146, 2100: 213}),
}
# By thrust in N and rpm: inner and outer angle, inner and outer load, shift in um, cage ratio.
JONES_HARRIS = {
    (60.0, 1): (17.38, 17.38, 18.26, 18.26, 8.30, 0.4054),  # at rest, but the cage needs a speed
    (60.0, 60_000): (21.02, 12.82, 15.21, 21.85, 6.66, 0.4096),
    (60.0, 120_000): (24.83, 5.86, 12.99, 41.68, 1.01, 0.4215),
    (200.0, 60_000): (21.14, 17.78, 50.41, 56.91, 15.71, 0.4079),
    (200.0, 120_000): (24.71, 12.88, 43.49, 70.40, 13.26, 0.4143),
}


def balls():
    for play, known in (("0 um", [15.110, 133.54]), ("10 um", [21.223, 149.17])):
        found = [
            1e6 * rate_deep_groove({}, play, **{way: 1000.0})[f"displacement_{way}"]
            for way in ("radial", "axial")
        ]
        case = f"minzhun/ISO16281's deep groove, {play} of play: 1000 N radial, axial, µm"
        yield Row(case.replace(" um", " µm"), COMPUTED, known, found, 5e-5)

    rating = rate_deep_groove(HAMROCK_DOWSON, "15 um", speed=400.0, radial=8900.0)
    case = "Hamrock and Dowson's formulas, nine balls under 8900 N: ball load, N"
    yield Row(case, COMPUTED, 4523, rating["ball_load_max"], 3e-3)
    for case, name, scale, known in (
        ("Its minimum films, inner and outer, µm", "film_min", 1e6, [0.556, 0.665]),
        ("Its pressures, GPa", "hertz_pressure", 1e-9, [3.02, 2.52]),
    ):
        found = [scale * rating[f"{name}_{race}"] for race in ("inner", "outer")]
        yield Row(case, COMPUTED, known, found, 3e-3)

    rating = rate(BallBearing(**BALL), speed=2 * np.pi)
    found = [rating["bpfi"], rating["bpfo"], rating["ftf"], 2 * rating["bsf"]]
    case = "6205: `bpfi`, `bpfo`, `ftf`, 2 `bsf`, in shaft orders"
    yield Row(case, CLOSED_FORM, [5.4152, 3.5848, 0.39831, 4.7134], found, 5e-5)

    for name, (size, catalogue) in GMN_PAIRS.items():
        keys = {**size, "inner_conformity": 0.52, "outer_conformity": 0.52}
        found = [2e-6 * rate(ball(**keys, preload=f))["stiffness_axial"] for f in catalogue]
        case = f"GMN {name} pair at {', '.join(map(str, catalogue))} N: axial stiffness, N/µm"
        yield Row(case, PUBLISHED, list(catalogue.values()), found, 0.16)

    moved = np.array([1e-6, -2e-6, 15e-6, 3e-4, -2e-4])
    found = ball(kinematics="nominal").law(SETTING).evaluate(moved, speed=TOP, angle=0.7).force
    case = "`nominal`, shifted and tilted at 120,000 rpm: three forces and two moments, N and N m"
    yield Row(case, OWN, summed_balls(ball(), moved, TOP, 0.7)[0], found, 1e-6)

    found = [_at_speed(thrust, rpm) for thrust, rpm in JONES_HARRIS]
    case = (
        "S. Sudhof's OpenJones, 60 and 200 N up to 120,000 rpm: "
        "contact angles, ball loads, axial shift and cage speed"
    )
    yield Row(case, COMPUTED, list(JONES_HARRIS.values()), found, 5e-3)


def _at_speed(thrust, rpm):
    rating, races = rate(ball(ball_signals=True), speed=rpm * RPM, axial=thrust), ("inner", "outer")
    return [
        *(np.degrees(rating[f"contact_angle_{race}"]) for race in races),
        *(rating[f"ball_load_{race}_001"] for race in races),
        1e6 * rating["displacement_axial"],
        60 * rating["ftf"] / rpm,
    ]


def rollers():
    roller, count, length = rollers_case.roller, rollers_case.COUNT, rollers_case.L
    rating = rate(roller(), radial=5000)
    load = rating["ball_load_max"]
    yield Row("Stribeck's factor without clearance", CLOSED_FORM, 4.08, load * count / 5000, 5e-3)
    known, found = 2e6 * rollers_case.palmgren(load), 1e6 * rating["displacement_radial"]
    yield Row("Palmgren's deflection of steel under 5000 N, µm", CLOSED_FORM, known, found, 3e-3)
    radius = rollers_case.D / 2 * (1 - rollers_case.D / rollers_case.PITCH)
    exact = np.sqrt(load * rollers_case.MODULUS / (2 * np.pi * radius * length))
    found = rating["hertz_pressure_inner"]
    yield Row(
        "Hertz's pressure on the inner race, GPa", CLOSED_FORM, exact / 1e9, found / 1e9, 1e-6
    )
    stiffness = roller(clearance=-4e-6, slices=51).law(SETTING).evaluate().stiffness
    case = "Tilt stiffness under interference, k l² / 12, with 51 slices, N m/rad"
    yield Row(case, CLOSED_FORM, stiffness[0, 0] * length**2 / 12, stiffness[3, 3], 1e-3)


def friction():
    starvation = exp(-skf.starvation_constant(3e-8, 5.5, 40, 80) * 68 * 3500)
    found = [skf.inlet_heating(3500, 68, 60), starvation]
    case = "SKF's example (40 by 80 mm, 3500 rpm, 68 mm²/s): inlet heating, starvation"
    yield Row(case, PUBLISHED, [0.85, 0.80], found, 6e-3)

    def loss(rpm, centistokes):
        bearing = spindle("15 deg", model="palmgren")
        return 4 * rated(bearing, rpm, centistokes, axial=350.0, radial=98.0)["loss_power"]

    fitted = brentq(lambda centistokes: loss(2000, centistokes) - 130.1, 2, 250)
    found = [loss(rpm, fitted) for rpm in range(3000, 7000, 1000)]
    case = f"Palmgren's loss, 3000 to 6000 rpm, at {fitted:.0f} mm²/s (Prochazka, table 11), W"
    yield Row(case, PUBLISHED, [253.4, 407.2, 588.7, 795.8], found, 5e-3)

    torque = rate(ball(friction={"coefficient": 0}), speed=TOP, axial=60.0)["friction_torque"]
    case = "Viscous torque of two turbocharger bearings at 120,000 rpm (Sarovec), N mm"
    yield Row(case, PUBLISHED, 14, 2e3 * torque, 0.5 / 14)

    static = ball(**ROW, inner_conformity=0.52).capacity().static
    yield Row("Static rating of GMN S 6212 C, kN", PUBLISHED, 56.5, static / 1e3, 0.08)
    rating = rate(ball())
    found = [rating["dynamic_rating"], rating["static_rating"]]
    yield Row("Ratings C and C0 of a 71900 CE (Sarovec), N", PUBLISHED, [2030, 815], found, None)
