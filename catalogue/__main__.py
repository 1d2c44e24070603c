"""The `catalogue` command."""

import gc
import os
import signal
import sys
import threading

_INTERRUPT_WAS_LOST = threading.Event()


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops a Ctrl-C that lands in a finalizer, or in a callback of the compiler."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        _INTERRUPT_WAS_LOST.set()
        again = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
        again.daemon = True
        again.start()
    else:
        sys.__unraisablehook__(lost)


def main() -> None:
    """Run the command line. Ctrl-C ends it quietly, even while it is still importing."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    sys.unraisablehook = _repeat_lost_interrupt
    try:
        from catalogue.cli.app import run

        run()
    except (KeyboardInterrupt, Exception) as error:
        # The compiler may fail for want of the callback that was cut short.
        if isinstance(error, Exception) and not _INTERRUPT_WAS_LOST.is_set():
            raise
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collections at exit, which take a tenth of a look-up


if __name__ == "__main__":
    main()
