"""The ways in which programs, documents and spreadsheets spell a number."""

import re
import string
from collections.abc import Sequence
from functools import lru_cache

from catalogue.files.reading.lists import Item
from catalogue.files.reading.tones import numbers_among
from catalogue.limits import MAX_ORDER

_TYPE_WORD = (
    r"(?:c_?)?(?:u?(?:int|long|short|byte|char|word)[0-9]*|[uif](?:8|16|32|64|128|size)|s?byte"
    r"|(?:big)?integer|bigint|(?:float|real)[0-9]*|double|single|decimal|number|numeric|size_t"
    r"|(?:un)?signed|u?int_(?:fast|least)[0-9]+|(?:small|tiny)int|fraction|tensor"
    r"|(?:ap|sc)_u?int<[0-9]+>)(?:_t|_c|_)?"
)
_TYPE = rf"(?:\w+(?:\.|::))*{_TYPE_WORD}(?: {_TYPE_WORD})*"
_BRACKETED = r"[(\[{](.+)[)\]}]"
# Numbers within casts and constructors. In each alternative, one group captures the number.
_WRAPPED = re.compile(
    rf"(?:cast)?\( ?{_TYPE} ?\) ?(.+)"  # (uint8_t) 3
    r"|(?:to_(?:un)?signed|conv_(?:std_logic_vector|(?:un)?signed)|int|real)"
    r" ?\( ?([0-9]+) ?,[\w =']+\)"  # to_unsigned(3, 4)
    rf"|(?:new |\w+_cast<)?{_TYPE}>?(?:(?:\.|::)(?:from|valueof|of|new))? ?{_BRACKETED}"  # UInt8(3)
    rf"|(.+?) ?(?: as |::|\.to_?) ?{_TYPE}(?:\(\))?"  # 3 as u8, 3.toByte()
    rf"|(?:[0-9]+|{_TYPE})'\((.+)\)"  # 4'(3)
    r"|([0-9]+)\.[us]\([0-9]+\.w\)"  # 3.U(4.W)
    rf"|@as\({_TYPE},(.+)\)"  # @as(u8, 3)
    rf"|{_TYPE} ?:: (.+)"  # the first of [integer :: 3, 1]
    rf"|{_BRACKETED}",
    re.IGNORECASE,
)
_LITERAL = re.compile(
    r"(?P<sign>[+-]?)(?:"
    r"(?:0|[0-9]*'s?)(?P<base>[xhbod])(?P<digits>[0-9a-f_]{1,40})"  # 0x03, 3'd4
    r"|(?P<radix>2|8|16)#(?P<in_radix>[0-9a-f_]{1,40})#?"  # 16#03#
    r"|(?P<hexadecimal>[0-9][0-9a-f]{0,8})h"
    r"|(?P<decimal>(?:[0-9]{1,30}(?:_[0-9]{1,3})*(?:\.[0-9]{0,40})?|\.[0-9]{1,40})"
    r"(?:[ed][+-]?[0-9]{1,3}|f0)?|[0-9]+,0+|[0-9],[0-9]{2,}e[+-]?[0-9]{1,2})"
    r")(?:['_]?[uif](?:8|16|32|64|128|size)|u?l{0,2}|l{1,2}u|u?[syz]|[dfmn]|_[a-z]\w*)",
    re.IGNORECASE,
)
_BIT_STRING = re.compile(r'[0-9]*u?([xbod])"([0-9a-f_]{1,40})"', re.IGNORECASE)  # x"03"
_LETTERS_ALONE = re.compile(r"'h[a-f]+|x\"[a-f]+\"", re.IGNORECASE)  # 'hA has no digit
_BASES = {"x": 16, "h": 16, "d": 10, "o": 8, "b": 2}
_AS_PYTHON_WRITES = str.maketrans("df,", "ee.")
# Emphasis, quotes and punctuation around a number are ignored. But #7 is a name, 7% is a share and
# ~7 is another number, so those marks are not ignored.
_MARKS = " \u00ab\u00bb" + "".join(set(string.punctuation) - set("#%,:()[]{}-+~!."))
_NUMERAL = re.compile(r"(?<![\w.])(?<![0-9.][eE][+-])\.?[0-9]|(?<!\w)'[hbod][0-9]")
_LONGEST = 100
# Looking a number up takes half the time of converting it.
_TONES = {str(tone): tone for tone in range(MAX_ORDER + 1)}
# The words that may come before the last number of a list in a sentence.
CONJUNCTION = r"\b,? (?:(?:and|or|&|plus|then|finally|followed by|und|oder|et|ou|y|e|en) )++"


def number(text: str) -> float | None:
    """Return the value of one number, or None.

    It may have a suffix, a base, a size, a cast or a constructor.

    >>> [number(text) for text in ("7,0", "7.0e+00", "0x07", "7u8", "3'd7", "UInt8(7)", "**7**")]
    [7.0, 7.0, 7, 7.0, 7, 7, 7]
    >>> [number(text) for text in ("W1", "6+1", "f(7)", "7th", "7...")]
    [None, None, None, None, None]
    """
    if text.isdigit() and text.isascii() and len(text) < 19:
        return int(text)
    if len(text) > _LONGEST or ".." in text:
        return None
    if not any(map(str.isdigit, text)) and not _LETTERS_ALONE.fullmatch(text):
        return None
    if literal := _LITERAL.fullmatch(text):
        return _value(literal)
    if bits := _BIT_STRING.fullmatch(text):
        return number(f"0{bits[1]}{bits[2]}")
    if wrapped := _WRAPPED.fullmatch(text):
        return number(next(filter(None, wrapped.groups())).strip())
    bare = text.lstrip(_MARKS).rstrip(f"{_MARKS}.!~+-#")
    return None if bare == text else number(bare)


def _value(literal: re.Match[str]) -> float | None:
    sign = literal["sign"]
    if literal["decimal"]:
        return float(sign + literal["decimal"].lower().translate(_AS_PYTHON_WRITES))
    base = _BASES[literal["base"].lower()] if literal["base"] else int(literal["radix"] or 16)
    digits = literal["digits"] or literal["in_radix"] or literal["hexadecimal"]
    try:
        return int(sign + digits.replace("_", ""), base)
    except ValueError:
        return None


def is_a_cast(name: str) -> bool:
    """Whether a function of this name converts a number to another type."""
    return bool(name) and any(number(f"{name}({arguments})") for arguments in ("1", "1, 8"))


def numerals(text: str) -> int:
    """Count the numbers that seem to start in a text."""
    return len(_NUMERAL.findall(text))


@lru_cache(maxsize=16)  # the account and the parser both ask about each line
def plain_numbers(text: str) -> list[int]:
    """Quickly parse a text of only tones and spaces or commas.

    Any other text gives an empty list.
    """
    words = map(str.strip, text.split(",")) if "," in text else text.split()
    try:
        return [] if "\t" in text else list(map(_TONES.__getitem__, words))
    except KeyError:
        return []


def starts_with_a_name(items: Sequence[Item]) -> bool:
    """Whether the first item is text with letters, and all the others are numbers."""
    is_text = len(items) > 2 and isinstance(items[0], str) and any(map(str.isalpha, items[0]))
    return is_text and len(numbers_among(items)) == len(items) - 1


def is_of_numbers(items: Sequence[Item]) -> bool:
    """Whether items are meant as a list of numbers, rather than as a title or a statement.

    >>> is_of_numbers([1, "N", 4, 2]), is_of_numbers(["Root", 2, "of", "field", 11, "shift", 0])
    (True, False)
    """
    if str not in set(map(type, items)):
        return bool(items)
    if not (places := [at for at, item in enumerate(items) if not isinstance(item, str)]):
        return False
    # As in `the tones 3,1,4,0 are`, an outer number may touch a word.
    beside = [*items[: places[0]][-1:], *items[places[-1] + 1 :][:1]]
    count = len(places) + sum(" " in str(text) and numerals(str(text)) > 0 for text in beside)
    is_unbroken = places[-1] - places[0] + 1 == len(places)
    return count > 2 and (count > len(items) - len(places) or is_unbroken)
