"""What is possible in a model, but probably not meant."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rotorsim.elements.aerostatic.keys import AerostaticKeys
from rotorsim.elements.clearance import RadialFilm
from rotorsim.elements.journal.working.keys import FedFilm
from rotorsim.elements.linear import LinearElement
from rotorsim.elements.protocols import passing_order
from rotorsim.elements.rigid import RigidSupport
from rotorsim.elements.rolling.defects import sampling_warnings
from rotorsim.input.units import show
from rotorsim.model import base_warnings, heat_checks, plausibility
from rotorsim.model.checks import NOTHING_HOLDS, is_free
from rotorsim.model.clocks import tables_of
from rotorsim.model.description import Description
from rotorsim.model.operation import Run
from rotorsim.model.settings import elements_with_settings
from rotorsim.rotor.shaft import Shaft


def input_warnings(model: Description) -> Iterator[str]:
    """Likely slips in the description of the machine. They bear on every analysis."""
    yield from plausibility.warnings(model)
    for name, wheel in model.wheel.items():
        if wheel.polar_inertia > 2.02 * wheel.diametral_inertia:
            yield f"wheel.{name}: no real body has a polar inertia over twice its diametral inertia"
    if model.shaft:
        yield from _far_points(model, model.shaft.length)
        yield from _shaft_warnings(model.shaft)
        yield from _locked_tilts(model)
        yield from _missing_moments(model)
        yield from _pin_warnings(model)
        yield from _shared_torques(model)
        yield from base_warnings.of_turning(model)
        if is_free(model):
            yield (
                f"bearing: {NOTHING_HOLDS}. Linear analyses take it as free and without steady "
                "loads, and it cannot be run"
            )


def warnings(model: Description) -> Iterator[str]:
    yield from input_warnings(model)
    for key, element, setting in elements_with_settings(model):
        for note in element.notes(setting):
            yield f"{key}: {note}"
    push = sum(bearing.grip().push for bearing in model.bearing.values())
    pinned = any(isinstance(b, RigidSupport) and b.holds_axially for b in model.bearing.values())
    if model.shaft and abs(push) > 1e-6 and not pinned:
        yield (
            f"the preloads differ by {show(abs(push), 'N')}, so the rotor jumps along its axis "
            "at the start. That overstates the peak loads and changes any fixed preload. "
            "Give opposing bearings the same preload, even if only one has the spring"
        )
    if model.shaft and model.thermal:
        yield from heat_checks.warnings(model)
    if model.run:
        run = model.sampled_run
        yield from sampling_warnings(model.bearing, run.top_speed, run.interval)
        yield from _table_warnings(model, run)
        for name in model.pin if run.start == "equilibrium" and model.spin.at(0.0) else ():
            yield (
                f"pin.{name}: the equilibrium at the start leaves out the bearings' friction "
                "torque, so the pin takes it up with a knock, which overstates its first peak"
            )
        yield from _force_warnings(model, run)
        yield from base_warnings.in_a_run(model, run)
        yield from _drive_warnings(model, model.run, run.interval)
        if run.anti_alias:
            yield (
                f"run.anti_alias: motions and forces fade from {show(0.4 / run.interval, 'Hz')} "
                "up, so their peaks, and the lives that follow from forces, lack what lies above"
            )
        else:
            yield from _sampling_warnings(model, run.top_speed / math.tau, run.interval)


def _locked_tilts(model: Description) -> Iterator[str]:
    """A housing without an inertia cannot tilt, which matters as soon as it takes a moment."""
    grips = defaultdict(list)
    for element in model.elements.values():
        for body in element.connection[:2]:
            grips[body.name if body.kind == "housing" else None].append(element.grip())
    for name, housing in model.housing.items():
        places = {round(z, 6) for grip in grips[name] for z in grip.radial}
        takes_moments = len(places) > 1 or any(grip.tilt for grip in grips[name])
        if housing.diametral_inertia is None and takes_moments:
            yield (
                f"housing.{name}: its tilt is locked, as it has no diametral_inertia, so the "
                "ground takes its moments and the loads change. Give it one to let it tilt"
            )


def _missing_moments(model: Description) -> Iterator[str]:
    """A pair's own moments add up to (length / span)^2 / 3 to its stiffness against tilt."""
    places = [z for bearing in model.bearing.values() for z in bearing.grip().radial]
    span = float(np.ptp(places or [0.0]))
    for name, film in model.bearing.items():
        if not isinstance(film, RadialFilm | AerostaticKeys) or (film.length or 0.0) <= span / 2:
            continue
        if (span or film.needs_gas) and not (isinstance(film, FedFilm) and film.tilt):
            yield (
                f"bearing.{name}: its film gives no moment, and tilt does not thin it, yet it is "
                f"{show(film.length or 0.0, 'm')} long and the bearings span {show(span, 'm')}. "
                "Conical motions then meet too little stiffness and damping, and contact at its "
                "edges goes unseen"
                + ". A plain bore may have tilt = true"
                * isinstance(film, FedFilm)
            )


def _pin_warnings(model: Description) -> Iterator[str]:
    """A pin feels only the bearings that sit in its own housing and have friction."""
    for name, pin in model.pin.items():
        own = (bearing for bearing in model.bearing.values() if bearing.housing == pin.housing)
        if all(bearing.is_linear for bearing in own):
            yield f"pin.{name}: no bearing in its housing has friction, so it carries no torque"
        mounts = (*model.damper.values(), *model.support.values())
        for inner in sorted({mount.housing for mount in mounts if mount.outer == pin.housing}):
            yield f"pin.{name}: the friction torque in housing.{inner} is not passed on to it"


def _shared_torques(model: Description) -> Iterator[str]:
    for kind in ("compressor", "turbine") if model.drive else ():
        keys = [f"gas_force.{n}" for n, w in model.gas_force.items() if w.alford and w.type == kind]
        if len(keys) > 1:
            yield (
                f"{', '.join(keys)}: in a driven run each {kind} takes the whole torque, so its "
                "alford must be multiplied by its share of that"
            )


def _far_points(model: Description, length: float) -> Iterator[str]:
    """Positions that may lie off the shaft, but this far only by a slip of the unit."""
    places = {key: point.at for key, point in model.points.items()}
    places |= {f"wheel.{name}": wheel.centre for name, wheel in model.wheel.items()}
    places |= {f"housing.{name}": housing.at for name, housing in model.housing.items()}
    places |= {key: element.position for key, element in model.elements.items()}
    for key, at in places.items():
        if not -2 * length <= at <= 3 * length:
            yield f"{key}: lies at {show(at, 'm')}, far from the shaft; a bare number means metres"


def _shaft_warnings(shaft: Shaft) -> Iterator[str]:
    for index, section in enumerate(shaft.sections):
        for share in (0, 1):
            walls = sorted(tube.diameters(share) for tube in section.tubes)
            # A press fit overlaps by far less than 1 %.
            if any(bore < 0.99 * inner for (inner, _), (_, bore) in pairwise(walls)):
                yield (
                    f"shaft.sections.{index}.sleeves: tubes overlap, so their mass and stiffness "
                    "count twice; give each sleeve a bore"
                )
                break


def _table_warnings(model: Description, run: Run) -> Iterator[str]:
    needed = {"time": (run.end_time, "s"), "speed": (run.top_speed, "rad/s")}
    for key, table in tables_of(model).items():
        end, unit = needed[table.against]
        if end > 1.001 * table.x[-1]:
            yield (
                f"{key}: the table ends at {show(table.x[-1], unit)} and the run goes on to "
                f"{show(end, unit)}; the last row holds beyond"
            )
        if table.against == "speed" and model.spin.slowest < 0.999 * table.x[0]:
            yield f"{key}: the table starts at {show(table.x[0], unit)}; the first row holds below"


def _force_warnings(model: Description, run: Run) -> Iterator[str]:
    for name, force in model.force.items():
        hertz = force.angular_frequency(run.top_speed) / math.tau
        if hertz * run.interval > 1 / 16:
            yield (
                f"run.sample_rate: {show(1 / run.interval, 'Hz')} is too low for force.{name} at "
                f"{show(hertz, 'Hz')}, so peaks read low. Use {show(25 * hertz, 'Hz')} or more"
            )
    holders = sum(bool(bearing.grip().thrust) for bearing in model.bearing.values())
    if model.shaft and model.shaft.stretch and model.thrust and holders > 1:
        yield (
            "thrust: it is spread over the rotor like a weight, and where it acts decides each "
            'bearing\'s share of it. Give it as a [force.NAME] with direction = "z" at its wheel'
        )


def _drive_warnings(model: Description, run: Run, interval: float) -> Iterator[str]:
    if not model.drive:
        return
    if np.ptp(speeds := run.knots()[1]):
        start = show(speeds[0], "rad/s")
        yield f"run.speed: the drive sets the speed, so only the first, {start}, counts; give that"
    if model.thermal:
        yield (
            "thermal: each speed has its steady temperatures, which the shaft and the housings "
            "take minutes to reach. A quick spool-up leaves them cooler, and a coast-down hotter"
        )
    hertz = max((each.angular_frequency / math.tau for each in model.drive.pulsation), default=0)
    if hertz * interval > 1 / 8:
        yield (
            f"run.sample_rate: {show(1 / interval, 'Hz')} is too low for drive.pulsation at "
            f"{show(hertz, 'Hz')}, so its work is misread. Use {show(25 * hertz, 'Hz')} or more"
        )
    for name, bearing in model.bearing.items():
        k = bearing.matrices("stiffness") if isinstance(bearing, LinearElement) else None
        if k is not None and (k != k.swapaxes(1, 2)).any():
            yield (
                f"bearing.{name}: its coefficients stand for a film but hold no friction torque, "
                "so the shaft is braked too little. Add that torque to drive.load"
            )


def _sampling_warnings(model: Description, rotation: float, interval: float) -> Iterator[str]:
    passing = max((passing_order(element) for element in model.elements.values()), default=0)
    name, hertz = ("ball-pass", passing * rotation) if passing else ("shaft", rotation)
    if 2 * hertz * interval >= 1:
        yield (
            f"run.sample_rate: {show(1 / interval, 'Hz')} is too low for the {name} frequency "
            f"of {show(hertz, 'Hz')}; spectra alias and peaks are missed. "
            f"Raise the sample rate to {show(2.56 * hertz, 'Hz')} or more"
        )
