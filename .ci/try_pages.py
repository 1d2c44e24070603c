"""Check that an installed `catalogue serve` has its templates, its styles and its workers."""

import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

EXPECTED = {
    "": b"The catalogue is empty",
    "static/layout.css": b"body",
    "array/2,1,3,4/spectrum.png": b"PNG",
}

command = [sys.executable, "-m", "catalogue", "serve", "--port", "0"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        address = server.stdout.readline().strip()
        for path, content in EXPECTED.items():
            assert content in build_opener(ProxyHandler({})).open(address + path).read(), path
    finally:
        server.terminate()
