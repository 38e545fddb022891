"""The `[damper.NAME]` table: its keys, its checks, and the law that they make."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from rotorsim.arrays import Array
from rotorsim.elements.clearance import WithClearance
from rotorsim.elements.damper.kernels import FULL, HALF, SUPPLIED, kernel_for
from rotorsim.elements.damper.lands import ECCENTRICITY, MAX_LANDS, SIGNALS
from rotorsim.elements.damper.orbit import coefficients, rate_orbit
from rotorsim.elements.element import Duty, Element, Grip, Mount, Setting
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, film_paths, warm_clearance
from rotorsim.elements.journal.thinning import squeezed_film_limit
from rotorsim.elements.law import Law
from rotorsim.elements.port import MOTIONS, TILT_X, TILT_Y, X, Y
from rotorsim.elements.protocols import Orbit
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault, Part
from rotorsim.input.units import Length, NotNegative, Positive, Pressure, Stiffness, show
from rotorsim.outputs.signals import LOSS_POWER, Limit, Rating
from rotorsim.properties.oil import Oil
from rotorsim.tribology.oil.squeeze_finite import TOP_ECCENTRICITY
from rotorsim.tribology.wall import CREEP_SPEED, ONSET, WALL_MODULUS

_VACUUM = -101325.0  # Pa, gauge
# Assumed: the roughness of both surfaces together, and at most this share of the clearance.
_ROUGHNESS, _ROUGHNESS_SHARE = 0.5e-6, 0.0125

_ON_ITS_WALL = (
    "The damper is on its wall (eccentricity {value}), where it rubs and no longer cushions the "
    "rotor. Try a centring spring, less unbalance or another clearance."
)


class Land(Part):
    """One ring of film, with its mid-plane at `at`."""

    at: Length
    length: Annotated[Length, Positive]


class Damper(WithClearance, Mount):
    """A squeeze film between a housing and an `outer` one, or ground. Pressures are gauge."""

    needs_oil: ClassVar[bool] = True

    diameter: Annotated[Length, Positive]
    clearance: Annotated[Length, Positive] | None = None
    diametral_clearance: Annotated[Length, Positive] | None = None
    lands: Annotated[tuple[Land, ...], Field(min_length=1)]
    theory: Literal["short", "long", "finite"] = "short"
    cavitation: Literal["half", "none", "supply"] | None = None
    supply_pressure: Annotated[Pressure, NotNegative] | None = None
    cavitation_pressure: Pressure | None = None
    fluid_inertia: bool = False
    centering_stiffness: Annotated[Stiffness, NotNegative] = 0.0
    roughness: Annotated[Length, Positive] | None = None
    wall_stiffness: Annotated[Stiffness, Positive] | None = None

    @property
    def position(self) -> float:
        return sum(land.at for land in self.lands) / len(self.lands)

    def grip(self) -> Grip:
        return Grip(radial=tuple(land.at for land in self.lands))

    def faults(self) -> Iterator[Fault]:
        plausible = self.radial_clearance <= self.diameter / 20
        yield from self._film_faults(plausible, "thin", "90 um", self.roughness)
        if len(self.lands) > MAX_LANDS:
            yield Fault("lands", f"a damper has at most {MAX_LANDS} lands; split it in two")
        for low, high in pairwise(sorted(self.lands, key=lambda land: land.at)):
            if high.at - low.at < (low.length + high.length) / 2 * (1 - 1e-9):
                places = f"{show(low.at, 'm')} and {show(high.at, 'm')}"
                yield Fault("lands", f"those centred at {places} overlap; move or shorten one")
        if not _VACUUM <= (self.cavitation_pressure or 0.0) <= 0:
            cure = "must lie between -1.01325 bar (vacuum) and 0 (ambient), as it is gauge"
            yield Fault("cavitation_pressure", cure)
        if self.cavitation == "supply" and self.supply_pressure is self.cavitation_pressure is None:
            yield Fault("supply_pressure", 'is missing; add it, or set cavitation = "half"')

    def notes(self, setting: Setting) -> Iterator[str]:
        if self._margin and self.cavitation == "half":
            yield (
                "The supply and cavitation pressures decide where the film cavitates, in place "
                'of cavitation = "half". Set cavitation = "supply" to confirm that.'
            )
        if self._margin and self.cavitation == "none":
            yield 'With cavitation = "none" the supply and cavitation pressures have no effect.'
        reynolds = self._reynolds_number(setting.oil, setting.top_speed) if setting.oil else 0.0
        if reynolds > 1 and not self.fluid_inertia:
            yield (
                f"Fluid inertia is left out, but the squeeze Reynolds number reaches "
                f"{reynolds:.3g}, where the oil's inertia force is about {reynolds / 10:.0%} of "
                "its damping force. Set fluid_inertia = true to see what it changes."
            )
        ratios = [round(land.length / self.diameter, 9) for land in self.lands]
        if self.theory == "short" and (ratio := max(ratios)) > 0.5:
            excess = ratio**2 / (3 * _open_end_share(ratio)) - 1
            yield (
                f"At L/D = {ratio:.3g} short theory overstates the damping by {excess:.0%} or "
                'more. Set theory = "finite".'
            )
        if self.theory == "long" and (ratio := min(ratios)) < 10:
            yield (
                f"At L/D = {ratio:.3g} long theory holds only with sealed ends. Open ends leave "
                f'{_open_end_share(ratio):.1%} of its damping; for them set theory = "finite".'
            )

    def law(self, setting: Setting) -> Law:
        law = self._law_of(self.lands, setting.lubricant)
        if setting.heat_balanced:
            return law
        return replace(law, limits=(*law.limits, self._thinning_limit(setting.lubricant)))

    def heat_paths(self, setting: Setting, speed: float) -> HeatPaths:
        """Nothing turns in it, so it loses nothing at rest and drags no oil through."""
        size = self.diameter, sum(land.length for land in self.lands), self.radial_clearance
        return replace(film_paths(setting.lubricant, 0.0, *size), sources={})

    def warmed(self, setting: Setting, thermal: ThermalState) -> tuple[Element, Setting]:
        clearance = warm_clearance(self.radial_clearance, self.diameter / 2 * thermal.closing)
        oil = setting.lubricant.at(thermal.temperatures[FILM])
        return self.with_clearance(clearance), replace(setting, oil=oil)

    def rate(self, setting: Setting, duty: Duty) -> Rating:
        """On a centred circular orbit at `duty.speed`, sized by the thinnest film or the load."""
        reynolds = self._reynolds_number(setting.lubricant, duty.speed)
        law = self.law(replace(setting, heat_balanced=False))
        return rate_orbit(law, duty, self.centering_stiffness, reynolds)

    def orbit_coefficients(
        self, setting: Setting, orbit: Orbit, whirl_speed: float
    ) -> tuple[Array, Array, Array]:
        """Port stiffness, damping and mass that match each land's force on a circular orbit."""
        if isinstance(orbit, tuple):
            offsets = (orbit[0] + orbit[1] * (land.at - self.position) for land in self.lands)
            sizes = [abs(offset) / self.radial_clearance for offset in offsets]
        elif 0 <= orbit < 1 and math.isfinite(whirl_speed):
            sizes = [orbit] * len(self.lands)
        else:
            raise InputError("an orbit needs an eccentricity from 0 to below 1, and a finite speed")
        laws = (self._law_of([land], setting.lubricant) for land in self.lands)
        by_land = np.array(
            [coefficients(*each, whirl_speed) for each in zip(laws, sizes, strict=True)]
        )
        stiffness, damping = (self._at_port(self.lands, values) for values in by_land.T)
        return stiffness, damping, 0 * damping

    def steady_grip(self) -> Grip:
        return Grip(radial=tuple(land.at for land in self.lands if self.centering_stiffness))

    @property
    def _margin(self) -> float:
        """How far the supply lies above cavitation."""
        return (self.supply_pressure or 0.0) - (self.cavitation_pressure or 0.0)

    @property
    def _extent(self) -> int:
        return FULL if self.cavitation == "none" else SUPPLIED if self._margin else HALF

    def _reynolds_number(self, oil: Oil, whirl_speed: float) -> float:
        return oil.density * abs(whirl_speed) * self.radial_clearance**2 / oil.viscosity

    def _law_of(self, lands: Sequence[Land], oil: Oil) -> Law:
        clearance, radius = self.radial_clearance, self.diameter / 2
        lengths = np.array([land.length for land in lands])
        flow_path = lengths if self.theory == "short" else np.full(len(lands), radius)
        pressure_unit = oil.viscosity * (flow_path / clearance) ** 2
        roughness = (self.roughness or min(_ROUGHNESS, _ROUGHNESS_SHARE * clearance)) / clearance
        floor = max(roughness, 1 - TOP_ECCENTRICITY)
        whole_length = sum(land.length for land in self.lands)
        wall_modulus = self.wall_stiffness / whole_length if self.wall_stiffness else WALL_MODULUS
        kernel = kernel_for(self.theory, self._extent)
        data = kernel.data(
            clearance=clearance,
            lands=len(lands),
            offset=[land.at - self.position for land in lands],
            scale=pressure_unit * radius * lengths,
            extent=self._extent,
            margin=-(self.cavitation_pressure or 0.0) / pressure_unit,
            drop=(self.supply_pressure or 0.0) / pressure_unit,
            spring=self.centering_stiffness / len(self.lands) * clearance,
            roughness=roughness,
            floor=floor,
            wall=wall_modulus * lengths * clearance,
            creep=CREEP_SPEED / clearance,
            **({"table": self._tables(lands)} if self.theory == "finite" else {}),
        )
        on_wall = Limit(ECCENTRICITY.name, "above", 1 - ONSET * floor, _ON_ITS_WALL)
        mass = self._at_port(lands, np.array([self._added_mass(land, oil) for land in lands]))
        return Law(kernel, data, SIGNALS, (on_wall,), length=clearance, mass=mass)

    def _thinning_limit(self, oil: Oil) -> Limit:
        """The supply drives Poiseuille's flow through each open land, and none past seals."""
        clearance, lengths = self.radial_clearance, [land.length for land in self.lands]
        drive = 0.0 if self.theory == "long" else self.supply_pressure or 0.0
        ease = math.pi * self.diameter * clearance**3 / (12 * oil.viscosity)
        flow = sum(drive * ease / length for length in lengths)
        cure = "Use a heat balance, with the damper's mean loss as its thermal.heat_input."
        size = self.diameter, sum(lengths), clearance
        return squeezed_film_limit(LOSS_POWER.name, oil, size, flow, cure)

    def _tables(self, lands: Sequence[Land]) -> Array:
        from rotorsim.tribology.oil.squeeze_tables import finite_film_table

        share = (self.supply_pressure or 0.0) / self._margin if self._extent == SUPPLIED else None
        return np.array([finite_film_table(land.length / self.diameter, share) for land in lands])

    def _added_mass(self, land: Land, oil: Oil) -> float:
        """Of a small centred orbit with a parabolic flow profile: rho c^2 / (10 mu) times Ct."""
        if not self.fluid_inertia:
            return 0.0
        radius, ratio = self.diameter / 2, land.length / self.diameter
        sealed = 1.2 * math.pi * oil.density * radius**3 * land.length / self.radial_clearance
        share = {"short": ratio**2 / 3, "long": 1.0, "finite": _open_end_share(ratio)}[self.theory]
        return sealed * share * (0.5 if self._extent == HALF else 1.0)

    def _at_port(self, lands: Sequence[Land], values: Array) -> Array:
        """The port matrix of one isotropic coefficient at each land."""
        levers = np.array([(1.0, land.at - self.position) for land in lands])
        matrix = np.zeros((MOTIONS, MOTIONS))
        for plane in ((X, TILT_X), (Y, TILT_Y)):
            matrix[np.ix_(plane, plane)] = (levers.T * values) @ levers
        return matrix


def _open_end_share(length_ratio: float) -> float:
    """A centred open-ended land's damping over a sealed one's."""
    return 1 - math.tanh(length_ratio) / length_ratio
