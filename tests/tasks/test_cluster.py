"""A real Dask scheduler and two worker processes on loopback."""

import ctypes
import os
import re
import subprocess
import sys
from concurrent.futures import Future

import pytest
from distributed import Client

from catalogue import WorkerError
from catalogue.reporting import LOGGED
from catalogue.tasks.running import cluster as cluster_module
from catalogue.tasks.running.cluster import dask_pool
from catalogue.tasks.running.pool import bounded
from tests.support.arrays import ALL_ARRAYS
from tests.support.databases import contents
from tests.support.postgres import free_port
from tests.support.recovery import MAX_Q, assert_recovers, stored_fields
from tests.support.running import REFUSED, answer, finish, refusal, start, wait_for

pytestmark = pytest.mark.slow

needs_dask = pytest.mark.skipif(
    os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version"),
    reason="Dask waits for Windows' coarse clock to repeat a reading, and Wine's never does",
)

WITHOUT_THE_PACKAGE = """
import sys, dask.__main__
sys.modules["catalogue"] = None
dask.__main__.main()
"""


@pytest.fixture
def cluster():
    """Its address, and its processes with the scheduler first."""
    address = f"tcp://127.0.0.1:{free_port()}"
    dask = [sys.executable, "-m", "dask"]
    local = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--host"]
    worker = [*dask, "worker", address, "--nthreads=1", "--no-nanny", *local, "127.0.0.1"]
    commands = (
        [sys.executable, "-c", WITHOUT_THE_PACKAGE, "scheduler", *local, address],
        worker,
        worker,
    )
    processes = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for command in commands]
    try:
        with Client(address, timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@needs_dask
def test_a_worker_killed_midway(cluster, server, undisturbed):
    (address, processes), empty = cluster, server.create()
    run = start("populate", "--max-q", MAX_Q, "--scheduler", address, "--db", empty)
    wait_for(lambda: stored_fields(empty) >= 3)
    processes[1].kill()
    assert stored_fields(empty) < len(undisturbed["finite_field"])
    finish(run)
    assert contents(empty) == undisturbed
    (found,) = answer("search", 9, "--scheduler", address, "--db", empty)
    assert (found["arrays"], found["is_finished"]) == (ALL_ARRAYS[9], True)
    with dask_pool(address, LOGGED) as mapper, pytest.raises(WorkerError, match="No such file"):
        list(mapper(os.stat, ["absent"]))


@needs_dask
def test_a_scheduler_killed_midway(cluster, undisturbed):
    address, processes = cluster
    run = start("populate", "--max-q", MAX_Q, "--scheduler", address)
    wait_for(lambda: stored_fields("catalogue.db") >= 2)
    processes[0].kill()
    assert re.search(r"the scheduler at \S+ was lost", finish(run, REFUSED)[1])
    assert_recovers("catalogue.db", undisturbed)


@needs_dask
def test_no_scheduler(monkeypatch, tmp_path):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    address = f"tcp://127.0.0.1:{free_port()}"
    assert "no Dask scheduler answers" in refusal("populate", "--q", 11, "--scheduler", address)
    assert list(tmp_path.iterdir()) == []


def test_results_in_flight_are_bounded():
    submitted = []

    def submit(argument):
        submitted.append(future := Future())
        future.set_result(argument)
        return future

    ahead = [len(submitted) - result for result in bounded(submit, range(50), lambda: 4)]
    assert (len(ahead), max(ahead)) == (50, 4)
