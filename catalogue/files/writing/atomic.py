"""Output files that appear whole or not at all."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from catalogue.errors import InputError

if sys.platform != "win32":
    import fcntl


class Drafts:
    """Files that are moved into place together, and only if the `with` block succeeds.

    Each is first written as a draft under a hidden name in the same folder. One locked file per
    folder marks the drafts as in use, so that thousands of them need not stay open.
    """

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._locks: dict[Path, Path] = {}
        # Each draft, its target, and the path as the user gave it.
        self._places: list[tuple[Path, Path, Path]] = []

    def __enter__(self) -> "Drafts":
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        with self._stack:
            if kind is None:
                self._move_all()

    @contextmanager
    def open(self, path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
        """Open the draft for this path. It is complete when the block ends."""
        named = Path(os.path.expanduser(path))
        target = Path(os.path.realpath(named))
        with _explained(named):
            # A device or a pipe cannot be replaced, nor can a file that the shell has open for us.
            if named.exists() and (not named.is_file() or str(named.parent) in ("/dev", "/dev/fd")):
                with named.open("ab") as out:
                    yield out
                return
            if named.exists() and _is_database(named):
                raise InputError(
                    f"{named} is a database, and is not overwritten: name another file"
                )
            if target.parent not in self._locks:
                _clear_abandoned(target.parent)
                self._locks[target.parent] = self._stack.enter_context(_lock_in(target.parent))
            draft = self._locks[target.parent].with_suffix(f".{len(self._places)}.part")
            self._places.append((draft, target, named))
            with draft.open("x+b") as out:
                yield out
                out.flush()
                os.fsync(out.fileno())
            if target.exists():
                shutil.copymode(target, draft)

    def _move_all(self) -> None:
        """Move the drafts into place.

        If one fails, as on Windows with an open target, undo the others.
        """
        with ExitStack() as undoing:
            for count, (draft, target, named) in enumerate(self._places, 1):
                with _explained(named):
                    is_last = count == len(self._places)
                    earlier = (
                        None if is_last else _kept_copy(target, draft.with_suffix(".old.part"))
                    )
                    draft.replace(target)
                if not is_last:
                    undoing.callback(_restore, target, earlier)
            undoing.pop_all()


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    with Drafts() as drafts, drafts.open(path) as out:
        yield out


@contextmanager
def _explained(named: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        has_folder = os.path.isdir(os.path.dirname(os.path.realpath(named)))
        cause = error.strerror if has_folder else "its folder does not exist"
        raise InputError(f"{named} cannot be written: {cause}") from None


def _kept_copy(target: Path, copy: Path) -> Path | None:
    if not target.exists():
        return None
    try:
        os.link(target, copy)
    except OSError:  # some file systems have no links
        shutil.copy2(target, copy)
    return copy


def _restore(target: Path, earlier: Path | None) -> None:
    with suppress(OSError):
        if earlier:
            earlier.replace(target)
        else:
            target.unlink()


@contextmanager
def _lock_in(folder: Path) -> Iterator[Path]:
    """Create a hidden file, and keep it locked until it and its drafts are deleted.

    On Windows it is enough to keep it open, since an open file cannot be deleted there.
    """
    while True:
        lock = folder / f".catalogue-{secrets.token_hex(6)}.part"
        try:
            with lock.open("xb") as held:
                if sys.platform != "win32":
                    with suppress(OSError):  # some file systems have no locks
                        fcntl.flock(held, fcntl.LOCK_EX)
                if lock.exists():  # another run may have cleared it before it was locked
                    yield lock
                    return
        finally:
            _delete(lock)


def _clear_abandoned(folder: Path) -> None:
    """Delete the drafts of killed runs. Their lock files are no longer locked."""
    for lock in folder.glob(".catalogue-????????????.part"):
        with suppress(OSError):
            if sys.platform == "win32":
                lock.unlink()
                _delete(lock)
            elif lock.is_file():
                with lock.open("r+b") as abandoned:
                    fcntl.flock(abandoned, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    _delete(lock)


def _delete(lock: Path) -> None:
    """Delete a lock file's drafts, and then the lock file."""
    with suppress(OSError):
        for file in [*lock.parent.glob(f"{lock.stem}.*.part"), lock]:
            with suppress(OSError):
                file.unlink()


def _is_database(path: Path) -> bool:
    with path.open("rb") as existing:
        return existing.read(16) == b"SQLite format 3\0"
