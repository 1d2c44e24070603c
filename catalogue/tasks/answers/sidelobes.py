"""The result of `sidelobes`, and the phrases with which commands and pages describe it."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.tasks.answers.results import Result
from catalogue.units import format_quantity


@documented
@dataclass(frozen=True, repr=False)
class Sidelobes(Result):
    """The figures of a pulse's ambiguity function, as `sidelobes` measures them.

    Levels are relative to the target's own response, and are None where there is no
    sidelobe, as at order 1. Fields in seconds and hertz need a chip duration, those in
    metres a medium, and those in m/s a carrier too.

    A delay after the target is positive. A Doppler shift is that of the filter against
    the echo, so its sign is opposite to the speed's. Without a weighting, each sidelobe
    has a mirror image through the origin.

    Attributes
    ----------
    label, n
    max_doppler
        The largest Doppler shift that was covered, in tone spacings.
    peak_sidelobe_db
        The highest level anywhere outside the main lobe.
    far_sidelobe_db
        The highest level at a delay of one chip or more.
    integrated_sidelobe_db
        The energy outside the main lobe over that inside it, at zero Doppler.
    peak_delay, far_delay
        The delays of the peak and the far sidelobe, in chips.
    peak_doppler, far_doppler
        Their Doppler shifts, in tone spacings.
    peak_delay_s, far_delay_s
        Their delays in seconds.
    peak_doppler_hz, far_doppler_hz
        Their Doppler shifts in hertz.
    loss_db
        The signal-to-noise ratio that the receiver's weighting costs.
    main_lobe_width, main_lobe_width_s
        The width of the main lobe at half power, in chips and in seconds.
    occupied_bandwidth, occupied_bandwidth_hz
        The band that holds 99 % of the power, in tone spacings and in hertz.
    max_speed_m_s
        The largest speed that was covered, if one was given.
    range_resolution_m, speed_resolution_m_s
        The widths of the main lobe at half power, in range and in speed.
    peak_range_m, far_range_m
        How many metres beyond the target they appear.
    peak_speed_m_s, far_speed_m_s
        The closing speed of the target that has them, in m/s.

    Examples
    --------
    >>> import catalogue
    >>> found = catalogue.sidelobes("W1exp:p=11,g=2", chip_duration="1ms", medium="water")
    >>> round(found.peak_sidelobe_db, 1), round(found.range_resolution_m, 3)
    (-13.7, 0.067)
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
