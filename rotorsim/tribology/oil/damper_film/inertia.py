"""The oil's inertia in a film, to first order in its effect on the flow.

Averaged across the gap h, a flow q needs the further pressure gradient

    rho b / h (dq/dt + 9/7 (q . grad)(q / h) + 8/7 q div(q) / h),

where b is 6/5 for a parabolic profile. The flow is taken from a centred film that whirls at the
shaft's speed, which is exact for such an orbit whatever the seals and grooves.
"""

from typing import NamedTuple

from numpy.polynomial import Polynomial

from rotorsim.compiled.elementary import polynomial
from rotorsim.compiled.jit import inline
from rotorsim.compiled.lanes import Lanes
from rotorsim.compiled.memory import Record

#: Along one direction, the two convective terms add up to this.
CONVECTION = 17 / 7


def _lambert() -> list[tuple[tuple[float, ...], ...]]:
    """The denominator and numerator of 1 / (5 + x / (7 + ...)): the even and odd terms of each."""
    upper, lower, x = Polynomial([1.0]), Polynomial([0.0]), Polynomial([0.0, 1.0])
    for odd in range(23, 3, -2):
        upper, lower = odd * upper + x * lower, upper
    return [tuple(tuple(p.coef[k::2][::-1].tolist()) for k in (0, 1)) for p in (upper, lower)]


_UPPER, _LOWER = _lambert()


@inline
def profile_factors(grid: Record, band: int) -> tuple[float, float]:
    """How an oscillating flow's profile scales the viscous force, and its b.

    They are the parts of 1 / f = a + i b Re / 12, with f = (12 / q^2) (1 - tanh(q/2) / (q/2)) and
    q^2 = i Re, by Lambert's continued fraction for tanh.
    """
    if not grid.density:
        return 1.0, 1.2
    quarter = 0.25 * grid.reynolds * abs(grid.speed) * (1 + grid.depth[band]) ** 2
    square = -quarter * quarter
    upper = complex(polynomial(_UPPER[0], square), quarter * polynomial(_UPPER[1], square))
    lower = complex(polynomial(_LOWER[0], square), quarter * polynomial(_LOWER[1], square))
    rest = lower * upper.conjugate() * (1 / (upper.real**2 + upper.imag**2))
    return 1 - quarter * rest.imag / 3, 1 + rest.real


class Flow(NamedTuple):
    """At one z, as x + i y. Around, a vector's part along the tangent counts, else its normal."""

    around: complex
    along: complex
    #: The gap closes at this rate.
    closing: complex
    #: The rates of the two flows, without the acceleration's part.
    around_rate: complex
    along_rate: complex
    #: The mean flow around, which the pattern of a centred film lacks.
    mean: float


@inline
def normal(vector: complex, cos: Lanes, sin: Lanes) -> Lanes:
    return vector.real * cos + vector.imag * sin


@inline
def tangential(vector: complex, cos: Lanes, sin: Lanes) -> Lanes:
    return vector.imag * cos - vector.real * sin


@inline
def accelerating(
    flow: Flow, offset: complex, slope: complex, gap: Lanes, cos: Lanes, sin: Lanes, radius: float
) -> tuple[Lanes, Lanes]:
    """The bracket above, around and along. `offset` and `slope` are the journal's at this z."""
    per_gap, per_radius = 1 / gap, 1 / radius
    around, along = tangential(flow.around, cos, sin) + flow.mean, normal(flow.along, cos, sin)
    spreading = normal(flow.closing, cos, sin)
    stretch = -normal(flow.around, cos, sin) * per_radius
    shear = tangential(flow.along, cos, sin) * per_radius
    narrowing = around * tangential(offset, cos, sin) * per_radius + along * normal(slope, cos, sin)
    both = 9 / 7 * narrowing * per_gap + 8 / 7 * spreading
    gain_around = 9 / 7 * (around * stretch + along * shear) + around * both
    gain_along = 9 / 7 * (around * shear + along * (spreading - stretch)) + along * both
    return (
        tangential(flow.around_rate, cos, sin) + gain_around * per_gap,
        normal(flow.along_rate, cos, sin) + gain_along * per_gap,
    )
