"""The public `Filter`, which checks the conditions that users give."""

from dataclasses import dataclass
from typing import Any

from catalogue.documenting.docstrings import documented
from catalogue.documenting.signatures import as_a_call
from catalogue.errors import InputError
from catalogue.limits import check_range
from catalogue.maths.fields.sizes import check_field_size
from catalogue.parameters import named
from catalogue.store.filters import SqlFilter
from catalogue.tasks.questions.door import convert_fields


@documented
@dataclass(frozen=True, repr=False)
class Filter(SqlFilter):
    """Conditions that an array must all meet. The default lets every array pass.

    A class passes if one of its members does.

    Parameters
    ----------
    order
        One order, or the first and the last of a range.
    q
        One field size or several. Some construction of the array, not necessarily the
        simplest, must use one of them.
    method
        One method or several, such as "W1exp", "G2", "Lempel" or "imported". Together
        with `q`, the same construction must meet both.
    max_hop
    symmetric
        True keeps the arrays that are symmetric about a diagonal, and False the others.
    relation
        An image of the array, such as "vertical_flip" or "transpose". Each result then
        has its `peak` against that image.
    min_peak, max_peak
        Bounds on that peak, in coinciding dots. They need `relation`.
    imported
        True keeps the arrays that no stored field builds, and False the others.
    source
        Keep the classes that the source of this name holds.

    Raises
    ------
    InputError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> where = catalogue.Filter(order=10, relation="vertical_flip", max_peak=2)
    >>> len(catalogue.matrix(where, db="small.db"))
    88
    """

    def __post_init__(self) -> None:
        convert_fields(self)
        for q in self.sizes:
            check_field_size(q)
        for name in ("max_hop", "min_peak", "max_peak"):
            check_range(named(name), getattr(self, name) or 0, 0, 10**6)
        if self.peak is None and (self.min_peak, self.max_peak) != (None, None):
            raise InputError(f"a bound on the peak needs {named('relation')}, such as transpose")
        _ = self.methods

    def __repr__(self) -> str:
        return as_a_call(self)

    @classmethod
    def of(cls, value: Any, name: str) -> "Filter":
        """Convert an argument to a Filter.

        An order or a range becomes the filter for those orders.
        """
        return value if isinstance(value, cls) else cls(value)


EVERYTHING = Filter()
