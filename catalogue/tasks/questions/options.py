"""The options that the command line and the pages pass to the public functions.

Each option has the name of its parameter, and a flag `no_x` sets `x` to False. A row added to
FILTERS, SHAPE or MOTION appears in every command and form that takes that group.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

from catalogue.tasks.answers.figures import FIGURES


class Option(NamedTuple):
    """One option. `kind` is bool for a flag, int or str, or a list type if it can be repeated.

    `metavar` and `help` are for the command line. On a page, the field has the `label`, shows the
    `hint` while it is empty, and offers the `choices`.
    """

    kind: Any
    metavar: str
    help: str
    label: str = ""
    hint: str = ""
    choices: Collection[str] = ()

    @property
    def is_whole(self) -> bool:
        return self.kind is int

    @property
    def is_repeatable(self) -> bool:
        return self.kind in (list[int], list[str])


FILTERS = {
    "method": Option(
        list[str],
        "NAME",
        "Keep the arrays that this method builds: W1exp, W1log, G2, Lempel, W2 and so on. "
        "You can repeat this option.",
        "Construction",
        "any",
        ("W1exp", "W1log", "G2", "Lempel", "W2", "W3", "G3", "G4", "T4", "imported"),
    ),
    "max_hop": Option(int, "H", "Allow no hop above H tones.", "Largest hop allowed", "any"),
    "symmetric": Option(
        bool, "", "Keep the arrays that are symmetric about a diagonal.", "Symmetric"
    ),
    "no_symmetric": Option(bool, "", "Leave out the symmetric arrays."),
    "relation": Option(
        str,
        "NAME",
        "Show each array's peak against this image of itself, such as vertical_flip.",
        "Image for the peak",
    ),
    "min_peak": Option(
        int, "P", "Keep the arrays for which that peak is at least P.", "Least peak allowed", "any"
    ),
    "max_peak": Option(
        int, "P", "Keep the arrays for which that peak is at most P.", "Largest peak allowed", "any"
    ),
    "q": Option(
        list[int],
        "Q",
        "Keep the arrays that the field of size Q builds. You can repeat this option.",
        "Field size",
        "any",
    ),
    "imported": Option(bool, "", "Keep the arrays that no stored field builds.", "Origin"),
    "no_imported": Option(
        bool, "", "Keep only the arrays that a stored field builds.", "Constructed arrays only"
    ),
    "source": Option(str, "NAME", "Keep the arrays that this source holds.", "Source", "any"),
}
SHAPE = {
    "weighting": Option(
        str,
        "NAME",
        "Weight the tones in the receiver with this window: hamming, hann, taylor:DB[:NBAR], "
        "chebyshev:DB or kaiser:BETA.",
        "Receiver's weighting",
        "none",
        ("hamming", "hann", "taylor:35", "chebyshev:50", "kaiser:6"),
    ),
    "smoothing": Option(
        str,
        "BT",
        "Smooth the steps between tones with a Gaussian filter of this BT. FT8 uses 2.",
        "Smoothing (BT)",
        "none; FT8 has 2",
    ),
    "ramp": Option(
        str, "R", "Fade the whole pulse in and out over R chips.", "Ramp (chips)", "none"
    ),
    "chirp": Option(
        str,
        "FREQ",
        "Sweep each chip through this band, given in the units of --spacing.",
        "Chirp",
        "none",
    ),
    "spacing": Option(
        str,
        "FREQ",
        "Set the distance between tones. It is in hertz if --chip-duration is given, and "
        "otherwise in cycles per chip. Default: 1 cycle per chip.",
        "Tone spacing",
        "1 cycle per chip",
    ),
}
MOTION = {
    "max_doppler": Option(
        str,
        "D",
        "Cover Doppler shifts up to D either way, with no stretch of the echo. D is in hertz "
        "if --chip-duration is given, and otherwise in tone spacings.",
        "Largest Doppler shift",
        "0",
    ),
    "max_speed": Option(
        str,
        "SPEED",
        "Cover targets up to this speed either way, such as 2m/s, 30km/h or 5kn. This needs "
        "--chip-duration, --carrier and --medium.",
        "Largest speed",
        "such as 2m/s",
    ),
    "medium": Option(
        str,
        "MEDIUM",
        "Choose water (1500 m/s), air (343 m/s) or radio, or give the wave's speed, such as "
        "1480m/s.",
        "Medium",
        "such as water",
        ("water", "air", "radio"),
    ),
    "carrier": Option(
        str, "FREQ", "Set the centre frequency of the band.", "Carrier", "such as 12kHz"
    ),
}
_TITLES = {figure.name: figure.title for figure in FIGURES}
OPTIONS = {
    **FILTERS,
    **SHAPE,
    **MOTION,
    # Listings and rankings
    "order": Option(str, "N", "Keep this order, or a range such as 20-30."),
    "min_order": Option(int, "N", "Keep the orders from N on."),
    "max_order": Option(int, "N", "Keep the orders up to N."),
    "by": Option(
        str, "FIGURE", f"Rank by {', '.join(_TITLES)}. Default: hop.", "Rank by", "", _TITLES
    ),
    "window": Option(
        str,
        "VxU",
        "Count hits within V slots and U tones. Default: 2x2.",
        "Window (slots by tones)",
        "2x2",
    ),
    "against": Option(
        list[str],
        "X",
        "Name a signal that already uses the band: an array, a typed pattern or a file of "
        "them. You can repeat this option.",
        "Neighbours",
    ),
    "front": Option(
        bool, "", "List each array that no other beats in both the hop and the figure."
    ),
    "sort": Option(str, "KEY", "Sort by order, hop, peak or label. Default: order."),
    "limit": Option(int, "K", "Give at most K arrays.", "Rows on a page", "20"),
    "offset": Option(int, "K", "Leave out the first K, for a later page."),
    "classes": Option(bool, "", "Give only the canonical member of each class."),
    # Searches and long work
    "users": Option(int, "K", "Choose arrays for K transmitters.", "Users"),
    "synchronous": Option(
        bool,
        "",
        "Assume that the transmitters share a clock, so that only unshifted arrays are compared.",
        "Synchronous",
    ),
    "time_limit": Option(
        str,
        "TIME",
        "Search for about this long, such as 30s or 2min. Default: 10s.",
        "Time limit",
        "10s",
    ),
    "seed": Option(int, "S", "Seed the random choices with S. Default: 0.", "Seed", "0"),
    "max_q": Option(int, "Q", "Take every field up to the size Q."),
    "sample": Option(int, "K", "Recompute K classes from the definitions. Default: 100."),
    "jobs": Option(
        int, "K", "Use K worker processes. Default: all cores, unless the work is small."
    ),
    "scheduler": Option(str, "ADDRESS", "Work on the Dask cluster at tcp://HOST:PORT."),
    # Signals
    "chip_duration": Option(
        str,
        "TIME",
        "Set how long each tone lasts, such as 1e-6 or 1us.",
        "Chip duration",
        "such as 1us",
    ),
    "sample_rate": Option(
        str,
        "FREQ",
        "Set the sample rate, such as 64e6 or 64MHz. Writing samples needs it.",
        "Sample rate",
        "4 times the band",
    ),
    "speed": Option(
        str,
        "SPEED",
        "Write, in place of the pulse, the echo of a target that closes at this speed.",
        "Speed of an echo",
        "none",
    ),
    "pulses": Option(int, "K", "Write a train of K pulses.", "Pulses", "1"),
    "period": Option(
        str, "TIME", "Set the time from one pulse's start to the next.", "Period", "such as 1ms"
    ),
    "any_pattern": Option(bool, "", "Accept any sequence of tones, even with gaps or repeats."),
    "kind": Option(
        str,
        "KIND",
        "Draw dots (the default), correlation, ambiguity, cuts, spectrum or spectrogram.",
    ),
    # Files
    "select": Option(str, "NAME", "Read only this variable, key, column or sheet."),
    "layout": Option(
        str,
        "LAYOUT",
        "Read the file as rows, columns, pairs, tones or digits. Default: the one that gives "
        "arrays.",
    ),
    "header": Option(bool, "", "Take a table's first row as a header."),
    "no_header": Option(bool, "", "Take a table's first row as tones."),
    "skip_invalid": Option(bool, "", "Keep the good rows even if some are bad."),
    "output": Option(
        str,
        "FILE",
        "Write the samples to a .sigmf-meta, .sigmf, .cf32, .ci16, .ci8, .npy, .mat or .wav file. "
        "For several arrays, put {label} or {index} in the name.",
    ),
    "sample_type": Option(
        str, "TYPE", "Write samples as cf32, ci16 or ci8, in SigMF or a .bin file. Default: cf32."
    ),
    "full_scale": Option(
        int,
        "K",
        "Scale whole-number samples to 0.9 of K, such as 2047 for bladeRF. Default: the "
        "largest that the type holds.",
    ),
    "filter": Option(
        str,
        "FILE",
        "Write the taps of the receiver's matched filter to this file, ready to convolve.",
    ),
    "plot": Option(str, "FILE", "Draw the trade-off with the hop to a .png, .svg or .pdf file."),
    "format": Option(
        str,
        "FORMAT",
        "Write text, csv, json, npy, mat, h or parquet. Default: as the file's extension "
        "says, or else text.",
    ),
    "name": Option(
        str, "NAME", "In the formats h and mat, call the variables NAME_28 and not costas_28."
    ),
    "permutations": Option(
        bool, "", "Add the permutations to a Parquet file. Every other format always has them."
    ),
    "zero_based": Option(bool, "", "Count the tones from 0."),
    "db": Option(
        str,
        "PATH|URL",
        "Use this SQLite file or postgresql:// URL. Default: CATALOGUE_DB, or else catalogue.db.",
    ),
}
