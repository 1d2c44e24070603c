"""The matrices of an HDF5 file, as h5py, MATLAB 7.3 and Octave lay them out."""

from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

import h5py
import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.lists import RawList
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import unpacking_limit
from catalogue.files.reading.parsing import matrices
from catalogue.limits import MAX_LINE_CHARACTERS, MAX_ORDER

_DEEPEST = 30
# MATLAB's own groups; the first is read through the cells that refer to it.
_MATLABS_OWN = ("#refs#", "#subsystem#")
_NUMERIC = ("double", "single", "logical", "int", "uint")
_ERRORS = (OSError, KeyError, ValueError, RuntimeError, TypeError, OverflowError, IndexError)


def hdf5_lists(stream: IO[bytes], is_matlab: bool, notes: FileNotes) -> Iterator[RawList]:
    """The rows of each numeric matrix. A variable that cannot be read is named in the notes."""
    walk = _Walk(unpacking_limit(stream.seek(0, 2)), is_matlab, notes)
    try:
        with h5py.File(stream, "r") as file:
            yield from walk.within("", file, 0)
    except _ERRORS:
        raise InputError("the HDF5 file or MAT-file is damaged or cut short") from None


class _Walk:
    """Visits each object once, and limits the total bytes that they unpack to."""

    def __init__(self, limit: int, is_matlab: bool, notes: FileNotes) -> None:
        self._limit, self._is_matlab, self._notes = limit, is_matlab, notes
        self._seen: set[Any] = set()

    def _members(self, name: str, group: Any, depth: int) -> Iterator[RawList]:
        for key in group:
            if not isinstance(key, str) or key in _MATLABS_OWN:
                continue
            path = f"{name}.{key}".lstrip(".")
            try:
                yield from self.within(path, _local(group, key), depth + 1)
            except InputError as cause:
                self._notes.cannot_read(path, cause.wording)
            except _ERRORS:
                self._notes.cannot_read(path, "it is damaged, or needs a filter or a link's target")

    def within(self, name: str, item: Any, depth: int) -> Iterator[RawList]:
        if item.id in self._seen or depth > _DEEPEST:
            return
        self._seen.add(item.id)
        for key in item.attrs:
            with suppress(*_ERRORS):  # an attribute of an odd type spoils no variable
                matrices.look_through(f"{name}@{key}", item.attrs[key], self._notes)
        if isinstance(item, h5py.Dataset):
            yield from self._dataset(name, item, self._is_matlab, depth)
        elif not isinstance(item, h5py.Group):
            return
        elif "MATLAB_sparse" in item.attrs:
            if "ir" in item:
                parts = (self._whole(_local(item, key)) for key in ("data", "ir", "jc"))
                yield from matrices.of_sparse(name, int(item.attrs["MATLAB_sparse"]), *parts)
        elif "OCTAVE_NEW_FORMAT" in item.attrs:
            yield from self._of_octave(name, item, depth)
        elif "indptr" in item:
            raise InputError("it is a sparse matrix: save it as a dense one")
        else:
            yield from self._members(name, item, depth)

    def _of_octave(self, name: str, variable: Any, depth: int) -> Iterator[RawList]:
        """Read an Octave variable: a group with a `type`, and a `value` stored by columns."""
        kind = str(np.ravel(self._whole(_local(variable, "type")))[0])
        value = _local(variable, "value")
        if "sparse" in kind:
            parts = (self._whole(_local(value, key)) for key in ("data", "ridx", "cidx"))
            yield from matrices.of_sparse(name, int(self._whole(_local(value, "nr"))), *parts)
        elif isinstance(value, h5py.Group):  # a cell array or a struct, which also holds its sizes
            for key in value:
                if "OCTAVE_NEW_FORMAT" in (inner := _local(value, key)).attrs:
                    is_cell = key[1:].isdigit() and key.startswith("_")
                    path = f"{name}{{{int(key[1:]) + 1}}}" if is_cell else f"{name}.{key}"
                    yield from self.within(path, inner, depth + 1)
        elif "string" not in kind and "OCTAVE_EMPTY_MATRIX" not in {*variable.attrs, *value.attrs}:
            yield from self._dataset(name, value, True, depth)

    def _dataset(self, name: str, item: Any, is_by_columns: bool, depth: int) -> Iterator[RawList]:
        if not item.size or "MATLAB_empty" in item.attrs:
            return
        kind = item.attrs.get("MATLAB_class", "double")
        kind = kind.decode("ascii", "replace") if isinstance(kind, bytes) else str(kind)
        ragged = h5py.check_vlen_dtype(item.dtype)
        if h5py.check_ref_dtype(item.dtype):
            for index, reference in enumerate(np.ravel(self._whole(item)), 1):
                yield from self.within(f"{name}{{{index}}}", item.file[reference], depth + 1)
        elif isinstance(ragged, np.dtype) and ragged.kind in "iuf":
            rows = np.ravel(self._whole(item))
            yield from matrices.of_variable(name, (row[None] for row in rows))
        elif item.dtype.kind in "iufb" and item.ndim in (1, 2) and kind.startswith(_NUMERIC):
            self._admit(item)
            yield from matrices.of_variable(name, _blocks(item, is_by_columns))
        elif kind == "char" and item.size <= MAX_LINE_CHARACTERS:
            matrices.look_through(name, "".join(map(chr, self._whole(item).T.ravel())), self._notes)
        else:
            self._admit(item)
            matrices.look_through(name, item, self._notes)

    def _whole(self, dataset: Any) -> Any:
        self._admit(dataset)
        return dataset[()]

    def _admit(self, dataset: Any) -> None:
        if dataset.external or dataset.is_virtual:
            raise InputError("its data is linked from another file")
        if dataset.nbytes > self._limit:
            raise InputError("it unpacks past the limit for the file's size")
        self._limit -= dataset.nbytes


def _local(group: Any, key: str) -> Any:
    """Return a member of a group. Refuse a link to another file."""
    if isinstance(group.get(key, getlink=True), h5py.ExternalLink):
        raise InputError("it is a link to another file")
    return group[key]


def _blocks(dataset: Any, is_by_columns: bool) -> Iterator[Any]:
    if dataset.ndim == 1:
        yield dataset[: MAX_ORDER + 1][None]
        return
    count, width = dataset.shape[::-1] if is_by_columns else dataset.shape
    step = max(1, matrices.NUMBERS_PER_BLOCK // width)
    for first in range(0, count, step):
        rows, columns = slice(first, first + step), slice(MAX_ORDER + 1)
        yield dataset[columns, rows].T if is_by_columns else dataset[rows, columns]
