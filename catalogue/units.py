"""Numbers, times, frequencies, orders and windows, as people write and read them."""

import re
import sys
import unicodedata
from fractions import Fraction
from math import ceil, floor, log10
from typing import Literal, TypeAlias

from catalogue.errors import InputError
from catalogue.parameters import named

Quantity: TypeAlias = str | float | Fraction

_PREFIXES = {"p": -12, "n": -9, "u": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_SPELLINGS = {"\u03bc": "u", "K": "k", "g": "G", "U": "u", "N": "n"}
_UNITS = {"s": "s|sec", "Hz": "hz|sps|sa?/s"}
_NUMBER = r"\+?((?:[0-9]{1,20}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,3})?)"
_RATIO = rf"{_NUMBER}(?:\s*/\s*([1-9][0-9]{{0,19}}))?"
_DIGITS_OF_A_FLOAT = 17
_SECONDS_IN: dict[str, Fraction | int] = {
    "us": Fraction(1, 10**6),
    "ms": Fraction(1, 1000),
    "|s|secs?|seconds?": 1,
    "m|mins?|minutes?": 60,
    "h|hours?": 3600,
}
_METRES_PER_SECOND_IN: dict[str, Fraction | int] = {
    "|m/s|m/sec|mps": 1,
    "cm/s": Fraction(1, 100),
    "km/s": 1000,
    "km/h|kmh|kph": Fraction(1000, 3600),
    "kn|kts?|knots?": Fraction(1852, 3600),
    "mph": Fraction(1_609_344, 3_600_000),
}


def as_meant(decimal: str, precision: float = sys.float_info.epsilon) -> Fraction:
    """Return the exact number that a decimal stands for.

    If the decimal is the floating-point rounding of a ratio with fewer digits, return that ratio.

    >>> as_meant(str(1 / 1200)), as_meant(str(0.1 * 3)), as_meant("0.333")
    (Fraction(1, 1200), Fraction(3, 10), Fraction(333, 1000))
    """

    def digits(number: object) -> int:
        return len(str(number).lower().partition("e")[0].replace(".", "").strip("-0"))

    written = Fraction(decimal)
    for power in range(_DIGITS_OF_A_FLOAT if 1 < digits(decimal) <= _DIGITS_OF_A_FLOAT else 0):
        ratio = written.limit_denominator(10**power)
        if abs(ratio - written) <= abs(written) * Fraction(2 * precision):
            is_simpler = digits(ratio.numerator) + digits(ratio.denominator) < digits(decimal)
            return ratio if is_simpler else written
    return written


def parse_quantity(value: Quantity, unit: Literal["s", "Hz"], name: str) -> Fraction:
    """Parse a positive time in seconds or a frequency in hertz, without rounding.

    >>> parse_quantity("2.5 us", "s", "chip"), parse_quantity("64MHz", "Hz", "rate")
    (Fraction(1, 400000), Fraction(64000000, 1))
    """
    exact = value if isinstance(value, Fraction) else Fraction(0)
    text = unicodedata.normalize("NFKC", str(value)).strip()
    if not exact and (found := re.fullmatch(rf"{_RATIO}\s*(\w??)((?i:{_UNITS[unit]}))?", text)):
        number, divisor, prefix, own_unit = found.groups()
        prefix = _SPELLINGS.get(prefix, prefix)
        if unit == "Hz" and prefix == "m" and own_unit != "Hz":
            prefix = "M"  # mhz and msps mean mega
        if unit == "s" and prefix == "M":
            prefix = "m"
        if prefix in _PREFIXES:
            exact = as_meant(number) / int(divisor or 1) * Fraction(10) ** _PREFIXES[prefix]
    if not Fraction(1, 10**15) <= exact <= 10**15:
        example = "1e-6 or 1us" if unit == "s" else "64e6 or 64MHz"
        raise InputError(f"{name} must be from 1e-15 to 1e15 {unit}, like {example}, not {text!r}")
    return exact


def parse_number(value: object) -> Fraction | None:
    """Parse a number that has no unit, without rounding. Return None if it is not a number.

    >>> parse_number("0.125") == parse_number("1/8"), parse_number("-2"), parse_number("1us")
    (True, Fraction(-2, 1), None)
    """
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return Fraction(value)
    text = unicodedata.normalize("NFKC", str(value)).strip()
    if not (found := re.fullmatch(rf"(-?){_RATIO}", text)):
        return None
    sign, number, divisor = found.groups()
    return as_meant(sign + number) / int(divisor or 1)


def parse_duration(value: object, name: str) -> float:
    """Parse a time limit, and return it in seconds.

    >>> [parse_duration(time, "it") for time in (10, "10s", "1.5 min", "2m", "1h")]
    [10.0, 10.0, 90.0, 120.0, 3600.0]
    """
    if (seconds := _in_one_of(_SECONDS_IN, value)) is None:
        raise InputError(
            f"{name} must be a number of seconds, or a time like 10s or 2min, not "
            f"{str(value)[:60]!r}"
        )
    return float(seconds)


def parse_speed(value: object) -> float | None:
    """Parse a speed of either sign, and return it in m/s. Return None if it is not a speed.

    >>> [parse_speed(speed) for speed in (2, "-2 m/s", "7.2km/h", "1800 kn", "2ms")]
    [2.0, -2.0, 2.0, 926.0, None]
    """
    speed = _in_one_of(_METRES_PER_SECOND_IN, str(value).replace("\u2212", "-"))
    return None if speed is None else float(speed)


def _in_one_of(units: dict[str, Fraction | int], value: object) -> Fraction | None:
    for spellings, size in units.items():
        found = re.fullmatch(rf"(.*?)\s*(?:{spellings})", str(value).strip().lower())
        if found and (number := parse_number(found[1])) is not None and abs(number) < 10**15:
            return number * size
    return None


def parse_orders(text: str) -> int | tuple[int, int]:
    """Parse one order, or the two ends of a range.

    >>> parse_orders("28"), parse_orders("20-30")
    (28, (20, 30))
    """
    found = re.fullmatch(
        r"\+?([0-9]{1,30})(?:(?:-|\u2013|\.\.|:)([0-9]{1,30}))?", text.replace(" ", "")
    )
    if not found:
        raise InputError(f"give an order or a range such as 20-30, not {text[:60]!r}")
    first = int(found[1])
    return (first, int(found[2])) if found[2] else first


def parse_window(text: str) -> tuple[int, int]:
    """Parse the window of the hits, which is a number of slots by a number of tones.

    >>> parse_window("2 x 3")
    (2, 3)
    """
    if not (found := re.fullmatch(r"\s*([0-9]{1,9})\s*[xX\u00d7]\s*([0-9]{1,9})\s*", text)):
        raise InputError(f"{named('window')} takes slots by tones, such as 2x2, not {text!r}")
    return int(found[1]), int(found[2])


def is_zero(value: Quantity) -> bool:
    """Whether this is a frequency of 0, with or without a unit.

    >>> is_zero(0), is_zero("0.0 kHz"), is_zero("10"), is_zero("")
    (True, True, False, False)
    """
    return bool(re.fullmatch(r"(0+\.?0*|\.0+)\s*[kmg]?(hz)?", str(value).strip().lower()))


def typed_quantity(value: float | Fraction, unit: str, digits: int = 12) -> str:
    """Format a quantity without spaces, so that it can be typed as the value of an option."""
    return format_quantity(value, unit, digits).replace(" ", "")


def at_least(value: Fraction | float, unit: str) -> str:
    """Word a lower limit. It is rounded up, so that the printed value is accepted."""
    step = Fraction(10) ** (floor(log10(value)) - 5)
    return f"at least {format_quantity(ceil(value / step) * step, unit)}"


def format_quantity(value: float | Fraction, unit: str, digits: int = 6) -> str:
    """Format a quantity with the SI prefix that keeps the number below 1,000.

    >>> format_quantity(-4.5e6, "Hz"), format_quantity(0, "s")
    ('-4.5 MHz', '0 s')
    """
    exponent = max(-12, min(12, 3 * floor(log10(abs(float(value))) / 3))) if value else 0
    prefix = next(name for name, power in _PREFIXES.items() if power == exponent)
    return f"{float(value) / 10.0**exponent:.{digits}g} {prefix}{unit}"
