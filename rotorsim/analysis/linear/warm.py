"""An element that is as warm as the heat balance says, at whatever speed it is evaluated."""

from rotorsim.arrays import Array
from rotorsim.elements.law import Law
from rotorsim.elements.mounted import MountedElement
from rotorsim.machine.assembly import Machine
from rotorsim.machine.heat_balance import HeatBalance
from rotorsim.machine.tangent import RestingElement, Tangent


class WarmElement(RestingElement):
    """Temperatures stand still while the rotor vibrates."""

    def __init__(self, mounted: MountedElement, eccentricity: float, balance: HeatBalance) -> None:
        super().__init__(mounted, eccentricity)
        self._balance = balance
        self._speed: float | None = None

    def law_at(self, speed: float) -> Law:
        if speed != self._speed:
            self.become(*self._balance.at(speed).warm[self.mounted.path])
            self._speed = speed
        return self.mounted.law

    def dynamic(self, speed: float, position: Array, whirl_speed: float) -> Tangent:
        self.law_at(speed)
        return super().dynamic(speed, position, whirl_speed)

    def at(
        self,
        speed: float,
        position: Array,
        velocity: Array | float = 0.0,
        acceleration: Array | float = 0.0,
    ) -> Tangent:
        self.law_at(speed)
        return super().at(speed, position, velocity, acceleration)


def resting_elements(
    machine: Machine, eccentricity: float
) -> tuple[list[RestingElement], HeatBalance | None]:
    """With the balance that warms them, if the model has a `thermal` table."""
    if not machine.model.thermal:
        return [RestingElement(each, eccentricity) for each in machine.elements], None
    balance = HeatBalance(machine)
    return [WarmElement(each, eccentricity, balance) for each in machine.elements], balance
