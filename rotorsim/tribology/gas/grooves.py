"""Spiral grooves so many and so narrow that only their mean effect counts.

With h the film over the lands and U the sliding speed, the mean flow toward the centre and the
mean drag on the smooth face are

    q = conductance h^3 / (12 mu) dp/dr + pumping U h / 2
    tau = (shear + churn) mu U / h - pumping h / 2 dp/dr

`pumping` and `conductance` are f1 and f2 of P. Dolnicek, "Research study of air bearings" (2015).
"""

import math
from typing import Any, NamedTuple

from rotorsim.compiled.jit import inline


class Grooves(NamedTuple):
    """An inward-pumping face. Radii are divided by the outer one."""

    inner: float
    #: The grooves' share of the ring's width. The rest, at the inner edge, is a plain seal.
    grooved: float
    #: Between a groove and the radius.
    angle: float
    #: The grooves' share of the circumference.
    width: float
    #: Whether the ring is unrolled into a straight strip, as long as its mean circumference.
    unrolled: bool

    @property
    def seal_radius(self) -> float:
        return 1 - self.grooved * (1 - self.inner)

    def factors(self, gap: Any) -> tuple[Any, Any, Any, Any]:
        """At a gap given in groove depths."""
        return groove_factors(1 + 1 / gap, self.width, math.sin(self.angle), math.cos(self.angle))


@inline
def groove_factors(ratio: Any, width: float, sin: float, cos: float) -> tuple[Any, Any, Any, Any]:
    """Pumping, conductance, shear and churn. `ratio` is a groove's film over a land's."""
    cube, mix = ratio * ratio * ratio, width * (1 - width)
    across = 1 / ((1 - width) * cube + width)
    pumping = mix * (cube - 1) * (ratio - 1) * sin * cos * across
    conductance = (cube + mix * ((cube - 1) * cos) ** 2) * across
    churn = 3 * mix * ((ratio - 1) * cos) ** 2 * across
    return pumping, conductance, 1 - width + width / ratio, churn


@inline
def strip_figures(inner: float, grooved: float, conductance: Any) -> tuple[Any, Any, Any]:
    """The closed form: load, pressure rise and flow of a liquid on the strip, for a unit drive.

    The drive is 6 mu omega R^2 / (p h^2) times pumping / conductance, with p the ambient pressure.
    Load is in p R^2, the rise in p, and the volume flow in pi p h^3 / (6 mu).
    """
    ring = 1 - inner * inner
    rise = ring / 2 * grooved * conductance / (conductance + grooved / (1 - grooved))
    return math.pi * ring * rise / 2, rise, rise * (1 + inner) / (2 * (1 - grooved) * (1 - inner))


def curvature_gain(grooves: Grooves, gap: float) -> float:
    """A liquid's load on the true ring, over that on the strip."""
    conductance, inner, seal = grooves.factors(gap)[1], grooves.inner, grooves.seal_radius
    outside, inside = (1 - seal**2) / 2, (seal**2 - inner**2) / 2
    flow = outside / (math.log(seal / inner) - math.log(seal) / conductance)
    load = math.pi * ((1 - seal**4) / 4 - flow * (outside / conductance + inside))
    return float(load / strip_figures(inner, grooves.grooved, conductance)[0])
