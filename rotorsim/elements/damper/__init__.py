"""The squeeze-film damper."""

from rotorsim.elements.damper.damper import Damper
from rotorsim.elements.damper.keys import Groove, Hole, Land, ORing

__all__ = ["Damper", "Groove", "Hole", "Land", "ORing"]
