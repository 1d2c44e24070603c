"""The routes of the pages."""

import mimetypes
from collections.abc import Awaitable, Callable
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from catalogue.web.answering import Exchange, Site
from catalogue.web.guards import Guards
from catalogue.web.page import Page
from catalogue.web.proxies import BaseUrl, relative
from catalogue.web.views.array import ArrayPage
from catalogue.web.views.family import FamilyPage
from catalogue.web.views.glossary import GlossaryPage
from catalogue.web.views.home import HomePage
from catalogue.web.views.order import OrderPage

_PAGES: dict[str, type[Page]] = {
    "/": HomePage,
    "/help": GlossaryPage,
    "/order/{subject}": OrderPage,
    "/order/{subject}/{file}": OrderPage,
    "/array/{subject}": ArrayPage,
    "/array/{subject}/{file}": ArrayPage,
    "/family/{subject}": FamilyPage,
    "/family/{subject}/{file}": FamilyPage,
}
# Python would look these up in Windows' registry, which often lists a script as text/plain.
# Browsers refuse to run such a script.
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_NO_SUCH_PAGE = "there is no such page: addresses look like /order/30, /array/2,1,3,4 or /family/30"


def application(site: Site, own_host: str | None, proxy: BaseUrl) -> ASGIApp:
    """Build the application. Given `own_host`, it refuses requests for other host names."""
    for extension, media_type in _STATIC_TYPES.items():
        mimetypes.add_type(media_type, extension)

    def endpoint(kind: type[Page]) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            return await Exchange(site, request, kind).answer()

        return answer

    async def not_found(request: Request, error: Exception) -> Response:
        path, query = request.scope["raw_path"], request.scope["query_string"]
        if path.endswith(b"/") and not path.startswith(b"//"):
            address = (path.rstrip(b"/") + (query and b"?" + query)).decode("latin-1")
            return RedirectResponse(relative(address, request.scope))
        return Exchange(site, request).refuse(HTTPException(404, _NO_SUCH_PAGE))

    async def failed(request: Request, error: Exception) -> Response:
        return Exchange(site, request).refuse(error)

    routes = [
        *(Route(path, endpoint(kind)) for path, kind in _PAGES.items()),
        Route("/favicon.ico", RedirectResponse("static/icon.svg")),
        Mount("/static", StaticFiles(directory=Path(__file__).with_name("static"))),
    ]
    handlers = {404: not_found, Exception: failed}
    app = Starlette(routes=routes, exception_handlers=handlers)
    app.router.redirect_slashes = False  # its redirects would lose a proxy's path
    return Guards(app, own_host, proxy)
