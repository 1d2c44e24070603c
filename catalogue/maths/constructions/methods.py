"""The construction methods, simplest first."""

from typing import Literal, NamedTuple

from catalogue.errors import InputError


class Method(NamedTuple):
    """A way to get a Costas array of order q - `deficit` from GF(q).

    A trimming removes the (columns, rows) of `window` from the left and top of its base array.
    `extras` names the parameters that its recipe has besides those of the base array.
    """

    name: str
    family: Literal["welch", "golomb"]
    kind: Literal["primary", "trimmed", "added"]
    deficit: int | None
    window: tuple[int, int] = (0, 0)
    extras: tuple[str, ...] = ()

    @property
    def keyword(self) -> str:
        """The method's name in a recipe. It spells out `*`, which a shell would expand."""
        return self.name.replace("*", "star")

    @property
    def keys(self) -> tuple[str, ...]:
        """The parameters of a recipe."""
        return (*("pgc" if self.family == "welch" else "qab"), *self.extras)


METHODS = (
    Method("W1exp", "welch", "primary", 1),
    Method("W1log", "welch", "primary", 1),
    Method("G2", "golomb", "primary", 2),
    Method("W2", "welch", "trimmed", 2, (1, 1)),
    Method("G3", "golomb", "trimmed", 3, (1, 1)),
    Method("W3", "welch", "trimmed", 3, (2, 2)),
    Method("G4", "golomb", "trimmed", 4, (2, 2)),
    Method("T4", "golomb", "trimmed", 4, (2, 2)),
    Method("G4*", "golomb", "trimmed", 4, (2, 1)),
    Method("G5*", "golomb", "trimmed", 5, (2, 2)),
    Method("W0", "welch", "added", 0),
    Method("G1", "golomb", "added", 1),
    Method("G0", "golomb", "added", 0),
    Method("Rickard-Welch", "welch", "added", 0, extras=("rows",)),
    Method("Rickard-Golomb", "golomb", "added", 1, extras=("cols", "rows")),
    # Chains of trimmings that the literature has no name for.
    Method("Welch-trim", "welch", "trimmed", None, extras=("left", "top", "n")),
    Method("Golomb-trim", "golomb", "trimmed", None, extras=("left", "top", "n")),
)
METHOD = {method.name: method for method in METHODS}
RANK = {method.name: rank for rank, method in enumerate(METHODS)}

# Two more names that filters take: G2 with a = b, and arrays that no stored field builds.
LEMPEL = "Lempel"
IMPORTED = "imported"


def method_named(text: str, *others: str) -> str:
    """The proper spelling of a method's name, or of one of the `others`."""
    names = [*METHOD, *others]
    spelled = text.strip().lower().replace("star", "*").replace("_", "-")
    for name in names:
        if name.lower() == spelled:
            return name
    raise InputError(
        f"{text!r} is an unknown method: choose from {', '.join(names)}", parameter="method"
    )
