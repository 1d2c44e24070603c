"""Checking the names and sample types of the files that `waveform` writes."""

import os
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.files.writing.recordings import Recording
from catalogue.files.writing.sample_types import CF32, SAMPLE_TYPES, WAV, SampleType
from catalogue.files.writing.signal_formats import files_of, sample_type_of, signal_format
from catalogue.limits import check_range
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.tasks.questions.transmissions import Sending, Transmission, check_samples
from catalogue.tasks.questions.values import FilePath
from catalogue.wording import byte_size

_PLACEHOLDER = re.compile(r"\{label\}|\{index(?::0([1-9])d?)?\}")
_LEAST_FULL_SCALE = 2


class Destination(NamedTuple):
    """A file's name, which may hold {label} and {index}, and the type of its samples."""

    name: Path
    sample_type: SampleType

    def path(self, index: int, label: str | None) -> Path:
        """Return the path for one array. `index` counts from 1."""

        def filled(found: re.Match[str]) -> str:
            if found[0] != "{label}":
                return str(index).zfill(int(found[1] or 0))
            if label is None:
                raise InputError(
                    f"pattern {index} is not a Costas array, and so has no label: put {{index}} in "
                    f"place of {{label}} in {self.name}"
                )
            return label

        return Path(_PLACEHOLDER.sub(filled, str(self.name)))


class SignalFiles(NamedTuple):
    """The destination of the pulses, and the destination of their filters."""

    output: Destination | None
    filter: Destination | None

    @property
    def is_real(self) -> bool:
        """Whether a file holds the real signal on its carrier."""
        return any(own and own.sample_type.name == WAV.name for own in self)

    def recordings(self, all_sent: list[Transmission]) -> dict[Path, Recording]:
        """Return the recording for each path. Refuse two with one path, or a disk with no room."""
        found: dict[Path, Recording] = {}
        owners: dict[str, str] = {}
        for index, sent in enumerate(all_sent, 1):
            for role, own, made in zip(self._fields, self, (sent.pulse, sent.filter), strict=True):
                if own:
                    path = own.path(index, sent.label)
                    _claim(path, role, own, owners)
                    found[path] = replace(made(), sample_type=own.sample_type)
                    check_samples(found[path])
        _check_room(found)
        return found


def _claim(path: Path, role: str, own: Destination, owners: dict[str, str]) -> None:
    for file in (os.path.normcase(os.path.realpath(file)) for file in files_of(path)):
        if owners.get(file) == role:
            either = "" if "{label}" in str(own.name) else "{label} or "
            raise InputError(
                f"several arrays would be written to {path}: put {either}{{index}} in the name "
                f"that {named(role)} gives"
            )
        if file in owners:
            raise InputError(
                f"{named('output')} and {named('filter')} name the same file: give each its own"
            )
        owners[file] = role


def _check_room(recordings: dict[Path, Recording]) -> None:
    sizes = Counter[Path]()
    for path, recording in recordings.items():
        sizes[path.parent] += recording.size
        if os.path.isdir(path.parent) and shutil.disk_usage(path.parent).free < sizes[path.parent]:
            raise InputError(f"the disk of {path} has no room for {byte_size(sizes[path.parent])}")


def signal_files_of(
    output: FilePath | None,
    filter: FilePath | None,
    sample_type: str | None,
    full_scale: int | None,
    sending: Sending,
    reporter: Reporter,
) -> SignalFiles:
    """Build the SignalFiles, and refuse a format that cannot hold the signal."""
    for name, value in (("sample_type", sample_type), ("full_scale", full_scale)):
        if value is not None and output is None:
            raise InputError(
                f"{named(name)} belongs to {named('output')}: a filter stays in floats"
            )
    files = SignalFiles(
        None if output is None else _output(_expanded(output), sample_type, full_scale),
        None if filter is None else _filter(_expanded(filter), sending),
    )
    if files.is_real and not sending.targets.carrier:
        raise InputError(f"a WAV file holds a real signal: give {named('carrier')}, such as 12kHz")
    if any(files) and not sending.rate:
        raise InputError(f"writing samples needs {named('sample_rate')}, such as 64MHz")
    _tell_what_is_left_out(files, sending, reporter)
    return files


def _expanded(name: FilePath) -> Path:
    return Path(os.path.expanduser(name))


def _output(path: Path, asked: str | None, full_scale: int | None) -> Destination:
    kind = sample_type_of(path)
    if asked is not None:
        if (wanted := SAMPLE_TYPES.get(asked.strip().lower().removesuffix("_le"))) is None:
            raise InputError(f"{named('sample_type')} is cf32, ci16 or ci8, not {asked[:60]!r}")
        if kind and kind.name != wanted.name:
            raise InputError(
                f"{named('sample_type', asked)} does not go with a {path.suffix} file: end "
                f"{named('output')} in .{wanted.name}, .sigmf-meta or .sigmf"
            )
        kind = min(kind or wanted, wanted, key=lambda own: own.full_scale or 0)
    if kind is None and signal_format(path) == "raw":
        raise InputError(
            f"the name {path.name!r} does not tell the format: end it in .cf32, .ci16 or "
            f".ci8, or add {named('sample_type')}"
        )
    kind = kind or CF32
    if full_scale is None:
        return Destination(path, kind)
    if kind.full_scale is None:
        raise InputError(
            f"{named('full_scale')} is for whole numbers, and {path.name} would hold floats: "
            f"end it in .ci16 or .ci8, or give SigMF a {named('sample_type')}"
        )
    check_range(named("full_scale"), full_scale, _LEAST_FULL_SCALE, kind.full_scale)
    return Destination(path, kind._replace(full_scale=full_scale))


def _filter(path: Path, sending: Sending) -> Destination:
    kind = sample_type_of(path)
    is_unnamed = kind is None and signal_format(path) == "raw"
    if is_unnamed or kind not in (None, CF32, WAV):
        raise InputError(
            f"a filter stays in floats: end {named('filter')} in .cf32, .npy, .mat or .sigmf-meta"
        )
    if kind == WAV and sending.has_bank:
        raise InputError(
            f"a WAV file cannot hold a bank: end {named('filter')} in .npy, .mat, .sigmf or .cf32"
        )
    return Destination(path, kind or CF32)


def _tell_what_is_left_out(files: SignalFiles, sending: Sending, reporter: Reporter) -> None:
    if sending.targets.carrier and not sending.targets.medium:
        paths = [own.name for own in files if own]
        bare = {
            path.suffix.lower() for path in paths if signal_format(path) not in ("sigmf", "wav")
        }
        for suffix in sorted(bare):
            reporter.warn(
                f"A {suffix} file holds baseband samples and does not record the carrier."
            )
    if not files.filter and sending.has_bank and sending.speed is None:
        reporter.note(
            f"Motion does not change the pulse. Add {named('filter')} to write the bank of filters."
        )
    elif not files.filter and sending.shape.window:
        reporter.note(
            f"{named('weighting')} does not change the pulse. Add {named('filter')} to write "
            "the weighted filter."
        )
