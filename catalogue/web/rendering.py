"""Rendering the templates, and the names that they may use. Every value is escaped."""

import re
from functools import cache
from math import log10
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from starlette.types import Scope

import catalogue
from catalogue.files.writing import svg
from catalogue.limits import MAX_ORDER
from catalogue.parameters import spelled
from catalogue.tasks.answers import sidelobes
from catalogue.tasks.answers.figures import FIGURES, HOP, peak_level
from catalogue.units import format_quantity
from catalogue.version import __version__
from catalogue.web import explaining, limits, terms
from catalogue.web.drawing import heat, paths, scales
from catalogue.web.proxies import with_relative_links
from catalogue.web.query import FILTERS, MOTION, OPTIONS, SHAPE, in_a_form
from catalogue.web.views import downloads, family, pulse
from catalogue.web.views.home import array_address
from catalogue.wording import counted, listed, with_full_stop


def _message(text: str, explains: bool = False) -> Markup:
    """Format a message of the API as an HTML sentence, with its commands marked as code.

    With `explains`, its terms open their definitions.

    >>> print(_message("run `catalogue <b>`"))
    Run <code>catalogue &lt;b&gt;</code>.
    """
    if re.match(r"[a-z]+[ :]", text):
        text = text[0].upper() + text[1:]  # but not the name of a file
    pieces = with_full_stop(spelled(text, in_a_form)).split("`")
    as_code = Markup("<code>{}</code>").format
    as_words = explaining.explained if explains else escape
    return Markup().join(as_code(own) if i % 2 else as_words(own) for i, own in enumerate(pieces))


def _construction(array: catalogue.Array) -> Markup:
    """Return an array's recipe, with a button that explains the method."""
    method, colon, parameters = (array.recipe or array.method or "").partition(":")
    return explaining.explained(method) + colon + parameters


def _level(peak: int, chips: int) -> str:
    return peak_level(peak, chips).replace("-", "\u2212")


def _figure(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:.2f}".replace("-", "\u2212") if isinstance(value, float) else str(value)


_FILTERS: dict[str, Any] = {
    "address": array_address,
    "construction": _construction,
    "counted": counted,
    "explained": explaining.explained,
    "figure": _figure,
    "level": _level,
    "listed": listed,
    "log10": log10,
    "message": _message,
    "quantity": format_quantity,
    "question_mark": explaining.question_mark,
    "short": scales.short_count,
    "thousands": "{:,}".format,
}
# The names that every template may use.
_GLOBALS: dict[str, Any] = {
    # Drawing
    "heat": heat,
    "paths": paths,
    "scales": scales,
    "svg": svg,
    # Words
    "terms": terms,
    "place_words": sidelobes.place_words,
    "resolution_words": sidelobes.resolution_words,
    "targets_words": sidelobes.targets_words,
    # The options that forms and links hold
    "OPTIONS": OPTIONS,
    "FILTERS": FILTERS,
    "MOTION": MOTION,
    "SHAPE": SHAPE,
    "DRAWN": pulse.DRAWN,
    "SENT": pulse.SENT,
    "TRANSMITTED": family.TRANSMITTED,
    # Other constants
    "DEFAULT_USERS": family.DEFAULT_USERS,
    "DOWNLOADS": downloads.FORMATS,
    "FIGURES": FIGURES,
    "HOP": HOP,
    "MAX_ORDER": MAX_ORDER,
    "limits": limits,
    "version": __version__,
}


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
    made.filters |= _FILTERS
    made.globals.update(_GLOBALS)
    return made


def render(template: str, scope: Scope, **context: Any) -> str:
    """Render a whole page, or the part that `context["name"]` names, with its definitions."""
    markup = environment().get_template(template).render(context)
    definitions = environment().get_template("_terms.html").render(used=explaining.terms_in(markup))
    content, end_of_main, rest = markup.partition("</main>")
    markup = content + definitions + end_of_main + rest
    if "name" in context:
        markup = explaining.for_a_part(markup, context["name"])
    return with_relative_links(markup, scope)
