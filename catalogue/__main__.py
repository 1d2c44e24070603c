"""The `catalogue` command, which Ctrl-C ends quietly wherever it strikes."""

import gc
import logging
import os
import signal
import sys
import threading

_INTERRUPTED = threading.Event()


def _interrupt(*_: object) -> None:
    _INTERRUPTED.set()
    raise KeyboardInterrupt


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops a Ctrl-C that lands in a finalizer, or in a callback of the compiler."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
    elif not _INTERRUPTED.is_set():
        sys.__unraisablehook__(lost)


def main() -> None:
    """Run the command line."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    logging.disable()  # libraries log tracebacks for faults that get a message of ours
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
        sys.unraisablehook = _repeat_lost_interrupt
    try:
        from catalogue.cli.app import run

        run()
    finally:
        if _INTERRUPTED.is_set():
            # All is cleaned up by now. A compiler that was cut short may raise, or crash at exit.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            print("Interrupted. Finished work is kept.", file=sys.stderr, flush=True)
            os._exit(130)
        gc.freeze()  # spares the collections at exit, which take a tenth of a look-up


if __name__ == "__main__":
    main()
