"""SVG paths of a permutation. A dot lies at (slot, frequency), with frequency 1 at the top."""

from collections.abc import Iterable, Sequence


def dots(permutation: Sequence[int]) -> str:
    """Strokes of no length, which round caps turn into dots.

    >>> dots([2, 1])
    'M1 2h0M2 1h0'
    """
    return "".join(f"M{slot} {tone}h0" for slot, tone in enumerate(permutation, 1))


def grid(n: int) -> str:
    """The lines between the cells."""
    return "".join(f"M{at + 0.5} .5v{n}M.5 {at + 0.5}h{n}" for at in range(1, n))


def steps(permutation: Sequence[int], slots: Iterable[int], width: int = 1) -> str:
    """A line from the dot in each of these slots to the one `width` slots later."""
    return "".join(
        f"M{slot} {permutation[slot - 1]}L{slot + width} {permutation[slot + width - 1]}"
        for slot in slots
    )


def ends(permutation: Sequence[int], slots: Iterable[int], width: int) -> str:
    """The dots that those `steps` join."""
    joined = (end for slot in slots for end in (slot, slot + width))
    return "".join(f"M{slot} {permutation[slot - 1]}h0" for slot in joined)


def slots_of(hops: Sequence[int], size: int) -> list[int]:
    """The slots after which the hop has this size."""
    return [slot for slot, hop in enumerate(hops, 1) if abs(hop) == size]


def bars(hops: Sequence[int], slots: Iterable[int]) -> str:
    """A bar for the hop after each of these slots, upwards if it is positive."""
    return "".join(f"M{slot} 0v{-hops[slot - 1]}" for slot in slots)
