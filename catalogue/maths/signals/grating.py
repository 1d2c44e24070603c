"""Grating lobes, and the chirps that null them. Frequencies are in cycles per chip.

Tones a > 1 apart put a lobe at each delay m/a within a chip. A chirp B has a null there if
m (1 - m/a) B / a is whole (Levanon and Mozeson).
"""

from fractions import Fraction
from math import ceil, gcd

from catalogue.maths.signals.shapes import PulseShape

# People round what they type, and 333.333 kHz means a third of a megahertz.
_ROUNDING = 1e-4


def least_nulling_chirp(spacing: Fraction) -> Fraction:
    """Return the least chirp that nulls every grating lobe. Only its multiples do the same.

    >>> [float(least_nulling_chirp(Fraction(a))) for a in (2, 3, 5, 9)]
    [4.0, 4.5, 12.5, 40.5]
    """
    a = spacing.limit_denominator(round(1 / _ROUNDING))
    common = gcd(*(m * (a.numerator - m * a.denominator) for m in range(1, ceil(a))))
    return a**2 * a.denominator / common


def nearest_nulling_chirp(shape: PulseShape) -> Fraction | None:
    """Return the nearest chirp that nulls the grating lobes, or None if no lobe is left."""
    if shape.spacing <= 1 + _ROUNDING:
        return None
    least = least_nulling_chirp(shape.spacing)
    nearest = least * max(1, round(shape.chirp / least))
    return None if abs(shape.chirp / nearest - 1) < _ROUNDING else nearest
