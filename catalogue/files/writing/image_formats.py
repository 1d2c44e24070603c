"""Saving figures, if Matplotlib is there to draw them."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from catalogue.errors import InputError
from catalogue.files.writing.atomic import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_EXTENSIONS = (".png", ".svg", ".pdf")


def check_picture(path: str | os.PathLike[str]) -> None:
    """Refuse, before any work is done, a picture that could not be saved."""
    target = Path(os.path.expanduser(path))
    if target.suffix.lower() not in _EXTENSIONS:
        raise InputError(
            f"the name {target.name!r} does not tell the format: end it in .png, .svg or .pdf"
        )
    if not os.path.isdir(target.parent):
        raise InputError(f"{target} cannot be written: its folder does not exist")
    check_matplotlib()


def check_matplotlib() -> None:
    """Refuse to draw if Matplotlib is not installed."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            'pictures need Matplotlib, the plot extra: in the checkout, run `pip install ".[plot]"`'
        ) from None


def save_picture(figure: "Figure", path: str | os.PathLike[str]) -> None:
    """Write the figure in the format of the path's extension."""
    with replacing(path) as out:
        figure.savefig(out, format=Path(path).suffix[1:].lower(), dpi=130)
