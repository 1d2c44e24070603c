"""The templates, and all that they may use. They escape every value."""

import re
from functools import cache
from math import log10
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.types import Scope

from catalogue.files.writing import svg
from catalogue.limits import MAX_ORDER
from catalogue.parameters import spelled
from catalogue.tasks.answers import sidelobes
from catalogue.tasks.answers.figures import FIGURES, HOP
from catalogue.units import format_quantity
from catalogue.version import __version__
from catalogue.web import limits
from catalogue.web.drawing import heat, paths, scales
from catalogue.web.proxies import with_relative_links
from catalogue.web.query import FILTERS, MOTION, OPTIONS, SHAPE, in_a_form
from catalogue.web.views import downloads, family, pulse
from catalogue.web.views.home import array_address
from catalogue.wording import counted, listed


def _message(text: str) -> Markup:
    """A message of the API as a sentence, with its commands marked as code.

    >>> print(_message("run `catalogue <b>`"))
    Run <code>catalogue &lt;b&gt;</code>.
    """
    if re.match(r"[a-z]+[ :]", text):
        text = text[0].upper() + text[1:]  # but not the name of a file
    text = spelled(text, in_a_form)
    pieces = (text if text.endswith((".", "?")) else f"{text}.").split("`")
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(own) if i % 2 else own for i, own in enumerate(pieces))


def _figure(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:.2f}".replace("-", "\u2212") if isinstance(value, float) else str(value)


@cache
def environment() -> Environment:
    made = Environment(
        loader=PackageLoader("catalogue.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.filters |= {
        "address": array_address,
        "counted": counted,
        "figure": _figure,
        "listed": listed,
        "log10": log10,
        "message": _message,
        "quantity": format_quantity,
        "short": scales.short_count,
        "thousands": "{:,}".format,
    }
    made.globals.update(
        heat=heat,
        paths=paths,
        scales=scales,
        svg=svg,
        place_words=sidelobes.place_words,
        resolution_words=sidelobes.resolution_words,
        targets_words=sidelobes.targets_words,
        limits=limits,
        version=__version__,
        MAX_ORDER=MAX_ORDER,
        DOWNLOADS=downloads.FORMATS,
        FIGURES=FIGURES,
        FILTERS=FILTERS,
        HOP=HOP,
        MOTION=MOTION,
        OPTIONS=OPTIONS,
        SHAPE=SHAPE,
        DEFAULT_USERS=family.DEFAULT_USERS,
        TRANSMITTED=family.TRANSMITTED,
        DRAWN=pulse.DRAWN,
        SENT=pulse.SENT,
    )
    return made


def render(template: str, scope: Scope, **context: Any) -> str:
    """The answer to the request that has this `scope`."""
    return with_relative_links(environment().get_template(template).render(context), scope)
