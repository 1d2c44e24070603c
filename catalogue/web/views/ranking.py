"""One measured ranking of an order. Its chart, its table and its downloads all share it."""

from collections.abc import Callable
from typing import Any

import catalogue
from catalogue.errors import InputError
from catalogue.parameters import named
from catalogue.web import limits
from catalogue.web.calls import Call
from catalogue.web.page import Part
from catalogue.wording import duration

ROWS_OF_A_PAGE = 20
# How many places may be measured ahead, so that later pages need no new ranking.
_DEPTHS = (limits.ROWS, 100, 40)


def _depth_for(last_place: int, affordable: int) -> int:
    depth = max(affordable, ROWS_OF_A_PAGE)
    if last_place <= depth:
        return depth
    return min(deeper for deeper in _DEPTHS if deeper >= last_place)


class Measurement:
    """A call of `trade_off` with the keywords in `question`. The constructor checks them.

    The call always gives the front. If `last_place` is given, it also gives the first `depth`
    places. That is as many as the time allows, and at least `last_place`.
    """

    def __init__(
        self, n: int, question: dict[str, Any], last_place: int | None, db: str | None
    ) -> None:
        self._n, self._question = n, question
        # Find the deepest ranking that fits the time limit. Usually the first one tried does.
        depths = () if last_place is None else _DEPTHS
        for places in (*depths, 1):
            self.plan: catalogue.BestPlan = (
                Call("plan_best", n, **question, limit=places).run(db).value
            )
            if self.refusal is None:
                break
        self.depth = None if last_place is None else _depth_for(last_place, places)

    @property
    def refusal(self) -> InputError | None:
        """The error to show if even the first place would take too long, or else None."""
        if self.plan.expected_seconds <= limits.RANKING_SECONDS:
            return None
        return limits.PastLimit(
            f"ranking these {self.plan.arrays:,} arrays would take about "
            f"{duration(self.plan.expected_seconds)}, past a page's limit of "
            f"{limits.RANKING_SECONDS} seconds: narrow them with {named('max_hop')} or another "
            "filter"
        )

    def _part(self, pick: Callable[[catalogue.TradeOff], Any]) -> Part:
        call = Call("trade_off", self._n, **self._question, limit=self.depth)
        return Part(call, "rankings", refusal=self.refusal, pick=pick)

    def whole(self) -> Part:
        return self._part(lambda found: found)

    def places(self, offset: int, last_place: int | None) -> Part:
        """Return the part for these places of the ranking, or else for its front."""
        if self.depth is None:
            return self._part(lambda found: found.front)
        return self._part(lambda found: found.best[offset:last_place])
