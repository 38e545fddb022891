"""The bundled grades of oil."""

from collections.abc import Iterable
from typing import NamedTuple


class Grade(NamedTuple):
    """Kinematic viscosities in mm^2/s, and the density at 15 degC."""

    at_40: float
    at_100: float
    density: float


# An ISO grade's number is its viscosity at 40 degC. VG 68 meets table 6 of Prochazka (2019) at
# 20 degC. All else is assumed: ISO grades are mineral oils with a viscosity index near 100, and
# SAE grades are typical engine oils, within SAE J300's range at 100 degC.
GRADES = {
    "ISO VG 22": Grade(22.0, 4.3, 865.0),
    "ISO VG 32": Grade(32.0, 5.4, 870.0),
    "ISO VG 46": Grade(46.0, 6.8, 876.0),
    "ISO VG 68": Grade(68.0, 8.6, 883.0),
    "ISO VG 100": Grade(100.0, 11.2, 887.0),
    "SAE 0W-8": Grade(25.0, 5.3, 842.0),
    "SAE 0W-12": Grade(30.0, 6.2, 843.0),
    "SAE 0W-16": Grade(36.0, 7.3, 844.0),
    "SAE 0W-20": Grade(45.0, 8.5, 845.0),
    "SAE 0W-30": Grade(72.0, 12.3, 845.0),
    "SAE 0W-40": Grade(76.0, 13.5, 846.0),
    "SAE 5W-20": Grade(49.0, 8.6, 852.0),
    "SAE 5W-30": Grade(62.0, 10.5, 855.0),
    "SAE 5W-40": Grade(85.0, 14.0, 855.0),
    "SAE 5W-50": Grade(108.0, 17.5, 855.0),
    "SAE 10W-30": Grade(70.0, 10.7, 868.0),
    "SAE 10W-40": Grade(95.0, 14.0, 868.0),
    "SAE 10W-50": Grade(122.0, 18.0, 860.0),
    "SAE 10W-60": Grade(160.0, 23.5, 857.0),
    "SAE 15W-40": Grade(108.0, 14.4, 880.0),
    "SAE 15W-50": Grade(135.0, 18.2, 875.0),
    "SAE 20W-40": Grade(122.0, 14.3, 883.0),
    "SAE 20W-50": Grade(160.0, 18.3, 885.0),
    "SAE 20": Grade(62.0, 8.3, 878.0),
    "SAE 30": Grade(95.0, 11.0, 885.0),
    "SAE 40": Grade(140.0, 14.4, 890.0),
    "SAE 50": Grade(220.0, 19.2, 895.0),
    "SAE 60": Grade(310.0, 24.0, 898.0),
}


def fluid_named(name: str, known: Iterable[str]) -> str | None:
    """The known one, whatever the case and the spaces, and with or without "ISO" or "SAE"."""

    def bare(text: str) -> str:
        return "".join(filter(str.isalnum, text.upper())).removeprefix("ISO").removeprefix("SAE")

    return next((each for each in known if bare(each) == bare(name)), None)
