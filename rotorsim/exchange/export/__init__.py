"""A result's signals as CSV, MAT or UFF 58. Each format is a module with `size` and `write`."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from rotorsim.errors import InputError
from rotorsim.exchange.export import csvfile, matfile, uff
from rotorsim.outputs.files import free_space, output_path, replacing
from rotorsim.outputs.signals import matching
from rotorsim.result import Result, open_result

__all__ = ["export"]

_FORMATS = {".csv": csvfile, ".mat": matfile, ".uff": uff, ".unv": uff, ".uff58": uff}


def export(
    result: Result | str | os.PathLike[str],
    path: str | os.PathLike[str],
    signals: str | Iterable[str] | None = None,
    *,
    force: bool = False,
) -> Path:
    """Write signals to a CSV, MAT or UFF 58 file.

    Values are in SI units, except that UFF has speeds in rpm. Time is always written. The memory
    needed does not grow with the run's length.

    Parameters
    ----------
    result : Result or path
        A run, or its file.
    path : path
        The file to write. Its ending sets the format: .csv, .mat or .uff.
    signals : str or iterable of str, optional
        Paths ("probe/nose/x"), groups ("probe/nose") or patterns ("probe/*/x"). By default every
        signal is written.
    force : bool
        Whether to replace an existing file.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> rs.export(result, "noses.csv", "probe/*/x").name
    'noses.csv'
    """
    result = open_result(result)
    file_format = _FORMATS.get(Path(path).suffix.lower())
    if file_format is None:
        raise InputError(f"{path}: the name sets the format; end it in .csv, .mat or .uff")
    chosen = choose(result, signals)
    if not result.samples:
        raise InputError(f"{result.path.name} holds no samples yet; run or resume it first")
    if os.path.realpath(os.path.expanduser(path)) == os.path.realpath(result.path):
        raise InputError(f"{path} is the result itself; give the export a name of its own")
    needed = file_format.size(result.samples, len(chosen))
    target = output_path(path, force)
    if needed > (free := free_space(target.parent)):
        raise InputError(
            f"{path} would take up to {needed / 1e6:,.0f} MB, over the limit of the "
            f"{free / 1e6:,.0f} MB free on its disk; choose fewer signals, or another disk"
        )
    if result.status != "complete":
        warnings.warn(f"{path} holds a partial run: its status is {result.status}", stacklevel=2)
    with replacing(target, force) as draft:
        file_format.write(result, chosen, draft)
    return target


def choose(result: Result, wishes: str | Iterable[str] | None) -> list[str]:
    """The paths asked for, each once and in that order, without time."""
    if wishes is None:
        return [path for path in result.signals if path != "time"]
    chosen = []
    for wish in [wishes] if isinstance(wishes, str) else wishes:
        if not (found := matching(result, wish)):
            result.signal(wish)  # refuses it, and lists those that exist
        chosen += found
    if not (chosen := [path for path in dict.fromkeys(chosen) if path != "time"]):
        raise InputError("choose at least one signal besides time, or leave the choice out for all")
    return chosen
