"""NumPy's .npy files, written as a stream."""

from typing import IO

from numpy.lib import format as npy


def write_npy_header(out: IO[bytes], dtype: str, shape: tuple[int, ...]) -> None:
    """Start a .npy file whose rows follow in order."""
    npy.write_array_header_1_0(out, {"descr": dtype, "fortran_order": False, "shape": shape})
