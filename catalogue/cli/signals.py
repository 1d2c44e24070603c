"""sidelobes, correlate, waveform and plot."""

from typing import Annotated

import typer

import catalogue
from catalogue.cli.options import (
    ARRAY_HELP,
    ArrayArgument,
    ChipDuration,
    Db,
    Spacing,
    Style,
)
from catalogue.cli.output import (
    Format,
    columns_of,
    emit,
    emit_object,
    facts,
)
from catalogue.cli.terminal import TERMINAL
from catalogue.units import format_quantity
from catalogue.wording import counted


def sidelobes(
    array: ArrayArgument,
    max_doppler: Annotated[
        str, typer.Option(metavar="D", help="In tone spacings, or in hertz given --chip-duration.")
    ] = "0",
    chip_duration: Annotated[str | None, ChipDuration] = None,
    spacing: Spacing = None,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """The peak, far and integrated sidelobe of an array's waveform, in dB."""
    found = catalogue.sidelobes(
        array,
        max_doppler=max_doppler,
        chip_duration=chip_duration,
        spacing=spacing,
        db=db,
        reporter=TERMINAL,
    )
    record = vars(found)
    if style == Format.JSON:
        emit_object(record)
        return

    def lobe(name: str) -> str:
        if (level := record[f"{name}_sidelobe_db"]) is None:
            return "none"
        delay = f"{record[f'{name}_delay']:.5g} chips"
        doppler = f"{record[f'{name}_doppler']:.4g} tone spacings"
        if chip_duration is not None:
            delay = format_quantity(record[f"{name}_delay_s"], "s", 5)
            doppler = format_quantity(record[f"{name}_doppler_hz"], "Hz", 4)
        return f"{level:.2f} dB at a delay of {delay}" + f", Doppler {doppler}" * bool(
            found.max_doppler
        )

    integrated = found.integrated_sidelobe_db
    shown = [
        ("Label", found.label),
        ("Peak sidelobe", lobe("peak")),
        ("Far sidelobe", lobe("far")),
        ("Integrated", "none" if integrated is None else f"{integrated:.2f} dB, at zero Doppler"),
    ]
    emit(style, columns_of(found), [found], lambda _: facts(shown))


def correlate(
    first: Annotated[str, typer.Argument(metavar="A", help=ARRAY_HELP)],
    second: Annotated[str, typer.Argument(metavar="B", help="Another array of the same order.")],
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """The cross-correlation of two arrays: its peak, where, and its origin value."""
    found = catalogue.correlate(first, second, db=db, reporter=TERMINAL)
    others = f", and at {counted(found.peak_count - 1, 'other shift')}" * (found.peak_count > 1)
    shown = [
        ("A", found.label),
        ("B", found.other_label),
        ("Peak", found.peak),
        ("Where", f"time shift v = {found.v}, frequency shift u = {found.u}{others}"),
        ("At the origin", found.at_origin),
    ]
    emit(style, columns_of(found), [found], lambda _: facts(shown))


def waveform(
    array: ArrayArgument,
    chip_duration: Annotated[str, ChipDuration],
    sample_rate: Annotated[
        str | None, typer.Option(metavar="FREQ", help="Such as 64e6 or 64MHz. -o needs it.")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .sigmf-meta, .sigmf, .cf32, .npy, .mat or .wav.",
        ),
    ] = None,
    spacing: Spacing = None,
    carrier: Annotated[
        str | None, typer.Option(metavar="FREQ", help="The centre. WAV needs it; SigMF records it.")
    ] = None,
    schedule: Annotated[
        bool, typer.Option("--schedule", help="Print the hop schedule in seconds and hertz.")
    ] = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Phase-continuous samples of an array, and its figures.

    The tones are centred on zero, with the lowest for frequency 1.
    """
    made = catalogue.waveform(
        array,
        chip_duration,
        sample_rate,
        output,
        spacing=spacing,
        carrier=carrier,
        db=db,
        reporter=TERMINAL,
    )
    shown = [
        ("Label", made.label),
        ("Duration", format_quantity(made.duration_s, "s")),
        ("Bandwidth", format_quantity(made.bandwidth_hz, "Hz")),
        ("Time-bandwidth product", f"{made.time_bandwidth_product:.10g}"),
        ("Tone spacing", format_quantity(made.spacing_hz, "Hz")),
        ("Largest hop", format_quantity(made.max_hop_hz, "Hz")),
        ("Samples", made.samples and f"{made.samples:,}"),
        ("Written", ", ".join(made.files) or None),
    ]
    if style == Format.TABLE:
        facts(shown)
        print(end="\n" * schedule)
    if schedule:
        emit(style, columns_of(made.schedule[0]), made.schedule)
    elif style != Format.TABLE:
        emit(style, columns_of(made, "schedule"), [made])


def plot(
    array: ArrayArgument,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf.")
    ],
    other: Annotated[
        str | None,
        typer.Argument(metavar="OTHER", help="A second array, for the cross surfaces."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="dots, correlation, ambiguity or cuts. Default: dots, or correlation with OTHER.",
        ),
    ] = None,
    chip_duration: Annotated[str | None, ChipDuration] = None,
    spacing: Spacing = None,
    db: Db = None,
) -> None:
    """Draw an array's dots, correlation surface, ambiguity function or its cuts."""
    catalogue.plot(
        array,
        output,
        other=other,
        kind=kind,
        chip_duration=chip_duration,
        spacing=spacing,
        db=db,
        reporter=TERMINAL,
    )
    TERMINAL.note(f"Wrote {output}.")
