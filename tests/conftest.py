import gc
import os
import shutil
import signal
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import catalogue
from catalogue.maths import allowance
from catalogue.maths.constructions.recognise import constructions_of
from catalogue.tasks import family
from catalogue.tasks.verify import recomputation
from tests.support import postgres
from tests.support.databases import contents, is_server
from tests.support.recovery import MAX_Q


def pytest_configure():
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would slow every worker
    gc.set_threshold(200_000)  # as the command line does
    # A shell's background job ignores Ctrl-C, and would pass that on to the commands under test.
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP"):  # likewise under nohup
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


def pytest_itemcollected(item):
    if "server" in item.fixturenames:
        item.add_marker("slow")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    for name in ("CATALOGUE_DB", "FORCE_COLOR", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(autouse=True, scope="session")
def _verify_recognises_each_array_once():
    """Each `verify` asks about the same small arrays, and no catalogue bears on the answer."""
    remembered = cache(lambda f: constructions_of(np.array(f)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recomputation, "constructions_of", lambda f: remembered(tuple(f.tolist())))
        yield


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """It stands still, so a time limit buys its whole work, however slow the machine."""
    stopped = SimpleNamespace(monotonic=lambda: 0)
    for module in (allowance, family):  # the second counts reading the order against the limit
        monkeypatch.setattr(module, "time", stopped)
    return stopped


@pytest.fixture(scope="session")
def server():
    if postgres.programs() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "PostgreSQL's initdb is not installed"
        )
    with postgres.Server() as running:
        yield running


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def engine(request):
    return request.param


@pytest.fixture
def empty(engine, request, tmp_path):
    """Where a catalogue can be made, on each engine."""
    if engine == "sqlite":
        return str(tmp_path / "new.db")
    return request.getfixturevalue("server").create()


@pytest.fixture(scope="session")
def file_db(tmp_path_factory):
    """The fields up to 80 in SQLite. No test may change it."""
    location = str(tmp_path_factory.mktemp("catalogue") / "80.db")
    catalogue.populate(80, db=location)
    return location


@pytest.fixture(scope="session")
def server_db(server):
    catalogue.populate(80, db=(location := server.create()))
    return location


@pytest.fixture
def db(engine, request):
    """The fields up to 80, on each engine. No test may change it."""
    return request.getfixturevalue("file_db" if engine == "sqlite" else "server_db")


@pytest.fixture
def copy_of(request, tmp_path):
    """Copying a catalogue is quicker than building it again."""

    def copy(db):
        if is_server(db):
            return request.getfixturevalue("server").create(f"TEMPLATE {db.rpartition('/')[2]}")
        return str(shutil.copy(db, tmp_path / "own.db"))

    return copy


@pytest.fixture
def own_db(db, copy_of):
    """A copy of `db` to change."""
    return copy_of(db)


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    """The contents that a run must end with, whatever happens to it."""
    catalogue.populate(
        MAX_Q, jobs=1, db=(location := str(tmp_path_factory.mktemp("calm") / "c.db"))
    )
    return contents(location)


@pytest.fixture
def small_disk():
    """A file system of 120 MB."""
    with tempfile.TemporaryDirectory() as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=120m", "tmpfs", folder]
        if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
            pytest.skip("mounting a small tmpfs needs root on Linux")
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)
