"""The command `serve`."""

import gc
from importlib.util import find_spec
from typing import Annotated

import typer

from catalogue.cli.options import option
from catalogue.cli.terminal import TERMINAL
from catalogue.errors import InputError
from catalogue.limits import check_range

_EXTRA = ("jinja2", "matplotlib", "psutil", "starlette", "uvicorn")
_HIGHEST_PORT = 65_535
_OBJECTS_PER_COLLECTION = 5_000


def serve(
    port: Annotated[
        int | None,
        typer.Option(
            metavar="P",
            help="Listen on this port, or on any with 0. Default: the first free one from 8000.",
        ),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="H", help="Listen on this address. The pages have no login.")
    ] = "127.0.0.1",
    base_url: Annotated[
        str | None,
        typer.Option(
            metavar="URL", help="Behind a proxy, give the address at which it shows the pages."
        ),
    ] = None,
    open_browser: Annotated[
        bool, typer.Option("--open", help="Open the pages in a browser.")
    ] = False,
    db: Annotated[str | None, option("db")] = None,
) -> None:
    """Show the catalogue as web pages, until you press Ctrl-C.

    The server only reads the catalogue.

    Example: `catalogue serve`
    """
    check_range("--port", port or 0, 0, _HIGHEST_PORT)
    if not all(map(find_spec, _EXTRA)):
        raise InputError(
            'the pages need the web extra: in the checkout, run `pip install ".[web]"`'
        )
    import webbrowser

    from catalogue.web.server import serving

    with serving(db, host, port, TERMINAL, base_url) as server:
        # `main` made garbage collection rare, which suits only short commands. Restore it, but
        # exempt the objects that the imports made.
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        print(server.address, flush=True)
        also = f" and at {base_url}" if base_url else ""
        TERMINAL.note(f"The catalogue is at that address{also} until Ctrl-C.")
        if open_browser and not webbrowser.open(server.address):
            TERMINAL.warn("No browser was found: open the address yourself.")
        server.wait()
    raise InputError("the server has stopped by itself: start it again")
