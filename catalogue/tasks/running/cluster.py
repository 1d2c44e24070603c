"""Running one function over many arguments on a Dask cluster."""

import pickle
import re
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from catalogue.errors import InputError, WorkerError
from catalogue.reporting import Reporter
from catalogue.tasks.running.pool import Mapper, bounded
from catalogue.tasks.running.process import outcome_of

_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 120
_MOST_IN_FLIGHT = 32
_DISTRIBUTION = "costas-catalogue"
_RESUME = "Finished work is kept: rerun to resume"


@contextmanager
def dask_pool(
    address: str, reporter: Reporter, most_in_flight: int = _MOST_IN_FLIGHT
) -> Iterator[Mapper]:
    """Give a Mapper that runs on the cluster at `address`.

    Dask reruns the task of a lost worker.
    """
    with _connected(address) as client:

        def window() -> int:
            """Allow two unfinished or waiting results for each thread of the cluster."""
            return min(2 * _threads(client, address, reporter), most_in_flight)

        with _explained(address):
            window()
            _check_releases(client)
        yield partial(_mapped, client, address, window)


def _connected(address: str) -> Any:
    if not re.fullmatch(r"((tcp|tls)://)?[\w.:\[\]-]+:[0-9]{1,5}", address):
        raise InputError(f"{address!r} is no scheduler address: write tcp://HOST:PORT")
    try:
        import distributed
    except ImportError:
        raise WorkerError(
            'a scheduler needs the cluster extra: in the checkout, run `pip install ".[cluster]"`'
        ) from None
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise WorkerError(
            f"no Dask scheduler answers at {address}: start one with `dask scheduler`"
        ) from error
    except (ValueError, TypeError, RuntimeError) as error:
        raise WorkerError(f"{address} cannot be used. Dask says: {error}") from error


def _threads(client: Any, address: str, reporter: Reporter) -> int:
    """Return the number of the cluster's threads. Wait if it has no workers yet."""
    deadline, told = time.monotonic() + _SECONDS_WITHOUT_WORKERS, False
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > deadline:
            raise WorkerError(f"the cluster at {address} has no workers. {_RESUME}")
        if not told:
            reporter.note(f"The cluster has no worker yet: start one with `dask worker {address}`.")
        told = True
        time.sleep(0.2)
    return threads


def _mapped(
    client: Any,
    address: str,
    window: Callable[[], int],
    function: Callable[[Any], Any],
    arguments: Iterable[Any],
) -> Iterator[Any]:
    # Dask sends a nested function by value, and this one takes and returns bytes. So the scheduler
    # need not have this package, and a task's own error cannot be mistaken for a network error.
    def call(packed: bytes) -> bytes:
        try:
            function, argument = pickle.loads(packed)
            return pickle.dumps((True, function(argument)), pickle.HIGHEST_PROTOCOL)
        except Exception as error:
            return pickle.dumps((False, error))

    def results() -> Iterator[bytes]:
        calls = (pickle.dumps((function, argument)) for argument in arguments)
        with _explained(address):
            yield from bounded(partial(client.get_executor(pure=False).submit, call), calls, window)

    for result in results():
        yield outcome_of(*pickle.loads(result))


@contextmanager
def _explained(address: str) -> Iterator[None]:
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    try:
        yield
    except KilledWorker as error:
        raise WorkerError(
            f"one task keeps killing its workers, perhaps for lack of memory. {_RESUME}"
        ) from error
    except (OSError, CancelledError, ClosedClientError) as error:
        raise WorkerError(f"the scheduler at {address} was lost. {_RESUME}") from error
    except (RuntimeError, ImportError, pickle.PickleError) as error:
        raise WorkerError(f"the cluster at {address} failed. Dask says: {error}") from error


def _check_releases(client: Any) -> None:
    ours = version(_DISTRIBUTION)
    for worker, theirs in client.run(version, _DISTRIBUTION, on_error="return").items():
        if theirs != ours and not isinstance(theirs, OSError):
            found = theirs if isinstance(theirs, str) else "none"
            raise WorkerError(
                f"the worker {worker} needs {_DISTRIBUTION} {ours} and has {found}: install it"
            )
