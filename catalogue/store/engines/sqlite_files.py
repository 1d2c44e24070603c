"""The files of a SQLite database: its URI, its logs, and whether it is complete."""

import os
import shutil
import struct
from contextlib import suppress
from pathlib import Path, PurePath

NO_ROOM = 2**20  # a disk with fewer free bytes counts as full

_LOG_HEADER_BYTES, _FRAME_HEADER_BYTES = 32, 24
_LOCK_BYTE = 2**30  # SQLite never writes the page that holds this byte


def uri_of(path: PurePath) -> str:
    r"""The address of an absolute path. SQLite takes no host, so a network path keeps its slashes.

    >>> from pathlib import PureWindowsPath
    >>> uri_of(PureWindowsPath(r"\\nas\share\c.db")), uri_of(PureWindowsPath(r"C:\my c.db"))
    ('file:////nas/share/c.db', 'file:///C:/my%20c.db')
    """
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def has_log(file: Path) -> bool:
    """Tell whether a log beside the file may hold changes that the file lacks."""
    return any(_size(f"{file}-{kind}") for kind in ("wal", "journal"))


def is_anothers(file: Path) -> bool:
    """Whether the file belongs to another user, who might be unable to write to a log of ours.

    Root is exempt, because SQLite then gives the logs to the file's owner.
    """
    return hasattr(os, "geteuid") and os.geteuid() not in (0, file.stat().st_uid)


def limit_met(file: Path) -> int | None:
    """Return this process's limit on file size, if it has one and the disk is not full."""
    with suppress(ImportError, OSError):  # Windows has no such limit
        import resource

        limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
        if limit != resource.RLIM_INFINITY and shutil.disk_usage(file.parent).free >= NO_ROOM:
            return limit
    return None


def is_cut_short(file: Path, pages: int, page_size: int) -> bool:
    """Whether some page is missing, wholly or in part, from both the file and its log.

    SQLite itself would read the missing end of a page as zeros. This function does not open the
    database file, because closing it again would drop the locks that this process holds on it.
    """
    if (whole := _size(file) // page_size) >= pages:
        return False
    missing = set(range(whole + 1, pages + 1)) - {_LOCK_BYTE // page_size + 1}
    with suppress(OSError, struct.error), open(f"{file}-wal", "rb", buffering=0) as log:
        for at in range(_LOG_HEADER_BYTES, _size(log.name), _FRAME_HEADER_BYTES + page_size):
            log.seek(at)
            missing.discard(struct.unpack(">I", log.read(4))[0])
    # A writer may have moved those pages from the log to the file meanwhile.
    return max(missing, default=0) > _size(file) // page_size


def _size(path: str | Path) -> int:
    try:
        return os.path.getsize(path)
    except FileNotFoundError:
        return 0
