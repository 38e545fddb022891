"""What all rolling bearings share: the mount of their law, its limits, their heat and rating."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rotorsim.compiled.memory import Record, record
from rotorsim.elements.element import Bearing, Duty, Setting
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState
from rotorsim.elements.law import Law, State
from rotorsim.elements.port import Y, Z
from rotorsim.elements.rolling.capacity import with_margins
from rotorsim.elements.rolling.friction import Size
from rotorsim.elements.rolling.friction_kernel import PARTS
from rotorsim.elements.rolling.heat import Rings
from rotorsim.elements.rolling.keys import RollingKeys
from rotorsim.elements.rolling.mount import MOUNT
from rotorsim.elements.rolling.statics import settle
from rotorsim.errors import InputError
from rotorsim.input.units import (
    show,
)
from rotorsim.outputs.signals import RATING_LIFE, Limit, Rating, Signal
from rotorsim.tribology.rolling.friction import seal_torque

MAX_ROLLING_ELEMENTS = 200
PRESSURE_LIMIT = 4.2e9

_STANDARD_GRAVITY = 9.81
_LEAST_SLIDE_TIME = 1e-6  # s; a massless ring needs some damping to have a velocity
_WIDTH, _SHOULDERS = 1.7, 0.6  # assumed, in diameters of a rolling element
_FREQUENCIES = {
    "ftf": "cage frequency",
    "bpfo": "ball-pass frequency, outer race",
    "bpfi": "ball-pass frequency, inner race",
    "bsf": "ball spin frequency",
}


class RollingBearing(RollingKeys):
    """Rolling elements between two rigid rings. The first starts at the bottom, on -y."""

    def contact_law(self, setting: Setting) -> Law:
        """The law with preload applied and `data.mount` left at zero: rigid and undamped."""
        raise NotImplementedError

    def friction_data(self, setting: Setting) -> Record:
        pitch, element = self.pitch_diameter, self.element_diameter
        bore, outside = self.ring_diameters
        width = _WIDTH * (self.element_length if self.line_contact else element)
        shoulder = pitch - _SHOULDERS * element
        size = Size(self.line_contact, bore, outside, width, shoulder, self.capacity().static)
        seals = seal_torque(bore, outside, self.line_contact) if self.sealed else 0.0
        return self.friction_law.data(setting.lubricant, self.nominal_angle, pitch, seals, size)

    def law(self, setting: Setting) -> Law:
        law = self._reporting_law(setting)
        law.data["mount"] = self._mount(law, setting)
        sliding = self.preload_spring is not None
        return replace(law, states=(State("outer_ring_z", 1e-6),) * sliding + law.states)

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        return self._rings(setting).paths(setting.lubricant, self.orders["ftf"] * speed)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Bearing, Setting]:
        oil = setting.lubricant.at(thermal.temperatures[FILM])
        return self, replace(setting, oil=oil, radial_growth=self._rings(setting).growth(thermal))

    def _rings(self, setting: Setting) -> Rings:
        rolling = getattr(self, "roller_material" if self.line_contact else "ball_material")
        return Rings(
            self.pitch_diameter,
            self.element_diameter,
            self.nominal_angle,
            self.bore,
            self.outer_diameter,
            setting.materials[self.ring_material],
            setting.materials[rolling],
        )

    def _reporting_law(self, setting: Setting) -> Law:
        """The contact law with its limits, and with the signals and films that were asked for."""
        law, oil = self.contact_law(setting), setting.lubricant
        report = law.data.report
        report["friction"]["first_signal"] = len(law.signals)
        report["oil_layer"] = self.oil_layer or 0.0
        if self.inlet_heating:
            report["thermal_loading"] = oil.thinning * report.rolling_radius**2 / oil.conductivity
        signals = (*law.signals, *PARTS[self.friction_law.model])
        return replace(law, signals=signals, limits=(*self._limits(), *law.limits))

    def _mount(self, law: Law, setting: Setting) -> Record:
        # With a unit dashpot, a port's damping is the share that the loaded elements pass on.
        law.data["mount"] = record(MOUNT, radial_damping=1.0)
        loaded = rest = law.evaluate()
        damping = self.damping or 0.0
        if self.damping is None and self.damping_ratio:
            if not (self.preload and rest.stiffness[Y, Y]):
                weight = setting.carried_mass * (setting.gravity or _STANDARD_GRAVITY)
                loaded = settle(law, 0.0, weight, None)
            stiffness = loaded.stiffness[Y, Y]
            damping = 2 * self.damping_ratio * math.sqrt(stiffness * setting.vibrating_mass)
            if not self.damping_in_gap and loaded.damping[Y, Y]:
                damping /= loaded.damping[Y, Y]
        in_contact = 0.0 if self.damping_in_gap else damping
        return record(
            MOUNT,
            gap_damping=damping - in_contact,
            radial_damping=in_contact,
            axial_damping=in_contact if self.preload_spring is None else 0.0,
            slide_damping=max(damping, _LEAST_SLIDE_TIME * rest.stiffness[Z, Z]),
            spring_rate=self.preload_spring or 0.0,
            spring_force=-self.side * self.preload,
            sliding=self.preload_spring is not None,
        )

    def _limits(self) -> Iterator[Limit]:
        if self.required_life:
            needed = show(self.required_life, "s")
            message = f"its rating life is {{value}}, short of the required {needed}"
            yield Limit(RATING_LIFE.name, "below", self.required_life, message)
        for race in ("inner", "outer"):
            yield Limit(
                f"hertz_pressure_{race}",
                "above",
                PRESSURE_LIMIT,
                f"Hertz pressure on the {race} race reaches {{value}}; over 4.2 GPa it dents",
            )
            yield Limit(
                f"film_min_{race}",
                "below",
                self.roughness,
                f"the film on the {race} race falls to {{value}}, thinner than the roughness "
                f"of {show(self.roughness, 'm')}; the surfaces touch",
            )
        if self.preload:
            yield Limit(
                "force_z",
                "above" if self.side > 0 else "below",
                -0.1 * self.side * self.preload,
                "the bearing is unloaded: it loses over 90 % of its preload, so the balls may skid",
            )
        # A run starts concentric, so a bearing with play is rightly idle for an instant.
        element = "roller" if self.line_contact else "ball"
        message = (
            f"the bearing is unloaded: at times no {element} touches the inner race. "
            "If the rotor rattles, the least change can move its peaks by tens of percent"
        )
        yield Limit("ball_load_max", "below", 1e-6, message, share=0.01)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """Rings stay parallel. Without an axial load a fixed offset stays, and a spring pushes."""
        duty.refuse("film", because="a rolling bearing's film follows from its load and speed")
        return self._rating(self._reporting_law(setting), duty)

    def _rating(self, law: Law, duty: Duty) -> Rating:
        axial, spring = duty.axial, 0.0
        if axial is None and self.preload_spring is not None:
            axial, spring = self.preload, self.preload_spring
        self.check_axial_load(axial or 0.0)
        along_z = None if axial is None else self.side * axial
        port, warnings = self.settled(law, duty.speed, abs(duty.radial or 0.0), along_z, spring)
        readings = {
            Signal("displacement_radial", "m", "radial displacement"): 0.0 - port.displacement[Y],
            Signal("displacement_axial", "m", "axial displacement"): (
                0.0 + self.side * port.displacement[Z]
            ),
            Signal("stiffness_radial", "N/m", "radial stiffness"): port.stiffness[Y, Y],
            Signal("stiffness_axial", "N/m", "axial stiffness"): port.stiffness[Z, Z],
            Signal("load_axial", "N", "axial load"): 0.0 - self.side * port.force[Z],
        }
        cage = {signal.name: value for signal, value in law.readings(port).items()}.get(
            "cage_speed"
        )
        for name, order in (
            self.orders_at(cage / duty.speed) if duty.speed and cage is not None else self.orders
        ).items():
            readings[Signal(name, "Hz", _FREQUENCIES[name])] = order * abs(duty.speed) / math.tau
        rating = law.rating(port, {signal: float(value) for signal, value in readings.items()})
        rating = replace(rating, warnings=(*rating.warnings, *warnings))
        return with_margins(rating, duty, self.capacity(), self.roughness)

    def settled(
        self, law: Law, speed: float, radial: float, axial: float | None, spring: float
    ) -> tuple[Record, tuple[str, ...]]:
        """The port under these loads, with any warnings about that state."""
        return settle(law, speed, radial, axial, spring), ()

    def check_axial_load(self, load: float) -> None:
        """Refuse a rating's axial load, counted the way the bearing faces, if it cannot be held."""
        if load < 0 and self.nominal_angle:
            raise InputError("an angular-contact bearing carries thrust one way; give --axial > 0")
