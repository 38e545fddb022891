"""Periodic orbits of the full nonlinear machine, with their stability."""

from collections.abc import Iterator, Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from rotorsim.analysis.linear.scope import Speeds, read_speeds, require_count
from rotorsim.analysis.linear.system import USUAL_ECCENTRICITY
from rotorsim.analysis.steady.outcome import Steady
from rotorsim.analysis.steady.report import Report
from rotorsim.analysis.steady.varying import Varying
from rotorsim.errors import InputError
from rotorsim.machine.warm_run import running_machine
from rotorsim.model.dotted import Vary
from rotorsim.model.model import Model, require_a_model
from rotorsim.outputs.signals import Signal
from rotorsim.periodic.bifurcations import judged
from rotorsim.periodic.continuation import Span
from rotorsim.periodic.orbit import Family, Orbit, settled
from rotorsim.periodic.search import Search
from rotorsim.periodic.turning import Turning

_SPEED = Signal("speed", "rad/s", "speed")
_SLOWEST = 0.02  # of the top speed: where a range from standstill begins
_PLACES = 12  # at which further branches are sought
_MOST_SUBHARMONIC = 8


def steady(
    model: Model,
    speeds: Speeds = None,
    *,
    vary: Vary | None = None,
    subharmonics: int | Sequence[int] = (),
    detached: bool = False,
) -> Steady:
    """Find the periodic orbits of the nonlinear machine, and whether each is stable.

    Harmonic balance solves for an orbit under the laws of a run, and continuation follows it round
    folds. Where no orbit is stable, as in whirl, only a run shows what the machine does.

    Parameters
    ----------
    model
        It needs a shaft that its bearings hold.
    speeds
        A pair for a range. One speed, or a list, gives every orbit that the branches through the
        run's range have there. The default is the run's range.
    vary
        One key and its range, such as `{"damper.film.clearance": "50 to 120 um"}`. The orbits are
        then followed against that key, at one speed.
    subharmonics
        Also seek orbits that repeat only after this many turns, such as 2 or [2, 3].
    detached
        Also seek branches that do not join the main ones.

    Returns
    -------
    Steady
        The `orbits`, each with its peaks and Floquet multipliers, and the `bifurcations`.

    Examples
    --------
    >>> import rotorsim as rs
    >>> found = rs.steady(rs.load("jeffcott"), "3000 rpm")
    >>> [orbit.stable for orbit in found.orbits]
    [True]
    """
    require_a_model(model, "steady")
    periods = sorted({*np.ravel(subharmonics).tolist()})
    for period in periods:
        require_count("a subharmonic", period, 2, _MOST_SUBHARMONIC)
    listed, (low, high) = _chosen(model, speeds)
    with threadpool_limits(1), np.errstate(all="ignore"):
        if vary:
            if len(listed) != 1:
                raise InputError("a key is varied at one speed; give --speed once")
            return _against_a_key(model, vary, listed[0], periods, detached)
        turning = Turning(running_machine(reaching(model, low, high)), model.spin)
        searches = [Search(*each) for each in _over_speed(turning, low, high, listed)]
        for search in searches:
            _explore(search, periods, detached, listed)
        found = {speed: list(map(judged, _at(searches, speed))) for speed in listed} or None
        return Report(model, _SPEED, searches, found).result([turning])


def _against_a_key(
    model: Model, vary: Vary, speed: float, periods: Sequence[int], detached: bool
) -> Steady:
    varying = Varying(_running(model, speed, speed), vary, speed, model.spin)
    _explore(search := Search(varying.family, varying.span), periods, detached, [])
    return Report(model, varying.signal, [search], None, varying.to_si).result(varying.ends())


def _chosen(model: Model, speeds: Speeds) -> tuple[list[float], tuple[float, float]]:
    """The speeds that were listed, if any, and the range through which branches are followed."""
    is_range = speeds is None or (isinstance(speeds, list | tuple) and len(speeds) == 2)
    ran = sorted(set(model.spin.range)) if model.run else []
    if is_range and len(ran) == 1 and (speeds is None or all(end is None for end in speeds)):
        is_range, values = False, ran
    else:
        values = read_speeds(model, speeds, 2, USUAL_ECCENTRICITY).tolist()
    if is_range:
        return [], (values[0], values[-1])
    if 0 in values:
        raise InputError("a rotor at rest has no orbit; give a speed other than zero")
    ends = [*values, *ran * (len(ran) > 1)]
    return values, (min(ends), max(ends))


def reaching(model: Model, low: float, high: float) -> Model:
    """The model itself if its run has these speeds, so that its laws are those of the run."""
    if model.run:
        least, most = model.spin.range
        low, high = min(low, least), max(high, most)
    return _running(model, low, high)


def _running(model: Model, low: float, high: float) -> Model:
    if not model.run or (low, high) != model.spin.range:
        ends = [f"{speed!r} rad/s" for speed in (low, high)]
        prescribed = {"drive": None} if model.drive else {}
        model = model.replace({"run": {"speed": ends, "duration": "1 s"}, **prescribed})
    model.require("shaft", "run", to="find steady orbits")
    return model


def _over_speed(
    turning: Turning, low: float, high: float, listed: Sequence[float]
) -> Iterator[tuple[Family, Span]]:
    """One family for each way of turning."""
    for sign, slow, fast in ((-1, -high, -low), (1, low, high)):
        if fast > 0:
            least = min([_SLOWEST * fast, *(abs(speed) for speed in listed)])
            slow = slow if slow > 0 else least
            width = max(fast - slow, 0.3 * fast)
            ends = sorted((sign * slow, sign * fast))

            def reach(speed: float, width: float = width) -> float:
                return min(0.7 * abs(speed), 0.27 * width)

            yield Family(turning.hold, reach), Span(*ends)


def _explore(search: Search, periods: Sequence[int], detached: bool, listed: list[float]) -> None:
    span = search.span
    here = [value for value in listed if span.has(value)][:_PLACES]
    places = sorted({*np.linspace(span.low, span.high, _PLACES).tolist(), *here})
    search.follow_the_main_branches()
    search.seek_detached(places if detached else [])
    for period in periods:
        search.seek_subharmonic(period, places)


def _at(searches: Sequence[Search], speed: float) -> list[Orbit]:
    (search,) = (each for each in searches if each.span.has(speed))
    return search.at(speed) or list(filter(None, [settled(search.family, speed)]))
