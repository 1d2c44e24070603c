"""Rows from binary matrices, a block at a time: .npy and .mat files."""

from collections.abc import Iterator
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.files.reading.rows import Row, check_length, row_of
from catalogue.files.writing.matlab import Matrix

_NUMBERS_PER_BLOCK = 2**21


def npy_matrix(stream: IO[bytes]) -> Matrix:
    """The matrix of a .npy file. Pickled objects are never loaded."""
    try:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, column_major, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise InputError("the header of the .npy file is damaged") from None
    if dtype.kind not in "iufb" or len(shape) not in (1, 2) or min(shape) < 0:
        raise InputError(f"it holds {dtype} of shape {shape}, not a vector or matrix of numbers")
    return Matrix(stream, stream.tell(), dtype, shape, column_major)


def matrix_rows(matrix: Matrix) -> Iterator[Row]:
    """The rows, numbered from 1."""
    count, width = (1, *matrix.shape)[-2:]
    check_length(1, width)

    def read(start: int, length: int) -> NDArray[Any]:
        matrix.stream.seek(min(matrix.offset + start * matrix.dtype.itemsize, 2**62))
        data = matrix.stream.read(length * matrix.dtype.itemsize)
        if len(data) < length * matrix.dtype.itemsize:
            raise InputError("the file is cut short")
        return np.frombuffer(data, matrix.dtype)

    step = _NUMBERS_PER_BLOCK // max(width, 1)
    for first in range(0, count if width else 0, step):
        rows = min(step, count - first)
        if matrix.column_major:
            block = np.column_stack([read(column * count + first, rows) for column in range(width)])
        else:
            block = read(first * width, rows * width).reshape(rows, width)
        for line, values in enumerate(block, first + 1):
            numbers = values.tolist()
            yield Row(line, numbers) if matrix.dtype.kind in "iu" else row_of(line, numbers)
    yield Row(count)
