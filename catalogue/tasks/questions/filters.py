"""The public `Filter`, which checks the conditions that users give."""

from dataclasses import dataclass
from typing import Any

from catalogue.errors import InputError
from catalogue.limits import check_range
from catalogue.maths.fields.sizes import check_field_size
from catalogue.parameters import named
from catalogue.store.filters import SqlFilter
from catalogue.tasks.questions.door import convert_fields


@dataclass(frozen=True)
class Filter(SqlFilter):
    """Conditions that an array must all meet. A class meets them if one of its members does.

    `order` is one order or an inclusive range. `q` and `method` take one value or several, and
    ask for a construction with both, whether or not it is the simplest. `symmetric` is about
    either diagonal. `min_peak` and `max_peak` bound the peak against the image under `relation`.
    `imported` selects or drops the arrays that no stored field builds.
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

    @classmethod
    def of(cls, value: Any, name: str) -> "Filter":
        """Convert an argument to a Filter.

        An order or a range becomes the filter for those orders.
        """
        return value if isinstance(value, cls) else cls(value)


EVERYTHING = Filter()
