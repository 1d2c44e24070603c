"""Shaped pulses and their figures, straight from the definitions. Times are in chips."""

import numpy as np
from scipy import fft
from scipy.integrate import cumulative_simpson
from scipy.special import erf


def pulse(f, times, spacing=1, chirp=0, smoothing=None, ramp=0):
    """The phase is the integral of the frequency."""
    n, tones = len(f), spacing * (np.array(f) - (max(f) + 1) / 2)
    t, cycles = np.arange(n + 1), np.cumsum([0, *tones])
    if smoothing:
        t, k = np.linspace(0, n, 4_000 * n + 1), np.pi * smoothing * np.sqrt(2 / np.log(2))
        steps = (step * (1 + erf(k * (t - j))) / 2 for j, step in enumerate(np.diff(tones), 1))
        cycles = cumulative_simpson(tones[0] + sum(steps), x=t, initial=0)
    parts, amplitude = times % 1, 1
    if ramp:
        amplitude = (1 - np.cos(np.pi * np.minimum(np.minimum(times, n - times) / ramp, 1))) / 2
    swept = chirp * (parts**2 - parts) / 2
    return amplitude * np.exp(2j * np.pi * (np.interp(times, t, cycles) + swept))


def _first_minimum(values):
    slopes = np.diff(values)
    return 1 + np.flatnonzero((slopes[:-1] <= 0) & (slopes[1:] > 0))[0]


def figures(x, taps, rate, window=0):
    """The figures of `sidelobes`, by convolving a pulse with its filter."""
    x, taps, count = x.astype(complex), taps.astype(complex), len(x)
    t, lags = np.arange(count) / rate, np.arange(1 - count, count)
    length = fft.next_fast_len(2 * count)
    passband = fft.fft(taps, length)

    def output(doppler):
        echo = fft.fft(x * np.exp(2j * np.pi * doppler * t), length)
        return np.abs(fft.ifft(echo * passband)[: len(lags)])

    cut = output(0)
    after, before = cut[count - 1 :], cut[count - 1 :: -1]
    is_main = (lags < _first_minimum(after)) & (-lags < _first_minimum(before))
    is_far = np.abs(lags) >= rate
    peak, far = cut[~is_main].max(), cut[is_far].max()
    if window:
        at_zero_delay = np.abs(fft.fft(x * taps[::-1], 256 * count))
        edge = _first_minimum(at_zero_delay[:2048]) * rate / (256 * count)
        steps = np.linspace(0, window, 2 + round(12 * window * count / rate))
        for doppler in np.outer([*steps, min(edge, window)], [1, -1]).ravel():
            row = output(doppler)
            far = max(far, row[is_far].max())
            peak = max(peak, row[~is_main | (abs(doppler) >= edge)].max())
    below = np.cumsum(fft.fftshift(np.abs(fft.fft(x, 8 * count)) ** 2))
    low, high = np.searchsorted(below / below[-1], [0.005, 0.995]) * rate / (8 * count)
    return {
        "peak_sidelobe_db": 20 * np.log10(peak),
        "far_sidelobe_db": 20 * np.log10(far),
        "integrated_sidelobe_db": 10 * np.log10(sum(cut[~is_main] ** 2) / sum(cut[is_main] ** 2)),
        "loss_db": 10 * np.log10(np.vdot(x, x).real * np.vdot(taps, taps).real),
        "main_lobe_width_s": np.sum(cut[is_main] ** 2 >= 0.5) / rate,
        "occupied_bandwidth_hz": high - low,
    }


def echo(f, times, speed, carrier, **shape):
    """That of a target that closes at this share of the wave's speed, with each time's chip."""
    scale, middle = (1 + speed) / (1 - speed), len(f) / 2
    sent = middle + scale * (times - middle)
    is_heard = (sent > -1e-9) & (sent < len(f) - 1e-9)
    shifted = np.exp(2j * np.pi * carrier * (scale - 1) * (times - middle))
    chips = np.clip(np.floor(sent + 1e-9).astype(int), 0, len(f) - 1)
    return np.sqrt(scale) * is_heard * pulse(f, sent, **shape) * shifted, chips
