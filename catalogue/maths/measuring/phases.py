"""Timing the phases of building a field, in processor time."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import process_time

_SECONDS: ContextVar[dict[str, float] | None] = ContextVar("seconds", default=None)
_OUTER_PHASE: ContextVar[str | None] = ContextVar("outer phase", default=None)


@contextmanager
def timing() -> Iterator[dict[str, float]]:
    """Collect the seconds that each phase takes within the block."""
    token = _SECONDS.set(seconds := defaultdict[str, float](float))
    try:
        yield seconds
    finally:
        _SECONDS.reset(token)


@contextmanager
def phase(name: str) -> Iterator[None]:
    """Count a step's time under this name, without the time of any phase inside the step."""
    outer, token, started = _OUTER_PHASE.get(), _OUTER_PHASE.set(name), process_time()
    try:
        yield
    finally:
        _OUTER_PHASE.reset(token)
    if (seconds := _SECONDS.get()) is not None:
        spent = process_time() - started
        seconds[name] += spent
        if outer:
            seconds[outer] -= spent
