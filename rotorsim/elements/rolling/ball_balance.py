"""One ball in balance between its two contacts and its centrifugal force.

All happens in the ball's own radial plane, with the origin at the centre of curvature of the outer
groove. The inner groove's centre lies at (`radial`, `axial`). The ball's centre is found in polar
form, as its `overlap` with the outer race and `turn`, the tangent of half the outer contact angle:
the ball moves in a narrow curved valley, which these coordinates straighten.

With nominal speeds the potential energy is convex, so the balance is unique. With `racing`, the
ball's inertia follows its contact angles. Functions take lanes, one ball in each.
"""

import math
from typing import NamedTuple

from rotorsim.compiled.elementary import power
from rotorsim.compiled.jit import inline, subroutine
from rotorsim.compiled.lanes import Lanes, if_positive, largest, load, padded, repeat, store
from rotorsim.compiled.memory import Record, layout
from rotorsim.elements.rolling.bearing import MAX_ROLLING_ELEMENTS
from rotorsim.tribology.rolling.race_control import GYROSCOPIC, orbital_speed

# Each `reach` is the distance from a groove's centre to the centre of a ball that just touches it.
GROOVES = layout(
    "inner_constant",
    "outer_constant",
    "inner_reach",
    "outer_reach",
    "resolution",
    "size",  # the ball's diameter over the pitch diameter; 0 without race control
    "own_speeds",  # 1 if each ball orbits as it rolls, 0 if all go at the least speed
    "least_speed",  # of a ball's orbit, over the shaft's
    "centrifugal_force",  # at that speed
    "free_overlap",
)

# Scratch: each ball's last solution with its slopes, from which the next call guesses.
_PLACE = ("radial", "axial", "turn", "overlap")
_SLOPES = ("turn_by_radial", "turn_by_axial", "overlap_by_radial", "overlap_by_axial")
TRAIL = layout(**dict.fromkeys(_PLACE + _SLOPES, (padded(MAX_ROLLING_ELEMENTS),)))

# The last Newton step is applied to the force as well, which leaves an error of its square.
_LAST_STEP = 3e-5
_NEWTON_STEPS = 14
_LARGEST_TURN = 0.15
_BISECTIONS = 48
# A ball that is flung past the inner groove's centre of curvature has an inner angle of 90 deg, by
# which race control speeds it up enough to stay there. Once its free overlap passes this share of
# the inner reach, such a second balance may exist, and no call starts from the one before.
_UNIQUE = 0.1
_LEAST_GAP = 1e-30  # m; gives a ball at the groove's centre of curvature a direction


class Contact(NamedTuple):
    """A contact's direction and load, and its stiffness along and across that direction."""

    cos: Lanes
    sin: Lanes
    overlap: Lanes
    load: Lanes
    along: Lanes
    across: Lanes
    #: How far that direction turns for each metre across it.
    turning: Lanes


class Matrix(NamedTuple):
    """Its rows and columns are along and across the outer contact, unless said otherwise."""

    aa: Lanes
    ac: Lanes
    ca: Lanes
    cc: Lanes


class Imbalance(NamedTuple):
    """The net force on a ball along and across its outer contact, and how that force changes."""

    along: Lanes
    across: Lanes
    #: The inner contact's direction, against the outer's.
    cos: Lanes
    sin: Lanes
    #: The ball's stiffness with both rings held, and the part that the outer ring holds.
    whole: Matrix
    of_outer: Matrix


@inline
def set_centrifugal_force(grooves: Record, force: float) -> None:
    """A trace of force is kept at standstill, so that a loose ball still has one place to be."""
    grooves.free_overlap = max(power(force / grooves.outer_constant, 2 / 3), grooves.resolution)
    overlap = grooves.free_overlap
    grooves.centrifugal_force = grooves.outer_constant * overlap * math.sqrt(overlap)


@inline
def contacts(
    grooves: Record, radial: Lanes, axial: Lanes, turn: Lanes, overlap: Lanes
) -> tuple[Contact, Contact]:
    """The inner and the outer contact of a ball at a trial position. Takes plain floats too."""
    scale = 1 / (1 + turn * turn)
    cos, sin = (1 - turn * turn) * scale, 2 * turn * scale
    distance = grooves.outer_reach + overlap
    secant = grooves.outer_constant * math.sqrt(overlap)
    force, turning = secant * overlap, 1 / distance
    outer = Contact(cos, sin, overlap, force, 1.5 * secant, force * turning, turning)

    # Only the half of the inner groove that faces the ball exists. Beyond it the contact is flat.
    gap_radial, gap_axial = max(radial - distance * cos, _LEAST_GAP), axial - distance * sin
    curved = min((gap_radial - _LEAST_GAP) * (1 / _LEAST_GAP), 1.0)  # 0 or 1, without a branch
    distance = math.sqrt(gap_radial * gap_radial + gap_axial * gap_axial)
    scale = 1 / distance
    overlap = max(distance - grooves.inner_reach, 0.0)
    secant = grooves.inner_constant * math.sqrt(overlap)
    force, turning = secant * overlap, scale * curved
    cos, sin = gap_radial * scale, gap_axial * scale
    return Contact(cos, sin, overlap, force, 1.5 * secant, force * turning, turning), outer


@inline
def _stiffness(contact: Contact, cos: Lanes, sin: Lanes) -> Matrix:
    extra = contact.along - contact.across
    mixed = extra * cos * sin
    return Matrix(
        contact.across + extra * cos * cos, mixed, mixed, contact.across + extra * sin * sin
    )


@inline
def _product(a: Matrix, b: Matrix) -> Matrix:
    return Matrix(
        a.aa * b.aa + a.ac * b.ca,
        a.aa * b.ac + a.ac * b.cc,
        a.ca * b.aa + a.cc * b.ca,
        a.ca * b.ac + a.cc * b.cc,
    )


@inline
def _inverse(a: Matrix) -> Matrix:
    scale = 1 / (a.aa * a.cc - a.ac * a.ca)
    return Matrix(a.cc * scale, -a.ac * scale, -a.ca * scale, a.aa * scale)


@inline
def _imbalance(
    grooves: Record, inner: Contact, outer: Contact, racing: bool, driven: Lanes
) -> Imbalance:
    """`driven` is 1 for a ball whose speed follows its contact angles, and 0 for the others."""
    cos = inner.cos * outer.cos + inner.sin * outer.sin
    sin = inner.sin * outer.cos - inner.cos * outer.sin
    aa, ac, ca, cc = _stiffness(inner, cos, sin)
    zero = 0 * cos
    force, leaning, outer_ac, outer_cc = grooves.centrifugal_force + zero, outer.sin, zero, zero
    if racing:
        speed, by_inner, by_outer = orbital_speed(grooves.size, inner.cos, inner.sin, cos, sin)
        rise = driven * (grooves.centrifugal_force / grooves.least_speed**2) * speed
        force += rise * speed - driven * grooves.centrifugal_force
        leaning = (1 + GYROSCOPIC) * outer.sin
        by_inner, by_outer = 2 * rise * by_inner * inner.turning, 2 * rise * by_outer
        aa, ac = aa - by_inner * outer.cos * sin, ac + by_inner * outer.cos * cos
        ca, cc = ca + by_inner * leaning * sin, cc - by_inner * leaning * cos
        outer_ac = -(by_outer * outer.cos + GYROSCOPIC * force * outer.sin) * outer.turning
        outer_cc = (by_outer * leaning + GYROSCOPIC * force * outer.cos) * outer.turning
    of_outer = Matrix(outer.along, outer_ac, zero, outer.across + outer_cc)
    return Imbalance(
        inner.load * cos + force * outer.cos - outer.load,
        inner.load * sin - force * leaning,
        cos,
        sin,
        Matrix(aa + of_outer.aa, ac + outer_ac, ca, cc + of_outer.cc),
        of_outer,
    )


@inline
def balance(
    grooves: Record, radial: Lanes, axial: Lanes, trail: Record, first: int, racing: bool
) -> tuple[Lanes, Lanes, Lanes]:
    """The radial and axial inner load of the balls from `first` on, and their orbital speeds.

    Their places go to `trail`.
    """
    turn, overlap = _first_guess(radial, axial, trail, first)
    free_gap = max(radial - grooves.outer_reach - grooves.free_overlap, 0.0)
    touching = free_gap * free_gap + axial * axial - grooves.inner_reach * grooves.inner_reach
    driven = if_positive(touching, grooves.own_speeds, 0.0)
    margin = _UNIQUE * grooves.inner_reach - grooves.own_speeds * grooves.free_overlap
    guessed = min(touching, margin)
    turn = if_positive(guessed, turn, 0.0)
    overlap = if_positive(guessed, max(grooves.free_overlap, overlap), grooves.free_overlap)
    attempt = 0
    while True:
        inner, outer = contacts(grooves, radial, axial, turn, overlap)
        along, across, cos, sin, whole, of_outer = _imbalance(grooves, inner, outer, racing, driven)
        yielding = _inverse(whole)
        step_along = yielding.aa * along + yielding.ac * across
        step_across = yielding.ca * along + yielding.cc * across

        size = abs(step_along) + 0.25 * abs(step_across)
        allowed = _LAST_STEP * (inner.overlap + overlap) + 1e-4 * grooves.resolution
        rotation = step_across * outer.turning
        turn += 0.5 * (1 + turn * turn) * min(max(rotation, -_LARGEST_TURN), _LARGEST_TURN)
        overlap = max(overlap + step_along, grooves.free_overlap)
        if attempt == _NEWTON_STEPS or largest(if_positive(allowed - size, 0.0, 1.0)) == 0:
            store(trail.turn, first, turn)
            store(trail.overlap, first, overlap)
            _leave_slopes(trail, first, outer, _product(yielding, of_outer), turn)
            force = inner.load - inner.along * (step_along * cos + step_across * sin)
            swing = inner.turning * (step_along * sin - step_across * cos)
            side = inner.load * swing
            speed, by_inner, by_outer = orbital_speed(grooves.size, inner.cos, inner.sin, cos, sin)
            return (
                force * inner.cos - side * inner.sin,
                force * inner.sin + side * inner.cos,
                speed + by_inner * swing + by_outer * rotation,
            )
        attempt += 1
        if attempt == _NEWTON_STEPS:
            turn, overlap = _bisect(grooves, radial, axial, racing, driven)


@inline
def _first_guess(radial: Lanes, axial: Lanes, trail: Record, first: int) -> tuple[Lanes, Lanes]:
    """Left where it was, a lightly loaded ball would lose its inner contact and settle slowly."""
    outward, forward = radial - load(trail.radial, first), axial - load(trail.axial, first)
    store(trail.radial, first, radial)
    store(trail.axial, first, axial)
    turning = (
        load(trail.turn_by_radial, first) * outward + load(trail.turn_by_axial, first) * forward
    )
    sinking = load(trail.overlap_by_radial, first) * outward
    sinking += load(trail.overlap_by_axial, first) * forward
    near = _LARGEST_TURN - abs(turning)
    turn, overlap = load(trail.turn, first), load(trail.overlap, first)
    return if_positive(near, turn + turning, turn), if_positive(near, overlap + sinking, overlap)


@inline
def _leave_slopes(trail: Record, first: int, outer: Contact, left: Matrix, turn: Lanes) -> None:
    """`left` is the share of the inner groove's motion that the ball does not follow."""
    sinks, sinks_aside = 1 - left.aa, -left.ac
    per_arc = 0.5 * (1 + turn * turn) * outer.turning
    turns, turns_aside = -per_arc * left.ca, per_arc * (1 - left.cc)
    store(trail.overlap_by_radial, first, sinks * outer.cos - sinks_aside * outer.sin)
    store(trail.overlap_by_axial, first, sinks * outer.sin + sinks_aside * outer.cos)
    store(trail.turn_by_radial, first, turns * outer.cos - turns_aside * outer.sin)
    store(trail.turn_by_axial, first, turns * outer.sin + turns_aside * outer.cos)


@subroutine
def _bisect(
    grooves: Record, radial: Lanes, axial: Lanes, racing: bool, driven: Lanes
) -> tuple[Lanes, Lanes]:
    """The slow, sure way: the outer contact angle lies between zero and that of the centres."""
    ahead = max(radial, grooves.resolution)
    in_line = axial / (ahead + math.sqrt(ahead * ahead + axial * axial))
    low, high = min(in_line, 0.0), max(in_line, 0.0)
    turn, overlap = 0.5 * in_line, repeat(grooves.free_overlap)
    for _ in range(_BISECTIONS):
        across = repeat(0.0)
        for _ in range(60):
            inner, outer = contacts(grooves, radial, axial, turn, overlap)
            net = _imbalance(grooves, inner, outer, racing, driven)
            step, across = net.along / net.whole.aa, net.across
            overlap = max(overlap + step, 0.1 * overlap)
            if largest(abs(step) - 1e-8 * overlap) < 1e-7 * grooves.resolution:
                break
        low, high = if_positive(across, turn, low), if_positive(across, high, turn)
        turn = 0.5 * (low + high)
    return turn, overlap


@inline
def tangent_stiffness(grooves: Record, inner: Contact, outer: Contact) -> Matrix:
    """Of the two contacts in series, Ki (Ki + Ko)^-1 Ko, with radial and axial rows and columns."""
    net = _imbalance(grooves, inner, outer, grooves.size > 0, grooves.own_speeds)
    passed = _product(_inverse(net.whole), net.of_outer)
    series = _product(_stiffness(inner, net.cos, net.sin), passed)
    cos, sin = outer.cos, outer.sin
    return _product(Matrix(cos, -sin, sin, cos), _product(series, Matrix(cos, sin, -sin, cos)))
