"""Writing Parquet, if PyArrow is there to do it."""

from collections.abc import Iterable
from itertools import chain
from typing import IO, TYPE_CHECKING

from catalogue.errors import InputError

if TYPE_CHECKING:
    import pyarrow as pa

# Nearly all values in these columns differ, so dictionaries and statistics would only cost time.
_DISTINCT = ("label", "class_label", "recipe")


def check_pyarrow() -> None:
    """Refuse, before any work is done, a file that could not be written."""
    try:
        import pyarrow.parquet  # noqa: F401
    except ImportError:
        raise InputError(
            "Parquet needs PyArrow, the parquet extra: in the checkout, run `pip install "
            '".[parquet]"`'
        ) from None


def write_parquet(out: IO[bytes], tables: Iterable["pa.Table"]) -> None:
    """Write one or more tables, each as a row group. The file gets the first table's metadata."""
    from pyarrow import parquet

    first = next(rest := iter(tables))
    schema = first.schema
    repeating = [name for name in schema.names if name not in _DISTINCT]
    options = {"compression": "zstd", "use_dictionary": repeating, "write_statistics": repeating}
    with parquet.ParquetWriter(out, schema, **options) as writer:
        for table in chain([first], rest):
            writer.write_table(table)
