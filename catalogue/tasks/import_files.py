"""Adding outside arrays to the catalogue."""

import os
import pickle
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np

from catalogue.batching import batched
from catalogue.documenting.docstrings import documented
from catalogue.errors import InputError, LabelCollisionError
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.reader import Entry, read_files
from catalogue.maths.arrays.definitions import Ints, costas_fault
from catalogue.maths.arrays.kernels import is_costas
from catalogue.maths.arrays.labels import place
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.tasks.rows.storing_classes import add_classes
from catalogue.wording import counted, problem_in_words

_BATCH = 500
_BAD_ROWS_OF_FOLDERS = 6
_LONGEST_NAME = 200


@documented
@dataclass(frozen=True)
class Imported:
    """What `import_files` added.

    Attributes
    ----------
    source
        The name under which the arrays were stored.
    arrays_read
        The number of good rows.
    rows_skipped
        The number of bad rows.
    classes_credited
        The number of classes that this source did not hold before.
    classes_added
        The number of classes that the catalogue did not hold before.

    Examples
    --------
    >>> from pathlib import Path
    >>> import catalogue
    >>> _ = Path("mine.txt").write_text("4 2 5 1 7 6 3")
    >>> done = catalogue.import_files("mine.txt", db="imported.db")
    >>> done.source, done.arrays_read
    ('mine.txt', 1)
    """

    source: str
    arrays_read: int
    rows_skipped: int
    classes_credited: int
    classes_added: int


def import_files(
    *paths: str | os.PathLike[str],
    source: str | None = None,
    skip_invalid: bool = False,
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Imported:
    """Add the arrays in some files to the catalogue, with their whole classes.

    Everything is added in one transaction. The reporter is warned of each bad row.

    Parameters
    ----------
    *paths
        Files, folders, archives, or "-" for standard input.
    source
        The name under which the arrays are stored. None means the first path's name.
    skip_invalid
        Add the good rows even if some are bad. Otherwise nothing is added then.
    select, layout, header, db, reporter

    Returns
    -------
    Imported
        The numbers of arrays read and of classes added.

    Raises
    ------
    InputError
        If a file cannot be read, or has bad rows that may not be skipped.
    DatabaseError
        If the catalogue cannot be created or written to.
    LabelCollisionError

    Examples
    --------
    >>> from pathlib import Path
    >>> import catalogue
    >>> _ = Path("mine.txt").write_text("4 2 5 1 7 6 3")
    >>> catalogue.import_files("mine.txt", db="mine.db").classes_added
    1
    """
    name, database = _source_name(source, paths), Database(db)
    options = ReadingOptions(select, layout, header)
    database.revision()  # refuses an unusable database before a long read
    credited = added = done = 0
    try:
        # Every row is checked before the database is changed. Good rows wait in a temporary file.
        with TemporaryFile() as spool:
            good, bad = _check(read_files(paths, reporter, options), spool, reporter)
            if bad and not (skip_invalid and good):
                advice = (
                    f"Mend the input, or pass {named('skip_invalid', True)}"
                    if good
                    else f"If arrays do not run along rows, pass {named('layout')}"
                )
                raise InputError(
                    f"the input has {counted(bad, 'bad row')}, so nothing was imported. {advice}"
                )
            if not good:
                return Imported(name, 0, 0, 0, 0)
            with database.writing(reporter) as writer, writer.transaction() as connection:
                fields = StoredFields(connection)
                for batch in _batches(spool, good):
                    to_catalogue, to_source = add_classes(connection, fields, name, batch)
                    added, credited = added + to_catalogue, credited + to_source
                    done = min(good, done + _BATCH)
                    reporter.progress("Importing", done, good)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"the temporary folder cannot be used: {error.strerror}. Set TMPDIR to another folder"
        ) from None
    return Imported(name, good, bad, credited, added)


def _source_name(source: str | None, paths: Sequence[str | os.PathLike[str]]) -> str:
    if not paths:
        raise InputError("name at least one file to import")
    if source is None:
        source = "standard input" if paths[0] == "-" else Path(os.path.abspath(paths[0])).name
        return "".join(c if c.isprintable() else "?" for c in source[:_LONGEST_NAME]) or "/"
    if not source.strip() or len(source) > _LONGEST_NAME or not source.isprintable():
        raise InputError(f"a source's name must have 1 to {_LONGEST_NAME} printable characters")
    return source


def _check(entries: Iterable[Entry], spool: IO[bytes], reporter: Reporter) -> tuple[int, int]:
    """Write the class of each good row to `spool`. Return the numbers of good and of bad rows."""
    good = bad = in_folders = 0
    for entry in entries:
        f = np.array(entry.values)
        if not entry.problem and is_costas(f):
            placed = place(f)
            pickle.dump((placed.class_label, placed.canonical.astype(np.int16).tobytes()), spool)
            good += 1
            if good % _BATCH == 0:
                reporter.progress(f"Checked {good:,} arrays", 0, 0)
        else:
            problem = entry.problem or f"not Costas: {costas_fault(f)}"
            bad, in_folders = bad + 1, in_folders + entry.is_found
            if in_folders <= _BAD_ROWS_OF_FOLDERS or not entry.is_found:
                reporter.warn(f"{entry.where}: {problem_in_words(problem)}")
    if (more := in_folders - _BAD_ROWS_OF_FOLDERS) > 0:
        reporter.warn(
            f"The input has {counted(more, 'more bad row')}: `catalogue identify` lists them all."
        )
    return good, bad


def _batches(spool: IO[bytes], count: int) -> Iterator[dict[str, Ints]]:
    spool.seek(0)
    for rows in batched((pickle.load(spool) for _ in range(count)), _BATCH):
        batch: dict[str, Ints] = {}
        for label, data in rows:
            if batch.setdefault(label, np.frombuffer(data, np.int16)).tobytes() != data:
                raise LabelCollisionError(label)
        yield batch
