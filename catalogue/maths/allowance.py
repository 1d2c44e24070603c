"""Time limits measured in steps of work, so that a seed always gives the same answer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# A step takes about a nanosecond on a current processor. We plan for fewer steps than fit in a
# second, so that slower machines can finish the same work and give the same answer.
STEPS_PER_SECOND = 550_000_000


class Allowance:
    """The steps of work that a time limit allows.

    The clock also ends the work if it runs out first.

    `used` is the number of seconds that are already gone.
    """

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
        """Allow exactly this many more steps within the block.

        The clock's deadline still applies.
        """
        outer, self._until = self._until, self.spent + steps
        try:
            yield
        finally:
            self._until = outer

    @property
    def left(self) -> float:
        return 0 if self.ran_out_of_time else max(0, self._until - self.spent)
