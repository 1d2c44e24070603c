"""Asking the same question of each order of a range, in parallel."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from catalogue.errors import NotFoundError
from catalogue.reporting import Reporter
from catalogue.tasks.running.pool import local_pool

T = TypeVar("T")


class _Warnings(Reporter):
    def __init__(self) -> None:
        self.messages: list[str] = []

    def note(self, message: str) -> None:
        pass

    def warn(self, message: str) -> None:
        self.messages.append(message)


def _ask(question: Callable[..., T], n: int) -> tuple[int, T | None, list[str]]:
    warnings = _Warnings()
    try:
        return n, question(n, reporter=warnings), warnings.messages
    except NotFoundError as refusal:
        return n, None, [f"Order {n} was passed over. {refusal.wording}"]


def each_order(
    question: Callable[..., T], orders: Sequence[int], jobs: int, reporter: Reporter
) -> dict[int, T]:
    """Return the answers by order. An order that has no answer is left out with a warning."""
    answers: dict[int, T] = {}
    with local_pool(min(jobs, len(orders))) as mapper:
        reporter.progress("Going through the orders", 0, len(orders))
        for done, (n, answer, warnings) in enumerate(mapper(partial(_ask, question), orders), 1):
            for message in warnings:
                reporter.warn(message)
            if answer is not None:
                answers[n] = answer
            reporter.progress(f"Finished order {n}", done, len(orders))
    return dict(sorted(answers.items()))
