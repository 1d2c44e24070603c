"""The receiver's windows over the tones."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

USUAL_NBAR = 4

# With this many tones, a window's sidelobes no longer depend on their number.
_MANY_TONES, _POINTS_PER_LOBE = 512, 32


@dataclass(frozen=True)
class Window:
    """A window: hamming, hann, taylor or chebyshev with a level in dB, or kaiser with its beta.

    Taylor's window holds only its first `nbar` - 1 sidelobes near the level.
    """

    name: str
    parameter: float | None = None
    nbar: int = USUAL_NBAR

    def __str__(self) -> str:
        text = self.name if self.parameter is None else f"{self.name}:{self.parameter:.12g}"
        return text if self.nbar == USUAL_NBAR else f"{text}:{self.nbar}"

    def weights(self, n: int) -> NDArray[Any]:
        """Return SciPy's symmetric window: a weight for each tone, the lowest first."""
        from scipy.signal import windows  # takes longer to import than a look-up takes

        match self.name:
            case "taylor":
                return windows.taylor(n, nbar=self.nbar, sll=self.parameter)
            case "chebyshev":
                # SciPy warns about spectral analysis
                with warnings.catch_warnings(action="ignore"):
                    return windows.chebwin(n, self.parameter)
            case "kaiser":
                return windows.kaiser(n, self.parameter)
        return windows.get_window(self.name, n, fftbins=False)

    def suppression(self) -> float:
        """Return how many dB the window's own highest sidelobe lies below its main lobe."""
        response = np.abs(np.fft.rfft(self.weights(_MANY_TONES), _MANY_TONES * _POINTS_PER_LOBE))
        first_null = np.argmax(np.diff(response) > 0)
        return float(20 * np.log10(response[0] / response[first_null:].max()))
