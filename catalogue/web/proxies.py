"""Working behind a proxy, which may show the pages under a path such as /user/ada/proxy/8000/.

The server need not know that path, since the links that it sends are relative.
"""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from starlette.datastructures import Headers
from starlette.types import Scope

from catalogue.errors import InputError
from catalogue.parameters import named

# Users' text cannot match this, because the templates escape its quotes.
_LINK_FROM_THE_ROOT = re.compile(r'\b((?:href|src|action|data-part)=")/')
_PLAIN_PATH = re.compile(r"(/[A-Za-z0-9%@+._~-]+)+")


class BaseUrl(NamedTuple):
    """The host and path at which a proxy shows the home page. The path has no final slash."""

    host: str | None = None
    path: str = ""

    def without_path(self, scope: Scope) -> Scope:
        """Remove the proxy's path from a request, unless the proxy has done so already.

        The result has the key `proxy_path`. It holds that path, quoted for a link, if the user or
        the proxy has given it.
        """
        forwarded = Headers(scope=scope).get("x-forwarded-prefix", "").rstrip("/")
        known = quote(self.path) or (forwarded if _PLAIN_PATH.fullmatch(forwarded) else "")
        scope = {**scope, "proxy_path": known}
        if self.path and f"{scope['path']}/".startswith(f"{self.path}/"):
            rest = scope["raw_path"].split(b"/")[self.path.count("/") + 1 :]
            scope["path"] = scope["path"].removeprefix(self.path) or "/"
            scope["raw_path"] = b"/" + b"/".join(rest)
        return scope


def base_url_in(text: str | None) -> BaseUrl:
    """Parse the value of --base-url.

    >>> base_url_in("https://Hub.example/user/ada/proxy/8000/"), base_url_in("/costas")
    (BaseUrl(host='hub.example', path='/user/ada/proxy/8000'), BaseUrl(host=None, path='/costas'))
    """
    if text is None:
        return BaseUrl()
    if not re.fullmatch(r"(?i)(https?://([\w.-]+|\[[0-9a-f:]+\])(:[0-9]+)?)?(/[^?#\s]*)?", text):
        raise InputError(
            f"{named('base_url')} is the address at which the proxy shows the pages, such as "
            "https://hub.example.org/user/ada/proxy/8000/"
        )
    parts = urlsplit(text)
    return BaseUrl(parts.hostname, unquote(parts.path).rstrip("/"))


def way_to_the_root(scope: Scope) -> str:
    """The relative link from the requested page to the home page.

    >>> way_to_the_root({"raw_path": b"/"}), way_to_the_root({"raw_path": b"/order/30/first.csv"})
    ('./', '../../')
    """
    depth: int = scope["raw_path"].count(b"/") - 1
    return "../" * depth or "./"


def relative(address: str, scope: Scope) -> str:
    """Turn an address that starts with a slash into a link relative to the requested page."""
    return way_to_the_root(scope) + address.removeprefix("/")


def with_relative_links(markup: str, scope: Scope) -> str:
    """The templates write each link from the root. This makes all of them relative.

    The home page is an exception if the proxy's path is known. A browser may have asked for it
    without the slash at its end, and relative links would then lead out of that path.
    """
    root = way_to_the_root(scope)
    if scope["raw_path"] == b"/" and scope.get("proxy_path"):
        root = f"{scope['proxy_path']}/"
    return _LINK_FROM_THE_ROOT.sub(lambda link: link[1] + root, markup)
