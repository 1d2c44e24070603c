"""Rows from matrices of numbers, and from .npy files a block at a time."""

from collections.abc import Iterable, Iterator
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.files.reading.rows import TOO_LONG, Group, Row, row_of
from catalogue.limits import MAX_ORDER

NUMBERS_PER_BLOCK = 2**21


class NoMatrix(InputError):
    """A sound .npy file that holds something else."""


def matrix_rows(blocks: Iterable[NDArray[Any]], group: Group, name: str | None) -> Iterator[Row]:
    """The rows of a matrix that comes in blocks, numbered from 1."""
    line = 0
    for block in blocks:
        if block.shape[1] > MAX_ORDER:
            yield Row(line + 1, (), TOO_LONG, group, name)
            return
        for values in block:
            line += 1
            if block.dtype.kind in "iu":
                yield Row(line, values.tolist(), None, group, name)
            else:
                yield row_of(line, values.tolist())._replace(group=group, name=name)


def npy_blocks(stream: IO[bytes]) -> Iterator[NDArray[Any]]:
    """The matrix of a .npy file. Pickled objects are never loaded."""
    try:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, column_major, dtype = read_header(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise InputError("the header of the .npy file is damaged") from None
    if dtype.kind not in "iufb" or len(shape) not in (1, 2) or min(shape) < 0:
        raise NoMatrix(f"it holds {dtype} of shape {shape}, not a vector or matrix of numbers")
    offset, (count, width) = stream.tell(), (1, *shape)[-2:]

    def read(start: int, length: int) -> NDArray[Any]:
        stream.seek(min(offset + start * dtype.itemsize, 2**62))
        data = stream.read(length * dtype.itemsize)
        if len(data) < length * dtype.itemsize:
            raise InputError("the file is cut short")
        return np.frombuffer(data, dtype)

    if width > MAX_ORDER:
        yield np.empty((0, MAX_ORDER + 1))
        return
    step = NUMBERS_PER_BLOCK // max(width, 1)
    for first in range(0, count if width else 0, step):
        rows = min(step, count - first)
        if column_major:
            yield np.column_stack([read(column * count + first, rows) for column in range(width)])
        else:
            yield read(first * width, rows * width).reshape(rows, width)
