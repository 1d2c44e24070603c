"""Explaining a term where it stands.

A term is a button that opens a popover, which browsers do without JavaScript. Each page, and each
part that follows it, ends with the definitions of the terms that it has used.
"""

import re

from markupsafe import Markup, escape

from catalogue.web.terms import TERMS, Term

_TERM_OF_PHRASE = {
    phrase.lower(): term for term in TERMS.values() for phrase in (term.title, *term.phrases)
}
# The longest come first, so that "peak sidelobe" is not taken for "peak".
_ANY_PHRASE = "|".join(map(re.escape, sorted(_TERM_OF_PHRASE, key=len, reverse=True)))
_PHRASE = re.compile(rf"(?<![\w-])(?:{_ANY_PHRASE})(?![\w-])", re.IGNORECASE | re.ASCII)
_TARGET = 'popovertarget="term-'
_WORDS = Markup(f'<button type="button" class="term" {_TARGET}{{}}">{{}}</button>')
_QUESTION_MARK = Markup(
    f'<button type="button" class="term mark" {_TARGET}{{}}" aria-label="Explain: {{}}"></button>'
)


def explained(text: str) -> Markup:
    """Mark up plain text so that the first mention of each term opens its definition.

    >>> print(explained("Hop < hop"))
    <button type="button" class="term" popovertarget="term-hop">Hop</button> &lt; hop
    """
    markup, seen, done = Markup(), set[Term](), 0
    for found in _PHRASE.finditer(text):
        if (term := _TERM_OF_PHRASE[found[0].lower()]) not in seen:
            markup += escape(text[done : found.start()]) + _WORDS.format(term.key, found[0])
            seen.add(term)
            done = found.end()
    return markup + escape(text[done:])


def question_mark(text: str) -> Markup:
    """Return a small button that explains the first term in the text.

    It is placed after a link or a field's label, since clicking those words already does something.
    """
    if (found := _PHRASE.search(text)) is None:
        return Markup()
    term = _TERM_OF_PHRASE[found[0].lower()]
    return _QUESTION_MARK.format(term.key, term.title)


def terms_in(markup: str) -> list[Term]:
    """Return the terms that have a button in the markup."""
    return [TERMS[key] for key in dict.fromkeys(re.findall(rf'{_TARGET}([\w-]+)"', markup))]


def for_a_part(markup: str, part: str) -> str:
    """Rename the definitions in a part, so that their ids differ from those of the page."""
    return re.sub(r'\b(popovertarget|id)="term-', rf'\1="{part}-term-', markup)
