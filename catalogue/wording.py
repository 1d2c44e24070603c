"""Numbers and lists as they stand in messages."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "class"), counted(1200, "class")
    ('1 class', '1,200 classes')
    """
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('s') else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, joined as in a sentence.

    >>> listed([1, 2, 3]), listed(range(9), most=2)
    ('1, 2 and 3', '0, 1 and 7 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def byte_size(size: float) -> str:
    """A size in decimal units.

    >>> byte_size(118_400_000)
    '118 MB'
    """
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"
