"""Rows from files of named variables: MAT-files of every version, HDF5 and .npz."""

import re
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator
from io import BytesIO
from typing import IO, Any

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.listing.matrices import (
    NUMBERS_PER_BLOCK,
    NoMatrix,
    matrix_rows,
    npy_blocks,
)
from catalogue.files.reading.opening.containers import Input, unpacking_limit, zip_members
from catalogue.files.reading.rows import Group, Row, Setting
from catalogue.limits import MAX_ORDER, MAX_VARIABLE_BYTES

Skipped = Callable[[str], None]

HDF5 = b"\x89HDF\r\n\x1a\n"
_DAMAGED = "the MAT-file is damaged or cut short"
_DEEPEST = 30
_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_NUMERIC_CLASS = re.compile(r"double|single|logical|u?int[0-9]+")


def is_mat_4(head: bytes) -> bool:
    """Version 4 has no signature: it starts with five small numbers and a name."""
    for order in "<>":
        if len(head) > 21:
            kind, _, _, is_complex, length = struct.unpack(f"{order}5I", head[:20])
            name = re.match(rb"[A-Za-z]\w*\0", head[20:])
            if kind < 1053 and is_complex < 2 and name and len(name[0]) == length:
                return True
    return False


def _variable(name: str, member: str | None = None) -> Group:
    return Group(Setting.EMBEDDED, f"variable {name!r}", member)


def npz_rows(given: Input, skipped: Skipped) -> Iterator[Row]:
    """Each vector and matrix of a NumPy archive."""
    for member, stream in zip_members(given):
        name = member.removesuffix(".npy")
        try:
            yield from matrix_rows(npy_blocks(stream), _variable(name, member), name)
        except NoMatrix:
            skipped(name)


def mat_rows(stream: IO[bytes], is_version_4: bool, skipped: Skipped) -> Iterator[Row]:
    """Each numeric matrix up to version 7, within cells and structs too."""
    for single in [_whole(stream)] if is_version_4 else _single_variables(stream):
        for name, value in _loaded(single).items():
            if not name.startswith("__"):  # SciPy's own keys, and MATLAB's hidden block
                yield from _within(name, value, skipped)


def _whole(stream: IO[bytes]) -> bytes:
    _checked_size(stream.seek(0, 2))
    stream.seek(0)
    return stream.read()


def _checked_size(size: int) -> int:
    if size > MAX_VARIABLE_BYTES:
        raise InputError(
            f"a variable is past the limit of {MAX_VARIABLE_BYTES >> 30} GiB: save it with -v7.3"
        )
    return size


def _loaded(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="ignore"):
            return dict(loadmat(BytesIO(data)))
    except Exception:  # SciPy meets damage with errors of many kinds
        raise InputError(_DAMAGED) from None


def _single_variables(stream: IO[bytes]) -> Iterator[bytes]:
    """The file as one small file for each variable, unpacked within the limits.

    SciPy sets no limit on unpacking, and trusts the type codes so far that a wrong one crashes it.
    """
    header = stream.read(_HEADER_BYTES)
    order = {b"IM": "<", b"MI": ">"}.get(header[126:])
    if order is None:
        raise InputError(_DAMAGED)
    try:
        while tag := stream.read(8):
            kind, size = struct.unpack(f"{order}II", tag)
            data = stream.read(_checked_size(size))
            if kind == _COMPRESSED:
                limit = min(unpacking_limit(size), MAX_VARIABLE_BYTES)
                element = zlib.decompressobj().decompress(data, limit + 1)
                if len(element) > limit:
                    raise InputError(f"a variable unpacks past the limit of {limit:,} bytes")
            else:
                element = tag + data
            _check_tags(memoryview(element), order, 0)
            yield header + element
    except (struct.error, zlib.error):
        raise InputError(_DAMAGED) from None


def _check_tags(data: memoryview, order: str, depth: int) -> list[int]:
    """The types of the elements in a row, which must be known ones that fit."""
    kinds, at = [], 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # a small element shares the eight bytes of its tag
            kind, size = kind & 0xFFFF, 0
        if at + 8 + size > len(data) or depth > _DEEPEST or kind not in (*_NUMBER_TYPES, _MATRIX):
            raise InputError(_DAMAGED)
        if kind == _MATRIX and size:
            inner = _check_tags(data[at + 8 : at + 8 + size], order, depth + 1)
            (flags,) = struct.unpack_from(f"{order}I", data, at + 16)
            _check_parts(flags, inner)
        kinds.append(kind)
        at += 8 + size + -size % 8
    return kinds


def _check_parts(flags: int, kinds: list[int]) -> None:
    """After its flags, shape and name, a matrix of numbers holds just its numbers."""
    characters, sparse, last_numeric, is_complex = 4, 5, 15, bool(flags & 0x800)
    if characters <= flags & 0xFF <= last_numeric:
        parts = 3 + (3 if flags & 0xFF == sparse else 1) + is_complex
        if len(kinds) != parts or _MATRIX in kinds:
            raise InputError(_DAMAGED)


def _within(name: str, value: Any, skipped: Skipped) -> Iterator[Row]:
    if hasattr(value, "toarray") and max(value.shape) <= MAX_ORDER:  # a sparse matrix of dots
        value = (value != 0).toarray() if value.nnz == value.sum() else None
    if type(value) is not np.ndarray:
        skipped(name)
    elif value.dtype.names:
        for index, record in enumerate(value.ravel("F"), 1):
            for key in value.dtype.names:
                position = f"({index})" if value.size > 1 else ""
                yield from _within(f"{name}{position}.{key}", record[key], skipped)
    elif value.dtype == object:
        for index, cell in enumerate(value.ravel("F"), 1):
            yield from _within(f"{name}{{{index}}}", cell, skipped)
    elif value.dtype.kind in "iufb" and value.ndim == 2:
        yield from matrix_rows([value] if value.size else [], _variable(name), name)
    else:
        skipped(name)


def hdf5_rows(stream: IO[bytes], is_matlab: bool, skipped: Skipped) -> Iterator[Row]:
    """Each numeric matrix of a MAT-file of version 7.3, or of any HDF5 file."""
    import h5py

    limit, seen = unpacking_limit(stream.seek(0, 2)), set()

    def within(name: str, item: Any, depth: int) -> Iterator[Row]:
        nonlocal limit
        if item.id in seen or depth > _DEEPEST:
            return
        seen.add(item.id)
        if isinstance(item, h5py.Group):
            for key in item:
                # Links to other files are not followed, and #refs# is reached through its cells.
                if key[0] != "#" and isinstance(item.get(key, getlink=True), h5py.HardLink):
                    yield from within(f"{name}.{key}".lstrip("."), item[key], depth + 1)
            return
        if not isinstance(item, h5py.Dataset) or item.external or item.is_virtual or not item.size:
            return
        if (limit := limit - item.nbytes) < 0:
            raise InputError(f"the variable {name!r} unpacks past the limit for the file's size")
        kind = item.attrs.get("MATLAB_class", b"double")
        kind = kind.decode("ascii", "replace") if isinstance(kind, bytes) else str(kind)
        if h5py.check_ref_dtype(item.dtype):
            for index, reference in enumerate(np.ravel(item[()]), 1):
                yield from within(f"{name}{{{index}}}", item.file[reference], depth + 1)
        elif item.dtype.kind in "iufb" and item.ndim in (1, 2) and _NUMERIC_CLASS.fullmatch(kind):
            if "MATLAB_empty" not in item.attrs:
                yield from matrix_rows(_blocks(item, is_matlab), _variable(name), name)
        else:
            skipped(name)

    try:
        with h5py.File(stream, "r") as file:
            yield from within("", file, 0)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, RuntimeError, TypeError, OverflowError):
        raise InputError("the HDF5 file or MAT-file is damaged or cut short") from None


def _blocks(dataset: Any, is_matlab: bool) -> Iterator[Any]:
    """MATLAB stores a matrix transposed."""
    if dataset.ndim == 1:
        yield dataset[: MAX_ORDER + 1][None]
        return
    count, width = dataset.shape[::-1] if is_matlab else dataset.shape
    step = max(1, NUMBERS_PER_BLOCK // width)
    for first in range(0, count, step):
        rows, columns = slice(first, first + step), slice(MAX_ORDER + 1)
        yield dataset[columns, rows].T if is_matlab else dataset[rows, columns]
