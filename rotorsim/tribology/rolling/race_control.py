"""A ball's speeds under outer-race control, by Jones and Harris: it spins on the inner race only.

`size` is the ball's diameter over the pitch diameter. Speeds are over the shaft's.
"""

from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import Lanes

#: The friction that holds a solid ball's gyroscopic moment, 2 M / d at the outer contact, comes to
#: this share of its centrifugal force times the sine of the outer contact angle.
GYROSCOPIC = 0.4


@inline
def orbital_speed(
    size: float, inner_cos: Lanes, inner_sin: Lanes, cos: Lanes, sin: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """With its derivatives by the inner and the outer contact angle.

    `cos` and `sin` are of the inner contact angle less the outer.
    """
    scale = 1 / max(1 + cos, 0.5)
    speed = (1 - size * inner_cos) * scale
    parting = speed * sin * scale
    return speed, size * inner_sin * scale + parting, -parting


@inline
def spin_over_roll(
    size: float, inner_cos: float, inner_sin: float, outer_cos: float, outer_sin: float
) -> float:
    """At the inner contact. The ball's axis lies along (`outer_cos` + `size`, `outer_sin`)."""
    along = inner_cos * (outer_cos + size) + inner_sin * outer_sin
    across = inner_sin * (outer_cos + size) - inner_cos * outer_sin
    return abs((1 - size * inner_cos) * across / max(along, 0.1) + size * inner_sin)
