"""The two-node Timoshenko beam element, in one plane.

Its coordinates are deflection and section slope at each end. The shape functions solve the static
equations of a uniform beam exactly, so it does not lock in shear. Matrices come from Gauss
quadrature, which is exact for a linear taper.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rotorsim.arrays import Array
from rotorsim.properties.materials import Material
from rotorsim.rotor.mesh import Span
from rotorsim.rotor.shaft import Tube

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_POINTS = (_ROOTS + 1) / 2


def cowper_factor(poisson: float, bore_ratio: float) -> float:
    """Cowper's shear factor of a round tube."""
    hollow = (1 + bore_ratio**2) ** 2
    spread = (7 + 6 * poisson) * hollow + (20 + 12 * poisson) * bore_ratio**2
    return 6 * (1 + poisson) * hollow / spread


def deflections(s: Array, length: Array | float, phi: Array | float) -> Array:
    """At fractions `s` of an element with the shear ratio `phi`, a row for each coordinate."""
    rise = (3 - 2 * s) * s * s + phi * s
    rows = [
        1 + phi - rise,
        length * s * (s - 1) * (s - 1 - phi / 2),
        rise,
        length * s * (s - 1) * (s + phi / 2),
    ]
    return np.asarray(1 / (1 + phi) * np.array(rows))


@dataclass(frozen=True)
class BeamElement:
    """One tube over one span."""

    span: Span
    tube: Tube
    material: Material
    shear: bool

    @property
    def shear_rigidity(self) -> float:
        """kappa G, at mid-element."""
        diameter, bore = self.tube.diameters(self.span.share(0.5))
        factor = cowper_factor(self.material.poisson_ratio, bore / diameter)
        return factor * self.material.shear_modulus

    @property
    def shear_ratio(self) -> float:
        """phi = 12 E I / (kappa G A l^2): shear against bending flexibility."""
        middle = self.span.share(0.5)
        bending = 12 * self.material.youngs_modulus * self.tube.second_moment(middle)
        shearing = self.shear_rigidity * self.tube.area(middle) * self.span.length**2
        return bending / shearing if self.shear else 0.0

    @property
    def shear_strain(self) -> Array:
        """The axis's slope less the section's, for each coordinate."""
        phi, length = self.shear_ratio, self.span.length
        return phi / (1 + phi) * np.array([-1 / length, -0.5, 1 / length, -0.5])

    def geometric(self) -> Array:
        """The stiffness that a newton of tension adds, as bending draws the ends together."""
        rise = self.shapes(_POINTS)[1] + self.shear_strain[:, None]
        return np.asarray((rise * _WEIGHTS * self.span.length / 2) @ rise.T)

    def shapes(self, s: Array) -> tuple[Array, Array, Array]:
        """Deflection, slope and curvature at fractions `s`, a row for each coordinate."""
        length, phi = self.span.length, self.shear_ratio
        turn = 6 * s * (1 - s) / length
        slope = [-turn, (1 - s) * (1 + phi - 3 * s), turn, s * (3 * s - 2 + phi)]
        bend = (6 - 12 * s) / length
        curvature = [-bend, 6 * s - 4 - phi, bend, 6 * s - 2 + phi]
        scale = 1 / (1 + phi)
        return (
            deflections(s, length, phi),
            scale * np.array(slope),
            scale / length * np.array(curvature),
        )

    def sections(self) -> tuple[Array, Array]:
        """Area and second moment at the Gauss points, times the length that each stands for."""
        shares = self.span.share(0.0) + _POINTS * self.span.length / self.span.section.length
        lengths = _WEIGHTS * self.span.length / 2
        return (
            lengths * [self.tube.area(share) for share in shares.tolist()],
            lengths * [self.tube.second_moment(share) for share in shares.tolist()],
        )

    def matrices(self, rotary_inertia: bool = True) -> tuple[Array, Array, Array]:
        """Mass, gyroscopic and stiffness matrices."""
        deflection, slope, curvature = self.shapes(_POINTS)
        area, second_moment = self.sections()
        strain = self.shear_strain
        rotary = self.material.density * (slope * second_moment) @ slope.T
        mass = self.material.density * (deflection * area) @ deflection.T
        if rotary_inertia:
            mass += rotary
        stiffness = self.material.youngs_modulus * (curvature * second_moment) @ curvature.T
        stiffness += self.shear_rigidity * area.sum() * np.outer(strain, strain)
        return mass, 2 * rotary, stiffness


def rigidity(layers: Sequence[BeamElement]) -> float:
    """E I of all the tubes of a span, at its middle."""
    middle = layers[0].span.share(0.5)
    return sum(each.material.youngs_modulus * each.tube.second_moment(middle) for each in layers)
