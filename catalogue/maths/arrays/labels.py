"""Labels: names that depend on the array alone, and so never change.

A class is `C<order>-<digest>`, and its members add `-<orientation>`. The digest is the first 60
bits of the SHA-256 of the canonical member (16-bit little-endian numbers from 1), in Crockford's
base 32.
"""

import re
from hashlib import sha256
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import Ints, costas_fault, is_permutation
from catalogue.maths.arrays.symmetry import SIZES, Symmetry, canonical, inverse, member_of

DIGEST_BITS = 60

_ALPHABET = np.frombuffer(b"0123456789abcdefghjkmnpqrstvwxyz", np.uint8)
_LABEL = re.compile(r"c([1-9][0-9]{0,4})-([0-9a-hjkmnp-tv-z]{12})(?:-([0-7]))?")


class Placement(NamedTuple):
    """The class of an array, and which member of that class it is."""

    class_label: str
    orientation: int
    symmetry: Symmetry
    canonical: Ints

    @property
    def label(self) -> str:
        return array_label(self.class_label, self.orientation)


def digests(members: Ints) -> Ints:
    """The 60-bit digest of each row of canonical members."""
    data = np.ascontiguousarray(members, "<i2").data.cast("B")
    width = 2 * members.shape[1]
    hashes = [sha256(data[at : at + width]).digest() for at in range(0, len(data), width)]
    return (np.frombuffer(b"".join(hashes), ">u8")[::4] >> 4).astype(np.int64)


def class_labels(n: int, digest: Ints) -> NDArray[np.bytes_]:
    """The labels, as ASCII, of the classes of order n with these digests."""
    prefix = np.frombuffer(f"C{n}-".encode(), np.uint8)
    letters = np.empty((len(digest), len(prefix) + 12), np.uint8)
    letters[:, : len(prefix)] = prefix
    letters[:, len(prefix) :] = _ALPHABET[digest[:, None] >> np.arange(55, -1, -5) & 31]
    return letters.view(f"S{letters.shape[1]}")[:, 0]


def array_label(class_label: str, orientation: int) -> str:
    """The label of one member of a class."""
    return f"{class_label}-{orientation}"


def member_labels(classes: NDArray[np.bytes_], sizes: Ints) -> tuple[NDArray[np.bytes_], Ints]:
    """The labels, as ASCII, and the orientations of all members of classes of one order.

    >>> member_labels(np.array([b"C2-ab"]), np.array([2]))[0].tolist()
    [b'C2-ab-0', b'C2-ab-1']
    """
    orientations = np.arange(max(SIZES))
    labels = np.empty((len(classes), len(orientations)), [("class", classes.dtype), ("end", "S2")])
    labels["class"] = classes[:, None]
    labels["end"] = [array_label("", orientation) for orientation in orientations.tolist()]
    exists = orientations < sizes[:, None]
    _, own_orientations = np.nonzero(exists)
    return labels.view(f"S{labels.itemsize}")[exists], own_orientations


def place(f: Ints) -> Placement:
    """Return the class of f, and tell which of its members f is.

    >>> place(np.array([2, 1])).label[-2:]
    '-1'
    """
    least, turn, symmetry = canonical(f)
    class_label = class_labels(len(f), digests(least[None]))[0].decode()
    return Placement(class_label, member_of(symmetry, inverse(turn)), symmetry, least)


def looks_like_label(text: str) -> bool:
    """Whether the text is meant as a label, well formed or not."""
    return re.fullmatch(r"[Cc][0-9]+-[\w-]*", text.strip()) is not None


def parse_label(text: str) -> tuple[str, int]:
    """The class label and the orientation. A class label stands for its canonical member."""
    found = _LABEL.fullmatch(text.strip().lower())
    if not found:
        raise InputError(
            f"{text!r} is not a whole label: after the order come 12 letters and digits, "
            "and an orientation from 0 to 7, as `catalogue list` prints them"
        )
    return f"C{found[1]}-{found[2]}", int(found[3] or 0)


def label_of(f: Ints) -> str | None:
    """Return the label of a pattern, or None if it is not a Costas array."""
    return place(f).label if is_permutation(f) and costas_fault(f) is None else None


def name_of(f: Ints) -> str:
    """Return a name for a pattern that the command line accepts: its label, or else its tones."""
    return label_of(f) or ",".join(map(str, f.tolist()))
