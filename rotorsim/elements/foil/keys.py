"""The keys of a `foil` bearing, and what makes them impossible."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.element import Setting
from rotorsim.elements.foil.foundation import OnBumps
from rotorsim.elements.foil.kernel import (
    MAX_STRIPS,
)
from rotorsim.elements.growth import GrowingJournal
from rotorsim.elements.port import MAX_STATES
from rotorsim.input.schema import Fault
from rotorsim.input.units import (
    Count,
    Frequency,
    Length,
    NotNegative,
    Number,
    Positive,
)

# Assumed: the r.m.s. roughness of both surfaces together, and the bumps' travel in clearances.
_ROUGHNESS, _TRAVEL = 0.5e-6, 3.0
_FEWEST_CELLS = 12


class FoilKeys(GrowingJournal, OnBumps):
    lobes: Count | None = None
    preload: Number = 0.0
    suction: bool | None = None
    roughness: Annotated[Length, Positive] | None = None
    friction: Annotated[Number, NotNegative] = 0.1
    whirl_frequency: Annotated[Frequency, Positive] | None = None
    cells: Count | None = None
    strips: Count = 2
    slip: bool = False

    @property
    def film_scale(self) -> float:
        return self.radial_clearance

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

    def knudsen(self, setting: Setting) -> float:
        """Of the clearance, at the ambient pressure. Zero without slip."""
        return setting.ambient.mean_free_path / self.radial_clearance if self.slip else 0.0

    def faults(self) -> Iterator[Fault]:
        clearance = self.radial_clearance
        plausible = 1e-5 <= clearance / self.diameter <= 0.02
        if faults := list(self._film_faults(plausible, "gas", "25 um")):
            yield from faults
        elif not clearance / 250 <= self.peaks <= clearance / 10 and self.roughness:
            yield Fault("roughness", "must lie from 1/250 to 1/10 of the clearance")
        if not 0.1 <= self.length / self.diameter <= 5:
            yield Fault("length", "must lie between 0.1 and 5 diameters; check the unit")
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

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        yield from super().faults_in(setting)
        yield from self.growth_faults(setting)
