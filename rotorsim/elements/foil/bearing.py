"""The `foil` bearing's table: its keys, its checks, and the law that they make."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.element import Bearing, Duty, Setting
from rotorsim.elements.foil.kernel import (
    CONTACT,
    DEFLECTION,
    MAX_STRIPS,
    SIGNALS,
    SLOWEST_LOSS,
    foil_bearing,
)
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, gas_film_paths, warm_clearance
from rotorsim.elements.journal.kernel import FILM_MIN
from rotorsim.elements.law import Law, State
from rotorsim.elements.port import MAX_STATES
from rotorsim.elements.registry import register
from rotorsim.input.schema import Fault
from rotorsim.input.units import (
    Count,
    Frequency,
    Kind,
    Length,
    NotNegative,
    Number,
    Positive,
    Quantity,
    show,
)
from rotorsim.outputs.signals import Limit, Rating
from rotorsim.tribology.gas.gas_cells import cell_angles, strips

Bedding = Annotated[float, Quantity(Kind("stiffness per area", "N/m^3", ("N/mm^3",)))]

# Assumed: the r.m.s. roughness of both surfaces together, the pressure for each metre that its
# peaks are squashed, and the bumps' travel in clearances.
_ROUGHNESS, _PEAK_STIFFNESS, _TRAVEL = 0.5e-6, 1e12, 3.0
_TAYLOR_ONSET = 41.2  # of Re sqrt(c / R)
_FEWEST_CELLS, _SOFTEST = 12, 20.0
_LOSS_MISFIT = 2.0  # of the loss factor in a whirl against the stated one, either way
_BUMP_KEYS = ("bump_pitch", "bump_half_length", "bump_thickness", "bump_material")


@register
class FoilBearing(Bearing):
    """A shaft on a gas film, in a foil that rests on bumps, or in a rigid bore."""

    needs_gas: ClassVar[bool] = True

    type: Literal["foil"] = "foil"
    diameter: Annotated[Length, Positive]
    length: Annotated[Length, Positive]
    clearance: Annotated[Length, Positive] | None = None
    diametral_clearance: Annotated[Length, Positive] | None = None
    lobes: Count | None = None
    preload: Number = 0.0
    foil_stiffness: Annotated[Bedding, Positive] | None = None
    compliance: Annotated[Number, NotNegative] | None = None
    bump_pitch: Annotated[Length, Positive] | None = None
    bump_half_length: Annotated[Length, Positive] | None = None
    bump_thickness: Annotated[Length, Positive] | None = None
    bump_material: str | None = None
    bump_travel: Annotated[Length, Positive] | None = None
    loss_factor: Number = 0.2
    loss_frequency: Annotated[Frequency, Positive] | None = None
    suction: bool | None = None
    roughness: Annotated[Length, Positive] | None = None
    friction: Annotated[Number, NotNegative] = 0.1
    whirl_frequency: Annotated[Frequency, Positive] | None = None
    cells: Count | None = None
    strips: Count = 2

    @property
    def radial_clearance(self) -> float:
        return self.clearance or (self.diametral_clearance or 0.0) / 2

    @property
    def is_rigid(self) -> bool:
        return self.compliance == 0

    @property
    def keeps_suction(self) -> bool:
        """A loose foil lifts off its bumps rather than hold a pressure below the ambient."""
        return self.is_rigid if self.suction is None else self.suction

    @property
    def peaks(self) -> float:
        return self.roughness or min(_ROUGHNESS, self.radial_clearance / 30)

    @property
    def travel(self) -> float:
        return self.bump_travel or _TRAVEL * self.radial_clearance

    @property
    def _most_cells(self) -> int:
        return MAX_STATES // (self.strips + (not self.is_rigid))

    def relief(self, angles: Array) -> Array:
        """How many clearances the bore stands back from its tightest, at the bottom."""
        waves = np.sin((self.lobes or 0) * (angles + math.pi / 2) / 2) ** 2
        return self.preload / (1 - self.preload) * waves

    def yielding(self, setting: Setting) -> float:
        """The compliance: how many clearances the foil gives way under one ambient pressure."""
        if self.compliance is not None:
            return self.compliance
        stiffness = self.foil_stiffness
        if stiffness is None:
            pitch, half, thickness, name = (getattr(self, key) for key in _BUMP_KEYS)
            metal = setting.materials[name]
            plate_modulus = metal.youngs_modulus / (1 - metal.poisson_ratio**2)
            stiffness = plate_modulus * (thickness / half) ** 3 / (2 * pitch)
        return setting.ambient.pressure / (stiffness * self.radial_clearance)

    def squeeze_time(self, setting: Setting) -> float:
        """Half of it, times the speed, is the bearing number."""
        gas = setting.ambient
        return 3 * gas.viscosity / gas.pressure * (self.diameter / self.radial_clearance) ** 2

    def loss_at(self, frequency: float, speed: float) -> float:
        """The foil's damping is viscous, so its loss factor rises with the frequency, in rad/s."""
        given_at = math.tau * (self.loss_frequency or 0.0) or max(abs(speed), SLOWEST_LOSS)
        return self.loss_factor * frequency / given_at

    def faults(self) -> Iterator[Fault]:
        clearance = self.radial_clearance
        if self.clearance and self.diametral_clearance:
            yield Fault("diametral_clearance", "repeats clearance; give only one")
        elif not clearance:
            yield Fault("clearance", "is missing; add it, or diametral_clearance")
        elif not 1e-5 <= clearance / self.diameter <= 0.02:
            given = "clearance" if self.clearance else "diametral_clearance"
            yield Fault(given, 'is no gas film at this diameter; check the unit, as in "25 um"')
        elif not clearance / 250 <= self.peaks <= clearance / 10 and self.roughness:
            yield Fault("roughness", "must lie from 1/250 to 1/10 of the clearance")
        if not 0.1 <= self.length / self.diameter <= 5:
            yield Fault("length", "must lie between 0.1 and 5 diameters; check the unit")
        if not 0.01 <= self.loss_factor <= 2:
            yield Fault("loss_factor", "must lie from 0.01 to 2, such as 0.2")
        if self.friction > 1:
            yield Fault("friction", "is a coefficient of at most 1, such as 0.1")
        if not 1 <= self.strips <= MAX_STRIPS:
            yield Fault("strips", f"must be from 1 to {MAX_STRIPS}")
        elif self.cells is not None and not _FEWEST_CELLS <= self.cells <= self._most_cells:
            bounds = f"from {_FEWEST_CELLS} to {self._most_cells}"
            yield Fault("cells", f"must be {bounds} with {self.strips} strips")
        if self.lobes is not None and not 2 <= self.lobes <= 4:
            yield Fault("lobes", "must be 2, 3 or 4; leave it out for a round bore")
        elif self.lobes and (self.cells or 0) % self.lobes:
            yield Fault("cells", f"must be a multiple of the {self.lobes} lobes")
        if not 0 <= self.preload <= 0.85:
            yield Fault("preload", "is 1 - clearance / widest clearance, from 0 to 0.85")
        elif self.preload and not self.lobes:
            yield Fault("preload", "needs lobes; say how many shims lie under the bumps")
        yield from self._foundation_faults()

    def _foundation_faults(self) -> Iterator[Fault]:
        bumps = [key for key in _BUMP_KEYS if getattr(self, key) is not None]
        ways = [key for key in ("foil_stiffness", "compliance") if getattr(self, key) is not None]
        ways += bumps[:1]
        if not ways:
            cure = f"add it, or {', '.join(_BUMP_KEYS)}, or compliance (0 for a rigid bore)"
            yield Fault("foil_stiffness", f"is missing; {cure}")
        elif len(ways) > 1:
            yield Fault(ways[1], f"sets the foil's stiffness, as {ways[0]} does; give only one")
        elif self.bump_pitch and self.bump_half_length and self.bump_thickness:
            if self.bump_half_length > self.bump_pitch / 2:
                yield Fault("bump_half_length", "must be at most half the pitch, or bumps overlap")
            elif self.bump_thickness > self.bump_half_length / 2:
                yield Fault("bump_thickness", "is no thin foil at this bump length; check the unit")
        if bumps and len(ways) == 1:
            for key in (key for key in _BUMP_KEYS if key not in bumps):
                yield Fault(key, f"is missing; {bumps[0]} needs it")

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        known = setting.gas and self.bump_material in (None, *setting.materials)
        if known and (compliance := self.yielding(setting)) > _SOFTEST:
            key = next(
                k for k in ("foil_stiffness", "compliance", "bump_thickness") if vars(self)[k]
            )
            yield Fault(
                key,
                f"lets the foil give way by {compliance:.3g} clearances under one ambient "
                f"pressure, and the limit is {_SOFTEST:g}; check the unit",
            )

    def notes(self, setting: Setting) -> Iterator[str]:
        if gas := setting.gas:
            radius, clearance = self.diameter / 2, self.radial_clearance
            surface = setting.top_speed * radius
            reynolds = gas.density * surface * clearance / gas.viscosity
            if reynolds > _TAYLOR_ONSET * math.sqrt(radius / clearance):
                yield f"At a Reynolds number of {reynolds:.0f} the film is no longer laminar."
            if surface > gas.speed_of_sound:
                yield (
                    f"The journal's surface reaches Mach {surface / gas.speed_of_sound:.2g}. The "
                    "film then heats itself markedly, which this isothermal theory leaves out."
                )
            yield from self._loss_notes(setting)

    def _loss_notes(self, setting: Setting) -> Iterator[str]:
        """Real bumps lose as much in a slow whirl as in a fast one, and these do not."""
        if self.is_rigid or not (setting.carried_mass and setting.top_speed):
            return
        whirl = min(self._likely_whirl(setting), setting.top_speed)
        loss = self.loss_at(whirl, setting.top_speed)
        if not 1 / _LOSS_MISFIT < loss / self.loss_factor < _LOSS_MISFIT:
            given_at = whirl * self.loss_factor / loss / math.tau
            yield (
                f"The foil's loss factor of {self.loss_factor:g} holds only at "
                f"{show(given_at, 'Hz')}, as its damping is viscous. On these foils the rotor "
                f"would whirl at roughly {float(f'{whirl / math.tau:.2g}'):g} Hz, where the factor "
                f"is {loss:.2g}, so a whirl comes out too "
                f"{'large' if loss < self.loss_factor else 'small'}. Set loss_frequency to the "
                "whirl's frequency, which modes or a spectrum shows."
            )

    def _likely_whirl(self, setting: Setting) -> float:
        """In rad/s, roughly: of its share of the rotor on half the foil, behind trapped gas."""
        area = math.pi / 4 * self.diameter * self.length
        trapped = setting.ambient.pressure * area / self.radial_clearance
        giving = 0.5 / (1 - self.preload) + self.yielding(setting)
        return math.sqrt(trapped / giving / setting.carried_mass)

    def limits(self, setting: Setting) -> tuple[Limit, ...]:
        flattened = (
            f"The foil gives way by {{value}}, and its bumps have {show(self.travel, 'm')} of "
            "travel: the bearing is overloaded. Try stiffer bumps, a larger bearing or less load."
        )
        return setting.ambient.continuum_limit(), Limit(
            DEFLECTION.name, "above", self.travel, flattened
        )

    def _thinnest_resolved(self, cells: int) -> float:
        """How much the gap opens from its tightest point to the next cell."""
        step = math.tau / cells
        opening = self.relief(np.array(step - math.pi / 2)) + step**2
        return float(opening) * self.radial_clearance

    def law(self, setting: Setting) -> Law:
        clearance, pressure = self.radial_clearance, setting.ambient.pressure
        usual = min(self._most_cells, 32)
        cells = self.cells or usual - usual % (self.lobes or 1)
        angles, along = cell_angles(cells), strips(self.strips, self.length / self.diameter)
        data = foil_bearing.data(
            radius=self.diameter / 2,
            clearance=clearance,
            squeeze_time=self.squeeze_time(setting),
            cell_force=pressure * math.pi * self.diameter * self.length / cells,
            loss_speed=math.tau * (self.loss_frequency or 0.0),
            compliance=self.yielding(setting),
            loss_factor=self.loss_factor,
            roughness=self.peaks / clearance,
            peak_stiffness=_PEAK_STIFFNESS * clearance / pressure,
            friction=self.friction,
            cells=cells,
            strips=self.strips,
            suction=self.keeps_suction,
            bore=1 + self.relief(angles),
            cos=np.cos(angles),
            sin=np.sin(angles),
            weights=along.weights,
            curvature=along.curvature,
        )
        names = [f"gas_{j}_{i}" for j in range(self.strips) for i in range(cells)]
        names += [] if self.is_rigid else [f"foil_{i}" for i in range(cells)]
        rubs = (
            "The journal rubs on its bore with up to {value}. That is usual below the lift-off "
            "speed; above it, the bearing is overloaded."
        )
        coarse = (
            f"The film thins to {{value}}, which {cells} cells resolve only roughly: that figure "
            "may be a third out. A rating at the same load gives it in full."
        )
        limits = (
            *self.limits(setting),
            Limit(CONTACT.name, "above", 0.0, rubs),
            Limit(FILM_MIN.name, "below", self._thinnest_resolved(cells), coarse, about="law"),
        )
        states = tuple(State(name, 1.0, units="1") for name in names)
        return Law(foil_bearing, data, SIGNALS, limits, states, length=clearance, moments=False)

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """The film conducts as if centred, and the foil is as warm as its housing."""
        gap = self.radial_clearance / math.sqrt(1 - self.preload)  # the lobes' harmonic mean
        area = math.pi * self.diameter * self.length
        return gas_film_paths(setting.ambient, area, gap, self.diameter, self.length)

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Self, Setting]:
        """The bore expands with its housing. Shims, bumps and roughness stay as they are."""
        cold, growth = self.radial_clearance, self.diameter / 2 * thermal.closing
        clearance = warm_clearance(cold, growth)
        sizes = {
            "clearance": clearance,
            "diametral_clearance": None,
            "preload": 1 - clearance / (clearance + cold * self.preload / (1 - self.preload)),
            "compliance": self.compliance and self.compliance * cold / clearance,
            "roughness": self.peaks,
            "bump_travel": self.travel,
        }
        gas = setting.ambient.at(thermal.temperatures[FILM])
        return self.model_copy(update=sizes), replace(setting, gas=gas)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """With `duty.radial` along -y, or at the load that leaves `duty.film`."""
        from rotorsim.elements.foil.rating import rate_foil

        return rate_foil(self, setting, duty)
