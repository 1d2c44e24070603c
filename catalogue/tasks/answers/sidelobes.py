"""The result of `sidelobes`, and the phrases with which commands and pages describe it."""

from dataclasses import dataclass

from catalogue.tasks.answers.results import Result
from catalogue.units import format_quantity


@dataclass(frozen=True, repr=False)
class Sidelobes(Result):
    """The figures in dB, within `max_doppler`; None where there is no sidelobe, as at order 1.

    Delays are in chips, and positive after the target. Doppler shifts are in tone spacings. Without
    weights each place has a mirror image through the origin. `loss_db` is the signal to noise that
    the weights cost, `main_lobe_width` is in chips at half power, and `occupied_bandwidth` holds
    99 % of the power, in tone spacings. Given a chip duration, all are also in seconds and hertz.

    Given a medium, the resolutions are the main lobe's widths at half power. A target that closes
    at a place's speed has that sidelobe at the place's range beyond it. A Doppler shift is that of
    the filter against the echo, so its sign is opposite to the speed's.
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
    max_speed_m_s: float | None = None
    range_resolution_m: float | None = None
    speed_resolution_m_s: float | None = None
    peak_range_m: float | None = None
    peak_speed_m_s: float | None = None
    far_range_m: float | None = None
    far_speed_m_s: float | None = None


def targets_words(found: Sidelobes) -> str:
    """Describe the targets for which the figures hold."""
    if not found.max_doppler:
        return "at rest"
    if found.max_speed_m_s:
        return f"at up to {found.max_speed_m_s:g} m/s either way"
    return f"with Doppler shifts up to {found.max_doppler:g} tone spacings"


def place_words(found: Sidelobes, name: str) -> str:
    """Describe where the peak or the far sidelobe is, in the user's own units if they are known."""
    place = {key.removeprefix(f"{name}_"): value for key, value in vars(found).items()}
    delay = f"a delay of {place['delay']:.5g} chips"
    doppler = f"Doppler {place['doppler']:.4g} tone spacings"
    if place["delay_s"] is not None:
        delay = f"a delay of {format_quantity(place['delay_s'], 's', 5)}"
        doppler = f"Doppler {format_quantity(place['doppler_hz'], 'Hz', 4)}"
    if place["range_m"] is not None:
        delay += f" ({_rounded(place['range_m'], 4)} m)"
    if place["speed_m_s"] is not None:
        doppler = f"speed {_rounded(place['speed_m_s'], 4)} m/s"
    return f"at {delay}, {doppler}" if found.max_doppler else f"at {delay}"


def resolution_words(found: Sidelobes) -> str | None:
    """Describe the resolution in range and in speed, as far as it is known."""
    if found.range_resolution_m is None:
        return None
    words = f"{_rounded(found.range_resolution_m, 3)} m in range"
    if found.speed_resolution_m_s is None:
        return words
    return f"{words} and {_rounded(found.speed_resolution_m_s, 3)} m/s in speed"


def _rounded(value: float, digits: int) -> str:
    """Format a number with this many significant digits, and no exponent.

    >>> _rounded(14_987.6, 3), _rounded(-0.23791, 3)
    ('15,000', '-0.238')
    """
    return f"{float(f'{value:.{digits}g}'):,.12g}"
