"""The checkout's own virtual environment, made on first use and when pyproject.toml changes."""

import os
import sys
import zlib

ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
VENV = os.path.join(ROOT, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))


def prepare(extras: str) -> None:
    """Install the checkout with these extras, unless that has been done."""
    with open(os.path.join(ROOT, "pyproject.toml"), "rb") as project:
        key = zlib.crc32(project.read() + os.fsencode(ROOT))
    stamps = [os.path.join(VENV, f"installed-{extra}-{key:08x}") for extra in extras.split(",")]
    if all(map(os.path.exists, [PYTHON, *stamps])):
        return
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Python 3.11 or later is needed, and this is {sys.version.split()[0]}.")
    import subprocess

    print(f"Installing into {VENV}. This happens once.", file=sys.stderr)
    steps = [
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", f".[{extras}]"],
        [PYTHON, "-m", "compileall", "-q", "catalogue"],
    ]
    if not (os.path.exists(PYTHON) and os.path.exists(os.path.join(VENV, "made"))):
        steps.insert(0, [sys.executable, "-m", "venv", VENV])
    for step in steps:
        if subprocess.call(step, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr):
            sys.exit(f"Setting up failed at `{' '.join(step[1:])}`: see above, and run this again.")
        open(os.path.join(VENV, "made"), "w").close()
    for stamp in stamps:
        open(stamp, "w").close()


def run(extras: str, *arguments: str) -> None:
    """Replace this process with the environment's Python, given these arguments and the user's."""
    try:
        prepare(extras)
    except KeyboardInterrupt:
        print("Installing was interrupted. Run this again to finish it.", file=sys.stderr)
        sys.exit(130)
    command = [PYTHON, *arguments, *sys.argv[1:]]
    if os.name == "nt":  # where exec returns before the new program ends
        import signal
        import subprocess

        # The console sends Ctrl-C to that program too. It needs time to clean up, so only wait.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)
