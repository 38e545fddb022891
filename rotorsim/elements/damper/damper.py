"""The squeeze-film damper (SFD) as an element: its law, its warnings, its heat and its rating."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

import numpy as np

from rotorsim.arrays import Array
from rotorsim.elements.damper.film_law import (
    film_coefficients,
    film_law,
    on_orbit,
    orbit_mean,
    pressure_fields,
)
from rotorsim.elements.damper.keys import DamperKeys
from rotorsim.elements.damper.mesh import Mesh
from rotorsim.elements.damper.midplane_law import (
    midplane_coefficients,
    midplane_law,
    open_end_share,
)
from rotorsim.elements.damper.orbit import orbit_motion, orbit_readings, rated_eccentricity
from rotorsim.elements.element import Duty, Element, Grip, Setting
from rotorsim.elements.heat import FILM, HeatPaths, ThermalState, film_paths, warm_clearance
from rotorsim.elements.journal.thinning import squeezed_film_limit
from rotorsim.elements.law import Law
from rotorsim.elements.port import X, Y
from rotorsim.elements.protocols import Orbit
from rotorsim.errors import InputError
from rotorsim.input.schema import Fault
from rotorsim.input.units import show
from rotorsim.outputs.signals import LOSS_POWER, Limit, Rating, Signal
from rotorsim.properties.oil import Oil

_DEEP_GROOVE = 10.0  # clearances
_SLIGHT_PUSH = 1e-3  # of the supply's pressure on the lands' outline


class Damper(DamperKeys):
    """A squeeze film between a housing and an `outer` one, or ground. Pressures are gauge."""

    needs_oil: ClassVar[bool] = True

    def grip(self) -> Grip:
        places = (land.edges if self.tilt else (land.at,) for land in self.lands)
        return Grip(radial=(*(z for own in places for z in own), *(r.at for r in self.o_rings)))

    def steady_grip(self) -> Grip:
        sprung = (land.at for land in self.lands if self.centering_stiffness)
        return Grip(radial=(*sprung, *(ring.at for ring in self.o_rings)))

    def faults(self) -> Iterator[Fault]:
        found = list(super().faults())
        yield from found
        if not found and self.tilt and not Mesh(self).fits:
            yield Fault("lands", "too many are joined by grooves or cut by holes; split the damper")

    def notes(self, setting: Setting) -> Iterator[str]:
        if self.margin and self.cavitation == "half":
            yield (
                "The supply and cavitation pressures decide where the film cavitates, in place "
                'of cavitation = "half". Set cavitation = "supply" to confirm that.'
            )
        if self.margin and self.cavitation == "none" and not self.names_its_feed:
            yield 'With cavitation = "none" the supply and cavitation pressures have no effect.'
        reynolds = self._reynolds_number(setting.oil, setting.top_speed) if setting.oil else 0.0
        if reynolds > 1 and not self.fluid_inertia:
            yield (
                f"Fluid inertia is left out, but the squeeze Reynolds number reaches "
                f"{reynolds:.3g}, where the oil's inertia force is about {reynolds / 10:.0%} of "
                "its damping force. Set fluid_inertia = true to see what it changes."
            )
        yield from self._theory_notes()
        for low, high in pairwise(sorted(self.lands, key=lambda land: land.at)):
            facing = self.ends_of(low)[1], self.ends_of(high)[0]
            if self.touch(low, high) and facing == ("open", "open"):
                yield (
                    f"Two lands touch at {show(low.edges[1], 'm')}, but each is open to the air "
                    "there, so they damp far less than one land of their joint length. Make them "
                    "one land, or put their groove between them."
                )
        if any(
            groove.depth > _DEEP_GROOVE * self.radial_clearance * 1.001 for groove in self.grooves
        ):
            yield (
                f"A groove is over {_DEEP_GROOVE:g} clearances deep. Its oil is taken to flow "
                "through the whole depth, but eddies fill much of a real one, which raises the "
                "pressure. Try that smaller, effective depth too."
            )

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        yield from super().linear_notes(setting)
        if self.holes and not self.steady_grip().radial:
            force = film_law(self, setting.lubricant).evaluate(derivatives=False).force
            area = self.diameter * sum(land.length for land in self.lands)
            if (push := math.hypot(force[X], force[Y])) > _SLIGHT_PUSH * self.margin * area:
                yield (
                    f"it is taken as centred, but its feed holes push it aside with "
                    f"{show(push, 'N')} that no spring holds. Use a run to find where it rides."
                )

    def law(self, setting: Setting) -> Law:
        law = (film_law if self.tilt else midplane_law)(self, setting.lubricant)
        if setting.heat_balanced:
            return law
        return replace(law, limits=(*law.limits, self._thinning_limit(law, setting.lubricant)))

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
        law, oil, whirl = (
            self.law(replace(setting, heat_balanced=False)),
            setting.lubricant,
            abs(duty.speed),
        )

        def coefficients(eccentricity: float) -> tuple[Array, Array, Array]:
            orbit = complex(eccentricity * self.radial_clearance), 0j
            stiffness, damping, mass = self.orbit_coefficients(setting, orbit, whirl)
            return stiffness, damping, mass + law.mass

        eccentricity = rated_eccentricity(coefficients, self.radial_clearance, duty)
        radius = eccentricity * self.radial_clearance
        springs = self.centering_stiffness + sum(ring.stiffness for ring in self.o_rings)
        readings = orbit_readings(coefficients(eccentricity), radius, whirl, springs)
        readings[Signal("reynolds_number", "1", "squeeze Reynolds number")] = self._reynolds_number(
            oil, whirl
        )
        if self.holes or self.centering_offset:
            at_rest = law.evaluate(derivatives=False).force
            for axis, name in ((X, "x"), (Y, "y")):
                about = f"force_steady_{name}", "N", f"steady force when centred, {name}"
                readings[Signal(*about)] = float(at_rest[axis])
        orbit = np.array([radius, 0], complex)
        if not self.tilt:
            return law.rating(on_orbit(law, orbit, whirl), readings)
        rating = law.rating(orbit_mean(law, orbit, whirl), readings)
        return replace(rating, pressure=pressure_fields(self, oil, orbit, whirl))

    def orbit_coefficients(
        self, setting: Setting, orbit: Orbit, whirl_speed: float
    ) -> tuple[Array, Array, Array]:
        """Port stiffness, damping and mass that give its force on a centred circular orbit."""
        if not isinstance(orbit, tuple):
            if not (0 <= orbit < 1 and math.isfinite(whirl_speed)):
                raise InputError(
                    "an orbit needs an eccentricity from 0 to below 1, and a finite speed"
                )
            orbit = complex(orbit * self.radial_clearance), 0j
        least, speed = orbit_motion(self.radial_clearance, 0.0, whirl_speed)
        circle, whirl = np.array(orbit, complex), speed / least
        if np.abs(circle) @ (1, self.diameter) < least:
            circle = np.array([least, 0], complex)
        if whirl_speed < 0:  # its mirror image whirls forward
            circle = circle.conj()
        if self.tilt:
            made_for, law = setting.memo.get(key := (film_law, self.position), (None, None))
            if made_for != (self, setting.oil):  # a search for an orbit asks thousands of times
                law = film_law(self, setting.lubricant)
                setting.memo[key] = (self, setting.oil), law
            return film_coefficients(law, circle, whirl)
        return midplane_coefficients(self, setting.lubricant, circle, whirl)

    def _theory_notes(self) -> Iterator[str]:
        ratios = [round(land.length / self.diameter, 9) for land in self.lands]
        if self.theory == "long" and (ratio := min(ratios)) < 10:
            yield (
                f"At L/D = {ratio:.3g} long theory holds only with sealed ends. Open ends leave "
                f'{open_end_share(ratio):.1%} of its damping; for them set theory = "finite".'
                + " It also overstates the land's own resistance to tilt."
                * self.tilt
            )
        if self.theory == "short" and not Mesh(self).flows_around:
            # A land with one closed end is half of one twice as long.
            vents = (
                sum(end in ("open", "fed") for end in self.ends_of(land)) for land in self.lands
            )
            if (ratio := max(2 * r / n for r, n in zip(ratios, vents, strict=True))) > 0.5:
                excess = ratio**2 / (3 * open_end_share(ratio)) - 1
                yield (
                    f"At L/D = {ratio:.3g} short theory overstates the damping by {excess:.0%} or "
                    'more. Set theory = "finite".'
                )

    def _reynolds_number(self, oil: Oil, whirl_speed: float) -> float:
        return oil.density * abs(whirl_speed) * self.radial_clearance**2 / oil.viscosity

    def _thinning_limit(self, law: Law, oil: Oil) -> Limit:
        """The flow through the centred film cools it."""
        flow = float(law.data.centred_flow) if self.tilt else Mesh(self).even_flow(oil)
        cure = "Use a heat balance, with the damper's mean loss as its thermal.heat_input."
        size = self.diameter, sum(land.length for land in self.lands), self.radial_clearance
        return squeezed_film_limit(LOSS_POWER.name, oil, size, flow, cure)
