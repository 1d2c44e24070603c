"""An array's pulse, as the form describes it: its figures, pictures, sound and files."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

import catalogue
from catalogue.errors import InputError
from catalogue.reporting import LOGGED
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.targets import MotionArguments, targets_of
from catalogue.units import typed_quantity
from catalogue.web import limits
from catalogue.web.calls import Call, Output, ZippedCall
from catalogue.web.page import Part
from catalogue.web.query import MOTION, SHAPE, Query
from catalogue.web.views.hearing import Hearing, hearing_of

DRAWN = ("chip-duration", *SHAPE, *MOTION)
SENT = ("sample-rate", "pulses", "period", "speed")
PICTURES = ("cuts", "ambiguity", "spectrum")
FILES = {"sigmf": "SigMF", "cf32": "Raw cf32", "npy": "NumPy", "mat": "MATLAB", "wav": "WAV"}
RADIO_FILES = {"ci16": "16-bit I/Q", "ci8": "8-bit I/Q"}

_DEFAULT_CHIP_S = Fraction(1, 10**6)
_OVERSAMPLING = 4


def _default_chip(cycles: float, carrier: Fraction | None) -> Fraction:
    """Return 1 µs, multiplied by ten until a band of `cycles` per chip fits on the carrier."""
    chip = _DEFAULT_CHIP_S
    while carrier and Fraction(cycles) / chip / 2 > carrier:
        chip *= 10
    return chip


class Pulse:
    """The pulse of one page.

    `figures` describe its files, which use a default chip if none is given.
    """

    def __init__(self, array: str, n: int, is_costas: bool, query: Query, db: str | None) -> None:
        self._array = array
        self._any_pattern = None if is_costas else True
        self.shape = catalogue.Shape(**query.given(*SHAPE))
        self._drawn = query.given("chip-duration") | {"shape": self.shape}
        self._chip = shapes.chip_seconds(query.text("chip-duration"))
        self._moving = query.given(*MOTION)
        # The sidelobes are measured later, but wrong targets are refused now.
        in_chips = shapes.in_chips(self.shape, self._chip, LOGGED)
        targets = targets_of(MotionArguments(**self._moving), in_chips, self._chip, LOGGED)
        if not (window := targets.motion.window):  # a speed of 0 in the form means no bank
            self._moving = query.given("medium", "carrier")
        self._sent = self._drawn | self._moving | query.given(*SENT)
        if self._chip is None:
            chip = _default_chip(in_chips.span(n - 1), targets.carrier)
            shape = shapes.retimed(self.shape, None, chip)
            self._sent |= {"chip_duration": typed_quantity(chip, "s"), "shape": shape}
            if window:
                self._sent["max_doppler"] = typed_quantity(window / chip, "Hz")
        self.figures: catalogue.Waveform = self._call("waveform", **self._sent).run(db).value

    def _call(self, function: str, **options: Any) -> Call:
        return Call(function, self._array, **options, any_pattern=self._any_pattern)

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
        call = self._call("sidelobes", **self._drawn, **self._moving)
        return Part(call, "pictures", vars, self._too_large("max_speed" in self._moving))

    def picture(self, kind: str) -> Part:
        drawn = self._drawn | (self._moving if kind == "ambiguity" else {})
        call = self._call("plot", kind=kind, **drawn, output=Output(f"{kind}.png"))
        return Part(call, "pictures", refusal=self._too_large(kind == "ambiguity"))

    @cached_property
    def hearing(self) -> Hearing:
        return hearing_of(self.figures)

    def sound(self) -> Part:
        """Return the part that writes the pulse as sound, within the audible range."""
        chip, carrier, rate = self.hearing
        call = self._call(
            "waveform",
            chip_duration=typed_quantity(chip, "s"),
            sample_rate=typed_quantity(rate, "Hz"),
            carrier=typed_quantity(carrier, "Hz"),
            shape=shapes.retimed(replace(self.shape, weighting=None), self._chip, chip),
            output=Output(f"{self.figures.label or 'pattern'}.wav"),
        )
        return Part(call, "pictures", refusal=self._too_large(False))

    def rate(self, extension: str) -> float:
        """Return the sample rate that was asked for, or else four times the signal's band."""
        figures = self.figures
        if figures.sample_rate_hz:
            return figures.sample_rate_hz
        if extension == "wav" and figures.carrier_hz:
            return ceil(_OVERSAMPLING * (figures.carrier_hz + figures.bandwidth_hz / 2))
        return _OVERSAMPLING * figures.bandwidth_hz

    def formats(self, stem: str) -> dict[str, str]:
        """Return the names of the formats that the pulse or its filter has, by their extensions."""
        offered = FILES | (RADIO_FILES if stem == "pulse" else {})
        if not self.figures.carrier_hz or (stem == "filter" and self.figures.doppler_shifts_hz):
            del offered["wav"]
        return offered

    def _sampled(self, extension: str) -> dict[str, Any]:
        return {"sample_rate": typed_quantity(self.rate(extension), "Hz")} | self._sent

    def _too_many_samples(self, extension: str, seconds: float, most: int) -> InputError | None:
        if (samples := seconds * self.rate(extension)) <= most:
            return None
        return limits.PastLimit(f"{samples:,.0f} samples are past a page's limit of {most:,}")

    @property
    def _seconds_of_the_train(self) -> float:
        return (self.figures.pulses or 1) * (self.figures.period_s or self.figures.duration_s)

    def recording(self, extension: str, is_filter: bool = False) -> Part:
        figures, options = self.figures, self._sampled(extension)
        stem = figures.label or "pattern"
        if is_filter:
            options["filter"] = Output(f"{stem}-filter.{extension}")
            seconds = figures.duration_s * len(figures.doppler_shifts_hz or [0])
        else:
            options["output"] = Output(f"{stem}.{extension}")
            seconds = self._seconds_of_the_train
        refusal = self._too_many_samples(extension, seconds, limits.SAMPLES)
        return Part(self._call("waveform", **options), "pictures", refusal=refusal)

    def archive(self, family: catalogue.Family, extension: str) -> Part:
        """A zip file with this pulse for each array of a family."""
        ending = "sigmf-meta" if extension == "sigmf" else extension
        call = ZippedCall(
            f"family-{family.n}-{extension}.zip",
            "waveforms",
            arrays=[array.permutation for array in family.arrays],
            output=Output(f"{{label}}.{ending}"),
            **self._sampled(extension),
        )
        seconds = family.users * self._seconds_of_the_train
        refusal = self._too_many_samples(extension, seconds, limits.ARCHIVED_SAMPLES)
        return Part(call, "pictures", refusal=refusal)
