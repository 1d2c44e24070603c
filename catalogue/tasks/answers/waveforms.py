"""The result of `waveform`."""

from dataclasses import dataclass

from catalogue.tasks.answers.results import Result


@dataclass(frozen=True)
class Chip:
    """One tone of the hop schedule. `tone_hz` includes any carrier."""

    slot: int
    frequency: int
    start_s: float
    end_s: float
    tone_hz: float


@dataclass(frozen=True, repr=False)
class Waveform(Result):
    """A waveform's figures, its hop schedule, and the files that were written.

    `samples` counts those of a whole train, and the other figures are of one pulse. The fields
    after `schedule` are None where they were not asked for.

    A bank of filters has a row for each of the `doppler_shifts_hz`, and in a medium for each of
    the `speeds` in m/s. Both are positive for a closing target. Convolved with a recording that
    starts when the pulse does, a row of `filter_taps` peaks at `filter_peak_sample` plus the
    target's delay. The samples of an echo begin at `echo_start_s` from the pulse's start.

    In an output of whole numbers, which has a `sample_type`, 1 is written as `sample_scale`.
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
