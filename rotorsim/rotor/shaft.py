"""The `shaft` table."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from typing import Annotated, Literal

from pydantic import Field

from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Count, Force, Length, NotNegative, Positive, Time, show

MAX_ELEMENTS = 2000
MAX_MODES = 2 * MAX_ELEMENTS  # as many as the finest mesh has


class Tube(Part):
    """A round cross-section, which tapers if its far end is given."""

    diameter: Annotated[Length, Positive]
    bore: Annotated[Length, NotNegative] = 0.0
    diameter_end: Annotated[Length, Positive] | None = None
    bore_end: Annotated[Length, NotNegative] | None = None
    material: str | None = None

    def faults(self) -> Iterator[Fault]:
        for share, key in ((0, "bore"), (1, "bore" if self.bore_end is None else "bore_end")):
            diameter, bore = self.diameters(share)
            if bore >= diameter:
                yield Fault(key, "the bore is as wide as the shaft or wider; make it smaller")
                break

    def diameters(self, share: float) -> tuple[float, float]:
        """Outer diameter and bore at a share of the way along."""
        diameter_end = self.diameter_end or self.diameter
        bore_end = self.bore if self.bore_end is None else self.bore_end
        return (
            (1 - share) * self.diameter + share * diameter_end,
            (1 - share) * self.bore + share * bore_end,
        )

    def area(self, share: float) -> float:
        diameter, bore = self.diameters(share)
        return math.pi * (diameter**2 - bore**2) / 4

    def second_moment(self, share: float) -> float:
        """About a diameter."""
        diameter, bore = self.diameters(share)
        return math.pi * (diameter**4 - bore**4) / 64


class Section(Tube):
    """A length of shaft. `sleeves` are further tubes that bend with it."""

    length: Annotated[Length, Positive]
    elements: Annotated[Count, Positive] | None = None
    sleeves: tuple[Tube, ...] = ()
    #: Through the section and its sleeves together. Tension is positive, and stiffens it.
    axial_force: Force = 0.0

    @property
    def tubes(self) -> tuple[Tube, ...]:
        return (self, *self.sleeves)


class Shaft(Part):
    """Sections end to end, from z = 0."""

    model: Literal["beam", "rigid", "massless"] = "beam"
    material: str = "steel"
    sections: Annotated[tuple[Section, ...], Field(min_length=1)]
    shear: bool = True
    rotary_inertia: bool = True
    gyroscopic: bool = True
    stiffness_damping: Annotated[Time, NotNegative] = 0.0
    #: Whether it stretches in a run too, as it does in linear analyses.
    stretch: bool = False
    #: Whether a run damps the modes that are far too fast to matter, which would only slow it.
    damp_fast_modes: bool = True
    #: Keep at least this many bending modes in each plane.
    modes: Annotated[Count, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        if (self.modes or 0) > MAX_MODES:
            yield Fault(
                "modes", f"is over the limit of {MAX_MODES}; ask for fewer, or leave it out"
            )
        if self.stretch and self.model != "beam":
            yield Fault("stretch", 'needs a shaft with mass and stiffness; set model = "beam"')
        if (count := sum(section.elements or 1 for section in self.sections)) > MAX_ELEMENTS:
            limit = f"the limit of {MAX_ELEMENTS:,}"
            yield Fault("sections", f"{count:,} shaft elements are over {limit}; use fewer")
            return
        # A sliver is so stiff that round-off swamps its neighbours; without shear, far sooner.
        least = (1e-8 if self.shear else 1e-4) * self.length
        for index, section in enumerate(self.sections):
            if section.length / (section.elements or 1) < least:
                yield Fault(
                    f"sections.{index}.length",
                    f"gives an element under {show(least, 'm')}, too short beside this shaft; "
                    "merge it with a neighbour, or use fewer elements",
                )

    @property
    def ends(self) -> list[float]:
        """Where each section begins, and where the last one ends."""
        return [0.0, *accumulate(section.length for section in self.sections)]

    @property
    def length(self) -> float:
        return self.ends[-1]

    def automatically_meshed(self) -> "Shaft":
        """Without the sections' own counts of elements."""
        sections = tuple(each.model_copy(update={"elements": None}) for each in self.sections)
        return self.model_copy(update={"sections": sections})

    def section_at(self, z: float) -> tuple[Section, float]:
        """The one nearest to z, and the share of the way along it."""
        ends = self.ends
        section = self.sections[index := bisect_left(ends[1:-1], z)]
        return section, min(max((z - ends[index]) / section.length, 0.0), 1.0)

    def diameter_at(self, z: float) -> float:
        """The outer one, at the point of the shaft that is nearest to z."""
        return self.tube_at(z)[0]

    def tube_at(self, z: float) -> tuple[float, float, str]:
        """That diameter, the narrowest bore there, and the material of the outermost tube."""
        section, share = self.section_at(z)
        outer = max(section.tubes, key=lambda tube: tube.diameters(share)[0])
        bore = min(tube.diameters(share)[1] for tube in section.tubes)
        return outer.diameters(share)[0], bore, outer.material or self.material
