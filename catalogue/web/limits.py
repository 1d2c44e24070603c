"""What one request may ask for. The command line's own limits are far wider."""

from catalogue.errors import InputError

ADDRESS_CHARACTERS = 100_000  # a permutation of the largest order fits
ROWS = 500
PATTERNS, PATTERN_CHIPS = 50, 10_000
USERS = 100
HEAT_MAP_ROWS = 100  # with every value written out
SEARCH_SECONDS = 30
RANKING_SECONDS = 45  # as expected; a slow machine has until JOB_SECONDS
EXPORTED_DOTS = 120_000_000  # any order up to 500 fits
SAMPLES, ARCHIVED_SAMPLES = 8_000_000, 32_000_000
TRIANGLE_ORDER = 500
# Time-bandwidth products. The ambiguity plane and shaped chips take memory in proportion.
SAMPLED_PULSE, PLAIN_PULSE = 300_000, 2_000_000

# An array is worked out in a worker from this order on, unless the catalogue has it.
QUICK_ORDER = 1_100
# An order is sorted in a worker from this many arrays on, or by peak from this offset on.
QUICK_ARRAYS, QUICK_PEAK_OFFSET = 300_000, 2_000
THREADS = 4
CONNECTIONS = 500

# Slow work runs one job at a time in each lane.
WAITING_JOBS = 64
JOB_SECONDS = 90
JOB_BYTES = 600 * 2**20
# The server with all its workers. The rest of 1 GiB is for what they take between two looks.
TOTAL_BYTES = 880 * 2**20
KEPT_JOBS, KEPT_BYTES, KEPT_SECONDS = 500, 2**30, 600


class PastLimit(InputError):
    """The request is sound, but too much for a page."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause}. The command line has limits of its own, which are mostly wider")


class Busy(InputError):
    """Too much work is waiting."""
