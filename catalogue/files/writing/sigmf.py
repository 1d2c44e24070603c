"""The metadata of a SigMF recording. docs/costas.sigmf-ext.md defines our extension."""

import json
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from catalogue.errors import InputError
from catalogue.files.writing.recordings import Recording
from catalogue.maths.signals.moving_streams import Bank, Echo
from catalogue.maths.signals.streams import ReceiveFilter
from catalogue.version import __version__

_MOST_HERTZ = 10**12
_DESCRIPTIONS = {
    "filter": ": its receive filter",
    "bank": ": its bank of receive filters",
    "echo": ": its echo from a moving target",
}


def check(recording: Recording) -> None:
    """Refuse what the format cannot hold."""
    highest = (recording.carrier or 0) + recording.stream.signal.bandwidth / 2
    if max(recording.stream.rate, highest) > _MOST_HERTZ:
        raise InputError(
            "SigMF allows no sample rate or frequency above 1 THz: check the units, or write .cf32"
        )


def metadata(recording: Recording, sha512: str) -> bytes:
    """Return the .sigmf-meta file.

    It names the oldest version of our extension that has its fields.
    """
    signal, particulars = recording.stream.signal, recording.particulars
    version = "1.1.0" if particulars or not recording.label else "1.0.0"
    if recording.shifts or "scale" in particulars:
        version = "1.2.0"
    what = f"Costas waveform {recording.label}" if recording.label else "Frequency-hopped waveform"
    content = {
        "global": {
            "core:datatype": recording.sample_type.sigmf_name,
            "core:sample_rate": float(recording.stream.rate),
            "core:version": "1.2.0",
            "core:sha512": sha512,
            "core:description": what + _DESCRIPTIONS.get(particulars.get("content", ""), ""),
            "core:recorder": f"costas-catalogue {__version__}",
            "core:extensions": [{"name": "costas", "version": version, "optional": True}],
            **({"costas:label": recording.label} if recording.label else {}),
            "costas:permutation": list(signal.permutation),
            "costas:chip_duration": float(signal.chip),
            "costas:spacing": float(signal.spacing),
            **{f"costas:{name}": value for name, value in particulars.items()},
        },
        "captures": [{"core:sample_start": 0, "core:frequency": float(recording.carrier or 0)}],
        "annotations": list(_annotations(recording)),
    }
    return json.dumps(content, indent=2).encode() + b"\n"


def _annotations(recording: Recording) -> Iterator[dict[str, Any]]:
    """Yield an annotation for each filter, echo, pulse of a train, or chip of a single pulse."""
    stream, signal, centre = recording.stream, recording.stream.signal, recording.carrier or 0
    if isinstance(stream, ReceiveFilter):
        yield _annotation(range(stream.samples), centre, signal.bandwidth, "filter")
    elif isinstance(stream, Bank):
        for row in range(len(stream.dopplers)):
            span = range(row * stream.taps, (row + 1) * stream.taps)
            yield _moving(recording, row, span, "filter")
    elif isinstance(stream, Echo):
        for index in range(stream.train.pulses):
            yield _moving(recording, 0, stream.span(index), "echo")
    elif stream.period:
        for index in range(stream.pulses):
            yield _annotation(stream.span(index), centre, signal.bandwidth, f"pulse {index + 1}")
    else:
        width = signal.chirp + 1 / signal.chip
        for index, tone in enumerate(signal.tones):
            span = range(*(signal.first_sample(edge, stream.rate) for edge in (index, index + 1)))
            yield _annotation(span, centre + tone, width, f"tone {signal.permutation[index]}")


def _moving(recording: Recording, row: int, span: range, what: str) -> dict[str, Any]:
    shift, width = recording.shifts[row], float(recording.stream.signal.bandwidth)
    own, label = {"costas:doppler_shift": shift}, f"{what} at {shift:+.6g} Hz"
    if recording.speeds:
        own["costas:speed"] = recording.speeds[row]
        label = f"{what} at {recording.speeds[row]:+.6g} m/s"
    if recording.carrier and recording.speeds:
        width *= 1 + shift / recording.carrier
    return _annotation(span, (recording.carrier or 0) + shift, width, label) | own


def _annotation(
    span: range, centre: Fraction | float, width: Fraction | float, label: str
) -> dict[str, Any]:
    return {
        "core:sample_start": span.start,
        "core:sample_count": len(span),
        "core:freq_lower_edge": float(centre - width / 2),
        "core:freq_upper_edge": float(centre + width / 2),
        "core:label": label,
    }
