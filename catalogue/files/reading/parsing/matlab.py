"""The matrices of MAT-files up to version 7, through SciPy."""

import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from typing import IO, Any

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.lists import RawList
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import unpacking_limit
from catalogue.files.reading.parsing.matrices import look_through, of_sparse, of_variable
from catalogue.limits import MAX_VARIABLE_BYTES

_DAMAGED = "the MAT-file is damaged or cut short"
_NAME = re.compile(rb"[A-Za-z]\w*")
_DEEPEST = 30
_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_OF_NUMBERS, _SPARSE, _IS_COMPLEX = range(4, 16), 5, 0x800  # in a matrix's flags
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}


def is_version_4(head: bytes) -> bool:
    """Version 4 has no signature: it starts with five small numbers and a name."""
    if not (name := re.compile(rb"[A-Za-z]\w*\0").match(head, 20)):
        return False
    starts = (struct.unpack(f"{order}5I", head[:20]) for order in "<>")
    return any(kind < 1053 and flag < 2 and size == len(name[0]) for kind, *_, flag, size in starts)


def mat_lists(stream: IO[bytes], is_version_4: bool, notes: FileNotes) -> Iterator[RawList]:
    """The rows of each numeric matrix, within cells and structs too.

    SciPy gets one variable at a time, so that one which cannot be read spoils no other.
    """
    if is_version_4:
        _checked_size(stream.seek(0, 2))
        stream.seek(0)
        yield from _variables(stream.read(), notes)
        return
    header = stream.read(_HEADER_BYTES)
    order = {b"IM": "<", b"MI": ">"}.get(header[126:])
    if order is None:
        raise InputError(_DAMAGED)
    for number, element in enumerate(_elements(stream, order), 1):
        try:
            yield from _variables(header + _checked(element, order), notes)
        except InputError as cause:
            reason = cause.wording.replace(_DAMAGED, "it is damaged, or of a form that is not read")
            notes.cannot_read(_name_of(element, order) or f"number {number}", reason)


def _variables(file: bytes, notes: FileNotes) -> Iterator[RawList]:
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="ignore"):
            variables = loadmat(BytesIO(file))
    except Exception:  # SciPy raises errors of many kinds for a damaged file
        raise InputError(_DAMAGED) from None
    for name, value in variables.items():
        if not name.startswith("__"):  # SciPy's own keys, and MATLAB's hidden block
            yield from _within(name, value, notes)


def _checked_size(size: int) -> int:
    if size > MAX_VARIABLE_BYTES:
        limit = f"{MAX_VARIABLE_BYTES >> 30} GiB"
        raise InputError(f"a variable is past the limit of {limit}: save it with -v7.3")
    return size


def _elements(stream: IO[bytes], order: str) -> Iterator[bytes]:
    """Each variable as it is stored, with its tag."""
    while tag := stream.read(8):
        if len(tag) < 8:
            raise InputError(_DAMAGED)
        kind, size = struct.unpack(f"{order}II", tag)
        if kind == _MATRIX:  # Octave counts four bytes too many for a small matrix of text
            size -= size % 8
        if len(data := stream.read(_checked_size(size))) < size:
            raise InputError(_DAMAGED)
        yield tag + data


def _unpacked(element: bytes, order: str, most: int) -> bytes:
    if struct.unpack_from(f"{order}I", element)[0] != _COMPRESSED:
        return element
    return zlib.decompressobj().decompress(memoryview(element)[8:], most)


def _checked(element: bytes, order: str) -> bytes:
    """Unpack and check a variable.

    SciPy has no limit on unpacking, and a bad type code crashes it.
    """
    limit = min(unpacking_limit(len(element)), MAX_VARIABLE_BYTES + 8)
    try:
        if len(plain := _unpacked(element, order, limit + 1)) > limit:
            raise InputError(f"it unpacks past the limit of {limit:,} bytes")
        _check_tags(memoryview(plain), order, 0)
    except (struct.error, zlib.error):
        raise InputError(_DAMAGED) from None
    return plain


def _name_of(element: bytes, order: str) -> str | None:
    """Return a variable's name, which is the first text after its flags and its shape."""
    with suppress(zlib.error):
        if name := _NAME.search(_unpacked(element, order, 256), 40, 256):
            return name[0].decode()
    return None


def _check_tags(data: memoryview, order: str, depth: int) -> list[int]:
    """Return the type of each element. Refuse an unknown type, or a size that does not fit."""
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
            # After its flags, shape and name, a matrix of numbers holds just its numbers.
            parts = 3 + (3 if flags & 0xFF == _SPARSE else 1) + bool(flags & _IS_COMPLEX)
            if flags & 0xFF in _OF_NUMBERS and (len(inner) != parts or _MATRIX in inner):
                raise InputError(_DAMAGED)
        kinds.append(kind)
        at += 8 + size + -size % 8
    return kinds


def _within(name: str, value: Any, notes: FileNotes) -> Iterator[RawList]:
    if hasattr(value, "tocsc"):
        try:
            matrix = value.tocsc()
            yield from of_sparse(name, matrix.shape[0], matrix.data, matrix.indices, matrix.indptr)
        except ValueError:  # InputError is a ValueError too
            notes.cannot_read(name, "it is sparse, and complex or too large")
    elif type(value) is not np.ndarray:
        notes.cannot_read(name, "it is an object or a function")
    elif value.dtype.names:
        for index, record in enumerate(value.ravel("F"), 1):
            for key in value.dtype.names:
                position = f"({index})" if value.size > 1 else ""
                yield from _within(f"{name}{position}.{key}", record[key], notes)
    elif value.dtype == object:
        for index, cell in enumerate(value.ravel("F"), 1):
            yield from _within(f"{name}{{{index}}}", cell, notes)
    elif value.dtype.kind in "iufb" and value.ndim == 2:
        yield from of_variable(name, [value] if value.size else [])
    else:
        look_through(name, value, notes)
