"""What a bearing written outside the package needs. docs/own-bearing.md has the contract."""

from rotorsim.compiled.memory import layout
from rotorsim.elements.element import Bearing, Grip
from rotorsim.elements.law import Law, State, kernel
from rotorsim.elements.port import TILT_X, TILT_Y, X, Y, Z
from rotorsim.elements.registry import register
from rotorsim.input.schema import Fault
from rotorsim.input.units import Damping, Kind, Length, Positive, Quantity, Stiffness
from rotorsim.outputs.signals import LOSS_POWER, Limit, Signal

__all__ = [
    "LOSS_POWER",
    "TILT_X",
    "TILT_Y",
    "Bearing",
    "Damping",
    "Fault",
    "Grip",
    "Kind",
    "Law",
    "Length",
    "Limit",
    "Positive",
    "Quantity",
    "Signal",
    "State",
    "Stiffness",
    "X",
    "Y",
    "Z",
    "kernel",
    "layout",
    "register",
]
