"""Writing a sampled signal: SigMF, raw pairs of numbers, .npy, .mat or WAV."""

import hashlib
import io
import os
import tarfile
import wave
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

import numpy as np

from catalogue.errors import InputError
from catalogue.files.writing import matlab, sigmf
from catalogue.files.writing.atomic import Drafts
from catalogue.files.writing.npy import write_npy_header
from catalogue.files.writing.recordings import Recording
from catalogue.files.writing.sample_types import CF32, SAMPLE_TYPES, WAV, SampleType
from catalogue.maths.signals.moving_streams import Bank
from catalogue.maths.signals.tones import Samples

_CONTAINERS = ("sigmf-meta", "sigmf-data", "sigmf", "npy", "mat", "wav")
_OF_ANY_TYPE = ("bin", "dat", "iq", "raw")

LabelledProgress = Callable[[str, float, float], None]
SampleSource = Callable[..., Iterator[Samples]]


def signal_format(path: Path) -> str:
    """The format that the extension asks for: sigmf, raw, npy, mat or wav."""
    extension = path.suffix.lower()[1:]
    if extension in SAMPLE_TYPES or extension in _OF_ANY_TYPE:
        return "raw"
    if extension not in _CONTAINERS:
        known = ", ".join(f".{name}" for name in ("cf32", "ci16", "ci8", *_CONTAINERS))
        raise InputError(f"the name {path.name!r} does not tell the format: end it in {known}")
    return extension.partition("-")[0]


def sample_type_of(path: Path) -> SampleType | None:
    """Return the sample type of an extension, or None for SigMF and .bin, which allow several."""
    by_format = {"npy": CF32, "mat": CF32, "wav": WAV}
    return SAMPLE_TYPES.get(path.suffix.lower()[1:]) or by_format.get(signal_format(path))


def files_of(path: Path) -> list[Path]:
    """The files that a recording of this name consists of."""
    if path.suffix.lower() in (".sigmf-meta", ".sigmf-data"):
        return [path.with_suffix(".sigmf-meta"), path.with_suffix(".sigmf-data")]
    return [path]


def write_signals(recordings: Mapping[Path, Recording], progress: LabelledProgress) -> None:
    """Write all the recordings or none."""
    for path, recording in recordings.items():
        if signal_format(path) == "sigmf":
            sigmf.check(recording)
        if not os.path.isdir(path.parent):
            raise InputError(f"{path} cannot be written: its folder does not exist")
    files = [file for path in recordings for file in files_of(path)]
    done, total = 0, sum(recording.stream.samples for recording in recordings.values())

    def advance(name: str, before: int, samples: int) -> None:
        progress(f"Writing {name}", before + samples, total)

    try:
        with Drafts() as drafts:
            for path, recording in recordings.items():
                blocks = partial(_blocks, recording, partial(advance, path.name, done))
                _write(drafts, path, recording, blocks)
                done += recording.stream.samples
    except BrokenPipeError:
        if len(files) == 1:  # the reader closed the pipe on purpose, and no other file is lost
            raise
        raise InputError(
            f"the pipe for {path} was closed before its end, so no file was written. "
            "Read it to the end, or write the other files with a command of their own"
        ) from None


def _blocks(
    recording: Recording, advance: Callable[[int], None], carrier: Fraction | int = 0
) -> Iterator[Samples]:
    done = 0
    for block in recording.stream.blocks(carrier):
        yield block
        advance(done := done + len(block))


def _write(drafts: Drafts, path: Path, recording: Recording, blocks: SampleSource) -> None:
    kind, files = signal_format(path), files_of(path)
    if len(files) == 2:
        with drafts.open(files[1]) as data:
            digest = _write_raw(data, recording, blocks)
        with drafts.open(files[0]) as meta:
            meta.write(sigmf.metadata(recording, digest))
        return
    with drafts.open(path) as out:
        if kind == "sigmf":
            _write_archive(out, path, recording, blocks)
        elif kind == "mat":
            _write_mat(out, recording, blocks)
        elif kind == "wav":
            _write_wav(out, recording, blocks)
        else:
            if kind == "npy":
                write_npy_header(out, "<c8", recording.shape)
            _write_raw(out, recording, blocks)


def _write_raw(out: IO[bytes], recording: Recording, blocks: SampleSource) -> str:
    """Write the samples, and return their SHA-512."""
    digest = hashlib.sha512()
    for block in blocks():
        out.write(data := recording.sample_type.encoded(block, recording.scale))
        digest.update(data)
    return digest.hexdigest()


def _write_archive(out: IO[bytes], path: Path, recording: Recording, blocks: SampleSource) -> None:
    with TemporaryFile() as data, tarfile.open(fileobj=out, mode="w|") as archive:
        meta = io.BytesIO(sigmf.metadata(recording, _write_raw(data, recording, blocks)))
        for kind, content in (("meta", meta), ("data", data)):
            member = tarfile.TarInfo(f"{path.stem}/{path.stem}.sigmf-{kind}")
            member.size = content.seek(0, io.SEEK_END)
            content.seek(0)
            archive.addfile(member, content)


def _write_mat(out: IO[bytes], recording: Recording, blocks: SampleSource) -> None:
    stream, signal = recording.stream, recording.stream.signal
    shape = stream.samples, 1
    if isinstance(stream, Bank):
        shape, blocks = (len(stream.dopplers), stream.taps), stream.blocks_by_column
    real, imaginary = (block.real for block in blocks()), (block.imag for block in blocks())
    matlab.write_header(out)
    matlab.write_variable(out, "samples", shape, "f4", real, imaginary)
    variables: dict[str, Any] = {
        "sample_rate": float(stream.rate),
        "chip_duration": float(signal.chip),
        "spacing": float(signal.spacing),
        "permutation": signal.permutation,
        "label": recording.label or "",
    }
    for name, value in (variables | recording.particulars).items():
        is_text = isinstance(value, str)
        values = np.atleast_1d(list(value.encode()) if is_text else value)
        matlab.write_variable(out, name, (1, len(values)), "u2" if is_text else "f8", [values])


def _write_wav(out: IO[bytes], recording: Recording, blocks: SampleSource) -> None:
    stream = recording.stream
    with wave.open(out, "wb") as sound:
        sound.setparams((1, 2, int(stream.rate), stream.samples, "NONE", ""))
        for block in blocks(recording.carrier or 0):
            sound.writeframesraw(recording.sample_type.encoded(block, recording.scale))
