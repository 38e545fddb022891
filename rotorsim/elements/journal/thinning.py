"""The warning for a film that is taken at its oil's viscosity, though its own loss would thin it.

The estimate is Petrov's: the oil that a film drags around is renewed once a turn, and takes the
heat with it. A little more passes through the film to walls at the supply's temperature.
"""

import math

from rotorsim.elements.heat import dragged_flow
from rotorsim.outputs.signals import Limit
from rotorsim.properties.oil import Oil

#: The share of its viscosity that is left to an oil which has thinned markedly.
THINNED = 0.7
#: Of the samples. The shock of a start is over too soon to warm a film.
LASTING = 0.05

_USUAL_THINNING = 0.025  # 1/K; assumed, where the viscosity is known at one temperature only
_WALLS = 2.0  # assumed: the conductance to both walls, over that straight across the film


def marked_rise(oil: Oil) -> float:
    """The warming, in K, that leaves the oil `THINNED`."""
    if oil.temperature is None:
        return -math.log(THINNED) / _USUAL_THINNING
    # The logarithm of the viscosity is nearly straight in the temperature, so three secants do.
    rise = 10.0
    for _ in range(3):
        left = oil.viscosity_at(oil.temperature + rise) / oil.viscosity
        rise *= math.log(THINNED) / math.log(left)
    return rise


def thinning_limit(signal: str, value: float, oil: Oil, what: str, cure: str) -> Limit:
    """`what` says which film it is, and what its `signal` reaches."""
    message = (
        f"{what}, at which its own loss would warm it by over {marked_rise(oil):.0f} K and thin "
        f"its oil by over {1 - THINNED:.0%}. That is left out, so its loss, damping and thickness "
        f"read high. {cure}"
    )
    return Limit(signal, "above", value, message, LASTING, about="law")


def heat_balance_cure(oil: Oil) -> str:
    curve = "" if oil.temperature else ", with a grade and a temperature in [oil]"
    return f"Add a [thermal] table{curve}: runs and linear analyses then use a heat balance."


def sheared_film_limit(
    signal: str, oil: Oil, size: tuple[float, float, float], which: str = "film", sweep: float = 1.0
) -> Limit:
    """On the loss of a turning film of this diameter, length and clearance.

    `sweep` is the sum of its two surfaces' speeds over their difference.
    """
    diameter, length, clearance = size
    petrov = math.pi / 4 * oil.viscosity * diameter**3 * length / clearance  # loss over slip^2
    # What is allowed of the cold loss: `carried` times the slip, and `conducted`.
    allowed = marked_rise(oil) / THINNED
    carried = allowed * oil.density * oil.heat_capacity * dragged_flow(sweep, *size)
    conducted = allowed * _to_walls(oil, size)
    slip = (carried + math.sqrt(carried**2 + 4 * petrov * conducted)) / (2 * petrov)
    what = f"The {which} loses up to {{value}}"
    return thinning_limit(signal, petrov * slip**2, oil, what, heat_balance_cure(oil))


def squeezed_film_limit(
    signal: str,
    oil: Oil,
    size: tuple[float, float, float],
    flow: float,
    cure: str,
    which: str = "film",
) -> Limit:
    """On the loss of a film that does not turn, and through which this `flow` is fed."""
    cooling = oil.density * oil.heat_capacity * flow + _to_walls(oil, size)
    what = f"The {which} loses up to {{value}}"
    return thinning_limit(signal, marked_rise(oil) / THINNED * cooling, oil, what, cure)


def _to_walls(oil: Oil, size: tuple[float, float, float]) -> float:
    diameter, length, clearance = size
    return _WALLS * oil.conductivity * math.pi * diameter * length / clearance
