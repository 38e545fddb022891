"""`type = "pinned"` and `"clamped"`: exact constraints, not stiff springs."""

from typing import ClassVar, Literal

from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.element import Bearing, Grip, Setting
from rotorsim.elements.law import Law, kernel
from rotorsim.elements.port import TILT_X, TILT_Y, X, Y, Z
from rotorsim.elements.registry import register
from rotorsim.outputs.signals import LOSS_POWER


@kernel(layout("unused"), derivatives=True)
def rigid_support(_: Record, port: Record) -> None:
    """The solver works out a held motion's reaction, and nothing is lost."""
    port.signal[0] = 0.0


@register
class RigidSupport(Bearing):
    """A pin holds the shaft's position. A clamp holds its slope too. Both let it spin."""

    is_linear: ClassVar[bool] = True

    type: Literal["pinned", "clamped"]
    holds_axially: bool = True

    def grip(self) -> Grip:
        return Grip(
            radial=(self.position,),
            tilt=self.type == "clamped",
            thrust=("+z", "-z") if self.holds_axially else (),
        )

    def law(self, setting: Setting) -> Law:
        axial = (Z,) if self.holds_axially else ()
        tilts = (TILT_X, TILT_Y) if self.type == "clamped" else ()
        held = (X, Y, *axial, *tilts)
        return Law(
            rigid_support, rigid_support.data(), (LOSS_POWER,), held=held, moments=bool(tilts)
        )
