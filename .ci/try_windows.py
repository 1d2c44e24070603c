"""Use an installed `catalogue` in the ways that have their own code on Windows."""

import json
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from subprocess import PIPE
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

COMMAND = [sys.executable, "-m", "catalogue"]
DB = ["--db", "$OS arrays.db"]
PATIENCE_SECONDS = 400  # the first run compiles the kernels


def printed(*arguments: str, code: int = 0) -> str:
    print("catalogue", ascii(" ".join(arguments)), flush=True)
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, timeout=PATIENCE_SECONDS)
    assert done.returncode == code, done.stderr
    return (done.stderr if code else done.stdout).decode("utf-8")


def answer(*arguments: str) -> dict:
    (found,) = json.loads(printed(*arguments, *DB, "--format", "json"))
    return found


def try_building() -> None:
    assert '--db "$OS arrays.db"' in printed("best", "28", *DB, code=2)
    assert answer("populate", "--max-q", "32", "--jobs", "2")["fields"] == 18
    searched = json.loads(printed("search", "11-12", "--jobs", "2", *DB, "--format", "json"))
    assert [order["arrays"] for order in searched] == [4368, 7852]


def try_looking_up() -> None:
    best = answer("best", "30")
    assert best["max_hop"] == 19
    assert best["recipe"] in printed("show", best["label"], *DB)
    with subprocess.Popen([*COMMAND, "export", *DB], stdout=PIPE, stderr=PIPE) as export:
        export.stdout.readline()
        export.stdout.close()
        assert (export.stderr.read(), export.wait()) == (b"", 0)


def try_files() -> None:
    printed("export", "--order", "28", "-o", "Łódź 28.mat", *DB)
    assert answer("import", "* 28.mat", "--source", "Łódź")["arrays_read"] == 712
    assert "\nŁódź," in printed("sources", "--format", "csv", *DB)
    sending = "--chip-duration", "1ms", "--sample-rate", "48kHz", "-o", "Łódź {index}.ci16"
    printed("export", "--order", "5", "--limit", "3", "-o", "three.csv", *DB)
    printed("waveform", "three.csv", *sending)
    Path("Łódź 1.ci16").write_text("earlier")
    with Path("Łódź 3.ci16").open():  # a file that is open cannot be replaced
        assert "cannot be written" in printed("waveform", "three.csv", *sending, code=2)
    assert Path("Łódź 1.ci16").read_text() == "earlier"
    assert not list(Path().glob(".catalogue-*"))


def try_pages() -> None:
    browser = build_opener(ProxyHandler({}))
    with subprocess.Popen([*COMMAND, "serve", "--port", "0", *DB], stdout=PIPE) as server:
        try:
            address = server.stdout.readline().decode().strip()
            script = browser.open(f"{address}static/pages.js")
            assert script.headers.get_content_type() == "text/javascript"
            assert b'class="front"' in browser.open(f"{address}order/28?wait").read()
            archive = browser.open(f"{address}family/10/waveforms.zip?users=2&time-limit=1").read()
            assert len(ZipFile(BytesIO(archive)).namelist()) == 4
        finally:
            server.kill()


assert sys.platform == "win32"
try_building()
try_looking_up()
try_files()
try_pages()
print("All passed.")
