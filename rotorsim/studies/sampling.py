"""Tolerances as people type them, and the machines that are drawn from them."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError, blaming
from rotorsim.input.units import TEMPERATURE, parse
from rotorsim.input.units.numerals import plain, quote, split_quantity
from rotorsim.model.dotted import Keys, Vary, held, is_whole, keyed
from rotorsim.model.model import Model
from rotorsim.model.values import MOST_CASES, number_in, read_range, typed, unit_of
from rotorsim.studies import grid

SAMPLES = 128
_SIGMAS = 3
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_FORMS = 'write "80 to 100 um" for a uniform scatter, or "90 +- 15 um" for a normal one'
_DIGITS = 5  # of the scatter's width, to which a drawn value is written


def rounded(value: float, width: float) -> float:
    """Without the digits that mean nothing beside `width`."""
    return round(value, _DIGITS - 1 - math.floor(math.log10(width)))


@dataclass(frozen=True)
class Tolerance:
    """The scatter of one key, or of several that share each drawn value."""

    keys: Keys
    text: str
    is_normal: bool
    #: Its middle, as a model takes it. None is the model's own value.
    middle: str | None
    #: Half the range, or three standard deviations. A share of the middle if `unit` is "%".
    reach: float
    unit: str
    is_whole: bool = False

    @property
    def name(self) -> str:
        return ", ".join(self.keys)

    def values(self, shares: Array, model: Model, follows: bool) -> list[str]:
        """The values below which those shares of all machines lie.

        If it `follows`, it lies about the value in `model`, whatever middle was typed.
        """
        from scipy.special import ndtri

        with blaming(self.name):
            middle, reach, unit = self._about(None if follows else self.middle, model)
        if self.is_normal:
            drawn = middle + reach / _SIGMAS * ndtri(shares)
        else:  # each whole number of a range is as likely as the next
            drawn = middle + (reach + 0.5 * self.is_whole) * (2 * shares - 1)
        return [
            typed(round(value) if self.is_whole else rounded(value, reach), unit)
            for value in drawn.tolist()
        ]

    def _about(self, middle: str | None, model: Model) -> tuple[float, float, str]:
        if middle is None:
            taken = {str(value) for key in self.keys for value in held(model, key)}
            middle = taken.pop() if len(taken) == 1 else ""
            if not split_quantity(middle):
                raise InputError(
                    f"the model has no single value for {quote(self.text)} to lie about; "
                    'check the key, or give the mean, as in "90 +- 15 um"'
                )
            if not self.unit:  # a number alone is SI
                return float(held(model, self.keys[0], si=True)[0]), self.reach, ""
        if self.unit != "%":
            return float(number_in(middle, self.unit)), self.reach, self.unit
        unit = unit_of(middle) or ""
        if _is_temperature(middle):
            raise InputError('a share of a temperature is ambiguous; write one such as "+- 5 K"')
        if not (number := float(number_in(middle, unit))):
            raise InputError("a share of zero is no scatter; give the tolerance with a unit")
        return number, abs(number) * self.reach, unit


def _is_temperature(text: str) -> bool:
    with suppress(InputError):
        return parse(text, TEMPERATURE) >= 0
    return False


def _tolerance(keys: Keys, given: Any) -> Tolerance:
    text = plain(given) if isinstance(given, str) else str(given)
    if len(sides := [side.strip() for side in _PLUS_MINUS.split(text)]) != 2:
        if not (ends := read_range(given)):
            raise InputError(f"{quote(given)} is no tolerance; {_FORMS}")
        low, high, unit = ends
        text = f"{typed(low, '')} to {typed(high, unit)}"
        if unit == "%":  # of a plain number, and not of the middle
            low, high, unit = low / 100, high / 100, ""
        return Tolerance(keys, text, False, typed((low + high) / 2, unit), (high - low) / 2, unit)
    mean, spread = sides
    if not split_quantity(spread) or (mean and not split_quantity(mean)):
        raise InputError(f"{quote(given)} is no tolerance; {_FORMS}")
    if "sigma" in spread.lower():
        raise InputError('give three standard deviations with their unit, as in "90 +- 15 um"')
    if unit_of(spread) == "%":
        reach, unit = float(number_in(spread, "%")) / 100, "%"
    else:
        unit = unit_of(mean) or unit_of(spread) or ""
        reach = float(number_in(spread, unit, difference=True))
    if reach <= 0:
        raise InputError(f"the scatter in {quote(given)} must be greater than zero")
    return Tolerance(keys, text, True, mean or None, reach, unit)


@dataclass(frozen=True)
class Plan:
    """The same samples serve every design, so that designs differ by more than chance."""

    tolerances: tuple[Tolerance, ...]
    seed: int
    #: A row for each sample: where each tolerance's value lies in its scatter, from 0 to 1.
    shares: Array = field(compare=False, repr=False)
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.shares)

    def groups(self, designed: Sequence[Keys]) -> list[Keys]:
        """The keys of a sample's levels."""
        return list(dict.fromkeys([*designed, *(each.keys for each in self.tolerances)]))

    def points(
        self,
        model: Model,
        designed: Sequence[Keys],
        designs: Sequence[grid.Point],
        above: str | None,
        after: float,
    ) -> list[grid.Point]:
        """All samples of the first design, then those of the next."""
        if (count := len(designs) * len(self)) > MOST_CASES:
            raise InputError(
                f"the study has {count:,} cases, over the limit of {MOST_CASES:,}; "
                "vary fewer values, or lower --samples"
            )
        made = (self.about(model, designed, design, above, after) for design in designs)
        return grid.with_units([point for points in made for point in points])

    def about(
        self,
        model: Model,
        designed: Sequence[Keys],
        design: grid.Point,
        above: str | None,
        after: float,
    ) -> Iterator[grid.Point]:
        nominal = model.replace(design.changes)
        columns = {
            each.keys: each.values(shares, nominal, each.keys in designed)
            for each, shares in zip(self.tolerances, self.shares.T, strict=True)
        }
        fixed = {keys: design.changes[keys[0]] for keys in designed}
        for row in zip(*columns.values(), strict=True):
            yield grid.drawn(model, fixed | dict(zip(columns, row, strict=True)), above, after)


def plan(
    model: Model,
    tolerances: Vary | None,
    samples: int | None,
    seed: int | None,
    usual: int = SAMPLES,
) -> Plan | None:
    """None if there are no tolerances."""
    if not tolerances:
        if samples is not None or seed is not None:
            raise InputError(
                'samples and a seed need a tolerance, such as "90 +- 15 um" on a clearance; add one'
            )
        return None
    samples, seed = usual if samples is None else samples, 0 if seed is None else seed
    if not hasattr(samples, "__index__") or not 1 <= samples <= MOST_CASES:
        raise InputError(f"--samples must be a whole number from 1 to {MOST_CASES:,}")
    if not hasattr(seed, "__index__") or seed < 0:
        raise InputError("--seed must be a whole number, 0 or more")
    found: dict[Keys, Tolerance] = {}
    advice = 'give tolerances by key, as in {"damper.film.clearance": "90 +- 15 um"}'
    for keys, given in keyed(tolerances, advice):
        with blaming(", ".join(keys)):
            if keys in found:
                raise InputError("has two tolerances; drop one")
            found[keys] = replace(_tolerance(keys, given), is_whole=is_whole(model, keys))
    notes = [
        f"{key} gives {count} parts the same value in each sample; "
        "if they scatter independently, give each a tolerance of its own"
        for keys in found
        for key in keys
        if (count := len(held(model, key))) > 1
    ]
    # By the keys' sorted order, so that the order of typing changes no sample.
    columns = [sorted(found).index(keys) for keys in found]
    shares = sobol(len(found), int(samples), int(seed))[:, columns]
    return Plan(tuple(found.values()), int(seed), shares, tuple(notes))


def sobol(dimensions: int, count: int, seed: int) -> Array:
    """The start of a scrambled Sobol sequence. A longer one begins with the same points."""
    from scipy.stats import qmc

    points = qmc.Sobol(dimensions, rng=seed).random_base2((count - 1).bit_length())[:count]
    return np.asarray(points + 2.0**-31)  # half a step, as a normal scatter has no value at 0
