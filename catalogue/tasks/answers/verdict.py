"""Verdicts: what an answer claims, which arrays it was compared with, and what proves it."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from catalogue.documenting.docstrings import documented
from catalogue.tasks.answers.figures import FIGURE_OF_KEY
from catalogue.tasks.answers.results import Result
from catalogue.units import format_quantity
from catalogue.wording import counted, listed

# The arrays of its order that an answer was compared with. "all" means every Costas array.
# "constructed" means every constructed array and any that were added. "stored" means only the
# stored arrays, because fields are missing.
Among: TypeAlias = Literal["all", "constructed", "stored"]
Proof: TypeAlias = Literal["lower bound", "whole order", "search", "comparison"]

_AMONG_WORDS = {
    "all": "all Costas arrays",
    "constructed": "constructed arrays",
    "stored": "stored arrays",
}
_LONGEST_NAME = 24


@documented
@dataclass(frozen=True)
class Rivals:
    """The arrays that a `Claim` compares an answer with.

    Attributes
    ----------
    among
        "all" Costas arrays of the order, the "constructed" ones, or only the "stored"
        ones because fields are missing.
    with_added
        Whether arrays that no stored field builds took part too.
    filters
        The conditions that a rival must meet, named as in `Filter`.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> family = catalogue.family(10, users=8, max_hop=5, db="small.db")
    >>> rivals = family.verdict.about("worst_peak").rivals
    >>> rivals.among, rivals.filters
    ('constructed', {'max_hop': 5})
    """

    among: Among
    with_added: bool = False
    filters: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self._arrays} {self.condition}".rstrip()

    @property
    def _arrays(self) -> str:
        if self.among == "constructed" and self.with_added:
            return "constructed and added arrays"
        return _AMONG_WORDS[self.among]

    @property
    def condition(self) -> str:
        """The filters as a phrase, which is empty if there are none."""
        words = [_filter_words(name, value) for name, value in self.filters.items()]
        return f"that pass the filters ({'; '.join(words)})" if words else ""

    @property
    def briefly(self) -> str:
        """A shorter description, for the two filters that a family can have."""
        if self.filters.keys() - {"max_hop", "imported"} or self.filters.get("imported"):
            return str(self)
        words = self._arrays
        if "imported" in self.filters and self.among == "stored":
            words = "stored constructed arrays"
        if "max_hop" in self.filters:
            words += f" of hop {self.filters['max_hop']} or less"
        return words


def _filter_words(name: str, value: Any) -> str:
    match name:
        case "q":
            return "built in " + " or ".join(f"GF({q})" for q in value)
        case "method":
            return "method " + " or ".join(value)
        case "max_hop":
            return f"hop {value} or less"
        case "relation":
            return f"against the {value}"
        case "min_peak":
            return f"peak {value} or more"
        case "max_peak":
            return f"peak {value} or less"
        case "source":
            return f"source {value!r}"
    if isinstance(value, bool):
        return name if value else f"not {name}"
    return f"{name} {value}"


def shape_words(shape: dict[str, Any]) -> str:
    """Describe a pulse's shape for a claim.

    >>> shape_words({"weighting": "hamming", "smoothing": 2.0, "ramp": 0.125})
    'hamming weighting, smoothing 2 and ramp 0.125'
    """
    words = [
        f"{value} weighting" if name == "weighting" else f"{name} {value:g}"
        for name, value in shape.items()
    ]
    # These two come last in the list.
    unit = " cycles per chip" if shape.keys() & {"chirp", "spacing"} else ""
    return listed(words) + unit


def against_words(names: list[str]) -> str:
    """Name the given patterns if their names are short, and otherwise count them.

    >>> against_words(["1,2,4,3"]), against_words(["1,2,4,3", "1,2", "1"])
    ('1,2,4,3', 'the 3 given patterns')
    """
    if len(names) <= 2 and max(map(len, names)) <= _LONGEST_NAME:
        return listed(names)
    return "the given pattern" if len(names) == 1 else f"the {len(names):,} given patterns"


def motion_words(motion: dict[str, float]) -> str:
    """Describe, for a claim, the targets for which a sidelobe holds.

    >>> motion_words({}), motion_words({"max_doppler": 0.25})
    ('for a target at rest', 'for Doppler shifts up to 0.25 tone spacings')
    """
    if "max_speed" in motion:
        carrier = format_quantity(motion["carrier"], "Hz")
        chip = format_quantity(motion["chip_duration"], "s")
        setting = f"waves at {motion['medium']:,.10g} m/s, a carrier of {carrier}, chips of {chip}"
        return f"for targets up to {motion['max_speed']:g} m/s ({setting})"
    if "max_doppler" in motion:
        return f"for Doppler shifts up to {motion['max_doppler']:g} tone spacings"
    return "for a target at rest"


def condition_words(figure: str, given: dict[str, Any]) -> str:
    """Describe the pulse, targets or patterns that a figure depends on. It may be empty."""
    if "motion" in FIGURE_OF_KEY[figure].takes:
        pulse = f"with {shape_words(given['shape'])} " if "shape" in given else ""
        return pulse + motion_words(given.get("motion", {}))
    return f"against {against_words(given['against'])}" if "against" in given else ""


@documented
@dataclass(frozen=True, repr=False)
class Claim(Result):
    """One statement of a `Verdict`: that no rival does better in one figure.

    Print it to get the statement in words.

    Attributes
    ----------
    figure
        The field of the answer that is meant, such as "max_hop" or "worst_peak".
    value
        The answer's value of that figure.
    given
        The rest of the question, under those of these keys that apply:

        - place: the place in a ranking. Arrays in earlier places are no rivals.
        - front: only arrays that hop no further are rivals.
        - window: the slots and tones within which hits are counted.
        - shape: the fields of `Shape`, in chips and cycles per chip.
        - motion: either max_doppler in tone spacings, or max_speed and medium in
          m/s with carrier in hertz and chip_duration in seconds.
        - against: the given patterns, each as its label or else its tones.
        - peak: the peak of a near miss, whose figure is its repeats.
        - users, worst_peak, max_peak, synchronous: what a rival family must match.
    rivals
        The arrays that the answer is compared with.
    proof
        Why no rival does better. The value meets a "lower bound", the "whole order" is
        stored, a complete "search" found nothing better, or a "comparison" covered
        every rival. None means that the value is only the best found.
    lower_bound
        A value that no Costas arrays can beat, if one is known.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> (claim,) = catalogue.best(10, db="small.db")[0].verdict.claims
    >>> claim.figure, claim.value, claim.proof
    ('max_hop', 5, 'lower bound')
    """

    figure: str
    value: float | None
    given: dict[str, Any]
    rivals: Rivals
    proof: Proof | None
    lower_bound: int | None = None

    def __str__(self) -> str:
        if "front" in self.given:
            return f"among {self.rivals}, none beats these in both hop and {self.figure_words}."
        if "place" in self.given:
            return self._of_a_place()
        if self.figure == "repeats":
            return self._of_a_near_miss()
        measure = "origin value" if self.given["synchronous"] else "peak"
        against = self.given.get("against")
        also = f", also against {against_words(against)}" if against else ""
        if self.figure == "users":
            users = counted(int(self.value or 0), "user")
            verb = "fits" if self.value == 1 else "fit"
            return (
                f"{users} {verb} within {measure} {self.given['max_peak']}{also} "
                f"({self._of_users()})."
            )
        if self.figure == "worst_peak":
            return f"The worst {measure} is {self.value}{also} ({self._of_a_peak()})."
        beside = " beside those patterns," if also else ""
        least = f"the least at this {measure}{beside} among {self.rivals.briefly}"
        return f"The largest hop is {self.value} ({least if self.proof else 'the best found'})."

    @property
    def is_proven_among_all(self) -> bool:
        """Whether the claim is proven among all Costas arrays that pass its filters."""
        return self.proof is not None and self.rivals.among == "all"

    @property
    def briefly(self) -> str:
        """The claim about a family in a few words, for a row of a table."""
        return f"{'optimal' if self.proof else 'best found'} among {self.rivals.briefly}"

    def _of_a_place(self) -> str:
        earlier = self.given["place"] - 1
        start = f"after the first {earlier:,}, the" if earlier else "the"
        if self.figure != "max_hop":
            return f"{start} least {self.figure_words} among {self.rivals} is {self._shown()}."
        reasons = {
            "lower bound": ", which meets the lower bound",
            "search": ", as a search has proven",
        }
        reason = reasons.get(self.proof or "", f"; the lower bound is {self.lower_bound}")
        return f"{start} smallest maximal hop among {self.rivals} is {self.value}{reason}."

    @property
    def figure_words(self) -> str:
        """The name of a ranking's figure, followed by what the figure depends on."""
        condition = condition_words(self.figure, self.given)
        return f"{FIGURE_OF_KEY[self.figure].words} {condition}".rstrip()

    def _of_a_near_miss(self) -> str:
        if not self.value:
            return "this is a Costas array that is not stored. Its hop is not proven the least."
        figures = f"Peak {self.given['peak']} with {counted(int(self.value), 'repeat')}"
        bound = f" within hop {self.rivals.filters['max_hop']}" if self.rivals.filters else ""
        return (
            f"this is not a Costas array. {figures} is the best found{bound}, and not proven best."
        )

    def _shown(self) -> str:
        if self.value is None:
            return "none"
        number = f"{self.value:.2f}" if isinstance(self.value, float) else self.value
        return f"{number} {FIGURE_OF_KEY[self.figure].unit}".rstrip()

    def _of_users(self) -> str:
        if self.proof:
            return f"proven the most among {self.rivals.briefly}"
        return f"the most found among {self.rivals.briefly}; not proven"

    def _of_a_peak(self) -> str:
        if self.proof == "lower bound":
            return f"{self.briefly}: it meets the lower bound"
        if self.proof:
            return f"{self.briefly}: all were searched"
        return f"the {self.briefly}; the lower bound is {self.lower_bound}"


@documented
@dataclass(frozen=True, repr=False)
class Verdict(Result):
    """How far an answer is proven best. Print it to get sentences.

    Attributes
    ----------
    claims
        What the answer claims, the main claim first.
    text
        The claims in words, each on its own line.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> print(catalogue.best(10, db="small.db")[0].verdict)
    The smallest maximal hop among all Costas arrays is 5, which meets the lower bound.
    """

    claims: list[Claim] = field(default_factory=list)
    text: str = field(init=False)

    _brief = ("text", "claims")

    def __post_init__(self) -> None:
        sentences = (words[0].upper() + words[1:] for words in map(str, self.claims))
        object.__setattr__(self, "text", "\n".join(sentences))

    def __str__(self) -> str:
        return self.text

    def about(self, figure: str) -> Claim | None:
        """Return the claim about one figure, such as "max_hop", or None if there is none."""
        return next((claim for claim in self.claims if claim.figure == figure), None)
