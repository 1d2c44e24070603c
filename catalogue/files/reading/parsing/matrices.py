"""The rows of matrices of numbers, and NumPy's files of them, a block at a time."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from tokenize import TokenError
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.files.reading.lists import ListGroup, RawList, Setting, Unreadable
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import Input, unpacking, zip_members
from catalogue.limits import MAX_ORDER

Blocks: TypeAlias = Iterable[NDArray[Any]]

NUMBERS_PER_BLOCK = 2**21
# The members of a SciPy sparse matrix. For a dot matrix they would be mistaken for arrays.
_SPARSE_PARTS = {"indptr.npy", "row.npy", "coords.npy", "offsets.npy"}


def of_variable(name: str, blocks: Blocks, member: str | None = None) -> Iterator[RawList]:
    """The rows of a variable of a workspace, numbered from 1."""
    return _rows(blocks, ListGroup(Setting.EMBEDDED, f"variable {name!r}", member), name)


def of_sparse(name: str, height: int, values: Any, rows: Any, starts: Any) -> Iterator[RawList]:
    """The rows of a matrix that is stored as the `values` and `rows` of each column in turn."""
    from scipy.sparse import csc_array

    values, rows, starts = (np.ravel(part) for part in (values, rows, starts))
    if max(height, len(starts) - 1) > MAX_ORDER or values.dtype.kind not in "iufb":
        raise InputError(f"it is sparse, and complex or past the limit of order {MAX_ORDER:,}")
    matrix = csc_array((values, rows.astype(int), starts.astype(int)), (height, len(starts) - 1))
    matrix.check_format()
    by_rows = matrix.tocsr()
    return of_variable(name, (by_rows[row : row + 100].toarray() for row in range(0, height, 100)))


def look_through(name: str, value: Any, notes: FileNotes) -> None:
    """Pass a value that is not read to the account: a text, a 3-D array or an attribute."""
    if np.size(value) <= NUMBERS_PER_BLOCK // 8:
        lines = str(np.squeeze(value).tolist()).split("], [")
        notes.account.look_through(enumerate(lines, 1), f"variable {name!r}")
    elif np.dtype(getattr(value, "dtype", str)).kind not in "cV":  # complex samples cannot be tones
        notes.cannot_read(name, "it is no vector or matrix of numbers")


def _rows(blocks: Blocks, group: ListGroup, name: str | None) -> Iterator[RawList]:
    for line, values in enumerate(chain.from_iterable(blocks), 1):
        yield RawList(line, values[: MAX_ORDER + 1].tolist(), group, name)
        if len(values) > MAX_ORDER:
            return


def npy_lists(stream: IO[bytes]) -> Iterator[RawList]:
    """The rows of a .npy file."""
    return _rows(_npy_blocks(stream), ListGroup(Setting.DECLARED), None)


def npz_lists(given: Input, notes: FileNotes) -> Iterator[RawList]:
    """The rows of each vector and matrix of a NumPy archive."""
    with zipfile.ZipFile(given.stream) as archive:
        names = set(archive.namelist())
    if "format.npy" in names and names & _SPARSE_PARTS:
        raise Unreadable("it is a sparse matrix: save it as a dense one")
    with unpacking(".npz file"):
        for member, stream in zip_members(given):
            name = member.removesuffix(".npy")
            try:
                yield from of_variable(name, _npy_blocks(stream), member)
            except Unreadable as cause:
                stream.seek(0)
                try:
                    look_through(name, np.load(io.BytesIO(stream.read(2**24))), notes)
                except ValueError:  # it is pickled, or longer than that
                    notes.cannot_read(name, cause.wording)
            except InputError as cause:
                notes.cannot_read(name, cause.wording)


def _npy_blocks(stream: IO[bytes]) -> Iterator[NDArray[Any]]:
    """The matrix of a .npy file. Pickled objects are never loaded."""
    try:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):  # about files from Python 2
            shape, column_major, dtype = read_header(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise InputError("the header of the .npy file is damaged") from None
    if dtype.kind not in "iufb" or len(shape) not in (1, 2) or min(shape) < 0:
        raise Unreadable(f"it holds {dtype} of shape {shape}, not a vector or matrix of numbers")
    offset, (count, width) = stream.tell(), (1, *shape)[-2:]

    def read(start: int, length: int) -> NDArray[Any]:
        stream.seek(min(offset + start * dtype.itemsize, 2**62))
        data = stream.read(length * dtype.itemsize)
        if len(data) < length * dtype.itemsize:
            raise InputError("the file is cut short")
        return np.frombuffer(data, dtype)

    if width > MAX_ORDER:
        yield np.zeros((1, MAX_ORDER + 1))  # a row that is too long, which ends the reading
    step = NUMBERS_PER_BLOCK // max(width, 1)
    for first in range(0, count if width else 0, step):
        rows = min(step, count - first)
        if column_major:
            yield np.column_stack([read(column * count + first, rows) for column in range(width)])
        else:
            yield read(first * width, rows * width).reshape(rows, width)
