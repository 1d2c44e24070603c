"""The results of look-ups. Their fields are the JSON keys, and are named as the views' columns."""

from dataclasses import dataclass, field, fields

from catalogue.tasks.answers.figures import FIGURE_OF_KEY
from catalogue.tasks.answers.results import Result, WithPermutation
from catalogue.tasks.answers.verdict import Among, Verdict


@dataclass(frozen=True, repr=False)
class _AnyArray(WithPermutation):
    label: str
    class_label: str
    n: int
    orientation: str
    max_hop: int
    lower_bound: int
    method: str | None
    q: int | None
    recipe: str | None
    is_symmetric: bool
    is_lempel: bool


@dataclass(frozen=True, repr=False)
class Array(_AnyArray):
    """One array with its simplest construction; `method` is "imported" if it has none.

    A filter on methods or fields gets the simplest of those. `peak` is the peak against the
    relation of the filter, if that names one.
    """

    peak: int | None
    permutation: list[int]

    _brief = ("label", "n", *FIGURE_OF_KEY, "peak", "among", "recipe", "permutation")


@dataclass(frozen=True, eq=False, repr=False)
class Best(Array):
    """An array of a ranking, with the `verdict` that holds for its place.

    `among` repeats the verdict's, and `proof` says why that is "all". The catalogue holds
    `stored_arrays` of the order's `known_arrays`. `known_min_hop` is the least hop of any Costas
    array of the order, if that is known. Of the other figures it has the one that it was ranked
    by, and both sidelobes if that is either. It equals the plain Array.
    """

    among: Among
    proof: str | None
    stored_arrays: int
    known_arrays: int | None
    far_sidelobe_db: float | None = None
    hits: int | None = None
    wrap_hop: int | None = None
    verdict: Verdict = field(default_factory=Verdict)
    interference: int | None = None
    known_min_hop: int | None = None
    peak_sidelobe_db: float | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Array) and all(
            getattr(self, own.name) == getattr(other, own.name) for own in fields(Array)
        )


@dataclass(frozen=True, repr=False)
class ArrayClass(WithPermutation):
    """One class. `permutation` and `recipe` are those of its canonical member."""

    class_label: str
    n: int
    size: int
    min_hop: int
    method: str | None
    q: int | None
    recipe: str | None
    is_symmetric: bool
    is_lempel: bool
    peak: int | None
    permutation: list[int]


@dataclass(frozen=True)
class Way:
    """A construction of one particular array."""

    method: str
    q: int
    recipe: str


@dataclass(frozen=True)
class FlipCorrelation:
    """An array against one of its images."""

    relation: str
    other_label: str
    peak: int
    at_origin: int


@dataclass(frozen=True, repr=False)
class Member(Result):
    """An array among the others of its class."""

    label: str
    orientation: str
    max_hop: int
    recipe: str | None
    correlations: list[FlipCorrelation]


@dataclass(frozen=True, repr=False)
class Details(_AnyArray):
    """All that is known about one array. `hops` are its n - 1 steps in frequency."""

    permutation: list[int]
    hops: list[int]
    constructions: list[Way]
    sources: list[str]
    members: list[Member]
    correlations: list[FlipCorrelation]

    _brief = ("label", "n", "max_hop", "recipe", "permutation", "constructions", "members")
