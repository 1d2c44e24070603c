"""Output files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from catalogue.errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block succeeds."""
    named = Path(os.path.expanduser(path))
    target = Path(os.path.realpath(named))
    draft = target.parent / f".{secrets.token_hex(6)}.part"
    try:
        # A device or a pipe cannot be replaced, and nor can a file that the shell has open for us.
        if named.exists() and (not named.is_file() or str(named.parent) in ("/dev", "/dev/fd")):
            with named.open("ab") as out:
                yield out
            return
        if named.exists() and _is_database(named):
            raise InputError(f"{named} is a database, and is not overwritten: name another file")
        with draft.open("xb") as out:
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
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_database(path: Path) -> bool:
    with path.open("rb") as existing:
        return existing.read(16) == b"SQLite format 3\0"
