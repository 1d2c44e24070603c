"""What a radar sees beside its target."""

from dataclasses import dataclass

from catalogue.maths.arrays.labels import label_of
from catalogue.maths.signals.sidelobes import decibels
from catalogue.maths.signals.spectrum import occupied_band
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import resolve_costas
from catalogue.tasks.questions.pulses import checked_response, figures_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.values import ArrayName
from catalogue.units import Quantity


@dataclass(frozen=True)
class Sidelobes:
    """The figures in dB, within `max_doppler`; None where there is no sidelobe, as at order 1.

    Delays are in chips, and positive after the target. Doppler shifts are in tone spacings. Without
    weights each place has a mirror image through the origin. `loss_db` is the signal to noise that
    the weights cost, `main_lobe_width` is in chips at half power, and `occupied_bandwidth` holds
    99 % of the power, in tone spacings. Given a chip duration, all are also in seconds and hertz.
    """

    label: str | None
    n: int
    max_doppler: float
    peak_sidelobe_db: float | None
    far_sidelobe_db: float | None
    integrated_sidelobe_db: float | None
    peak_delay: float | None
    peak_doppler: float | None
    far_delay: float | None
    far_doppler: float | None
    peak_delay_s: float | None
    peak_doppler_hz: float | None
    far_delay_s: float | None
    far_doppler_hz: float | None
    loss_db: float = 0
    main_lobe_width: float | None = None
    main_lobe_width_s: float | None = None
    occupied_bandwidth: float | None = None
    occupied_bandwidth_hz: float | None = None


def sidelobes(
    array: ArrayName,
    *,
    max_doppler: Quantity = 0,
    chip_duration: Quantity | None = None,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Sidelobes:
    """The peak, far and integrated sidelobe of the continuous waveform, within 0.05 dB.

    `max_doppler` is in tone spacings, or in hertz given `chip_duration`. With `any_pattern` the
    array may be any sequence of tones.
    """
    chip = shapes.chip_seconds(chip_duration)
    pulse = shapes.in_chips(shapes.with_spacing(shape, spacing), chip, reporter)
    f, apart = resolve_costas(array, any_pattern, Database(db), reporter), float(pulse.spacing)
    window = shapes.doppler_window(max_doppler, pulse.spacing, chip, reporter)
    response = checked_response(f, pulse, window, chip)
    shapes.warn_of_grating(pulse, int(f.max()), chip, reporter)
    figures = figures_of(response, reporter)
    places: dict[str, float | None] = {}
    for name, lobe in (("peak", figures.peak), ("far", figures.far)):
        exists = decibels(lobe.magnitude) is not None
        places[f"{name}_delay"] = round(lobe.delay, 8) if exists else None
        places[f"{name}_doppler"] = round(lobe.doppler / apart, 8) if exists else None
        places[f"{name}_delay_s"] = lobe.delay * chip if exists and chip else None
        places[f"{name}_doppler_hz"] = lobe.doppler / chip if exists and chip else None
    low, high = occupied_band(f, pulse)
    return Sidelobes(
        label_of(f),
        len(f),
        window / apart,
        decibels(figures.peak.magnitude),
        decibels(figures.far.magnitude),
        decibels(figures.energy_ratio, 10),
        **places,
        loss_db=abs(decibels(pulse.loss(f), 10) or 0.0),
        main_lobe_width=_rounded(figures.width),
        main_lobe_width_s=_rounded(figures.width * chip) if chip else None,
        occupied_bandwidth=_rounded((high - low) / apart),
        occupied_bandwidth_hz=_rounded((high - low) / chip) if chip else None,
    )


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
