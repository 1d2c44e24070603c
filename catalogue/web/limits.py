"""What one request may ask for. The command line's own limits are far wider."""

from catalogue.errors import InputError

ADDRESS_CHARACTERS = 100_000  # a permutation of the largest order fits
ROWS = 500
PATTERNS, PATTERN_CHIPS = 50, 10_000
USERS = 100
HEAT_MAP_ROWS = 100  # the largest heat map that shows every value
SEARCH_SECONDS = 30
RANKING_SECONDS = 45  # an estimate; a slow machine may take up to JOB_SECONDS
EXPORTED_DOTS = 120_000_000  # any order up to 500 fits
SAMPLES, ARCHIVED_SAMPLES = 8_000_000, 32_000_000
TRIANGLE_ORDER = 500
# The largest time-bandwidth products. The lower one is for pulses that are sampled in memory.
SAMPLED_PULSE, PLAIN_PULSE = 300_000, 2_000_000

# Above this order, an array that is not stored is computed in a worker.
QUICK_ORDER = 1_100
# A worker does the sorting above this many arrays, or when sorting by peak beyond this offset.
QUICK_ARRAYS, QUICK_PEAK_OFFSET = 300_000, 2_000
THREADS = 4
CONNECTIONS = 500

# Slow work runs one job at a time in each lane.
WAITING_JOBS = 64
JOB_SECONDS = 90
JOB_BYTES = 600 * 2**20
# The memory of the server and all its workers. The rest of 1 GiB allows for growth between checks.
TOTAL_BYTES = 880 * 2**20
KEPT_JOBS, KEPT_BYTES, KEPT_SECONDS = 500, 2**30, 600


class PastLimit(InputError):
    """The request is valid, but too large for a page."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause}. The command line has limits of its own, which are mostly wider")


class Busy(InputError):
    """Too much work is waiting."""
