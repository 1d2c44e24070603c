"""The stated limits. Input past one of them is refused before any work is done."""

from typing import TypeAlias

from catalogue.errors import InputError
from catalogue.parameters import named

# One order, or the first and the last order of a range.
Orders: TypeAlias = int | tuple[int, int]

MAX_ORDER = 10_000
MAX_Q = 10_000
# Up to this field size, the chance that two classes share a 60-bit digest is below 1 in 1,000.
MAX_POPULATE_Q = 5_000
MAX_TRIANGLE_ORDER = 2_000
MAX_DIGITS_RUN_TOGETHER = 10  # each digit is one tone, as in 3140652
MAX_SEARCH_ORDER = 32
MAX_SIDELOBE_POINTS = 10**9
MAX_CORRELATED_SAMPLES = 8_000_000
MAX_STRETCHED_SAMPLES = 4_100_000
MAX_RANKED = 100_000
MAX_RANKED_SAMPLES = 10**10
MAX_JOBS = 512
MAX_USERS = 500
MAX_NEIGHBOURS = 1_000
MAX_NEIGHBOUR_DOTS = 500_000
MAX_NEAR_ORDER = 5_000
MAX_SEARCH_SECONDS = 86_400
MAX_SAMPLES = 250_000_000
MAX_CHIRP = 10_000
MAX_NBAR = 100
MAX_PULSES = 100_000
MAX_TRAIN_CHIPS = 10_000_000
MAX_BANK_ROWS = 10_000
MAX_WAVEFORMS = 10_000
MAX_ITEMS = 1_000_000
MAX_FILE_BYTES = 16 * 2**30
MAX_UNPACKED_BYTES = 64 * 2**30
MAX_ZIP_RATIO = 200
MAX_ZIP_MEMBERS = 100_000
MAX_LINE_CHARACTERS = 2**20
MAX_JSON_VALUE_CHARACTERS = 2**25
MAX_VARIABLE_BYTES = 2**31
MAX_WORKBOOK_BYTES = 2**28
MAX_SHEET_CELLS = 20_000_000


def check_range(name: str, value: int, low: int, high: int | None = None) -> None:
    """Refuse a value outside low..high."""
    if value < low:
        raise InputError(f"{name} must be at least {low:,}, not {value}")
    if high is not None and value > high:
        raise InputError(f"{name} {value} is past the limit of {high:,}")


def check_time_limit(seconds: float) -> None:
    """Refuse a time limit that is not positive, or is longer than a day."""
    if not 0 < seconds <= MAX_SEARCH_SECONDS:
        raise InputError(
            f"{named('time_limit')} must be above 0 and at most a day, not {seconds:g} s"
        )


def orders_in(orders: Orders, most: int = MAX_ORDER) -> range:
    """Return the orders as a range. Refuse an empty range, or an order above `most`."""
    low, high = orders if isinstance(orders, tuple) else (orders, orders)
    for n in (low, high):
        check_range("the order", n, 1, most)
    if low > high:
        raise InputError(f"the range of orders {low} to {high} is empty: swap its ends")
    return range(low, high + 1)
