"""The `catalogue` command. Ctrl-C, SIGTERM and SIGHUP end it cleanly at any moment."""

import gc
import logging
import os
import signal
import sys
import threading
from contextlib import suppress

_RECEIVED: list[int] = []


def _interrupt(number: int, _: object) -> None:
    _RECEIVED.append(number)
    raise KeyboardInterrupt


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Raise a Ctrl-C again that Python dropped in a finalizer or a compiler callback."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        threading.Timer(0.01, signal.raise_signal, _RECEIVED[:1] or [signal.SIGINT]).start()
    elif not _RECEIVED:
        sys.__unraisablehook__(lost)


def main() -> None:
    """Run the command line."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    # We report errors ourselves, and libraries would log a traceback for each as well.
    logging.disable()
    stops = [
        getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
    ]
    for stop in stops:
        if signal.getsignal(stop) != signal.SIG_IGN:  # nohup ignores SIGHUP, and that must stay so
            signal.signal(stop, _interrupt)
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        from catalogue.cli.app import run

        run()
    finally:
        if _RECEIVED:
            # Cleaning up is done. Exit at once, since an interrupted compiler may crash at exit.
            for stop in stops:
                signal.signal(stop, signal.SIG_IGN)
            with suppress(OSError):  # the terminal may be gone
                print(
                    "The command was interrupted. Finished work is kept.",
                    file=sys.stderr,
                    flush=True,
                )
            os._exit(128 + _RECEIVED[0])
        gc.freeze()  # skips the garbage collection at exit, a tenth of a look-up's time


if __name__ == "__main__":
    main()
