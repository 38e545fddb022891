"""The contact of a damper with its bore, which both of its laws share."""

from rotorsim.elements.damper.keys import DamperKeys
from rotorsim.elements.damper.signals import ECCENTRICITY
from rotorsim.outputs.signals import Limit
from rotorsim.tribology.oil.squeeze_finite import TOP_ECCENTRICITY
from rotorsim.tribology.wall import CREEP_SPEED, ONSET, WALL_MODULUS

# Assumed: the roughness of both surfaces together, and at most this share of the clearance.
_ROUGHNESS, _ROUGHNESS_SHARE = 0.5e-6, 0.0125

_ON_ITS_WALL = (
    "The damper is on its wall (eccentricity {value}), where it rubs and no longer cushions the "
    "rotor. Try a centring spring, less unbalance or another clearance."
)


class Wall:
    def __init__(self, damper: DamperKeys) -> None:
        clearance, length = damper.radial_clearance, sum(land.length for land in damper.lands)
        roughness = (damper.roughness or min(_ROUGHNESS, _ROUGHNESS_SHARE * clearance)) / clearance
        floor = max(roughness, 1 - TOP_ECCENTRICITY)
        #: Its stiffness for each metre of land.
        self.modulus = damper.wall_stiffness / length if damper.wall_stiffness else WALL_MODULUS
        #: For a kernel.
        self.data = {
            "clearance": clearance,
            "roughness": roughness,
            "floor": floor,
            "creep": CREEP_SPEED / clearance,
        }
        self.limit = Limit(ECCENTRICITY.name, "above", 1 - ONSET * floor, _ON_ITS_WALL)
