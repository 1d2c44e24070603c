"""Numba kernels. Each names the plain definition that it must equal."""
