"""The decorators that compile kernels with Numba.

A kernel may call only kernels of its own module. Numba notices changes in that one file, and would
otherwise keep stale code in its cache.
"""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit
from numba.extending import intrinsic

P = ParamSpec("P")
R = TypeVar("R")

# Kernels divide by multiplying: with r = 2^44 // m + 1, (x r) >> 44 is x // m for every x up to a
# few times m squared, if m is at most 10,000.
FRACTION_BITS = 44


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function into its callers.

    A call in an inner loop would cost a tenth of the time.
    """
    return cast(Callable[P, R], njit(inline="always", error_model="numpy")(function))


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, and keep the code beside the source or else in the user's cache."""
    try:
        compiled = njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # neither place can be written to
        compiled = njit(nogil=True, error_model="numpy")(function)
    return cast(Callable[P, R], compiled)


@intrinsic  # type: ignore[untyped-decorator]
def bits_set(context: Any, word: Any) -> Any:
    """Count the set bits with the processor's own instruction, which Numba does not offer."""
    return word(word), lambda context, builder, signature, values: builder.ctpop(values[0])
