"""A stub rotor on two ball bearings of size 6205, or on two roller bearings."""

import numpy as np

from rotorsim import Model

SHAFT_HZ = 100.0
BALL = {
    "type": "ball",
    "balls": 9,
    "ball_diameter": "0.3126 in",
    "pitch_diameter": "1.537 in",
    "inner_conformity": 0.52,
    "outer_conformity": 0.53,
}
ROLLER = {
    "type": "roller",
    "rollers": 13,
    "roller_diameter": 7.5e-3,
    "roller_length": 9e-3,
    "pitch_diameter": 39e-3,
}
_G = 7.5 / 39
#: Where a defect shows, in shaft orders. The 6205's are published.
ORDERS = {
    "ball": {"inner": 5.4152, "outer": 3.5848, "ball": 4.7134},
    "roller": {"inner": 6.5 * (1 + _G), "outer": 6.5 * (1 - _G), "ball": (1 - _G**2) / _G},
}


def rig(bearing, run=None, **defects):
    """Preloaded so that every element is loaded, and light so that it rings far above them."""
    left, right = {"clearance": -4e-6}, {"clearance": -4e-6}
    if bearing is BALL:
        left, right = ({"preload": 500, "carries_thrust": way} for way in ("+z", "-z"))
    both = {**bearing, "damping_ratio": 0.1}
    return Model(
        format=1,
        oil={"viscosity": 0.02, "density": 860, "pressure_viscosity": 20e-9},
        shaft={"model": "rigid", "sections": [{"length": 0.1, "diameter": 0.025}]},
        bearing={
            "left": {**both, **left, "at": 0.01, **defects},
            "right": {**both, **right, "at": 0.09},
        },
        probe={"end": {"at": 0.0}},
        run={"speed": "6000 rpm", "duration": 0.16, "sample_rate": "200 kHz", **(run or {})},
    )


def strongest(lines, amplitude, low, high):
    return lines[np.where((low < lines) & (lines < high), amplitude, 0).argmax()]
