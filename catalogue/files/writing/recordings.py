"""A stream of samples, with what a file says about it."""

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
    """Pulses, their echo or their filters, with any label and any carrier.

    An echo, and each row of a bank, has its Doppler shift in `shifts`, in hertz. If the `medium` is
    known it also has its speed in `speeds`. Both are positive for a closing target.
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
        """The number that stands for an amplitude of 1. Only an echo can be stronger than that."""
        return self.sample_type.scale(self.stream.amplitude if isinstance(self.stream, Echo) else 1)

    @property
    def size(self) -> int:
        """The bytes of its samples."""
        return self.stream.samples * self.sample_type.size

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the samples, as NumPy has it."""
        if isinstance(self.stream, Bank):
            return len(self.stream.dopplers), self.stream.taps
        return (self.stream.samples,)

    @property
    def particulars(self) -> dict[str, Any]:
        """What sets it apart from one plain pulse, named as in the SigMF extension."""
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
