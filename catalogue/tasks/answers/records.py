"""The results of look-ups. Their fields are the JSON keys, and are named as the views' columns."""

from dataclasses import dataclass, field, fields

from catalogue.documenting.docstrings import documented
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


@documented
@dataclass(frozen=True, repr=False)
class Array(_AnyArray):
    """One Costas array of the catalogue, as `arrays` yields it.

    `np.asarray` gives its permutation, and a notebook draws it.

    Attributes
    ----------
    label, class_label, n, orientation, max_hop, lower_bound, method, q, recipe
    is_symmetric, is_lempel, peak, permutation

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> array = next(catalogue.arrays(10, db="small.db"))
    >>> array.label, array.max_hop, array.method
    ('C10-5p0c1re16vr5-4', 5, 'W1exp')
    """

    peak: int | None
    permutation: list[int]

    _brief = ("label", "n", *FIGURE_OF_KEY, "peak", "among", "recipe", "permutation")


@documented
@dataclass(frozen=True, eq=False, repr=False)
class Best(Array):
    """An array of a ranking, as `best` returns it, with what is proven about its place.

    It compares equal to the plain `Array`. A figure that the ranking did not use is
    None, but a ranking by either sidelobe fills in both.

    Attributes
    ----------
    label, class_label, n, orientation, max_hop, lower_bound, method, q, recipe
    is_symmetric, is_lempel, peak, permutation
    among
        What the array was compared with: "all" Costas arrays, the "constructed" ones,
        or only the "stored" ones because fields are missing.
    proof
        Why `among` is "all": "lower bound", "whole order" or "search". Otherwise None.
    stored_arrays, known_arrays
    far_sidelobe_db
        The highest sidelobe at a delay of one chip or more, in dB.
    hits
        The number of ordered pairs of dots within the window.
    wrap_hop
        The maximal hop in tones, with the step from the last tone back to the first.
    verdict
    interference
        The largest cross-correlation peak against the given patterns.
    known_min_hop
    peak_sidelobe_db
        The highest sidelobe anywhere outside the main lobe, in dB.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> (array,) = catalogue.best(10, db="small.db")
    >>> array.max_hop, array.among, array.proof
    (5, 'all', 'lower bound')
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


@documented
@dataclass(frozen=True, repr=False)
class ArrayClass(WithPermutation):
    """An equivalence class: a Costas array with its flips and turns.

    Its canonical member is the one that is lexicographically least.

    Attributes
    ----------
    class_label, n
    size
        The number of different arrays in the class: 8, or 4 if they are symmetric.
    min_hop
        The least maximal hop of any member, in tones.
    method, q
    recipe
        That construction with its parameters, which gives the canonical member.
    is_symmetric
    is_lempel
        Whether the class has a Lempel array, which is a G2 array with a = b.
    peak
    permutation
        The tones of the canonical member, counted from 1.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> first = next(catalogue.classes(10, db="small.db"))
    >>> first.class_label, first.size, first.min_hop
    ('C10-5p0c1re16vr5', 8, 5)
    """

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


@documented
@dataclass(frozen=True)
class Way:
    """One way to construct an array.

    Attributes
    ----------
    method
        The construction, such as "W1exp" or "G2".
    q
        The size of the finite field that it uses.
    recipe
        The construction with its parameters. It names the array wherever a label can.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.show("W1exp:p=11,g=2").constructions[0]
    Way(method='W1exp', q=11, recipe='W1exp:p=11,g=2,c=0')
    """

    method: str
    q: int
    recipe: str


@documented
@dataclass(frozen=True)
class FlipCorrelation:
    """The cross-correlation of an array with one of its flips or turns.

    Attributes
    ----------
    relation
        Which image is meant, such as "horizontal_flip" or "transpose".
    other_label
        The label of that image.
    peak
        The most dots that coincide at any shift.
    at_origin
        The number of dots that coincide without a shift.

    Examples
    --------
    >>> import catalogue
    >>> first = catalogue.show("W1exp:p=11,g=2").correlations[0]
    >>> first.relation, first.peak, first.at_origin
    ('horizontal_flip', 2, 0)
    """

    relation: str
    other_label: str
    peak: int
    at_origin: int


@documented
@dataclass(frozen=True, repr=False)
class Member(Result):
    """One of the arrays of a class, as `show` lists them.

    Attributes
    ----------
    label, orientation, max_hop
    recipe
        The array's simplest construction with its parameters, or None if it has none.
    correlations
        Its correlation with each of its seven images.

    Examples
    --------
    >>> import catalogue
    >>> member = catalogue.show("W1exp:p=11,g=2").members[1]
    >>> member.label, member.orientation
    ('C10-af1mhxc89q5h-1', 'horizontal_flip')
    """

    label: str
    orientation: str
    max_hop: int
    recipe: str | None
    correlations: list[FlipCorrelation]


@documented
@dataclass(frozen=True, repr=False)
class Details(_AnyArray):
    """All that is known about one array, as `show` returns it.

    Attributes
    ----------
    label, class_label, n, orientation, max_hop, lower_bound, method, q, recipe
    is_symmetric, is_lempel, permutation
    hops
        The n - 1 steps from each tone to the next, in tones and with their signs.
    constructions
        Every way to construct this array, the simplest first.
    sources
        The names of the sources that hold its class.
    members
        The arrays of its class, including itself.
    correlations
        Its correlation with each of its seven images.

    Examples
    --------
    >>> import catalogue
    >>> details = catalogue.show([1, 3, 4, 2])
    >>> details.hops, len(details.members)
    ([2, 1, -2], 8)
    """

    permutation: list[int]
    hops: list[int]
    constructions: list[Way]
    sources: list[str]
    members: list[Member]
    correlations: list[FlipCorrelation]

    _brief = ("label", "n", "max_hop", "recipe", "permutation", "constructions", "members")
