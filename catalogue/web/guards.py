"""The checks and headers that apply to every request, before any page sees it."""

import re
from ipaddress import ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from catalogue.web import limits
from catalogue.web.proxies import BaseUrl
from catalogue.web.rendering import render

_METHODS = ("GET", "HEAD")
_FOREIGN_HOST = (
    "this server answers only to the host names of its own machine. Behind a proxy, start it with "
    "`catalogue serve --base-url URL`, where URL is the address of the home page in your browser"
)
_OWN = ("script", "style", "img", "media", "connect")
_HEADERS = {
    "Content-Security-Policy": "; ".join(
        [
            "default-src 'none'",
            *(f"{kind}-src 'self'" for kind in _OWN),
            "form-action 'self'",
            "base-uri 'none'",
            "frame-ancestors 'none'",
        ]
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def is_loopback(host: str) -> bool:
    """Whether a name or an address can only mean this machine.

    >>> [is_loopback(host) for host in ("localhost", "127.0.0.1", "::1", "127.0.0.1.example")]
    [True, True, True, False]
    """
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Guards:
    """Middleware that checks each request and adds the security headers.

    Given `own_host`, it answers only to that name, to the proxy's name and to loopback names.
    Otherwise a foreign site could point its own name at this machine and read the pages.
    """

    def __init__(self, app: ASGIApp, own_host: str | None, proxy: BaseUrl) -> None:
        self._app, self._own_host, self._proxy = app, own_host, proxy

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app, scope = self._app, self._proxy.without_path(scope)
        if scope["type"] == "http" and (refusal := self._refusal(scope)):
            status, cause = refusal
            headers = {"Allow": ", ".join(_METHODS)} if status == 405 else {}
            page = render("error.html", scope, status=status, cause=cause)
            app = HTMLResponse(page, status, headers)
        await app(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        if self._own_host is not None:
            header = Headers(scope=scope).get("host", "").lower()
            host = re.sub(r":[0-9]*$", "", header).removeprefix("[").removesuffix("]")
            if host not in (self._own_host.lower(), self._proxy.host) and not is_loopback(host):
                return 400, _FOREIGN_HOST
        if len(scope["raw_path"]) + len(scope["query_string"]) > limits.ADDRESS_CHARACTERS:
            return 414, f"the address is past the limit of {limits.ADDRESS_CHARACTERS:,} characters"
        if scope["method"] not in _METHODS:
            return 405, "this server only reads: it takes GET and HEAD"
        return None
