"""Output files that appear whole or not at all."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from catalogue.errors import InputError

if sys.platform != "win32":
    import fcntl


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    named = Path(os.path.expanduser(path))
    target = Path(os.path.realpath(named))
    try:
        # A device or a pipe cannot be replaced, and nor can a file that the shell has open for us.
        if named.exists() and (not named.is_file() or str(named.parent) in ("/dev", "/dev/fd")):
            with named.open("ab") as out:
                yield out
            return
        if named.exists() and _is_database(named):
            raise InputError(f"{named} is a database, and is not overwritten: name another file")
        _clear_abandoned(target.parent)
        with _draft_in(target.parent) as draft:
            with draft.open("r+b") as out:
                yield out
                out.flush()
                os.fsync(out.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror if os.path.isdir(target.parent) else "its folder does not exist"
        raise InputError(f"cannot write {named}: {cause}") from None


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    """A new hidden file, which is locked for as long as this process has a use for it."""
    while True:
        draft = folder / f".catalogue-{secrets.token_hex(6)}.part"
        try:
            with draft.open("xb") as held:
                if sys.platform == "win32":
                    held.close()  # an open file can be neither moved nor deleted there
                else:
                    with suppress(OSError):  # some file systems have no locks
                        fcntl.flock(held, fcntl.LOCK_EX)
                if draft.exists():  # another run may have cleared it before it was locked
                    yield draft
                    return
        finally:
            with suppress(OSError):
                draft.unlink()


def _clear_abandoned(folder: Path) -> None:
    """Delete the drafts of runs that were killed outright, whose locks went with them."""
    for draft in folder.glob(".catalogue-????????????.part"):
        with suppress(OSError):
            if sys.platform == "win32":
                draft.unlink()
            elif draft.is_file():
                with draft.open("r+b") as abandoned:
                    fcntl.flock(abandoned, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    draft.unlink()


def _is_database(path: Path) -> bool:
    with path.open("rb") as existing:
        return existing.read(16) == b"SQLite format 3\0"
