"""From the text of `--db` to an engine. It may hold a password, so no message repeats it."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

import sqlalchemy as sa

from catalogue.errors import DatabaseError, InputError
from catalogue.store.engines.postgresql import PostgreSQL, driver
from catalogue.store.engines.sqlite import SQLite

Engine: TypeAlias = SQLite | PostgreSQL

_URL = re.compile(r"\s*([a-z][a-z0-9]*)(?:\+\w+)?://(.*?)\s*", re.IGNORECASE | re.DOTALL)
_SETTINGS = re.compile(
    r"\s*(host|hostaddr|port|dbname|user|password|passfile|service|options|ssl\w+|"
    r"connect_timeout|application_name|client_encoding|target_session_attrs)\s*="
)
_NEARLY_A_URL = re.compile(
    r"""["'\s]*((jdbc:)?(postgres(ql)?|psql|pg|sqlite3?|mysql)(\+\w+)?([:;]|//)"""
    r"|[^/\\]+:(?![/\\]).*@|[^/\\]*//[^/]*:.*@)|.*(://|\b(password|pwd)\s*=)",
    re.IGNORECASE | re.DOTALL,
)
_FORMS = (
    "write postgresql://USER:PASSWORD@HOST:PORT/NAME, with any @ or / in the password as %40 or "
    "%2F; or 'host=HOST user=USER dbname=NAME'; or, for a file of such a name, ./NAME"
)


def engine_for(text: str) -> Engine:
    """A file's path, a SQLAlchemy URL, or either of libpq's forms."""
    if "\0" in text:
        raise InputError("the name of the database holds a null character")
    if found := _URL.fullmatch(text):
        backend = found[1].lower()
        if backend == "sqlite" and (url := _by_sqlalchemy(f"sqlite://{found[2]}")):
            return SQLite(_file(url.database or ""))
        if backend not in ("postgres", "postgresql", "sqlite"):
            raise InputError(
                f"{backend} is not supported: use a SQLite file or a postgresql:// URL"
            )
        url = _server_url(found[2]) if backend != "sqlite" else None
    elif _SETTINGS.match(text):
        url = _by_libpq(text)
    elif _NEARLY_A_URL.match(text) and not text.startswith(("./", ".\\")):
        url = None
    else:
        return SQLite(_file(text))
    if url is None or re.search("[\ud800-\udfff]", text):
        raise InputError(f"cannot read the database URL: {_FORMS}")
    return PostgreSQL(url)


def _server_url(rest: str) -> sa.URL | None:
    # A second @ is most likely part of the password, whose end would be taken for the host.
    if re.match(r"[^:/]*:[^@]*@[^=]*@", rest):
        return None
    url = _by_sqlalchemy(f"postgresql://{rest}")
    if url is None or "," in (url.host or ""):  # several hosts
        return _by_libpq(f"postgresql://{rest}") if "," in rest else None
    if "@" in f"{url.host}{url.database}":
        return None
    if url.host and "%" in url.host:  # a socket's folder
        query = {"host": unquote(url.host), **({"port": str(url.port)} if url.port else {})}
        return url._replace(host=None, port=None).update_query_dict(query)
    return url


def _by_sqlalchemy(text: str) -> sa.URL | None:
    with suppress(sa.exc.ArgumentError, ValueError):
        return sa.make_url(text)
    return None


def _by_libpq(text: str) -> sa.URL | None:
    psycopg = driver()
    with suppress(psycopg.Error, UnicodeError):
        settings = psycopg.conninfo.conninfo_to_dict(text)
        user, name = settings.pop("user", None), settings.pop("dbname", None)
        # libpq would take a name like that for more settings.
        if re.fullmatch("[0-9,]*", settings.get("port", "")) and not re.search("=|://", name or ""):
            return sa.URL.create("postgresql", user, database=name, query=settings)
    return None


def _file(text: str) -> Path:
    if text in ("", ":memory:"):
        raise InputError("the database needs a file name or a URL")
    path = Path(os.path.expanduser(text))
    if os.path.isdir(path):
        raise DatabaseError(f"{path} is a folder: name a file, such as {path / 'catalogue.db'}")
    return path
