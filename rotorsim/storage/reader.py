"""A result file, read only as far as asked."""

import copy
import json
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import h5py
import numpy as np

from rotorsim.arrays import Array
from rotorsim.errors import InputError
from rotorsim.input.schema import suggest
from rotorsim.outputs.signals import Limit, Signal

if TYPE_CHECKING:
    from rotorsim.model.model import Model


FORMAT = 1
STATE = "state"
_BLOCK = 1 << 16
_IDENTITY = ("model", "record")


class Reader:
    """The signals and attributes of one run. `Result` adds what is derived from them."""

    #: An open file and the datasets found in it, in a copy that lives for one search.
    _held: tuple[Any, dict[str, Any]] | None = None

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        self._name = os.fspath(path)
        if not self.path.is_file():
            raise InputError(f"{self._name}: no such result file; `rotorsim run` makes one")
        with self._open(first=True) as file:
            #: The root's: status, model text, versions and solver statistics.
            self.attributes: dict[str, Any] = dict(file.attrs)
            if not {"format", "model", "status"} <= set(self.attributes) or "time" not in file:
                raise InputError(f"{self._name} is an HDF5 file, but no result of `rotorsim run`")
            if self.attributes["format"] != FORMAT:
                raise InputError(
                    f"{self._name} has format {self.attributes['format']}, and this rotorsim reads "
                    f"format {FORMAT}; upgrade rotorsim"
                )
            self.samples = len(file["time"])
            self.interval = float(file["time"].attrs["interval"])

    def __repr__(self) -> str:
        return f"<Result {self._name}: {self.status}, {self.samples} samples>"

    def __getitem__(self, signal: str) -> Array:
        return self.read(signal)

    def __contains__(self, signal: str) -> bool:
        return signal.strip("/") in self.signals

    def __iter__(self) -> Iterator[str]:
        return iter(self.signals)

    @property
    def status(self) -> str:
        """One of complete, interrupted, failed and running. A killed run stays running."""
        return str(self.attributes["status"])

    @property
    def is_measured(self) -> bool:
        """Whether this is an imported record, which has no model."""
        return "record" in self.attributes

    @cached_property
    def model(self) -> "Model":
        """The model that was run, with the laws that made this result."""
        require_model(self)
        from rotorsim.model.reading import from_toml
        from rotorsim.model.released_laws import with_laws_of

        stored = from_toml(self.attributes["model"], source=f"the model in {self._name}")
        return with_laws_of(self.attributes["model"], stored)

    @property
    def bearings(self) -> dict[str, Any]:
        """The model's, by name. A measured record has none."""
        return {} if self.is_measured else dict(self.model.bearing)

    @cached_property
    def signals(self) -> dict[str, Signal]:
        """Each signal's units and long name, by its path. The stored state is left out."""

        def walk(group: Any) -> Iterator[tuple[str, Signal]]:
            for name, item in group.items():
                if isinstance(item, h5py.Group):
                    yield from walk(item) if item.name != f"/{STATE}" else ()
                elif "long_name" in (about := item.attrs):
                    signal = Signal(name, about["units"], about["long_name"], about.get("peak"))
                    yield item.name[1:], signal

        with self._open() as file:
            found = dict(walk(file))
        order = [path for path in json.loads(self.attributes["signals"]) if path in found]
        return {path: found[path] for path in (*order, *found)}

    def signal(self, path: str) -> Signal:
        """Describe one signal. A wrong path raises an `InputError` that lists the right ones.

        Parameters
        ----------
        path : str
            Such as "probe/nose/x".

        Returns
        -------
        Signal
            It has the signal's `name`, `long_name` and SI `units`.

        Examples
        --------
        >>> result.signal("speed").units
        'rad/s'
        """
        if path not in self:
            hint = suggest(path, self.signals)
            listing = "".join(f"\n  {known}" for known in self.signals)
            hint = f" {hint[0].upper()}{hint[1:]}" if hint.endswith("?") else ""
            raise InputError(f'{self._name} has no signal "{path}".{hint} It has:{listing}')
        return self.signals[path.strip("/")]

    def read(
        self, signal: str, start: int | None = None, stop: int | None = None, step: int = 1
    ) -> Array:
        """Read a slice of one signal, by sample number.

        Parameters
        ----------
        signal : str
            A path, such as "probe/nose/x".
        start : int, optional
            The first sample. A negative number counts from the end.
        stop : int, optional
            The sample before which to stop.
        step : int
            The distance between the samples that are read.

        Returns
        -------
        ndarray
            The values, in SI units.

        Examples
        --------
        >>> result.read("time", 0, 100, 10).shape
        (10,)
        """
        with self._open() as file:
            return np.asarray(self._dataset(file, signal)[self._slice(start, stop, step)])

    def blocks(
        self, *signals: str, start: int | None = None, stop: int | None = None, size: int = _BLOCK
    ) -> Iterator[tuple[Array, ...]]:
        """Read signals one stretch after another, so that a long run needs little memory.

        Parameters
        ----------
        *signals : str
            The paths to read.
        start : int, optional
            The first sample. A negative number counts from the end.
        stop : int, optional
            The sample before which to stop.
        size : int
            The most samples in a stretch.

        Returns
        -------
        iterator of tuple of ndarray
            The same stretch of each signal, in SI units.

        Examples
        --------
        >>> sum(len(x) for x, speed in result.blocks("probe/turbine_nose/x", "speed", stop=500))
        500
        """
        span = self._slice(start, stop)
        for first in range(span.start, span.stop, size):
            part = slice(first, min(first + size, span.stop))
            with self._open() as file:
                block = tuple(self._dataset(file, signal)[part] for signal in signals)
            yield block

    @contextmanager
    def held_open(self) -> Iterator[Self]:
        """A copy for a long search, in which opening the file would take longer than reading."""
        if self._held:  # and what it finds, such as its model, stays found
            yield self
            return
        with self._failures_named():
            opened = self._checked_file()
        with opened as file:
            held = copy.copy(self)
            held._held = file, {}
            try:
                yield held
            finally:
                held._held = None

    @property
    def limits(self) -> list[Limit]:
        """What the parts asked to have watched. Each names its signal by its whole path."""
        return [Limit(**limit) for limit in json.loads(self.attributes["limits"])]

    def attributes_below(self, group: str) -> dict[str, dict[str, Any]]:
        """The attributes of a group and of its members, by path."""
        with self._open() as file:
            if group == STATE and group not in file:
                raise InputError(
                    f"{self._name} lacks the machine's state, which this needs; run again with "
                    '"state" among run.signals'
                )
            items = [file[group], *file[group].values()]
            return {
                item.name[1:]: {key: item.attrs[key] for key in item.attrs if key.islower()}
                for item in items
            }

    def _slice(self, start: int | None, stop: int | None, step: int = 1) -> slice:
        return slice(*slice(start, stop, step).indices(self.samples))

    def _dataset(self, file: Any, signal: str) -> Any:
        found = self._held[1] if self._held else {}
        if signal not in found:
            found[signal] = file.get(signal) if signal else None
        if not isinstance(found[signal], h5py.Dataset):
            self.signal(signal)
        return found[signal]

    @contextmanager
    def _open(self, first: bool = False) -> Iterator[Any]:
        with self._failures_named():
            if self._held:
                yield self._held[0]
            else:
                with _read_only(self.path) if first else self._checked_file() as file:
                    yield file

    def _checked_file(self) -> Any:
        with ExitStack() as closing:
            file = closing.enter_context(_read_only(self.path))
            if any(file.attrs.get(key) != self.attributes.get(key) for key in _IDENTITY):
                raise InputError(f"{self._name} now holds another run; open it again")
            closing.pop_all()
        return file

    @contextmanager
    def _failures_named(self) -> Iterator[None]:
        try:
            yield
        except (OSError, KeyError, RuntimeError) as error:
            if not os.access(self.path, os.R_OK):
                cause = "is gone, or may not be read"
            elif h5py.is_hdf5(self.path):
                cause = f"is damaged, or open in another program: {error}"
            else:
                cause = "is no result file: it is not HDF5; `rotorsim run` makes one from a model"
            raise InputError(f"{self._name} {cause}") from None


def require_model(result: Reader) -> None:
    if result.is_measured:
        raise InputError(
            f"{result.path.name} is a measured record, and this needs a rotor model; "
            "use a result of `rotorsim run`"
        )


def _read_only(path: Path) -> Any:
    """Without HDF5's lock, which some clusters refuse, and which on Windows bars a run's writes."""
    try:
        return h5py.File(path, "r", locking=False)
    except OSError:  # HDF5 wants the same choice as in any other handle of this process
        return h5py.File(path, "r")
