"""Base classes that give results a short `repr`, and make them work with NumPy and notebooks."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

_LONGEST_REPR, _LONGEST_TEXT, _MOST_ITEMS = 320, 100, 12


class Result:
    """The base of a result. Declare each subclass as a frozen dataclass with `repr=False`.

    The `repr` shows the fields in `_brief`, or else all fields. It leaves out those that are None
    or do not fit. `vars` gives everything.
    """

    _brief: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        assert is_dataclass(self)
        names = self._brief or [field.name for field in fields(self)]
        given = ((name, getattr(self, name, None)) for name in names)
        parts = [f"{name}={_briefly(value)}" for name, value in given if value is not None]
        shown = list(parts)
        while len(", ".join(shown)) > _LONGEST_REPR:
            shown.pop()
        return f"{type(self).__name__}({', '.join(shown if shown == parts else [*shown, '...'])})"


def _briefly(value: Any) -> str:
    """Return a short `repr` of one field's value.

    >>> _briefly(list(range(99))), _briefly([[1, 2], [2, 1]]), _briefly(np.eye(2)), _briefly(1 / 3)
    ('[0, 1, 2, 3, 4, 5, ... 99 in all]', '<2 lists>', '<2 x 2 array>', '0.333333')
    """
    if isinstance(value, np.ndarray):
        return f"<{' x '.join(map(str, value.shape))} array>"
    if isinstance(value, float):
        return repr(float(f"{value:.6g}"))
    if isinstance(value, str):
        return repr(value if len(value) <= _LONGEST_TEXT else f"{value[:_LONGEST_TEXT]}...")
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key!r}: {_briefly(own)}' for key, own in value.items())}}}"
    if not isinstance(value, list) or not value:
        return repr(value)
    if isinstance(value[0], list):
        return f"<{len(value)} lists>"
    if is_dataclass(value[0]):
        return f"<{len(value)} of {type(value[0]).__name__}>"
    most = 2 if isinstance(value[0], str) else _MOST_ITEMS
    if len(value) <= most:
        return f"[{', '.join(map(_briefly, value))}]"
    return f"[{', '.join(map(_briefly, value[: most // 2]))}, ... {len(value)} in all]"


def as_numpy(numbers: Sequence[Any], dtype: DTypeLike | None, copy: bool | None) -> NDArray[Any]:
    """Convert a result's numbers to a NumPy array, as `__array__` must."""
    if copy is False:
        raise ValueError("a result holds its numbers in a list, so NumPy must copy them")
    return np.array(numbers, dtype)


class WithPermutation(Result):
    """A result that has a `permutation`. `np.asarray` returns it, and a notebook draws it."""

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return as_numpy(vars(self)["permutation"], dtype, copy)

    def _repr_html_(self) -> str:
        from catalogue.tasks.answers.notebooks import of_an_array  # look-ups need not load it

        return of_an_array(vars(self))
