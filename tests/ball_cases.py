"""The bearings on which the laws of a fast ball bearing are tried."""

import rotorsim as rs

BALL, PITCH, COUNT = 3.175e-3, 16.014e-3, 11
ROW = {
    "type": "ball",
    "carries_thrust": "+z",
    "balls": COUNT,
    "ball_diameter": BALL,
    "pitch_diameter": PITCH,
    "contact_angle": "15 deg",
    "inner_conformity": 0.53,
    "outer_conformity": 0.53,
    "ball_signals": True,
}
SPINDLE = {"balls": 19, "ball_diameter": 0.009, "pitch_diameter": 0.07, "contact_angle": "25 deg"}
OIL = {"viscosity": "7 mPa*s", "density": 830, "pressure_viscosity": "18 1/GPa"}


def alone(**keys):
    return rs.Model(oil=OIL, bearing={"b": {**ROW, **keys}})


def rated(rpm, axial=None, radial=None, **keys):
    return rs.rate(alone(**keys), "b", speed=f"{rpm} rpm", axial=axial, radial=radial)


def law_of(**keys):
    model = alone(**keys)
    return model.bearing["b"].law(model.setting(model.bearing["b"]))


def rotor(speed, duration, **keys):
    """A short rigid rotor on an opposed pair."""
    row = {**ROW, "preload": 60, "damping_ratio": 0.05, "ball_signals": False}
    pair = {"a": {"at": 0.01}, "b": {"at": 0.05, "carries_thrust": "-z"}}
    return rs.Model(
        oil=OIL,
        shaft={"model": "rigid", "sections": [{"length": 0.06, "diameter": 0.01}]},
        bearing={name: {**row, **own, **keys} for name, own in pair.items()},
        run={"speed": speed, "duration": duration, "sample_rate": "200 kHz"},
    )
