"""SVG paths to draw with the dots. A dot lies at (slot, frequency), with frequency 1 at the top."""

from collections.abc import Iterable, Sequence


def steps(permutation: Sequence[int], slots: Iterable[int], width: int = 1) -> str:
    """A line from the dot in each of these slots to the one `width` slots later."""
    return "".join(
        f"M{slot} {permutation[slot - 1]}L{slot + width} {permutation[slot + width - 1]}"
        for slot in slots
    )


def ends(permutation: Sequence[int], slots: Iterable[int], width: int) -> str:
    """Return a path that marks the dots at both ends of each of those `steps`."""
    joined = (end for slot in slots for end in (slot, slot + width))
    return "".join(f"M{slot} {permutation[slot - 1]}h0" for slot in joined)


def slots_of(hops: Sequence[int], size: int) -> list[int]:
    """The slots after which the hop has this size."""
    return [slot for slot, hop in enumerate(hops, 1) if abs(hop) == size]


def bars(hops: Sequence[int], slots: Iterable[int]) -> str:
    """Return a bar for the hop after each of these slots. A positive hop points down."""
    return "".join(f"M{slot} 0v{hops[slot - 1]}" for slot in slots)
