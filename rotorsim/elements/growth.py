"""A journal that its own spin stretches, which narrows a gas bearing's clearance."""

from collections.abc import Iterator
from typing import Annotated

from rotorsim.elements.clearance import RadialFilm
from rotorsim.elements.element import Setting
from rotorsim.input.schema import Fault
from rotorsim.input.units import Length, NotNegative, show
from rotorsim.properties.materials import BUNDLED_MATERIALS, Material

_MARKED = 0.1  # of the clearance; assumed


def tube_growth(material: Material, diameter: float, bore: float) -> float:
    """What the outer radius of a free tube gains, over the square of its speed in rad/s.

    It is the same for a thin disc and for a long tube with free ends.
    """
    poisson = material.poisson_ratio
    squares = (1 - poisson) * diameter**2 + (3 + poisson) * bore**2
    return material.density * diameter * squares / (32 * material.youngs_modulus)


class GrowingJournal(RadialFilm):
    """A gas journal, with the keys of its growth. Bore and material are by default the shaft's."""

    #: Left out, it is false, with a warning where that matters.
    centrifugal_growth: bool | None = None
    journal_bore: Annotated[Length, NotNegative] | None = None
    journal_material: str | None = None

    def squeeze_time(self, setting: Setting) -> float:
        """Half of it, times the speed, is the bearing number."""
        gas = setting.ambient
        return 3 * gas.viscosity / gas.pressure * (self.diameter / self.radial_clearance) ** 2

    def growth(self, setting: Setting) -> float:
        """What the radial clearance loses, over the square of the speed. Zero if left out."""
        return self._stretch(setting) if self.centrifugal_growth else 0.0

    def growth_faults(self, setting: Setting) -> Iterator[Fault]:
        """For `faults_in`."""
        given = [key for key in ("journal_bore", "journal_material") if vars(self)[key] is not None]
        if given and self.centrifugal_growth is None:
            yield Fault(given[0], "only sets the journal's growth; add centrifugal_growth = true")
        elif self.centrifugal_growth and self._bore(setting) >= self.diameter:
            whose = "is" if self.journal_bore else "is missing, and the shaft's bore is"
            yield Fault("journal_bore", f"{whose} as wide as the journal; give a smaller one")

    def growth_notes(self, setting: Setting, speed: float) -> Iterator[str]:
        """For `notes`, at the top speed."""
        gained = self._stretch(setting) * speed**2
        grows = (
            f"At {show(abs(speed), 'rad/s')} the journal's radius grows by "
            f"{show(float(f'{gained:.2g}'), 'm')}, in a clearance of "
            f"{show(self.radial_clearance, 'm')}"
        )
        if self.centrifugal_growth is None and gained > _MARKED * self.radial_clearance:
            yield (
                f"{grows}, and that is left out. Set centrifugal_growth = true, or false if the "
                "clearance is that of the running bearing."
            )
        elif self.centrifugal_growth and gained >= self.radial_clearance:
            yield f"{grows}: it closes the clearance. Widen that, or thicken the journal's wall."

    def _bore(self, setting: Setting) -> float:
        return setting.shaft_bore if self.journal_bore is None else self.journal_bore

    def _stretch(self, setting: Setting) -> float:
        name = self.journal_material or setting.shaft_material
        material = setting.materials.get(name) or BUNDLED_MATERIALS["steel"]
        return tube_growth(material, self.diameter, min(self._bore(setting), self.diameter))
