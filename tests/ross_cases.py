"""Small ROSS rotors to change and import."""

import json
from pathlib import Path

from rotorsim.exchange.ross import convert

DATA = Path(__file__).parent / "data"
SHAFT = "ShaftElement_Shaft Element 0"


def simple():
    """Two elements of 100 mm on two bearings of 1 N/um."""
    steel = {"name": "steel", "rho": 7850.0, "E": 210e9, "G_s": 210e9 / 2.6}
    tube = {"L": 0.1, "idl": 0.0, "odl": 0.02, "idr": 0.0, "odr": 0.02, "material": steel}
    return {
        "ross_version": "2.3.0",
        "parameters": {},
        SHAFT: {"n": 0, **tube},
        "ShaftElement_Shaft Element 1": {"n": 1, **tube},
        "DiskElement_Disk": {"n": 1, "m": 2.0, "Id": 0.002, "Ip": 0.004},
        "BearingElement_left": {"n": 0, "kxx": [1e6], "cxx": [100.0]},
        "BearingElement_right": {"n": 2, "kxx": [1e6], "cxx": [100.0]},
    }


def converted(folder, changes):
    """The simple rotor with tables merged in, added, or (None) removed."""
    rotor = simple()
    for heading, change in changes.items():
        if change is None:
            del rotor[heading]
        else:
            rotor[heading] = rotor.get(heading, {}) | change if isinstance(change, dict) else change
    path = folder / "rotor.json"
    path.write_text(json.dumps(rotor))
    return convert(path)
