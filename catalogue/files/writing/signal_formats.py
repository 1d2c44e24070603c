"""Writing a sampled signal: SigMF, raw complex floats, .npy, .mat or WAV."""

import hashlib
import io
import json
import tarfile
import wave
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np

from catalogue.errors import InputError
from catalogue.files.writing import matlab
from catalogue.files.writing.atomic import replacing
from catalogue.files.writing.npy import write_npy_header
from catalogue.maths.signals.tones import Signal
from catalogue.version import __version__

_EXTENSIONS = (".sigmf-meta", ".sigmf-data", ".sigmf", ".cf32", ".npy", ".mat", ".wav")
_SIGMF_MOST_HERTZ = 10**12
_WAV_AMPLITUDE = 29_490  # 0.9 of full scale: resampling may overshoot between samples


@dataclass(frozen=True)
class Recording:
    """A signal with its label, its sample rate, and any carrier."""

    signal: Signal
    label: str
    rate: Fraction
    carrier: Fraction | None

    @property
    def samples(self) -> int:
        return self.signal.first_sample(len(self.signal.permutation), self.rate)


def signal_format(path: Path) -> str:
    """The format that the extension asks for: sigmf, cf32, npy, mat or wav."""
    if path.suffix.lower() not in _EXTENSIONS:
        raise InputError(
            f"cannot tell a format from {path.name!r}: end it in {', '.join(_EXTENSIONS)}"
        )
    return path.suffix.lower()[1:].partition("-")[0]


def write_signal(path: Path, recording: Recording) -> list[Path]:
    """Write the recording; returns the files made."""
    kind = signal_format(path)
    highest = max(recording.rate, (recording.carrier or 0) + recording.signal.bandwidth / 2)
    if kind == "sigmf" and highest > _SIGMF_MOST_HERTZ:
        raise InputError(
            "SigMF allows no sample rate or frequency above 1 THz: check the units, or write .cf32"
        )
    if kind == "sigmf" and path.suffix.lower() != ".sigmf":
        meta, data = path.with_suffix(".sigmf-meta"), path.with_suffix(".sigmf-data")
        with replacing(meta) as meta_file, replacing(data) as data_file:
            meta_file.write(_sigmf_metadata(recording, _write_raw(data_file, recording)))
            meta_file.flush()  # so that a full disk shows before the data replaces anything
        return [meta, data]
    with replacing(path) as out:
        if kind == "sigmf":
            _write_archive(out, path, recording)
        elif kind == "mat":
            _write_mat(out, recording)
        elif kind == "wav":
            _write_wav(out, recording)
        else:
            if kind == "npy":
                write_npy_header(out, "<c8", (recording.samples,))
            _write_raw(out, recording)
    return [path]


def _write_raw(out: IO[bytes], recording: Recording) -> str:
    """Returns the SHA-512 of what was written."""
    digest = hashlib.sha512()
    for block in recording.signal.blocks(recording.rate):
        out.write(data := block.astype("<c8", copy=False).tobytes())
        digest.update(data)
    return digest.hexdigest()


def _sigmf_metadata(recording: Recording, sha512: str) -> bytes:
    signal, rate, centre = recording.signal, recording.rate, recording.carrier or 0
    annotations = [
        {
            "core:sample_start": (start := signal.first_sample(index, rate)),
            "core:sample_count": signal.first_sample(index + 1, rate) - start,
            "core:freq_lower_edge": float(centre + tone - 1 / (2 * signal.chip)),
            "core:freq_upper_edge": float(centre + tone + 1 / (2 * signal.chip)),
            "core:label": f"tone {frequency}",
        }
        for index, (frequency, tone) in enumerate(
            zip(signal.permutation, signal.tones, strict=True)
        )
    ]
    metadata = {
        "global": {
            "core:datatype": "cf32_le",
            "core:sample_rate": float(rate),
            "core:version": "1.2.0",
            "core:sha512": sha512,
            "core:description": f"Costas waveform {recording.label}",
            "core:recorder": f"costas-catalogue {__version__}",
            "core:extensions": [{"name": "costas", "version": "1.0.0", "optional": True}],
            "costas:label": recording.label,
            "costas:permutation": list(signal.permutation),
            "costas:chip_duration": float(signal.chip),
            "costas:spacing": float(signal.spacing),
        },
        "captures": [{"core:sample_start": 0, "core:frequency": float(centre)}],
        "annotations": annotations,
    }
    return json.dumps(metadata, indent=2).encode() + b"\n"


def _write_archive(out: IO[bytes], path: Path, recording: Recording) -> None:
    with TemporaryFile() as data, tarfile.open(fileobj=out, mode="w|") as archive:
        meta = io.BytesIO(_sigmf_metadata(recording, _write_raw(data, recording)))
        for kind, content in (("meta", meta), ("data", data)):
            member = tarfile.TarInfo(f"{path.stem}/{path.stem}.sigmf-{kind}")
            member.size = content.seek(0, io.SEEK_END)
            content.seek(0)
            archive.addfile(member, content)


def _write_mat(out: IO[bytes], recording: Recording) -> None:
    signal, rate = recording.signal, recording.rate
    real = (block.real for block in signal.blocks(rate))
    imaginary = (block.imag for block in signal.blocks(rate))
    matlab.write_header(out)
    matlab.write_variable(out, "samples", (recording.samples, 1), "f4", real, imaginary)
    for name, dtype, values in (
        ("sample_rate", "f8", [float(rate)]),
        ("chip_duration", "f8", [float(signal.chip)]),
        ("spacing", "f8", [float(signal.spacing)]),
        ("permutation", "f8", signal.permutation),
        ("label", "u2", list(recording.label.encode())),
    ):
        matlab.write_variable(out, name, (1, len(values)), dtype, [np.array(values)])


def _write_wav(out: IO[bytes], recording: Recording) -> None:
    with wave.open(out, "wb") as sound:
        sound.setparams((1, 2, int(recording.rate), recording.samples, "NONE", ""))
        for block in recording.signal.blocks(recording.rate, recording.carrier or 0):
            sound.writeframesraw(np.rint(block.real * _WAV_AMPLITUDE).astype(np.int16).tobytes())
