"""At one speed, the orbits that cause themselves: films set the response, and it sets the films.

An orbit is a size times a shape. The size is that of the film nearest its wall, where it is 1. The
shape is solved for at each size, which leaves one equation whose roots can all be bracketed.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import optimize

from rotorsim.arrays import Complex

#: Takes a row of offset and slope for each film. Gives the rows that they cause, and their size.
Respond = Callable[[Complex], tuple[Complex, float]]

_SIZES = (1e-6, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.68, 0.76, 0.83, 0.89, 0.94, 0.975, 1.0)
_ROUGH, _FINE, _AGREED = 1e-2, 1e-7, 1e-4
_NEAR_A_FOLD = 0.1


class Trial(NamedTuple):
    size: float
    shape: Complex
    #: By how much the orbit that it causes is larger.
    excess: float
    #: By how much that orbit's shape differs.
    misfit: float

    @property
    def on_the_wall(self) -> bool:
        return self.size == 1 and self.excess > 0

    @property
    def agrees(self) -> bool:
        return max(abs(self.excess), self.size * self.misfit) < _AGREED


class OrbitSearch:
    def __init__(self, respond: Respond, shape: Complex) -> None:
        """`shape` is a first guess, of size 1."""
        self._respond = respond
        self._survey(shape, _ROUGH)

    def follow(self, size: float) -> tuple[int, Trial]:
        """The orbit to which one of this size grows or shrinks, after its place in `brackets`."""
        trial = self._solve(bracket := self._reached_from(size))
        if not (trial.agrees or trial.on_the_wall):  # at a sharp resonance, rough shapes mislead
            self._survey(self._trials[0].shape, _FINE)
            trial = self._solve(bracket := self._reached_from(size))
        return bracket, trial

    def _survey(self, shape: Complex, tolerance: float) -> None:
        trials = []
        for size in _SIZES:
            trials.append(self._trial(size, shape, tolerance))
            shape = trials[-1].shape
        self._trials = sorted([*trials, *self._turns(trials)], key=lambda trial: trial.size)
        self._sharpen()
        #: Brackets of the orbits that a film returns to, smallest first. Unstable ones part them.
        self.brackets = [(a, b) for a, b in pairwise(self._trials) if a.excess > 0 >= b.excess]
        first, last = self._trials[0], self._trials[-1]
        self.brackets[:0] = [(first, first)] * (first.excess <= 0)
        self.brackets += [(last, last)] * last.on_the_wall

    def _reached_from(self, size: float) -> int:
        divides = [
            a.size + (b.size - a.size) * a.excess / (a.excess - b.excess)
            for a, b in pairwise(self._trials)
            if a.excess <= 0 < b.excess
        ]
        return sum(size > divide for divide in divides)

    def _solve(self, bracket: int) -> Trial:
        low, high = self.brackets[bracket]
        if low is high:
            return self._trial(low.size, low.shape, _FINE)
        known = {low.size: low, high.size: high}

        def excess(size: float) -> float:
            if size not in known:
                nearest = known[min(known, key=lambda other: abs(other - size))]
                known[size] = self._trial(size, nearest.shape, _FINE)
            return known[size].excess

        size = optimize.brentq(excess, low.size, high.size, xtol=1e-10, rtol=_FINE, disp=False)
        excess(size)
        return known[size]

    def _sharpen(self) -> None:
        """A rough shape must not decide on which side of a root a trial lies."""
        for index, trial in enumerate(self._trials):
            if trial.misfit > _FINE and abs(trial.excess) < 10 * trial.misfit * trial.size:
                self._trials[index] = self._trial(trial.size, trial.shape, _FINE)

    def _turns(self, trials: Sequence[Trial]) -> list[Trial]:
        """Near a fold two roots lie between neighbouring sizes, where the excess turns back."""
        turns = []
        for before, middle, after in zip(trials, trials[1:], trials[2:], strict=False):
            side = np.sign(middle.excess)
            near = _NEAR_A_FOLD if side > 0 else 1.0  # a resonance can be sharp, but not a trough
            if abs(middle.excess) < min(side * before.excess, side * after.excess, near):
                best = optimize.minimize_scalar(
                    lambda size, side, shape: side * self._trial(size, shape, _AGREED).excess,
                    bounds=(before.size, after.size),
                    args=(side, middle.shape),
                    options={"xatol": 5e-4},
                )
                turns.append(self._trial(float(best.x), middle.shape, _AGREED))
        return turns

    def _trial(self, size: float, guess: Complex, tolerance: float) -> Trial:
        """Plain iteration while it gains. Stiff films make it overshoot; then Powell's method."""
        tried: list[Trial] = []

        def caused(shape: Complex) -> Complex:
            rows, reach = self._respond(size * shape)
            # A film does not feel its orbit's phase, so each keeps that of the guess.
            phases = np.angle((rows * guess.conj()).sum(axis=1, keepdims=True))
            new = rows * np.exp(-1j * phases) / reach if reach else shape
            tried.append(Trial(size, new, float(reach - size), float(np.abs(new - shape).max())))
            if tried[-1].misfit <= tolerance:
                raise StopIteration
            return np.asarray(new)

        def misfit(packed: np.ndarray) -> np.ndarray:
            shape = np.array(packed).view(complex).reshape(guess.shape)
            return np.asarray((caused(shape) - shape).ravel().view(float))

        try:
            shape = caused(guess)
            while len(tried) < 2 or tried[-1].misfit < tried[-2].misfit / 2:
                shape = caused(shape)
            for start in (guess, (guess + tried[0].shape) / 2):
                # The shift keeps the differencing steps finite where an entry is nearly zero.
                shifted = np.array(start).ravel().view(float) + 2
                options = {"xtol": 1e-12, "eps": 1e-12, "factor": 0.03, "maxfev": 40 * shifted.size}
                optimize.root(lambda x: misfit(x - 2), shifted, options=options)
        except StopIteration:
            pass
        return min(tried, key=lambda trial: trial.misfit)
