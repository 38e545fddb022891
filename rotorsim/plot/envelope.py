"""The lowest and highest values of a long signal in a few hundred bins, gathered block by block."""

import numpy as np

from rotorsim.arrays import Array


class Envelope:
    """Splits `samples` values into at most `bins` even parts. No peak is lost, as by thinning."""

    def __init__(self, samples: int, bins: int) -> None:
        self._samples, self._bins, self._seen = samples, min(bins, samples), 0
        self.low, self.high = np.full((2, self._bins), np.nan)

    def add(self, values: Array) -> None:
        """Take the signal's next values."""
        values = values[: self._samples - self._seen]  # a file that is being written may grow
        bins = (self._seen + np.arange(len(values))) * self._bins // self._samples
        starts = np.flatnonzero(np.diff(bins, prepend=-1))
        for bound, extreme in ((self.low, np.fmin), (self.high, np.fmax)):
            bound[bins[starts]] = extreme(bound[bins[starts]], extreme.reduceat(values, starts))
        self._seen += len(values)

    @property
    def middle(self) -> Array:
        return (self.low + self.high) / 2

    @property
    def size(self) -> float:
        """The largest finite magnitude."""
        bounds = np.abs([self.low, self.high])
        return float(bounds.max(initial=0.0, where=np.isfinite(bounds)))
