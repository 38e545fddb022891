"""The keys of a `foil` bearing, and what makes them impossible."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.clearance import RadialFilm
from rotorsim.elements.element import Bearing, Setting
from rotorsim.elements.foil.kernel import (
    MAX_STRIPS,
    SLOWEST_LOSS,
)
from rotorsim.elements.port import MAX_STATES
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
)

Bedding = Annotated[float, Quantity(Kind("stiffness per area", "N/m^3", ("N/mm^3",)))]

# Assumed: the r.m.s. roughness of both surfaces together, and the bumps' travel in clearances.
_ROUGHNESS, _TRAVEL = 0.5e-6, 3.0
_FEWEST_CELLS, _SOFTEST = 12, 20.0
_BUMP_KEYS = ("bump_pitch", "bump_half_length", "bump_thickness", "bump_material")


class FoilKeys(RadialFilm, Bearing):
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
        plausible = 1e-5 <= clearance / self.diameter <= 0.02
        if faults := list(self._film_faults(plausible, "gas", "25 um")):
            yield from faults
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
