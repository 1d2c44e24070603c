"""Opening what the user names: files, folders, zip files and standard input."""

import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, NamedTuple

from catalogue.errors import InputError
from catalogue.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MAX_ZIP_MEMBERS, MAX_ZIP_RATIO

_DEEPEST_ZIP = 2
_ALWAYS_UNPACKED_BYTES = 2**26
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError)


class Input(NamedTuple):
    """A seekable stream. `named` is False for a file that was only found in a folder or a zip."""

    name: str
    stream: IO[bytes]
    named: bool


def opened(path: str | os.PathLike[str]) -> Iterator[Input]:
    """Each file at the path, in natural order and without hidden ones. `-` is standard input."""
    if os.fspath(path) == "-":
        with _explained("standard input"), _spooled(sys.stdin.buffer, "standard input") as stream:
            yield from _unzipped(Input("standard input", stream, True), 0)
        return
    root = Path(os.path.expanduser(path))
    is_folder = os.path.isdir(root)
    for file in _files_in(root) if is_folder else [root]:
        with _explained(str(file)), file.open("rb") as stream:
            _check_size(str(file), os.fstat(stream.fileno()).st_size)
            if file.is_file():
                yield from _unzipped(Input(str(file), stream, not is_folder), 0)
            else:  # a pipe
                with _spooled(stream, str(file)) as copy:
                    yield from _unzipped(Input(str(file), copy, True), 0)


def _natural(name: object) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", str(name))]


def _is_hidden(relative: PurePosixPath | Path) -> bool:
    return any(re.match(r"\.[^.]|__MACOSX|~\$", part) for part in relative.parts)


def _files_in(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {error.filename}: {error.strerror}")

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
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is past the limit of {MAX_FILE_BYTES >> 30} GiB a file: split it")


@contextmanager
def _spooled(source: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    """A copy that can be read twice, on disk unless it is small."""
    with SpooledTemporaryFile(2**22) as copy:
        while chunk := source.read(2**20):
            copy.write(chunk)
            _check_size(name, copy.tell())
        copy.seek(0)
        yield copy


def _unzipped(given: Input, depth: int) -> Iterator[Input]:
    """The input itself, or its members. They are never unpacked under their own names."""
    is_zip = given.stream.read(4) in (b"PK\3\4", b"PK\5\6")
    given.stream.seek(0)
    if not is_zip:
        yield given
        return
    try:
        with zipfile.ZipFile(given.stream) as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                yield given  # an office document
                return
            _check_archive(given.name, archive.infolist(), depth)
            for member in sorted(archive.infolist(), key=lambda member: _natural(member.filename)):
                if not member.is_dir() and not _is_hidden(PurePosixPath(member.filename)):
                    name = f"{given.name}/{member.filename}"
                    with archive.open(member) as packed, _spooled(packed, name) as stream:
                        yield from _unzipped(Input(name, stream, False), depth + 1)
    except InputError:
        raise
    except _ZIP_ERRORS:
        raise InputError(f"{given.name} is a damaged or encrypted zip file") from None


def _check_archive(name: str, members: list[zipfile.ZipInfo], depth: int) -> None:
    unpacked = sum(member.file_size for member in members)
    packed = sum(member.compress_size for member in members)
    for is_past, limit in (
        (depth >= _DEEPEST_ZIP, f"{_DEEPEST_ZIP} zip files within each other"),
        (len(members) > MAX_ZIP_MEMBERS, f"{MAX_ZIP_MEMBERS:,} files"),
        (unpacked > MAX_UNPACKED_BYTES, f"{MAX_UNPACKED_BYTES >> 30} GiB unpacked"),
        (
            unpacked > max(_ALWAYS_UNPACKED_BYTES, packed * MAX_ZIP_RATIO),
            f"unpacking to {MAX_ZIP_RATIO} times its size",
        ),
    ):
        if is_past:
            raise InputError(f"{name} is past the limit of {limit}: unpack what you need of it")
    for member in members:
        _check_size(f"{name}/{member.filename}", member.file_size)
