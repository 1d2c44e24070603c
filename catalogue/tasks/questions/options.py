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
        "Built by W1exp, W1log, G2, Lempel, W2, ... Repeatable.",
        "Construction",
        "any",
        ("W1exp", "W1log", "G2", "Lempel", "W2", "W3", "G3", "G4", "T4", "imported"),
    ),
    "max_hop": Option(int, "H", "No hop above H.", "Largest hop allowed", "any"),
    "symmetric": Option(bool, "", "Symmetric about a diagonal.", "Symmetric"),
    "no_symmetric": Option(bool, "", "Symmetric about neither."),
    "relation": Option(
        str,
        "NAME",
        "Show the peak against this image, such as vertical_flip.",
        "Image for the peak",
    ),
    "min_peak": Option(int, "P", "That peak is at least P.", "Least peak allowed", "any"),
    "max_peak": Option(int, "P", "That peak is at most P.", "Largest peak allowed", "any"),
    "q": Option(list[int], "Q", "Built in this field. Repeatable.", "Field size", "any"),
    "imported": Option(bool, "", "Built by no stored field.", "Origin"),
    "no_imported": Option(bool, "", "Leave imported arrays out.", "Constructed arrays only"),
    "source": Option(str, "NAME", "Held by this source.", "Source", "any"),
}
SHAPE = {
    "weighting": Option(
        str,
        "NAME",
        "The receiver's window: hamming, hann, taylor:DB[:NBAR], chebyshev:DB or kaiser:BETA.",
        "Receiver's weighting",
        "none",
        ("hamming", "hann", "taylor:35", "chebyshev:50", "kaiser:6"),
    ),
    "smoothing": Option(
        str, "BT", "Gaussian steps between tones. FT8 has 2.", "Smoothing (BT)", "none; FT8 has 2"
    ),
    "ramp": Option(str, "R", "The whole pulse's rise and fall, in chips.", "Ramp (chips)", "none"),
    "chirp": Option(str, "FREQ", "Each chip's sweep, in the units of --spacing.", "Chirp", "none"),
    "spacing": Option(
        str,
        "FREQ",
        "Between tones: in hertz given --chip-duration, or else in cycles per chip. "
        "Default: 1 cycle per chip.",
        "Tone spacing",
        "1 cycle per chip",
    ),
}
MOTION = {
    "max_doppler": Option(
        str,
        "D",
        "Plain shifts up to D either way: in tone spacings, or in hertz given --chip-duration.",
        "Largest Doppler shift",
        "0",
    ),
    "max_speed": Option(
        str,
        "SPEED",
        "Targets up to this speed either way, such as 2m/s, 30km/h or 5kn. It needs "
        "--chip-duration, --carrier and --medium.",
        "Largest speed",
        "such as 2m/s",
    ),
    "medium": Option(
        str,
        "MEDIUM",
        "water (1500 m/s), air (343), radio, or the wave's speed, such as 1480m/s.",
        "Medium",
        "such as water",
        ("water", "air", "radio"),
    ),
    "carrier": Option(str, "FREQ", "The centre of the band.", "Carrier", "such as 12kHz"),
}
_TITLES = {figure.name: figure.title for figure in FIGURES}
OPTIONS = {
    **FILTERS,
    **SHAPE,
    **MOTION,
    # Listings and rankings
    "order": Option(str, "N", "An order, or a range such as 20-30."),
    "min_order": Option(int, "N", "From this order."),
    "max_order": Option(int, "N", "Up to this order."),
    "by": Option(str, "FIGURE", f"{', '.join(_TITLES)}. Default: hop.", "Rank by", "", _TITLES),
    "window": Option(
        str, "VxU", "For hits: slots by tones. Default: 2x2.", "Window (slots by tones)", "2x2"
    ),
    "against": Option(
        list[str], "X", "An array, a typed pattern or a file of them. Repeatable.", "Neighbours"
    ),
    "front": Option(bool, "", "Each array that none beats in both hop and figure."),
    "sort": Option(str, "KEY", "order, hop, peak or label. Default: order."),
    "limit": Option(int, "K", "Most arrays.", "Rows on a page", "20"),
    "offset": Option(int, "K", "Leave out the first K, for a later page."),
    "classes": Option(bool, "", "Only the canonical member of each class."),
    # Searches and long work
    "users": Option(int, "K", "How many transmitters.", "Users"),
    "synchronous": Option(bool, "", "They share a clock: only the origin counts.", "Synchronous"),
    "time_limit": Option(str, "TIME", "Such as 30s or 2min. Default: 10s.", "Time limit", "10s"),
    "seed": Option(int, "S", "Seed of the random choices. Default: 0.", "Seed", "0"),
    "max_q": Option(int, "Q", "Every field up to Q."),
    "sample": Option(int, "K", "Classes to recompute from the definitions. Default: 100."),
    "jobs": Option(int, "K", "Worker processes. Default: all cores, if worth it."),
    "scheduler": Option(str, "ADDRESS", "A Dask cluster: tcp://HOST:PORT."),
    # Signals
    "chip_duration": Option(
        str, "TIME", "How long each tone lasts: 1e-6 or 1us.", "Chip duration", "such as 1us"
    ),
    "sample_rate": Option(
        str, "FREQ", "Such as 64e6 or 64MHz. -o needs it.", "Sample rate", "4 times the band"
    ),
    "speed": Option(
        str,
        "SPEED",
        "Write the echo of a target that closes at this speed, and not the pulse.",
        "Speed of an echo",
        "none",
    ),
    "pulses": Option(int, "K", "A train of K pulses.", "Pulses", "1"),
    "period": Option(str, "TIME", "From one pulse's start to the next.", "Period", "such as 1ms"),
    "any_pattern": Option(bool, "", "Take any sequence of tones, with gaps or repeats too."),
    "kind": Option(
        str, "KIND", "dots (the default), correlation, ambiguity, cuts, spectrum or spectrogram."
    ),
    # Files
    "select": Option(str, "NAME", "Read only this variable, key, column or sheet."),
    "layout": Option(
        str, "LAYOUT", "rows, columns, pairs, tones or digits. Default: the one that works."
    ),
    "header": Option(bool, "", "A table's first row is a header."),
    "no_header": Option(bool, "", "The first row holds tones."),
    "skip_invalid": Option(bool, "", "Keep the good rows even if some are bad."),
    "output": Option(
        str,
        "FILE",
        "A .sigmf-meta, .sigmf, .cf32, .ci16, .ci8, .npy, .mat or .wav. For several arrays, put "
        "{label} or {index} in the name.",
    ),
    "sample_type": Option(str, "TYPE", "cf32, ci16 or ci8, for SigMF or a .bin. Default: cf32."),
    "full_scale": Option(
        int, "K", "Whole numbers reach 0.9 of K, such as 2047 for bladeRF. Default: their largest."
    ),
    "filter": Option(str, "FILE", "Write the receiver's coefficients, ready to convolve."),
    "plot": Option(str, "FILE", "Draw the trade-off to a .png, .svg or .pdf."),
    "format": Option(
        str, "FORMAT", "text, csv, json, npy, mat, h or parquet. Default: by FILE, or else text."
    ),
    "name": Option(str, "NAME", "In h and mat, call them NAME_28 and not costas_28."),
    "permutations": Option(bool, "", "Add them to Parquet. Every other format has them."),
    "zero_based": Option(bool, "", "Count from 0."),
    "db": Option(
        str,
        "PATH|URL",
        "A SQLite file or a postgresql:// URL. Default: CATALOGUE_DB, or else catalogue.db.",
    ),
}
