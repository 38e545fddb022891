"""The keys of a `[damper.NAME]` table, and the geometry that cannot be."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator

from rotorsim.elements.clearance import WithClearance
from rotorsim.elements.element import Mount
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import (
    Angle,
    Damping,
    Kind,
    Length,
    NotNegative,
    Number,
    Positive,
    Pressure,
    Stiffness,
    parse,
    show,
    write,
)
from rotorsim.tribology.oil.damper_film.grid import MAX_HOLES

MAX_LANDS = 16
_VACUUM = -101325.0  # Pa, gauge
_CONDUCTANCE = Kind("seal conductance", "m^2/(s*Pa)")
_NAMED_ENDS = ("open", "sealed", "fed")
_NEAR = 1e-5  # of the diameter; edges this close touch


def _read_end(value: Any) -> str | float:
    if isinstance(value, str) and value.strip().lower() in _NAMED_ENDS:
        return value.strip().lower()
    try:
        if (conductance := parse(value, _CONDUCTANCE)) >= 0:
            return conductance
    except InputError:
        pass
    raise InputError(
        'must be "open", "sealed", "fed", or a seal\'s conductance such as "1e-9 m^2/(s*Pa)"'
    )


End = Annotated[
    str | float,
    PlainValidator(_read_end),
    PlainSerializer(lambda end: end if isinstance(end, str) else write(end, _CONDUCTANCE)),
]


class Band(Part):
    """A ring of the film, with its mid-plane at `at`."""

    at: Length
    length: Annotated[Length, Positive]

    @property
    def edges(self) -> tuple[float, float]:
        return self.at - self.length / 2, self.at + self.length / 2


class Land(Band):
    """One ring of film, with its mid-plane at `at`. Its `ends` are those at low and at high z."""

    ends: tuple[End, End] | None = None


class Groove(Band):
    """A groove all round, beside a land or between two. Its `depth` adds to the clearance."""

    depth: Annotated[Length, Positive]


class Hole(Part):
    """A feed hole into a groove or a land, at `angle` from x toward y. It acts as an orifice."""

    at: Length
    angle: Angle
    diameter: Annotated[Length, Positive]
    discharge_coefficient: Annotated[Number, Positive] = 0.6

    def faults(self) -> Iterator[Fault]:
        if self.discharge_coefficient > 1:
            yield Fault("discharge_coefficient", "must be at most 1; a sharp edge has about 0.6")


class ORing(Part):
    """A radial spring of rubber. Its `loss_factor` holds for motion at the shaft's speed."""

    at: Length
    stiffness: Annotated[Stiffness, Positive]
    damping: Annotated[Damping, NotNegative] = 0.0
    loss_factor: Annotated[Number, NotNegative] = 0.0


class DamperKeys(WithClearance, Mount):
    diameter: Annotated[Length, Positive]
    clearance: Annotated[Length, Positive] | None = None
    diametral_clearance: Annotated[Length, Positive] | None = None
    lands: Annotated[tuple[Land, ...], Field(min_length=1)]
    grooves: tuple[Groove, ...] = ()
    holes: tuple[Hole, ...] = ()
    theory: Literal["short", "long", "finite"] = "short"
    tilt: bool = True
    cavitation: Literal["half", "none", "supply"] | None = None
    supply_pressure: Annotated[Pressure, NotNegative] | None = None
    cavitation_pressure: Pressure | None = None
    fluid_inertia: bool = False
    centering_stiffness: Annotated[Stiffness, NotNegative] = 0.0
    centering_offset: tuple[Length, Length] | None = None
    o_rings: tuple[ORing, ...] = ()
    roughness: Annotated[Length, Positive] | None = None
    wall_stiffness: Annotated[Stiffness, Positive] | None = None

    @property
    def position(self) -> float:
        return sum(land.at for land in self.lands) / len(self.lands)

    @property
    def margin(self) -> float:
        """How far the supply lies above cavitation."""
        return (self.supply_pressure or 0.0) - (self.cavitation_pressure or 0.0)

    @property
    def names_its_feed(self) -> bool:
        return bool(self.holes) or any("fed" in (land.ends or ()) for land in self.lands)

    @property
    def bands(self) -> list[Land | Groove]:
        """Lands and grooves, in their order along z."""
        return sorted([*self.lands, *self.grooves], key=lambda band: band.at)

    def touch(self, low: Band, high: Band) -> bool:
        return abs(high.edges[0] - low.edges[1]) < _NEAR * self.diameter

    def ends_of(self, land: Land) -> tuple[str | float, str | float]:
        """Each is a name or a conductance. An unfed end at a groove is named "groove"."""
        low, high = land.ends or ("sealed" if self.theory == "long" else "open",) * 2
        if low == "open" and any(self.touch(groove, land) for groove in self.grooves):
            low = "groove"
        if high == "open" and any(self.touch(land, groove) for groove in self.grooves):
            high = "groove"
        return low, high

    def faults(self) -> Iterator[Fault]:
        plausible = self.radial_clearance <= self.diameter / 20
        yield from self._film_faults(plausible, "thin", "90 um", self.roughness)
        limits = {
            "lands": MAX_LANDS,
            "grooves": MAX_LANDS,
            "holes": MAX_HOLES,
            "o_rings": MAX_LANDS,
        }
        if over := [key for key, most in limits.items() if len(getattr(self, key)) > most]:
            yield Fault(
                over[0], f"a damper has at most {limits[over[0]]} {over[0]}; split it in two"
            )
            return
        yield from self._layout_faults()
        yield from self._theory_faults()
        if not _VACUUM <= (self.cavitation_pressure or 0.0) <= 0:
            cure = "must lie between -1.01325 bar (vacuum) and 0 (ambient), as it is gauge"
            yield Fault("cavitation_pressure", cure)
        if self.cavitation == "supply" and self.supply_pressure is self.cavitation_pressure is None:
            yield Fault("supply_pressure", 'is missing; add it, or set cavitation = "half"')
        elif self.holes and self.supply_pressure is None:
            yield Fault("supply_pressure", "is missing; the feed holes need it")
        if self.centering_offset and not self.centering_stiffness:
            yield Fault("centering_offset", "needs a spring; add centering_stiffness")

    def _layout_faults(self) -> Iterator[Fault]:
        for low, high in pairwise(self.bands):
            key = "lands" if isinstance(low, Land) and isinstance(high, Land) else "grooves"
            places = f"{show(low.at, 'm')} and {show(high.at, 'm')}"
            if high.edges[0] < low.edges[1] and not self.touch(low, high):
                yield Fault(key, f"those centred at {places} overlap; move or shorten one")
            elif key == "grooves" and self.touch(low, high):
                sides = ((low, 1), (high, 0))
                ends = [
                    band.ends[side] for band, side in sides if isinstance(band, Land) and band.ends
                ]
                if any(end not in ("open", "fed") for end in ends):
                    yield Fault(
                        "lands", f'a seal stands between {places}, at a groove; write "open"'
                    )
        for index, groove in enumerate(self.grooves):
            if not any(self.touch(land, groove) or self.touch(groove, land) for land in self.lands):
                span = " to ".join(show(edge, "m") for edge in groove.edges)
                yield Fault(
                    f"grooves.{index}", f"reaches from {span}, and touches no land; move it"
                )
            if groove.depth > self.diameter / 4:
                yield Fault(f"grooves.{index}.depth", 'is too deep; check the unit, as in "0.5 mm"')
        for index, hole in enumerate(self.holes):
            yield from self._hole_faults(f"holes.{index}", hole, self.holes[:index])

    def _hole_faults(self, key: str, hole: Hole, earlier: tuple[Hole, ...]) -> Iterator[Fault]:
        def room(band: Band) -> float:
            """A hole may be wider than its groove, but must fit within a land."""
            return band.length / 2 - isinstance(band, Land) * hole.diameter / 2

        if hole.diameter > self.diameter / 4:
            yield Fault(f"{key}.diameter", 'is too wide; check the unit, as in "1.5 mm"')
        elif not any(abs(hole.at - band.at) <= room(band) for band in self.bands):
            yield Fault(
                f"{key}.at", "opens into no groove, and does not fit within a land; move it"
            )
        for other in earlier:
            around = math.remainder(hole.angle - other.angle, math.tau) * self.diameter / 2
            if math.hypot(around, hole.at - other.at) < (hole.diameter + other.diameter) / 2:
                yield Fault(key, "overlaps another hole; move one")

    def _theory_faults(self) -> Iterator[Fault]:
        usual = "sealed" if self.theory == "long" else "open"
        features = [key for key in ("grooves", "holes") if getattr(self, key)]
        features += ["lands"] * any(end != usual for land in self.lands for end in land.ends or ())
        if features and self.theory == "long":
            yield Fault(features[0], 'long theory has only sealed lands; set theory = "finite"')
        features += [key for key in ("o_rings", "centering_offset") if getattr(self, key)]
        if features and not self.tilt:
            yield Fault(
                "tilt",
                "the mid-plane law has no ends, grooves, holes, O-rings or offset; remove it",
            )
