"""Choosing the engine for the text of `--db`. No message repeats it, as it may hold a password."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import sqlalchemy as sa

from catalogue.errors import DatabaseError, InputError
from catalogue.store.engines.connection_strings import (
    looks_like_pairs,
    settings_of_pairs,
    settings_of_url,
)
from catalogue.store.engines.postgresql import PostgreSQL
from catalogue.store.engines.sqlite import SQLite

Engine: TypeAlias = SQLite | PostgreSQL

_URL = re.compile(r"\s*([a-z][a-z0-9]*)(?:\+\w+)?://(.*?)\s*", re.IGNORECASE | re.DOTALL)
_NEARLY_A_URL = re.compile(
    r"""["'\s]*((jdbc:)?(postgres(ql)?|psql|pg|sqlite3?|mysql)(\+\w+)?([:;]|//)"""
    r"|[^/\\]+:(?![/\\]).*@|[^/\\]*//[^/]*:.*@)|.*(://|\b(password|pwd)\s*=)",
    re.IGNORECASE | re.DOTALL,
)
_FORMS = (
    "write postgresql://USER:PASSWORD@HOST:PORT/NAME, with any @ or / in the password as %40 or "
    '%2F; or "host=HOST user=USER dbname=NAME", parted by spaces; or, for a file of such a '
    "name, ./NAME"
)


def engine_for(text: str) -> Engine:
    """Return the engine for a file path, a SQLAlchemy URL, or libpq's URL or settings."""
    if "\0" in text:
        raise InputError("the name of the database holds a null character")
    settings = None
    if found := _URL.fullmatch(text):
        backend = found[1].lower()
        if backend == "sqlite":
            if (path := _sqlite_path(found[2])) is not None:
                return SQLite(_file(path))
        elif backend in ("postgres", "postgresql"):
            settings = settings_of_url(found[2])
        else:
            raise InputError(
                f"{backend} is not supported: use a SQLite file or a postgresql:// URL"
            )
    elif looks_like_pairs(text):
        settings = settings_of_pairs(text)
    elif text.startswith(("./", ".\\")) or not _NEARLY_A_URL.match(text):
        return SQLite(_file(text))
    if settings is None:
        raise InputError(f"the database URL cannot be read: {_FORMS}")
    return PostgreSQL(settings)


def _sqlite_path(rest: str) -> str | None:
    with suppress(sa.exc.ArgumentError, ValueError):
        return sa.make_url(f"sqlite://{rest}").database or ""
    return None


def _file(text: str) -> Path:
    if text in ("", ":memory:"):
        raise InputError("the database needs a file name or a URL")
    path = Path(os.path.expanduser(text))
    if os.path.isdir(path):
        raise DatabaseError(f"{path} is a folder: name a file, such as {path / 'catalogue.db'}")
    return path
