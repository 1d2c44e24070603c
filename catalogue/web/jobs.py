"""The queue of slow work.

Equal requests share one job, and a job is dropped when nobody waits for it. All of this runs in the
event loop, so nothing needs a lock.
"""

import asyncio
import pickle
import shutil
import tempfile
import time
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from catalogue.web import limits
from catalogue.web.calls import Call, Outcome
from catalogue.web.lanes import OUTCOME_FILE, Abandoned, Lane

# Each lane has its own worker, so that a long search does not delay a picture.
LaneName: TypeAlias = Literal["pictures", "rankings", "searches"]

# The seconds that a job runs on after the last request for it: if others wait, and if none does.
_PATIENCE_IF_BUSY, _PATIENCE = 2, 20
# The seconds for which a failure is kept, and for which a requested result is safe from deletion.
_BRIEFLY = 5


class Job:
    """One call. Its outcome lies in `folder` once it `is_done` without an `error`."""

    def __init__(self, call: Call, folder: Path) -> None:
        self.call, self.folder = call, folder
        self.error: Exception | None = None
        self.is_running, self.size = False, 0
        self.wanted_until = self.ended_at = time.monotonic()
        self._ended = asyncio.Event()

    @property
    def is_done(self) -> bool:
        return self._ended.is_set()

    @property
    def is_stale(self) -> bool:
        if isinstance(self.error, Abandoned):
            return True
        lifetime = _BRIEFLY if self.error else limits.KEPT_SECONDS
        return self.is_done and time.monotonic() - self.ended_at > lifetime

    def end(self, error: Exception | None) -> None:
        self.error, self.ended_at = error, time.monotonic()
        self._ended.set()

    async def wait(self, seconds: float) -> bool:
        """Wait for at most this long, and return whether the job is done."""
        self.wanted_until = max(self.wanted_until, time.monotonic() + seconds)
        try:
            async with asyncio.timeout(seconds):
                await self._ended.wait()
        except TimeoutError:
            return False
        return True

    def outcome(self) -> Outcome:
        if self.error:
            raise self.error.with_traceback(None)
        return pickle.loads((self.folder / OUTCOME_FILE).read_bytes())


class Jobs:
    """The jobs of one server. Results are kept in a temporary folder, and not in memory."""

    def __init__(self, db: str | None) -> None:
        self._db, self._is_closed = db, False
        all_lanes: list[Lane] = []
        self._lanes = {name: Lane(all_lanes) for name in get_args(LaneName)}
        self._jobs: dict[bytes, Job] = {}  # ordered by the time of the last request
        self._tasks: set[asyncio.Task[None]] = set()
        self._folder, self._numbers = Path(tempfile.mkdtemp(prefix="catalogue-pages-")), count()

    def find(self, call: Call, state: str) -> Job | None:
        """Return the job for this call and this `state` of the catalogue, if there is one."""
        key = _key(call, state)
        if (job := self._jobs.pop(key, None)) is None:
            return None
        if job.is_stale:
            shutil.rmtree(job.folder, ignore_errors=True)
            return None
        job.wanted_until = max(job.wanted_until, time.monotonic())
        self._jobs[key] = job
        return job

    def start(self, call: Call, state: str, lane_name: LaneName) -> Job:
        """Return the job that `find` gives, or else start a new one."""
        if job := self.find(call, state):
            return job
        lane = self._lanes[lane_name]
        if lane.queued >= limits.WAITING_JOBS:
            raise limits.Busy(
                f"{limits.WAITING_JOBS} {lane_name} are waiting, which is the limit: try again soon"
            )
        job = self._jobs[_key(call, state)] = Job(call, self._folder / str(next(self._numbers)))
        lane.queued += 1
        self._tasks.add(task := asyncio.create_task(self._run(job, lane)))
        task.add_done_callback(self._tasks.discard)
        return job

    async def _run(self, job: Job, lane: Lane) -> None:
        def is_wanted() -> bool:
            patience = _PATIENCE_IF_BUSY if lane.queued > 1 else _PATIENCE
            return not self._is_closed and time.monotonic() - job.wanted_until < patience

        try:
            async with lane.turn:
                if not is_wanted():
                    raise Abandoned
                job.is_running = True
                await lane.run(job.call, self._db, job.folder, is_wanted)
            job.size = sum(file.stat().st_size for file in job.folder.iterdir())
            job.end(None)
        except Exception as error:
            shutil.rmtree(job.folder, ignore_errors=True)
            job.end(error)
        finally:
            lane.queued -= 1
        self._make_room()

    def _make_room(self) -> None:
        size, now = sum(job.size for job in self._jobs.values()), time.monotonic()
        for key, job in list(self._jobs.items()):
            is_full = size > limits.KEPT_BYTES or len(self._jobs) > limits.KEPT_JOBS
            is_in_use = not job.is_done or now - job.wanted_until < _BRIEFLY
            if (is_full or job.is_stale) and not is_in_use:
                shutil.rmtree(job.folder, ignore_errors=True)
                size -= self._jobs.pop(key).size

    def abandon(self) -> None:
        """End every job, so that no request keeps the server waiting. Any thread may call this."""
        self._is_closed = True

    def close(self) -> None:
        """Stop the workers and delete the results, once the event loop has ended."""
        for lane in self._lanes.values():
            lane.stop()
        shutil.rmtree(self._folder, ignore_errors=True)


def _key(call: Call, state: str) -> bytes:
    return sha256(f"{call.python()}\n{state}".encode()).digest()
