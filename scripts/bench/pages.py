"""The pages: their speed compared with a command's, and many clients at once."""

import random
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from typing import Any

import httpx
import psutil

import catalogue
from scripts.bench.measuring import CATALOGUE, MIB, fastest, heading, report

_CLIENTS, _PAGES_EACH = 20, 200
_OF_THE_LARGEST_ORDER = (
    "sort=label",
    "method=W1log",
    "relation=transpose&sort=peak",
    "relation=transpose&sort=peak&offset=163340",
    "relation=transpose&max-peak=6",
    "offset=1000",
    "offset=163340",
    "sort=label&offset=163340",
    "by=sidelobe",
)
_RANKINGS = ((498, "by=sidelobe"), (250, "by=sidelobe"), (100, "by=sidelobe&smoothing=2"))
# Slow requests, one to occupy each worker.
_HEAVY = (
    "/array/W1exp:p=541,g=2/ambiguity.png?smoothing=2&weighting=hamming",
    "/order/490/arrays.mat",
    "/family/498?max-peak=12&time-limit=30&format=json",
)


@contextmanager
def _served(db: Path) -> Iterator[tuple[psutil.Popen, httpx.Client]]:
    command = [*CATALOGUE, "serve", "--port", "0", "--db", str(db)]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        address = server.stdout.readline().decode().strip()
        try:
            with httpx.Client(base_url=address, timeout=None, trust_env=False) as client:
                yield server, client
        finally:
            server.terminate()


def _seconds(client: httpx.Client, address: str, rounds: int = 3) -> float:
    return min(
        client.get(address).raise_for_status().elapsed.total_seconds() for _ in range(rounds)
    )


def pages(db: Path) -> None:
    heading("Pages at Q = 500")
    arrays = catalogue.best((1, 498), db=db)
    (command,) = fastest([*CATALOGUE, "best", "498", "--db", str(db)], rounds=10)
    groups = {
        "the slowest order": [f"/order/{n}" for n in range(1, 499)],
        "the slowest array, one of each order": [f"/array/{array.label}" for array in arrays],
        "order 498 sorted, filtered or paged": [f"/order/498?{q}" for q in _OF_THE_LARGEST_ORDER],
    }
    with _served(db) as (server, client):
        times = {"the first page": _seconds(client, "/order/498", rounds=1)}
        for name, addresses in groups.items():
            times[name] = max(_seconds(client, address) for address in addresses)
        for name, seconds in times.items():
            report(name, 1000 * seconds, "ms")
            report("  / best 498", seconds / command, "times", most=0.5)
        _paging(client)
        _three_heavy_requests(server, client)
        _beside_slow_work(client, arrays[-1].label, command)
        _crowd(server, client, arrays)


def _paging(client: httpx.Client) -> None:
    for n, question in _RANKINGS:
        address = f"/order/{n}?{question}&wait"
        first = _seconds(client, address, rounds=1)
        later = max(_seconds(client, f"{address}&offset={at}", rounds=1) for at in (20, 240, 480))
        report(f"order {n}, {question}: the first page", first, "s")
        report("  a later page / that", later / first, "times", most=0.1)


def _most_memory(server: psutil.Popen, running: list[Future[Any]]) -> int:
    """Return the most memory that the server and its workers use until these calls end."""
    memory = 0
    while wait(running, 0.05).not_done:
        with suppress(psutil.Error):
            memory = max(memory, sum(p.memory_info().rss for p in (server, *server.children())))
    return memory


def _three_heavy_requests(server: psutil.Popen, client: httpx.Client) -> None:
    with ThreadPoolExecutor() as threads:
        running = [threads.submit(client.get, address) for address in _HEAVY]
        memory = _most_memory(server, running)
    report("three heavy requests at once: memory", memory / MIB, "MiB", most=1024)
    report("  errors", sum(one.result().status_code != 200 for one in running), "", most=0)


def _beside_slow_work(client: httpx.Client, label: str, command: float) -> None:
    slow = "/family/498?users=8&wait", "/order/478?wait", f"/array/{label}?smoothing=2&wait"
    with ThreadPoolExecutor() as threads:
        running, times = [threads.submit(client.get, address) for address in slow], []
        while not any(future.done() for future in running):
            times.append(_seconds(client, "/order/498", rounds=1))
    report(
        "order 498 beside three slow jobs / best 498", median(times) / command, "times", most=0.5
    )
    report("  at worst", max(times) / command, "times")


def _visit(client: httpx.Client, arrays: list[catalogue.Best], seed: int) -> int:
    """Visit pages as one client, and count the failures. About one visit in fifty is slow."""
    chance, failures = random.Random(seed), 0
    for _ in range(_PAGES_EACH):
        array = chance.choice(arrays)
        quick = [
            "/",
            f"/order/{chance.randint(1, 498)}",
            f"/order/{array.n}?offset={chance.randrange(array.stored_arrays) % 1000}",
            f"/order/{array.n}?format=json",
            f"/array/{array.label}",
            f"/array/{array.recipe}",
            f"/family/{array.n}",
        ]
        slow = [
            f"/order/{array.n}?part=chart&format=json",
            f"/order/{array.n}/arrays.npy",
            f"/order/{chance.choice((32, 33, 48, 120, 297, 494))}?wait",
            f"/array/{array.label}?wait",
            f"/array/{array.label}/sound.wav",
            f"/family/{max(array.n, 3)}?users=4&time-limit=2&wait",
        ]
        with client.stream("GET", chance.choice(slow if chance.random() < 0.02 else quick)) as got:
            failures += got.status_code != 200 or not sum(map(len, got.iter_bytes()))
    return failures


def _crowd(server: psutil.Popen, client: httpx.Client, arrays: list[catalogue.Best]) -> None:
    started = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as threads:
        visits = [threads.submit(_visit, client, arrays, seed) for seed in range(_CLIENTS)]
        memory = _most_memory(server, visits)
    name = f"{_CLIENTS * _PAGES_EACH:,} pages for {_CLIENTS} clients"
    report(name, time.perf_counter() - started, "s")
    report("  errors", sum(visit.result() for visit in visits), "", most=0)
    report("  memory, with the workers", memory / MIB, "MiB", most=1024)
    report("  the server's own, at the end", server.memory_info().rss / MIB, "MiB")
