"""Running one function over many arguments, in this process or in local workers.

The workers are fresh interpreters on every system, each with pipes of its own. The standard
library's process pool does not fit: it hangs if a worker is killed while it sends a large result,
and it imports the caller's script again, which API users would have to guard against.
"""

import os
import queue
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeAlias

from catalogue.errors import InputError
from catalogue.limits import MAX_JOBS, check_range
from catalogue.parameters import named
from catalogue.tasks.running.process import Worker

# Maps a function over arguments, and gives the results as they finish.
Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


def job_count(jobs: int | None, worthwhile: bool = True) -> int:
    """Return the number of processes. The default is all cores if `worthwhile`, and otherwise 1."""
    if jobs is not None:
        check_range(named("jobs"), jobs, 1, MAX_JOBS)
        return jobs
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return (cores or 1) if worthwhile else 1


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    """Refuse a number of jobs that is out of range, or that is given beside a cluster."""
    job_count(jobs)
    if jobs is not None and scheduler is not None:
        raise InputError(
            f"{named('jobs')} is for local workers: with {named('scheduler')} the cluster decides"
        )


def bounded(
    submit: Callable[[Any], Future[Any]], arguments: Iterable[Any], window: Callable[[], int]
) -> Iterator[Any]:
    """Yield the results of the calls as they finish. At most `window()` are pending at once."""
    remaining = iter(arguments)
    flying: list[Future[Any]] = []
    while flying := flying + [submit(a) for a in islice(remaining, max(0, window() - len(flying)))]:
        # Short waits let Ctrl-C through on Windows, and let `window` notice lost workers.
        if wait(flying, 0.2, FIRST_COMPLETED).done:
            oldest = next(future for future in flying if future.done())
            flying.remove(oldest)
            yield oldest.result()


@contextmanager
def local_pool(jobs: int, reads_ahead: bool = True) -> Iterator[Mapper]:
    """Give a Mapper on `jobs` processes. They start at once, and stop when the block ends.

    If `reads_ahead` is false, the Mapper takes an argument only when a worker is free for it.
    """
    if jobs <= 1:
        yield map
        return
    workers = [Worker() for _ in range(jobs)]
    idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)
    threads = ThreadPoolExecutor(jobs)

    def call(function: Callable[[Any], Any], argument: Any) -> Any:
        worker = idle.get()
        try:
            return worker.call(function, argument)
        finally:
            idle.put(worker)

    def mapper(function: Callable[[Any], Any], arguments: Iterable[Any]) -> Iterator[Any]:
        window = 2 * jobs + 1 if reads_ahead else jobs
        return bounded(lambda a: threads.submit(call, function, a), arguments, lambda: window)

    try:
        yield mapper
    finally:
        for worker in workers:
            worker.stop()
        threads.shutdown(cancel_futures=True)
