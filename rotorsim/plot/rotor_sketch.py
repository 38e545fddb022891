"""A section through the machine, to scale."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle, Polygon

from rotorsim.elements.element import Bearing
from rotorsim.elements.rolling.bearing import RollingBearing
from rotorsim.elements.thrust.mounting import ThrustBearing
from rotorsim.input.units import show
from rotorsim.model.model import Model
from rotorsim.plot import canvas
from rotorsim.plot.callouts import Callout, frame
from rotorsim.plot.canvas import AMBER, BLUE, GREEN, GREY, INK, PINK, RED

_MM = 1e3


def sketch(model: Model, *, ax: Axes | None = None) -> Axes:
    """Draw the shaft and all that sits on it.

    A wheel is drawn as the solid cylinder that has its mass and inertias. What the model gives no
    size, such as a point mass or a linear bearing, is a symbol. Films are thickened to be seen.
    """
    model.require("shaft", to="draw a rotor")
    ax = canvas.new_axes(ax, 10.0, 4.8)
    ax.grid(False)
    ax.set(xlabel="z (mm)", ylabel="y (mm)")
    canvas.title(ax, model.name)
    drawing = _Drawing(model, ax)
    drawing.draw_shaft()
    frame(ax, [*drawing.wheels(), *drawing.bearings(), *drawing.housings(), *drawing.points()])
    return ax


def _callout(z: float, y: float, name: str, kind: str, colour: str) -> Callout:
    return Callout(z * _MM, y * _MM, f"{canvas.shortened(name)}\n{kind}", colour)


class _Drawing:
    """Works in metres, and draws in millimetres."""

    def __init__(self, model: Model, ax: Axes) -> None:
        assert model.shaft
        self.model, self.shaft, self.ax = model, model.shaft, ax
        #: The size of what has none of its own.
        self.symbol = self.shaft.length / 30

    def draw_shaft(self) -> None:
        ends = self.shaft.ends
        for section, start, end in zip(self.shaft.sections, ends, ends[1:], strict=False):
            for tube in section.tubes:
                (r0, bore0), (r1, bore1) = np.array([tube.diameters(0), tube.diameters(1)]) / 2
                corners = [(start, bore0), (start, r0), (end, r1), (end, bore1)]
                self._mirrored(corners, GREY, 0.5, zorder=3)
        self.ax.axhline(0, color=INK, linewidth=0.5, dashes=(14, 4, 2, 4), zorder=4)

    def wheels(self) -> Iterator[Callout]:
        for name, wheel in self.model.wheel.items():
            hub = self._radius(wheel.at)
            polar, diametral = wheel.polar_inertia, wheel.diametral_inertia
            radius = math.sqrt(2 * polar / wheel.mass) if wheel.mass else 0.0
            if sized := radius > hub:
                width = math.sqrt(max(12 * diametral / wheel.mass - 3 * radius**2, 0.0))
            else:
                radius, width = hub + 2 * self.symbol, self.symbol
            half = max(width, self.symbol / 2) / 2
            square = np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)])
            outline = square * (half, radius) + (wheel.centre, 0)
            self._polygon(outline, BLUE, 0.18, linestyle="-" if sized else "--")
            self._line([wheel.at, wheel.at], [-hub, hub], BLUE, linewidth=2)
            self._line([wheel.at, wheel.centre], [0, 0], BLUE, linewidth=2)
            self._line([wheel.centre], [0], BLUE, marker="o", markerfacecolor="white")
            yield _callout(wheel.centre, radius, name, f"wheel, {show(wheel.mass, 'kg')}", BLUE)

    def bearings(self) -> Iterator[Callout]:
        for name, bearing in self.model.bearing.items():
            z, inner, outer = bearing.position, self._radius(bearing.position), self._seat(bearing)
            if isinstance(bearing, RollingBearing):
                size, pitch = bearing.element_diameter, bearing.pitch_diameter / 2
                self._ring(z - 0.75 * size, z + 0.75 * size, inner, outer, GREEN, 0.25)
                for y in (pitch, -pitch):
                    ball = Circle((z * _MM, y * _MM), size / 2 * _MM, fc="w", ec=GREEN, zorder=4)
                    self.ax.add_patch(ball)
                    # The load line: a shaft pushed toward +z presses outward and toward +z.
                    along = bearing.side * math.sin(bearing.nominal_angle) * size / 2
                    across = math.copysign(math.cos(bearing.nominal_angle) * size / 2, y)
                    self._line([z - along, z + along], [y - across, y + across], GREEN)
            elif isinstance(bearing, ThrustBearing):
                self._collar(bearing)
            elif bearing.type == "clamped":
                self._ring(z - self.symbol / 2, z + self.symbol / 2, inner, outer, GREEN, 0.6)
            else:
                self._wedge(z, inner, GREEN)
            yield _callout(z, outer, name, f"{bearing.type} bearing", GREEN)

    def housings(self) -> Iterator[Callout]:
        """Each spans its bearings, dampers and supports, which are drawn with it."""
        for name, housing in self.model.housing.items():
            bearings, dampers, supports = (
                {k: part for k, part in getattr(self.model, kind).items() if part.housing == name}
                for kind in ("bearing", "damper", "support")
            )
            lands = [land for damper in dampers.values() for land in damper.lands]
            places = [housing.at, *(p.position for p in (*bearings.values(), *supports.values()))]
            ends = [z + side * self.symbol for z in places for side in (-1, 1)]
            ends += [land.at + side * land.length / 2 for land in lands for side in (-1, 1)]
            inner = max(map(self._seat, bearings.values()), default=self._radius(housing.at))
            outer = max((damper.diameter / 2 for damper in dampers.values()), default=0.0)
            outer = outer if outer > inner else inner + self.symbol / 2
            self._ring(min(ends), max(ends), inner, outer, INK, 0.15)
            yield _callout(housing.at, -outer, name, f"housing, {show(housing.mass, 'kg')}", INK)
            for key, damper in dampers.items():
                film = damper.diameter / 2, damper.diameter / 2 + self.symbol / 3
                for land in damper.lands:
                    self._ring(land.at - land.length / 2, land.at + land.length / 2, *film, AMBER)
                kind = f"damper, {show(damper.radial_clearance, 'm')}".replace("um", "µm")
                yield _callout(damper.lands[0].at, -film[1], key, kind, AMBER)
            for key, support in supports.items():
                self._wedge(support.position, outer, GREY)
                yield _callout(support.position, -outer - self.symbol, key, "support", GREY)

    def points(self) -> Iterator[Callout]:
        for point in (*self.model.unbalance.values(), *self.model.probe.values()):
            if point.on is not None:
                hub = self.model.wheel[point.on].at
                self._line([hub, point.at], [0, 0], BLUE, linewidth=1)
        for name, unbalance in self.model.unbalance.items():
            z = unbalance.at
            y = self.symbol + (0.0 if unbalance.on else self._radius(z))
            self._line([z, z], [0, y], RED, marker="o", markevery=[1])
            amount = f"unbalance, {show(unbalance.amount * 1e6, '1')} g·mm"
            yield _callout(z, y, name, amount, RED)
        for name, probe in self.model.probe.items():
            y = -self.symbol / 2 - (0.0 if probe.on else self._radius(probe.at))
            self._line([probe.at], [y], PINK, marker="^", markersize=8)
            yield _callout(probe.at, y, name, "probe", PINK)

    def _radius(self, z: float) -> float:
        """Of the shaft, at the point of it that is nearest to z."""
        index = int(np.searchsorted(self.shaft.ends[1:-1], z))
        section = self.shaft.sections[index]
        share = min(max((z - self.shaft.ends[index]) / section.length, 0.0), 1.0)
        return max(tube.diameters(share)[0] for tube in section.tubes) / 2

    def _seat(self, bearing: Bearing) -> float:
        """A bearing's outer radius."""
        if isinstance(bearing, RollingBearing):
            return bearing.pitch_diameter / 2 + 0.8 * bearing.element_diameter
        if isinstance(bearing, ThrustBearing):
            return bearing.outer_diameter / 2
        return self._radius(bearing.position) + self.symbol

    def _collar(self, bearing: ThrustBearing) -> None:
        """A disc on the shaft, with a face on each side toward which it cannot move."""
        z, half = bearing.position, self.symbol / 5
        inner, outer = bearing.inner_diameter / 2, bearing.outer_diameter / 2
        self._ring(z - half, z + half, min(self._radius(z), inner), outer, GREY, 0.5)
        for direction in bearing.directions:
            side = half if direction == "+z" else -half
            self._ring(z + 1.6 * side, z + 3.2 * side, inner, outer, GREEN, 0.6)

    def _wedge(self, z: float, tip: float, colour: str) -> None:
        half, base = 0.6 * self.symbol, tip + self.symbol
        self._mirrored([(z, tip), (z - half, base), (z + half, base)], colour, 0.35)

    def _ring(
        self, start: float, end: float, inner: float, outer: float, colour: str, tint: float = 0.8
    ) -> None:
        self._mirrored([(start, inner), (start, outer), (end, outer), (end, inner)], colour, tint)

    def _mirrored(self, corners: Any, colour: str, tint: float, **style: Any) -> None:
        for side in (1, -1):
            self._polygon(np.multiply(corners, (1, side)), colour, tint, **style)

    def _polygon(self, corners: Any, colour: str, tint: float, **style: Any) -> None:
        face = to_rgba(colour, tint)
        self.ax.add_patch(Polygon(np.multiply(corners, _MM), fc=face, ec=colour, lw=0.8, **style))

    def _line(self, z: list[float], y: list[float], colour: str, **style: Any) -> None:
        style = {"linewidth": 1.0, "markersize": 6, **style}
        self.ax.plot(np.multiply(z, _MM), np.multiply(y, _MM), color=colour, zorder=5, **style)
