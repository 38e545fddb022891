"""Readings that the ratings of several kinds of bearing share."""

from rotorsim.outputs.signals import Signal

LOAD = Signal("load", "N", "load")
ATTITUDE = Signal("attitude_angle", "rad", "attitude angle")
SOMMERFELD = Signal("sommerfeld_number", "1", "Sommerfeld number")
BEARING_NUMBER = Signal("bearing_number", "1", "bearing number")
PRESSURE_MAX = Signal("pressure_max", "Pa", "highest pressure")
FRICTION_TORQUE = Signal("friction_torque", "N*m", "friction torque")
