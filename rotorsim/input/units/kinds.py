"""What a quantity measures. A further kind is one line, in any module."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    """A sort of quantity, such as ``Kind("velocity", "m/s", ("mm/s",))``.

    Attributes:
        name: What messages call it.
        si_unit: The unit of the floats inside the program.
        units: What people like to read, the most usual first. Any other fitting unit is read too.
        bare: Whether a number without a unit is taken as SI, or refused as ambiguous.
        absolute: Whether degC and degF count from their own zero, or are differences.
    """

    name: str
    si_unit: str
    units: tuple[str, ...] = ()
    bare: bool = True
    absolute: bool = False

    @property
    def usual_unit(self) -> str:
        return (*self.units, self.si_unit)[0]

    @property
    def with_article(self) -> str:
        return f"{'an' if self.name[0] in 'aeiou' else 'a'} {self.name}"


LENGTH = Kind("length", "m", ("mm", "um"))
AREA = Kind("area", "m^2", ("mm^2",))
MASS = Kind("mass", "kg", ("kg", "g"))
INERTIA = Kind("moment of inertia", "kg*m^2", ("kg*mm^2",))
UNBALANCE = Kind("unbalance", "kg*m", ("g*mm",))
TIME = Kind("time", "s", ("s", "ms", "us"))
SPEED = Kind("speed", "rad/s", ("rpm",), bare=False)
FREQUENCY = Kind("frequency", "Hz", ("Hz", "kHz"))
ANGLE = Kind("angle", "rad", ("deg",), bare=False)
TEMPERATURE = Kind("temperature", "K", ("degC",), bare=False, absolute=True)
FORCE = Kind("force", "N", ("N", "kN"))
TORQUE = Kind("torque", "N*m", ("N*m", "N*mm"))
POWER = Kind("power", "W", ("W", "kW"))
PRESSURE = Kind("pressure", "Pa", ("MPa", "GPa", "kPa"))
DENSITY = Kind("density", "kg/m^3")
ACCELERATION = Kind("acceleration", "m/s^2")
VISCOSITY = Kind("dynamic viscosity", "Pa*s", ("mPa*s", "uPa*s"))
KINEMATIC_VISCOSITY = Kind("kinematic viscosity", "m^2/s", ("mm^2/s",))
PRESSURE_VISCOSITY = Kind("pressure-viscosity coefficient", "1/Pa", ("1/GPa",))
STIFFNESS = Kind("stiffness", "N/m", ("N/m", "N/um"))
DAMPING = Kind("damping coefficient", "N*s/m")
TILT_STIFFNESS = Kind("tilt stiffness", "N*m/rad")
TILT_DAMPING = Kind("tilt damping coefficient", "N*m*s/rad")
HERTZ_CONSTANT = Kind("Hertz constant", "N/m^1.5")
FLOW = Kind("volume flow", "m^3/s", ("l/min",))
HEAT_CAPACITY = Kind("specific heat capacity", "J/(kg*K)")
CONDUCTIVITY = Kind("thermal conductivity", "W/(m*K)")
NUMBER = Kind("plain number", "1")

KINDS = tuple(value for value in list(globals().values()) if isinstance(value, Kind))
