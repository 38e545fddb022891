"""`type = "ball"`: a deep-groove or angular-contact bearing, ball by ball."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from rotorsim.compiled.lanes import padded
from rotorsim.compiled.memory import record
from rotorsim.elements.element import Setting
from rotorsim.elements.law import Kernel, Law, State
from rotorsim.elements.port import Z
from rotorsim.elements.registry import register
from rotorsim.elements.rolling import ball_kernel, ball_signals, report
from rotorsim.elements.rolling.ball_balance import GROOVES
from rotorsim.elements.rolling.ball_geometry import BallRow
from rotorsim.elements.rolling.defects import BearingWithDefects
from rotorsim.elements.rolling.mount import with_ring_shifted
from rotorsim.elements.rolling.statics import settle
from rotorsim.input.schema import Fault
from rotorsim.input.units import Length, Positive, show
from rotorsim.outputs.signals import Limit, Signal
from rotorsim.tribology.rolling.life import ball_load_ratings

# Assumed: a shoulder's height over the ball diameter, and its least angle past the contact angle.
_USUAL_SHOULDER = 0.2
_USUAL_MARGIN = math.radians(30)


@register
class BallBearing(BearingWithDefects, BallRow):
    """Each ball finds its own balance between the races, so contact angles part at speed.

    With `kinematics = "race-control"` their speeds follow those angles, and their gyroscopic
    moments count. Skidding is left out, and the rings are rigid.
    """

    type: Literal["ball"] = "ball"
    shoulder_height: Annotated[Length, Positive] | None = None
    kinematics: Literal["nominal", "race-control"] = "nominal"
    ball_signals: bool = False

    def defective_kernel(self) -> Kernel:
        if self._is_racing:
            return ball_kernel.defective_race_controlled
        return ball_kernel.defective_ball_bearing

    @property
    def _is_racing(self) -> bool:
        return self.kinematics == "race-control"

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if (self.shoulder_height or 0.0) > self.ball_diameter / 2:
            yield Fault("shoulder_height", "must be at most half the ball diameter")

    def linear_notes(self, setting: Setting) -> Iterator[str]:
        if self.contact_angle and self.radial_clearance:
            cos = math.cos(self.contact_angle) - self.radial_clearance / self.groove_distance
            yield (
                f"its clearance steepens the free contact angle to {show(math.acos(cos), 'rad')}. "
                "A catalogue's contact_angle holds the play already; then leave the clearance out"
            )

    def contact_law(self, setting: Setting) -> Law:
        inner, outer = self.contacts(setting)
        inner_reach = (self.inner_conformity - 0.5) * self.ball_diameter
        cos, sin = math.cos(self.contact_angle), math.sin(self.contact_angle)
        lanes = np.arange(padded(self.balls))
        azimuths = math.tau * lanes / self.balls - math.pi / 2
        racing, size = self._is_racing, self.ball_diameter / self.pitch_diameter
        kernel = ball_kernel.race_controlled if racing else ball_kernel.ball_bearing
        data = kernel.data(
            **self._damage_factors(outer.constant),
            cage_ratio=self.orders["ftf"],
            mass_radius=self.mass_radius(setting),
            groove_radius=self.pitch_diameter / 2 + inner_reach * cos,
            radial_offset=self.groove_distance * cos - self.radial_clearance,
            axial_offset=self.side * self.groove_distance * sin,
            ellipse_spread=inner.semi_axis_across / (self.ball_diameter / 2),
            balls=self.balls,
            per_ball=self.ball_signals,
            grooves=record(
                GROOVES,
                inner_constant=inner.constant,
                outer_constant=outer.constant,
                inner_reach=inner_reach,
                outer_reach=self.groove_distance - inner_reach,
                resolution=1e-9 * self.ball_diameter,
                size=size * racing,
                least_speed=(1 - size) / 2 if racing else self.orders["ftf"],
            ),
            report=self.report_data(setting),
            start_cos=np.cos(azimuths),
            start_sin=np.sin(azimuths),
            present=lanes < self.balls,
        )
        law = Law(
            kernel,
            data,
            signals=(*report.SIGNALS, *self._own_signals()),
            limits=tuple(self._groove_limits()),
            states=(State("cage_lead", 1.0, units="rad", settles=False),) * racing,
        )
        if self.preload:
            if (key := (self, inner.constant)) not in setting.memo:
                setting.memo[key] = settle(law, 0.0, 0.0, self.side * self.preload).displacement[Z]
            data.axial_offset += setting.memo[key]
        data.radial_offset += setting.radial_growth
        data.axial_offset += setting.axial_growth
        return law

    def law(self, setting: Setting) -> Law:
        return with_ring_shifted(super().law, setting)

    def _damage_factors(self, outer_constant: float) -> dict[str, float]:
        """The inner ring turns under the load, so its balls' loads are averaged as cubes."""
        conformities = self.inner_conformity, self.outer_conformity
        inner, outer = ball_load_ratings(
            self.balls, self.diameter_ratio, self.contact_angle, *conformities
        )
        return {
            "inner_damage": (inner**3 * self.balls) ** (-10 / 9),
            "outer_damage": (outer_constant / outer) ** (10 / 3) / self.balls,
        }

    def _own_signals(self) -> Iterator[Signal]:
        yield from ball_signals.SIGNALS
        for kind in ball_signals.PER_BALL if self.ball_signals else ():
            for ball in range(1, self.balls + 1):
                name, long_name = f"{kind.name}_{ball:03}", f"{kind.long_name} of ball {ball}"
                yield replace(kind, name=name, long_name=long_name)
        yield from ball_signals.KINEMATICS if self._is_racing else ()

    def _groove_limits(self) -> Iterator[Limit]:
        height = self.shoulder_height or _USUAL_SHOULDER * self.ball_diameter
        shoulder = math.acos(1 - height / (self.inner_conformity * self.ball_diameter))
        if self.shoulder_height is None:
            shoulder = max(shoulder, self.contact_angle + _USUAL_MARGIN)
        yield Limit(
            "contact_edge_angle",
            "above",
            shoulder,
            f"the contact ellipse outgrows the groove: it reaches {{value}}, past the shoulder at "
            f"{math.degrees(shoulder):.0f} deg, so the true pressure is higher than reported",
            about="law",
        )
        if self.contact_angle:
            yield Limit(
                "contact_angle_inner",
                "below",
                -math.radians(1),
                "balls cross to the open side of the groove ({value}), which has no shoulder; "
                "a real bearing would come apart",
                about="law",
            )
