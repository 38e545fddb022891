"""Measured records, turned into result files.

A reader spools a file's columns to disk, `Conversion` gives them one clock, a speed and SI units,
and the result is written a block at a time. So memory does not grow with the record's length.
"""

import json
import os
import tempfile
import uuid
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from rotorsim.errors import InputError, blaming, worded
from rotorsim.exchange.records import binary, tables
from rotorsim.exchange.records.columns import Column, Workspace
from rotorsim.exchange.records.conversion import Conversion, Wishes
from rotorsim.outputs.files import output_path, replacing
from rotorsim.result import Result
from rotorsim.storage.destination import claim
from rotorsim.storage.reader import FORMAT
from rotorsim.version import __version__

__all__ = ["import_record"]


def import_record(
    file: str | os.PathLike[str],
    path: str | os.PathLike[str] | None = None,
    *,
    speed: str | None = None,
    tachometer: str | None = None,
    pulses: int = 1,
    time: str | None = None,
    rate: str | float | None = None,
    channels: str | Iterable[str] = (),
    unit: Mapping[str, str] | None = None,
    sensitivity: Mapping[str, str] | None = None,
    displacement: str | Iterable[str] = (),
    high_pass: str | float | None = None,
    sheet: str | None = None,
    force: bool = False,
) -> Result:
    """Turn a measured record into a result file, with each channel as "measured/NAME".

    A channel is given by its name, its number from 1, or a pattern such as "nose*". Gaps,
    clipping and uneven sampling raise warnings, which the result's summary repeats.

    Parameters
    ----------
    file : path
        CSV or other text, xlsx, UFF 58 or 58b, MAT, WAV or TDMS.
    path : path, optional
        The result to write. The default is the file's name, ending in .h5.
    speed : str, optional
        The channel of shaft speed, or a constant such as "60000 rpm". By default it is found by
        its name and unit.
    tachometer : str, optional
        A channel of pulses, which gives both speed and angle.
    pulses : int
        The tachometer's pulses in a turn.
    time : str, optional
        The column of time, if its name does not tell.
    rate : str or float, optional
        The sample rate. It takes the place of any time in the file.
    channels : str or iterable of str
        The channels to keep. By default all are kept.
    unit : dict, optional
        What 1 in the file stands for, by channel, such as {"x": "um"} or {"*": "10 V"}.
    sensitivity : dict, optional
        By channel, such as {"x": "7.87 V/mm", "case": "100 mV/g"}.
    displacement : str or iterable of str
        The channels of acceleration or velocity to integrate to displacement.
    high_pass : str or float, optional
        The lowest frequency that integration keeps. The default is a quarter of shaft speed.
    sheet : str, optional
        A workbook's sheet, or a TDMS file's group.
    force : bool
        Whether to replace an existing result.

    Returns
    -------
    Result
        It has signals, spectra and a summary as a run has, but no model.

    Examples
    --------
    >>> file = rs.export(result, "stand.csv", ["speed", "probe/compressor_nose/x"])
    >>> rs.import_record(file, "stand.h5").signal("measured/probe/compressor_nose/x").units
    'm'
    """
    source = Path(file).expanduser()
    if not source.is_file():
        raise InputError(f"{file}: no such file; check the name and the folder")
    target = output_path(source.with_suffix(".h5") if path is None else path, force)
    if target.exists() and target.samefile(source):
        raise InputError(f"{target} is the record itself; give the result a name of its own")
    chosen, integrated = ([w] if isinstance(w, str) else list(w) for w in (channels, displacement))
    by_channel = unit or {}, sensitivity or {}
    wishes = Wishes(
        time, rate, speed, tachometer, pulses, chosen, *by_channel, integrated, high_pass
    )
    with (
        claim(target),
        replacing(target, force) as draft,
        # Beside the result, since a cluster's own scratch folder is often small, or in memory.
        tempfile.TemporaryDirectory(prefix=".import-", dir=target.parent) as folder,
    ):
        work = Workspace(Path(folder))
        with blaming(file):
            record = Conversion(_read(source, work, sheet), wishes, work)
        _write(record, source, draft)
    for warning in work.warnings:
        warnings.warn(worded(f"{source.name}: {warning}"), stacklevel=2)
    return Result(target)


def _read(path: Path, work: Workspace, sheet: str | None) -> list[Column]:
    suffix = path.suffix.lower()
    try:
        if suffix in (".xlsx", ".xlsm"):
            return tables.read_workbook(path, work, sheet)
        if suffix == ".tdms":
            return binary.read_tdms(path, work, sheet)
        return binary.READERS.get(suffix, tables.read_csv)(path, work)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"cannot be read or copied: {error.strerror}") from None
        raise InputError(f"is damaged, or is no {suffix} file ({error}); save it again") from error


def _write(record: Conversion, source: Path, path: Path) -> None:
    grid, shaft, work = record.grid, record.shaft, record.work
    with h5py.File(path, "w", locking=False) as file:

        def store(name: str, blocks: Iterable[Any], units: str, long_name: str) -> Any:
            dataset, done = file.create_dataset(name, (grid.samples,), "<f8"), 0
            for block in blocks:
                dataset[done : (done := done + len(block))] = block
            dataset.attrs.update(units=units, long_name=long_name)
            if name == "time":
                dataset.make_scale(name)
            else:
                dataset.dims[0].attach_scale(file["time"])
            return dataset

        store("time", grid.blocks(), "s", "time").attrs["interval"] = grid.interval
        store("speed", (block for _, block in shaft.speed.blocks()), "rad/s", "shaft speed")
        store("angle", (block for _, block in shaft.angle.blocks()), "rad", "shaft angle")
        for name, channel in record.channels.items():
            units, size, zero = channel.scale
            blocks = (size * block + zero for _, block in channel.values.blocks())
            dataset = store(f"measured/{name}", blocks, units, name)
            if gaps := [*channel.gaps, *shaft.blind]:
                gaps = sorted(gaps, key=lambda gap: gap[0] - gap[1])[:2000]  # an attribute's room
                dataset.attrs["gaps"] = np.array(sorted(gaps))
        paths = ["time", "speed", "angle", *(f"measured/{name}" for name in record.channels)]
        file.attrs.update(
            format=FORMAT,
            status="complete",
            name=source.name.encode(errors="replace").decode(),
            model="",
            record=uuid.uuid4().hex,
            keyed=int(shaft.keyed),
            rotorsim_version=__version__,
            signals=json.dumps(paths),
            limits="[]",
            warnings=json.dumps(work.warnings),
            notes=json.dumps(work.notes),
        )
