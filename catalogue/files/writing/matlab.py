"""Writing MATLAB's level 5 MAT-files, numeric matrices only.

SciPy writes them whole, in memory; these functions stream.
"""

import struct
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError

_INT8, _INT32, _UINT32, _MATRIX = 1, 5, 6, 14
_TYPES = {"i2": 3, "u2": 4, "f4": 7, "f8": 9}
_CLASSES = {"u2": 4, "f8": 6, "f4": 7, "i2": 10}  # 16-bit unsigned numbers are characters here
_COMPLEX = 0x800
_LARGEST_VARIABLE = 2**31 - 1024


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
        out.write(struct.pack("<II", _TYPES[dtype], size))
        for block in blocks:
            out.write(block.astype(f"<{dtype}", copy=False).tobytes())
        out.write(bytes(-size % 8))
