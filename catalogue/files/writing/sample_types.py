"""How a file holds each sample: as a pair of floats, or a pair of integers for a radio."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# Integers reach only this share of full scale, since resampling may overshoot between samples.
_HEADROOM = 0.9


class SampleType(NamedTuple):
    """A type of sample. `part` is the NumPy type of I and of Q. Floats have no `full_scale`."""

    name: str
    sigmf_name: str
    part: str
    full_scale: int | None = None

    @property
    def size(self) -> int:
        """The bytes of one sample."""
        return np.dtype(self.part).itemsize * (1 if self.name == WAV.name else 2)

    def scale(self, amplitude: float) -> float:
        """Return the stored number that stands for 1, in a signal of this amplitude."""
        if self.full_scale is None:
            return 1
        largest = _HEADROOM * self.full_scale
        return (int(largest) if self == WAV else largest) / max(1, amplitude)

    def encoded(self, samples: NDArray[np.complex64], scale: float) -> bytes:
        """Encode samples as little-endian I and Q in turn. WAV gets only I."""
        parts: NDArray[Any] = np.ascontiguousarray(samples).view(np.float32)
        if self.name == WAV.name:
            parts = np.rint(samples.real * scale)
        elif self.full_scale:
            parts = np.rint(parts.astype(float) * scale)
        return parts.astype(self.part, copy=False).tobytes()


CF32 = SampleType("cf32", "cf32_le", "<f4")
CI16 = SampleType("ci16", "ci16_le", "<i2", 32_767)
CI8 = SampleType("ci8", "ci8", "i1", 127)
WAV = SampleType("wav", "ri16_le", "<i2", 32_767)

# The types by their names in SigMF, UHD, GNU Radio and SoapySDR. Each name is also an extension.
SAMPLE_TYPES = {
    **dict.fromkeys(("cf32", "fc32", "cfile"), CF32),
    **dict.fromkeys(("ci16", "cs16", "sc16", "c16"), CI16),
    **dict.fromkeys(("ci8", "cs8", "sc8", "c8"), CI8),
    "sc16q11": CI16._replace(full_scale=2047),  # bladeRF's
}
