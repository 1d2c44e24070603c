"""A local worker process: it runs the pickled calls on its standard input, one at a time.

It answers each call twice: at once with its process id, and later with the outcome.
"""

import gc
import os
import pickle
import queue
import threading
import traceback
from typing import Any


def main() -> None:
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    requests, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Hide both pipes from libraries. Anything that they print would corrupt the results. On
    # Windows, a DLL that inspects standard input as it loads would hang while `listen` reads from
    # it.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(message: object) -> None:
        try:
            pickle.dump(message, results, pickle.HIGHEST_PROTOCOL)
            results.flush()
        except OSError:
            os._exit(0)

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(requests))
        except (EOFError, pickle.UnpicklingError):
            pass  # the parent has ended, so stop even in the middle of a call
        except Exception:
            traceback.print_exc()
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, argument = calls.get()
        send(os.getpid())
        try:
            outcome = True, function(argument)
        except Exception as error:
            outcome = False, error
        send(outcome)
        del outcome


if __name__ == "__main__":
    main()
