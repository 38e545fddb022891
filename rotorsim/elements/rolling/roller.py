"""`type = "roller"`: a cylindrical roller bearing, roller by roller and slice by slice."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, ClassVar, Literal

import numpy as np

from rotorsim.compiled.memory import Record, record
from rotorsim.elements.element import Grip, Setting
from rotorsim.elements.law import Kernel, Law
from rotorsim.elements.registry import register
from rotorsim.elements.rolling import report, roller_kernel
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS
from rotorsim.elements.rolling.defects import BearingWithDefects
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault
from rotorsim.input.units import Count, Length, NotNegative, Positive, show
from rotorsim.outputs.signals import Signal
from rotorsim.tribology.rolling.hertz import effective_modulus
from rotorsim.tribology.rolling.line_contact import line_constant, line_films, line_pressure

_NO_THRUST = "a cylindrical roller bearing carries no thrust"


@register
class RollerBearing(BearingWithDefects):
    """One row of rollers that slide freely along z. A negative clearance is an interference.

    The slices are independent springs, so the peak of pressure at a sharp roller end is left out.
    """

    line_contact: ClassVar[bool] = True

    type: Literal["roller"] = "roller"
    rollers: Count
    roller_diameter: Annotated[Length, Positive]
    #: The length that can touch, without the corner radii.
    roller_length: Annotated[Length, Positive]
    roller_material: str = "steel"
    #: How much a roller's radius falls, as a parabola, from its middle to its ends.
    crown: Annotated[Length, NotNegative] = 0.0
    slices: Count = 11
    ball_signals: bool = False

    @property
    def count(self) -> int:
        return self.rollers

    balls = count  # per-element signals and figures know rollers by this name too

    @property
    def element_diameter(self) -> float:
        return self.roller_diameter

    @property
    def element_length(self) -> float:
        return self.roller_length

    def defective_kernel(self) -> Kernel:
        return roller_kernel.defective_roller_bearing

    def faults(self) -> Iterator[Fault]:
        key = "clearance" if self.clearance is not None else "diametral_clearance"
        pushed = [name for name in ("carries_thrust", "preload") if getattr(self, name)]
        pushed += ["preload_spring"] * (self.preload_spring is not None)
        for name in pushed:
            yield Fault(name, f"{_NO_THRUST}; leave it out. A negative clearance preloads it")
        if not pushed:
            play = {key: abs(getattr(self, key) or 0.0)}
            yield from BearingWithDefects.faults(self.model_copy(update=play))
        if not -0.01 <= self.radial_clearance / self.roller_diameter <= 0.25:
            yield Fault(key, "is out of all proportion to the rollers; check its unit")
        if not 3 <= self.rollers <= MAX_ROLLING_ELEMENTS:
            yield Fault("rollers", f"must be from 3 to the limit of {MAX_ROLLING_ELEMENTS}")
        elif self.roller_diameter > (
            widest := self.pitch_diameter * math.sin(math.pi / self.rollers)
        ):
            cure = f"use fewer, or a roller_diameter under {show(widest, 'm')}"
            yield Fault("rollers", f"the rollers overlap; {cure}")
        if not 0.1 <= self.roller_length / self.roller_diameter <= 20:
            yield Fault("roller_length", "must be from 0.1 to 20 roller diameters; check its unit")
        if self.crown > 0.01 * self.roller_diameter:
            yield Fault(
                "crown", "is the drop at a roller's ends; keep it under 1 % of its diameter"
            )
        if not 3 <= self.slices <= roller_kernel.MOST_SLICES:
            yield Fault("slices", f"must be from 3 to {roller_kernel.MOST_SLICES}")

    def grip(self) -> Grip:
        return Grip((self.position,))

    def check_axial_load(self, load: float) -> None:
        if load:
            raise InputError(f"leave out --axial: {_NO_THRUST}")

    def modulus(self, setting: Setting) -> float:
        pair = (setting.materials[name] for name in (self.roller_material, self.ring_material))
        return effective_modulus(*((each.youngs_modulus, each.poisson_ratio) for each in pair))

    def contact_law(self, setting: Setting) -> Law:
        volume = math.pi * self.roller_diameter**2 / 4 * self.roller_length
        mass, cage = setting.materials[self.roller_material].density * volume, self.orders["ftf"]
        along = (2 * np.arange(self.slices) + 1) / self.slices - 1
        azimuths = math.tau * np.arange(self.rollers) / self.rollers - math.pi / 2
        data = roller_kernel.roller_bearing.data(
            cage_ratio=cage,
            centrifugal_factor=mass * self.pitch_diameter / 2 * cage**2,
            clearance=self.radial_clearance - setting.radial_growth,
            constant=line_constant(self.roller_length, self.modulus(setting)),
            rollers=self.rollers,
            slices=self.slices,
            per_roller=self.ball_signals,
            report=self.report_data(setting),
            slice_at=along * self.roller_length / 2,
            slice_drop=2 * self.crown * along**2,
            start_cos=np.cos(azimuths),
            start_sin=np.sin(azimuths),
        )
        each = (
            Signal(f"ball_load_{race}_{roller:03}", "N", f"{race} load of roller {roller}")
            for race in ("inner", "outer")
            for roller in range(1, 1 + self.rollers * self.ball_signals)
        )
        common = (
            replace(s, long_name=s.long_name.replace("ball", "roller")) for s in report.SIGNALS
        )
        signals = (*common, *roller_kernel.SIGNALS, *each)
        return Law(roller_kernel.roller_bearing, data, signals, gives_torque=True)

    def report_data(self, setting: Setting) -> Record:
        oil, modulus, length = setting.lubricant, self.modulus(setting), self.roller_length
        inner, outer = (
            report.race_data(
                line_pressure(radius, length, modulus),
                1 / 2,
                line_films(radius, length, modulus, oil.viscosity, oil.barus_coefficient or 0.0),
            )
            for _, radius in map(self._radii, ("inner", "outer"))
        )
        return record(
            report.REPORT,
            rolling_radius=self.pitch_diameter * (1 - self.diameter_ratio**2) / 4,
            inner=inner,
            outer=outer,
            friction=self.friction_data(setting),
        )
