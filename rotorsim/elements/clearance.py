"""What parts with a radial clearance share: its two keys, their check, and a radial duty."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Self

from rotorsim.elements.element import Duty
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Length, Positive


class WithClearance(Part):
    """A table with both keys. It declares them itself, as their bounds and places differ."""

    if TYPE_CHECKING:
        clearance: float | None = None
        diametral_clearance: float | None = None

    @property
    def radial_clearance(self) -> float:
        return self.clearance or (self.diametral_clearance or 0.0) / 2

    @property
    def _clearance_key(self) -> str:
        return "clearance" if self.clearance else "diametral_clearance"

    def with_clearance(self, clearance: float, **others: Any) -> Self:
        changes = {"clearance": clearance, "diametral_clearance": None, **others}
        return self.model_copy(update=changes)

    def _film_faults(
        self, plausible: bool, film: str, example: str, roughness: float | None = None
    ) -> Iterator[Fault]:
        """The first fault of a film's clearance, or else of its roughness."""
        if self.clearance and self.diametral_clearance:
            yield Fault(
                "diametral_clearance", "says the same as clearance; give either, but only one"
            )
        elif not self.radial_clearance:
            yield Fault("clearance", "is missing; add it, or diametral_clearance")
        elif not plausible:
            cure = f'check the unit, as in "{example}"'
            yield Fault(self._clearance_key, f"is no {film} film at this diameter; {cure}")
        elif roughness and roughness > self.radial_clearance / 10:
            yield Fault("roughness", 'must be under a tenth of the clearance, such as "0.5 um"')


class RadialFilm(WithClearance):
    """The size of a film around a journal."""

    diameter: Annotated[Length, Positive]
    length: Annotated[Length, Positive]
    clearance: Annotated[Length, Positive] | None = None
    diametral_clearance: Annotated[Length, Positive] | None = None

    @property
    def size(self) -> tuple[float, float, float]:
        return self.diameter, self.length, self.radial_clearance

    def _oil_film_faults(self, film: str, roughness: float | None = None) -> Iterator[Fault]:
        plausible = 1e-6 < self.radial_clearance / self.diameter <= 0.05
        yield from self._film_faults(plausible, film, "20 um", roughness)
        if not 0.01 - 1e-15 <= self.length / self.diameter <= 100 + 1e-12:
            yield Fault("length", "must lie between 0.01 and 100 diameters; check the unit")


def require_radial(duty: Duty, part: str, at_rest: str = "") -> None:
    """Refuse what no radial film can be rated at. `at_rest` says why this one needs a speed."""
    duty.refuse("axial", because=f"a {part} carries no thrust")
    if at_rest and not duty.speed:
        raise InputError(f"{at_rest}; give a speed with --speed")
    if duty.film is not None and duty.radial is not None:
        raise InputError("give --film or --radial, not both: each follows from the other")
