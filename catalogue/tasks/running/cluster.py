"""Running one function over many arguments on a Dask cluster."""

import re
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

from catalogue.errors import InputError, WorkerError
from catalogue.reporting import Reporter
from catalogue.tasks.running.pool import Mapper, bounded

_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 120
_MOST_IN_FLIGHT = 32
_DISTRIBUTION = "costas-catalogue"
_RESUME = "Finished fields are kept: rerun to resume"


@contextmanager
def dask_pool(address: str, reporter: Reporter) -> Iterator[Mapper]:
    """A Mapper on the workers of the scheduler at `address`. Dask reruns a lost worker's task."""
    if not re.fullmatch(r"((tcp|tls)://)?[\w.:\[\]-]+:[0-9]{1,5}", address):
        raise InputError(f"{address!r} is no scheduler address: write tcp://HOST:PORT")
    try:
        import distributed
    except ImportError:
        raise WorkerError(
            '--scheduler needs the cluster extra: in the checkout, pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise WorkerError(
            f"no Dask scheduler answers at {address}: start one with `dask scheduler`"
        ) from error

    def window() -> int:
        """Two results for each thread of the cluster, once it has any."""
        deadline, told = time.monotonic() + _SECONDS_WITHOUT_WORKERS, False
        while not (threads := sum(client.nthreads().values())):
            if time.monotonic() > deadline:
                raise WorkerError(f"the cluster at {address} has no workers. {_RESUME}")
            if not told:
                reporter.note(f"Waiting for a worker: start one with `dask worker {address}`.")
            told = True
            time.sleep(0.2)
        return min(2 * threads, _MOST_IN_FLIGHT)

    def mapper(function: Callable[[Any], Any], arguments: Iterable[Any]) -> Iterator[Any]:
        executor = client.get_executor(pure=False)
        with _explained(address):
            yield from bounded(
                lambda argument: executor.submit(function, argument), arguments, window
            )

    with client:
        with _explained(address):
            window()
            _check_releases(client)
        yield mapper


@contextmanager
def _explained(address: str) -> Iterator[None]:
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    try:
        yield
    except KilledWorker as error:
        raise WorkerError(
            f"one field keeps killing its workers, perhaps for lack of memory. {_RESUME}"
        ) from error
    except (OSError, CancelledError, ClosedClientError) as error:
        raise WorkerError(f"lost the scheduler at {address}. {_RESUME}") from error


def _check_releases(client: Any) -> None:
    ours = version(_DISTRIBUTION)
    for worker, theirs in client.run(version, _DISTRIBUTION, on_error="return").items():
        if theirs != ours and not isinstance(theirs, OSError):
            found = theirs if isinstance(theirs, str) else "none"
            raise WorkerError(
                f"the worker {worker} needs {_DISTRIBUTION} {ours} and has {found}: install it"
            )
