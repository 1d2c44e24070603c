"""An array's pulse, as the form describes it: its figures, pictures, sound and files."""

from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import Any

import catalogue
from catalogue.errors import InputError
from catalogue.units import format_quantity, is_zero, parse_number, parse_quantity
from catalogue.web import limits
from catalogue.web.calls import Call, Output
from catalogue.web.page import Part
from catalogue.web.query import SHAPE, Query

DRAWN = ("chip-duration", *SHAPE)
SENT = ("sample-rate", "carrier", "pulses", "period")
PICTURES = ("cuts", "ambiguity", "spectrum")
FILES = {"sigmf": "SigMF", "cf32": "Raw cf32", "npy": "NumPy", "mat": "MATLAB", "wav": "WAV"}

_DEFAULT_CHIP, _CHIPS_PER_SECOND = "1us", 10**6
_OVERSAMPLING = 4
# What can be heard: the sound keeps above the lowest frequency, and within the widest band.
_SOUND_RATE, _LOWEST_HZ, _WIDEST_HZ = "24kHz", 400, 8000
_SOUND_CHIP_S, _SHORTEST_S, _LONGEST_S = 0.06, 0.2, 60


def _typed(value: float | Fraction, unit: str) -> str:
    return format_quantity(value, unit, 12).replace(" ", "")


def _in_hertz(name: str, cycles: str | None) -> str | None:
    """A frequency in cycles per chip, at the default chip."""
    if cycles is None:
        return None
    if (number := parse_number(cycles)) is None or number < 0:
        raise InputError(
            f"{name} is a positive number of cycles per chip, like 2, not {cycles[:60]!r}. "
            "For hertz, give chip-duration"
        )
    return _typed(number * _CHIPS_PER_SECOND, "Hz")


class Pulse:
    """`figures` are those of the files, which need a chip duration even if none was given."""

    def __init__(self, array: str, is_costas: bool, query: Query, db: str | None) -> None:
        self._array, self._query, self._db = array, query, db
        self._any_pattern = None if is_costas else True
        self.shape, self.chip = query.shape(), query.text("chip-duration")
        self._max_doppler = self._checked_doppler()
        self._sent: dict[str, Any] = {"chip_duration": self.chip, "shape": self.shape}
        if self.chip is None:
            in_hertz = {name: _in_hertz(name, query.text(name)) for name in ("chirp", "spacing")}
            self._sent = {"chip_duration": _DEFAULT_CHIP, "shape": replace(self.shape, **in_hertz)}
        self._sent |= {
            "sample_rate": query.text("sample-rate"),
            "carrier": query.text("carrier"),
            "pulses": query.number("pulses", 1),
            "period": query.text("period"),
        }
        self.figures: catalogue.Waveform = self._call("waveform", **self._sent).run(db).value

    def _call(self, function: str, **options: Any) -> Call:
        return Call(function, self._array, **options, any_pattern=self._any_pattern)

    def _checked_doppler(self) -> str | None:
        text = self._query.text("max-doppler")
        if text is None or is_zero(text):
            return None
        if self.chip is not None:
            parse_quantity(text, "Hz", "max-doppler")
        elif (spacings := parse_number(text)) is None or spacings < 0 or "/" in text:
            raise InputError(
                f"max-doppler is in tone spacings, like 0.5, not {text[:60]!r}. "
                "For hertz, give chip-duration"
            )
        return text

    def _too_large(self, is_sampled: bool) -> InputError | None:
        figures = self.figures
        is_sampled |= any((figures.smoothing, figures.ramp, figures.chirp_hz))
        most = limits.SAMPLED_PULSE if is_sampled else limits.PLAIN_PULSE
        if figures.time_bandwidth_product <= most:
            return None
        return limits.PastLimit(
            f"a time-bandwidth product of {figures.time_bandwidth_product:,.0f} is past a page's "
            f"limit of {most:,} for this"
        )

    def sidelobes(self) -> Part:
        options = {"chip_duration": self.chip, "shape": self.shape}
        call = self._call("sidelobes", max_doppler=self._max_doppler, **options)
        return Part(call, "pictures", vars, self._too_large(False))

    def picture(self, kind: str) -> Part:
        options = {"chip_duration": self.chip, "shape": self.shape}
        call = self._call("plot", kind=kind, **options, output=Output(f"{kind}.png"))
        return Part(call, "pictures", refusal=self._too_large(kind == "ambiguity"))

    @property
    def _band(self) -> float:
        """In cycles per chip."""
        return self.figures.bandwidth_hz * self.figures.chip_duration_s

    @property
    def sound_chip(self) -> float:
        """The pulse's own chip if that can be heard, and else one that can."""
        figures = self.figures
        if figures.bandwidth_hz <= _WIDEST_HZ and _SHORTEST_S <= figures.duration_s <= _LONGEST_S:
            return figures.chip_duration_s
        return max(_SOUND_CHIP_S, ceil(1000 * self._band / _WIDEST_HZ) / 1000)

    @property
    def sound_carrier(self) -> int:
        return _LOWEST_HZ + ceil(self._band / self.sound_chip / 2)

    def sound(self) -> Part:
        """The same pulse, faster or slower."""
        figures = self.figures
        speed = figures.chip_duration_s / self.sound_chip
        shape = replace(self.shape, weighting=None, chirp=None, spacing=None)
        if figures.chirp_hz:
            shape = replace(shape, chirp=_typed(figures.chirp_hz * speed, "Hz"))
        if self.shape.spacing:
            shape = replace(shape, spacing=_typed(figures.spacing_hz * speed, "Hz"))
        call = self._call(
            "waveform",
            chip_duration=_typed(self.sound_chip, "s"),
            sample_rate=_SOUND_RATE,
            carrier=f"{self.sound_carrier}Hz",
            shape=shape,
            output=Output(f"{figures.label or 'pattern'}.wav"),
        )
        return Part(call, "pictures", refusal=self._too_large(False))

    def rate(self, extension: str) -> float:
        """The sample rate that was asked for, or else an ample one."""
        figures = self.figures
        if figures.sample_rate_hz:
            return figures.sample_rate_hz
        if extension == "wav" and figures.carrier_hz:
            return ceil(_OVERSAMPLING * (figures.carrier_hz + figures.bandwidth_hz / 2))
        return _OVERSAMPLING * figures.bandwidth_hz

    def recording(self, extension: str, is_filter: bool = False) -> Part:
        figures, rate = self.figures, self.rate(extension)
        options = self._sent | {"sample_rate": self._sent["sample_rate"] or _typed(rate, "Hz")}
        stem, seconds = figures.label or "pattern", figures.duration_s
        if is_filter:
            options["filter"] = Output(f"{stem}-filter.{extension}")
        else:
            options["output"] = Output(f"{stem}.{extension}")
            seconds = (figures.pulses or 1) * (figures.period_s or seconds)
        refusal = None
        if seconds * rate > limits.SAMPLES:
            refusal = limits.PastLimit(
                f"{seconds * rate:,.0f} samples are past a page's limit of {limits.SAMPLES:,}"
            )
        return Part(self._call("waveform", **options), "pictures", refusal=refusal)
