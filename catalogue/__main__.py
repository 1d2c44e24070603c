"""The `catalogue` command, which Ctrl-C, SIGTERM and SIGHUP end cleanly wherever they strike."""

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
    """Python drops a Ctrl-C that lands in a finalizer, or in a callback of the compiler."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        threading.Timer(0.01, signal.raise_signal, _RECEIVED[:1] or [signal.SIGINT]).start()
    elif not _RECEIVED:
        sys.__unraisablehook__(lost)


def main() -> None:
    """Run the command line."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    logging.disable()  # libraries log tracebacks for faults that get a message of ours
    stops = [
        getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
    ]
    for stop in stops:
        if signal.getsignal(stop) != signal.SIG_IGN:  # as under nohup
            signal.signal(stop, _interrupt)
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        from catalogue.cli.app import run

        run()
    finally:
        if _RECEIVED:
            # All is cleaned up by now. A compiler that was cut short may raise, or crash at exit.
            for stop in stops:
                signal.signal(stop, signal.SIG_IGN)
            with suppress(OSError):  # the terminal may be gone
                print("Interrupted. Finished work is kept.", file=sys.stderr, flush=True)
            os._exit(128 + _RECEIVED[0])
        gc.freeze()  # spares the collections at exit, which take a tenth of a look-up


if __name__ == "__main__":
    main()
