"""A stream of samples, with the metadata that its file needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from catalogue.files.writing.sample_types import CF32, SampleType
from catalogue.maths.signals.moving_streams import Bank, Echo
from catalogue.maths.signals.streams import ReceiveFilter, Train

Stream: TypeAlias = Train | ReceiveFilter | Echo | Bank

_CONTENTS = {ReceiveFilter: "filter", Echo: "echo", Bank: "bank"}


@dataclass(frozen=True)
class Recording:
    """Pulses, their echo or their filters, with the label and carrier if there are any.

    `shifts` holds the Doppler shift in hertz of the echo, or of each row of a bank. If the `medium`
    is known, `speeds` holds the speeds too. Both are positive for a closing target.
    """

    stream: Stream
    label: str | None
    carrier: Fraction | None
    shifts: Sequence[float] = ()
    speeds: Sequence[float] = ()
    medium: float | None = None
    sample_type: SampleType = CF32

    @property
    def scale(self) -> float:
        """The stored number that stands for amplitude 1. Only an echo can be stronger than 1."""
        return self.sample_type.scale(self.stream.amplitude if isinstance(self.stream, Echo) else 1)

    @property
    def size(self) -> int:
        """The size of the samples in bytes."""
        return self.stream.samples * self.sample_type.size

    @property
    def shape(self) -> tuple[int, ...]:
        """The NumPy shape of the samples."""
        if isinstance(self.stream, Bank):
            return len(self.stream.dopplers), self.stream.taps
        return (self.stream.samples,)

    @property
    def particulars(self) -> dict[str, Any]:
        """The metadata that a single plain pulse lacks, named as in the SigMF extension."""
        stream, shape = self.stream, self.stream.signal.shape
        known: dict[str, Any] = {
            "smoothing": shape.smoothing,
            "ramp": shape.ramp,
            "chirp": float(stream.signal.chirp),
            "weighting": shape.window and str(shape.window),
            "content": _CONTENTS.get(type(stream)),
            "doppler_shifts": list(self.shifts),
            "speeds": list(self.speeds),
            "medium": self.medium,
            "scale": self.sample_type.full_scale and self.scale,
        }
        train = stream.train if isinstance(stream, Echo) else stream
        if isinstance(train, Train) and train.period:
            known |= {"pulses": train.pulses, "period": float(train.period)}
        given = {name: value for name, value in known.items() if value}
        return given | {"lead": stream.lead} if isinstance(stream, Echo | Bank) else given
