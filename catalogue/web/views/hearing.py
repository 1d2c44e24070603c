"""How a pulse is played as sound: with its own chips and carrier, as far as they can be heard."""

from math import ceil
from typing import NamedTuple

import catalogue

_LOWEST_AUDIBLE_HZ, _HIGHEST_AUDIBLE_HZ = 20, 20_000
# A pulse that has no audible carrier is played in a band that small loudspeakers give well.
_LOWEST_HZ, _WIDEST_HZ = 400, 8000
_SHORTEST_S, _LONGEST_S = 0.2, 60
_USUAL_CHIP_S = 0.06
_USUAL_RATE_HZ, _HIGH_RATE_HZ = 24_000, 48_000


class Hearing(NamedTuple):
    chip_s: float
    carrier_hz: float
    sample_rate_hz: int


def hearing_of(pulse: catalogue.Waveform) -> Hearing:
    """The pulse's own carrier is kept if its band can be made to fit around that."""
    cycles = pulse.bandwidth_hz * pulse.chip_duration_s  # the band, in cycles per chip
    chip = _chip_within(pulse, _WIDEST_HZ)
    usual = Hearing(chip, _LOWEST_HZ + ceil(cycles / chip / 2), _USUAL_RATE_HZ)
    carrier = pulse.carrier_hz or 0
    room = 2 * min(carrier - _LOWEST_AUDIBLE_HZ, _HIGHEST_AUDIBLE_HZ - carrier)
    if room <= 0:
        return usual
    chip = _chip_within(pulse, room)
    if chip > max(usual.chip_s, _LONGEST_S / pulse.n):
        return usual
    return Hearing(chip, carrier, _HIGH_RATE_HZ)


def _chip_within(pulse: catalogue.Waveform, widest_hz: float) -> float:
    """The pulse's own chip if that can be heard within such a band, and else one that can."""
    if pulse.bandwidth_hz <= widest_hz and _SHORTEST_S <= pulse.duration_s <= _LONGEST_S:
        return pulse.chip_duration_s
    cycles = pulse.bandwidth_hz * pulse.chip_duration_s
    return max(_USUAL_CHIP_S, ceil(1000 * cycles / widest_hz) / 1000)
