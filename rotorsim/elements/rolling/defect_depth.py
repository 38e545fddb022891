"""The depth of the pits and waves under each rolling element, as the shaft turns."""

import math

from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import padded
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS

MOST_DEFECTS = 16
# An element that carries a pit meets it on both races.
_PITS, _WAVES = (2 * MOST_DEFECTS,), (MOST_DEFECTS,)

# A phase is the angle from a defect to the first element's contact: start + rate * shaft angle.
# A cage that leads its nominal place adds that lead, times `gear` for a pit.
DEFECTS = layout(
    pits=int,
    pit_start=_PITS,
    pit_rate=_PITS,
    pit_gear=_PITS,
    pit_half_angle=_PITS,
    pit_curve=_PITS,  # sinking over the square of the angle rolled past the edge
    pit_depth=_PITS,
    pit_element=_PITS,  # which element carries it, or -1 on a race
    waves=int,
    wave_start=_WAVES,
    wave_rate=_WAVES,
    wave_count=_WAVES,
    wave_amplitude=_WAVES,
    shift=(padded(MAX_ROLLING_ELEMENTS),),  # of each element, in a worn pocket
    depth=(padded(MAX_ROLLING_ELEMENTS),),  # scratch: the result
)


@subroutine
def find_depths(defects: Record, elements: int, shaft_angle: float, lead: float) -> None:
    """Fill `defects.depth` with the overlap that each element loses."""
    spacing = math.tau / elements
    for element in range(elements):
        defects.depth[element] = 0.0
    for pit in range(defects.pits):
        phase = defects.pit_start[pit] + defects.pit_rate[pit] * shaft_angle
        phase += defects.pit_gear[pit] * lead
        carrier = int(defects.pit_element[pit])
        for element in range(elements):
            if carrier < 0 or carrier == element:
                place = element * spacing + defects.shift[element]
                defects.depth[element] += _sinking(defects, pit, phase + place)
    for wave in range(defects.waves):
        phase = defects.wave_start[wave] + defects.wave_rate[wave] * shaft_angle + lead
        for element in range(elements):
            place = element * spacing + defects.shift[element]
            height = math.cos(defects.wave_count[wave] * (phase + place))
            defects.depth[element] -= defects.wave_amplitude[wave] * height


@inline
def _sinking(defects: Record, pit: int, phase: float) -> float:
    """The element pivots about the near edge, until it strikes the far one or the floor."""
    off_centre = abs(phase - math.tau * math.floor(phase / math.tau + 0.5))
    past_edge = max(defects.pit_half_angle[pit] - off_centre, 0.0)
    return float(min(defects.pit_curve[pit] * past_edge * past_edge, defects.pit_depth[pit]))
