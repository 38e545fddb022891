"""Where an HDF5 file keeps values, lengths and attributes, so that they can be written directly.

The HDF5 library updates many structures to grow a dataset, and a kill between two of them ruins
the file. Here space is laid out beforehand, and growing a dataset is one 16-byte write.
The layout is that of version 1 object headers in the HDF5 file format, which is frozen.
"""

import struct
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import h5py

_DATASPACE, _ATTRIBUTE, _CONTINUATION = 0x01, 0x0C, 0x10
_HEADER_PREFIX, _MESSAGE_PREFIX, _DATASPACE_PREFIX = 16, 8, 8
_UNKNOWN = "this HDF5 library lays out its files in a way that rotorsim does not know"


class Attribute(NamedTuple):
    """Byte offsets in the file."""

    message: int
    value: int


class Extent(NamedTuple):
    """Byte offsets in the file."""

    values: int
    length: int


def reserve(group: Any, name: str, capacity: int) -> Any:
    """A new dataset of float64 with all its space set aside and none of it written."""
    options = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    options.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    return group.create_dataset(
        name, (capacity,), "<f8", dcpl=options, fill_time="never", track_order=False
    )


def header_of(item: Any) -> int:
    return int(h5py.h5o.get_info(item.id).addr)


def locate(file: BinaryIO, values: int, header: int, capacity: int) -> Extent:
    """Find a dataset's length in a closed HDF5 file."""
    for at in _messages(file, header, _DATASPACE):
        if _unpack(file, at, "<B7xQQ") == (1, capacity, capacity):
            return Extent(values, at + _DATASPACE_PREFIX)
    raise OSError(_UNKNOWN)


def locate_attribute(file: BinaryIO, header: int, name: str) -> Attribute:
    for at in _messages(file, header, _ATTRIBUTE):
        version, *sizes = _unpack(file, at, "<BxHHH")  # of its name, type and shape
        if version == 1 and file.read(sizes[0]) == name.encode() + b"\0":
            return Attribute(at - _MESSAGE_PREFIX, at + 8 + sum(size + -size % 8 for size in sizes))
    raise OSError(_UNKNOWN)


def take_text(file: BinaryIO, attribute: Attribute) -> bytes:
    """Remove a text attribute. Written as another's value, the result gives that one its text."""
    file.seek(attribute.message)
    file.write(bytes(2))  # the type of an unused message
    return bytes(_unpack(file, attribute.value, "16s")[0])


def read_number(file: BinaryIO, attribute: Attribute) -> bytes:
    """The first eight bytes of an attribute's value, or fewer if the file is too short."""
    file.seek(attribute.value)
    return file.read(8)


def _messages(file: BinaryIO, header: int, wanted: int) -> Iterator[int]:
    """Where the body of each message of one type begins."""
    version, size = _unpack(file, header, "<B7xI")
    blocks = [(header + _HEADER_PREFIX, size)] if version == 1 else []
    for start, size in blocks:
        at = start
        while at < start + size:
            kind, length = _unpack(file, at, "<HH")
            at += _MESSAGE_PREFIX
            if kind == _CONTINUATION:
                blocks.append(_unpack(file, at, "<QQ"))
            if kind == wanted:
                yield at
            at += length


def set_length(file: BinaryIO, extent: Extent, length: int) -> None:
    file.seek(extent.length)
    file.write(struct.pack("<QQ", length, length))  # the present and the largest length


def _unpack(file: BinaryIO, at: int, form: str) -> Any:
    file.seek(at)
    return struct.unpack(form, file.read(struct.calcsize(form)))
