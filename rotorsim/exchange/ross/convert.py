"""From a ROSS file to a model, and the list of what could not be carried over."""

import os
import warnings
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from rotorsim.exchange.ross import bearings, bodies
from rotorsim.exchange.ross.damping import add_damping
from rotorsim.exchange.ross.draft import Draft
from rotorsim.exchange.ross.shaft import add_shaft, is_tube
from rotorsim.exchange.ross.source import Entry, RossFile, read_ross
from rotorsim.exchange.ross.text import annotated
from rotorsim.input.schema import ModelError
from rotorsim.input.units import SPEED, parse, show, write
from rotorsim.model import overrides
from rotorsim.model.description import FORMAT
from rotorsim.model.model import Model

_ASSUMED_TOP_SPEED = "10000 rpm"
_ASSUMED_DURATION = "2 s"
_SPEEDS = ("min_w", "max_w", "rated_w")
_DAMPING = ("alpha", "beta", "modal_damping", "modal_damping_ratio", "default_damping_ratio")


@dataclass(frozen=True)
class Conversion:
    model: Model
    source: RossFile
    draft: Draft

    def to_toml(self) -> str:
        """The model file, headed by what was changed, with each part's origin in a comment."""
        return annotated(self.model, self.source, self.draft)


def import_ross(path: str | os.PathLike[str]) -> Model:
    """Read a rotor that ROSS 2 or 3 saved as TOML or JSON.

    The mesh stays ROSS's, so node n lies at `model.shaft.ends[n]`, unless a warning says that a
    sleeve added a node. Each thing that cannot be carried over as it is gives a `UserWarning`.
    ROSS saves no unbalance: add one with `replace`.

    Parameters
    ----------
    path : str or path
        The file that ROSS's `rotor.save` wrote. ROSS need not be installed.

    Returns
    -------
    Model
        It has a probe at each disk and bearing, and an assumed run. A rotor without bearings has
        its free-free `modes` and `campbell`, but cannot be run.

    Examples
    --------
    >>> import json, pathlib, tempfile
    >>> import rotorsim as rs
    >>> steel = {"name": "steel", "rho": 7850, "E": 210e9, "G_s": 80.8e9}
    >>> tube = {"n": 0, "L": 0.5, "idl": 0, "odl": 0.02, "material": steel}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rotor.json")
    ...     _ = path.write_text(json.dumps({"ShaftElement_0": tube}))
    ...     model = rs.import_ross(path)
    >>> round(model.mass_properties().mass, 3)
    1.233
    """
    conversion = convert(path)
    for note in conversion.draft.notes:
        warnings.warn(f"{conversion.source.name}: {note}", stacklevel=2)
    return conversion.model


def convert(path: str | os.PathLike[str]) -> Conversion:
    source = read_ross(path)
    title = "".join(filter(str.isprintable, Path(source.name).stem))
    draft = Draft({"format": FORMAT, "name": title})
    groups = defaultdict(list)
    for entry in source.entries:
        groups[_role(entry)].append(entry)
    for entry in groups["unknown"]:
        draft.note(entry.tag, f"is left out: {entry.kind} is no known kind of element")
    for key in source.parameters.values:
        if key in source.parameters and key not in (*_SPEEDS, *_DAMPING, "tag"):
            draft.note("parameters", f'the unknown key "{key}" is left out')

    add_shaft(draft, groups["shaft"])
    for entry in groups["disk"]:
        bodies.add_disk(draft, entry)
    pedestals = bearings.pedestal_places(draft, groups["bearing"], groups["mass"])
    housings = bodies.add_point_masses(draft, groups["mass"], pedestals)
    for entry in groups["bearing"]:
        bearings.add_bearing(draft, entry, housings, source.major_version)
    _add_probes(draft)
    add_damping(draft, source.parameters, list(filter(is_tube, groups["shaft"])))
    _add_run(draft, source.parameters)
    try:
        model = overrides.build(Model, draft.tables, {}, f"{source.name}, as a model", Path())
    except ModelError as error:
        for note in draft.notes:  # what was left out may be the cause
            error.add_note(note)
        raise
    return Conversion(model, source, draft)


def _role(entry: Entry) -> str:
    if is_tube(entry) or entry.kind == "CouplingElement":
        return "shaft"
    if "kxx" in entry:
        return "bearing"
    if entry.kind.startswith(("BearingElement", "SealElement")):
        entry.refuse("kxx", "is missing")
    if entry.kind.startswith(("DiskElement", "GearElement")):
        return "disk"
    return "mass" if entry.kind.startswith("PointMass") else "unknown"


def _add_probes(draft: Draft) -> None:
    names_at = defaultdict(list)
    for table in ("wheel", "bearing"):
        for name, part in draft.tables.get(table, {}).items():
            names_at[part["at"]].append(name)
    for node, at in draft.nodes.items():
        if at in names_at:
            draft.add("probe", f"node {node}", f"At {', '.join(names_at[at])}", at=at)


def _add_run(draft: Draft, parameters: Entry) -> None:
    """From rest to the rotor's top speed, or else to where the first of its tables ends."""
    stated = {key: parameters.size(key) for key in _SPEEDS if key in parameters}
    table_ends = [
        parse(part["speeds"][-1], SPEED)
        for table in ("bearing", "support")
        for part in draft.tables.get(table, {}).values()
        if "speeds" in part
    ]
    top = max(stated.get("max_w", 0), stated.get("rated_w", 0)) or min(table_ends, default=0)
    draft.tables["run"] = {
        "speed": ["0 rpm", write(top, SPEED) if top else _ASSUMED_TOP_SPEED],
        "duration": _ASSUMED_DURATION,
    }
    figures = ", ".join(f"{key} {show(speed, 'rad/s')}" for key, speed in stated.items())
    draft.origins["run", ""] = f"Assumed: ROSS saves no run. It gives {figures or 'no speeds'}."
