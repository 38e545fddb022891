"""UFF 58, MAT, WAV and TDMS."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rotorsim.errors import InputError
from rotorsim.exchange.records.columns import BLOCK, Column, Workspace, library
from rotorsim.exchange.records.scaling import known, split_heading
from rotorsim.input.units.numerals import quote

_UFF_TIME_RESPONSE, _UFF_TIME = 1, 17
#: The unit that each of the format's data types has in SI, and its powers of length and force.
_UFF_UNITS = {8: ("m", 1, 0), 11: ("m/s", 1, 0), 12: ("m/s^2", 1, 0), 9: ("N", 0, 1)}
_UFF_UNITS |= {13: ("N", 0, 1), 15: ("Pa", -2, 1), 19: ("rpm", 0, 0)}
_RATES = ("fs", "rate", "samplerate", "samplingrate", "samplingfrequency", "samplefrequency")
_FEWEST = 8  # samples of a variable that is a channel


def read_uff(path: Path, work: Workspace) -> list[Column]:
    """The time responses. The library reads one of them whole at a time."""
    file = library("pyuff", "uff").UFF(str(path))
    if hasattr(file, "read_datasets"):  # renamed in releases that need Python 3.13
        kinds, read = file.get_dataset_types(), file.read_datasets
    else:
        kinds, read = file.get_set_types(), file.read_sets
    columns, system, others = [], None, 0
    for number, kind in enumerate(kinds):
        if kind == 164:
            system = read(number)
        if kind != 58:
            continue
        found = read(number)
        timed = found["func_type"] == _UFF_TIME_RESPONSE or (
            not found["func_type"] and found["abscissa_spec_data_type"] == _UFF_TIME
        )
        if not timed or np.iscomplexobj(found["data"]):
            others += 1
            continue
        count = found["num_pts"]
        if len(found["data"]) < count:
            work.warnings.append(f"function {number + 1} ends before its {count:,} samples")
        column = Column(
            _uff_name(found), _uff_unit(found, system), work.spool(found["data"][:count])
        )
        unit = known(found["abscissa_axis_units_lab"].strip())
        second = unit.size if unit and unit.units == "s" else 1.0
        if found["abscissa_spacing"]:
            column.interval = found["abscissa_inc"] * second
            column.start = found["abscissa_min"] * second
            if found["id5"].startswith("interval "):  # `export` writes all its digits here
                column.interval = float(found["id5"].split()[1])
        else:
            columns.append(Column("time", "s", work.spool(found["x"][:count] * second)))
        columns.append(column)
    if not columns:
        raise InputError("holds no time response (dataset 58, function type 1); export those")
    if others:
        work.notes.append(f"Functions that are no time responses are left out: {others}.")
    return columns


def _uff_name(found: Mapping[str, Any]) -> str:
    for key in ("id1", "rsp_ent_name"):
        if (name := found[key].strip()).upper() not in ("", "NONE"):
            return str(split_heading(name)[0] if name[-1] in ")]" else name)
    axis = ("", "x", "y", "z", "rx", "ry", "rz")[abs(found["rsp_dir"])]
    return f"node {found['rsp_node']} {'minus ' * (found['rsp_dir'] < 0)}{axis}"


def _uff_unit(found: Mapping[str, Any], system: Mapping[str, Any] | None) -> str:
    """Its label, or else what its data type has in the file's system of units."""
    if (label := found["ordinate_axis_units_lab"].strip()).upper() not in ("", "NONE"):
        return str(label)
    unit, length, force = _UFF_UNITS.get(found["ordinate_spec_data_type"], ("", 0, 0))
    if unit and system:
        return f"{1 / (system['length'] ** length * system['force'] ** force):.16e} {unit}"
    return unit or split_heading(found["id1"])[1]


def read_wav(path: Path, work: Workspace) -> list[Column]:
    """Full scale is 1."""
    with library("soundfile", "wav").SoundFile(path) as file:
        spools = [work.spool() for _ in range(file.channels)]
        for block in file.blocks(BLOCK // file.channels, always_2d=True):
            for spool, values in zip(spools, block.T, strict=True):
                spool.append(values)
        return [Column("", "", spool, 1 / file.samplerate) for spool in spools]


def read_tdms(path: Path, work: Workspace, group: str | None) -> list[Column]:
    with library("nptdms", "tdms").TdmsFile.open(path) as file:
        groups = [each for each in file.groups() if group in (None, each.name)]
        channels = [
            c for each in groups for c in each.channels() if len(c) and c.dtype.kind in "iufbM"
        ]
        if not channels:
            known = ", ".join(quote(each.name) for each in file.groups()) or "none"
            raise InputError(f"found no channel of numbers; its groups are {known}")
        if file.file_status.incomplete_final_segment:
            work.warnings.append("the file is cut short; what it holds is read")
        starts = [
            c.properties["wf_start_time"] for c in channels if "wf_start_time" in c.properties
        ]
        columns, names = [], [channel.name for channel in channels]
        for channel in channels:
            about, stamped = channel.properties, channel.dtype.kind == "M"
            name, unit = ("time stamp", "s") if stamped else split_heading(channel.name)
            name = f"{channel.group_name}/{name}" if names.count(channel.name) > 1 else name
            unit = str(about.get("unit_string") or about.get("NI_UnitDescription") or unit)
            column = Column(name, unit, work.spool(), about.get("wf_increment"))
            column.start = float(about.get("wf_start_offset", 0.0))
            if "wf_start_time" in about:
                column.start += (about["wf_start_time"] - min(starts)) / np.timedelta64(1, "s")
            first = channel[0]
            for chunk in channel.data_chunks():
                values = chunk[:]
                column.values.append(
                    (values - first) / np.timedelta64(1, "s") if stamped else values
                )
            columns.append(column)
    return columns


def read_mat(path: Path, work: Workspace) -> list[Column]:
    """Vectors and matrices, also within structs. A scalar `fs` or `dt` gives the sample rate."""
    import h5py

    columns: dict[str, Column] = {}
    texts: dict[str, str] = {}
    interval = None
    for name, value in _hdf5_variables(path) if h5py.is_hdf5(path) else _variables(path):
        own = name.rpartition("/")[2]
        if isinstance(value, str):
            texts[name] = value
        elif value.size == 1 and (number := float(np.ravel(value[()])[0])) > 0:
            plain = own.lower().replace("_", "")
            interval = 1 / number if plain in _RATES else number if plain == "dt" else interval
        elif len(value.shape) in (1, 2) and max(value.shape) >= _FEWEST:
            along, count = int(np.argmax(value.shape)), value.size // max(value.shape)
            spools = [work.spool() for _ in range(count)]
            for start in range(0, max(value.shape), BLOCK):
                block = value[:, start : start + BLOCK].T if along else value[start : start + BLOCK]
                for spool, values in zip(spools, block.reshape(len(block), -1).T, strict=True):
                    spool.append(values)
            for number, spool in enumerate(spools, 1):
                label, unit = split_heading(own)
                suffix = f"_{number}" * (count > 1)
                columns[name + suffix] = Column(label + suffix, unit, spool)
    if not columns:
        raise InputError("holds no vector of numbers; save each channel as a variable")
    labels = [column.name for column in columns.values()]
    for name, column in columns.items():
        column.interval = interval
        column.name = name if labels.count(column.name) > 1 else column.name
        column.name = texts.get(f"about/path/{name}", column.name)  # as `export` writes them
        places = (f"about/units/{name}", f"units/{name}", f"{name}_unit", f"{name}_units")
        column.unit = next((texts[place] for place in places if place in texts), column.unit)
    longest = max(len(column.values) for column in columns.values())
    short = [name for name, column in columns.items() if len(column.values) < longest]
    if short:
        work.notes.append(f"Shorter variables are left out: {', '.join(short)}.")
    return [column for name, column in columns.items() if name not in short]


def _variables(path: Path) -> Iterator[tuple[str, Any]]:
    """scipy reads one variable whole at a time."""
    from scipy.io import loadmat, whosmat

    def flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for key, item in value.items():
                yield from flattened(f"{name}/{key}", item)
        elif isinstance(value, str):
            yield name, value
        elif not isinstance(value, list) and (array := np.asarray(value)).dtype.kind in "iufb":
            yield name, array

    for name, *_ in whosmat(path):
        yield from flattened(name, loadmat(path, variable_names=[name], simplify_cells=True)[name])


def _hdf5_variables(path: Path) -> Iterator[tuple[str, Any]]:
    import h5py

    with h5py.File(path, "r", locking=False) as file:
        names: list[str] = []
        file.visit(names.append)
        for name in (name for name in names if not name.startswith("#")):
            if isinstance(item := file[name], h5py.Dataset) and item.dtype.kind in "iuf":
                is_text = item.attrs.get("MATLAB_class") in (b"char", "char")
                yield name, "".join(map(chr, item[()].ravel())) if is_text else item


READERS: dict[str, Callable[[Path, Workspace], list[Column]]] = {
    **dict.fromkeys((".uff", ".unv", ".uff58"), read_uff),
    ".wav": read_wav,
    ".mat": read_mat,
}
