"""Choosing the chip duration and carrier at which a pulse can be played as sound."""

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
    """Choose how to play a pulse. Its own carrier is kept if the band can fit around it audibly."""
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
    """Return a chip duration that gives an audible length and a band of at most `widest_hz`.

    The pulse's own chip duration is kept if it does.
    """
    if pulse.bandwidth_hz <= widest_hz and _SHORTEST_S <= pulse.duration_s <= _LONGEST_S:
        return pulse.chip_duration_s
    cycles = pulse.bandwidth_hz * pulse.chip_duration_s
    return max(_USUAL_CHIP_S, ceil(1000 * cycles / widest_hz) / 1000)
