"""What can be known of a study's results before any case runs: their measures and their sizes."""

import re
from contextlib import suppress

from rotorsim.errors import InputError, SolverError
from rotorsim.input.schema import suggest
from rotorsim.model.model import Model
from rotorsim.storage.writer import Contents
from rotorsim.studies.folder import Folder
from rotorsim.studies.grid import Point
from rotorsim.studies.measures import MEASURES, Measure
from rotorsim.studies.outcome import Comparison
from rotorsim.summary.quantities import quantities_of
from rotorsim.summary.spool import TIME_TO_SPEED

_PART_KINDS = ("probe", "bearing", "damper", "support", "pin", "rub", "gas_force")


def require_measures(blank: Comparison, model: Model, points: list[Point]) -> None:
    """Refuse a goal or a limit that no case could have a figure for."""
    lacking = list(filter(None, (blank.goal, *(bound.measure for bound in blank.limits))))
    if not lacking:
        return
    variants = [model.replace(point.changes) for point in _of_each_build(points)]
    parts = {
        f"{kind}/{name}": None
        for v in variants
        for kind in _PART_KINDS
        for name in getattr(v, kind)
    } | {"ground": None, "drive": None}
    for each in lacking:
        if (part := each.name.rpartition("/")[0]) and part not in parts:
            raise InputError(f"{each.name}: the model has no such part; {suggest(part, parts)}")
    paths: set[str] = set()

    def offered(measure: Measure) -> bool:
        return any(re.fullmatch(measure.pattern, path) for path in paths)

    for variant in variants:
        paths.update(quantities_of(_contents(variant).signals))
        if variant.drive and variant.drive.target_speed is not None:
            paths.add(TIME_TO_SPEED)
        if not (lacking := [each for each in lacking if not offered(each)]):
            return
    if paths:  # otherwise every case will fail, and say why
        names = ", ".join(each.name for each in MEASURES if offered(each))
        cure = "give a drive.target_speed, or " * (lacking[0].pattern == TIME_TO_SPEED)
        raise InputError(f"no case has {lacking[0].name}; {cure}choose from: {names}")


def sizes(model: Model, points: list[Point], folder: Folder) -> list[int]:
    """The bytes that each new file will take. This also compiles, once for all workers."""
    if not (points := [point for point in points if point.analysis == "run"]):
        return []
    # The fastest case keeps the most modes, and so has the most signals.
    contents = _contents(model.replace(max(points, key=lambda point: point.top_speed).changes))
    fixed, a_sample = contents.size(0), contents.size(1) - contents.size(0)
    new = (point for point in points if point.digest not in folder.found)
    return [
        (fixed + a_sample * point.samples)
        * bool(folder.file(point) or (point.curves and model.drive))
        for point in new
    ]


def _of_each_build(points: list[Point]) -> list[Point]:
    """The first and the last of the cases that differ only in numbers other than zero."""
    alike: dict[tuple[str, ...], list[Point]] = {}
    for point in (point for point in points if not point.fault):
        build = tuple("" if level.units and level.value else level.text for level in point.levels)
        alike.setdefault(build, []).append(point)
    return [point for group in alike.values() for point in group[:1] + group[1:][-1:]]


def _contents(model: Model) -> Contents:
    from rotorsim.machine.system import System
    from rotorsim.machine.warm_run import running_machine
    from rotorsim.solver.recorder import Recorder

    assert model.run
    with suppress(SolverError):  # that case will say so itself
        return Recorder(System(running_machine(model), model.spin)).contents(model.sampled_run)
    return Contents({})
