"""The files of arrays that the pages of an order and of a family offer."""

import io
from collections.abc import Sequence

from catalogue.errors import NotFoundError
from catalogue.files.writing.array_formats import write_records
from catalogue.files.writing.tabular import Record
from catalogue.web.page import File

# The names of the formats, by their extensions.
FORMATS = {
    "txt": "Text",
    "csv": "CSV",
    "json": "JSON",
    "npy": "NumPy",
    "mat": "MATLAB",
    "h": "C header",
}


def arrays_file(stem: str, extension: str, records: Sequence[Record], zero_based: bool) -> File:
    """Write the arrays, in their given order, as a file for download."""
    if not records:
        raise NotFoundError("there are no such arrays to download")
    if zero_based:
        records = [
            {**record, "permutation": [tone - 1 for tone in record["permutation"]]}
            for record in records
        ]
    write_records(content := io.BytesIO(), "text" if extension == "txt" else extension, records)
    return File(f"{stem}.{extension}", content.getvalue())
