"""The keys that herringbone and stepped journals share, and the film that they make."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from rotorsim.compiled.memory import Record
from rotorsim.elements.element import Bearing, Setting
from rotorsim.elements.grooved.kernel import grooved_journal
from rotorsim.elements.growth import GrowingJournal
from rotorsim.elements.turbulence import turbulence_notes
from rotorsim.input.schema import Fault
from rotorsim.input.units import Frequency, Length, NotNegative, Number, Positive
from rotorsim.tribology.gas.grooved_film import Surface, shape_film
from rotorsim.tribology.wall import WALL_MODULUS

_ROUGHNESS = 0.2e-6  # assumed: r.m.s., of two lapped surfaces together
_DEEPEST = 10  # clearances


class GroovedKeys(GrowingJournal, Bearing):
    needs_gas: ClassVar[bool] = True

    rotation: Literal["positive", "negative"] = "positive"
    slip: bool = True
    roughness: Annotated[Length, Positive] | None = None
    friction: Annotated[Number, NotNegative] = 0.1
    whirl_frequency: Annotated[Frequency, Positive] | None = None

    @property
    def sense(self) -> float:
        return 1.0 if self.rotation == "positive" else -1.0

    @property
    def peaks(self) -> float:
        return self.roughness or min(_ROUGHNESS, self.radial_clearance / 30)

    @property
    def resolved(self) -> tuple[float, float]:
        """The thinnest film, in clearances, and the highest bearing number that a run follows."""
        raise NotImplementedError

    def surface(self, fineness: int) -> Surface:
        """On a run's points at a `fineness` of 0, and on more at each higher one."""
        raise NotImplementedError

    def _shape_faults(self, depth: str, **bounds: tuple[float, float]) -> Iterator[Fault]:
        clearance = self.radial_clearance
        plausible = 1e-5 <= clearance / self.diameter <= 0.02
        if faults := list(self._film_faults(plausible, "gas", "8 um", self.roughness)):
            yield from faults
        elif getattr(self, depth) > _DEEPEST * clearance * (1 + 1e-9):
            yield Fault(depth, f'is over {_DEEPEST} clearances; check the unit, as in "15 um"')
        for key, (low, high) in {"friction": (0, 1), **bounds}.items():
            if not low <= getattr(self, key) <= high:
                yield Fault(key, f"must lie from {low:g} to {high:g}")
        if not 0.1 <= self.length / self.diameter <= 5:
            yield Fault("length", "must lie between 0.1 and 5 diameters; check the unit")

    def faults_in(self, setting: Setting) -> Iterator[Fault]:
        return self.growth_faults(setting)

    def notes(self, setting: Setting) -> Iterator[str]:
        yield from self.growth_notes(setting, setting.top_speed)
        if gas := setting.gas:
            yield from turbulence_notes(
                gas, setting.top_speed, self.diameter, self.radial_clearance
            )
            if (number := self.squeeze_time(setting) * setting.top_speed / 2) > self.resolved[1]:
                yield (
                    f"At a bearing number of {number:.3g}, runs and linear analyses resolve this "
                    "film's damping only roughly, and may misplace the onset of whirl. Check it "
                    "against the critical mass of a rating."
                )

    def kernel_data(self, setting: Setting, fineness: int = 0) -> Record:
        clearance = self.radial_clearance
        data = grooved_journal.data(
            radius=self.diameter / 2,
            clearance=clearance,
            squeeze_time=self.squeeze_time(setting),
            unit=setting.ambient.pressure * self.diameter**2 / 2,
            wall=WALL_MODULUS * self.length * clearance,
            friction=self.friction,
            sense=self.sense,
        )
        shape_film(data.film, self.surface(fineness), self.sense)
        data.film.roughness = self.peaks / clearance
        data.film.slip = self.slip * setting.ambient.mean_free_path / clearance
        data.film.growth = self.growth(setting) / clearance * (2 / data.squeeze_time) ** 2
        return data
