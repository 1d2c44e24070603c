"""Time limits as amounts of work, so that a seed always gives the same answer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# A step is about a nanosecond of a current processor. Planning for fewer than that leaves slower
# machines time to finish the same work, and so to give the same answer.
STEPS_PER_SECOND = 550_000_000


class Allowance:
    """The work that a time limit buys, with the clock as a backstop. `used` seconds are gone."""

    def __init__(
        self, seconds: float, used: float, progress: Callable[[float, float], None]
    ) -> None:
        self.total, self.spent = seconds * STEPS_PER_SECOND, 0.0
        self._until, self.ran_out_of_time = self.total, False
        self._deadline, self._progress = time.monotonic() + seconds - used, progress

    def spend(self, steps: float) -> None:
        self.spent += steps
        self.ran_out_of_time = time.monotonic() > self._deadline
        self._progress(min(self.spent, self.total), self.total)

    @contextmanager
    def only(self, steps: float) -> Iterator[None]:
        """Within this, so many steps are `left`, whatever was spent before. The clock holds."""
        outer, self._until = self._until, self.spent + steps
        try:
            yield
        finally:
            self._until = outer

    @property
    def left(self) -> float:
        return 0 if self.ran_out_of_time else max(0, self._until - self.spent)
