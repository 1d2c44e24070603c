"""MATLAB's level 5 MAT-files, numeric matrices only.

SciPy reads and writes them whole, in memory; these functions stream.
"""

import struct
import zlib
from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.limits import MAX_FILE_BYTES, MAX_ZIP_RATIO

_INT8, _INT32, _UINT32, _MATRIX, _COMPRESSED = 1, 5, 6, 14, 15
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_CLASSES = {"u2": 4, "f8": 6, "f4": 7, "i2": 10}  # 16-bit unsigned numbers are characters here
_NUMERIC_CLASSES, _COMPLEX = range(6, 16), 0x800
_LARGEST_VARIABLE = 2**31 - 1024


class Matrix(NamedTuple):
    """Where a matrix's numbers stand in a stream."""

    stream: IO[bytes]
    offset: int
    dtype: np.dtype[Any]
    shape: tuple[int, ...]
    column_major: bool


def write_header(out: IO[bytes]) -> None:
    """Start a file."""
    out.write(b"MATLAB 5.0 MAT-file, Costas Catalogue".ljust(116) + bytes(8) + b"\0\1IM")


def _element(kind: int, data: bytes) -> bytes:
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def write_variable(
    out: IO[bytes], name: str, shape: tuple[int, int], dtype: str, *parts: Iterable[NDArray[Any]]
) -> None:
    """Write a matrix from blocks in column-major order: the real part, then any imaginary one."""
    size = shape[0] * shape[1] * np.dtype(dtype).itemsize
    if size * len(parts) > _LARGEST_VARIABLE:
        raise InputError("a variable in a .mat file is limited to 2 GB: use .npy, or ask for less")
    flags = _CLASSES[dtype] | (_COMPLEX if len(parts) == 2 else 0)
    head = _element(_UINT32, struct.pack("<II", flags, 0))
    head += _element(_INT32, struct.pack("<ii", *shape)) + _element(_INT8, name.encode())
    out.write(struct.pack("<II", _MATRIX, len(head) + len(parts) * (8 + size + -size % 8)) + head)
    for blocks in parts:
        out.write(struct.pack("<II", next(k for k, t in _TYPES.items() if t == dtype), size))
        for block in blocks:
            out.write(block.astype(f"<{dtype}", copy=False).tobytes())
        out.write(bytes(-size % 8))


def read_matrices(stream: IO[bytes]) -> Iterator[Matrix | str]:
    """Each real numeric variable, and the name of each other one."""
    header = stream.read(128)
    order = {b"\0\1IM": "<", b"\1\0MI": ">"}.get(header[124:])
    if order is None:
        raise InputError("this kind of MAT-file is not read: save it with save -v7")
    position = 128
    try:
        while tag := stream.read(8):
            kind, size = struct.unpack(f"{order}II", tag)
            position += 8 + size
            if kind == _COMPRESSED:
                with TemporaryFile() as unpacked:
                    _inflate(stream, size, unpacked)
                    yield _matrix(unpacked, order)
            else:
                yield _matrix(stream, order)
            stream.seek(position)
    except (struct.error, zlib.error, KeyError):
        raise InputError("the MAT-file is damaged or cut short") from None


def _inflate(stream: IO[bytes], size: int, unpacked: IO[bytes]) -> None:
    inflater, limit = zlib.decompressobj(), min(MAX_FILE_BYTES, 2**27 + size * MAX_ZIP_RATIO)
    while size and (chunk := stream.read(min(size, 2**14))):
        size -= len(chunk)
        unpacked.write(inflater.decompress(chunk))
        if unpacked.tell() > limit:
            raise InputError(f"a variable unpacks past the limit of {limit:,} bytes")
    unpacked.seek(8)


def _matrix(stream: IO[bytes], order: str) -> Matrix | str:
    def tag() -> tuple[int, int, int]:
        """An element's type, size and padded size. A small one shares its tag's eight bytes."""
        (word,) = struct.unpack(f"{order}I", stream.read(4))
        if word >> 16:
            return word & 0xFFFF, word >> 16, 4
        (size,) = struct.unpack(f"{order}I", stream.read(4))
        return word, size, size + -size % 8

    def element() -> bytes:
        _, size, padded = tag()
        return stream.read(min(padded, 4096))[:size]

    flags, _ = struct.unpack(f"{order}II", element())
    dimensions, name = element(), element().decode("ascii", "replace")
    if flags & 0xFF not in _NUMERIC_CLASSES or flags & _COMPLEX or len(dimensions) != 8:
        return name
    dtype = np.dtype(order + _TYPES[tag()[0]])
    return Matrix(stream, stream.tell(), dtype, struct.unpack(f"{order}II", dimensions), True)
