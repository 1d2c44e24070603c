"""The dots of an array as SVG, for the pages and for notebooks.

A dot lies at (slot, frequency), with frequency 1 at the top. A page's style sheet overrides the
colours here.
"""

from collections.abc import Sequence
from html import escape

# For each size of picture: the order from which a dot must be wider than its cell to be seen.
_CROWDED_ORDER = {"large": 110, "small": 60, "tiny": 20}
_DOT_WIDTH = 0.56
_MOST_CELLS = 40


def dots(
    permutation: Sequence[int],
    words: str,
    kind: str = "small",
    beneath: str = "",
    pixels: int | None = None,
) -> str:
    """Return SVG for the dots. `kind` is large, small or tiny, and `words` is the text alternative.

    `beneath` is SVG to draw under the dots. If `pixels` is given, the picture needs no style sheet.

    >>> 'd="M1 2h0M2 1h0"' in dots([2, 1], "Two dots")
    True
    """
    n, size = len(permutation), ""
    if kind == "large" and n <= _MOST_CELLS:
        lines = "".join(f"M{at + 0.5} .5v{n}M.5 {at + 0.5}h{n}" for at in range(1, n))
        beneath = f'<path class="cells" d="{lines}"/>{beneath}'
    if pixels:
        frame = "background:white;border:1px solid #b9c3d0;overflow:visible;max-width:none"
        size = f' width="{pixels}" height="{pixels}" style="{frame}"'
    # Round caps turn strokes of no length into dots.
    strokes = "".join(f"M{slot} {tone}h0" for slot, tone in enumerate(permutation, 1))
    return (
        f'<svg class="dots {kind}" viewBox=".5 .5 {n} {n}"{size} role="img" '
        f'aria-label="{escape(words)}">{beneath}<path class="dot" stroke="#1f5fa8" '
        f'stroke-linecap="round" stroke-width="{max(_DOT_WIDTH, n / _CROWDED_ORDER[kind]):.3g}" '
        f'd="{strokes}"/></svg>'
    )
