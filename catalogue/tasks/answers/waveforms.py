"""The result of `waveform`."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.tasks.answers.results import Result


@documented
@dataclass(frozen=True)
class Chip:
    """One tone of a waveform's hop schedule.

    Attributes
    ----------
    slot
        The number of the time slot, from 1.
    frequency
        The number of the tone, from 1 for the lowest.
    start_s, end_s
        When the tone starts and ends, in seconds from the start of the pulse.
    tone_hz
        Its frequency in hertz, including any carrier.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.waveform([1, 3, 2], "1ms").schedule[0]
    Chip(slot=1, frequency=1, start_s=0.0, end_s=0.001, tone_hz=-1000.0)
    """

    slot: int
    frequency: int
    start_s: float
    end_s: float
    tone_hz: float


@documented
@dataclass(frozen=True, repr=False)
class Waveform(Result):
    """The figures of a pulse and the files written for it, as `waveform` returns them.

    A field is None if the option that it depends on was not given.

    Attributes
    ----------
    label, n
    chip_duration_s
        How long each tone lasts.
    spacing_hz
        The distance between neighbouring tones.
    sample_rate_hz, carrier_hz
        The sample rate, and the centre frequency of the band.
    samples
        The number of samples, which covers the whole of a train.
    duration_s, bandwidth_hz, time_bandwidth_product
        The length and the bandwidth of one pulse, and their product.
    max_hop_hz
        The largest step in frequency between consecutive chips.
    files
        The files that were written.
    schedule
        The times and the tone of each chip of one pulse.
    weighting, smoothing, ramp, chirp_hz
        The shape, as in `Shape`. The ramp is in chips.
    pulses, period_s
        The number of pulses in a train, and the time from one start to the next.
    speeds, doppler_shifts_hz
        For each row of a bank of filters, its target's speed in m/s and the shift of
        its echo. Both are positive for a closing target.
    filter_taps
        The length of each row.
    filter_peak_sample
        The sample at which a row's output peaks for a target at no distance, in a
        recording that starts when the pulse does. The target's delay adds to it.
    echo_speed_m_s
        The closing speed of the target whose echo was written.
    echo_start_s
        The time of the echo's first sample, from the start of the pulse.
    sample_type, sample_scale
        For an output of whole numbers, their type and the number that stands for an
        amplitude of 1.

    Examples
    --------
    >>> import catalogue
    >>> made = catalogue.waveform("W1exp:p=11,g=2", "1ms")
    >>> made.duration_s, made.bandwidth_hz, made.max_hop_hz
    (0.01, 10000.0, 5000.0)
    """

    label: str | None
    n: int
    chip_duration_s: float
    spacing_hz: float
    sample_rate_hz: float | None
    carrier_hz: float | None
    samples: int | None
    duration_s: float
    bandwidth_hz: float
    time_bandwidth_product: float
    max_hop_hz: float
    files: list[str]
    schedule: list[Chip]
    weighting: str | None = None
    smoothing: float | None = None
    ramp: float | None = None
    chirp_hz: float | None = None
    pulses: int | None = None
    period_s: float | None = None
    speeds: list[float] | None = None
    doppler_shifts_hz: list[float] | None = None
    filter_taps: int | None = None
    filter_peak_sample: int | None = None
    echo_speed_m_s: float | None = None
    echo_start_s: float | None = None
    sample_type: str | None = None
    sample_scale: float | None = None
