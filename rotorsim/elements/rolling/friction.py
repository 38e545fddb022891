"""The `friction` table of a rolling bearing."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from rotorsim.compiled.memory import Record, record
from rotorsim.elements.rolling.friction_kernel import FRICTION, PARTS, SKF
from rotorsim.input.schema import Fault, Part, suggest
from rotorsim.input.units import Length, NotNegative, Number, Positive, Pressure, show
from rotorsim.properties.oil import Oil
from rotorsim.tribology.rolling import skf
from rotorsim.tribology.rolling.friction import load_factors
from rotorsim.tribology.rolling.life import static_factors

# Each row is for a deep groove, an angular contact and a roller. Table 2.3 of Sarovec (2017) gives
# the lubrication factors; where it has a range, the middle is taken.
_LUBRICATION_FACTORS = {
    "grease": (1.4, 2.0, 0.8),
    "oil-air": (1.0, 1.7, 2.15),
    "bath": (2.0, 3.3, 3.1),
    "jet": (4.0, 6.6, 3.1),
}
_COEFFICIENTS = {
    "coulomb-viscous": (0.0015, 0.002, 0.0011),
    "palmgren": (0.0005, 0.001, 0.0003),
    "skf": (0.05, 0.05, 0.02),
    "contacts": (0.0, 0.0, 0.0),
}
_PALMGREN_EXPONENTS = (0.55, 0.33, 0.0)
_USED_BY = {
    "coefficient": ("coulomb-viscous",),
    "lubrication_factor": ("coulomb-viscous", "palmgren"),
    **dict.fromkeys(("load_factor", "load_rule"), ("palmgren",)),
    **dict.fromkeys(("full_film_friction", "drag_factor", "series", "seal_diameter"), ("skf",)),
    **dict.fromkeys(("oil_fraction", "eyring_stress", "limiting_friction"), ("contacts",)),
}
# Assumed ranges of the catalogue models.
_FASTEST = 1e6  # rpm times mm of pitch diameter
_THINNEST, _THICKEST = 2.0, 250.0  # mm^2/s


class Size(NamedTuple):
    """What the catalogue models need of a bearing."""

    line_contact: bool
    bore: float
    outer_diameter: float
    width: float
    shoulder_diameter: float
    static_rating: float


class Friction(Part):
    """How the friction torque is found. A factor left out follows the kind of bearing."""

    model: Literal["coulomb-viscous", "palmgren", "skf", "contacts"] = "coulomb-viscous"
    lubrication: Literal["oil-air", "grease", "bath", "jet"] | None = None
    coefficient: Annotated[Number, NotNegative] | None = None
    lubrication_factor: Annotated[Number, NotNegative] | None = None
    #: Palmgren's z.
    load_factor: Annotated[Number, NotNegative] | None = None
    #: How an angular-contact bearing's thrust enters Palmgren's load torque.
    load_rule: Literal["axial", "contact-angle"] | None = None
    full_film_friction: Annotated[Number, NotNegative] | None = None
    #: SKF's V_M, which its catalogue draws against the oil level.
    drag_factor: Annotated[Number, NotNegative] | None = None
    series: str | None = None
    seal_diameter: Annotated[Length, Positive] | None = None
    #: The share of the space between the balls that oil fills.
    oil_fraction: Annotated[Number, NotNegative] | None = None
    eyring_stress: Annotated[Pressure, Positive] | None = None
    #: The oil's limiting shear stress over the pressure.
    limiting_friction: Annotated[Number, Positive] | None = None

    def faults(self) -> Iterator[Fault]:
        if self.series is not None and self.series not in skf.DEEP_GROOVE_SERIES:
            yield Fault(
                "series", f"is no deep-groove series; {suggest('', skf.DEEP_GROOVE_SERIES)}"
            )
        if (self.oil_fraction or 0.0) > 1:
            yield Fault("oil_fraction", "must be at most 1; a jet leaves about 0.03")
        if (self.limiting_friction or 0.0) > 0.3:
            yield Fault("limiting_friction", "must be at most 0.3; a mineral oil has about 0.08")
        if not 1e5 <= (self.eyring_stress or 1e5) <= 1e8:
            yield Fault("eyring_stress", 'must lie from 0.1 to 100 MPa, such as "5 MPa"')
        if (self.drag_factor or 0.0) > 0.01:
            yield Fault("drag_factor", "is too large; a drowned ball bearing has about 0.0012")
        if (self.full_film_friction or 0.0) > skf.BOUNDARY_FRICTION:
            yield Fault("full_film_friction", "must be at most 0.15; mineral oil has 0.05")

    def notes(self, oil: Oil, angle: float, pitch_diameter: float, speed: float) -> Iterator[str]:
        for key, models in _USED_BY.items():
            if getattr(self, key) is not None and self.model not in models:
                yield f"friction.{key} is not used by the {self.model} model"
        if self.model in ("coulomb-viscous", "contacts"):
            return
        outside = f"the {self.model} friction model is outside its range"
        if (limit := _FASTEST * math.pi / 30 / (1e3 * pitch_diameter)) < speed:
            yield f"{outside} above {show(limit, 'rad/s')}; take the loss there as a rough guess"
        if not _THINNEST <= (viscosity := 1e6 * oil.viscosity / oil.density) <= _THICKEST:
            yield f"{outside}: oil of {viscosity:.3g} mm^2/s, not {_THINNEST:g} to {_THICKEST:g}"
        if self.model == "skf" and 0 < angle < math.radians(30):
            yield (
                f"{outside}: its constants are for standard bearings near 40 deg, "
                f"not for a precision bearing of {show(angle, 'rad')}"
            )
        if self.model == "skf" and self._flooded and self.drag_factor is None:
            yield f"the drag of the oil {self.lubrication} is left out; give friction.drag_factor"

    def data(
        self,
        oil: Oil,
        contact_angle: float,
        pitch_diameter: float,
        seals: float,
        size: Size | None = None,
    ) -> Record:
        """`seals` is their torque by Palmgren, and zero for an open bearing.

        Without a `size`, only the coulomb-viscous model of a ball bearing is known.
        """
        kind = skf.ANGULAR_CONTACT if contact_angle else skf.DEEP_GROOVE
        kind = skf.ROLLER if size and size.line_contact else kind
        given = dict(
            zip(
                PARTS,
                (self.coefficient, self.load_factor, self.full_film_friction, None),
                strict=True,
            )
        )[self.model]
        factors = load_factors if self.model == "coulomb-viscous" else static_factors
        radial_factor, axial_factor = (1.0, 0.0) if kind == skf.ROLLER else factors(contact_angle)
        usual = _LUBRICATION_FACTORS[self.lubrication or "oil-air"][kind]
        radial_weight, thrust_weight = self._palmgren_weights(kind, contact_angle)
        data = record(
            FRICTION,
            model=list(PARTS).index(self.model),
            coefficient=_COEFFICIENTS[self.model][kind] if given is None else given,
            lubrication_factor=usual
            if self.lubrication_factor is None
            else self.lubrication_factor,
            radial_factor=radial_factor,
            axial_factor=axial_factor,
            seal_torque=seals,
            viscosity=oil.viscosity / oil.density,
            pitch_diameter=pitch_diameter,
            load_exponent=_PALMGREN_EXPONENTS[kind],
            radial_weight=radial_weight,
            thrust_weight=thrust_weight,
        )
        if size:
            data.static_rating, data["skf"] = size.static_rating, self._skf_data(kind, size)
        if size and seals and self.model == "skf":
            diameter = 1e3 * (self.seal_diameter or size.shoulder_diameter)
            data.seal_torque = 1e-3 * skf.seal_torque(kind, diameter, 1e3 * size.outer_diameter)
        return data

    def _palmgren_weights(self, kind: int, contact_angle: float) -> tuple[float, float]:
        """Of the radial and the axial force in the load torque's F, which is never below Fr."""
        if kind != skf.ANGULAR_CONTACT:
            return (-0.1, 3.0) if kind == skf.DEEP_GROOVE else (1.0, 0.0)
        if self.load_rule == "contact-angle":
            return -0.1, 0.9 / math.tan(max(contact_angle, math.radians(15)))
        return 0.0, 1.0  # Prochazka (2019), below (25)

    @property
    def _flooded(self) -> bool:
        return self.lubrication in ("bath", "jet")

    def _skf_data(self, kind: int, size: Size) -> Record:
        deep_groove = skf.DEEP_GROOVE_SERIES[self.series or "62"]
        constants = (deep_groove, skf.ANGULAR_CONTACT_CONSTANTS, skf.ROLLER_CONSTANTS)[kind]
        rings = 1e3 * size.bore, 1e3 * size.outer_diameter
        drag = skf.drag_constant(kind, constants.kz, *rings, 1e3 * size.width)
        replenishment = 3e-8 if self._flooded else 6e-8
        return record(
            SKF,
            **constants._asdict(),
            family=kind,
            mean_diameter=sum(rings) / 2,
            starvation=skf.starvation_constant(replenishment, constants.kz, *rings),
            drag=(self.drag_factor or 0.0) * drag,
        )
