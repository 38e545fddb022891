"""The result of a run, as users meet it."""

import os

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.units import SPEED, TIME, parse
from rotorsim.storage.reader import Reader
from rotorsim.storage.shaft import ShaftMotion
from rotorsim.summary.peak_search import summarise
from rotorsim.summary.summary import Summary


class Result(Reader):
    """One run. `result["probe/nose/x"]` is a signal as an array in SI units.

    No file stays open. A run that is still going is seen as it was when this object was made.
    """

    def probe(
        self, at: str | float, on: str | None = None, start: int = 0, stop: int | None = None
    ) -> tuple[Array, Array]:
        """x and y of any point of the shaft or, with `on`, of that wheel's rigid extension."""
        return ShaftMotion(self).point(at, on, start, stop)

    def summary(self, above: str | None = None, *, after: str | float | None = None) -> Summary:
        """Each peak with its speed, the verdict and the warnings.

        `above="20000 rpm"` leaves out the slower samples, and `after="0.1 s"` the earlier ones.
        """
        least_speed = 0.0 if above is None else abs(parse(above, SPEED))
        first_time = 0.0 if after is None else parse(after, TIME)
        if first_time < 0:
            raise InputError("a run starts at 0 s; give a later time to --after")
        with self.held_open() as held:
            return summarise(held, least_speed, first_time)

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def open_result(source: "Result | str | os.PathLike[str]") -> Result:
    """A result file, finished or not. Nothing is read until it is asked for."""
    return source if isinstance(source, Result) else Result(source)
