"""MAT-file, level 5: a column vector for each signal, and a struct that describes them.

scipy writes only the header. It needs whole arrays, and it writes text as UTF-8, which Octave
cuts short.
"""

import re
import struct
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rotorsim.errors import InputError
from rotorsim.result import Result

_LONGEST_NAME = 63
_MOST_SAMPLES = (2**31 - 256) // 8
_INT8, _INT32, _UINT32, _DOUBLE, _MATRIX, _UTF16, _UTF32 = 1, 5, 6, 9, 14, 17, 18
_STRUCT_CLASS, _CHAR_CLASS, _DOUBLE_CLASS = 2, 4, 6


def size(samples: int, signals: int) -> int:
    """At most, in bytes."""
    if samples > _MOST_SAMPLES:
        raise InputError(
            f"{samples:,} samples are over a MAT-file's limit of {_MOST_SAMPLES:,} (2 GiB) a "
            "signal; read the result itself with MATLAB's h5read"
        )
    return (8 * samples + 1500) * (signals + 1) + 100_000


def variable_names(paths: Iterable[str]) -> dict[str, str]:
    """A valid and distinct MATLAB name for each path. All paths start with a plain word."""
    names: dict[str, str] = {}
    for path in paths:
        plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", path))
        stem = re.sub(r"[^A-Za-z0-9]+", "_", plain)
        name, number = _shortened(stem), 1
        while name in names.values():
            number += 1
            name = _shortened(f"{stem}_{number}")
        names[path] = name
    return names


def _shortened(name: str) -> str:
    """Cut in the middle, since the end tells the quantity."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}_{name[-half:]}"


def write(result: Result, signals: list[str], path: Path) -> None:
    from scipy.io import savemat

    names = variable_names(["time", *signals])
    about = {
        "status": result.status,
        "model": result.attributes["model"],
        "path": {name: signal for signal, name in names.items()},
        "units": {name: result.signal(signal).units for signal, name in names.items()},
        "long_name": {name: result.signal(signal).long_name for signal, name in names.items()},
    }
    with path.open("wb") as file:
        savemat(file, {})
        file.write(_text_or_struct(about, "about"))
        for signal, name in names.items():
            file.write(_column_header(name, result.samples))
            for (values,) in result.blocks(signal):
                file.write(values.astype("=f8").tobytes())


def _part(kind: int, data: bytes) -> bytes:
    """A type and a byte count, then the data, padded to eight bytes."""
    return struct.pack("=2I", kind, len(data)) + data + bytes(-len(data) % 8)


def _description(matrix_class: int, rows: int, columns: int, name: str) -> bytes:
    flags = _part(_UINT32, struct.pack("=2I", matrix_class, 0))
    return flags + _part(_INT32, struct.pack("=2i", rows, columns)) + _part(_INT8, name.encode())


def _column_header(name: str, samples: int) -> bytes:
    parts = _description(_DOUBLE_CLASS, samples, 1, name) + struct.pack("=2I", _DOUBLE, 8 * samples)
    return struct.pack("=2I", _MATRIX, len(parts) + 8 * samples) + parts


def _text_or_struct(value: str | Mapping[str, Any], name: str = "") -> bytes:
    if isinstance(value, str):
        # Readers agree on a text's length only if each letter is one code unit.
        kind, bits = (_UTF16, 16) if max(value, default="") <= "\uffff" else (_UTF32, 32)
        text = _part(kind, value.encode(f"utf-{bits}-{sys.byteorder[0]}e", "replace"))
        return _part(_MATRIX, _description(_CHAR_CLASS, bool(value), len(value), name) + text)
    width = _LONGEST_NAME + 1
    parts = (
        _description(_STRUCT_CLASS, 1, 1, name),
        struct.pack("=Ii", 4 << 16 | _INT32, width),  # the format's short form of a part
        _part(_INT8, b"".join(key.encode().ljust(width, b"\0") for key in value)),
        *map(_text_or_struct, value.values()),
    )
    return _part(_MATRIX, b"".join(parts))
