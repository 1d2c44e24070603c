"""Parsing a PostgreSQL URL or libpq's `name=value` pairs, and naming a database without secrets.

libpq does the parsing. But it accepts many typing errors, and may then take the password for a host
or a database name. So its result is checked before any part of it is printed.
"""

import re
from contextlib import suppress
from typing import Any, TypeAlias
from urllib.parse import quote, urlencode

import sqlalchemy as sa

from catalogue.errors import DatabaseError

Settings: TypeAlias = dict[str, str]

_SHOWN = {"host", "hostaddr", "port", "user", "dbname", "service", "sslmode", "options"}
_SECRET = {"password", "sslpassword", "oauth_client_secret"}
# libpq reads these as `sslmode`, and does not list them among its settings.
_ALIASES = {"ssl", "requiressl"}
# A socket's folder, an IPv6 address, or a name.
_HOST = r"(?:[/@][^,]*|[A-Za-z]:[/\\][^,]*|\w*:\w*:[\w.:%]*|[\w.-]*)"
_SHAPES = {"host": rf"{_HOST}(?:,{_HOST})*", "port": "[0-9,]*"}
# Matches a value that contains a password setting, or a URL with a login, by a typing error.
_HOLDS_A_PASSWORD = re.compile(
    r"(password|client_secret|\bpas+(wd|word)?|\bpwd?)\s*[=:]|://.*@", re.IGNORECASE | re.DOTALL
)


def driver() -> Any:
    """Import psycopg, or say how to install it."""
    try:
        import psycopg
    except ImportError:
        raise DatabaseError(
            'PostgreSQL needs the postgres extra: in the checkout, run `pip install ".[postgres]"`'
        ) from None
    return psycopg


def _keywords() -> set[str]:
    """Return the names of libpq's settings. If psycopg is missing, return the common ones."""
    try:
        options = driver().pq.Conninfo.get_defaults()
    except DatabaseError:
        return _SHOWN | _SECRET
    return _ALIASES | {option.keyword.decode() for option in options}


def looks_like_pairs(text: str) -> bool:
    """Whether the text starts with a pair and names one of libpq's settings. `q=5.db` does not."""
    names = re.findall(r"(?:^|[\s;,&])(\w+)\s*=", text.lower())
    return bool(re.match(r"\s*\w+\s*=", text)) and not _keywords().isdisjoint(names)


def settings_of_pairs(text: str) -> Settings | None:
    """The settings, or None if they cannot be read."""
    psycopg = driver()
    with suppress(psycopg.Error, UnicodeError):
        return _if_sound(psycopg.conninfo.conninfo_to_dict(text))
    return None


def settings_of_url(rest: str) -> Settings | None:
    """The settings in what follows `postgresql://`, or None if they cannot be read."""
    start = re.search(rf"\?(?:{'|'.join(_keywords())}|pas+\w*|pwd?)=|\Z", rest, re.IGNORECASE)
    assert start is not None
    address, query = rest[: start.start()], rest[start.start() :]
    if re.match(r"[^:/]*:[^@]*@.*@", address, re.DOTALL):
        return None  # the first @ is part of the password, whose end would be taken for the host
    # With no slash before the query, libpq would take an @ within it for the end of a user's name.
    slash = "" if "/" in address else "/"
    settings = settings_of_pairs(f"postgresql://{address}{slash}{query}")
    # A bare @ after the slash means that the slash was part of the password. An @ in a database
    # name must be written as %40.
    if settings is None or "@" in address.partition("/")[2]:
        return _as_sqlalchemy_reads(address + query.replace("@", "%40"))
    if "options" in settings:  # Python's urlencode writes each space between options as +
        settings["options"] = re.sub(r"(?<=-c)\+|\+(?=-)", " ", settings["options"])
    return settings


def _as_sqlalchemy_reads(rest: str) -> Settings | None:
    """Parse what only SQLAlchemy allows: a bare / or % in a password, or `?host=a:1&host=b:2`."""
    psycopg = driver()
    with suppress(sa.exc.ArgumentError, ValueError, psycopg.Error):
        url = sa.make_url(f"postgresql+psycopg://{rest}")
        _, arguments = url.get_dialect()().create_connect_args(url)
        arguments.pop("prepare_threshold", None)  # a setting of psycopg, which we always turn off
        password = url.password or ""
        holds_more = "://" in password or _HOLDS_A_PASSWORD.search(password)
        if "@" not in (url.database or "") and not holds_more:
            return settings_of_pairs(psycopg.conninfo.make_conninfo(**arguments))
    return None


def _if_sound(settings: Settings) -> Settings | None:
    for name, value in settings.items():
        if name in _SECRET:
            continue
        if _HOLDS_A_PASSWORD.search(value) or not re.fullmatch(_SHAPES.get(name, "(?s).*"), value):
            return None
    return settings


def name_of(settings: Settings) -> tuple[str, bool]:
    """Return a URL that is safe to print, and whether it holds all the settings.

    >>> name_of({"host": "db", "user": "me", "password": "secret", "dbname": "costas"})
    ('postgresql://me@db/costas', False)
    """
    shown = {name: value for name, value in settings.items() if name in _SHOWN}
    is_whole, address = shown == settings, ""
    if "user" in shown:
        address = f"{quote(shown.pop('user'), safe='')}@"
    if re.fullmatch(r"[\w.-]+", shown.get("host", "")) and "," not in shown.get("port", ""):
        address += ":".join(shown.pop(name) for name in ("host", "port") if name in shown)
    database = quote(shown.pop("dbname", ""), safe="")
    query = urlencode(shown, safe="/,", quote_via=quote)
    return f"postgresql://{address}/{database}?{query}".removesuffix("?"), is_whole
