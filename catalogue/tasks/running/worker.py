"""A local worker process: it runs the pickled calls on its standard input, one at a time."""

import gc
import os
import pickle
import queue
import sys
import threading
import traceback
from typing import Any


def main() -> None:
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the results

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(sys.stdin.buffer))
        except (EOFError, pickle.UnpicklingError):
            pass  # the parent is gone, however it ended, so stop even in mid-call
        except Exception:
            traceback.print_exc()
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, argument = calls.get()
        try:
            outcome = True, function(argument)
        except Exception as error:
            outcome = False, error
        try:
            pickle.dump(outcome, results, pickle.HIGHEST_PROTOCOL)
            results.flush()
        except OSError:
            os._exit(0)
        del outcome


if __name__ == "__main__":
    main()
