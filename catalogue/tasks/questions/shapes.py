"""The public `Shape`, and the checks on the shape of a pulse."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from catalogue.documenting.docstrings import documented
from catalogue.documenting.signatures import as_a_call
from catalogue.errors import InputError
from catalogue.limits import MAX_CHIRP, MAX_NBAR
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.grating import nearest_nulling_chirp
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.windows import USUAL_NBAR, Window
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.tasks.questions.door import convert_fields
from catalogue.tasks.questions.values import refusal
from catalogue.units import Quantity, is_zero, parse_number, parse_quantity, typed_quantity

_LEAST = Fraction(1, 10**15)
_SMOOTHINGS = Fraction(1, 10), 100
_MEASURED_SPACINGS = 0.01, 100
_TOLERATED_SHORTFALL_DB = 1
# A frequency without a unit gets a warning if the number is below the first limit, and gives fewer
# cycles per chip than the others. It was probably not meant in hertz.
_SMALL_NUMBER, _FEW_CYCLES, _FEW_CYCLES_OF_DOPPLER = 50, 0.1, 0.001
# For each window that takes a number: the number's meaning, its range, and an example.
_WINDOWS = {
    "hamming": None,
    "hann": None,
    "taylor": ("a level in dB", 10, 150, 35),
    "chebyshev": ("a level in dB", 10, 150, 50),
    "kaiser": ("a beta", 0, 40, 6),
}


class _Unit(NamedTuple):
    """The unit of a frequency when no chip duration is given.

    One unit is `cycles` cycles per chip.
    """

    words: str
    example: float
    cycles: Fraction
    few_cycles: float


_CYCLES_PER_CHIP = _Unit("cycles per chip", 2, Fraction(1), _FEW_CYCLES)


@documented
@dataclass(frozen=True, kw_only=True, repr=False)
class Shape:
    """The shape of a pulse and of its receiver.

    The default is the textbook pulse: plain tones, received by their matched filter.

    Parameters
    ----------
    weighting
        The receiver's window over the tones: "hamming", "hann", "taylor:DB",
        "taylor:DB:NBAR", "chebyshev:DB" or "kaiser:BETA". It lowers the sidelobes near
        the target.
    smoothing
        The bandwidth-time product BT of a Gaussian filter that rounds the steps between
        tones, from 0.1 to 100. FT8 uses 2.
    ramp
        The time in which the whole pulse fades in, and again fades out, in chips.
    chirp
        The band that each chip sweeps upwards, in the units of `spacing`.
    spacing
        The distance between tones. It is in hertz where a chip duration is given, and
        otherwise in cycles per chip. None means one cycle per chip.

    Raises
    ------
    InputError

    Examples
    --------
    >>> import catalogue
    >>> shape = catalogue.Shape(weighting="hamming")
    >>> round(catalogue.sidelobes("W1exp:p=29,g=2", shape=shape).loss_db, 2)
    1.46
    """

    weighting: str | None = None
    smoothing: Quantity | None = None
    ramp: Quantity | None = None
    chirp: Quantity | None = None
    spacing: Quantity | None = None

    def __post_init__(self) -> None:
        convert_fields(self)
        _ = self._unitless

    def __repr__(self) -> str:
        return as_a_call(self)

    @classmethod
    def of(cls, value: Any, name: str) -> "Shape":
        """Check that an argument is a Shape. None stands for the plain pulse."""
        if value is not None and not isinstance(value, cls):
            raise refusal(name, "a Shape, such as Shape(weighting='hann')", value)
        return value or cls()

    @cached_property
    def _unitless(self) -> PulseShape:
        smoothing = None if self.smoothing is None else _smoothing(self.smoothing)
        ramp = 0 if self.ramp is None else parse_number(self.ramp)
        if ramp is None or ramp < 0:
            raise InputError(
                f"{named('ramp')} is in chips, from 0 to half the order, like 0.125, not "
                f"{str(self.ramp)!r}"
            )
        window = None if self.weighting is None else _window(self.weighting)
        return PulseShape(smoothing=smoothing, ramp=float(ramp), window=window)


TEXTBOOK = Shape()


def _smoothing(value: Quantity) -> float:
    (low, high), product = _SMOOTHINGS, parse_number(value)
    if product is None or not low <= product <= high:
        raise InputError(
            f"{named('smoothing')} is a BT from {float(low)} to {high}, like 2, not "
            f"{str(value)!r}. Leave it out for sudden hops"
        )
    return float(product)


def _window(text: str) -> Window:
    name, colon, number = (part.strip() for part in text.lower().partition(":"))
    if name not in _WINDOWS:
        raise InputError(
            f"{text[:60]!r} is an unknown {named('weighting')}: choose from hamming, hann, "
            "taylor:DB, taylor:DB:NBAR, chebyshev:DB, kaiser:BETA"
        )
    if (takes := _WINDOWS[name]) is None:
        if colon:
            raise InputError(f"{named('weighting', name)} takes no number, but {text!r} has one")
        return Window(name)
    what, low, high, example = takes
    nbar = USUAL_NBAR
    if name == "taylor" and ":" in number:
        number, _, last = (part.strip() for part in number.partition(":"))
        nbar = _nbar(last, text)
    if "dB" in what:  # sidelobes at -35 dB are 35 dB down
        number = re.sub(r"^[-\u2212]|\s*db$", "", number)
    if (value := parse_number(number)) is None or not low <= value <= high:
        raise InputError(
            f"{named('weighting', name)} needs {what} from {low} to {high}, "
            f"like {name}:{example}, not {text!r}"
        )
    return Window(name, float(value), nbar)


def _nbar(number: str, text: str) -> int:
    nbar = parse_number(number)
    if nbar is None or nbar not in range(1, MAX_NBAR + 1):
        raise InputError(
            f"{named('weighting')} taylor:DB:NBAR needs a whole NBAR from 1 to {MAX_NBAR}, "
            f"like taylor:60:10, not {text!r}"
        )
    return int(nbar)


def _warn_of_small_nbar(window: Window | None, reporter: Reporter) -> None:
    if window is None or window.name != "taylor" or (level := window.parameter) is None:
        return
    if (reached := window.suppression()) >= level - _TOLERATED_SHORTFALL_DB:
        return
    larger = (replace(window, nbar=nbar) for nbar in range(window.nbar + 1, MAX_NBAR + 1))
    enough = next(other for other in larger if round(other.suppression()) >= round(level))
    reporter.warn(
        f"The window {window} has its own sidelobes at -{reached:.0f} dB and not at "
        f"-{level:g} dB, because an nbar of {window.nbar} is too small for that level. "
        f"Use {named('weighting', enough)}."
    )


def chip_seconds(chip_duration: Quantity | None) -> Fraction | None:
    """Return the chip duration in seconds, or None if none is given."""
    if chip_duration is None:
        return None
    return parse_quantity(chip_duration, "s", named("chip_duration"))


def with_spacing(shape: Shape, spacing: Quantity | None) -> Shape:
    """Put a separate `spacing` argument into the shape."""
    if spacing is None:
        return shape
    if shape.spacing is not None:
        raise InputError("give the spacing once: in the shape, or beside it")
    return replace(shape, spacing=spacing)


def in_chips(shape: Shape, chip: Fraction | None, reporter: Reporter) -> PulseShape:
    """Convert a Shape to chips and cycles per chip. Warn of values that look like mistakes."""
    _warn_of_small_nbar(shape._unitless.window, reporter)
    spacing, chirp = Fraction(1), Fraction(0)
    if shape.spacing is not None:
        spacing = _cycles("spacing", shape.spacing, _CYCLES_PER_CHIP, chip, reporter)
    if shape.chirp is not None and not is_zero(shape.chirp):
        chirp = _cycles("chirp", shape.chirp, _CYCLES_PER_CHIP, chip, reporter)
    if chirp > MAX_CHIRP:
        raise InputError(
            f"a chirp of {float(chirp):,.6g} cycles per chip is past the limit of {MAX_CHIRP:,}: "
            f"check the units of {named('chirp')} and {named('chip_duration')}"
        )
    return replace(shape._unitless, spacing=spacing, chirp=chirp)


def retimed(shape: Shape, chip: Fraction | None, new_chip: float | Fraction) -> Shape:
    """Return the same shape for chips of another length, with its frequencies in hertz rescaled."""
    pulse, hertz = in_chips(shape, chip, LOGGED), dict[str, Any]()
    for name in ("chirp", "spacing"):
        if getattr(shape, name) is not None:
            hertz[name] = typed_quantity(getattr(pulse, name) / new_chip, "Hz")
    return replace(shape, **hertz)


def doppler_window(
    max_doppler: Quantity, spacing: Fraction, chip: Fraction | None, reporter: Reporter
) -> float:
    """Return the largest Doppler shift in cycles per chip. `spacing` is in cycles per chip too."""
    number = parse_number(max_doppler)
    if is_zero(max_doppler) or (number is not None and 0 <= number < _LEAST):
        return 0.0
    unit = _Unit("tone spacings", 0.5, spacing, _FEW_CYCLES_OF_DOPPLER)
    return float(_cycles("max_doppler", max_doppler, unit, chip, reporter))


def _cycles(
    name: str, value: Quantity, unit: _Unit, chip: Fraction | None, reporter: Reporter
) -> Fraction:
    """Convert a frequency to cycles per chip. It is given in hertz if there is a chip duration."""
    number = parse_number(value)
    if chip is None:
        if number is None or not _LEAST <= number <= 1 / _LEAST:
            raise InputError(
                f"{named(name)} is a positive number in {unit.words}, like {unit.example}, not "
                f"{str(value)[:60]!r}. For hertz, give {named('chip_duration')}"
            )
        return number * unit.cycles
    cycles = chip * parse_quantity(value, "Hz", named(name))
    if number is not None and number < _SMALL_NUMBER and cycles < unit.few_cycles:
        warning = (
            f"Given {named('chip_duration')}, {named(name, value)} is in hertz, which is only "
            f"{float(cycles):.2g} cycles per chip."
        )
        # A tiny spacing is probably a mistake too, and gives no useful advice.
        if unit.cycles >= _FEW_CYCLES:
            meant = typed_quantity(number * unit.cycles / chip, "Hz", 6)
            warning += f" For {value} {unit.words}, use {named(name, meant)}."
        reporter.warn(warning)
    return cycles


def check_fit(shape: PulseShape, f: Ints) -> None:
    """Refuse a shape that this pattern cannot have."""
    n = len(f)
    if shape.ramp > n / 2:
        raise InputError(
            f"{named('ramp')} {shape.ramp:g} is past the limit of {n / 2:g} chips, "
            f"which is half the pulse at order {n}"
        )
    if shape.window is not None and shape.window.weights(int(f.max()))[f - 1].sum() < 1e-12:
        raise InputError(
            f"{named('weighting', shape.window)} leaves no tone at order {n}: choose another"
        )


def check_measurable(shape: PulseShape) -> None:
    """Refuse a spacing at which sidelobes are not measured."""
    low, high = _MEASURED_SPACINGS
    if not low <= float(shape.spacing) <= high:
        raise InputError(
            f"the spacing is {float(shape.spacing):.3g} cycles per chip, and sidelobes are limited "
            f"to {low} to {high}: check the units of {named('spacing')} and "
            f"{named('chip_duration')}"
        )


def warn_of_grating(
    shape: PulseShape, tones: int, chip: Fraction | None, reporter: Reporter
) -> None:
    """Warn of grating lobes, if there are any, and name a chirp that nulls them."""
    if tones == 1 or (chirp := nearest_nulling_chirp(shape)) is None:
        return

    def typed(cycles: Fraction) -> str:
        return typed_quantity(cycles / chip, "Hz", 6) if chip else f"{float(cycles):.6g}"

    remedy = f"{named('chirp', typed(chirp))} nulls them"
    if chirp > MAX_CHIRP or chirp > shape.chirp + 4 * shape.spacing**2:
        whole = replace(shape, spacing=Fraction(max(2, round(shape.spacing))), chirp=Fraction(0))
        if easier := nearest_nulling_chirp(whole):
            remedy = (
                f"Nulling them takes a chirp of {typed(chirp)}, but "
                f"{named('spacing', typed(whole.spacing))} needs only "
                f"{named('chirp', typed(easier))}"
            )
    reporter.warn(
        f"The tones are {float(shape.spacing):.4g} / chip duration apart, which makes grating "
        f"lobes at every {float(1 / shape.spacing):.3g} of a chip of delay. {remedy}. "
        "A spacing of 1 / chip duration has none."
    )


def described(shape: PulseShape) -> dict[str, Any]:
    """Return the parts of a shape that differ from the plain pulse, named as in `Shape`."""
    parts = {
        "weighting": shape.window and str(shape.window),
        "smoothing": shape.smoothing,
        "ramp": shape.ramp,
        "chirp": float(shape.chirp),
        "spacing": None if shape.spacing == 1 else float(shape.spacing),
    }
    return {name: value for name, value in parts.items() if value}
