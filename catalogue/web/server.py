"""Starting the server, and stopping it cleanly."""

import errno
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import Event, Thread
from typing import NamedTuple

import uvicorn
from starlette.types import ASGIApp

import catalogue
from catalogue.errors import InputError
from catalogue.parameters import named
from catalogue.web import limits
from catalogue.web.answering import Site
from catalogue.web.app import application
from catalogue.web.guards import is_loopback
from catalogue.web.proxies import base_url_in
from catalogue.web.rendering import environment

DEFAULT_PORT = 8000

_PORTS_TRIED = 20
_SECONDS_TO_END = 2


class Serving(NamedTuple):
    address: str
    ended: Event

    def wait(self) -> None:
        """Block until the server ends or Ctrl-C is pressed.

        Windows needs short waits to see Ctrl-C.
        """
        while not self.ended.wait(0.2):
            pass


@contextmanager
def serving(
    db: str | None,
    host: str,
    port: int | None,
    reporter: catalogue.Reporter,
    base_url: str | None = None,
) -> Iterator[Serving]:
    """Serve the pages while the block lasts. The default port is the first free one from 8000.

    The server has a thread of its own, so the signals stay with the caller.
    """
    proxy = base_url_in(base_url)
    _warm_up(db, reporter)
    with ExitStack() as stack:
        listener = stack.enter_context(_listener(host, port))
        # Each connection inherits this. Without it a reply's body waits 40 ms behind its headers.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        bound, port, *_ = listener.getsockname()
        if not is_loopback(bound):
            reporter.warn(
                f"There is no login: anyone who can reach {host} on port {port} can read the "
                "catalogue and keep this machine busy."
            )
        site = Site(db, reporter)
        stack.callback(site.jobs.close)
        own_host = host if is_loopback(bound) else None
        server = uvicorn.Server(_config(application(site, own_host, proxy)))
        # `Thread.join` is no use here: once interrupted, it reports a running thread as ended.
        ended = Event()
        Thread(target=_run, args=(server, listener, ended), daemon=True).start()
        try:
            yield Serving(_address(bound, port), ended)
        finally:
            site.jobs.abandon()
            server.should_exit = True
            ended.wait(_SECONDS_TO_END + 1)


def _run(server: uvicorn.Server, listener: socket.socket, ended: Event) -> None:
    try:
        server.run([listener])
    finally:
        ended.set()


def _warm_up(db: str | None, reporter: catalogue.Reporter) -> None:
    """Refuse an unusable database. Load modules and templates now, to speed the first page."""
    try:
        catalogue.coverage(1, db=db)
    except catalogue.NoCatalogueError as error:
        reporter.warn(f"For now, {error}")
    catalogue.permutation("1,2")
    for name in ("best", "plan_best", "show", "stats", "waveform"):
        getattr(catalogue, name)
    for name in environment().list_templates():
        environment().get_template(name)


def _config(app: ASGIApp) -> uvicorn.Config:
    return uvicorn.Config(
        app,
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        server_header=False,
        limit_concurrency=limits.CONNECTIONS,
        timeout_graceful_shutdown=_SECONDS_TO_END,
        # An address that is too long is still read, so that it gets a page that says so.
        h11_max_incomplete_event_size=10 * limits.ADDRESS_CHARACTERS,
    )


def _listener(host: str, port: int | None) -> socket.socket:
    try:
        found = socket.getaddrinfo(host.strip("[]"), None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError(
            f"{named('host')} {host[:60]!r} is no name or address of this machine"
        ) from None
    family, *_, (address, *_) = min(found)  # IPv4 first
    if port is None:
        for free in range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED):
            with suppress(OSError):
                return socket.create_server((address, free), family=family)
    try:
        return socket.create_server((address, port or 0), family=family)
    except OSError as error:
        advice = named("host" if error.errno == errno.EADDRNOTAVAIL else "port")
        cause = str(error.strerror).partition(" (while")[0].rstrip(".")
        if error.errno == errno.EADDRINUSE:  # Windows' own message for this is long, or missing
            cause = "it is in use"
        raise InputError(
            f"the server cannot listen on {host}, port {port or 0}: {cause}. Choose another "
            f"{advice}"
        ) from None


def _address(bound: str, port: int | None) -> str:
    """Return an address of the server that a browser on this machine can open."""
    bound = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(bound, bound)
    return f"http://[{bound}]:{port}/" if ":" in bound else f"http://{bound}:{port}/"
