"""A real, throwaway PostgreSQL server on loopback."""

import glob
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg

# Hundreds of small databases live for a second each, and none repays compiling or tidying.
_THROWAWAY = "-c fsync=off -c jit=off -c autovacuum=off"
_SHARED_MEMORY, _ROOM = "/dev/shm", 16 * 2**30


def programs() -> Path | None:
    """The folder that holds initdb, if this machine has one."""
    debians = glob.glob("/usr/lib/postgresql/*/bin/initdb") if os.name == "posix" else []
    found = shutil.which("initdb") or max(debians, default="")
    return Path(found).resolve().parent if found else None


def pgbouncer() -> str | None:
    return shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")


def _in_memory() -> str | None:
    """A folder in memory, if it has ample room. A database is hundreds of files."""
    has_room = os.path.isdir(_SHARED_MEMORY) and shutil.disk_usage(_SHARED_MEMORY).free > _ROOM
    return _SHARED_MEMORY if has_room else None


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Server:
    """It is gone when the block ends. If `durable` it has the default settings."""

    def __init__(self, durable: bool = False) -> None:
        self._settings = "" if durable else _THROWAWAY
        folder = tempfile.mkdtemp(prefix="catalogue-pg-", dir=None if durable else _in_memory())
        self.folder, self.port = Path(folder), free_port()
        self._numbers = itertools.count()
        # The server refuses to run as root.
        self._user = "nobody" if os.name == "posix" and os.geteuid() == 0 else None

    def __enter__(self) -> "Server":
        self.own(self.folder)
        self._run("initdb", "--auth=trust", "--username=tester", "--encoding=UTF8", "--no-sync")
        self.control("start")
        self.execute("CREATE ROLE ordinary LOGIN")
        return self

    def __exit__(self, *_: object) -> None:
        self.control("stop")
        shutil.rmtree(self.folder)

    def own(self, folder: Path) -> None:
        """Give the server a folder."""
        if self._user:
            shutil.chown(folder, self._user)

    def _run(self, program: str, *arguments: str) -> None:
        subprocess.run(
            [f"{programs()}/{program}", "-D", "data", *arguments],
            cwd=self.folder,
            user=self._user,
            env={**os.environ, "LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            check=True,
        )

    def control(self, action: str) -> None:
        """start, stop or restart. The last two cut the server off as a crash would."""
        options = f"-h 127.0.0.1 -p {self.port} {self._settings}"
        if os.name == "posix":
            options += f" -k {self.folder}"
        self._run("pg_ctl", action, "--wait", "--mode=immediate", "--log=log", "-o", options)

    def url(self, name: str, role: str = "tester") -> str:
        return f"postgresql://{role}@127.0.0.1:{self.port}/{name}"

    def execute(self, statement: str) -> None:
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement.encode())

    def create(self, options: str = "", role: str = "tester") -> str:
        """The URL of a new database. `tester` is a superuser, and `ordinary` is not."""
        name = f"catalogue_{next(self._numbers)}"
        self.execute(f"CREATE DATABASE {name} OWNER {role} {options}")
        return self.url(name, role)

    @contextmanager
    def pooled(self) -> Iterator[int]:
        """The port of a PgBouncer in transaction mode, with two server connections to share."""
        port, settings = free_port(), self.folder / "pgbouncer.ini"
        (self.folder / "users").write_text('"tester" ""\n')
        settings.write_text(
            f"[databases]\n* = host=127.0.0.1 port={self.port}\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = trust\n"
            f"auth_file = {self.folder}/users\npool_mode = transaction\ndefault_pool_size = 2\n"
        )
        command = [str(pgbouncer()), str(settings)]
        with subprocess.Popen(command, user=self._user, stderr=subprocess.PIPE, text=True) as pool:
            try:
                assert any("process up" in line for line in pool.stderr)
                threading.Thread(target=pool.stderr.read, daemon=True).start()
                yield port
            finally:
                pool.kill()
