"""The commands `sidelobes`, `correlate`, `waveform` and `plot`."""

from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.options import ARRAY_HELP, READING, ArrayArgument, Style, option, takes
from catalogue.cli.output import Format, emit, emit_object
from catalogue.cli.screen import facts
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.errors import InputError
from catalogue.tasks.answers.columns import columns_of
from catalogue.tasks.answers.sidelobes import place_words, resolution_words, targets_words
from catalogue.units import format_quantity
from catalogue.wording import counted, listed

# Programs often read CSV by position, so these columns appear only when they have a value.
_OPTIONAL_COLUMNS = {
    *("weighting", "smoothing", "ramp", "chirp_hz", "pulses", "period_s"),
    *("speeds", "doppler_shifts_hz", "filter_taps", "filter_peak_sample"),
    *("sample_type", "sample_scale"),
    *("echo_speed_m_s", "echo_start_s", "max_speed_m_s", "range_resolution_m"),
    *("speed_resolution_m_s", "peak_range_m", "peak_speed_m_s", "far_range_m", "far_speed_m_s"),
}


def _csv_columns(record: Any, *without: str) -> list[str]:
    unused = (name for name in _OPTIONAL_COLUMNS if getattr(record, name, None) is None)
    return columns_of(record, *without, *unused)


@takes("chip_duration", "any_pattern", "shape", "motion")
def sidelobes(array: ArrayArgument, style: Style = Format.TABLE, **asked: Any) -> None:
    """Measure the peak, far and integrated sidelobe of an array's pulse, in dB.

    Example: `catalogue sidelobes W1exp:p=11,g=2`
    """
    found = catalogue.sidelobes(array, **asked, reporter=TERMINAL)
    if style == Format.JSON:
        emit_object(vars(found))
    else:
        shown = _sidelobe_facts(found, asked["shape"].weighting is not None)
        emit(style, _csv_columns(found), [found], lambda _: facts(shown))


def _sidelobe_facts(found: "catalogue.Sidelobes", is_weighted: bool) -> list[tuple[str, object]]:
    def lobe(name: str, level: float | None) -> str:
        return "none" if level is None else f"{level:.2f} dB {place_words(found, name)}"

    width = f"{found.main_lobe_width:.4g} chips"
    band = f"{found.occupied_bandwidth:.4g} tone spacings"
    if found.main_lobe_width_s and found.occupied_bandwidth_hz:
        width = format_quantity(found.main_lobe_width_s, "s", 4)
        band = format_quantity(found.occupied_bandwidth_hz, "Hz", 4)
    integrated = found.integrated_sidelobe_db
    return [
        ("Label", found.label),
        ("Targets", targets_words(found)),
        ("Peak sidelobe", lobe("peak", found.peak_sidelobe_db)),
        ("Far sidelobe", lobe("far", found.far_sidelobe_db)),
        ("Integrated", "none" if integrated is None else f"{integrated:.2f} dB, at zero Doppler"),
        ("Main lobe", f"{width} wide, 3 dB down"),
        ("Resolution", resolution_words(found)),
        ("Loss", f"{found.loss_db:.2f} dB of signal to noise" if is_weighted else None),
        ("Bandwidth", f"{band} for 99 % of the power"),
    ]


@takes("any_pattern")
def correlate(
    first: Annotated[str, typer.Argument(metavar="A", help=ARRAY_HELP)],
    second: Annotated[str, typer.Argument(metavar="B", help="Give a second array, of any order.")],
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Cross-correlate two arrays: find the peak, its shift, and the unshifted value.

    Example: `catalogue correlate W1exp:p=11,g=2 W1exp:p=11,g=7`
    """
    found = catalogue.correlate(first, second, **asked, reporter=TERMINAL)
    others = ""
    if found.peak_count > 1:
        others = f", and at {counted(found.peak_count - 1, 'other shift')}"
    shown = [
        ("A", found.label),
        ("B", found.other_label),
        ("Peak", found.peak),
        ("Where", f"time shift v = {found.v}, frequency shift u = {found.u}{others}"),
        ("At the origin", found.at_origin),
    ]
    emit(style, columns_of(found), [found], lambda _: facts(shown))


@takes(
    *("sample_rate", "output", "filter", "pulses", "period", "speed", "any_pattern"),
    *("sample_type", "full_scale", "shape", "motion", *READING),
    carrier="Set the centre frequency of the band. WAV needs it, and SigMF records it.",
)
def waveform(
    array: Annotated[
        str,
        typer.Argument(metavar="ARRAY", help=f"{ARRAY_HELP} You can also name a file of arrays."),
    ],
    chip_duration: Annotated[str, option("chip_duration")],
    schedule: Annotated[
        bool, typer.Option("--schedule", help="Print the hop schedule in seconds and hertz.")
    ] = False,
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Work out the pulse of an array, and write its samples or its matched filter.

    The phase is continuous. The tones are centred on zero, and tone 1 is the lowest. To write
    samples, add `--sample-rate` and `--output`.

    Example: `catalogue waveform W1exp:p=11,g=2 --chip-duration 1us`
    """
    from catalogue.tasks.questions.patterns import is_a_file  # --help must not load the store

    if schedule and is_a_file(array):
        raise InputError("--schedule works for one array only: give its label in place of the file")
    all_made = catalogue.waveforms(array, chip_duration, **asked, reporter=TERMINAL)
    made = all_made[0]
    TERMINAL.end_progress()
    if style == Format.TABLE and len(all_made) > 1:
        _print_waveforms(all_made)
    elif style == Format.TABLE:
        facts(_waveform_facts(made, "filter" in asked))
        if schedule:
            print()
    if schedule:
        emit(style, columns_of(made.schedule[0]), made.schedule)
    elif style == Format.JSON:
        emit(style, columns_of(made, "schedule"), all_made)
    elif style == Format.CSV:
        emit(style, _csv_columns(made, "schedule"), all_made)


def _print_waveforms(all_made: list["catalogue.Waveform"]) -> None:
    rows = []
    for index, made in enumerate(all_made, 1):
        band, hop = (format_quantity(hz, "Hz") for hz in (made.bandwidth_hz, made.max_hop_hz))
        rows.append((index, made.label, format_quantity(made.duration_s, "s"), band, hop))
    table(["index", "label", "duration", "bandwidth", "largest hop"], rows)
    if files := [file for made in all_made for file in made.files]:
        TERMINAL.note(f"The command wrote {counted(len(files), 'file')}: {listed(files, 2)}.")


def _filter_words(made: "catalogue.Waveform") -> str:
    if not made.doppler_shifts_hz:
        return "for a target at rest; --max-speed writes a bank"
    rows = counted(len(made.doppler_shifts_hz), "row")
    if made.speeds:
        return f"{rows}, from {made.speeds[0]:.4g} to {made.speeds[-1]:+.4g} m/s"
    lowest, highest = (format_quantity(made.doppler_shifts_hz[end], "Hz", 4) for end in (0, -1))
    return f"{rows}, from {lowest} to {highest}"


def _waveform_facts(made: "catalogue.Waveform", has_filter: bool) -> list[tuple[str, object]]:
    train, speed = None, made.echo_speed_m_s
    if made.pulses and made.period_s:
        train = f"{counted(made.pulses, 'pulse')}, one every {format_quantity(made.period_s, 's')}"
    return [
        ("Label", made.label),
        ("Duration", format_quantity(made.duration_s, "s")),
        ("Bandwidth", format_quantity(made.bandwidth_hz, "Hz")),
        ("Time-bandwidth product", f"{made.time_bandwidth_product:.10g}"),
        ("Tone spacing", format_quantity(made.spacing_hz, "Hz")),
        ("Largest hop", format_quantity(made.max_hop_hz, "Hz")),
        ("Chirp", made.chirp_hz and format_quantity(made.chirp_hz, "Hz")),
        ("Smoothing", made.smoothing and f"BT = {made.smoothing:g}"),
        ("Ramp", made.ramp and format_quantity(made.ramp * made.chip_duration_s, "s")),
        ("Weighting", made.weighting),
        ("Train", train),
        ("Echo", None if speed is None else f"of a target at {speed:+.6g} m/s"),
        ("Filter", _filter_words(made) if has_filter or made.doppler_shifts_hz else None),
        ("Samples", made.samples and f"{made.samples:,}"),
        (
            "Sample type",
            made.sample_type and f"{made.sample_type}, with 1 as {made.sample_scale:.6g}",
        ),
        ("Written", ", ".join(made.files) or None),
    ]


@takes("kind", "chip_duration", "any_pattern", "shape", "motion")
def plot(
    array: ArrayArgument,
    output: Annotated[str, option("output", "Draw to this .png, .svg or .pdf file.")],
    other: Annotated[
        str | None,
        typer.Argument(metavar="OTHER", help="Give a second array to compare with the first."),
    ] = None,
    **asked: Any,
) -> None:
    """Draw an array's dots or correlation, or its pulse's ambiguity or spectrum.

    With OTHER, the default kind is correlation.

    Example: `catalogue plot W1exp:p=11,g=2 --kind ambiguity -o plot.png`
    """
    catalogue.plot(array, output, other=other, **asked, reporter=TERMINAL)
    TERMINAL.note(f"The picture was written to {output}.")
