"""Step 3: which lists are arrays, which are bad rows, and which are something else."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from catalogue.files.reading.judging.asides import without_census_lines, without_triangles
from catalogue.files.reading.judging.items import understood
from catalogue.files.reading.judging.layouts import reread
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.judging.sieve import Sieve
from catalogue.files.reading.lists import Listed
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.options import Options


def judged(
    lists: Iterable[Listed], options: Options, notes: FileNotes, is_named: bool, is_declared: bool
) -> Iterator[Row]:
    """The arrays and the bad rows of one file. If `is_declared`, each list is one of them."""
    sieve = Sieve(notes, is_named, is_declared)
    rows = without_triangles(understood(lists, notes))
    for _, group in groupby(rows, attrgetter("group")):
        yield from sieve.sift(reread(without_census_lines(group, notes), options, notes))
    yield from sieve.rest()
