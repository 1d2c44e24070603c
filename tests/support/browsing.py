"""A real server in this process, and reading what it sends."""

import html
import re
from contextlib import contextmanager

import httpx

import catalogue
from catalogue.web.server import serving


class Warnings(catalogue.Reporter):
    def __init__(self):
        self.said = []

    def warn(self, message):
        self.said.append(message)


class Visitor(httpx.Client):
    def page(self, address, status=200, **options):
        """The text of a page, which must have this status."""
        response = self.get(address, **options)
        assert response.status_code == status, (address, response.text, self.warnings)
        assert "Traceback" not in response.text
        return from_the_root(response.text)

    def refusal(self, address, status=400, **options):
        """The cause that an error page names."""
        (cause,) = re.findall(r'role="alert">(.*?)</p>', self.page(address, status, **options))
        return text_of(cause)


@contextmanager
def visiting(db, host="127.0.0.1", base_url=None):
    told = Warnings()
    with (
        serving(db, host, 0, told, base_url) as server,
        Visitor(base_url=server.address, timeout=120, trust_env=False) as visitor,
    ):
        visitor.warnings = told.said
        yield visitor


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def from_the_root(markup):
    return re.sub(r'="(\.\.?/)+', '="/', markup)


def links(markup, start="/"):
    """The links that start so, each written from the root."""
    found = map(html.unescape, re.findall(r'(?:href|src)="([^"]*)"', from_the_root(markup)))
    return list(dict.fromkeys(link for link in found if link.startswith(start)))


def element(markup, tag, name):
    """What is inside the element with this id."""
    return re.search(rf'<{tag} id="{name}"[^>]*>(.*?)</{tag}>', markup, re.S)[1]


def code_lines(markup, name):
    return text_of(element(markup, "pre", name)).splitlines()


def labels_in(markup):
    return re.findall(r">(C[0-9]+-\w{12}-[0-7])</a>", markup)
