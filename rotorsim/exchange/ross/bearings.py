"""Whatever has `kxx`, as a linear bearing on the shaft or a support under a pedestal."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rotorsim.exchange.ross.coefficients import read_terms, tabulate
from rotorsim.exchange.ross.draft import Draft, tidy
from rotorsim.exchange.ross.source import Entry
from rotorsim.input.units import SPEED, write

_AXIAL = {"kzz": "axial_stiffness", "czz": "axial_damping"}
_ALIKE = {"k": "stiffness", "c": "damping", "m": "added_mass"}


def ends(draft: Draft, entry: Entry) -> list[int]:
    """Its node, or the two that it links with the shaft's first. Their order has no meaning."""
    nodes = [entry.node(key) for key in ("n", "n_link") if key == "n" or key in entry]
    return sorted(nodes, key=lambda node: node not in draft.nodes)


def pedestal_places(draft: Draft, entries: Sequence[Entry]) -> dict[int, float]:
    """z of each node off the shaft that a bearing links to the shaft."""
    places: dict[int, float] = {}
    for entry in entries:
        first, *linked = ends(draft, entry)
        if linked and first in draft.nodes and linked[0] not in draft.nodes:
            places.setdefault(linked[0], draft.nodes[first])
    return places


def add_bearing(draft: Draft, entry: Entry, housings: dict[int, str], version: int) -> None:
    nodes = ends(draft, entry)
    on_shaft = [node for node in nodes if node in draft.nodes]
    pedestals = [node for node in nodes if node in housings]
    if len(on_shaft) == 2 or len(pedestals) == 2:
        pair = "nodes of the shaft" if on_shaft else "pedestals"
        draft.note(entry.tag, f"is left out: a model cannot link two {pair}")
        return
    if not on_shaft and not pedestals:
        draft.note(entry.tag, f"is left out: node {nodes[0]} is neither on the shaft nor under it")
        return
    if not on_shaft and len(nodes) == 2:
        far = next(node for node in nodes if node not in housings)
        draft.note(entry.tag, f"node {far} is taken as ground: a model has one level of pedestals")

    values = _springs(draft, entry, version) | _masses(draft, entry)
    if not values:
        draft.note(entry.tag, "is left out: it has no stiffness, damping or mass")
        return
    if pedestals and any(key in values for key in _AXIAL.values()):
        draft.note(entry.tag, "kzz and czz act against a pedestal that is held axially")
    if entry.kind.startswith("Magnetic"):
        draft.note(entry.tag, "only the coefficients are carried over, not the controller")

    origin = f'{entry.kind} "{entry.tag}", node {" to ".join(map(str, nodes))}'
    if pedestals:
        values = {"housing": housings[pedestals[0]], **values}
    if on_shaft:
        draft.add("bearing", entry.tag, origin, type="linear", at=draft.nodes[nodes[0]], **values)
    else:
        at = draft.tables["housing"][values["housing"]]["at"]
        draft.add("support", entry.tag, origin, at=at, **values)


def _springs(draft: Draft, entry: Entry, version: int) -> dict[str, Any]:
    speeds, terms = tabulate(draft, entry, version)
    values: dict[str, Any] = {}
    for key, column in terms.items():
        if key in _AXIAL and column.min() < 0:
            draft.note(entry.tag, f"{key} is raised to zero where it is negative")
            column = np.maximum(column, 0)
        # Round-off in a curve that passes through zero must not read as a negative spring.
        column = np.where(np.abs(column) < 1e-10 * np.abs(column).max(), 0, column)
        values[_AXIAL.get(key, key)] = [tidy(x, 8 if column.size > 1 else 12) for x in column]
    if speeds.size:
        values["speeds"] = [write(speed, SPEED) for speed in speeds]
    return _merge_alike(values)


def _masses(draft: Draft, entry: Entry) -> dict[str, Any]:
    values = {}
    for key, column in read_terms(entry, "m").items():
        mean = tidy(column.mean())
        if key == "mzz":
            draft.note(entry.tag, f"{key} is left out")
        elif mean <= 0 and key in ("mxx", "myy"):
            draft.note(entry.tag, f"the negative {key} is left out")
        else:
            values[key] = mean
            if np.ptp(column):
                draft.note(entry.tag, f"{key} varies with speed; its mean of {mean:.4g} kg is used")
    return _merge_alike(values)


def _merge_alike(values: dict[str, Any]) -> dict[str, Any]:
    for letter, name in _ALIKE.items():
        along_x = values.get(f"{letter}xx")
        if along_x and along_x == values.get(f"{letter}yy") and np.min(along_x) >= 0:
            values[name] = along_x
            del values[f"{letter}xx"], values[f"{letter}yy"]
    return values
