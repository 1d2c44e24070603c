"""Opening what the user names: files, folders, archives, compressed files and standard input."""

import bz2
import errno
import gzip
import lzma
import os
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import islice
from pathlib import Path, PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, Any, Literal, NamedTuple
from xml.etree.ElementTree import ParseError

from catalogue.errors import InputError
from catalogue.files.reading.lists import Faulty
from catalogue.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MAX_ZIP_MEMBERS, MAX_ZIP_RATIO

_DEEPEST = 2
_MARKS = {
    "tar": rb"(?s).{257}ustar",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\0",
}
_COMPRESSIONS: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_ALWAYS_UNPACKED_BYTES = 2**26
_LIBRARY_ERRORS = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError)
_UNPACKING_ERRORS = (*_LIBRARY_ERRORS, EOFError, RuntimeError, ValueError)


class Input(NamedTuple):
    """One file as a seekable stream.

    `named` is false for a file that was only found in a folder or an archive. `damage` says why the
    file cannot be unpacked.
    """

    name: str
    stream: IO[bytes]
    named: bool
    bundle: Literal["office", "npz"] | None = None
    damage: str | None = None


def opened(path: str | os.PathLike[str]) -> Iterator[Input]:
    """Yield each file at the path, except hidden ones, in natural order. `-` is standard input."""
    if os.fspath(path) == "-":
        with _explained("standard input"), _spooled(sys.stdin.buffer, "standard input") as stream:
            yield from _unpacked(Input("standard input", stream, True), 0)
        return
    root = Path(os.path.expanduser(path))
    is_folder = os.path.isdir(root)
    for file in _files_in(root) if is_folder else [root]:
        with _explained(str(file)), file.open("rb") as stream:
            _check_size(str(file), os.fstat(stream.fileno()).st_size)
            # A pipe cannot be read twice.
            with nullcontext(stream) if file.is_file() else _spooled(stream, str(file)) as copy:
                yield from _unpacked(Input(str(file), copy, not is_folder), 0)


@contextmanager
def unpacking(kind: str) -> Iterator[None]:
    """Turn whatever a damaged zip file raises into an error that names its kind."""
    try:
        yield
    except InputError:
        raise
    except (*_UNPACKING_ERRORS, ParseError, LookupError):
        raise Faulty(f"the {kind} is damaged") from None


def _natural(name: object) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", str(name))]


def _is_hidden(relative: PurePosixPath | Path) -> bool:
    return any(re.match(r"\.[^.]|__MACOSX|~\$", part) for part in relative.parts)


def _files_in(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}")

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not _is_hidden(Path(name))]
        found += [Path(parent, name) for name in names if not _is_hidden(Path(name))]
    return sorted(filter(os.path.isfile, found), key=_natural)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror or error}") from None


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is past the limit of {MAX_FILE_BYTES >> 30} GiB a file: split it")


@contextmanager
def _spooled(source: IO[bytes], name: str, packed: int | None = None) -> Iterator[IO[bytes]]:
    """Copy a stream so that it can be read twice. The copy is on disk unless it is small."""
    with SpooledTemporaryFile(2**22) as copy:
        while chunk := source.read(2**20):
            copy.write(chunk)
            _check_size(name, copy.tell())
            if packed is not None:
                _check_unpacked(name, copy.tell(), packed)
        copy.seek(0)
        yield copy


def unpacking_limit(packed: int) -> int:
    """Return the most bytes that `packed` bytes may unpack to."""
    return min(MAX_UNPACKED_BYTES, max(_ALWAYS_UNPACKED_BYTES, packed * MAX_ZIP_RATIO))


def _past(name: str, limit: str) -> InputError:
    return InputError(f"{name} is past the limit of {limit}: unpack what you need of it")


def _check_unpacked(name: str, unpacked: int, packed: int, members: int = 1) -> None:
    if members > MAX_ZIP_MEMBERS:
        raise _past(name, f"{MAX_ZIP_MEMBERS:,} files")
    if unpacked > MAX_UNPACKED_BYTES:
        raise _past(name, f"{MAX_UNPACKED_BYTES >> 30} GiB unpacked")
    if unpacked > unpacking_limit(packed):
        raise _past(name, f"unpacking to {MAX_ZIP_RATIO} times its size")


def _unpacked(given: Input, depth: int, may_be_tar: bool = False) -> Iterator[Input]:
    """Yield the input itself, or the files packed in it. None is written under its own name."""
    head = given.stream.read(512)
    packing = next((kind for kind, mark in _MARKS.items() if re.match(mark, head)), None)
    packed = given.stream.seek(0, os.SEEK_END)
    given.stream.seek(0)
    if packing is None:
        yield given
        return
    depth -= may_be_tar and packing == "tar"  # a compressed tar file is one level
    try:
        if packing == "zip" and (bundle := _bundle(given)):
            yield given._replace(bundle=bundle)
        elif depth >= _DEEPEST:
            raise _past(given.name, f"{_DEEPEST} packed files within each other")
        elif packing in _COMPRESSIONS:
            source = _COMPRESSIONS[packing](given.stream)
            with source, _spooled(source, given.name, packed) as copy:
                yield from _unpacked(given._replace(stream=copy), depth + 1, may_be_tar=True)
        else:
            for name, stream in (zip_members if packing == "zip" else _tar_members)(given):
                yield from _unpacked(Input(f"{given.name}/{name}", stream, False), depth + 1)
    except InputError:
        raise
    except (*_UNPACKING_ERRORS, OSError) as error:
        if getattr(error, "errno", None) not in (None, errno.EINVAL):
            raise
        cause = "damaged or encrypted" if packing == "zip" else "damaged or cut-off"
        yield given._replace(damage=f"it is a {cause} {packing} file")


def _bundle(given: Input) -> Literal["office", "npz"] | None:
    """Return the kind of a zip file that is a single document. Check the limits of any zip file."""
    with zipfile.ZipFile(given.stream) as archive:
        members, names = archive.infolist(), archive.namelist()
    sizes = sum(m.file_size for m in members), sum(m.compress_size for m in members)
    _check_unpacked(given.name, *sizes, len(members))
    for member in members:
        _check_size(f"{given.name}/{member.filename}", member.file_size)
    given.stream.seek(0)
    if {"[Content_Types].xml", "mimetype"} & set(names):
        return "office"
    return "npz" if names and all(re.fullmatch(r"[^/]*\.npy", name) for name in names) else None


def zip_members(given: Input) -> Iterator[tuple[str, IO[bytes]]]:
    """Each file of a zip file that has passed the limits, with its name."""
    with zipfile.ZipFile(given.stream) as archive:
        for member in sorted(archive.infolist(), key=lambda member: _natural(member.filename)):
            if not member.is_dir() and not _is_hidden(PurePosixPath(member.filename)):
                name = f"{given.name}/{member.filename}"
                with archive.open(member) as packed, _spooled(packed, name) as stream:
                    yield member.filename, stream


def _tar_members(given: Input) -> Iterator[tuple[str, IO[bytes]]]:
    size = given.stream.seek(0, os.SEEK_END)
    given.stream.seek(0)
    with tarfile.open(fileobj=given.stream, mode="r:") as archive:
        members = list(islice(archive, MAX_ZIP_MEMBERS + 1))
        _check_unpacked(given.name, sum(member.size for member in members), size, len(members))
        if archive.offset >= size:  # a tar file ends with zeros, but tarfile does not check that
            raise EOFError
        for member in sorted(members, key=lambda member: _natural(member.name)):
            name = PurePosixPath(member.name)
            if member.isfile() and not _is_hidden(name) and (packed := archive.extractfile(member)):
                with _spooled(packed, f"{given.name}/{name}") as stream:
                    yield str(name), stream
