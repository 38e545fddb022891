"""Following a branch of orbits by pseudo-arc-length steps, which go round folds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rotorsim.arrays import Array
from rotorsim.periodic.orbit import ORDERS, RESOLVED, Orbit, corrected, least_order, resolved
from rotorsim.periodic.series import harmonics_of, repeats

# Steps and errors are shares of the orbit's size.
_FIRST, _LONGEST, _KINK, _SHORTEST = 0.1, 0.22, 2e-3, 1e-5
_WANTED_ERROR, _MOST_ERROR = 0.015, 0.035
_STRAIGHT = 0.9  # the least cosine between two tangents
_NEAR_A_FOLD = 0.2  # the value's share of a tangent
_SHORT_OF_MERGING = 0.97  # where two branches meet, neither can be solved for
_MOST_STEPS = 600


class Span(NamedTuple):
    low: float
    high: float

    def has(self, value: float) -> bool:
        return self.low <= value <= self.high


class Point(NamedTuple):
    orbit: Orbit
    #: Toward the branch's next point.
    tangent: Array


@dataclass
class Branch:
    points: list[Point]
    #: The orbits at which it was lost.
    lost: list[Orbit] = field(default_factory=list)

    def at(self, value: float) -> list[Orbit]:
        """Its orbits at a value."""
        found = [point.orbit for point in self.points if point.orbit.value == value]
        for first, second in pairwise(point.orbit for point in self.points):
            if (first.value - value) * (second.value - value) < 0:
                found += filter(None, [crossing(first, second, value)])
        return found

    def holds(self, orbit: Orbit) -> bool:
        return self.points[0].orbit.turns == orbit.turns and any(
            map(orbit.is_same, self.at(orbit.value))
        )


def traced(seed: Orbit, span: Span, most: int = ORDERS[-1]) -> Branch:
    """The whole branch through an orbit, both ways, with harmonics up to the order `most`."""
    if span.low == span.high:
        return Branch([Point(seed, np.zeros_like(seed.sizes))])
    tangent = seed.tangent(np.eye(1, len(seed.sizes), len(seed.sizes) - 1)[0])
    ahead = _followed(Point(seed, tangent), span, most)
    if ahead.points[-1].orbit is seed and len(ahead.points) > 1:
        return ahead
    behind = _followed(Point(seed, -tangent), span, most)
    turned = [Point(orbit, -tangent) for orbit, tangent in behind.points[:0:-1]]
    return Branch(turned + ahead.points, behind.lost + ahead.lost)


def between(first: Orbit, second: Orbit, share: float) -> Orbit | None:
    """The orbit that lies so far along the chord between two neighbours."""
    guess, chord = _on_the_chord(first, second, share)
    return corrected(guess, chord, patience=8)


def crossing(first: Orbit, second: Orbit, value: float, halvings: int = 6) -> Orbit | None:
    """The orbit at a value between two neighbours."""
    guess, _ = _on_the_chord(first, second, (value - first.value) / (second.value - first.value))
    if found := corrected(guess.moved_to(np.append(guess.series, value))):
        return resolved(found)
    if not halvings or not (middle := between(first, second, 0.5)):
        return None
    is_early = (first.value - value) * (middle.value - value) <= 0
    return crossing(*((first, middle) if is_early else (middle, second)), value, halvings - 1)


def _on_the_chord(first: Orbit, second: Orbit, share: float) -> tuple[Orbit, Array]:
    finer = max(first, second, key=lambda orbit: orbit.order)
    start = finer.like(first.vector)
    chord = finer.like(second.vector) - start
    return finer.moved_to(start + share * chord), chord


def _followed(start: Point, span: Span, most: int) -> Branch:
    points = [start]
    for point in _steps(start, span, most):
        last, orbit = points[-1].orbit, point.orbit
        if (share := _merging(last, orbit)) is not None:
            end = between(last, orbit, _SHORT_OF_MERGING * share)
            return Branch(points + ([Point(end, end.like(points[-1].tangent))] if end else []))
        if len(points) > 3 and _passes(start.orbit, last, orbit):
            return Branch([*points, start])
        if not span.has(orbit.value):  # a correction has carried it past the end
            orbit = crossing(last, orbit, min(max(orbit.value, span.low), span.high)) or orbit
        points.append(point._replace(orbit=orbit))
        if not span.low < orbit.value < span.high:
            return Branch(points)
    end = points[-1].orbit
    return Branch(points, [end] if span.low < end.value < span.high else [])


def _steps(point: Point, span: Span, most: int) -> Iterator[Point]:
    length = _FIRST
    for _ in range(_MOST_STEPS):
        orbit, tangent = point
        remaining = (span.high if tangent[-1] > 0 else span.low) - orbit.value
        if remaining * tangent[-1] < 0 or not remaining or orbit.is_unbounded:
            return
        is_last = abs(length * tangent[-1]) >= abs(remaining)
        length = remaining / tangent[-1] if is_last else length
        vector = orbit.vector + length * tangent
        if is_last:
            vector[-1] = span.high if remaining > 0 else span.low
        guess, normal = _coarsened(orbit), None if is_last else tangent
        guess = guess.moved_to(guess.like(vector))
        after, error = corrected(guess, normal), math.inf
        if after:
            error = float(np.linalg.norm((after.vector - guess.vector) / guess.sizes))
        if after and error < _MOST_ERROR:
            after = resolved(after, normal, most)
            onward = after.heading
            if onward is None or abs(onward[-1]) < _NEAR_A_FOLD * after.sizes[-1]:
                onward = after.tangent(tangent)
            before = after.like(tangent) / after.sizes
            cosine = before @ (onward / after.sizes) / np.linalg.norm(before)
            if cosine > _STRAIGHT or (length < _KINK and cosine > 0):
                yield (point := Point(after, onward))
                growth = math.sqrt(_WANTED_ERROR / max(error, _WANTED_ERROR / 4))
                length = min(length * growth, _LONGEST)
                continue
        if (length := length / 2) < _SHORTEST:
            return


def _coarsened(orbit: Orbit) -> Orbit:
    """With fewer harmonics, if those would clearly do."""
    fewer = [order for order in ORDERS if least_order(orbit.turning) <= order < orbit.order]
    return (
        orbit.to_order(fewer[-1]) if fewer and orbit.left_over[fewer[-1]] < RESOLVED / 2 else orbit
    )


def subharmonic_part(orbit: Orbit) -> Array:
    """What does not repeat with the loads, scaled, as a vector."""
    slow = ~repeats(harmonics_of(orbit.series), orbit.turns // orbit.turning.turns)
    return np.asarray(np.append(orbit.series * slow[:, None], 0.0) / orbit.sizes)


def _merging(last: Orbit, orbit: Orbit) -> float | None:
    """How far along a step a subharmonic branch meets the one that it doubles, if it does."""
    if orbit.turns == orbit.turning.turns:
        return None
    before = orbit.like(subharmonic_part(last))
    left = subharmonic_part(orbit) @ before / (before @ before)
    return float(1 / (1 - left)) if left < 1e-3 else None


def _passes(seed: Orbit, last: Orbit, orbit: Orbit) -> bool:
    """Whether a step comes back through the orbit from which the branch started."""
    if (last.value - seed.value) * (orbit.value - seed.value) > 0 or last.value == orbit.value:
        return False
    found = crossing(last, orbit, seed.value)
    return found is not None and seed.is_same(found)
