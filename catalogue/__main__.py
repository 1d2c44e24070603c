"""The `catalogue` command."""

import os
import sys


def main() -> None:
    """Run the command line. Ctrl-C ends it quietly, even while it is still importing."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads only slow the start
    try:
        from catalogue.cli.app import run

        run()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
