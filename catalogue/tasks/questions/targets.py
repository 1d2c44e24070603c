"""Checking the arguments that describe moving targets."""

from fractions import Fraction
from math import atanh, inf, tanh
from typing import Any, NamedTuple

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.motion import AT_REST, Motion
from catalogue.maths.signals.shapes import PulseShape
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.tasks.questions import shapes
from catalogue.units import Quantity, at_least, parse_quantity, parse_speed
from catalogue.wording import listed

MEDIA = {"water": 1500.0, "air": 343.0, "radio": 299_792_458.0}
# The largest speed as a share of the wave's. There an echo is half or twice the pulse's length.
_FASTEST = 1 / 3
_SLOWEST_MEDIUM = 1


class MotionArguments(NamedTuple):
    """The arguments that describe motion, as they were given."""

    max_doppler: Quantity | None = None
    max_speed: Quantity | None = None
    medium: Quantity | None = None
    carrier: Quantity | None = None

    @property
    def first_given(self) -> str | None:
        """The name of the first argument that is given."""
        return next((name for name, value in self._asdict().items() if value is not None), None)


class Targets(NamedTuple):
    """The checked description of the targets.

    `motion` is in chips, `chip` in seconds, `carrier` in hertz, and `medium` and `max_speed` in
    m/s.
    """

    motion: Motion = AT_REST
    chip: Fraction | None = None
    carrier: Fraction | None = None
    medium: float | None = None
    max_speed: float | None = None

    @property
    def has_speeds(self) -> bool:
        """Whether enough is known to convert a Doppler shift to a speed."""
        return bool(self.chip and self.carrier and self.medium)

    @property
    def window_name(self) -> str:
        """The parameter that sets the range of Doppler shifts, marked for a message."""
        return named("max_doppler" if self.max_speed is None else "max_speed")

    @property
    def in_the_medium(self) -> Motion:
        """The motion including the echo's stretch, if the chip, carrier and medium are known.

        This holds even if the user asked only for a plain shift.
        """
        cycles = float(self.chip * self.carrier) if self.chip and self.carrier else inf
        return Motion(self.motion.window, cycles if self.medium else inf)

    def for_a_surface(self, shape: PulseShape) -> Motion:
        """Return the motion to draw. An axis of speeds covers one tone spacing by default."""
        if self.motion.window or not self.has_speeds:
            return self.motion
        carrier = self.in_the_medium.carrier
        return Motion(min(float(shape.spacing), carrier / 2), carrier)

    def speed(self, doppler: float) -> float:
        """Convert a Doppler shift, as a Response counts it, to a closing speed in m/s."""
        assert self.medium
        return 0 - self.medium * tanh(doppler / self.in_the_medium.carrier / 2)

    def doppler(self, speed: float) -> float:
        """The inverse of `speed`."""
        assert self.medium
        return 0 - 2 * self.in_the_medium.carrier * atanh(speed / self.medium)

    def metres(self, delay: float) -> float:
        """Convert a delay in chips to a range in metres. The pulse travels out and back."""
        assert self.medium
        assert self.chip
        return self.medium * delay * float(self.chip) / 2

    def max_doppler(self, shape: PulseShape) -> float:
        """Return the largest Doppler shift in tone spacings, with rounding noise removed."""
        return float(f"{self.motion.window / float(shape.spacing):.15g}")

    def described(self, shape: PulseShape) -> dict[str, Any]:
        """Describe the motion in the form of `Claim.given`. It is empty for a target at rest."""
        if not self.motion.window:
            return {}
        if self.max_speed is None:
            return {"max_doppler": self.max_doppler(shape)}
        given = self.max_speed, self.medium, self.carrier, self.chip
        names = "max_speed", "medium", "carrier", "chip_duration"
        return {name: float(value or 0) for name, value in zip(names, given, strict=True)}

    def check_band(self, shape: PulseShape, f: Ints) -> None:
        """Refuse a carrier that is too low for this pulse."""
        if self.carrier and self.chip:
            lowest = shape.bandwidth(f) / self.chip / 2
            if self.carrier < lowest:
                raise InputError(
                    f"the band would reach below 0 Hz: {named('carrier')} needs "
                    f"{at_least(lowest, 'Hz')}"
                )


def targets_of(
    moving: MotionArguments, shape: PulseShape, chip: Fraction | None, reporter: Reporter
) -> Targets:
    """Build the Targets, and refuse missing or conflicting arguments."""
    max_doppler, max_speed, medium, carrier = moving
    window = 0.0
    if max_doppler is not None:
        window = shapes.doppler_window(max_doppler, shape.spacing, chip, reporter)
    hertz = None if carrier is None else parse_quantity(carrier, "Hz", named("carrier"))
    targets = Targets(Motion(window), chip, hertz, None if medium is None else _medium(medium))
    if max_speed is None:
        if medium is not None and chip is None:
            raise InputError(
                f"{named('medium')} needs {named('chip_duration')}, such as 10ms",
                parameter="chip_duration",
            )
        if window and targets.has_speeds:
            same_targets = named("max_speed", f"{abs(targets.speed(window)):.3g}m/s")
            reporter.warn(
                f"{named('max_doppler')} is a plain shift, which leaves out how motion stretches "
                f"the echo. To include that, give {same_targets} in its place."
            )
        return targets
    if window:
        raise InputError(f"give either {named('max_speed')} or {named('max_doppler')}, not both")
    if (fastest := speed_of("max_speed", max_speed, targets)) < 0:
        raise InputError(f"{named('max_speed')} counts either way, so give it without a sign")
    motion = targets.in_the_medium._replace(window=abs(targets.doppler(fastest)))
    return targets._replace(motion=motion, max_speed=fastest)


def speed_of(name: str, value: Quantity, targets: Targets) -> float:
    """Return a target's speed in m/s. Refuse it if too little is known to compute its echo."""
    if (speed := parse_speed(value)) is None:
        raise InputError(
            f"{named(name)} is a speed such as 2m/s, 30km/h or 5kn, not {str(value)[:60]!r}"
        )
    needed = {"chip_duration": targets.chip, "carrier": targets.carrier, "medium": targets.medium}
    if missing := [own for own, given in needed.items() if given is None]:
        raise InputError(
            f"{named(name)} needs {listed(list(map(named, missing)))}, since the echo of a moving "
            "target depends on the pulse's length, its frequency and the speed of the wave",
            parameter=missing[0],
        )
    assert targets.medium
    if abs(speed) > (limit := _FASTEST * targets.medium):
        raise InputError(
            f"{named(name)} is {abs(speed):,.6g} m/s, past the limit of {limit:,.4g} m/s, which is "
            f"a third of the wave's speed: check the units and {named('medium')}"
        )
    return speed


def _medium(value: Quantity) -> float:
    speed = MEDIA.get(str(value).strip().lower()) or parse_speed(value)
    if speed is None or not _SLOWEST_MEDIUM <= speed <= 1.01 * MEDIA["radio"]:
        raise InputError(
            f"{named('medium')} must be {', '.join(MEDIA)}, or a speed from 1 m/s to that of "
            f"light, such as 1480m/s, not {str(value)[:60]!r}"
        )
    return speed
