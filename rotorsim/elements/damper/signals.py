"""What a damper reports."""

from rotorsim.outputs.signals import LOSS_POWER, Signal

ECCENTRICITY = Signal("eccentricity", "1", "eccentricity", "highest")
FILM_MIN = Signal("film_min", "m", "thinnest film", "lowest")
SIGNALS = (ECCENTRICITY, FILM_MIN, LOSS_POWER)
#: Of a damper that is supplied with oil.
FLOW = Signal("flow", "m^3/s", "oil flow", "highest")
SQUEEZE_RATIO = Signal("squeeze_over_feed", "1", "squeeze flow over oil flow", "highest")
